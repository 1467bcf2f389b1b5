#include "ui/training/kl-exercise-chooser.h"

#include "ui/model/kl-preferences.h"
#include "ui/model/kl-run-model-hardware.h"
#include "ui/model/kl-run-model-training.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-work-bar.h"
#include "ui/training/kl-training-parts.h"

#include <glib/gi18n-lib.h>

struct _KlExerciseChooser {
  AdwBin parent_instance;
  KlRunner *runner;
  char *chosen; /* the path of an exercise, since each build makes them anew */
  GtkWidget *choices, *form, *start, *waiting;
  GtkLabel *facts, *briefing, *problem;
  GtkEditable *name;
  GtkMenuButton *earlier;
  bool is_starting; /* the setup that is under way is its own */
};

G_DEFINE_FINAL_TYPE(KlExerciseChooser, kl_exercise_chooser, ADW_TYPE_BIN)

static KlRunModel *get_run(KlExerciseChooser *self) {
  return kl_runner_get_run_model(self->runner);
}

/* May be NULL. */
static const GPtrArray *get_exercises(KlExerciseChooser *self) {
  return kl_workspace_get_build(kl_runner_get_workspace(self->runner))->exercises;
}

/* The first, if the chosen one is gone; NULL if there are none. */
static KlExercise *find_chosen(KlExerciseChooser *self) {
  const GPtrArray *exercises = get_exercises(self);
  if (exercises == NULL || exercises->len == 0)
    return NULL;
  for (guint i = 0; i < exercises->len; i++) {
    if (g_strcmp0(kl_exercise_get_path(exercises->pdata[i]), self->chosen) == 0)
      return exercises->pdata[i];
  }
  return exercises->pdata[0];
}

static void set_chosen(KlExerciseChooser *self, const char *path) {
  char *copy = g_strdup(path);
  g_free(self->chosen);
  self->chosen = copy;
}

static char *format_facts(const KlExercise *exercise) {
  int64_t cycles_us = (int64_t)exercise->duration.cycles * exercise->setup->period_us;
  g_autofree char *time = kl_clock_format(exercise->duration.time_us + cycles_us);
  g_autofree char *mark = kl_points_format(exercise->pass_mark, false);
  g_autofree char *most = kl_points_format(exercise->most_points, false);
  return g_strdup_printf(_("Time limit %s · pass mark %s of %s"), time, mark, most);
}

static void show_chosen(KlExerciseChooser *self) {
  const KlExercise *exercise = find_chosen(self);
  bool is_sound = exercise != NULL && !exercise->has_errors;
  bool is_waiting = kl_run_model_is_setting_up(get_run(self));
  g_autofree char *facts = is_sound ? format_facts(exercise) : NULL;
  g_autofree char *briefing = exercise != NULL ? kl_training_format_briefing(exercise) : NULL;
  kl_parts_show_text(self->facts, facts);
  kl_parts_show_text(self->briefing, exercise != NULL
                                         ? briefing
                                         : _("This project has no exercises. They are files in "
                                             "its folder “exercises”."));
  kl_parts_show_problem(self->problem, exercise != NULL && !is_sound
                                           ? _("This exercise or its project has errors, which "
                                               "the studio lists")
                                           : NULL);
  gtk_widget_set_visible(self->form, exercise != NULL);
  gtk_widget_set_sensitive(self->start, is_sound);
  gtk_widget_set_visible(self->start, !is_waiting);
  gtk_widget_set_visible(self->waiting, is_waiting);
}

static void on_choice_toggled(KlExerciseChooser *self, GtkCheckButton *choice) {
  if (!gtk_check_button_get_active(choice))
    return;
  set_chosen(self, g_object_get_data(G_OBJECT(choice), "kl-path"));
  show_chosen(self);
}

static void show_choices(KlExerciseChooser *self) {
  const GPtrArray *exercises = get_exercises(self);
  kl_training_empty_box(self->choices);
  for (guint i = 0; exercises != NULL && i < exercises->len; i++) {
    KlExercise *exercise = exercises->pdata[i];
    GtkWidget *title = kl_parts_new_paragraph(kl_exercise_get_title(exercise), "");
    gtk_widget_set_margin_start(title, 4);
    GtkWidget *choice = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", title, "group",
                                     gtk_widget_get_first_child(self->choices), "active",
                                     exercise == find_chosen(self), NULL);
    kl_parts_set_name(choice, kl_exercise_get_title(exercise));
    g_object_set_data_full(G_OBJECT(choice), "kl-path", g_strdup(kl_exercise_get_path(exercise)),
                           g_free);
    g_signal_connect_swapped(choice, "toggled", G_CALLBACK(on_choice_toggled), self);
    gtk_box_append(GTK_BOX(self->choices), choice);
  }
  show_chosen(self);
}

