#include "ui/panels/kl-failure-popover.h"

#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

typedef struct {
  GtkCheckButton *check; /* NULL if the target cannot have this fault */
  KlCheckedEntry *entry; /* NULL if it has no amount */
  double amount;
} Choice;

struct _KlFailurePopover {
  GtkPopover parent_instance;
  KlRunModel *model;
  KlProgram *program; /* that `target` belongs to */
  KlFailureTarget target;
  Choice choices[KL_FAILURE_KIND_COUNT];
  GtkLabel *problem;
  bool is_showing; /* so a change of a check box is not the user's */
};

G_DEFINE_FINAL_TYPE(KlFailurePopover, kl_failure_popover, GTK_TYPE_POPOVER)

static bool is_live(KlFailurePopover *self) {
  return self->program == kl_run_model_get_program(self->model);
}

static void refresh(KlFailurePopover *self) {
  if (!is_live(self))
    return;
  KlFailureSet set = kl_run_model_get_failures(self->model, self->target);
  self->is_showing = true;
  for (KlFailureKind kind = 0; kind < KL_FAILURE_KIND_COUNT; kind++) {
    Choice *choice = &self->choices[kind];
    if (choice->check != NULL)
      gtk_check_button_set_active(choice->check, kl_failure_set_has(&set, kind));
    if (choice->entry == NULL)
      continue;
    if (kl_failure_set_has(&set, kind))
      choice->amount = set.amounts[kind];
    g_autofree char *text = kl_value_format(kl_value_real(KL_TYPE_F64, choice->amount));
    kl_checked_entry_show(choice->entry, text);
  }
  self->is_showing = false;
}

static void send(KlFailurePopover *self, KlFailureKind kind, bool is_on) {
  g_autoptr(GError) error = NULL;
  KlFailure command = { self->target, kind, !is_on, is_on ? self->choices[kind].amount : 0 };
  if (is_live(self))
    kl_run_model_set_failure(self->model, command, &error);
  kl_parts_show_problem(self->problem, error != NULL ? error->message : NULL);
}

static KlFailureKind find_kind(KlFailurePopover *self, const void *widget) {
  KlFailureKind kind = 0;
  while (self->choices[kind].check != widget && self->choices[kind].entry != widget)
    kind++;
  return kind;
}

/* A fault does not go on with an older amount than the refused one that is shown beside it. */
static void on_toggled(KlFailurePopover *self, GtkCheckButton *check) {
  if (self->is_showing)
    return;
  KlFailureKind kind = find_kind(self, check);
  KlCheckedEntry *entry = self->choices[kind].entry;
  bool is_on = gtk_check_button_get_active(check);
  if (!is_on || entry == NULL || kl_checked_entry_submit(entry))
    send(self, kind, is_on);
  refresh(self);
}

static char *on_submit(KlFailurePopover *self, const char *text, KlCheckedEntry *entry) {
  KlFailureKind kind = find_kind(self, entry);
  g_autoptr(GError) error = NULL;
  double amount;
  if (!kl_plant_view_parse_amount(kind, text, &amount, &error))
    return g_strdup(error->message);
  self->choices[kind].amount = amount;
  if (gtk_check_button_get_active(self->choices[kind].check))
    send(self, kind, true);
  refresh(self);
  return NULL;
}

static GtkWidget *new_amount(KlFailurePopover *self, Choice *choice, const KlFailureInfo *info) {
  GtkWidget *row = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 6, "kl-amount");
  GtkWidget *meaning = kl_parts_new_paragraph(_(info->amount), "caption dim-label");
  choice->entry =
      g_object_new(KL_TYPE_CHECKED_ENTRY, "problem-label", self->problem, "width-chars", 6,
                   "max-width-chars", 6, "xalign", 1.0, "valign", GTK_ALIGN_CENTER, NULL);
  kl_parts_set_name(choice->entry, _(info->amount));
  g_signal_connect_swapped(choice->entry, "submit", G_CALLBACK(on_submit), self);
  gtk_label_set_max_width_chars(GTK_LABEL(meaning), 26);
  gtk_box_append(GTK_BOX(row), GTK_WIDGET(choice->entry));
  gtk_box_append(GTK_BOX(row), meaning);
  return row;
}

static void add_choice(KlFailurePopover *self, GtkBox *form, KlFailureKind kind) {
  const KlFailureInfo *info = kl_failure_get_info(kind);
  Choice *choice = &self->choices[kind];
  choice->amount = info->initial;
  choice->check = GTK_CHECK_BUTTON(gtk_check_button_new_with_label(_(info->label)));
  g_signal_connect_swapped(choice->check, "toggled", G_CALLBACK(on_toggled), self);
  gtk_box_append(form, GTK_WIDGET(choice->check));
  if (info->amount != NULL)
    gtk_box_append(form, new_amount(self, choice, info));
}

GtkWidget *kl_failure_popover_new(KlRunModel *model, KlFailureTarget target) {
  KlFailurePopover *self = g_object_new(KL_TYPE_FAILURE_POPOVER, NULL);
  const KlPlant *plant = kl_run_model_get_plant(model);
  self->model = g_object_ref(model);
  self->program = kl_program_ref(kl_run_model_get_program(model));
  self->target = target;
  self->problem = kl_parts_new_problem();

  g_autofree char *name = kl_plant_name_target(plant, target);
  g_autofree char *title = g_strdup_printf(_("Faults of %s"), name);
  GtkBox *form = GTK_BOX(kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 4, "kl-form"));
  gtk_box_append(form, kl_parts_new_label(title, "heading"));
  unsigned possible = kl_plant_list_possible_failures(plant, target);
  for (KlFailureKind kind = 0; kind < KL_FAILURE_KIND_COUNT; kind++)
    if (possible >> kind & 1)
      add_choice(self, form, kind);
  gtk_box_append(form, GTK_WIDGET(self->problem));
  gtk_popover_set_child(GTK_POPOVER(self), GTK_WIDGET(form));
  kl_parts_listen(model, self, G_CALLBACK(refresh), "inputs-changed", "state-changed", NULL);
  refresh(self);
  return GTK_WIDGET(self);
}

static void kl_failure_popover_finalize(GObject *object) {
  g_object_unref(KL_FAILURE_POPOVER(object)->model);
  kl_program_unref(KL_FAILURE_POPOVER(object)->program);
  G_OBJECT_CLASS(kl_failure_popover_parent_class)->finalize(object);
}

static void kl_failure_popover_class_init(KlFailurePopoverClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_failure_popover_finalize;
}

static void kl_failure_popover_init(KlFailurePopover *self) {}
