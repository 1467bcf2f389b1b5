#include "ui/model/kl-watch-list.h"

#include "ui/model/kl-display.h"

G_DEFINE_FINAL_TYPE(KlWatch, kl_watch, G_TYPE_OBJECT)

static void kl_watch_finalize(GObject *object) {
  g_free(KL_WATCH(object)->name);
  g_free(KL_WATCH(object)->problem);
  G_OBJECT_CLASS(kl_watch_parent_class)->finalize(object);
}

static void kl_watch_class_init(KlWatchClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_watch_finalize;
}

static void kl_watch_init(KlWatch *self) {}

static KlWatch *watch_new(KlWatchKind kind, const char *name, KlPlace place) {
  KlWatch *watch = g_object_new(KL_TYPE_WATCH, NULL);
  watch->kind = kind;
  watch->name = g_strdup(name);
  watch->place = place;
  return watch;
}

struct KlWatchList {
  GListStore *items;
  GPtrArray *named; /* KlWatch: the first of `items` */
  KlProgram *program;
  const KlUnit *unit;
  KlReport *now, *before;
};

KlWatchList *kl_watch_list_new(void) {
  KlWatchList *list = g_new0(KlWatchList, 1);
  list->items = g_list_store_new(KL_TYPE_WATCH);
  list->named = g_ptr_array_new_with_free_func(g_object_unref);
  return list;
}

void kl_watch_list_free(KlWatchList *list) {
  kl_watch_list_set_reports(list, NULL, NULL);
  g_clear_pointer(&list->program, kl_program_unref);
  g_object_unref(list->items);
  g_ptr_array_unref(list->named);
  g_free(list);
}

GListModel *kl_watch_list_get_items(KlWatchList *list) { return G_LIST_MODEL(list->items); }

static void resolve(const KlWatchList *list, KlWatch *watch) {
  g_autoptr(GError) error = NULL;
  g_clear_pointer(&watch->problem, g_free);
  if (!kl_display_find_place(list->program, watch->name, list->unit, &watch->place, &error))
    watch->problem = g_strdup(error->message);
}

static void list_unit(KlWatchList *list) {
  g_autoptr(GPtrArray) items = g_ptr_array_new_with_free_func(g_object_unref);
  const KlUnit *unit = list->unit;
  for (guint i = 0; unit != NULL && i < unit->variables->len; i++) {
    const KlVariable *variable = unit->variables->pdata[i];
    if (i == 0)
      g_ptr_array_add(items, watch_new(KL_WATCH_HEADING, unit->name.text, (KlPlace){ 0 }));
    g_ptr_array_add(
        items, watch_new(KL_WATCH_AUTOMATIC, variable->name.text, kl_variable_get_place(variable)));
  }
  guint old = g_list_model_get_n_items(G_LIST_MODEL(list->items)) - list->named->len;
  g_list_store_splice(list->items, list->named->len, old, items->pdata, items->len);
}

void kl_watch_list_set_scope(KlWatchList *list, KlProgram *program, const KlUnit *unit) {
  if (program == list->program && unit == list->unit)
    return;
  if (program != list->program) {
    kl_watch_list_set_reports(list, NULL, NULL);
    g_clear_pointer(&list->program, kl_program_unref);
    list->program = program != NULL ? kl_program_ref(program) : NULL;
  }
  list->unit = unit;
  for (guint i = 0; i < list->named->len; i++)
    resolve(list, list->named->pdata[i]);
  list_unit(list);
}

static void hold_report(KlReport **slot, KlReport *report) {
  g_autoptr(KlReport) old = *slot;
  *slot = report != NULL ? kl_report_ref(report) : NULL;
}

void kl_watch_list_set_reports(KlWatchList *list, KlReport *now, KlReport *before) {
  hold_report(&list->now, now);
  hold_report(&list->before, before);
}

static gboolean watch_has_name(gconstpointer watch, gconstpointer name) {
  return kl_display_same_name(((const KlWatch *)watch)->name, name);
}

bool kl_watch_list_add(KlWatchList *list, const char *name, GError **error) {
  KlPlace place;
  if (!kl_display_find_place(list->program, name, list->unit, &place, error))
    return false;
  if (!g_ptr_array_find_with_equal_func(list->named, name, watch_has_name, NULL)) {
    KlWatch *watch = watch_new(KL_WATCH_NAMED, name, place);
    g_ptr_array_add(list->named, watch);
    g_list_store_insert(list->items, list->named->len - 1, watch);
  }
  return true;
}

void kl_watch_list_remove(KlWatchList *list, const char *name) {
  guint index;
  if (g_ptr_array_find_with_equal_func(list->named, name, watch_has_name, &index)) {
    g_ptr_array_remove_index(list->named, index);
    g_list_store_remove(list->items, index);
  }
}

void kl_watch_list_remove_all(KlWatchList *list) {
  guint count = list->named->len;
  g_ptr_array_set_size(list->named, 0);
  g_list_store_splice(list->items, 0, count, NULL, 0);
}

const KlWatch *kl_watch_list_find(const KlWatchList *list, KlPlace place) {
  for (guint i = 0; i < list->named->len; i++) {
    const KlWatch *watch = list->named->pdata[i];
    if (watch->problem == NULL && kl_display_same_place(watch->place, place))
      return watch;
  }
  return NULL;
}

static bool has_value(const KlWatchList *list, const KlWatch *watch) {
  return list->now != NULL && watch->kind != KL_WATCH_HEADING && watch->problem == NULL;
}

KlValue kl_watch_list_get_value(const KlWatchList *list, const KlWatch *watch) {
  return has_value(list, watch) ? kl_value_load(list->now->image, watch->place) : (KlValue){ 0 };
}

char *kl_watch_list_format(const KlWatchList *list, const KlWatch *watch) {
  KlValue value = kl_watch_list_get_value(list, watch);
  if (value.type == KL_TYPE_NONE)
    return g_strdup("");
  return value.type == KL_TYPE_STRING ? g_strdup_printf("\"%s\"", value.text)
                                      : kl_display_exact(value);
}

bool kl_watch_list_has_changed(const KlWatchList *list, const KlWatch *watch) {
  return has_value(list, watch) && list->before != NULL &&
         !kl_value_identical(kl_value_load(list->now->image, watch->place),
                             kl_value_load(list->before->image, watch->place));
}
