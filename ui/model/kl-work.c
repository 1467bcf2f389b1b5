#include "ui/model/kl-work.h"

enum { PATIENCE_MS = 300 };

/* Sequels */

struct KlSequel {
  KlSequelFunc func;
  void *owner, *data;
  GDestroyNotify free_data;
};

KlSequel *kl_sequel_new(KlSequelFunc func, void *owner, void *data, GDestroyNotify free_data) {
  KlSequel *sequel = g_new(KlSequel, 1);
  *sequel = (KlSequel){ .func = func, .data = data, .free_data = free_data };
  g_set_weak_pointer(&sequel->owner, owner);
  return sequel;
}

void kl_sequel_follow(const KlSequel *sequel) {
  if (sequel->owner != NULL)
    sequel->func(sequel->owner, sequel->data);
}

void kl_sequel_free(KlSequel *sequel) {
  g_clear_weak_pointer(&sequel->owner);
  if (sequel->free_data != NULL)
    sequel->free_data(sequel->data);
  g_free(sequel);
}

/* The list */

struct _KlWorkList {
  GObject parent_instance;
  GPtrArray *entries; /* Entry, oldest first */
  guint patience_ms;
};

G_DEFINE_FINAL_TYPE(KlWorkList, kl_work_list, G_TYPE_OBJECT)

typedef struct {
  KlWorkList *list; /* a reference */
  KlWork work;      /* with no sequel once it has ended */
  KlMeter meter;
  GAsyncQueue *returns; /* gets an item when `run` returns */
  guint timer;
  bool is_overdue, is_committing;
} Entry;

static void announce(KlWorkList *self) { g_signal_emit_by_name(self, "changed"); }

static bool is_wanted(const Entry *entry) {
  return entry->is_committing || kl_meter_check(&entry->meter, NULL);
}

static void on_overdue(void *data) {
  Entry *entry = data;
  entry->timer = 0;
  entry->is_overdue = true;
  announce(entry->list);
}

static void end(Entry *entry) {
  g_autoptr(KlSequel) sequel = g_steal_pointer(&entry->work.sequel);
  g_clear_handle_id(&entry->timer, g_source_remove);
  g_ptr_array_remove(entry->list->entries, entry);
  announce(entry->list);
  if (is_wanted(entry))
    kl_sequel_follow(sequel);
}

static void run_in_thread(GTask *task, void *source, void *data, GCancellable *cancellable) {
  Entry *entry = data;
  if (entry->is_committing)
    entry->work.commit(entry->work.sequel->data);
  else
    entry->work.run(entry->work.sequel->data, &entry->meter);
  g_async_queue_push(entry->returns, entry);
  g_task_return_boolean(task, TRUE);
}

static void dispatch(Entry *entry);

/* The commit is decided here, on the thread that cancels, so that the two cannot cross. */
static void on_returned(GObject *source, GAsyncResult *result, void *data) {
  Entry *entry = data;
  if (entry->work.commit != NULL && !entry->is_committing && is_wanted(entry)) {
    entry->is_committing = true;
    announce(entry->list);
    dispatch(entry);
    return;
  }
  if (entry->work.sequel != NULL)
    end(entry);
  g_async_queue_unref(entry->returns);
  g_object_unref(entry->meter.cancellable);
  g_object_unref(entry->list);
  g_free(entry);
}

static void dispatch(Entry *entry) {
  g_autoptr(GTask) task = g_task_new(NULL, NULL, on_returned, entry);
  g_task_set_task_data(task, entry, NULL);
  g_task_run_in_thread(task, run_in_thread);
}

static Entry *begin(KlWorkList *self, KlWork work) {
  Entry *entry = g_new(Entry, 1);
  *entry = (Entry){
    .list = g_object_ref(self),
    .work = work,
    .meter = { work.cancellable != NULL ? g_object_ref(work.cancellable) : g_cancellable_new(),
               -1 },
    .returns = g_async_queue_new(),
  };
  g_signal_connect_object(entry->meter.cancellable, "cancelled", G_CALLBACK(announce), self,
                          G_CONNECT_SWAPPED);
  g_ptr_array_add(self->entries, entry);
  dispatch(entry);
  return entry;
}

void kl_work_list_start(KlWorkList *self, KlWork work) {
  Entry *entry = begin(self, work);
  if (self->patience_ms > 0)
    entry->timer = g_timeout_add_once(self->patience_ms, on_overdue, entry);
  else
    on_overdue(entry);
}

void kl_work_list_await(KlWorkList *self, KlWork work) {
  g_assert(work.commit == NULL);
  Entry *entry = begin(self, work);
  if (self->patience_ms > 0 &&
      g_async_queue_timeout_pop(entry->returns, self->patience_ms * G_TIME_SPAN_MILLISECOND))
    end(entry);
  else
    on_overdue(entry);
}

static const Entry *find_shown(KlWorkList *self) {
  for (guint i = self->entries->len; i-- > 0;) {
    const Entry *entry = self->entries->pdata[i];
    if (entry->is_overdue && is_wanted(entry))
      return entry;
  }
  return NULL;
}

KlWorkStatus kl_work_list_get_status(KlWorkList *self) {
  const Entry *entry = find_shown(self);
  if (entry == NULL)
    return (KlWorkStatus){ 0 };
  int reading = entry->is_committing ? KL_METER_FULL : g_atomic_int_get(&entry->meter.reading);
  return (KlWorkStatus){ entry->work.text, (double)reading / KL_METER_FULL, !entry->is_committing };
}

void kl_work_list_cancel(KlWorkList *self) {
  const Entry *entry = find_shown(self);
  if (entry != NULL && !entry->is_committing)
    g_cancellable_cancel(entry->meter.cancellable);
}

bool kl_work_list_is_idle(KlWorkList *self) { return self->entries->len == 0; }

void kl_work_list_set_patience(KlWorkList *self, guint patience_ms) {
  self->patience_ms = patience_ms;
}

KlWorkList *kl_work_list_new(void) { return g_object_new(KL_TYPE_WORK_LIST, NULL); }

static void kl_work_list_finalize(GObject *object) {
  g_ptr_array_unref(KL_WORK_LIST(object)->entries);
  G_OBJECT_CLASS(kl_work_list_parent_class)->finalize(object);
}

static void kl_work_list_class_init(KlWorkListClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_work_list_finalize;
  g_signal_new("changed", KL_TYPE_WORK_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
}

static void kl_work_list_init(KlWorkList *self) {
  const char *text = g_getenv("KLAPAN_PATIENCE_MS");
  guint64 patience_ms = PATIENCE_MS;
  if (text != NULL)
    g_ascii_string_to_unsigned(text, 10, 0, G_MAXUINT, &patience_ms, NULL);
  self->patience_ms = (guint)patience_ms;
  self->entries = g_ptr_array_new();
}
