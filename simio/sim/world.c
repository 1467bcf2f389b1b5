#include "simio/sim/world.h"

#include "engine/base/error.h"
#include "engine/base/name.h"
#include "engine/base/number.h"
#include "engine/base/time.h"
#include "engine/vm/place-name.h"
#include "simio/plant/plant.h"
#include "simio/sim/configure.h"

#include <glib/gi18n-lib.h>

/* Faults: "Н1:trip", "ВА1:drift=0.5" */

static GBytes *parse_failure(const KlProgram *program, const char *text, bool is_cleared,
                             GError **error) {
  KlFailure failure;
  if (!kl_plant_parse_failure(kl_plant_of(program), text, &failure, error))
    return NULL;
  failure.is_cleared = is_cleared;
  return g_bytes_new(&failure, sizeof failure);
}

static GBytes *parse_fault(const KlProgram *program, const char *text, GError **error) {
  return parse_failure(program, text, false, error);
}

static GBytes *parse_clearing(const KlProgram *program, const char *text, GError **error) {
  return parse_failure(program, text, true, error);
}

static char *format_failure(const KlProgram *program, const KlFailure *failure) {
  const KlFailureInfo *info = kl_failure_get_info(failure->kind);
  g_autofree char *target = kl_plant_name_target(kl_plant_of(program), failure->target);
  g_autofree char *amount = kl_value_format(kl_value_real(KL_TYPE_F64, failure->amount));
  return g_strconcat(target, ":", kl_name_pick(info->id_ru, info->id),
                     info->amount != NULL && !failure->is_cleared ? "=" : NULL, amount, NULL);
}

static char *format_fault(const KlProgram *program, const void *bytes) {
  return ((const KlFailure *)bytes)->is_cleared ? NULL : format_failure(program, bytes);
}

static char *format_clearing(const KlProgram *program, const void *bytes) {
  return ((const KlFailure *)bytes)->is_cleared ? format_failure(program, bytes) : NULL;
}

/* Generators: "ВА1 = sine:0:100:20s", "ВА1 = off" */

static GBytes *parse_generator(const KlProgram *program, const char *text, GError **error) {
  g_auto(GStrv) halves = g_strsplit(text, "=", 2);
  if (g_strv_length(halves) < 2) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID,
                        _("write a name, “=” and a wave, as in “ВА1 = sine:0:100:20s”, or “off”"));
    return NULL;
  }
  KlPlace place;
  KlGenerator generator = { 0 };
  bool is_on = true;
  kl_logical_parse(halves[1], &is_on, NULL);
  if (!kl_sim_find_drivable(program, g_strstrip(halves[0]), &place, error) ||
      (is_on && !kl_generator_parse(g_strstrip(halves[1]), &generator, error)))
    return NULL;
  KlSimRequest request = kl_sim_request_generator(place, generator);
  return g_bytes_new(&request, sizeof request);
}

static char *format_generator(const KlProgram *program, const void *bytes) {
  const KlSimRequest *request = bytes;
  g_autofree char *name =
      request->kind == KL_SIM_SET_GENERATOR ? kl_program_name_place(program, request->place) : NULL;
  if (name == NULL)
    return NULL;
  KlGenerator generator = { request->wave, request->low, request->high, request->period_us };
  g_autofree char *wave = kl_generator_is_valid(generator) ? kl_generator_format(generator) : NULL;
  return g_strdup_printf("%s = %s", name, wave != NULL ? wave : kl_name_pick("выкл", "off"));
}

static const char *explain_generator(const void *state, const void *bytes) {
  const KlSimRequest *request = bytes;
  return kl_sim_get_generator(state, request->place).wave != request->wave
             ? N_("too many generators are running")
             : NULL;
}

/* Transmitters: the attributes of <hart>, as in "board=1 channel=3 error=7" */

static bool add_setting(GHashTable *settings, const char *text, GError **error) {
  static const char *const known[] = { "board", "channel", "address", "percent", "error", NULL };
  const char *sign = strchr(text, '=');
  g_autofree char *name = sign != NULL ? g_ascii_strdown(text, sign - text) : NULL;
  if (name != NULL && g_strv_contains(known, name) && !g_hash_table_contains(settings, name))
    return g_hash_table_insert(settings, g_steal_pointer(&name), g_strdup(sign + 1));
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
              _("“%s” does not fit: write each setting once, as in “%s”"), text,
              "board=1 channel=3 address=0 percent=62.5 error=7");
  return false;
}

static GBytes *parse_transmitter(const KlProgram *program, const char *text, GError **error) {
  g_autoptr(GHashTable) settings = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  g_auto(GStrv) words = g_strsplit_set(text, " \t", -1);
  for (char **word = words; *word != NULL; word++) {
    if (**word != '\0' && !add_setting(settings, *word, error))
      return NULL;
  }
  KlTransmitter transmitter;
  if (!kl_sim_parse_transmitter(&(KlXmlElement){ .attributes = settings }, &transmitter, error))
    return NULL;
  KlSimRequest request = kl_sim_request_transmitter(transmitter);
  return g_bytes_new(&request, sizeof request);
}

static char *format_transmitter(const KlProgram *program, const void *bytes) {
  const KlSimRequest *request = bytes;
  if (request->kind != KL_SIM_SET_TRANSMITTER)
    return NULL;
  const KlTransmitter *set = &request->transmitter;
  g_autofree char *percent = kl_value_format(kl_value_real(KL_TYPE_F32, set->percent));
  g_autofree char *place = g_strdup_printf("board=%d channel=%d ", set->board, set->channel);
  return g_strdup_printf("%saddress=%d percent=%s error=%d", set->board != 0 ? place : "",
                         set->short_address, percent, set->error);
}

static const char *explain_transmitter(const void *state, const void *bytes) {
  const KlTransmitter *wanted = &((const KlSimRequest *)bytes)->transmitter;
  return kl_sim_is_transmitter_set(state, wanted->board, wanted->channel)
             ? NULL
             : N_("too many transmitters are set");
}

static const KlScenarioVerb verbs[] = {
  { "неисправность", "fault", &kl_plant_service, parse_fault, format_fault, NULL },
  { "устранить", "clear", &kl_plant_service, parse_clearing, format_clearing, NULL },
  { "генератор", "generator", NULL, parse_generator, format_generator, explain_generator },
  { "hart", "hart", NULL, parse_transmitter, format_transmitter, explain_transmitter },
  { 0 },
};

const KlScenarioWorld kl_sim_world = { .new_io = kl_sim_new,
                                       .configure = kl_sim_configure,
                                       .verbs = verbs };
