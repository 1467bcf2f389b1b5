/* The words of the format, and the cutting of a line into them. */
#pragma once

#include "engine/base/source.h"

typedef enum {
  KL_WORD_VERSION,
  KL_WORD_SCENARIO,
  KL_WORD_PERIOD,
  KL_WORD_START,
  KL_WORD_SET,
  KL_WORD_FORCE,
  KL_WORD_RELEASE,
  KL_WORD_ACKNOWLEDGE,
  KL_WORD_WAIT_UNTIL,
  KL_WORD_WAIT,
  KL_WORD_EXPECT,
  KL_WORD_ALWAYS,
  KL_WORD_NEVER,
  KL_WORD_EVENT, /* from here on, they never start a line */
  KL_WORD_AT,
  KL_WORD_WITHIN,
  KL_WORD_FOR,
} KlScenarioWord;

/* In the user's language. */
const char *kl_scenario_word_spell(KlScenarioWord word);
const char *kl_scenario_word_spell_in(KlScenarioWord word, bool in_russian);
/* "2m5.5s", or the same with Russian units. */
char *kl_scenario_format_duration(int64_t duration_us, bool in_russian);

/* A phrase is a part of a line, with no spaces at its ends. */
typedef KlOrigin KlPhrase;

/* The line without its comment. */
KlPhrase kl_phrase_of_line(KlSource *source, int line);
char *kl_phrase_dup(KlPhrase phrase);
/* Cuts the first word off `rest`. */
KlPhrase kl_phrase_take_first(KlPhrase *rest);
/* If `rest` starts with these words, in any letter case, cuts them off. */
bool kl_phrase_take_text(KlPhrase *rest, const char *words);
/* The same for either spelling. */
bool kl_phrase_take(KlPhrase *rest, KlScenarioWord word);
/* Cuts `rest` in two at the first "=". */
bool kl_phrase_cut_value(KlPhrase *rest, KlPhrase *value);
/* If `rest` ends as in "within 5s", cuts that off and returns the word; else -1. */
int kl_phrase_cut_time(KlPhrase *rest, KlPhrase *time);
/* What is between the quotation marks; NULL unless it is all in one pair of them. */
char *kl_phrase_unquote(KlPhrase phrase);
/* As kl_phrase_dup(), but with a point for each decimal comma outside quotation marks. */
char *kl_phrase_dup_with_points(KlPhrase phrase);
