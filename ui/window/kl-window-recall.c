/* Reading the window's arrangement, to be remembered with the project, and putting it back. */
#include "ui/window/kl-window-private.h"

#include "ui/panels/kl-parts.h"

enum { SAVE_DELAY_MS = 2000, WHOLE = 1000 };

/* What stays as it is when the window's size changes. */
typedef enum { KEEPS_START, KEEPS_END, KEEPS_SHARE } Keeps;

/* By their names in the workbench's template. */
static const struct {
  const char *name;
  Keeps keeps;
} panes[KL_PANE_COUNT] = {
  { "main_paned", KEEPS_END }, { "centre_paned", KEEPS_END }, { "top_paned", KEEPS_START },
  { "sidebar", KEEPS_SHARE },  { "bottom", KEEPS_SHARE },
};

static void *get_part(void *workbench, const char *name) {
  return gtk_widget_get_template_child(workbench, KL_TYPE_WORKBENCH, name);
}

/* A pane that is hidden keeps the size that it had. */
static int get_length(GtkWidget *paned) {
  return gtk_widget_get_size(paned, gtk_orientable_get_orientation(GTK_ORIENTABLE(paned)));
}

static int read_pane(KlWorkbench *workbench, guint index) {
  GtkPaned *paned = get_part(workbench, panes[index].name);
  int length = get_length(GTK_WIDGET(paned));
  int position = GTK_WIDGET(paned) == kl_workbench_get_area(workbench, KL_AREA_SIDEBAR)
                     ? kl_workbench_get_tree_height(workbench)
                     : gtk_paned_get_position(paned);
  if (panes[index].keeps == KEEPS_START)
    return position;
  if (position >= length)
    return 0;
  return panes[index].keeps == KEEPS_END ? length - position
                                         : (position * WHOLE + length / 2) / length;
}

static void read_files(KlTabs *tabs, KlArrangement *arrangement) {
  g_autoptr(GPtrArray) documents = kl_tabs_list_documents(tabs);
  for (guint i = 0; i < documents->len; i++) {
    GtkTextIter cursor = kl_document_get_cursor(documents->pdata[i]);
    KlOpenFile file = { g_strdup(kl_document_get_path(documents->pdata[i])),
                        gtk_text_iter_is_start(&cursor) ? 0 : gtk_text_iter_get_line(&cursor) + 1 };
    g_array_append_val(arrangement->files, file);
  }
  if (kl_tabs_get_document(tabs) != NULL)
    arrangement->current_file = g_strdup(kl_document_get_path(kl_tabs_get_document(tabs)));
}

static char *read_page(KlWorkbench *workbench, const char *stack) {
  return g_strdup(gtk_stack_get_visible_child_name(get_part(workbench, stack)));
}

void kl_window_remember(KlWindow *self) {
  g_clear_handle_id(&self->remember_source, g_source_remove);
  g_autoptr(KlArrangement) arrangement = kl_arrangement_new();
  gtk_window_get_default_size(GTK_WINDOW(self), &arrangement->width, &arrangement->height);
  arrangement->is_maximized = gtk_window_is_maximized(GTK_WINDOW(self));
  for (guint i = 0; i < KL_PANE_COUNT; i++)
    arrangement->panes[i] = read_pane(self->workbench, i);
  for (KlArea area = 0; area < KL_AREA_COUNT; area++)
    if (!gtk_widget_get_visible(kl_workbench_get_area(self->workbench, area)))
      arrangement->hidden_areas |= 1U << area;
  arrangement->side_page = read_page(self->workbench, "debug_stack");
  arrangement->log_page = read_page(self->workbench, "log_stack");
  read_files(kl_workbench_get_tabs(self->workbench), arrangement);
  kl_recall_save(self->runner, arrangement);
}

static gboolean on_delay_over(void *data) {
  KlWindow *self = data;
  self->remember_source = 0;
  if (self->runner != NULL)
    kl_window_remember(self);
  return G_SOURCE_REMOVE;
}

/* So that a crash or a logout loses little. */
static void remember_soon(KlWindow *self) {
  if (self->runner != NULL && self->remember_source == 0)
    self->remember_source = g_timeout_add(SAVE_DELAY_MS, on_delay_over, self);
}

