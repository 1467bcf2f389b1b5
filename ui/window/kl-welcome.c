#include "ui/window/kl-welcome.h"

#include "engine/project/examples.h"
#include "ui/dialogs/kl-dialogs.h"
#include "ui/model/kl-preferences.h"

struct _KlWelcome {
  AdwBin parent_instance;
  AdwPreferencesGroup *examples, *recent;
};

G_DEFINE_FINAL_TYPE(KlWelcome, kl_welcome, ADW_TYPE_BIN)

static void add_row(AdwPreferencesGroup *group, const char *title, const char *subtitle,
                    const char *action, const char *path) {
  g_autofree char *title_markup = g_markup_escape_text(title, -1);
  g_autofree char *subtitle_markup = g_markup_escape_text(subtitle, -1);
  AdwActionRow *row = g_object_new(
      ADW_TYPE_ACTION_ROW, "title", title_markup, "subtitle", subtitle_markup, "subtitle-lines", 3,
      "activatable", TRUE, "icon-name",
      g_file_test(path, G_FILE_TEST_IS_DIR) ? "folder-symbolic" : "text-x-generic-symbolic", NULL);
  adw_action_row_add_suffix(row, gtk_image_new_from_icon_name("go-next-symbolic"));
  gtk_actionable_set_action_target_value(GTK_ACTIONABLE(row), g_variant_new_bytestring(path));
  gtk_actionable_set_action_name(GTK_ACTIONABLE(row), action);
  adw_preferences_group_add(group, GTK_WIDGET(row));
  gtk_widget_show(GTK_WIDGET(group));
}

GtkWidget *kl_welcome_new(void) {
  KlWelcome *self = g_object_new(KL_TYPE_WELCOME, NULL);
  g_autoptr(GPtrArray) examples = kl_examples_list();
  for (guint i = 0; i < examples->len; i++) {
    const KlProject *example = examples->pdata[i];
    add_row(self->examples, example->name, example->description, "win.open-example",
            example->folder);
  }
  g_auto(GStrv) recent = kl_preferences_list_recent();
  for (char **path = recent; *path != NULL; path++) {
    g_autofree char *name = g_filename_display_basename(*path);
    g_autofree char *folder = g_path_get_dirname(*path);
    g_autofree char *place = kl_dialog_format_path(folder);
    add_row(self->recent, name, place, "win.open-path", *path);
  }
  return GTK_WIDGET(self);
}

static void kl_welcome_class_init(KlWelcomeClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/window/kl-welcome.ui");
  gtk_widget_class_bind_template_child(widget_class, KlWelcome, examples);
  gtk_widget_class_bind_template_child(widget_class, KlWelcome, recent);
}

static void kl_welcome_init(KlWelcome *self) { gtk_widget_init_template(GTK_WIDGET(self)); }
