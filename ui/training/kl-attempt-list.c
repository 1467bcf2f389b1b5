#include "ui/training/kl-attempt-list.h"

#include "ui/model/kl-run-model-training.h"
#include "ui/panels/kl-parts.h"
#include "ui/training/kl-debrief-window.h"
#include "ui/training/kl-training-parts.h"

#include <glib/gi18n-lib.h>

struct _KlAttemptList {
  AdwBin parent_instance;
  KlRunner *runner;
  GPtrArray *attempts; /* KlAttempt; NULL if they could not be read */
  GtkDropDown *trainees;
  GtkWidget *list;
  GtkLabel *note;
  bool is_filling;
  bool was_under_way;
};

G_DEFINE_FINAL_TYPE(KlAttemptList, kl_attempt_list, ADW_TYPE_BIN)

/* An upper label, and a dim one below it. */
static GtkWidget *new_pair(GtkWidget *upper, const char *text, float alignment) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 2);
  GtkWidget *lower = kl_parts_new_label(text, "caption dim-label numeric");
  GtkWidget *labels[] = { upper, lower };
  for (size_t i = 0; i < G_N_ELEMENTS(labels); i++) {
    gtk_label_set_xalign(GTK_LABEL(labels[i]), alignment);
    gtk_label_set_ellipsize(GTK_LABEL(labels[i]),
                            alignment == 0 ? PANGO_ELLIPSIZE_END : PANGO_ELLIPSIZE_NONE);
    gtk_box_append(GTK_BOX(box), labels[i]);
  }
  gtk_widget_set_hexpand(box, alignment == 0);
  return box;
}

static GtkWidget *make_row(gpointer data, guint index) {
  const KlAttempt *attempt = KL_ATTEMPT_LIST(data)->attempts->pdata[index];
  const KlStanding *standing = attempt->standing;
  g_autofree char *date = kl_training_format_date(attempt->started_us);
  g_autofree char *who = g_strdup_printf("%s · %s", date, attempt->trainee);
  g_autofree char *score = kl_training_format_score(standing);
  GtkWidget *outcome =
      kl_parts_new_label(kl_attempt_outcome_describe(standing->outcome), "heading");
  gtk_widget_add_css_class(outcome, kl_training_get_outcome_class(standing->outcome));
  GtkWidget *row = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 12, "kl-attempt-row");
  gtk_box_append(GTK_BOX(row), new_pair(kl_parts_new_label(attempt->title, ""), who, 0));
  gtk_box_append(GTK_BOX(row), new_pair(outcome, score, 1));
  return row;
}

static void on_activate(KlAttemptList *self, guint index) {
  const KlAttempt *attempt = self->attempts->pdata[index];
  /* Its debrief would tell the trainee what has been broken. */
  if (attempt->standing->outcome == KL_ATTEMPT_RUNNING)
    kl_parts_show_text(self->note, _("That attempt is still under way. Its debrief comes after."));
  else
    kl_debrief_window_open(GTK_WINDOW(gtk_widget_get_root(GTK_WIDGET(self))), self->runner,
                           attempt->id);
}

static char *dup_path(KlAttemptList *self) {
  return kl_run_model_dup_attempts_path(kl_runner_get_run_model(self->runner));
}

/* NULL for everyone. */
static const char *get_trainee(KlAttemptList *self) {
  GtkStringObject *item = gtk_drop_down_get_selected_item(self->trainees);
  return item != NULL && gtk_drop_down_get_selected(self->trainees) > 0
             ? gtk_string_object_get_string(item)
             : NULL;
}

static void show_attempts(KlAttemptList *self) {
  if (self->is_filling)
    return;
  g_autofree char *path = dup_path(self);
  g_autoptr(GError) error = NULL;
  kl_training_fill_list(self->list, 0);
  g_clear_pointer(&self->attempts, g_ptr_array_unref);
  self->attempts = path != NULL ? kl_attempts_list(path, get_trainee(self), &error) : NULL;
  guint count = self->attempts != NULL ? self->attempts->len : 0;
  kl_training_fill_list(self->list, count);
  kl_parts_show_text(self->note, error != NULL ? error->message
                                 : count == 0  ? _("Nobody has attempted an exercise yet")
                                               : _("Click an attempt to open its debrief"));
}

