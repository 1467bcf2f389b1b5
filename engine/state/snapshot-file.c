/* A snapshot as a file. */
#include "engine/base/text.h"
#include "engine/base/time.h"
#include "engine/state/snapshot-private.h"

/* More than a project can ask of the simulator. */
enum { MOST_SETUP_REQUESTS = 4096 };

GVariant *kl_variant_new_bytes(const void *data, size_t size) {
  return g_variant_new_fixed_array(G_VARIANT_TYPE_BYTE, data, size, 1);
}

GVariant *kl_snapshot_encode(const KlSnapshot *snapshot) {
  GVariantBuilder parts, setup;
  g_variant_builder_init(&parts, G_VARIANT_TYPE("a(smssuuu)"));
  for (guint i = 0; i < snapshot->map->parts->len; i++) {
    const KlMemory *part = kl_map_get(snapshot->map, i);
    g_variant_builder_add(&parts, "(smssuuu)", part->key, part->label, part->form, part->offset,
                          (uint32_t)part->size, part->flags);
  }
  g_variant_builder_init(&setup, G_VARIANT_TYPE("aay"));
  for (guint i = 0; i < kl_journal_get_length(snapshot->setup); i++) {
    KlJournalEntry entry = kl_journal_get(snapshot->setup, i);
    g_variant_builder_add_value(&setup, kl_variant_new_bytes(entry.data, entry.size));
  }
  const KlImageHeader *header = &snapshot->header;
  return g_variant_new("((xxtttibxu)a(smssuuu)@ay@ayaay)", header->now_us, header->period_us,
                       header->cycle, header->random, header->questions, header->soft_error,
                       header->outputs_withheld, snapshot->start_us, snapshot->loop_limit, &parts,
                       kl_variant_new_bytes(snapshot->image, snapshot->size),
                       kl_variant_new_bytes(snapshot->initial, snapshot->size), &setup);
}

bool kl_clock_is_sound(int64_t time_us, int64_t period_us) {
  if (period_us < G_TIME_SPAN_MILLISECOND || period_us > G_TIME_SPAN_DAY ||
      time_us < -KL_LONGEST_US || time_us > KL_LONGEST_US)
    return false;
  g_autoptr(GDateTime) now = kl_time_to_local(time_us);
  g_autoptr(GDateTime) next = kl_time_to_local(time_us + period_us);
  return now != NULL && next != NULL;
}

static bool decode_header(KlSnapshot *snapshot, GVariant *value) {
  KlImageHeader *header = &snapshot->header;
  gboolean outputs_withheld = FALSE;
  g_variant_get(value, "(xxtttibxu)", &header->now_us, &header->period_us, &header->cycle,
                &header->random, &header->questions, &header->soft_error, &outputs_withheld,
                &snapshot->start_us, &snapshot->loop_limit);
  header->outputs_withheld = outputs_withheld;
  return kl_clock_is_sound(header->now_us, header->period_us) &&
         kl_clock_is_sound(snapshot->start_us, header->period_us) &&
         header->cycle <= KL_LONGEST_US / G_TIME_SPAN_MILLISECOND && header->questions <= INT64_MAX;
}

static bool decode_parts(KlSnapshot *snapshot, GVariant *parts) {
  uint64_t end = 1;
  for (gsize i = 0; i < g_variant_n_children(parts); i++) {
    KlMemory part = { 0 };
    uint32_t size = 0;
    g_variant_get_child(parts, i, "(&sm&s&suuu)", &part.key, &part.label, &part.form, &part.offset,
                        &size, &part.flags);
    part.size = size;
    if (part.offset < end)
      return false;
    end = (uint64_t)part.offset + size;
    kl_map_add(snapshot->map, part);
  }
  return end <= snapshot->size;
}

static bool decode_setup(KlSnapshot *snapshot, GVariant *requests) {
  if (g_variant_n_children(requests) > MOST_SETUP_REQUESTS)
    return false;
  snapshot->setup = kl_journal_new();
  for (gsize i = 0; i < g_variant_n_children(requests); i++) {
    g_autoptr(GVariant) request = g_variant_get_child_value(requests, i);
    kl_journal_add_request(snapshot->setup, 1, g_variant_get_data(request),
                           g_variant_get_size(request));
  }
  return true;
}

KlSnapshot *kl_snapshot_decode(GVariant *value, GError **error) {
  g_autoptr(GVariant) header = NULL, parts = NULL, image = NULL, initial = NULL, setup = NULL;
  g_variant_get(value, "(*****)", &header, &parts, &image, &initial, &setup);
  g_autoptr(KlSnapshot) snapshot = kl_snapshot_new_empty();
  snapshot->size = g_variant_get_size(image);
  if (g_variant_get_size(initial) != snapshot->size || !decode_header(snapshot, header) ||
      !decode_parts(snapshot, parts) || !decode_setup(snapshot, setup)) {
    kl_refuse_as_damaged(error);
    return NULL;
  }
  snapshot->image = g_memdup2(g_variant_get_data(image), snapshot->size);
  snapshot->initial = g_memdup2(g_variant_get_data(initial), snapshot->size);
  return g_steal_pointer(&snapshot);
}

KlSnapshot *kl_snapshot_read(const char *path, GError **error) {
  g_autoptr(GVariant) value = kl_container_read(path, KL_FILE_SNAPSHOT, KL_SNAPSHOT_TYPE, error);
  return value != NULL ? kl_snapshot_decode(value, error) : NULL;
}

GBytes *kl_snapshot_pack(const KlSnapshot *snapshot, KlMeter *meter, GError **error) {
  return kl_container_pack(KL_FILE_SNAPSHOT, kl_snapshot_encode(snapshot), meter, error);
}

bool kl_snapshot_write(const KlSnapshot *snapshot, const char *path, GError **error) {
  g_autoptr(GBytes) bytes = kl_snapshot_pack(snapshot, NULL, error);
  return bytes != NULL && kl_file_write(path, bytes, error);
}
