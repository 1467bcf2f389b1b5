#include "ui/mimic-editor/kl-mimic-form.h"

#include "ui/mimic-editor/kl-mimic-drafting.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-completing.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { TITLE_WIDTH = 92 };

struct _KlMimicForm {
  AdwBin parent_instance;
  KlMimicDraft *draft;
  GtkScrolledWindow *scroller;
  GtkGrid *grid;
  int rows;
  GPtrArray *fields; /* Field */
  char *outline;     /* what the fields were made for */
  bool is_showing;
};

G_DEFINE_FINAL_TYPE(KlMimicForm, kl_mimic_form, ADW_TYPE_BIN)

/* With no property, it is a heading or one of the buttons that add and remove parts. */
typedef struct {
  KlMimicForm *form;
  KlMimicAddress address;
  const KlMimicProperty *property;
  bool is_english;
  KlMimicKind added;
  GtkWidget *control;
  GtkLabel *problem; /* may be NULL */
  char *text;        /* that an entry was last given */
} Field;

static void free_field(void *field) {
  g_free(((Field *)field)->text);
  g_free(field);
}

static Field *add_field(KlMimicForm *self, KlMimicAddress address, GtkWidget *control) {
  Field *field = g_new(Field, 1);
  *field = (Field){ .form = self, .address = address, .control = control };
  g_ptr_array_add(self->fields, field);
  return field;
}

static void *add_wide(KlMimicForm *self, void *widget) {
  gtk_grid_attach(self->grid, widget, 0, self->rows++, 2, 1);
  return widget;
}

static GtkLabel *add_problem(KlMimicForm *self) { return add_wide(self, kl_parts_new_problem()); }

/* Values */

static const KlXmlElement *get_element(const Field *field) {
  return kl_mimic_drafting_get_element(field->form->draft, field->address);
}

/* A text's first field is the plain attribute, unless the file has a Russian one. */
static char *name_attribute(const Field *field) {
  g_autofree char *russian = g_strconcat(field->property->name, "-ru", NULL);
  if (field->is_english)
    return g_strconcat(field->property->name, "-en", NULL);
  return g_strdup(kl_xml_get(get_element(field), russian) != NULL ? russian
                                                                  : field->property->name);
}

/* Gives NULL, or why the text is refused. */
static char *submit(Field *field, const char *text) {
  if (field->form->is_showing)
    return NULL;
  g_autofree char *attribute = name_attribute(field);
  g_autofree char *value = g_strstrip(g_strdup(text));
  g_autoptr(GError) error = NULL;
  return kl_mimic_drafting_set(field->form->draft, field->address, attribute, value, &error)
             ? NULL
             : g_strdup(error->message);
}

static void on_chosen(Field *field) {
  const KlMimicChoice *choices = field->property->choices;
  guint index = choices != NULL
                    ? gtk_drop_down_get_selected(GTK_DROP_DOWN(field->control))
                    : (guint)gtk_check_button_get_active(GTK_CHECK_BUTTON(field->control));
  g_free(submit(field, index == 0 ? "" : choices != NULL ? choices[index].id : "yes"));
}

static void show_text(Field *field, const char *text) {
  if (g_strcmp0(field->text, text) == 0)
    return;
  g_free(field->text);
  field->text = g_strdup(text);
  kl_checked_entry_show(KL_CHECKED_ENTRY(field->control), text);
  /* An undo shows at once, even in the entry that has the keyboard. */
  kl_checked_entry_cancel(KL_CHECKED_ENTRY(field->control));
  /* The entry would widen for a long text, and the pane with it. */
  gtk_editable_set_width_chars(GTK_EDITABLE(field->control), 1);
}

static void show_value(Field *field) {
  const KlMimicProperty *property = field->property;
  g_autofree char *attribute = name_attribute(field);
  const char *text = kl_xml_get(get_element(field), attribute);
  const KlMimicSymbol *symbol = kl_mimic_drafting_find(field->form->draft, field->address);
  if (property->type == KL_PROPERTY_FLAG)
    gtk_check_button_set_active(GTK_CHECK_BUTTON(field->control),
                                symbol->numbers[property->key] > 0);
  else if (property->type == KL_PROPERTY_CHOICE)
    gtk_drop_down_set_selected(GTK_DROP_DOWN(field->control),
                               (guint)symbol->numbers[property->key]);
  else
    show_text(field, text != NULL ? text : "");
}

