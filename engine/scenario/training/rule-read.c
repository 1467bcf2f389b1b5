/* The lines under the heading of an incident, a goal and their like. */
#include "engine/base/name.h"
#include "engine/scenario/training/exercise-reader.h"

#include <glib/gi18n-lib.h>
#include <math.h>

typedef enum {
  AFTER,
  WHEN,
  KEEP,
  WHILE,
  IN,
  AT_MOST, /* before AT, which it starts with */
  AT,
  WITHIN,
  POINTS,
  PENALTY,
  REQUIRED,
  SET,
  CLAUSE_COUNT,
} Clause;

enum {
  INCIDENT = 1U << KL_RULE_INCIDENT,
  GOAL = 1U << KL_RULE_GOAL,
  FORBIDDEN = 1U << KL_RULE_FORBIDDEN,
  LIMIT = 1U << KL_RULE_LIMIT,
  HINT = 1U << KL_RULE_HINT,
  ABORT = 1U << KL_RULE_ABORT,
};

static const struct {
  KlSpelling spelling;
  guint allowed, needed; /* in which kinds of rule */
} clauses[] = {
  [AFTER] = { { "после", "after" }, INCIDENT | GOAL | FORBIDDEN | LIMIT | HINT | ABORT, 0 },
  [WHEN] = { { "когда", "when" }, INCIDENT | GOAL | ABORT, GOAL | ABORT },
  [KEEP] = { { "держать", "keep" }, LIMIT, LIMIT },
  [WHILE] = { { "пока", "while" }, FORBIDDEN, 0 },
  [IN] = { { "через", "in" }, INCIDENT, 0 },
  [AT_MOST] = { { "не более", "at most" }, FORBIDDEN | LIMIT, 0 },
  [AT] = { { "в момент", "at" }, INCIDENT, 0 },
  [WITHIN] = { { "за", "within" }, GOAL, 0 },
  [POINTS] = { { "баллы", "points" }, GOAL, 0 },
  [PENALTY] = { { "штраф", "penalty" }, FORBIDDEN | LIMIT | HINT, FORBIDDEN | LIMIT },
  [REQUIRED] = { { "обязательно", "required" }, GOAL, 0 },
  [SET] = { { "задать", "set" }, FORBIDDEN, FORBIDDEN },
};

void kl_exercise_read_points(KlScenarioReader *reader, KlPhrase phrase, int64_t *points) {
  enum { MOST_POINTS = 10000 };
  g_autofree char *text = kl_phrase_dup(phrase);
  KlValue value;
  double hundredths = kl_value_parse(KL_TYPE_F64, text, &value, NULL) ? value.f64 * KL_POINT : -1;
  if (hundredths >= 0 && hundredths <= MOST_POINTS * KL_POINT &&
      fabs(hundredths - round(hundredths)) < 1e-6)
    *points = llround(hundredths);
  else
    kl_scenario_refuse(reader, phrase, _("write a number from 0 to %d, with at most two decimals"),
                       MOST_POINTS);
}

/* 2 if the text is that, 1 if it starts so. */
static int match(const char *text, const char *wanted) {
  g_autofree char *folded = text != NULL ? kl_name_fold(text) : NULL;
  return folded == NULL ? 0 : g_str_has_prefix(folded, wanted) + g_str_equal(folded, wanted);
}

static void read_anchor(KlExerciseReader *reader, KlPhrase rest) {
  const GPtrArray *rules = reader->exercise->rules;
  g_autofree char *typed = kl_phrase_unquote(rest);
  if (typed == NULL)
    typed = kl_phrase_dup(rest);
  g_autofree char *wanted = kl_name_fold(typed);
  int best = 1, count = 0;
  for (guint i = 0; i + 1 < rules->len && wanted[0] != '\0'; i++) {
    const KlRule *rule = rules->pdata[i];
    int russian = match(rule->wording.russian, wanted);
    int english = match(rule->wording.english, wanted), fit = MAX(russian, english);
    if (rule->kind > KL_RULE_GOAL || fit < best)
      continue;
    count = fit > best ? 1 : count + 1;
    best = fit;
    reader->rule->after = (int)i;
  }
  if (count != 1)
    kl_scenario_refuse(&reader->steps, rest,
                       count == 0 ? _("no incident or goal above starts with “%s”")
                                  : _("several incidents or goals start with “%s”"),
                       typed);
}

static void read_claim(KlExerciseReader *reader, Clause clause, KlPhrase rest) {
  KlScenarioReader *steps = &reader->steps;
  KlPhrase time;
  int word = kl_phrase_cut_time(&rest, &time);
  KlClaim claim = { 0 };
  if (!kl_scenario_read_claim(steps, rest, &claim))
    return;
  reader->rule->condition = claim.condition;
  if (claim.condition == NULL)
    reader->rule->pattern = steps->file->patterns->pdata[claim.pattern];
  if (claim.condition == NULL && (clause != WHEN || word == KL_WORD_FOR))
    kl_scenario_refuse(steps, rest, _("“%s” takes a condition, not an event"),
                       clause != WHEN ? kl_spelling_pick(clauses[clause].spelling)
                                      : kl_scenario_word_spell(KL_WORD_FOR));
  else if (word == KL_WORD_FOR && clause == WHEN)
    kl_scenario_read_span(steps, time, &reader->rule->hold);
  else if (word >= 0)
    kl_scenario_refuse(steps, time, _("“%s” does not go on this line"),
                       kl_scenario_word_spell((KlScenarioWord)word));
}

