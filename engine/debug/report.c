#include "engine/debug/report.h"

KlReport *kl_report_ref(KlReport *report) { return g_atomic_rc_box_acquire(report); }

static void clear_report(gpointer data) {
  KlReport *report = data;
  kl_program_unref(report->program);
  g_free(report->image);
  g_array_unref(report->frames);
  g_array_unref(report->pending);
  g_clear_pointer(&report->fault, kl_event_free);
  g_ptr_array_unref(report->events);
  g_array_unref(report->pens);
}

void kl_report_unref(KlReport *report) { g_atomic_rc_box_release_full(report, clear_report); }

KlValue kl_report_load_input(const KlReport *report, KlPlace place) {
  for (guint i = report->pending->len; i > 0; i--) {
    const KlPendingWrite *write = &g_array_index(report->pending, KlPendingWrite, i - 1);
    if (write->place.offset == place.offset)
      return write->value;
  }
  return kl_value_load(report->image, place);
}
