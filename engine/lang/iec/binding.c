#include "engine/lang/iec/binding.h"

#include <glib/gi18n-lib.h>

static uint32_t count_pins(KlCallee callee, bool is_output) {
  if (callee.unit != NULL)
    return (is_output ? callee.unit->outputs : callee.unit->inputs)->len;
  return kl_pin_count(is_output ? callee.function->outputs : callee.function->inputs);
}

static const char *name_pin(KlCallee callee, bool is_output, uint32_t index) {
  if (callee.unit == NULL)
    return (is_output ? callee.function->outputs : callee.function->inputs)[index].name_en;
  const KlVariable *pin = (is_output ? callee.unit->outputs : callee.unit->inputs)->pdata[index];
  return pin->name.text;
}

static int find_pin(KlCallee callee, const KlFormal *formal) {
  const char *key = formal->name.key;
  if (callee.unit == NULL)
    return (formal->is_output ? kl_iec_find_output : kl_iec_find_input)(callee.function, key);
  guint index = 0;
  return g_ptr_array_find(formal->is_output ? callee.unit->outputs : callee.unit->inputs,
                          g_hash_table_lookup(callee.unit->scope, key), &index)
             ? (int)index
             : -1;
}

static void report_unknown_pin(KlChecker *checker, KlCallee callee, const KlFormal *formal) {
  kl_diagnostics_error(checker->diagnostics, formal->name.origin, "unknown-pin",
                       formal->is_output ? _("“%s” has no output “%s”")
                                         : _("“%s” has no input “%s”"),
                       callee.name, formal->name.text);
  if (find_pin(callee, &(KlFormal){ .name = formal->name, .is_output = !formal->is_output }) >= 0) {
    kl_diagnostics_note(checker->diagnostics,
                        _("an input is given with “:=”, an output with “=>”"));
    return;
  }
  g_autoptr(GString) known = g_string_new(NULL);
  for (uint32_t i = 0; i < MIN(count_pins(callee, formal->is_output), KL_MAX_ARGUMENTS); i++)
    g_string_append_printf(known, "%s%s", i > 0 ? ", " : "",
                           name_pin(callee, formal->is_output, i));
  if (known->len > 0)
    kl_diagnostics_note(checker->diagnostics, _("the pins on this side are %s"), known->str);
}

static bool bind_input(KlBinding *binding, KlChecker *checker, uint32_t pin, KlExpr *value) {
  if (binding->inputs.items[pin] != NULL) {
    kl_diagnostics_error(checker->diagnostics, value->origin, "duplicate-name",
                         _("this input is already given"));
    return false;
  }
  binding->inputs.items[pin] = value;
  binding->inputs.count = MAX(binding->inputs.count, pin + 1);
  g_array_append_val(binding->order, pin);
  return true;
}

/* A unit may declare EN itself, and then sees it too. One of another type is a plain input. */
static bool names_enabling(KlBinding *binding, KlCallee callee, const KlFormal *formal) {
  if (!g_str_equal(formal->name.key, formal->is_output ? "eno" : "en"))
    return false;
  int pin = callee.unit != NULL && !formal->is_output ? find_pin(callee, formal) : -1;
  KlVariable *own = pin >= 0 ? callee.unit->inputs->pdata[pin] : NULL;
  if (own != NULL && (own->type != KL_TYPE_BOOL || own->is_in_out))
    return false;
  if (own != NULL)
    binding->own_enable = own;
  return true;
}

static bool bind_formal(KlBinding *binding, KlChecker *checker, KlCallee callee,
                        const KlFormal *formal, KlExpr *value) {
  bool is_enabling = names_enabling(binding, callee, formal);
  int pin = is_enabling ? KL_PIN_ENABLED : find_pin(callee, formal);
  binding->is_formal = true;
  if (pin < 0 && !is_enabling) {
    report_unknown_pin(checker, callee, formal);
    return false;
  }
  if (formal->is_output)
    g_array_append_val(binding->outputs, ((KlBoundOutput){ value, pin, formal->is_negated }));
  else if (is_enabling)
    binding->enable = kl_check_value(checker, value, KL_TYPE_BOOL);
  else
    return bind_input(binding, checker, (uint32_t)pin, value);
  return true;
}

static void add_formal(GArray *formals, const char *text, bool is_output) {
  g_array_append_val(formals, ((KlFormal){ .name.text = text, .is_output = is_output }));
}

/* KlFormal: the pins as they are declared, but for a function's result. The names have no keys. */
static GArray *list_places(KlCallee callee) {
  GArray *formals = g_array_new(FALSE, FALSE, sizeof(KlFormal));
  const KlPou *pou = callee.unit != NULL ? callee.unit->pou : NULL;
  for (const KlDeclaration *pin = pou != NULL ? pou->declarations : NULL; pin; pin = pin->next)
    if (pin->section >= KL_SECTION_INPUT && pin->section <= KL_SECTION_IN_OUT)
      add_formal(formals, pin->name.text, pin->section == KL_SECTION_OUTPUT);
  for (int side = 0; callee.unit == NULL && callee.function->needs_instance && side < 2; side++)
    for (uint32_t i = 0; i < count_pins(callee, side); i++)
      add_formal(formals, name_pin(callee, side, i), side);
  return formals;
}

