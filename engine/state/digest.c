/* A checksum of a run's state. */
#include "engine/runtime/resume.h"
#include "engine/state/snapshot-private.h"

#include <string.h>

typedef struct {
  KlAdoption adoption; /* first */
  const KlMap *map;
} Naming;

/* Puts a number made of the place's name instead of its offset. */
static bool name_place(const KlAdoption *self, KlPlace *place, const void *value) {
  const KlMap *map = ((const Naming *)self)->map;
  int index = kl_map_find(map, place->offset);
  if (index >= 0)
    place->offset += g_str_hash(kl_map_get(map, index)->key) - kl_map_get(map, index)->offset;
  return true;
}

static void lose_nothing(const KlAdoption *self, const char *format, const char *name,
                         KlPlace place) {}

static int compare_keys(gconstpointer a, gconstpointer b) {
  return strcmp(((const KlMemory *)a)->key, ((const KlMemory *)b)->key);
}

static void add_part(GChecksum *checksum, const KlMemory *part, const uint8_t *image,
                     const Naming *naming) {
  if ((part->flags & KL_MEMORY_SCRATCH) != 0 || kl_bytes_are_zero(image + part->offset, part->size))
    return;
  g_autofree uint8_t *bytes = g_memdup2(image + part->offset, part->size);
  if (part->adopt != NULL)
    part->adopt(bytes, part->context, &naming->adoption);
  g_checksum_update(checksum, (const guchar *)part->key, (gssize)strlen(part->key) + 1);
  g_checksum_update(checksum, bytes, (gssize)part->size);
}

char *kl_runtime_compute_digest(const KlRuntime *runtime) {
  const uint8_t *image = kl_runtime_get_image(runtime);
  g_autoptr(KlMap) map =
      kl_map_new(kl_runtime_get_program(runtime), kl_runtime_get_backend(runtime));
  const Naming naming = { { .move = name_place, .lose = lose_nothing }, map };
  g_autoptr(GArray) parts = g_array_copy(map->parts);
  g_array_sort(parts, compare_keys);
  g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
  g_checksum_update(checksum, image, offsetof(KlImageHeader, outputs_withheld));
  for (guint i = 0; i < parts->len; i++)
    add_part(checksum, &g_array_index(parts, KlMemory, i), image, &naming);
  return g_strdup(g_checksum_get_string(checksum));
}
