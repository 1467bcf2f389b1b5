#include "ui/model/kl-break-list.h"

#include "ui/model/kl-display.h"
#include "ui/model/kl-marks.h"
#include "ui/model/kl-reference.h"
#include "ui/model/kl-subject.h"

#include <glib/gi18n-lib.h>

#define MARK_OWNER "kl-break"

G_DEFINE_FINAL_TYPE(KlBreak, kl_break, G_TYPE_OBJECT)

static void unpin(KlBreak *self) {
  if (self->mark != NULL && !gtk_text_mark_get_deleted(self->mark))
    gtk_text_buffer_delete_mark(GTK_TEXT_BUFFER(self->document), self->mark);
  g_clear_object(&self->mark);
}

static void pin(KlBreak *self, int line) {
  unpin(self);
  self->mark = g_object_ref(kl_marks_pin(self->document, KL_MARK_BREAKPOINT, line));
  g_object_set_data(G_OBJECT(self->mark), MARK_OWNER, self);
}

static void kl_break_finalize(GObject *object) {
  KlBreak *self = KL_BREAK(object);
  unpin(self);
  g_clear_object(&self->document);
  g_free((char *)self->settings.path);
  g_free((char *)self->settings.diagram);
  g_free((char *)self->settings.instance);
  g_free(self->element_name);
  g_free((char *)self->settings.name);
  g_free((char *)self->settings.text);
  g_free((char *)self->settings.condition);
  g_free((char *)self->settings.message);
  g_free(self->problem);
  G_OBJECT_CLASS(kl_break_parent_class)->finalize(object);
}

static void kl_break_class_init(KlBreakClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_break_finalize;
}

static void kl_break_init(KlBreak *self) {}

int kl_break_get_line(const KlBreak *self) {
  if (self->mark == NULL)
    return 0;
  GtkTextIter iter;
  gtk_text_buffer_get_iter_at_mark(GTK_TEXT_BUFFER(self->document), &iter, self->mark);
  return gtk_text_iter_get_line(&iter) + 1;
}

KlBreak *kl_break_find_at(KlDocument *document, int line) {
  GtkTextMark *mark = kl_marks_find(document, KL_MARK_BREAKPOINT, line);
  return mark != NULL ? g_object_get_data(G_OBJECT(mark), MARK_OWNER) : NULL;
}

char *kl_break_format_title(const KlBreak *self) {
  const KlBreakpoint *settings = &self->settings;
  if (settings->diagram != NULL)
    return g_strdup_printf("%s: %s", settings->diagram, self->element_name);
  if (settings->kind == KL_BREAK_AT_LINE)
    return g_strdup_printf("%s:%d", kl_document_get_name(self->document), kl_break_get_line(self));
  if (settings->kind == KL_BREAK_ON_CHANGE)
    return g_strdup_printf(_("%s changes"), settings->name);
  if (settings->text == NULL)
    return g_strdup(settings->statuses != 0 ? _("Any alarm") : _("Any event"));
  return g_strdup_printf(settings->statuses != 0 ? _("Alarm “%s”") : _("Event “%s”"),
                         settings->text);
}

char *kl_break_format_details(const KlBreak *self) {
  const KlBreakpoint *settings = &self->settings;
  g_autoptr(GPtrArray) parts = g_ptr_array_new_with_free_func(g_free);
  g_autofree char *hit = g_strdup_printf("%" G_GUINT64_FORMAT, settings->from_hit);
  if (settings->instance != NULL)
    g_ptr_array_add(parts, g_strdup_printf(_("in %s"), settings->instance));
  if (settings->condition != NULL)
    g_ptr_array_add(parts, g_strdup_printf(_("if %s"), settings->condition));
  if (settings->from_hit > 1)
    g_ptr_array_add(parts, g_strdup_printf(_("from hit %s"), hit));
  if (settings->message != NULL)
    g_ptr_array_add(parts, g_strdup_printf(_("logs “%s”"), settings->message));
  g_ptr_array_add(parts, NULL);
  return g_strjoinv(" · ", (char **)parts->pdata);
}

