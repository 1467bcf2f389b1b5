#include "ui/desk/kl-attempt-panel.h"

#include "ui/desk/kl-desk-list.h"
#include "ui/model/kl-run-model-training.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

struct _KlAttemptPanel {
  KlPanel parent_instance;
  GtkLabel *title, *trainee, *score, *verdict, *problem;
  GtkWidget *stop, *debrief;
  KlDeskList *tasks;
};

G_DEFINE_FINAL_TYPE(KlAttemptPanel, kl_attempt_panel, KL_TYPE_PANEL)

static void on_stop(KlAttemptPanel *self) { kl_run_model_stop_attempt(kl_panel_get_model(self)); }

static void show_figures(KlAttemptPanel *self, const KlStanding *standing) {
  g_autofree char *elapsed = kl_clock_format(standing->elapsed_us);
  g_autofree char *duration = kl_clock_format(standing->duration_us);
  /* Translators: the trainee, the time used and the time limit. */
  g_autofree char *trainee = g_strdup_printf(
      _("%s · %s of %s"), kl_run_model_get_trainee(kl_panel_get_model(self)), elapsed, duration);
  g_autofree char *points = kl_points_format(standing->score, false);
  g_autofree char *most = kl_points_format(standing->most_points, false);
  g_autofree char *mark = kl_points_format(standing->pass_mark, false);
  g_autofree char *score = g_strdup_printf(_("Score %s of %s · pass mark %s"), points, most, mark);
  kl_parts_set_text(self->trainee, trainee);
  kl_parts_set_text(self->score, score);
}

static void show_verdict(KlAttemptPanel *self, const KlStanding *standing) {
  bool is_over = standing->outcome != KL_ATTEMPT_RUNNING;
  g_autofree char *verdict =
      g_strjoin(". ", kl_attempt_outcome_describe(standing->outcome), standing->reason, NULL);
  kl_parts_show_text(self->verdict, is_over ? verdict : NULL);
  kl_parts_set_class(GTK_WIDGET(self->verdict), "success", standing->outcome == KL_ATTEMPT_PASSED);
  kl_parts_set_class(GTK_WIDGET(self->verdict), "error", standing->outcome == KL_ATTEMPT_FAILED);
  kl_parts_show_problem(self->problem, standing->storage_error);
  gtk_widget_set_visible(self->stop, !is_over);
  gtk_widget_set_visible(self->debrief, is_over);
}

static void refresh(KlAttemptPanel *self) {
  KlRunModel *run = kl_panel_get_model(self);
  const KlStanding *standing = kl_run_model_get_standing(run);
  const KlExercise *exercise = kl_run_model_get_exercise(run);
  bool has_attempt = exercise != NULL && standing != NULL && standing->has_exercise;
  gtk_widget_set_visible(GTK_WIDGET(self), has_attempt);
  if (!has_attempt)
    return;
  kl_parts_set_text(self->title, kl_exercise_get_title(exercise));
  show_figures(self, standing);
  show_verdict(self, standing);
  kl_desk_list_show(self->tasks, kl_desk_list_tasks(standing));
}

static void attach(KlPanel *panel, KlRunModel *run) {
  kl_parts_listen(run, panel, G_CALLBACK(refresh), "updated", "state-changed", NULL);
  refresh(KL_ATTEMPT_PANEL(panel));
}

static void kl_attempt_panel_class_init(KlAttemptPanelClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  KL_PANEL_CLASS(klass)->attach = attach;
  g_type_ensure(KL_TYPE_DESK_LIST);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/desk/kl-attempt-panel.ui");
  gtk_widget_class_bind_template_child(widget_class, KlAttemptPanel, title);
  gtk_widget_class_bind_template_child(widget_class, KlAttemptPanel, trainee);
  gtk_widget_class_bind_template_child(widget_class, KlAttemptPanel, score);
  gtk_widget_class_bind_template_child(widget_class, KlAttemptPanel, verdict);
  gtk_widget_class_bind_template_child(widget_class, KlAttemptPanel, problem);
  gtk_widget_class_bind_template_child(widget_class, KlAttemptPanel, stop);
  gtk_widget_class_bind_template_child(widget_class, KlAttemptPanel, debrief);
  gtk_widget_class_bind_template_child(widget_class, KlAttemptPanel, tasks);
  gtk_widget_class_bind_template_callback(widget_class, on_stop);
}

static void kl_attempt_panel_init(KlAttemptPanel *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
