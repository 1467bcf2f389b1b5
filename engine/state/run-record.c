/* Making a record, and its file. */
#include "engine/base/text.h"
#include "engine/base/time.h"
#include "engine/runtime/resume.h"
#include "engine/state/run-record-private.h"
#include "engine/vm/code.h"

#define RECORD_TYPE \
  "(" KL_SNAPSHOT_TYPE "a" KL_ENTRY_TYPE "a" KL_ANSWER_TYPE "a" KL_EVENT_TYPE "a(ss)(sii)tts)"

static void add_file(GVariantBuilder *files, const KlSource *source) {
  g_autofree char *name = g_filename_display_basename(kl_source_get_path(source));
  g_autofree char *hash =
      g_compute_checksum_for_string(G_CHECKSUM_SHA256, kl_source_get_text(source), -1);
  g_variant_builder_add(files, "(ss)", name, hash);
}

GVariant *kl_program_list_files(const KlProgram *program) {
  GVariantBuilder files;
  g_variant_builder_init(&files, G_VARIANT_TYPE("a(ss)"));
  if (program->project_file != NULL)
    add_file(&files, program->project_file);
  if (program->tree->points != NULL)
    add_file(&files, kl_point_table_get_source(program->tree->points));
  for (guint i = 0; i < program->tree->sources->len; i++)
    add_file(&files, program->tree->sources->pdata[i]);
  return g_variant_ref_sink(g_variant_builder_end(&files));
}

int64_t kl_run_record_get_end(const KlRunRecord *record) {
  const KlImageHeader *header = &record->start->header;
  return header->now_us + (int64_t)(record->last_cycle - header->cycle) * header->period_us;
}

static int32_t get_zone_offset(int64_t time_us) {
  g_autoptr(GDateTime) time = kl_time_to_local(time_us);
  return time != NULL ? (int32_t)(g_date_time_get_utc_offset(time) / G_USEC_PER_SEC) : 0;
}

GVariant *kl_run_record_describe_zone(const KlRunRecord *record) {
  g_autoptr(GTimeZone) zone = g_time_zone_new_local();
  g_autofree char *name = g_utf8_make_valid(g_time_zone_get_identifier(zone), -1);
  return g_variant_ref_sink(g_variant_new("(sii)", name,
                                          get_zone_offset(record->start->header.now_us),
                                          get_zone_offset(kl_run_record_get_end(record))));
}

/* Until it is serialised, each member is an object of its own, and the whole several times larger.
 */
static GVariant *compact(GVariant *tuple) {
  g_variant_get_data(tuple);
  return tuple;
}

static GVariant *encode_entry(const KlProgram *program, KlJournalEntry entry) {
  const KlStop *stop = entry.spot.pc != 0 ? kl_program_find_stop(program, entry.spot.pc) : NULL;
  uint32_t statement =
      stop != NULL ? (uint32_t)(stop - (const KlStop *)(const void *)program->stops->data) + 1 : 0;
  return compact(g_variant_new("(tuutyuys@ay)", entry.cycle, statement,
                               stop != NULL ? entry.spot.pc - stop->pc : 0, entry.spot.ticks,
                               entry.kind, entry.place.offset, entry.place.type,
                               entry.service != NULL ? entry.service->id : "",
                               kl_variant_new_bytes(entry.data, entry.size)));
}

static GVariant *encode_entries(const KlRuntime *runtime, const KlCheckpoint *start) {
  GVariantBuilder entries;
  g_variant_builder_init(&entries, G_VARIANT_TYPE("a" KL_ENTRY_TYPE));
  for (guint i = start->journal_position; i < kl_runtime_get_journal_position(runtime); i++)
    g_variant_builder_add_value(&entries,
                                encode_entry(kl_runtime_get_program(runtime),
                                             kl_journal_get(kl_runtime_get_journal(runtime), i)));
  return g_variant_ref_sink(g_variant_builder_end(&entries));
}

static GVariant *encode_answers(const KlJournal *journal, uint64_t asked, uint64_t last_question) {
  GVariantBuilder answers;
  g_variant_builder_init(&answers, G_VARIANT_TYPE("a" KL_ANSWER_TYPE));
  for (guint i = 0; i < kl_journal_count_answers(journal); i++) {
    KlJournalAnswer answer = kl_journal_get_answer(journal, i);
    if (answer.question > asked && answer.question <= last_question)
      g_variant_builder_add_value(
          &answers, compact(g_variant_new("(tu@ay)", answer.question, answer.offset,
                                          kl_variant_new_bytes(answer.data, answer.size))));
  }
  return g_variant_ref_sink(g_variant_builder_end(&answers));
}

