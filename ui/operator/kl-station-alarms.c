/* The list of alarms, which joins the variables' violations, the programs' events and the lamps. */
#include "engine/base/image.h"
#include "ui/model/kl-run-model-training.h"
#include "ui/operator/kl-station-private.h"

/* In a flood, older events are left to the log. */
enum { MOST_EVENTS = 200, MOST_ROWS_SEARCHED = 10000 };

/* An alarm lamp that is lit, or equipment with a fault. The controller keeps no such things. */
typedef struct {
  int64_t since_us;
  bool is_acknowledged;
  bool is_lit; /* in the latest image */
} Lamp;

/* A lamp that has a row of its own. */
typedef struct {
  const GPtrArray *points;
  int64_t since_us;
  KlPriority priority;
} Listed;

typedef struct {
  KlStation *station;
  const uint8_t *image;
  const GArray *before;
  GArray *alarms;
  GArray *lamps; /* Listed */
} Lister;

const GArray *kl_station_get_alarms(KlStation *self) { return self->alarms; }

KlSoundClass kl_station_get_lamp_sound(KlStation *self) {
  static const KlSoundClass sounds[] = { [KL_PRIORITY_NONE] = KL_SOUND_NONE,
                                         [KL_PRIORITY_DIAGNOSTIC] = KL_SOUND_DIAGNOSTIC,
                                         [KL_PRIORITY_WARNING] = KL_SOUND_WARNING,
                                         [KL_PRIORITY_ALARM] = KL_SOUND_ALARM };
  for (guint i = 0; i < self->alarms->len; i++) {
    const KlStationAlarm *alarm = &g_array_index(self->alarms, KlStationAlarm, i);
    if (alarm->is_new && !alarm->has_row && alarm->point == 0)
      return sounds[alarm->priority];
  }
  return KL_SOUND_NONE;
}

static void clear_alarm(gpointer data) {
  KlStationAlarm *alarm = data;
  g_free(alarm->key);
  g_free(alarm->position);
  g_free(alarm->text);
}

static GArray *new_alarms(void) {
  GArray *alarms = g_array_new(FALSE, FALSE, sizeof(KlStationAlarm));
  g_array_set_clear_func(alarms, clear_alarm);
  return alarms;
}

void kl_station_init_alarms(KlStation *self) {
  self->alarms = new_alarms();
  self->lamps = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free);
  self->new_lamps = g_hash_table_new(NULL, NULL);
  self->new_events = kl_event_list_new_for_operator(kl_run_model_get_events(self->model));
  kl_event_list_set_filter(self->new_events, (KlEventFilter){ .only_new = true });
}

static KlStationAlarm *find_alarm(const GArray *alarms, const char *key) {
  for (guint i = 0; i < alarms->len; i++)
    if (g_str_equal(g_array_index(alarms, KlStationAlarm, i).key, key))
      return &g_array_index(alarms, KlStationAlarm, i);
  return NULL;
}

static char *format_point_key(uint32_t point) { return g_strdup_printf("point %u", point); }

static bool is_violated(const Lister *lister, uint32_t point) {
  g_autofree char *key = format_point_key(point);
  return find_alarm(lister->alarms, key) != NULL;
}

/* That of its latest alarm in the log. */
static int64_t find_time(const Lister *lister, const KlStationAlarm *alarm) {
  const KlStationAlarm *before = find_alarm(lister->before, alarm->key);
  if (before != NULL && before->is_new >= alarm->is_new && g_str_equal(before->text, alarm->text))
    return before->time_us;
  const KlEventStore *store = kl_event_list_get_store(lister->station->new_events);
  uint64_t end = kl_event_store_get_end(store);
  uint64_t count = MIN(end - kl_event_store_get_first(store), MOST_ROWS_SEARCHED);
  for (uint64_t back = 1; back <= count; back++) {
    KlEvent event = kl_event_store_get(store, end - back);
    if (event.point == alarm->point && kl_priority_of_status(event.status) != KL_PRIORITY_NONE &&
        event.time_us <= kl_image_header(lister->image)->now_us)
      return event.time_us;
  }
  return 0;
}

/* Either may be empty. */
static char *join(const char *subject, const char *words) {
  return g_strconcat(subject, subject[0] != '\0' && words[0] != '\0' ? " — " : "", words, NULL);
}

static void list_violations(Lister *lister) {
  g_autoptr(GArray) current = kl_alarms_list_current(lister->station->program, lister->image);
  for (guint i = 0; i < current->len; i++) {
    const KlCurrentAlarm *one = &g_array_index(current, KlCurrentAlarm, i);
    const KlPointRow *row = one->point->row;
    uint32_t point = kl_point_id_pack(one->point->id);
    KlStationAlarm alarm = { .key = format_point_key(point),
                             .priority = one->priority,
                             .position = kl_point_format_position(one->point->id, row),
                             .text = join(row != NULL ? row->description : "", one->state.text),
                             .is_active = one->is_active,
                             .is_new = one->state.is_new,
                             .point = point };
    alarm.time_us = find_time(lister, &alarm);
    g_array_append_val(lister->alarms, alarm);
  }
}

