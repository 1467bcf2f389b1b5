#include "engine/mimic/faceplate.h"

#include "engine/base/error.h"
#include "engine/mimic/panel-private.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

typedef struct {
  KlFaceplate *plate;
  const KlBoundSymbol *bound;
  const uint8_t *image;
} Maker;

/* `more` is one more reason, or NULL. */
static char *explain_block(const Maker *maker, KlMimicKey key, const char *more) {
  g_autoptr(GPtrArray) reasons = g_ptr_array_new();
  kl_bound_is_blocked(maker->bound, key, maker->image, reasons);
  if (more != NULL)
    g_ptr_array_add(reasons, (gpointer)more);
  if (reasons->len == 0)
    return NULL;
  g_ptr_array_add(reasons, NULL);
  return g_strjoinv("; ", (char **)reasons->pdata);
}

static const char *explain_force(const Maker *maker, const KlBinding *binding) {
  return kl_binding_is_forced(binding, maker->image) ? _("The variable is forced") : NULL;
}

static void add_command(const Maker *maker, KlMimicKey key, const KlBinding *binding, double value,
                        KlFaceplateCommand command) {
  if (binding == NULL)
    return;
  command.variable = binding->text;
  command.place = binding->place;
  command.value = kl_value_real(binding->place.type, value);
  command.blocked = explain_block(maker, key, explain_force(maker, binding));
  g_array_append_val(maker->plate->commands, command);
}

static void add_switching(const Maker *maker) {
  KlBinding *const *bindings = maker->bound->bindings;
  const KlBinding *on = bindings[KL_KEY_TURN_ON], *off = bindings[KL_KEY_TURN_OFF];
  const KlMimicState *state = &maker->plate->state;
  bool is_valve = maker->plate->kind == KL_MIMIC_VALVE;
  bool is_held = on != NULL && off != NULL && on->place.offset == off->place.offset;
  add_command(
      maker, KL_KEY_TURN_ON, on, 1,
      (KlFaceplateCommand){ .id = is_valve ? "open" : "start",
                            .label = is_valve ? C_("command", "Open") : C_("command", "Start"),
                            .is_pulse = !is_held,
                            .is_current = state->is_on });
  add_command(
      maker, KL_KEY_TURN_OFF, off, !is_held,
      (KlFaceplateCommand){ .id = is_valve ? "close" : "stop",
                            .label = is_valve ? C_("command", "Close") : C_("command", "Stop"),
                            .is_pulse = !is_held,
                            .is_current = state->is_off });
  add_command(
      maker, KL_KEY_HALT, bindings[KL_KEY_HALT], 1,
      (KlFaceplateCommand){ .id = "stop", .label = C_("command", "Stop"), .is_pulse = true });
  add_command(
      maker, KL_KEY_RESET, bindings[KL_KEY_RESET], 1,
      (KlFaceplateCommand){ .id = "reset", .label = C_("command", "Reset"), .is_pulse = true });
}

static void add_modes(const Maker *maker) {
  const KlBinding *mode = maker->bound->bindings[KL_KEY_AUTOMATIC];
  bool is_automatic = kl_binding_holds(mode, maker->image);
  add_command(maker, KL_KEY_AUTOMATIC, mode, 1,
              (KlFaceplateCommand){ .id = "automatic",
                                    .label = C_("regulator", "Automatic"),
                                    .is_current = is_automatic });
  add_command(maker, KL_KEY_AUTOMATIC, mode, 0,
              (KlFaceplateCommand){ .id = "manual",
                                    .label = C_("regulator", "Manual"),
                                    .is_current = !is_automatic });
}

/* Of a button, or of a symbol's <command>. */
static void add_press(const Maker *maker, const KlBoundSymbol *press) {
  const KlMimicSymbol *symbol = press->symbol;
  KlMimicAction action = (KlMimicAction)symbol->numbers[KL_KEY_ACTION];
  bool is_on = kl_bound_read(press, maker->image).is_on;
  double value = action == KL_ACTION_SET ? symbol->numbers[KL_KEY_AMOUNT]
                                         : action == KL_ACTION_PULSE || !is_on;
  add_command(maker, KL_KEY_TARGET, press->bindings[KL_KEY_TARGET], value,
              (KlFaceplateCommand){ .id = "command",
                                    .label = press->label,
                                    .is_pulse = action == KL_ACTION_PULSE,
                                    .is_toggle = action == KL_ACTION_TOGGLE,
                                    .is_current = is_on,
                                    .confirm = symbol->texts[KL_KEY_CONFIRM] });
}

