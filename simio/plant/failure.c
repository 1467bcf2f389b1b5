/* Faults by name, and their injection. */
#include "engine/base/error.h"
#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/base/number.h"
#include "engine/points/database.h"
#include "simio/plant/plant-private.h"
#include "simio/plant/ports.h"

#include <string.h>

static const KlFailureInfo infos[KL_FAILURE_KIND_COUNT] = {
  [KL_FAILURE_BREAK] = { "break", "обрыв", N_("Broken wire") },
  [KL_FAILURE_DRIFT] = { "drift", "дрейф", N_("Drift"), N_("Units a second"), 0.1, -KL_HUGE,
                         KL_HUGE },
  [KL_FAILURE_FREEZE] = { "freeze", "замирание", N_("Frozen reading") },
  [KL_FAILURE_BOUNCE] = { "bounce", "дребезг", N_("Contact bounce"), N_("Wrong readings, %"), 50, 0,
                          100 },
  [KL_FAILURE_STUCK] = { "stuck", "заклинивание", N_("Stuck") },
  [KL_FAILURE_OPENED_SWITCH] = { "opened-switch", "кво", N_("“Opened” limit switch fails"),
                                 N_("What it reads: 0 or 1"), 0, 0, 1 },
  [KL_FAILURE_CLOSED_SWITCH] = { "closed-switch", "квз", N_("“Closed” limit switch fails"),
                                 N_("What it reads: 0 or 1"), 0, 0, 1 },
  [KL_FAILURE_TRIP] = { "trip", "защита", N_("Protection trip") },
  [KL_FAILURE_POWER_LOSS] = { "power-loss", "обесточивание", N_("Loss of power") },
  [KL_FAILURE_LEAK] = { "leak", "утечка", N_("Leak"), N_("m³/h at 1 bar"), 10, 0, KL_HUGE },
};

const KlFailureInfo *kl_failure_get_info(KlFailureKind kind) { return &infos[kind]; }

void kl_failure_set_apply(KlFailureSet *set, const KlFailure *failure) {
  uint64_t bit = UINT64_C(1) << failure->kind;
  set->active = failure->is_cleared ? set->active & ~bit : set->active | bit;
  set->amounts[failure->kind] = failure->is_cleared ? 0 : failure->amount;
}

unsigned kl_plant_list_possible_failures(const KlPlant *plant, KlFailureTarget target) {
  if (target.model != 0)
    return target.model <= kl_plant_count_models(plant)
               ? kl_plant_get_model(plant, target.model - 1)->class->failures
               : 0;
  const KlSignal *signal = plant != NULL ? kl_signals_find(plant, target.point) : NULL;
  if (signal == NULL)
    return 0;
  return KL_CAN(BREAK) | KL_CAN(FREEZE) |
         (signal->id.kind == KL_POINT_ANALOG_INPUT ? KL_CAN(DRIFT) : KL_CAN(BOUNCE));
}

static KlFailureSet *get_model_failures(const KlPlant *plant, const uint8_t *image,
                                        uint32_t number) {
  return (KlFailureSet *)(void *)(image + kl_plant_get_model(plant, number - 1)->offset);
}

KlFailureSet kl_plant_get_failures(const KlPlant *plant, const uint8_t *image,
                                   KlFailureTarget target) {
  KlFailureSet failures = { 0 };
  if (kl_plant_list_possible_failures(plant, target) == 0)
    return failures;
  if (target.model != 0)
    return *get_model_failures(plant, image, target.model);
  uint32_t point = 0;
  for (guint i = 0; (point = kl_signals_get_failed(plant, image, i, &failures)) != 0; i++)
    if (point == target.point)
      return failures;
  return (KlFailureSet){ 0 };
}

static void list_set(GArray *list, KlFailureTarget target, const KlFailureSet *set) {
  for (KlFailureKind kind = 0; kind < KL_FAILURE_KIND_COUNT; kind++)
    if (kl_failure_set_has(set, kind))
      g_array_append_val(
          list, ((KlFailure){ .target = target, .kind = kind, .amount = set->amounts[kind] }));
}

GArray *kl_plant_list_failures(const KlPlant *plant, const uint8_t *image) {
  GArray *list = g_array_new(FALSE, FALSE, sizeof(KlFailure));
  for (uint32_t number = 1; number <= kl_plant_count_models(plant); number++)
    list_set(list, (KlFailureTarget){ .model = number }, get_model_failures(plant, image, number));
  KlFailureSet set;
  uint32_t point = 0;
  for (guint i = 0; plant != NULL && (point = kl_signals_get_failed(plant, image, i, &set)) != 0;
       i++)
    list_set(list, (KlFailureTarget){ .point = point }, &set);
  return list;
}

char *kl_plant_name_target(const KlPlant *plant, KlFailureTarget target) {
  return target.model != 0 ? g_strdup(kl_plant_get_model(plant, target.model - 1)->name)
                           : kl_point_id_format(kl_point_id_unpack(target.point));
}

