/* An exercise's outline: its head, and the headings of its sections. */
#include "engine/base/name.h"
#include "engine/base/path.h"
#include "engine/scenario/training/exercise-reader.h"

#include <glib/gi18n-lib.h>

enum { USUAL_GOAL_POINTS = 10 * KL_POINT };

/* The first are those of KlRuleKind. */
enum { TITLE = KL_RULE_ABORT + 1, BRIEFING, DURATION, PASS_MARK, SNAPSHOT, SETUP, SOLUTION };

static const KlSpelling headings[] = {
  [KL_RULE_INCIDENT] = { "происшествие", "incident" },
  [KL_RULE_GOAL] = { "цель", "goal" },
  [KL_RULE_FORBIDDEN] = { "запрет", "forbidden" },
  [KL_RULE_LIMIT] = { "предел", "limit" },
  [KL_RULE_HINT] = { "подсказка", "hint" },
  [KL_RULE_ABORT] = { "провал", "abort" },
  [TITLE] = { "название", "title" },
  [BRIEFING] = { "вводная", "briefing" },
  [DURATION] = { "длительность", "duration" },
  [PASS_MARK] = { "проходной балл", "pass mark" },
  [SNAPSHOT] = { "снимок", "snapshot" },
  [SETUP] = { "подготовка", "setup" },
  [SOLUTION] = { "решение", "solution" },
};

bool kl_spelling_take(KlSpelling spelling, KlPhrase *rest, bool *is_russian) {
  bool has_russian = kl_phrase_take_text(rest, spelling.russian);
  if (!has_russian && !kl_phrase_take_text(rest, spelling.english))
    return false;
  kl_phrase_take_text(rest, ":");
  if (is_russian != NULL)
    *is_russian = has_russian;
  return true;
}

const char *kl_spelling_pick(KlSpelling spelling) {
  return kl_name_pick(spelling.russian, spelling.english);
}

static char **find_text(KlWording *wording, bool is_russian) {
  return is_russian ? &wording->russian : &wording->english;
}

static bool refuse_twice(KlExerciseReader *reader, KlPhrase line) {
  return kl_scenario_refuse(&reader->steps, line, _("this is set twice"));
}

/* A further line is a further paragraph. */
static void read_text(KlExerciseReader *reader, KlPhrase line, KlPhrase rest, char **text) {
  enum { MOST_BYTES = 8000 };
  g_autofree char *typed = kl_phrase_unquote(rest), *before = *text;
  if (typed == NULL)
    typed = kl_phrase_dup(rest);
  *text = before != NULL ? g_strconcat(before, "\n", typed, NULL) : g_strdup(typed);
  if (typed[0] == '\0')
    kl_scenario_refuse(&reader->steps, line, _("a text must follow this word"));
  else if (strlen(*text) > MOST_BYTES)
    kl_scenario_refuse(&reader->steps, line, _("a text has at most %d bytes"), MOST_BYTES);
}

static void add_script(KlExerciseReader *reader, KlOrigin origin) {
  kl_scenario_reader_add(&reader->steps, g_strdup(""), origin);
  reader->steps.current->is_script = true;
  if (reader->setup != NULL)
    reader->steps.current->period_us = reader->setup->period_us;
}

static void end_section(KlExerciseReader *reader) {
  if (reader->section == KL_IN_RULE && reader->steps.context->program != NULL)
    kl_rule_check(reader);
  reader->section = KL_IN_HEAD;
  reader->steps.current = reader->setup;
}

static bool start_rule(KlExerciseReader *reader, KlRuleKind kind, KlPhrase line) {
  end_section(reader);
  if (reader->exercise->rules->len == KL_MAX_RULES)
    return kl_scenario_refuse(&reader->steps, line, _("an exercise has at most %d sections"),
                              KL_MAX_RULES);
  add_script(reader, line);
  reader->rule = g_new(KlRule, 1);
  *reader->rule = (KlRule){ .kind = kind,
                            .origin = line,
                            .after = -1,
                            .points = kind == KL_RULE_GOAL ? USUAL_GOAL_POINTS : 0,
                            .most_lost = INT64_MAX,
                            .changes = reader->steps.current };
  g_ptr_array_add(reader->exercise->rules, reader->rule);
  reader->section = KL_IN_RULE;
  reader->given = 0;
  return true;
}

