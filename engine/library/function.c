#include "engine/library/function.h"

#include "engine/base/name.h"

#include <glib/gi18n-lib.h>

guint kl_pin_count(const KlPin *pins) {
  guint count = 0;
  while (pins != NULL && pins[count].type != KL_TYPE_NONE)
    count++;
  return count;
}

const KlPin *kl_function_get_input(const KlFunction *function, uint32_t index) {
  return &function->inputs[MIN(index, kl_pin_count(function->inputs) - 1)];
}

bool kl_function_has_repeats(const KlFunction *function) {
  return function->inputs != NULL &&
         (kl_function_get_input(function, UINT32_MAX)->flags & KL_PIN_REPEATS) != 0;
}

bool kl_function_is_numbered(const KlFunction *function) {
  return function->inputs != NULL && (function->inputs[0].flags & KL_PIN_INSTANCE);
}

KlType kl_type_in_variant(KlType type, KlType variant) {
  return type == KL_TYPE_GENERIC && variant != KL_TYPE_NONE ? variant : type;
}

const char *kl_pin_get_name(const KlPin *pin) { return kl_name_pick(pin->name_ru, pin->name_en); }
const char *kl_field_get_name(const KlField *field) {
  return kl_name_pick(field->name_ru, field->name_en);
}

static const struct {
  const char *id, *description;
} fidelities[] = {
  [KL_FIDELITY_MANUAL] = { "manual", N_("Behaves as the vendor's manual describes.") },
  [KL_FIDELITY_RECONSTRUCTED] = { "reconstructed", N_("The manual's figure or volume is missing; "
                                                      "the help says what was assumed.") },
  [KL_FIDELITY_EXTENSION] = { "extension",
                              N_("Klapan's own: the vendor's controllers do not have it.") },
};

const char *kl_fidelity_id(KlFidelity fidelity) { return fidelities[fidelity].id; }
const char *kl_fidelity_describe(KlFidelity fidelity) {
  return _(fidelities[fidelity].description);
}
