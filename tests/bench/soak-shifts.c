#include "tests/bench/soak-shifts.h"

#include "engine/scenario/stepper.h"

#include <stdio.h>

struct Shifts {
  const KlScenarioFile *file;
  KlPlace flame;
  KlDebugger *debugger;
  KlStepper *stepper;
  guint started; /* scenarios */
  ShiftTally tally;
};

static void enter(KlJournalEntry entry, void *data) {
  kl_debugger_enter(((Shifts *)data)->debugger, entry);
}

static void start_scenario(Shifts *shifts) {
  const GPtrArray *scenarios = shifts->file->scenarios;
  shifts->stepper = kl_stepper_new(scenarios->pdata[shifts->started++ % scenarios->len],
                                   kl_debugger_get_runtime(shifts->debugger), enter, shifts);
}

static void finish_scenario(Shifts *shifts) {
  g_autoptr(KlStepper) stepper = g_steal_pointer(&shifts->stepper);
  g_autoptr(KlVerdict) verdict = kl_stepper_take_verdict(stepper);
  if (verdict->outcome == KL_OUTCOME_PASSED || shifts->tally.failures++ > 0)
    return;
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  kl_verdict_report(verdict, diagnostics);
  g_autofree char *report = kl_diagnostics_format(diagnostics, false);
  fputs(report, stderr);
}

static void before_cycle(void *data) {
  Shifts *shifts = data;
  while (!kl_stepper_before_cycle(shifts->stepper)) {
    finish_scenario(shifts);
    start_scenario(shifts);
  }
}

static void note_event(const KlEvent *event, void *data) {
  kl_stepper_note_event(((Shifts *)data)->stepper, event);
}

static void after_cycle(void *data) {
  Shifts *shifts = data;
  const uint8_t *image = kl_runtime_get_image(kl_debugger_get_runtime(shifts->debugger));
  kl_stepper_after_cycle(shifts->stepper);
  shifts->tally.burning_cycles += kl_value_load(image, shifts->flame).integer != 0;
  if ((int64_t)++shifts->tally.cycles * kl_image_header(image)->period_us == G_TIME_SPAN_DAY)
    kl_debugger_pause(shifts->debugger);
}

static void note_entry(const KlJournalEntry *entry, void *data) {
  ((Shifts *)data)->tally.entries++;
}

/* The scenarios cannot follow either of these. */
static void note_new_future(KlMoment from, void *data) { g_assert_not_reached(); }
static void note_new_runtime(void *data) { g_assert_not_reached(); }

static void *make_status(void *data) { return NULL; }

static void free_shifts(gpointer data) {
  kl_stepper_free(((Shifts *)data)->stepper);
  g_free(data);
}

static void follow(KlDebugger *debugger, void *data) {
  static const KlFollower follower = { .before_cycle = before_cycle,
                                       .note_event = note_event,
                                       .after_cycle = after_cycle,
                                       .note_entry = note_entry,
                                       .note_new_future = note_new_future,
                                       .note_new_runtime = note_new_runtime,
                                       .make_status = make_status,
                                       .free_status = g_free,
                                       .free_data = free_shifts };
  Shifts *shifts = data;
  shifts->debugger = debugger;
  start_scenario(shifts);
  kl_debugger_set_follower(debugger, &follower, shifts);
}

Shifts *shifts_start(KlSession *session, const KlScenarioFile *file, KlPlace flame) {
  Shifts *shifts = g_new(Shifts, 1);
  *shifts = (Shifts){ .file = file, .flame = flame };
  kl_session_call(session, (KlSessionCall){ .work = follow, .data = shifts });
  return shifts;
}

static void stop_following(KlDebugger *debugger, void *data) {
  kl_debugger_set_follower(debugger, NULL, NULL);
}

void shifts_end(KlSession *session) {
  kl_session_call(session, (KlSessionCall){ .work = stop_following });
}

ShiftTally shifts_take_tally(Shifts *shifts) {
  ShiftTally tally = shifts->tally;
  shifts->tally = (ShiftTally){ 0 };
  return tally;
}
