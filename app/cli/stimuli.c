#include "app/cli/stimuli.h"

#include "engine/base/error.h"
#include "engine/base/time.h"
#include "engine/lang/parts.h"
#include "engine/project/inputs.h"
#include "simio/plant/plant.h"
#include "simio/sim/sim.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* What the journal asks of the simulator before cycle 1, with no request overriding another. */
typedef struct {
  GHashTable *driven;   /* offsets of variables */
  GArray *transmitters; /* KlTransmitter; the first stands for all that are not listed */
} Setup;

static KlTransmitter *find_or_add_transmitter(Setup *setup, int16_t board, int16_t channel) {
  GArray *list = setup->transmitters;
  for (guint i = 0; i < list->len; i++) {
    KlTransmitter *transmitter = &g_array_index(list, KlTransmitter, i);
    if (transmitter->board == board && transmitter->channel == channel)
      return transmitter;
  }
  KlTransmitter added = g_array_index(list, KlTransmitter, 0);
  added.board = board;
  added.channel = channel;
  g_array_append_val(list, added);
  return &g_array_index(list, KlTransmitter, list->len - 1);
}

static void read_setup(Setup *setup, const KlJournal *journal) {
  const KlTransmitter usual = { .percent = KL_SIM_DEFAULT_PERCENT };
  g_array_append_val(setup->transmitters, usual);
  for (guint i = 0; i < kl_journal_get_length(journal); i++) {
    KlJournalEntry entry = kl_journal_get(journal, i);
    if (entry.kind != KL_JOURNAL_REQUEST)
      continue;
    KlSimRequest request;
    memcpy(&request, entry.data, sizeof request);
    const KlTransmitter *set = &request.transmitter;
    if (request.kind == KL_SIM_SET_GENERATOR)
      g_hash_table_add(setup->driven, GUINT_TO_POINTER(request.place.offset));
    else if (request.kind == KL_SIM_SET_TRANSMITTER)
      *find_or_add_transmitter(setup, set->board, set->channel) = *set;
  }
}

static bool add_set(KlJob *job, const KlAssignment *set) {
  g_autoptr(GError) error = NULL;
  KlPlace place;
  KlValue value;
  if (!kl_program_find_writable(job->program, set->name, NULL, &place, &error) ||
      !kl_tree_parse_value(kl_program_get_tree(job->program), place, set->value, &value, &error)) {
    kl_cli_error("--set %s: %s", set->name, error->message);
    return false;
  }
  kl_journal_add_write(job->journal, 1, place, value);
  return true;
}

static bool add_generator(KlJob *job, Setup *setup, const KlAssignment *drive) {
  g_autoptr(GError) error = NULL;
  KlPlace place;
  if (kl_program_find_writable(job->program, drive->name, NULL, &place, &error)) {
    g_hash_table_add(setup->driven, GUINT_TO_POINTER(place.offset));
    const KlModel *driver = kl_plant_find_driver(kl_plant_of(job->program), place);
    if (driver != NULL)
      g_set_error(&error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is already driven by the model “%s”"),
                  drive->name, driver->name);
    else if (place.type == KL_TYPE_STRING)
      g_set_error(&error, KL_ERROR, KL_ERROR_INVALID, _("a generator cannot drive the string “%s”"),
                  drive->name);
    else if (g_hash_table_size(setup->driven) > KL_SIM_MAX_GENERATORS)
      g_set_error(&error, KL_ERROR, KL_ERROR_LIMIT, _("a run has at most %d generators"),
                  KL_SIM_MAX_GENERATORS);
  }
  if (error != NULL) {
    kl_cli_error("--generator %s: %s", drive->name, error->message);
    return false;
  }
  KlSimRequest request = kl_sim_request_generator(place, drive->generator);
  kl_journal_add_request(job->journal, 1, &request, sizeof request);
  return true;
}

