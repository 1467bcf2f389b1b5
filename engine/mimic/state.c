/* What a state image says about a symbol. */
#include "engine/base/forces.h"
#include "engine/mimic/panel-private.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

double kl_binding_read(const KlBinding *binding, const uint8_t *image) {
  return kl_value_to_double(kl_expression_evaluate(binding->expression, image));
}

bool kl_binding_holds(const KlBinding *binding, const uint8_t *image) {
  return binding != NULL && kl_binding_read(binding, image) != 0;
}

KlQuality kl_binding_get_quality(const KlBinding *binding, const uint8_t *image) {
  KlQuality worst = KL_QUALITY_GOOD;
  for (guint i = 0; i < binding->points->len; i++) {
    int quality = kl_placed_point_get_passport(binding->points->pdata[i], image)->quality;
    if (quality < KL_QUALITY_UNCERTAIN)
      return KL_QUALITY_BAD;
    if (quality < KL_QUALITY_GOOD)
      worst = KL_QUALITY_UNCERTAIN;
  }
  return isfinite(kl_binding_read(binding, image)) ? worst : KL_QUALITY_BAD;
}

bool kl_binding_is_forced(const KlBinding *binding, const uint8_t *image) {
  const GArray *names = kl_expression_list_names(binding->expression);
  for (guint i = 0; i < names->len; i++)
    if (kl_image_find_force(image, g_array_index(names, KlNamedPlace, i).place.offset) != NULL)
      return true;
  return false;
}

void kl_bound_decode(const KlBoundSymbol *bound, const uint8_t *image,
                     void (*func)(const KlMeaning *meaning, void *data), void *data) {
  for (KlMimicKey key = KL_KEY_STATUS; key <= KL_KEY_STATUS_2; key++) {
    const KlBinding *status = bound->bindings[key];
    if (status == NULL)
      continue;
    uint32_t word =
        (uint32_t)kl_value_convert(kl_value_load(image, status->place), KL_TYPE_I64).integer;
    for (guint i = 0; i < status->meanings->len; i++) {
      const KlMeaning *meaning = &g_array_index(status->meanings, KlMeaning, i);
      if ((word & meaning->bit->mask) == meaning->bit->value)
        func(meaning, data);
    }
  }
}

typedef struct {
  unsigned wanted; /* KlMeans */
  GPtrArray *reasons;
  bool is_found;
} Refusal;

static void add_reason(Refusal *refusal, const char *reason) {
  refusal->is_found = true;
  if (refusal->reasons != NULL &&
      !g_ptr_array_find_with_equal_func(refusal->reasons, reason, g_str_equal, NULL))
    g_ptr_array_add(refusal->reasons, (gpointer)reason);
}

static void find_refusal(const KlMeaning *meaning, void *data) {
  Refusal *refusal = data;
  if (meaning->means & refusal->wanted)
    add_reason(refusal, _(meaning->bit->label));
}

static bool is_covered(KlMimicKind kind, KlMimicBlocks blocks, KlMimicKey command) {
  switch (blocks) {
  case KL_BLOCKS_START:
  case KL_BLOCKS_OPEN:
    return command == KL_KEY_TURN_ON;
  case KL_BLOCKS_STOP:
    return command == (kind == KL_MIMIC_VALVE ? KL_KEY_HALT : KL_KEY_TURN_OFF);
  case KL_BLOCKS_CLOSE:
    return command == KL_KEY_TURN_OFF;
  default:
    return command != KL_KEY_RESET;
  }
}

