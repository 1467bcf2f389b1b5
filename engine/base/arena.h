/* Many small allocations that are freed together. */
#pragma once

#include <stddef.h>

typedef struct KlArena KlArena;

KlArena *kl_arena_new(void);
void kl_arena_free(KlArena *arena);

/* Zeroed, and aligned for pointers and doubles. */
void *kl_arena_alloc(KlArena *arena, size_t size);
char *kl_arena_strndup(KlArena *arena, const char *text, size_t length);

#define KL_ARENA_NEW(arena, Type, count) ((Type *)kl_arena_alloc(arena, sizeof(Type) * (count)))
