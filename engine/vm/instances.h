/* The memory of library blocks, by name. kl_program_find() takes "ТЗ[5].Прошло" for a numbered
 * instance, and "Насосы.ТЗ@24.Прошло" for the one without a number at line 24 of that unit; a
 * second on that line is "ТЗ@24[2]". The unit may be left out if it is the scope, or the only one.
 */
#pragma once

#include "engine/vm/program.h"

typedef struct {
  const KlInvocation *call; /* the first that uses it */
  const KlUnit *unit;
  char *name; /* "ТЗ[5]", "Насосы.ТЗ@24"; or, for a computed number, "ТЗ" */
  /* With a computed number: "ТЗ[1]" up to this number exist. Else 0. */
  uint32_t count;
} KlInstance;

/* "Фил_в32": each variant has instances of its own, so they go by the typed name. */
char *kl_invocation_name_kind(const KlInvocation *call);

/* KlInstance, one for each call of a function that has fields, in the order of the text. */
GArray *kl_program_list_instances(const KlProgram *program);

/* The memory of one instance. */
typedef struct {
  const KlInvocation *call;
  uint32_t memory;      /* its offset in the state image */
  const KlField *field; /* the one that the name ends with, or NULL */
} KlBlock;

/* Finds "ТЗ[5]" as well as "ТЗ[5].Прошло". */
bool kl_program_find_block(const KlProgram *program, const char *name, const KlUnit *scope,
                           KlBlock *block);
KlPlace kl_block_get_place(KlBlock block, const KlField *field);

/* For kl_program_find(). `key` is that of a name with “[” or “@” in it. */
bool kl_program_find_field(const KlProgram *program, const char *key, const KlUnit *scope,
                           KlPlace *place, GError **error);