bool kl_bound_is_blocked(const KlBoundSymbol *bound, KlMimicKey command, const uint8_t *image,
                         GPtrArray *reasons) {
  KlMimicKind kind = bound->symbol->kind;
  Refusal refusal = { .reasons = reasons };
  /* What keeps a motor from starting, such as a loss of power, keeps a valve from moving at all. */
  if (command == KL_KEY_TURN_ON || (command == KL_KEY_TURN_OFF && kind == KL_MIMIC_VALVE))
    refusal.wanted |= KL_MEANS_NO_ON;
  if (command == KL_KEY_TURN_OFF)
    refusal.wanted |= KL_MEANS_NO_OFF;
  kl_bound_decode(bound, image, find_refusal, &refusal);
  for (guint i = 0; i < bound->parts->len; i++) {
    const KlBoundSymbol *part = bound->parts->pdata[i];
    if (part->symbol->kind == KL_MIMIC_INTERLOCK &&
        is_covered(kind, (KlMimicBlocks)part->symbol->numbers[KL_KEY_BLOCKS], command) &&
        kl_binding_holds(part->bindings[KL_KEY_ON], image))
      add_reason(&refusal, part->label);
  }
  return refusal.is_found;
}

static void raise_alarm(KlMimicState *state, KlPriority priority) {
  if (priority == KL_PRIORITY_NONE)
    return;
  state->priority = state->is_active ? MAX(state->priority, priority) : priority;
  state->is_active = true;
}

static void read_points(const KlBoundSymbol *bound, const uint8_t *image, KlMimicState *state) {
  int ended = 0;
  bool has_new_events = false;
  for (guint i = 0; i < bound->points->len; i++) {
    const KlPassport *passport = kl_placed_point_get_passport(bound->points->pdata[i], image);
    raise_alarm(state, kl_priority_of_alarms(passport->alarms));
    ended |= passport->new_alarms;
    state->is_manual |= passport->is_off_poll;
    has_new_events |= kl_placed_point_has_new_events(bound->points->pdata[i], image);
  }
  if (!state->is_active)
    state->priority = kl_priority_of_alarms(ended);
  state->is_new = ended != 0 || (state->is_active && has_new_events);
}

static void take_meaning(const KlMeaning *meaning, void *data) {
  KlMimicState *state = data;
  if (meaning->means & KL_MEANS_DOUBT)
    state->is_on = state->is_off = false;
  if (meaning->means & (KL_MEANS_MOTION | KL_MEANS_DOUBT))
    state->word = _(meaning->word);
  if (meaning->means & (KL_MEANS_FAULT | KL_MEANS_MODE) && !state->is_active)
    state->note = _(meaning->word);
  if (meaning->means & KL_MEANS_FAULT)
    raise_alarm(state, KL_PRIORITY_ALARM);
}

static const char *choose_word(const KlMimicSymbol *symbol, const KlMimicState *state) {
  const char *own = symbol->texts[state->is_on ? KL_KEY_ON_TEXT : KL_KEY_OFF_TEXT];
  switch (symbol->kind) {
  case KL_MIMIC_PUMP:
  case KL_MIMIC_MOTOR:
  case KL_MIMIC_FAN:
    return state->is_on ? C_("motor", "Running") : C_("motor", "Stopped");
  case KL_MIMIC_VALVE:
    return state->is_on    ? C_("valve", "Open")
           : state->is_off ? C_("valve", "Closed")
                           : _("Part-way");
  case KL_MIMIC_HEATER:
    return state->is_on ? _("Flame") : _("No flame");
  default:
    return own != NULL ? own : "";
  }
}

static void read_switches(const KlBoundSymbol *bound, const uint8_t *image, KlMimicState *state) {
  KlBinding *const *bindings = bound->bindings;
  state->is_on = kl_binding_holds(bindings[KL_KEY_ON], image);
  state->is_off =
      bindings[KL_KEY_OFF] != NULL ? kl_binding_holds(bindings[KL_KEY_OFF], image) : !state->is_on;
  state->word = choose_word(bound->symbol, state);
  kl_bound_decode(bound, image, take_meaning, state);
  if (kl_binding_holds(bindings[KL_KEY_FAULT], image)) {
    state->note = state->is_active ? state->note : _("Fault");
    raise_alarm(state, KL_PRIORITY_ALARM);
  }
  if (state->quality == KL_QUALITY_BAD || (state->is_on && state->is_off)) {
    state->is_on = state->is_off = false;
    state->word = _("State unknown");
    raise_alarm(state, KL_PRIORITY_DIAGNOSTIC);
  }
  if (state->is_on)
    raise_alarm(state, (KlPriority)bound->symbol->numbers[KL_KEY_PRIORITY]);
  state->is_blocked = bindings[KL_KEY_TURN_ON] != NULL && !state->is_on &&
                      kl_bound_is_blocked(bound, KL_KEY_TURN_ON, image, NULL);
  state->is_blocked |= bindings[KL_KEY_TURN_OFF] != NULL && !state->is_off &&
                       kl_bound_is_blocked(bound, KL_KEY_TURN_OFF, image, NULL);
}

