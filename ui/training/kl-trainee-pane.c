#include "ui/training/kl-trainee-pane.h"

#include "ui/dialogs/kl-dialogs.h"
#include "ui/model/kl-run-model-training.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-work-bar.h"
#include "ui/training/kl-attempt-list.h"
#include "ui/training/kl-debrief-window.h"
#include "ui/training/kl-exercise-chooser.h"
#include "ui/training/kl-task-list.h"
#include "ui/training/kl-training-parts.h"

#include <glib/gi18n-lib.h>

typedef enum { STAGE_CHOOSING, STAGE_UNDER_WAY, STAGE_OVER } Stage;

struct _KlTraineePane {
  AdwBin parent_instance;
  KlRunner *runner;
  Stage stage;
  int64_t doubted_id; /* the attempt that the question of giving up was about */
  GtkStack *pages;
  GtkLabel *title, *trainee, *time_left, *notice, *briefing, *problem;
  GtkProgressBar *progress;
  AdwBin *verdict;
  GtkWidget *tasks, *during[3], *after;
};

G_DEFINE_FINAL_TYPE(KlTraineePane, kl_trainee_pane, ADW_TYPE_BIN)

static KlRunModel *get_run(KlTraineePane *self) { return kl_runner_get_run_model(self->runner); }

static GtkWindow *get_window(KlTraineePane *self) {
  return GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self)));
}

/* Showing */

static void set_stage(KlTraineePane *self, Stage stage) {
  if (stage == self->stage)
    return;
  self->stage = stage;
  gtk_stack_set_visible_child_name(self->pages, stage == STAGE_CHOOSING ? "choice" : "attempt");
  if (stage == STAGE_CHOOSING)
    return;
  for (size_t i = 0; i < G_N_ELEMENTS(self->during); i++)
    gtk_widget_set_visible(self->during[i], stage == STAGE_UNDER_WAY);
  gtk_widget_set_visible(self->after, stage == STAGE_OVER);
  gtk_widget_set_visible(GTK_WIDGET(self->verdict), stage == STAGE_OVER);
  if (stage == STAGE_OVER)
    adw_bin_set_child(self->verdict,
                      kl_training_new_verdict(kl_run_model_get_standing(get_run(self))));
  const KlExercise *exercise = kl_run_model_get_exercise(get_run(self));
  g_autofree char *briefing = kl_training_format_briefing(exercise);
  kl_parts_set_text(self->title, kl_exercise_get_title(exercise));
  kl_parts_set_text(self->trainee, kl_run_model_get_trainee(get_run(self)));
  kl_parts_set_text(self->briefing, briefing);
  g_signal_emit_by_name(self, "needs-attention");
}

static void show_progress(KlTraineePane *self, const KlStanding *standing) {
  KlRunModel *run = get_run(self);
  int64_t left_us = standing->duration_us - standing->elapsed_us;
  g_autofree char *left = kl_clock_format(left_us + G_USEC_PER_SEC - 1);
  g_autofree char *text = g_strdup_printf(_("%s left"), left);
  kl_parts_set_text(self->time_left, text);
  /* By whole seconds, so that it is not drawn at each report. */
  int64_t shown_us = left_us - left_us % G_USEC_PER_SEC;
  double share = (double)shown_us / (double)MAX(standing->duration_us, 1);
  if (share != gtk_progress_bar_get_fraction(self->progress))
    gtk_progress_bar_set_fraction(self->progress, share);
  bool is_frozen = kl_run_model_get_state(run) != KL_RUN_RUNNING || kl_run_model_is_stepping(run);
  kl_parts_show_text(self->notice,
                     self->stage != STAGE_UNDER_WAY ? NULL
                     : kl_run_model_is_in_past(run)
                         ? _("The instructor is showing an earlier moment. Commands are not taken.")
                     : is_frozen ? _("Frozen by the instructor. Your time is not running.")
                                 : NULL);
  g_autofree char *problem =
      standing->storage_error != NULL
          ? g_strdup_printf(_("The attempt is not being kept: %s"), standing->storage_error)
          : NULL;
  kl_parts_show_text(self->problem, problem);
}

static void refresh(KlTraineePane *self) {
  const KlStanding *standing = kl_run_model_get_standing(get_run(self));
  if (kl_run_model_get_exercise(get_run(self)) == NULL) {
    set_stage(self, STAGE_CHOOSING);
  } else if (standing != NULL) {
    set_stage(self, standing->outcome == KL_ATTEMPT_RUNNING ? STAGE_UNDER_WAY : STAGE_OVER);
    show_progress(self, standing);
  }
}

static void on_restarted(KlTraineePane *self) {
  set_stage(self, STAGE_CHOOSING);
  refresh(self);
}

/* Commands */

static void on_given_up(KlTraineePane *self) {
  if (kl_run_model_get_attempt_id(get_run(self)) == self->doubted_id)
    kl_run_model_stop_attempt(get_run(self));
}

static void on_give_up(KlTraineePane *self) {
  self->doubted_id = kl_run_model_get_attempt_id(get_run(self));
  AdwMessageDialog *dialog =
      kl_dialog_new_question(get_window(self), _("Give Up the Exercise?"),
                             _("The attempt will be kept as stopped, and not passed. "
                               "Its debrief will show what happened."));
  kl_dialog_add_response(dialog, "stop", _("_Give Up"), ADW_RESPONSE_DESTRUCTIVE);
  g_signal_connect_object(dialog, "response::stop", G_CALLBACK(on_given_up), self,
                          G_CONNECT_SWAPPED);
  gtk_window_present(GTK_WINDOW(dialog));
}