/* What a required field lacks is said at that field, in plainer words. */
static bool lacks_required(KlMimicDraft *draft, KlMimicAddress address,
                           const KlMimicProperty *property) {
  return property->is_required &&
         kl_mimic_drafting_find(draft, address)->texts[property->key] == NULL;
}

static const char *find_problem(const Field *field) {
  KlMimicDraft *draft = field->form->draft;
  const KlMimicSymbol *symbol = kl_mimic_drafting_find(draft, field->address);
  if (field->property != NULL)
    return lacks_required(draft, field->address, field->property)
               ? _("this must be filled in")
               : kl_mimic_drafting_get_problem(draft, field->address, field->property->name);
  for (const KlMimicProperty *property =
           kl_mimic_kind_get_class(symbol != NULL ? symbol->kind : KL_MIMIC_ROOT)->properties;
       property->name != NULL; property++)
    if (lacks_required(draft, field->address, property))
      return NULL;
  return kl_mimic_drafting_get_problem(draft, field->address, NULL);
}

static void show_field(Field *field) {
  if (field->property != NULL)
    show_value(field);
  if (field->problem == NULL)
    return;
  const char *problem = find_problem(field);
  kl_parts_show_problem(field->problem, problem);
  if (field->property != NULL)
    kl_parts_set_class(field->control, "kl-faulty", problem != NULL);
}

/* Making the fields */

static GStrv complete(void *data, const char *text) {
  const Field *field = data;
  if (field->form->is_showing)
    return g_new0(char *, 1);
  return field->property->type == KL_PROPERTY_PANEL
             ? kl_mimic_drafting_complete_panel(field->form->draft, text)
             : kl_mimic_drafting_complete(field->form->draft, text);
}

static char *format_placeholder(const Field *field) {
  const KlMimicProperty *property = field->property;
  if (field->is_english)
    return g_strdup(_("In English"));
  if (property->type == KL_PROPERTY_NUMBER && !isnan(property->usual))
    return g_strdup_printf("%g", property->usual);
  if (property->type == KL_PROPERTY_DURATION)
    return g_strdup_printf("%gs", property->usual);
  return g_strdup(kl_mimic_property_is_binding(property) ? _("Variable") : "");
}

static GtkWidget *make_entry(Field *field) {
  g_autofree char *placeholder = format_placeholder(field);
  GtkWidget *entry = g_object_new(KL_TYPE_CHECKED_ENTRY, "placeholder-text", placeholder,
                                  "max-width-chars", 1, NULL);
  g_signal_connect_swapped(entry, "submit", G_CALLBACK(submit), field);
  if (kl_mimic_property_is_binding(field->property) || field->property->type == KL_PROPERTY_PANEL)
    kl_completing_attach(GTK_ENTRY(entry), complete, field);
  return entry;
}

static GtkWidget *make_control(Field *field) {
  const KlMimicProperty *property = field->property;
  if (property->type == KL_PROPERTY_FLAG) {
    GtkWidget *check = gtk_check_button_new();
    g_signal_connect_swapped(check, "toggled", G_CALLBACK(on_chosen), field);
    return check;
  }
  if (property->type != KL_PROPERTY_CHOICE)
    return make_entry(field);
  GtkStringList *titles = gtk_string_list_new(NULL);
  for (const KlMimicChoice *choice = property->choices; choice->id != NULL; choice++)
    gtk_string_list_append(titles, _(choice->title));
  GtkWidget *chooser = gtk_drop_down_new(G_LIST_MODEL(titles), NULL);
  g_signal_connect_swapped(chooser, "notify::selected", G_CALLBACK(on_chosen), field);
  return chooser;
}

static void add_control(KlMimicForm *self, KlMimicAddress address, const KlMimicProperty *property,
                        bool is_english) {
  Field *field = add_field(self, address, NULL);
  field->property = property;
  field->is_english = is_english;
  field->control = make_control(field);
  g_autofree char *name =
      g_strjoin(", ", _(property->title), is_english ? _("In English") : NULL, NULL);
  kl_parts_set_name(field->control, name);
  gtk_widget_set_tooltip_text(field->control, _(property->help));
  gtk_widget_set_hexpand(field->control, TRUE);
  gtk_widget_set_valign(field->control, GTK_ALIGN_CENTER);
  gtk_grid_attach(self->grid, field->control, 1, self->rows++, 1, 1);
  if (!KL_IS_CHECKED_ENTRY(field->control))
    return;
  g_object_set(field->control, "problem-label", add_problem(self), NULL);
  if (!is_english)
    field->problem = add_problem(self);
}

