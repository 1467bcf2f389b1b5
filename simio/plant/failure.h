/* What can be made to go wrong with a signal or a model. Users call these faults. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum {
  KL_FAILURE_BREAK, /* these four are of a ВА or a ВД */
  KL_FAILURE_DRIFT,
  KL_FAILURE_FREEZE,
  KL_FAILURE_BOUNCE,
  KL_FAILURE_STUCK, /* the rest are of a model */
  KL_FAILURE_OPENED_SWITCH,
  KL_FAILURE_CLOSED_SWITCH,
  KL_FAILURE_TRIP,
  KL_FAILURE_POWER_LOSS,
  KL_FAILURE_LEAK,
  KL_FAILURE_KIND_COUNT,
} KlFailureKind;

typedef struct {
  const char *id, *id_ru;   /* as users type it: "power-loss" */
  const char *label;        /* N_(): "Loss of power" */
  const char *amount;       /* N_(): what its amount means; NULL if it has none */
  double initial, min, max; /* of the amount */
} KlFailureInfo;

const KlFailureInfo *kl_failure_get_info(KlFailureKind kind);

/* What one target has now. It lies in the state image. */
typedef struct {
  uint64_t active; /* a bit for each KlFailureKind */
  double amounts[KL_FAILURE_KIND_COUNT];
} KlFailureSet;

static inline bool kl_failure_set_has(const KlFailureSet *set, KlFailureKind kind) {
  return (set->active >> kind & 1) != 0;
}

/* One of the two is 0. */
typedef struct {
  uint32_t point; /* by kl_point_id_pack() */
  uint32_t model; /* counted from 1, in the project's order */
} KlFailureTarget;

/* The command of kl_plant_service, for kl_runtime_command() and its like. It has no padding. */
typedef struct {
  KlFailureTarget target;
  KlFailureKind kind;
  uint32_t is_cleared;
  double amount;
} KlFailure;

void kl_failure_set_apply(KlFailureSet *set, const KlFailure *failure);
