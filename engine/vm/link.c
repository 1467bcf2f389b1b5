/* Gives each instruction of a machine's code its handler: its own, that of a run which starts
 * with it, or a trap. */
#include "engine/vm/machine-private.h"
#include "engine/vm/sequences.h"

#define KEY(kind, first, second, third) ((kind) | (first) << 2 | (second) << 11 | (third) << 20)
G_STATIC_ASSERT(KL_OP_COUNT <= 1 << 9);

#define PAIR_KEY(first, second) KEY(KL_SEQUENCE_PAIR, KL_OP_##first, KL_OP_##second, 0),
#define GUARD_KEY(test, then) KEY(KL_SEQUENCE_GUARD, KL_OP_##test, KL_OP_##then, 0),
#define CHOICE_KEY(test, then, otherwise) \
  KEY(KL_SEQUENCE_CHOICE, KL_OP_##test, KL_OP_##then, KL_OP_##otherwise),

enum { STARTS_INSTRUCTION = 1 << 7, LONGEST_SEQUENCE = 4 };

/* A key to its index among the handlers. */
static GHashTable *index_sequences(void) {
  static const int keys[] = { KL_SEQUENCES(PAIR_KEY, GUARD_KEY, CHOICE_KEY) };
  GHashTable *sequences = g_hash_table_new(NULL, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
    g_hash_table_insert(sequences, GINT_TO_POINTER(keys[i]), GINT_TO_POINTER(KL_OP_COUNT + i));
  return sequences;
}

static bool is_branch(const KlInstruction *instruction) {
  return !kl_instruction_computes(instruction) && instruction->op < KL_OP_JUMP;
}
static bool skips(const KlInstruction *jump, int count) {
  return jump->c == (count + 1) * (int)sizeof *jump;
}

/* Returns the length of the run that could start here, and its key. Every unit ends with a return,
 * which belongs to no run, so this never reads past the code. */
static uint32_t match_sequence(const KlInstruction *at, int *key) {
  if (kl_instruction_computes(at)) {
    *key = KEY(KL_SEQUENCE_PAIR, at->op, at[1].op, 0);
    return 2;
  }
  if (!is_branch(at) || !kl_instruction_computes(&at[1]))
    return 0;
  if (skips(at, 1)) {
    *key = KEY(KL_SEQUENCE_GUARD, at->op, at[1].op, 0);
    return 2;
  }
  if (!skips(at, 2) || at[2].op != KL_OP_JUMP || !skips(&at[2], 1))
    return 0;
  *key = KEY(KL_SEQUENCE_CHOICE, at->op, at[1].op, at[3].op);
  return LONGEST_SEQUENCE;
}

static const KlInstruction *get_original(const KlMachine *machine, uint32_t pc) {
  return &g_array_index(machine->program->code, KlInstruction, pc);
}

static bool is_trapped(const KlMachine *machine, uint32_t pc, uint32_t length) {
  unsigned marks = 0;
  for (uint32_t i = 0; i < length; i++)
    marks |= machine->marks[pc + i];
  return (marks & ~STARTS_INSTRUCTION) != 0;
}

static int choose_handler(const KlMachine *machine, uint32_t pc) {
  if (is_trapped(machine, pc, 1))
    return KL_OP_TRAP;
  int key = 0;
  uint32_t length = match_sequence(get_original(machine, pc), &key);
  gpointer sequence = NULL;
  if (length > 0 && !is_trapped(machine, pc, length))
    sequence = g_hash_table_lookup(machine->sequences, GINT_TO_POINTER(key));
  return sequence != NULL ? GPOINTER_TO_INT(sequence) : get_original(machine, pc)->op;
}

void kl_machine_link(KlMachine *machine) {
  const GArray *code = machine->program->code;
  const int32_t *handlers = kl_interpreter_get_handlers();
  machine->code = g_memdup2(code->data, code->len * sizeof(KlInstruction));
  machine->marks = g_new0(uint8_t, code->len);
  machine->sequences = index_sequences();
  for (uint32_t pc = 0; pc < code->len; pc += kl_instruction_length(get_original(machine, pc))) {
    machine->marks[pc] = STARTS_INSTRUCTION;
    machine->code[pc].op = handlers[choose_handler(machine, pc)];
  }
}

void kl_machine_set_trap(KlMachine *machine, uint32_t pc, KlTrap trap, bool is_set) {
  if (pc >= machine->program->code->len || (machine->marks[pc] & STARTS_INSTRUCTION) == 0)
    return;
  bool was_trapped = is_trapped(machine, pc, 1);
  machine->marks[pc] = (uint8_t)(is_set ? machine->marks[pc] | trap : machine->marks[pc] & ~trap);
  machine->traps_in_use |= is_set ? trap : 0;
  if (was_trapped == is_trapped(machine, pc, 1))
    return;
  const int32_t *handlers = kl_interpreter_get_handlers();
  for (uint32_t at = pc - MIN(pc, LONGEST_SEQUENCE - 1); at <= pc; at++)
    if (machine->marks[at] & STARTS_INSTRUCTION)
      machine->code[at].op = handlers[choose_handler(machine, at)];
}

void kl_machine_trap_every_stop(KlMachine *machine, KlTrap trap) {
  const GArray *stops = machine->program->stops;
  for (guint i = 0; i < stops->len; i++)
    kl_machine_set_trap(machine, g_array_index(stops, KlStop, i).pc, trap, true);
}

void kl_machine_clear_traps(KlMachine *machine, KlTrap trap) {
  if ((machine->traps_in_use & trap) == 0)
    return;
  for (uint32_t pc = 0; pc < machine->program->code->len; pc++)
    if (machine->marks[pc] & trap)
      kl_machine_set_trap(machine, pc, trap, false);
  machine->traps_in_use &= ~(unsigned)trap;
}

bool kl_machine_is_at(const KlMachine *machine, KlTrap trap) {
  return machine->halt == KL_HALT_TRAP && (machine->marks[kl_machine_get_pc(machine)] & trap) != 0;
}
