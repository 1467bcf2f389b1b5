#include "engine/diagram/fit.h"

#include "engine/base/name.h"
#include "engine/lang/iec/checker.h"

/* NULL unless the pin takes the type of whichever variant is picked. */
static const KlVariant *get_variants(const KlFbdInstance *instance, const KlFbdPin *pin) {
  const KlPin *descriptor = instance->ports[pin->index].descriptor;
  const KlEntry *entry = instance->nodes[pin->element->index].entry;
  return descriptor != NULL && descriptor->type == KL_TYPE_GENERIC && entry->variant == NULL
             ? entry->function->variants
             : NULL;
}

static KlFit fit_type(const KlFbdInstance *instance, const KlExpr *value, KlType type) {
  if (instance->diagram->file->is_standard)
    return kl_iec_fit(value, type);
  KlFit fit = kl_expr_fit(value, type);
  return fit == KL_FIT_NARROWING && kl_expr_literal_fits(value, type) ? KL_FIT_SILENT : fit;
}

/* As the operands of the standard's ADD do. */
static bool follows_its_wire(const KlFbdInstance *instance, const KlFbdPin *pin) {
  const KlPin *descriptor = instance->ports[pin->index].descriptor;
  return descriptor != NULL && descriptor->type == KL_TYPE_GENERIC &&
         instance->nodes[pin->element->index].entry->dialect == KL_DIALECT_IEC;
}

static KlFit fit_input(const KlFbdInstance *instance, const KlExpr *value, const KlFbdPin *input) {
  const KlFbdPort *port = &instance->ports[input->index];
  const KlExpr logical = { .type = KL_TYPE_BOOL };
  if (kl_fbd_pin_is_modified(input)) {
    if (fit_type(instance, value, KL_TYPE_BOOL) == KL_FIT_NEVER)
      return KL_FIT_NEVER;
    value = &logical;
  }
  const KlVariant *variant = get_variants(instance, input);
  if (variant != NULL) {
    KlFit best = KL_FIT_NEVER;
    for (; variant->type != KL_TYPE_NONE; variant++)
      best = MIN(best, fit_type(instance, value, variant->type));
    return best;
  }
  if (port->type == KL_TYPE_NONE || follows_its_wire(instance, input) ||
      input->element->kind == KL_FBD_CONNECTOR)
    return KL_FIT_SILENT;
  if (port->descriptor != NULL && (port->descriptor->flags & KL_PIN_VARIABLE))
    return value->kind == KL_EXPR_VARIABLE && value->type == port->type ? KL_FIT_SILENT
                                                                        : KL_FIT_NEVER;
  if (port->descriptor != NULL && value->type == KL_TYPE_TIME && kl_type_is_number(port->type))
    return KL_FIT_NEVER;
  return fit_type(instance, value, port->type);
}

/* NULL if nothing feeds it. */
static const KlFbdPin *find_feeder(const KlDiagram *diagram, const KlFbdElement *continuation) {
  g_autofree char *wanted = kl_name_key(continuation->text, -1);
  for (uint32_t i = 0; i < diagram->element_count; i++) {
    const KlFbdElement *element = &diagram->elements[i];
    g_autofree char *key =
        element->kind == KL_FBD_CONNECTOR ? kl_name_key(element->text, -1) : NULL;
    if (g_strcmp0(key, wanted) == 0)
      return element->inputs[0].feeder;
  }
  return NULL;
}

KlFit kl_diagram_fit(const KlFbdInstance *instance, const KlFbdPin *output, const KlFbdPin *input) {
  if (!output->is_output || input->is_output)
    return KL_FIT_NEVER;
  if (instance != NULL && output->element->kind == KL_FBD_CONTINUATION)
    output = find_feeder(instance->diagram, output->element);
  if (instance == NULL || output == NULL)
    return KL_FIT_SILENT;
  const KlFbdPort *port = &instance->ports[output->index];
  if (port->value != NULL)
    return fit_input(instance, port->value, input);
  KlExpr value = { .kind = KL_EXPR_VARIABLE,
                   .type = kl_fbd_pin_is_modified(output) ? KL_TYPE_BOOL : port->type };
  if (value.type != KL_TYPE_NONE)
    return fit_input(instance, &value, input);
  const KlVariant *variant = get_variants(instance, output);
  KlFit best = variant != NULL ? KL_FIT_NEVER : KL_FIT_SILENT;
  for (; variant != NULL && variant->type != KL_TYPE_NONE; variant++) {
    value.type = variant->type;
    KlFit fit = fit_input(instance, &value, input);
    best = MIN(best, fit);
  }
  return best;
}