/* The list */

struct _KlBreakList {
  GObject parent_instance;
  KlWorkspace *workspace;
  KlRunModel *run;
  GPtrArray *items;
  guint last_id;
};

static GType get_item_type(GListModel *list) { return KL_TYPE_BREAK; }
static guint count_items(GListModel *list) { return KL_BREAK_LIST(list)->items->len; }

static gpointer get_item(GListModel *list, guint index) {
  return index < count_items(list) ? g_object_ref(KL_BREAK_LIST(list)->items->pdata[index]) : NULL;
}

static void implement_list(GListModelInterface *list) {
  list->get_item_type = get_item_type;
  list->get_n_items = count_items;
  list->get_item = get_item;
}

G_DEFINE_FINAL_TYPE_WITH_CODE(KlBreakList, kl_break_list, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(G_TYPE_LIST_MODEL, implement_list))

KlRunModel *kl_break_list_get_run_model(KlBreakList *self) { return self->run; }

/* With its line as the editor has it or, if `is_loaded`, as the loaded program does. */
static KlBreakpoint locate(const KlBreak *item, bool is_loaded) {
  KlBreakpoint breakpoint = item->settings;
  if (item->document == NULL)
    return breakpoint;
  breakpoint.path = kl_document_get_path(item->document);
  breakpoint.line = kl_break_get_line(item);
  if (is_loaded)
    breakpoint.line =
        kl_line_map_to_baseline(kl_document_get_line_map(item->document), breakpoint.line);
  return breakpoint;
}

static bool binds(const KlBreakpoint *breakpoint, const KlProgram *program, GError **error) {
  g_autoptr(KlBoundBreakpoint) bound = kl_breakpoint_bind(breakpoint, program, error);
  return bound != NULL;
}

static bool is_on_new_line(const KlBreakpoint *loaded) {
  return loaded->path != NULL && loaded->diagram == NULL && loaded->line == 0;
}

/* Returns why it does nothing in the loaded program, or NULL. */
static char *find_problem(KlBreakList *self, const KlBreak *item) {
  const KlProgram *program = kl_run_model_get_program(self->run);
  KlBreakpoint loaded = locate(item, true);
  g_autoptr(GError) error = NULL;
  if (program != NULL && is_on_new_line(&loaded))
    return g_strdup(_("The running program does not have this line yet"));
  return program == NULL || binds(&loaded, program, &error) ? NULL : g_strdup(error->message);
}

/* It is good if it fits what runs, or what will run next. */
static bool check(KlBreakList *self, const KlBreak *item, GError **error) {
  const KlProgram *running = kl_run_model_get_program(self->run);
  const KlProgram *edited = kl_workspace_get_build(self->workspace)->program;
  KlBreakpoint loaded = locate(item, true);
  KlBreakpoint present = locate(item, false);
  if (running == NULL || is_on_new_line(&loaded))
    return edited == NULL || binds(&present, edited, error);
  return (edited != NULL && binds(&present, edited, NULL)) || binds(&loaded, running, error);
}

/* A row may hold the item for a while yet, so its mark goes now. */
static void drop(KlBreakList *self, guint index) {
  g_autoptr(KlBreak) item = g_ptr_array_steal_index(self->items, index);
  unpin(item);
  g_list_model_items_changed(G_LIST_MODEL(self), index, 1, 0);
}

static bool has_lost_document(KlBreakList *self, const KlBreak *item) {
  return item->document != NULL &&
         !g_ptr_array_find((GPtrArray *)kl_workspace_get_documents(self->workspace), item->document,
                           NULL);
}

