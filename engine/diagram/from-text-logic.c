/* Expressions and plain statements, as blocks, boxes and wires. */
#include "engine/diagram/from-diagram.h"
#include "engine/diagram/from-text-private.h"
#include "engine/diagram/measure.h"
#include "engine/lang/characters.h"
#include "engine/lang/fbd/pins.h"
#include "engine/lang/iec/written-call.h"

#include <glib/gi18n-lib.h>

static const struct {
  const char *krugol, *structured;
  bool is_associative;
} operators[] = {
  [KL_OPERATOR_ADD] = { "+", "+", true },
  [KL_OPERATOR_SUBTRACT] = { "−", "−", false },
  [KL_OPERATOR_MULTIPLY] = { "×", "×", true },
  [KL_OPERATOR_DIVIDE] = { "÷", "÷", false },
  [KL_OPERATOR_MODULO] = { "MOD", "MOD", false },
  [KL_OPERATOR_AND] = { "И", "AND", true },
  [KL_OPERATOR_OR] = { "ИЛИ", "OR", true },
  [KL_OPERATOR_XOR] = { "ИсклИЛИ", "XOR", true },
  [KL_OPERATOR_EQUAL] = { "=", "=", false },
  [KL_OPERATOR_NOT_EQUAL] = { "≠", "≠", false },
  [KL_OPERATOR_LESS] = { "<", "<", false },
  [KL_OPERATOR_LESS_EQUAL] = { "≤", "≤", false },
  [KL_OPERATOR_GREATER] = { ">", ">", false },
  [KL_OPERATOR_GREATER_EQUAL] = { "≥", "≥", false },
  [KL_OPERATOR_NEGATE] = { "× −1", "× −1", false },
  [KL_OPERATOR_NOT] = { "Не", "NOT", false },
  [KL_OPERATOR_ABS] = { "ABS", "ABS", false },
  [KL_OPERATOR_CONVERT] = { "", "", false },
};

KlSceneShape *kl_drafter_add_shape(KlDrafter *drafter, KlSceneShapeKind kind, char *title,
                                   KlOrigin origin, uint32_t inputs, uint32_t outputs) {
  KlSceneShape *shape = kl_scene_add_shape(drafter->scene, kind, title, inputs, outputs);
  g_free(title);
  shape->origin = origin;
  shape->statement = drafter->statement;
  shape->frame = drafter->frame;
  return shape;
}

/* The function that the checker has replaced by this unary operation; NULL if none was written. */
static char *find_written_name(const KlDrafter *drafter, const KlExpr *expr) {
  const char *at = drafter->text + expr->origin.offset;
  const char *operand = drafter->text + expr->left->origin.offset;
  while (at < operand && (*at == '(' || kl_is_space(at)))
    at = g_utf8_next_char(at);
  return at < operand && kl_starts_name(at) ? g_strndup(at, (gsize)(kl_skip_name(at) - at)) : NULL;
}

static bool is_operation(const KlExpr *expr, KlOperator op) {
  return expr->kind == KL_EXPR_OPERATION && expr->op == op;
}

/* Passes what has no block: negations, and the conversions that nobody wrote. */
static const KlExpr *strip(const KlDrafter *drafter, const KlExpr *expr, bool *is_negated) {
  for (;; expr = expr->left) {
    if (is_operation(expr, KL_OPERATOR_NOT)) {
      *is_negated = !*is_negated;
      continue;
    }
    if (!is_operation(expr, KL_OPERATOR_CONVERT))
      return expr;
    g_autofree char *name = find_written_name(drafter, expr);
    if (name != NULL || kl_expr_is_bit(expr->left))
      return expr;
  }
}

/* The checker marks a call so once it has accepted it. */
static bool is_good_call(const KlExpr *expr) {
  return expr->kind == KL_EXPR_CALL && expr->has_effects;
}

static bool is_drawn_operation(const KlExpr *expr) {
  return expr->kind == KL_EXPR_OPERATION &&
         !(expr->op == KL_OPERATOR_CONVERT && kl_expr_is_bit(expr->left));
}

