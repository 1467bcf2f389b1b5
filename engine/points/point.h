/* Database variables, "points" for short: their names and their passports. */
#pragma once

#include "engine/base/type.h"

typedef enum {
  KL_POINT_ANALOG_INPUT,    /* ВА */
  KL_POINT_DISCRETE_INPUT,  /* ВД */
  KL_POINT_MANUAL_INPUT,    /* РВ */
  KL_POINT_DISCRETE_OUTPUT, /* ДВ */
  KL_POINT_ANALOG_OUTPUT,   /* АВ */
  KL_POINT_KIND_COUNT,
} KlPointKind;

typedef struct {
  KlPointKind kind;
  uint32_t number;
} KlPointId;

/* A point's part of the state image. */
typedef struct {
  union {
    float analog;
    bool discrete;
  };
  float min, max;
  float signal_min, signal_max;
  float low_alarm, low_warning, high_warning, high_alarm, hysteresis;
  float debounce_time;
  int16_t board, input, sensor, debounce_mode;
  uint8_t limits_set; /* KlLimit flags: a limit that is not set reads 0 */
  bool overflow;
} KlPassport;

enum { KL_PASSPORT_USED_SIZE = offsetof(KlPassport, overflow) + sizeof(bool) };

typedef enum {
  KL_LIMIT_LOW_ALARM = 1 << 0,
  KL_LIMIT_LOW_WARNING = 1 << 1,
  KL_LIMIT_HIGH_WARNING = 1 << 2,
  KL_LIMIT_HIGH_ALARM = 1 << 3,
} KlLimit;

/* The passport of a point that the variable table lacks. */
KlPassport kl_passport_default(void);

/* "ВА". */
const char *kl_point_kind_name(KlPointKind kind);
KlType kl_point_kind_type(KlPointKind kind);

/* Reads "ВА12" in any letter case. The number is not checked against KL_MAX_POINT. With
 * `look_alikes`, Latin letters may stand for the Cyrillic ones that they resemble. */
bool kl_point_id_parse(const char *name, bool look_alikes, KlPointId *id);
char *kl_point_id_format(KlPointId id);
