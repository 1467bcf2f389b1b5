#include "engine/scenario/record.h"

#include "engine/base/error.h"
#include "engine/base/name.h"
#include "engine/base/time.h"
#include "engine/lang/parts.h"
#include "engine/points/database.h"
#include "engine/scenario/words.h"
#include "engine/vm/place-name.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Of a program with no output points, so many variables are expected. */
enum { MOST_VARIABLES = 50 };

struct KlRecording {
  KlProgram *program;
  KlRuntimeSettings settings;
  KlJournal *journal;
  guint length; /* the entries that have taken effect */
  uint64_t first_cycle;
  uint8_t *image;
};

KlRecording *kl_recording_new(const KlRuntime *runtime, uint64_t first_cycle) {
  KlRecording *recording = g_new(KlRecording, 1);
  *recording = (KlRecording){
    .program = kl_program_ref(kl_runtime_get_program(runtime)),
    .settings = *kl_runtime_get_settings(runtime),
    .journal = kl_journal_copy(kl_runtime_get_journal(runtime)),
    .length = kl_runtime_get_journal_position(runtime),
    .first_cycle = first_cycle,
    .image = g_memdup2(kl_runtime_get_image(runtime), kl_runtime_get_image_size(runtime)),
  };
  return recording;
}

void kl_recording_free(KlRecording *recording) {
  kl_program_unref(recording->program);
  kl_journal_free(recording->journal);
  g_free(recording->image);
  g_free(recording);
}

/* These take `rest`, which may be NULL. */

static char *join(const char *word, char *rest) {
  char *line = g_strjoin(" ", word, rest, NULL);
  g_free(rest);
  return line;
}

static void add_line(GString *out, KlScenarioWord word, char *rest) {
  g_autofree char *line = join(kl_scenario_word_spell(word), rest);
  g_string_append_printf(out, "%s%s\n", word > KL_WORD_SCENARIO ? "  " : "", line);
}

/* Changes. Each function gives NULL for what a scenario cannot say. */

static char *format_plain(KlValue value) {
  if (value.type != KL_TYPE_STRING)
    return kl_value_format(value);
  return strpbrk(value.text, "\"\n\r") == NULL ? g_strdup_printf("\"%s\"", value.text) : NULL;
}

static char *format_for_place(const KlProgram *program, const KlJournalEntry *entry) {
  g_autofree char *name = kl_program_name_place(program, entry->place);
  if (name == NULL)
    return NULL;
  if (entry->kind == KL_JOURNAL_RELEASE)
    return join(kl_scenario_word_spell(KL_WORD_RELEASE), g_steal_pointer(&name));
  g_autofree char *value =
      format_plain(kl_value_load(entry->data, (KlPlace){ 0, entry->place.type }));
  KlScenarioWord word = entry->kind == KL_JOURNAL_FORCE ? KL_WORD_FORCE : KL_WORD_SET;
  return value != NULL ? g_strdup_printf("%s %s = %s", kl_scenario_word_spell(word), name, value)
                       : NULL;
}

static bool is_for_place(const KlJournalEntry *entry) {
  return entry->kind != KL_JOURNAL_COMMAND && entry->kind != KL_JOURNAL_REQUEST;
}

char *kl_scenario_format_change(const KlProgram *program, const KlScenarioVerb *verbs,
                                const KlJournalEntry *entry) {
  if (is_for_place(entry))
    return format_for_place(program, entry);
  if (entry->service == &kl_database_service) {
    uint32_t point = ((const KlAcknowledgement *)entry->data)->point;
    return join(kl_scenario_word_spell(KL_WORD_ACKNOWLEDGE),
                point != KL_ALL_POINTS ? kl_point_id_format(kl_point_id_unpack(point)) : NULL);
  }
  for (const KlScenarioVerb *verb = verbs; verb->parse != NULL; verb++) {
    char *rest = verb->service == entry->service ? verb->format(program, entry->data) : NULL;
    if (rest != NULL)
      return join(kl_name_pick(verb->word_ru, verb->word_en), rest);
  }
  return NULL;
}

/* A slider writes many times between two cycles. */
static bool is_overwritten(const KlRecording *recording, guint index) {
  if (index + 1 == recording->length)
    return false;
  KlJournalEntry entry = kl_journal_get(recording->journal, index);
  KlJournalEntry next = kl_journal_get(recording->journal, index + 1);
  return is_for_place(&entry) && next.kind == entry.kind && next.cycle == entry.cycle &&
         next.place.offset == entry.place.offset;
}

static char *format_duration(int64_t duration_us) {
  return kl_scenario_format_duration(duration_us, kl_name_pick("ru", NULL) != NULL);
}

static void add_wait(GString *out, const KlRecording *recording, uint64_t *done, uint64_t cycles) {
  if (cycles > *done)
    add_line(out, KL_WORD_WAIT,
             format_duration((int64_t)(cycles - *done) * recording->settings.period_us));
  *done = MAX(*done, cycles);
}

