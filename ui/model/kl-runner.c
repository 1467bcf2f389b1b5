#include "ui/model/kl-runner.h"

#include "engine/base/error.h"
#include "ui/model/kl-marks.h"
#include "ui/model/kl-run-model-hardware.h"

#include <glib/gi18n-lib.h>

struct _KlRunner {
  GObject parent_instance;
  KlWorkspace *workspace;
  KlRunModel *run;
  KlBreakList *breaks;
  KlLiveText *live_text;
  KlTrail *trail;
  char *loaded; /* the fingerprint of the build that the run model has */
  KlStateFunc applied;
  void *applied_data;
};

G_DEFINE_FINAL_TYPE(KlRunner, kl_runner, G_TYPE_OBJECT)

KlWorkspace *kl_runner_get_workspace(KlRunner *self) { return self->workspace; }
KlRunModel *kl_runner_get_run_model(KlRunner *self) { return self->run; }
KlBreakList *kl_runner_get_breaks(KlRunner *self) { return self->breaks; }
KlLiveText *kl_runner_get_live_text(KlRunner *self) { return self->live_text; }
KlTrail *kl_runner_get_trail(KlRunner *self) { return self->trail; }

static bool is_build_loaded(KlRunner *self) {
  const KlBuild *build = kl_workspace_get_build(self->workspace);
  return build->program != NULL && g_strcmp0(build->fingerprint, self->loaded) == 0;
}

bool kl_runner_is_outdated(KlRunner *self) {
  return kl_run_model_is_started(self->run) && !is_build_loaded(self);
}

const KlEvent *kl_runner_get_fault(KlRunner *self) {
  if (kl_run_model_get_state(self->run) != KL_RUN_FAULT)
    return NULL;
  return kl_run_model_get_report(self->run)->fault;
}

/* Breakpoints */

/* A line that the loaded program lacks keeps its breakpoint until a program has it. */
static int resolve_line(KlRunner *self, KlDocument *document, int line) {
  const KlProgram *program = kl_run_model_get_program(self->run);
  const KlLineMap *map = kl_document_get_line_map(document);
  int old_line = kl_line_map_to_baseline(map, line);
  if (program == NULL || old_line == 0)
    return line;
  old_line = kl_program_resolve_line(program, kl_document_get_path(document), old_line);
  int resolved = kl_line_map_from_baseline(map, old_line);
  return resolved == 0 && !is_build_loaded(self) ? line : resolved;
}

static void settle_breakpoints(KlRunner *self) {
  for (guint i = g_list_model_get_n_items(G_LIST_MODEL(self->breaks)); i-- > 0;) {
    g_autoptr(KlBreak) item = g_list_model_get_item(G_LIST_MODEL(self->breaks), i);
    if (item->document != NULL)
      kl_break_list_move(self->breaks, item,
                         resolve_line(self, item->document, kl_break_get_line(item)));
  }
  kl_break_list_send(self->breaks);
}

int kl_runner_resolve_line(KlRunner *self, KlDocument *document, int line) {
  if (kl_marks_has(document, KL_MARK_BREAKPOINT, line))
    return line;
  kl_workspace_catch_up(self->workspace);
  return kl_document_get_program_language(document) ? resolve_line(self, document, line) : 0;
}

bool kl_runner_toggle_breakpoint(KlRunner *self, KlDocument *document, int line) {
  KlBreakpoint added = { .path = kl_document_get_path(document),
                         .line = kl_runner_resolve_line(self, document, line) };
  if (added.line == 0)
    return false;
  if (kl_break_find_at(document, added.line) == NULL)
    return kl_break_list_put(self->breaks, NULL, &added, NULL) != NULL;
  /* Deleting the lines between them brings several together. */
  for (KlBreak *item; (item = kl_break_find_at(document, added.line)) != NULL;)
    kl_break_list_remove(self->breaks, item);
  return true;
}

static void clear_marks(KlRunner *self, KlMarkKind kind) {
  const GPtrArray *documents = kl_workspace_get_documents(self->workspace);
  for (guint i = 0; i < documents->len; i++)
    kl_marks_clear(documents->pdata[i], kind);
}

void kl_runner_clear_breakpoints(KlRunner *self) { kl_break_list_clear(self->breaks); }

