#include "engine/scenario/stepper.h"

#include "engine/base/forces.h"
#include "engine/base/name.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* An "always" or a "never" that is in force. */
typedef struct {
  const KlScenarioStep *step;
  uint64_t since; /* the cycles that had run before it */
  char *event;    /* the first that broke it */
} Guard;

struct KlStepper {
  const KlScenario *scenario;
  const KlRuntime *runtime;
  const uint8_t *image;
  KlEnterFunc enter;
  void *data;

  guint index;             /* of the step under way */
  uint64_t cycles;         /* run so far */
  uint64_t step_start;     /* and before that step */
  bool is_stale;           /* no cycle has run since the last change */
  GArray *guards;          /* Guard */
  guint early_guard_count; /* those of the steps before this one */
  uint64_t *sightings;     /* for each pattern: events since the last change, less those claimed */
  bool is_over;
  KlVerdict *verdict;
};

static int64_t get_period(const KlStepper *stepper) {
  return kl_runtime_get_settings(stepper->runtime)->period_us;
}

static void finish(KlStepper *stepper, KlOutcome outcome) {
  stepper->is_over = true;
  stepper->verdict->outcome = outcome;
  stepper->verdict->cycle = kl_image_header(stepper->image)->cycle;
  stepper->verdict->elapsed_us = (int64_t)stepper->cycles * get_period(stepper);
}

static void blame(KlStepper *stepper, KlOrigin origin, const char *reason) {
  finish(stepper, KL_OUTCOME_FAILED);
  stepper->verdict->reason = reason;
  stepper->verdict->origin = origin;
  kl_source_ref(origin.source);
}

static void append_values(GString *text, const GArray *names, const uint8_t *image) {
  for (guint i = 0; i < names->len; i++) {
    const KlNamedPlace *named = &g_array_index(names, KlNamedPlace, i);
    g_autofree char *value = kl_value_format(kl_value_load(image, named->place));
    const char *quote = named->place.type == KL_TYPE_STRING ? "\"" : "";
    g_string_append_printf(text, "%s%s = %s%s%s", text->len > 0 ? ", " : "", named->name, quote,
                           value, quote);
  }
}

static char *list_values(const KlExpression *condition, const uint8_t *image) {
  g_autoptr(GArray) elements = kl_expression_list_elements(condition, image);
  g_autofree char *overrun = kl_expression_describe_overrun(condition, image);
  GString *text = g_string_new(NULL);
  append_values(text, elements, image);
  append_values(text, kl_expression_list_names(condition), image);
  if (overrun != NULL)
    g_string_append_printf(text, "%s%s", text->len > 0 ? "; " : "", overrun);
  return g_string_free(text, text->len == 0);
}

static void fail(KlStepper *stepper, const KlScenarioStep *step, const char *reason) {
  blame(stepper, step->origin, reason);
  if (step->claim.condition != NULL)
    stepper->verdict->values = list_values(step->claim.condition, stepper->image);
}

static bool expects_anything(const KlScenario *scenario) {
  const KlScenarioStep *step = NULL;
  for (guint i = 0; (step = kl_scenario_get_step(scenario, i)) != NULL; i++) {
    if (step->kind >= KL_SCENARIO_EXPECT)
      return true;
  }
  return false;
}

static void clear_guard(gpointer guard) { g_free(((Guard *)guard)->event); }

KlStepper *kl_stepper_new(const KlScenario *scenario, const KlRuntime *runtime, KlEnterFunc enter,
                          void *data) {
  KlStepper *stepper = g_new(KlStepper, 1);
  *stepper = (KlStepper){ .scenario = scenario,
                          .runtime = runtime,
                          .image = kl_runtime_get_image(runtime),
                          .enter = enter,
                          .data = data,
                          .is_stale = true,
                          .guards = g_array_new(FALSE, FALSE, sizeof(Guard)),
                          .sightings = g_new0(uint64_t, scenario->file->patterns->len + 1),
                          .verdict = g_new0(KlVerdict, 1) };
  g_array_set_clear_func(stepper->guards, clear_guard);
  if (!scenario->is_script && !expects_anything(scenario))
    blame(stepper, scenario->origin, N_("the scenario has no expectation"));
  return stepper;
}

