/* Puts a new program in the place of a running one. */
#include "engine/runtime/resume.h"
#include "engine/state/carrier.h"

#include <glib/gi18n-lib.h>

static void announce(KlRuntime *runtime, const KlCarryOver *carry_over) {
  enum { MOST_NAMED = 8 };
  g_autofree char *lists = kl_carry_over_describe(carry_over, MOST_NAMED);
  g_autoptr(GString) text = g_string_new(_("Program changed without stopping"));
  if (lists[0] != '\0')
    g_string_append_printf(text, "\n%s", lists);
  g_string_replace(text, "\n", ". ", 0);
  kl_runtime_log_early(
      runtime, (KlEvent){ .status = KL_STATUS_SETTING, .text = text->str, .is_backstage = true });
}

KlRuntime *kl_runtime_change_program(const KlRuntime *old, const KlLaunch *launch,
                                     KlCarryOver **carry_over, GError **error) {
  g_autoptr(KlSnapshot) snapshot = kl_snapshot_take(old);
  KlLaunch sequel = *launch;
  sequel.settings.archive = kl_runtime_get_settings(old)->archive;
  sequel.settings.predecessor = kl_runtime_get_host(old);
  g_autoptr(KlCarrier) carrier = kl_carrier_new(snapshot, &sequel, true, error);
  if (carrier == NULL)
    return NULL;
  const KlJournal *journal = kl_runtime_get_journal(old);
  for (guint i = kl_runtime_get_journal_position(old); i < kl_journal_get_length(journal); i++)
    kl_carrier_add_entry(carrier, kl_journal_get(journal, i));
  g_autoptr(KlCarryOver) account = NULL;
  KlRuntime *runtime = kl_carrier_finish(carrier, 0, &account);
  announce(runtime, account);
  if (carry_over != NULL)
    *carry_over = g_steal_pointer(&account);
  return runtime;
}
