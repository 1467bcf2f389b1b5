#include "ui/window/kl-file-banners.h"

#include "ui/dialogs/kl-dialogs.h"
#include "ui/model/kl-document-base.h"
#include "ui/model/kl-recovery.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

struct _KlFileBanners {
  GtkBox parent_instance;
  KlWorkspace *workspace;
  KlTabs *tabs;
  KlRecovery *recovery;
  GHashTable *monitors; /* by path */
  GHashTable *waived;   /* the documents whose banner was answered with “Keep My Edits” */
  KlDocument *clashing; /* the one that the banner asks about */
  GtkLabel *draft_label, *clash_label;
  guint check_source;
};

G_DEFINE_FINAL_TYPE(KlFileBanners, kl_file_banners, GTK_TYPE_BOX)

static void show_banner(GtkLabel *label, const char *text) {
  gtk_label_set_text(label, text != NULL ? text : "");
  gtk_widget_set_visible(gtk_widget_get_parent(GTK_WIDGET(label)), text != NULL);
}

static void tell(KlFileBanners *self, const char *heading, const GError *error) {
  kl_dialog_tell(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))), heading, error->message);
}

/* Files that have changed */

static gboolean check_files(void *data) {
  KlFileBanners *self = data;
  const GPtrArray *documents = kl_workspace_get_documents(self->workspace);
  bool is_outdated = false;
  g_clear_object(&self->clashing);
  for (guint i = 0; i < documents->len; i++) {
    KlDocument *document = documents->pdata[i];
    bool has_changed = kl_document_has_file_changed(document);
    if (!has_changed || !kl_document_is_modified(document)) {
      is_outdated |= has_changed;
      g_hash_table_remove(self->waived, document);
    } else if (self->clashing == NULL && !g_hash_table_contains(self->waived, document)) {
      self->clashing = g_object_ref(document);
    }
  }
  if (is_outdated)
    kl_workspace_refresh(self->workspace);
  g_autofree char *text =
      self->clashing != NULL
          ? g_strdup_printf(_("“%s” has changed on disk, and you have unsaved edits in it."),
                            kl_document_get_name(self->clashing))
          : NULL;
  show_banner(self->clash_label, text);
  self->check_source = 0;
  return G_SOURCE_REMOVE;
}

static void check_soon(KlFileBanners *self) {
  if (self->check_source == 0)
    self->check_source = g_timeout_add(0, check_files, self);
}

/* Not at each write, which would show half a file. */
static void on_file_event(KlFileBanners *self, GFile *file, GFile *other, GFileMonitorEvent event) {
  if (event == G_FILE_MONITOR_EVENT_CHANGES_DONE_HINT)
    check_soon(self);
}

static void watch_new_documents(KlFileBanners *self) {
  const GPtrArray *documents = kl_workspace_get_documents(self->workspace);
  for (guint i = 0; i < documents->len; i++) {
    const char *path = kl_document_get_path(documents->pdata[i]);
    if (g_hash_table_contains(self->monitors, path))
      continue;
    g_autoptr(GFile) file = g_file_new_for_path(path);
    GFileMonitor *monitor = g_file_monitor_file(file, G_FILE_MONITOR_NONE, NULL, NULL);
    if (monitor == NULL)
      continue;
    g_signal_connect_object(monitor, "changed", G_CALLBACK(on_file_event), self, G_CONNECT_SWAPPED);
    g_hash_table_insert(self->monitors, g_strdup(path), monitor);
  }
}

static void on_reload(KlFileBanners *self) {
  g_autoptr(GError) error = NULL;
  if (self->clashing != NULL && !kl_document_revert(self->clashing, &error))
    tell(self, _("Could Not Reload"), error);
  kl_workspace_refresh(self->workspace);
  check_soon(self);
}

/* Saving will still ask before it overwrites. */
static void on_keep(KlFileBanners *self) {
  if (self->clashing != NULL)
    g_hash_table_add(self->waived, g_object_ref(self->clashing));
  check_soon(self);
}

/* The draft */

