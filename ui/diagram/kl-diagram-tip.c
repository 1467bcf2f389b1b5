#include "ui/diagram/kl-diagram-tip.h"

#include "engine/lang/fbd/dialect.h"
#include "ui/model/kl-display.h"

#include <glib/gi18n-lib.h>

static const KlVariable *get_variable(const KlExpr *expr) {
  return expr != NULL && expr->kind == KL_EXPR_VARIABLE ? expr->variable : NULL;
}

static const KlScenePin *find_pin(KlHit hit) {
  if (hit.wire != NULL)
    return hit.wire->from != NULL ? hit.wire->from : hit.wire->to;
  if (hit.pin != NULL || hit.shape == NULL)
    return hit.pin;
  return hit.shape->output_count > 0  ? hit.shape->outputs
         : hit.shape->input_count > 0 ? hit.shape->inputs
                                      : NULL;
}

const KlVariable *kl_diagram_tip_find_variable(KlDrawing *drawing, KlHit hit) {
  if (hit.shape != NULL && hit.shape->variable != NULL)
    return hit.shape->variable;
  const KlScenePin *pin = find_pin(hit);
  if (pin == NULL)
    return NULL;
  const KlWire *wire =
      hit.wire ? hit.wire : kl_scene_index_get_wire(kl_drawing_get_index(drawing), pin);
  const KlVariable *variable = get_variable(wire != NULL ? wire->value : pin->value);
  /* In a text, a result is kept only by the variable that it goes to. */
  return variable != NULL || wire == NULL ? variable : wire->to->shape->variable;
}

const KlEntry *kl_diagram_tip_find_function(KlDrawing *drawing, const KlSceneShape *shape) {
  const KlUnit *unit = kl_drawing_get_scene(drawing)->unit;
  if (shape == NULL || shape->kind != KL_SHAPE_BLOCK || shape->callee != NULL || unit == NULL)
    return NULL;
  if (unit->diagram != NULL)
    return unit->diagram->nodes[shape->index].entry;
  return kl_catalogue_find_in(unit->language->dialect, shape->title);
}

const char *kl_diagram_tip_name_type(KlDrawing *drawing, KlType type) {
  const KlScene *scene = kl_drawing_get_scene(drawing);
  return kl_type_name_in(scene->file != NULL   ? kl_fbd_file_get_dialect(scene->file)
                         : scene->unit != NULL ? scene->unit->language->dialect
                                               : KL_DIALECT_KRUGOL,
                         type);
}

static void add_line(GString *out, const char *text) {
  if (text != NULL && text[0] != '\0')
    kl_display_append_markup(out, "\n%s", text);
}

static void add_value(GString *out, KlDrawing *drawing, const char *name, KlType type,
                      KlReading reading) {
  type = type != KL_TYPE_NONE ? type : reading.value.type;
  kl_display_append_markup(out, "\n<tt>%s%s%s</tt>",
                           type != KL_TYPE_NONE ? kl_diagram_tip_name_type(drawing, type) : "",
                           type != KL_TYPE_NONE && name[0] != '\0' ? " " : "", name);
  if (reading.value.type == KL_TYPE_NONE)
    return;
  g_autofree char *value = kl_display_exact(reading.value);
  kl_display_append_markup(out, "<tt> = <b>%s</b></tt> %s", value,
                           reading.is_forced ? _("forced") : "");
}

static void add_bits(GString *out, const KlBit *bits, KlValue value) {
  if (bits == NULL || !kl_type_is_number(value.type))
    return;
  g_autofree char *parts = kl_display_word_markup(bits, value);
  g_string_append_printf(out, "\n%s", parts);
}

static void describe_variable(GString *out, KlDrawing *drawing, const KlVariable *variable,
                              const KlLive *live) {
  g_autofree char *name = kl_variable_format_name(variable);
  KlCaption caption = kl_display_caption(variable);
  add_value(out, drawing, name, variable->type, kl_live_read_variable(live, variable));
  add_line(out, caption.position);
  add_line(out, caption.description);
}

static const KlBit *get_bits(const KlScenePin *pin) {
  return pin != NULL && pin->descriptor != NULL ? pin->descriptor->bits : NULL;
}

static void describe_pin(GString *out, KlDrawing *drawing, KlHit hit, const KlLive *live) {
  const KlSceneIndex *index = kl_drawing_get_index(drawing);
  const KlScenePin *pin = find_pin(hit);
  const KlWire *wire = hit.wire != NULL ? hit.wire : kl_scene_index_get_wire(index, pin);
  KlReading reading =
      wire != NULL ? kl_live_read_wire(live, wire) : kl_live_read_pin(live, index, pin);
  const KlExpr *carried = wire != NULL ? wire->value : pin->value;
  if (carried != NULL && carried->kind == KL_EXPR_CONSTANT)
    reading.value = carried->constant;
  g_autofree char *name =
      get_variable(carried) != NULL && (hit.wire != NULL || pin->name[0] == '\0')
          ? kl_variable_format_name(carried->variable)
          : g_strdup(pin->name);
  add_value(out, drawing, name, pin->type, reading);
  if (pin->descriptor != NULL && pin->descriptor->help != NULL)
    add_line(out, _(pin->descriptor->help));
  if (hit.pin != NULL && pin->is_negated)
    add_line(out, _("The pin negates it."));
  if (wire != NULL && wire->is_delayed)
    add_line(out, _("The input gets the value of the cycle before."));
  const KlBit *bits = get_bits(pin);
  if (bits == NULL && wire != NULL)
    bits = get_bits(pin->is_output ? wire->to : wire->from);
  add_bits(out, bits, reading.value);
}

static void describe_shape(GString *out, KlDrawing *drawing, const KlSceneShape *shape) {
  const KlEntry *entry = kl_diagram_tip_find_function(drawing, shape);
  if (shape->kind == KL_SHAPE_COMMENT)
    return;
  kl_display_append_markup(out, "\n<tt><b>%s</b></tt>", shape->title != NULL ? shape->title : "");
  add_line(out, shape->caption);
  add_line(out, entry != NULL ? _(entry->function->summary) : NULL);
  if (shape->kind == KL_SHAPE_BLOCK && (entry != NULL || shape->callee != NULL))
    kl_display_append_markup(out, "\n<small>%s</small>",
                             entry != NULL ? _("F1 explains the function.")
                                           : _("Enter goes inside."));
}

char *kl_diagram_tip_format(KlDrawing *drawing, KlLiveDiagram *live, KlHit hit) {
  g_autoptr(GString) out = g_string_new(NULL);
  KlLive values = kl_live_diagram_get_values(live);
  bool is_box = hit.shape != NULL && hit.shape->kind == KL_SHAPE_BOX;
  if (is_box && hit.shape->variable != NULL)
    describe_variable(out, drawing, hit.shape->variable, &values);
  else if (hit.wire != NULL || hit.pin != NULL || (is_box && find_pin(hit) != NULL))
    describe_pin(out, drawing, hit, &values);
  else if (hit.shape != NULL)
    describe_shape(out, drawing, hit.shape);
  if (hit.shape != NULL && hit.shape->error != NULL)
    kl_display_append_markup(out, "\n<b>%s</b> %s", _("Error:"), hit.shape->error);
  if (hit.shape != NULL && hit.shape->warning != NULL)
    kl_display_append_markup(out, "\n<b>%s</b> %s", _("Warning:"), hit.shape->warning);
  return out->len > 0 ? g_strdup(out->str + 1) : NULL;
}
