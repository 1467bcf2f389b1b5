/* The window's actions that go back in time, and that ask about a variable. */
#include "ui/window/kl-window-private.h"

static KlRunModel *get_run(KlWindow *self) { return kl_runner_get_run_model(self->runner); }

static void go_back(KlWindow *self, KlResume how) { kl_run_model_resume(get_run(self), how); }
static void run_back(KlWindow *self) { go_back(self, KL_RESUME_BACK_RUN); }
static void cycle_back(KlWindow *self) { go_back(self, KL_RESUME_BACK_CYCLE); }
static void step_back_over(KlWindow *self) { go_back(self, KL_RESUME_BACK_OVER); }
static void step_back_into(KlWindow *self) { go_back(self, KL_RESUME_BACK_INTO); }

static void go_to_present(KlWindow *self) {
  kl_run_model_go_to_cycle(get_run(self), KL_ALL_CYCLES);
}

static void focus_timeline(KlWindow *self) {
  kl_time_bar_focus_timeline(kl_workbench_get_time_bar(self->workbench));
}

static void ask_at_cursor(KlWindow *self, KlInquiryKind kind) {
  g_autofree char *name = kl_window_find_variable_at_cursor(self);
  kl_workbench_ask(self->workbench, kind, name != NULL ? name : "");
}

static void why_here(KlWindow *self) { ask_at_cursor(self, KL_INQUIRY_WHY); }
static void references_here(KlWindow *self) { ask_at_cursor(self, KL_INQUIRY_REFERENCES); }

const KlWindowAction kl_window_time_actions[] = {
  { "run-back", run_back, KL_NEEDS_STARTED | KL_NEEDS_UNWIRED },
  { "cycle-back", cycle_back, KL_NEEDS_STARTED | KL_NEEDS_UNWIRED },
  { "step-back-over", step_back_over, KL_NEEDS_STARTED | KL_NEEDS_UNWIRED },
  { "step-back-into", step_back_into, KL_NEEDS_STARTED | KL_NEEDS_UNWIRED },
  { "present", go_to_present, KL_NEEDS_PAST },
  { "focus-timeline", focus_timeline, KL_NEEDS_STARTED | KL_NEEDS_UNWIRED },
  { "why-here", why_here, KL_NEEDS_PROJECT | KL_NEEDS_UNWIRED | KL_NEEDS_ANALYSIS },
  { "references-here", references_here, KL_NEEDS_PROJECT | KL_NEEDS_ANALYSIS },
  { 0 },
};

static void ask(KlWindow *self, KlInquiryKind kind, GVariant *name) {
  if (self->workbench != NULL)
    kl_workbench_ask(self->workbench, kind, g_variant_get_string(name, NULL));
}

static void on_why(GSimpleAction *action, GVariant *name, void *self) {
  ask(self, KL_INQUIRY_WHY, name);
}

static void on_references(GSimpleAction *action, GVariant *name, void *self) {
  ask(self, KL_INQUIRY_REFERENCES, name);
}

void kl_window_add_name_actions(KlWindow *self) {
  static const GActionEntry entries[] = {
    { .name = "why", .activate = on_why, .parameter_type = "s" },
    { .name = "references", .activate = on_references, .parameter_type = "s" },
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
}
