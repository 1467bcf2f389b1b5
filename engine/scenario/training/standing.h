/* How an attempt stands at one moment. Plain data that needs no exercise, program or runtime; its
 * texts are in the user's language. Times count from when the trainee took over, and points are in
 * hundredths. Immutable once made. */
#pragma once

#include "engine/base/status.h"

#include <glib.h>
#include <stdbool.h>
#include <stdint.h>

/* The numbers of these two are stored, so they never change. */
typedef enum {
  KL_ATTEMPT_RUNNING,
  KL_ATTEMPT_PASSED,
  KL_ATTEMPT_FAILED,
  KL_ATTEMPT_STOPPED,     /* by hand, before its end */
  KL_ATTEMPT_INTERRUPTED, /* by a crash */
} KlAttemptOutcome;

typedef enum {
  KL_ENTRY_ACTION,     /* the trainee's */
  KL_ENTRY_HINT,       /* taken */
  KL_ENTRY_INSTRUCTOR, /* a change by anyone else; not for the trainee's eyes */
  KL_ENTRY_INCIDENT,   /* nor is this */
  KL_ENTRY_EVENT,      /* of the event log */
  KL_ENTRY_GOAL,       /* met or missed */
} KlEntryKind;

/* A row of the attempt's timeline. */
typedef struct {
  KlEntryKind kind;
  int64_t time_us;
  char *text;
  char *step;      /* what repeats an action or an instructor's change; else NULL */
  int rule;        /* its index in the exercise, or -1 */
  KlStatus status; /* of an event */
  bool is_pulse;   /* an action whose 1 goes back to 0 by itself: see pulses.h */
} KlLogEntry;

typedef struct {
  int64_t time_us;
  char *text;
  int64_t points;
} KlScoreLine;

typedef enum {
  KL_TASK_WAITING, /* for what it comes after. Its text may give an incident away */
  KL_TASK_OPEN,    /* a goal to meet, a hint on offer, an incident that is armed */
  KL_TASK_DONE,    /* met, taken, happened */
  KL_TASK_MISSED,
} KlTaskState;

/* A goal, a hint or an incident. */
typedef struct {
  guint id; /* to take the hint, or cancel the order, by */
  char *text;
  KlTaskState state;
  int64_t points; /* that it gives, or costs */
  bool is_required;
  bool is_order;            /* the instructor's, not the exercise's */
  int64_t remaining_us;     /* to an open goal's deadline, or to an incident; -1 if unknown */
  int64_t held_us, hold_us; /* how long an open one's condition has held, and must */
  int64_t ended_us;         /* once it is done or missed */
} KlTask;

typedef struct {
  double value;    /* NaN if its quality was bad */
  bool is_outside; /* at some time since the sample before */
} KlTraceSample;

/* The first variable in a limit's condition. */
typedef struct {
  char *label;
  GArray *samples; /* KlTraceSample; the first is at time 0 */
} KlTrace;

typedef struct {
  bool has_exercise; /* else there are only orders, actions and changes */
  KlAttemptOutcome outcome;
  char *reason; /* why it ended so; "" while it runs */
  int64_t score, most_points, pass_mark;
  int64_t elapsed_us, duration_us, period_us;
  uint64_t first_cycle; /* the last before the trainee took over */
  guint backtracks;

  GArray *goals, *hints, *incidents; /* KlTask; empty in a stored attempt */
  GArray *lines;                     /* KlScoreLine, by time; they add up to the score */
  GPtrArray *log;                    /* KlLogEntry, by time */
  GArray *traces;                    /* KlTrace */
  int64_t sample_us;                 /* between their samples */

  char *storage_error; /* why the attempt is not being kept, or NULL */
} KlStanding;

/* With empty lists. */
KlStanding *kl_standing_new(void);
void kl_standing_free(KlStanding *standing);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlStanding, kl_standing_free)

/* Takes the entry's strings. */
KlLogEntry *kl_log_entry_new(KlLogEntry entry);
KlLogEntry *kl_log_entry_ref(KlLogEntry *entry);
void kl_log_entry_unref(KlLogEntry *entry);

/* How a row of the timeline stands out. */
typedef enum {
  KL_TONE_GOAL,
  KL_TONE_EVENT,
  KL_TONE_WARNING,
  KL_TONE_ALARM,
  KL_TONE_TROUBLE, /* an incident, or the instructor's change */
  KL_TONE_TRAINEE,
} KlEntryTone;

KlEntryTone kl_log_entry_get_tone(const KlLogEntry *entry);
/* "Trainee", "Alarm", translated. */
const char *kl_log_entry_name_source(const KlLogEntry *entry);

/* "Passed", translated. */
const char *kl_attempt_outcome_describe(KlAttemptOutcome outcome);
/* "12.5", "−3"; if `is_signed`, "+12.5". */
char *kl_points_format(int64_t points, bool is_signed);
/* "1:05", "1:00:05" */
char *kl_clock_format(int64_t time_us);
