#include "engine/lang/fbd/pins.h"

#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/lang/iec/checker.h"

#include <string.h>

/* Returns the number that ends the name, or 1; `stem` gets the bytes before it. */
static uint32_t split_number(const char *name, size_t *stem) {
  *stem = strlen(name);
  while (*stem > 0 && g_ascii_isdigit(name[*stem - 1]))
    --*stem;
  return name[*stem] != '\0' ? (uint32_t)g_ascii_strtoull(name + *stem, NULL, 10) : 1;
}

char *kl_fbd_name_input(const KlFunction *function, uint32_t index, bool is_russian) {
  const KlPin *pin = kl_function_get_input(function, index);
  const char *name = is_russian && pin->name_ru != NULL ? pin->name_ru : pin->name_en;
  uint32_t repeat = index - (uint32_t)(pin - function->inputs);
  size_t stem = 0;
  uint32_t number = split_number(name, &stem);
  return repeat > 0 ? g_strdup_printf("%.*s%u", (int)stem, name, number + repeat) : g_strdup(name);
}

static bool has_skeleton(const char *name, const char *skeleton) {
  g_autofree char *own = kl_name_fold(name);
  return g_str_equal(own, skeleton);
}

static int find_pin(const KlPin *pins, const char *name) {
  g_autofree char *key = kl_name_key(name, -1);
  g_autofree char *skeleton = kl_name_skeleton(key);
  int look_alike = -1;
  for (int i = 0; i < (int)kl_pin_count(pins); i++) {
    if (kl_name_has_key(pins[i].name_ru, key) || kl_name_has_key(pins[i].name_en, key))
      return i;
    if (has_skeleton(pins[i].name_ru, skeleton) || has_skeleton(pins[i].name_en, skeleton))
      look_alike = i;
  }
  return look_alike;
}

/* The number in "IN3" when `pattern` is "IN" or "IN1"; -1 if the name is otherwise. */
static int find_number(const char *name, const char *pattern) {
  size_t stem = 0;
  split_number(pattern, &stem);
  g_autofree char *prefix = kl_name_key(pattern, (gssize)stem);
  g_autofree char *key = kl_name_key(name, -1);
  uint32_t number = 1;
  bool is_like = g_str_equal(key, prefix) || kl_name_parse_numbered(key, prefix, false, &number);
  return is_like && number <= KL_MAX_ARGUMENTS ? (int)number : -1;
}

static int find_repeat(const KlFunction *function, const char *name, const char *last_name) {
  size_t stem = 0;
  int repeat = find_number(name, last_name) - (int)split_number(last_name, &stem);
  return repeat > 0 ? (int)kl_pin_count(function->inputs) - 1 + repeat : -1;
}

/* Elsewhere the standard has other inputs than ours, or another order of them. */
static bool is_operator(const KlFunction *function) {
  guint count = kl_pin_count(function->inputs);
  return count == 1 || function->inlined != KL_OPERATOR_NONE ||
         (count == 2 && kl_function_has_repeats(function) &&
          function->inputs[0].type == function->inputs[1].type);
}

/* The manuals count pins as X1, X2 … and Y1, Y2 …, in Latin or Cyrillic letters. A side's only pin
 * needs no number, nor any name. */
static int find_counted(const KlPin *pins, const char *name, const char *latin,
                        const char *cyrillic) {
  bool is_only = kl_pin_count(pins) == 1;
  if (name[0] == '\0')
    return is_only ? 0 : -1;
  bool has_number = g_ascii_isdigit(name[strlen(name) - 1]);
  return has_number || is_only ? MAX(find_number(name, latin), find_number(name, cyrillic)) - 1
                               : -1;
}

int kl_fbd_find_input(const KlFunction *function, const char *name) {
  int index = find_pin(function->inputs, name);
  bool repeats = kl_function_has_repeats(function);
  if (index < 0 && repeats) {
    const KlPin *last = kl_function_get_input(function, UINT32_MAX);
    index =
        MAX(find_repeat(function, name, last->name_ru), find_repeat(function, name, last->name_en));
  }
  if (index < 0 && is_operator(function))
    index = find_number(name, "IN") - 1;
  if (index < 0)
    index = find_counted(function->inputs, name, "X", "Х");
  return index >= 0 && index < (repeats ? KL_MAX_ARGUMENTS : (int)kl_pin_count(function->inputs))
             ? index
             : -1;
}

/* As kl_fbd_find_input(), with Y1, Y2 … and OUT. */
static int find_output(const KlFunction *function, const char *name) {
  int index = find_pin(function->outputs, name);
  bool is_result = kl_pin_count(function->outputs) == 1 && is_operator(function) &&
                   find_number(name, "OUT") == 1;
  if (index < 0)
    index = is_result ? 0 : find_counted(function->outputs, name, "Y", "У");
  return index >= 0 && index < (int)kl_pin_count(function->outputs) ? index : -1;
}

