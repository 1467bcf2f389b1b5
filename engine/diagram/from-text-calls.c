/* The calls of IEC 61131-3 that have become several steps. Each is one block again. */
#include "engine/diagram/from-text-private.h"
#include "engine/diagram/measure.h"
#include "engine/lang/characters.h"
#include "engine/lang/iec/written-call.h"

static bool lies_in(KlOrigin part, KlOrigin whole) {
  return part.source == whole.source && part.offset >= whole.offset &&
         kl_origin_get_limit(part) <= kl_origin_get_limit(whole);
}

static bool takes_enabled(const KlWrittenCall *call) {
  for (guint i = 0; i < call->outputs->len; i++)
    if (g_array_index(call->outputs, KlWrittenOutput, i).pin < 0)
      return true;
  return false;
}

static void wire_outputs(KlDrafter *drafter, const KlWrittenCall *call, KlScenePin *first) {
  for (guint i = 0; i < call->outputs->len; i++) {
    const KlWrittenOutput *output = &g_array_index(call->outputs, KlWrittenOutput, i);
    KlScenePin *target = kl_drafter_add_box(drafter, output->target, true);
    target->is_negated = output->is_negated;
    first[output->pin].value = output->value;
    kl_scene_add_wire(drafter->scene, &first[output->pin], target)->value = output->value;
  }
}

static char *make_title(const KlDrafter *drafter, const KlWrittenCall *written, KlOrigin origin) {
  const char *start = drafter->text + origin.offset;
  if (written->run != NULL)
    return g_strdup(written->type_name != NULL ? written->type_name
                                               : written->run->call->name.text);
  while (*start == '(' || kl_is_space(start))
    start = g_utf8_next_char(start);
  return g_strndup(start, (gsize)(kl_skip_name(start) - start));
}

static void describe_callee(KlDrafter *drafter, const KlWrittenCall *written, KlScenePin *inputs,
                            KlScenePin *outputs, KlSceneShape *block) {
  const KlInvocation *call = written->run->call;
  block->callee = call->unit;
  /* Those who read a block's call count its pins from the first. */
  if (!written->is_indexed && inputs == block->inputs && outputs == block->outputs)
    block->call = call;
  if (written->type_name != NULL) {
    g_autofree char *instance = kl_drafter_quote(drafter, written->run->origin);
    block->caption = kl_scene_keep(drafter->scene, instance);
  }
  for (uint32_t i = 0; i < written->inputs->len; i++)
    kl_drafter_name_pin(drafter, &inputs[i], call, i);
  for (uint32_t i = 0; i < kl_invocation_count_outputs(call); i++) {
    kl_drafter_name_pin(drafter, &outputs[i], call, i);
    outputs[i].type = kl_invocation_get_output_type(call, i);
  }
}

/* EN and ENO come first, where they are written. Returns the callee's own first output. */
static KlScenePin *add_block(KlDrafter *drafter, const KlWrittenCall *written, KlOrigin origin) {
  bool has_enable = written->enable != NULL, has_enabled = takes_enabled(written);
  uint32_t output_count =
      written->run != NULL ? kl_invocation_count_outputs(written->run->call) : 1;
  KlSceneShape *block =
      kl_drafter_add_shape(drafter, KL_SHAPE_BLOCK, make_title(drafter, written, origin), origin,
                           has_enable + written->inputs->len, has_enabled + output_count);
  KlScenePin *inputs = has_enable ? block->inputs + 1 : block->inputs;
  KlScenePin *outputs = has_enabled ? block->outputs + 1 : block->outputs;
  if (written->run != NULL)
    describe_callee(drafter, written, inputs, outputs, block);
  else
    outputs->type = written->inlined->type;
  if (has_enable) {
    block->inputs[0].name = "EN";
    kl_drafter_feed(drafter, block->inputs, written->enable);
  }
  if (has_enabled) {
    block->outputs[0].name = "ENO";
    block->outputs[0].type = KL_TYPE_BOOL;
  }
  for (uint32_t i = 0; i < written->inputs->len; i++) {
    const KlExpr *value = written->inputs->pdata[i];
    if (value != NULL && value != written->enable && lies_in(value->origin, origin))
      kl_drafter_feed(drafter, &inputs[i], value);
  }
  wire_outputs(drafter, written, outputs);
  kl_shape_measure(block);
  return outputs;
}

KlScenePin *kl_drafter_add_sequence(KlDrafter *drafter, const KlExpr *expr) {
  g_auto(KlWrittenCall) call;
  return kl_written_call_read(&call, expr->steps, expr->result)
             ? add_block(drafter, &call, expr->origin)
             : kl_drafter_add_box(drafter, expr, false);
}

bool kl_drafter_add_group(KlDrafter *drafter, const KlStatement *statement) {
  g_auto(KlWrittenCall) call;
  if (kl_written_call_read(&call, statement->group, NULL)) {
    add_block(drafter, &call, statement->origin);
    return true;
  }
  const KlStatement *last = statement->group;
  while (last != NULL && last->next != NULL)
    last = last->next;
  const KlExpr *target = NULL, *value = NULL;
  if (last == NULL || !kl_step_sets_bit(last, &target, &value) ||
      target->origin.offset != statement->origin.offset)
    return false;
  KlScenePin *bit = kl_drafter_add_box(drafter, target, true);
  kl_drafter_feed(drafter, bit, value);
  return true;
}