void kl_stepper_free(KlStepper *stepper) {
  g_clear_pointer(&stepper->verdict, kl_verdict_free);
  g_array_unref(stepper->guards);
  g_free(stepper->sightings);
  g_free(stepper);
}

KlVerdict *kl_stepper_take_verdict(KlStepper *stepper) {
  g_return_val_if_fail(stepper->is_over, NULL);
  return g_steal_pointer(&stepper->verdict);
}

/* Steps. Each function returns whether its step is done. */

/* NULL if the change has been made. */
static const char *explain_refusal(const KlStepper *stepper, const KlScenarioStep *step) {
  if (step->change.kind == KL_JOURNAL_FORCE &&
      kl_image_find_force(stepper->image, step->change.place.offset) == NULL)
    return N_("too many values are forced");
  if (step->verb == NULL || step->verb->explain_refusal == NULL)
    return NULL;
  return step->verb->explain_refusal(stepper->image + kl_runtime_get_io_offset(stepper->runtime),
                                     step->change.data);
}

static bool make_change(KlStepper *stepper, const KlScenarioStep *step) {
  memset(stepper->sightings, 0, stepper->scenario->file->patterns->len * sizeof(uint64_t));
  stepper->is_stale = true;
  stepper->enter(step->change, stepper->data);
  const char *refusal = explain_refusal(stepper, step);
  if (refusal != NULL)
    fail(stepper, step, refusal);
  return true;
}

/* An event answers only one claim, so that the same line twice needs it twice. */
static bool try_claim(KlStepper *stepper, const KlClaim *claim) {
  if (claim->condition != NULL)
    return kl_expression_holds(claim->condition, stepper->image);
  if (stepper->sightings[claim->pattern] == 0)
    return false;
  stepper->sightings[claim->pattern]--;
  return true;
}

static bool expect_now(KlStepper *stepper, const KlScenarioStep *step) {
  if (try_claim(stepper, &step->claim))
    return true;
  fail(stepper, step,
       stepper->is_stale
           ? N_("this is not so, but the programs have yet to run: wait a cycle first")
       : step->claim.condition != NULL ? N_("the condition does not hold")
                                       : N_("there has been no such event"));
  return true;
}

static bool expect_at(KlStepper *stepper, const KlScenarioStep *step, uint64_t cycles) {
  if (stepper->cycles > cycles)
    fail(stepper, step, N_("that time has already passed"));
  return stepper->cycles == cycles && expect_now(stepper, step);
}

/* What held before the programs saw a change says nothing of their answer to it. */
static bool await(KlStepper *stepper, const KlScenarioStep *step, bool is_time_up) {
  if (!stepper->is_stale && try_claim(stepper, &step->claim))
    return true;
  if (is_time_up)
    fail(stepper, step,
         step->claim.condition != NULL ? N_("the condition did not come true in time")
                                       : N_("the event did not come in time"));
  return false;
}

static bool keep_guard(KlStepper *stepper, const KlScenarioStep *step, uint64_t cycles) {
  if (stepper->guards->len == stepper->early_guard_count)
    g_array_append_val(stepper->guards, ((Guard){ .step = step, .since = stepper->cycles }));
  if (cycles == 0)
    return true;
  if (stepper->cycles - stepper->step_start < cycles)
    return false;
  g_array_set_size(stepper->guards, stepper->early_guard_count);
  return true;
}

