/* Shared by the workspace's files. */
#pragma once

#include "ui/model/kl-workspace.h"

/* How many changes have called for a build. */
typedef struct {
  guint all;
  guint edits; /* those that are known to change the text, unlike a refresh */
} KlRevision;

struct _KlWorkspace {
  GObject parent_instance;
  char *path, *project_file, *fallback_name;
  GPtrArray *documents;
  KlBuild *build;
  KlRevision revision, built_revision;
  guint timer;
  bool is_building;

  GCancellable *waiting; /* of the build that the user waits for, or NULL */
  GPtrArray *sequels;    /* KlSequel: what is to follow that build */
  bool is_following;     /* they are being called, and nothing has changed since */
};

/* kl-workspace.c */
/* It has no build yet. */
KlWorkspace *kl_workspace_new(const char *path);
/* Once it has its first build. */
bool kl_workspace_check_opened(KlWorkspace *self, GError **error);
void kl_workspace_reread_unmodified(KlWorkspace *self);
/* KlSource: the editors' text. */
GPtrArray *kl_workspace_list_edited_sources(KlWorkspace *self);
void kl_workspace_take_build(KlWorkspace *self, KlBuild *build, KlRevision revision);

/* kl-workspace-building.c */
/* Builds in the background, after a pause. */
void kl_workspace_schedule_build(KlWorkspace *self);
