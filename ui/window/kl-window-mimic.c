/* The window's actions on mimic panels. */
#include "ui/window/kl-window-private.h"

#include "ui/dialogs/kl-dialogs.h"
#include "ui/mimic-editor/kl-mimic-tab.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

void kl_window_switch_mimic_view(KlWindow *self) {
  KlTabs *tabs = kl_workbench_get_tabs(self->workbench);
  KlDocument *document = kl_tabs_get_document(tabs);
  if (KL_IS_MIMIC_TAB(kl_tabs_get_current(tabs))) {
    KlPosition position = kl_mimic_tab_get_position(KL_MIMIC_TAB(kl_tabs_get_current(tabs)));
    KlEditor *editor = kl_tabs_show_text(tabs, document);
    if (position.line > 0)
      kl_editor_go_to(editor, position);
    gtk_widget_grab_focus(GTK_WIDGET(editor));
  } else {
    GtkTextIter cursor = kl_document_get_cursor(document);
    kl_workbench_edit(self->workbench, kl_document_get_path(document), (KlPosition){ 0 });
    kl_mimic_tab_go_to(KL_MIMIC_TAB(kl_tabs_get_current(tabs)),
                       (KlPosition){ .line = gtk_text_iter_get_line(&cursor) + 1 });
  }
}

static void on_titled(AdwMessageDialog *dialog, const char *response, KlWindow *self) {
  GtkEditable *entry = GTK_EDITABLE(adw_message_dialog_get_extra_child(dialog));
  g_autofree char *title = g_strstrip(g_strdup(gtk_editable_get_text(entry)));
  g_autoptr(GError) error = NULL;
  g_autofree char *path =
      kl_workspace_add_panel(kl_runner_get_workspace(self->runner), title, &error);
  if (path == NULL)
    kl_dialog_tell(GTK_WINDOW(self), _("Could Not Add the Panel"), error->message);
  else
    kl_workbench_edit(self->workbench, path, (KlPosition){ 0 });
}

static void add_panel(KlWindow *self) {
  AdwMessageDialog *dialog = kl_dialog_new_question(
      GTK_WINDOW(self), _("New Mimic Panel"),
      _("One screen of the operator’s. Its file goes in the folder “mimics”."));
  GtkWidget *entry =
      g_object_new(GTK_TYPE_ENTRY, "placeholder-text", _("Title"), "activates-default", TRUE, NULL);
  kl_parts_set_name(entry, _("Title"));
  adw_message_dialog_set_extra_child(dialog, entry);
  kl_dialog_add_response(dialog, "accept", _("C_reate"), ADW_RESPONSE_SUGGESTED);
  g_signal_connect_object(dialog, "response::accept", G_CALLBACK(on_titled), self, 0);
  gtk_window_present(GTK_WINDOW(dialog));
  gtk_widget_grab_focus(entry);
}

const KlWindowAction kl_window_mimic_actions[] = {
  { "add-panel", add_panel, KL_NEEDS_FOLDER },
  { 0 },
};
