/* "Why is this value so?": what last changed it, and what that went by. */
#pragma once

#include "engine/debug/debugger.h"

typedef struct {
  char *name; /* as kl_program_find() takes it from anywhere */
  KlPlace place;
  char *value;       /* as it was then */
  KlMoment moment;   /* when it was so: ask about it from there */
  bool is_condition; /* it decided that the statement would run, and is no part of it */
} KlOperand;

typedef struct {
  KlProgram *program;
  KlPlace place;
  bool has_changed; /* if not, it has been so since the start of the history, which is `moment` */
  char *before, *after;
  uint64_t cycle;
  /* Just before the statement; for any other cause, the first stop after it. */
  KlMoment moment;
  KlFrame statement; /* its unit is NULL if no statement did it */
  const char *actor; /* else who did, translated: "the plant" */
  GArray *operands;  /* KlOperand */
} KlWhy;

/* Looks back from `from`, which is not beyond the present, and comes back to where it was. A write
 * that leaves the value as it is counts for nothing. NULL if cancelled. */
KlWhy *kl_debugger_why(KlDebugger *debugger, KlPlace place, KlMoment from);
void kl_why_free(KlWhy *why);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlWhy, kl_why_free)

/* One line: "ДВ1 changed from 0 to 1 at main.krg:12 in cycle 57; ВА1=19.5, РВ1=20". */
char *kl_why_format(const KlWhy *why, const char *name);
