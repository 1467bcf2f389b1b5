#include "ui/desk/kl-fault-plan.h"

#include "engine/base/error.h"
#include "engine/base/name.h"
#include "engine/scenario/record.h"
#include "simio/sim/world.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-run-model-training.h"

#include <glib/gi18n-lib.h>

static char *describe_model(const KlModel *model) {
  return g_strdup(model->description[0] != '\0' ? model->description : _(model->class->label));
}

static char *describe_point(const KlVariable *point) {
  KlCaption caption = kl_display_caption(point);
  bool has_both = caption.position[0] != '\0' && caption.description[0] != '\0';
  return g_strconcat(caption.position, has_both ? " · " : "", caption.description, NULL);
}

char *kl_breakable_describe(const KlProgram *program, KlFailureTarget target) {
  if (target.model != 0)
    return describe_model(kl_plant_get_model(kl_plant_of(program), target.model - 1));
  return describe_point(kl_display_find_point(program, kl_point_id_unpack(target.point)));
}

static void clear_breakable(gpointer data) {
  KlBreakable *breakable = data;
  g_free(breakable->name);
  g_free(breakable->description);
}

static bool has_words(const KlBreakable *breakable, GStrv words) {
  g_autoptr(GString) text = g_string_new(NULL);
  g_string_printf(text, "%s %s", breakable->name, breakable->description);
  for (KlFailureKind kind = 0; kind < KL_FAILURE_KIND_COUNT; kind++)
    if (breakable->kinds >> kind & 1)
      g_string_append_printf(text, " %s", _(kl_failure_get_info(kind)->label));
  g_autofree char *folded = kl_name_fold(text->str);
  return kl_display_has_words(folded, words);
}

/* Takes `description`. */
static void offer(GArray *list, const KlPlant *plant, KlFailureTarget target, char *description,
                  GStrv words) {
  KlBreakable breakable = { .target = target,
                            .kinds = kl_plant_list_possible_failures(plant, target) };
  breakable.description = description;
  breakable.name = breakable.kinds != 0 ? kl_plant_name_target(plant, target) : NULL;
  if (breakable.kinds != 0 && has_words(&breakable, words))
    g_array_append_val(list, breakable);
  else
    clear_breakable(&breakable);
}

static int compare_breakables(gconstpointer a, gconstpointer b) {
  const KlBreakable *first = a, *second = b;
  int order = (first->target.model == 0) - (second->target.model == 0);
  return order != 0 ? order : kl_display_compare_naturally(first->name, second->name);
}

GArray *kl_breakables_list(const KlProgram *program, const char *words) {
  GArray *list = g_array_new(FALSE, FALSE, sizeof(KlBreakable));
  g_array_set_clear_func(list, clear_breakable);
  if (program == NULL)
    return list;
  const KlPlant *plant = kl_plant_of(program);
  g_auto(GStrv) wanted = kl_display_split_search(words);
  for (guint i = 0; i < kl_plant_count_models(plant); i++)
    offer(list, plant, (KlFailureTarget){ .model = i + 1 },
          describe_model(kl_plant_get_model(plant, i)), wanted);
  const GPtrArray *variables = kl_program_get_tree(program)->variables;
  for (guint i = 0; i < variables->len; i++) {
    const KlVariable *variable = variables->pdata[i];
    if (variable->storage == KL_STORAGE_POINT)
      offer(list, plant, (KlFailureTarget){ .point = kl_point_id_pack(variable->point->id) },
            describe_point(variable), wanted);
  }
  g_array_sort(list, compare_breakables);
  return list;
}

/* The scenario's step that injects it. */
static char *format_change(const KlFaultPlan *plan, KlRunModel *run, GError **error) {
  KlFailure failure = { .target = plan->target, .kind = plan->kind };
  if (kl_failure_get_info(plan->kind)->amount != NULL &&
      !kl_plant_view_parse_amount(plan->kind, plan->amount, &failure.amount, error))
    return NULL;
  KlJournalEntry entry = kl_journal_entry_for_bytes(&kl_plant_service, &failure, sizeof failure);
  return kl_scenario_format_change(kl_run_model_get_program(run), kl_sim_world.verbs, &entry);
}

/* An order takes a blank for "now", which is not what was chosen. */
static bool read_cue(const KlFaultPlan *plan, KlOrderTime *when, GError **error) {
  *when = (KlOrderTime){ .condition = plan->cue == KL_CUE_CONDITION ? plan->cue_text : NULL,
                         .delay = plan->cue == KL_CUE_DELAY ? plan->cue_text : NULL,
                         .time = plan->cue == KL_CUE_TIME ? plan->cue_text : NULL };
  if (plan->cue == KL_CUE_NOW || plan->cue_text[strspn(plan->cue_text, " \t\r\n")] != '\0')
    return true;
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, _("Say when it is to happen"));
  return false;
}

/* Such a fault would come at once, and be a surprise to the instructor too. */
static bool check_time(const KlOrder *order, KlRunModel *run, GError **error) {
  const KlStanding *standing = kl_run_model_get_standing(run);
  if (standing == NULL)
    return true;
  KlSpan time = ((const KlRule *)order->rules->pdata[0])->time;
  uint64_t shown = kl_run_model_get_report(run)->moment.cycle;
  if (standing->first_cycle + kl_span_count_cycles(time, standing->period_us) >= shown)
    return true;
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, _("That time has passed"));
  return false;
}

bool kl_fault_plan_check(const KlFaultPlan *plan, KlRunModel *run, GError **error) {
  KlOrderTime when;
  g_autofree char *change = format_change(plan, run, error);
  if (change == NULL || !read_cue(plan, &when, error))
    return false;
  g_autoptr(KlOrder) order = kl_run_model_read_order(run, change, when, error);
  return order != NULL && (plan->cue != KL_CUE_TIME || check_time(order, run, error));
}

bool kl_fault_plan_order(const KlFaultPlan *plan, KlRunModel *run, GError **error) {
  KlOrderTime when;
  if (!kl_fault_plan_check(plan, run, error) || !read_cue(plan, &when, error))
    return false;
  g_autofree char *change = format_change(plan, run, error);
  return kl_run_model_order(run, change, when, error);
}
