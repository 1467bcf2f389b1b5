/* Reads the models of a project's <plant>. */
#include "engine/base/error.h"
#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/base/number.h"
#include "engine/base/time.h"
#include "engine/base/xml-rules.h"
#include "simio/plant/plant-private.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define CODE "bad-model"

typedef struct {
  KlPlant *plant;
  const KlPreparation *preparation;
  KlDiagnostics *diagnostics;
  GHashTable *inputs; /* the offset of a ВА or ВД to kl_point_id_pack() */

  const KlXmlElement *element; /* these three are of the model being read */
  KlModel *model;
  uint32_t number;
} Reader;

#define REPORT(reader, ...) \
  kl_diagnostics_error((reader)->diagnostics, (reader)->element->origin, CODE, __VA_ARGS__)

uint32_t kl_plant_find_model(const KlPlant *plant, const char *name) {
  g_autofree char *folded = kl_name_fold(name);
  return GPOINTER_TO_UINT(g_hash_table_lookup(plant->by_name, folded));
}

static const KlModelClass *find_class(const Reader *reader) {
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, reader->element->name);
  for (const KlModelClass *const *class = kl_model_classes; *class != NULL; class ++) {
    if (g_str_equal((*class)->element, reader->element->name))
      return *class;
    kl_suggestion_offer(&suggestion, (*class)->element);
  }
  REPORT(reader, _("<%s> is not a kind of model"), reader->element->name);
  kl_diagnostics_suggest(reader->diagnostics, suggestion.best);
  return NULL;
}

static bool is_proper_name(const char *name) {
  KlPointId id;
  for (const char *at = name; *at != '\0'; at = g_utf8_next_char(at))
    if (!g_unichar_isalnum(g_utf8_get_char(at)) && *at != '_')
      return false;
  return name[0] != '\0' && !g_ascii_isdigit(name[0]) &&
         g_utf8_strlen(name, -1) <= KL_MAX_NAME_LENGTH && !kl_point_id_parse(name, true, &id);
}

static bool check_name(const Reader *reader, const char *name) {
  uint32_t earlier = name != NULL ? kl_plant_find_model(reader->plant, name) : 0;
  if (name == NULL) {
    REPORT(reader, _("<%s> needs “%s”"), reader->element->name, "name");
  } else if (!is_proper_name(name)) {
    REPORT(reader, _("“%s” cannot name a model"), name);
    kl_diagnostics_note(
        reader->diagnostics,
        _("use letters, digits and “_”, starting with a letter, and not a variable’s name"));
  } else if (earlier != 0) {
    REPORT(reader, _("there is already a model “%s”"), name);
    kl_diagnostics_note_at(reader->diagnostics,
                           kl_plant_get_model(reader->plant, earlier - 1)->origin,
                           _("the earlier one is here"));
  } else {
    return true;
  }
  return false;
}

/* A variable may be named like a logical word, such as “on”, and then it is the one meant. */
static bool is_constant(const Reader *reader, const KlPort *port, const char *text) {
  bool logical = false;
  double number = 0;
  KlPlace variable;
  if (port->type == KL_TYPE_BOOL && g_unichar_isalpha(g_utf8_get_char(text)) &&
      kl_logical_parse(text, &logical, NULL))
    return !reader->preparation->find(reader->preparation, text, &variable, NULL);
  return port->type == KL_TYPE_BOOL
             ? kl_logical_parse(text, &logical, NULL) || kl_number_parse(text, &number, NULL)
             : kl_number_parse(text, &number, NULL);
}

