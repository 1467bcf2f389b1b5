/* The running side of the studio, with no display: one program, its session, and what the user
 * has set up around it. Inputs, generators and pens are kept by name, so they outlive a stop and
 * a recompilation.
 *
 * Signals, none with parameters:
 *   program-changed  another program is loaded or running, or none
 *   restarted        a new run begins
 *   updated          there is a new report
 *   state-changed    the state, the place where it is paused, or whether that is past has changed
 *   busy-changed     see kl_run_model_is_busy()
 *   future-dropped   a change in the past has cut the trend and the log
 *   frame-changed    another frame of the call stack is selected
 *   inputs-changed   the user has set a value, a generator, a transmitter or a fault
 *   trend-changed    the trend has other data from the archive
 *   exercise-changed see kl-run-model-training.h
 *   hardware-changed see kl-run-model-hardware.h
 *   pens-changed, watches-changed, speed-changed */
#pragma once

#include "engine/archive/recorders.h"
#include "engine/debug/session.h"
#include "engine/project/project.h"
#include "simio/sim/sim.h"
#include "ui/model/kl-event-list.h"
#include "ui/model/kl-plant-view.h"
#include "ui/model/kl-timeline.h"
#include "ui/model/kl-trend-export.h"
#include "ui/model/kl-watch-list.h"

#include <gio/gio.h>

#define KL_TYPE_RUN_MODEL (kl_run_model_get_type())
G_DECLARE_FINAL_TYPE(KlRunModel, kl_run_model, KL, RUN_MODEL, GObject)

KlRunModel *kl_run_model_new(void);

/* Ends any run and gets ready to run `program`, so that inputs can be set before it starts.
 * Returns false after reporting errors in the project's <simulation>. */
bool kl_run_model_load(KlRunModel *self, const KlProject *project, KlProgram *program,
                       KlDiagnostics *diagnostics);
/* The same for the next run only: the one that is under way goes on. */
bool kl_run_model_load_next(KlRunModel *self, const KlProject *project, KlProgram *program,
                            KlDiagnostics *diagnostics);
/* Forgets the program and all that was set up: another project is being opened. */
void kl_run_model_clear(KlRunModel *self);
/* That of the latest report; NULL until one is loaded. */
KlProgram *kl_run_model_get_program(KlRunModel *self);
/* The named bits of the word that lives there, or NULL. */
const KlBit *kl_run_model_find_bits(KlRunModel *self, KlPlace place);

/* Whether a run is under way: resumed since the last load or stop. */
bool kl_run_model_is_started(KlRunModel *self);
/* KL_RUN_PAUSED when not started. */
KlRunState kl_run_model_get_state(KlRunModel *self);
/* Whether it is running only to finish a step, so that a view can wait instead of blinking. */
bool kl_run_model_is_stepping(KlRunModel *self);
/* Whether nothing will change until the next command. The session is polled only until then. */
bool kl_run_model_is_settled(KlRunModel *self);
/* The latest; NULL only while there is no program. */
KlReport *kl_run_model_get_report(KlRunModel *self);

/* Backwards it needs a run that is under way, and works after a fault too. */
void kl_run_model_resume(KlRunModel *self, KlResume how);
/* Resumes, to stop at that line or element too, which has a statement. */
void kl_run_model_run_to(KlRunModel *self, const KlBreakpoint *goal);
/* Ends any run, and begins one that is paused where `runtime` is. Takes `runtime`, which is on the
 * simulator and between cycles; its program need not be the loaded one. */
void kl_run_model_start(KlRunModel *self, KlRuntime *runtime);
/* Pauses a run that is under way at that moment, which may be beyond the present. */
void kl_run_model_seek(KlRunModel *self, KlMoment moment);
/* The same at the end of a cycle; from the present's cycle on, at the present. */
void kl_run_model_go_to_cycle(KlRunModel *self, uint64_t cycle);
/* The same by the clock. A time before the run does nothing. */
void kl_run_model_go_to_time(KlRunModel *self, int64_t time_us);
/* Whether the latest report is of a moment that the run has gone beyond. */
bool kl_run_model_is_in_past(KlRunModel *self);
/* Whether a way through time has been taking a while. Pausing cancels it. */
bool kl_run_model_is_busy(KlRunModel *self);
/* KlAlarmMark: of the latest run. */
const GArray *kl_run_model_get_alarm_marks(KlRunModel *self);
/* As kl_run_model_call(), for work that ends in a pause and may take long. */
void kl_run_model_search(KlRunModel *self, KlSessionCall call);
/* See kl_session_call(). `done` comes after the signals for the report that shows the work, and
 * must not stop or start a run. If the work puts in a runtime with another program, the model
 * follows it, and keeps the trend and the log. */
