#include "ui/table/kl-table-form.h"

#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

enum { TITLE_CHARS = 15 };

typedef struct {
  KlTableForm *form;
  KlSheetField field;
  GtkWidget *box, *input;
  GtkLabel *refusal, *problem;
  GArray *choices; /* NULL for an entry */
} Line;

struct _KlTableForm {
  GtkBox parent_instance;
  KlSheet *sheet;
  KlSheetRow *row;
  const KlProfile *profile;
  GtkWidget *hint, *headings[KL_SUBJECT_COUNT];
  Line *lines;
  guint count;
  bool is_showing; /* so a change of a list is not the user's */
};

G_DEFINE_FINAL_TYPE(KlTableForm, kl_table_form, GTK_TYPE_BOX)

static void show_line(KlTableForm *self, const Line *line) {
  int cell = kl_sheet_find_cell(self->sheet, line->field.column);
  const char *text = kl_sheet_row_get(self->row, cell);
  const KlSheetProblem *problem = cell >= 0 ? kl_sheet_row_get_problem(self->row, cell) : NULL;
  bool is_error = problem != NULL && problem->severity == KL_SEVERITY_ERROR;
  kl_parts_show_problem(line->problem, problem != NULL ? problem->message : NULL);
  kl_parts_set_class(GTK_WIDGET(line->problem), "error", is_error);
  kl_parts_set_class(GTK_WIDGET(line->problem), "warning", !is_error);
  if (line->choices == NULL) {
    kl_checked_entry_show(KL_CHECKED_ENTRY(line->input), text);
    gtk_editable_set_width_chars(GTK_EDITABLE(line->input), 1);
    return;
  }
  int choice = kl_choices_find(line->choices, text);
  self->is_showing = true;
  gtk_drop_down_set_selected(GTK_DROP_DOWN(line->input),
                             choice >= 0 ? (guint)choice : GTK_INVALID_LIST_POSITION);
  self->is_showing = false;
}

static void show_lines(KlTableForm *self) {
  bool has_lines[KL_SUBJECT_COUNT] = { false };
  KlPointId id;
  bool has_id = self->row != NULL && kl_sheet_get_id(self->sheet, self->row, &id);
  for (guint i = 0; i < self->count; i++) {
    const Line *line = &self->lines[i];
    bool applies = has_id ? kl_field_applies(line->field.column, id.kind)
                          : self->row != NULL && line->field.subject == KL_SUBJECT_GENERAL;
    gtk_widget_set_visible(line->box, applies);
    has_lines[line->field.subject] |= applies;
    if (applies)
      show_line(self, line);
  }
  for (KlSubject subject = 0; subject < KL_SUBJECT_COUNT; subject++)
    gtk_widget_set_visible(self->headings[subject], has_lines[subject]);
  gtk_widget_set_visible(self->hint, self->row == NULL);
}

static char *on_submit(const Line *line, const char *text) {
  g_autoptr(GError) error = NULL;
  if (line->form->row != NULL)
    kl_sheet_set_field(line->form->sheet, line->form->row, line->field.column, text, &error);
  return error != NULL ? g_strdup(error->message) : NULL;
}

static void on_chosen(const Line *line) {
  guint choice = gtk_drop_down_get_selected(GTK_DROP_DOWN(line->input));
  if (line->form->is_showing || choice >= line->choices->len)
    return;
  g_autofree char *text =
      g_strdup_printf("%d", g_array_index(line->choices, KlChoice, choice).number);
  g_autofree char *refusal = on_submit(line, text);
  kl_parts_show_problem(line->refusal, refusal);
  if (refusal != NULL)
    show_line(line->form, line);
}

static void list_choices(KlTableForm *self, Line *line) {
  g_array_unref(line->choices);
  line->choices = kl_field_list_choices(line->field.column, self->profile);
  g_autoptr(GtkStringList) names = gtk_string_list_new(NULL);
  for (guint i = 0; i < line->choices->len; i++) {
    const KlChoice *choice = &g_array_index(line->choices, KlChoice, i);
    gtk_string_list_take(names, g_strdup_printf("%d · %s", choice->number, choice->name));
  }
  self->is_showing = true;
  gtk_drop_down_set_model(GTK_DROP_DOWN(line->input), G_LIST_MODEL(names));
  self->is_showing = false;
}

void kl_table_form_show(KlTableForm *self, KlSheetRow *row, const KlProfile *profile) {
  bool has_new_profile = profile != self->profile;
  /* What is being typed belongs to the row that is still shown. */
  if (row != self->row && gtk_widget_get_focus_child(GTK_WIDGET(self)) != NULL)
    kl_checked_entry_submit_focused(GTK_WIDGET(self));
  bool has_new_row = g_set_object(&self->row, row);
  self->profile = profile;
  for (guint i = 0; i < self->count; i++) {
    Line *line = &self->lines[i];
    if (line->choices != NULL && has_new_profile)
      list_choices(self, line);
    if (line->choices != NULL && has_new_row)
      kl_parts_show_problem(line->refusal, NULL);
    else if (has_new_row)
      kl_checked_entry_cancel(KL_CHECKED_ENTRY(line->input));
  }
  show_lines(self);
}

void kl_table_form_focus(KlTableForm *self, int column) {
  for (guint i = 0; i < self->count; i++) {
    if (self->lines[i].field.column == column)
      gtk_widget_grab_focus(self->lines[i].input);
  }
}