static void place_panes(KlWorkbench *workbench, const KlArrangement *arrangement) {
  for (guint i = 0; i < KL_PANE_COUNT; i++) {
    GtkPaned *paned = get_part(workbench, panes[i].name);
    int length = get_length(GTK_WIDGET(paned));
    int size = arrangement->panes[i];
    int positions[] = { [KEEPS_START] = size,
                        [KEEPS_END] = length - size,
                        [KEEPS_SHARE] = (length * size + WHOLE / 2) / WHOLE };
    if (size > 0 && positions[panes[i].keeps] > 0)
      gtk_paned_set_position(paned, positions[panes[i].keeps]);
  }
}

static gboolean arrange_when_laid_out(GtkWidget *widget, GdkFrameClock *clock, void *data) {
  const KlArrangement *arrangement = data;
  if (gtk_widget_get_width(widget) == 0)
    return G_SOURCE_CONTINUE;
  place_panes(KL_WORKBENCH(widget), arrangement);
  for (KlArea area = 0; area < KL_AREA_COUNT; area++)
    if ((arrangement->hidden_areas >> area & 1) != 0)
      gtk_widget_hide(kl_workbench_get_area(KL_WORKBENCH(widget), area));
  return G_SOURCE_REMOVE;
}

static void restore_page(KlWorkbench *workbench, const char *stack_name, const char *page) {
  GtkStack *stack = get_part(workbench, stack_name);
  GtkWidget *child = page != NULL ? gtk_stack_get_child_by_name(stack, page) : NULL;
  if (child != NULL && gtk_stack_page_get_visible(gtk_stack_get_page(stack, child)))
    gtk_stack_set_visible_child(stack, child);
}

/* A file that can no longer be read is passed by. */
static void reopen(KlWindow *self, const char *path, int line) {
  KlWorkspace *workspace = kl_runner_get_workspace(self->runner);
  KlDocument *document = path != NULL ? kl_workspace_get_document(workspace, path, NULL) : NULL;
  if (document == NULL)
    return;
  bool is_text = !kl_workspace_is_table(workspace, path) && !kl_document_is_diagram(document) &&
                 !kl_document_is_mimic(document);
  kl_workbench_edit(self->workbench, path, (KlPosition){ .line = is_text ? line : 0 });
}

static void restore(KlWindow *self, KlArrangement *arrangement) {
  const KlBuild *build = kl_workspace_get_build(kl_runner_get_workspace(self->runner));
  restore_page(self->workbench, "debug_stack", arrangement->side_page);
  /* Otherwise the problems are what must be seen. */
  if (build->program != NULL)
    restore_page(self->workbench, "log_stack", arrangement->log_page);
  for (guint i = 0; i < arrangement->files->len; i++)
    reopen(self, g_array_index(arrangement->files, KlOpenFile, i).path,
           g_array_index(arrangement->files, KlOpenFile, i).line);
  reopen(self, arrangement->current_file, 0);
  gtk_widget_add_tick_callback(GTK_WIDGET(self->workbench), arrange_when_laid_out, arrangement,
                               (GDestroyNotify)kl_arrangement_free);
}

void kl_window_recall(KlWindow *self, KlArrangement *arrangement) {
  KlTabs *tabs = kl_workbench_get_tabs(self->workbench);
  if (arrangement != NULL)
    restore(self, arrangement);
  if (kl_tabs_get_current(tabs) == NULL)
    kl_workbench_edit(self->workbench,
                      kl_workspace_get_main_file(kl_runner_get_workspace(self->runner)),
                      (KlPosition){ 0 });
  kl_parts_listen(tabs, self, G_CALLBACK(remember_soon), "changed", NULL);
  kl_parts_listen(kl_runner_get_breaks(self->runner), self, G_CALLBACK(remember_soon), "changed",
                  NULL);
  kl_parts_listen(kl_runner_get_run_model(self->runner), self, G_CALLBACK(remember_soon),
                  "watches-changed", "pens-changed", NULL);
}
