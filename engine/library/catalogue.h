/* The library by name. */
#pragma once

#include "engine/library/function.h"

/* What a name stands for: a function, or one variant of a typed function. */
typedef struct {
  const KlFunction *function;
  const KlVariant *variant; /* NULL under the plain name */
  char **names;             /* the documented ones, Russian first; ends with NULL */
} KlEntry;

/* All the KlEntry elements, by family; a typed function's plain name precedes its variants. */
const GPtrArray *kl_catalogue_list(void);

/* In any letter case, by a documented name, an alias, or a name with the other suffix. */
const KlEntry *kl_catalogue_find(const char *name);
/* The KlEntry elements whose names differ from `name` only in look-alike letters, or NULL. */
const GPtrArray *kl_catalogue_find_look_alikes(const char *name);

KlAvailability kl_entry_get_availability(const KlEntry *entry);
KlType kl_entry_get_pin_type(const KlEntry *entry, const KlPin *pin);
/* For people: "(Лог Выход, Вещ32 Прошло) = ТЗ([Цел16 Номер], Лог Вход, Вещ32 Задержка)". */
char *kl_entry_format_signature(const KlEntry *entry, const char *name);