static void declare_ports(const Reader *reader, const KlModel *model) {
  for (const KlPort *port = model->class->ports; port->name != NULL; port++) {
    const char *text = kl_xml_get(reader->element, port->name);
    bool is_writable = port->role == KL_PORT_INPUT ? text == NULL || is_constant(reader, port, text)
                                                   : (port->flags & KL_PORT_STATE) != 0;
    const char *const names[] = { port->name, port->name_ru };
    for (size_t i = 0; port->role != KL_PORT_PARAMETER && i < G_N_ELEMENTS(names); i++) {
      g_autofree char *name = g_strconcat(model->name, ".", names[i], NULL);
      reader->preparation->declare(reader->preparation, g_strdelimit(name, "-", '_'),
                                   kl_model_get_place(model, port), is_writable);
    }
  }
}

static bool add_model(const Reader *reader) {
  const KlModelClass *class = find_class(reader);
  const char *name = kl_xml_get(reader->element, "name");
  const char *description = kl_xml_get(reader->element, "description");
  if (class == NULL || !check_name(reader, name))
    return false;
  KlOrigin origin = reader->element->origin;
  KlModel model = { .class = class,
                    .name = g_strdup(name),
                    .description = g_strdup(description != NULL ? description : ""),
                    .origin = { kl_source_ref(origin.source), origin.offset, origin.length },
                    .wires = g_array_new(FALSE, FALSE, sizeof(KlPlantWire)),
                    .from = -1,
                    .to = -1 };
  kl_model_allocate(&model, reader->preparation);
  g_array_append_val(reader->plant->models, model);
  g_hash_table_insert(reader->plant->by_name, kl_name_fold(name),
                      GUINT_TO_POINTER(reader->plant->models->len));
  declare_ports(reader, &model);
  return true;
}

static bool parse_number(const KlPort *port, const char *text, double *number) {
  int64_t duration_us = 0;
  if (g_strcmp0(port->unit, "s") == 0 && kl_duration_parse(text, &duration_us, NULL))
    *number = (double)duration_us / G_USEC_PER_SEC;
  else if (!kl_number_parse(text, number, NULL))
    return false;
  return ((port->flags & KL_PORT_POSITIVE) != 0 ? *number > port->min : *number >= port->min) &&
         *number <= port->max;
}

static void set_port(const KlModel *model, const KlPort *port, double value) {
  kl_value_store(model->initial_state, (KlPlace){ port->offset, port->type },
                 kl_value_real(KL_TYPE_F64, value));
}

static void read_constant(const Reader *reader, const KlPort *port, const char *text) {
  bool logical = false;
  double number = 0;
  if (port->type == KL_TYPE_BOOL && kl_logical_parse(text, &logical, NULL))
    set_port(reader->model, port, logical);
  else if (port->type == KL_TYPE_BOOL)
    REPORT(reader, _("“%s” must be 0 or 1, not “%s”"), port->name, text);
  else if (parse_number(port, text, &number))
    set_port(reader->model, port, number);
  else
    REPORT(reader,
           (port->flags & KL_PORT_POSITIVE) != 0
               ? _("“%s” must be a number above %g and at most %g, not “%s”")
               : _("“%s” must be a number from %g to %g, not “%s”"),
           port->name, port->min, port->max, text);
}

static bool check_wire_type(const KlPlantWire *wire, GError **error) {
  bool is_logical = wire->port->type == KL_TYPE_BOOL;
  if (is_logical ? wire->variable.type != KL_TYPE_BOOL : !kl_type_is_number(wire->variable.type))
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                is_logical ? _("it is logical, but “%s” is %s")
                           : _("it is a number, but “%s” is %s"),
                wire->variable_name, kl_type_name(wire->variable.type));
  else if (wire->is_inverted && !is_logical)
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, _("“!” inverts only what is logical"));
  else
    return true;
  return false;
}

static bool claim_variable(const Reader *reader, const KlPlantWire *wire, GError **error) {
  const KlModel *driver = kl_plant_find_driver(reader->plant, wire->variable);
  if (driver != NULL) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is already driven by the model “%s”"),
                wire->variable_name, driver->name);
    return false;
  }
  return g_hash_table_insert(reader->plant->drivers, GUINT_TO_POINTER(wire->variable.offset),
                             GUINT_TO_POINTER(reader->number));
}

