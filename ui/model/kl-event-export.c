#include "ui/model/kl-event-export.h"

#include "engine/base/table.h"
#include "engine/base/time.h"

#include <glib/gi18n-lib.h>

enum { SLICE_ROWS = 8192 };

static void append_row(GString *out, const KlEvent *event, char separator,
                       void (*append_cell)(GString *out, const char *text)) {
  g_autofree char *time = kl_time_format(event->time_us);
  g_string_append(out, time);
  const char *cells[] = { kl_status_name(event->status), event->position, event->text };
  for (size_t i = 0; i < G_N_ELEMENTS(cells); i++) {
    g_string_append_c(out, separator);
    append_cell(out, cells[i]);
  }
}

void kl_event_export_line(GString *out, const KlEventStore *store, uint64_t row) {
  KlEvent event = kl_event_store_get(store, row);
  append_row(out, &event, '\t', kl_table_append_tsv);
  if (kl_event_store_get_repeats(store, row) > 1)
    g_string_append_printf(out, " ×%u", kl_event_store_get_repeats(store, row));
  g_string_append_c(out, '\n');
}

typedef struct {
  KlEventList *list;
  KlExport *export;
  GArray *rows; /* uint64_t: what to copy; NULL until the list is sifted */
  guint done;
  KlEventStore *copy;
  GArray *repeats; /* uint32_t, for each row of the copy */
} Job;

static void free_job(gpointer data) {
  Job *job = data;
  g_object_unref(job->list);
  g_array_unref(job->rows);
  kl_event_store_free(job->copy);
  g_array_unref(job->repeats);
  g_free(job);
}

static GBytes *make_file(void *data, KlMeter *meter, GError **error) {
  const Job *job = data;
  g_autoptr(GString) text = g_string_new("time,status,position,text,count,unacknowledged\n");
  for (guint row = 0; row < job->repeats->len; row++) {
    if (!kl_meter_report(meter, row, job->repeats->len, error))
      return NULL;
    KlEvent event = kl_event_store_get(job->copy, row);
    append_row(text, &event, ',', kl_table_append_csv);
    g_string_append_printf(text, ",%u,%d\n", g_array_index(job->repeats, uint32_t, row),
                           kl_event_store_is_new(job->copy, row));
  }
  return kl_export_encode_csv(text, error);
}

static void copy_row(Job *job, const KlEventStore *store, uint64_t row) {
  if (row < kl_event_store_get_first(store) || row >= kl_event_store_get_end(store))
    return;
  KlEvent event = kl_event_store_get(store, row);
  kl_event_store_add(job->copy, &event);
  if (!kl_event_store_is_new(store, row))
    kl_event_store_acknowledge_row(job->copy, job->repeats->len);
  uint32_t repeats = kl_event_store_get_repeats(store, row);
  g_array_append_val(job->repeats, repeats);
}

static gboolean copy_slice(gpointer data) {
  Job *job = data;
  if (job->rows == NULL && kl_event_list_is_sifting(job->list))
    return G_SOURCE_CONTINUE;
  if (job->rows == NULL) {
    guint count = g_list_model_get_n_items(G_LIST_MODEL(job->list));
    job->rows = g_array_set_size(g_array_new(FALSE, FALSE, sizeof(uint64_t)), count);
    for (guint i = 0; i < count; i++)
      g_array_index(job->rows, uint64_t, i) = kl_event_list_get_row(job->list, i);
  }
  for (guint end = MIN(job->done + SLICE_ROWS, job->rows->len); job->done < end; job->done++)
    copy_row(job, kl_event_list_get_store(job->list),
             g_array_index(job->rows, uint64_t, job->done));
  if (job->done < job->rows->len)
    return G_SOURCE_CONTINUE;
  kl_export_start(job->export, _("Exporting the events…"), make_file, job, free_job);
  return G_SOURCE_REMOVE;
}

void kl_event_export(KlEventList *list, KlExport *export) {
  Job *job = g_new(Job, 1);
  *job = (Job){ .list = g_object_ref(list),
                .export = export,
                .copy = kl_event_store_new(),
                .repeats = g_array_new(FALSE, FALSE, sizeof(uint32_t)) };
  g_idle_add(copy_slice, job);
}