static void read_button(const KlBoundSymbol *bound, const uint8_t *image, KlMimicState *state) {
  const KlBinding *target = bound->bindings[KL_KEY_TARGET];
  const double *numbers = bound->symbol->numbers;
  double held = kl_binding_read(target, image);
  state->is_on =
      numbers[KL_KEY_ACTION] == KL_ACTION_SET
          ? held == kl_value_to_double(kl_value_real(target->place.type, numbers[KL_KEY_AMOUNT]))
          : held != 0;
  state->is_off = !state->is_on;
  state->is_blocked = kl_bound_is_blocked(bound, KL_KEY_TARGET, image, NULL);
}

KlMimicState kl_bound_read(const KlBoundSymbol *bound, const uint8_t *image) {
  static const KlMimicKey sources[] = { KL_KEY_VALUE, KL_KEY_ON, KL_KEY_OFF, KL_KEY_TARGET };
  KlMimicState state = { .value = NAN, .word = "", .quality = KL_QUALITY_GOOD };
  KlBinding *const *bindings = bound->bindings;
  if (image == NULL)
    return state;
  for (size_t i = 0; i < G_N_ELEMENTS(sources); i++) {
    const KlBinding *binding = bindings[sources[i]];
    KlQuality quality = binding != NULL ? kl_binding_get_quality(binding, image) : KL_QUALITY_GOOD;
    state.quality = MIN(state.quality, quality);
    state.is_forced |= binding != NULL && kl_binding_is_forced(binding, image);
  }
  if (bindings[KL_KEY_VALUE] != NULL)
    state.value = kl_binding_read(bindings[KL_KEY_VALUE], image);
  if (bindings[KL_KEY_ON] != NULL)
    read_switches(bound, image, &state);
  if (bindings[KL_KEY_TARGET] != NULL)
    read_button(bound, image, &state);
  if (state.quality == KL_QUALITY_BAD)
    raise_alarm(&state, KL_PRIORITY_DIAGNOSTIC);
  read_points(bound, image, &state);
  if (bindings[KL_KEY_AUTOMATIC] != NULL) {
    bool is_automatic = kl_binding_holds(bindings[KL_KEY_AUTOMATIC], image);
    state.is_manual |= !is_automatic;
    state.word = is_automatic ? C_("regulator", "Automatic") : C_("regulator", "Manual");
  }
  return state;
}

KlMimicState kl_mimic_panel_read(const KlMimicPanel *panel, guint symbol, const uint8_t *image) {
  return kl_bound_read(panel->symbols->pdata[symbol], image);
}

const char *kl_mimic_panel_get_description(const KlMimicPanel *panel, guint symbol) {
  const KlBoundSymbol *bound = panel->symbols->pdata[symbol];
  return bound->description != NULL ? bound->description : "";
}

const GPtrArray *kl_mimic_panel_get_points(const KlMimicPanel *panel, guint symbol) {
  return ((const KlBoundSymbol *)panel->symbols->pdata[symbol])->points;
}

KlPriority kl_mimic_panel_get_priority(const KlMimicPanel *panel, const uint8_t *image,
                                       bool *is_new) {
  KlPriority gravest = KL_PRIORITY_NONE;
  *is_new = false;
  for (guint i = 0; i < panel->symbols->len; i++) {
    if (kl_mimic_get_symbol(panel->mimic, i)->kind == KL_MIMIC_PIPE)
      continue;
    KlMimicState state = kl_mimic_panel_read(panel, i, image);
    gravest = MAX(gravest, state.priority);
    *is_new |= state.is_new;
  }
  return gravest;
}

