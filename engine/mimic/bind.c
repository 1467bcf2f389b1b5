/* Ties a panel's symbols to the variables of a program. */
#include "engine/base/error.h"
#include "engine/mimic/panel-private.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static void unbind(KlBoundSymbol *bound) {
  for (KlMimicKey key = 0; key < KL_KEY_COUNT; key++)
    g_clear_pointer(&bound->bindings[key], kl_binding_free);
  g_ptr_array_set_size(bound->parts, 0);
  g_ptr_array_set_size(bound->points, 0);
}

static void free_bound(gpointer data) {
  KlBoundSymbol *bound = data;
  unbind(bound);
  g_ptr_array_unref(bound->parts);
  g_ptr_array_unref(bound->points);
  g_free(bound->label);
  g_free(bound->problem);
  g_free(bound);
}

static void report(KlBoundSymbol *bound, const char *message, KlDiagnostics *diagnostics) {
  kl_diagnostics_error(diagnostics, bound->symbol->element->origin, "bad-binding", "%s", message);
  if (bound->problem == NULL)
    bound->problem = g_strdup(message);
}

static void bind_property(KlBinder *binder, KlBoundSymbol *bound, const KlMimicProperty *property,
                          KlDiagnostics *diagnostics) {
  KlMimicKey key = property->key;
  const char *text = bound->symbol->texts[key];
  if (!kl_mimic_property_is_binding(property) || text == NULL)
    return;
  g_autoptr(GError) error = NULL;
  bool is_entered = key == KL_KEY_VALUE && bound->symbol->numbers[KL_KEY_EDITABLE] > 0;
  bound->bindings[key] =
      kl_binder_bind(binder, is_entered ? KL_PROPERTY_WRITABLE : property->type, text, &error);
  if (bound->bindings[key] != NULL && (key == KL_KEY_STATUS || key == KL_KEY_STATUS_2))
    kl_binder_decode(binder, bound->bindings[key], &error);
  if (error != NULL) {
    g_prefix_error(&error, "%s: ", property->name);
    report(bound, error->message, diagnostics);
  }
}

/* Takes `text`. What the panel binds itself stays. */
static bool imply(KlBinder *binder, KlBoundSymbol *bound, KlMimicKey key, char *text,
                  GError **error) {
  if (bound->bindings[key] == NULL)
    bound->bindings[key] = kl_binder_bind(binder, KL_PROPERTY_EXPRESSION, text, error);
  g_free(text);
  return bound->bindings[key] != NULL;
}

static const KlPlacedPoint *find_regulator(const KlBinding *binding) {
  const KlPlacedPoint *point = binding != NULL ? binding->point : NULL;
  return point != NULL && point->row != NULL && point->id.kind == KL_POINT_ANALOG_OUTPUT &&
                 point->row->passport.regulator.type != KL_REGULATOR_NONE
             ? point
             : NULL;
}

static bool bind_regulator(KlBinder *binder, KlBoundSymbol *bound, GError **error) {
  const KlBinding *named = bound->bindings[KL_KEY_REGULATOR];
  bool is_valve = bound->symbol->kind == KL_MIMIC_CONTROL_VALVE;
  const KlPlacedPoint *point =
      find_regulator(named == NULL && is_valve ? bound->bindings[KL_KEY_VALUE] : named);
  if (point == NULL && named != NULL)
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("the variable table gives “%s” no regulator"),
                named->text);
  if (point == NULL)
    return named == NULL;
  g_autofree char *name = kl_point_id_format(point->id);
  KlPointId input = { KL_POINT_ANALOG_INPUT, (uint32_t)point->row->passport.regulator.measurement };
  return imply(binder, bound, KL_KEY_MEASUREMENT, kl_point_id_format(input), error) &&
         imply(binder, bound, KL_KEY_SET_POINT, g_strconcat(name, ".set_point", NULL), error) &&
         imply(binder, bound, KL_KEY_AUTOMATIC, g_strconcat(name, ".automatic", NULL), error) &&
         imply(binder, bound, KL_KEY_OUTPUT, g_strdup(name), error);
}

/* A symbol that shows a number takes it from its regulator, unless it names one. */
static bool bind_value(KlBinder *binder, KlBoundSymbol *bound, GError **error) {
  const KlMimicSymbol *symbol = bound->symbol;
  if (kl_mimic_kind_get_property(symbol->kind, KL_KEY_VALUE) == NULL)
    return true;
  if (!bind_regulator(binder, bound, error))
    return false;
  const KlBinding *model =
      bound->bindings[symbol->kind == KL_MIMIC_CONTROL_VALVE ? KL_KEY_OUTPUT : KL_KEY_MEASUREMENT];
  if (model != NULL)
    return imply(binder, bound, KL_KEY_VALUE, g_strdup(model->text), error);
  if (bound->bindings[KL_KEY_VALUE] != NULL || symbol->kind == KL_MIMIC_TANK)
    return true;
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("<%s> needs “%s”"), symbol->element->name,
              "value");
  return false;
}

