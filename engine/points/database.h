/* The variable database at work: input processing, time stamps, alarms and their acknowledgement.
 * A program has this service if it has any point. */
#pragma once

#include "engine/base/service.h"
#include "engine/points/point-table.h"

extern const KlServiceClass kl_database_service;

/* The service's setup: kl_program_get_setup(program, &kl_database_service). */
typedef struct KlDatabase KlDatabase;

/* NULL if neither the table nor a program names the point, or `database` is NULL. */
const KlPlacedPoint *kl_database_find(const KlDatabase *database, KlPointId id);

static inline const KlPassport *kl_placed_point_get_passport(const KlPlacedPoint *point,
                                                             const uint8_t *image) {
  return (const KlPassport *)(const void *)(image + point->offset);
}

/* The one command, for kl_runtime_command() and its like: acknowledges a point's violations. */
typedef struct {
  uint32_t point; /* as in KlEvent; KL_ALL_POINTS for all */
} KlAcknowledgement;

enum { KL_ALL_POINTS = 0 };

/* For library functions and other services. NULL if there is no such point. */
KlPassport *kl_host_find_passport(const KlHost *host, KlPointId id);
