#include "ui/dialogs/kl-dialogs.h"

#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

char *kl_dialog_format_path(const char *path) {
  size_t length = strlen(g_get_home_dir());
  bool is_at_home = g_str_has_prefix(path, g_get_home_dir()) && path[length] == G_DIR_SEPARATOR;
  g_autofree char *shortened = is_at_home ? g_strconcat("~", path + length, NULL) : g_strdup(path);
  return g_filename_display_name(shortened);
}

static AdwMessageDialog *new_dialog(GtkWindow *parent, const char *heading, const char *body,
                                    const char *cancel_label) {
  g_autofree char *valid_body = g_utf8_make_valid(body, -1);
  AdwMessageDialog *dialog =
      ADW_MESSAGE_DIALOG(adw_message_dialog_new(parent, heading, valid_body));
  gtk_window_set_title(GTK_WINDOW(dialog), heading);
  adw_message_dialog_add_response(dialog, "cancel", cancel_label);
  adw_message_dialog_set_close_response(dialog, "cancel");
  adw_message_dialog_set_default_response(dialog, "cancel");
  return dialog;
}

void kl_dialog_tell(GtkWindow *parent, const char *heading, const char *body) {
  gtk_window_present(GTK_WINDOW(new_dialog(parent, heading, body, _("_Close"))));
}

void kl_dialog_tell_cannot_open(GtkWindow *parent, const char *path, const GError *error) {
  g_autofree char *name = kl_dialog_format_path(path);
  g_autofree char *body = g_strdup_printf("%s\n\n%s", name, error->message);
  kl_dialog_tell(parent, _("Could Not Open"), body);
}

AdwMessageDialog *kl_dialog_new_question(GtkWindow *parent, const char *heading, const char *body) {
  return new_dialog(parent, heading, body, _("_Cancel"));
}

void kl_dialog_add_response(AdwMessageDialog *dialog, const char *id, const char *label,
                            AdwResponseAppearance appearance) {
  adw_message_dialog_add_response(dialog, id, label);
  adw_message_dialog_set_response_appearance(dialog, id, appearance);
  if (appearance == ADW_RESPONSE_SUGGESTED)
    adw_message_dialog_set_default_response(dialog, id);
}

typedef struct {
  KlPathFunc chosen;
} Choice;

static void on_chooser_response(GtkNativeDialog *dialog, int response, Choice *choice) {
  g_autoptr(GFile) file =
      response == GTK_RESPONSE_ACCEPT ? gtk_file_chooser_get_file(GTK_FILE_CHOOSER(dialog)) : NULL;
  GtkWindow *parent = gtk_native_dialog_get_transient_for(dialog);
  if (file != NULL && g_file_peek_path(file) != NULL)
    choice->chosen(parent, g_file_peek_path(file));
  else if (file != NULL)
    kl_dialog_tell(parent, _("Not a Local File"), _("Klapan works only with files on a disk."));
  g_free(choice);
  g_object_unref(dialog);
}

static void add_filters(GtkFileChooser *chooser, GtkFileFilter *first) {
  gtk_file_chooser_add_filter(chooser, first);
  g_autoptr(GtkFileFilter) all = gtk_file_filter_new();
  gtk_file_filter_set_name(all, _("All Files"));
  gtk_file_filter_add_pattern(all, "*");
  gtk_file_chooser_add_filter(chooser, all);
}

static void add_program_filters(GtkFileChooser *chooser) {
  g_autoptr(GtkFileFilter) ours = gtk_file_filter_new();
  gtk_file_filter_set_name(ours, _("Programs and Projects"));
  for (size_t i = 0; kl_languages[i] != NULL; i++)
    gtk_file_filter_add_suffix(ours, kl_languages[i]->extension + 1);
  gtk_file_filter_add_pattern(ours, "project.xml");
  add_filters(chooser, ours);
}

static void show_chooser(GtkFileChooserNative *dialog, KlPathFunc chosen) {
  Choice *choice = g_new(Choice, 1);
  choice->chosen = chosen;
  g_signal_connect(dialog, "response", G_CALLBACK(on_chooser_response), choice);
  gtk_native_dialog_set_modal(GTK_NATIVE_DIALOG(dialog), TRUE);
  gtk_native_dialog_show(GTK_NATIVE_DIALOG(dialog));
}

void kl_dialog_choose_path(GtkWindow *parent, GtkFileChooserAction action, const char *title,
                           const char *name, KlPathFunc chosen) {
  GtkFileChooserNative *dialog = gtk_file_chooser_native_new(title, parent, action, NULL, NULL);
  if (action == GTK_FILE_CHOOSER_ACTION_OPEN)
    add_program_filters(GTK_FILE_CHOOSER(dialog));
  if (name != NULL)
    gtk_file_chooser_set_current_name(GTK_FILE_CHOOSER(dialog), name);
  show_chooser(dialog, chosen);
}

