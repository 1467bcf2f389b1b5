/* What holds for every function in the catalogue, and the manuals' platform limits. */
#include "engine/library/catalogue.h"

#define IDENTIFIER "^\\p{L}[\\p{L}\\d_]*$"

static void check_name(GHashTable *seen, const char *name) {
  g_assert_nonnull(name);
  if (!g_regex_match_simple(IDENTIFIER, name, 0, 0) || !g_hash_table_add(seen, (void *)name))
    g_test_fail_printf("“%s” is not an identifier, or is used twice", name);
}

static void check_names(GHashTable *seen, KlDialect dialect, const char *russian,
                        const char *english) {
  check_name(seen, russian);
  if (dialect == KL_DIALECT_IEC)
    g_assert_cmpstr(english, ==, russian);
  else
    check_name(seen, english);
}

static void check_pins(GHashTable *seen, KlDialect dialect, const KlPin *pins) {
  for (guint i = 0; i < kl_pin_count(pins); i++) {
    check_names(seen, dialect, pins[i].name_ru, pins[i].name_en);
    g_assert_nonnull(pins[i].help);
  }
}

static void check_flags(const KlFunction *function) {
  guint inputs = kl_pin_count(function->inputs);
  for (guint i = 0; i < inputs; i++) {
    unsigned flags = function->inputs[i].flags;
    g_assert_true(!(flags & KL_PIN_INSTANCE) || i == 0);
    g_assert_true(!(flags & KL_PIN_REPEATS) || i == inputs - 1);
    g_assert_false(flags & KL_PIN_WITHHELD);
    guint output = function->inputs[i].fed_by;
    g_assert_cmpuint(output, <=, kl_pin_count(function->outputs));
    g_assert_true(output == 0 || function->outputs[output - 1].type == function->inputs[i].type);
  }
  /* The first output is the value of a call inside an expression, so it is always assigned. */
  for (guint i = 0; i < kl_pin_count(function->outputs); i++)
    g_assert_cmpuint(function->outputs[i].flags & ~(i > 0 ? KL_PIN_WITHHELD : 0U), ==, 0);
}

static void check_implementation(const KlFunction *function) {
  bool is_inlined = function->inlined != KL_OPERATOR_NONE;
  if (function->variants == NULL) {
    g_assert_cmpint((function->step != NULL) + is_inlined + function->calls_program, ==, 1);
    return;
  }
  KlType narrower = KL_TYPE_NONE;
  for (const KlVariant *variant = function->variants; variant->type != KL_TYPE_NONE; variant++) {
    g_assert_true((variant->step != NULL) != is_inlined);
    g_assert_cmpint(variant->type, >, narrower);
    narrower = variant->type;
  }
}

static void check_fields(GHashTable *seen, KlDialect dialect, const KlFunction *function) {
  /* Only an instance has its pins and its fields side by side. */
  if (!function->needs_instance)
    g_hash_table_remove_all(seen);
  g_assert_true((function->fields != NULL) == (function->state_size > 0));
  for (const KlField *field = function->fields; field != NULL && field->name_en != NULL; field++) {
    check_names(seen, dialect, field->name_ru, field->name_en);
    uint32_t size = kl_type_size(kl_type_in_variant(field->type, KL_TYPE_F64));
    g_assert_cmpuint(field->offset + size, <=, function->state_size);
  }
}

static void test_complete(gconstpointer list) {
  const GPtrArray *entries = list;
  g_assert_cmpuint(entries->len, >, 0);
  for (guint i = 0; i < entries->len; i++) {
    const KlFunction *function = ((const KlEntry *)entries->pdata[i])->function;
    KlDialect dialect = ((const KlEntry *)entries->pdata[i])->dialect;
    g_assert_nonnull(function->group);
    g_assert_nonnull(function->help);
    g_assert_true(g_str_has_suffix(function->summary, "."));
    g_assert_true(function->section != NULL || function->fidelity != KL_FIDELITY_MANUAL);
    g_assert_true(function->name_ru != NULL || function->name_en != NULL);
    check_implementation(function);
    check_flags(function);
    g_autoptr(GHashTable) seen = g_hash_table_new(g_str_hash, g_str_equal);
    check_pins(seen, dialect, function->inputs);
    check_pins(seen, dialect, function->outputs);
    check_fields(seen, dialect, function);
  }
}

