/* The elements of one diagram, and the wires between them. */
#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/lang/fbd/reader.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

typedef struct {
  KlFbdPin *pin;
  const KlXmlElement *connection;
} Wire;

typedef struct {
  const KlFbdReader *reader;
  KlDiagram *diagram;
  GHashTable *by_id;         /* uint64_t to KlFbdElement */
  GHashTable *connectors;    /* a name's key to KlFbdElement */
  GArray *wires;             /* Wire */
  const KlFbdElement **ends; /* for each element that is a continuation: its connector, or NULL */
} Body;

/* Takes `subject`. */
G_GNUC_PRINTF(5, 6)
static void complain(const Body *body, KlOrigin origin, char *subject, const char *code,
                     const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *message = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  kl_diagnostics_error(body->reader->diagnostics, origin, code, "%s: %s", subject, message);
  g_free(subject);
}

/* Geometry decides nothing about a run, so what makes no sense is 0. */
static double get_coordinate(const KlXmlElement *element, const char *attribute) {
  const char *text = element != NULL ? kl_xml_get(element, attribute) : NULL;
  double value = text != NULL ? g_ascii_strtod(text, NULL) : 0;
  return fabs(value) <= KL_FBD_MAX_COORDINATE ? value : 0;
}

static KlSpot get_spot(const KlXmlElement *element) {
  return (KlSpot){ get_coordinate(element, "x"), get_coordinate(element, "y") };
}

static bool get_id(const KlXmlElement *element, const char *attribute, uint64_t *id) {
  g_autofree char *text = g_strdup(kl_xml_get(element, attribute));
  guint64 value = 0;
  bool is_valid = text != NULL &&
                  g_ascii_string_to_unsigned(g_strstrip(text), 10, 0, G_MAXUINT64, &value, NULL);
  *id = value;
  return is_valid;
}

static KlEdge get_edge(const KlXmlElement *element, const char *attribute) {
  const char *edge = kl_xml_get(element, attribute);
  return g_strcmp0(edge, "rising") == 0    ? KL_EDGE_RISING
         : g_strcmp0(edge, "falling") == 0 ? KL_EDGE_FALLING
                                           : KL_EDGE_NONE;
}

static KlLatch get_latch(const KlXmlElement *element, const char *attribute) {
  const char *storage = kl_xml_get(element, attribute);
  return g_strcmp0(storage, "set") == 0     ? KL_LATCH_SET
         : g_strcmp0(storage, "reset") == 0 ? KL_LATCH_RESET
                                            : KL_LATCH_NONE;
}

static void read_connection(const Body *body, KlFbdPin *pin, const KlXmlElement *point) {
  for (guint i = 0; point != NULL && i < point->children->len; i++) {
    const KlXmlElement *child = point->children->pdata[i];
    if (g_str_equal(kl_fbd_get_tag(child), "expression"))
      complain(body, child->origin, kl_fbd_pin_describe(pin), "unsupported",
               _("a pin cannot hold an expression; put it in an <inVariable>, and wire that here"));
    if (!g_str_equal(kl_fbd_get_tag(child), "connection"))
      continue;
    if (pin->is_wired)
      complain(body, child->origin, kl_fbd_pin_describe(pin), "bad-wire",
               _("only one wire may come to an input"));
    else
      g_array_append_val(body->wires, ((Wire){ pin, child }));
    pin->is_wired = true;
  }
}

/* `holder` has the connection point, and the attributes that end with `suffix`. */
static void add_pin(const Body *body, KlFbdElement *element, const KlXmlElement *holder,
                    bool is_output, const char *suffix) {
  g_autofree char *negated = g_strconcat("negated", suffix, NULL);
  g_autofree char *edge = g_strconcat("edge", suffix, NULL);
  g_autofree char *storage = g_strconcat("storage", suffix, NULL);
  const KlXmlElement *point =
      kl_fbd_find_child(holder, is_output ? "connectionPointOut" : "connectionPointIn");
  const KlXmlElement *position = kl_fbd_find_child(point, "relPosition");
  const KlXmlElement *target = is_output ? kl_fbd_find_child(point, "expression") : NULL;
  KlFbdPin *pin = is_output ? &element->outputs[element->output_count++]
                            : &element->inputs[element->input_count++];
  *pin = (KlFbdPin){ .element = element,
                     .name = kl_fbd_keep(body->reader, kl_xml_get(holder, "formalParameter")),
                     .index = body->diagram->pin_count++,
                     .is_output = is_output,
                     .is_negated = kl_fbd_get_flag(holder, negated),
                     .edge = get_edge(holder, edge),
                     .latch = get_latch(holder, storage),
                     .target = kl_fbd_keep(body->reader, target != NULL ? target->text->str : NULL),
                     .has_position = position != NULL,
                     .position = get_spot(position),
                     .origin = holder->origin };
  if (!is_output)
    read_connection(body, pin, point);
  if (pin->latch != KL_LATCH_NONE && !is_output && element->kind <= KL_FBD_TEXT)
    complain(body, holder->origin, kl_fbd_pin_describe(pin), "unsupported",
             _("only a variable can be set or reset, and not a block’s input"));
}