static bool take_step(KlStepper *stepper, const KlScenarioStep *step) {
  uint64_t cycles = kl_span_count_cycles(step->span, get_period(stepper));
  bool is_time_up = stepper->cycles - stepper->step_start >= cycles;
  switch (step->kind) {
  case KL_SCENARIO_CHANGE:
    return make_change(stepper, step);
  case KL_SCENARIO_WAIT:
    return is_time_up;
  case KL_SCENARIO_EXPECT:
    return expect_now(stepper, step);
  case KL_SCENARIO_EXPECT_AT:
    return expect_at(stepper, step, cycles);
  case KL_SCENARIO_WAIT_UNTIL:
  case KL_SCENARIO_EXPECT_WITHIN:
    return await(stepper, step, is_time_up);
  default:
    return keep_guard(stepper, step, cycles);
  }
}

static void conclude(KlStepper *stepper) {
  for (guint i = 0; i < stepper->guards->len; i++) {
    const Guard *guard = &g_array_index(stepper->guards, Guard, i);
    if (guard->since == stepper->cycles) {
      blame(stepper, guard->step->origin,
            N_("no cycle ran after this line, so it checked nothing"));
      return;
    }
  }
  finish(stepper, KL_OUTCOME_PASSED);
}

bool kl_stepper_before_cycle(KlStepper *stepper) {
  while (!stepper->is_over) {
    const KlScenarioStep *step = kl_scenario_get_step(stepper->scenario, stepper->index);
    if (step == NULL) {
      conclude(stepper);
    } else if (take_step(stepper, step)) {
      stepper->index++;
      stepper->step_start = stepper->cycles;
      stepper->early_guard_count = stepper->guards->len;
    } else if (stepper->cycles < KL_MAX_SCENARIO_CYCLES) {
      break;
    } else if (!stepper->is_over) {
      fail(stepper, step, N_("the scenario has reached the limit of cycles"));
    }
  }
  return !stepper->is_over;
}

char *kl_claim_describe_event(const KlEvent *event) {
  return g_strconcat(event->position, event->position[0] != '\0' ? ": " : "", event->text, NULL);
}

void kl_stepper_note_event(KlStepper *stepper, const KlEvent *event) {
  const GPtrArray *patterns = stepper->scenario->file->patterns;
  if (patterns->len == 0)
    return;
  g_autofree char *text = kl_claim_describe_event(event);
  g_autofree char *folded = kl_name_fold(text);
  for (guint i = 0; i < patterns->len; i++)
    stepper->sightings[i] += strstr(folded, patterns->pdata[i]) != NULL;
  for (guint i = 0; i < stepper->guards->len; i++) {
    Guard *guard = &g_array_index(stepper->guards, Guard, i);
    const KlClaim *claim = &guard->step->claim;
    if (claim->condition == NULL && guard->event == NULL &&
        strstr(folded, patterns->pdata[claim->pattern]) != NULL)
      guard->event = g_strconcat("\"", text, "\"", NULL);
  }
}

static void check_guard(KlStepper *stepper, Guard *guard) {
  const KlScenarioStep *step = guard->step;
  bool must_hold = step->kind == KL_SCENARIO_ALWAYS;
  if (guard->event != NULL) {
    fail(stepper, step, N_("the forbidden event came"));
    stepper->verdict->values = g_steal_pointer(&guard->event);
  } else if (step->claim.condition != NULL &&
             kl_expression_holds(step->claim.condition, stepper->image) != must_hold) {
    fail(stepper, step,
         must_hold ? N_("the condition does not hold") : N_("the forbidden condition came true"));
  }
}

void kl_stepper_after_cycle(KlStepper *stepper) {
  const KlEvent *fault = kl_runtime_get_fault(stepper->runtime);
  stepper->cycles++;
  stepper->is_stale = false;
  if (fault != NULL && !stepper->is_over) {
    blame(stepper, kl_scenario_get_step(stepper->scenario, stepper->index)->origin,
          N_("the runtime stopped on a fault"));
    stepper->verdict->values = kl_origin_describe(fault->origin);
    stepper->verdict->fault = g_strdup(fault->text);
    stepper->verdict->fault_origin = fault->origin;
    kl_source_ref(fault->origin.source);
  }
  for (guint i = 0; i < stepper->guards->len && !stepper->is_over; i++)
    check_guard(stepper, &g_array_index(stepper->guards, Guard, i));
}
