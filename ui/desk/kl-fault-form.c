#include "ui/desk/kl-fault-form.h"

#include "ui/desk/kl-fault-plan.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

struct _KlFaultForm {
  KlPanel parent_instance;
  GtkEditable *search, *amount, *cue_text;
  GtkSingleSelection *selection;
  GtkStringList *names, *kind_names;
  GtkDropDown *kind, *cue;
  GtkWidget *fields, *amount_row, *nothing;
  GtkLabel *chosen, *amount_meaning, *note, *problem;
  GtkButton *order;
  KlProgram *program;                         /* that `breakables` are of */
  GArray *breakables;                         /* KlBreakable: one for each of `names` */
  KlFailureKind kinds[KL_FAILURE_KIND_COUNT]; /* of the rows of `kind` */
  bool is_filling;                            /* so a change of a field is not the user's */
};

G_DEFINE_FINAL_TYPE(KlFaultForm, kl_fault_form, KL_TYPE_PANEL)

static const struct {
  const char *example, *note;
} CUES[] = {
  [KL_CUE_NOW] = { NULL, NULL },
  [KL_CUE_DELAY] = { N_("30s"), N_("Counted from when you arm it") },
  [KL_CUE_TIME] = { N_("2m30s"), N_("By the desk’s clock") },
  [KL_CUE_CONDITION] = { N_("ВА1 > 50"), N_("Also: ВА1 > 50 for 10s, or event \"TEXT\"") },
};

static const KlBreakable *get_chosen(KlFaultForm *self) {
  guint index = gtk_single_selection_get_selected(self->selection);
  return self->breakables != NULL && index < self->breakables->len
             ? &g_array_index(self->breakables, KlBreakable, index)
             : NULL;
}

static KlFailureKind get_kind(KlFaultForm *self) {
  guint index = gtk_drop_down_get_selected(self->kind);
  return self->kinds[index < KL_FAILURE_KIND_COUNT ? index : 0];
}

static KlFaultPlan read_plan(KlFaultForm *self) {
  return (KlFaultPlan){ get_chosen(self)->target, get_kind(self),
                        gtk_editable_get_text(self->amount), gtk_drop_down_get_selected(self->cue),
                        gtk_editable_get_text(self->cue_text) };
}

/* A field that is still empty is not yet a mistake. */
static void check(KlFaultForm *self) {
  if (self->is_filling || kl_panel_get_model(self) == NULL)
    return;
  KlRunModel *run = kl_panel_get_model(self);
  KlCue cue = gtk_drop_down_get_selected(self->cue);
  bool is_started = kl_run_model_is_started(run);
  bool is_good = is_started && get_chosen(self) != NULL &&
                 self->program == kl_run_model_get_program(run) &&
                 (cue == KL_CUE_NOW || gtk_editable_get_text(self->cue_text)[0] != '\0');
  g_autoptr(GError) error = NULL;
  if (is_good) {
    KlFaultPlan plan = read_plan(self);
    is_good = kl_fault_plan_check(&plan, run, &error);
  }
  const char *note = is_started ? CUES[cue].note : N_("Start the plant first");
  kl_parts_show_problem(self->problem, error != NULL ? error->message : NULL);
  kl_parts_show_text(self->note, error == NULL && note != NULL ? _(note) : NULL);
  gtk_widget_set_sensitive(GTK_WIDGET(self->order), is_good);
}

static void on_order(KlFaultForm *self) {
  if (!gtk_widget_is_sensitive(GTK_WIDGET(self->order)))
    return;
  g_autoptr(GError) error = NULL;
  KlFaultPlan plan = read_plan(self);
  if (!kl_fault_plan_order(&plan, kl_panel_get_model(self), &error))
    kl_parts_show_problem(self->problem, error->message);
}

static void on_cue_changed(KlFaultForm *self) {
  KlCue cue = gtk_drop_down_get_selected(self->cue);
  gtk_editable_set_text(self->cue_text, "");
  gtk_widget_set_sensitive(GTK_WIDGET(self->cue_text), cue != KL_CUE_NOW);
  gtk_entry_set_placeholder_text(GTK_ENTRY(self->cue_text),
                                 cue != KL_CUE_NOW ? _(CUES[cue].example) : "");
  gtk_button_set_label(self->order,
                       cue == KL_CUE_NOW ? _("_Inject the Fault") : _("_Arm the Fault"));
  check(self);
}

static void on_kind_changed(KlFaultForm *self) {
  const KlFailureInfo *info = kl_failure_get_info(get_kind(self));
  g_autofree char *initial = kl_value_format(kl_value_real(KL_TYPE_F64, info->initial));
  gtk_widget_set_visible(self->amount_row, info->amount != NULL);
  gtk_label_set_text(self->amount_meaning, info->amount != NULL ? _(info->amount) : "");
  gtk_editable_set_text(self->amount, initial);
  check(self);
}

static void on_target_changed(KlFaultForm *self) {
  const KlBreakable *chosen = get_chosen(self);
  const char *labels[KL_FAILURE_KIND_COUNT + 1] = { NULL };
  guint count = 0;
  for (KlFailureKind kind = 0; chosen != NULL && kind < KL_FAILURE_KIND_COUNT; kind++) {
    if (chosen->kinds >> kind & 1) {
      self->kinds[count] = kind;
      labels[count++] = _(kl_failure_get_info(kind)->label);
    }
  }
  self->is_filling = true;
  gtk_string_list_splice(self->kind_names, 0,
                         g_list_model_get_n_items(G_LIST_MODEL(self->kind_names)), labels);
  gtk_drop_down_set_selected(self->kind, 0);
  self->is_filling = false;
  g_autofree char *title =
      chosen != NULL ? g_strjoin(" · ", chosen->name, chosen->description, NULL) : g_strdup("");
  gtk_label_set_text(self->chosen, title);
  gtk_widget_set_sensitive(self->fields, chosen != NULL);
  on_kind_changed(self);
}

