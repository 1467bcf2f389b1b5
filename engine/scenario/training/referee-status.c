/* What the referee's state comes to: the tasks, the score and the verdict. */
#include "engine/base/name.h"
#include "engine/points/database.h"
#include "engine/points/point.h"
#include "engine/scenario/training/referee-private.h"
#include "engine/scenario/words.h"
#include "engine/vm/place-name.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

enum { MOST_PENS = 4 };

int64_t kl_referee_find_start(const KlReferee *referee, const KlProgressOfRule *progress) {
  int after = progress->rule->after;
  return after >= 0 ? ((const KlProgressOfRule *)referee->rules->pdata[after])->ended
                    : progress->placed;
}

int64_t kl_referee_find_due(const KlReferee *referee, const KlProgressOfRule *progress) {
  const KlRule *rule = progress->rule;
  int64_t cue = rule->condition != NULL || rule->pattern != NULL
                    ? progress->met
                    : kl_referee_find_start(referee, progress);
  int64_t earliest = referee->first + kl_referee_count(referee, rule->time);
  return cue != KL_NEVER ? MAX(cue + kl_referee_count(referee, rule->delay), earliest) : KL_NEVER;
}

int64_t kl_referee_count_outside(const KlProgressOfRule *limit, int64_t now) {
  return limit->outside + (limit->since != KL_NEVER ? now - limit->since : 0);
}

static const KlPointRow *find_row(const KlProgram *program, KlPlace place) {
  const GPtrArray *variables = kl_program_get_tree(program)->variables;
  for (guint i = 0; i < variables->len; i++) {
    const KlVariable *variable = variables->pdata[i];
    if (variable->storage == KL_STORAGE_POINT && place.offset >= variable->offset &&
        place.offset - variable->offset < sizeof(KlPassport))
      return variable->point->row;
  }
  return NULL;
}

char *kl_referee_describe_change(const KlReferee *referee, const KlJournalEntry *change,
                                 const char *step, bool is_pulse) {
  const KlPointRow *row = find_row(kl_runtime_get_program(referee->runtime), change->place);
  if (step == NULL)
    return g_strdup(_("a change that cannot be repeated"));
  if (change->kind == KL_JOURNAL_COMMAND && change->service == &kl_database_service) {
    const char *point = strchr(step, ' ');
    return point != NULL ? g_strdup_printf(_("Acknowledged: %s"), point + 1)
                         : g_strdup(_("Acknowledged all alarms"));
  }
  bool is_described = row != NULL && row->description[0] != '\0';
  if (is_pulse) {
    g_autofree char *name =
        kl_program_name_place(kl_runtime_get_program(referee->runtime), change->place);
    return is_described ? g_strdup_printf(_("Command: %s (%s)"), row->description, name)
                        : g_strdup_printf(_("Command: %s"), name);
  }
  const char *words = change->kind == KL_JOURNAL_WRITE ? strchr(step, ' ') + 1 : step;
  return is_described ? g_strdup_printf("%s: %s", row->description, words) : g_strdup(words);
}

/* Traces */

void kl_referee_add_pen(KlReferee *referee, const KlProgressOfRule *limit) {
  const GArray *names = kl_expression_list_names(limit->rule->condition);
  if (names->len == 0 || referee->pens->len == MOST_PENS)
    return;
  const KlNamedPlace *named = &g_array_index(names, KlNamedPlace, 0);
  KlLimitPen pen = { .limit = limit,
                     .name = named->name,
                     .place = named->place,
                     .values = g_array_new(FALSE, FALSE, sizeof(double)),
                     .outside = g_array_new(FALSE, FALSE, sizeof(int64_t)) };
  g_autofree char *quality = g_strconcat(named->name, ".качество", NULL);
  if (!kl_program_find(referee->suite->program, quality, NULL, &pen.quality, NULL))
    pen.quality.offset = 0;
  g_array_append_val(referee->pens, pen);
}

void kl_referee_sample(KlReferee *referee) {
  if ((referee->now - referee->first) % referee->sample_stride != 0)
    return;
  const uint8_t *image = kl_runtime_get_image(referee->runtime);
  for (guint i = 0; i < referee->pens->len; i++) {
    KlLimitPen *pen = &g_array_index(referee->pens, KlLimitPen, i);
    bool is_bad = pen->quality.offset != 0 &&
                  kl_value_load(image, pen->quality).integer < KL_QUALITY_UNCERTAIN;
    double value = is_bad ? NAN : kl_value_to_double(kl_value_load(image, pen->place));
    int64_t outside = kl_referee_count_outside(pen->limit, referee->now);
    g_array_append_val(pen->values, value);
    g_array_append_val(pen->outside, outside);
  }
}

