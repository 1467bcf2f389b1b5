/* Tests of a control program, as read from a *.scenario file: see docs/scenarios.md. Immutable, so
 * threads may share them. */
#pragma once

#include "engine/debug/expression.h"
#include "engine/runtime/journal.h"

enum {
  KL_SCENARIO_VERSION = 1,
  KL_MAX_SCENARIOS = 1000, /* in one file */
  KL_MAX_SCENARIO_CYCLES = 10000000,
};

/* A line that changes something outside the engine, such as a fault. A table of them ends with
 * zeros. */
typedef struct {
  const char *word_ru, *word_en;
  const KlServiceClass *service; /* that gets the bytes; NULL for the I/O back end */
  /* From what follows the word. */
  GBytes *(*parse)(const KlProgram *program, const char *text, GError **error);
  /* The way back; NULL if these bytes are another verb's. */
  char *(*format)(const KlProgram *program, const void *bytes);
  /* Why the back end, whose state this is, has not taken the change: an untranslated text, or NULL
   * if it has. May be NULL. */
  const char *(*explain_refusal)(const void *io_state, const void *bytes);
} KlScenarioVerb;

/* One of the two is 0. */
typedef struct {
  int64_t time_us;
  uint64_t cycles;
} KlSpan;

/* Rounds up. */
uint64_t kl_span_count_cycles(KlSpan span, int64_t period_us);

/* A condition, or else an event. */
typedef struct {
  KlExpression *condition;
  guint pattern; /* an index in the file's patterns */
} KlClaim;

typedef enum {
  KL_SCENARIO_CHANGE,
  KL_SCENARIO_WAIT,
  KL_SCENARIO_WAIT_UNTIL,
  KL_SCENARIO_EXPECT, /* from here on, expectations */
  KL_SCENARIO_EXPECT_AT,
  KL_SCENARIO_EXPECT_WITHIN,
  KL_SCENARIO_ALWAYS, /* with no span, these two go on beside the steps that follow */
  KL_SCENARIO_NEVER,
} KlScenarioStepKind;

typedef struct {
  KlScenarioStepKind kind;
  KlOrigin origin;
  KlJournalEntry change; /* its data is in `bytes` */
  GBytes *bytes;
  const KlScenarioVerb *verb; /* that made them, if one did */
  KlClaim claim;
  KlSpan span;
} KlScenarioStep;

typedef struct KlScenarioFile KlScenarioFile;

typedef struct {
  const KlScenarioFile *file;
  char *name;
  KlOrigin origin;
  int64_t period_us, start_us;
  GArray *steps; /* KlScenarioStep: its own, which follow the file's common ones */
  bool has_errors;
  bool is_script; /* it is no test, so it needs no expectation */
} KlScenario;

struct KlScenarioFile {
  KlSource *source;
  GPtrArray *scenarios; /* KlScenario; never empty */
  GArray *common_steps;
  GPtrArray *patterns; /* what events are looked for, each once, by kl_name_fold() */
};

/* What scenarios are read against. */
typedef struct {
  const KlProgram *program; /* if NULL, only their names are read, and none can run */
  int64_t period_us;        /* the project's */
  const KlScenarioVerb *verbs;
} KlScenarioContext;

/* Always returns a file. A mistake spoils only the scenarios that have its line. */
KlScenarioFile *kl_scenario_file_parse(KlSource *source, const KlScenarioContext *context,
                                       KlDiagnostics *diagnostics);
/* The same from the disk. One that cannot be read is a single scenario with errors. */
KlScenarioFile *kl_scenario_file_read(const char *path, const KlScenarioContext *context,
                                      KlDiagnostics *diagnostics);
void kl_scenario_file_free(KlScenarioFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlScenarioFile, kl_scenario_file_free)

/* The common steps come first. NULL past the last. */
const KlScenarioStep *kl_scenario_get_step(const KlScenario *scenario, guint index);
