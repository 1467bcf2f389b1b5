#include "ui/model/kl-workspace-private.h"

#include "engine/base/error.h"
#include "engine/mimic/files.h"
#include "engine/scenario/files.h"
#include "ui/model/kl-marks.h"

#include <glib/gi18n-lib.h>

G_DEFINE_FINAL_TYPE(KlWorkspace, kl_workspace, G_TYPE_OBJECT)

const char *kl_workspace_get_path(KlWorkspace *self) { return self->path; }
const char *kl_workspace_get_project_file(KlWorkspace *self) { return self->project_file; }
const KlBuild *kl_workspace_get_build(KlWorkspace *self) { return self->build; }
const GPtrArray *kl_workspace_get_documents(KlWorkspace *self) { return self->documents; }

char *kl_workspace_dup_folder(KlWorkspace *self) {
  const char *file = kl_workspace_get_project_file(self);
  return g_path_get_dirname(file != NULL ? file : kl_workspace_get_path(self));
}

const char *kl_workspace_get_name(KlWorkspace *self) {
  const KlProject *project = self->build->project;
  return project != NULL && self->project_file != NULL ? project->name : self->fallback_name;
}

const char *kl_workspace_get_main_file(KlWorkspace *self) {
  const KlProject *project = self->build->project;
  for (guint i = 0; project != NULL && i < project->programs->len; i++)
    if (!kl_project_is_plant_program(project, (int)i) || i + 1 == project->programs->len)
      return project->programs->pdata[i];
  return self->project_file != NULL ? self->project_file : self->path;
}

bool kl_workspace_is_table(KlWorkspace *self, const char *path) {
  const KlProject *project = self->build != NULL ? self->build->project : NULL;
  return project != NULL && g_strcmp0(project->variables_path, path) == 0;
}

bool kl_workspace_builds_unsaved(KlWorkspace *self, KlDocument *document) {
  return kl_document_get_program_language(document) != NULL || kl_document_is_mimic(document) ||
         kl_path_is_scenario(kl_document_get_path(document)) ||
         kl_workspace_is_table(self, kl_document_get_path(document));
}

GPtrArray *kl_workspace_list_edited_sources(KlWorkspace *self) {
  GPtrArray *sources = g_ptr_array_new_with_free_func((GDestroyNotify)kl_source_unref);
  for (guint i = 0; i < self->documents->len; i++) {
    KlDocument *document = self->documents->pdata[i];
    if (kl_workspace_builds_unsaved(self, document)) {
      g_autofree char *text = kl_document_dup_text(document);
      g_ptr_array_add(sources, kl_source_new(kl_document_get_path(document), text));
    }
  }
  return sources;
}

static void mark_problems(KlWorkspace *self, KlDocument *document) {
  /* Other files are built as they were saved, so their problems' lines do not fit edited text. */
  if (kl_workspace_builds_unsaved(self, document) || !kl_document_is_modified(document))
    kl_marks_set_problems(document, kl_diagnostics_get_sorted(self->build->diagnostics));
}

void kl_workspace_take_build(KlWorkspace *self, KlBuild *build, KlRevision revision) {
  KlBuild *old = self->build;
  self->build = build;
  self->built_revision = revision;
  for (guint i = 0; i < self->documents->len; i++)
    mark_problems(self, self->documents->pdata[i]);
  g_signal_emit_by_name(self, "built");
  g_clear_pointer(&old, kl_build_free);
}

void kl_workspace_reread_unmodified(KlWorkspace *self) {
  for (guint i = 0; i < self->documents->len; i++) {
    KlDocument *document = self->documents->pdata[i];
    /* If the file cannot be read, the text in the editor is the best that there is. */
    if (!kl_document_is_modified(document))
      kl_document_revert(document, NULL);
  }
}

static void on_text_changed(KlWorkspace *self) {
  self->revision.edits++;
  kl_workspace_schedule_build(self);
}

static void on_modified_changed(KlWorkspace *self) {
  g_signal_emit_by_name(self, "modified-changed");
}

static void on_edited(KlWorkspace *self) { g_signal_emit_by_name(self, "edited"); }

