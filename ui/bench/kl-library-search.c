#include "ui/bench/kl-library-search.h"

#include "engine/base/name.h"

#include <glib/gi18n-lib.h>

typedef enum { WHOLE_NAME, NAME_START, IN_SUMMARY, IN_NAME, IN_HELP, NO_MATCH } Rank;

static Rank rank_name(const char *name, const char *query) {
  g_autofree char *folded = kl_name_fold(name);
  if (g_str_has_prefix(folded, query))
    return g_str_equal(folded, query) ? WHOLE_NAME : NAME_START;
  return strstr(folded, query) != NULL ? IN_NAME : NO_MATCH;
}

/* In English and in the user's language. */
static void add_message(GString *out, const char *message) {
  if (message != NULL)
    g_string_append_printf(out, " %s %s", message, _(message));
}

static void add_pins(GString *out, const KlPin *pins) {
  for (guint i = 0; i < kl_pin_count(pins); i++) {
    g_string_append_printf(out, " %s %s", pins[i].name_ru, pins[i].name_en);
    add_message(out, pins[i].help);
  }
}

static bool starts_a_word(const char *text, const char *word) {
  for (const char *at = text; (at = strstr(at, word)) != NULL; at++)
    if (at == text || !g_unichar_isalpha(g_utf8_get_char(g_utf8_prev_char(at))))
      return true;
  return false;
}

static bool has_words(const char *text, char **words) {
  g_autofree char *folded = kl_name_fold(text);
  for (char **word = words; *word != NULL; word++)
    if (**word != '\0' && !starts_a_word(folded, *word))
      return false;
  return true;
}

static Rank rank_purpose(const KlEntry *entry, char **words) {
  const KlFunction *function = entry->function;
  g_autofree char *names = g_strjoinv(" ", entry->names);
  g_autoptr(GString) text = g_string_new(names);
  g_string_append_printf(text, " %s %s", kl_dialect_name(entry->dialect),
                         kl_dialect_id(entry->dialect));
  add_message(text, function->group);
  add_message(text, function->summary);
  if (has_words(text->str, words))
    return IN_SUMMARY;
  add_message(text, function->help);
  add_pins(text, function->inputs);
  add_pins(text, function->outputs);
  return has_words(text->str, words) ? IN_HELP : NO_MATCH;
}

static Rank rank_entry(const KlEntry *entry, const char *query, char **words) {
  Rank best = NO_MATCH;
  for (char **name = entry->names; *name != NULL; name++) {
    Rank rank = rank_name(*name, query);
    best = MIN(best, rank);
  }
  /* Variants would crowd the list, so they wait until their suffix is begun. */
  if (entry->variant != NULL)
    return best <= NAME_START && strchr(query, '_') != NULL ? best : NO_MATCH;
  return best <= NAME_START ? best : MIN(best, rank_purpose(entry, words));
}

GPtrArray *kl_library_search(const char *query) {
  g_autofree char *bare = g_strstrip(g_strdup(query));
  g_autofree char *folded = kl_name_fold(bare);
  g_auto(GStrv) words = g_strsplit(folded, " ", -1);
  const KlEntry *named = kl_catalogue_find(bare);
  /* No list has INT_TO_REAL and its like. */
  if (named == NULL)
    named = kl_catalogue_find_in(KL_DIALECT_IEC, bare);
  const GPtrArray *entries = kl_catalogue_list();
  g_autofree Rank *ranks = g_new(Rank, entries->len);
  for (guint i = 0; i < entries->len; i++)
    ranks[i] = entries->pdata[i] == named ? NO_MATCH : rank_entry(entries->pdata[i], folded, words);

  GPtrArray *found = g_ptr_array_new();
  if (named != NULL)
    g_ptr_array_add(found, (gpointer)named);
  for (Rank rank = WHOLE_NAME; rank < NO_MATCH; rank++)
    for (guint i = 0; i < entries->len; i++)
      if (ranks[i] == rank)
        g_ptr_array_add(found, entries->pdata[i]);
  return found;
}
