/* The threaded interpreter: each handler jumps straight to the next instruction's. */
#include "engine/base/forces.h"
#include "engine/vm/listed.h"
#include "engine/vm/semantics.h"
#include "engine/vm/sequences.h"

#include <glib/gi18n-lib.h>

/* Loop passes or calls between two yields; a power of two. */
enum { YIELD_INTERVAL = 1024 };

void kl_machine_note_division_by_zero(KlMachine *machine, const KlInstruction *at) {
  const KlDivision *division =
      kl_program_find_division(machine->program, (uint32_t)(at - machine->code));
  if (division->sets_error)
    kl_image_set_soft_error(machine->call.image, KL_SOFT_ERROR_DIVISION);
  if (kl_warning_count(machine->call.image, division->counter))
    kl_warning_log(machine->call.host, division->origin, division->counter, _("Division by zero"));
}

KL_INLINE const KlInstruction *advance(const KlInstruction *at, int32_t bytes) {
  return (const KlInstruction *)(const void *)((const char *)at + bytes);
}

KL_INLINE void prepare_call(KlMachine *machine, const KlLibraryCall *instruction) {
  machine->call.site = &instruction->site->base;
  machine->call.pins = instruction->pins + instruction->first_input;
}

KL_INLINE const KlInstruction *call_library(KlStepContext *step) {
  const KlLibraryCall *instruction = (const KlLibraryCall *)(const void *)step->at;
  prepare_call(step->machine, instruction);
  step->machine->call.state = step->image + instruction->state;
  instruction->step(&step->machine->call);
  forget_results(step);
  return advance(step->at, instruction->size);
}

/* Calls come in long runs, and a plain loop is cheaper than a dispatch for each. With two calls in
 * it, the processor guesses their targets better. `op` is a library call's: the first call's own
 * may be a trap's. */
KL_INLINE const KlInstruction *call_library_run(KlStepContext *step, int32_t op) {
  do {
    step->at = call_library(step);
    if (step->at->op != op)
      break;
    step->at = call_library(step);
  } while (step->at->op == op);
  return step->at;
}

static void refuse_instance(KlCall *call) {
  if (call->site->function->refuse_number != NULL) {
    call->site->function->refuse_number(call);
    return;
  }
  kl_call_warn(call, _("%s: there is no instance number %d"), call->site->name, kl_in_i16(call, 0));
  kl_call_zero_outputs(call);
}

KL_INLINE const KlInstruction *call_numbered(KlStepContext *step) {
  const KlLibraryCall *instruction = (const KlLibraryCall *)(const void *)step->at;
  const KlSite *site = instruction->site;
  prepare_call(step->machine, instruction);
  KlCall *call = &step->machine->call;
  uint32_t index = (uint32_t)(kl_in_i16(call, 0) - 1);
  if (G_LIKELY(index < site->instance_count)) {
    call->state = step->image + instruction->state + (size_t)index * site->instance_size;
    instruction->step(call);
  } else {
    refuse_instance(call);
  }
  forget_results(step);
  return advance(step->at, instruction->size);
}

KL_INLINE const KlInstruction *next_pass(KlStepContext *step) {
  int32_t index = a_I32(step);
  if (index >= b_I32(step))
    return step->at + 1;
  index++;
  memcpy(step->image + step->at->a, &index, sizeof index);
  return advance(step->at, step->at->c);
}

KL_INLINE const KlInstruction *follow_table(KlStepContext *step) {
  uint64_t position = (uint64_t)a_I64(step) - (uint64_t)b_I64(step);
  const KlInstruction *jump = step->at + 1 + MIN(position, (uint64_t)step->at->c);
  return advance(jump, jump->c);
}

/* False if the index is out of its range. */
KL_INLINE bool find_element(KlStepContext *step, int64_t index) {
  const KlIndexRange *range = (const void *)(step->image + step->at->b);
  uint64_t position = (uint64_t)index - (uint64_t)range->low;
  if (G_UNLIKELY(position >= range->count)) {
    step->machine->stray_index = index;
    return false;
  }
  store_I32(step, (int32_t)(position * range->stride));
  return true;
}

/* Where such a write goes is not known beforehand, so it cannot be diverted from a force. */
KL_INLINE void scatter(KlStepContext *step, uint32_t from, uint32_t to, uint32_t size) {
  memmove(step->image + to, step->image + from, size);
  if (G_UNLIKELY(kl_image_get_forces(step->image)->count > 0))
    kl_image_hold_forces_in(step->image, to, size);
  forget_results(step);
}

KL_INLINE uint32_t locate_store(KlStepContext *step) {
  return (uint32_t)step->at->c + (uint32_t)b_I32(step);
}

/* clang-format off */
/* NOLINTNEXTLINE(bugprone-macro-parentheses): a label cannot be bracketed */
#define HANDLER_OFFSET(name) (int32_t)((const char *)&&name - (const char *)&&NOTHING),
#define RUN_HANDLER(offset) goto *(const void *)((const char *)&&NOTHING + (offset))
#define GO_TO(instruction) { step.at = (instruction); RUN_HANDLER(step.at->op); }
#define HALT(reason) { machine->next = step.at; return (reason); }
#define ENTER(unit) \
  if (G_UNLIKELY(machine->calls_left <= 0 && machine->returns_end != machine->returns)) \
    HALT(KL_HALT_CALL_LIMIT) \
  *machine->returns_end++ = step.at + 1; \
  step.at = (unit); \
  if (G_UNLIKELY(--machine->calls_left % YIELD_INTERVAL == 1)) \
    HALT(KL_HALT_YIELD) \
  GO_TO(step.at)

