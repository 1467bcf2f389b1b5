#include "engine/base/text.h"

#include "engine/base/code-page.h"
#include "engine/base/error.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum { END_MARK = 0x1A };

typedef struct {
  const char *data;
  size_t size;
} Span;

static const struct {
  const char *name;
  const char *bom;
} encodings[] = {
  [KL_ENCODING_UTF8] = { "UTF-8", "\xEF\xBB\xBF" },
  [KL_ENCODING_UTF16LE] = { "UTF-16LE", "\xFF\xFE" },
  [KL_ENCODING_UTF16BE] = { "UTF-16BE", "\xFE\xFF" },
  [KL_ENCODING_CP1251] = { "Windows-1251", NULL },
  [KL_ENCODING_CP866] = { "CP866", NULL },
  [KL_ENCODING_KOI8R] = { "KOI8-R", NULL },
};

static const char *const line_ends[] = {
  [KL_LINE_END_LF] = "\n",
  [KL_LINE_END_CRLF] = "\r\n",
  [KL_LINE_END_CR] = "\r",
};

const char *kl_encoding_name(KlEncoding encoding) { return encodings[encoding].name; }

static bool starts_with(Span span, const char *prefix, size_t size) {
  return span.size >= size && memcmp(span.data, prefix, size) == 0;
}

/* Counts any kind of line end. */
static int line_at(const char *text, size_t offset) {
  int line = 1;
  for (size_t i = 0; i < offset; i++)
    line += text[i] == '\r' || (text[i] == '\n' && (i == 0 || text[i - 1] != '\r'));
  return line;
}

static bool refuse_other_formats(Span file, GError **error) {
  const char *problem = NULL;
  if (starts_with(file, "PK\x03\x04", 4) || starts_with(file, "\xD0\xCF\x11\xE0", 4))
    problem = _("this is a workbook, a document or an archive, not text; save it as CSV or text");
  else if (starts_with(file, "\xFF\xFE\0\0", 4) || starts_with(file, "\0\0\xFE\xFF", 4))
    problem = _("the file is in UTF-32; save it as UTF-8");
  if (problem != NULL)
    g_set_error_literal(error, KL_ERROR, KL_ERROR_ENCODING, problem);
  return problem == NULL;
}

static bool take_bom(Span *file, KlTextFormat *format) {
  for (size_t i = 0; i < G_N_ELEMENTS(encodings); i++) {
    size_t size = encodings[i].bom != NULL ? strlen(encodings[i].bom) : 0;
    if (size > 0 && starts_with(*file, encodings[i].bom, size)) {
      *file = (Span){ file->data + size, file->size - size };
      format->encoding = (KlEncoding)i;
      format->has_bom = true;
      return true;
    }
  }
  return false;
}

/* The high byte of a Latin or a Cyrillic character is 0 or 4, and no other text has those. */
static bool detect_utf16(Span file, KlTextFormat *format) {
  size_t high_bytes[2] = { 0 };
  for (size_t i = 0; i < file.size; i++)
    high_bytes[i % 2] += file.data[i] == 0 || file.data[i] == 4;
  if (MAX(high_bytes[0], high_bytes[1]) * 4 <= file.size || file.size < 2)
    return false;
  format->encoding = high_bytes[1] > high_bytes[0] ? KL_ENCODING_UTF16LE : KL_ENCODING_UTF16BE;
  return true;
}

static bool refuse_binary(Span text, GError **error) {
  const char *zero = memchr(text.data, 0, text.size);
  if (zero != NULL)
    g_set_error(error, KL_ERROR, KL_ERROR_ENCODING,
                _("this is not a text file: line %d has a zero byte"),
                line_at(text.data, zero - text.data));
  return zero == NULL;
}

/* Two Russian letters of UTF-8 in a row are nonsense in every code page. */
static bool is_partly_utf8(Span file) {
  const guchar *bytes = (const guchar *)file.data;
  size_t whole = 0;
  size_t broken = 0;
  bool follows_letter = false;
  for (size_t i = 0; i < file.size;) {
    gunichar character = g_utf8_get_char_validated(file.data + i, (gssize)(file.size - i));
    bool is_valid = g_unichar_validate(character);
    bool is_letter = character >= U'А' && character <= U'я';
    if (is_letter && follows_letter)
      return true;
    follows_letter = is_letter;
    whole += is_letter || (character >= 0xA0 && character <= 0xFF);
    broken += !is_valid;
    i += is_valid ? (size_t)g_utf8_skip[bytes[i]] : 1;
  }
  return whole > broken;
}

static char *preview(Span file, size_t offset, KlEncoding encoding) {
  enum { PREVIEW_BYTES = 16 };
  size_t size = 0;
  while (offset + size < file.size && size < PREVIEW_BYTES &&
         (guchar)file.data[offset + size] >= ' ')
    size++;
  char *text = g_convert(file.data + offset, (gssize)size, "UTF-8", kl_encoding_name(encoding),
                         NULL, NULL, NULL);
  return text != NULL ? text : g_strdup("?");
}

static bool detect_code_page(Span file, KlTextFormat *format, GError **error) {
  KlCodePageGuess guess = kl_code_page_guess(file.data, file.size);
  format->encoding = guess.best;
  if (guess.verdict == KL_GUESS_SURE)
    return true;

  size_t offset = 0;
  while (g_ascii_isprint(file.data[offset]) || g_ascii_iscntrl(file.data[offset]))
    offset++;
  int line = line_at(file.data, offset);
  if (guess.verdict == KL_GUESS_FOREIGN) {
    g_set_error(error, KL_ERROR, KL_ERROR_ENCODING,
                _("line %d is neither in UTF-8 nor in a Russian encoding; save the file as UTF-8"),
                line);
    return false;
  }
  g_autofree char *best = preview(file, offset, guess.best);
  g_autofree char *rival = preview(file, offset, guess.rival);
  g_set_error(error, KL_ERROR, KL_ERROR_ENCODING,
              _("the encoding is ambiguous: line %d has “%s” in %s, or “%s” in %s; "
                "save the file as UTF-8"),
              line, best, kl_encoding_name(guess.best), rival, kl_encoding_name(guess.rival));
  return false;
}

