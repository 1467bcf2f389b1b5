/* What a scene shows of a running program. */
#pragma once

#include "engine/diagram/index.h"

typedef struct {
  /* Of the program that was compiled from the scene's own tree; NULL if nothing runs. */
  const uint8_t *image;
  /* May be NULL. It is asked first, and what it declines is read from the image if the wire's
   * value is a variable or a constant. */
  bool (*get_value)(const KlWire *wire, KlValue *value, gpointer data);
  gpointer data;
} KlLive;

typedef struct {
  KlValue value; /* of KL_TYPE_NONE if it is not known */
  bool is_forced;
} KlReading;

KlReading kl_live_read_wire(const KlLive *live, const KlWire *wire);
/* What is on a pin's wire; an output may have a value without one. */
KlReading kl_live_read_pin(const KlLive *live, const KlSceneIndex *index, const KlScenePin *pin);
/* `variable` may be NULL. */
KlReading kl_live_read_variable(const KlLive *live, const KlVariable *variable);

enum { KL_MAX_PROGRESS_BARS = 2 };

/* For each count of a timer, how far it has come, from 0 to 1. Returns how many there are. */
guint kl_live_read_progress(const KlLive *live, const KlSceneIndex *index,
                            const KlSceneShape *shape, double progress[KL_MAX_PROGRESS_BARS]);
