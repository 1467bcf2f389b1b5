#include "ui/window/kl-table-files.h"

#include "engine/points/exchange-description.h"
#include "ui/dialogs/kl-dialogs.h"

#include <glib/gi18n-lib.h>

enum { MAX_LISTED_FAULTS = 8 };

static KlSheet *get_sheet(GtkWindow *parent) {
  return g_object_get_data(G_OBJECT(parent), "kl-sheet");
}

/* A breakpoint may select another tab while the user chooses. */
static void choose(GtkWindow *parent, KlSheet *sheet, GtkFileChooserAction action,
                   const char *title, const char *name, KlPathFunc chosen) {
  g_object_set_data_full(G_OBJECT(parent), "kl-sheet", g_object_ref(sheet), g_object_unref);
  kl_dialog_choose_path(parent, action, title, name, chosen);
}

static void tell_faults(GtkWindow *parent, KlDiagnostics *diagnostics) {
  const GPtrArray *all = kl_diagnostics_get_sorted(diagnostics);
  g_autoptr(GString) body = g_string_new(NULL);
  guint listed = 0;
  for (guint i = 0; i < all->len && listed < MAX_LISTED_FAULTS; i++) {
    const KlDiagnostic *fault = all->pdata[i];
    if (fault->severity != KL_SEVERITY_ERROR)
      continue;
    g_autofree char *place = kl_origin_describe(fault->origin);
    g_string_append_printf(body, "%s%s:%d: %s", listed++ > 0 ? "\n" : "", place,
                           kl_origin_get_start(fault->origin).column, fault->message);
  }
  guint rest = kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR) - listed;
  if (rest > 0)
    g_string_append_printf(
        body, g_dngettext(GETTEXT_PACKAGE, "\nand %u more error", "\nand %u more errors", rest),
        rest);
  kl_dialog_tell(parent, _("Nothing Was Imported"), body->str);
}

static void on_mode_chosen(GObject *dialog, const char *response, GtkWindow *parent) {
  bool is_merge = g_str_equal(response, "merge");
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  if ((is_merge || g_str_equal(response, "replace")) &&
      !kl_sheet_import(get_sheet(parent), g_object_get_data(dialog, "kl-path"),
                       is_merge ? KL_IMPORT_MERGE : KL_IMPORT_REPLACE, diagnostics))
    tell_faults(parent, diagnostics);
}

static void import_signals(GtkWindow *parent, const char *path) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autofree char *device = kl_sheet_import_signals(get_sheet(parent), path, diagnostics);
  if (device == NULL) {
    tell_faults(parent, diagnostics);
    return;
  }
  AdwMessageDialog *dialog = ADW_MESSAGE_DIALOG(adw_message_dialog_new(
      parent, _("The Signals Are in the Table"),
      _("To read them, put this inside <hardware> in project.xml, with the data file’s name:")));
  adw_message_dialog_set_extra_child(
      dialog, g_object_new(GTK_TYPE_LABEL, "label", device, "selectable", TRUE, "wrap", TRUE,
                           "max-width-chars", 50, "xalign", 0.0, "css-classes",
                           (const char *[]){ "monospace", NULL }, NULL));
  adw_message_dialog_add_response(dialog, "close", _("_Close"));
  gtk_window_present(GTK_WINDOW(dialog));
}

static void import_chosen(GtkWindow *parent, const char *path) {
  if (kl_exchange_is_description(path)) {
    import_signals(parent, path);
    return;
  }
  AdwMessageDialog *dialog = kl_dialog_new_question(
      parent, _("Merge or Replace?"),
      _("Merging adds the file’s variables and updates those that are already in the table. "
        "Replacing also removes all the others. Either can be undone."));
  kl_dialog_add_response(dialog, "replace", _("_Replace"), ADW_RESPONSE_DESTRUCTIVE);
  kl_dialog_add_response(dialog, "merge", _("_Merge"), ADW_RESPONSE_SUGGESTED);
  g_object_set_data_full(G_OBJECT(dialog), "kl-path", g_strdup(path), g_free);
  g_signal_connect(dialog, "response", G_CALLBACK(on_mode_chosen), parent);
  gtk_window_present(GTK_WINDOW(dialog));
}

void kl_table_files_import(GtkWindow *parent, KlSheet *sheet) {
  choose(parent, sheet, GTK_FILE_CHOOSER_ACTION_OPEN, _("Import Variables"), NULL, import_chosen);
}

static void export_chosen(GtkWindow *parent, const char *path) {
  g_autoptr(GError) error = NULL;
  if (!kl_sheet_export(get_sheet(parent), path, &error))
    kl_dialog_tell(parent, _("Could Not Export"), error->message);
}

void kl_table_files_export(GtkWindow *parent, KlSheet *sheet) {
  choose(parent, sheet, GTK_FILE_CHOOSER_ACTION_SAVE, _("Export Variables"),
         _("exported-variables.csv"), export_chosen);
}
