#include "engine/debug/why.h"

#include "engine/base/forces.h"
#include "engine/debug/debugger-private.h"
#include "engine/debug/operands.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>

/* The cycle of the last change is found quickly, and then run again statement by statement. */
typedef struct {
  KlDebugger *debugger;
  KlWhy *why;
  uint8_t last[KL_STRING_SIZE], before[KL_STRING_SIZE];
  bool is_watching, is_cancelled;

  KlActor actor;
  const KlStop *stop; /* NULL if it was the actor */
  KlMoment written;   /* just after the statement's write */
  GArray *starts;     /* KlMoment: of the latest statement at each depth; NULL in the quick pass */
  bool awaits_stop;
} Inquiry;

static const uint8_t *get_image(const Inquiry *inquiry) {
  return kl_runtime_get_image(inquiry->debugger->runtime);
}

static void start_watching(Inquiry *inquiry) {
  memcpy(inquiry->last, get_image(inquiry) + inquiry->why->place.offset,
         kl_type_size(inquiry->why->place.type));
}

static bool note_change(Inquiry *inquiry) {
  KlWhy *why = inquiry->why;
  uint32_t size = kl_type_size(why->place.type);
  if (memcmp(inquiry->last, get_image(inquiry) + why->place.offset, size) == 0)
    return false;
  memcpy(inquiry->before, inquiry->last, size);
  start_watching(inquiry);
  why->has_changed = true;
  /* An entry of the journal belongs to the cycle that it precedes. */
  why->cycle = kl_image_header(get_image(inquiry))->cycle +
               !kl_runtime_is_in_cycle(inquiry->debugger->runtime);
  return true;
}

static KlMoment *get_latest_start(const Inquiry *inquiry) {
  return &g_array_index(inquiry->starts, KlMoment,
                        kl_machine_get_depth(inquiry->debugger->machine));
}

static void observe(KlActor actor, void *data) {
  Inquiry *inquiry = data;
  const KlDebugger *debugger = inquiry->debugger;
  if (!inquiry->is_watching || !note_change(inquiry))
    return;
  inquiry->actor = actor;
  inquiry->stop = NULL;
  inquiry->awaits_stop = actor.phase != KL_PHASE_PROGRAM;
  inquiry->written = kl_runtime_get_moment(debugger->runtime);
  if (inquiry->awaits_stop || inquiry->starts == NULL)
    return;
  inquiry->stop = kl_program_find_stop(debugger->program, kl_machine_get_pc(debugger->machine) - 1);
  inquiry->why->moment = *get_latest_start(inquiry);
}

static void visit(KlDebugger *debugger, KlProgress progress, void *data) {
  Inquiry *inquiry = data;
  bool is_trapped = progress == KL_PROGRESS_TRAPPED;
  if (is_trapped && kl_machine_is_at(debugger->machine, KL_TRAP_WRITE))
    observe((KlActor){ .phase = KL_PHASE_PROGRAM }, inquiry);
  if (inquiry->starts == NULL)
    return;
  KlMoment now = kl_runtime_get_moment(debugger->runtime);
  bool is_at_stop = is_trapped && kl_machine_is_at(debugger->machine, KL_TRAP_STEP);
  if (is_at_stop)
    *get_latest_start(inquiry) = now;
  if (inquiry->awaits_stop && (is_at_stop || progress == KL_PROGRESS_CYCLE_ENDED)) {
    inquiry->why->moment = now;
    inquiry->awaits_stop = false;
  }
}

static bool scan(KlDebugger *debugger, KlMoment end, void *data) {
  Inquiry *inquiry = data;
  start_watching(inquiry);
  inquiry->is_watching = true;
  inquiry->is_cancelled = !kl_debugger_run_until(debugger, end, visit, inquiry);
  inquiry->is_watching = false;
  return inquiry->why->has_changed || inquiry->is_cancelled;
}

