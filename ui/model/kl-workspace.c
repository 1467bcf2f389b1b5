#include "ui/model/kl-workspace.h"

#include "engine/base/error.h"
#include "engine/mimic/files.h"
#include "engine/scenario/files.h"
#include "ui/model/kl-marks.h"

#include <glib/gi18n-lib.h>

enum { TYPING_PAUSE_MS = 300 };

struct _KlWorkspace {
  GObject parent_instance;
  char *path, *project_file, *fallback_name;
  GPtrArray *documents;
  KlBuild *build;
  guint revision, built_revision; /* count the changes that call for a build */
  guint timer;
  bool is_building;
};

G_DEFINE_FINAL_TYPE(KlWorkspace, kl_workspace, G_TYPE_OBJECT)

/* What the worker thread needs. It holds no reference to the workspace, whose documents must not
 * be freed on that thread. */
typedef struct {
  GWeakRef workspace;
  char *path;
  GPtrArray *edited;
  guint revision;
} Job;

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

static GPtrArray *list_edited_sources(KlWorkspace *self) {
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

static void take_build(KlWorkspace *self, KlBuild *build) {
  KlBuild *old = self->build;
  self->build = build;
  self->built_revision = self->revision;
  for (guint i = 0; i < self->documents->len; i++)
    mark_problems(self, self->documents->pdata[i]);
  g_signal_emit_by_name(self, "built");
  g_clear_pointer(&old, kl_build_free);
}

static void free_job(void *data) {
  Job *job = data;
  g_weak_ref_clear(&job->workspace);
  g_free(job->path);
  g_ptr_array_unref(job->edited);
  g_free(job);
}

static void build_in_thread(GTask *task, void *object, void *data, GCancellable *cancellable) {
  const Job *job = data;
  g_task_return_pointer(task, kl_build_new(job->path, job->edited), (GDestroyNotify)kl_build_free);
}

static void on_thread_done(GObject *object, GAsyncResult *result, void *data) {
  Job *job = g_task_get_task_data(G_TASK(result));
  g_autoptr(KlWorkspace) self = g_weak_ref_get(&job->workspace);
  if (self == NULL)
    return;
  self->is_building = false;
  if (job->revision == self->revision)
    take_build(self, g_task_propagate_pointer(G_TASK(result), NULL));
}

static gboolean on_typing_paused(void *data) {
  KlWorkspace *self = data;
  if (self->is_building)
    return G_SOURCE_CONTINUE;
  Job *job = g_new(Job, 1);
  g_weak_ref_init(&job->workspace, self);
  job->path = g_strdup(self->path);
  job->edited = list_edited_sources(self);
  job->revision = self->revision;
  g_autoptr(GTask) task = g_task_new(NULL, NULL, on_thread_done, NULL);
  g_task_set_task_data(task, job, free_job);
  g_task_run_in_thread(task, build_in_thread);
  self->is_building = true;
  self->timer = 0;
  return G_SOURCE_REMOVE;
}

static void schedule_build(KlWorkspace *self) {
  self->revision++;
  g_clear_handle_id(&self->timer, g_source_remove);
  self->timer = g_timeout_add(TYPING_PAUSE_MS, on_typing_paused, self);
}

static void reread_unmodified(KlWorkspace *self) {
  for (guint i = 0; i < self->documents->len; i++) {
    KlDocument *document = self->documents->pdata[i];
    /* If the file cannot be read, the text in the editor is the best that there is. */
    if (!kl_document_is_modified(document))
      kl_document_revert(document, NULL);
  }
}

void kl_workspace_refresh(KlWorkspace *self) {
  reread_unmodified(self);
  schedule_build(self);
}

void kl_workspace_build(KlWorkspace *self) {
  reread_unmodified(self);
  self->revision++;
  g_clear_handle_id(&self->timer, g_source_remove);
  g_autoptr(GPtrArray) edited = list_edited_sources(self);
  take_build(self, kl_build_new(self->path, edited));
}

void kl_workspace_catch_up(KlWorkspace *self) {
  if (self->built_revision != self->revision)
    kl_workspace_build(self);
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
                          G_CALLBACK(schedule_build), self, G_CONNECT_SWAPPED);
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
  schedule_build(self);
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

static void set_path(KlWorkspace *self, const char *path) {
  g_autofree char *absolute = g_canonicalize_filename(path, NULL);
  bool is_project_file = kl_path_is_project_file(absolute);
  self->path = is_project_file ? g_path_get_dirname(absolute) : g_steal_pointer(&absolute);
  self->fallback_name = g_filename_display_basename(self->path);
  if (g_file_test(self->path, G_FILE_TEST_IS_DIR))
    self->project_file = kl_project_find_file(self->path);
}

static bool has_something_to_edit(KlWorkspace *self, GError **error) {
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

KlWorkspace *kl_workspace_open(const char *path, GError **error) {
  g_autoptr(KlWorkspace) self = g_object_new(KL_TYPE_WORKSPACE, NULL);
  set_path(self, path);
  kl_workspace_build(self);
  return has_something_to_edit(self, error) ? g_steal_pointer(&self) : NULL;
}

static void kl_workspace_finalize(GObject *object) {
  KlWorkspace *self = KL_WORKSPACE(object);
  g_clear_handle_id(&self->timer, g_source_remove);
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
