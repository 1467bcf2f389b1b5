/* The statuses of events, from appendix H. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef enum {
  KL_STATUS_NEW_ALARM = 1,
  KL_STATUS_NEW_WARNING,
  KL_STATUS_NEW_NORMAL,
  KL_STATUS_NEW_DIAGNOSTIC,
  KL_STATUS_SETTING,
  KL_STATUS_INFORMATION,
  KL_STATUS_USER,
  KL_STATUS_ALARM,
  KL_STATUS_WARNING,
  KL_STATUS_NORMAL,
  KL_STATUS_DIAGNOSTIC,
} KlStatus;

enum { KL_STATUS_FIRST = KL_STATUS_NEW_ALARM, KL_STATUS_LAST = KL_STATUS_DIAGNOSTIC };

/* The more urgent, the greater. */
typedef enum { KL_SOUND_NONE, KL_SOUND_DIAGNOSTIC, KL_SOUND_WARNING, KL_SOUND_ALARM } KlSoundClass;

typedef struct {
  const char *name; /* the same in every locale: "Авария1" */
  /* 0xRRGGBB: the appendix's «Текст» and «Фон», each with its darker «Подложка». */
  uint32_t text, text_shade, fill, fill_shade;
  KlSoundClass sound;
  bool blinks;
} KlStatusInfo;

const KlStatusInfo *kl_status_get_info(KlStatus status);
const char *kl_status_name(KlStatus status);
/* Whether it blinks or sounds until the operator acknowledges it. */
bool kl_status_needs_acknowledging(KlStatus status);
/* Reads a status's code or its name, in any letter case and with any spaces. */
bool kl_status_parse(const char *text, KlStatus *status);