static void add_property(KlMimicForm *self, KlMimicAddress address,
                         const KlMimicProperty *property) {
  GtkWidget *title = kl_parts_new_paragraph(_(property->title), "caption");
  gtk_label_set_max_width_chars(GTK_LABEL(title), 1);
  gtk_widget_set_size_request(title, TITLE_WIDTH, -1);
  gtk_widget_set_hexpand(title, FALSE);
  gtk_grid_attach(self->grid, title, 0, self->rows, 1, 1);
  add_control(self, address, property, false);
  if (property->type == KL_PROPERTY_TEXT)
    add_control(self, address, property, true);
}

static void on_part_button(Field *field) {
  KlMimicDraft *draft = field->form->draft;
  guint symbol = (guint)field->address.symbol;
  kl_checked_entry_submit_focused(GTK_WIDGET(field->form));
  KlMimicEdit *edit = kl_mimic_drafting_begin(draft);
  if (field->address.part >= 0)
    kl_mimic_edit_delete_part(edit, symbol, (guint)field->address.part);
  else
    kl_mimic_edit_add_part(edit, symbol, field->added);
  if (!kl_mimic_draft_commit(draft, edit, NULL, NULL))
    gtk_widget_error_bell(field->control);
}

static Field *add_part_button(KlMimicForm *self, KlMimicAddress address, GtkWidget *button) {
  Field *field = add_field(self, address, button);
  g_signal_connect_swapped(button, "clicked", G_CALLBACK(on_part_button), field);
  return field;
}

/* What a symbol cannot do without comes first. */
static bool is_leading(const KlMimicProperty *property) {
  return property->is_required || property->key == KL_KEY_VALUE;
}

static void add_section(KlMimicForm *self, KlMimicAddress address, KlMimicKind kind) {
  const KlMimicClass *class = kl_mimic_kind_get_class(kind);
  GtkWidget *heading =
      add_wide(self, kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 0, "kl-heading"));
  GtkWidget *title = kl_parts_new_label(_(class->title), "heading");
  gtk_widget_set_hexpand(title, TRUE);
  gtk_widget_set_tooltip_text(title, _(class->help));
  gtk_box_append(GTK_BOX(heading), title);
  if (address.part >= 0) {
    GtkWidget *remove =
        g_object_new(GTK_TYPE_BUTTON, "icon-name", "user-trash-symbolic", "has-frame", FALSE, NULL);
    kl_parts_describe(remove, _("Remove"));
    gtk_box_append(GTK_BOX(heading), add_part_button(self, address, remove)->control);
  }
  add_field(self, address, heading)->problem = add_problem(self);
  for (int pass = 0; pass < 2; pass++)
    for (const KlMimicProperty *property = class->properties; property->name != NULL; property++)
      if (is_leading(property) == (pass == 0))
        add_property(self, address, property);
}

static void add_symbol(KlMimicForm *self, int index) {
  KlMimicAddress address = { index, -1 };
  const KlMimicSymbol *symbol = kl_mimic_drafting_find(self->draft, address);
  add_section(self, address, symbol->kind);
  for (guint i = 0; i < symbol->parts->len; i++)
    add_section(self, (KlMimicAddress){ index, (int)i },
                ((const KlMimicSymbol *)symbol->parts->pdata[i])->kind);
  for (KlMimicKind kind = KL_MIMIC_COMMAND; kind <= KL_MIMIC_INTERLOCK; kind++) {
    if (!kl_mimic_kind_may_hold(symbol->kind, kind))
      continue;
    GtkWidget *button = gtk_button_new_with_label(kind == KL_MIMIC_COMMAND ? _("Add a Command")
                                                                           : _("Add an Interlock"));
    gtk_widget_set_tooltip_text(button, _(kl_mimic_kind_get_class(kind)->help));
    add_part_button(self, address, add_wide(self, button))->added = kind;
  }
}

