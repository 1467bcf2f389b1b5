#include "engine/archive/recorders.h"

#include "engine/archive/schema.h"
#include "engine/base/error.h"
#include "engine/base/time.h"
#include "engine/base/xml-rules.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

#define DEFAULT_KEEP_US (400 * G_TIME_SPAN_DAY)
#define LONGEST_KEEP_US (36500 * G_TIME_SPAN_DAY)

enum { MOST_RECORDERS = 65535, MOST_PENS = 1000 };

typedef struct {
  const KlPreparation *preparation;
  KlRecorders *recorders;
  KlArchiveRecorder *recorder; /* whose pens are being read; NULL if it is faulty */
} Reader;

static void free_pen(gpointer data) {
  KlArchivePen *pen = data;
  g_free(pen->name);
  g_free(pen->variable);
  g_clear_pointer(&pen->derived, g_ptr_array_unref);
  g_free(pen);
}

static void free_recorder(KlArchiveRecorder *recorder) {
  g_free(recorder->name);
  g_ptr_array_unref(recorder->pens);
  g_free(recorder);
}

void kl_recorders_free(KlRecorders *recorders) {
  g_ptr_array_unref(recorders->list);
  g_hash_table_unref(recorders->by_number);
  g_hash_table_unref(recorders->pens);
  g_free(recorders);
}

const KlArchiveRecorder *kl_recorders_find(const KlRecorders *recorders, uint16_t number) {
  return g_hash_table_lookup(recorders->by_number, GUINT_TO_POINTER(number));
}

static KlArchivePen *find_pen(const KlRecorders *recorders, KlPenId id) {
  return id.pen > MOST_PENS ? NULL
                            : g_hash_table_lookup(recorders->pens, GINT_TO_POINTER(kl_pen_key(id)));
}

const KlArchivePen *kl_recorders_find_pen(const KlRecorders *recorders, KlPenId id) {
  return find_pen(recorders, id);
}

G_GNUC_PRINTF(2, 3) static bool refuse(GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_propagate_error(error, g_error_new_valist(KL_ERROR, KL_ERROR_INVALID, format, arguments));
  va_end(arguments);
  return false;
}

/* If the attribute is absent, `index` stays as it is. */
static bool read_choice(const KlXmlElement *element, const char *attribute,
                        const char *const *choices, int *index, GError **error) {
  const char *text = kl_xml_get(element, attribute);
  if (text == NULL)
    return true;
  for (*index = 0; choices[*index] != NULL; ++*index)
    if (g_ascii_strcasecmp(text, choices[*index]) == 0)
      return true;
  g_autofree char *list = g_strjoinv(", ", (char **)choices);
  return refuse(error, _("“%s” cannot be “%s”; use one of: %s"), attribute, text, list);
}

static bool check_absent(const KlXmlElement *element, const char *attribute, bool is_allowed,
                         GError **error) {
  return is_allowed || kl_xml_get(element, attribute) == NULL ||
         refuse(error, _("“%s” does not apply to this kind of recorder"), attribute);
}

static bool read_keep(const KlXmlElement *element, int64_t *keep_us, GError **error) {
  const char *text = kl_xml_get(element, "keep");
  if (text == NULL)
    return true;
  return kl_duration_parse(text, keep_us, error) &&
         ((*keep_us >= G_TIME_SPAN_MINUTE && *keep_us <= LONGEST_KEEP_US) ||
          refuse(error, _("“keep” must be from 1m to 36500d, not “%s”"), text));
}

static bool read_archive(void *data, const KlXmlElement *element, GError **error) {
  return read_keep(element, &((Reader *)data)->recorders->keep_us, error);
}

static bool read_period(KlArchiveRecorder *recorder, const KlXmlElement *element, GError **error) {
  const char *text = kl_xml_get(element, "period");
  if (text == NULL)
    return refuse(error, _("<%s> needs “%s”"), element->name, "period");
  return kl_period_parse(text, &recorder->period_us, error) &&
         (G_TIME_SPAN_DAY % recorder->period_us == 0 ||
          refuse(error, _("a recorder's period must divide a day, and “%s” does not"), text));
}

