#include "ui/bench/kl-bench.h"

#include "engine/lang/language.h"
#include "engine/library/word.h"
#include "ui/bench/kl-library-search.h"

#include <float.h>
#include <math.h>

static KlBench *open_shape(KlBenchShape shape, KlBench *previous) {
  g_autoptr(GError) error = NULL;
  KlBench *bench = kl_bench_open(&shape, previous, &error);
  if (bench == NULL)
    g_error("%s: %s", shape.entry->names[0], error->message);
  return bench;
}

static KlBench *open_bench(const char *name) {
  return open_shape((KlBenchShape){ .entry = kl_catalogue_find(name) }, NULL);
}

static const KlBenchPort *input(KlBench *bench, guint index) {
  return kl_port_at(kl_bench_get_call(bench)->inputs, index);
}

static void set(KlBench *bench, guint index, double number) {
  kl_bench_set_value(bench, input(bench, index), kl_value_real(KL_TYPE_F64, number));
}

static double get_output(KlBench *bench, guint index) {
  return kl_value_to_double(
      kl_bench_get_value(bench, kl_port_at(kl_bench_get_call(bench)->outputs, index)));
}

static void assert_text(char *text, const char *expected) {
  g_assert_cmpstr(text, ==, expected);
  g_free(text);
}

/* Pasted between two statements. Odd values may earn a warning, but the first ones must not. */
static void assert_copy_compiles(KlBench *bench, bool may_warn) {
  g_autofree char *code = kl_bench_format_code(bench);
  const KlBenchShape *shape = &kl_bench_get_call(bench)->shape;
  KlDialect dialect = shape->entry->dialect;
  int section = g_str_has_prefix(code, "VAR ") ? (int)strcspn(code, "\n") : 0;
  g_autofree char *text =
      dialect == KL_DIALECT_IEC ? g_strdup_printf("PROGRAM main\n%s\nEND_PROGRAM\n", code)
      : dialect == KL_DIALECT_KASKAD
          ? g_strdup_printf("%.*s\nBEGIN\n%s\nпв902 := 1.0;\nEND;\n", section, code, code + section)
          : g_strdup_printf("Программа Моя\nНачало\n  пв900 = пв901\n%s\n  пв902 = 1\nКонец\n",
                            code);
  static const char *const paths[KL_DIALECT_COUNT] = { "main.krg", "main.kst", "main.st" };
  g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func((GDestroyNotify)kl_source_unref);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_ptr_array_add(sources, kl_source_new(paths[dialect], text));
  g_autoptr(KlTree) tree = kl_analyse(sources, &(KlAnalysisOptions){ 0 }, diagnostics);
  g_autoptr(KlProgram) program = kl_program_new(tree, diagnostics);
  if (program == NULL || (!may_warn && kl_diagnostics_count(diagnostics, KL_SEVERITY_WARNING) > 0))
    g_error("%s\n%s", code, kl_diagnostics_format(diagnostics, false));
  if (tree->calls->len == 0)
    return;
  const KlInvocation *call = tree->calls->pdata[0];
  g_assert_true(call->function == shape->entry->function);
  if (kl_invocation_get_variant_type(call) != kl_bench_get_variant_type(shape))
    g_error("%s calls another variant", code);
}

static void exercise(KlBenchShape shape, GRand *random) {
  static const double odd[] = { 0,    -1,    0.1,     1e-30, -128, 32767,    -32768,
                                3e10, -3e10, FLT_MAX, 1e300, NAN,  INFINITY, 100000 };
  g_autoptr(KlBench) bench = open_shape(shape, NULL);
  const KlBenchCall *call = kl_bench_get_call(bench);
  assert_copy_compiles(bench, false);
  for (guint cycle = 1; cycle <= 4; cycle++) {
    kl_bench_step(bench);
    g_assert_cmpuint(kl_bench_get_cycle(bench), ==, cycle);
    for (guint i = 0; i < call->inputs->len; i++)
      if (input(bench, i)->place.type != KL_TYPE_STRING)
        set(bench, i, odd[g_rand_int_range(random, 0, G_N_ELEMENTS(odd))]);
    assert_copy_compiles(bench, true);
  }
  for (guint i = 0; i < call->fields->len; i++) {
    g_autofree char *text = kl_bench_format_value(bench, kl_port_at(call->fields, i));
    g_assert_true(g_utf8_validate(text, -1, NULL));
  }
}