void kl_run_model_call(KlRunModel *self, KlSessionCall call);
void kl_run_model_pause(KlRunModel *self);
/* The trend and the log keep the run's story until the next one starts. */
void kl_run_model_stop(KlRunModel *self);
/* 0 is flat out. */
void kl_run_model_set_speed(KlRunModel *self, double speed);
double kl_run_model_get_speed(KlRunModel *self);
void kl_run_model_set_breakpoints(KlRunModel *self, const KlBreakpoint *breakpoints, guint count);

/* How many of the report's frames are the present call stack: none while running. */
guint kl_run_model_count_frames(KlRunModel *self);
/* The frame whose variables the watch list sees; NULL unless paused inside a cycle. */
const KlFrame *kl_run_model_get_frame(KlRunModel *self);
void kl_run_model_select_frame(KlRunModel *self, guint index);

/* `name` is looked up from the selected frame. */
bool kl_run_model_find_place(KlRunModel *self, const char *name, KlPlace *place, GError **error);
bool kl_run_model_add_pen(KlRunModel *self, const char *name, GError **error);
bool kl_run_model_add_watch(KlRunModel *self, const char *name, GError **error);
void kl_run_model_remove_pen(KlRunModel *self, const char *name);
void kl_run_model_remove_watch(KlRunModel *self, const char *name);

/* Replaces them all, even with names that the program lacks. */
void kl_run_model_set_pens(KlRunModel *self, const GPtrArray *names);
void kl_run_model_style_pen(KlRunModel *self, const char *name, bool has_own_scale, bool is_hidden);

/* A project's runs are recorded in its default state folder, and each starts after the one before,
 * even if that is in the future. A lone program's archive ends with its run. */

/* NULL while there is no program. */
const KlRecorders *kl_run_model_get_recorders(KlRunModel *self);
/* What the trend is to have from the archive, which is read on another thread. */
void kl_run_model_set_trend_view(KlRunModel *self, const KlTimeView *view);
/* Whether a "trend-changed" is on its way. */
bool kl_run_model_is_reading(KlRunModel *self);
/* Writes that view to a CSV file. Takes `export`. */
void kl_run_model_export_trend(KlRunModel *self, KlExport *export);
/* Stops any run, and deletes the archive with the retained values. */
bool kl_run_model_clear_archive(KlRunModel *self, GError **error);

/* These three live as long as the model, and change only through it. */
const KlTrend *kl_run_model_get_trend(KlRunModel *self);
KlWatchList *kl_run_model_get_watches(KlRunModel *self);
KlEventList *kl_run_model_get_events(KlRunModel *self);

/* As kl_event_list_acknowledge(), and the points' violations are no longer new either.
 * That happens in the present, whatever moment is shown, and counts as the trainee's action. */
void kl_run_model_acknowledge(KlRunModel *self, const uint64_t *rows, guint count);
void kl_run_model_acknowledge_all(KlRunModel *self);

/* From here on, `variable` is one of the loaded program's. A getter gives what was set at once,
 * before any report shows it, so a control never jumps back. */

/* A string is valid until the model next changes. */
KlValue kl_run_model_get_value(KlRunModel *self, const KlVariable *variable);
/* An input keeps the value in later runs too; a variable that the program writes does not. */
void kl_run_model_set_value(KlRunModel *self, const KlVariable *variable, KlValue value);

/* The same for a `field` of a point's passport, which is kept in later runs. */
KlValue kl_run_model_get_field(KlRunModel *self, const KlVariable *point, KlPlace field);
void kl_run_model_set_field(KlRunModel *self, const KlVariable *point, KlPlace field,
                            double number);
const KlProfile *kl_run_model_get_profile(KlRunModel *self);

KlGenerator kl_run_model_get_generator(KlRunModel *self, const KlVariable *variable);
/* KL_WAVE_NONE takes it off. Fails when the simulator has no room for another. */
bool kl_run_model_set_generator(KlRunModel *self, const KlVariable *variable, KlGenerator generator,
                                GError **error);

KlTransmitter kl_run_model_get_transmitter(KlRunModel *self, int16_t board, int16_t channel);
void kl_run_model_set_transmitter(KlRunModel *self, KlTransmitter transmitter);

/* May be NULL. */
const KlPlant *kl_run_model_get_plant(KlRunModel *self);
KlValue kl_run_model_get_port(KlRunModel *self, KlModelPort port);
/* A model's input keeps the value in later runs too; an output does not. */
void kl_run_model_set_port(KlRunModel *self, KlModelPort port, KlValue value);

KlFailureSet kl_run_model_get_failures(KlRunModel *self, KlFailureTarget target);
/* KlFailure: all that are present. */
GArray *kl_run_model_list_failures(KlRunModel *self);
/* A fault stays, in later runs too, until it is cleared. Fails when the plant has no room. */
bool kl_run_model_set_failure(KlRunModel *self, KlFailure command, GError **error);
void kl_run_model_clear_failures(KlRunModel *self);

/* Between runs, what the user has set can be dropped in favour of what the project says. */
bool kl_run_model_can_reset_inputs(KlRunModel *self);
void kl_run_model_reset_inputs(KlRunModel *self);