/* A heading straight after one in the other language is its translation. */
static bool read_rule_heading(KlExerciseReader *reader, KlRuleKind kind, KlPhrase line,
                              KlPhrase rest, bool is_russian) {
  bool is_translation = reader->is_at_heading && reader->rule->kind == kind &&
                        *find_text(&reader->rule->wording, is_russian) == NULL;
  if (!is_translation && !start_rule(reader, kind, line))
    return false;
  read_text(reader, line, rest, find_text(&reader->rule->wording, is_russian));
  return true;
}

static void read_snapshot(KlExerciseReader *reader, KlPhrase line, KlPhrase rest) {
  const char *folder = reader->exercise->suite->folder;
  g_autofree char *name = NULL;
  g_autoptr(GError) error = NULL;
  read_text(reader, line, rest, &name);
  char *path = kl_path_resolve(folder != NULL ? folder : ".", name, &error);
  reader->exercise->snapshot_path = path;
  if (path == NULL)
    kl_scenario_refuse_for(&reader->steps, rest, error);
  else if (name[0] != '\0' && !g_file_test(path, G_FILE_TEST_IS_REGULAR))
    kl_scenario_refuse(&reader->steps, rest, _("there is no file “%s”"), name);
}

static void start_script(KlExerciseReader *reader, int heading, KlPhrase line, KlPhrase rest) {
  if (rest.length > 0)
    kl_scenario_refuse(&reader->steps, rest, _("the steps go on the lines below"));
  reader->section = heading == SETUP ? KL_IN_SETUP : KL_IN_SOLUTION;
  if (heading == SOLUTION) {
    add_script(reader, line);
    reader->exercise->solution = reader->steps.current;
  }
}

static bool is_given(KlExerciseReader *reader, int heading, bool is_russian) {
  KlExercise *exercise = reader->exercise;
  return (heading == TITLE && *find_text(&exercise->title, is_russian) != NULL) ||
         (heading == DURATION && exercise->duration.time_us + exercise->duration.cycles > 0) ||
         (heading == PASS_MARK && reader->has_pass_mark) ||
         (heading == SNAPSHOT && exercise->snapshot_path != NULL) ||
         (heading == SETUP && reader->setup->steps->len > 0) ||
         (heading == SOLUTION && exercise->solution != NULL);
}

static void read_head(KlExerciseReader *reader, int heading, KlPhrase line, KlPhrase rest,
                      bool is_russian) {
  KlExercise *exercise = reader->exercise;
  end_section(reader);
  if (is_given(reader, heading, is_russian) && !refuse_twice(reader, line) && heading < SETUP)
    return;
  if (heading == TITLE || heading == BRIEFING)
    read_text(reader, line, rest,
              find_text(heading == TITLE ? &exercise->title : &exercise->briefing, is_russian));
  else if (heading == DURATION)
    kl_scenario_read_span(&reader->steps, rest, &exercise->duration);
  else if (heading == PASS_MARK)
    kl_exercise_read_points(&reader->steps, rest, &exercise->pass_mark);
  else if (heading == SNAPSHOT)
    read_snapshot(reader, line, rest);
  else
    start_script(reader, heading, line, rest);
  reader->has_pass_mark |= heading == PASS_MARK;
}

static void refuse_in_head(KlExerciseReader *reader, KlPhrase rest) {
  KlPhrase first = kl_phrase_take_first(&rest);
  g_autofree char *typed = kl_phrase_dup(first);
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, typed);
  for (size_t i = 0; i < G_N_ELEMENTS(headings); i++) {
    kl_suggestion_offer(&suggestion, headings[i].russian);
    kl_suggestion_offer(&suggestion, headings[i].english);
  }
  kl_scenario_refuse(&reader->steps, first, _("a line cannot start with “%s”"), typed);
  if (suggestion.best != NULL)
    kl_diagnostics_suggest(reader->steps.diagnostics, suggestion.best);
  else
    kl_diagnostics_note(reader->steps.diagnostics, _("steps go under a heading, such as “%s”"),
                        kl_spelling_pick(headings[SETUP]));
}

static void read_solution_step(KlExerciseReader *reader, KlPhrase line) {
  const GArray *steps = reader->steps.current->steps;
  guint before = steps->len;
  kl_scenario_read_line(&reader->steps, line, false);
  KlPhrase rest = line;
  if (steps->len > before &&
      g_array_index(steps, KlScenarioStep, before).kind == KL_SCENARIO_CHANGE &&
      !kl_phrase_take(&rest, KL_WORD_SET) && !kl_phrase_take(&rest, KL_WORD_ACKNOWLEDGE))
    kl_scenario_refuse(&reader->steps, line, _("a trainee can only use “%s” and “%s”"),
                       kl_scenario_word_spell(KL_WORD_SET),
                       kl_scenario_word_spell(KL_WORD_ACKNOWLEDGE));
}