static void find_statement(Inquiry *inquiry, KlMoment from) {
  KlDebugger *debugger = inquiry->debugger;
  uint64_t cycle = inquiry->why->cycle;
  KlMoment end = from.cycle == cycle ? from : (KlMoment){ .cycle = cycle };
  if (inquiry->actor.phase == KL_PHASE_PROGRAM)
    end = inquiry->written;
  g_autoptr(GArray) starts = g_array_new(FALSE, TRUE, sizeof(KlMoment));
  inquiry->starts = g_array_set_size(starts, debugger->program->tree->units->len + 1);
  kl_debugger_jump(debugger, (KlMoment){ .cycle = cycle - 1 });
  start_watching(inquiry);
  inquiry->is_watching = true;
  kl_debugger_replay_cycle(debugger, end, visit, inquiry);
  inquiry->is_watching = false;
  inquiry->starts = NULL;
}

/* Entries made since the last cycle are in no stretch between checkpoints if that is the first. */
static void look_at_first_entries(Inquiry *inquiry) {
  const KlCheckpoint *first = kl_history_find(inquiry->debugger->history, 0);
  memcpy(inquiry->last, first->image + inquiry->why->place.offset,
         kl_type_size(inquiry->why->place.type));
  bool is_forced = kl_image_find_force(get_image(inquiry), inquiry->why->place.offset) != NULL;
  inquiry->actor.phase = is_forced ? KL_PHASE_FORCE : KL_PHASE_JOURNAL;
  note_change(inquiry);
}

typedef struct {
  Inquiry *inquiry;
  bool is_condition;
  bool is_late; /* the operands are read just after the write, since earlier steps set them */
} Gathering;

static void add_operand(const Gathering *gathering, char *name, KlPlace place, KlMoment moment) {
  GArray *operands = gathering->inquiry->why->operands;
  KlOperand operand = {
    .name = name, .place = place, .moment = moment, .is_condition = gathering->is_condition
  };
  for (guint i = 0; i < operands->len; i++) {
    if (g_array_index(operands, KlOperand, i).place.offset == place.offset) {
      g_free(name);
      return;
    }
  }
  g_array_append_val(operands, operand);
}

static void add_variable(const KlVariable *variable, bool is_result, void *data) {
  const Gathering *gathering = data;
  const Inquiry *inquiry = gathering->inquiry;
  bool is_late = gathering->is_late && variable->offset != inquiry->why->place.offset;
  add_operand(gathering, kl_variable_format_name(variable), kl_variable_get_place(variable),
              is_result || is_late ? inquiry->written : inquiry->why->moment);
}

static void gather(Gathering gathering, const KlStatement *statement, uint32_t offset) {
  const Inquiry *inquiry = gathering.inquiry;
  kl_statement_list_operands(statement, offset,
                             &(KlOperandSink){ get_image(inquiry), add_variable, &gathering });
}

static void gather_from_statement(Inquiry *inquiry) {
  enum { MOST_HEADINGS = 16 };
  const KlStop *stop = inquiry->stop;
  inquiry->why->statement = (KlFrame){ stop->unit, stop->origin };
  bool is_text = stop->unit->diagram == NULL;
  bool is_late = is_text && kl_statement_has_steps(stop->statement);
  kl_debugger_jump(inquiry->debugger, is_late ? inquiry->written : inquiry->why->moment);
  gather((Gathering){ .inquiry = inquiry, .is_late = is_late }, stop->statement,
         is_text ? inquiry->why->place.offset : 0);
  for (int i = 0; i < MOST_HEADINGS && stop->parent >= 0; i++) {
    stop = &g_array_index(inquiry->debugger->program->stops, KlStop, stop->parent);
    gather((Gathering){ .inquiry = inquiry, .is_condition = true }, stop->statement, 0);
  }
}

static void offer_source(const char *name, KlPlace place, void *data) {
  const Gathering *gathering = data;
  add_operand(gathering, g_strdup(name), place, gathering->inquiry->why->moment);
}

static void gather_from_actor(Inquiry *inquiry) {
  const KlServiceClass *service = inquiry->actor.service;
  inquiry->why->actor = kl_actor_describe(inquiry->actor);
  if (service != NULL && service->list_sources != NULL)
    service->list_sources(kl_program_get_setup(inquiry->debugger->program, service),
                          inquiry->why->place, offer_source, &(Gathering){ .inquiry = inquiry });
}

