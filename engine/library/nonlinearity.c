#include "engine/library/nonlinearity.h"

#include "engine/base/error.h"
#include "engine/base/path.h"
#include "engine/base/xml-rules.h"
#include "engine/library/call.h"
#include "engine/library/families.h"
#include "engine/library/nonlinearity-table.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* Each has its own numbers. */
typedef enum { CURVE, SURFACE, INTERVALS, KIND_COUNT } Kind;

typedef struct {
  GPtrArray *tables[KIND_COUNT]; /* KlNonlinearity or NULL, by number */
} Setup;

typedef struct {
  const KlPreparation *preparation;
  Setup *setup;
} Reader;

static bool read_table(Reader *reader, Kind kind, const KlXmlElement *element, GError **error) {
  uint32_t number = 0;
  if (!kl_xml_get_count(element, "number", INT16_MAX, &number, error))
    return false;
  GPtrArray *tables = reader->setup->tables[kind];
  if (number >= tables->len)
    g_ptr_array_set_size(tables, (int)number + 1);
  if (tables->pdata[number] != NULL) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("there is already a <%s> with number %u"),
                element->name, number);
    return false;
  }
  g_autofree char *path =
      kl_path_resolve(reader->preparation->project.folder, kl_xml_get(element, "file"), error);
  if (path != NULL)
    tables->pdata[number] =
        kl_nonlinearity_read(path, kind != CURVE, reader->preparation->diagnostics);
  return path != NULL;
}

static bool read_curve(void *reader, const KlXmlElement *element, GError **error) {
  return read_table(reader, CURVE, element, error);
}

static bool read_surface(void *reader, const KlXmlElement *element, GError **error) {
  return read_table(reader, SURFACE, element, error);
}

static bool read_intervals(void *reader, const KlXmlElement *element, GError **error) {
  return read_table(reader, INTERVALS, element, error);
}

#define TABLE_RULE(element, reader)                                                    \
  {                                                                                    \
    (element), { "number", "file" }, .required = 2, .repeats = true, .read = (reader), \
                                     .children = KL_XML_NO_CHILDREN                    \
  }

static const KlXmlRule rule = {
  .name = "tables",
  .children = KL_XML_RULES(TABLE_RULE("curve", read_curve), TABLE_RULE("surface", read_surface),
                           TABLE_RULE("intervals", read_intervals)),
};

static void free_table(gpointer table) {
  if (table != NULL)
    kl_nonlinearity_free(table);
}

static void *prepare(const KlPreparation *preparation) {
  if (preparation->element == NULL)
    return NULL;
  Reader reader = { preparation, g_new(Setup, 1) };
  for (Kind kind = 0; kind < KIND_COUNT; kind++)
    reader.setup->tables[kind] = g_ptr_array_new_with_free_func(free_table);
  kl_xml_read(preparation->element, &rule, &reader, preparation->diagnostics);
  return reader.setup;
}

static void free_setup(gpointer data) {
  Setup *setup = data;
  for (Kind kind = 0; kind < KIND_COUNT; kind++)
    g_ptr_array_unref(setup->tables[kind]);
  g_free(setup);
}

const KlServiceClass kl_nonlinearity_service = { .element = "tables",
                                                 .prepare = prepare,
                                                 .free_setup = free_setup };

static const KlNonlinearity *find_table(const KlHost *host, Kind kind, int number) {
  const KlService *service = kl_host_get_service(host, &kl_nonlinearity_service);
  if (service == NULL)
    return NULL;
  const GPtrArray *tables = ((const Setup *)service->setup)->tables[kind];
  return (guint)number < tables->len ? tables->pdata[number] : NULL;
}

static void look_up(KlCall *call, Kind kind) {
  const KlNonlinearity *table = find_table(call->host, kind, kl_in_i16(call, 0));
  double x = kl_in_f32(call, 1);
  double y = kind == CURVE ? 0 : kl_in_f32(call, 2);
  double value = 0;
  if (table == NULL)
    kl_call_warn(call, _("%s: there is no table %d"), call->site->name, kl_in_i16(call, 0));
  else if (isnan(x) || isnan(y))
    value = NAN;
  else if (kind == INTERVALS)
    value = kl_nonlinearity_pick(table, x, y);
  else
    value = kl_nonlinearity_interpolate(table, x, y);
  kl_out_f32(call, 0, (float)value);
}

static void curve_step(KlCall *call) { look_up(call, CURVE); }
static void surface_step(KlCall *call) { look_up(call, SURFACE); }
static void intervals_step(KlCall *call) { look_up(call, INTERVALS); }

#define TABLE_PIN KL_PIN("Таблица", "Table", KL_TYPE_I16, N_("The table's number"), .initial = 1)
#define X_PIN KL_PIN("По_X", "X", KL_TYPE_F32, N_("The argument that picks the row"))
#define Y_PIN KL_PIN("По_Y", "Y", KL_TYPE_F32, N_("The argument that picks the column"))
#define TABLE_FUNCTION(ru, en, manual_section, function)                             \
  .name_ru = (ru), .name_en = (en), .section = (manual_section), .step = (function), \
  .group = N_("Non-linearity tables"), .fidelity = KL_FIDELITY_RECONSTRUCTED,        \
  .outputs = KL_PINS(KL_PIN("Значение", "Value", KL_TYPE_F32, N_("The table's value")))

const KlFunction kl_lib_nonlinearity[] = {
  {
      TABLE_FUNCTION("НЛн2", "N", "8.1", curve_step),
      .summary = N_("Reads a curve that a table gives point by point."),
      .help = N_("The table is a “curve” of the project. The manual does not say what lies between "
                 "the points: we join them with straight lines, and keep the end values outside. "
                 "A missing table gives an event and 0."),
      .inputs = KL_PINS(TABLE_PIN, X_PIN),
  },
  {
      TABLE_FUNCTION("НЛн3", "NT", "8.2", surface_step),
      .summary = N_("Reads a function of two arguments that a table gives on a grid."),
      .help = N_("The table is a “surface” of the project. The manual does not say what lies "
                 "between the points: we interpolate linearly along each axis, and keep the edge "
                 "values outside. A missing table gives an event and 0."),
      .inputs = KL_PINS(TABLE_PIN, X_PIN, Y_PIN),
  },
  {
      TABLE_FUNCTION("НЛн3Инт", "NInt", "8.3", intervals_step),
      .summary = N_("Reads a table that has one value for each pair of intervals."),
      .help = N_("The table is one of the project's “intervals”. We take each point as the start "
                 "of an interval that lasts until the next; the first also holds below it. A "
                 "missing table gives an event and 0."),
      .inputs = KL_PINS(TABLE_PIN, X_PIN, Y_PIN),
  },
  { 0 },
};
