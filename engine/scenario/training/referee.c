/* Judging, cycle by cycle. Every change of state is put on an undo list, which is all that going
 * back takes. */
#include "engine/base/name.h"
#include "engine/runtime/replay.h"
#include "engine/scenario/record.h"
#include "engine/scenario/training/referee-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum { MOST_EVENTS = 2000, MOST_SAMPLES = 600 };

typedef struct {
  int64_t stamp; /* 2N for cycle N and its judging, 2N + 1 for what is done after that */
  int64_t *cell, value;
} Undo;

typedef struct {
  KlEntryKind kind;
  KlJournalEntry change; /* it owns the data */
  guint hint;
  bool is_pulse;
} Move;

static void set(KlReferee *referee, int64_t *cell, int64_t value) {
  if (*cell == value)
    return;
  Undo undo = { 2 * referee->now + !referee->is_in_cycle, cell, *cell };
  g_array_append_val(referee->undo, undo);
  *cell = value;
}

static KlProgressOfRule *add_rule(KlReferee *referee, const KlRule *rule) {
  KlProgressOfRule *progress = g_new(KlProgressOfRule, 1);
  *progress = (KlProgressOfRule){ .rule = rule,
                                  .placed = KL_NEVER,
                                  .since = KL_NEVER,
                                  .met = KL_NEVER,
                                  .ended = KL_NEVER,
                                  .first_out = KL_NEVER };
  g_ptr_array_add(referee->rules, progress);
  return progress;
}

static void free_rule(gpointer data) {
  KlProgressOfRule *progress = data;
  g_clear_pointer(&progress->order, kl_exercise_unref);
  g_free(progress);
}

static void clear_move(gpointer move) { g_free((void *)((Move *)move)->change.data); }

static void clear_pen(gpointer data) {
  KlLimitPen *pen = data;
  g_array_unref(pen->values);
  g_array_unref(pen->outside);
}

static void take_exercise(KlReferee *referee, KlExercise *exercise) {
  referee->exercise = kl_exercise_ref(exercise);
  referee->first = referee->now;
  int64_t second = kl_referee_count(referee, (KlSpan){ .time_us = G_USEC_PER_SEC });
  referee->sample_stride =
      MAX(second, kl_referee_count(referee, exercise->duration) / MOST_SAMPLES);
  for (guint i = 0; i < exercise->rules->len; i++) {
    KlProgressOfRule *progress = add_rule(referee, exercise->rules->pdata[i]);
    progress->placed = referee->first;
    if (progress->rule->kind == KL_RULE_LIMIT)
      kl_referee_add_pen(referee, progress);
  }
  kl_referee_sample(referee);
}

KlReferee *kl_referee_new(KlSuite *suite, KlExercise *exercise, KlRuntime *runtime) {
  KlMoment present = kl_runtime_get_present(runtime);
  KlReferee *referee = g_new(KlReferee, 1);
  *referee = (KlReferee){ .suite = kl_suite_ref(suite),
                          .runtime = runtime,
                          .period_us = kl_runtime_get_settings(runtime)->period_us,
                          .now = (int64_t)present.cycle,
                          .is_in_cycle = kl_moment_is_in_cycle(present),
                          .sample_stride = 1,
                          .rules = g_ptr_array_new_with_free_func(free_rule),
                          .log = g_ptr_array_new_with_free_func((GDestroyNotify)kl_log_entry_unref),
                          .offences = g_array_new(FALSE, FALSE, sizeof(KlOffence)),
                          .pens = g_array_new(FALSE, FALSE, sizeof(KlLimitPen)),
                          .undo = g_array_new(FALSE, FALSE, sizeof(Undo)),
                          .postponed = g_array_new(FALSE, FALSE, sizeof(Move)) };
  g_array_set_clear_func(referee->pens, clear_pen);
  g_array_set_clear_func(referee->postponed, clear_move);
  if (exercise != NULL)
    take_exercise(referee, exercise);
  return referee;
}

void kl_referee_free(KlReferee *referee) {
  g_array_unref(referee->postponed);
  g_array_unref(referee->undo);
  g_array_unref(referee->pens);
  g_array_unref(referee->offences);
  g_ptr_array_unref(referee->log);
  g_ptr_array_unref(referee->rules);
  g_clear_pointer(&referee->exercise, kl_exercise_unref);
  kl_suite_unref(referee->suite);
  g_free(referee);
}

