/* The operator's acknowledgements, which reach both the log and the points. */
#include "engine/points/database.h"
#include "ui/model/kl-run-model-private.h"

static void send_commands(KlDebugger *debugger, const GArray *commands) {
  for (guint i = 0; i < commands->len; i++)
    kl_debugger_act(debugger,
                    kl_journal_entry_for_bytes(&kl_database_service,
                                               &g_array_index(commands, KlAcknowledgement, i),
                                               sizeof(KlAcknowledgement)));
}

/* Silencing an alarm while looking for its cause must not cost the future in which it came. */
static void acknowledge_in_present(KlDebugger *debugger, void *commands) {
  const KlRuntime *runtime = kl_debugger_get_runtime(debugger);
  if (!kl_runtime_is_in_past(runtime)) {
    send_commands(debugger, commands);
    return;
  }
  KlMoment origin = kl_runtime_get_moment(runtime);
  bool was_running = kl_debugger_get_state(debugger) == KL_RUN_RUNNING;
  kl_debugger_seek(debugger, kl_runtime_get_present(runtime));
  if (!kl_runtime_is_in_past(runtime))
    send_commands(debugger, commands);
  kl_debugger_seek(debugger, origin);
  if (was_running)
    kl_debugger_resume(debugger, KL_RESUME_RUN);
}

static void tell_runtime(KlRunModel *self, GArray *commands) {
  if (commands->len > 0 && self->is_started &&
      kl_program_get_setup(self->program, &kl_database_service) != NULL)
    kl_run_model_call(self, (KlSessionCall){ .work = acknowledge_in_present,
                                             .free_data = (GDestroyNotify)g_array_unref,
                                             .data = g_array_ref(commands) });
}

void kl_run_model_acknowledge(KlRunModel *self, const uint64_t *rows, guint count) {
  g_autoptr(GHashTable) points = kl_event_list_acknowledge(self->events, rows, count);
  g_autoptr(GArray) commands = g_array_new(FALSE, FALSE, sizeof(KlAcknowledgement));
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, points);
  for (gpointer point; g_hash_table_iter_next(&iter, &point, NULL);)
    g_array_append_val(commands, (KlAcknowledgement){ .point = GPOINTER_TO_UINT(point) });
  tell_runtime(self, commands);
}

void kl_run_model_acknowledge_all(KlRunModel *self) {
  g_autoptr(GArray) commands = g_array_new(FALSE, FALSE, sizeof(KlAcknowledgement));
  g_array_append_val(commands, (KlAcknowledgement){ .point = KL_ALL_POINTS });
  kl_event_list_acknowledge_all(self->events);
  tell_runtime(self, commands);
}
