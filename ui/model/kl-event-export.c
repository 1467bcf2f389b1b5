#include "ui/model/kl-event-export.h"

#include "engine/base/table.h"
#include "engine/base/time.h"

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
  char *path;
  GArray *rows; /* uint64_t: what to copy; NULL until the list is sifted */
  guint done;
  KlEventStore *copy;
  GArray *repeats; /* uint32_t, for each row of the copy */
} Export;

static void free_export(gpointer data) {
  Export *export = data;
  g_free(export->path);
  g_clear_pointer(&export->rows, g_array_unref);
  kl_event_store_free(export->copy);
  g_array_unref(export->repeats);
  g_free(export);
}

static void save(GTask *task, gpointer list, gpointer data, GCancellable *cancellable) {
  const Export *export = data;
  g_autoptr(GString) text = g_string_new("time,status,position,text,count,unacknowledged\n");
  for (guint row = 0; row < export->repeats->len; row++) {
    KlEvent event = kl_event_store_get(export->copy, row);
    append_row(text, &event, ',', kl_table_append_csv);
    g_string_append_printf(text, ",%u,%d\n", g_array_index(export->repeats, uint32_t, row),
                           kl_event_store_is_new(export->copy, row));
  }
  /* Without the mark, Excel takes UTF-8 for a code page. */
  GError *error = NULL;
  if (kl_text_write(export->path, text->str, (KlTextFormat){ .has_bom = true }, &error))
    g_task_return_boolean(task, TRUE);
  else
    g_task_return_error(task, error);
}

static void copy_row(Export *export, const KlEventStore *store, uint64_t row) {
  if (row < kl_event_store_get_first(store) || row >= kl_event_store_get_end(store))
    return;
  KlEvent event = kl_event_store_get(store, row);
  kl_event_store_add(export->copy, &event);
  if (!kl_event_store_is_new(store, row))
    kl_event_store_acknowledge_row(export->copy, export->repeats->len);
  uint32_t repeats = kl_event_store_get_repeats(store, row);
  g_array_append_val(export->repeats, repeats);
}

static gboolean copy_slice(gpointer task) {
  Export *export = g_task_get_task_data(task);
  KlEventList *list = g_task_get_source_object(task);
  if (export->rows == NULL && kl_event_list_is_sifting(list))
    return G_SOURCE_CONTINUE;
  if (export->rows == NULL) {
    guint count = g_list_model_get_n_items(G_LIST_MODEL(list));
    export->rows = g_array_set_size(g_array_new(FALSE, FALSE, sizeof(uint64_t)), count);
    for (guint i = 0; i < count; i++)
      g_array_index(export->rows, uint64_t, i) = kl_event_list_get_row(list, i);
  }
  for (guint end = MIN(export->done + SLICE_ROWS, export->rows->len); export->done < end;
       export->done++)
    copy_row(export, kl_event_list_get_store(list),
             g_array_index(export->rows, uint64_t, export->done));
  if (export->done < export->rows->len)
    return G_SOURCE_CONTINUE;
  g_task_run_in_thread(task, save);
  return G_SOURCE_REMOVE;
}

void kl_event_export_async(KlEventList *list, const char *path, GAsyncReadyCallback done,
                           gpointer data) {
  Export *export = g_new0(Export, 1);
  export->path = g_strdup(path);
  export->copy = kl_event_store_new();
  export->repeats = g_array_new(FALSE, FALSE, sizeof(uint32_t));
  GTask *task = g_task_new(list, NULL, done, data);
  g_task_set_task_data(task, export, free_export);
  g_idle_add_full(G_PRIORITY_DEFAULT_IDLE, copy_slice, task, g_object_unref);
}

bool kl_event_export_finish(GAsyncResult *result, GError **error) {
  return g_task_propagate_boolean(G_TASK(result), error);
}
