#include "app/cli/functions-json.h"

#include <json-glib/json-glib.h>

static JsonBuilder *member(JsonBuilder *json, const char *name) {
  return json_builder_set_member_name(json, name);
}

static void add_text(JsonBuilder *json, const char *name, const char *text) {
  if (text != NULL)
    json_builder_add_string_value(member(json, name), text);
  else
    json_builder_add_null_value(member(json, name));
}

/* `texts` may be NULL. */
static void add_texts(JsonBuilder *json, const char *name, const char *const *texts) {
  json_builder_begin_array(member(json, name));
  for (; texts != NULL && *texts != NULL; texts++)
    json_builder_add_string_value(json, *texts);
  json_builder_end_array(json);
}

static void add_bits(JsonBuilder *json, const KlBit *bit) {
  json_builder_begin_array(member(json, "bits"));
  for (; bit != NULL && bit->label != NULL; bit++) {
    json_builder_begin_object(json);
    json_builder_add_int_value(member(json, "mask"), bit->mask);
    json_builder_add_int_value(member(json, "value"), bit->value);
    add_text(json, "label", bit->label);
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
}

static void add_pins(JsonBuilder *json, const char *name, const KlEntry *entry, const KlPin *pins) {
  json_builder_begin_array(member(json, name));
  for (guint i = 0; i < kl_pin_count(pins); i++) {
    const KlPin *pin = &pins[i];
    json_builder_begin_object(json);
    add_texts(json, "names", (const char *[]){ pin->name_ru, pin->name_en, NULL });
    add_text(json, "type", kl_type_id(kl_entry_get_pin_type(entry, pin)));
    json_builder_add_boolean_value(member(json, "optional"),
                                   (pin->flags & (KL_PIN_INSTANCE | KL_PIN_OPTIONAL)) != 0);
    json_builder_add_boolean_value(member(json, "repeats"), (pin->flags & KL_PIN_REPEATS) != 0);
    if ((pin->flags & KL_PIN_OPTIONAL) && !(pin->flags & KL_PIN_REPEATS))
      json_builder_add_double_value(member(json, "default"), pin->initial);
    add_text(json, "help", pin->help);
    add_bits(json, pin->bits);
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
}

static void add_fields(JsonBuilder *json, const KlEntry *entry) {
  KlType variant = entry->variant != NULL ? entry->variant->type : KL_TYPE_NONE;
  json_builder_begin_array(member(json, "memory"));
  for (const KlField *field = entry->function->fields; field != NULL && field->name_en != NULL;
       field++) {
    json_builder_begin_object(json);
    add_texts(json, "names", (const char *[]){ field->name_ru, field->name_en, NULL });
    add_text(json, "type",
             field->is_duration ? "duration"
                                : kl_type_id(kl_type_in_variant(field->type, variant)));
    add_bits(json, field->bits);
    json_builder_end_object(json);
  }
  json_builder_end_array(json);
}

static void add_platform(JsonBuilder *json, KlPlatform first) {
  if (first.version == KL_PLATFORM_NEVER)
    return;
  g_autofree char *name = kl_platform_format(first);
  json_builder_add_string_value(json, name);
}

static void add_types(JsonBuilder *json, const KlEntry *entry) {
  json_builder_begin_array(member(json, "types"));
  for (const KlVariant *variant = entry->variant == NULL ? entry->function->variants : NULL;
       variant != NULL && variant->type != KL_TYPE_NONE; variant++)
    json_builder_add_string_value(json, kl_type_id(variant->type));
  json_builder_end_array(json);
}

static void add_entry(JsonBuilder *json, const KlEntry *entry) {
  const KlFunction *function = entry->function;
  json_builder_begin_object(json);
  add_texts(json, "names", (const char *const *)entry->names);
  add_texts(json, "aliases", entry->variant == NULL ? function->aliases : NULL);
  add_text(json, "variant", entry->variant != NULL ? kl_type_id(entry->variant->type) : NULL);
  add_types(json, entry);
  add_text(json, "language", kl_dialect_id(entry->dialect));
  json_builder_add_boolean_value(member(json, "needs_instance"), function->needs_instance);
  add_text(json, "group", function->group);
  add_text(json, "section", function->section);
  add_text(json, "summary", function->summary);
  add_text(json, "help", function->help);
  add_text(json, "fidelity", kl_fidelity_id(function->fidelity));
  KlAvailability since = kl_entry_get_availability(entry);
  json_builder_begin_array(member(json, "since"));
  add_platform(json, (KlPlatform){ KL_PLATFORM_STATION, since.station });
  add_platform(json, (KlPlatform){ KL_PLATFORM_CONTROLLER, since.controller });
  json_builder_end_array(json);
  add_pins(json, "inputs", entry, function->inputs);
  add_pins(json, "outputs", entry, function->outputs);
  add_fields(json, entry);
  json_builder_end_object(json);
}

char *kl_functions_format_json(const KlEntry *const *entries, guint count) {
  g_autoptr(JsonBuilder) json = json_builder_new();
  json_builder_begin_array(json);
  for (guint i = 0; i < count; i++)
    add_entry(json, entries[i]);
  json_builder_end_array(json);
  g_autoptr(JsonNode) root = json_builder_get_root(json);
  return json_to_string(root, TRUE);
}