static void add_changes(GString *out, const KlRecording *recording, const KlScenarioVerb *verbs) {
  uint64_t done = 0;
  for (guint i = 0; i < recording->length; i++) {
    KlJournalEntry entry = kl_journal_get(recording->journal, i);
    if (!entry.is_impromptu || is_overwritten(recording, i))
      continue;
    add_wait(out, recording, &done, entry.cycle - 1);
    g_autofree char *line = kl_scenario_format_change(recording->program, verbs, &entry);
    g_string_append_printf(out, "  %s%s\n", line != NULL ? "" : "// ",
                           line != NULL ? line
                                        : _("A change that no step stands for is left out."));
  }
  add_wait(out, recording, &done, kl_image_header(recording->image)->cycle);
}

/* Expectations */

static bool is_output_point(const KlVariable *variable) {
  return variable->storage == KL_STORAGE_POINT &&
         (variable->point->id.kind == KL_POINT_DISCRETE_OUTPUT ||
          variable->point->id.kind == KL_POINT_ANALOG_OUTPUT);
}

static bool is_result(const KlVariable *variable) {
  return variable->is_written && !kl_variable_is_hidden(variable) &&
         variable->storage != KL_STORAGE_COUNTER &&
         (variable->unit == NULL || variable->unit->kind == KL_UNIT_PROGRAM);
}

static GPtrArray *list_outputs(const KlProgram *program) {
  const GPtrArray *variables = kl_program_get_tree(program)->variables;
  GPtrArray *outputs = g_ptr_array_new();
  for (guint i = 0; i < variables->len; i++) {
    if (is_output_point(variables->pdata[i]))
      g_ptr_array_add(outputs, variables->pdata[i]);
  }
  for (guint i = 0, room = outputs->len == 0 ? MOST_VARIABLES : 0;
       i < variables->len && outputs->len < room; i++) {
    if (is_result(variables->pdata[i]))
      g_ptr_array_add(outputs, variables->pdata[i]);
  }
  return outputs;
}

/* Four digits, give or take one in the last: a harmless change of a formula must not fail it. */
static char *format_real_condition(const char *name, double real) {
  if (!isfinite(real))
    return NULL;
  char rounded[G_ASCII_DTOSTR_BUF_SIZE], step[G_ASCII_DTOSTR_BUF_SIZE];
  g_ascii_formatd(rounded, sizeof rounded, "%.3e", fabs(real));
  double magnitude = g_ascii_strtod(rounded, NULL);
  g_autofree char *near = kl_value_format(kl_value_real(KL_TYPE_F64, magnitude));
  if (magnitude == fabs(real))
    return g_strdup_printf("%s = %s%s", name, real < 0 ? "-" : "", near);
  g_snprintf(step, sizeof step, "1e%d",
             (int)g_ascii_strtoll(strchr(rounded, 'e') + 1, NULL, 10) - 3);
  g_autofree char *tolerance =
      kl_value_format(kl_value_real(KL_TYPE_F64, g_ascii_strtod(step, NULL)));
  return g_strdup_printf("abs(%s %c %s) <= %s", name, real < 0 ? '+' : '-', near, tolerance);
}

static char *format_condition(const char *name, KlValue value) {
  if (kl_type_is_real(value.type))
    return format_real_condition(name, kl_value_to_double(value));
  g_autofree char *text = format_plain(value);
  const char *quote = value.type == KL_TYPE_DATETIME ? "'" : "";
  return text != NULL ? g_strdup_printf("%s = %s%s%s", name, quote, text, quote) : NULL;
}

static bool holds(const char *text, const KlProgram *program, const uint8_t *image) {
  g_autoptr(KlExpression) condition = kl_expression_new_condition(program, text, NULL, NULL);
  return condition != NULL && kl_expression_holds(condition, image);
}

static char *describe(const KlVariable *variable) {
  const KlPointRow *row = variable->storage == KL_STORAGE_POINT ? variable->point->row : NULL;
  return row != NULL && row->description[0] != '\0'
             ? g_strdelimit(g_strdup(row->description), "\n\r", ' ')
             : NULL;
}

static bool add_expectation(GString *out, const KlRecording *recording, const KlRuntime *replay,
                            const KlVariable *variable) {
  const KlProgram *program = kl_runtime_get_program(replay);
  const uint8_t *image = kl_runtime_get_image(replay);
  g_autofree char *name = kl_variable_format_name(variable);
  g_autofree char *condition =
      format_condition(name, kl_value_load(image, kl_variable_get_place(variable)));
  if (condition == NULL || !holds(condition, program, image))
    return false;
  KlPlace place;
  g_autofree char *seen = !holds(condition, recording->program, recording->image) &&
                                  kl_program_find(recording->program, name, NULL, &place, NULL)
                              ? format_plain(kl_value_load(recording->image, place))
                              : NULL;
  g_autofree char *remark =
      seen != NULL ? g_strdup_printf(_("the recorded run had %s"), seen) : describe(variable);
  add_line(out, KL_WORD_EXPECT, g_strjoin("  // ", condition, remark, NULL));
  return true;
}

