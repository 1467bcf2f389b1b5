/* A temporary folder for one test's files. */
#pragma once

#include "engine/base/diagnostics.h"

typedef struct {
  char *folder;
  GPtrArray *strings; /* all that the functions below have returned */
} KlScratch;

KlScratch *kl_scratch_new(void);
/* Removes the folder and all in it. */
void kl_scratch_free(KlScratch *scratch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlScratch, kl_scratch_free)

const char *kl_scratch_path(KlScratch *scratch, const char *name);
/* Makes the folders on the way, and returns the path. */
const char *kl_scratch_write(KlScratch *scratch, const char *name, const char *bytes);
const char *kl_scratch_read(KlScratch *scratch, const char *name);

/* "3:7 bad-value; 5:1 duplicate-row", for errors and warnings alike. */
const char *kl_scratch_list(KlScratch *scratch, KlDiagnostics *diagnostics);