/* The paused line */

int kl_runner_find_line(KlRunner *self, const char *path, int line) {
  KlDocument *document = kl_workspace_get_document(self->workspace, path, NULL);
  int now = document ? kl_line_map_from_baseline(kl_document_get_line_map(document), line) : 0;
  return now != 0 ? now : line;
}

static void show_origin(KlRunner *self, KlOrigin origin, KlMarkKind kind, const char *message) {
  if (origin.source == NULL)
    return;
  const char *path = kl_source_get_path(origin.source);
  KlDocument *document = kl_workspace_get_document(self->workspace, path, NULL);
  if (document == NULL)
    return;
  int line = kl_runner_find_line(self, path, kl_origin_get_start(origin).line);
  kl_marks_add(document, kind, line, message);
  g_signal_emit_by_name(self, "paused", path, line);
}

static void on_place_changed(KlRunner *self) {
  clear_marks(self, KL_MARK_PAUSED);
  clear_marks(self, KL_MARK_CALLER);
  clear_marks(self, KL_MARK_FAULT);
  const KlEvent *fault = kl_runner_get_fault(self);
  const KlFrame *frame = kl_run_model_get_frame(self->run);
  if (fault != NULL)
    show_origin(self, fault->origin, KL_MARK_FAULT, fault->text);
  if (frame != NULL) {
    const GArray *frames = kl_run_model_get_report(self->run)->frames;
    if (frame->unit != g_array_index(frames, KlFrame, 0).unit)
      show_origin(self, frame->origin, KL_MARK_CALLER, NULL);
    else if (fault == NULL)
      show_origin(self, frame->origin, KL_MARK_PAUSED, NULL);
  }
  g_signal_emit_by_name(self, "changed");
}

/* Running */

static void load_build(KlRunner *self) {
  const KlBuild *build = kl_workspace_get_build(self->workspace);
  if (build->program == NULL || is_build_loaded(self))
    return;
  g_clear_pointer(&self->loaded, g_free);
  if (kl_run_model_load(self->run, build->project, build->program, build->diagnostics))
    self->loaded = g_strdup(build->fingerprint);
}

static void on_built(KlRunner *self) {
  if (!kl_run_model_is_started(self->run))
    load_build(self);
  if (is_build_loaded(self)) {
    const GPtrArray *documents = kl_workspace_get_documents(self->workspace);
    for (guint i = 0; i < documents->len; i++)
      kl_line_map_reset(kl_document_get_line_map(documents->pdata[i]));
  }
  kl_break_list_send(self->breaks);
  g_signal_emit_by_name(self, "changed");
}

void kl_runner_stop(KlRunner *self) {
  kl_workspace_cancel_waiting(self->workspace);
  kl_run_model_stop(self->run);
  if (!is_build_loaded(self) && kl_workspace_has_built_edits(self->workspace))
    on_built(self);
}

bool kl_runner_prepare(KlRunner *self) {
  if (kl_run_model_is_wired(self->run))
    return false;
  kl_workspace_build(self->workspace);
  if (kl_workspace_get_build(self->workspace)->program == NULL)
    return false;
  if (kl_run_model_is_started(self->run))
    kl_runner_stop(self);
  settle_breakpoints(self);
  return true;
}

static bool start(KlRunner *self, KlResume how) {
  if (!kl_runner_prepare(self))
    return false;
  kl_run_model_resume(self->run, how);
  return true;
}

static void on_applied(const KlStateOutcome *outcome, void *data) {
  KlRunner *self = data;
  if (outcome->error != NULL)
    g_clear_pointer(&self->loaded, g_free);
  else if (is_build_loaded(self))
    settle_breakpoints(self);
  g_signal_emit_by_name(self, "changed");
  self->applied(outcome, self->applied_data);
}

bool kl_runner_apply(KlRunner *self, KlStateFunc done, void *data) {
  kl_workspace_build(self->workspace);
  const KlBuild *build = kl_workspace_get_build(self->workspace);
  if (!kl_runner_is_outdated(self))
    return true;
  g_autoptr(GError) refusal = NULL;
  if (build->program != NULL && !kl_run_model_check_change(self->run, build->program, &refusal)) {
    done(&(KlStateOutcome){ .error = refusal }, data);
    return true;
  }
  if (build->program == NULL ||
      !kl_run_model_load_next(self->run, build->project, build->program, build->diagnostics))
    return false;
  g_free(self->loaded);
  self->loaded = g_strdup(build->fingerprint);
  self->applied = done;
  self->applied_data = data;
  kl_run_model_hold_breakpoints(self->run);
  on_built(self);
  kl_run_model_apply(self->run, on_applied, self);
  return true;
}

