/* The window's actions on diagrams. */
#include "ui/window/kl-window-private.h"

#include "ui/diagram/kl-diagram-picture.h"
#include "ui/dialogs/kl-dialogs.h"

#include <glib/gi18n-lib.h>

#define EXPORTED "kl-exported"

static KlTabs *get_tabs(KlWindow *self) { return kl_workbench_get_tabs(self->workbench); }

/* The XML and the picture of a file of diagrams each open at what the other was showing. */
static void show_xml(KlWindow *self, KlDrawing *drawing) {
  const KlSceneShape *shape = kl_drawing_get_selected_shape(drawing);
  KlEditor *editor = kl_tabs_show_text(get_tabs(self), kl_drawing_get_document(drawing));
  const KlDiagram *diagram = kl_drawing_get_scene(drawing)->diagram;
  if (shape != NULL)
    kl_editor_go_to(editor, kl_origin_get_start(shape->origin));
  else if (diagram != NULL && !kl_diagram_is_drawn(diagram))
    kl_editor_go_to(editor, kl_source_get_position(diagram->file->source, diagram->text_offset));
  gtk_widget_grab_focus(GTK_WIDGET(editor));
}

static void show_picture(KlWindow *self, KlDocument *document) {
  GtkTextIter cursor = kl_document_get_cursor(document);
  kl_workbench_edit(self->workbench, kl_document_get_path(document), (KlPosition){ 0 });
  kl_diagram_tab_go_to(kl_tabs_get_diagram(get_tabs(self)),
                       (KlPosition){ .line = gtk_text_iter_get_line(&cursor) + 1 });
}

static void switch_view(KlWindow *self) {
  GtkWidget *tab = kl_tabs_get_current(get_tabs(self));
  KlDocument *document = kl_tabs_get_document(get_tabs(self));
  if (kl_document_is_mimic(document))
    kl_window_switch_mimic_view(self);
  else if (KL_IS_DIAGRAM_TAB(tab))
    show_xml(self, kl_diagram_tab_get_drawing(KL_DIAGRAM_TAB(tab)));
  else if (kl_document_is_diagram(document))
    show_picture(self, document);
  else
    kl_text_views_switch(kl_editor_get_views(KL_EDITOR(tab)));
}

/* Exporting. The picture is frozen at once, since the run may move on while the user chooses. */

static void on_exported(void *window, const GError *error) {
  if (error != NULL)
    kl_dialog_tell(window, _("Could Not Export the Diagram"), error->message);
}

static void save_picture(GtkWindow *window, const char *path) {
  KlDiagramPicture *picture = g_object_steal_data(G_OBJECT(window), EXPORTED);
  if (picture != NULL)
    kl_diagram_picture_export(picture,
                              kl_export_new(kl_work_list_of(window), path, on_exported, window));
}

static void export(KlWindow *self, KlPictureFormat format, const char *extension) {
  KlDiagramTab *diagram = kl_tabs_get_diagram(get_tabs(self));
  if (diagram == NULL || kl_drawing_get_problem(kl_diagram_tab_get_drawing(diagram)) != NULL) {
    kl_workbench_toast(self->workbench, "%s", _("There is no diagram to export"));
    return;
  }
  KlDiagramPicture *picture = kl_diagram_picture_new(kl_diagram_tab_get_drawing(diagram),
                                                     kl_diagram_tab_get_live(diagram), format);
  g_autofree char *name = g_strjoin(
      ".", kl_drawing_get_scene(kl_diagram_tab_get_drawing(diagram))->title, extension, NULL);
  g_object_set_data_full(G_OBJECT(self), EXPORTED, picture,
                         (GDestroyNotify)kl_diagram_picture_free);
  kl_dialog_choose_path(GTK_WINDOW(self), GTK_FILE_CHOOSER_ACTION_SAVE, _("Export the Diagram"),
                        name, save_picture);
}

static void export_svg(KlWindow *self) { export(self, KL_PICTURE_SVG, "svg"); }
static void export_pdf(KlWindow *self) { export(self, KL_PICTURE_PDF, "pdf"); }
static void export_png(KlWindow *self) { export(self, KL_PICTURE_PNG, "png"); }

const KlWindowAction kl_window_diagram_actions[] = {
  { "switch-view", switch_view, KL_NEEDS_TWO_VIEWS },
  { "export-svg", export_svg, KL_NEEDS_PROGRAM_EDITOR },
  { "export-pdf", export_pdf, KL_NEEDS_PROGRAM_EDITOR },
  { "export-png", export_png, KL_NEEDS_PROGRAM_EDITOR },
  { 0 },
};

/* In a PLCopen file, a unit's text comes after a long list of declarations. */
static KlPosition find_text(const KlTree *tree, KlOrigin unit) {
  for (guint i = 0; i < tree->diagram_files->len; i++) {
    const KlFbdFile *file = tree->diagram_files->pdata[i];
    if (file->source == unit.source)
      unit.offset = kl_fbd_file_find_at(file, unit.offset)->text_offset;
  }
  return kl_origin_get_start(unit);
}

static KlPosition find_text_unit(KlWindow *self, const char *path, const char *name) {
  const KlTree *tree = kl_workspace_get_build(kl_runner_get_workspace(self->runner))->tree;
  for (guint i = 0; tree != NULL && i < tree->units->len; i++) {
    const KlUnit *unit = tree->units->pdata[i];
    if (unit->diagram == NULL && g_str_equal(unit->name.text, name) &&
        g_str_equal(kl_source_get_path(unit->origin.source), path))
      return find_text(tree, unit->origin);
  }
  return (KlPosition){ 0 };
}

static void on_show_unit(GSimpleAction *action, GVariant *parameter, void *data) {
  KlWindow *self = data;
  const char *path = NULL, *name = NULL;
  gboolean has_element = FALSE;
  uint64_t element = 0;
  g_variant_get(parameter, "(^&ay&smt)", &path, &name, &has_element, &element);
  if (self->workbench == NULL)
    return;
  kl_workbench_edit(self->workbench, path, find_text_unit(self, path, name));
  GtkWidget *tab = kl_tabs_get_current(get_tabs(self));
  if (KL_IS_DIAGRAM_TAB(tab) &&
      g_str_equal(kl_document_get_path(kl_tabs_get_document(get_tabs(self))), path))
    kl_diagram_tab_show(KL_DIAGRAM_TAB(tab), name, has_element ? &element : NULL);
}

void kl_window_add_unit_action(KlWindow *self) {
  static const GActionEntry entry = { .name = "show-unit",
                                      .activate = on_show_unit,
                                      .parameter_type = "(aysmt)" };
  g_action_map_add_action_entries(G_ACTION_MAP(self), &entry, 1, self);
}
