/* Breakpoints at work: what hits them, and where the run then stops. */
#include "engine/debug/debugger-private.h"
#include "engine/points/database.h"

#include <glib/gi18n-lib.h>

void kl_hit_clear(KlHit *hit) {
  g_free(hit->explanation);
  *hit = (KlHit){ 0 };
}

const char *kl_actor_describe(KlActor actor) {
  if (actor.service == &kl_database_service)
    return actor.phase == KL_PHASE_INPUTS ? _("input processing")
                                          : _("a regulator or output processing");
  if (actor.service != NULL)
    return actor.service->role != NULL ? _(actor.service->role) : _("the runtime");
  return actor.phase == KL_PHASE_IO      ? _("a generator or a device")
         : actor.phase == KL_PHASE_FORCE ? _("a force")
                                         : _("a write from outside");
}

static const uint8_t *get_image(const KlDebugger *debugger) {
  return kl_runtime_get_image(debugger->runtime);
}

static void log_message(const KlDebugger *debugger, const KlBoundBreakpoint *bound) {
  const KlImageHeader *header = kl_image_header(get_image(debugger));
  g_autofree char *text = kl_bound_breakpoint_format_message(bound, get_image(debugger));
  KlEvent event = { .time_us = header->now_us,
                    .cycle = header->cycle,
                    .status = KL_STATUS_INFORMATION,
                    .is_backstage = true,
                    .position = _("Breakpoint"),
                    .text = text,
                    .origin = bound->stop != NULL ? bound->stop->origin : (KlOrigin){ 0 } };
  if (debugger->listener.note_message != NULL)
    debugger->listener.note_message(&event, debugger->listener.data);
  else if (debugger->listener.note_event != NULL)
    debugger->listener.note_event(&event, !kl_runtime_is_in_past(debugger->runtime),
                                  debugger->listener.data);
}

/* Returns whether it is the first to ask for the next stop, and so is to explain it. */
static bool act_as(KlDebugger *debugger, const KlBoundBreakpoint *bound, uint64_t *hits) {
  bool is_live = debugger->mode == KL_MODE_LIVE;
  if (bound->condition != NULL && !kl_expression_holds(bound->condition, get_image(debugger)))
    return false;
  if (is_live && ++*hits < bound->given.from_hit)
    return false;
  if (bound->texts != NULL && is_live)
    log_message(debugger, bound);
  if (bound->texts != NULL || debugger->hit.is_due)
    return false;
  kl_hit_clear(&debugger->hit);
  debugger->hit = (KlHit){ .is_due = true, .id = bound->given.id };
  if (bound->given.kind != KL_BREAK_AT_LINE)
    kl_debugger_set_stepping(debugger, true);
  return true;
}

static bool act(KlDebugger *debugger, KlBoundBreakpoint *bound) {
  return act_as(debugger, bound, &bound->hits);
}

void kl_debugger_match_event(KlDebugger *debugger, const KlEvent *event) {
  for (guint i = 0; debugger->mode != KL_MODE_PASSING && i < debugger->bound->len; i++)
    if (kl_bound_breakpoint_wants_event(debugger->bound->pdata[i], event) &&
        act(debugger, debugger->bound->pdata[i]))
      debugger->hit.explanation =
          g_strstrip(g_strdup_printf("%s %s", event->position, event->text));
}

static char *explain_change(const KlDebugger *debugger, const KlBoundBreakpoint *bound,
                            KlActor actor) {
  g_autofree char *before =
      kl_value_format(kl_value_load(bound->last, (KlPlace){ 0, bound->place.type }));
  g_autofree char *after = kl_value_format(kl_value_load(get_image(debugger), bound->place));
  if (actor.phase != KL_PHASE_PROGRAM)
    return g_strdup_printf(_("%s changed from %s to %s, by %s"), bound->given.name, before, after,
                           kl_actor_describe(actor));
  g_autofree char *where = kl_origin_describe(
      kl_program_find_stop(debugger->program, kl_machine_get_pc(debugger->machine) - 1)->origin);
  return g_strdup_printf(_("%s changed from %s to %s at %s"), bound->given.name, before, after,
                         where);
}

static void look_for_changes(KlDebugger *debugger, KlActor actor) {
  for (guint i = 0; i < debugger->bound->len; i++) {
    KlBoundBreakpoint *bound = debugger->bound->pdata[i];
    const uint8_t *value = get_image(debugger) + bound->place.offset;
    uint32_t size = kl_type_size(bound->place.type);
    if (memcmp(bound->last, value, size) == 0)
      continue;
    if (debugger->mode != KL_MODE_PASSING && act(debugger, bound))
      debugger->hit.explanation = explain_change(debugger, bound, actor);
    memcpy(bound->last, value, size);
  }
}

