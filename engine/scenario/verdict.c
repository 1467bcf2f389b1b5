#include "engine/scenario/verdict.h"

#include "engine/base/name.h"
#include "engine/scenario/words.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>

void kl_verdict_free(KlVerdict *verdict) {
  g_clear_pointer(&verdict->origin.source, kl_source_unref);
  g_clear_pointer(&verdict->fault_origin.source, kl_source_unref);
  g_free(verdict->values);
  g_free(verdict->fault);
  g_free(verdict);
}

char *kl_verdict_describe(const KlVerdict *verdict, bool is_translated) {
  GString *text = g_string_new(is_translated ? _(verdict->reason) : verdict->reason);
  if (verdict->cycle > 0) {
    bool in_russian = is_translated && kl_name_pick("ru", NULL) != NULL;
    g_autofree char *time = kl_scenario_format_duration(verdict->elapsed_us, in_russian);
    g_string_append_printf(text, " (%s %" PRIu64 ", %s)", is_translated ? _("cycle") : "cycle",
                           verdict->cycle, time);
  }
  if (verdict->values != NULL)
    g_string_append_printf(text, ": %s", verdict->values);
  return g_string_free(text, FALSE);
}

void kl_verdict_report(const KlVerdict *verdict, KlDiagnostics *diagnostics) {
  g_autofree char *text = kl_verdict_describe(verdict, true);
  kl_diagnostics_error(diagnostics, verdict->origin, "failed", "%s", text);
  if (verdict->fault != NULL)
    kl_diagnostics_note_at(diagnostics, verdict->fault_origin, verdict->fault);
}
