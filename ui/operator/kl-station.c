#include "ui/operator/kl-station-private.h"

#include "engine/base/error.h"
#include "engine/base/image.h"
#include "engine/mimic/files.h"
#include "engine/mimic/history.h"
#include "ui/model/kl-run-model-training.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { BLINK_MS = 500, PEN_SAMPLES = 200 };

G_DEFINE_FINAL_TYPE(KlStation, kl_station, G_TYPE_OBJECT)

bool kl_station_is_replay(KlStation *self) { return self->is_replay; }
KlRunModel *kl_station_get_model(KlStation *self) { return self->model; }
KlEventList *kl_station_get_new_events(KlStation *self) { return self->new_events; }
const GPtrArray *kl_station_get_panels(KlStation *self) { return self->panels; }
const char *kl_station_get_problem(KlStation *self) { return self->problem; }
bool kl_station_is_blink_off(KlStation *self) { return self->is_blink_off; }

const uint8_t *kl_station_get_image(KlStation *self) {
  const KlReport *report = kl_run_model_get_report(self->model);
  return kl_run_model_is_started(self->model) && report->program == self->program ? report->image
                                                                                  : NULL;
}

void kl_station_plot_traces(KlStation *self) {
  const GPtrArray *panels = self->panels;
  g_autoptr(GPtrArray) names = g_ptr_array_new();
  for (guint i = 0; i < panels->len; i++) {
    const GArray *traces = kl_mimic_panel_list_traces(panels->pdata[i]);
    for (guint k = 0; k < traces->len; k++)
      g_ptr_array_add(names, (gpointer)g_array_index(traces, KlMimicTrace, k).name);
  }
  if (names->len > 0)
    kl_run_model_set_pens(self->model, names);
}

/* A replay jumps about in time, but its pens have recorded all of it. */
static void get_pen_samples(const KlMimicTrace *trace, int64_t from_us, int64_t to_us,
                            GArray *samples, void *model) {
  const KlPen *pen = kl_trend_find(kl_run_model_get_trend(model), trace->place);
  int64_t start_us = pen != NULL ? MAX(from_us, kl_pen_get_extent(pen).start_us) : to_us;
  int64_t step_us = MAX((to_us - from_us) / PEN_SAMPLES, 1);
  for (int64_t time_us = start_us; time_us < to_us; time_us += step_us) {
    double value = kl_pen_get_value(pen, time_us);
    g_array_append_val(samples, ((KlMimicSample){ time_us, value, !isnan(value) }));
  }
}

KlMimicLook kl_station_get_look(KlStation *self, guint panel) {
  if (self->is_replay)
    return (KlMimicLook){ .is_blink_off = self->is_blink_off,
                          .get_samples = get_pen_samples,
                          .samples_data = self->model };
  return (KlMimicLook){ .is_blink_off = self->is_blink_off,
                        .get_samples = kl_mimic_history_get_samples,
                        .samples_data = self->histories->pdata[panel],
                        .new_lamps = self->new_lamps };
}

/* Commands */

bool kl_station_takes_commands(KlStation *self) {
  return !self->is_replay && kl_station_get_image(self) != NULL &&
         !kl_run_model_is_in_past(self->model) &&
         kl_run_model_get_state(self->model) != KL_RUN_FAULT;
}

bool kl_station_command(KlStation *self, const KlFaceplateCommand *command) {
  if (command->blocked != NULL || !kl_station_takes_commands(self))
    return false;
  return command->is_pulse ? kl_run_model_pulse(self->model, command->place)
                           : kl_run_model_act_write(self->model, command->place, command->value);
}

bool kl_station_enter(KlStation *self, const KlFaceplateNumber *number, const char *text,
                      GError **error) {
  KlValue value;
  if (!kl_faceplate_number_parse(number, text, &value, error))
    return false;
  if (kl_station_takes_commands(self) && kl_run_model_act_write(self->model, number->place, value))
    return true;
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, _("The plant takes no commands now"));
  return false;
}

/* Following the run */

static void update(KlStation *self) {
  const uint8_t *image = kl_station_get_image(self);
  /* Before the first cycle no input has been read. */
  if (image != NULL && kl_image_header(image)->cycle > 0 && !kl_run_model_is_in_past(self->model))
    for (guint i = 0; i < self->histories->len; i++)
      kl_mimic_history_add(self->histories->pdata[i], image);
  kl_station_list_alarms(self);
  g_signal_emit_by_name(self, "changed");
}

static void on_events_changed(KlStation *self) {
  if (kl_run_model_get_state(self->model) != KL_RUN_RUNNING)
    update(self);
}

