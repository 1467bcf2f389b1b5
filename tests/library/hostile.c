/* Calls every name in the catalogue with hostile values, knowing only its descriptor. */
#include "engine/library/catalogue.h"
#include "tests/support/rig.h"

#include <float.h>
#include <math.h>

enum { HOSTILE_CYCLES = 400, CALM_CYCLES = 110, EXTRA_ARGUMENTS = 2 };

static const double hostile_numbers[] = {
  0,        -0.0,         1,         -1,        2,        0.5,          -0.5,
  8,        16,           32,        64,        127,      -128,         255,
  256,      20000,        20001,     INT16_MAX, -32768,   1e10,         -1e10,
  1e19,     INT32_MAX,    INT32_MIN, FLT_MAX,   -FLT_MAX, FLT_TRUE_MIN, DBL_MAX,
  -DBL_MAX, DBL_TRUE_MIN, NAN,       NAN,       INFINITY, -INFINITY,
};
static const char *const hostile_texts[] = { "", " ", "%s%n%9999d", "\"\\\n", "ёЁ€" };

typedef struct {
  const KlEntry *entry;
  KlType variant; /* of a typed function */
  guint inputs, outputs;
} Subject;

static const KlPin *input_of(const Subject *subject, guint index) {
  const KlPin *pins = subject->entry->function->inputs;
  return &pins[MIN(index, kl_pin_count(pins) - 1)];
}

/* An input of any type is tried with reals. */
static const char *type_name_of(const Subject *subject, const KlPin *pin) {
  KlType type = pin->type == KL_TYPE_ANY ? KL_TYPE_F64 : pin->type;
  return kl_type_name_in(subject->entry->dialect, kl_type_in_variant(type, subject->variant));
}

/* "(y0, y1) = Name(x0, x1, x2)" */
static KlProgram *compile_krugol_call(const Subject *subject) {
  g_autoptr(GString) variables = g_string_new(NULL);
  g_autoptr(GString) call = g_string_new(NULL);
  for (guint i = 0; i < subject->outputs; i++) {
    const KlPin *pin = &subject->entry->function->outputs[i];
    g_string_append_printf(variables, "%s y%u ", type_name_of(subject, pin), i);
    g_string_append_printf(call, "%sy%u", i > 0 ? ", " : "(", i);
  }
  g_string_append_printf(call, "%s%s(", subject->outputs > 0 ? ") = " : "",
                         subject->entry->names[0]);
  for (guint i = 0; i < subject->inputs; i++) {
    g_string_append_printf(variables, "%s x%u ", type_name_of(subject, input_of(subject, i)), i);
    g_string_append_printf(call, "%sx%u", i > 0 ? ", " : "", i);
  }
  g_autofree char *text = g_strdup_printf("Глобальные_Переменные Начало %s Конец\n"
                                          "Программа П Начало %s) Конец",
                                          variables->str, call->str);
  return kl_rig_compile(text);
}

/* "y0 := Name(x0, x1)", or "Name(x0, x1, y0, y1)". In КРУГОЛ a clashing name would call the other
 * function. */
static KlProgram *compile_kaskad_call(const Subject *subject) {
  g_autoptr(GString) variables = g_string_new(NULL);
  g_autoptr(GString) arguments = g_string_new(NULL);
  bool is_function = subject->outputs == 1;
  for (guint i = 0; i < subject->inputs + subject->outputs; i++) {
    bool is_input = i < subject->inputs;
    guint index = is_input ? i : i - subject->inputs;
    const KlPin *pin =
        is_input ? input_of(subject, index) : &subject->entry->function->outputs[index];
    g_autofree char *name = g_strdup_printf("%c%u", is_input ? 'x' : 'y', index);
    g_string_append_printf(variables, "%s : %s; ", name, type_name_of(subject, pin));
    if (is_input || !is_function)
      g_string_append_printf(arguments, "%s%s", i > 0 ? ", " : "", name);
  }
  g_autofree char *text =
      g_strdup_printf("VAR_GLOBAL %s END_VAR BEGIN %s%s(%s); END;", variables->str,
                      is_function ? "y0 := " : "", subject->entry->names[0], arguments->str);
  return kl_rig_compile_as("test.kst", text);
}