static void list_events(Lister *lister) {
  KlEventList *events = lister->station->new_events;
  guint end = kl_event_list_count_until(events, kl_image_header(lister->image)->cycle + 1);
  for (guint i = end - MIN(end, MOST_EVENTS); i < end; i++) {
    uint64_t row = kl_event_list_get_row(events, i);
    KlEvent event = kl_event_store_get(kl_event_list_get_store(events), row);
    KlPriority priority = kl_priority_of_status(event.status);
    if (priority == KL_PRIORITY_NONE ||
        (event.origin.source == NULL && is_violated(lister, event.point)))
      continue;
    KlStationAlarm alarm = { .key = g_strdup_printf("row %" G_GUINT64_FORMAT, row),
                             .time_us = event.time_us,
                             .priority = priority,
                             .position = g_strdup(event.position),
                             .text = g_strdelimit(g_strdup(event.text), "\t\r\n", ' '),
                             .is_active = true,
                             .is_new = true,
                             .point = event.point,
                             .has_row = true,
                             .row = row };
    g_array_append_val(lister->alarms, alarm);
  }
}

/* Symbols of one condition are one alarm, on whichever panels they are. NULL for a symbol that has
 * no alarm of its own. */
static char *format_lamp_key(const KlMimicPanel *panel, guint index) {
  const KlMimicSymbol *symbol = kl_mimic_get_symbol(kl_mimic_panel_get_mimic(panel), index);
  bool is_lamp = symbol->kind == KL_MIMIC_LAMP && symbol->numbers[KL_KEY_PRIORITY] > 0;
  if (symbol->texts[KL_KEY_ON] == NULL || !(is_lamp || kl_mimic_kind_is_equipment(symbol->kind)))
    return NULL;
  return g_strconcat(is_lamp ? "lamp " : "equipment ", symbol->texts[KL_KEY_ON], NULL);
}

/* Whether the list tells of one of these variables already. */
static bool is_listed(const Lister *lister, const GPtrArray *points) {
  for (guint i = 0; i < points->len; i++)
    for (guint k = 0; k < lister->alarms->len; k++)
      if (g_array_index(lister->alarms, KlStationAlarm, k).point ==
          kl_point_id_pack(((const KlPlacedPoint *)points->pdata[i])->id))
        return true;
  return false;
}

/* Whether a lamp no less grave, on one of the same variables, came with this one. */
static bool is_echo(const Lister *lister, Listed lamp) {
  for (guint i = 0; i < lister->lamps->len; i++) {
    const Listed *other = &g_array_index(lister->lamps, Listed, i);
    if (other->since_us != lamp.since_us || other->priority < lamp.priority)
      continue;
    for (guint k = 0; k < lamp.points->len; k++)
      if (g_ptr_array_find((GPtrArray *)other->points, lamp.points->pdata[k], NULL))
        return true;
  }
  return false;
}

static Lamp *light_lamp(const Lister *lister, const char *key) {
  Lamp *lamp = g_hash_table_lookup(lister->station->lamps, key);
  if (lamp == NULL) {
    lamp = g_new0(Lamp, 1);
    lamp->since_us = kl_image_header(lister->image)->now_us;
    g_hash_table_insert(lister->station->lamps, g_strdup(key), lamp);
  }
  lamp->is_lit = true;
  return lamp;
}

static void list_lamp(Lister *lister, const KlMimicPanel *panel, guint index) {
  g_autofree char *key = format_lamp_key(panel, index);
  if (key == NULL)
    return;
  const KlMimicSymbol *symbol = kl_mimic_get_symbol(kl_mimic_panel_get_mimic(panel), index);
  KlMimicState state = kl_mimic_panel_read(panel, index, lister->image);
  bool is_lamp = symbol->kind == KL_MIMIC_LAMP;
  if (is_lamp ? !state.is_on
              : !state.is_active || state.priority != KL_PRIORITY_ALARM || state.note == NULL)
    return;
  Lamp *lamp = light_lamp(lister, key);
  Listed listed = { kl_mimic_panel_get_points(panel, index), lamp->since_us,
                    is_lamp ? (KlPriority)symbol->numbers[KL_KEY_PRIORITY] : KL_PRIORITY_ALARM };
  bool has_row = find_alarm(lister->alarms, key) != NULL;
  /* Then it is acknowledged with that alarm, and comes into the list as an old one. */
  if (is_listed(lister, listed.points) || (!has_row && is_echo(lister, listed))) {
    lamp->is_acknowledged = true;
    return;
  }
  if (!lamp->is_acknowledged)
    g_hash_table_add(lister->station->new_lamps, (gpointer)symbol);
  if (has_row)
    return;
  g_array_append_val(lister->lamps, listed);
  const char *label = kl_mimic_panel_get_label(panel, index);
  /* The description of a lamp's variable mostly says the same as its label. */
  const char *description = is_lamp && symbol->texts[KL_KEY_DESCRIPTION] == NULL
                                ? ""
                                : kl_mimic_panel_get_description(panel, index);
  KlStationAlarm alarm = { .key = g_steal_pointer(&key),
                           .time_us = lamp->since_us,
                           .priority = listed.priority,
                           .position = g_strdup(is_lamp ? "" : label),
                           .text =
                               is_lamp ? join(label, description) : join(description, state.note),
                           .is_active = true,
                           .is_new = !lamp->is_acknowledged };
  g_array_append_val(lister->alarms, alarm);
}