static void reserve_pins(const Body *body, KlFbdElement *element, guint inputs, guint outputs) {
  element->inputs = KL_ARENA_NEW(body->reader->file->arena, KlFbdPin, inputs);
  element->outputs = KL_ARENA_NEW(body->reader->file->arena, KlFbdPin, outputs);
}

static guint count_children(const KlXmlElement *element) {
  return element != NULL ? element->children->len : 0;
}

static void add_pins(const Body *body, KlFbdElement *element, const KlXmlElement *list,
                     bool is_output) {
  for (guint i = 0; i < count_children(list); i++)
    if (g_str_equal(kl_fbd_get_tag(list->children->pdata[i]), "variable"))
      add_pin(body, element, list->children->pdata[i], is_output, "");
}

static void read_computed_text(const Body *body, KlFbdElement *element, const KlXmlElement *xml) {
  const KlXmlElement *own = kl_fbd_find_data(xml, KL_FBD_DATA_TEXT);
  const KlXmlElement *text = own != NULL ? own : kl_fbd_find_data(xml, KL_FBD_DATA_CODESYS_TEXT);
  if (text == NULL)
    return;
  element->kind = KL_FBD_TEXT;
  element->text = kl_arena_strndup(body->reader->file->arena, text->text->str, text->text->len);
  element->text_offset = kl_fbd_find_content(text);
  element->language = own != NULL ? kl_fbd_keep(body->reader, kl_xml_get(text, "language"))
                                  : kl_dialect_id(KL_DIALECT_IEC);
}

static void read_block(const Body *body, KlFbdElement *element, const KlXmlElement *xml) {
  enum { MOST_PINS = KL_MAX_ARGUMENTS + 1 };
  element->text = kl_fbd_keep(body->reader, kl_xml_get(xml, "typeName"));
  element->instance_name = kl_fbd_keep(body->reader, kl_xml_get(xml, "instanceName"));
  read_computed_text(body, element, xml);
  const KlXmlElement *inputs = kl_fbd_find_child(xml, "inputVariables");
  const KlXmlElement *both = kl_fbd_find_child(xml, "inOutVariables");
  const KlXmlElement *outputs = kl_fbd_find_child(xml, "outputVariables");
  guint input_count = count_children(inputs) + count_children(both);
  guint output_count = count_children(outputs) + count_children(both);
  if (input_count > MOST_PINS || output_count > MOST_PINS) {
    complain(body, xml->origin, kl_fbd_element_describe(element), "limit",
             _("a side of a block has at most %d pins"), MOST_PINS);
    return;
  }
  reserve_pins(body, element, input_count, output_count);
  add_pins(body, element, inputs, false);
  add_pins(body, element, both, false);
  add_pins(body, element, outputs, true);
  add_pins(body, element, both, true);
}

static void read_box(const Body *body, KlFbdElement *element, const KlXmlElement *xml) {
  KlFbdKind kind = element->kind;
  const KlXmlElement *expression = kl_fbd_find_child(xml, "expression");
  element->text = kl_fbd_keep(body->reader,
                              expression != NULL ? expression->text->str : kl_xml_get(xml, "name"));
  reserve_pins(body, element, 1, 1);
  if (kind != KL_FBD_READ && kind != KL_FBD_CONTINUATION)
    add_pin(body, element, xml, false, kind == KL_FBD_READ_WRITE ? "In" : "");
  if (kind != KL_FBD_WRITE && kind != KL_FBD_CONNECTOR)
    add_pin(body, element, xml, true, kind == KL_FBD_READ_WRITE ? "Out" : "");
  if (kind == KL_FBD_CONNECTOR &&
      !g_hash_table_insert(body->connectors, kl_name_key(element->text, -1), element))
    complain(body, xml->origin, kl_fbd_element_describe(element), "duplicate-name",
             _("another wire ends at a connector of this name"));
}

