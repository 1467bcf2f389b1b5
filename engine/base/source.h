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
KlSource *kl_source_ref(KlSource *source);
void kl_source_unref(KlSource *source);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlSource, kl_source_unref)

const char *kl_source_get_path(const KlSource *source);
const char *kl_source_get_text(const KlSource *source);
uint32_t kl_source_get_length(const KlSource *source);
KlPosition kl_source_get_position(const KlSource *source, uint32_t offset);
/* A line without its line end; past the last line, the last. */
KlOrigin kl_source_get_line(KlSource *source, int line);

KlPosition kl_origin_get_start(KlOrigin origin);
KlPosition kl_origin_get_end(KlOrigin origin);
/* From the start of `first` to the end of `last`. */
KlOrigin kl_origin_join(KlOrigin first, KlOrigin last);
/* "main.krg:12": the file's base name and the line. */
char *kl_origin_describe(KlOrigin origin);
/* "text (main.krg:12)", for the event log. */
char *kl_origin_append_to(KlOrigin origin, const char *text);
