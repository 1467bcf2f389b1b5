/* Shared by the reader's files. */
#pragma once

#include "engine/scenario/scenario.h"
#include "engine/scenario/words.h"

typedef struct {
  const KlScenarioContext *context;
  KlDiagnostics *diagnostics;
  KlScenarioFile *file;
  GHashTable *patterns; /* each of the file's to its index plus 1 */
  KlScenario common;    /* what comes before the first heading */
  KlScenario *current;
  bool has_period, has_start; /* since the last heading */
  uint64_t cycles;            /* that the current scenario is sure to take so far */
} KlScenarioReader;

/* Both spoil the current scenario, and return false. */
bool kl_scenario_refuse(KlScenarioReader *reader, KlPhrase place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
bool kl_scenario_refuse_for(KlScenarioReader *reader, KlPhrase place, const GError *error);

/* read-step.c. Fills in a step that has only its origin; false after reporting a mistake. */
bool kl_scenario_read_step(KlScenarioReader *reader, KlScenarioStep *step);
