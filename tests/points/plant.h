/* A rig with a variable table, and sequences written as text. */
#pragma once

#include "tests/support/rig.h"

/* `table` is the text of a CSV file. NULL after errors. */
KlProgram *kl_plant_try_compile(const char *table, const char *text, KlDiagnostics *diagnostics);
KlRig *kl_plant_new(const char *table, const char *text);

/* Runs a cycle for each word of `values`, writing it to `input` first unless it is ".". Asserts
 * that `output` reads as the words of `expected`, to six digits. */
#define kl_plant_assert(rig, input, values, output, expected)           \
  G_STMT_START {                                                        \
    g_autofree char *found = kl_plant_play(rig, input, values, output); \
    g_assert_cmpstr(found, ==, expected);                               \
  }                                                                     \
  G_STMT_END
char *kl_plant_play(KlRig *rig, const char *input, const char *values, const char *output);

/* Asserts the events since the last call, each as "cycle status position: text\n". */
#define kl_plant_assert_events(rig, expected)           \
  G_STMT_START {                                        \
    g_autofree char *found = kl_plant_take_events(rig); \
    g_assert_cmpstr(found, ==, expected);               \
  }                                                     \
  G_STMT_END
char *kl_plant_take_events(KlRig *rig);