static bool is_box(const KlDrafter *drafter, const KlExpr *expr) {
  bool is_negated = false;
  expr = strip(drafter, expr, &is_negated);
  return !is_drawn_operation(expr) && !is_good_call(expr) && expr->kind != KL_EXPR_SEQUENCE;
}

bool kl_drafter_is_trivial(const KlDrafter *drafter, const KlExpr *expr) {
  if (expr->kind == KL_EXPR_OPERATION && kl_operator_is_comparison(expr->op))
    return is_box(drafter, expr->left) && is_box(drafter, expr->right);
  return is_box(drafter, expr);
}

static KlSceneShape *add_words(KlDrafter *drafter, KlOrigin origin, uint32_t inputs,
                               uint32_t outputs) {
  KlSceneShape *box = kl_drafter_add_shape(drafter, KL_SHAPE_BOX, kl_drafter_quote(drafter, origin),
                                           origin, inputs, outputs);
  kl_shape_measure(box);
  return box;
}

KlScenePin *kl_drafter_add_box(KlDrafter *drafter, const KlExpr *expr, bool is_target) {
  KlSceneShape *box = add_words(drafter, expr->origin, is_target, !is_target);
  if (expr->kind == KL_EXPR_VARIABLE && expr->type != KL_TYPE_COMPOUND) {
    box->variable = expr->variable;
    box->caption = kl_variable_get_caption(expr->variable);
    kl_shape_measure(box);
  } else if (expr->kind != KL_EXPR_CONSTANT &&
             (expr->type == KL_TYPE_NONE || expr->kind == KL_EXPR_CALL)) {
    box->error = _("This has an error");
  }
  KlScenePin *pin = is_target ? box->inputs : box->outputs;
  pin->type = expr->type;
  return pin;
}

static KlSceneShape *add_operation(KlDrafter *drafter, const KlExpr *expr) {
  g_autoptr(GPtrArray) operands = g_ptr_array_new(); /* last first */
  const KlExpr *link = expr;
  do {
    if (link->right != NULL)
      g_ptr_array_add(operands, link->right);
    link = link->left;
  } while (operators[expr->op].is_associative && is_operation(link, expr->op));
  g_ptr_array_add(operands, (gpointer)link);

  char *title = expr->op >= KL_OPERATOR_ABS ? find_written_name(drafter, expr) : NULL;
  if (title == NULL)
    title =
        g_strdup(drafter->is_krugol ? operators[expr->op].krugol : operators[expr->op].structured);
  KlSceneShape *block =
      kl_drafter_add_shape(drafter, KL_SHAPE_BLOCK, title, expr->origin, operands->len, 1);
  block->outputs[0].type = expr->type;
  kl_shape_measure(block);
  for (guint i = 0; i < operands->len; i++)
    kl_drafter_feed(drafter, &block->inputs[i], operands->pdata[operands->len - 1 - i]);
  return block;
}

void kl_drafter_name_pin(KlDrafter *drafter, KlScenePin *pin, const KlInvocation *call,
                         uint32_t index) {
  if (call->unit != NULL) {
    const GPtrArray *variables = pin->is_output ? call->unit->outputs : call->unit->inputs;
    pin->name = ((const KlVariable *)variables->pdata[index])->name.text;
  } else if (pin->is_output) {
    pin->descriptor = &call->function->outputs[index];
    pin->name = kl_pin_get_name(pin->descriptor);
  } else {
    pin->descriptor = kl_function_get_input(call->function, index);
    bool is_russian = kl_pin_get_name(pin->descriptor) == pin->descriptor->name_ru;
    g_autofree char *name = kl_fbd_name_input(call->function, index, is_russian);
    pin->name = kl_scene_keep(drafter->scene, name);
  }
}

/* The checker fills in what is left out. */
static bool is_written(const KlExpr *call, const KlExpr *argument) {
  return argument != NULL && argument->origin.source == call->origin.source &&
         argument->origin.offset >= call->origin.offset &&
         argument->origin.length < call->origin.length &&
         argument->origin.offset != call->call->name.origin.offset &&
         kl_origin_get_limit(argument->origin) <= kl_origin_get_limit(call->origin);
}

