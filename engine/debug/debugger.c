#include "engine/debug/debugger.h"

#include "engine/vm/machine.h"

struct KlDebugger {
  KlRuntime *runtime;
  KlMachine *machine;
  const KlProgram *program;
  GArray *breakpoints; /* uint32_t pcs */
  KlRunState state;
  guint stop_depth; /* a step ends at the first statement no deeper than this; 0 if not stepping */
  bool stops_after_cycle;
  bool traps_everywhere;
};

KlDebugger *kl_debugger_new(KlRuntime *runtime) {
  KlDebugger *debugger = g_new(KlDebugger, 1);
  *debugger = (KlDebugger){
    .runtime = runtime,
    .machine = kl_runtime_get_machine(runtime),
    .program = kl_runtime_get_program(runtime),
    .breakpoints = g_array_new(FALSE, FALSE, sizeof(uint32_t)),
    .state = KL_RUN_PAUSED,
  };
  return debugger;
}

void kl_debugger_free(KlDebugger *debugger) {
  g_array_unref(debugger->breakpoints);
  g_free(debugger);
}

KlRunState kl_debugger_get_state(const KlDebugger *debugger) { return debugger->state; }

static void patch_code(KlDebugger *debugger) {
  debugger->traps_everywhere = debugger->stop_depth > 0;
  kl_machine_set_traps(debugger->machine,
                       debugger->traps_everywhere ? NULL : debugger->breakpoints);
}

void kl_debugger_set_breakpoints(KlDebugger *debugger, const KlBreakpoint *breakpoints,
                                 guint count) {
  g_array_set_size(debugger->breakpoints, 0);
  for (guint i = 0; i < count; i++) {
    const KlStop *stop =
        kl_program_find_line(debugger->program, breakpoints[i].path, breakpoints[i].line);
    if (stop != NULL)
      g_array_append_val(debugger->breakpoints, stop->pc);
  }
  patch_code(debugger);
}

static bool is_about_to_return(const KlDebugger *debugger) {
  return g_array_index(debugger->program->code, KlInstruction, kl_machine_get_pc(debugger->machine))
             .op == KL_OP_RETURN;
}

static guint choose_stop_depth(const KlDebugger *debugger, KlResume how) {
  if (how == KL_RESUME_RUN || how == KL_RESUME_CYCLE)
    return 0;
  if (how == KL_RESUME_STEP_INTO || !kl_runtime_is_in_cycle(debugger->runtime))
    return G_MAXUINT;
  guint depth = kl_machine_get_depth(debugger->machine);
  /* In "f(g())", stepping over the end of g must not stop in f. */
  return how == KL_RESUME_STEP_OUT || (depth > 1 && is_about_to_return(debugger)) ? depth - 1
                                                                                  : depth;
}

void kl_debugger_resume(KlDebugger *debugger, KlResume how) {
  if (debugger->state == KL_RUN_FAULT)
    return;
  debugger->state = KL_RUN_RUNNING;
  debugger->stop_depth = choose_stop_depth(debugger, how);
  debugger->stops_after_cycle = how != KL_RESUME_RUN && debugger->stop_depth == 0;
  if (debugger->traps_everywhere != (debugger->stop_depth > 0))
    patch_code(debugger);
}

void kl_debugger_pause(KlDebugger *debugger) {
  if (debugger->state != KL_RUN_RUNNING)
    return;
  if (kl_runtime_is_in_cycle(debugger->runtime))
    kl_debugger_resume(debugger, KL_RESUME_STEP_INTO);
  else
    debugger->state = KL_RUN_PAUSED;
}

static bool is_at_breakpoint(const KlDebugger *debugger) {
  uint32_t pc = kl_machine_get_pc(debugger->machine);
  for (guint i = 0; i < debugger->breakpoints->len; i++)
    if (g_array_index(debugger->breakpoints, uint32_t, i) == pc)
      return true;
  return false;
}

bool kl_debugger_advance(KlDebugger *debugger) {
  if (debugger->state != KL_RUN_RUNNING)
    return false;
  KlProgress progress = kl_runtime_advance(debugger->runtime);
  if (progress == KL_PROGRESS_FAULT)
    debugger->state = KL_RUN_FAULT;
  else if (progress == KL_PROGRESS_TRAPPED && is_at_breakpoint(debugger))
    debugger->state = KL_RUN_BREAKPOINT;
  else if (progress == KL_PROGRESS_TRAPPED
               ? kl_machine_get_depth(debugger->machine) <= debugger->stop_depth
               : progress == KL_PROGRESS_CYCLE_ENDED && debugger->stops_after_cycle)
    debugger->state = KL_RUN_PAUSED;
  return progress == KL_PROGRESS_CYCLE_ENDED;
}

GArray *kl_debugger_get_frames(const KlDebugger *debugger) {
  if (debugger->state == KL_RUN_RUNNING || !kl_runtime_is_in_cycle(debugger->runtime))
    return g_array_new(FALSE, FALSE, sizeof(KlFrame));
  return kl_machine_get_frames(debugger->machine);
}
