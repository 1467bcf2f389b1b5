/* A file's outline: its version, its headings and their settings. */
#include "engine/base/limits.h"
#include "engine/base/source-file.h"
#include "engine/base/time.h"
#include "engine/scenario/reader.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define CODE "bad-scenario"

uint64_t kl_span_count_cycles(KlSpan span, int64_t period_us) {
  return span.cycles + kl_cycle_at(span.time_us, period_us) - 1;
}

const KlScenarioStep *kl_scenario_get_step(const KlScenario *scenario, guint index) {
  const GArray *common = scenario->file->common_steps;
  if (index < common->len)
    return &g_array_index(common, KlScenarioStep, index);
  index -= common->len;
  return index < scenario->steps->len ? &g_array_index(scenario->steps, KlScenarioStep, index)
                                      : NULL;
}

static void clear_step(gpointer data) {
  KlScenarioStep *step = data;
  g_clear_pointer(&step->bytes, g_bytes_unref);
  g_clear_pointer(&step->claim.condition, kl_expression_free);
}

static GArray *new_steps(void) {
  GArray *steps = g_array_new(FALSE, FALSE, sizeof(KlScenarioStep));
  g_array_set_clear_func(steps, clear_step);
  return steps;
}

static void free_scenario(gpointer data) {
  KlScenario *scenario = data;
  g_free(scenario->name);
  g_array_unref(scenario->steps);
  g_free(scenario);
}

void kl_scenario_file_free(KlScenarioFile *file) {
  g_ptr_array_unref(file->scenarios);
  g_array_unref(file->common_steps);
  g_ptr_array_unref(file->patterns);
  kl_source_unref(file->source);
  g_free(file);
}

bool kl_scenario_refuse(KlScenarioReader *reader, KlPhrase place, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *message = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  kl_diagnostics_error(reader->diagnostics, place, CODE, "%s", message);
  reader->current->has_errors = true;
  return false;
}

bool kl_scenario_refuse_for(KlScenarioReader *reader, KlPhrase place, const GError *error) {
  return kl_scenario_refuse(reader, place, "%s", error->message);
}

/* Adds a step that is sure to take its time. False once that passes the limit. */
static bool count_cycles(KlScenarioReader *reader, const KlScenarioStep *step) {
  uint64_t cycles = kl_span_count_cycles(step->span, reader->current->period_us);
  if (step->kind == KL_SCENARIO_WAIT_UNTIL || step->kind == KL_SCENARIO_EXPECT_WITHIN ||
      reader->cycles > KL_MAX_SCENARIO_CYCLES)
    return true;
  reader->cycles =
      step->kind == KL_SCENARIO_EXPECT_AT ? MAX(reader->cycles, cycles) : reader->cycles + cycles;
  return reader->cycles <= KL_MAX_SCENARIO_CYCLES;
}

static void read_step(KlScenarioReader *reader, KlPhrase line) {
  KlScenarioStep step = { .origin = line };
  if (reader->context->program == NULL || !kl_scenario_read_step(reader, &step)) {
    clear_step(&step);
    return;
  }
  g_array_append_val(reader->current->steps, step);
  if (!count_cycles(reader, &step))
    kl_scenario_refuse(reader, line, _("a scenario runs for at most %d cycles"),
                       KL_MAX_SCENARIO_CYCLES);
}

void kl_scenario_reader_add(KlScenarioReader *reader, char *name, KlOrigin origin) {
  KlScenario *scenario = g_memdup2(&reader->common, sizeof *scenario);
  scenario->name = name;
  scenario->origin = origin;
  scenario->steps = new_steps();
  g_ptr_array_add(reader->file->scenarios, scenario);
  reader->current = scenario;
  reader->has_period = reader->has_start = false;
  reader->cycles = 0;
}

static void read_heading(KlScenarioReader *reader, KlPhrase line, KlPhrase rest) {
  kl_phrase_take_text(&rest, ":");
  char *unquoted = kl_phrase_unquote(rest);
  kl_scenario_reader_add(reader, unquoted != NULL ? unquoted : kl_phrase_dup(rest), line);
  const GPtrArray *scenarios = reader->file->scenarios;
  if (reader->current->name[0] == '\0') {
    kl_scenario_refuse(reader, line, _("a scenario needs a name"));
    return;
  }
  for (guint i = 0; i + 1 < scenarios->len; i++) {
    const KlScenario *earlier = scenarios->pdata[i];
    if (g_str_equal(earlier->name, reader->current->name)) {
      kl_scenario_refuse(reader, rest, _("another scenario in this file has the same name"));
      kl_diagnostics_note_at(reader->diagnostics, earlier->origin, _("the earlier one is here"));
      return;
    }
  }
}

typedef bool (*TimeParser)(const char *text, int64_t *time_us, GError **error);

static void read_setting(KlScenarioReader *reader, KlPhrase line, KlPhrase rest, bool *is_given,
                         TimeParser parse, int64_t *time_us) {
  g_autofree char *text = kl_phrase_dup(rest);
  g_autoptr(GError) error = NULL;
  if (*is_given)
    kl_scenario_refuse(reader, line, _("this is set twice"));
  else if (reader->current->steps->len > 0)
    kl_scenario_refuse(reader, line, _("this goes before the scenario’s first step"));
  else if (!parse(text, time_us, &error))
    kl_scenario_refuse_for(reader, rest, error);
  *is_given = true;
}

