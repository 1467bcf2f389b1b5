/* The options of a run, checked as far as they can be without the program. */
#pragma once

#include "app/cli/hardware.h"
#include "engine/archive/archive.h"
#include "engine/runtime/runtime.h"
#include "simio/sim/generator.h"

#define KL_RUN_ENDLESS UINT64_MAX

/* From NAME=VALUE. */
typedef struct {
  char *name;
  const char *value;
  KlGenerator generator; /* of --generator */
} KlAssignment;

/* From --fault. Times count from the start of the run. */
typedef struct {
  char *text;                /* for kl_plant_parse_failure() */
  int64_t from_us, until_us; /* the second is 0 if it is never cleared */
} KlTimedFault;

typedef struct {
  int64_t cycles, duration_us; /* 0 if not given */
  int64_t period_us;           /* 0 for the project's */
  int64_t start_us;
  bool starts_now;
  bool is_debugged;      /* the caller's to set, before parsing; such a run is in virtual time */
  bool allows_hardware;  /* likewise the caller's */
  size_t history_budget; /* 0 for the project's */
  GArray *sets, *generators; /* KlAssignment */
  GArray *hart_errors;       /* KlTransmitter: a place and an error; board 0 is all of them */
  GArray *faults;            /* KlTimedFault */
  GPtrArray *watches;        /* names */
  char *inputs, *trace, *events, *state;            /* paths, or NULL */
  char *snapshot, *save_snapshot, *record, *replay; /* likewise */
  KlHardwareOptions hardware;
} KlRunOptions;

void kl_run_options_clear(KlRunOptions *options);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KlRunOptions, kl_run_options_clear)

/* As kl_job_parse(). */
bool kl_run_options_parse(KlRunOptions *options, KlJob *job, const char *summary, char **arguments,
                          KlExit *status);

/* The archive that the run keeps, or NULL. */
KlArchive *kl_run_options_open_archive(const KlRunOptions *options, const KlProject *project);

/* Fills in what was left to the project. `cycles` is KL_RUN_ENDLESS in real time. */
KlExit kl_run_options_settle(const KlRunOptions *options, const KlProject *project,
                             KlRuntimeSettings *settings, uint64_t *cycles);