/* Otherwise a name typed in the wrong alphabet could not be told from another function's. */
static void test_no_look_alikes(void) {
  const GPtrArray *entries = kl_catalogue_list();
  for (guint i = 0; i < entries->len; i++)
    for (char **name = ((const KlEntry *)entries->pdata[i])->names; *name != NULL; name++)
      if (kl_catalogue_find_look_alikes(((const KlEntry *)entries->pdata[i])->dialect, *name)
              ->len != 1)
        g_test_fail_printf("“%s” looks like another name", *name);
}

static void test_iec_is_apart(void) {
  const GPtrArray *const lists[] = { kl_catalogue_list(), kl_catalogue_list_pairs() };
  for (size_t list = 0; list < G_N_ELEMENTS(lists); list++) {
    for (guint i = 0; i < lists[list]->len; i++) {
      const KlEntry *entry = lists[list]->pdata[i];
      for (KlDialect dialect = 0; entry->dialect == KL_DIALECT_IEC && dialect < KL_DIALECT_COUNT;
           dialect++)
        if ((kl_catalogue_find_in(dialect, entry->names[0]) == entry) !=
            (dialect == KL_DIALECT_IEC))
          g_test_fail_printf("%s in %s", entry->names[0], kl_dialect_id(dialect));
    }
  }
}

static bool is_available(const char *name, const char *platform_name) {
  KlPlatform platform;
  g_assert_true(kl_platform_parse(platform_name, &platform, NULL));
  const KlEntry *entry = kl_catalogue_find(name);
  g_assert_nonnull(entry);
  return kl_platform_has(platform, kl_entry_get_availability(entry));
}

static void test_hart_platforms(void) {
  static const char *const commands[] = { "0", "Adr", "1", "2", "3" };
  for (guint i = 0; i < 2 * G_N_ELEMENTS(commands); i++) {
    g_autofree char *name = g_strconcat("Hart", commands[i / 2], i % 2 ? "_Run" : "_Result", NULL);
    g_assert_true(is_available(name, "controller-8.1"));
    g_assert_false(is_available(name, "controller-8.0"));
    g_assert_false(is_available(name, "station-9.9"));
  }
}

static void test_dynamics_platforms(void) {
  static const char *const plain[] = { "Зап", "Диф", "Фил", "Инт" };
  for (guint i = 0; i < G_N_ELEMENTS(plain); i++) {
    g_assert_true(is_available(plain[i], "controller-7.0"));
    g_assert_true(is_available(plain[i], "station-2.0"));
  }
  static const char *const typed[] = { "Зап_ц16", "Зап_ц32", "Зап_в32", "Зап_в64", "Диф_в32",
                                       "Диф_в64", "Фил_в32", "Фил_в64", "Инт_в32", "Инт_в64" };
  for (guint i = 0; i < G_N_ELEMENTS(typed); i++) {
    g_assert_true(is_available(typed[i], "controller-8.0"));
    g_assert_true(is_available(typed[i], "station-2.2"));
    g_assert_false(is_available(typed[i], "controller-7.1"));
    g_assert_false(is_available(typed[i], "station-2.1"));
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/descriptors/complete", kl_catalogue_list(), test_complete);
  g_test_add_data_func("/descriptors/pairs", kl_catalogue_list_pairs(), test_complete);
  g_test_add_func("/descriptors/iec-is-apart", test_iec_is_apart);
  g_test_add_func("/descriptors/no-look-alikes", test_no_look_alikes);
  g_test_add_func("/descriptors/hart-platforms", test_hart_platforms);
  g_test_add_func("/descriptors/dynamics-platforms", test_dynamics_platforms);
  return g_test_run();
}
