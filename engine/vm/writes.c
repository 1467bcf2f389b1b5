/* Which instructions write where: for data breakpoints, and for forces. */
#include "engine/base/forces.h"
#include "engine/lang/shape.h"
#include "engine/vm/machine-private.h"

/* NULL if it is any other instruction. */
static const KlLibraryCall *as_library_call(const KlInstruction *instruction) {
  bool is_call = instruction->op == KL_OP_CALL_LIBRARY || instruction->op == KL_OP_CALL_NUMBERED;
  return is_call ? (const void *)instruction : NULL;
}

static bool is_plain_variable(const KlProgram *program, KlPlace place) {
  for (guint i = 0; i < program->tree->variables->len; i++) {
    const KlVariable *variable = program->tree->variables->pdata[i];
    if (variable->offset == place.offset)
      return variable->point == NULL &&
             (variable->whole == NULL || variable->whole->shape->function == NULL);
  }
  return false;
}

static bool has_output_at(const KlLibraryCall *call, uint32_t offset) {
  for (uint32_t i = 0; i < call->first_input; i++)
    if (call->pins[i] == offset)
      return true;
  return false;
}

void kl_machine_trap_writes(KlMachine *machine, KlPlace place, KlTrap trap) {
  const KlProgram *program = machine->program;
  /* A function reaches a passport, its own memory or a service's by ways that the code does not
   * show. */
  bool is_exposed = !is_plain_variable(program, place);
  for (uint32_t pc = 0; pc < program->code->len;) {
    const KlInstruction *instruction = &g_array_index(program->code, KlInstruction, pc);
    const KlLibraryCall *call = as_library_call(instruction);
    pc += kl_instruction_length(instruction);
    if (call != NULL
            ? is_exposed || has_output_at(call, place.offset)
            : kl_instruction_computes(instruction) && (uint32_t)instruction->c == place.offset)
      kl_machine_set_trap(machine, pc, trap, true);
  }
  for (guint i = 0; i < program->scatters->len; i++) {
    const KlScatter *scatter = &g_array_index(program->scatters, KlScatter, i);
    if (place.offset - scatter->offset < scatter->size)
      kl_machine_set_trap(machine, scatter->pc + 1, trap, true);
  }
}

static uint32_t divert(const uint8_t *image, uint32_t offset) {
  const KlForce *force = kl_image_find_force(image, offset);
  return force != NULL ? (uint32_t)(force->diverted - image) : offset;
}

void kl_machine_divert_writes(KlMachine *machine) {
  const uint8_t *image = machine->call.image;
  const GArray *code = machine->program->code;
  bool has_forces = kl_image_get_forces(image)->count > 0;
  if (!has_forces && !machine->has_diverted)
    return;
  machine->has_diverted = has_forces;
  for (uint32_t pc = 0; pc < code->len;) {
    const KlInstruction *original = &g_array_index(code, KlInstruction, pc);
    KlLibraryCall *call = (void *)&machine->code[pc];
    const KlLibraryCall *compiled = as_library_call(original);
    if (kl_instruction_computes(original))
      machine->code[pc].c = (int32_t)divert(image, (uint32_t)original->c);
    for (uint32_t i = 0; compiled != NULL && i < compiled->first_input; i++)
      call->pins[i] = divert(image, compiled->pins[i]);
    pc += kl_instruction_length(original);
  }
}