bool kl_runner_restart(KlRunner *self) { return start(self, KL_RESUME_RUN); }

bool kl_runner_would_start(KlRunner *self) {
  return !kl_run_model_is_started(self->run) || kl_runner_get_fault(self) != NULL;
}

bool kl_runner_resume(KlRunner *self, KlResume how) {
  if (kl_runner_would_start(self))
    return start(self, how);
  kl_run_model_resume(self->run, how);
  return true;
}

static bool get_ready(KlRunner *self, GError **error) {
  if (!kl_runner_would_start(self) || kl_runner_prepare(self))
    return true;
  if (kl_run_model_check_unwired(self->run, error))
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, _("A program with errors cannot run"));
  return false;
}

static bool run_to(KlRunner *self, const KlBreakpoint *goal, GError **error) {
  const KlProgram *program = kl_run_model_get_program(self->run);
  bool has_place = program != NULL && (goal->line != 0 || goal->diagram != NULL);
  g_autoptr(KlBoundBreakpoint) bound = has_place ? kl_breakpoint_bind(goal, program, NULL) : NULL;
  if (bound == NULL) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_NOT_FOUND,
                        _("There is no statement to stop at here"));
    return false;
  }
  kl_run_model_run_to(self->run, goal);
  return true;
}

bool kl_runner_run_to(KlRunner *self, KlDocument *document, int line, GError **error) {
  if (!get_ready(self, error))
    return false;
  KlBreakpoint goal = { .path = kl_document_get_path(document),
                        .line = kl_line_map_to_baseline(kl_document_get_line_map(document), line) };
  return run_to(self, &goal, error);
}

bool kl_runner_run_to_element(KlRunner *self, const KlBreakpoint *goal, GError **error) {
  return get_ready(self, error) && run_to(self, goal, error);
}

KlValue kl_runner_get_value(KlRunner *self, const char *name) {
  const KlReport *report = kl_run_model_get_report(self->run);
  KlPlace place;
  if (!kl_run_model_is_started(self->run) || report == NULL ||
      !kl_program_find(report->program, name, NULL, &place, NULL))
    return (KlValue){ 0 };
  return kl_value_load(report->image, place);
}

KlRunner *kl_runner_new(KlWorkspace *workspace) {
  KlRunner *self = g_object_new(KL_TYPE_RUNNER, NULL);
  self->workspace = g_object_ref(workspace);
  self->breaks = kl_break_list_new(workspace, self->run);
  g_signal_connect_object(workspace, "built", G_CALLBACK(on_built), self, G_CONNECT_SWAPPED);
  on_built(self);
  return self;
}

static void kl_runner_dispose(GObject *object) {
  KlRunner *self = KL_RUNNER(object);
  if (self->run != NULL) {
    g_signal_handlers_disconnect_by_data(self->run, self);
    kl_run_model_stop(self->run);
  }
  g_clear_object(&self->breaks);
  g_clear_object(&self->live_text);
  g_clear_object(&self->trail);
  g_clear_object(&self->run);
  g_clear_object(&self->workspace);
  g_clear_pointer(&self->loaded, g_free);
  G_OBJECT_CLASS(kl_runner_parent_class)->dispose(object);
}

static void kl_runner_class_init(KlRunnerClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_runner_dispose;
  g_signal_new("changed", KL_TYPE_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("paused", KL_TYPE_RUNNER, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 2,
               G_TYPE_STRING, G_TYPE_INT);
}

static void kl_runner_init(KlRunner *self) {
  self->run = kl_run_model_new();
  self->live_text = kl_live_text_new(self->run);
  self->trail = kl_trail_new(self->run);
  g_signal_connect_swapped(self->run, "state-changed", G_CALLBACK(on_place_changed), self);
  g_signal_connect_swapped(self->run, "frame-changed", G_CALLBACK(on_place_changed), self);
}