bool kl_referee_is_over(const KlReferee *referee) { return referee->ending != KL_END_NONE; }

/* Takes the entry's strings. */
static void add_entry(KlReferee *referee, KlLogEntry entry) {
  entry.time_us = (referee->now - referee->first) * referee->period_us;
  g_ptr_array_add(referee->log, kl_log_entry_new(entry));
  set(referee, &referee->log_length, referee->log->len);
}

static void log_rule(KlReferee *referee, KlEntryKind kind, guint index, const char *label) {
  const KlProgressOfRule *progress = referee->rules->pdata[index];
  const char *text = kl_wording_pick(&progress->rule->wording);
  add_entry(referee, (KlLogEntry){ .kind = kind,
                                   .text = label != NULL ? g_strconcat(label, ": ", text, NULL)
                                                         : g_strdup(text),
                                   .rule = (int)index });
}

static void log_change(KlReferee *referee, KlEntryKind kind, const KlJournalEntry *change,
                       bool is_pulse) {
  if (kl_referee_is_over(referee))
    return;
  char *step = kl_scenario_format_change(kl_runtime_get_program(referee->runtime),
                                         referee->suite->context.verbs, change);
  add_entry(referee,
            (KlLogEntry){ .kind = kind,
                          .text = kl_referee_describe_change(referee, change, step, is_pulse),
                          .is_pulse = is_pulse && step != NULL,
                          .step = step,
                          .rule = -1 });
}

static bool is_open(const KlReferee *referee, const KlProgressOfRule *progress) {
  return progress->ended == KL_NEVER && kl_referee_find_start(referee, progress) != KL_NEVER &&
         (progress->order != NULL || !kl_referee_is_over(referee));
}

static bool holds(const KlReferee *referee, const KlRule *rule) {
  return kl_expression_holds(rule->condition, kl_runtime_get_image(referee->runtime));
}

/* Moves */

static bool forbids(const KlReferee *referee, const KlRule *rule, const KlJournalEntry *action) {
  if (rule->kind != KL_RULE_FORBIDDEN || action->kind != KL_JOURNAL_WRITE ||
      action->place.offset != rule->place.offset)
    return false;
  const KlScenarioStep *write = kl_scenario_get_step(rule->changes, 0);
  return (write == NULL || (write->change.size == action->size &&
                            memcmp(write->change.data, action->data, action->size) == 0)) &&
         (rule->condition == NULL || holds(referee, rule));
}

static void act(KlReferee *referee, const KlJournalEntry *action, bool is_pulse) {
  log_change(referee, KL_ENTRY_ACTION, action, is_pulse);
  for (guint i = 0; i < referee->rules->len; i++) {
    const KlProgressOfRule *progress = referee->rules->pdata[i];
    if (is_open(referee, progress) && forbids(referee, progress->rule, action)) {
      g_array_append_val(referee->offences, ((KlOffence){ referee->now, i }));
      set(referee, &referee->offence_count, referee->offences->len);
    }
  }
  kl_runtime_enter(referee->runtime, *action, false);
}

static void take_hint(KlReferee *referee, guint id) {
  KlProgressOfRule *progress = id < referee->rules->len ? referee->rules->pdata[id] : NULL;
  if (progress == NULL || progress->rule->kind != KL_RULE_HINT || !is_open(referee, progress))
    return;
  set(referee, &progress->ended, referee->now);
  log_rule(referee, KL_ENTRY_HINT, id, NULL);
}

static void make_move(KlReferee *referee, Move move) {
  if (referee->is_in_cycle) {
    move.change.data = g_memdup2(move.change.data, move.change.size);
    g_array_append_val(referee->postponed, move);
  } else if (move.kind == KL_ENTRY_ACTION) {
    act(referee, &move.change, move.is_pulse);
  } else if (move.kind == KL_ENTRY_HINT) {
    take_hint(referee, move.hint);
  } else {
    log_change(referee, move.kind, &move.change, false);
  }
}

void kl_referee_act(KlReferee *referee, KlJournalEntry action) {
  make_move(referee, (Move){ .kind = KL_ENTRY_ACTION, .change = action });
}

void kl_referee_press(KlReferee *referee, KlJournalEntry action) {
  make_move(referee, (Move){ .kind = KL_ENTRY_ACTION, .change = action, .is_pulse = true });
}

