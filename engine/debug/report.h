/* A published copy of a session's state, with all that was logged and sampled since the last. */
#pragma once

#include "engine/debug/debugger.h"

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
  KlPlace place;
  KlValue value; /* never a string */
} KlPendingWrite;

typedef struct {
  KlProgram *program;
  KlRunState state;
  uint64_t commands_done;
  bool is_current; /* every command sent before it was taken had been carried out */
  uint8_t *image;  /* see kl_value_load() and kl_image_header() */
  uint32_t io_offset;
  GArray *frames;          /* KlFrame, innermost first; empty while running and between cycles */
  GArray *pending;         /* KlPendingWrite: writes that wait for the next cycle */
  KlEvent *fault;          /* NULL unless the state is KL_RUN_FAULT */
  GPtrArray *events;       /* KlEvent, oldest first */
  uint64_t events_dropped; /* older than these, and lost because they came too fast */
  GArray *pens;            /* KlPenSamples */
} KlReport;

KlReport *kl_report_ref(KlReport *report);
void kl_report_unref(KlReport *report);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlReport, kl_report_unref)

/* The value that the next cycle will find: a pending write, else what the image holds. */
KlValue kl_report_load_input(const KlReport *report, KlPlace place);