static void on_debrief(KlTraineePane *self) {
  kl_debrief_window_open(get_window(self), self->runner,
                         kl_run_model_get_attempt_id(get_run(self)));
}

/* The plant is not left standing as the exercise ended. */
static void leave(void *owner, void *nothing) {
  KlTraineePane *self = owner;
  if (!kl_runner_restart(self->runner))
    kl_runner_stop(self->runner);
}

static void on_leave(KlTraineePane *self) {
  kl_workspace_build_then(kl_runner_get_workspace(self->runner), kl_work_list_of(self),
                          kl_sequel_new(leave, self, NULL, NULL));
}

static void on_attempts(KlTraineePane *self) {
  kl_attempt_list_present(get_window(self), self->runner);
}

/* Building */

static GtkWidget *new_column(const char *classes, GtkWidget *const *children) {
  GtkWidget *box = kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 6, classes);
  for (; *children != NULL; children++)
    gtk_box_append(GTK_BOX(box), *children);
  return box;
}

#define COLUMN(classes, ...) new_column(classes, (GtkWidget *[]){ __VA_ARGS__, NULL })

static GtkWidget *new_head(KlTraineePane *self) {
  self->title = GTK_LABEL(kl_parts_new_paragraph("", "title-4"));
  self->trainee = GTK_LABEL(kl_parts_new_paragraph("", "dim-label"));
  self->time_left = GTK_LABEL(kl_parts_new_label("", "title-2 numeric"));
  self->progress = GTK_PROGRESS_BAR(gtk_progress_bar_new());
  self->problem = kl_parts_new_problem();
  self->verdict = ADW_BIN(adw_bin_new());
  self->during[0] = COLUMN("", GTK_WIDGET(self->time_left), GTK_WIDGET(self->progress));
  return COLUMN("kl-training-page", GTK_WIDGET(self->title), GTK_WIDGET(self->trainee),
                self->during[0], GTK_WIDGET(self->verdict), GTK_WIDGET(self->problem));
}

static GtkWidget *new_attempt_page(KlTraineePane *self) {
  self->notice = GTK_LABEL(kl_parts_new_paragraph("", "kl-training-notice heading"));
  self->tasks = g_object_new(KL_TYPE_TASK_LIST, NULL);
  kl_panel_set_model(KL_PANEL(self->tasks), get_run(self));
  self->briefing = GTK_LABEL(kl_parts_new_paragraph("", ""));
  self->during[1] =
      COLUMN("", kl_parts_new_label(_("Briefing"), "heading"), GTK_WIDGET(self->briefing));
  gtk_widget_set_margin_top(self->during[1], 6);
  self->during[2] = kl_training_new_button(_("_Give Up…"), NULL, G_CALLBACK(on_give_up), self);
  self->after =
      COLUMN("",
             kl_training_new_button(_("Open the _Debrief"), "suggested-action",
                                    G_CALLBACK(on_debrief), self),
             kl_training_new_button(_("_Back to the Exercises"), NULL, G_CALLBACK(on_leave), self));
  GtkWidget *page =
      COLUMN("", new_head(self), GTK_WIDGET(self->notice),
             kl_training_new_scroller(COLUMN("kl-training-page", self->tasks, self->during[1])),
             COLUMN("kl-training-page", self->after, self->during[2]));
  gtk_box_set_spacing(GTK_BOX(page), 0);
  return page;
}

static GtkWidget *new_choice_page(KlTraineePane *self) {
  GtkWidget *attempts =
      kl_training_new_button(_("Earlier _Attempts…"), NULL, G_CALLBACK(on_attempts), self);
  g_object_set(attempts, "margin-start", 12, "margin-end", 12, "margin-bottom", 12, NULL);
  GtkWidget *page = COLUMN("", kl_exercise_chooser_new(self->runner), attempts);
  gtk_box_set_spacing(GTK_BOX(page), 0);
  return page;
}

GtkWidget *kl_trainee_pane_new(KlRunner *runner) {
  KlTraineePane *self = g_object_new(KL_TYPE_TRAINEE_PANE, NULL);
  self->runner = g_object_ref(runner);
  gtk_stack_add_named(self->pages, new_choice_page(self), "choice");
  gtk_stack_add_named(self->pages, new_attempt_page(self), "attempt");
  kl_parts_listen(get_run(self), self, G_CALLBACK(refresh), "updated", "state-changed", NULL);
  kl_parts_listen(get_run(self), self, G_CALLBACK(on_restarted), "restarted", NULL);
  refresh(self);
  return GTK_WIDGET(self);
}

static void kl_trainee_pane_finalize(GObject *object) {
  g_object_unref(KL_TRAINEE_PANE(object)->runner);
  G_OBJECT_CLASS(kl_trainee_pane_parent_class)->finalize(object);
}

static void kl_trainee_pane_class_init(KlTraineePaneClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_trainee_pane_finalize;
  g_signal_new("needs-attention", KL_TYPE_TRAINEE_PANE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
}

static void kl_trainee_pane_init(KlTraineePane *self) {
  self->pages = g_object_new(GTK_TYPE_STACK, "vhomogeneous", FALSE, NULL);
  adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->pages));
}