void kl_referee_take_hint(KlReferee *referee, guint id) {
  make_move(referee, (Move){ .kind = KL_ENTRY_HINT, .hint = id });
}

void kl_referee_note_change(KlReferee *referee, const KlJournalEntry *change) {
  make_move(referee, (Move){ .kind = KL_ENTRY_INSTRUCTOR, .change = *change });
}

/* Incidents and orders */

static void stage_if_due(KlReferee *referee, guint index) {
  KlProgressOfRule *progress = referee->rules->pdata[index];
  if (progress->rule->kind != KL_RULE_INCIDENT || !is_open(referee, progress))
    return;
  int64_t due = kl_referee_find_due(referee, progress);
  if (due == KL_NEVER || due > referee->now)
    return;
  set(referee, &progress->ended, referee->now);
  if (progress->order == NULL)
    log_rule(referee, KL_ENTRY_INCIDENT, index, NULL);
  const KlScenarioStep *step = NULL;
  for (guint i = 0; (step = kl_scenario_get_step(progress->rule->changes, i)) != NULL; i++) {
    if (progress->order != NULL)
      log_change(referee, KL_ENTRY_INSTRUCTOR, &step->change, false);
    kl_runtime_enter(referee->runtime, step->change, false);
  }
}

void kl_referee_order(KlReferee *referee, KlOrder *order) {
  KlProgressOfRule *progress = add_rule(referee, order->rules->pdata[0]);
  progress->order = kl_exercise_ref(order);
  set(referee, &progress->placed, referee->now);
  if (!referee->is_in_cycle)
    stage_if_due(referee, referee->rules->len - 1);
}

void kl_referee_cancel_order(KlReferee *referee, guint id) {
  KlProgressOfRule *progress = id < referee->rules->len ? referee->rules->pdata[id] : NULL;
  if (progress != NULL && progress->order != NULL && progress->ended == KL_NEVER)
    set(referee, &progress->placed, KL_NEVER);
}

/* Orders go first, since a replay makes their changes with the other moves. */
void kl_referee_before_cycle(KlReferee *referee) {
  guint own = referee->exercise != NULL ? referee->exercise->rules->len : 0;
  for (guint i = own; i < referee->rules->len; i++)
    stage_if_due(referee, i);
  for (guint i = 0; i < own; i++)
    stage_if_due(referee, i);
  referee->now++;
  referee->is_in_cycle = true;
}

/* Judging */

void kl_referee_note_event(KlReferee *referee, const KlEvent *event) {
  g_autofree char *text = kl_claim_describe_event(event), *folded = NULL;
  for (guint i = 0; i < referee->rules->len; i++) {
    KlProgressOfRule *progress = referee->rules->pdata[i];
    if (progress->rule->pattern == NULL || progress->met != KL_NEVER || !is_open(referee, progress))
      continue;
    if (folded == NULL)
      folded = kl_name_fold(text);
    if (strstr(folded, progress->rule->pattern) != NULL)
      set(referee, &progress->met, referee->now);
  }
  /* What is logged between cycles only echoes a change that is in the log already. */
  if (referee->exercise == NULL || kl_referee_is_over(referee) || !referee->is_in_cycle ||
      referee->event_count == MOST_EVENTS)
    return;
  set(referee, &referee->event_count, referee->event_count + 1);
  add_entry(referee, (KlLogEntry){ .kind = KL_ENTRY_EVENT,
                                   .text = g_steal_pointer(&text),
                                   .rule = -1,
                                   .status = event->status });
}

static void watch_limit(KlReferee *referee, KlProgressOfRule *progress) {
  bool is_outside = !holds(referee, progress->rule);
  if (is_outside == (progress->since != KL_NEVER))
    return;
  if (progress->first_out == KL_NEVER)
    set(referee, &progress->first_out, referee->now);
  set(referee, &progress->outside, kl_referee_count_outside(progress, referee->now - 1));
  set(referee, &progress->since, is_outside ? referee->now - 1 : KL_NEVER);
}

static void watch_condition(KlReferee *referee, KlProgressOfRule *progress) {
  if (!holds(referee, progress->rule)) {
    set(referee, &progress->since, KL_NEVER);
    return;
  }
  if (progress->since == KL_NEVER)
    set(referee, &progress->since, referee->now - 1);
  if (referee->now - progress->since >= kl_referee_count(referee, progress->rule->hold))
    set(referee, &progress->met, referee->now);
}

