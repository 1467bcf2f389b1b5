#include "ui/devices/kl-settings-form.h"

#include "engine/base/number.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

enum { CONTROL_WIDTH = 210 };

typedef struct {
  KlSettingsForm *form;
  const KlDriverOption *option;
  GtkWidget *control; /* a chooser or an entry */
  GtkLabel *problem;
} Row;

struct _KlSettingsForm {
  AdwBin parent_instance;
  KlWorkspace *workspace;
  GtkBox *box;
  GPtrArray *rows;
  guint link;
  char *variable;
  bool is_filling;
};

G_DEFINE_FINAL_TYPE(KlSettingsForm, kl_settings_form, ADW_TYPE_BIN)

static KlBinding get_binding(const KlSettingsForm *self) {
  return (KlBinding){ self->link, self->variable };
}

static void show_value(const Row *row) {
  const KlXmlElement *element =
      kl_bindings_get_element(row->form->workspace, get_binding(row->form));
  const char *text = element != NULL ? kl_xml_get(element, row->option->name) : NULL;
  row->form->is_filling = true;
  if (KL_IS_CHECKED_ENTRY(row->control)) {
    kl_checked_entry_show(KL_CHECKED_ENTRY(row->control), text != NULL ? text : "");
  } else {
    bool flag = false;
    if (text != NULL && row->option->type == KL_OPTION_FLAG && kl_logical_parse(text, &flag, NULL))
      text = flag ? "yes" : "no";
    char **words = g_object_get_data(G_OBJECT(row->control), "kl-words");
    guint selected = 0;
    for (guint i = 0; text != NULL && words[i] != NULL; i++)
      if (g_ascii_strcasecmp(words[i], text) == 0)
        selected = i;
    gtk_drop_down_set_selected(GTK_DROP_DOWN(row->control), selected);
  }
  row->form->is_filling = false;
}

static char *save(Row *row, const char *typed) {
  g_autofree char *text = g_strstrip(g_strdup(typed));
  g_autoptr(GError) error = NULL;
  kl_bindings_set(row->form->workspace, get_binding(row->form), row->option, text, &error);
  show_value(row);
  return error != NULL ? g_strdup(error->message) : NULL;
}

static void check(Row *row) {
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(GTK_EDITABLE(row->control))));
  g_autoptr(GError) error = NULL;
  if (row->form->is_filling || kl_bindings_check(row->option, text, &error))
    return;
  kl_parts_show_problem(row->problem, error->message);
  gtk_widget_add_css_class(row->control, "error");
}

static void on_chosen(Row *row) {
  if (row->form->is_filling)
    return;
  char **words = g_object_get_data(G_OBJECT(row->control), "kl-words");
  g_autofree char *problem =
      save(row, words[gtk_drop_down_get_selected(GTK_DROP_DOWN(row->control))]);
  kl_parts_show_problem(row->problem, problem);
}

static const char *name_word(const KlDriverOption *option, const char *word) {
  if (option->type != KL_OPTION_FLAG)
    return word;
  return g_str_equal(word, "yes") ? _("yes") : _("no");
}

/* Its first word is empty, and leaves the setting out of the file. */
static GtkWidget *new_chooser(Row *row) {
  const KlDriverOption *option = row->option;
  g_autofree char *all =
      g_strconcat("|", option->type == KL_OPTION_FLAG ? "yes|no" : option->choices, NULL);
  GStrv words = g_strsplit(all, "|", -1);
  GtkStringList *labels = gtk_string_list_new(NULL);
  gtk_string_list_take(labels,
                       option->usual != NULL
                           ? g_strdup_printf(_("%s (default)"), name_word(option, option->usual))
                           : g_strdup(_("not set")));
  for (guint i = 1; words[i] != NULL; i++)
    gtk_string_list_append(labels, name_word(option, words[i]));
  GtkWidget *chooser = gtk_drop_down_new(G_LIST_MODEL(labels), NULL);
  g_object_set_data_full(G_OBJECT(chooser), "kl-words", words, (GDestroyNotify)g_strfreev);
  g_signal_connect_swapped(chooser, "notify::selected", G_CALLBACK(on_chosen), row);
  return chooser;
}

