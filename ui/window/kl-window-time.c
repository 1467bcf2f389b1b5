/* The window's actions that go back in time, and that ask about a variable. */
#include "ui/window/kl-window-private.h"

static KlRunModel *get_run(KlWindow *self) { return kl_runner_get_run_model(self->runner); }

static void go_back(KlWindow *self, KlResume how) { kl_run_model_resume(get_run(self), how); }
static void run_back(KlWindow *self) { go_back(self, KL_RESUME_BACK_RUN); }
static void cycle_back(KlWindow *self) { go_back(self, KL_RESUME_BACK_CYCLE); }
static void step_back_over(KlWindow *self) { go_back(self, KL_RESUME_BACK_OVER); }
static void step_back_into(KlWindow *self) { go_back(self, KL_RESUME_BACK_INTO); }

const KlWindowAction kl_window_time_actions[] = {
  { "run-back", run_back, KL_NEEDS_STARTED },
  { "cycle-back", cycle_back, KL_NEEDS_STARTED },
  { "step-back-over", step_back_over, KL_NEEDS_STARTED },
  { "step-back-into", step_back_into, KL_NEEDS_STARTED },
  { 0 },
};

void kl_window_add_name_actions(KlWindow *self) {
  static const GActionEntry entries[] = {
    { .name = "why", .parameter_type = "s" },
    { .name = "references", .parameter_type = "s" },
  };
  g_action_map_add_action_entries(G_ACTION_MAP(self), entries, G_N_ELEMENTS(entries), self);
}
