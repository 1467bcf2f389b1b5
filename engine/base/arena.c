#include "engine/base/arena.h"

#include <glib.h>
#include <string.h>

enum { CHUNK_SIZE = 64 * 1024, ALIGNMENT = 8 };

struct KlArena {
  GPtrArray *chunks;
  char *next;
  size_t left;
};

KlArena *kl_arena_new(void) {
  KlArena *arena = g_new0(KlArena, 1);
  arena->chunks = g_ptr_array_new_with_free_func(g_free);
  return arena;
}

void kl_arena_free(KlArena *arena) {
  g_ptr_array_unref(arena->chunks);
  g_free(arena);
}

void *kl_arena_alloc(KlArena *arena, size_t size) {
  size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
  if (arena->next == NULL || size > arena->left) {
    arena->left = MAX(size, CHUNK_SIZE);
    arena->next = g_malloc0(arena->left);
    g_ptr_array_add(arena->chunks, arena->next);
  }
  void *block = arena->next;
  arena->next += size;
  arena->left -= size;
  return block;
}

char *kl_arena_strndup(KlArena *arena, const char *text, size_t length) {
  return memcpy(kl_arena_alloc(arena, length + 1), text, length);
}
