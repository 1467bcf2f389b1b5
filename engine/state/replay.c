/* Running a record again. It is a live run whose journal is written beforehand, so it fills a log,
 * a trend and an archive in memory as the first did. */
#include "engine/runtime/resume.h"
#include "engine/state/carrier.h"
#include "engine/state/record-zone.h"
#include "engine/state/run-record-private.h"
#include "engine/vm/code.h"

#include <glib/gi18n-lib.h>

/* Whether `files` has that member, 0 for the name or 1 for the hash. */
static bool has_file(GVariant *files, gsize member, const char *wanted) {
  const char *texts[2];
  GVariantIter iter;
  g_variant_iter_init(&iter, files);
  while (g_variant_iter_next(&iter, "(&s&s)", &texts[0], &texts[1]))
    if (g_str_equal(texts[member], wanted))
      return true;
  return false;
}

/* Appends the names of the files that `others` lack: by their text, or with `by_name` by both. */
static void list_strays(GVariant *files, GVariant *others, bool by_name, GString *names) {
  const char *name = NULL, *hash = NULL;
  GVariantIter iter;
  g_variant_iter_init(&iter, files);
  while (g_variant_iter_next(&iter, "(&s&s)", &name, &hash))
    if (!has_file(others, 1, hash) && !(by_name && has_file(others, 0, name)))
      g_string_append_printf(names, "%s%s", names->len > 0 ? ", " : "", name);
}

static char *format_zone(GVariant *zone) {
  const char *name = NULL;
  int32_t east = 0;
  g_variant_get(zone, "(&sii)", &name, &east, NULL);
  int minutes = ABS(east / 60);
  return g_strdup_printf("%s (UTC%c%02d:%02d)", name, east < 0 ? '-' : '+', minutes / 60,
                         minutes % 60);
}

static void compare_zones(const KlRunRecord *record, GString *text) {
  g_autoptr(GVariant) zone = kl_run_record_describe_zone(record);
  int32_t here[2], there[2];
  g_variant_get(zone, "(&sii)", NULL, &here[0], &here[1]);
  g_variant_get(record->zone, "(&sii)", NULL, &there[0], &there[1]);
  if (here[0] == there[0] && here[1] == there[1])
    return;
  g_autofree char *recorded = format_zone(record->zone);
  g_autofree char *local = format_zone(zone);
  g_string_append(text, text->len > 0 ? "\n" : "");
  g_string_append_printf(text, _("It was recorded in the time zone %s, and this is %s"), recorded,
                         local);
  g_autofree char *remedy = kl_run_record_find_zone(record);
  if (remedy != NULL)
    g_string_append_printf(text, _(". For an exact replay, start Klapan with TZ=%s"), remedy);
}

char *kl_run_record_compare(const KlRunRecord *record, const KlProgram *program) {
  g_autoptr(GVariant) files = kl_program_list_files(program);
  g_autoptr(GString) names = g_string_new(NULL);
  list_strays(files, record->files, false, names);
  list_strays(record->files, files, true, names);
  GString *text = g_string_new(NULL);
  if (names->len > 0)
    g_string_printf(text, _("The project is not as it was recorded; these files differ: %s"),
                    names->str);
  compare_zones(record, text);
  return g_string_free(text, FALSE);
}

static const KlServiceClass *find_service(const KlProgram *program, const char *id) {
  for (guint i = 0; i < program->services->len; i++) {
    const KlServiceClass *class = g_array_index(program->services, KlPreparedService, i).class;
    if (g_strcmp0(class->id, id) == 0)
      return class;
  }
  return NULL;
}

/* An entry whose spot the program lacks takes effect before its cycle. */
static uint32_t find_pc(const KlProgram *program, uint32_t statement, uint32_t instruction) {
  if (statement == 0 || statement > program->stops->len)
    return 0;
  const KlStop *stop = &g_array_index(program->stops, KlStop, statement - 1);
  uint32_t pc = stop->pc + instruction;
  return pc < program->code->len && kl_program_find_stop(program, pc) == stop ? pc : 0;
}

static void add_entries(KlCarrier *carrier, GVariant *entries, const KlProgram *program) {
  for (gsize i = 0; i < g_variant_n_children(entries); i++) {
    /* Impromptu, so that a change in the past drops what came after it. */
    KlJournalEntry entry = { .is_impromptu = true };
    uint32_t statement = 0, instruction = 0;
    uint8_t kind = 0, type = 0;
    const char *service = NULL;
    g_autoptr(GVariant) bytes = NULL;
    g_variant_get_child(entries, i, "(tuutyuy&s@ay)", &entry.cycle, &statement, &instruction,
                        &entry.spot.ticks, &kind, &entry.place.offset, &type, &service, &bytes);
    entry.kind = kind;
    entry.place.type = type;
    entry.service = find_service(program, service);
    entry.data = g_variant_get_data(bytes);
    entry.size = (uint32_t)g_variant_get_size(bytes);
    if (kind != KL_JOURNAL_REQUEST && kind != KL_JOURNAL_COMMAND)
      entry.spot.pc = find_pc(program, statement, instruction);
    if (kind <= KL_JOURNAL_RELEASE)
      kl_carrier_add_entry(carrier, entry);
  }
}

static void add_answers(KlCarrier *carrier, GVariant *answers) {
  for (gsize i = 0; i < g_variant_n_children(answers); i++) {
    KlJournalAnswer answer = { 0 };
    g_autoptr(GVariant) bytes = NULL;
    g_variant_get_child(answers, i, "(tu@ay)", &answer.question, &answer.offset, &bytes);
    answer.data = g_variant_get_data(bytes);
    answer.size = (uint32_t)g_variant_get_size(bytes);
    kl_carrier_add_answer(carrier, answer);
  }
}

static void log_events(KlRuntime *runtime, GVariant *events) {
  for (gsize i = 0; i < g_variant_n_children(events); i++) {
    KlEvent event = { 0 };
    uint8_t status = 0;
    g_variant_get_child(events, i, "(yu&s&s)", &status, &event.point, &event.position, &event.text);
    event.status = status;
    if (status >= KL_STATUS_FIRST && status <= KL_STATUS_LAST)
      kl_runtime_log_early(runtime, event);
  }
}

KlRuntime *kl_run_record_start(const KlRunRecord *record, const KlLaunch *launch,
                               KlCarryOver **carry_over, GError **error) {
  KlLaunch replay = *launch;
  replay.settings = (KlRuntimeSettings){ .period_us = record->start->header.period_us,
                                         .loop_limit = record->start->loop_limit,
                                         .history_budget = launch->settings.history_budget };
  g_autoptr(KlCarrier) carrier = kl_carrier_new(record->start, &replay, true, error);
  if (carrier == NULL)
    return NULL;
  add_entries(carrier, record->entries, launch->program);
  add_answers(carrier, record->answers);
  KlRuntime *runtime = kl_carrier_finish(carrier, record->last_question, carry_over);
  log_events(runtime, record->events);
  return runtime;
}

bool kl_run_record_finish(const KlRunRecord *record, KlRuntime *runtime) {
  if (!kl_runtime_is_in_cycle(runtime))
    kl_runtime_apply_before_cycle(runtime);
  g_autofree char *digest = kl_runtime_compute_digest(runtime);
  return g_str_equal(digest, record->digest);
}
