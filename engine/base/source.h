/* The texts that users wrote, and places in them. */
#pragma once

#include "engine/base/text.h"

#include <stdint.h>

/* A file's decoded text. Immutable and reference-counted, so threads may share it. */
typedef struct KlSource KlSource;

/* Where something was written: a span of a program, or the element of a diagram or project. */
typedef struct {
  KlSource *source;        /* borrowed; NULL for what has no place */
  uint32_t offset, length; /* bytes */
} KlOrigin;

/* Both count from 1; columns count characters. */
typedef struct {
  int line, column;
} KlPosition;

/* `text` is valid UTF-8, and is copied. */
KlSource *kl_source_new(const char *path, const char *text);
/* A text inside an element of a file, such as the expression in a box of a diagram. It has the
 * file's path, and its positions count from the offset `start` there. `text` may be empty, for the
 * element as such. `label` names the element in messages. */
KlSource *kl_source_new_part(KlOrigin element, uint32_t start, const char *text, const char *label);
KlSource *kl_source_ref(KlSource *source);
void kl_source_unref(KlSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlSource, kl_source_unref)

const char *kl_source_get_path(const KlSource *source);
/* NULL unless it is a part. */
const char *kl_source_get_label(const KlSource *source);
const char *kl_source_get_text(const KlSource *source);
uint32_t kl_source_get_length(const KlSource *source);
KlPosition kl_source_get_position(const KlSource *source, uint32_t offset);
/* A line without its line end; past the last line, the last. */
KlOrigin kl_source_get_line(KlSource *source, int line);

/* For a place in a part, its element; any other stays as it is. */
KlOrigin kl_origin_in_file(KlOrigin origin);
KlPosition kl_origin_get_start(KlOrigin origin);
KlPosition kl_origin_get_end(KlOrigin origin);
/* From the start of `first` to the end of `last`. */
KlOrigin kl_origin_join(KlOrigin first, KlOrigin last);
/* "main.krg:12": the file's base name and the line. */
char *kl_origin_describe(KlOrigin origin);
/* "text (main.krg:12)", for the event log. */
char *kl_origin_append_to(KlOrigin origin, const char *text);
