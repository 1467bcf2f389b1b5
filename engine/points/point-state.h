/* What a passport says about a value, in words. */
#pragma once

#include "engine/points/database.h"

typedef enum { KL_CONCERN_NONE, KL_CONCERN_WARNING, KL_CONCERN_ALARM } KlConcern;

typedef struct {
  bool is_good; /* its quality */
  bool is_new;  /* a violation waits to be acknowledged, even if it has ended */
  KlConcern concern;
  char text[512]; /* "Bad, high alarm"; empty if all is well */
} KlPointState;

KlPointState kl_point_state_read(const KlPassport *passport);

/* Whether events about it wait to be acknowledged, those that programs log too. `point` is one
 * that the database gave. */
bool kl_placed_point_has_new_events(const KlPlacedPoint *point, const uint8_t *image);