/* What was logged as the starting state was set up, which running from it would not log again. */
static GVariant *encode_events(const GPtrArray *early, uint64_t cycle) {
  GVariantBuilder events;
  g_variant_builder_init(&events, G_VARIANT_TYPE("a" KL_EVENT_TYPE));
  for (guint i = 0; i < early->len; i++) {
    const KlEvent *event = early->pdata[i];
    g_autofree char *text = g_utf8_make_valid(event->text, -1);
    if (event->cycle == cycle)
      g_variant_builder_add(&events, KL_EVENT_TYPE, event->status, event->point, event->position,
                            text);
  }
  return g_variant_ref_sink(g_variant_builder_end(&events));
}

KlRunRecord *kl_run_record_take(const KlRuntime *runtime, const KlCheckpoint *start) {
  const KlImageHeader *end = kl_image_header(kl_runtime_get_image(runtime));
  KlRunRecord *record = g_new(KlRunRecord, 1);
  *record = (KlRunRecord){
    .start = kl_snapshot_new(runtime, start->image),
    .entries = encode_entries(runtime, start),
    .answers = encode_answers(kl_runtime_get_journal(runtime),
                              kl_image_header(start->image)->questions, end->questions),
    .events = encode_events(kl_runtime_list_early_events(runtime), start->cycle),
    .files = kl_program_list_files(kl_runtime_get_program(runtime)),
    .last_cycle = end->cycle,
    .last_question = end->questions,
    .digest = kl_runtime_compute_digest(runtime),
  };
  record->zone = kl_run_record_describe_zone(record);
  return record;
}

void kl_run_record_free(KlRunRecord *record) {
  g_clear_pointer(&record->start, kl_snapshot_free);
  g_variant_unref(record->entries);
  g_variant_unref(record->answers);
  g_variant_unref(record->events);
  g_variant_unref(record->files);
  g_variant_unref(record->zone);
  g_free(record->digest);
  g_free(record);
}

uint64_t kl_run_record_get_last_cycle(const KlRunRecord *record) { return record->last_cycle; }

GBytes *kl_run_record_pack(const KlRunRecord *record, KlMeter *meter, GError **error) {
  GVariant *value = g_variant_new("(******tts)", kl_snapshot_encode(record->start), record->entries,
                                  record->answers, record->events, record->files, record->zone,
                                  record->last_cycle, record->last_question, record->digest);
  return kl_container_pack(KL_FILE_RUN, value, meter, error);
}

bool kl_run_record_write(const KlRunRecord *record, const char *path, GError **error) {
  g_autoptr(GBytes) bytes = kl_run_record_pack(record, NULL, error);
  return bytes != NULL && kl_file_write(path, bytes, error);
}

static bool ends_in_calendar(const KlRunRecord *record) {
  const KlImageHeader *header = &record->start->header;
  return record->last_cycle >= header->cycle &&
         record->last_cycle - header->cycle <= (uint64_t)(KL_LONGEST_US / header->period_us) &&
         kl_clock_is_sound(kl_run_record_get_end(record), header->period_us);
}

/* Whether the first members of the array's elements lie from `least` to `most`, in order. */
static bool is_in_order(GVariant *array, uint64_t least, uint64_t most) {
  for (gsize i = 0; i < g_variant_n_children(array); i++) {
    g_autoptr(GVariant) element = g_variant_get_child_value(array, i);
    uint64_t number = 0;
    g_variant_get_child(element, 0, "t", &number);
    if (number < least || number > most)
      return false;
    least = number;
  }
  return true;
}

KlRunRecord *kl_run_record_read(const char *path, GError **error) {
  g_autoptr(GVariant) value = kl_container_read(path, KL_FILE_RUN, RECORD_TYPE, error);
  if (value == NULL)
    return NULL;
  g_autoptr(KlRunRecord) record = g_new0(KlRunRecord, 1);
  g_autoptr(GVariant) start = NULL;
  g_variant_get(value, "(******tts)", &start, &record->entries, &record->answers, &record->events,
                &record->files, &record->zone, &record->last_cycle, &record->last_question,
                &record->digest);
  record->start = kl_snapshot_decode(start, error);
  if (record->start == NULL)
    return NULL;
  const KlImageHeader *header = &record->start->header;
  if (ends_in_calendar(record) &&
      is_in_order(record->entries, header->cycle + 1, record->last_cycle + 1) &&
      is_in_order(record->answers, header->questions + 1, record->last_question))
    return g_steal_pointer(&record);
  kl_refuse_as_damaged(error);
  return NULL;
}
