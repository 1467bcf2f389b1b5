/* The window's actions on the trend and the archive, which need dialogs. */
#include "ui/window/kl-window-private.h"

#include "ui/dialogs/kl-dialogs.h"

#include <glib/gi18n-lib.h>

static KlRunModel *get_run(KlWindow *self) { return kl_runner_get_run_model(self->runner); }

static void tell_export_failed(GtkWindow *window, const GError *error) {
  kl_dialog_tell(window, _("Could Not Export the Trend"), error->message);
}

static void choose_file(KlWindow *self, const char *extension, KlPathFunc chosen) {
  KlInterval recorded;
  g_autofree char *name = g_strconcat(_("trend"), extension, NULL);
  if (kl_trend_get_extent(kl_run_model_get_trend(get_run(self)), &recorded))
    kl_dialog_choose_path(GTK_WINDOW(self), GTK_FILE_CHOOSER_ACTION_SAVE, _("Export the Trend"),
                          name, chosen);
  else
    kl_dialog_tell(GTK_WINDOW(self), _("Nothing to Export"),
                   _("The trend’s pens have recorded nothing yet."));
}

static void png_chosen(GtkWindow *window, const char *path) {
  KlWorkbench *workbench = KL_WINDOW(window)->workbench;
  g_autoptr(GError) error = NULL;
  if (workbench != NULL &&
      !kl_trend_panel_save_picture(kl_workbench_get_trend(workbench), path, &error))
    tell_export_failed(window, error);
}

void kl_window_export_trend_png(KlWindow *self) { choose_file(self, ".png", png_chosen); }

static void on_exported(void *window, const GError *error) {
  if (error != NULL)
    tell_export_failed(window, error);
}

static void csv_chosen(GtkWindow *window, const char *path) {
  if (KL_WINDOW(window)->runner != NULL)
    kl_run_model_export_trend(get_run(KL_WINDOW(window)),
                              kl_export_new(kl_work_list_of(window), path, on_exported, window));
}

void kl_window_export_trend_csv(KlWindow *self) { choose_file(self, ".csv", csv_chosen); }

static void on_clear_confirmed(KlWindow *self) {
  g_autoptr(GError) error = NULL;
  if (self->runner != NULL && !kl_run_model_clear_archive(get_run(self), &error))
    kl_dialog_tell(GTK_WINDOW(self), _("Could Not Clear the Archive"), error->message);
}

void kl_window_clear_archive(KlWindow *self) {
  AdwMessageDialog *dialog = kl_dialog_new_question(
      GTK_WINDOW(self), _("Clear the Archive?"),
      _("The project’s recorded trends, stored events and retained values will be deleted for "
        "good, and a run that is under way will stop. The next run starts at the present time."));
  kl_dialog_add_response(dialog, "clear", _("C_lear"), ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_swapped(dialog, "response::clear", G_CALLBACK(on_clear_confirmed), self);
  gtk_window_present(GTK_WINDOW(dialog));
}