static void reload(KlAttemptList *self) {
  g_autofree char *path = dup_path(self), *chosen = g_strdup(get_trainee(self));
  g_autoptr(GPtrArray) names = path != NULL ? kl_attempts_list_trainees(path, NULL) : NULL;
  g_autoptr(GtkStringList) items = gtk_string_list_new((const char *[]){ _("All trainees"), NULL });
  guint selected = 0;
  for (guint i = 0; names != NULL && i < names->len; i++) {
    gtk_string_list_append(items, names->pdata[i]);
    if (g_strcmp0(names->pdata[i], chosen) == 0)
      selected = i + 1;
  }
  self->is_filling = true;
  gtk_drop_down_set_model(self->trainees, G_LIST_MODEL(items));
  gtk_drop_down_set_selected(self->trainees, selected);
  self->is_filling = false;
  show_attempts(self);
}

static void on_run_changed(KlAttemptList *self) {
  const KlStanding *standing = kl_run_model_get_standing(kl_runner_get_run_model(self->runner));
  bool is_under_way =
      standing != NULL && standing->has_exercise && standing->outcome == KL_ATTEMPT_RUNNING;
  if (is_under_way != self->was_under_way && gtk_widget_get_mapped(GTK_WIDGET(self)))
    reload(self);
  self->was_under_way = is_under_way;
}

GtkWidget *kl_attempt_list_new(KlRunner *runner) {
  KlAttemptList *self = g_object_new(KL_TYPE_ATTEMPT_LIST, NULL);
  self->runner = g_object_ref(runner);
  kl_parts_listen(kl_runner_get_run_model(runner), self, G_CALLBACK(on_run_changed), "updated",
                  "state-changed", NULL);
  g_signal_connect(self, "map", G_CALLBACK(reload), NULL);
  return GTK_WIDGET(self);
}

void kl_attempt_list_present(GtkWindow *parent, KlRunner *runner) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append(GTK_BOX(box), adw_header_bar_new());
  gtk_box_append(GTK_BOX(box), kl_attempt_list_new(runner));
  GtkWindow *window = g_object_new(ADW_TYPE_WINDOW, "title", _("Attempts"), "default-width", 560,
                                   "default-height", 520, "content", box, NULL);
  kl_training_attach_window(window, parent);
  gtk_window_present(window);
}

static void kl_attempt_list_finalize(GObject *object) {
  KlAttemptList *self = KL_ATTEMPT_LIST(object);
  g_clear_pointer(&self->attempts, g_ptr_array_unref);
  g_object_unref(self->runner);
  G_OBJECT_CLASS(kl_attempt_list_parent_class)->finalize(object);
}

static void kl_attempt_list_class_init(KlAttemptListClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_attempt_list_finalize;
}

static void kl_attempt_list_init(KlAttemptList *self) {
  self->trainees = GTK_DROP_DOWN(gtk_drop_down_new(NULL, NULL));
  self->note = GTK_LABEL(kl_parts_new_paragraph("", "dim-label"));
  self->list = kl_training_new_list(make_row, G_CALLBACK(on_activate), self);
  kl_parts_set_name(self->trainees, _("Trainee"));
  g_signal_connect_object(self->trainees, "notify::selected", G_CALLBACK(show_attempts), self,
                          G_CONNECT_SWAPPED);
  GtkWidget *head = kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 8, "kl-training-page");
  gtk_box_append(GTK_BOX(head), GTK_WIDGET(self->trainees));
  gtk_box_append(GTK_BOX(head), GTK_WIDGET(self->note));
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append(GTK_BOX(box), head);
  gtk_box_append(GTK_BOX(box), kl_training_new_scroller(self->list));
  adw_bin_set_child(ADW_BIN(self), box);
}
