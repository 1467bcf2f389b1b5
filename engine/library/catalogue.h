/* The library by name. */
#pragma once

#include "engine/library/function.h"

/* What a name stands for: a function, or one variant of a typed function. */
typedef struct {
  const KlFunction *function;
  const KlVariant *variant; /* NULL under the plain name */
  char **names;             /* the documented ones, Russian first; ends with NULL */
  KlDialect dialect;        /* whose own it is */
} KlEntry;

/* All the KlEntry elements, by family; a typed function's plain name precedes its variants.
 * Only КРУГОЛ's variants have names, and so entries. */
const GPtrArray *kl_catalogue_list(void);
/* Those left out of that list, though they are found by name: the hundreds of conversions of
 * IEC 61131-3 whose names say their types, like INT_TO_REAL. */
const GPtrArray *kl_catalogue_list_pairs(void);

/* In any letter case, by a documented name, an alias, or a name with the other suffix. Where
 * names clash, the dialect's own wins. Those of IEC 61131-3 are found only in that dialect. */
const KlEntry *kl_catalogue_find_in(KlDialect dialect, const char *name);
/* The same in КРУГОЛ. */
const KlEntry *kl_catalogue_find(const char *name);
/* The KlEntry elements whose names differ from `name` only in look-alike letters, or NULL. */
const GPtrArray *kl_catalogue_find_look_alikes(KlDialect dialect, const char *name);

KlAvailability kl_entry_get_availability(const KlEntry *entry);
/* A translated sentence on what its fidelity means. */
const char *kl_entry_describe_fidelity(const KlEntry *entry);
KlType kl_entry_get_pin_type(const KlEntry *entry, const KlPin *pin);
/* For people, in its own dialect: "(Лог Выход, Вещ32 Прошло) = ТЗ([Цел16 Номер], Лог Вход, Вещ32
 * Задержка)". */
char *kl_entry_format_signature(const KlEntry *entry, const char *name);
/* As that dialect would call it: "DT_Get(): DATETIME", or "TS_01(I: INTEGER, … → J: INTEGER, …)".
 */
char *kl_entry_format_signature_in(KlDialect dialect, const KlEntry *entry, const char *name);
