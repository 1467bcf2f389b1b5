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

/* Starts a file with no scenarios; kl_scenario_reader_finish() hands it over. */
void kl_scenario_reader_init(KlScenarioReader *reader, KlSource *source,
                             const KlScenarioContext *context, KlDiagnostics *diagnostics);
KlScenarioFile *kl_scenario_reader_finish(KlScenarioReader *reader);
/* Takes `name`. The scenario becomes the current one. */
void kl_scenario_reader_add(KlScenarioReader *reader, char *name, KlOrigin origin);
/* False if the rest of the file cannot be understood. */
typedef bool (*KlLineFunc)(KlScenarioReader *reader, KlPhrase line, bool is_first);
bool kl_scenario_read_line(KlScenarioReader *reader, KlPhrase line, bool is_first);
/* Calls `read` for each line that says something. False if it gave up before the end. */
bool kl_scenario_read_lines(KlScenarioReader *reader, KlLineFunc read);

/* Both spoil the current scenario, and return false. */
bool kl_scenario_refuse(KlScenarioReader *reader, KlPhrase place, const char *format, ...)
    G_GNUC_PRINTF(3, 4);
bool kl_scenario_refuse_for(KlScenarioReader *reader, KlPhrase place, const GError *error);

/* read-step.c. Fills in a step that has only its origin; false after reporting a mistake. */
bool kl_scenario_read_step(KlScenarioReader *reader, KlScenarioStep *step);
bool kl_scenario_read_place(KlScenarioReader *reader, KlPhrase name, KlPlace *place);
bool kl_scenario_read_span(KlScenarioReader *reader, KlPhrase phrase, KlSpan *span);
/* A condition, or an event. */
bool kl_scenario_read_claim(KlScenarioReader *reader, KlPhrase phrase, KlClaim *claim);