static void fill(KlFaultForm *self) {
  g_clear_pointer(&self->breakables, g_array_unref);
  gtk_string_list_splice(self->names, 0, g_list_model_get_n_items(G_LIST_MODEL(self->names)), NULL);
  self->breakables = kl_breakables_list(self->program, gtk_editable_get_text(self->search));
  g_autofree const char **names = g_new0(const char *, self->breakables->len + 1);
  for (guint i = 0; i < self->breakables->len; i++)
    names[i] = g_array_index(self->breakables, KlBreakable, i).name;
  gtk_string_list_splice(self->names, 0, 0, names);
  gtk_widget_set_visible(self->nothing, self->breakables->len == 0);
  on_target_changed(self);
}

static void on_program_changed(KlFaultForm *self) {
  KlProgram *program = kl_run_model_get_program(kl_panel_get_model(self));
  if (program == self->program && self->breakables != NULL)
    return;
  g_clear_pointer(&self->program, kl_program_unref);
  self->program = program != NULL ? kl_program_ref(program) : NULL;
  fill(self);
}

static void set_up_target(KlFaultForm *self, GtkListItem *item) {
  GtkWidget *box = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 8, "desk-target");
  GtkWidget *name = kl_parts_new_label("", "heading");
  GtkWidget *description = kl_parts_new_label("", "dim-label");
  g_object_set(name, "width-chars", 9, "max-width-chars", 16, "ellipsize", PANGO_ELLIPSIZE_END,
               NULL);
  g_object_set(description, "max-width-chars", 1, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END,
               NULL);
  gtk_box_append(GTK_BOX(box), name);
  gtk_box_append(GTK_BOX(box), description);
  gtk_list_item_set_child(item, box);
}

static void bind_target(KlFaultForm *self, GtkListItem *item) {
  const KlBreakable *breakable =
      &g_array_index(self->breakables, KlBreakable, gtk_list_item_get_position(item));
  GtkWidget *box = gtk_list_item_get_child(item);
  gtk_label_set_text(GTK_LABEL(gtk_widget_get_first_child(box)), breakable->name);
  gtk_label_set_text(GTK_LABEL(gtk_widget_get_last_child(box)), breakable->description);
  gtk_widget_set_tooltip_text(box, breakable->description);
}

static void attach(KlPanel *panel, KlRunModel *run) {
  KlFaultForm *self = KL_FAULT_FORM(panel);
  kl_parts_listen(run, self, G_CALLBACK(on_program_changed), "program-changed", NULL);
  kl_parts_listen(run, self, G_CALLBACK(check), "state-changed", NULL);
  on_program_changed(self);
  on_cue_changed(self);
}

static void kl_fault_form_dispose(GObject *object) {
  KlFaultForm *self = KL_FAULT_FORM(object);
  if (self->selection != NULL)
    g_signal_handlers_disconnect_by_data(self->selection, self);
  self->is_filling = true;
  G_OBJECT_CLASS(kl_fault_form_parent_class)->dispose(object);
  g_clear_pointer(&self->breakables, g_array_unref);
  g_clear_pointer(&self->program, kl_program_unref);
}

static void kl_fault_form_class_init(KlFaultFormClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_fault_form_dispose;
  KL_PANEL_CLASS(klass)->attach = attach;
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/desk/kl-fault-form.ui");
  gtk_widget_class_bind_template_child(widget_class, KlFaultForm, search);
  gtk_widget_class_bind_template_child(widget_class, KlFaultForm, amount);
  gtk_widget_class_bind_template_child(widget_class, KlFaultForm, cue_text);
  gtk_widget_class_bind_template_child(widget_class, KlFaultForm, selection);
  gtk_widget_class_bind_template_child(widget_class, KlFaultForm, names);
  gtk_widget_class_bind_template_child(widget_class, KlFaultForm, kind_names);
  gtk_widget_class_bind_template_child(widget_class, KlFaultForm, kind);
  gtk_widget_class_bind_template_child(widget_class, KlFaultForm, cue);
  gtk_widget_class_bind_template_child(widget_class, KlFaultForm, fields);
  gtk_widget_class_bind_template_child(widget_class, KlFaultForm, chosen);
  gtk_widget_class_bind_template_child(widget_class, KlFaultForm, amount_row);
  gtk_widget_class_bind_template_child(widget_class, KlFaultForm, nothing);
  gtk_widget_class_bind_template_child(widget_class, KlFaultForm, amount_meaning);
  gtk_widget_class_bind_template_child(widget_class, KlFaultForm, note);
  gtk_widget_class_bind_template_child(widget_class, KlFaultForm, problem);
  gtk_widget_class_bind_template_child(widget_class, KlFaultForm, order);
  gtk_widget_class_bind_template_callback(widget_class, fill);
  gtk_widget_class_bind_template_callback(widget_class, check);
  gtk_widget_class_bind_template_callback(widget_class, set_up_target);
  gtk_widget_class_bind_template_callback(widget_class, bind_target);
  gtk_widget_class_bind_template_callback(widget_class, on_target_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_kind_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_cue_changed);
  gtk_widget_class_bind_template_callback(widget_class, on_order);
}

static void kl_fault_form_init(KlFaultForm *self) { gtk_widget_init_template(GTK_WIDGET(self)); }