const char *kl_fbd_kind_get_tag(KlFbdKind kind) {
  static const char *const tags[KL_FBD_OTHER + 1] = {
    [KL_FBD_BLOCK] = "block",         [KL_FBD_READ] = "inVariable",
    [KL_FBD_WRITE] = "outVariable",   [KL_FBD_READ_WRITE] = "inOutVariable",
    [KL_FBD_CONNECTOR] = "connector", [KL_FBD_CONTINUATION] = "continuation",
    [KL_FBD_COMMENT] = "comment",
  };
  return tags[kind];
}

static KlFbdKind get_kind(const char *tag) {
  for (KlFbdKind kind = 0; kind < KL_FBD_OTHER; kind++)
    if (g_strcmp0(kl_fbd_kind_get_tag(kind), tag) == 0)
      return kind;
  return KL_FBD_OTHER;
}

static void read_other(const Body *body, KlFbdElement *element, const KlXmlElement *xml) {
  static const char *const meaningful[] = { "jump", "return", "actionBlock", "error", NULL };
  element->text = kl_fbd_keep(body->reader, kl_fbd_get_tag(xml));
  if (g_strv_contains(meaningful, element->text))
    complain(body, xml->origin, kl_fbd_element_describe(element), "unsupported",
             _("diagrams here cannot run this; to skip a block, use its input “EN”"));
  else if (kl_fbd_find_child(kl_fbd_find_child(xml, "connectionPointIn"), "connection") != NULL)
    complain(body, xml->origin, kl_fbd_element_describe(element), "unsupported",
             _("a wire can end only at a <block>, <outVariable>, <inOutVariable> or <connector>"));
}

static void read_element(const Body *body, const KlXmlElement *xml) {
  /* CODESYS keeps its editor's settings in an element that it never shows. */
  if (kl_fbd_find_data(xml, KL_FBD_DATA_CODESYS "fbd/implementationattributes") != NULL)
    return;
  KlFbdElement *element = &body->diagram->elements[body->diagram->element_count];
  *element = (KlFbdElement){
    .kind = get_kind(kl_fbd_get_tag(xml)),
    .index = body->diagram->element_count,
    .instance_name = "",
    .language = "",
    .text_offset = xml->origin.offset,
    .position = get_spot(kl_fbd_find_child(xml, "position")),
    .size = { fmax(0, get_coordinate(xml, "width")), fmax(0, get_coordinate(xml, "height")) },
    .origin = kl_fbd_get_span(xml),
  };
  if (!get_id(xml, "localId", &element->id)) {
    if (element->kind != KL_FBD_OTHER)
      kl_diagnostics_error(body->reader->diagnostics, xml->origin, "bad-id",
                           _("this <%s> needs a whole number as its “localId”"), xml->name);
    return;
  }
  body->diagram->element_count++;
  if (element->kind == KL_FBD_BLOCK)
    read_block(body, element, xml);
  else if (element->kind == KL_FBD_COMMENT)
    element->text = kl_fbd_keep_formatted(body->reader, kl_fbd_find_child(xml, "content"));
  else if (element->kind == KL_FBD_OTHER)
    read_other(body, element, xml);
  else
    read_box(body, element, xml);
  if (!get_id(xml, "executionOrderId", &element->order) &&
      kl_xml_get(xml, "executionOrderId") != NULL)
    complain(body, xml->origin, kl_fbd_element_describe(element), "bad-id",
             _("its “executionOrderId” must be a whole number"));
  element->is_duplicate = g_hash_table_contains(body->by_id, &element->id);
  if (element->is_duplicate)
    complain(body, xml->origin, kl_fbd_element_describe(element), "bad-id",
             _("an earlier element has the same id"));
  else
    g_hash_table_insert(body->by_id, &element->id, element);
}

/* With no name, or from a box, it is the first that is not ENO. */
static const KlFbdPin *find_output(const KlFbdElement *element, const char *name) {
  bool is_named = name != NULL && name[0] != '\0' && element->kind <= KL_FBD_TEXT;
  g_autofree char *wanted = kl_name_key(is_named ? name : "ENO", -1);
  for (uint32_t i = 0; i < element->output_count; i++) {
    if (kl_name_has_key(element->outputs[i].name, wanted) == is_named)
      return &element->outputs[i];
  }
  return !is_named && element->output_count > 0 ? element->outputs : NULL;
}

