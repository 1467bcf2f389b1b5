/* What names, numbers and spaces are made of, in every language. The text is valid UTF-8. */
#pragma once

#include <glib.h>
#include <stdbool.h>

static inline bool kl_starts_name(const char *c) {
  if ((unsigned char)*c < 0x80)
    return g_ascii_isalpha(*c) || *c == '_';
  /* The Russian letters, which are nearly all that a program has, start with these bytes. */
  return (unsigned char)*c == 0xD0 || (unsigned char)*c == 0xD1 ||
         g_unichar_isalpha(g_utf8_get_char(c));
}

static inline const char *kl_skip_name(const char *c) {
  while (g_ascii_isdigit(*c) || kl_starts_name(c) ||
         ((unsigned char)*c >= 0x80 && g_unichar_ismark(g_utf8_get_char(c))))
    c = g_utf8_next_char(c);
  return c;
}

static inline bool kl_is_name(const char *text) {
  return kl_starts_name(text) && *kl_skip_name(text) == '\0';
}

static inline const char *kl_skip_digits(const char *c) {
  while (g_ascii_isdigit(*c))
    c++;
  return c;
}

/* Text pasted from a document brings no-break and zero-width spaces. */
static inline bool kl_is_space(const char *c) {
  if ((unsigned char)*c < 0x80)
    return g_ascii_isspace(*c) || *c == '\v';
  if (kl_starts_name(c))
    return false;
  gunichar character = g_utf8_get_char(c);
  return g_unichar_isspace(character) || g_unichar_type(character) == G_UNICODE_FORMAT;
}

/* Passes the fraction and exponent of a real, if it has them. */
static inline const char *kl_skip_real_part(const char *c) {
  if (c[0] == '.' && c[1] != '.')
    c = kl_skip_digits(c + 1);
  if (*c == 'e' || *c == 'E') {
    const char *digits = c + 1 + (c[1] == '+' || c[1] == '-');
    if (g_ascii_isdigit(*digits))
      c = kl_skip_digits(digits);
  }
  return c;
}
