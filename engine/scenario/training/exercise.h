/* An operator's exercise, as read from a *.exercise file: see docs/training.md. Immutable and
 * reference-counted, so threads may share it. */
#pragma once

#include "engine/scenario/suite.h"

/* Points are counted in hundredths. */
enum { KL_POINT = 100, KL_MAX_RULES = 200 };

/* Either may be NULL. */
typedef struct {
  char *russian, *english;
} KlWording;

/* The one for the user's language, else the other, else "". */
const char *kl_wording_pick(const KlWording *wording);

typedef enum {
  KL_RULE_INCIDENT,
  KL_RULE_GOAL,
  KL_RULE_FORBIDDEN,
  KL_RULE_LIMIT,
  KL_RULE_HINT,
  KL_RULE_ABORT,
} KlRuleKind;

typedef struct {
  KlRuleKind kind;
  KlOrigin origin;
  KlWording wording;
  int after; /* the earlier rule whose end starts this one, or -1 */

  /* At most one of these: what it waits for, keeps, or is forbidden under. */
  KlExpression *condition;
  const char *pattern; /* of an event, by kl_name_fold() */

  KlSpan hold, delay, time, deadline; /* "for", "in", "at", "within"; zero if not given */
  int64_t points;                     /* won or lost; a limit loses them each second */
  int64_t most_lost;
  bool is_required;

  const KlScenario *changes; /* an incident's; or the forbidden write, if it has a value */
  KlPlace place;             /* of a forbidden write */
} KlRule;

typedef struct {
  KlSuite *suite;
  KlScenarioFile *file; /* it has the source, and owns the scenarios */
  bool has_errors;      /* then only its texts are of use */

  KlWording title, briefing;
  KlSpan duration;
  int64_t pass_mark, most_points;
  char *snapshot_path;        /* or NULL */
  const KlScenario *setup;    /* it also has the period and the start */
  const KlScenario *solution; /* or NULL */
  GPtrArray *rules;           /* KlRule */
} KlExercise;

/* These always return an exercise. */
KlExercise *kl_exercise_parse(KlSuite *suite, KlSource *source, KlDiagnostics *diagnostics);
/* `edited` is as for kl_project_analyse(). */
KlExercise *kl_exercise_read(KlSuite *suite, const char *path, const GPtrArray *edited,
                             KlDiagnostics *diagnostics);
/* KlExercise: all of a project's, by their files' names. */
GPtrArray *kl_exercises_read(KlSuite *suite, const KlProject *project, const GPtrArray *edited,
                             KlDiagnostics *diagnostics);
KlExercise *kl_exercise_ref(KlExercise *exercise);
void kl_exercise_unref(KlExercise *exercise);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlExercise, kl_exercise_unref)

const char *kl_exercise_get_path(const KlExercise *exercise);
/* Its title in the user's language or, if it has none, its file's path. */
const char *kl_exercise_get_title(const KlExercise *exercise);

/* What an instructor orders on the spot: an exercise that is nothing but one incident. */
typedef KlExercise KlOrder;
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlOrder, kl_exercise_unref)

/* With none of these, it is now. Each is as a user types it, or NULL. */
typedef struct {
  const char *condition; /* "ВА1 > 50", "event "Пуск"" */
  const char *delay;     /* "30s": from now, or from when the condition comes true */
  const char *time;      /* "2m": from the start of the exercise, or of the run if there is none */
} KlOrderTime;

/* `change` is a scenario's step, such as "fault Н1:trip". Free it with kl_exercise_unref(). */
KlOrder *kl_order_new(KlSuite *suite, const char *change, KlOrderTime when, GError **error);
