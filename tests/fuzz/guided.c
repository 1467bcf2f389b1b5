/* A target under libFuzzer, for tools/fuzz.py. KLAPAN_FUZZ_TARGET names it, and its seeds are
 * written to the folder KLAPAN_FUZZ_SEEDS. With no name, this lists the targets. */
#include "tests/fuzz/mutate.h"
#include "tests/fuzz/workbench.h"

#include <stdio.h>

/* NOLINTBEGIN(readability-identifier-naming): libFuzzer's interface. */
int LLVMFuzzerInitialize(int *count, char ***arguments);
int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size);
size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed);
size_t LLVMFuzzerMutate(uint8_t *bytes, size_t size, size_t room);

/* libFuzzer passes no data of ours. */
static const KlFuzzTarget *target;
static GPtrArray *seeds;
static void *fixture;
static GRand *generator;

static void write_seeds(const char *folder) {
  for (guint i = 0; i < seeds->len; i++) {
    g_autofree char *path = g_strdup_printf("%s/seed-%u", folder, i);
    KlFuzzInput seed;
    seed.bytes = g_bytes_get_data(seeds->pdata[i], &seed.size);
    kl_workbench_write(path, seed);
  }
}

int LLVMFuzzerInitialize(int *count, char ***arguments) {
  const char *name = g_getenv("KLAPAN_FUZZ_TARGET");
  for (const KlFuzzTarget *const *each = kl_fuzz_targets; *each != NULL; each++) {
    if (name == NULL)
      puts((*each)->name);
    else if (g_str_equal((*each)->name, name))
      target = *each;
  }
  if (target == NULL)
    exit(name != NULL);
  g_log_set_always_fatal(G_LOG_LEVEL_CRITICAL | G_LOG_LEVEL_WARNING);
  seeds = kl_fuzz_target_list_seeds(target);
  if (g_getenv("KLAPAN_FUZZ_SEEDS") != NULL)
    write_seeds(g_getenv("KLAPAN_FUZZ_SEEDS"));
  fixture = target->set_up != NULL ? target->set_up() : NULL;
  generator = g_rand_new();
  return 0;
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t size) {
  target->run(fixture, (KlFuzzInput){ bytes, size });
  return 0;
}

size_t LLVMFuzzerCustomMutator(uint8_t *bytes, size_t size, size_t room, unsigned seed) {
  if (g_rand_int_range(generator, 0, 4) == 0)
    return LLVMFuzzerMutate(bytes, size, room);
  g_autoptr(GString) input = g_string_new_len((const char *)bytes, (gssize)size);
  kl_fuzz_mutate(input, target, seeds, generator);
  memcpy(bytes, input->str, MIN(input->len, room));
  return MIN(input->len, room);
}
/* NOLINTEND(readability-identifier-naming) */