static void test_every_entry(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(3);
  const GPtrArray *entries = kl_catalogue_list();
  for (guint i = 0; i < entries->len; i++) {
    const KlEntry *entry = entries->pdata[i];
    guint least;
    guint most;
    kl_bench_get_input_limits(entry->function, &least, &most);
    exercise((KlBenchShape){ .entry = entry }, random);
    if (most > least)
      exercise((KlBenchShape){ .entry = entry, .input_count = most }, random);
    g_autoptr(GArray) variants = kl_bench_list_variants(entry);
    for (guint k = 0; entry->dialect != KL_DIALECT_KRUGOL && k < variants->len; k++)
      exercise((KlBenchShape){ .entry = entry,
                               .variant = g_array_index(variants, KlBenchVariant, k).type },
               random);
    if (least == 0 || entry->function->inputs[0].type != KL_TYPE_ANY)
      continue;
    for (const KlType *type = kl_bench_list_any_types(entry); *type; type++)
      exercise((KlBenchShape){ .entry = entry, .any_types = { *type } }, random);
  }
}

static void test_iec(void) {
  g_autoptr(KlBench) timer =
      open_shape((KlBenchShape){ .entry = kl_catalogue_find_in(KL_DIALECT_IEC, "TON") }, NULL);
  set(timer, 0, 1);
  for (int second = 0; second <= 2; second++) {
    kl_bench_step(timer);
    g_assert_cmpfloat(get_output(timer, 0), ==, second == 2);
    g_assert_cmpfloat(get_output(timer, 1), ==, second * 1000);
  }
  const KlBenchPort *phase = kl_port_at(kl_bench_get_call(timer)->fields, 0);
  g_assert_cmpint(kl_bench_get_value(timer, phase).integer, ==, 2);
  assert_text(kl_bench_format_code(timer),
              "VAR IN : BOOL; Q : BOOL; ET : TIME; TON0 : TON; END_VAR\n"
              "TON0(IN := IN, PT := T#2s, Q => Q, ET => ET);");

  g_autoptr(GPtrArray) found = kl_library_search("real_to_int");
  g_autoptr(KlBench) conversion = open_shape((KlBenchShape){ .entry = found->pdata[0] }, NULL);
  set(conversion, 0, 2.75);
  kl_bench_step(conversion);
  g_assert_cmpfloat(get_output(conversion, 0), ==, 3);
  assert_text(kl_bench_format_code(conversion),
              "VAR OUT : INT; END_VAR\nOUT := REAL_TO_INT(2.75);");
}

static void test_timer(void) {
  g_autoptr(KlBench) bench = open_bench("ТЗ");
  const KlBenchPort *elapsed = kl_port_at(kl_bench_get_call(bench)->fields, 0);
  kl_bench_set_period(bench, 500 * G_TIME_SPAN_MILLISECOND);
  set(bench, 0, 1);
  set(bench, 1, 1.5);
  assert_text(kl_bench_format_code(bench), "(пл2, пв1) = ТЗ(пл1, 1.5)");
  for (int cycle = 1; cycle <= 4; cycle++) {
    kl_bench_step(bench);
    g_assert_cmpfloat(get_output(bench, 0), ==, cycle == 4);
  }
  g_autofree char *memory = kl_bench_format_value(bench, elapsed);
  g_assert_true(g_str_has_prefix(memory, "1.5"));

  const KlBenchTrace *output = &g_array_index(kl_bench_get_traces(bench), KlBenchTrace, 2);
  double value;
  g_assert_true(output->is_output && output->has_changed);
  g_assert_true(kl_pen_history_get_value(output->history, 1499999, &value) && value == 0);
  g_assert_true(kl_pen_history_get_value(output->history, 1500000, &value) && value == 1);

  kl_bench_reset(bench);
  g_assert_cmpuint(kl_bench_get_cycle(bench), ==, 0);
  g_assert_cmpuint(kl_pen_history_count(output->history), ==, 0);
  g_assert_cmpfloat(kl_value_to_double(kl_bench_get_value(bench, elapsed)), ==, 0);
  g_assert_cmpint(kl_bench_get_value(bench, input(bench, 0)).integer, ==, 1);

  KlBenchPort duration = { .is_duration = true,
                           .place = { offsetof(KlImageHeader, period_us), KL_TYPE_I64 } };
  assert_text(kl_bench_format_value(bench, &duration), "0.5 s");
}