void kl_dialog_choose_file(GtkWindow *parent, const char *title, const char *kind,
                           const char *extension, const char *folder, KlPathFunc chosen) {
  GtkFileChooserNative *dialog =
      gtk_file_chooser_native_new(title, parent, GTK_FILE_CHOOSER_ACTION_OPEN, NULL, NULL);
  g_autoptr(GtkFileFilter) filter = gtk_file_filter_new();
  gtk_file_filter_set_name(filter, kind);
  gtk_file_filter_add_suffix(filter, extension + 1);
  add_filters(GTK_FILE_CHOOSER(dialog), filter);
  g_autoptr(GFile) start = g_file_new_for_path(folder);
  gtk_file_chooser_set_current_folder(GTK_FILE_CHOOSER(dialog), start, NULL);
  show_chooser(dialog, chosen);
}

/* Programs */

typedef struct {
  KlProgramFunc chosen;
  GtkWindow *parent;
  GtkDropDown *language;
  GtkEditable *entry; /* of the name; or else */
  char *name;
} ProgramQuestion;

static void on_program_response(AdwMessageDialog *dialog, const char *response,
                                ProgramQuestion *question) {
  g_autofree char *name = question->entry != NULL
                              ? g_strstrip(g_strdup(gtk_editable_get_text(question->entry)))
                              : g_strdup(question->name);
  if (*name != '\0')
    question->chosen(question->parent, name,
                     kl_languages[gtk_drop_down_get_selected(question->language)]);
}

static void free_question(gpointer data) {
  g_free(((ProgramQuestion *)data)->name);
  g_free(data);
}

static GtkWidget *new_language_chooser(const KlLanguage *suggested) {
  GtkStringList *names = gtk_string_list_new(NULL);
  GtkWidget *chooser = gtk_drop_down_new(G_LIST_MODEL(names), NULL);
  for (guint i = 0; kl_languages[i] != NULL; i++) {
    gtk_string_list_take(
        names, g_strdup_printf("%s (%s)", kl_languages[i]->name, kl_languages[i]->extension));
    if (kl_languages[i] == suggested)
      gtk_drop_down_set_selected(GTK_DROP_DOWN(chooser), i);
  }
  gtk_accessible_update_property(GTK_ACCESSIBLE(chooser), GTK_ACCESSIBLE_PROPERTY_LABEL,
                                 _("Language"), -1);
  return chooser;
}

static void ask(AdwMessageDialog *dialog, const char *verb, const KlLanguage *suggested,
                ProgramQuestion asked) {
  ProgramQuestion *question = g_memdup2(&asked, sizeof asked);
  GtkBox *fields = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 6));
  question->language = GTK_DROP_DOWN(new_language_chooser(suggested));
  if (question->entry != NULL)
    gtk_box_append(fields, GTK_WIDGET(question->entry));
  gtk_box_append(fields, GTK_WIDGET(question->language));
  adw_message_dialog_set_extra_child(dialog, GTK_WIDGET(fields));
  kl_dialog_add_response(dialog, "accept", verb, ADW_RESPONSE_SUGGESTED);
  g_object_set_data_full(G_OBJECT(dialog), "kl-question", question, free_question);
  g_signal_connect(dialog, "response::accept", G_CALLBACK(on_program_response), question);
  gtk_window_present(GTK_WINDOW(dialog));
}

void kl_dialog_ask_program(GtkWindow *parent, const KlLanguage *suggested, KlProgramFunc chosen) {
  AdwMessageDialog *dialog = kl_dialog_new_question(
      parent, _("Add a Program"),
      _("Name a new file, or one that is already in the project’s folder. It will run after the "
        "other programs."));
  GtkWidget *entry = g_object_new(GTK_TYPE_ENTRY, "placeholder-text", _("File name"),
                                  "activates-default", TRUE, NULL);
  kl_parts_set_name(entry, _("File name"));
  ask(dialog, _("_Add"), suggested,
      (ProgramQuestion){ chosen, parent, .entry = GTK_EDITABLE(entry) });
  gtk_widget_grab_focus(entry);
}

void kl_dialog_ask_language(GtkWindow *parent, const char *folder, KlProgramFunc chosen) {
  AdwMessageDialog *dialog = kl_dialog_new_question(
      parent, _("New Project"),
      _("Choose the language of its first program. Those that you add later may be in any."));
  ask(dialog, _("C_reate"), NULL, (ProgramQuestion){ chosen, parent, .name = g_strdup(folder) });
}