static GtkWidget *new_entry(Row *row) {
  GtkWidget *entry = g_object_new(KL_TYPE_CHECKED_ENTRY, "problem-label", row->problem,
                                  "placeholder-text", row->option->usual, NULL);
  g_signal_connect_swapped(entry, "submit", G_CALLBACK(save), row);
  g_signal_connect_swapped(entry, "changed", G_CALLBACK(check), row);
  return entry;
}

static void add_row(KlSettingsForm *self, const KlDriverOption *option) {
  Row *row = g_new(Row, 1);
  *row = (Row){ .form = self, .option = option, .problem = kl_parts_new_problem() };
  bool is_choice = option->type == KL_OPTION_CHOICE || option->type == KL_OPTION_FLAG;
  row->control = g_object_ref_sink(is_choice ? new_chooser(row) : new_entry(row));
  g_object_set(row->control, "width-request", CONTROL_WIDTH, "valign", GTK_ALIGN_CENTER, NULL);
  kl_parts_set_name(row->control, option->name);
  g_ptr_array_add(self->rows, row);

  GtkWidget *words = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_widget_set_hexpand(words, TRUE);
  gtk_box_append(GTK_BOX(words), kl_parts_new_label(option->name, "heading"));
  if (option->summary != NULL)
    gtk_box_append(GTK_BOX(words), kl_parts_new_paragraph(_(option->summary), "caption dim-label"));
  gtk_box_append(GTK_BOX(words), GTK_WIDGET(row->problem));
  GtkWidget *line = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 12, "kl-setting");
  gtk_box_append(GTK_BOX(line), words);
  gtk_box_append(GTK_BOX(line), row->control);
  gtk_box_append(self->box, line);
}

static void free_row(gpointer data) {
  Row *row = data;
  g_signal_handlers_disconnect_by_data(row->control, row);
  g_object_unref(row->control);
  g_free(row);
}

static bool has_rows_for(const KlSettingsForm *self, KlBinding binding, const GPtrArray *options) {
  bool is_same = binding.link == self->link && g_strcmp0(binding.variable, self->variable) == 0 &&
                 options->len == self->rows->len;
  for (guint i = 0; is_same && i < options->len; i++)
    is_same = ((const Row *)self->rows->pdata[i])->option == options->pdata[i];
  return is_same;
}

void kl_settings_form_show(KlSettingsForm *self, KlBinding binding) {
  g_autoptr(GPtrArray) options = kl_bindings_list_options(self->workspace, binding);
  if (!has_rows_for(self, binding, options)) {
    g_ptr_array_set_size(self->rows, 0);
    for (GtkWidget *line; (line = gtk_widget_get_first_child(GTK_WIDGET(self->box))) != NULL;)
      gtk_box_remove(self->box, line);
    self->link = binding.link;
    g_free(self->variable);
    self->variable = g_strdup(binding.variable);
    for (guint i = 0; i < options->len; i++)
      add_row(self, options->pdata[i]);
  }
  for (guint i = 0; i < self->rows->len; i++)
    show_value(self->rows->pdata[i]);
}

KlSettingsForm *kl_settings_form_new(KlWorkspace *workspace) {
  KlSettingsForm *self = g_object_new(KL_TYPE_SETTINGS_FORM, "hexpand", TRUE, NULL);
  self->workspace = g_object_ref(workspace);
  return self;
}

static void kl_settings_form_dispose(GObject *object) {
  KlSettingsForm *self = KL_SETTINGS_FORM(object);
  g_clear_pointer(&self->rows, g_ptr_array_unref);
  g_clear_pointer(&self->variable, g_free);
  g_clear_object(&self->workspace);
  G_OBJECT_CLASS(kl_settings_form_parent_class)->dispose(object);
}

static void kl_settings_form_class_init(KlSettingsFormClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_settings_form_dispose;
}

static void kl_settings_form_init(KlSettingsForm *self) {
  self->rows = g_ptr_array_new_with_free_func(free_row);
  self->box = GTK_BOX(kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 0, "kl-settings"));
  GtkWidget *viewport =
      g_object_new(GTK_TYPE_VIEWPORT, "child", self->box, "scroll-to-focus", TRUE, NULL);
  adw_bin_set_child(ADW_BIN(self), g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy",
                                                GTK_POLICY_NEVER, "child", viewport, NULL));
}
