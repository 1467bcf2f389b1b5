#include "engine/lang/shape.h"
#include "engine/vm/machine-private.h"

KlMachine *kl_machine_new(const KlProgram *program, uint8_t *image, KlHost *host) {
  KlMachine *machine = g_new0(KlMachine, 1);
  machine->program = program;
  machine->call.image = image;
  machine->call.host = host;
  machine->returns = g_new(const KlInstruction *, program->tree->units->len);
  kl_machine_link(machine);
  kl_machine_start_cycle(machine, 0);
  return machine;
}

void kl_machine_free(KlMachine *machine) {
  g_free(machine->code);
  g_free(machine->marks);
  g_hash_table_unref(machine->sequences);
  g_free(machine->returns);
  g_free(machine);
}

void kl_machine_start_cycle(KlMachine *machine, uint32_t loop_limit) {
  machine->next = machine->code;
  machine->returns_end = machine->returns;
  machine->passes_left = loop_limit;
  machine->calls_left = (int64_t)loop_limit * KL_CALLS_PER_LOOP_PASS +
                        machine->program->tree->entries->len +
                        machine->program->tree->plant_entries->len;
  machine->budget = machine->passes_left + machine->calls_left;
  machine->halt = KL_HALT_FINISHED;
}

KlHalt kl_machine_run(KlMachine *machine) { return machine->halt = kl_interpreter_run(machine); }

uint32_t kl_machine_get_pc(const KlMachine *machine) {
  return (uint32_t)(machine->next - machine->code);
}
char *kl_machine_describe_overrun(const KlMachine *machine) {
  const KlIndexRange *range = (const void *)(machine->call.image + machine->next->b);
  return kl_array_describe_overrun(range->low, range->count, machine->stray_index);
}

KlCodeSpot kl_machine_get_spot(const KlMachine *machine) {
  return (KlCodeSpot){ (uint64_t)(machine->budget - machine->passes_left - machine->calls_left),
                       kl_machine_get_pc(machine) };
}

guint kl_machine_get_depth(const KlMachine *machine) {
  return (guint)(machine->returns_end - machine->returns);
}

/* Where the unit at `depth` is: at its next instruction, or at its call. */
static uint32_t pc_at(const KlMachine *machine, guint depth) {
  if (depth == kl_machine_get_depth(machine))
    return kl_machine_get_pc(machine);
  return (uint32_t)(machine->returns[depth] - 1 - machine->code);
}

/* A counted loop always ends, so the innermost of the other kind is blamed, if there is one. */
static void find_endless_loop(const KlMachine *machine, guint *depth, uint32_t *pc) {
  const GArray *loops = machine->program->loops;
  for (guint level = *depth; level > 0; level--) {
    uint32_t at = pc_at(machine, level);
    for (guint i = 0; i < loops->len; i++) {
      const KlLoop *loop = &g_array_index(loops, KlLoop, i);
      if (!loop->is_counted && loop->start <= at && at < loop->end) {
        *depth = level;
        *pc = loop->start;
        return;
      }
    }
  }
}

GArray *kl_machine_get_frames(const KlMachine *machine) {
  GArray *frames = g_array_new(FALSE, FALSE, sizeof(KlFrame));
  guint top = kl_machine_get_depth(machine);
  uint32_t top_pc = kl_machine_get_pc(machine);
  if (machine->halt == KL_HALT_LOOP_LIMIT || machine->halt == KL_HALT_CALL_LIMIT)
    find_endless_loop(machine, &top, &top_pc);
  for (guint depth = top; depth > 0; depth--) {
    const KlStop *stop =
        kl_program_find_stop(machine->program, depth == top ? top_pc : pc_at(machine, depth));
    KlFrame frame = { .unit = stop->unit, .origin = stop->origin };
    g_array_append_val(frames, frame);
  }
  return frames;
}
