/* Joins a workspace to a run model, with no display: it decides which build runs, and keeps the
 * breakpoints and the paused line right while the text is edited.
 *
 * Signals:
 *   changed                        the state, or whether the run is outdated, may have changed
 *   paused (const char *path, int) this line should be brought into view */
#pragma once

#include "ui/model/kl-break-list.h"
#include "ui/model/kl-live-text.h"
#include "ui/model/kl-run-state.h"
#include "ui/model/kl-trail.h"

#define KL_TYPE_RUNNER (kl_runner_get_type())
G_DECLARE_FINAL_TYPE(KlRunner, kl_runner, KL, RUNNER, GObject)

KlRunner *kl_runner_new(KlWorkspace *workspace);
KlWorkspace *kl_runner_get_workspace(KlRunner *self);
KlRunModel *kl_runner_get_run_model(KlRunner *self);
KlBreakList *kl_runner_get_breaks(KlRunner *self);
KlLiveText *kl_runner_get_live_text(KlRunner *self);
KlTrail *kl_runner_get_trail(KlRunner *self);

/* Whether resuming would begin a new run: there is none, or it has had a fault. */
bool kl_runner_would_start(KlRunner *self);
/* With no run under way, or after a fault, first builds the editors' text. Returns false, and
 * leaves the run alone, if that has errors. */
bool kl_runner_resume(KlRunner *self, KlResume how);
/* The same, to stop at that line too. */
bool kl_runner_run_to(KlRunner *self, KlDocument *document, int line, GError **error);
bool kl_runner_run_to_element(KlRunner *self, const KlBreakpoint *goal, GError **error);
/* Runs the editors' text from cycle 1, on the same terms. */
bool kl_runner_restart(KlRunner *self);
/* It also drops whatever waits for a build. */
void kl_runner_stop(KlRunner *self);
/* Builds on the same terms and ends any run, so that the run model can start another. A run with
 * devices or servers is not ended: then it fails. */
bool kl_runner_prepare(KlRunner *self);
/* Online change, on the same terms. `done` is called only if there was something to apply. */
bool kl_runner_apply(KlRunner *self, KlStateFunc done, void *data);
/* Whether the project has changed since the current run began. */
bool kl_runner_is_outdated(KlRunner *self);
/* What stopped the current run for good, or NULL. */
const KlEvent *kl_runner_get_fault(KlRunner *self);

/* The line where a breakpoint on `line` would stop, or 0. */
int kl_runner_resolve_line(KlRunner *self, KlDocument *document, int line);
/* A breakpoint goes to the line where it would stop. Returns false if there is no such line. */
bool kl_runner_toggle_breakpoint(KlRunner *self, KlDocument *document, int line);
void kl_runner_clear_breakpoints(KlRunner *self);
/* Where a line of the running program is in its document now; if deleted, its old number. */
int kl_runner_find_line(KlRunner *self, const char *path, int line);

/* The value of a variable in the current run, or one of KL_TYPE_NONE. */
KlValue kl_runner_get_value(KlRunner *self, const char *name);