/* One whose element has been deleted keeps its name, since that may be undone. */
static void name_element(KlBreakList *self, KlBreak *item) {
  const KlBreakpoint *place = &item->settings;
  const KlTree *tree = kl_workspace_get_build(self->workspace)->tree;
  const KlFbdInstance *instance =
      tree ? kl_tree_find_instance(tree, place->path, place->diagram) : NULL;
  const KlFbdElement *element =
      instance ? kl_diagram_find(instance->diagram, place->element) : NULL;
  if (element != NULL) {
    g_free(item->element_name);
    item->element_name = kl_display_element(element);
  } else if (item->element_name == NULL) {
    item->element_name = g_strdup_printf("%" G_GUINT64_FORMAT, place->element);
  }
}

void kl_break_list_send(KlBreakList *self) {
  for (guint i = self->items->len; i-- > 0;)
    if (has_lost_document(self, self->items->pdata[i]))
      drop(self, i);
  g_autoptr(GArray) sent = g_array_new(FALSE, FALSE, sizeof(KlBreakpoint));
  for (guint i = 0; i < self->items->len; i++) {
    KlBreak *item = self->items->pdata[i];
    KlBreakpoint loaded = locate(item, true);
    if (loaded.diagram != NULL)
      name_element(self, item);
    g_free(item->problem);
    item->problem = find_problem(self, item);
    if (item->is_enabled && !is_on_new_line(&loaded))
      g_array_append_val(sent, loaded);
  }
  kl_run_model_set_breakpoints(self->run, (const void *)sent->data, sent->len);
  g_signal_emit_by_name(self, "changed");
}

static char *copy_given(const char *text) {
  g_autofree char *copy = text != NULL ? g_strstrip(g_strdup(text)) : NULL;
  return copy != NULL && copy[0] != '\0' ? g_steal_pointer(&copy) : NULL;
}

/* A local variable must be found wherever the run is. */
static char *complete_name(KlBreakList *self, const char *name) {
  const KlFrame *frame = kl_run_model_get_frame(self->run);
  g_autoptr(KlSubject) subject = kl_subject_find(kl_run_model_get_program(self->run), name,
                                                 frame != NULL ? frame->unit : NULL, NULL);
  return g_strdup(subject != NULL ? subject->name : name);
}

static KlBreak *new_item(KlBreakList *self, const KlBreakpoint *settings, GError **error) {
  g_autoptr(KlBreak) item = g_object_new(KL_TYPE_BREAK, NULL);
  item->is_enabled = true;
  item->settings = (KlBreakpoint){ .kind = settings->kind,
                                   .text = copy_given(settings->text),
                                   .statuses = settings->statuses,
                                   .instance = copy_given(settings->instance),
                                   .condition = copy_given(settings->condition),
                                   .from_hit = settings->from_hit,
                                   .message = copy_given(settings->message),
                                   .id = ++self->last_id };
  if (settings->kind == KL_BREAK_ON_CHANGE)
    item->settings.name = complete_name(self, settings->name);
  if (settings->kind != KL_BREAK_AT_LINE)
    return g_steal_pointer(&item);
  if (settings->diagram != NULL) {
    item->settings.path = g_strdup(settings->path);
    item->settings.diagram = g_strdup(settings->diagram);
    item->settings.element = settings->element;
    name_element(self, item);
    return g_steal_pointer(&item);
  }
  KlDocument *document = kl_workspace_get_document(self->workspace, settings->path, error);
  if (document == NULL)
    return NULL;
  item->document = g_object_ref(document);
  pin(item, settings->line);
  return g_steal_pointer(&item);
}

static void insert(KlBreakList *self, guint index, KlBreak *item) {
  g_ptr_array_insert(self->items, (int)index, g_object_ref(item));
  g_list_model_items_changed(G_LIST_MODEL(self), index, 0, 1);
}

KlBreak *kl_break_list_put(KlBreakList *self, KlBreak *old, const KlBreakpoint *settings,
                           GError **error) {
  g_autoptr(KlBreak) item = new_item(self, settings, error);
  if (item == NULL || !check(self, item, error))
    return NULL;
  guint index = self->items->len;
  if (old != NULL && g_ptr_array_find(self->items, old, &index))
    drop(self, index);
  insert(self, index, item);
  kl_break_list_send(self);
  return item;
}