static char *format_bytes(const uint8_t *bytes, KlType type) {
  return kl_value_format(kl_value_load(bytes, (KlPlace){ 0, type }));
}

/* They are of two moments at most, and each is gone to once. */
static void read_operands(const Inquiry *inquiry, KlMoment moment) {
  for (guint i = 0; i < inquiry->why->operands->len; i++) {
    KlOperand *operand = &g_array_index(inquiry->why->operands, KlOperand, i);
    if (operand->value != NULL || !kl_moment_equals(operand->moment, moment))
      continue;
    kl_debugger_jump(inquiry->debugger, moment);
    operand->value = format_bytes(get_image(inquiry) + operand->place.offset, operand->place.type);
  }
}

static void inquire(Inquiry *inquiry, KlMoment from) {
  KlDebugger *debugger = inquiry->debugger;
  KlWhy *why = inquiry->why;
  kl_debugger_jump(debugger, from);
  why->after = format_bytes(get_image(inquiry) + why->place.offset, why->place.type);
  if (from.cycle == why->moment.cycle)
    look_at_first_entries(inquiry);
  kl_debugger_search_back(debugger, from, scan, inquiry);
  if (!why->has_changed || inquiry->is_cancelled)
    return;
  why->moment = from;
  if (why->cycle <= from.cycle)
    find_statement(inquiry, from);
  why->before = format_bytes(inquiry->before, why->place.type);
  (inquiry->stop != NULL ? gather_from_statement : gather_from_actor)(inquiry);
  read_operands(inquiry, why->moment);
  read_operands(inquiry, inquiry->written);
}

static void clear_operand(gpointer data) {
  g_free(((KlOperand *)data)->name);
  g_free(((KlOperand *)data)->value);
}

KlWhy *kl_debugger_why(KlDebugger *debugger, KlPlace place, KlMoment from) {
  KlMoment origin = kl_runtime_get_moment(debugger->runtime);
  g_autoptr(KlWhy) why = g_new(KlWhy, 1);
  *why = (KlWhy){ .program = kl_program_ref(kl_runtime_get_program(debugger->runtime)),
                  .place = place,
                  .moment.cycle = kl_debugger_get_first_cycle(debugger),
                  .operands = g_array_new(FALSE, FALSE, sizeof(KlOperand)) };
  g_array_set_clear_func(why->operands, clear_operand);
  Inquiry inquiry = { .debugger = debugger, .why = why };
  kl_machine_trap_writes(debugger->machine, place, KL_TRAP_WRITE);
  kl_runtime_set_observer(debugger->runtime, observe, &inquiry);
  inquire(&inquiry, kl_moment_count_cycles(from) < why->moment.cycle ? why->moment : from);
  kl_debugger_arm_breakpoints(debugger);
  kl_debugger_return_to(debugger, origin);
  return inquiry.is_cancelled ? NULL : g_steal_pointer(&why);
}

void kl_why_free(KlWhy *why) {
  kl_program_unref(why->program);
  g_free(why->before);
  g_free(why->after);
  g_array_unref(why->operands);
  g_free(why);
}

char *kl_why_format(const KlWhy *why, const char *name) {
  g_autofree char *cycle = g_strdup_printf("%" PRIu64, why->cycle);
  if (!why->has_changed)
    return g_strdup_printf(_("%s has been %s since the start of the history"), name, why->after);
  GString *line = g_string_new(NULL);
  g_autofree char *where =
      why->statement.unit != NULL ? kl_origin_describe(why->statement.origin) : NULL;
  g_string_printf(line,
                  where != NULL ? _("%s changed from %s to %s at %s in cycle %s")
                                : _("%s changed from %s to %s by %s in cycle %s"),
                  name, why->before, why->after, where != NULL ? where : why->actor, cycle);
  for (guint i = 0; i < why->operands->len; i++) {
    const KlOperand *operand = &g_array_index(why->operands, KlOperand, i);
    g_string_append_printf(line, "%s%s=%s", i == 0 ? "; " : ", ", operand->name, operand->value);
  }
  return g_string_free(line, FALSE);
}
