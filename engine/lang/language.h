/* A front end: what one language adds to the shared pipeline. */
#pragma once

#include "engine/base/diagnostics.h"
#include "engine/lang/tree.h"

/* A family of variables that need no declaration: "пв" and a number. */
typedef struct {
  const char *prefix; /* a key */
  KlType type;
  KlStorage storage;
} KlImplicitFamily;

#define KL_INTERMEDIATE_FAMILIES                                                                  \
  { "пв", KL_TYPE_F32, KL_STORAGE_INTERMEDIATE }, { "пц", KL_TYPE_I16, KL_STORAGE_INTERMEDIATE }, \
  {                                                                                               \
    "пл", KL_TYPE_BOOL, KL_STORAGE_INTERMEDIATE                                                   \
  }

typedef struct KlChecker KlChecker;

struct KlLanguage {
  const char *id;                   /* "krugol" */
  const char *name;                 /* for people: "КРУГОЛ" */
  KlDialect dialect;                /* its rules for types and calls, and its side of the library */
  const char *extension;            /* ".krg" */
  const char *const *keywords;      /* as the manuals spell them; ends with NULL */
  const KlImplicitFamily *implicit; /* ends with a zeroed element */
  /* Adds to the tree the units, entries and variables of the KlSource elements. */
  void (*parse)(KlTree *tree, const GPtrArray *sources, KlDiagnostics *diagnostics);
  /* May be NULL. Makes the unit's body, already checked, once the declarations are known. */
  void (*check)(KlChecker *checker, KlUnit *unit);
  /* May be NULL. Comes earlier, while the unit can still be given instances of blocks. */
  void (*prepare)(KlChecker *checker, KlUnit *unit);
  /* May be NULL. Comes once, when every unit of every language is checked. */
  void (*finish)(KlChecker *checker);
};

/* Every language; ends with NULL. */
extern const KlLanguage *const kl_languages[];
/* For messages: “.krg”, “.kst”. */
char *kl_languages_list_extensions(void);

/* By the file's extension, in any letter case; NULL if no language has it. */
const KlLanguage *kl_language_for_path(const char *path);

/* In any letter case. */
bool kl_language_has_keyword(const KlLanguage *language, const char *name);

/* The family that `key` belongs to, or NULL. The number is not checked against its limit. */
const KlImplicitFamily *kl_language_find_implicit(const KlLanguage *language, const char *key,
                                                  bool look_alikes, uint32_t *number);

typedef struct {
  KlPlatform platform;
  KlPointTable *points;         /* may be NULL */
  KlAttributeTable *attributes; /* may be NULL */
  const GPtrArray *listed;      /* may be NULL; for each line of programs.lst, a source or NULL */
  const GPtrArray *plant;       /* may be NULL; those of the sources that are models of the plant */
} KlAnalysisOptions;

/* Parses and checks the KlSource elements, given in the order in which they run. Always returns
 * a tree: after errors it still has the units and variables that could be made out. Safe on any
 * thread. */
KlTree *kl_analyse(const GPtrArray *sources, const KlAnalysisOptions *options,
                   KlDiagnostics *diagnostics);