static void read_passport(const KlPassport *passport, KlMimicScale *scale) {
  const float limits[] = { passport->low_alarm, passport->low_warning, passport->high_warning,
                           passport->high_alarm };
  scale->min = passport->min;
  scale->max = passport->max;
  scale->violated = passport->alarms;
  for (int i = 0; i < KL_LIMIT_COUNT; i++)
    if (passport->limits_set & 1 << i)
      scale->limits[i] = limits[i];
}

static void apply_settings(const KlMimicSymbol *symbol, KlMimicScale *scale) {
  if (symbol->texts[KL_KEY_UNIT] != NULL)
    scale->unit = symbol->texts[KL_KEY_UNIT];
  if (symbol->texts[KL_KEY_MIN] != NULL)
    scale->min = symbol->numbers[KL_KEY_MIN];
  if (symbol->texts[KL_KEY_MAX] != NULL)
    scale->max = symbol->numbers[KL_KEY_MAX];
  if (symbol->texts[KL_KEY_DECIMALS] != NULL && isfinite(symbol->numbers[KL_KEY_DECIMALS]))
    scale->decimals = (int)symbol->numbers[KL_KEY_DECIMALS];
}

/* A set point is on its measurement's scale, and a symbol shows one of those or the output. */
static const KlBinding *find_scaled(const KlBoundSymbol *bound, KlMimicKey key) {
  if (key == KL_KEY_SET_POINT)
    key = KL_KEY_MEASUREMENT;
  const KlBinding *binding = bound->bindings[key], *shown = bound->bindings[KL_KEY_VALUE];
  return binding == NULL || (shown != NULL && g_str_equal(binding->text, shown->text)) ? shown
                                                                                       : binding;
}

KlMimicScale kl_bound_get_scale(const KlBoundSymbol *bound, KlMimicKey key, const uint8_t *image) {
  KlMimicScale scale = { .max = 100, .decimals = -1, .unit = "", .limits = { NAN, NAN, NAN, NAN } };
  const KlBinding *binding = find_scaled(bound, key);
  const KlPlacedPoint *point = binding != NULL ? binding->point : NULL;
  if (point != NULL && point->row != NULL)
    scale.unit = point->row->unit;
  if (point != NULL && (image != NULL || point->row != NULL))
    read_passport(
        image != NULL ? kl_placed_point_get_passport(point, image) : &point->row->passport, &scale);
  if (binding != NULL && !kl_type_is_real(kl_expression_get_type(binding->expression)))
    scale.decimals = 0;
  if (binding == bound->bindings[KL_KEY_VALUE])
    apply_settings(bound->symbol, &scale);
  if (!isnormal(scale.max - scale.min)) {
    scale.min = 0;
    scale.max = 100;
  }
  /* About a thousandth of the scale. */
  if (scale.decimals < 0)
    scale.decimals = (int)CLAMP(3 - floor(log10(fabs(scale.max - scale.min)) + 0.6), 0, 6);
  return scale;
}

KlFigure kl_figure_format(double value, int decimals, KlQuality quality) {
  KlFigure figure;
  if (quality == KL_QUALITY_BAD || !isfinite(value)) {
    g_strlcpy(figure.text, quality == KL_QUALITY_BAD ? "???" : "—", sizeof figure.text);
    return figure;
  }
  const char *doubt = quality == KL_QUALITY_GOOD ? "" : "?";
  /* Noise around zero must not flicker a minus. */
  if (fabs(value) * pow(10, decimals) <= 0.5)
    value = 0;
  if (fabs(value) < 1e12)
    g_snprintf(figure.text, sizeof figure.text, "%.*f%s", decimals, value, doubt);
  else
    g_snprintf(figure.text, sizeof figure.text, "%.3e%s", value, doubt);
  return figure;
}
