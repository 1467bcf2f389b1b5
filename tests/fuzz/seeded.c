/* The short run of every fuzz target: the same mutations each time. */
#include "tests/fuzz/mutate.h"

enum { MUTANTS = 150, RANDOM_SEED = 1 };

/* In a block of its own size, so that a sanitizer sees a read past its end. */
static bool run(const KlFuzzTarget *target, void *fixture, const void *bytes, size_t size) {
  g_autofree uint8_t *copy = size > 0 ? g_memdup2(bytes, size) : g_malloc0(1);
  return target->run(fixture, (KlFuzzInput){ copy, size });
}

static bool accepts_a_seed(const KlFuzzTarget *target, void *fixture, const GPtrArray *seeds) {
  for (guint i = 0; i < seeds->len; i++)
    if (run(target, fixture, g_bytes_get_data(seeds->pdata[i], NULL),
            g_bytes_get_size(seeds->pdata[i])))
      return true;
  return false;
}

static void test_target(const void *data) {
  const KlFuzzTarget *target = data;
  g_autoptr(GPtrArray) seeds = kl_fuzz_target_list_seeds(target);
  g_autoptr(GRand) random = g_rand_new_with_seed(RANDOM_SEED);
  void *fixture = target->set_up != NULL ? target->set_up() : NULL;
  /* Or else the seeds have gone stale, and nothing past the first check is reached. */
  g_assert_true(accepts_a_seed(target, fixture, seeds));
  int refused = !run(target, fixture, "", 0);
  for (int i = 0; i < MUTANTS; i++) {
    size_t size = 0;
    const char *seed = g_bytes_get_data(seeds->pdata[g_rand_int(random) % seeds->len], &size);
    g_autoptr(GString) input = g_string_new_len(seed, (gssize)size);
    kl_fuzz_mutate(input, target, seeds, random);
    refused += !run(target, fixture, input->str, input->len);
  }
  if (target->tear_down != NULL)
    target->tear_down(fixture);
  g_test_message("%d of %d were refused", refused, MUTANTS + 1);
  g_assert_cmpint(refused, >, 0);
}

int main(int count, char **arguments) {
  g_test_init(&count, &arguments, NULL);
  for (const KlFuzzTarget *const *target = kl_fuzz_targets; *target != NULL; target++) {
    g_autofree char *path = g_strconcat("/fuzz/", (*target)->name, NULL);
    g_test_add_data_func(path, *target, test_target);
  }
  return g_test_run();
}
