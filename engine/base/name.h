/* How names compare: case is ignored, and ё is е. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Two names are the same when their keys are. `length` is in bytes, or -1. */
char *kl_name_key(const char *name, gssize length);
void kl_name_append_key(GString *out, const char *name, gssize length);
bool kl_name_has_key(const char *name, const char *key);

/* The same for keys that differ only in Latin and Cyrillic letters that look alike. */
char *kl_name_skeleton(const char *key);
/* The skeleton of a name, or of any text, as it was written. */
char *kl_name_fold(const char *name);

/* The first in a Russian locale, else the second. */
const char *kl_name_pick(const char *russian, const char *english);

/* Finds the known name that a misspelt one most likely stands for. */
typedef struct {
  gunichar wanted[48];
  int length;
  int best_distance;
  const char *best; /* borrowed; NULL if no candidate came near enough */
} KlSuggestion;

void kl_suggestion_init(KlSuggestion *suggestion, const char *misspelt);
void kl_suggestion_offer(KlSuggestion *suggestion, const char *candidate);

/* Reads a name made of `prefix` (a key) and a number, such as "пв12". A huge number gives
 * UINT32_MAX. With `look_alikes`, Latin letters may stand for the Cyrillic ones they resemble. */
bool kl_name_parse_numbered(const char *key, const char *prefix, bool look_alikes, guint32 *number);
