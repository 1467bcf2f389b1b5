/* PlaySound.ini, which gives sound files their numbers. */
#pragma once

#include "engine/base/diagnostics.h"

/* What ПрЗвук and ПрЗвукФайл return. */
typedef enum {
  KL_PLAY_STARTED,
  KL_PLAY_BUSY,
  KL_PLAY_NO_FILE,
  KL_PLAY_REPEATED_NUMBER,
  KL_PLAY_BAD_NUMBER,
  KL_PLAY_BAD_LIST,
  KL_PLAY_FAILED,
} KlPlayResult;

/* Where a sound is looked for last. */
#define KL_SOUND_FOLDER "sounds"

typedef struct KlSoundList KlSoundList;

/* Reads the file in `folder`, which may be NULL, or in its Bin. Without one, the list is empty.
 * Its faults are warnings, since ПрЗвук has a result for each. */
KlSoundList *kl_sound_list_read(const char *folder, KlDiagnostics *diagnostics);
void kl_sound_list_free(KlSoundList *list);

/* Gives the file's name as the list spells it, and KL_PLAY_STARTED; or else why there is none. */
KlPlayResult kl_sound_list_find(const KlSoundList *list, int number, const char **name);