static void add_trace(KlStanding *standing, const KlLimitPen *pen) {
  KlTrace trace = {
    g_strdup_printf("%s (%s)", kl_wording_pick(&pen->limit->rule->wording), pen->name),
    g_array_sized_new(FALSE, FALSE, sizeof(KlTraceSample), pen->values->len),
  };
  const int64_t *outside = &g_array_index(pen->outside, int64_t, 0);
  for (guint i = 0; i < pen->values->len; i++) {
    KlTraceSample sample = { g_array_index(pen->values, double, i),
                             i > 0 && outside[i] > outside[i - 1] };
    g_array_append_val(trace.samples, sample);
  }
  g_array_append_val(standing->traces, trace);
}

/* Tasks */

static int64_t get_last(const KlReferee *referee) {
  return kl_referee_is_over(referee) ? referee->ended : referee->now - referee->is_in_cycle;
}

static int64_t to_time(const KlReferee *referee, int64_t cycle) {
  return (cycle - referee->first) * referee->period_us;
}

static KlTaskState find_state(const KlReferee *referee, const KlProgressOfRule *progress) {
  if (progress->rule->kind == KL_RULE_GOAL &&
      (progress->ended != KL_NEVER || kl_referee_is_over(referee)))
    return progress->ended != KL_NEVER && progress->met != KL_NEVER ? KL_TASK_DONE : KL_TASK_MISSED;
  if (progress->ended != KL_NEVER)
    return KL_TASK_DONE;
  return kl_referee_find_start(referee, progress) == KL_NEVER ? KL_TASK_WAITING : KL_TASK_OPEN;
}

static KlTask make_task(const KlReferee *referee, guint id) {
  const KlProgressOfRule *progress = referee->rules->pdata[id];
  const KlRule *rule = progress->rule;
  KlTask task = { .id = id,
                  .text = g_strdup(kl_wording_pick(&rule->wording)),
                  .state = find_state(referee, progress),
                  .points = rule->points,
                  .is_required = rule->is_required,
                  .is_order = progress->order != NULL,
                  .remaining_us = -1,
                  .hold_us = kl_referee_count(referee, rule->hold) * referee->period_us,
                  .ended_us = to_time(referee, progress->ended != KL_NEVER ? progress->ended
                                                                           : get_last(referee)) };
  if (task.state != KL_TASK_OPEN)
    return task;
  int64_t now = referee->now - referee->is_in_cycle;
  int64_t deadline = kl_referee_count(referee, rule->deadline);
  int64_t due = rule->kind == KL_RULE_INCIDENT ? kl_referee_find_due(referee, progress)
                : deadline > 0                 ? kl_referee_find_start(referee, progress) + deadline
                                               : KL_NEVER;
  if (due != KL_NEVER)
    task.remaining_us = MAX(due - now, 0) * referee->period_us;
  if (progress->since != KL_NEVER)
    task.held_us = MIN((now - progress->since) * referee->period_us, task.hold_us);
  return task;
}

static void add_tasks(KlStanding *standing, const KlReferee *referee) {
  for (guint i = 0; i < referee->rules->len; i++) {
    const KlProgressOfRule *progress = referee->rules->pdata[i];
    KlRuleKind kind = progress->rule->kind;
    GArray *list = kind == KL_RULE_GOAL       ? standing->goals
                   : kind == KL_RULE_HINT     ? standing->hints
                   : kind == KL_RULE_INCIDENT ? standing->incidents
                                              : NULL;
    if (list != NULL && progress->placed != KL_NEVER) {
      KlTask task = make_task(referee, i);
      g_array_append_val(list, task);
    }
  }
}

/* The score */

static void add_line(KlStanding *standing, int64_t time_us, const char *label, const char *text,
                     int64_t points) {
  KlScoreLine line = { time_us, g_strjoin(": ", label, text, NULL), points };
  g_array_append_val(standing->lines, line);
  standing->score += points;
}

static void add_task_lines(KlStanding *standing) {
  for (guint i = 0; i < standing->goals->len; i++) {
    const KlTask *goal = &g_array_index(standing->goals, KlTask, i);
    if (goal->state == KL_TASK_DONE)
      add_line(standing, goal->ended_us, _("Goal met"), goal->text, goal->points);
    else if (goal->state == KL_TASK_MISSED)
      add_line(standing, goal->ended_us, _("Goal missed"), goal->text, 0);
  }
  for (guint i = 0; i < standing->hints->len; i++) {
    const KlTask *hint = &g_array_index(standing->hints, KlTask, i);
    if (hint->state == KL_TASK_DONE)
      add_line(standing, hint->ended_us, _("Hint"), hint->text, -hint->points);
  }
}

