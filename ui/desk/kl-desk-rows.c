#include "ui/desk/kl-desk-rows.h"

#include "ui/desk/kl-fault-plan.h"

#include <glib/gi18n-lib.h>

static void clear_row(gpointer data) {
  KlDeskRow *row = data;
  g_free(row->lead);
  g_free(row->text);
  g_free(row->detail);
}

static GArray *new_rows(void) {
  GArray *rows = g_array_new(FALSE, FALSE, sizeof(KlDeskRow));
  g_array_set_clear_func(rows, clear_row);
  return rows;
}

GArray *kl_desk_list_faults(KlRunModel *run) {
  GArray *rows = new_rows();
  g_autoptr(GArray) failures = kl_run_model_list_failures(run);
  for (guint i = 0; i < failures->len; i++) {
    KlFailure failure = g_array_index(failures, KlFailure, i);
    KlFailureSet set = { 0 };
    kl_failure_set_apply(&set, &failure);
    g_autofree char *name = kl_plant_name_target(kl_run_model_get_plant(run), failure.target);
    g_autofree char *kind = kl_plant_view_describe_failures(&set);
    KlDeskRow row = { .text = g_strdup_printf("%s: %s", name, kind),
                      .detail =
                          kl_breakable_describe(kl_run_model_get_program(run), failure.target),
                      .has_button = true,
                      .failure = failure };
    g_array_append_val(rows, row);
  }
  return rows;
}

/* Rounded up, so that it reads 0:00 only when it is due. */
static char *format_countdown(int64_t time_us) {
  return kl_clock_format((time_us + G_USEC_PER_SEC - 1) / G_USEC_PER_SEC * G_USEC_PER_SEC);
}

static char *describe_wait(const KlTask *incident) {
  if (incident->remaining_us < 0)
    return g_strdup(_("Waits for its condition"));
  g_autofree char *time = format_countdown(incident->remaining_us);
  return g_strdup_printf(_("Due in %s"), time);
}

GArray *kl_desk_list_armed(const KlStanding *standing) {
  GArray *rows = new_rows();
  for (guint i = 0; standing != NULL && i < standing->incidents->len; i++) {
    const KlTask *task = &g_array_index(standing->incidents, KlTask, i);
    if (!task->is_order || task->state != KL_TASK_OPEN)
      continue;
    KlDeskRow row = { .text = g_strdup(task->text),
                      .detail = describe_wait(task),
                      .has_button = true,
                      .order = task->id };
    g_array_append_val(rows, row);
  }
  return rows;
}

static const struct {
  const char *badge, *style;
} KINDS[] = {
  [KL_ENTRY_ACTION] = { N_("Trainee"), "trainee" },
  [KL_ENTRY_HINT] = { N_("Hint"), "quiet" },
  [KL_ENTRY_INSTRUCTOR] = { N_("Instructor"), "instructor" },
  [KL_ENTRY_INCIDENT] = { N_("Incident"), "incident" },
  [KL_ENTRY_GOAL] = { N_("Goal"), "quiet" },
};

static char *describe_open(const KlTask *task, KlEntryKind kind) {
  if (kind == KL_ENTRY_INCIDENT)
    return describe_wait(task);
  if (kind == KL_ENTRY_HINT)
    return g_strdup(_("On offer"));
  if (task->remaining_us < 0)
    return g_strdup(_("Not met yet"));
  g_autofree char *time = format_countdown(task->remaining_us);
  return g_strdup_printf(_("%s left"), time);
}

static char *describe_state(const KlTask *task, KlEntryKind kind) {
  if (task->state == KL_TASK_WAITING)
    return g_strdup(_("Comes later"));
  if (task->state == KL_TASK_OPEN)
    return describe_open(task, kind);
  g_autofree char *time = kl_clock_format(task->ended_us);
  return g_strdup_printf(task->state == KL_TASK_MISSED ? _("Missed at %s")
                         : kind == KL_ENTRY_GOAL       ? _("Met at %s")
                         : kind == KL_ENTRY_HINT       ? _("Taken at %s")
                                                       : _("Happened at %s"),
                         time);
}

static char *describe_task(const KlTask *task, KlEntryKind kind, bool is_over) {
  if (is_over && task->state != KL_TASK_DONE && kind != KL_ENTRY_GOAL)
    return g_strdup(kind == KL_ENTRY_HINT ? _("Not taken") : _("Did not happen"));
  g_autofree char *state = describe_state(task, kind);
  if (kind == KL_ENTRY_INCIDENT || task->points == 0)
    return g_steal_pointer(&state);
  int64_t worth = kind == KL_ENTRY_HINT ? -task->points : task->points;
  g_autofree char *points =
      task->state == KL_TASK_MISSED ? kl_points_format(0, false) : kl_points_format(worth, true);
  return g_strjoin(" · ", state, points, task->is_required ? _("required") : NULL, NULL);
}

static void add_tasks(GArray *rows, const GArray *tasks, KlEntryKind kind, bool is_over) {
  for (guint i = 0; i < tasks->len; i++) {
    const KlTask *task = &g_array_index(tasks, KlTask, i);
    if (task->is_order)
      continue;
    bool is_met = kind == KL_ENTRY_GOAL && task->state == KL_TASK_DONE;
    KlDeskRow row = { .badge = _(KINDS[kind].badge),
                      .style = task->state == KL_TASK_MISSED ? "missed"
                               : is_met                      ? "met"
                                                             : KINDS[kind].style,
                      .text = g_strdup(task->text),
                      .detail = describe_task(task, kind, is_over),
                      .is_pale = task->state == KL_TASK_WAITING };
    g_array_append_val(rows, row);
  }
}

GArray *kl_desk_list_tasks(const KlStanding *standing) {
  GArray *rows = new_rows();
  if (standing != NULL) {
    bool is_over = standing->outcome != KL_ATTEMPT_RUNNING;
    add_tasks(rows, standing->goals, KL_ENTRY_GOAL, is_over);
    add_tasks(rows, standing->incidents, KL_ENTRY_INCIDENT, is_over);
    add_tasks(rows, standing->hints, KL_ENTRY_HINT, is_over);
  }
  return rows;
}

GArray *kl_desk_list_record(const KlStanding *standing, uint64_t shown_cycle) {
  GArray *rows = new_rows();
  for (guint i = standing != NULL ? standing->log->len : 0;
       i-- > 0 && rows->len < KL_DESK_MOST_RECORDS;) {
    const KlLogEntry *entry = standing->log->pdata[i];
    if (entry->kind == KL_ENTRY_EVENT)
      continue;
    uint64_t cycle = standing->first_cycle + (uint64_t)(entry->time_us / standing->period_us);
    /* The end of its own cycle may be the present, where there is nothing to go back from. */
    KlDeskRow row = { .lead = kl_clock_format(entry->time_us),
                      .badge = _(KINDS[entry->kind].badge),
                      .style = KINDS[entry->kind].style,
                      .text = g_strdup(entry->text),
                      .is_pale = cycle >= shown_cycle,
                      .has_button = true,
                      .cycle = MAX(cycle, 1) - 1 };
    g_array_append_val(rows, row);
  }
  return rows;
}