static bool check_settings(const KlBoundSymbol *bound, GError **error) {
  const double *numbers = bound->symbol->numbers;
  const KlBinding *target = bound->bindings[KL_KEY_TARGET];
  const char *amount = bound->symbol->texts[KL_KEY_AMOUNT];
  KlValue value;
  if (bound->symbol->texts[KL_KEY_MIN] != NULL && numbers[KL_KEY_MIN] == numbers[KL_KEY_MAX]) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("the ends of the scale must differ"));
    return false;
  }
  return target == NULL || amount == NULL ||
         kl_value_parse(target->place.type, amount, &value, error);
}

static void collect_points(KlBoundSymbol *bound) {
  static const KlMimicKey shown[] = { KL_KEY_VALUE, KL_KEY_ON, KL_KEY_OFF, KL_KEY_FAULT,
                                      KL_KEY_OUTPUT };
  for (size_t i = 0; i < G_N_ELEMENTS(shown); i++) {
    const KlBinding *binding = bound->bindings[shown[i]];
    for (guint k = 0; binding != NULL && k < binding->points->len; k++)
      if (!g_ptr_array_find(bound->points, binding->points->pdata[k], NULL))
        g_ptr_array_add(bound->points, binding->points->pdata[k]);
  }
}

static void choose_names(KlBoundSymbol *bound) {
  const KlMimicSymbol *symbol = bound->symbol;
  const KlBinding *target = bound->bindings[KL_KEY_TARGET];
  const KlPlacedPoint *point = target != NULL ? target->point : NULL;
  if (bound->points->len > 0 && symbol->kind != KL_MIMIC_PIPE)
    point = bound->points->pdata[0];
  const char *label = symbol->texts[KL_KEY_LABEL];
  if (label == NULL && point == NULL)
    label = symbol->texts[symbol->kind == KL_MIMIC_LINK ? KL_KEY_PANEL
                          : target != NULL              ? KL_KEY_TARGET
                                                        : KL_KEY_VALUE];
  bound->label = label != NULL   ? g_strdup(label)
                 : point != NULL ? kl_point_format_position(point->id, point->row)
                                 : g_strdup("");
  bound->description = symbol->texts[KL_KEY_DESCRIPTION];
  if (bound->description == NULL)
    bound->description = point != NULL && point->row != NULL ? point->row->description : "";
}

static void bind_own(KlBinder *binder, KlBoundSymbol *bound, KlDiagnostics *diagnostics) {
  for (const KlMimicProperty *property = kl_mimic_kind_get_class(bound->symbol->kind)->properties;
       property->name != NULL; property++)
    bind_property(binder, bound, property, diagnostics);
  g_autoptr(GError) error = NULL;
  if (bound->problem == NULL &&
      !(bind_value(binder, bound, &error) && check_settings(bound, &error)))
    report(bound, error->message, diagnostics);
  collect_points(bound);
  /* Last, since the sources lend their quality and not their alarms. */
  if (bound->bindings[KL_KEY_VALUE] != NULL && bound->bindings[KL_KEY_SOURCES] != NULL)
    g_ptr_array_extend(bound->bindings[KL_KEY_VALUE]->points,
                       bound->bindings[KL_KEY_SOURCES]->points, NULL, NULL);
}

/* `binder` may be NULL. */
static KlBoundSymbol *bind_symbol(KlBinder *binder, const KlMimicSymbol *symbol,
                                  KlDiagnostics *diagnostics) {
  KlBoundSymbol *bound = g_new(KlBoundSymbol, 1);
  *bound = (KlBoundSymbol){ .symbol = symbol,
                            .parts = g_ptr_array_new_with_free_func(free_bound),
                            .points = g_ptr_array_new(),
                            .problem = g_strdup(symbol->problem) };
  if (binder != NULL)
    bind_own(binder, bound, diagnostics);
  choose_names(bound);
  for (guint i = 0; i < symbol->parts->len; i++) {
    KlBoundSymbol *part = bind_symbol(binder, symbol->parts->pdata[i], diagnostics);
    g_ptr_array_add(bound->parts, part);
    if (bound->problem == NULL)
      bound->problem = g_strdup(part->problem);
  }
  if (bound->problem != NULL)
    unbind(bound);
  return bound;
}

