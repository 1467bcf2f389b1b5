/* The one reader and writer of text files. Inside Klapan text is UTF-8 with "\n" line ends. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum {
  KL_ENCODING_UTF8,
  KL_ENCODING_UTF16LE,
  KL_ENCODING_UTF16BE,
  KL_ENCODING_CP1251,
  KL_ENCODING_CP866,
  KL_ENCODING_KOI8R,
} KlEncoding;

typedef enum { KL_LINE_END_LF, KL_LINE_END_CRLF, KL_LINE_END_CR } KlLineEnd;

/* How a file was saved. All zeros is plain UTF-8. */
typedef struct {
  KlEncoding encoding;
  KlLineEnd line_end; /* of a file that mixes them, the commonest */
  bool has_bom;
  bool has_end_mark; /* DOS's Ctrl-Z */
} KlTextFormat;

/* For people and for iconv alike. */
const char *kl_encoding_name(KlEncoding encoding);

/* The result holds no NUL. `format` may be NULL. */
char *kl_text_decode(const void *bytes, size_t size, KlTextFormat *format, GError **error);
/* Refuses a file of more than `max_bytes` without reading it. Errors do not repeat the path. */
char *kl_text_read(const char *path, size_t max_bytes, KlTextFormat *format, GError **error);

/* Fails with KL_ERROR_ENCODING, naming the line and character that the encoding lacks. */
GBytes *kl_text_encode(const char *text, KlTextFormat format, GError **error);
/* Atomic; keeps the file's permissions and writes through a symbolic link. */
bool kl_text_write(const char *path, const char *text, KlTextFormat format, GError **error);

/* The same reading and writing, for a file that is not text. */
GBytes *kl_file_read(const char *path, size_t max_bytes, GError **error);
bool kl_file_write(const char *path, GBytes *bytes, GError **error);