static void read_wire(const Reader *reader, const KlPort *port, const char *text) {
  const KlPreparation *preparation = reader->preparation;
  text += strspn(text, " ");
  KlPlantWire wire = { .port = port, .is_inverted = text[0] == '!' };
  wire.variable_name = g_strstrip(g_strdup(text + wire.is_inverted));
  bool is_output = port->role == KL_PORT_OUTPUT;
  g_autoptr(GError) error = NULL;
  if ((is_output ? preparation->find_writable : preparation->find)(preparation, wire.variable_name,
                                                                   &wire.variable, &error) &&
      check_wire_type(&wire, &error) && (!is_output || claim_variable(reader, &wire, &error))) {
    wire.point = GPOINTER_TO_UINT(
        g_hash_table_lookup(reader->inputs, GUINT_TO_POINTER(wire.variable.offset)));
    g_array_append_val(reader->model->wires, wire);
    return;
  }
  REPORT(reader, _("cannot wire “%s” of “%s”: %s"), port->name, reader->model->name,
         error->message);
  g_free(wire.variable_name);
}

static void read_output(const Reader *reader, const KlPort *port, const char *text) {
  if (text[0] == '\0' || is_constant(reader, port, text)) {
    REPORT(reader, _("“%s” is an output, so it takes the name of a variable, not “%s”"), port->name,
           text);
    if ((port->flags & KL_PORT_STATE) != 0)
      kl_diagnostics_note(reader->diagnostics, _("its value at the start is “initial”"));
    return;
  }
  g_auto(GStrv) names = g_strsplit(text, ",", -1);
  for (char **name = names; *name != NULL; name++)
    read_wire(reader, port, *name);
}

static void read_port(const Reader *reader, const KlPort *port) {
  const char *text = kl_xml_get(reader->element, port->name);
  set_port(reader->model, port, port->initial);
  if (text != NULL && reader->model->class->note_given != NULL)
    reader->model->class->note_given(reader->model->initial_state, port);
  if (text == NULL && (port->flags & KL_PORT_REQUIRED) != 0)
    REPORT(reader, _("<%s> needs “%s”"), reader->element->name, port->name);
  else if (text == NULL)
    return;
  else if (port->role == KL_PORT_OUTPUT)
    read_output(reader, port, text);
  else if (port->role == KL_PORT_PARAMETER || is_constant(reader, port, text))
    read_constant(reader, port, text);
  else
    read_wire(reader, port, text);
}

static void check_attributes(const Reader *reader) {
  const KlModelClass *class = reader->model->class;
  g_autoptr(GPtrArray) known = g_ptr_array_new_null_terminated(0, NULL, TRUE);
  static const char *const common[] = { "name", "description", "from", "to" };
  for (size_t i = 0; i < (class->describe_branch != NULL ? 4 : 2); i++)
    g_ptr_array_add(known, (char *)common[i]);
  for (const KlPort *port = class->ports; port->name != NULL; port++)
    g_ptr_array_add(known, (char *)port->name);
  kl_xml_check_attributes(reader->element, (const char *const *)known->pdata, CODE,
                          reader->diagnostics);
  if (reader->element->children->len > 0)
    REPORT(reader, _("<%s> cannot hold other elements; close it with “/>”"), reader->element->name);
}

static void suggest_node(const Reader *reader, const char *name) {
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, name);
  for (guint i = 0; i < kl_plant_count_models(reader->plant); i++) {
    const KlModel *model = kl_plant_get_model(reader->plant, i);
    if (model->class->describe_node != NULL)
      kl_suggestion_offer(&suggestion, model->name);
  }
  kl_diagnostics_suggest(reader->diagnostics, suggestion.best);
}