static gboolean has_gone_out(gpointer key, gpointer data, gpointer unused) {
  Lamp *lamp = data;
  bool was_lit = lamp->is_lit;
  lamp->is_lit = false;
  return !was_lit;
}

static void list_symbols(Lister *lister, bool of_equipment) {
  const GPtrArray *panels = lister->station->panels;
  for (guint i = 0; i < panels->len; i++) {
    const KlMimic *mimic = kl_mimic_panel_get_mimic(panels->pdata[i]);
    for (guint k = 0; k < mimic->symbols->len; k++)
      if (kl_mimic_kind_is_equipment(kl_mimic_get_symbol(mimic, k)->kind) == of_equipment)
        list_lamp(lister, panels->pdata[i], k);
  }
}

/* Lamps go first, since they name a cause where equipment says only that it has a fault. */
static void list_lamps(Lister *lister) {
  list_symbols(lister, false);
  list_symbols(lister, true);
  g_hash_table_foreach_remove(lister->station->lamps, has_gone_out, NULL);
}

static int compare_alarms(gconstpointer a, gconstpointer b) {
  const KlStationAlarm *first = a, *second = b;
  if (first->is_new != second->is_new)
    return first->is_new ? -1 : 1;
  if (first->priority != second->priority)
    return (int)second->priority - (int)first->priority;
  return (first->time_us < second->time_us) - (first->time_us > second->time_us);
}

void kl_station_list_alarms(KlStation *self) {
  g_autoptr(GArray) before = self->alarms;
  self->alarms = new_alarms();
  g_autoptr(GArray) lamps = g_array_new(FALSE, FALSE, sizeof(Listed));
  Lister lister = { self, kl_station_get_image(self), before, self->alarms, lamps };
  g_hash_table_remove_all(self->new_lamps);
  if (lister.image == NULL || kl_image_header(lister.image)->cycle == 0)
    return;
  list_violations(&lister);
  list_events(&lister);
  list_lamps(&lister);
  g_array_sort(self->alarms, compare_alarms);
}

/* Acknowledging */

static void show_change(KlStation *self) {
  kl_station_list_alarms(self);
  g_signal_emit_by_name(self, "changed");
}

static void acknowledge_point(KlStation *self, uint32_t point) {
  if (kl_station_takes_commands(self))
    kl_run_model_act(self->model,
                     kl_journal_entry_for_bytes(&kl_database_service, &(KlAcknowledgement){ point },
                                                sizeof(KlAcknowledgement)));
}

static void acknowledge_lamp(gpointer key, gpointer lamp, gpointer unused) {
  if (lamp != NULL)
    ((Lamp *)lamp)->is_acknowledged = true;
}

void kl_station_acknowledge(KlStation *self, const char *key) {
  const KlStationAlarm *alarm = find_alarm(self->alarms, key);
  if (alarm == NULL)
    return;
  uint64_t row = alarm->row;
  if (alarm->has_row)
    kl_run_model_acknowledge(self->model, &row, 1);
  else if (alarm->point != 0)
    acknowledge_point(self, alarm->point);
  else
    acknowledge_lamp(NULL, g_hash_table_lookup(self->lamps, key), NULL);
  show_change(self);
}

void kl_station_acknowledge_all(KlStation *self) {
  g_hash_table_foreach(self->lamps, acknowledge_lamp, NULL);
  kl_run_model_acknowledge_all(self->model);
  show_change(self);
}

bool kl_station_is_symbol_new(KlStation *self, guint panel, guint symbol) {
  const KlMimicPanel *shown = self->panels->pdata[panel];
  return kl_mimic_panel_read(shown, symbol, kl_station_get_image(self)).is_new ||
         g_hash_table_contains(self->new_lamps,
                               kl_mimic_get_symbol(kl_mimic_panel_get_mimic(shown), symbol));
}

void kl_station_acknowledge_symbol(KlStation *self, guint panel, guint symbol) {
  const uint8_t *image = kl_station_get_image(self);
  const GPtrArray *points = kl_mimic_panel_get_points(self->panels->pdata[panel], symbol);
  for (guint i = 0; i < points->len && image != NULL; i++) {
    const KlPlacedPoint *point = points->pdata[i];
    if (kl_placed_point_get_passport(point, image)->new_alarms != 0 ||
        kl_placed_point_has_new_events(point, image))
      acknowledge_point(self, kl_point_id_pack(point->id));
  }
  g_autofree char *key = format_lamp_key(self->panels->pdata[panel], symbol);
  if (key != NULL)
    acknowledge_lamp(NULL, g_hash_table_lookup(self->lamps, key), NULL);
  show_change(self);
}