static GtkLabel *new_label(const char *text, const char *css_class) {
  return g_object_new(GTK_TYPE_LABEL, "label", text, "visible", text != NULL, "xalign", 0.0F,
                      "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, "max-width-chars",
                      TITLE_CHARS, "css-classes", (const char *[]){ css_class, NULL }, NULL);
}

/* The label must not take the pointer: GTK warns if the widget under it is replaced. */
static void on_bind_choice(GObject *factory, GtkListItem *item, void *ellipsize) {
  const char *name = gtk_string_object_get_string(gtk_list_item_get_item(item));
  gtk_list_item_set_child(item,
                          g_object_new(GTK_TYPE_LABEL, "label", name, "xalign", 0.0F, "ellipsize",
                                       GPOINTER_TO_INT(ellipsize), "can-target", FALSE, NULL));
}

static GtkListItemFactory *new_choice_factory(PangoEllipsizeMode ellipsize) {
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  g_signal_connect(factory, "bind", G_CALLBACK(on_bind_choice), GINT_TO_POINTER(ellipsize));
  return factory;
}

static GtkWidget *new_input(Line *line) {
  GtkWidget *input;
  if (line->choices != NULL) {
    g_autoptr(GtkListItemFactory) brief = new_choice_factory(PANGO_ELLIPSIZE_END);
    g_autoptr(GtkListItemFactory) full = new_choice_factory(PANGO_ELLIPSIZE_NONE);
    input = g_object_new(GTK_TYPE_DROP_DOWN, "factory", brief, "list-factory", full, NULL);
    g_signal_connect_swapped(input, "notify::selected", G_CALLBACK(on_chosen), line);
  } else {
    input = g_object_new(KL_TYPE_CHECKED_ENTRY, "problem-label", line->refusal, "max-width-chars",
                         1, "truncate-multiline", TRUE, NULL);
    g_signal_connect_swapped(input, "submit", G_CALLBACK(on_submit), line);
  }
  gtk_widget_set_hexpand(input, TRUE);
  gtk_widget_set_valign(input, GTK_ALIGN_CENTER);
  kl_parts_set_name(input, line->field.title);
  return input;
}

/* A long value stands below its title, and a short one beside it. */
static GtkWidget *new_line(KlTableForm *self, Line *line, KlSheetField field) {
  *line = (Line){ .form = self,
                  .field = field,
                  .box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2),
                  .refusal = new_label(NULL, "error"),
                  .problem = new_label(NULL, "warning"),
                  .choices = kl_field_list_choices(field.column, kl_profiles) };
  line->input = new_input(line);
  bool is_long = field.width > TITLE_CHARS;
  GtkWidget *pair = gtk_box_new(is_long ? GTK_ORIENTATION_VERTICAL : GTK_ORIENTATION_HORIZONTAL, 2);
  GtkLabel *title = new_label(field.title, NULL);
  gtk_label_set_width_chars(title, TITLE_CHARS);
  gtk_box_append(GTK_BOX(pair), GTK_WIDGET(title));
  gtk_box_append(GTK_BOX(pair), line->input);
  gtk_box_append(GTK_BOX(line->box), pair);
  gtk_box_append(GTK_BOX(line->box), GTK_WIDGET(line->refusal));
  gtk_box_append(GTK_BOX(line->box), GTK_WIDGET(line->problem));
  return line->box;
}

KlTableForm *kl_table_form_new(KlSheet *sheet) {
  KlTableForm *self =
      g_object_new(KL_TYPE_TABLE_FORM, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 4, NULL);
  g_autoptr(GArray) fields = kl_fields_list();
  self->sheet = g_object_ref(sheet);
  self->lines = g_new(Line, fields->len);
  self->hint = GTK_WIDGET(new_label(_("Select one variable to see its settings"), "kl-hint"));
  gtk_widget_add_css_class(GTK_WIDGET(self), "kl-table-form");
  gtk_box_append(GTK_BOX(self), self->hint);
  for (KlSubject subject = 0; subject < KL_SUBJECT_COUNT; subject++) {
    self->headings[subject] = GTK_WIDGET(new_label(kl_subject_get_title(subject), "kl-section"));
    gtk_box_append(GTK_BOX(self), self->headings[subject]);
    for (guint i = 0; i < fields->len; i++) {
      KlSheetField field = g_array_index(fields, KlSheetField, i);
      if (field.subject == subject)
        gtk_box_append(GTK_BOX(self), new_line(self, &self->lines[self->count++], field));
    }
  }
  return self;
}

static void kl_table_form_dispose(GObject *object) {
  g_clear_object(&KL_TABLE_FORM(object)->row);
  G_OBJECT_CLASS(kl_table_form_parent_class)->dispose(object);
}

static void kl_table_form_finalize(GObject *object) {
  KlTableForm *self = KL_TABLE_FORM(object);
  for (guint i = 0; i < self->count; i++)
    g_clear_pointer(&self->lines[i].choices, g_array_unref);
  g_free(self->lines);
  g_object_unref(self->sheet);
  G_OBJECT_CLASS(kl_table_form_parent_class)->finalize(object);
}

static void kl_table_form_class_init(KlTableFormClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_table_form_dispose;
  G_OBJECT_CLASS(klass)->finalize = kl_table_form_finalize;
}

static void kl_table_form_init(KlTableForm *self) {}