static void drop_fields(KlMimicForm *self) {
  for (guint i = 0; i < self->fields->len; i++) {
    Field *field = self->fields->pdata[i];
    g_signal_handlers_disconnect_by_data(field->control, field);
    /* Undo must still reach the tab after the field that had the keyboard is gone. */
    if (gtk_widget_get_state_flags(field->control) & GTK_STATE_FLAG_FOCUS_WITHIN)
      gtk_widget_grab_focus(GTK_WIDGET(self->scroller));
  }
  for (GtkWidget *child; (child = gtk_widget_get_first_child(GTK_WIDGET(self->grid))) != NULL;)
    gtk_grid_remove(self->grid, child);
  g_ptr_array_set_size(self->fields, 0);
  self->rows = 0;
}

static void make_fields(KlMimicForm *self) {
  guint count = kl_mimic_draft_get_selection(self->draft)->len;
  if (count == 0) {
    add_section(self, (KlMimicAddress){ -1, -1 }, KL_MIMIC_ROOT);
  } else if (count == 1) {
    add_symbol(self, kl_mimic_draft_get_selected(self->draft));
  } else {
    g_autofree char *text = g_strdup_printf(_("Symbols selected: %u"), count);
    add_wide(self, kl_parts_new_paragraph(text, "heading kl-heading"));
    add_wide(self, kl_parts_new_paragraph(_("A right click offers to align them."), "dim-label"));
  }
}

static char *format_outline(KlMimicDraft *draft) {
  if (kl_mimic_draft_get_mimic(draft) == NULL)
    return NULL;
  KlMimicAddress address = { kl_mimic_draft_get_selected(draft), -1 };
  const KlMimicSymbol *symbol = kl_mimic_drafting_find(draft, address);
  GString *outline = g_string_new(NULL);
  g_string_printf(outline, "%u %d %s:", kl_mimic_draft_get_selection(draft)->len, address.symbol,
                  kl_mimic_drafting_get_element(draft, address)->name);
  for (guint i = 0; symbol != NULL && i < symbol->parts->len; i++)
    g_string_append(outline, ((const KlMimicSymbol *)symbol->parts->pdata[i])->element->name);
  return g_string_free(outline, FALSE);
}

/* The fields are kept if they can be, since one may have the keyboard. */
static void refresh(KlMimicForm *self) {
  g_autofree char *former = self->outline;
  self->outline = format_outline(self->draft);
  self->is_showing = true;
  if (g_strcmp0(former, self->outline) != 0) {
    drop_fields(self);
    if (self->outline != NULL)
      make_fields(self);
    if (former == NULL || self->outline == NULL ||
        strncmp(former, self->outline, strcspn(former, ":")) != 0)
      gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->scroller), 0);
  }
  for (guint i = 0; i < self->fields->len; i++)
    show_field(self->fields->pdata[i]);
  self->is_showing = false;
}

void kl_mimic_form_start(KlMimicForm *self) {
  for (guint i = 0; i < self->fields->len; i++) {
    const Field *field = self->fields->pdata[i];
    if (field->property != NULL && gtk_widget_grab_focus(field->control))
      return;
  }
}

void kl_mimic_form_set_draft(KlMimicForm *self, KlMimicDraft *draft) {
  self->draft = g_object_ref(draft);
  kl_parts_listen(draft, self, G_CALLBACK(refresh), "changed", NULL);
  refresh(self);
}

static void kl_mimic_form_dispose(GObject *object) {
  KlMimicForm *self = KL_MIMIC_FORM(object);
  if (self->draft != NULL) {
    g_signal_handlers_disconnect_by_data(self->draft, self);
    drop_fields(self);
  }
  g_clear_object(&self->draft);
  g_clear_pointer(&self->fields, g_ptr_array_unref);
  g_clear_pointer(&self->outline, g_free);
  G_OBJECT_CLASS(kl_mimic_form_parent_class)->dispose(object);
}

static void kl_mimic_form_class_init(KlMimicFormClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_mimic_form_dispose;
}

static void kl_mimic_form_init(KlMimicForm *self) {
  self->fields = g_ptr_array_new_with_free_func(free_field);
  self->grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 3, "column-spacing", 6, NULL);
  GtkWidget *viewport =
      g_object_new(GTK_TYPE_VIEWPORT, "child", self->grid, "scroll-to-focus", TRUE, NULL);
  self->scroller = g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", viewport, "hscrollbar-policy",
                                GTK_POLICY_NEVER, NULL);
  adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->scroller));
  gtk_widget_add_css_class(GTK_WIDGET(self), "kl-mimic-form");
}
