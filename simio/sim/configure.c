/* The children of a project's <simulation>. */
#include "simio/sim/configure.h"

#include "engine/base/error.h"
#include "engine/base/number.h"
#include "engine/base/time.h"
#include "engine/base/xml-rules.h"
#include "simio/plant/plant.h"

#include <glib/gi18n-lib.h>

#define CODE "bad-simulation"

typedef struct {
  const KlProgram *program;
  KlJournal *journal;
  KlDiagnostics *diagnostics;
  GHashTable *driven;             /* a variable's offset to its element */
  GHashTable *transmitters;       /* board and channel to its element */
  GHashTable *counters, *provers; /* likewise */
} Reader;

static const char *get_attribute(const KlXmlElement *element, const char *name,
                                 const char *fallback) {
  const char *value = kl_xml_get(element, name);
  return value != NULL ? value : fallback;
}

/* Notes that `element` sets what `key` stands for. False if another did so first. */
static bool claim(Reader *reader, GHashTable *claims, guint key, const KlXmlElement *element) {
  const KlXmlElement *earlier = g_hash_table_lookup(claims, GUINT_TO_POINTER(key));
  if (earlier == NULL)
    return g_hash_table_insert(claims, GUINT_TO_POINTER(key), (void *)element);
  kl_diagnostics_error(reader->diagnostics, element->origin, CODE,
                       _("this <%s> sets the same thing as an earlier one"), element->name);
  kl_diagnostics_note_at(reader->diagnostics, earlier->origin, _("the earlier one is here"));
  return false;
}

/* Reports only the first element past the limit. */
static void add_request(Reader *reader, const KlXmlElement *element, KlSimRequest request,
                        guint count, guint limit) {
  KlJournalEntry entry = kl_journal_entry_for_bytes(NULL, &request, sizeof request);
  entry.cycle = 1;
  entry.is_setup = true;
  if (count <= limit)
    kl_journal_add(reader->journal, &entry);
  else if (count == limit + 1)
    kl_diagnostics_error(reader->diagnostics, element->origin, CODE,
                         _("too many <%s> elements: the limit is %u"), element->name, limit);
}

bool kl_sim_find_drivable(const KlProgram *program, const char *name, KlPlace *place,
                          GError **error) {
  if (!kl_program_find_writable(program, name, NULL, place, error))
    return false;
  if (place->type == KL_TYPE_STRING) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("a generator cannot drive the string “%s”"),
                name);
    return false;
  }
  const KlModel *driver = kl_plant_find_driver(kl_plant_of(program), *place);
  if (driver != NULL) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is already driven by the model “%s”"),
                name, driver->name);
    return false;
  }
  return true;
}

static bool parse_generator(const KlXmlElement *element, const KlProgram *program,
                            KlSimRequest *request, GError **error) {
  const char *variable = kl_xml_get(element, "variable");
  const char *wave = kl_xml_get(element, "wave");
  if (variable == NULL || wave == NULL) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("<generator> needs the attribute “%s”"),
                variable == NULL ? "variable" : "wave");
    return false;
  }
  KlPlace place;
  KlGenerator generator;
  if (!kl_sim_find_drivable(program, variable, &place, error) ||
      !kl_generator_parse_parts(wave, get_attribute(element, "low", "0"),
                                get_attribute(element, "high", "100"),
                                kl_xml_get(element, "period"), &generator, error))
    return false;
  *request = kl_sim_request_generator(place, generator);
  return true;
}

static void read_generator(Reader *reader, const KlXmlElement *element) {
  static const char *const known[] = { "variable", "wave", "low", "high", "period", NULL };
  if (!kl_xml_check_attributes(element, known, CODE, reader->diagnostics))
    return;
  KlSimRequest request;
  g_autoptr(GError) error = NULL;
  if (!parse_generator(element, reader->program, &request, &error))
    kl_diagnostics_error(reader->diagnostics, element->origin, CODE, "%s", error->message);
  else if (claim(reader, reader->driven, request.place.offset, element))
    add_request(reader, element, request, g_hash_table_size(reader->driven), KL_SIM_MAX_GENERATORS);
}

/* An attribute that is left out is 0. */
static bool parse_whole(const KlXmlElement *element, const char *name, int min, int max,
                        int16_t *whole, GError **error) {
  int number = 0;
  bool is_read = kl_xml_get_whole(element, name, min, max, &number, error);
  *whole = (int16_t)number;
  return is_read;
}

static bool parse_error_code(const KlXmlElement *element, int16_t *code, GError **error) {
  if (parse_whole(element, "error", KL_HART_OK, KL_HART_LINE_BREAK, code, NULL) ||
      parse_whole(element, "error", KL_HART_MASTER_ACCESS, KL_HART_STANDBY, code, NULL))
    return true;
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
              _("“%s” is not a HART error code: use 0 to 7 or 100 to 107"),
              kl_xml_get(element, "error"));
  return false;
}

static bool parse_percent(const KlXmlElement *element, float *percent, GError **error) {
  const char *text = kl_xml_get(element, "percent");
  KlValue value = kl_value_real(KL_TYPE_F32, KL_SIM_DEFAULT_PERCENT);
  if (text != NULL && !kl_value_parse(KL_TYPE_F32, text, &value, error))
    return false;
  *percent = value.f32;
  return true;
}

