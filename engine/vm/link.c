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

typedef struct {
  const KlInstruction *code;
  const bool *is_trapped;
  GHashTable *sequences; /* key to its index among the handlers */
} Linker;

static GHashTable *index_sequences(void) {
  static const int keys[] = { KL_SEQUENCES(PAIR_KEY, GUARD_KEY, CHOICE_KEY) };
  GHashTable *sequences = g_hash_table_new(NULL, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(keys); i++)
    g_hash_table_insert(sequences, GINT_TO_POINTER(keys[i]), GINT_TO_POINTER(KL_OP_COUNT + i));
  return sequences;
}

static bool is_computing(const KlInstruction *instruction) {
  return instruction->op < KL_OP_IF_TRUE;
}
static bool is_branch(const KlInstruction *instruction) {
  return !is_computing(instruction) && instruction->op < KL_OP_JUMP;
}
static bool skips(const KlInstruction *jump, int count) {
  return jump->c == (count + 1) * (int)sizeof *jump;
}

/* Returns the length of the run that could start here, and its key. Every unit ends with a return,
 * which belongs to no run, so this never reads past the code. */
static uint32_t match_sequence(const KlInstruction *at, int *key) {
  if (is_computing(at)) {
    *key = KEY(KL_SEQUENCE_PAIR, at->op, at[1].op, 0);
    return 2;
  }
  if (!is_branch(at) || !is_computing(&at[1]))
    return 0;
  if (skips(at, 1)) {
    *key = KEY(KL_SEQUENCE_GUARD, at->op, at[1].op, 0);
    return 2;
  }
  if (!skips(at, 2) || at[2].op != KL_OP_JUMP || !skips(&at[2], 1))
    return 0;
  *key = KEY(KL_SEQUENCE_CHOICE, at->op, at[1].op, at[3].op);
  return 4;
}

static int choose_handler(const Linker *linker, uint32_t pc) {
  if (linker->is_trapped[pc])
    return KL_OP_TRAP;
  int key = 0;
  uint32_t length = match_sequence(&linker->code[pc], &key);
  gpointer sequence = NULL;
  if (length > 0 && memchr(&linker->is_trapped[pc], true, length) == NULL)
    sequence = g_hash_table_lookup(linker->sequences, GINT_TO_POINTER(key));
  return sequence != NULL ? GPOINTER_TO_INT(sequence) : linker->code[pc].op;
}

void kl_machine_set_traps(KlMachine *machine, const GArray *pcs) {
  const KlProgram *program = machine->program;
  g_autofree bool *is_trapped = g_new0(bool, program->code->len);
  for (guint i = 0; i < (pcs != NULL ? pcs : program->stops)->len; i++)
    is_trapped[pcs != NULL ? g_array_index(pcs, uint32_t, i)
                           : g_array_index(program->stops, KlStop, i).pc] = true;

  g_autoptr(GHashTable) sequences = index_sequences();
  Linker linker = { &g_array_index(program->code, KlInstruction, 0), is_trapped, sequences };
  const int32_t *handlers = kl_interpreter_get_handlers();
  for (uint32_t pc = 0; pc < program->code->len; pc += kl_instruction_length(&linker.code[pc]))
    machine->code[pc].op = handlers[choose_handler(&linker, pc)];
}
