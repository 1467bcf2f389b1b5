/* Mistakes in the user's files, collected so that all are reported at once. */
#pragma once

#include "engine/base/source.h"

typedef enum { KL_SEVERITY_ERROR, KL_SEVERITY_WARNING } KlSeverity;

typedef struct {
  KlSeverity severity;
  const char *code; /* static and untranslated: "unknown-name" */
  KlOrigin origin;
  char *message;
  char *note;           /* how to mend it, or what `note_origin` shows; may be NULL */
  KlOrigin note_origin; /* the other place of a clash; its source may be NULL */
} KlDiagnostic;

typedef struct KlDiagnostics KlDiagnostics;

KlDiagnostics *kl_diagnostics_new(void);
void kl_diagnostics_free(KlDiagnostics *diagnostics);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlDiagnostics, kl_diagnostics_free)

/* The list keeps the origin's source alive. Past KL_MAX_DIAGNOSTICS these only count. */
void kl_diagnostics_error(KlDiagnostics *diagnostics, KlOrigin origin, const char *code,
                          const char *format, ...) G_GNUC_PRINTF(4, 5);
void kl_diagnostics_warning(KlDiagnostics *diagnostics, KlOrigin origin, const char *code,
                            const char *format, ...) G_GNUC_PRINTF(4, 5);
/* Reports a file that cannot be read or written, at its first line. */
void kl_diagnostics_file_error(KlDiagnostics *diagnostics, const char *path, const GError *error);
/* These three add to the diagnostic reported last. */
void kl_diagnostics_note(KlDiagnostics *diagnostics, const char *format, ...) G_GNUC_PRINTF(2, 3);
void kl_diagnostics_note_at(KlDiagnostics *diagnostics, KlOrigin origin, const char *note);
/* "Did you mean …?"; nothing if `name` is NULL. */
void kl_diagnostics_suggest(KlDiagnostics *diagnostics, const char *name);

/* Makes a warning of an error that was kept. */
void kl_diagnostics_soften(KlDiagnostics *diagnostics, KlDiagnostic *error);

/* All that were reported, kept or not. */
guint kl_diagnostics_count(const KlDiagnostics *diagnostics, KlSeverity severity);
bool kl_diagnostics_has_errors(const KlDiagnostics *diagnostics);
/* The KlDiagnostic elements that were kept, by file and then by position. */
const GPtrArray *kl_diagnostics_get_sorted(KlDiagnostics *diagnostics);

/* Each as "FILE:LINE:COLUMN: error: text", its line and a caret; `colour` adds ANSI colours. */
char *kl_diagnostics_format(KlDiagnostics *diagnostics, bool colour);
