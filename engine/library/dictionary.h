/* Dictionaries of events: the built-in system one, and those in a project's CSV files. */
#pragma once

#include "engine/base/format.h"
#include "engine/base/service.h"

enum { KL_SYSTEM_DICTIONARY = 301 };

extern const KlServiceClass kl_dictionary_service;

/* The service's setup. */
typedef struct KlDictionaries KlDictionaries;

typedef struct {
  KlStatus status;
  KlFormat *format;
} KlDictionaryEntry;

/* NULL if there is no such event, or `dictionaries` is NULL. */
const KlDictionaryEntry *kl_dictionary_find(const KlDictionaries *dictionaries, int dictionary,
                                            int code);
