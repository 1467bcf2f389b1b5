/* The operator's acknowledgements, which reach both the log and the points. */
#include "engine/points/database.h"
#include "ui/model/kl-run-model-private.h"

static void tell_runtime(KlRunModel *self, uint32_t point) {
  if (!self->is_started || kl_program_get_setup(self->program, &kl_database_service) == NULL)
    return;
  const KlAcknowledgement command = { .point = point };
  kl_session_command(self->session, &kl_database_service, &command, sizeof command);
  kl_run_model_wake(self);
}

void kl_run_model_acknowledge(KlRunModel *self, const uint64_t *rows, guint count) {
  g_autoptr(GHashTable) points = kl_event_list_acknowledge(self->events, rows, count);
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, points);
  for (gpointer point; g_hash_table_iter_next(&iter, &point, NULL);)
    tell_runtime(self, GPOINTER_TO_UINT(point));
}

void kl_run_model_acknowledge_all(KlRunModel *self) {
  kl_event_list_acknowledge_all(self->events);
  tell_runtime(self, KL_ALL_POINTS);
}