static void judge_goal(KlReferee *referee, guint index) {
  KlProgressOfRule *progress = referee->rules->pdata[index];
  int64_t deadline = kl_referee_count(referee, progress->rule->deadline);
  bool is_met = progress->met != KL_NEVER;
  if (!is_met &&
      (deadline == 0 || referee->now - kl_referee_find_start(referee, progress) < deadline))
    return;
  set(referee, &progress->ended, referee->now);
  log_rule(referee, KL_ENTRY_GOAL, index, is_met ? _("Goal met") : _("Goal missed"));
}

static void judge(KlReferee *referee, guint index) {
  KlProgressOfRule *progress = referee->rules->pdata[index];
  const KlRule *rule = progress->rule;
  if (!is_open(referee, progress) || kl_referee_find_start(referee, progress) == referee->now ||
      rule->kind == KL_RULE_FORBIDDEN)
    return;
  if (rule->kind == KL_RULE_LIMIT)
    watch_limit(referee, progress);
  else if (rule->condition != NULL && progress->met == KL_NEVER)
    watch_condition(referee, progress);
  if (rule->kind == KL_RULE_GOAL)
    judge_goal(referee, index);
}

static KlEnding find_ending(const KlReferee *referee) {
  bool has_goals_left = false;
  if (kl_runtime_get_fault(referee->runtime) != NULL)
    return KL_END_FAULT;
  for (guint i = 0; i < referee->rules->len; i++) {
    const KlProgressOfRule *progress = referee->rules->pdata[i];
    if (progress->rule->kind == KL_RULE_ABORT && progress->met != KL_NEVER)
      return KL_END_ABORT;
    has_goals_left |= progress->rule->kind == KL_RULE_GOAL && progress->ended == KL_NEVER;
  }
  return has_goals_left && referee->now - referee->first <
                               kl_referee_count(referee, referee->exercise->duration)
             ? KL_END_NONE
             : KL_END_DONE;
}

static void end(KlReferee *referee, KlEnding ending) {
  if (ending == KL_END_NONE)
    return;
  set(referee, &referee->ending, ending);
  set(referee, &referee->ended, referee->now - (ending == KL_END_STOP && referee->is_in_cycle));
}

void kl_referee_after_cycle(KlReferee *referee) {
  if (!referee->is_in_cycle)
    return;
  for (guint i = 0; i < referee->rules->len; i++)
    judge(referee, i);
  if (referee->exercise != NULL && !kl_referee_is_over(referee)) {
    kl_referee_sample(referee);
    end(referee, find_ending(referee));
  }
  referee->is_in_cycle = false;
  for (guint i = 0; i < referee->postponed->len; i++)
    make_move(referee, g_array_index(referee->postponed, Move, i));
  g_array_set_size(referee->postponed, 0);
}

void kl_referee_stop(KlReferee *referee) {
  if (referee->exercise != NULL && !kl_referee_is_over(referee))
    end(referee, KL_END_STOP);
}

void kl_referee_rewind(KlReferee *referee, KlMoment moment) {
  referee->now = (int64_t)kl_moment_count_cycles(moment);
  referee->is_in_cycle = false;
  /* What was done just before a cycle stays only if that cycle has begun. */
  int64_t kept = 2 * referee->now + kl_moment_is_in_cycle(moment);
  for (GArray *list = referee->undo; list->len > 0; g_array_set_size(list, list->len - 1)) {
    const Undo *undo = &g_array_index(list, Undo, list->len - 1);
    if (undo->stamp <= kept)
      break;
    *undo->cell = undo->value;
  }
  g_array_set_size(referee->postponed, 0);
  g_ptr_array_set_size(referee->log, (gint)referee->log_length);
  g_array_set_size(referee->offences, (guint)referee->offence_count);
  guint samples = (guint)(MAX(referee->now - referee->first, 0) / referee->sample_stride) + 1;
  for (guint i = 0; i < referee->pens->len; i++) {
    KlLimitPen *pen = &g_array_index(referee->pens, KlLimitPen, i);
    g_array_set_size(pen->values, MIN(samples, pen->values->len));
    g_array_set_size(pen->outside, pen->values->len);
  }
  referee->backtracks += !kl_referee_is_over(referee);
}
