#include "tests/kaskad/gas/block.h"

#include "engine/library/catalogue.h"

#include <math.h>
#include <string.h>

/* Declares a variable for each pin, and returns their list. */
static char *declare(GString *declarations, const char *prefix, const KlPin *pins) {
  GString *list = g_string_new(NULL);
  for (guint i = 0; i < kl_pin_count(pins); i++) {
    g_string_append_printf(declarations, "%s %s%s ", kl_type_name(pins[i].type), prefix,
                           pins[i].name_en);
    g_string_append_printf(list, "%s%s%s", i > 0 ? ", " : "", prefix, pins[i].name_en);
  }
  return g_string_free(list, FALSE);
}

Block *block_new(const char *name) {
  Block *block = g_new(Block, 1);
  block->function = kl_catalogue_find(name)->function;
  g_autoptr(GString) declarations = g_string_new(NULL);
  g_autofree char *inputs = declare(declarations, "in_", block->function->inputs);
  g_autofree char *outputs = declare(declarations, "out_", block->function->outputs);
  g_autofree char *text = g_strdup_printf("Глобальные_Переменные Начало %s Конец\n"
                                          "Программа П Начало (%s) = %s(%s) Конец",
                                          declarations->str, outputs, name, inputs);
  block->rig = kl_rig_new(text);
  block_reset(block);
  return block;
}

void block_free(Block *block) {
  kl_rig_free(block->rig);
  g_free(block);
}

void block_reset(Block *block) {
  for (const KlPin *pin = block->function->inputs; pin->name_en != NULL; pin++)
    block_set(block, pin->name_en, pin->initial);
}

void block_set(Block *block, const char *pin, double value) {
  g_autofree char *name = g_strconcat("in_", pin, NULL);
  kl_rig_set(block->rig, name, value);
}

void block_call(Block *block, const char *settings) {
  g_auto(GStrv) words = g_strsplit_set(settings, " =", -1);
  for (char **word = words; *word != NULL; word += 2)
    block_set(block, word[0], g_ascii_strtod(word[1], NULL));
  kl_rig_run(block->rig, 1);
}

double block_get(const Block *block, const char *pin) {
  g_autofree char *name = g_strconcat("out_", pin, NULL);
  return kl_rig_get(block->rig, name);
}

void block_expect(const Block *block, const char *outputs, double tolerance) {
  g_auto(GStrv) words = g_strsplit_set(outputs, " =", -1);
  for (char **word = words; *word != NULL; word += 2) {
    double actual = block_get(block, word[0]), expected = g_ascii_strtod(word[1], NULL);
    if (!(fabs(actual - expected) <= tolerance * fabs(expected)))
      g_test_fail_printf("%s gave %s=%.9g for %s", block->function->name_en, word[0], actual,
                         outputs);
  }
}
