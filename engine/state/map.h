/* A state image as named parts. Only the header and the constants are in none. */
#pragma once

#include "engine/runtime/io.h"
#include "engine/vm/program.h"

typedef struct {
  GArray *parts;       /* KlMemory, by offset; none overlaps another */
  GStringChunk *texts; /* theirs */
  GHashTable *types;   /* the offset of each place that a user can change, to its type */
} KlMap;

/* Of the image of a runtime with that back end. It must not outlast the program. */
KlMap *kl_map_new(const KlProgram *program, const KlIoBackend *backend);
KlMap *kl_map_new_empty(void);
void kl_map_free(KlMap *map);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlMap, kl_map_free)

/* Copies the texts. */
void kl_map_add(KlMap *map, KlMemory part);
void kl_map_add_place(KlMap *map, KlPlace place);
/* The blocks' memory, and the counts of warnings. */
void kl_map_add_calls(KlMap *map, const KlProgram *program);

static inline const KlMemory *kl_map_get(const KlMap *map, guint index) {
  return &g_array_index(map->parts, KlMemory, index);
}
/* The index of the part that has that byte, or -1. */
int kl_map_find(const KlMap *map, uint32_t offset);
/* Of KL_TYPE_NONE if no place starts there. */
KlPlace kl_map_get_place(const KlMap *map, uint32_t offset);

/* For each part of `from`, the index of the one in `to` that has its name, or -1. */
int *kl_map_match(const KlMap *from, const KlMap *to);

bool kl_bytes_are_zero(const uint8_t *bytes, size_t size);
