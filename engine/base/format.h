/* The format strings of appendix I: %[flags][width][.precision]type. They are users' text, so they
 * are parsed here and never reach printf. Widths count characters; the locale plays no part. */
#pragma once

#include "engine/base/value.h"

enum {
  KL_FORMAT_MAX_WIDTH = 255,   /* and precision */
  KL_FORMAT_MAX_LENGTH = 2000, /* characters of the format string */
};

typedef struct KlFormat KlFormat;

/* `text` is UTF-8. NULL, with an error that quotes the faulty part, if it is no format string. */
KlFormat *kl_format_parse(const char *text, GError **error);
void kl_format_free(KlFormat *format);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlFormat, kl_format_free)

/* How many values it takes. */
guint kl_format_get_count(const KlFormat *format);

/* Any value suits any type letter: a real is truncated for an integer one, a string is written as
 * it is, and %o, %u and %x show a negative integer's bits at its own width. A missing value is
 * written as "?", and spare ones are ignored. */
void kl_format_append(GString *out, const KlFormat *format, const KlValue *values, guint count);

/* Parses and applies `text` in one go. */
char *kl_format_text(const char *text, const KlValue *values, guint count, GError **error);
