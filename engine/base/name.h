/* How names compare: case is ignored, and ё is е. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* Two names are the same when their keys are. `length` is in bytes, or -1. */
char *kl_name_key(const char *name, gssize length);
void kl_name_append_key(GString *out, const char *name, gssize length);

/* The same for keys that differ only in Latin and Cyrillic letters that look alike. */
char *kl_name_skeleton(const char *key);

/* Finds the known name that a misspelt one most likely stands for. */
typedef struct {
  gunichar wanted[48];
  int length;
  int best_distance;
  const char *best; /* borrowed; NULL if no candidate came near enough */
} KlSuggestion;

void kl_suggestion_init(KlSuggestion *suggestion, const char *misspelt);
void kl_suggestion_offer(KlSuggestion *suggestion, const char *candidate);
