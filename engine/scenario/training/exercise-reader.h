/* Shared by the files that read an exercise. */
#pragma once

#include "engine/scenario/reader.h"
#include "engine/scenario/training/exercise.h"

typedef struct {
  KlScenarioReader steps; /* first */
  KlExercise *exercise;
  KlScenario *setup;
  enum { KL_IN_HEAD, KL_IN_SETUP, KL_IN_SOLUTION, KL_IN_RULE } section;
  KlRule *rule;
  bool is_at_heading; /* the last line was the rule's heading */
  guint given;        /* a bit for each kind of line that the rule has had */
  bool has_pass_mark;
} KlExerciseReader;

typedef struct {
  const char *russian, *english;
} KlSpelling;

/* As kl_phrase_take(), and takes a colon after it. `is_russian` may be NULL. */
bool kl_spelling_take(KlSpelling spelling, KlPhrase *rest, bool *is_russian);
const char *kl_spelling_pick(KlSpelling spelling);

/* exercise-read.c. With no look at whether it is complete, unless `is_whole`. */
KlExercise *kl_exercise_parse_part(KlSuite *suite, KlSource *source, bool is_whole,
                                   KlDiagnostics *diagnostics);

/* rule-read.c */
void kl_rule_read_line(KlExerciseReader *reader, KlPhrase line);
/* After its last line. */
void kl_rule_check(KlExerciseReader *reader);
void kl_exercise_read_points(KlScenarioReader *reader, KlPhrase phrase, int64_t *points);
