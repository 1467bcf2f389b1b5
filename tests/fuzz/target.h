/* Fuzz targets: each hands arbitrary bytes to some of our parsers, and uses what they accept. A
 * fault is a crash, a sanitizer's report or a broken promise. See docs/testing.md. */
#pragma once

#include "engine/base/diagnostics.h"

typedef struct {
  const uint8_t *bytes;
  size_t size;
} KlFuzzInput;

typedef struct {
  const char *name;
  bool is_binary; /* its inputs have fields at fixed places, not words and lines */
  /* Adds GBytes to start from. */
  void (*add_seeds)(GPtrArray *seeds);
  /* These two make and free what all inputs share. Both may be NULL. */
  void *(*set_up)(void);
  GDestroyNotify tear_down;
  /* Whether the input was accepted. */
  bool (*run)(void *fixture, KlFuzzInput input);
} KlFuzzTarget;

extern const KlFuzzTarget kl_fuzz_krugol, kl_fuzz_kaskad, kl_fuzz_iec, kl_fuzz_plcopen,
    kl_fuzz_project, kl_fuzz_variables, kl_fuzz_tables, kl_fuzz_lists, kl_fuzz_scenario,
    kl_fuzz_mimic, kl_fuzz_state, kl_fuzz_database, kl_fuzz_typed, kl_fuzz_console,
    kl_fuzz_exchange, kl_fuzz_modbus, kl_fuzz_iec104, kl_fuzz_hart;

/* Those that are built; ends with NULL. */
extern const KlFuzzTarget *const kl_fuzz_targets[];

/* GBytes. */
GPtrArray *kl_fuzz_target_list_seeds(const KlFuzzTarget *target);

/* Where a target has several kinds of input, the first byte picks one: '0', '1' and so on. */
guint kl_fuzz_take_choice(KlFuzzInput *input, guint count);
/* The input as a text file. NULL if it is none. */
KlSource *kl_fuzz_decode(KlFuzzInput input, const char *path);

/* Every refusal has a message, and every message is text with a place inside its file. */
void kl_fuzz_check_diagnostics(KlDiagnostics *diagnostics, bool is_accepted);
/* The same for one error, which it clears. Returns `is_accepted`. */
bool kl_fuzz_check_error(bool is_accepted, GError **error);
