/* A text file being edited. It needs no display. Lines and columns count from 1.
 *
 * Signals, none with parameters:
 *   saved  the file has been written */
#pragma once

#include "engine/lang/language.h"
#include "ui/model/kl-line-map.h"

#include <gtksourceview/gtksource.h>

#define KL_TYPE_DOCUMENT (kl_document_get_type())
G_DECLARE_FINAL_TYPE(KlDocument, kl_document, KL, DOCUMENT, GtkSourceBuffer)

typedef enum {
  KL_SAVE_OVERWRITE = 1 << 0, /* even if another program has changed the file */
  KL_SAVE_AS_UTF8 = 1 << 1,
} KlSaveFlags;

KlDocument *kl_document_open(const char *path, GError **error);

const char *kl_document_get_path(KlDocument *self);
/* The file's base name, fit to be shown. */
const char *kl_document_get_name(KlDocument *self);
/* NULL unless it is a program. */
const KlLanguage *kl_document_get_program_language(KlDocument *self);
/* Whether it is a file of diagrams. */
bool kl_document_is_diagram(KlDocument *self);
bool kl_document_is_mimic(KlDocument *self);
KlTextFormat kl_document_get_format(KlDocument *self);
bool kl_document_is_modified(KlDocument *self);
/* With "\n" line ends, whatever was pasted. */
char *kl_document_dup_text(KlDocument *self);
/* Without its line end. */
char *kl_document_dup_line(KlDocument *self, int line);
/* One step of undo. Replaces only the part that differs, so the cursor and other marks stay. */
void kl_document_set_text(KlDocument *self, const char *text);
KlLineMap *kl_document_get_line_map(KlDocument *self);

/* Keeps the encoding and the line ends. Fails with G_IO_ERROR_WRONG_ETAG if the file has changed
 * since it was read, and with KL_ERROR_ENCODING if a character does not fit. */
bool kl_document_save(KlDocument *self, KlSaveFlags flags, GError **error);
/* In the same format, or in UTF-8 if the text does not fit it. */
bool kl_document_save_copy(KlDocument *self, const char *path, GError **error);
/* Takes the file's text in place of any edits; this can be undone. */
bool kl_document_revert(KlDocument *self, GError **error);

/* A position outside the text gives the nearest one inside it. */
GtkTextIter kl_document_get_iter(KlDocument *self, KlPosition position);
GtkTextIter kl_document_get_cursor(KlDocument *self);
void kl_document_skip_indent(GtkTextIter *iter);
/* Whether `iter` is outside comments and strings. */
bool kl_document_is_code_at(KlDocument *self, const GtkTextIter *iter);
/* The name that touches `iter`, such as "ВА1.а14", or NULL. */
char *kl_document_dup_name_at(KlDocument *self, const GtkTextIter *iter);