/* Trainees */

static void on_trainee_chosen(GtkWidget *widget, const char *action, GVariant *name) {
  gtk_editable_set_text(KL_EXERCISE_CHOOSER(widget)->name, g_variant_get_string(name, NULL));
}

static void list_trainees(KlExerciseChooser *self) {
  g_autofree char *path = kl_run_model_dup_attempts_path(get_run(self));
  g_autoptr(GPtrArray) names = path != NULL ? kl_attempts_list_trainees(path, NULL) : NULL;
  g_autoptr(GMenu) menu = g_menu_new();
  for (guint i = 0; names != NULL && i < names->len; i++) {
    g_autofree char *name = g_utf8_make_valid(names->pdata[i], -1);
    g_autoptr(GString) label = g_string_new(name);
    g_string_replace(label, "_", "__", 0);
    g_autoptr(GMenuItem) item = g_menu_item_new(label->str, NULL);
    g_menu_item_set_action_and_target(item, "chooser.trainee", "s", name);
    g_menu_append_item(menu, item);
  }
  gtk_menu_button_set_menu_model(self->earlier, G_MENU_MODEL(menu));
  gtk_widget_set_visible(GTK_WIDGET(self->earlier), names != NULL && names->len > 0);
}

/* Starting */

static void on_started(GObject *run, GAsyncResult *result, void *data) {
  g_autoptr(KlExerciseChooser) self = data;
  g_autoptr(GError) error = NULL;
  bool has_started = kl_run_model_start_exercise_finish(result, &error);
  self->is_starting = false;
  if (has_started) {
    kl_run_model_resume(KL_RUN_MODEL(run), KL_RESUME_RUN);
    g_signal_emit_by_name(self, "started");
  } else if (!g_error_matches(error, G_IO_ERROR, G_IO_ERROR_CANCELLED)) {
    kl_parts_show_problem(self->problem, error->message);
  }
}

static void start(void *owner, void *name) {
  KlExerciseChooser *self = owner;
  if (self->is_starting || find_chosen(self) == NULL || find_chosen(self)->has_errors)
    return;
  /* The runner is to have loaded the text that the exercise runs. A run with devices that has
   * begun meanwhile is left to refuse the exercise. */
  if (kl_runner_is_outdated(self->runner) && !kl_run_model_is_wired(get_run(self)))
    kl_runner_stop(self->runner);
  kl_preferences_set_trainee(name);
  self->is_starting = true;
  kl_run_model_start_exercise(get_run(self), find_chosen(self), name, on_started,
                              g_object_ref(self));
}

static void on_start(KlExerciseChooser *self) {
  if (self->is_starting)
    return;
  g_autofree char *name = g_strstrip(g_strdup(gtk_editable_get_text(self->name)));
  if (name[0] == '\0') {
    kl_parts_show_problem(self->problem, _("Enter the trainee’s name first"));
    gtk_widget_grab_focus(GTK_WIDGET(self->name));
    return;
  }
  g_autoptr(GError) refusal = NULL;
  if (!kl_run_model_check_unwired(get_run(self), &refusal)) {
    kl_parts_show_problem(self->problem, refusal->message);
    return;
  }
  kl_workspace_build_then(kl_runner_get_workspace(self->runner), kl_work_list_of(self),
                          kl_sequel_new(start, self, g_steal_pointer(&name), g_free));
}

static void on_cancel(KlExerciseChooser *self) { kl_run_model_cancel_setup(get_run(self)); }

/* Building */

static GtkWidget *new_name_row(KlExerciseChooser *self) {
  g_autofree char *remembered = kl_preferences_dup_trainee();
  self->name = g_object_new(GTK_TYPE_ENTRY, "text", remembered, "placeholder-text",
                            _("Surname and initials"), "max-length", KL_MAX_TRAINEE_CHARACTERS,
                            "hexpand", TRUE, NULL);
  kl_parts_set_name(self->name, _("Trainee"));
  g_signal_connect_swapped(self->name, "activate", G_CALLBACK(on_start), self);
  g_signal_connect_swapped(self->name, "changed", G_CALLBACK(show_chosen), self);
  self->earlier = GTK_MENU_BUTTON(gtk_menu_button_new());
  kl_parts_describe(self->earlier, _("Earlier Trainees"));
  GtkWidget *row = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 0, "linked");
  gtk_box_append(GTK_BOX(row), GTK_WIDGET(self->name));
  gtk_box_append(GTK_BOX(row), GTK_WIDGET(self->earlier));
  return row;
}