/* XML names its own encoding. */
static bool take_declared_code_page(Span file, KlTextFormat *format) {
  const char *end = starts_with(file, "<?xml", 5) ? memchr(file.data, '>', file.size) : NULL;
  if (end == NULL)
    return false;
  g_autofree char *declaration = g_ascii_strdown(file.data, end - file.data);
  if (strstr(declaration, "1251") != NULL)
    format->encoding = KL_ENCODING_CP1251;
  else if (strstr(declaration, "866") != NULL)
    format->encoding = KL_ENCODING_CP866;
  else if (strstr(declaration, "koi8") != NULL)
    format->encoding = KL_ENCODING_KOI8R;
  return format->encoding != KL_ENCODING_UTF8;
}

static bool detect_encoding(Span *file, KlTextFormat *format, GError **error) {
  if (!refuse_other_formats(*file, error))
    return false;
  if (take_bom(file, format) || detect_utf16(*file, format))
    return true;
  if (!refuse_binary(*file, error))
    return false;
  return g_utf8_validate_len(file->data, file->size, NULL) || is_partly_utf8(*file) ||
         take_declared_code_page(*file, format) || detect_code_page(*file, format, error);
}

/* Converts as much as is valid. `used` tells how much that was. */
static char *convert_valid_part(Span file, KlEncoding encoding, size_t *used, size_t *size) {
  if (encoding == KL_ENCODING_UTF8) {
    const char *end = NULL;
    g_utf8_validate_len(file.data, file.size, &end);
    *used = *size = end - file.data;
    return g_strndup(file.data, *size);
  }
  const char *name = kl_encoding_name(encoding);
  char *text = g_convert(file.data, (gssize)file.size, "UTF-8", name, used, size, NULL);
  if (text == NULL)
    text = g_convert(file.data, (gssize)*used, "UTF-8", name, NULL, size, NULL);
  return text != NULL ? text : g_strdup("");
}

static void unify_line_ends(char *text, KlTextFormat *format) {
  size_t counts[G_N_ELEMENTS(line_ends)] = { 0 };
  char *out = text;
  for (const char *in = text; *in != '\0'; in++) {
    if (*in != '\r' && *in != '\n') {
      *out++ = *in;
      continue;
    }
    KlLineEnd kind = KL_LINE_END_LF;
    if (*in == '\r')
      kind = in[1] == '\n' ? KL_LINE_END_CRLF : KL_LINE_END_CR;
    in += kind == KL_LINE_END_CRLF;
    *out++ = '\n';
    if (++counts[kind] > counts[format->line_end])
      format->line_end = kind;
  }
  for (; out > text && out[-1] == END_MARK; out--)
    format->has_end_mark = true;
  *out = '\0';
}

char *kl_text_decode(const void *bytes, size_t size, KlTextFormat *format, GError **error) {
  Span file = { size > 0 ? bytes : "", size };
  KlTextFormat found = { 0 };
  if (!detect_encoding(&file, &found, error))
    return NULL;

  size_t used = 0;
  size_t length = 0;
  g_autofree char *text = convert_valid_part(file, found.encoding, &used, &length);
  if (!refuse_binary((Span){ text, length }, error))
    return NULL;
  if (used < file.size) {
    g_set_error(error, KL_ERROR, KL_ERROR_ENCODING,
                _("the file is in %s, but line %d has a damaged character (byte 0x%02X)"),
                kl_encoding_name(found.encoding), line_at(text, length), (guchar)file.data[used]);
    return NULL;
  }
  unify_line_ends(text, &found);
  if (format != NULL)
    *format = found;
  return g_steal_pointer(&text);
}

static void set_unencodable_error(const GString *text, size_t offset, KlEncoding encoding,
                                  GError **error) {
  g_autofree char *rest = g_utf8_make_valid(text->str + offset, MIN(text->len - offset, 4));
  g_autofree char *character = g_utf8_substring(rest, 0, 1);
  g_set_error(error, KL_ERROR, KL_ERROR_ENCODING, _("line %d has “%s”, which %s lacks"),
              line_at(text->str, offset), character, kl_encoding_name(encoding));
}

GBytes *kl_text_encode(const char *text, KlTextFormat format, GError **error) {
  bool has_bom = format.has_bom && encodings[format.encoding].bom != NULL;
  g_autoptr(GString) whole = g_string_new(has_bom ? encodings[KL_ENCODING_UTF8].bom : "");
  for (const char *at = text; *at != '\0'; at++) {
    /* Pasted text may bring a Windows line end of its own. */
    if (*at == '\n')
      g_string_append(whole, line_ends[format.line_end]);
    else if (*at != '\r' || at[1] != '\n')
      g_string_append_c(whole, *at);
  }
  if (format.has_end_mark)
    g_string_append_c(whole, END_MARK);

  size_t used = 0;
  size_t size = 0;
  g_autofree char *bytes =
      g_convert(whole->str, (gssize)whole->len, kl_encoding_name(format.encoding), "UTF-8", &used,
                &size, NULL);
  if (bytes == NULL || used < whole->len) {
    set_unencodable_error(whole, used, format.encoding, error);
    return NULL;
  }
  return g_bytes_new_take(g_steal_pointer(&bytes), size);
}