static void add_number(const Maker *maker, KlMimicKey key, KlFaceplateNumber number) {
  const KlBinding *binding = maker->bound->bindings[key];
  if (binding == NULL)
    return;
  KlMimicScale scale = kl_bound_get_scale(maker->bound, key, maker->image);
  number.variable = binding->text;
  number.place = binding->place;
  number.value = kl_binding_read(binding, maker->image);
  number.quality = kl_binding_get_quality(binding, maker->image);
  number.min = fmin(scale.min, scale.max);
  number.max = fmax(scale.min, scale.max);
  number.decimals = scale.decimals;
  number.unit = scale.unit;
  number.text = g_strdup(kl_figure_format(number.value, scale.decimals, number.quality).text);
  memcpy(number.limits, scale.limits, sizeof number.limits);
  bool is_driven = key == KL_KEY_OUTPUT &&
                   kl_binding_holds(maker->bound->bindings[KL_KEY_AUTOMATIC], maker->image);
  if (number.is_writable)
    number.blocked = explain_block(maker, key,
                                   is_driven ? _("The regulator is in automatic mode")
                                             : explain_force(maker, binding));
  g_array_append_val(maker->plate->numbers, number);
}

static bool is_same(const KlBinding *one, const KlBinding *other) {
  return one != NULL && other != NULL && g_str_equal(one->text, other->text);
}

static void add_numbers(const Maker *maker) {
  KlBinding *const *bindings = maker->bound->bindings;
  const KlBinding *value = bindings[KL_KEY_VALUE];
  bool is_valve = maker->plate->kind == KL_MIMIC_CONTROL_VALVE;
  bool is_controlled =
      !is_valve && bindings[KL_KEY_SET_POINT] != NULL && bindings[KL_KEY_MEASUREMENT] == NULL;
  if (!is_same(value, bindings[KL_KEY_MEASUREMENT]) && !is_same(value, bindings[KL_KEY_OUTPUT]))
    add_number(
        maker, KL_KEY_VALUE,
        (KlFaceplateNumber){ .id = is_controlled ? "measurement" : "value",
                             .label = is_controlled ? _("Measurement")
                                      : is_valve    ? C_("valve", "Position")
                                                    : _("Value"),
                             .is_writable = maker->bound->symbol->numbers[KL_KEY_EDITABLE] > 0 });
  add_number(maker, KL_KEY_MEASUREMENT,
             (KlFaceplateNumber){ .id = "measurement", .label = _("Measurement") });
  add_number(
      maker, KL_KEY_SET_POINT,
      (KlFaceplateNumber){ .id = "set-point", .label = _("Set point"), .is_writable = true });
  add_number(maker, KL_KEY_OUTPUT,
             (KlFaceplateNumber){ .id = "output", .label = _("Output"), .is_writable = true });
}

static void add_meaning(const KlMeaning *meaning, void *data) {
  KlFaceplate *plate = data;
  const char *label = _(meaning->bit->label);
  if (!(meaning->means & KL_MEANS_NOTHING_NEW) && !g_str_equal(label, plate->state.word))
    g_ptr_array_insert(plate->details, meaning->means & KL_MEANS_FAULT ? 0 : -1, g_strdup(label));
}

static void add_point(const Maker *maker, const KlPlacedPoint *point) {
  KlPointState state = kl_point_state_read(kl_placed_point_get_passport(point, maker->image));
  g_autofree char *position = kl_point_format_position(point->id, point->row);
  g_array_append_val(maker->plate->points, point->id);
  if (state.text[0] != '\0')
    g_ptr_array_add(maker->plate->details, g_strdup_printf("%s: %s", position, state.text));
}

