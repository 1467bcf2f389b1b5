/* The faults that the user injects. */
#include "engine/base/error.h"
#include "ui/model/kl-run-model-private.h"

#include <glib/gi18n-lib.h>

const KlPlant *kl_run_model_get_plant(KlRunModel *self) {
  return self->program != NULL ? kl_plant_of(self->program) : NULL;
}

static const KlFailure *get_unseen(KlRunModel *self, guint index) {
  return &g_array_index(self->failures, KlUnseenFailure, index).command;
}

/* A command that comes inside a cycle waits for the next, and no report lists it meanwhile. */
void kl_run_model_retire_failures(KlRunModel *self) {
  uint64_t cycle = kl_image_header(self->report->image)->cycle;
  for (guint i = self->failures->len; self->report->is_current && i-- > 0;) {
    KlUnseenFailure *unseen = &g_array_index(self->failures, KlUnseenFailure, i);
    if (unseen->shown_from == 0)
      unseen->shown_from = cycle + 1;
    else if (cycle >= unseen->shown_from)
      g_array_remove_index(self->failures, i);
  }
}

KlFailureSet kl_run_model_get_failures(KlRunModel *self, KlFailureTarget target) {
  KlFailureSet set =
      kl_plant_get_failures(kl_run_model_get_plant(self), self->report->image, target);
  for (guint i = 0; i < self->failures->len; i++) {
    const KlFailure *command = get_unseen(self, i);
    if (kl_plant_view_same_target(command->target, target))
      kl_failure_set_apply(&set, command);
  }
  return set;
}

static void apply_to_list(GArray *present, const KlFailure *command) {
  for (guint i = present->len; i-- > 0;) {
    const KlFailure *failure = &g_array_index(present, KlFailure, i);
    if (failure->kind == command->kind &&
        kl_plant_view_same_target(failure->target, command->target))
      g_array_remove_index(present, i);
  }
  if (!command->is_cleared)
    g_array_append_val(present, *command);
}

GArray *kl_run_model_list_failures(KlRunModel *self) {
  if (self->report == NULL)
    return g_array_new(FALSE, FALSE, sizeof(KlFailure));
  GArray *present = kl_plant_list_failures(kl_run_model_get_plant(self), self->report->image);
  for (guint i = 0; i < self->failures->len; i++)
    apply_to_list(present, get_unseen(self, i));
  return present;
}

static bool has_room_for(KlRunModel *self, KlFailureTarget target) {
  g_autoptr(GArray) present = kl_run_model_list_failures(self);
  g_autoptr(GHashTable) others = g_hash_table_new(NULL, NULL);
  for (guint i = 0; target.point != 0 && i < present->len; i++) {
    uint32_t point = g_array_index(present, KlFailure, i).target.point;
    if (point != 0 && point != target.point)
      g_hash_table_add(others, GUINT_TO_POINTER(point));
  }
  return g_hash_table_size(others) < KL_PLANT_MAX_FAILED_SIGNALS;
}

static void send_failure(KlRunModel *self, KlFailure command) {
  KlUnseenFailure unseen = { .command = command };
  g_array_append_val(self->failures, unseen);
  kl_stimuli_set_failure(self->stimuli, kl_run_model_get_plant(self), &command);
  kl_session_command(self->session, &kl_plant_service, &command, sizeof command);
}

bool kl_run_model_set_failure(KlRunModel *self, KlFailure command, GError **error) {
  if (!command.is_cleared && !has_room_for(self, command.target)) {
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT,
                _("At most %d signals can have faults at once; clear one first"),
                KL_PLANT_MAX_FAILED_SIGNALS);
    return false;
  }
  send_failure(self, command);
  kl_run_model_announce_inputs(self);
  return true;
}

void kl_run_model_clear_failures(KlRunModel *self) {
  g_autoptr(GArray) present = kl_run_model_list_failures(self);
  for (guint i = 0; i < present->len; i++) {
    const KlFailure *failure = &g_array_index(present, KlFailure, i);
    send_failure(self, (KlFailure){ failure->target, failure->kind, .is_cleared = true });
  }
  kl_stimuli_drop_failures(self->stimuli);
  kl_run_model_announce_inputs(self);
}