KlDocument *kl_workspace_get_document(KlWorkspace *self, const char *path, GError **error) {
  for (guint i = 0; i < self->documents->len; i++) {
    if (g_str_equal(kl_document_get_path(self->documents->pdata[i]), path))
      return self->documents->pdata[i];
  }
  KlDocument *document = kl_document_open(path, error);
  if (document == NULL)
    return NULL;
  g_ptr_array_add(self->documents, document);
  g_signal_connect_object(document,
                          kl_workspace_builds_unsaved(self, document) ? "changed" : "saved",
                          G_CALLBACK(on_text_changed), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "modified-changed", G_CALLBACK(on_modified_changed), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(document, "changed", G_CALLBACK(on_edited), self, G_CONNECT_SWAPPED);
  mark_problems(self, document);
  return document;
}

GPtrArray *kl_workspace_list_modified(KlWorkspace *self) {
  GPtrArray *modified = g_ptr_array_new_with_free_func(g_object_unref);
  for (guint i = 0; i < self->documents->len; i++) {
    if (kl_document_is_modified(self->documents->pdata[i]))
      g_ptr_array_add(modified, g_object_ref(self->documents->pdata[i]));
  }
  return modified;
}

void kl_workspace_discard(KlWorkspace *self, KlDocument *document) {
  if (!kl_document_revert(document, NULL)) {
    g_ptr_array_remove(self->documents, document);
    on_modified_changed(self);
  }
  on_text_changed(self);
}

static bool has_unsaved_project_file(KlWorkspace *self) {
  g_autoptr(GPtrArray) modified = kl_workspace_list_modified(self);
  for (guint i = 0; i < modified->len; i++) {
    if (g_strcmp0(kl_document_get_path(modified->pdata[i]), self->project_file) == 0)
      return true;
  }
  return false;
}

KlProject *kl_workspace_get_project_to_change(KlWorkspace *self, GError **error) {
  kl_workspace_build(self);
  KlProject *project = self->build->project;
  if (project == NULL || has_unsaved_project_file(self)) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID,
                        _("First save “project.xml”, with no errors in it."));
    return NULL;
  }
  return project;
}

char *kl_workspace_add_table(KlWorkspace *self, GError **error) {
  KlProject *project = kl_workspace_get_project_to_change(self, error);
  if (project == NULL || !kl_project_add_table(project, error))
    return NULL;
  char *path = g_strdup(project->variables_path);
  kl_workspace_build(self);
  return path;
}

char *kl_workspace_add_program(KlWorkspace *self, const char *name, const KlLanguage *language,
                               GError **error) {
  KlProject *project = kl_workspace_get_project_to_change(self, error);
  if (project == NULL)
    return NULL;
  g_autofree char *file_name =
      g_strconcat(name, kl_language_for_path(name) ? "" : language->extension, NULL);
  if (!kl_project_add_program(project, file_name, error))
    return NULL;
  char *path = g_strdup(project->programs->pdata[project->programs->len - 1]);
  kl_workspace_build(self);
  return path;
}

char *kl_workspace_add_panel(KlWorkspace *self, const char *title, GError **error) {
  KlProject *project = kl_workspace_get_project_to_change(self, error);
  char *path = project != NULL ? kl_mimics_add(project, title, error) : NULL;
  if (path != NULL)
    kl_workspace_build(self);
  return path;
}

KlWorkspace *kl_workspace_new(const char *path) {
  KlWorkspace *self = g_object_new(KL_TYPE_WORKSPACE, NULL);
  g_autofree char *absolute = g_canonicalize_filename(path, NULL);
  bool is_project_file = kl_path_is_project_file(absolute);
  self->path = is_project_file ? g_path_get_dirname(absolute) : g_steal_pointer(&absolute);
  self->fallback_name = g_filename_display_basename(self->path);
  if (g_file_test(self->path, G_FILE_TEST_IS_DIR))
    self->project_file = kl_project_find_file(self->path);
  return self;
}

bool kl_workspace_check_opened(KlWorkspace *self, GError **error) {
  if (self->project_file != NULL && !g_file_test(self->project_file, G_FILE_TEST_IS_REGULAR)) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_NOT_FOUND,
                        _("The folder is not a project: it has no “project.xml”."));
    return false;
  }
  if (self->project_file != NULL)
    return true;
  if (self->build->project == NULL) {
    const KlDiagnostic *first = kl_diagnostics_get_sorted(self->build->diagnostics)->pdata[0];
    g_autofree char *message = g_strjoin("\n", first->message, first->note, NULL);
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, message);
    return false;
  }
  return kl_workspace_get_document(self, self->path, error) != NULL;
}

static void kl_workspace_finalize(GObject *object) {
  KlWorkspace *self = KL_WORKSPACE(object);
  g_clear_handle_id(&self->timer, g_source_remove);
  kl_workspace_cancel_waiting(self);
  g_ptr_array_unref(self->documents);
  g_clear_pointer(&self->build, kl_build_free);
  g_free(self->path);
  g_free(self->project_file);
  g_free(self->fallback_name);
  G_OBJECT_CLASS(kl_workspace_parent_class)->finalize(object);
}

static void kl_workspace_class_init(KlWorkspaceClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_workspace_finalize;
  g_signal_new("built", KL_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("edited", KL_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
  g_signal_new("modified-changed", KL_TYPE_WORKSPACE, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
}

static void kl_workspace_init(KlWorkspace *self) {
  self->documents = g_ptr_array_new_with_free_func(g_object_unref);
}
