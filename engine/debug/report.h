/* A published copy of a session's state, with all that was logged and sampled since the last. */
#pragma once

#include "engine/debug/debugger.h"
#include "engine/runtime/pacer.h"

/* One cycle of a pen or, when cycles come faster than reports are taken, several merged. A value of
 * bad quality is NaN. */
typedef struct {
  int64_t time_us; /* of the last of them */
  double last;
  double min, max; /* NaN only if all were */
} KlPenSample;

typedef struct {
  KlPlace place;
  GArray *samples; /* KlPenSample, oldest first */
} KlPenSamples;

typedef struct {
  guint id;
  uint64_t hits;
} KlHitCount;

#define KL_ALL_CYCLES UINT64_MAX

typedef struct {
  KlProgram *program;
  KlRunState state;
  uint64_t commands_done;
  bool is_current; /* every command sent before it was taken had been carried out */
  uint8_t *image;  /* see kl_value_load(), kl_image_header() and kl_image_get_forces() */
  uint32_t io_offset;
  GArray *frames; /* KlFrame, innermost first; empty while running and between cycles */
  KlEvent *fault; /* NULL unless the state is KL_RUN_FAULT */

  char *explanation; /* see kl_debugger_explain_stop() */
  guint hit;         /* see kl_debugger_get_hit() */
  GArray *hits;      /* KlHitCount */
  GArray *skipped;   /* see kl_session_set_tracing(); NULL if it was not looked for this time */

  KlPaceFigures pace; /* of the cycles that have waited for the clock */

  KlMoment moment, present;
  bool is_in_past;
  uint64_t first_cycle; /* the history starts after it */

  /* A new future has begun after this cycle: what earlier reports told of later ones is void. */
  uint64_t kept_cycles;    /* else KL_ALL_CYCLES */
  GPtrArray *events;       /* KlEvent, oldest first; none comes twice */
  uint64_t events_dropped; /* older than these, and lost because they came too fast */
  GArray *pens;            /* KlPenSamples */

  const KlFollower *follower; /* or NULL */
  void *follower_status;
} KlReport;

KlReport *kl_report_ref(KlReport *report);
void kl_report_unref(KlReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlReport, kl_report_unref)
