#include "engine/runtime/resume.h"
#include "engine/state/carrier.h"
#include "engine/vm/code.h"

KlSnapshot *kl_snapshot_new_empty(void) {
  KlSnapshot *snapshot = g_new0(KlSnapshot, 1);
  snapshot->map = kl_map_new_empty();
  return snapshot;
}

void kl_snapshot_free(KlSnapshot *snapshot) {
  kl_map_free(snapshot->map);
  g_free(snapshot->image);
  g_free(snapshot->initial);
  g_clear_pointer(&snapshot->setup, kl_journal_free);
  g_free(snapshot);
}

/* All ones is no value that a project can give. */
static void blot_wired(uint8_t *initial, const KlSetting *settings) {
  for (const KlSetting *setting = settings; setting != NULL && setting->size > 0; setting++)
    if (setting->kind == KL_SETTING_WIRED)
      memset(initial + setting->offset, 0xFF, setting->size);
}

KlSnapshot *kl_snapshot_new(const KlRuntime *runtime, const uint8_t *image) {
  const KlProgram *program = kl_runtime_get_program(runtime);
  KlSnapshot *snapshot = kl_snapshot_new_empty();
  memcpy(&snapshot->header, image, sizeof snapshot->header);
  snapshot->start_us = kl_runtime_get_settings(runtime)->start_us;
  snapshot->loop_limit = kl_runtime_get_settings(runtime)->loop_limit;
  snapshot->size = kl_runtime_get_image_size(runtime);
  snapshot->image = g_memdup2(image, snapshot->size);
  snapshot->initial = memcpy(g_malloc0(snapshot->size), program->image->data, program->image->len);
  snapshot->setup = kl_journal_copy(kl_runtime_get_setup(runtime));
  g_autoptr(KlMap) map = kl_map_new(program, kl_runtime_get_backend(runtime));
  for (guint i = 0; i < map->parts->len; i++) {
    const KlMemory *part = kl_map_get(map, i);
    blot_wired(snapshot->initial + part->offset, part->settings);
    kl_map_add(snapshot->map, (KlMemory){ .key = part->key,
                                          .label = part->label,
                                          .form = part->form,
                                          .size = part->size,
                                          .flags = part->flags,
                                          .offset = part->offset });
  }
  return snapshot;
}

KlSnapshot *kl_snapshot_take(const KlRuntime *runtime) {
  g_return_val_if_fail(!kl_runtime_is_in_cycle(runtime), NULL);
  return kl_snapshot_new(runtime, kl_runtime_get_image(runtime));
}

void kl_snapshot_amend(KlSnapshot *snapshot, KlPlace place, KlValue value) {
  kl_value_store(snapshot->image, place, value);
}

int64_t kl_snapshot_get_next_time(const KlSnapshot *snapshot, int64_t period_us) {
  return snapshot->header.now_us + (snapshot->header.cycle > 0 ? period_us : 0);
}

KlRuntime *kl_snapshot_start(const KlSnapshot *snapshot, const KlLaunch *launch,
                             KlCarryOver **carry_over, GError **error) {
  g_autoptr(KlCarrier) carrier = kl_carrier_new(snapshot, launch, false, error);
  return carrier != NULL ? kl_carrier_finish(carrier, 0, carry_over) : NULL;
}