bool kl_fbd_pin_is_enabling(const KlFbdPin *pin) {
  return g_ascii_strcasecmp(pin->name, pin->is_output ? KL_FBD_ENABLED : KL_FBD_ENABLE) == 0;
}

/* The standard's */

bool kl_fbd_names_result(const KlFbdPin *output) {
  return output->name[0] == '\0' || find_number(output->name, "OUT") > 0 ||
         g_ascii_strcasecmp(output->name, output->element->text) == 0;
}

/* CODESYS calls the inputs of any function "In1", "In2" …, counting EN too, or leaves them unnamed.
 */
static int find_by_place(const KlFbdPin *pin) {
  int place = 0;
  for (uint32_t i = 0; i < pin->element->input_count; i++) {
    const KlFbdPin *other = &pin->element->inputs[i];
    if (kl_fbd_pin_is_enabling(other))
      continue;
    if (other->name[0] != '\0' &&
        !(g_str_has_prefix(other->name, "In") && g_ascii_isdigit(other->name[2])))
      return -1;
    place += other < pin;
  }
  return place;
}

static int find_standard_pin(const KlFunction *function, const KlFbdPin *pin) {
  g_autofree char *key = kl_name_key(pin->name, -1);
  if (kl_fbd_pin_is_enabling(pin))
    return -1;
  if (pin->is_output) {
    int index = kl_iec_find_output(function, key);
    return index < 0 && !function->needs_instance && kl_fbd_names_result(pin) ? 0 : index;
  }
  int place = function->needs_instance ? -1 : find_by_place(pin);
  int room =
      kl_function_has_repeats(function) ? KL_MAX_ARGUMENTS : (int)kl_pin_count(function->inputs);
  if (place >= 0)
    return place < room ? place : -1;
  int index = kl_iec_find_input(function, key);
  return index >= 0 ? index : kl_iec_find_input(function, kl_iec_shorten_pin(key));
}

const KlEntry *kl_fbd_find_standard(const char *name) {
  const KlEntry *entry = kl_catalogue_find_in(KL_DIALECT_IEC, name);
  return entry != NULL && entry->dialect == KL_DIALECT_IEC ? entry : NULL;
}

/* Any dialect's */

int kl_fbd_find_pin(const KlEntry *entry, const KlFbdPin *pin) {
  if (entry->dialect == KL_DIALECT_IEC)
    return find_standard_pin(entry->function, pin);
  return (pin->is_output ? find_output : kl_fbd_find_input)(entry->function, pin->name);
}

bool kl_fbd_has_pins_of(const KlFbdElement *block, const KlEntry *entry) {
  bool has_first = false;
  for (uint32_t i = 0; i < block->input_count; i++) {
    int slot = kl_fbd_find_pin(entry, &block->inputs[i]);
    if (slot < 0 && !kl_fbd_pin_is_enabling(&block->inputs[i]))
      return false;
    has_first |= slot == 0;
  }
  for (uint32_t i = 0; i < block->output_count; i++)
    if (kl_fbd_find_pin(entry, &block->outputs[i]) < 0 &&
        !kl_fbd_pin_is_enabling(&block->outputs[i]))
      return false;
  return has_first;
}

const KlEntry *kl_fbd_choose_namesake(const KlFbdElement *block, const KlEntry *entry) {
  const KlEntry *others[] = { kl_catalogue_find_in(KL_DIALECT_KASKAD, block->text),
                              kl_fbd_find_standard(block->text) };
  if (entry == NULL)
    return others[1];
  for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
    if (others[i] != NULL && others[i] != entry && !kl_fbd_has_pins_of(block, entry) &&
        kl_fbd_has_pins_of(block, others[i]))
      return others[i];
  return entry;
}

const KlEntry *kl_fbd_find_entry(const KlFbdFile *file, const KlFbdElement *block) {
  return file->is_standard ? kl_catalogue_find_in(KL_DIALECT_IEC, block->text)
                           : kl_fbd_choose_namesake(block, kl_catalogue_find(block->text));
}

const KlEntry *kl_fbd_find_named(const KlFbdFile *file, const char *name) {
  const KlEntry *ours = file->is_standard ? NULL : kl_catalogue_find(name);
  return ours != NULL ? ours : kl_catalogue_find_in(KL_DIALECT_IEC, name);
}

static bool has_other_pins(const KlFunction *function, const KlFunction *namesake) {
  for (guint i = 0; i < kl_pin_count(function->inputs); i++)
    if (kl_fbd_find_input(namesake, function->inputs[i].name_en) < 0)
      return true;
  return false;
}

const char *kl_fbd_name_entry(const KlFbdFile *file, const KlEntry *entry) {
  for (char **name = entry->names; *name != NULL; name++) {
    const KlEntry *meant = kl_fbd_find_named(file, *name);
    if (meant == entry ||
        (entry->dialect == KL_DIALECT_IEC && has_other_pins(entry->function, meant->function)))
      return *name;
  }
  return NULL;
}