static void add_trace(GArray *traces, const KlBinding *binding, int64_t span_us) {
  for (guint i = 0; i < traces->len; i++) {
    KlMimicTrace *known = &g_array_index(traces, KlMimicTrace, i);
    if (known->place.offset == binding->place.offset) {
      known->span_us = MAX(known->span_us, span_us);
      return;
    }
  }
  KlMimicTrace trace = {
    .name = binding->text, .place = binding->place, .points = binding->points, .span_us = span_us
  };
  g_array_append_val(traces, trace);
}

static void list_traces(KlMimicPanel *panel) {
  static const KlMimicKey drawn[] = { KL_KEY_VALUE, KL_KEY_SECOND, KL_KEY_SET_POINT };
  g_array_set_size(panel->traces, 0);
  for (guint i = 0; i < panel->symbols->len; i++) {
    const KlBoundSymbol *bound = panel->symbols->pdata[i];
    for (size_t k = 0; bound->symbol->kind == KL_MIMIC_TREND && k < G_N_ELEMENTS(drawn); k++)
      if (bound->bindings[drawn[k]] != NULL)
        add_trace(panel->traces, bound->bindings[drawn[k]],
                  llround(bound->symbol->numbers[KL_KEY_SPAN] * G_USEC_PER_SEC));
  }
}

KlMimicPanel *kl_mimic_panel_new(KlMimic *mimic, KlProgram *program, KlDiagnostics *diagnostics) {
  KlMimicPanel *panel = g_new(KlMimicPanel, 1);
  *panel = (KlMimicPanel){ .mimic = kl_mimic_ref(mimic),
                           .program = program != NULL ? kl_program_ref(program) : NULL,
                           .symbols = g_ptr_array_new_with_free_func(free_bound),
                           .traces = g_array_new(FALSE, FALSE, sizeof(KlMimicTrace)) };
  KlBinder binder = { 0 };
  if (program != NULL)
    kl_binder_init(&binder, program);
  for (guint i = 0; i < mimic->symbols->len; i++)
    g_ptr_array_add(panel->symbols, bind_symbol(program != NULL ? &binder : NULL,
                                                mimic->symbols->pdata[i], diagnostics));
  if (program != NULL)
    kl_binder_clear(&binder);
  list_traces(panel);
  return panel;
}

void kl_mimic_panel_free(KlMimicPanel *panel) {
  g_clear_pointer(&panel->lettering, kl_lettering_free);
  g_array_unref(panel->traces);
  g_ptr_array_unref(panel->symbols);
  g_clear_pointer(&panel->program, kl_program_unref);
  kl_mimic_unref(panel->mimic);
  g_free(panel);
}

void kl_mimic_panel_break(KlMimicPanel *panel, guint symbol, const char *message,
                          KlDiagnostics *diagnostics) {
  report(panel->symbols->pdata[symbol], message, diagnostics);
  unbind(panel->symbols->pdata[symbol]);
  list_traces(panel);
}

const KlMimic *kl_mimic_panel_get_mimic(const KlMimicPanel *panel) { return panel->mimic; }

const GArray *kl_mimic_panel_list_traces(const KlMimicPanel *panel) { return panel->traces; }

const char *kl_mimic_panel_get_problem(const KlMimicPanel *panel, guint symbol) {
  return ((const KlBoundSymbol *)panel->symbols->pdata[symbol])->problem;
}

const char *kl_mimic_panel_get_label(const KlMimicPanel *panel, guint symbol) {
  return ((const KlBoundSymbol *)panel->symbols->pdata[symbol])->label;
}

bool kl_mimic_panel_is_clickable(const KlMimicPanel *panel, guint symbol) {
  const KlBoundSymbol *bound = panel->symbols->pdata[symbol];
  KlMimicKind kind = bound->symbol->kind;
  if (kind == KL_MIMIC_LINK)
    return bound->problem == NULL;
  return kind != KL_MIMIC_PIPE &&
         (bound->bindings[KL_KEY_VALUE] != NULL || bound->bindings[KL_KEY_ON] != NULL ||
          bound->bindings[KL_KEY_TARGET] != NULL);
}

int kl_mimic_panel_hit(const KlMimicPanel *panel, KlSpot size, KlSpot spot) {
  KlSpot inside = kl_mimic_fit_to_panel(kl_mimic_fit(panel->mimic, size), spot);
  for (guint i = panel->symbols->len; i-- > 0;)
    if (kl_mimic_panel_is_clickable(panel, i) &&
        kl_mimic_symbol_is_hit(kl_mimic_get_symbol(panel->mimic, i), inside))
      return (int)i;
  return -1;
}