static bool starts_with(KlPhrase line, KlScenarioWord word) { return kl_phrase_take(&line, word); }

static bool read_body(KlExerciseReader *reader, KlPhrase line, bool is_first) {
  bool is_setting = starts_with(line, KL_WORD_PERIOD) || starts_with(line, KL_WORD_START);
  if (starts_with(line, KL_WORD_VERSION))
    return kl_scenario_read_line(&reader->steps, line, is_first);
  if (is_setting && reader->steps.file->scenarios->len > 1)
    kl_scenario_refuse(&reader->steps, line, _("this goes before the first section"));
  else if (starts_with(line, KL_WORD_SCENARIO) || (reader->section == KL_IN_HEAD && !is_setting))
    refuse_in_head(reader, line);
  else if (reader->section == KL_IN_SOLUTION)
    read_solution_step(reader, line);
  else if (reader->section != KL_IN_RULE)
    kl_scenario_read_line(&reader->steps, line, false);
  else if (reader->steps.context->program != NULL)
    kl_rule_read_line(reader, line);
  return true;
}

static bool read_line(KlScenarioReader *steps, KlPhrase line, bool is_first) {
  KlExerciseReader *reader = (KlExerciseReader *)steps;
  KlPhrase rest = line;
  bool is_russian = false, goes_on = true;
  int heading = 0;
  while (heading <= SOLUTION && !kl_spelling_take(headings[heading], &rest, &is_russian))
    heading++;
  if (heading < TITLE)
    goes_on = read_rule_heading(reader, (KlRuleKind)heading, line, rest, is_russian);
  else if (heading <= SOLUTION)
    read_head(reader, heading, line, rest, is_russian);
  else
    goes_on = read_body(reader, line, is_first);
  reader->is_at_heading = heading < TITLE;
  return goes_on;
}

static void check_whole(KlExerciseReader *reader) {
  KlExercise *exercise = reader->exercise;
  KlOrigin top = reader->setup->origin;
  bool has_goal = false;
  for (guint i = 0; i < exercise->rules->len; i++) {
    const KlRule *rule = exercise->rules->pdata[i];
    has_goal |= rule->kind == KL_RULE_GOAL;
    exercise->most_points += rule->kind == KL_RULE_GOAL ? rule->points : 0;
  }
  int missing = !is_given(reader, TITLE, true) && !is_given(reader, TITLE, false) ? TITLE
                : !is_given(reader, DURATION, false)                              ? DURATION
                : !has_goal                                                       ? KL_RULE_GOAL
                                                                                  : -1;
  if (missing >= 0)
    kl_scenario_refuse(&reader->steps, top, _("the exercise needs a line that starts with “%s”"),
                       kl_spelling_pick(headings[missing]));
  else if (exercise->pass_mark > exercise->most_points)
    kl_scenario_refuse(&reader->steps, top, _("the pass mark is more than all the goals give"));
  else if (kl_span_count_cycles(exercise->duration, reader->setup->period_us) >
               KL_MAX_SCENARIO_CYCLES ||
           kl_span_count_cycles(exercise->duration, reader->setup->period_us) >
               kl_span_count_cycles((KlSpan){ G_TIME_SPAN_DAY, 0 }, reader->setup->period_us))
    kl_scenario_refuse(&reader->steps, top, _("an exercise lasts at most a day and %d cycles"),
                       KL_MAX_SCENARIO_CYCLES);
}

KlExercise *kl_exercise_parse_part(KlSuite *suite, KlSource *source, bool is_whole,
                                   KlDiagnostics *diagnostics) {
  KlExercise *exercise = g_atomic_rc_box_new0(KlExercise);
  exercise->suite = kl_suite_ref(suite);
  exercise->rules = g_ptr_array_new_with_free_func(g_free);
  guint errors = kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR);
  KlExerciseReader reader = { .exercise = exercise };
  kl_scenario_reader_init(&reader.steps, source, &suite->context, diagnostics);
  add_script(&reader, kl_source_get_line(source, 1));
  exercise->setup = reader.setup = reader.steps.current;
  if (kl_scenario_read_lines(&reader.steps, read_line))
    end_section(&reader);
  if (is_whole && suite->program != NULL &&
      kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR) == errors)
    check_whole(&reader);
  exercise->file = kl_scenario_reader_finish(&reader.steps);
  exercise->has_errors =
      suite->program == NULL || kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR) > errors;
  return exercise;
}
