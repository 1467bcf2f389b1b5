#include "ui/model/kl-watch-list.h"

#include "engine/lang/iec/syntax.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-subject.h"

/* A longer array opens into ranges. */
enum { MOST_PARTS = 100 };

G_DEFINE_FINAL_TYPE(KlWatch, kl_watch, G_TYPE_OBJECT)

static void kl_watch_finalize(GObject *object) {
  g_free(KL_WATCH(object)->name);
  g_free(KL_WATCH(object)->problem);
  g_free(KL_WATCH(object)->label);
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
  GHashTable *opened; /* see identify(): the parts that stay open from one scope to the next */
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
  list->opened = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  return list;
}

void kl_watch_list_free(KlWatchList *list) {
  kl_watch_list_set_reports(list, NULL, NULL);
  g_clear_pointer(&list->program, kl_program_unref);
  g_object_unref(list->items);
  g_ptr_array_unref(list->named);
  g_ptr_array_unref(list->automatic);
  g_ptr_array_unref(list->listed);
  g_hash_table_unref(list->opened);
  g_free(list);
}

GListModel *kl_watch_list_get_items(KlWatchList *list) { return G_LIST_MODEL(list->items); }

const GPtrArray *kl_watch_list_get_named(const KlWatchList *list) { return list->named; }

static void bind_variable(KlWatch *watch, const KlVariable *variable) {
  bool is_compound = variable->type == KL_TYPE_COMPOUND;
  watch->variable = variable;
  watch->place = is_compound ? (KlPlace){ 0 } : kl_variable_get_place(variable);
  watch->count = is_compound ? variable->compound->count : 0;
}

static char *identify(const KlWatch *watch) {
  return g_strdup_printf("%d %s %s", watch->depth, watch->name,
                         watch->label != NULL ? watch->label : "");
}

static void add_part(const KlWatchList *list, GPtrArray *parts, KlWatch *part) {
  g_autofree char *key = identify(part);
  part->is_collapsed = !g_hash_table_contains(list->opened, key);
  g_ptr_array_add(parts, part);
}

/* Of `count` members from `first`. */
static KlWatch *part_new(const KlWatch *whole, uint32_t first, uint32_t count) {
  const KlVariable *compound = whole->variable;
  const KlVariable *variable = count > 1 ? compound : compound->compound->members[first];
  g_autofree char *name = kl_variable_format_name(variable);
  KlWatch *part = watch_new(KL_WATCH_PART, name, (KlPlace){ 0 });
  bind_variable(part, variable);
  part->depth = whole->depth + 1;
  long long index = compound->shape->low + first;
  if (count > 1) {
    part->first = first;
    part->count = count;
    part->label = g_strdup_printf("[%lld…%lld]", index, index + (count - 1));
  } else if (compound->shape->kind == KL_SHAPE_ARRAY) {
    part->label = g_strdup_printf("[%lld]", index);
  } else {
    part->label = g_strdup(kl_variable_get_member_name(compound, first)->text);
  }
  return part;
}

static void list_parts(const KlWatchList *list, KlWatch *whole) {
  const KlVariable *compound = whole->variable;
  uint32_t step = 1;
  while (compound->shape->kind == KL_SHAPE_ARRAY && whole->count > step * MOST_PARTS)
    step *= MOST_PARTS;
  for (uint32_t i = 0; i < whole->count; i += step)
    if (!compound->compound->members[whole->first + i]->is_wire)
      add_part(list, whole->fields, part_new(whole, whole->first + i, MIN(step, whole->count - i)));
}

static void list_rows(KlWatchList *list, const GPtrArray *watches) {
  for (guint i = 0; i < watches->len; i++) {
    KlWatch *watch = watches->pdata[i];
    g_ptr_array_add(list->listed, watch);
    if (watch->is_collapsed)
      continue;
    if (watch->count > 0 && watch->fields->len == 0)
      list_parts(list, watch);
    list_rows(list, watch->fields);
  }
}

/* Rows that stay are left alone, so that a view keeps its place. */
static void publish(KlWatchList *list) {
  g_autoptr(GPtrArray) old = list->listed;
  list->listed = g_ptr_array_new();
  list_rows(list, list->named);
  list_rows(list, list->automatic);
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
    part->label = g_strdup(kl_field_get_name(field));
    part->depth = 1;
    g_ptr_array_add(watch->fields, part);
  }
}

static bool resolve(const KlWatchList *list, KlWatch *watch, GError **error) {
  g_clear_pointer(&watch->expression, kl_expression_free);
  g_ptr_array_set_size(watch->fields, 0);
  watch->place = (KlPlace){ 0 };
  watch->field = NULL;
  watch->variable = NULL;
  watch->count = 0;
  if (list->program == NULL)
    return kl_display_find_place(NULL, watch->name, NULL, &watch->place, error);
  const KlVariable *variable = kl_program_find_path(list->program, watch->name, list->unit);
  if (variable != NULL) {
    bind_variable(watch, variable);
    return true;
  }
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

/* Those of IEC 61131-3 are whole, and as they were declared. */
static GPtrArray *list_variables(const KlUnit *unit) {
  if (unit->pou == NULL)
    return g_ptr_array_ref(unit->variables);
  GPtrArray *variables = g_ptr_array_new();
  KlVariable *result = g_hash_table_lookup(unit->scope, unit->pou->name.key);
  if (result != NULL && unit->kind == KL_UNIT_FUNCTION)
    g_ptr_array_add(variables, result);
  for (const KlDeclaration *declared = unit->pou->declarations; declared != NULL;
       declared = declared->next) {
    KlVariable *variable = g_hash_table_lookup(unit->scope, declared->name.key);
    if (variable != NULL)
      g_ptr_array_add(variables, variable);
  }
  return variables;
}

static void list_unit(KlWatchList *list) {
  const KlUnit *unit = list->unit;
  g_ptr_array_set_size(list->automatic, 0);
  g_autoptr(GPtrArray) variables = unit != NULL ? list_variables(unit) : NULL;
  for (guint i = 0; variables != NULL && i < variables->len; i++) {
    const KlVariable *variable = variables->pdata[i];
    if (variable->is_wire)
      continue;
    if (list->automatic->len == 0)
      g_ptr_array_add(list->automatic,
                      watch_new(KL_WATCH_HEADING, unit->name.text, (KlPlace){ 0 }));
    KlWatch *watch = watch_new(KL_WATCH_AUTOMATIC, variable->name.text, (KlPlace){ 0 });
    bind_variable(watch, variable);
    add_part(list, list->automatic, watch);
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
  g_autofree char *key = identify(block);
  if (block->is_collapsed)
    g_hash_table_remove(list->opened, key);
  else
    g_hash_table_add(list->opened, g_steal_pointer(&key));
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
  const char *name = watch->expression != NULL && value.type != KL_TYPE_NONE
                         ? kl_expression_name_value(watch->expression, value)
                         : NULL;
  if (name != NULL)
    return g_strdup(name);
  return value.type != KL_TYPE_NONE ? kl_subject_format(watch->variable, watch->field, value)
                                    : g_strdup("");
}

bool kl_watch_list_has_changed(const KlWatchList *list, const KlWatch *watch) {
  KlValue now = evaluate(watch, list->now);
  return now.type != KL_TYPE_NONE && list->before != NULL &&
         !kl_value_identical(now, evaluate(watch, list->before));
}
