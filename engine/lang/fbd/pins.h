/* What the pins of a library function are called on a block. */
#pragma once

#include "engine/lang/fbd/file.h"
#include "engine/library/catalogue.h"

/* Any block may have these two: it runs only while EN is 1, and ENO repeats EN. */
#define KL_FBD_ENABLE "EN"
#define KL_FBD_ENABLED "ENO"

/* Repeats count on: "Вход2", "Вход3"; "Часть", "Часть2". */
char *kl_fbd_name_input(const KlFunction *function, uint32_t index, bool is_russian);

/* The index of the input with that Russian or English name, or -1. Inputs also go by the manuals'
 * X1, X2 …, and an operator's by the names that IEC 61131-3 gives them: IN, IN1, IN2 …. */
int kl_fbd_find_input(const KlFunction *function, const char *name);
/* Whether it is called EN, or ENO. */
bool kl_fbd_pin_is_enabling(const KlFbdPin *pin);

/* Whether a function's result may be called so. */
bool kl_fbd_names_result(const KlFbdPin *output);
/* Whether the function has all the block's pins, and the block has the function's first input. */
bool kl_fbd_has_pins_of(const KlFbdElement *block, const KlEntry *entry);
/* The standard's own function or block of that name, or NULL. */
const KlEntry *kl_fbd_find_standard(const char *name);
/* What the block's type means in the library, in a diagram of that file; may be NULL. */
const KlEntry *kl_fbd_find_entry(const KlFbdFile *file, const KlFbdElement *block);
/* The same where only the name is known. */
const KlEntry *kl_fbd_find_named(const KlFbdFile *file, const char *name);
/* The name by which a block of that file's diagrams means this entry; NULL if none does. */
const char *kl_fbd_name_entry(const KlFbdFile *file, const KlEntry *entry);
/* The index of the pin among those of its side, whatever the entry's dialect; or -1. */
int kl_fbd_find_pin(const KlEntry *entry, const KlFbdPin *pin);

/* `entry`, which may be NULL, is what the block's type means in КРУГОЛ. Каскад's function of that
 * name, or else the standard's, comes instead if only its pins are the block's. */
const KlEntry *kl_fbd_choose_namesake(const KlFbdElement *block, const KlEntry *entry);