static void log_failure(const KlPlant *plant, KlHost *host, const KlFailure *failure,
                        bool is_done) {
  const KlSignal *signal = kl_signals_find(plant, failure->target.point);
  g_autofree char *position = signal != NULL ? kl_point_format_position(signal->id, signal->row)
                                             : kl_plant_name_target(plant, failure->target);
  const char *label = _(infos[failure->kind].label);
  g_autofree char *text =
      !is_done
          ? g_strdup_printf(_("Simulated fault refused: %s; at most %d signals can have faults"),
                            label, KL_PLANT_MAX_FAILED_SIGNALS)
      : failure->is_cleared ? g_strdup_printf(_("Simulated fault cleared: %s"), label)
                            : g_strdup_printf(_("Simulated fault: %s"), label);
  host->log(host, (KlEvent){ .status = KL_STATUS_INFORMATION,
                             .position = position,
                             .text = text,
                             .is_backstage = true });
}

static bool is_amount_valid(const KlFailure *failure) {
  return failure->amount >= infos[failure->kind].min && failure->amount <= infos[failure->kind].max;
}

bool kl_failure_set_is_sound(const KlFailureSet *set, unsigned possible) {
  for (KlFailureKind kind = 0; kind < KL_FAILURE_KIND_COUNT; kind++)
    if (kl_failure_set_has(set, kind)
            ? !is_amount_valid(&(KlFailure){ .kind = kind, .amount = set->amounts[kind] })
            : set->amounts[kind] != 0)
      return false;
  return (set->active & ~(uint64_t)possible) == 0;
}

void kl_plant_apply_failure(const KlPlant *plant, KlHost *host, const KlFailure *failure) {
  if (failure->kind >= KL_FAILURE_KIND_COUNT ||
      (kl_plant_list_possible_failures(plant, failure->target) >> failure->kind & 1) == 0)
    return;
  KlFailureSet present = kl_plant_get_failures(plant, host->image, failure->target);
  if (failure->is_cleared ? !kl_failure_set_has(&present, failure->kind)
                          : !is_amount_valid(failure))
    return;
  if (failure->target.model != 0)
    kl_failure_set_apply(get_model_failures(plant, host->image, failure->target.model), failure);
  log_failure(plant, host, failure,
              failure->target.model != 0 || kl_signals_set_failure(plant, host, failure));
}

static bool parse_target(const KlPlant *plant, const char *name, KlFailureTarget *target,
                         GError **error) {
  KlPointId id;
  *target = (KlFailureTarget){ .model = plant != NULL ? kl_plant_find_model(plant, name) : 0 };
  if (target->model == 0 && kl_point_id_parse(name, true, &id) && id.number <= KL_MAX_POINT)
    target->point = kl_point_id_pack(id);
  if (kl_plant_list_possible_failures(plant, *target) != 0)
    return true;
  g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND,
              target->model != 0
                  ? _("“%s” has no faults of its own; give one to the ВА or ВД that it drives")
                  : _("“%s” is neither a model nor a ВА or ВД of this project"),
              name);
  return false;
}

static bool parse_kind(unsigned possible, const char *target, const char *text, KlFailureKind *kind,
                       GError **error) {
  g_autofree char *key = kl_name_key(text, -1);
  g_autoptr(GString) known = g_string_new(NULL);
  for (*kind = 0; *kind < KL_FAILURE_KIND_COUNT; (*kind)++) {
    if ((possible >> *kind & 1) == 0)
      continue;
    if (g_str_equal(key, infos[*kind].id) || g_str_equal(key, infos[*kind].id_ru))
      return true;
    g_string_append_printf(known, "%s%s", known->len > 0 ? ", " : "", infos[*kind].id);
  }
  g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND, _("“%s” is not one of the faults of “%s”: %s"),
              text, target, known->str);
  return false;
}

static bool parse_amount(const char *text, KlFailure *failure, GError **error) {
  const KlFailureInfo *info = &infos[failure->kind];
  failure->amount = info->initial;
  if (text == NULL || (info->amount != NULL && kl_number_parse(text, &failure->amount, NULL) &&
                       is_amount_valid(failure)))
    return true;
  if (info->amount == NULL)
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("the fault “%s” takes no amount"), info->id);
  else
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("the amount of “%s” is a number from %g to %g, not “%s”"), info->id, info->min,
                info->max, text);
  return false;
}

bool kl_plant_parse_failure(const KlPlant *plant, const char *text, KlFailure *failure,
                            GError **error) {
  g_auto(GStrv) halves = g_strsplit(text, ":", 2);
  if (g_strv_length(halves) < 2 || halves[1][0] == '\0') {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” is not of the form %s"), text,
                _("TARGET:FAULT[=AMOUNT]"));
    return false;
  }
  g_auto(GStrv) fault = g_strsplit(halves[1], "=", 2);
  *failure = (KlFailure){ 0 };
  return parse_target(plant, g_strstrip(halves[0]), &failure->target, error) &&
         parse_kind(kl_plant_list_possible_failures(plant, failure->target), halves[0],
                    g_strstrip(fault[0]), &failure->kind, error) &&
         parse_amount(fault[1], failure, error);
}

char *kl_plant_format_failure(const KlPlant *plant, const KlFailure *failure) {
  const KlFailureInfo *info = &infos[failure->kind];
  g_autofree char *target = kl_plant_name_target(plant, failure->target);
  g_autofree char *amount = kl_value_format(kl_value_real(KL_TYPE_F64, failure->amount));
  return g_strconcat(target, ":", info->id, info->amount != NULL ? "=" : NULL, amount, NULL);
}