static GtkWidget *new_waiting_row(KlExerciseChooser *self) {
  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
  GtkWidget *label = kl_parts_new_label(_("Preparing…"), "");
  g_object_set(label, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  gtk_box_append(GTK_BOX(row), g_object_new(GTK_TYPE_SPINNER, "spinning", TRUE, NULL));
  gtk_box_append(GTK_BOX(row), label);
  gtk_box_append(GTK_BOX(row),
                 kl_training_new_button(_("_Cancel"), NULL, G_CALLBACK(on_cancel), self));
  return row;
}

static GtkWidget *new_form(KlExerciseChooser *self) {
  GtkBox *form = GTK_BOX(kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 6, "kl-training-page"));
  self->problem = kl_parts_new_problem();
  self->start = kl_training_new_button(_("_Start the Exercise"), "suggested-action",
                                       G_CALLBACK(on_start), self);
  self->waiting = new_waiting_row(self);
  gtk_box_append(form, kl_parts_new_label(_("Trainee"), "heading"));
  gtk_box_append(form, new_name_row(self));
  gtk_box_append(form, GTK_WIDGET(self->problem));
  gtk_box_append(form, self->start);
  gtk_box_append(form, self->waiting);
  return GTK_WIDGET(form);
}

static void kl_exercise_chooser_init(KlExerciseChooser *self) {
  GtkBox *page = GTK_BOX(kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 8, "kl-training-page"));
  self->choices = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  self->facts = GTK_LABEL(kl_parts_new_paragraph("", "caption-heading"));
  self->briefing = GTK_LABEL(kl_parts_new_paragraph("", ""));
  gtk_box_append(page, kl_parts_new_label(_("Exercises"), "title-4"));
  gtk_box_append(page, self->choices);
  gtk_box_append(page, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
  gtk_box_append(page, GTK_WIDGET(self->facts));
  gtk_box_append(page, GTK_WIDGET(self->briefing));
  GtkWidget *scroller = kl_training_new_scroller(GTK_WIDGET(page));
  gtk_scrolled_window_set_overlay_scrolling(GTK_SCROLLED_WINDOW(scroller), FALSE);
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  self->form = new_form(self);
  gtk_box_append(GTK_BOX(box), scroller);
  gtk_box_append(GTK_BOX(box), self->form);
  adw_bin_set_child(ADW_BIN(self), box);
}

GtkWidget *kl_exercise_chooser_new(KlRunner *runner) {
  KlExerciseChooser *self = g_object_new(KL_TYPE_EXERCISE_CHOOSER, NULL);
  self->runner = g_object_ref(runner);
  kl_parts_listen(kl_runner_get_workspace(runner), self, G_CALLBACK(show_choices), "built", NULL);
  kl_parts_listen(get_run(self), self, G_CALLBACK(show_chosen), "exercise-changed", NULL);
  g_signal_connect(self, "map", G_CALLBACK(list_trainees), NULL);
  show_choices(self);
  return GTK_WIDGET(self);
}

/* An exercise does not begin after the window that asked for it has been closed. */
static void kl_exercise_chooser_unroot(GtkWidget *widget) {
  GTK_WIDGET_CLASS(kl_exercise_chooser_parent_class)->unroot(widget);
  if (KL_EXERCISE_CHOOSER(widget)->is_starting)
    on_cancel(KL_EXERCISE_CHOOSER(widget));
}

static void kl_exercise_chooser_finalize(GObject *object) {
  KlExerciseChooser *self = KL_EXERCISE_CHOOSER(object);
  g_object_unref(self->runner);
  g_free(self->chosen);
  G_OBJECT_CLASS(kl_exercise_chooser_parent_class)->finalize(object);
}

static void kl_exercise_chooser_class_init(KlExerciseChooserClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_exercise_chooser_finalize;
  GTK_WIDGET_CLASS(klass)->unroot = kl_exercise_chooser_unroot;
  gtk_widget_class_install_action(GTK_WIDGET_CLASS(klass), "chooser.trainee", "s",
                                  on_trainee_chosen);
  g_signal_new("started", KL_TYPE_EXERCISE_CHOOSER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
}
