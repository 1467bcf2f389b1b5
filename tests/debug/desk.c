#include "tests/debug/desk.h"

static void note_event(const KlEvent *event, bool is_new, void *rig) {
  if (is_new)
    g_ptr_array_add(((KlRig *)rig)->events, kl_event_copy(event));
}

static void note_new_future(uint64_t cycle, void *rig) {
  GPtrArray *events = ((KlRig *)rig)->events;
  while (events->len > 0 && ((const KlEvent *)events->pdata[events->len - 1])->cycle > cycle)
    g_ptr_array_remove_index(events, events->len - 1);
}

Desk *desk_new(KlRig *rig) {
  const KlDebugListener listener = { .note_event = note_event,
                                     .note_new_future = note_new_future,
                                     .data = rig };
  Desk *desk = g_new(Desk, 1);
  *desk = (Desk){ rig, kl_debugger_new(rig->runtime, &listener), g_string_new(NULL) };
  kl_debugger_configure_history(desk->debugger, (KlHistorySettings){ KL_DEFAULT_HISTORY_BYTES, 4 });
  return desk;
}

void desk_free(Desk *desk) {
  kl_debugger_free(desk->debugger);
  kl_rig_free(desk->rig);
  g_string_free(desk->text, TRUE);
  g_free(desk);
}

void desk_finish(Desk *desk) {
  for (int left = 100000; kl_debugger_get_state(desk->debugger) == KL_RUN_RUNNING; left--) {
    g_assert_cmpint(left, >, 0);
    kl_debugger_advance(desk->debugger);
  }
}

KlMoment desk_get_moment(const Desk *desk) { return kl_runtime_get_moment(desk->rig->runtime); }

static void append_place(Desk *desk) {
  g_autoptr(GArray) frames = kl_debugger_get_frames(desk->debugger);
  g_string_append_printf(desk->text, "%s%d", desk->text->len > 0 ? " " : "",
                         (int)desk_get_moment(desk).cycle);
  if (frames->len > 0)
    g_string_append_printf(desk->text, ":%d",
                           kl_origin_get_start(g_array_index(frames, KlFrame, 0).origin).line);
}

const char *desk_where(Desk *desk) {
  g_string_truncate(desk->text, 0);
  append_place(desk);
  return desk->text->str;
}

const char *desk_go(Desk *desk, KlResume how, int times) {
  g_string_truncate(desk->text, 0);
  for (int i = 0; i < times; i++) {
    kl_debugger_resume(desk->debugger, how);
    desk_finish(desk);
    append_place(desk);
  }
  return desk->text->str;
}

void desk_seek(Desk *desk, uint64_t cycle) {
  kl_debugger_seek(desk->debugger, (KlMoment){ .cycle = cycle });
}

void desk_break(Desk *desk, KlBreakpoint breakpoint) {
  breakpoint.path = KL_RIG_PATH;
  kl_debugger_set_breakpoints(desk->debugger, &breakpoint, 1);
}

void desk_write(Desk *desk, const char *name, double value) {
  kl_debugger_write(desk->debugger, kl_rig_find(desk->rig, name),
                    kl_value_real(KL_TYPE_F64, value));
}

void desk_force(Desk *desk, const char *name, double value) {
  kl_debugger_force(desk->debugger, kl_rig_find(desk->rig, name),
                    kl_value_real(KL_TYPE_F64, value));
}