/* A transmitter keeps the address and the reading that the project gives it. */
static bool add_hart_errors(KlJob *job, Setup *setup, const GArray *errors) {
  GArray *list = setup->transmitters;
  for (guint i = 0; i < errors->len; i++) {
    KlTransmitter wanted = g_array_index(errors, KlTransmitter, i);
    find_or_add_transmitter(setup, wanted.board, wanted.channel)->error = wanted.error;
    for (guint j = 0; wanted.board == 0 && j < list->len; j++)
      g_array_index(list, KlTransmitter, j).error = wanted.error;
  }
  if (list->len - 1 > KL_SIM_MAX_TRANSMITTERS) {
    kl_cli_error(_("--hart-error: at most %d channels can be set one by one"),
                 KL_SIM_MAX_TRANSMITTERS);
    return false;
  }
  for (guint i = 0; errors->len > 0 && i < list->len; i++) {
    KlSimRequest request = kl_sim_request_transmitter(g_array_index(list, KlTransmitter, i));
    kl_journal_add_request(job->journal, 1, &request, sizeof request);
  }
  return true;
}

/* A fault that is present from the cycle `first` to just before `end`. */
typedef struct {
  KlFailure failure;
  uint64_t first, end;
} FaultSpan;

static bool read_span(const KlJob *job, const KlTimedFault *fault, int64_t period_us,
                      GArray *spans) {
  g_autoptr(GError) error = NULL;
  FaultSpan span = { .first = kl_cycle_at(fault->from_us, period_us), .end = UINT64_MAX };
  if (!kl_plant_parse_failure(kl_plant_of(job->program), fault->text, &span.failure, &error)) {
    kl_cli_error("--fault %s: %s", fault->text, error->message);
    return false;
  }
  /* However short, it lasts a cycle. */
  if (fault->until_us != 0)
    span.end = MAX(kl_cycle_at(fault->until_us, period_us), span.first + 1);
  g_array_append_val(spans, span);
  return true;
}

/* What holds when `ended` ends: the latest span of the same fault that goes on, or a clearing. */
static KlFailure find_sequel(const GArray *spans, const FaultSpan *ended) {
  KlFailure sequel = ended->failure;
  sequel.is_cleared = true;
  uint64_t latest = 0;
  for (guint i = 0; i < spans->len; i++) {
    const FaultSpan *span = &g_array_index(spans, FaultSpan, i);
    if (span->failure.kind == sequel.kind && span->failure.target.model == sequel.target.model &&
        span->failure.target.point == sequel.target.point && span->first >= latest &&
        span->first <= ended->end && span->end > ended->end) {
      sequel = span->failure;
      latest = span->first;
    }
  }
  return sequel;
}

static bool add_faults(KlJob *job, const GArray *faults, int64_t period_us) {
  g_autoptr(GArray) spans = g_array_new(FALSE, FALSE, sizeof(FaultSpan));
  bool is_sound = true;
  for (guint i = 0; i < faults->len; i++)
    is_sound &= read_span(job, &g_array_index(faults, KlTimedFault, i), period_us, spans);
  for (guint i = 0; i < spans->len; i++) {
    const FaultSpan *span = &g_array_index(spans, FaultSpan, i);
    kl_journal_add_command(job->journal, span->first, &kl_plant_service, &span->failure,
                           sizeof span->failure);
    if (span->end == UINT64_MAX)
      continue;
    KlFailure sequel = find_sequel(spans, span);
    kl_journal_add_command(job->journal, span->end, &kl_plant_service, &sequel, sizeof sequel);
  }
  return is_sound;
}

static bool add_inputs(KlJob *job, const char *path, int64_t period_us) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  bool is_read = kl_inputs_read(path, job->program, period_us, job->journal, diagnostics);
  kl_cli_print_diagnostics(diagnostics);
  return is_read;
}

bool kl_stimuli_add(KlJob *job, const KlRunOptions *options, int64_t period_us) {
  g_autoptr(GHashTable) driven = g_hash_table_new(NULL, NULL);
  g_autoptr(GArray) transmitters = g_array_new(FALSE, FALSE, sizeof(KlTransmitter));
  Setup setup = { driven, transmitters };
  read_setup(&setup, job->journal);

  bool is_sound = true;
  for (guint i = 0; i < options->sets->len; i++)
    is_sound &= add_set(job, &g_array_index(options->sets, KlAssignment, i));
  for (guint i = 0; i < options->generators->len; i++)
    is_sound &= add_generator(job, &setup, &g_array_index(options->generators, KlAssignment, i));
  is_sound &= add_hart_errors(job, &setup, options->hart_errors);
  is_sound &= add_faults(job, options->faults, period_us);
  if (options->inputs != NULL)
    is_sound &= add_inputs(job, options->inputs, period_us);
  return is_sound;
}