/* "y0 := NAME(x0, x1)", or "block(x0, x1, Q => y0)". */
static KlProgram *compile_iec_call(const Subject *subject) {
  const KlFunction *function = subject->entry->function;
  g_autoptr(GString) text = g_string_new("PROGRAM main VAR ");
  for (guint i = 0; i < subject->inputs; i++)
    g_string_append_printf(text, "x%u : %s; ", i, type_name_of(subject, input_of(subject, i)));
  for (guint i = 0; i < subject->outputs; i++)
    g_string_append_printf(text, "y%u : %s; ", i, type_name_of(subject, &function->outputs[i]));
  g_string_append_printf(
      text, function->needs_instance ? "block : %s; END_VAR block(" : "END_VAR y0 := %s(",
      function->name_en);
  for (guint i = 0; i < subject->inputs; i++)
    g_string_append_printf(text, "%sx%u", i > 0 ? ", " : "", i);
  for (guint i = 0; function->needs_instance && i < subject->outputs; i++)
    g_string_append_printf(text, ", %s => y%u", function->outputs[i].name_en, i);
  g_string_append(text, "); END_PROGRAM");
  return kl_rig_compile_as("test.st", text->str);
}

/* A program may assign anything to an instance's members. */
static void spoil_fields(const KlFunction *block, KlRig *rig, GRand *random) {
  for (const KlField *field = block->fields; field != NULL && field->type != KL_TYPE_NONE;
       field++) {
    g_autofree char *name = g_strconcat("block.", field->name_en, NULL);
    KlPlace place = kl_rig_find(rig, name);
    uint8_t *bytes = (uint8_t *)kl_runtime_get_image(rig->runtime) + place.offset;
    for (uint32_t i = 0; i < kl_type_size(place.type); i++)
      bytes[i] = (uint8_t)g_rand_int(random);
  }
}

static KlPlace find_pin(const KlRig *rig, char letter, guint index) {
  g_autofree char *name = g_strdup_printf("%c%u", letter, index);
  return kl_rig_find(rig, name);
}

static KlValue calm_value(const KlPin *pin, KlType type) {
  return type == KL_TYPE_STRING ? kl_value_zero(type) : kl_value_real(type, pin->initial);
}

/* Half are calm, or no call would get past its first guard. */
static KlValue choose_value(GRand *random, const KlPin *pin, KlType type) {
  if (type == KL_TYPE_BOOL)
    return kl_value_integer(type, g_rand_boolean(random));
  if (g_rand_int_range(random, 0, pin->flags & KL_PIN_INSTANCE ? 10 : 2) > 0)
    return calm_value(pin, type);
  if (type == KL_TYPE_STRING) {
    int index = g_rand_int_range(random, 0, G_N_ELEMENTS(hostile_texts));
    return (KlValue){ .type = type, .text = hostile_texts[index] };
  }
  return kl_value_real(type,
                       hostile_numbers[g_rand_int_range(random, 0, G_N_ELEMENTS(hostile_numbers))]);
}

static void run_hostile_cycle(const Subject *subject, KlRig *rig, GRand *random) {
  for (guint i = 0; i < subject->inputs; i++) {
    KlPlace place = find_pin(rig, 'x', i);
    if (g_rand_boolean(random))
      kl_runtime_write(rig->runtime, place, choose_value(random, input_of(subject, i), place.type));
  }
  if (subject->entry->function->needs_instance && g_rand_int_range(random, 0, 10) == 0)
    spoil_fields(subject->entry->function, rig, random);
  kl_rig_run(rig, 1);
  const GPtrArray *calls = kl_program_get_tree(rig->program)->calls;
  for (guint i = 0; i < calls->len; i++) {
    const KlInvocation *call = calls->pdata[i];
    g_assert_true(kl_bounds_hold(call->function->bounds,
                                 kl_runtime_get_image(rig->runtime) + call->memory_offset));
  }
  for (guint i = 0; i < subject->outputs; i++) {
    KlPlace place = find_pin(rig, 'y', i);
    if (place.type == KL_TYPE_BOOL)
      g_assert_cmpuint(kl_runtime_get_image(rig->runtime)[place.offset], <=, 1);
  }
}

