/* An open project, with no display: its documents and their latest build, which is renewed in the
 * background after each edit.
 * Signals, none with parameters:
 *   built             there is a new build
 *   edited            a document's text has changed
 *   modified-changed  a document has gained or lost unsaved edits */
#pragma once

#include "ui/model/kl-build.h"
#include "ui/model/kl-document.h"
#include "ui/model/kl-work.h"

#define KL_TYPE_WORKSPACE (kl_workspace_get_type())
G_DECLARE_FINAL_TYPE(KlWorkspace, kl_workspace, KL, WORKSPACE, GObject)

/* `path` is a folder, its project.xml or a lone program. A project with errors opens, even if
 * they are in project.xml, so that they can be mended. */
KlWorkspace *kl_workspace_open(const char *path, GError **error);
/* `workspace` is borrowed, and NULL after an error. */
typedef void (*KlOpenedFunc)(void *owner, KlWorkspace *workspace, const GError *error);
/* The same as long work; see kl_work_list_await(). */
void kl_workspace_open_then(const char *path, KlWorkList *list, GCancellable *cancellable,
                            KlOpenedFunc done, void *owner);

/* The project's folder, or the lone program. */
const char *kl_workspace_get_path(KlWorkspace *self);
/* The folder that it is, or that it is in. */
char *kl_workspace_dup_folder(KlWorkspace *self);
const char *kl_workspace_get_name(KlWorkspace *self);
/* The project's project.xml; NULL for a lone program. */
const char *kl_workspace_get_project_file(KlWorkspace *self);
/* The file to show first: the last program, since plant models run before what controls them. */
const char *kl_workspace_get_main_file(KlWorkspace *self);

/* Whether it is the path of the variable table. */
bool kl_workspace_is_table(KlWorkspace *self, const char *path);
/* Whether a build takes the document's text, and not its file's: true of programs, scenarios,
 * panels and the table. */
bool kl_workspace_builds_unsaved(KlWorkspace *self, KlDocument *document);

/* Never NULL; valid until the next "built". */
const KlBuild *kl_workspace_get_build(KlWorkspace *self);
/* Builds now, from the files and the editors' text. */
void kl_workspace_build(KlWorkspace *self);
/* Builds now if there are edits that the latest build lacks. */
void kl_workspace_catch_up(KlWorkspace *self);
/* The same two as long work; see kl_work_list_await(). Sequels that come meanwhile wait for the
 * same build, and follow in order. Inside them the two above do nothing, until the next edit or
 * refresh, so a sequel may call whatever builds first. */
void kl_workspace_build_then(KlWorkspace *self, KlWorkList *list, KlSequel *sequel);
void kl_workspace_catch_up_then(KlWorkspace *self, KlWorkList *list, KlSequel *sequel);
/* Drops that build, with its sequels. */
void kl_workspace_cancel_waiting(KlWorkspace *self);
/* Whether the latest build has all the edits. If not, another is on its way. */
bool kl_workspace_has_built_edits(KlWorkspace *self);
/* Takes in what other programs have changed, except in documents with unsaved edits. */
void kl_workspace_refresh(KlWorkspace *self);

/* Opens it if need be. The workspace keeps it, with its breakpoints, after its tab is closed. */
KlDocument *kl_workspace_get_document(KlWorkspace *self, const char *path, GError **error);
/* The KlDocument elements opened so far. */
const GPtrArray *kl_workspace_get_documents(KlWorkspace *self);
/* Those with unsaved edits. */
GPtrArray *kl_workspace_list_modified(KlWorkspace *self);
/* Drops the document's edits, and the document too if its file is gone. */
void kl_workspace_discard(KlWorkspace *self, KlDocument *document);

/* Builds afresh, for project.xml to be rewritten from that. Fails while it has errors or edits. */
KlProject *kl_workspace_get_project_to_change(KlWorkspace *self, GError **error);
/* A name with no language's extension gets that of `language`. Returns the program's path. */
char *kl_workspace_add_program(KlWorkspace *self, const char *name, const KlLanguage *language,
                               GError **error);
/* A mimic panel, in a file named after its title. Returns its path. */
char *kl_workspace_add_panel(KlWorkspace *self, const char *title, GError **error);
/* For a project that has none. Returns its path. */
char *kl_workspace_add_table(KlWorkspace *self, GError **error);