static void add_details(const Maker *maker) {
  KlFaceplate *plate = maker->plate;
  const KlBoundSymbol *bound = maker->bound;
  const KlBinding *measurement = bound->bindings[KL_KEY_MEASUREMENT];
  kl_bound_decode(bound, maker->image, add_meaning, plate);
  if (kl_binding_holds(bound->bindings[KL_KEY_FAULT], maker->image))
    g_ptr_array_add(plate->details, g_strdup(_("The fault signal is on")));
  for (guint i = 0; i < bound->points->len; i++)
    add_point(maker, bound->points->pdata[i]);
  if (measurement != NULL && measurement->point != NULL &&
      !g_ptr_array_find(bound->points, measurement->point, NULL))
    add_point(maker, measurement->point);
  if (plate->state.is_forced)
    g_ptr_array_add(plate->details, g_strdup(_("The variable is forced")));
}

static void clear_command(gpointer command) { g_free(((KlFaceplateCommand *)command)->blocked); }

static void clear_number(gpointer data) {
  KlFaceplateNumber *number = data;
  g_free(number->text);
  g_free(number->blocked);
}

KlFaceplate *kl_faceplate_new(const KlMimicPanel *panel, guint symbol, const uint8_t *image) {
  const KlBoundSymbol *bound = panel->symbols->pdata[symbol];
  if (bound->symbol->kind == KL_MIMIC_LINK || !kl_mimic_panel_is_clickable(panel, symbol))
    return NULL;
  KlFaceplate *plate = g_new(KlFaceplate, 1);
  *plate = (KlFaceplate){ .kind = bound->symbol->kind,
                          .title = bound->label,
                          .description = bound->description,
                          .state = kl_bound_read(bound, image),
                          .details = g_ptr_array_new_with_free_func(g_free),
                          .commands = g_array_new(FALSE, FALSE, sizeof(KlFaceplateCommand)),
                          .numbers = g_array_new(FALSE, FALSE, sizeof(KlFaceplateNumber)),
                          .points = g_array_new(FALSE, FALSE, sizeof(KlPointId)) };
  g_array_set_clear_func(plate->commands, clear_command);
  g_array_set_clear_func(plate->numbers, clear_number);
  if (plate->kind == KL_MIMIC_LAMP && plate->state.word[0] == '\0')
    plate->state.word = plate->state.is_on ? _("Yes") : _("No");
  const Maker maker = { plate, bound, image };
  add_switching(&maker);
  add_modes(&maker);
  add_press(&maker, bound);
  for (guint i = 0; i < bound->parts->len; i++)
    add_press(&maker, bound->parts->pdata[i]);
  add_numbers(&maker);
  add_details(&maker);
  return plate;
}

void kl_faceplate_free(KlFaceplate *faceplate) {
  g_ptr_array_unref(faceplate->details);
  g_array_unref(faceplate->commands);
  g_array_unref(faceplate->numbers);
  g_array_unref(faceplate->points);
  g_free(faceplate);
}

const KlFaceplateCommand *kl_faceplate_find_command(const KlFaceplate *faceplate, const char *id) {
  for (guint i = 0; i < faceplate->commands->len; i++)
    if (g_str_equal(g_array_index(faceplate->commands, KlFaceplateCommand, i).id, id))
      return &g_array_index(faceplate->commands, KlFaceplateCommand, i);
  return NULL;
}

const KlFaceplateNumber *kl_faceplate_find_number(const KlFaceplate *faceplate, const char *id) {
  for (guint i = 0; i < faceplate->numbers->len; i++)
    if (g_str_equal(g_array_index(faceplate->numbers, KlFaceplateNumber, i).id, id))
      return &g_array_index(faceplate->numbers, KlFaceplateNumber, i);
  return NULL;
}

bool kl_faceplate_number_parse(const KlFaceplateNumber *number, const char *text, KlValue *value,
                               GError **error) {
  if (!number->is_writable || number->blocked != NULL) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID,
                        number->is_writable ? number->blocked : _("This value cannot be entered"));
    return false;
  }
  if (!kl_value_parse(number->place.type, text, value, error))
    return false;
  /* A scale's ends are Вещ32, so 0.66 must not be below 0.66. */
  float typed = kl_value_convert(*value, KL_TYPE_F32).f32;
  if (typed >= (float)number->min && typed <= (float)number->max)
    return true;
  g_set_error(error, KL_ERROR, KL_ERROR_LIMIT, _("The value must be from %g to %g"), number->min,
              number->max);
  return false;
}
