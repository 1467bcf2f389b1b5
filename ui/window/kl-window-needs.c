/* Which of the actions' needs are met now. */
#include "ui/window/kl-window-private.h"

#include "ui/mimic-editor/kl-mimic-tab.h"
#include "ui/model/kl-run-model-hardware.h"

enum { COMPILING = KL_NEEDS_BUILD | KL_NEEDS_BUILD_TO_START | KL_NEEDS_ANALYSIS };

static unsigned survey_tabs(KlTabs *tabs) {
  GtkWidget *tab = kl_tabs_get_current(tabs);
  if (KL_IS_TABLE_TAB(tab))
    return KL_NEEDS_TAB | KL_NEEDS_DOCUMENT | KL_NEEDS_TABLE;
  if (KL_IS_DIAGRAM_TAB(tab))
    return KL_NEEDS_TAB | KL_NEEDS_DOCUMENT | KL_NEEDS_MATCHES | KL_NEEDS_PROGRAM_EDITOR |
           KL_NEEDS_TWO_VIEWS;
  if (KL_IS_MIMIC_TAB(tab))
    return KL_NEEDS_TAB | KL_NEEDS_DOCUMENT | KL_NEEDS_TWO_VIEWS;
  if (!KL_IS_EDITOR(tab))
    return tab != NULL ? KL_NEEDS_TAB : 0;
  bool is_program = kl_document_get_program_language(kl_tabs_get_document(tabs)) != NULL;
  return KL_NEEDS_TAB | KL_NEEDS_DOCUMENT | KL_NEEDS_MATCHES | KL_NEEDS_EDITOR |
         (is_program ? KL_NEEDS_PROGRAM_EDITOR : 0) |
         (is_program || kl_document_is_mimic(kl_tabs_get_document(tabs)) ? KL_NEEDS_TWO_VIEWS : 0);
}

static unsigned survey_run(KlRunModel *model) {
  KlRunState state = kl_run_model_get_state(model);
  unsigned met = KL_NEEDS_CONSENT;
  if (kl_run_model_is_started(model))
    met |= KL_NEEDS_STARTED | KL_NEEDS_STOPPABLE;
  if (!kl_run_model_is_wired(model))
    met |= KL_NEEDS_UNWIRED | KL_NEEDS_WAY_ON;
  else if (kl_run_model_is_started(model) && state != KL_RUN_FAULT)
    met |= KL_NEEDS_WAY_ON;
  else
    met |= KL_NEEDS_STOPPABLE;
  if (state == KL_RUN_RUNNING)
    met |= KL_NEEDS_RUNNING;
  if (state != KL_RUN_RUNNING || kl_run_model_is_stepping(model))
    met |= KL_NEEDS_REST;
  if (kl_run_model_is_in_past(model))
    met |= KL_NEEDS_PAST;
  if (state != KL_RUN_FAULT)
    met |= KL_NEEDS_NO_FAULT;
  return met;
}

unsigned kl_window_survey(KlWindow *self) {
  if (self->runner == NULL)
    return COMPILING;
  KlWorkspace *workspace = kl_runner_get_workspace(self->runner);
  g_autoptr(GPtrArray) modified = kl_workspace_list_modified(workspace);
  unsigned met = COMPILING | KL_NEEDS_PROJECT |
                 survey_tabs(kl_workbench_get_tabs(self->workbench)) |
                 survey_run(kl_runner_get_run_model(self->runner));
  if (kl_workspace_get_project_file(workspace) != NULL)
    met |= KL_NEEDS_FOLDER;
  if (modified->len > 0)
    met |= KL_NEEDS_EDITS;
  return met;
}