static int find_node(const Reader *reader, const char *attribute) {
  const char *name = kl_xml_get(reader->element, attribute);
  uint32_t number = name != NULL ? kl_plant_find_model(reader->plant, name) : 0;
  if (number != 0 && kl_plant_get_model(reader->plant, number - 1)->class->describe_node != NULL)
    return (int)number - 1;
  if (name == NULL) {
    REPORT(reader, _("<%s> needs “%s”"), reader->element->name, attribute);
  } else {
    REPORT(reader, _("“%s” must name a tank, a header or a source, and “%s” is none"), attribute,
           name);
    suggest_node(reader, name);
  }
  return -1;
}

static void read_ends(const Reader *reader) {
  KlModel *model = reader->model;
  if (!model->class->needs_piping && kl_xml_get(reader->element, "from") == NULL &&
      kl_xml_get(reader->element, "to") == NULL)
    return;
  int from = find_node(reader, "from");
  int to = find_node(reader, "to");
  if (from >= 0 && from == to) {
    REPORT(reader, _("“from” and “to” must differ"));
  } else if (from >= 0 && to >= 0) {
    model->from = from;
    model->to = to;
  }
}

static void read_model(const Reader *reader) {
  const KlModel *model = reader->model;
  guint errors = kl_diagnostics_count(reader->diagnostics, KL_SEVERITY_ERROR);
  check_attributes(reader);
  for (const KlPort *port = model->class->ports; port->name != NULL; port++)
    read_port(reader, port);
  if (model->class->describe_branch != NULL)
    read_ends(reader);
  if (kl_diagnostics_count(reader->diagnostics, KL_SEVERITY_ERROR) > errors)
    return;
  g_autoptr(GError) error = NULL;
  if (model->class->check != NULL && !model->class->check(model->initial_state, &error))
    REPORT(reader, "%s", error->message);
  else if (model->class->start != NULL)
    model->class->start(model->initial_state);
}

static GHashTable *index_inputs(const KlPlant *plant) {
  GHashTable *inputs = g_hash_table_new(NULL, NULL);
  GHashTableIter iter;
  gpointer point = NULL, signal = NULL;
  g_hash_table_iter_init(&iter, plant->signals);
  while (g_hash_table_iter_next(&iter, &point, &signal))
    g_hash_table_insert(inputs, GUINT_TO_POINTER(((const KlSignal *)signal)->offset), point);
  return inputs;
}

/* All are named before any is wired, so a wire may lead to a later model. */
void kl_plant_read_models(KlPlant *plant, const KlPreparation *preparation) {
  const GPtrArray *children = preparation->element->children;
  g_autoptr(GHashTable) inputs = index_inputs(plant);
  g_autoptr(GPtrArray) elements = g_ptr_array_new();
  Reader reader = { .plant = plant,
                    .preparation = preparation,
                    .diagnostics = preparation->diagnostics,
                    .inputs = inputs };
  if (children->len > KL_PLANT_MAX_MODELS) {
    reader.element = children->pdata[KL_PLANT_MAX_MODELS];
    REPORT(&reader, _("a plant has at most %d models"), KL_PLANT_MAX_MODELS);
    return;
  }
  for (guint i = 0; i < children->len; i++) {
    reader.element = children->pdata[i];
    if (add_model(&reader))
      g_ptr_array_add(elements, children->pdata[i]);
  }
  for (guint i = 0; i < elements->len; i++) {
    reader.element = elements->pdata[i];
    reader.model = &g_array_index(plant->models, KlModel, i);
    reader.number = i + 1;
    read_model(&reader);
    kl_model_list_settings(reader.model);
  }
  guint excess = 0;
  plant->piping = kl_piping_new(plant->models, &excess);
  if (plant->piping == NULL)
    kl_diagnostics_error(reader.diagnostics, kl_plant_get_model(plant, excess)->origin, CODE,
                         _("at most %d tanks and headers can be joined in one network"),
                         KL_PIPING_MAX_JOINED);
}