static bool read_source(const Reader *reader, KlArchiveRecorder *recorder,
                        const KlXmlElement *element, GError **error) {
  uint32_t number = 0;
  if (!kl_xml_get_count(element, "source", MOST_RECORDERS, &number, error))
    return false;
  const KlArchiveRecorder *source = kl_recorders_find(reader->recorders, (uint16_t)number);
  if (source == NULL || source->kind == KL_RECORDER_EVENT)
    return refuse(error, _("“source” must be the number of a basic or derived recorder above"));
  recorder->source = source;
  return (recorder->period_us > source->period_us &&
          recorder->period_us % source->period_us == 0) ||
         refuse(error, _("the period must be two or more whole periods of recorder %u"), number);
}

static bool read_recorder(void *data, const KlXmlElement *element, GError **error) {
  static const char *const kinds[] = { "basic", "derived", "event", NULL };
  Reader *reader = data;
  reader->recorder = NULL;
  KlArchiveRecorder recorder = { .keep_us = reader->recorders->keep_us };
  uint32_t number = 0;
  int kind = KL_RECORDER_BASIC;
  if (kl_xml_get(element, "number") == NULL)
    return refuse(error, _("<%s> needs “%s”"), element->name, "number");
  if (!kl_xml_get_count(element, "number", MOST_RECORDERS, &number, error) ||
      !read_choice(element, "kind", kinds, &kind, error) ||
      !read_keep(element, &recorder.keep_us, error) ||
      !check_absent(element, "period", kind != KL_RECORDER_EVENT, error) ||
      !check_absent(element, "source", kind == KL_RECORDER_DERIVED, error) ||
      (kind != KL_RECORDER_EVENT && !read_period(&recorder, element, error)) ||
      (kind == KL_RECORDER_DERIVED && !read_source(reader, &recorder, element, error)))
    return false;
  if (kl_recorders_find(reader->recorders, (uint16_t)number) != NULL)
    return refuse(error, _("there is already a recorder %u"), number);

  const char *name = kl_xml_get(element, "name");
  recorder.number = (uint16_t)number;
  recorder.kind = kind;
  recorder.name = name != NULL ? g_strdup(name) : g_strdup_printf(_("Recorder %u"), number);
  recorder.pens = g_ptr_array_new_with_free_func(free_pen);
  reader->recorder = g_memdup2(&recorder, sizeof recorder);
  g_ptr_array_add(reader->recorders->list, reader->recorder);
  g_hash_table_insert(reader->recorders->by_number, GUINT_TO_POINTER(number), reader->recorder);
  return true;
}

static bool read_variable(const Reader *reader, KlArchivePen *pen, const KlXmlElement *element,
                          GError **error) {
  const KlPreparation *preparation = reader->preparation;
  const char *name = kl_xml_get(element, "variable");
  if (name == NULL)
    return true;
  if (!preparation->find(preparation, name, &pen->place, error))
    return false;
  if (pen->place.type == KL_TYPE_STRING)
    return refuse(error, _("“%s” is a string, which a pen cannot record"), name);
  pen->variable = g_strdup(name);
  g_autofree char *quality = g_strconcat(name, ".quality", NULL);
  if (!preparation->find(preparation, quality, &pen->quality, NULL))
    pen->quality.offset = 0;
  return true;
}

static bool read_deadband(KlArchivePen *pen, const KlXmlElement *element, GError **error) {
  const char *text = kl_xml_get(element, "deadband");
  KlValue value;
  if (text == NULL)
    return true;
  if (!kl_value_parse(KL_TYPE_F64, text, &value, NULL) || !isfinite(value.f64) || value.f64 < 0)
    return refuse(error, _("“deadband” must be a number from 0, not “%s”"), text);
  pen->deadband = value.f64;
  return true;
}