/* The file lists it from the input back to the output. */
static void read_route(const Body *body, KlFbdPin *pin, const KlXmlElement *connection) {
  KlSpot *route = KL_ARENA_NEW(body->reader->file->arena, KlSpot, connection->children->len);
  for (guint i = connection->children->len; i-- > 0;)
    if (g_str_equal(kl_fbd_get_tag(connection->children->pdata[i]), "position"))
      route[pin->route_length++] = get_spot(connection->children->pdata[i]);
  pin->route = route;
}

static void join(const Body *body, Wire wire) {
  uint64_t id = 0;
  const KlFbdElement *from =
      get_id(wire.connection, "refLocalId", &id) ? g_hash_table_lookup(body->by_id, &id) : NULL;
  const char *output = kl_xml_get(wire.connection, "formalParameter");
  wire.pin->is_marked_delay = kl_fbd_find_data(wire.connection, KL_FBD_DATA_DELAY) != NULL;
  wire.pin->source = from != NULL ? find_output(from, output) : NULL;
  read_route(body, wire.pin, wire.connection);
  if (from == NULL) {
    const char *written = kl_xml_get(wire.connection, "refLocalId");
    complain(body, wire.connection->origin, kl_fbd_pin_describe(wire.pin), "dangling-wire",
             _("the wire comes from id “%s”, which no element has"),
             written != NULL ? written : "");
  } else if (wire.pin->source == NULL) {
    g_autofree char *other = kl_fbd_element_describe(from);
    complain(body, wire.connection->origin, kl_fbd_pin_describe(wire.pin), "dangling-wire",
             _("the wire comes from %s, which has no output “%s”"), other,
             output != NULL ? output : "");
  }
}

static const KlFbdElement *find_connector(const Body *body, const KlFbdElement *continuation) {
  g_autofree char *key = kl_name_key(continuation->text, -1);
  return g_hash_table_lookup(body->connectors, key);
}

static void follow_connectors(const Body *body, KlFbdPin *pin) {
  const KlFbdPin *input = pin;
  for (int passed = 0; input != NULL; passed++) {
    pin->is_fed_late |= input->is_marked_delay;
    if (input->source == NULL || input->source->element->kind != KL_FBD_CONTINUATION) {
      pin->feeder = input->source;
      return;
    }
    if (passed == KL_MAX_NESTING) {
      complain(body, pin->origin, kl_fbd_pin_describe(pin), "dangling-wire",
               _("the wire goes round in a circle of connectors, or through more than %d"),
               KL_MAX_NESTING);
      return;
    }
    const KlFbdElement *connector = body->ends[input->source->element->index];
    input = connector != NULL ? connector->inputs : NULL;
  }
}

static void check_connector(const Body *body, const KlFbdElement *element) {
  if (element->kind == KL_FBD_CONTINUATION && body->ends[element->index] == NULL)
    complain(body, element->origin, kl_fbd_element_describe(element), "dangling-wire",
             _("no wire ends at a connector of this name"));
  if (element->kind == KL_FBD_CONNECTOR && !element->inputs[0].is_wired)
    complain(body, element->origin, kl_fbd_element_describe(element), "dangling-wire",
             _("no wire comes to it"));
}

void kl_fbd_read_body(const KlFbdReader *reader, KlDiagram *diagram, const KlXmlElement *xml) {
  g_autoptr(GHashTable) by_id = g_hash_table_new(g_int64_hash, g_int64_equal);
  g_autoptr(GHashTable) connectors = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GArray) wires = g_array_new(FALSE, FALSE, sizeof(Wire));
  g_autofree const KlFbdElement **ends = g_new0(const KlFbdElement *, xml->children->len + 1);
  const Body body = { reader, diagram, by_id, connectors, wires, ends };
  diagram->elements = KL_ARENA_NEW(reader->file->arena, KlFbdElement, xml->children->len);
  for (guint i = 0; i < xml->children->len; i++)
    read_element(&body, xml->children->pdata[i]);
  for (guint i = 0; i < wires->len; i++)
    join(&body, g_array_index(wires, Wire, i));
  for (uint32_t i = 0; i < diagram->element_count; i++)
    if (diagram->elements[i].kind == KL_FBD_CONTINUATION)
      ends[i] = find_connector(&body, &diagram->elements[i]);
  for (guint i = 0; i < wires->len; i++)
    follow_connectors(&body, g_array_index(wires, Wire, i).pin);
  for (uint32_t i = 0; i < diagram->element_count; i++)
    check_connector(&body, &diagram->elements[i]);
}