static void test_generator_and_run(void) {
  g_autoptr(KlBench) bench = open_bench("Мул");
  kl_bench_set_generator(bench, input(bench, 1),
                         (KlGenerator){ KL_WAVE_RAMP, 0, 8, 8 * G_TIME_SPAN_SECOND });
  kl_bench_reset(bench);
  kl_bench_set_speed(bench, 1000);
  kl_bench_set_running(bench, true);
  while (kl_bench_get_cycle(bench) < 20)
    g_main_context_iteration(NULL, TRUE);
  kl_bench_step(bench);
  g_assert_false(kl_bench_is_running(bench));
  g_assert_cmpfloat(get_output(bench, 0), ==, (kl_bench_get_cycle(bench) - 1) % 8);
}

static void test_reshaping(void) {
  g_autoptr(KlBench) first = open_bench("Мул");
  set(first, 0, 4);
  g_autoptr(KlBench) wider =
      open_shape((KlBenchShape){ .entry = kl_catalogue_find("Мул_ц32"), .input_count = 5 }, first);
  g_assert_cmpstr(input(wider, 4)->name, ==, "Input4");
  set(wider, 4, 70000);
  kl_bench_step(wider);
  g_assert_cmpfloat(get_output(wider, 0), ==, 70000);
}

static void assert_only_event(KlBench *bench, const char *text, guint repeats) {
  GListModel *items = G_LIST_MODEL(kl_bench_get_events(bench));
  g_assert_cmpuint(g_list_model_get_n_items(items), ==, 1);
  g_autoptr(KlEventItem) item = g_list_model_get_item(items, 0);
  g_assert_true(g_pattern_match_simple(text, item->event->text));
  g_assert_null(strstr(item->event->text, ".krg"));
  g_assert_cmpuint(item->repeats, ==, repeats);
}

static void test_feedback(void) {
  enum { IS_ON = 5, IS_OFF = 6, STATUS_IN = 20, STATUS_OUT = 8 };
  enum { STARTED_BY_LOGIC = 1 << 16 };
  g_autoptr(KlBench) bench = open_bench("БУД_3");
  kl_bench_step(bench);
  set(bench, IS_ON, 1);
  set(bench, IS_OFF, 0);
  kl_bench_step(bench);
  g_assert_true((int32_t)get_output(bench, STATUS_OUT) & STARTED_BY_LOGIC);
  g_autofree char *code = kl_bench_format_code(bench);
  g_assert_nonnull(strstr(code, "(пл18, пл13, пл19, пл14, пл10, пл11, пл12, пл17, ц32_1) = "));
  g_assert_true(g_str_has_suffix(code, "пл17, ц32_1)"));
  kl_bench_reset(bench);
  g_assert_cmpint(kl_bench_get_value(bench, input(bench, STATUS_IN)).integer, ==, 0);
}

static void test_events(void) {
  g_autoptr(KlBench) message = open_bench("Сообщение");
  kl_bench_set_value(message, input(message, 0),
                     (KlValue){ .type = KL_TYPE_STRING, .text = "Бак \"А\"" });
  set(message, 1, 2.5);
  kl_bench_step(message);
  assert_only_event(message, "Бак \"А\" 2.5", 1);
  assert_copy_compiles(message, false);

  g_autoptr(KlBench) multiplexer = open_bench("Мул");
  set(multiplexer, 0, 9);
  kl_bench_step(multiplexer);
  kl_bench_step(multiplexer);
  assert_only_event(multiplexer, "Мул*", 2);
}

static KlBench *open_kaskad(const char *name, KlType variant) {
  return open_shape(
      (KlBenchShape){ .entry = kl_catalogue_find_in(KL_DIALECT_KASKAD, name), .variant = variant },
      NULL);
}

static void test_kaskad(void) {
  g_autoptr(KlBench) real = open_kaskad("MUX", KL_TYPE_NONE);
  set(real, 0, 1);
  set(real, 1, 1e-30);
  set(real, 2, 7);
  kl_bench_step(real);
  g_assert_cmpfloat(get_output(real, 0), ==, 7);
  assert_text(kl_bench_format_code(real),
              "VAR Result : FLOAT; END_VAR\nResult := MUX(1, 1.0e-30, 7.0);");
  g_autoptr(GArray) types = kl_bench_list_variants(kl_bench_get_call(real)->shape.entry);
  g_assert_cmpuint(types->len, ==, 5);

  g_autoptr(KlBench) dates = open_kaskad("MAX", KL_TYPE_DATETIME);
  set(dates, 0, 1251795600000);
  set(dates, 1, 1);
  assert_text(kl_bench_format_code(dates),
              "VAR PARAM2 : DATETIME; Result : DATETIME; END_VAR\nResult := "
              "MAX('2009-09-01-09:00:00', PARAM2);");

  g_autoptr(KlBench) stopwatch = open_kaskad("TSTART", KL_TYPE_NONE);
  for (int cycle = 1; cycle <= 62; cycle++)
    kl_bench_step(stopwatch);
  assert_text(kl_bench_format_value(stopwatch, input(stopwatch, 0)), "1m1s0");
  assert_text(kl_bench_format_code(stopwatch), "VAR IN : TIME; END_VAR\nTSTART(IN);");
  kl_bench_reset(stopwatch);
  assert_text(kl_bench_format_value(stopwatch, input(stopwatch, 0)), "0s0");

  g_autoptr(GPtrArray) found = kl_library_search("abs");
  g_assert_true(found->pdata[1] == kl_catalogue_find_in(KL_DIALECT_KASKAD, "ABS"));
}

