/* What the pins of a library function are called on a block. */
#pragma once

#include "engine/library/function.h"

/* Any block may have these two: it runs only while EN is 1, and ENO repeats EN. */
#define KL_FBD_ENABLE "EN"
#define KL_FBD_ENABLED "ENO"

/* Repeats count on: "Вход2", "Вход3"; "Часть", "Часть2". */
char *kl_fbd_name_input(const KlFunction *function, uint32_t index, bool is_russian);

/* The index of the pin with that Russian or English name, or -1. An operator's pins also go by the
 * names that IEC 61131-3 gives them: IN, IN1, IN2 … and OUT. */
int kl_fbd_find_input(const KlFunction *function, const char *name);
int kl_fbd_find_output(const KlFunction *function, const char *name);