static gboolean blink(gpointer data) {
  KlStation *self = data;
  bool has_new = self->alarms->len > 0 && g_array_index(self->alarms, KlStationAlarm, 0).is_new;
  bool was_off = self->is_blink_off;
  self->is_blink_off = !was_off && (has_new || kl_event_list_count_new(self->new_events) > 0);
  if (self->is_blink_off != was_off)
    g_signal_emit_by_name(self, "changed");
  return G_SOURCE_CONTINUE;
}

static void forget_history(KlStation *self) {
  g_ptr_array_set_size(self->histories, 0);
  for (guint i = 0; i < self->panels->len; i++)
    g_ptr_array_add(self->histories, kl_mimic_history_new(self->panels->pdata[i]));
}

static void on_restarted(KlStation *self) {
  g_array_set_size(self->alarms, 0);
  g_hash_table_remove_all(self->lamps);
  forget_history(self);
  update(self);
}

static const char *get_text(const GPtrArray *panels, guint index) {
  return kl_source_get_text(kl_mimic_panel_get_mimic(panels->pdata[index])->source);
}

static bool are_same(const GPtrArray *one, const GPtrArray *other) {
  for (guint i = 0; i < one->len && i < other->len; i++)
    if (!g_str_equal(get_text(one, i), get_text(other, i)))
      return false;
  return one->len == other->len;
}

void kl_station_reload(KlStation *self) {
  const KlProject *project = kl_workspace_get_build(kl_runner_get_workspace(self->runner))->project;
  KlProgram *program = kl_run_model_get_program(self->model);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  /* A run outlives a project.xml that has been spoilt. */
  if (project == NULL && program == self->program)
    return;
  g_autoptr(GPtrArray) panels =
      project != NULL ? kl_mimic_panels_load(project, program, diagnostics) : g_ptr_array_new();
  g_autofree char *old_problem = self->problem;
  self->problem = panels->len == 0 && kl_diagnostics_has_errors(diagnostics)
                      ? kl_diagnostics_format(diagnostics, false)
                      : NULL;
  if (program == self->program && are_same(panels, self->panels) &&
      g_strcmp0(old_problem, self->problem) == 0)
    return;
  g_autoptr(KlProgram) old_program = self->program;
  g_autoptr(GPtrArray) old_panels = self->panels;
  self->program = program != NULL ? kl_program_ref(program) : NULL;
  self->panels = g_steal_pointer(&panels);
  forget_history(self);
  g_hash_table_remove_all(self->new_lamps);
  g_signal_emit_by_name(self, "panels-changed");
  update(self);
}

KlStation *kl_station_new(KlRunner *runner) { return kl_station_new_for_replay(runner, NULL); }

KlStation *kl_station_new_for_replay(KlRunner *runner, KlRunModel *replay) {
  KlStation *self = g_object_new(KL_TYPE_STATION, NULL);
  self->runner = g_object_ref(runner);
  self->is_replay = replay != NULL;
  self->model = g_object_ref(replay != NULL ? replay : kl_runner_get_run_model(runner));
  kl_station_init_alarms(self);
  kl_station_reload(self);
  kl_parts_listen(kl_runner_get_workspace(runner), self, G_CALLBACK(kl_station_reload), "built",
                  NULL);
  kl_parts_listen(self->model, self, G_CALLBACK(kl_station_reload), "program-changed", NULL);
  kl_parts_listen(self->model, self, G_CALLBACK(on_restarted), "restarted", NULL);
  kl_parts_listen(self->model, self, G_CALLBACK(update), "updated", "state-changed", NULL);
  /* An acknowledgement need not bring a report. */
  kl_parts_listen(self->new_events, self, G_CALLBACK(on_events_changed), "changed", NULL);
  self->blink_source = g_timeout_add(BLINK_MS, blink, self);
  return self;
}

static void kl_station_finalize(GObject *object) {
  KlStation *self = KL_STATION(object);
  g_source_remove(self->blink_source);
  g_array_unref(self->alarms);
  g_hash_table_unref(self->lamps);
  g_hash_table_unref(self->new_lamps);
  g_ptr_array_unref(self->histories);
  g_ptr_array_unref(self->panels);
  g_clear_pointer(&self->program, kl_program_unref);
  g_free(self->problem);
  g_object_unref(self->new_events);
  g_object_unref(self->model);
  g_object_unref(self->runner);
  G_OBJECT_CLASS(kl_station_parent_class)->finalize(object);
}

static void kl_station_class_init(KlStationClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_station_finalize;
  g_signal_new("panels-changed", KL_TYPE_STATION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
  g_signal_new("changed", KL_TYPE_STATION, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void kl_station_init(KlStation *self) {
  self->panels = g_ptr_array_new();
  self->histories = g_ptr_array_new_with_free_func((GDestroyNotify)kl_mimic_history_free);
}