static void read_forbidden_write(KlExerciseReader *reader, KlPhrase line, KlPhrase rest) {
  KlPhrase value;
  bool has_value = kl_phrase_cut_value(&rest, &value);
  if (kl_scenario_read_place(&reader->steps, rest, &reader->rule->place) && has_value)
    kl_scenario_read_line(&reader->steps, line, false);
}

static void read_clause(KlExerciseReader *reader, Clause clause, KlPhrase line, KlPhrase rest) {
  KlRule *rule = reader->rule;
  switch (clause) {
  case AFTER:
    read_anchor(reader, rest);
    break;
  case IN:
  case AT:
  case WITHIN:
    kl_scenario_read_span(&reader->steps, rest,
                          clause == IN   ? &rule->delay
                          : clause == AT ? &rule->time
                                         : &rule->deadline);
    break;
  case POINTS:
  case PENALTY:
  case AT_MOST:
    kl_exercise_read_points(&reader->steps, rest,
                            clause == AT_MOST ? &rule->most_lost : &rule->points);
    break;
  case REQUIRED:
    rule->is_required = true;
    if (rest.length > 0)
      kl_scenario_refuse(&reader->steps, rest, _("nothing follows this word"));
    break;
  case SET:
    read_forbidden_write(reader, line, rest);
    break;
  default:
    read_claim(reader, clause, rest);
  }
}

static bool fits(guint kinds, const KlRule *rule) { return (kinds & 1U << rule->kind) != 0; }

static void refuse_line(KlExerciseReader *reader, KlPhrase line) {
  g_autoptr(GString) words = g_string_new(NULL);
  for (Clause clause = 0; clause < CLAUSE_COUNT; clause++) {
    if (fits(clauses[clause].allowed, reader->rule))
      g_string_append_printf(words, "%s%s", words->len > 0 ? ", " : "",
                             kl_spelling_pick(clauses[clause].spelling));
  }
  kl_scenario_refuse(&reader->steps, line, _("this line does not go under this heading"));
  kl_diagnostics_note(reader->steps.diagnostics,
                      reader->rule->kind == KL_RULE_INCIDENT ? _("it takes changes, and: %s")
                                                             : _("it takes: %s"),
                      words->str);
}

static void read_change(KlExerciseReader *reader, KlPhrase line) {
  const GArray *steps = reader->rule->changes->steps;
  guint before = steps->len;
  kl_scenario_read_line(&reader->steps, line, false);
  if (steps->len > before &&
      g_array_index(steps, KlScenarioStep, before).kind != KL_SCENARIO_CHANGE)
    refuse_line(reader, line);
}

void kl_rule_read_line(KlExerciseReader *reader, KlPhrase line) {
  KlPhrase rest = line;
  Clause clause = 0;
  while (clause < CLAUSE_COUNT && !kl_spelling_take(clauses[clause].spelling, &rest, NULL))
    clause++;
  if (reader->rule->kind == KL_RULE_INCIDENT && clause >= SET)
    read_change(reader, line);
  else if (clause == CLAUSE_COUNT || !fits(clauses[clause].allowed, reader->rule))
    refuse_line(reader, line);
  else if ((reader->given & 1U << clause) != 0)
    kl_scenario_refuse(&reader->steps, line, _("this is set twice"));
  else
    read_clause(reader, clause, line, rest);
  reader->given |= 1U << clause;
}

void kl_rule_check(KlExerciseReader *reader) {
  const KlRule *rule = reader->rule;
  KlScenarioReader *steps = &reader->steps;
  if (rule->changes->has_errors)
    return;
  for (Clause clause = 0; clause < CLAUSE_COUNT; clause++) {
    if (fits(clauses[clause].needed, rule) && (reader->given & 1U << clause) == 0)
      kl_scenario_refuse(steps, rule->origin, _("this needs a line that starts with “%s”"),
                         kl_spelling_pick(clauses[clause].spelling));
  }
  uint64_t deadline = kl_span_count_cycles(rule->deadline, reader->setup->period_us);
  if (rule->kind == KL_RULE_INCIDENT && rule->changes->steps->len == 0)
    kl_scenario_refuse(steps, rule->origin, _("an incident needs a change, such as a fault"));
  else if (deadline > 0 && kl_span_count_cycles(rule->hold, reader->setup->period_us) > deadline)
    kl_scenario_refuse(steps, rule->origin,
                       _("the condition must hold for longer than the goal’s time allows"));
}
