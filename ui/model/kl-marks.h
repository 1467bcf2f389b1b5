/* What is pinned to a document's lines and follows its edits. Lines count from 1. */
#pragma once

#include "ui/model/kl-document.h"

typedef enum {
  KL_MARK_BREAKPOINT,
  KL_MARK_ERROR,
  KL_MARK_WARNING,
  KL_MARK_PAUSED, /* the statement that is about to run */
  KL_MARK_CALLER, /* the call that the selected frame is in */
  KL_MARK_FAULT,
} KlMarkKind;

/* `message` may be NULL. */
void kl_marks_add(KlDocument *document, KlMarkKind kind, int line, const char *message);
/* Adds one even if the line has another. The document owns it. */
GtkTextMark *kl_marks_pin(KlDocument *document, KlMarkKind kind, int line);
void kl_marks_clear(KlDocument *document, KlMarkKind kind);
bool kl_marks_has(KlDocument *document, KlMarkKind kind, int line);
/* One of those on that line, or NULL. */
GtkTextMark *kl_marks_find(KlDocument *document, KlMarkKind kind, int line);

/* Marks and underlines the KlDiagnostic elements that are in this document, in place of the
 * earlier ones. */
void kl_marks_set_problems(KlDocument *document, const GPtrArray *diagnostics);
/* The message of the line's gravest problem, or NULL. */
const char *kl_marks_get_problem(KlDocument *document, int line, KlMarkKind *kind);
