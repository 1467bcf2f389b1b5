#include "tests/debug/archives.h"

#include "engine/archive/runs.h"
#include "engine/archive/service.h"

#include <inttypes.h>

enum { DOCUMENTS = 4, CELLS = 64 };

static void list_sample(const KlSample *sample, void *lines) {
  g_ptr_array_add(lines, g_strdup_printf("%" PRId64 " %.17g %d", sample->time_us, sample->value,
                                         sample->quality));
}

static void list_pen(KlArchive *archive, KlPenId pen, GPtrArray *lines) {
  int64_t first_us = 0, last_us = 0;
  kl_archive_get_extent(archive, pen, &first_us, &last_us);
  /* One wide bucket is made of summaries, where there are any. */
  KlTrendBucket whole;
  kl_archive_read_trend(archive, pen, first_us, last_us + G_TIME_SPAN_DAY, &whole, 1);
  g_ptr_array_add(lines,
                  g_strdup_printf("pen %d.%d: %" PRId64 " to %" PRId64 ", %g to %g", pen.recorder,
                                  pen.pen, first_us, last_us, whole.min, whole.max));
  kl_archive_read_samples(archive, pen, INT64_MIN, INT64_MAX, list_sample, lines);
}

static void list_texts(KlArchive *archive, GPtrArray *lines) {
  g_autoptr(GPtrArray) events = kl_archive_read_events(archive, INT64_MIN, INT64_MAX, G_MAXUINT);
  for (guint i = 0; i < events->len; i++) {
    const KlEvent *event = events->pdata[i];
    g_ptr_array_add(lines, g_strdup_printf("%" PRId64 " %s", event->time_us, event->text));
  }
  for (int number = 1; number <= DOCUMENTS; number++) {
    char *text = NULL;
    for (guint back = 0; (text = kl_archive_read_document(archive, number, back, NULL)) != NULL;
         back++)
      g_ptr_array_add(lines, text);
  }
}

static GPtrArray *list_contents(const KlRuntime *runtime) {
  KlArchive *archive = kl_runtime_get_settings(runtime)->archive;
  const KlRecorders *recorders = kl_archive_setup_get_recorders(
      kl_program_get_setup(kl_runtime_get_program(runtime), &kl_archive_service));
  GPtrArray *lines = g_ptr_array_new_with_free_func(g_free);
  kl_archive_flush(archive);
  g_assert_cmpint(kl_archive_get_problem(archive), ==, KL_ARCHIVE_SOUND);
  g_autoptr(GList) pens = g_hash_table_get_values(recorders->pens);
  for (const GList *pen = pens; pen != NULL; pen = pen->next)
    list_pen(archive, ((const KlArchivePen *)pen->data)->id, lines);
  list_texts(archive, lines);
  for (int kind = 0; kind < KL_CELL_KIND_COUNT; kind++) {
    uint32_t cells[CELLS] = { 0 };
    kl_archive_read_cells(archive, kind, cells, CELLS);
    for (int i = 0; i < CELLS; i++)
      g_ptr_array_add(lines, g_strdup_printf("cell %d.%d: %x", kind, i + 1, cells[i]));
  }
  g_ptr_array_add(lines, g_strdup_printf("end: %" PRId64, kl_archive_get_end(archive)));
  return lines;
}

void assert_same_archives(const KlRuntime *found, const KlRuntime *expected) {
  g_autoptr(GPtrArray) found_lines = list_contents(found);
  g_autoptr(GPtrArray) expected_lines = list_contents(expected);
  for (guint i = 0; i < MIN(found_lines->len, expected_lines->len); i++)
    g_assert_cmpstr(found_lines->pdata[i], ==, expected_lines->pdata[i]);
  g_assert_cmpuint(found_lines->len, ==, expected_lines->len);
}
