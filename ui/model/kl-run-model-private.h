/* Shared by the run model's two files. */
#pragma once

#include "ui/model/kl-run-model.h"
#include "ui/model/kl-stimuli.h"

struct _KlRunModel {
  GObject parent_instance;

  KlProgram *program;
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
  KlRunState state;
  guint frame_index;

  double speed;
  GArray *breakpoints; /* KlBreakpoint, owning their paths */
  KlStimuli *stimuli;
  GArray *writes; /* KlUnseenWrite */
  KlTrend *trend;
  KlWatchList *watches;
  KlEventList *events;
};

/* A write that no report has shown yet. */
typedef struct {
  KlPlace place;
  KlValue value;
  char *text; /* what a string `value` points to */
  uint64_t cycle;
} KlUnseenWrite;

/* Polls until the commands sent so far have had their effect. */
void kl_run_model_wake(KlRunModel *self);
/* Replaces the session with one that waits before cycle 1. */
void kl_run_model_prepare(KlRunModel *self);
/* Forgets the writes that the latest report shows. */
void kl_run_model_retire_writes(KlRunModel *self);