static void offer_draft(KlFileBanners *self) {
  g_autoptr(GPtrArray) paths = kl_recovery_list_found(self->recovery);
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint i = 0; i < paths->len; i++) {
    g_autofree char *name = g_filename_display_basename(paths->pdata[i]);
    g_string_append_printf(names, "%s%s", i > 0 ? ", " : "", name);
  }
  g_autofree char *text =
      g_strdup_printf(_("The studio ended with unsaved edits in: %s."), names->str);
  show_banner(self->draft_label, paths->len > 0 ? text : NULL);
}

static void on_recover(KlFileBanners *self) {
  g_autoptr(GPtrArray) paths = kl_recovery_list_found(self->recovery);
  g_autoptr(GError) error = NULL;
  if (!kl_recovery_accept(self->recovery, &error))
    tell(self, _("Could Not Recover the Edits"), error);
  kl_workspace_refresh(self->workspace);
  for (guint i = 0; i < paths->len; i++) {
    if (kl_workspace_get_document(self->workspace, paths->pdata[i], NULL) != NULL)
      gtk_widget_grab_focus(kl_tabs_show_file(self->tabs, paths->pdata[i], (KlPosition){ 0 }));
  }
  offer_draft(self);
  check_soon(self);
}

static void on_discard(KlFileBanners *self) {
  kl_recovery_discard(self->recovery);
  offer_draft(self);
}

/* The widget */

static GtkLabel *add_banner(KlFileBanners *self) {
  GtkWidget *banner = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 12, "banner");
  GtkWidget *label = kl_parts_new_paragraph("", "");
  gtk_widget_set_hexpand(label, TRUE);
  gtk_widget_set_visible(banner, FALSE);
  gtk_box_append(GTK_BOX(banner), label);
  gtk_box_append(GTK_BOX(self), banner);
  return GTK_LABEL(label);
}

static void add_button(KlFileBanners *self, GtkLabel *label, const char *text,
                       void (*clicked)(KlFileBanners *self)) {
  GtkWidget *button = gtk_button_new_with_label(text);
  gtk_widget_set_valign(button, GTK_ALIGN_CENTER);
  gtk_widget_set_focus_on_click(button, FALSE);
  g_signal_connect_swapped(button, "clicked", G_CALLBACK(clicked), self);
  gtk_box_append(GTK_BOX(gtk_widget_get_parent(GTK_WIDGET(label))), button);
}

GtkWidget *kl_file_banners_new(KlWorkspace *workspace, KlTabs *tabs) {
  KlFileBanners *self =
      g_object_new(KL_TYPE_FILE_BANNERS, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
  self->workspace = g_object_ref(workspace);
  self->tabs = g_object_ref(tabs);
  self->recovery = kl_recovery_new(workspace);
  kl_parts_listen(tabs, self, G_CALLBACK(watch_new_documents), "changed", NULL);
  kl_parts_listen(workspace, self, G_CALLBACK(check_soon), "modified-changed", NULL);
  offer_draft(self);
  return GTK_WIDGET(self);
}

static void kl_file_banners_dispose(GObject *object) {
  KlFileBanners *self = KL_FILE_BANNERS(object);
  if (self->workspace != NULL) {
    g_signal_handlers_disconnect_by_data(self->workspace, self);
    g_signal_handlers_disconnect_by_data(self->tabs, self);
  }
  g_clear_handle_id(&self->check_source, g_source_remove);
  g_clear_pointer(&self->recovery, kl_recovery_free);
  g_clear_pointer(&self->monitors, g_hash_table_unref);
  g_clear_pointer(&self->waived, g_hash_table_unref);
  g_clear_object(&self->clashing);
  g_clear_object(&self->tabs);
  g_clear_object(&self->workspace);
  G_OBJECT_CLASS(kl_file_banners_parent_class)->dispose(object);
}

static void kl_file_banners_class_init(KlFileBannersClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_file_banners_dispose;
}

static void kl_file_banners_init(KlFileBanners *self) {
  self->monitors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_object_unref);
  self->waived = g_hash_table_new_full(NULL, NULL, g_object_unref, NULL);
  self->draft_label = add_banner(self);
  add_button(self, self->draft_label, _("Recover the Edits"), on_recover);
  add_button(self, self->draft_label, _("Discard the Edits"), on_discard);
  self->clash_label = add_banner(self);
  add_button(self, self->clash_label, _("Reload the File"), on_reload);
  add_button(self, self->clash_label, _("Keep My Edits"), on_keep);
}
