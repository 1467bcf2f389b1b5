/* A unit has one set of variables, so a program must not be called if it could enter a unit that
 * is under way. Every such unit leads by plain calls to one that is waiting in a Вызов, so it is
 * enough to know which of those each program can reach. */
#include "engine/vm/listed.h"

#include "engine/vm/machine-private.h"

#include <glib/gi18n-lib.h>

typedef struct {
  GSList *callers;        /* KlUnit */
  const KlUnit *seen_for; /* the last search that came here */
  GPtrArray *reached;     /* of a listed program; borrowed */
  bool is_searched;
} Node;

static void mark_callers(Node *nodes, const KlUnit *dispatcher) {
  g_autoptr(GPtrArray) pending = g_ptr_array_new();
  g_ptr_array_add(pending, (gpointer)dispatcher);
  while (pending->len > 0) {
    const KlUnit *unit = g_ptr_array_steal_index(pending, pending->len - 1);
    Node *node = &nodes[unit->index];
    if (node->seen_for == dispatcher)
      continue;
    node->seen_for = dispatcher;
    if (node->reached != NULL)
      g_ptr_array_add(node->reached, (gpointer)dispatcher);
    for (const GSList *caller = node->callers; caller != NULL; caller = caller->next)
      g_ptr_array_add(pending, caller->data);
  }
}

static void clear_listed(gpointer data) {
  g_clear_pointer(&((KlListedProgram *)data)->dispatchers, g_ptr_array_unref);
}

static void list_programs(KlProgram *program, Node *nodes, const uint32_t *starts) {
  const GPtrArray *units = program->tree->listed;
  g_array_set_clear_func(program->listed, clear_listed);
  g_array_set_size(program->listed, units->len);
  for (guint i = 0; i < units->len; i++) {
    const KlUnit *unit = units->pdata[i];
    if (unit == NULL)
      continue;
    Node *node = &nodes[unit->index];
    node->reached = node->reached != NULL ? g_ptr_array_ref(node->reached) : g_ptr_array_new();
    g_array_index(program->listed, KlListedProgram, i) =
        (KlListedProgram){ .unit = unit, .pc = starts[unit->index], .dispatchers = node->reached };
  }
}

void kl_program_link_listed(KlProgram *program, GArray *calls, const uint32_t *starts) {
  if (program->listed_sites->len == 0)
    return;
  guint unit_count = program->tree->units->len;
  g_autofree Node *nodes = g_new0(Node, unit_count);
  list_programs(program, nodes, starts);
  for (guint i = 0; i < calls->len; i++) {
    const KlUnitCall *call = &g_array_index(calls, KlUnitCall, i);
    if (call->callee == NULL)
      continue;
    Node *callee = &nodes[call->callee->index];
    callee->callers = g_slist_prepend(callee->callers, (gpointer)call->caller);
  }
  for (guint i = 0; i < calls->len; i++) {
    const KlUnitCall *call = &g_array_index(calls, KlUnitCall, i);
    if (call->callee == NULL && !nodes[call->caller->index].is_searched) {
      nodes[call->caller->index].is_searched = true;
      mark_callers(nodes, call->caller);
    }
  }
  for (guint i = 0; i < unit_count; i++)
    g_slist_free(nodes[i].callers);
}

static bool reaches(const KlMachine *machine, const KlListedProgram *listed,
                    const KlInstruction *at) {
  const KlStop *stop = kl_program_find_stop(machine->program, (uint32_t)(at - machine->code));
  return g_ptr_array_find(listed->dispatchers, stop->unit, NULL);
}

static bool would_recurse(const KlMachine *machine, const KlListedProgram *listed,
                          const KlInstruction *at) {
  if (listed->dispatchers->len == 0)
    return false;
  /* The first return is to the cycle itself. */
  for (const KlInstruction **back = machine->returns + 1; back < machine->returns_end; back++)
    if (reaches(machine, listed, *back - 1))
      return true;
  return reaches(machine, listed, at);
}

const KlInstruction *kl_machine_find_listed(KlMachine *machine, const KlInstruction *at) {
  const KlProgram *program = machine->program;
  KlCall *call = &machine->call;
  call->site = program->listed_sites->pdata[at->b];
  call->pins = &at->a;
  int number = kl_in_i16(call, 0);
  const KlListedProgram *listed = number >= 0 && (guint)number < program->listed->len
                                      ? &g_array_index(program->listed, KlListedProgram, number)
                                      : NULL;
  if (listed == NULL || listed->unit == NULL)
    kl_call_warn(call, _("%s: there is no program %d in programs.lst"), call->site->name, number);
  else if (would_recurse(machine, listed, at))
    kl_call_warn(call, _("%s: calling program %d, “%s”, would be recursion"), call->site->name,
                 number, listed->unit->name.text);
  else
    return machine->code + listed->pc;
  return NULL;
}
