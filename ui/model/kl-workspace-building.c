/* When and on which thread a workspace is built. */
#include "ui/model/kl-workspace-private.h"

#include <glib/gi18n-lib.h>

enum { TYPING_PAUSE_MS = 300 };

/* What a worker thread needs. It holds no reference to the workspace, whose documents must not
 * be freed on that thread. */
typedef struct {
  char *path;
  GPtrArray *edited;
  KlRevision revision;
  KlBuild *build;
  KlWorkList *list; /* where it is shown, or NULL */
} Job;

static Job *new_job(KlWorkspace *self, KlWorkList *list) {
  Job *job = g_new(Job, 1);
  *job = (Job){ .path = g_strdup(self->path),
                .edited = kl_workspace_list_edited_sources(self),
                .revision = self->revision,
                .list = list };
  return job;
}

static void free_job(void *data) {
  Job *job = data;
  g_clear_pointer(&job->build, kl_build_free);
  g_ptr_array_unref(job->edited);
  g_free(job->path);
  g_free(job);
}

static void run_job(void *data, KlMeter *meter) {
  Job *job = data;
  job->build = kl_build_new(job->path, job->edited, meter);
}

static void take_job(KlWorkspace *self, Job *job) {
  kl_workspace_take_build(self, g_steal_pointer(&job->build), job->revision);
}

static bool is_up_to_date(KlWorkspace *self) {
  return self->built_revision.all == self->revision.all;
}

bool kl_workspace_has_built_edits(KlWorkspace *self) {
  return self->built_revision.edits == self->revision.edits;
}

/* In the background */

static void on_checked(void *owner, void *data) {
  KlWorkspace *self = owner;
  Job *job = data;
  self->is_building = false;
  if (job->revision.all == self->revision.all && !is_up_to_date(self))
    take_job(self, job);
}

static gboolean on_typing_paused(void *data) {
  KlWorkspace *self = data;
  if (self->is_building || self->waiting != NULL)
    return G_SOURCE_CONTINUE;
  self->timer = 0;
  if (is_up_to_date(self))
    return G_SOURCE_REMOVE;
  g_autoptr(KlWorkList) unseen = kl_work_list_new();
  KlSequel *sequel = kl_sequel_new(on_checked, self, new_job(self, NULL), free_job);
  kl_work_list_start(unseen, (KlWork){ .run = run_job, .sequel = sequel });
  self->is_building = true;
  return G_SOURCE_REMOVE;
}

void kl_workspace_schedule_build(KlWorkspace *self) {
  self->revision.all++;
  self->is_following = false;
  g_clear_handle_id(&self->timer, g_source_remove);
  self->timer = g_timeout_add(TYPING_PAUSE_MS, on_typing_paused, self);
}

void kl_workspace_refresh(KlWorkspace *self) {
  kl_workspace_reread_unmodified(self);
  kl_workspace_schedule_build(self);
}

/* At once */

void kl_workspace_build(KlWorkspace *self) {
  if (self->is_following)
    return;
  kl_workspace_reread_unmodified(self);
  self->revision.all++;
  g_clear_handle_id(&self->timer, g_source_remove);
  g_autoptr(GPtrArray) edited = kl_workspace_list_edited_sources(self);
  kl_workspace_take_build(self, kl_build_new(self->path, edited, NULL), self->revision);
}

void kl_workspace_catch_up(KlWorkspace *self) {
  if (!is_up_to_date(self))
    kl_workspace_build(self);
}

KlWorkspace *kl_workspace_open(const char *path, GError **error) {
  g_autoptr(KlWorkspace) self = kl_workspace_new(path);
  kl_workspace_build(self);
  return kl_workspace_check_opened(self, error) ? g_steal_pointer(&self) : NULL;
}

/* While the user waits */

static void forget_waiting(KlWorkspace *self) {
  g_clear_object(&self->waiting);
  g_clear_pointer(&self->sequels, g_ptr_array_unref);
}

void kl_workspace_cancel_waiting(KlWorkspace *self) {
  g_autoptr(GCancellable) waiting = g_steal_pointer(&self->waiting);
  g_cancellable_cancel(waiting);
  forget_waiting(self);
}

static void await_build(KlWorkspace *self, KlWorkList *list);

static void on_awaited(void *owner, void *data) {
  g_autoptr(KlWorkspace) self = g_object_ref(owner);
  Job *job = data;
  /* What runs must be what the editors show, even if the user has typed meanwhile. */
  if (job->revision.edits != self->revision.edits) {
    await_build(self, job->list);
    return;
  }
  g_autoptr(GPtrArray) sequels = g_steal_pointer(&self->sequels);
  forget_waiting(self);
  if (job->revision.all >= self->built_revision.all)
    take_job(self, job);
  self->is_following = true;
  for (guint i = 0; i < sequels->len; i++)
    kl_sequel_follow(sequels->pdata[i]);
  self->is_following = false;
}

static void await_build(KlWorkspace *self, KlWorkList *list) {
  kl_workspace_reread_unmodified(self);
  kl_work_list_await(
      list, (KlWork){ .text = _("Compiling the project…"),
                      .run = run_job,
                      .sequel = kl_sequel_new(on_awaited, self, new_job(self, list), free_job),
                      .cancellable = self->waiting });
}

void kl_workspace_build_then(KlWorkspace *self, KlWorkList *list, KlSequel *sequel) {
  if (self->waiting != NULL) {
    g_ptr_array_add(self->sequels, sequel);
    return;
  }
  self->sequels = g_ptr_array_new_with_free_func((GDestroyNotify)kl_sequel_free);
  g_ptr_array_add(self->sequels, sequel);
  self->waiting = g_cancellable_new();
  g_signal_connect_object(self->waiting, "cancelled", G_CALLBACK(forget_waiting), self,
                          G_CONNECT_SWAPPED);
  await_build(self, list);
}

void kl_workspace_catch_up_then(KlWorkspace *self, KlWorkList *list, KlSequel *sequel) {
  if (!is_up_to_date(self)) {
    kl_workspace_build_then(self, list, sequel);
    return;
  }
  kl_sequel_follow(sequel);
  kl_sequel_free(sequel);
}

/* Opening */

typedef struct {
  KlWorkspace *workspace;
  Job *job;
  KlOpenedFunc done;
} Opening;

static void free_opening(void *data) {
  Opening *opening = data;
  free_job(opening->job);
  g_object_unref(opening->workspace);
  g_free(opening);
}

static void run_opening(void *opening, KlMeter *meter) {
  run_job(((Opening *)opening)->job, meter);
}

static void on_opened(void *owner, void *data) {
  Opening *opening = data;
  g_autoptr(GError) error = NULL;
  take_job(opening->workspace, opening->job);
  bool is_open = kl_workspace_check_opened(opening->workspace, &error);
  opening->done(owner, is_open ? opening->workspace : NULL, error);
}

void kl_workspace_open_then(const char *path, KlWorkList *list, GCancellable *cancellable,
                            KlOpenedFunc done, void *owner) {
  KlWorkspace *self = kl_workspace_new(path);
  Opening *opening = g_new(Opening, 1);
  *opening = (Opening){ self, new_job(self, list), done };
  kl_work_list_await(list,
                     (KlWork){ .text = _("Opening the project…"),
                               .run = run_opening,
                               .sequel = kl_sequel_new(on_opened, owner, opening, free_opening),
                               .cancellable = cancellable });
}
