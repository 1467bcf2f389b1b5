#include "ui/training/kl-debrief-window.h"

#include "engine/base/text.h"
#include "engine/scenario/training/debrief.h"
#include "ui/dialogs/kl-dialogs.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-trend-panel.h"
#include "ui/panels/kl-work-bar.h"
#include "ui/training/kl-debrief-story.h"
#include "ui/training/kl-replay-bar.h"
#include "ui/training/kl-replay-mimics.h"
#include "ui/training/kl-training-parts.h"

#include <glib/gi18n-lib.h>

enum { WIDTH = 1366, HEIGHT = 768, STORY_WIDTH = 420, TREND_HEIGHT = 200, LONGEST_FILE_NAME = 100 };

struct _KlDebriefWindow {
  AdwWindow parent_instance;
  KlReplayer *replayer;
  AdwToastOverlay *toasts;
  GtkStack *stage;
  GtkLabel *notice, *status;
  GtkWidget *trend;
};

G_DEFINE_FINAL_TYPE(KlDebriefWindow, kl_debrief_window, ADW_TYPE_WINDOW)

/* Saving */

static void save(GtkWindow *window, const char *path) {
  KlDebriefWindow *self = KL_DEBRIEF_WINDOW(window);
  g_autoptr(GError) error = NULL;
  g_autoptr(GBytes) pdf = kl_attempt_make_debrief(kl_replayer_get_attempt(self->replayer), &error);
  g_autofree char *name = kl_dialog_format_path(path);
  if (pdf != NULL && kl_file_write(path, pdf, &error)) {
    adw_toast_overlay_add_toast(self->toasts, adw_toast_new(_("The debrief is saved")));
    return;
  }
  g_autofree char *body = g_strdup_printf("%s\n\n%s", name, error->message);
  kl_dialog_tell(window, _("Could Not Save"), body);
}

static void on_save(KlDebriefWindow *self) {
  const KlAttempt *attempt = kl_replayer_get_attempt(self->replayer);
  g_autofree char *whole = g_strdup_printf("%s - %s", attempt->trainee, attempt->title);
  g_autofree char *stem =
      g_utf8_substring(whole, 0, MIN(g_utf8_strlen(whole, -1), LONGEST_FILE_NAME));
  g_autofree char *name = g_strconcat(g_strdelimit(stem, "/", '-'), ".pdf", NULL);
  kl_dialog_choose_path(GTK_WINDOW(self), GTK_FILE_CHOOSER_ACTION_SAVE, _("Save the Debrief"), name,
                        save);
}

/* The replay */

static void on_loaded(KlDebriefWindow *self) {
  const char *failure = kl_replayer_get_failure(self->replayer);
  const char *differences = kl_replayer_get_differences(self->replayer);
  g_autofree char *text = NULL;
  if (failure != NULL) {
    text = g_strdup_printf(_("The attempt cannot be replayed: %s"), failure);
    kl_parts_set_text(self->status, text);
    return;
  }
  if (differences[0] != '\0')
    text = g_strdup_printf(_("The project has changed, so the replay may differ from what the "
                             "trainee saw. %s"),
                           differences);
  kl_parts_show_text(self->notice, text);
  gtk_stack_set_visible_child_name(self->stage, "replay");
  /* The setup may be much longer than the attempt. One more cycle is its starting point. */
  kl_trend_panel_show_latest(KL_TREND_PANEL(self->trend),
                             kl_replayer_get_length(self->replayer) +
                                 kl_replayer_get_attempt(self->replayer)->standing->period_us);
}

static GtkWidget *new_stage(KlDebriefWindow *self, KlRunner *runner) {
  self->trend = g_object_new(KL_TYPE_TREND_PANEL, NULL);
  kl_trend_panel_set_replay(KL_TREND_PANEL(self->trend), kl_replayer_get_run(self->replayer));
  GtkWidget *mimics = kl_replay_mimics_new(runner, kl_replayer_get_run(self->replayer));
  gtk_widget_set_size_request(self->trend, -1, TREND_HEIGHT);
  GtkWidget *views =
      g_object_new(GTK_TYPE_PANED, "orientation", GTK_ORIENTATION_VERTICAL, "start-child", mimics,
                   "end-child", self->trend, "resize-end-child", FALSE, "shrink-start-child", FALSE,
                   "shrink-end-child", FALSE, NULL);
  self->status = GTK_LABEL(kl_parts_new_paragraph(_("Replaying the attempt…"), "dim-label"));
  g_object_set(self->status, "xalign", 0.5, "margin-start", 24, "margin-end", 24, NULL);
  self->stage = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, NULL);
  gtk_stack_add_named(self->stage, GTK_WIDGET(self->status), "status");
  gtk_stack_add_named(self->stage, views, "replay");
  self->notice = GTK_LABEL(kl_parts_new_paragraph("", "kl-training-notice"));
  kl_parts_show_text(self->notice, NULL);
  GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
  gtk_box_append(box, GTK_WIDGET(self->notice));
  gtk_box_append(box, GTK_WIDGET(self->stage));
  gtk_box_append(box, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
  gtk_box_append(box, kl_replay_bar_new(self->replayer));
  return GTK_WIDGET(box);
}