/* An instance number that never changes is a caption instead of a pin. */
static bool has_fixed_number(const KlInvocation *call) {
  return call->function != NULL && kl_function_is_numbered(call->function) &&
         (call->arguments.items[0] == NULL || call->arguments.items[0]->kind == KL_EXPR_CONSTANT);
}

static KlSceneShape *add_call(KlDrafter *drafter, const KlExpr *expr) {
  const KlInvocation *call = expr->call;
  uint32_t first = has_fixed_number(call);
  KlSceneShape *block =
      kl_drafter_add_shape(drafter, KL_SHAPE_BLOCK, g_strdup(call->name.text), expr->origin,
                           call->arguments.count - first, kl_invocation_count_outputs(call));
  block->call = call;
  block->callee = call->unit;
  if (first > 0 && call->arguments.items[0] != NULL) {
    g_autofree char *number = kl_drafter_quote(drafter, call->arguments.items[0]->origin);
    g_autofree char *caption = g_strconcat("№ ", number, NULL);
    block->caption = kl_scene_keep(drafter->scene, caption);
  }
  for (uint32_t i = 0; i < block->output_count; i++) {
    kl_drafter_name_pin(drafter, &block->outputs[i], call, i);
    block->outputs[i].type = kl_invocation_get_output_type(call, i);
  }
  for (uint32_t i = first; i < call->arguments.count; i++) {
    kl_drafter_name_pin(drafter, &block->inputs[i - first], call, i);
    if (is_written(expr, call->arguments.items[i]))
      kl_drafter_feed(drafter, &block->inputs[i - first], call->arguments.items[i]);
  }
  kl_shape_measure(block);
  return block;
}

static KlScenePin *add_value(KlDrafter *drafter, const KlExpr *expr) {
  if (is_drawn_operation(expr))
    return add_operation(drafter, expr)->outputs;
  if (expr->kind == KL_EXPR_SEQUENCE)
    return kl_drafter_add_sequence(drafter, expr);
  return is_good_call(expr) ? add_call(drafter, expr)->outputs
                            : kl_drafter_add_box(drafter, expr, false);
}

void kl_drafter_feed(KlDrafter *drafter, KlScenePin *pin, const KlExpr *expr) {
  pin->type = expr->type;
  expr = strip(drafter, expr, &pin->is_negated);
  KlScenePin *source = add_value(drafter, expr);
  source->value = expr;
  kl_scene_add_wire(drafter->scene, source, pin)->value = expr;
}

static void add_call_statement(KlDrafter *drafter, const KlStatement *statement) {
  const KlExpr *expr = statement->call.call;
  KlExprList targets = statement->call.targets;
  if (expr->kind == KL_EXPR_OPERATION && expr->type != KL_TYPE_NONE && targets.count == 0) {
    add_operation(drafter, expr);
    return;
  }
  if (!is_good_call(expr) || statement->call.values.count != targets.count) {
    bool is_bad = expr->type == KL_TYPE_NONE || targets.count > 1;
    add_words(drafter, statement->origin, 0, 0)->error = is_bad ? _("This has an error") : NULL;
    return;
  }
  KlSceneShape *block = add_call(drafter, expr);
  for (uint32_t i = 0; i < targets.count; i++) {
    if (targets.items[i] == NULL)
      continue;
    KlScenePin *target = kl_drafter_add_box(drafter, targets.items[i], true);
    block->outputs[i].value = statement->call.values.items[i];
    kl_scene_add_wire(drafter->scene, &block->outputs[i], target)->value = block->outputs[i].value;
  }
}

void kl_drafter_add_statement(KlDrafter *drafter, const KlStatement *statement) {
  if (statement->kind == KL_STATEMENT_ASSIGN)
    kl_drafter_feed(drafter, kl_drafter_add_box(drafter, statement->assign.target, true),
                    statement->assign.value);
  else if (statement->kind == KL_STATEMENT_CALL)
    add_call_statement(drafter, statement);
  else if (statement->kind != KL_STATEMENT_GROUP || !kl_drafter_add_group(drafter, statement))
    add_words(drafter, statement->origin, 0, 0);
}
