#include "ui/model/kl-watch-list.h"

#include "ui/model/kl-display.h"
#include "ui/model/kl-subject.h"

G_DEFINE_FINAL_TYPE(KlWatch, kl_watch, G_TYPE_OBJECT)

static void kl_watch_finalize(GObject *object) {
  g_free(KL_WATCH(object)->name);
  g_free(KL_WATCH(object)->problem);
  g_clear_pointer(&KL_WATCH(object)->expression, kl_expression_free);
  g_ptr_array_unref(KL_WATCH(object)->fields);
  G_OBJECT_CLASS(kl_watch_parent_class)->finalize(object);
}

static void kl_watch_class_init(KlWatchClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_watch_finalize;
}

static void kl_watch_init(KlWatch *self) {
  self->fields = g_ptr_array_new_with_free_func(g_object_unref);
}

static KlWatch *watch_new(KlWatchKind kind, const char *name, KlPlace place) {
  KlWatch *watch = g_object_new(KL_TYPE_WATCH, NULL);
  watch->kind = kind;
  watch->name = g_strdup(name);
  watch->place = place;
  return watch;
}

struct KlWatchList {
  GListStore *items;
  GPtrArray *named, *automatic, *listed; /* KlWatch; the last are those of `items` */
  KlProgram *program;
  const KlUnit *unit;
  KlReport *now, *before;
};

KlWatchList *kl_watch_list_new(void) {
  KlWatchList *list = g_new0(KlWatchList, 1);
  list->items = g_list_store_new(KL_TYPE_WATCH);
  list->named = g_ptr_array_new_with_free_func(g_object_unref);
  list->automatic = g_ptr_array_new_with_free_func(g_object_unref);
  list->listed = g_ptr_array_new();
  return list;
}

void kl_watch_list_free(KlWatchList *list) {
  kl_watch_list_set_reports(list, NULL, NULL);
  g_clear_pointer(&list->program, kl_program_unref);
  g_object_unref(list->items);
  g_ptr_array_unref(list->named);
  g_ptr_array_unref(list->automatic);
  g_ptr_array_unref(list->listed);
  g_free(list);
}

GListModel *kl_watch_list_get_items(KlWatchList *list) { return G_LIST_MODEL(list->items); }

const GPtrArray *kl_watch_list_get_named(const KlWatchList *list) { return list->named; }

/* Rows that stay are left alone, so that a view keeps its place. */
static void publish(KlWatchList *list) {
  g_autoptr(GPtrArray) old = list->listed;
  list->listed = g_ptr_array_new();
  for (guint i = 0; i < list->named->len; i++) {
    KlWatch *watch = list->named->pdata[i];
    g_ptr_array_add(list->listed, watch);
    if (!watch->is_collapsed)
      g_ptr_array_extend(list->listed, watch->fields, NULL, NULL);
  }
  g_ptr_array_extend(list->listed, list->automatic, NULL, NULL);
  KlListChange change = kl_display_compare_lists(old, list->listed);
  g_list_store_splice(list->items, change.position, change.removed,
                      change.added > 0 ? list->listed->pdata + change.position : NULL,
                      change.added);
}

static void list_fields(KlWatch *watch, KlBlock block) {
  for (const KlField *field = block.call->function->fields; field->type != KL_TYPE_NONE; field++) {
    g_autofree char *name = g_strjoin(".", watch->name, kl_field_get_name(field), NULL);
    KlWatch *part = watch_new(KL_WATCH_FIELD, name, kl_block_get_place(block, field));
    part->field = field;
    g_ptr_array_add(watch->fields, part);
  }
}

static bool resolve(const KlWatchList *list, KlWatch *watch, GError **error) {
  g_clear_pointer(&watch->expression, kl_expression_free);
  g_ptr_array_set_size(watch->fields, 0);
  watch->place = (KlPlace){ 0 };
  watch->field = NULL;
  if (list->program == NULL)
    return kl_display_find_place(NULL, watch->name, NULL, &watch->place, error);
  KlBlock block;
  if (kl_program_find_block(list->program, watch->name, list->unit, &block)) {
    watch->field = block.field;
    if (block.field != NULL)
      watch->place = kl_block_get_place(block, block.field);
    else
      list_fields(watch, block);
    return true;
  }
  if (kl_program_find(list->program, watch->name, list->unit, &watch->place, NULL))
    return true;
  watch->expression = kl_expression_new(list->program, watch->name, list->unit, error);
  return watch->expression != NULL;
}