static void check_recovery(const Subject *subject, KlRig *rig) {
  for (guint i = 0; i < subject->inputs; i++) {
    KlPlace place = find_pin(rig, 'x', i);
    kl_runtime_write(rig->runtime, place, calm_value(input_of(subject, i), place.type));
  }
  kl_rig_run(rig, CALM_CYCLES);
  for (guint i = 0; i < subject->outputs; i++) {
    KlValue output = kl_value_load(kl_runtime_get_image(rig->runtime), find_pin(rig, 'y', i));
    g_assert_true(isfinite(kl_value_to_double(output)));
  }
}

static void check_warnings_are_logged_once(const KlRig *rig) {
  g_autoptr(GHashTable) counters = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < rig->events->len; i++) {
    const KlEvent *event = rig->events->pdata[i];
    g_assert_true(g_utf8_validate(event->text, -1, NULL));
    if (event->counter != 0)
      g_assert_true(g_hash_table_add(counters, GUINT_TO_POINTER(event->counter)));
  }
}

static void try_variant(const KlEntry *entry, KlType variant) {
  Subject subject = { .entry = entry,
                      .variant = variant,
                      .inputs = kl_pin_count(entry->function->inputs),
                      .outputs = kl_pin_count(entry->function->outputs) };
  if (subject.inputs > 0 && input_of(&subject, subject.inputs)->flags & KL_PIN_REPEATS)
    subject.inputs += EXTRA_ARGUMENTS;
  g_autoptr(KlProgram) program = entry->dialect == KL_DIALECT_IEC ? compile_iec_call(&subject)
                                 : entry->dialect == KL_DIALECT_KASKAD
                                     ? compile_kaskad_call(&subject)
                                     : compile_krugol_call(&subject);
  g_autoptr(KlRig) rig = kl_rig_new_full(program, NULL, NULL);
  g_autoptr(GRand) random = g_rand_new_with_seed(g_str_hash(entry->names[0]));
  for (int cycle = 0; cycle < HOSTILE_CYCLES; cycle++)
    run_hostile_cycle(&subject, rig, random);
  if (entry->function->state_size > 0)
    check_recovery(&subject, rig);
  check_warnings_are_logged_once(rig);
}

/* КРУГОЛ's variants have entries of their own, so its plain name is tried with the first only. */
static void test_entry(gconstpointer data) {
  const KlEntry *entry = data;
  const KlVariant *variant = entry->variant != NULL ? entry->variant : entry->function->variants;
  try_variant(entry, variant != NULL ? variant->type : KL_TYPE_NONE);
  if (variant == NULL || entry->dialect == KL_DIALECT_KRUGOL)
    return;
  for (variant++; variant->type != KL_TYPE_NONE; variant++)
    try_variant(entry, variant->type);
}

/* They are many and keep nothing, so a few values do for each. */
static void test_pairs(void) {
  enum { CYCLES = 20 };
  const GPtrArray *entries = kl_catalogue_list_pairs();
  g_autoptr(GRand) random = g_rand_new_with_seed(1);
  for (guint i = 0; i < entries->len; i++) {
    Subject subject = { .entry = entries->pdata[i], .inputs = 1, .outputs = 1 };
    g_autoptr(KlProgram) program = compile_iec_call(&subject);
    g_autoptr(KlRig) rig = kl_rig_new_full(program, NULL, NULL);
    for (int cycle = 0; cycle < CYCLES; cycle++)
      run_hostile_cycle(&subject, rig, random);
    check_warnings_are_logged_once(rig);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  const GPtrArray *entries = kl_catalogue_list();
  for (guint i = 0; i < entries->len; i++) {
    const KlEntry *entry = entries->pdata[i];
    g_autofree char *path =
        g_strconcat("/hostile/", kl_dialect_id(entry->dialect), "/", entry->names[0], NULL);
    g_test_add_data_func(path, entry, test_entry);
  }
  g_test_add_func("/hostile/pairs", test_pairs);
  return g_test_run();
}
