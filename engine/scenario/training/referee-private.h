/* What the referee's files share. All times are numbers of cycles: N is "after cycle N". */
#pragma once

#include "engine/scenario/training/referee.h"

enum { KL_NEVER = -1 };

/* How far a rule has got. The numbers change only through the undo list. */
typedef struct {
  const KlRule *rule;
  KlOrder *order;    /* that it is of, or NULL */
  int64_t placed;    /* when it came into force; KL_NEVER for an order that is no more */
  int64_t since;     /* from when its condition has held, or its limit been broken */
  int64_t met;       /* when its event came, or its condition had held long enough */
  int64_t ended;     /* when it happened, was met, missed or taken */
  int64_t outside;   /* cycles outside the limit, before `since` */
  int64_t first_out; /* the first of them */
} KlProgressOfRule;

/* A forbidden action. */
typedef struct {
  int64_t cycle;
  guint rule;
} KlOffence;

typedef struct {
  const KlProgressOfRule *limit;
  const char *name;
  KlPlace place, quality; /* the second has offset 0 if there is none */
  GArray *values;         /* double */
  GArray *outside;        /* int64_t: the limit's cycles so far */
} KlLimitPen;

typedef enum { KL_END_NONE, KL_END_DONE, KL_END_ABORT, KL_END_FAULT, KL_END_STOP } KlEnding;

struct KlReferee {
  KlSuite *suite;
  KlExercise *exercise;
  KlRuntime *runtime;
  int64_t period_us, first, now, sample_stride;
  bool is_in_cycle;
  guint backtracks;

  GPtrArray *rules; /* KlProgressOfRule: the exercise's in order, then the orders */
  GPtrArray *log;   /* KlLogEntry */
  GArray *offences; /* KlOffence */
  GArray *pens;     /* KlLimitPen */
  GArray *undo;
  GArray *postponed; /* moves made inside this cycle */

  /* These too change only through the undo list. */
  int64_t ending, ended; /* KlEnding, and when */
  int64_t log_length, offence_count, event_count;
};

static inline int64_t kl_referee_count(const KlReferee *referee, KlSpan span) {
  return (int64_t)kl_span_count_cycles(span, referee->period_us);
}

/* referee-status.c */
/* KL_NEVER while it waits for another. */
int64_t kl_referee_find_start(const KlReferee *referee, const KlProgressOfRule *progress);
/* When an incident is to happen; KL_NEVER while that is not known. */
int64_t kl_referee_find_due(const KlReferee *referee, const KlProgressOfRule *progress);
int64_t kl_referee_count_outside(const KlProgressOfRule *limit, int64_t now);
/* The step in an operator's words, with what its variable is. */
char *kl_referee_describe_change(const KlReferee *referee, const KlJournalEntry *change,
                                 const char *step, bool is_pulse);
void kl_referee_add_pen(KlReferee *referee, const KlProgressOfRule *limit);
void kl_referee_sample(KlReferee *referee);
