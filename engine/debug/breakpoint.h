/* A breakpoint as the user gave it. It is all text, so it outlives a recompilation. */
#pragma once

#include "engine/debug/expression.h"
#include "engine/vm/code.h"

typedef enum {
  KL_BREAK_AT_LINE,
  KL_BREAK_ON_CHANGE, /* after the statement that changed a value, even if the next one undoes it */
  KL_BREAK_ON_EVENT,
} KlBreakKind;

typedef struct {
  /* The line; for a change, it may say from which unit the name is seen. */
  const char *path; /* as in the program's KlSource */
  int line;
  /* If it is not NULL, an element stands for the line. A diagram's name means all its instances,
   * and an instance's, such as "Станция.Насос1", only that one. */
  const char *diagram;
  uint64_t element; /* its id */
  /* If it is given, only this instance of a block or a program stops, with those inside it: a
   * unit's name such as "main.pump1", or any other path to the instance. For a change or an event,
   * it is the name of the unit from which names are seen. */
  const char *instance;
  KlBreakKind kind;
  const char *name;  /* of a change: the variable */
  const char *text;  /* of an event: a part of its text or position, in any case; or NULL */
  unsigned statuses; /* of an event: a bit for each KlStatus; 0 for any */

  const char *condition; /* or NULL */
  uint64_t from_hit;     /* it acts only from this hit on; going backwards, hits are not counted */
  const char *message;   /* if any, it is logged instead of stopping; "{ВА1}" gives a value */
  guint id;              /* the caller's; unless it is 0, the count of hits is kept by it */
} KlBreakpoint;

/* The statuses of alarms and warnings as they arise. */
enum {
  KL_ALARM_STATUSES = 1 << KL_STATUS_NEW_ALARM | 1 << KL_STATUS_NEW_WARNING | 1 << KL_STATUS_ALARM |
                      1 << KL_STATUS_WARNING
};

/* An array of KlBreakpoint that owns their strings. */
GArray *kl_breakpoints_new(void);
void kl_breakpoints_append(GArray *breakpoints, const KlBreakpoint *added, guint count);

/* A breakpoint, bound to a program. */
typedef struct KlBoundBreakpoint {
  KlBreakpoint given;
  struct KlBoundBreakpoint *twin; /* the same in the next instance, which it owns */
  const KlStop *stop;             /* of a line */
  KlPlace place;                  /* of a change */
  char *folded_text;
  KlExpression *condition;
  GPtrArray *texts, *values;    /* of the message: a text before each KlExpression, and one more */
  uint64_t hits;                /* with those of its twins */
  uint8_t last[KL_STRING_SIZE]; /* of a change: the value that was last seen */
} KlBoundBreakpoint;

/* Borrows the strings of `breakpoint`. NULL, with the reason, if it could never act. */
KlBoundBreakpoint *kl_breakpoint_bind(const KlBreakpoint *breakpoint, const KlProgram *program,
                                      GError **error);
void kl_bound_breakpoint_free(KlBoundBreakpoint *bound);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlBoundBreakpoint, kl_bound_breakpoint_free)

bool kl_bound_breakpoint_wants_event(const KlBoundBreakpoint *bound, const KlEvent *event);
char *kl_bound_breakpoint_format_message(const KlBoundBreakpoint *bound, const uint8_t *image);