static void test_bits(void) {
  static const KlBit bits[] = { KL_BIT(0, "on"),      KL_BIT(15, "top"),   { 0x30, 0x20, "remote" },
                                { 0x30, 0, "local" }, KL_CODE(-2, "code"), { 0 } };
  KlValue word = kl_bit_put(&bits[1], kl_value_integer(KL_TYPE_I16, 0x11), true);
  g_assert_cmpint(word.integer, ==, 0x8011 - 0x10000);
  assert_text(kl_bits_describe(bits, word, ", "), "on, top");
  word = kl_bit_put(&bits[2], kl_bit_put(&bits[1], word, false), true);
  g_assert_cmpint(word.integer, ==, 0x21);
  word = kl_bit_put(&bits[3], word, true);
  assert_text(kl_bits_describe(bits, word, ", "), "on, local");
  g_assert_false(kl_bit_is_present(&bits[3], kl_bit_put(&bits[3], word, false)));
  g_assert_cmpint(kl_bit_put(&bits[4], word, true).integer, ==, -2);
  assert_text(kl_bits_describe(bits, kl_value_integer(KL_TYPE_I16, -2), ", "), "top, code");
  assert_text(kl_bit_format_place(&bits[1]), "15");
  assert_text(kl_bit_format_place(&bits[2]), "4–5");

  /* No command was started: error 104 of the manual's section 16.11. */
  g_autoptr(KlBench) bench = open_bench("Hart0_Result");
  const KlBenchPort *error = kl_port_at(kl_bench_get_call(bench)->outputs, 1);
  kl_bench_step(bench);
  for (guint i = 0; i < kl_bits_count(error->bits); i++)
    g_assert_cmpint(kl_bit_is_present(&error->bits[i], kl_bench_get_value(bench, error)), ==,
                    error->bits[i].value == 104);
  g_assert_cmpuint(kl_bits_count(error->bits), >, 0);
}

static int find_rank(const char *query, const char *name) {
  g_autoptr(GPtrArray) found = kl_library_search(query);
  guint index;
  return g_ptr_array_find(found, kl_catalogue_find(name), &index) ? (int)index : -1;
}

static void test_search(void) {
  g_assert_cmpint(find_rank(" тз ", "ТЗ"), ==, 0);
  g_assert_cmpint(find_rank("ТOn", "ТЗ"), ==, 0); /* with a Cyrillic Т */
  g_assert_cmpint(find_rank("fil_r64", "Фил_в64"), ==, 0);
  g_assert_cmpint(find_rank("фил", "Фил_в64"), ==, -1);
  g_assert_cmpint(find_rank("multiplexer", "Мул"), ==, 0);
  g_assert_cmpint(find_rank("log event", "Сообщение"), >=, 0);
  g_assert_cmpint(find_rank("log event", "ТЗ"), ==, -1);
  g_assert_cmpint(find_rank("", "Фил"), >=, 0);
  g_assert_cmpint(find_rank("", "Фил_в32"), ==, -1);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/bench/timer", test_timer);
  g_test_add_func("/bench/iec", test_iec);
  g_test_add_func("/bench/generator-and-run", test_generator_and_run);
  g_test_add_func("/bench/reshaping", test_reshaping);
  g_test_add_func("/bench/feedback", test_feedback);
  g_test_add_func("/bench/events", test_events);
  g_test_add_func("/bench/kaskad", test_kaskad);
  g_test_add_func("/bench/bits", test_bits);
  g_test_add_func("/bench/search", test_search);
  g_test_add_func("/bench/every-entry", test_every_entry);
  return g_test_run();
}