/* False if the rest of the file cannot be understood. */
static bool read_version(KlScenarioReader *reader, KlPhrase line, KlPhrase rest, bool is_first) {
  g_autofree char *text = kl_phrase_dup(rest);
  guint64 version = 0;
  if (!is_first)
    kl_scenario_refuse(reader, line, _("the version goes on the file’s first line"));
  else if (!g_ascii_string_to_unsigned(text, 10, 1, G_MAXINT, &version, NULL))
    kl_scenario_refuse(reader, rest, _("“%s” is not a version: write %d"), text,
                       KL_SCENARIO_VERSION);
  else if (version > KL_SCENARIO_VERSION)
    return kl_scenario_refuse(reader, rest,
                              _("version %s needs a newer Klapan; this one reads version %d"), text,
                              KL_SCENARIO_VERSION);
  return true;
}

bool kl_scenario_read_line(KlScenarioReader *reader, KlPhrase line, bool is_first) {
  KlPhrase rest = line;
  KlScenario *current = reader->current;
  if (kl_phrase_take(&rest, KL_WORD_VERSION))
    return read_version(reader, line, rest, is_first);
  if (kl_phrase_take(&rest, KL_WORD_PERIOD))
    read_setting(reader, line, rest, &reader->has_period, kl_period_parse, &current->period_us);
  else if (kl_phrase_take(&rest, KL_WORD_START))
    read_setting(reader, line, rest, &reader->has_start, kl_time_parse, &current->start_us);
  else if (!kl_phrase_take(&rest, KL_WORD_SCENARIO))
    read_step(reader, line);
  else if (reader->file->scenarios->len < KL_MAX_SCENARIOS)
    read_heading(reader, line, rest);
  else
    return kl_scenario_refuse(reader, line, _("a file has at most %d scenarios"), KL_MAX_SCENARIOS);
  return true;
}

bool kl_scenario_read_lines(KlScenarioReader *reader, KlLineFunc read) {
  KlSource *source = reader->file->source;
  int last = kl_source_get_position(source, kl_source_get_length(source)).line;
  guint most_errors =
      kl_diagnostics_count(reader->diagnostics, KL_SEVERITY_ERROR) + KL_MAX_DIAGNOSTICS;
  bool is_first = true;
  for (int number = 1; number <= last; number++) {
    KlPhrase line = kl_phrase_of_line(source, number);
    if (line.length == 0)
      continue;
    if (!read(reader, line, is_first) ||
        kl_diagnostics_count(reader->diagnostics, KL_SEVERITY_ERROR) > most_errors)
      return false;
    is_first = false;
  }
  return true;
}

static char *name_after_file(const KlSource *source) {
  char *name = g_filename_display_basename(kl_source_get_path(source));
  char *dot = strrchr(name, '.');
  if (dot != NULL && dot != name)
    *dot = '\0';
  return name;
}

void kl_scenario_reader_init(KlScenarioReader *reader, KlSource *source,
                             const KlScenarioContext *context, KlDiagnostics *diagnostics) {
  KlScenarioFile *file = g_new(KlScenarioFile, 1);
  *file = (KlScenarioFile){ .source = kl_source_ref(source),
                            .scenarios = g_ptr_array_new_with_free_func(free_scenario),
                            .common_steps = new_steps(),
                            .patterns = g_ptr_array_new_with_free_func(g_free) };
  *reader = (KlScenarioReader){ .context = context,
                                .diagnostics = diagnostics,
                                .file = file,
                                .patterns = g_hash_table_new(g_str_hash, g_str_equal),
                                .common = { .file = file,
                                            .period_us = context->period_us,
                                            .steps = file->common_steps,
                                            .has_errors = context->program == NULL },
                                .current = &reader->common };
  kl_time_parse(KL_DEFAULT_START, &reader->common.start_us, NULL);
}

KlScenarioFile *kl_scenario_reader_finish(KlScenarioReader *reader) {
  KlSource *source = reader->file->source;
  if (reader->file->scenarios->len == 0)
    kl_scenario_reader_add(reader, name_after_file(source), kl_source_get_line(source, 1));
  g_hash_table_unref(reader->patterns);
  return reader->file;
}

KlScenarioFile *kl_scenario_file_parse(KlSource *source, const KlScenarioContext *context,
                                       KlDiagnostics *diagnostics) {
  KlScenarioReader reader;
  kl_scenario_reader_init(&reader, source, context, diagnostics);
  kl_scenario_read_lines(&reader, kl_scenario_read_line);
  return kl_scenario_reader_finish(&reader);
}

KlScenarioFile *kl_scenario_file_read(const char *path, const KlScenarioContext *context,
                                      KlDiagnostics *diagnostics) {
  g_autoptr(KlSource) source = kl_source_read(path, KL_MAX_SOURCE_BYTES, NULL, diagnostics);
  if (source != NULL)
    return kl_scenario_file_parse(source, context, diagnostics);
  g_autoptr(KlSource) empty = kl_source_new(path, "");
  return kl_scenario_file_parse(empty, &(KlScenarioContext){ 0 }, diagnostics);
}