static bool add_expectations(GString *out, const KlRecording *recording, const KlRuntime *replay,
                             GError **error) {
  g_autoptr(GPtrArray) outputs = list_outputs(kl_runtime_get_program(replay));
  guint count = 0;
  for (guint i = 0; i < outputs->len; i++)
    count += add_expectation(out, recording, replay, outputs->pdata[i]);
  if (count == 0)
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID,
                        _("The programs write nothing that a scenario could expect."));
  return count > 0;
}

/* The runtime after the steps of `text`. */
static KlRuntime *play(const KlSuite *suite, const char *text, GCancellable *cancellable,
                       GError **error) {
  g_autofree char *trial = g_strconcat(text, "expect 1\n", NULL);
  g_autoptr(KlSource) source = kl_source_new("", trial);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlScenarioFile) file = kl_scenario_file_parse(source, &suite->context, diagnostics);
  g_autoptr(KlRuntime) runtime = NULL;
  g_autoptr(KlVerdict) verdict =
      kl_suite_play(suite, file->scenarios->pdata[0],
                    (KlPlayOptions){ .cancellable = cancellable, .runtime = &runtime });
  if (verdict == NULL) {
    g_cancellable_set_error_if_cancelled(cancellable, error);
    return NULL;
  }
  if (verdict->outcome == KL_OUTCOME_PASSED)
    return g_steal_pointer(&runtime);
  const GPtrArray *mistakes = kl_diagnostics_get_sorted(diagnostics);
  g_autofree char *cause = mistakes->len > 0
                               ? g_strdup(((const KlDiagnostic *)mistakes->pdata[0])->message)
                               : kl_verdict_describe(verdict, true);
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("The run cannot be repeated: %s."), cause);
  return NULL;
}

static char *format_start(int64_t start_us) {
  char *text = kl_time_format(start_us);
  if (g_str_has_suffix(text, ".000"))
    *strrchr(text, '.') = '\0';
  return text;
}

/* A scenario starts cold, so it runs the cycles before the journal's first too, at their times. */
static void add_start(GString *out, const KlRecording *recording) {
  const KlImageHeader *header = kl_image_header(recording->image);
  if (recording->first_cycle == 0) {
    add_line(out, KL_WORD_START, format_start(recording->settings.start_us));
    return;
  }
  add_line(out, KL_WORD_START,
           format_start(header->now_us - (int64_t)(header->cycle - 1) * header->period_us));
  g_autofree char *cycle = g_strdup_printf("%" G_GUINT64_FORMAT, recording->first_cycle);
  g_autofree char *warning =
      g_strdup_printf(_("Values, forces and faults entered up to cycle %s are missing: the run’s "
                        "history starts there."),
                      cycle);
  g_string_append_printf(out, "  // %s\n", warning);
}

static void add_heading(GString *out, const char *name) {
  add_line(out, KL_WORD_VERSION, g_strdup_printf("%d\n", KL_SCENARIO_VERSION));
  g_autofree char *title = g_strdelimit(g_strdelimit(g_strdup(name), "\n\r", ' '), "\"", '\'');
  add_line(out, KL_WORD_SCENARIO, g_strdup_printf(strstr(title, "//") ? "\"%s\"" : "%s", title));
}

char *kl_scenario_write_blank(const char *name) {
  GString *out = g_string_new(NULL);
  add_heading(out, name);
  g_autofree char *second = format_duration(G_USEC_PER_SEC);
  g_string_append_printf(out, "  // %s ВД1 = 1\n  %s %s\n  // %s ДВ1 = 1 %s %s\n",
                         kl_scenario_word_spell(KL_WORD_SET), kl_scenario_word_spell(KL_WORD_WAIT),
                         second, kl_scenario_word_spell(KL_WORD_EXPECT),
                         kl_scenario_word_spell(KL_WORD_WITHIN), second);
  return g_string_free(out, FALSE);
}

char *kl_recording_write(const KlRecording *recording, const KlSuite *suite, const char *name,
                         GCancellable *cancellable, GError **error) {
  g_autoptr(GString) out = g_string_new(NULL);
  add_heading(out, name);
  if (recording->settings.period_us != suite->context.period_us)
    add_line(out, KL_WORD_PERIOD, format_duration(recording->settings.period_us));
  add_start(out, recording);
  add_changes(out, recording, suite->context.verbs);
  g_autoptr(KlRuntime) replay = play(suite, out->str, cancellable, error);
  if (replay == NULL || !add_expectations(out, recording, replay, error))
    return NULL;
  return g_string_free(g_steal_pointer(&out), FALSE);
}