/* The window */

static GtkWidget *new_header(KlDebriefWindow *self) {
  const KlAttempt *attempt = kl_replayer_get_attempt(self->replayer);
  g_autofree char *date = kl_training_format_date(attempt->started_us);
  g_autofree char *title = g_strdup_printf(_("Debrief: %s"), attempt->title);
  g_autofree char *subtitle = g_strdup_printf("%s · %s", attempt->trainee, date);
  gtk_window_set_title(GTK_WINDOW(self), title);
  AdwHeaderBar *header = ADW_HEADER_BAR(adw_header_bar_new());
  adw_header_bar_set_title_widget(header, adw_window_title_new(title, subtitle));
  adw_header_bar_pack_end(
      header, kl_training_new_button(_("Save as _PDF…"), NULL, G_CALLBACK(on_save), self));
  return GTK_WIDGET(header);
}

static void fill(KlDebriefWindow *self, KlRunner *runner) {
  GtkWidget *paned =
      g_object_new(GTK_TYPE_PANED, "start-child", kl_debrief_story_new(self->replayer), "end-child",
                   new_stage(self, runner), "position", STORY_WIDTH, "resize-start-child", FALSE,
                   "shrink-start-child", FALSE, "shrink-end-child", FALSE, NULL);
  self->toasts = g_object_new(ADW_TYPE_TOAST_OVERLAY, "child", paned, "vexpand", TRUE, NULL);
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append(GTK_BOX(box), new_header(self));
  gtk_box_append(GTK_BOX(box), GTK_WIDGET(self->toasts));
  adw_window_set_content(ADW_WINDOW(self), box);
  kl_parts_listen(self->replayer, self, G_CALLBACK(on_loaded), "loaded", NULL);
}

typedef struct {
  KlRunner *runner; /* the parent window keeps it alive */
  int64_t attempt_id;
} Request;

static void present(void *parent, void *data) {
  const Request *request = data;
  KlRunner *runner = request->runner;
  g_autofree char *path = kl_run_model_dup_attempts_path(kl_runner_get_run_model(runner));
  g_return_if_fail(path != NULL);
  g_autoptr(GError) error = NULL;
  KlAttempt *attempt = kl_attempts_load(path, request->attempt_id, &error);
  if (attempt == NULL) {
    kl_dialog_tell(parent, _("Could Not Open"), error->message);
    return;
  }
  KlDebriefWindow *self = g_object_new(KL_TYPE_DEBRIEF_WINDOW, NULL);
  self->replayer =
      kl_replayer_new(kl_workspace_get_build(kl_runner_get_workspace(runner)), attempt);
  fill(self, runner);
  kl_training_attach_window(GTK_WINDOW(self), parent);
  gtk_window_present(GTK_WINDOW(self));
}

void kl_debrief_window_open(GtkWindow *parent, KlRunner *runner, int64_t attempt_id) {
  Request *request = g_new(Request, 1);
  *request = (Request){ runner, attempt_id };
  kl_workspace_build_then(kl_runner_get_workspace(runner), kl_work_list_of(parent),
                          kl_sequel_new(present, parent, request, g_free));
}

static void kl_debrief_window_dispose(GObject *object) {
  KlDebriefWindow *self = KL_DEBRIEF_WINDOW(object);
  g_signal_handlers_disconnect_by_data(self->replayer, self);
  G_OBJECT_CLASS(kl_debrief_window_parent_class)->dispose(object);
}

static void kl_debrief_window_finalize(GObject *object) {
  g_object_unref(KL_DEBRIEF_WINDOW(object)->replayer);
  G_OBJECT_CLASS(kl_debrief_window_parent_class)->finalize(object);
}

static void kl_debrief_window_class_init(KlDebriefWindowClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_debrief_window_dispose;
  G_OBJECT_CLASS(klass)->finalize = kl_debrief_window_finalize;
}

static void kl_debrief_window_init(KlDebriefWindow *self) {
  gtk_window_set_default_size(GTK_WINDOW(self), WIDTH, HEIGHT);
}
