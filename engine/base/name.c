#include "engine/base/name.h"

#include <string.h>

enum {
  CYRILLIC_CAPITAL_A = 0x410,
  CYRILLIC_SMALL_A = 0x430,
  CYRILLIC_SMALL_YA = 0x44F,
  CYRILLIC_SMALL_IE = 0x435,
  CYRILLIC_SMALL_IO = 0x451
};

static gunichar fold_case(gunichar c) {
  /* Nearly every letter of a program is one of these, and GLib's tables are slow. */
  if (c >= CYRILLIC_CAPITAL_A && c <= CYRILLIC_SMALL_YA)
    return c < CYRILLIC_SMALL_A ? c + (CYRILLIC_SMALL_A - CYRILLIC_CAPITAL_A) : c;
  c = g_unichar_tolower(c);
  return c == CYRILLIC_SMALL_IO ? CYRILLIC_SMALL_IE : c;
}

/* A letter may resemble another only as a capital: b stands for B. */
static gunichar fold_look_alike(gunichar c) {
  static const gunichar cyrillic[] = {
    ['a'] = U'а', ['b'] = U'в', ['c'] = U'с', ['e'] = U'е', ['h'] = U'н', ['k'] = U'к',
    ['m'] = U'м', ['o'] = U'о', ['p'] = U'р', ['t'] = U'т', ['x'] = U'х', ['y'] = U'у',
  };
  return c < G_N_ELEMENTS(cyrillic) && cyrillic[c] != 0 ? cyrillic[c] : c;
}

static void append_folded(GString *out, const char *name, const char *end) {
  for (const char *c = name; c < end; c = g_utf8_next_char(c)) {
    if ((unsigned char)*c < 0x80)
      g_string_append_c(out, g_ascii_tolower(*c));
    else
      g_string_append_unichar(out, fold_case(g_utf8_get_char(c)));
  }
}

void kl_name_append_key(GString *out, const char *name, gssize length) {
  size_t size = length < 0 ? strlen(name) : (size_t)length;
  /* Some editors save й and ё as a letter and a combining mark, whose first byte is this. */
  g_autofree char *composed = g_strstr_len(name, (gssize)size, "\xCC") != NULL
                                  ? g_utf8_normalize(name, (gssize)size, G_NORMALIZE_NFC)
                                  : NULL;
  if (composed != NULL)
    append_folded(out, composed, composed + strlen(composed));
  else
    append_folded(out, name, name + size);
}

char *kl_name_key(const char *name, gssize length) {
  g_autofree char *valid = g_utf8_make_valid(name, length);
  GString *key = g_string_new(NULL);
  kl_name_append_key(key, valid, -1);
  return g_string_free(key, FALSE);
}

bool kl_name_has_key(const char *name, const char *key) {
  g_autofree char *own = kl_name_key(name, -1);
  return g_str_equal(own, key);
}

char *kl_name_skeleton(const char *key) {
  GString *skeleton = g_string_new(NULL);
  for (const char *c = key; *c != '\0'; c = g_utf8_next_char(c))
    g_string_append_unichar(skeleton, fold_look_alike(g_utf8_get_char(c)));
  return g_string_free(skeleton, FALSE);
}

char *kl_name_fold(const char *name) {
  g_autofree char *key = kl_name_key(name, -1);
  return kl_name_skeleton(key);
}

enum { MAX_LETTERS = G_N_ELEMENTS(((KlSuggestion *)NULL)->wanted) };

/* Too unlike to be read as each other, but alike enough for a suggestion: "Т3" for "ТЗ". */
static gunichar fold_digit(gunichar c) { return c == '3' ? U'з' : c == '0' ? U'о' : c; }

/* Returns the number of letters, or -1 if the name is too long to be worth comparing. */
static int spell_out(const char *name, gunichar *letters) {
  int count = 0;
  for (const char *c = name; *c != '\0'; c = g_utf8_next_char(c)) {
    if (count == MAX_LETTERS)
      return -1;
    letters[count++] = fold_digit(fold_look_alike(fold_case(g_utf8_get_char(c))));
  }
  return count;
}

/* Insertions, deletions, replacements and swaps of neighbours. */
static int count_edits(const gunichar *a, int a_length, const gunichar *b, int b_length) {
  int edits[MAX_LETTERS + 1][MAX_LETTERS + 1];
  for (int i = 0; i <= a_length; i++) {
    for (int j = 0; j <= b_length; j++) {
      if (i == 0 || j == 0) {
        edits[i][j] = i + j;
        continue;
      }
      int best = MIN(edits[i - 1][j], edits[i][j - 1]) + 1;
      best = MIN(best, edits[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
      if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
        best = MIN(best, edits[i - 2][j - 2] + 1);
      edits[i][j] = best;
    }
  }
  return edits[a_length][b_length];
}

void kl_suggestion_init(KlSuggestion *suggestion, const char *misspelt) {
  g_autofree char *valid = g_utf8_make_valid(misspelt, -1);
  suggestion->length = spell_out(valid, suggestion->wanted);
  /* Up to a third of the letters may be wrong. */
  suggestion->best_distance = suggestion->length / 3 + 1;
  suggestion->best = NULL;
}

void kl_suggestion_offer(KlSuggestion *suggestion, const char *candidate) {
  gunichar letters[MAX_LETTERS];
  int length = spell_out(candidate, letters);
  if (length < 0 || suggestion->length < 0 ||
      ABS(length - suggestion->length) >= suggestion->best_distance)
    return;
  int distance = count_edits(suggestion->wanted, suggestion->length, letters, length);
  if (distance < suggestion->best_distance) {
    suggestion->best_distance = distance;
    suggestion->best = candidate;
  }
}

bool kl_name_parse_numbered(const char *key, const char *prefix, bool look_alikes,
                            guint32 *number) {
  for (; *prefix != '\0'; prefix = g_utf8_next_char(prefix), key = g_utf8_next_char(key)) {
    gunichar letter = g_utf8_get_char(key);
    if ((look_alikes ? fold_look_alike(letter) : letter) != g_utf8_get_char(prefix))
      return false;
  }
  if (*key == '\0' || key[strspn(key, "0123456789")] != '\0')
    return false;
  guint64 value = g_ascii_strtoull(key, NULL, 10);
  *number = (guint32)MIN(value, G_MAXUINT32);
  return true;
}

const char *kl_name_pick(const char *russian, const char *english) {
  return g_str_has_prefix(g_get_language_names()[0], "ru") ? russian : english;
}
