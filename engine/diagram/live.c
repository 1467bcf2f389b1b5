#include "engine/diagram/live.h"

#include "engine/base/forces.h"
#include "engine/vm/program.h"

#include <math.h>

KlReading kl_live_read_variable(const KlLive *live, const KlVariable *variable) {
  if (live->image == NULL || variable == NULL)
    return (KlReading){ 0 };
  return (KlReading){ kl_value_load(live->image, kl_variable_get_place(variable)),
                      kl_image_find_force(live->image, variable->offset) != NULL };
}

static KlReading read_expr(const KlLive *live, const KlExpr *expr) {
  if (live->image == NULL || expr == NULL)
    return (KlReading){ 0 };
  if (expr->kind == KL_EXPR_CONSTANT)
    return (KlReading){ .value = expr->constant };
  return kl_live_read_variable(live, expr->kind == KL_EXPR_VARIABLE ? expr->variable : NULL);
}

KlReading kl_live_read_wire(const KlLive *live, const KlWire *wire) {
  KlReading reading = read_expr(live, wire->value);
  KlValue given = { 0 };
  if (live->image != NULL && live->get_value != NULL && live->get_value(wire, &given, live->data))
    reading.value = given;
  return reading;
}

KlReading kl_live_read_pin(const KlLive *live, const KlSceneIndex *index, const KlScenePin *pin) {
  const KlWire *wire = kl_scene_index_get_wire(index, pin);
  return wire != NULL ? kl_live_read_wire(live, wire) : read_expr(live, pin->value);
}

static double to_number(KlReading reading) {
  return reading.value.type != KL_TYPE_NONE ? kl_value_to_double(reading.value) : NAN;
}

/* NaN if the pin is not drawn, or its value is not known. */
static double read_described(const KlLive *live, const KlSceneIndex *index, const KlScenePin *pins,
                             uint32_t count, const KlPin *descriptor) {
  for (uint32_t i = 0; i < count; i++)
    if (pins[i].descriptor == descriptor)
      return to_number(kl_live_read_pin(live, index, &pins[i]));
  return NAN;
}

static double read_setting(const KlLive *live, const KlSceneIndex *index, const KlSceneShape *shape,
                           unsigned inputs) {
  const KlInvocation *call = shape->call;
  double sum = 0;
  for (uint32_t i = 0; inputs != 0; i++, inputs >>= 1) {
    if ((inputs & 1) == 0)
      continue;
    double part =
        read_described(live, index, shape->inputs, shape->input_count, &call->function->inputs[i]);
    sum += isnan(part) ? to_number(read_expr(live, call->arguments.items[i])) : part;
  }
  return sum;
}

/* A count that is not drawn may still be in the block's memory, under the output's name. */
static double read_memory(const KlLive *live, const KlInvocation *call, const KlPin *output) {
  const KlExpr *number = kl_function_is_numbered(call->function) ? call->arguments.items[0] : NULL;
  if (number != NULL && number->kind != KL_EXPR_CONSTANT)
    return NAN;
  for (const KlField *field = call->function->fields; field != NULL && field->name_en != NULL;
       field++)
    if (g_str_equal(field->name_en, output->name_en))
      return kl_value_to_double(kl_value_load(
          live->image, (KlPlace){ call->memory_offset + field->offset, field->type }));
  return NAN;
}

guint kl_live_read_progress(const KlLive *live, const KlSceneIndex *index,
                            const KlSceneShape *shape, double progress[KL_MAX_PROGRESS_BARS]) {
  const KlFunction *function = shape->call != NULL ? shape->call->function : NULL;
  if (live->image == NULL || function == NULL)
    return 0;
  guint found = 0, outputs = kl_pin_count(function->outputs);
  for (guint i = 0; i < outputs && found < KL_MAX_PROGRESS_BARS; i++) {
    const KlPin *output = &function->outputs[i];
    if (output->counts_to == 0)
      continue;
    double count = read_described(live, index, shape->outputs, shape->output_count, output);
    count = isnan(count) ? read_memory(live, shape->call, output) : count;
    double setting = read_setting(live, index, shape, output->counts_to);
    if (!isnan(count) && !isnan(setting))
      progress[found++] = count > 0 && setting > 0 ? fmin(count / setting, 1) : 0;
  }
  return found;
}