/* For a call with no names and more arguments than inputs: the outputs have places too. */
static bool bind_all_by_place(KlBinding *binding, KlChecker *checker, KlCallee callee,
                              const KlExpr *expr) {
  g_autoptr(GArray) places = list_places(callee);
  KlExprList arguments = expr->call->arguments;
  if (arguments.count > places->len) {
    kl_checker_report_too_many(checker, expr, MAX(places->len, count_pins(callee, false)));
    return false;
  }
  bool is_sound = true;
  for (uint32_t i = 0; i < arguments.count; i++) {
    KlFormal formal = g_array_index(places, KlFormal, i);
    formal.name = kl_tree_make_name(checker->tree, formal.name.text, arguments.items[i]->origin);
    is_sound &= bind_formal(binding, checker, callee, &formal, arguments.items[i]);
  }
  binding->inputs.count = count_pins(callee, false);
  return is_sound;
}

/* Each call has room for all the inputs, searches the pins for each name, and has the code that
 * resets a function's variables. */
static bool count_call(KlChecker *checker, const KlExpr *expr, const KlUnit *unit) {
  enum { RESETS_PER_PART = 4, INPUTS_PER_PART = 16, COMPARISONS_PER_PART = 256 };
  size_t pins = (size_t)unit->inputs->len + unit->outputs->len;
  size_t parts = unit->kind == KL_UNIT_BLOCK ? unit->inputs->len / INPUTS_PER_PART
                                             : g_hash_table_size(unit->scope) / RESETS_PER_PART;
  return kl_iec_count_parts(
      checker, parts + pins * expr->call->arguments.count / COMPARISONS_PER_PART, expr->origin);
}

bool kl_binding_init(KlBinding *binding, KlChecker *checker, const KlExpr *expr, KlCallee callee) {
  const KlInvocation *call = expr->call;
  uint32_t declared = count_pins(callee, false), position = 0;
  bool repeats = callee.unit == NULL && kl_function_has_repeats(callee.function);
  if (callee.unit != NULL && !count_call(checker, expr, callee.unit)) {
    *binding = (KlBinding){ 0 };
    return false;
  }
  bool has_names = false;
  for (uint32_t i = 0; i < call->arguments.count; i++)
    has_names |= call->formals[i].name.text != NULL;
  uint32_t room = !repeats ? declared : has_names ? KL_MAX_ARGUMENTS : call->arguments.count;
  *binding = (KlBinding){ .inputs = kl_expr_list_new(checker->tree, MAX(room, declared)),
                          .order = g_array_new(FALSE, FALSE, sizeof(uint32_t)),
                          .outputs = g_array_new(FALSE, FALSE, sizeof(KlBoundOutput)) };
  binding->inputs.count = 0;
  if (!has_names && call->arguments.count > room)
    return bind_all_by_place(binding, checker, callee, expr);
  bool is_sound = true;
  for (uint32_t i = 0; i < call->arguments.count; i++) {
    KlExpr *value = call->arguments.items[i];
    if (call->formals[i].name.text != NULL) {
      is_sound &= bind_formal(binding, checker, callee, &call->formals[i], value);
    } else if (position < room) {
      is_sound &= bind_input(binding, checker, position++, value);
    } else {
      kl_checker_report_too_many(checker, expr, declared);
      return false;
    }
  }
  if (binding->is_formal || callee.unit != NULL)
    binding->inputs.count = MAX(binding->inputs.count, declared);
  return is_sound;
}

void kl_binding_clear(KlBinding *binding) {
  g_clear_pointer(&binding->order, g_array_unref);
  g_clear_pointer(&binding->outputs, g_array_unref);
}

KlStatement *kl_binding_take_output(KlChecker *checker, KlExpr *target, KlExpr *output,
                                    bool is_negated) {
  output = kl_iec_check_path(checker, output);
  if (is_negated)
    output = kl_iec_operate(checker, KL_OPERATOR_NOT, output, NULL, output->origin);
  return kl_iec_store(checker, target, output);
}

void kl_binding_take_outputs(const KlBinding *binding, KlChecker *checker, KlSteps *steps,
                             KlExpr *(*get)(KlChecker *checker, int pin, KlOrigin origin,
                                            const void *data),
                             const void *data) {
  for (guint i = 0; i < binding->outputs->len; i++) {
    KlBoundOutput output = g_array_index(binding->outputs, KlBoundOutput, i);
    KlExpr *value = get(checker, output.pin, output.target->origin, data);
    kl_steps_add(steps, kl_binding_take_output(checker, output.target, value, output.is_negated));
  }
}

KlExpr *kl_binding_check_input(KlChecker *checker, KlSteps *steps, KlExpr *written,
                               const KlVariable *input) {
  const KlShape *shape = kl_variable_get_shape(input);
  if (!input->is_in_out)
    return kl_iec_convert(checker, kl_iec_check_expression(checker, written, shape), shape);
  KlExpr *target = kl_iec_check_target(checker, written, NULL);
  if (target->type == KL_TYPE_NONE || input->type == KL_TYPE_NONE)
    return kl_expr_new_error(checker->tree, target->origin);
  if (!kl_shapes_are_same(kl_iec_get_shape(target), shape))
    return KL_IEC_ERROR(checker, target->origin, "type-mismatch",
                        _("“%s” needs a variable of the type %s"), input->name.text,
                        kl_shape_get_name(shape));
  kl_iec_fix_indices(checker, steps, target);
  return kl_iec_check_path(checker, target);
}