#define COMPUTE(name) name: do_##name(&step); GO_TO(step.at + 1)
#define BRANCH(name) name: if (test_##name(&step)) GO_TO(advance(step.at, step.at->c)) GO_TO(step.at + 1)

#define THEN(distance, name) { step.at += (distance); do_##name(&step); }
#define PAIR(first, second) PAIR_##first##_##second: do_##first(&step); THEN(1, second) GO_TO(step.at + 1)
#define GUARD(test, then) GUARD_##test##_##then: \
  if (test_##test(&step)) GO_TO(step.at + 2) \
  THEN(1, then) GO_TO(step.at + 1)
#define CHOICE(test, then, otherwise) CHOICE_##test##_##then##_##otherwise: \
  if (test_##test(&step)) { THEN(3, otherwise) GO_TO(step.at + 1) } \
  THEN(1, then) GO_TO(step.at + 3)
#define ELEMENTS(T, Type, Bits) \
  INDEX_##T: if (!find_element(&step, a_##T(&step))) HALT(KL_HALT_INDEX) GO_TO(step.at + 1) \
  STORE_##T: scatter(&step, step.at->a, locate_store(&step), sizeof(Type)); GO_TO(step.at + 1)
#define PAIR_OFFSET(first, second) HANDLER_OFFSET(PAIR_##first##_##second)
#define GUARD_OFFSET(test, then) HANDLER_OFFSET(GUARD_##test##_##then)
#define CHOICE_OFFSET(test, then, otherwise) HANDLER_OFFSET(CHOICE_##test##_##then##_##otherwise)

/* Labels have addresses only inside their function, so with no machine it gives those. */
/* NOLINTNEXTLINE(readability-function-*): a threaded interpreter is one function */
__attribute__((noinline)) static KlHalt interpret(KlMachine *machine, const int32_t **table) {
  static const int32_t handlers[] = { KL_OPCODES(HANDLER_OFFSET) KL_SEQUENCES(PAIR_OFFSET, GUARD_OFFSET, CHOICE_OFFSET) };
  if (machine == NULL) {
    *table = handlers;
    return KL_HALT_FINISHED;
  }
  KlStepContext step = { .machine = machine, .image = machine->call.image, .at = machine->next };
  /* To leave a trap, run the instruction under it. */
  if (machine->halt == KL_HALT_TRAP)
    RUN_HANDLER(handlers[g_array_index(machine->program->code, KlInstruction, kl_machine_get_pc(machine)).op]);
  GO_TO(step.at)

  KL_COMPUTING_OPCODES(COMPUTE)
  KL_BRANCHING_OPCODES(BRANCH)
  KL_SEQUENCES(PAIR, GUARD, CHOICE)

JUMP:
  GO_TO(advance(step.at, step.at->c))
JUMP_TABLE:
  GO_TO(follow_table(&step))
START_PASS:
  if (G_UNLIKELY(machine->passes_left-- % YIELD_INTERVAL == 0)) {
    if (machine->passes_left < 0)
      HALT(KL_HALT_LOOP_LIMIT)
    step.at++;
    HALT(KL_HALT_YIELD)
  }
  GO_TO(step.at + 1)
NEXT_PASS:
  GO_TO(next_pass(&step))
  KL_MACHINE_INTEGERS(ELEMENTS)
STORE_STRING:
  kl_string_copy(string_at(&step, locate_store(&step)), string_at(&step, step.at->a));
  forget_results(&step);
  GO_TO(step.at + 1)
COPY:
  scatter(&step, (uint32_t)a_I32(&step), (uint32_t)b_I32(&step), (uint32_t)step.at->c);
  GO_TO(step.at + 1)
CALL:
  ENTER(advance(step.at, step.at->c))
CALL_LISTED: {
  const KlInstruction *listed = kl_machine_find_listed(machine, step.at);
  forget_results(&step);
  if (listed == NULL)
    GO_TO(step.at + 1)
  ENTER(listed)
}
RETURN:
  GO_TO(*--machine->returns_end)
CALL_LIBRARY:
  GO_TO(call_library_run(&step, handlers[KL_OP_CALL_LIBRARY]))
CALL_NUMBERED:
  GO_TO(call_numbered(&step))
LEAVE_PLANT:
  step.at++;
  HALT(KL_HALT_PLANT_DONE)
FINISH:
  HALT(KL_HALT_FINISHED)
TRAP:
  HALT(KL_HALT_TRAP)
}
/* clang-format on */

const int32_t *kl_interpreter_get_handlers(void) {
  const int32_t *table = NULL;
  interpret(NULL, &table);
  return table;
}

KlHalt kl_interpreter_run(KlMachine *machine) { return interpret(machine, NULL); }
