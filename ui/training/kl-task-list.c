#include "ui/training/kl-task-list.h"

#include "ui/model/kl-run-model-training.h"
#include "ui/panels/kl-parts.h"
#include "ui/training/kl-training-parts.h"

#include <glib/gi18n-lib.h>

struct _KlTaskList {
  KlPanel parent_instance;
  GtkWidget *box;
  char *shape;        /* what the rows were made for, so that a click never loses its button */
  GPtrArray *details; /* a GtkLabel for each goal; NULL for one that is not shown */
};

G_DEFINE_FINAL_TYPE(KlTaskList, kl_task_list, KL_TYPE_PANEL)

static const KlTask *get_task(const GArray *tasks, guint index) {
  return &g_array_index(tasks, KlTask, index);
}

static char *describe_open_goal(const KlTask *goal) {
  g_autofree char *points = kl_points_format(goal->points, true);
  GString *text = g_string_new(points);
  if (goal->is_required)
    g_string_append_printf(text, " · %s", _("required"));
  if (goal->remaining_us >= 0) {
    g_autofree char *left = kl_clock_format(goal->remaining_us + G_USEC_PER_SEC - 1);
    g_string_append_printf(g_string_append(text, " · "), _("%s left"), left);
  }
  if (goal->held_us > 0) {
    g_autofree char *held = kl_clock_format(goal->held_us), *hold = kl_clock_format(goal->hold_us);
    g_string_append_printf(g_string_append_c(text, '\n'), _("Keep it so: %s of %s"), held, hold);
  }
  return g_string_free(text, FALSE);
}

static char *describe_goal(const KlTask *goal) {
  if (goal->state == KL_TASK_OPEN)
    return describe_open_goal(goal);
  g_autofree char *points = kl_points_format(goal->points, true);
  return goal->state == KL_TASK_DONE ? g_strdup_printf("✓ %s · %s", _("Goal met"), points)
                                     : g_strdup_printf("✗ %s", _("Goal missed"));
}

static GtkWidget *add_card(KlTaskList *self, const KlTask *task, const char *detail) {
  GtkWidget *card = kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 2, "kl-task");
  GtkWidget *label = kl_parts_new_paragraph(detail, "caption numeric");
  kl_parts_set_class(card, "kl-open", task->state == KL_TASK_OPEN);
  gtk_box_append(GTK_BOX(card), kl_parts_new_paragraph(task->text, ""));
  gtk_box_append(GTK_BOX(card), label);
  gtk_box_append(GTK_BOX(self->box), card);
  return label;
}

static void add_goals(KlTaskList *self, const KlStanding *standing) {
  bool has_open = false;
  gtk_box_append(GTK_BOX(self->box), kl_parts_new_label(_("Tasks"), "heading"));
  for (guint i = 0; i < standing->goals->len; i++) {
    const KlTask *goal = get_task(standing->goals, i);
    GtkWidget *detail = goal->state != KL_TASK_WAITING ? add_card(self, goal, "") : NULL;
    g_ptr_array_add(self->details, detail);
    has_open |= goal->state == KL_TASK_OPEN;
    if (goal->state == KL_TASK_DONE || goal->state == KL_TASK_MISSED)
      gtk_widget_add_css_class(detail, goal->state == KL_TASK_DONE ? "success" : "error");
  }
  if (!has_open && standing->outcome == KL_ATTEMPT_RUNNING)
    gtk_box_append(GTK_BOX(self->box),
                   kl_parts_new_paragraph(_("Watch the plant. Tasks appear here as things happen."),
                                          "dim-label"));
}

static void on_take_hint(KlTaskList *self, GObject *button) {
  kl_run_model_take_hint(kl_panel_get_model(self),
                         GPOINTER_TO_UINT(g_object_get_data(button, "kl-hint")));
}

static void add_hint(KlTaskList *self, const KlTask *hint) {
  g_autofree char *cost = kl_points_format(-hint->points, true);
  if (hint->state == KL_TASK_DONE) {
    g_autofree char *detail = g_strdup_printf("%s · %s", _("Hint"), cost);
    add_card(self, hint, hint->points > 0 ? detail : _("Hint"));
    return;
  }
  /* Translators: %s is its cost in points, such as "−10". */
  g_autofree char *label = g_strdup_printf(_("Take a Hint (%s points)"), cost);
  GtkWidget *button = kl_training_new_button(hint->points > 0 ? label : _("Take a Free Hint"), NULL,
                                             G_CALLBACK(on_take_hint), self);
  g_object_set_data(G_OBJECT(button), "kl-hint", GUINT_TO_POINTER(hint->id));
  gtk_box_append(GTK_BOX(self->box), button);
}

static void make_rows(KlTaskList *self, const KlStanding *standing) {
  kl_training_empty_box(self->box);
  g_ptr_array_set_size(self->details, 0);
  add_goals(self, standing);
  for (guint i = 0; i < standing->hints->len; i++) {
    const KlTask *hint = get_task(standing->hints, i);
    if (hint->state == KL_TASK_DONE ||
        (hint->state == KL_TASK_OPEN && standing->outcome == KL_ATTEMPT_RUNNING))
      add_hint(self, hint);
  }
}

static char *make_shape(const KlStanding *standing) {
  GString *shape = g_string_new(kl_attempt_outcome_describe(standing->outcome));
  const GArray *lists[] = { standing->goals, standing->hints };
  for (size_t i = 0; i < G_N_ELEMENTS(lists); i++) {
    for (guint j = 0; j < lists[i]->len; j++)
      g_string_append_c(shape, (char)('0' + get_task(lists[i], j)->state));
  }
  return g_string_free(shape, FALSE);
}

static void refresh(KlTaskList *self) {
  const KlStanding *standing = kl_run_model_get_standing(kl_panel_get_model(self));
  if (standing == NULL || !standing->has_exercise)
    return;
  g_autofree char *old_shape = self->shape;
  self->shape = make_shape(standing);
  if (g_strcmp0(old_shape, self->shape) != 0)
    make_rows(self, standing);
  for (guint i = 0; i < self->details->len; i++) {
    if (self->details->pdata[i] == NULL)
      continue;
    g_autofree char *text = describe_goal(get_task(standing->goals, i));
    kl_parts_set_text(self->details->pdata[i], text);
  }
}

static void restart(KlTaskList *self) {
  g_clear_pointer(&self->shape, g_free);
  kl_training_empty_box(self->box);
  refresh(self);
}

static void attach(KlPanel *panel, KlRunModel *model) {
  kl_parts_listen(model, panel, G_CALLBACK(refresh), "updated", NULL);
  kl_parts_listen(model, panel, G_CALLBACK(restart), "restarted", NULL);
  refresh(KL_TASK_LIST(panel));
}

static void kl_task_list_finalize(GObject *object) {
  g_free(KL_TASK_LIST(object)->shape);
  g_ptr_array_unref(KL_TASK_LIST(object)->details);
  G_OBJECT_CLASS(kl_task_list_parent_class)->finalize(object);
}

static void kl_task_list_class_init(KlTaskListClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_task_list_finalize;
  KL_PANEL_CLASS(klass)->attach = attach;
}

static void kl_task_list_init(KlTaskList *self) {
  self->details = g_ptr_array_new();
  self->box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 6);
  gtk_widget_remove_css_class(GTK_WIDGET(self), "kl-panel");
  adw_bin_set_child(ADW_BIN(self), self->box);
}
