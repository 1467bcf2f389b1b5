#include "engine/debug/report.h"

KlReport *kl_report_ref(KlReport *report) { return g_atomic_rc_box_acquire(report); }

static void clear_report(gpointer data) {
  KlReport *report = data;
  kl_program_unref(report->program);
  g_free(report->image);
  g_array_unref(report->frames);
  g_clear_pointer(&report->fault, kl_event_free);
  g_ptr_array_unref(report->events);
  g_array_unref(report->pens);
  g_free(report->explanation);
  if (report->follower != NULL)
    report->follower->free_status(report->follower_status);
  g_array_unref(report->hits);
  g_clear_pointer(&report->skipped, g_array_unref);
}

void kl_report_unref(KlReport *report) { g_atomic_rc_box_release_full(report, clear_report); }