static bool read_derivation(const Reader *reader, KlArchivePen *pen, const KlXmlElement *element,
                            GError **error) {
  static const char *const statistics[] = { "average", "sum",        "last", "min",
                                            "max",     "difference", NULL };
  uint32_t number = pen->id.pen;
  int index = 0;
  if (!kl_xml_get_count(element, "source", MOST_PENS, &number, error) ||
      !read_choice(element, "statistic", statistics, &index, error))
    return false;
  KlPenId id = { pen->recorder->source->number, (uint16_t)number };
  KlArchivePen *source = find_pen(reader->recorders, id);
  if (source == NULL)
    return refuse(error, _("recorder %d has no pen %d"), id.recorder, id.pen);
  pen->statistic = KL_STATISTIC_AVERAGE + index;
  pen->source = source;
  if (source->derived == NULL)
    source->derived = g_ptr_array_new();
  g_ptr_array_add(source->derived, pen);
  return true;
}

static char *name_pen(const KlArchivePen *pen, const char *given) {
  if (given != NULL || pen->variable != NULL)
    return g_strdup(given != NULL ? given : pen->variable);
  return pen->source != NULL ? g_strdup(pen->source->name)
                             : g_strdup_printf(_("Pen %d"), pen->id.pen);
}

static bool read_pen(void *data, const KlXmlElement *element, GError **error) {
  const Reader *reader = data;
  KlArchiveRecorder *recorder = reader->recorder;
  if (recorder == NULL)
    return true;
  uint32_t number = recorder->pens->len + 1;
  if (!kl_xml_get_count(element, "number", MOST_PENS, &number, error))
    return false;
  KlPenId id = { recorder->number, (uint16_t)number };
  if (number > MOST_PENS)
    return refuse(error, _("a recorder may have at most %d pens"), MOST_PENS);
  if (find_pen(reader->recorders, id) != NULL)
    return refuse(error, _("recorder %d already has a pen %d"), id.recorder, id.pen);

  KlArchivePen *pen = g_new(KlArchivePen, 1);
  *pen = (KlArchivePen){ .id = id, .recorder = recorder };
  g_ptr_array_add(recorder->pens, pen);
  g_hash_table_insert(reader->recorders->pens, GINT_TO_POINTER(kl_pen_key(id)), pen);
  bool is_derived = recorder->kind == KL_RECORDER_DERIVED;
  bool is_read = check_absent(element, "variable", !is_derived, error) &&
                 check_absent(element, "source", is_derived, error) &&
                 check_absent(element, "statistic", is_derived, error) &&
                 check_absent(element, "deadband", recorder->kind == KL_RECORDER_EVENT, error) &&
                 read_variable(reader, pen, element, error) && read_deadband(pen, element, error) &&
                 (!is_derived || read_derivation(reader, pen, element, error));
  pen->name = name_pen(pen, kl_xml_get(element, "name"));
  return is_read;
}

static const KlXmlRule archive_rule = {
  .name = "archive",
  .attributes = { "keep" },
  .read = read_archive,
  .children =
      KL_XML_RULES({ .name = "recorder",
                     .attributes = { "number", "name", "kind", "period", "source", "keep" },
                     .repeats = true,
                     .read = read_recorder,
                     .children = KL_XML_RULES({ .name = "pen",
                                                .attributes = { "number", "name", "variable",
                                                                "deadband", "source", "statistic" },
                                                .repeats = true,
                                                .read = read_pen,
                                                .children = KL_XML_NO_CHILDREN }) }),
};

KlRecorders *kl_recorders_read(const KlPreparation *preparation) {
  KlRecorders *recorders = g_new(KlRecorders, 1);
  *recorders = (KlRecorders){ .list = g_ptr_array_new_with_free_func((GDestroyNotify)free_recorder),
                              .by_number = g_hash_table_new(NULL, NULL),
                              .pens = g_hash_table_new(NULL, NULL),
                              .keep_us = DEFAULT_KEEP_US };
  Reader reader = { .preparation = preparation, .recorders = recorders };
  if (preparation->element != NULL)
    kl_xml_read(preparation->element, &archive_rule, &reader, preparation->diagnostics);
  return recorders;
}
