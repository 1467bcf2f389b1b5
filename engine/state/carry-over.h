/* What became of a state that was carried over to a program by name. */
#pragma once

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

typedef enum {
  KL_CHANGE_LOST,   /* not carried over */
  KL_CHANGE_ADDED,  /* new, so it starts as in cycle 1 */
  KL_CHANGE_EDITED, /* carried over, but with settings that the edit has changed */
  KL_CHANGE_COUNT,
} KlChange;

typedef struct {
  uint32_t from, size, to;
} KlMove;

typedef struct {
  GPtrArray *lists[KL_CHANGE_COUNT]; /* texts for people, such as "пв1" */
  GArray *moves;                     /* KlMove, by `from` */
} KlCarryOver;

KlCarryOver *kl_carry_over_new(void);
void kl_carry_over_free(KlCarryOver *carry_over);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlCarryOver, kl_carry_over_free)

/* Turns an offset in the old image into that in the new; or into 0, returning false. */
bool kl_carry_over_move(const KlCarryOver *carry_over, uint32_t *offset);

/* A line for each list that has anything, with at most `most` of its items; "" if none has. */
char *kl_carry_over_describe(const KlCarryOver *carry_over, guint most);
