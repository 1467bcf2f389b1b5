/* Shared by the run model's files. */
#pragma once

#include "ui/model/kl-run-model-hardware.h"
#include "ui/model/kl-run-model-training.h"
#include "ui/model/kl-stimuli.h"

/* What training adds to a session, and ends with it. */
typedef struct {
  KlSuite *coached;     /* that of the session's coach, in free play */
  KlExercise *exercise; /* or NULL, like the rest */
  char *trainee;
  int64_t attempt_id;
  KlStimuli *outer_stimuli; /* the model's own, set aside until the exercise's run ends */
} KlTraining;

/* What joins a run to devices and clients. */
typedef struct {
  KlHub *hub; /* of the latest run, if it had one; it outlasts the stop, for its figures */
  enum { KL_WIRING_IDLE, KL_WIRING_STARTING, KL_WIRING_JOINED, KL_WIRING_STOPPING } phase;
  bool has_devices, has_outputs;
  KlStimuli *outer_stimuli; /* the simulator's, set aside while devices are in use */
  guint sources[4]; /* a timer and the signals that end a process, until the hub has stopped */
  int fatal_signal; /* one that waits for that, or 0 */
} KlWiring;

struct _KlRunModel {
  GObject parent_instance;

  KlProgram *program;   /* of the latest report */
  KlProgram *loaded;    /* what the next run starts with */
  KlProgram *announced; /* what the views know, and hold parts of */
  GHashTable *words;    /* offset to KlBit, for the variables that have them */
  const KlProfile *profile;
  KlRuntimeSettings settings;
  KlJournal *simulation; /* what the project's <simulation> stands for */
  KlSession *session;    /* there is one whenever there is a program */
  KlReport *report;
  KlReport *before; /* the last pause but one */
  guint poll_source;

  bool is_started;
  bool is_resuming; /* no report has yet shown the last resume */
  bool is_stepping;
  bool is_busy;
  int64_t awaited_since_us;
  KlRunState state;
  guint frame_index;

  double speed;
  GArray *breakpoints;    /* see kl_breakpoints_new() */
  bool holds_breakpoints; /* see kl_run_model_hold_breakpoints() */
  KlStimuli *stimuli;
  GArray *writes;         /* KlUnseenWrite */
  GArray *failures;       /* KlUnseenFailure, oldest first */
  KlStimuli *requests;    /* the generators and transmitters that no report has shown yet */
  bool has_stale_stimuli; /* some may be of a future that was dropped */
  GArray *alarm_marks;
  KlTrend *trend;
  KlWatchList *watches;
  KlEventList *events;

  char *state_folder; /* NULL for a lone program */
  KlArchive *archive; /* NULL until there is one to read or to record in */
  bool has_hardware_archive;
  KlTrendStore *store;
  KlTimeView view;
  GCancellable *reading; /* of the query that is under way, or NULL */
  bool must_reread;      /* once that is answered */
  guint reread_source;

  KlSuite *suite; /* of the loaded program, with no files */
  bool wants_coach;
  KlTraining training;
  GCancellable *setting_up; /* of the exercise that is about to start, or NULL */

  KlWiring wiring;
};

/* A write that no report has shown yet. */
typedef struct {
  KlPlace place;
  KlValue value;
  char *text; /* what a string `value` points to */
  uint64_t cycle;
} KlUnseenWrite;

/* Likewise a fault's injection or clearing. */
typedef struct {
  KlFailure command;
  uint64_t shown_from; /* the first cycle that is sure to have it; 0 until the session has it */
} KlUnseenFailure;

void kl_run_model_end_session(KlRunModel *self);
/* Takes `runtime`. */
void kl_run_model_begin_session(KlRunModel *self, KlRuntime *runtime);
/* Makes a run of the session just begun, and tells the views. */
void kl_run_model_announce_start(KlRunModel *self);
/* Makes the session's news, if there is any, the latest report. */
bool kl_run_model_take_report(KlRunModel *self);
/* Points the pens and the words at another program, or at none. */
void kl_run_model_bind(KlRunModel *self, KlProgram *program);
/* Tells the views, if the program is not the one that they know. */
void kl_run_model_announce_program(KlRunModel *self);
void kl_run_model_update_watches(KlRunModel *self);
void kl_run_model_send_pens(KlRunModel *self);
/* Shows the model as running, until a report has the effect of the command just sent. */
void kl_run_model_await(KlRunModel *self, bool is_stepping);
/* Polls until the commands sent so far have had their effect. */
void kl_run_model_wake(KlRunModel *self);
/* Replaces the session with one that waits before cycle 1. */
void kl_run_model_prepare(KlRunModel *self);
void kl_run_model_announce_inputs(KlRunModel *self);
/* Getters give this value until a report shows it. Returns it as it is written. */
KlValue kl_run_model_expect_write(KlRunModel *self, KlPlace place, KlValue value);
/* Forgets the writes that the latest report shows. */
void kl_run_model_retire_writes(KlRunModel *self);
void kl_run_model_retire_failures(KlRunModel *self);
void kl_run_model_forget_unseen(KlRunModel *self);

/* Begins a run of the loaded program, paused before cycle 1. `outlet` may be NULL. */
void kl_run_model_begin_run(KlRunModel *self, KlOutlet *outlet);

/* kl-run-model-hardware.c */

/* Once no session uses the hub: has its drivers stopped, on another thread. */
void kl_run_model_end_wiring(KlRunModel *self);
void kl_wiring_remove_sources(KlWiring *wiring);
/* Drops the figures of a hub that has stopped. */
void kl_run_model_forget_wiring(KlRunModel *self);

/* kl-run-model-training.c */

/* Gives the session a coach for its program, if one is wanted and it has none. */
void kl_run_model_renew_coach(KlRunModel *self);
void kl_run_model_end_training(KlRunModel *self);

/* kl-run-model-archive.c */

/* Opens the loaded project's archive, if it has one already and the trend can use it. */
void kl_run_model_find_archive(KlRunModel *self, const KlProject *project);
/* Gives a new run the archive, and a start that is after all that is stored. */
void kl_run_model_attach_archive(KlRunModel *self, KlRuntimeSettings *settings);
/* A run that is faster than real time waits for the disk instead of losing records. */
void kl_run_model_pace_archive(KlRunModel *self);
void kl_run_model_close_archive(KlRunModel *self);
/* Both bring the trend's view up to date; the second is for news that comes often. */
void kl_run_model_read_archive(KlRunModel *self);
void kl_run_model_read_archive_soon(KlRunModel *self);