static void observe(KlActor actor, void *debugger) { look_for_changes(debugger, actor); }

void kl_debugger_forget_changes(KlDebugger *debugger) {
  for (guint i = 0; i < debugger->bound->len; i++) {
    KlBoundBreakpoint *bound = debugger->bound->pdata[i];
    memcpy(bound->last, get_image(debugger) + bound->place.offset, kl_type_size(bound->place.type));
  }
}

static void look_at_line(KlDebugger *debugger) {
  for (guint i = 0; i < debugger->bound->len; i++) {
    KlBoundBreakpoint *bound = debugger->bound->pdata[i];
    for (const KlBoundBreakpoint *twin = bound; twin != NULL; twin = twin->twin)
      if (twin->given.kind == KL_BREAK_AT_LINE &&
          twin->stop->pc == kl_machine_get_pc(debugger->machine))
        act_as(debugger, twin, &bound->hits);
  }
}

bool kl_debugger_is_stopped_by_breakpoint(KlDebugger *debugger, KlProgress progress) {
  bool may_stop = progress == KL_PROGRESS_CYCLE_ENDED;
  if (progress == KL_PROGRESS_TRAPPED) {
    if (kl_machine_is_at(debugger->machine, KL_TRAP_WRITE))
      look_for_changes(debugger, (KlActor){ .phase = KL_PHASE_PROGRAM });
    if (kl_machine_is_at(debugger->machine, KL_TRAP_BREAKPOINT))
      look_at_line(debugger);
    may_stop = kl_machine_is_at(debugger->machine, KL_TRAP_BREAKPOINT | KL_TRAP_STEP);
  }
  if (!may_stop || !debugger->hit.is_due)
    return false;
  debugger->hit.is_due = false;
  return true;
}

static void set_traps(KlDebugger *debugger, const KlBoundBreakpoint *bound) {
  if (bound->given.kind == KL_BREAK_AT_LINE) {
    for (; bound != NULL; bound = bound->twin)
      kl_machine_set_trap(debugger->machine, bound->stop->pc, KL_TRAP_BREAKPOINT, true);
  } else if (bound->given.kind == KL_BREAK_ON_CHANGE) {
    kl_machine_trap_writes(debugger->machine, bound->place, KL_TRAP_WRITE);
    kl_runtime_set_observer(debugger->runtime, observe, debugger);
  }
}

void kl_debugger_arm_breakpoints(KlDebugger *debugger) {
  kl_machine_clear_traps(debugger->machine, KL_TRAP_BREAKPOINT);
  kl_machine_clear_traps(debugger->machine, KL_TRAP_WRITE);
  kl_runtime_set_observer(debugger->runtime, NULL, NULL);
  for (guint i = 0; i < debugger->bound->len; i++)
    set_traps(debugger, debugger->bound->pdata[i]);
  kl_debugger_forget_changes(debugger);
}

static uint64_t find_hits(const GPtrArray *bound, guint id) {
  for (guint i = 0; id != 0 && i < bound->len; i++)
    if (((const KlBoundBreakpoint *)bound->pdata[i])->given.id == id)
      return ((const KlBoundBreakpoint *)bound->pdata[i])->hits;
  return 0;
}

void kl_debugger_bind_breakpoints(KlDebugger *debugger) {
  g_autoptr(GPtrArray) old = debugger->bound;
  debugger->bound = g_ptr_array_new_with_free_func((GDestroyNotify)kl_bound_breakpoint_free);
  for (guint i = 0; i < debugger->given->len; i++) {
    KlBoundBreakpoint *bound = kl_breakpoint_bind(&g_array_index(debugger->given, KlBreakpoint, i),
                                                  debugger->program, NULL);
    if (bound == NULL)
      continue;
    bound->hits = find_hits(old, bound->given.id);
    g_ptr_array_add(debugger->bound, bound);
  }
  kl_debugger_arm_breakpoints(debugger);
}

void kl_debugger_set_breakpoints(KlDebugger *debugger, const KlBreakpoint *breakpoints,
                                 guint count) {
  g_array_set_size(debugger->given, 0);
  kl_breakpoints_append(debugger->given, breakpoints, count);
  kl_debugger_bind_breakpoints(debugger);
}

const GPtrArray *kl_debugger_list_breakpoints(const KlDebugger *debugger) {
  return debugger->bound;
}