void kl_break_list_restore(KlBreakList *self, const KlBreakpoint *settings, bool is_enabled) {
  g_autoptr(KlBreak) item = new_item(self, settings, NULL);
  if (item == NULL || (item->document != NULL && kl_break_get_line(item) != settings->line))
    return;
  item->is_enabled = is_enabled;
  insert(self, self->items->len, item);
}

void kl_break_list_set_enabled(KlBreakList *self, KlBreak *item, bool is_enabled) {
  item->is_enabled = is_enabled;
  kl_break_list_send(self);
}

void kl_break_list_remove(KlBreakList *self, KlBreak *item) {
  guint index;
  if (g_ptr_array_find(self->items, item, &index))
    drop(self, index);
  kl_break_list_send(self);
}

void kl_break_list_clear(KlBreakList *self) {
  while (self->items->len > 0)
    drop(self, self->items->len - 1);
  kl_break_list_send(self);
}

KlBreak *kl_break_list_find_change(KlBreakList *self, const char *name) {
  for (guint i = 0; i < self->items->len; i++) {
    KlBreak *item = self->items->pdata[i];
    if (item->settings.name != NULL && kl_display_same_name(item->settings.name, name))
      return item;
  }
  return NULL;
}

GPtrArray *kl_break_list_find_instances(KlBreakList *self, const KlBreakpoint *place) {
  const KlProgram *program = kl_workspace_get_build(self->workspace)->program;
  const KlBreakpoint plain = { .path = place->path, .line = place->line };
  bool is_at_line =
      place->kind == KL_BREAK_AT_LINE && place->diagram == NULL && place->path != NULL;
  g_autoptr(KlBoundBreakpoint) bound =
      program != NULL && is_at_line ? kl_breakpoint_bind(&plain, program, NULL) : NULL;
  return bound != NULL
             ? kl_reference_list_instances(kl_program_get_tree(program), bound->stop->unit)
             : g_ptr_array_new();
}

void kl_break_list_move(KlBreakList *self, KlBreak *item, int line) {
  unpin(item);
  if (line == 0 || kl_break_find_at(item->document, line) != NULL)
    kl_break_list_remove(self, item);
  else
    pin(item, line);
}

uint64_t kl_break_list_count_hits(KlBreakList *self, const KlBreak *item) {
  const KlReport *report = kl_run_model_get_report(self->run);
  for (guint i = 0; report != NULL && i < report->hits->len; i++)
    if (g_array_index(report->hits, KlHitCount, i).id == item->settings.id)
      return g_array_index(report->hits, KlHitCount, i).hits;
  return 0;
}

bool kl_break_list_is_hit(KlBreakList *self, const KlBreak *item) {
  return kl_run_model_get_state(self->run) == KL_RUN_BREAKPOINT &&
         kl_run_model_get_report(self->run)->hit == item->settings.id;
}

KlBreakList *kl_break_list_new(KlWorkspace *workspace, KlRunModel *run) {
  KlBreakList *self = g_object_new(KL_TYPE_BREAK_LIST, NULL);
  self->workspace = g_object_ref(workspace);
  self->run = g_object_ref(run);
  return self;
}

static void kl_break_list_finalize(GObject *object) {
  KlBreakList *self = KL_BREAK_LIST(object);
  g_ptr_array_unref(self->items);
  g_object_unref(self->workspace);
  g_object_unref(self->run);
  G_OBJECT_CLASS(kl_break_list_parent_class)->finalize(object);
}

static void kl_break_list_class_init(KlBreakListClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_break_list_finalize;
  g_signal_new("changed", KL_TYPE_BREAK_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
}

static void kl_break_list_init(KlBreakList *self) {
  self->items = g_ptr_array_new_with_free_func(g_object_unref);
}