static void resolve_or_explain(const KlWatchList *list, KlWatch *watch) {
  g_autoptr(GError) error = NULL;
  g_clear_pointer(&watch->problem, g_free);
  if (!resolve(list, watch, &error))
    watch->problem = g_strdup(error->message);
}

static void list_unit(KlWatchList *list) {
  const KlUnit *unit = list->unit;
  g_ptr_array_set_size(list->automatic, 0);
  for (guint i = 0; unit != NULL && i < unit->variables->len; i++) {
    const KlVariable *variable = unit->variables->pdata[i];
    if (variable->is_wire)
      continue;
    if (list->automatic->len == 0)
      g_ptr_array_add(list->automatic,
                      watch_new(KL_WATCH_HEADING, unit->name.text, (KlPlace){ 0 }));
    g_ptr_array_add(list->automatic, watch_new(KL_WATCH_AUTOMATIC, variable->name.text,
                                               kl_variable_get_place(variable)));
  }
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
    resolve_or_explain(list, list->named->pdata[i]);
  list_unit(list);
  publish(list);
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

static void append(KlWatchList *list, KlWatch *watch) {
  if (g_ptr_array_find_with_equal_func(list->named, watch->name, watch_has_name, NULL))
    return;
  g_ptr_array_add(list->named, g_object_ref(watch));
  publish(list);
}

bool kl_watch_list_add(KlWatchList *list, const char *name, GError **error) {
  g_autoptr(KlWatch) watch = watch_new(KL_WATCH_NAMED, name, (KlPlace){ 0 });
  if (!resolve(list, watch, error))
    return false;
  append(list, watch);
  return true;
}

void kl_watch_list_restore(KlWatchList *list, const char *name, bool is_collapsed) {
  g_autoptr(KlWatch) watch = watch_new(KL_WATCH_NAMED, name, (KlPlace){ 0 });
  watch->is_collapsed = is_collapsed;
  resolve_or_explain(list, watch);
  append(list, watch);
}

void kl_watch_list_remove(KlWatchList *list, const char *name) {
  guint index;
  if (g_ptr_array_find_with_equal_func(list->named, name, watch_has_name, &index)) {
    g_ptr_array_remove_index(list->named, index);
    publish(list);
  }
}

void kl_watch_list_remove_all(KlWatchList *list) {
  g_ptr_array_set_size(list->named, 0);
  publish(list);
}

void kl_watch_list_toggle(KlWatchList *list, KlWatch *block) {
  block->is_collapsed = !block->is_collapsed;
  publish(list);
}

const KlWatch *kl_watch_list_find(const KlWatchList *list, KlPlace place) {
  for (guint i = 0; i < list->named->len; i++) {
    const KlWatch *watch = list->named->pdata[i];
    if (watch->place.type != KL_TYPE_NONE && kl_display_same_place(watch->place, place))
      return watch;
  }
  return NULL;
}

static KlValue evaluate(const KlWatch *watch, const KlReport *report) {
  if (report != NULL && watch->expression != NULL)
    return kl_expression_evaluate(watch->expression, report->image);
  if (report != NULL && watch->place.type != KL_TYPE_NONE)
    return kl_value_load(report->image, watch->place);
  return (KlValue){ 0 };
}

KlValue kl_watch_list_get_value(const KlWatchList *list, const KlWatch *watch) {
  return evaluate(watch, list->now);
}

char *kl_watch_list_format(const KlWatchList *list, const KlWatch *watch) {
  KlValue value = evaluate(watch, list->now);
  return value.type != KL_TYPE_NONE ? kl_subject_format_value(watch->field, value) : g_strdup("");
}

bool kl_watch_list_has_changed(const KlWatchList *list, const KlWatch *watch) {
  KlValue now = evaluate(watch, list->now);
  return now.type != KL_TYPE_NONE && list->before != NULL &&
         !kl_value_identical(now, evaluate(watch, list->before));
}
