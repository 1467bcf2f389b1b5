/* Which names the files declare as functions or procedures, and as globals. The parser must know
 * this ahead for a few forms; the files are read through for it when one first comes up. */
#pragma once

#include "engine/lang/krugol/lexer.h"

typedef struct {
  KlTree *tree;
  const GPtrArray *sources;
  KlVocabulary *vocabulary;
  GHashTable *units, *globals; /* keys; NULL until the first question */
} KlSurvey;

void kl_survey_clear(KlSurvey *survey);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KlSurvey, kl_survey_clear)

bool kl_survey_has_unit(KlSurvey *survey, const char *key);
bool kl_survey_has_global(KlSurvey *survey, const char *key);