static void add_offence_lines(KlStanding *standing, const KlReferee *referee) {
  g_autofree int64_t *lost = g_new0(int64_t, referee->rules->len + 1);
  for (guint i = 0; i < referee->offences->len; i++) {
    KlOffence offence = g_array_index(referee->offences, KlOffence, i);
    const KlRule *rule = ((const KlProgressOfRule *)referee->rules->pdata[offence.rule])->rule;
    int64_t points = MIN(rule->points, rule->most_lost - lost[offence.rule]);
    lost[offence.rule] += points;
    add_line(standing, to_time(referee, offence.cycle), _("Forbidden action"),
             kl_wording_pick(&rule->wording), -points);
  }
}

static void add_limit_line(KlStanding *standing, const KlReferee *referee,
                           const KlProgressOfRule *limit) {
  const KlRule *rule = limit->rule;
  int64_t outside_us = kl_referee_count_outside(limit, get_last(referee)) * referee->period_us;
  int64_t points = (outside_us * rule->points + G_USEC_PER_SEC / 2) / G_USEC_PER_SEC;
  g_autofree char *time = kl_scenario_format_duration(outside_us, kl_name_pick("ru", NULL) != NULL);
  g_autofree char *rate = kl_points_format(rule->points, false);
  g_autofree char *label = g_strdup_printf(
      points > rule->most_lost ? _("Outside the limit for %s, at %s a second up to a cap")
                               : _("Outside the limit for %s, at %s a second"),
      time, rate);
  add_line(standing, to_time(referee, limit->first_out), label, kl_wording_pick(&rule->wording),
           -MIN(points, rule->most_lost));
}

static int compare_lines(gconstpointer a, gconstpointer b) {
  const KlScoreLine *first = a, *second = b;
  return (first->time_us > second->time_us) - (first->time_us < second->time_us);
}

static void add_score(KlStanding *standing, const KlReferee *referee) {
  add_task_lines(standing);
  add_offence_lines(standing, referee);
  for (guint i = 0; i < referee->rules->len; i++) {
    const KlProgressOfRule *progress = referee->rules->pdata[i];
    if (progress->first_out != KL_NEVER)
      add_limit_line(standing, referee, progress);
  }
  if (standing->score < 0)
    add_line(standing, standing->elapsed_us, _("The score does not go below zero"), NULL,
             -standing->score);
  g_array_sort(standing->lines, compare_lines);
}

/* NULL if there is no reason to. */
static char *explain_failure(const KlStanding *standing, const KlReferee *referee) {
  if (referee->ending == KL_END_FAULT)
    return g_strdup(_("The controller stopped on a fault"));
  for (guint i = 0; i < referee->rules->len && referee->ending == KL_END_ABORT; i++) {
    const KlProgressOfRule *progress = referee->rules->pdata[i];
    if (progress->rule->kind == KL_RULE_ABORT && progress->met != KL_NEVER)
      return g_strdup(kl_wording_pick(&progress->rule->wording));
  }
  for (guint i = 0; i < standing->goals->len; i++) {
    const KlTask *goal = &g_array_index(standing->goals, KlTask, i);
    if (goal->is_required && goal->state != KL_TASK_DONE)
      return g_strdup_printf(_("A required goal was missed: %s"), goal->text);
  }
  return standing->score < standing->pass_mark ? g_strdup(_("The score is below the pass mark"))
                                               : NULL;
}

static void add_verdict(KlStanding *standing, const KlReferee *referee) {
  if (referee->ending == KL_END_NONE) {
    standing->reason = g_strdup("");
  } else if (referee->ending == KL_END_STOP) {
    standing->outcome = KL_ATTEMPT_STOPPED;
    standing->reason = g_strdup(_("The attempt was stopped before its end"));
  } else {
    char *failure = explain_failure(standing, referee);
    standing->outcome = failure != NULL ? KL_ATTEMPT_FAILED : KL_ATTEMPT_PASSED;
    standing->reason = failure != NULL ? failure : g_strdup(_("The pass mark is reached"));
  }
}

KlStanding *kl_referee_make_standing(const KlReferee *referee) {
  const KlExercise *exercise = referee->exercise;
  KlStanding *standing = kl_standing_new();
  standing->elapsed_us = to_time(referee, get_last(referee));
  standing->period_us = referee->period_us;
  standing->sample_us = referee->sample_stride * referee->period_us;
  standing->first_cycle = (uint64_t)referee->first;
  standing->backtracks = referee->backtracks;
  if (exercise != NULL) {
    standing->has_exercise = true;
    standing->most_points = exercise->most_points;
    standing->pass_mark = exercise->pass_mark;
    standing->duration_us = kl_referee_count(referee, exercise->duration) * referee->period_us;
  }
  for (guint i = 0; i < referee->log->len; i++)
    g_ptr_array_add(standing->log, kl_log_entry_ref(referee->log->pdata[i]));
  for (guint i = 0; i < referee->pens->len; i++)
    add_trace(standing, &g_array_index(referee->pens, KlLimitPen, i));
  add_tasks(standing, referee);
  add_score(standing, referee);
  add_verdict(standing, referee);
  return standing;
}
