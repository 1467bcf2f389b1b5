/* What the studio remembers of each project: its breakpoints, watches, pens, open files and layout.
 * They are kept in klapan/workspaces of the user's state folder, away from the project's files. */
#pragma once

#include "ui/model/kl-runner.h"

typedef struct {
  char *path;
  int line; /* of the cursor; 0 if it has none */
} KlOpenFile;

enum { KL_PANE_COUNT = 5 };

/* A number that is 0 and a name that is NULL are not known. */
typedef struct {
  int width, height; /* of the window */
  bool is_maximized;
  int panes[KL_PANE_COUNT];
  unsigned hidden_areas; /* a bit for each */
  char *side_page, *log_page;
  GArray *files; /* KlOpenFile, as their tabs stand */
  char *current_file;
} KlArrangement;

KlArrangement *kl_arrangement_new(void);
void kl_arrangement_free(KlArrangement *layout);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlArrangement, kl_arrangement_free)

char *kl_recall_get_path(KlWorkspace *workspace);
/* Leaves alone a file that a newer version has written. */
void kl_recall_save(KlRunner *runner, const KlArrangement *layout);
/* For a new runner. NULL if nothing is remembered, or the file is damaged or newer. */
KlArrangement *kl_recall_restore(KlRunner *runner);
