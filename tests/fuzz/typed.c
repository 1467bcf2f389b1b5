/* One line, as users type it into an option or a field. Every such parser gets it, and what one
 * accepts must read back from the form in which Klapan writes it. */
#include "engine/base/format.h"
#include "engine/base/iec-text.h"
#include "engine/base/platform.h"
#include "engine/base/status.h"
#include "engine/base/time.h"
#include "engine/debug/expression.h"
#include "engine/debug/history.h"
#include "engine/library/iec/texts.h"
#include "engine/scenario/training/exercise.h"
#include "simio/sim/generator.h"
#include "simio/sim/world.h"
#include "tests/fuzz/seeds.h"
#include "tests/fuzz/workbench.h"

#include <math.h>

typedef struct {
  KlSuite *suite;
  KlRuntime *runtime;
} Fixture;

static void *set_up(void) {
  g_autoptr(KlWorkbench) built = kl_workbench_open(KL_SAMPLE_PROJECT);
  Fixture *fixture = g_new(Fixture, 1);
  *fixture = (Fixture){ kl_suite_new(built->project, built->program, &kl_sim_world),
                        kl_workbench_start(built->program, built->journal, G_USEC_PER_SEC) };
  kl_workbench_run(fixture->runtime);
  return fixture;
}

static void tear_down(void *data) {
  Fixture *fixture = data;
  kl_runtime_free(fixture->runtime);
  kl_suite_unref(fixture->suite);
  g_free(fixture);
}

static bool try_value(const char *text, KlType type) {
  g_autoptr(GError) error = NULL;
  KlValue value, again;
  g_free(kl_value_format(kl_iec_read_text(text, type)));
  if (!kl_fuzz_check_error(kl_value_parse(type, text, &value, &error), &error))
    return false;
  g_autofree char *written = kl_value_format(value);
  g_assert_true(kl_value_parse(type, written, &again, NULL));
  g_autofree char *rewritten = kl_value_format(again);
  g_assert_cmpstr(rewritten, ==, written);
  return true;
}

static bool try_times(const char *text) {
  g_autoptr(GError) error = NULL;
  int64_t time_us = 0, again_us = 0;
  kl_kaskad_duration_parse(text, strlen(text), &time_us);
  if (kl_fuzz_check_error(kl_time_parse(text, &time_us, &error), &error))
    g_free(kl_time_format(time_us));
  if (!kl_fuzz_check_error(kl_duration_parse(text, &time_us, &error), &error))
    return false;
  g_autofree char *written = kl_duration_format(time_us);
  g_assert_true(kl_duration_parse(written, &again_us, NULL));
  g_assert_cmpint(again_us, ==, time_us);
  return true;
}

static bool try_iec_literals(const char *text) {
  g_autoptr(GError) error = NULL;
  KlValue value;
  for (KlIecTimeForm form = 0; form <= KL_IEC_DATE_AND_TIME; form++)
    kl_fuzz_check_error(kl_iec_time_parse(text, form, &value, &error), &error);
  if (*text == '\'' || *text == '"') {
    const char *end = NULL;
    g_autofree char *string = kl_iec_string_read(text, &end, &error);
    kl_fuzz_check_error(string != NULL, &error);
    g_assert_true(end > text && end <= text + strlen(text));
  }
  return kl_fuzz_check_error(kl_iec_number_parse(text, KL_TYPE_NONE, &value, &error), &error);
}

static void try_format(const char *text) {
  const KlValue values[] = {
    kl_value_real(KL_TYPE_F64, -1e308), kl_value_real(KL_TYPE_I16, -5),
    kl_value_real(KL_TYPE_F32, NAN),    kl_value_real(KL_TYPE_BOOL, 1),
    kl_value_real(KL_TYPE_F32, 0.015),
  };
  g_autoptr(GError) error = NULL;
  g_autofree char *written = kl_format_text(text, values, G_N_ELEMENTS(values), &error);
  if (kl_fuzz_check_error(written != NULL, &error))
    g_assert_true(g_utf8_validate(written, -1, NULL));
}

static bool try_settings(const char *text) {
  g_autoptr(GError) error = NULL;
  KlPlatform platform;
  KlStatus status;
  size_t budget = 0;
  KlGenerator generator, again;
  kl_status_parse(text, &status);
  kl_fuzz_check_error(kl_platform_parse(text, &platform, &error), &error);
  kl_fuzz_check_error(kl_history_parse_budget(text, &budget, &error), &error);
  if (!kl_fuzz_check_error(kl_generator_parse(text, &generator, &error), &error))
    return false;
  g_autofree char *written = kl_generator_format(generator);
  g_assert_true(kl_generator_parse(written, &again, NULL));
  g_assert_true(again.wave == generator.wave && again.low == generator.low &&
                again.high == generator.high);
  return true;
}

static bool try_expression(const Fixture *fixture, const char *text) {
  g_autoptr(GError) error = NULL;
  const uint8_t *image = kl_runtime_get_image(fixture->runtime);
  g_autoptr(KlExpression) expression =
      kl_expression_new(fixture->suite->program, text, NULL, &error);
  if (!kl_fuzz_check_error(expression != NULL, &error))
    return false;
  g_free(kl_value_format(kl_expression_evaluate(expression, image)));
  g_free(kl_expression_describe_overrun(expression, image));
  return true;
}

static bool try_order(const Fixture *fixture, const char *text) {
  g_autoptr(GError) error = NULL;
  g_autoptr(KlOrder) order = kl_order_new(fixture->suite, text, (KlOrderTime){ 0 }, &error);
  return kl_fuzz_check_error(order != NULL, &error);
}

static bool run(void *fixture, KlFuzzInput input) {
  g_autoptr(KlSource) source = kl_fuzz_decode(input, "");
  if (source == NULL)
    return false;
  /* Of its own size, so that a sanitizer sees a read past its end. */
  g_autofree char *text = g_strdup(kl_source_get_text(source));
  int takers = try_times(text) + try_iec_literals(text) + try_settings(text) +
               try_expression(fixture, text) + try_order(fixture, text);
  for (KlType type = KL_TYPE_NONE + 1; type < KL_TYPE_COUNT; type++)
    takers += try_value(text, type) && type != KL_TYPE_STRING;
  try_format(text);
  return takers > 0;
}

static void add_seeds(GPtrArray *seeds) { kl_seeds_add_lines(seeds, "tests/fuzz/seeds/typed.txt"); }

const KlFuzzTarget kl_fuzz_typed = { "typed", .add_seeds = add_seeds, set_up, tear_down, run };