bool kl_sim_parse_transmitter(const KlXmlElement *element, KlTransmitter *transmitter,
                              GError **error) {
  if ((kl_xml_get(element, "board") == NULL) != (kl_xml_get(element, "channel") == NULL)) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID,
                        _("<hart> needs both “board” and “channel”, or neither for all channels"));
    return false;
  }
  return parse_whole(element, "board", 1, KL_SIM_MAX_BOARD, &transmitter->board, error) &&
         parse_whole(element, "channel", 0, KL_SIM_MAX_CHANNEL, &transmitter->channel, error) &&
         parse_whole(element, "address", 0, KL_SIM_MAX_SHORT_ADDRESS, &transmitter->short_address,
                     error) &&
         parse_error_code(element, &transmitter->error, error) &&
         parse_percent(element, &transmitter->percent, error);
}

static void read_transmitter(Reader *reader, const KlXmlElement *element) {
  static const char *const known[] = { "board", "channel", "address", "percent", "error", NULL };
  if (!kl_xml_check_attributes(element, known, CODE, reader->diagnostics))
    return;
  KlTransmitter transmitter;
  g_autoptr(GError) error = NULL;
  if (!kl_sim_parse_transmitter(element, &transmitter, &error)) {
    kl_diagnostics_error(reader->diagnostics, element->origin, CODE, "%s", error->message);
    return;
  }
  guint key = (guint)transmitter.board << 16 | (guint)transmitter.channel;
  if (!claim(reader, reader->transmitters, key, element))
    return;
  /* The default for all channels has key 0, and takes no room. */
  guint count = g_hash_table_size(reader->transmitters) -
                g_hash_table_contains(reader->transmitters, GUINT_TO_POINTER(0));
  add_request(reader, element, kl_sim_request_transmitter(transmitter), key == 0 ? 0 : count,
              KL_SIM_MAX_TRANSMITTERS);
}

/* If the attribute is left out, `number` stays as it is. */
static bool parse_amount(const KlXmlElement *element, const char *name, int max, double *number,
                         GError **error) {
  const char *text = kl_xml_get(element, name);
  if (text == NULL || (kl_number_parse(text, number, NULL) && *number >= 0 && *number <= max))
    return true;
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” must be a number from 0 to %d, not “%s”"),
              name, max, text);
  return false;
}

static bool parse_time(const KlXmlElement *element, const char *name, int64_t *time_us,
                       GError **error) {
  const char *text = kl_xml_get(element, name);
  return text == NULL || kl_period_parse(text, time_us, error);
}

static bool parse_pulses(const KlXmlElement *element, KlPulseSource *source, GError **error) {
  enum { MAX_HERTZ = 1000000, MAX_COUNT = 16777215 };
  if (!parse_whole(element, "board", 1, KL_SIM_MAX_BOARD, &source->board, error) ||
      !parse_whole(element, "input", 1, INT16_MAX, &source->input, error))
    return false;
  if (source->board == 0 || source->input == 0) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("<%s> needs both “board” and “input”"),
                element->name);
    return false;
  }
  return parse_amount(element, "frequency", MAX_HERTZ, &source->hertz, error) &&
         parse_amount(element, "count", MAX_COUNT, &source->first_count, error) &&
         parse_time(element, "fails-after", &source->fails_after_us, error) &&
         parse_time(element, "pass", &source->pass_us, error);
}

static void read_pulses(Reader *reader, const KlXmlElement *element, KlPulseSource source) {
  static const char *const of_counter[] = { "board", "input",       "frequency",
                                            "count", "fails-after", NULL };
  static const char *const of_prover[] = { "board", "input", "frequency", "pass", NULL };
  if (!kl_xml_check_attributes(element, source.is_prover ? of_prover : of_counter, CODE,
                               reader->diagnostics))
    return;
  GHashTable *claims = source.is_prover ? reader->provers : reader->counters;
  g_autoptr(GError) error = NULL;
  if (!parse_pulses(element, &source, &error))
    kl_diagnostics_error(reader->diagnostics, element->origin, CODE, "%s", error->message);
  else if (claim(reader, claims, (guint)source.board << 16 | (guint)source.input, element))
    add_request(reader, element, kl_sim_request_pulses(source), g_hash_table_size(claims),
                source.is_prover ? KL_SIM_MAX_PROVERS : KL_SIM_MAX_COUNTERS);
}

static void read_element(Reader *reader, const KlXmlElement *element) {
  if (g_str_equal(element->name, "generator")) {
    read_generator(reader, element);
  } else if (g_str_equal(element->name, "hart")) {
    read_transmitter(reader, element);
  } else if (g_str_equal(element->name, "counter")) {
    read_pulses(reader, element, (KlPulseSource){ 0 });
  } else if (g_str_equal(element->name, "prover")) {
    read_pulses(reader, element, KL_SIM_DEFAULT_PROVER);
  } else {
    kl_diagnostics_error(
        reader->diagnostics, element->origin, CODE,
        _("<simulation> holds <generator>, <hart>, <counter> and <prover>, not <%s>"),
        element->name);
  }
}

bool kl_sim_configure(const KlProject *project, const KlProgram *program, KlJournal *journal,
                      KlDiagnostics *diagnostics) {
  g_autoptr(GHashTable) driven = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) transmitters = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) counters = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) provers = g_hash_table_new(NULL, NULL);
  Reader reader = { program, journal, diagnostics, driven, transmitters, counters, provers };
  guint errors = kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR);
  for (guint i = 0; i < project->simulation->len; i++)
    read_element(&reader, project->simulation->pdata[i]);
  return kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR) == errors;
}
