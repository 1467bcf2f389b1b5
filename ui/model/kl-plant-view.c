#include "ui/model/kl-plant-view.h"

#include "engine/base/error.h"
#include "engine/base/forces.h"
#include "engine/base/name.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-point-state.h"

#include <glib/gi18n-lib.h>
#include <math.h>

KlModelPort kl_model_port_find(const KlPlant *plant, KlPlace place) {
  for (guint i = 0; i < kl_plant_count_models(plant); i++) {
    const KlModel *model = kl_plant_get_model(plant, i);
    for (const KlPort *port = model->class->ports; port->name != NULL; port++)
      if (kl_display_same_place(kl_model_get_place(model, port), place))
        return (KlModelPort){ model, port };
  }
  return (KlModelPort){ 0 };
}

const char *kl_port_get_name(const KlPort *port) { return kl_name_pick(port->name_ru, port->name); }

const char *kl_port_get_unit(const KlPort *port) { return port->unit != NULL ? _(port->unit) : ""; }

char *kl_plant_view_join_names(const KlModel *model, const char *port_name) {
  return g_strdelimit(g_strconcat(model->name, ".", port_name, NULL), "-", '_');
}

char *kl_model_port_format_name(KlModelPort self) {
  return kl_plant_view_join_names(self.model, kl_port_get_name(self.port));
}

bool kl_model_port_is_settable(KlModelPort self) {
  if (self.port->role != KL_PORT_INPUT)
    return (self.port->flags & KL_PORT_STATE) != 0;
  for (guint i = 0; i < self.model->wires->len; i++)
    if (g_array_index(self.model->wires, KlPlantWire, i).port == self.port)
      return false;
  return true;
}

char *kl_model_port_describe_wires(KlModelPort self) {
  g_autoptr(GString) names = g_string_new(NULL);
  for (guint i = 0; i < self.model->wires->len; i++) {
    const KlPlantWire *wire = &g_array_index(self.model->wires, KlPlantWire, i);
    if (wire->port == self.port)
      g_string_append_printf(names, "%s%s%s", names->len > 0 ? ", " : "",
                             wire->is_inverted ? "!" : "", wire->variable_name);
  }
  if (names->len == 0)
    return NULL;
  return g_strdup_printf(self.port->role == KL_PORT_INPUT ? _("From %s") : _("To %s"), names->str);
}

typedef struct {
  double min, max;
  bool is_open; /* at `min` */
} Range;

static char *format_number(double number) {
  return kl_display_value(kl_value_real(KL_TYPE_F64, number));
}

static bool parse_number(const char *text, Range range, double *number, GError **error) {
  KlValue value;
  if (!kl_value_parse(KL_TYPE_F64, text, &value, error))
    return false;
  *number = value.f64;
  bool is_low = range.is_open ? *number <= range.min : *number < range.min;
  g_autofree char *bound = format_number(is_low ? range.min : range.max);
  if (!isfinite(*number))
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, _("It must be a finite number"));
  else if (is_low)
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                range.is_open ? _("It must be above %s") : _("It must be at least %s"), bound);
  else if (*number > range.max)
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("It must be at most %s"), bound);
  else
    return true;
  return false;
}

bool kl_port_parse(const KlPort *port, const char *text, KlValue *value, GError **error) {
  if (port->type == KL_TYPE_BOOL)
    return kl_value_parse(KL_TYPE_BOOL, text, value, error);
  *value = kl_value_zero(KL_TYPE_F64);
  return parse_number(text, (Range){ port->min, port->max, port->flags & KL_PORT_POSITIVE },
                      &value->f64, error);
}

bool kl_plant_view_parse_amount(KlFailureKind kind, const char *text, double *amount,
                                GError **error) {
  const KlFailureInfo *info = kl_failure_get_info(kind);
  return parse_number(text, (Range){ info->min, info->max, false }, amount, error);
}

char *kl_plant_view_summarise(const KlModel *model, const uint8_t *image) {
  GString *out = g_string_new(NULL);
  for (const KlPort *port = model->class->ports; port->name != NULL; port++) {
    if (!(port->flags & KL_PORT_HEADLINE))
      continue;
    double number = kl_value_to_double(kl_value_load(image, kl_model_get_place(model, port)));
    /* Fixed decimals keep a moving number's width, and so the row's height. */
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    const char *format = port->type == KL_TYPE_BOOL ? "%.0f" : fabs(number) < 1e9 ? "%.2f" : "%.3g";
    kl_display_append_markup(out, "%s%s\u00A0<b>%s</b>%s%s", out->len > 0 ? "   " : "",
                             kl_port_get_name(port),
                             g_ascii_formatd(text, sizeof text, format, number),
                             port->unit != NULL ? "\u00A0" : "", kl_port_get_unit(port));
    if (kl_image_find_force(image, kl_model_get_place(model, port).offset) != NULL)
      kl_display_append_markup(out, "\u00A0<i>%s</i>", _("forced"));
  }
  return g_string_free(out, FALSE);
}

const KlModel *kl_plant_view_find_driver(const KlPlant *plant, const KlVariable *variable) {
  const KlModel *model = kl_plant_find_driver(plant, kl_variable_get_place(variable));
  if (model != NULL || variable->storage != KL_STORAGE_POINT)
    return model;
  KlPlace signal = variable->type == KL_TYPE_BOOL ? KL_PASSPORT_CONTACT : KL_PASSPORT_SIGNAL;
  return kl_plant_find_driver(plant, (KlPlace){ variable->offset + signal.offset, signal.type });
}

char *kl_plant_view_describe_failures(const KlFailureSet *set) {
  GString *out = g_string_new(NULL);
  for (KlFailureKind kind = 0; kind < KL_FAILURE_KIND_COUNT; kind++) {
    const KlFailureInfo *info = kl_failure_get_info(kind);
    if (!kl_failure_set_has(set, kind))
      continue;
    g_string_append_printf(out, "%s%s", out->len > 0 ? ", " : "", _(info->label));
    g_autofree char *amount = format_number(set->amounts[kind]);
    if (info->amount != NULL)
      g_string_append_printf(out, " (%s)", amount);
  }
  return g_string_free(out, FALSE);
}
