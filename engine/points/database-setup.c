/* What the database service works out once, when the program is compiled. */
#include "engine/base/limits.h"
#include "engine/points/database-private.h"

#include <glib/gi18n-lib.h>

const KlPlacedPoint *kl_database_find(const KlDatabase *database, KlPointId id) {
  if (database == NULL || id.number < 1 || id.number > KL_MAX_POINT)
    return NULL;
  return g_hash_table_lookup(database->by_id, GUINT_TO_POINTER(kl_point_id_pack(id)));
}

static int compare_offsets(gconstpointer a, gconstpointer b) {
  uint32_t left = ((const KlDatabasePoint *)a)->placed.offset;
  uint32_t right = ((const KlDatabasePoint *)b)->placed.offset;
  return (left > right) - (left < right);
}

#define POINT_BOUNDS                                     \
  KL_FLAGS(KlPointMemory, was_off_poll, was_over_scale), \
      KL_FLAGS(KlPointMemory, has_previous, has_new_events)

static bool adopt_regulator(void *memory, const void *context, const KlAdoption *adoption) {
  return kl_bounds_hold(KL_BOUNDS(KL_PID_BOUNDS(KlRegulatorMemory),
                                  KL_TIME(KlRegulatorMemory, pulse_us),
                                  KL_FLAG(KlRegulatorMemory, has_started)),
                        (KlPointMemory *)memory + 1);
}

static uint32_t allocate_memory(KlPointId id, const KlPreparation *preparation) {
  static const KlBound bounds[] = { POINT_BOUNDS, { 0 } };
  static const KlBound contact_bounds[] = {
    POINT_BOUNDS,
    KL_TIMES(KlPointMemory, debounce.steady_us, debounce.opposite_us),
    KL_FLAGS(KlPointMemory, debounce.has_started, debounce.is_chattering),
    { 0 },
  };
  bool has_regulator = id.kind == KL_POINT_ANALOG_OUTPUT;
  g_autofree char *name = kl_point_id_format(id);
  g_autofree char *key = g_strconcat("processing ", name, NULL);
  const KlMemory memory = { .key = key,
                            .size = sizeof(KlPointMemory) +
                                    (has_regulator ? sizeof(KlRegulatorMemory) : 0),
                            .bounds = id.kind == KL_POINT_DISCRETE_INPUT ? contact_bounds : bounds,
                            .adopt = has_regulator ? adopt_regulator : NULL };
  return preparation->allocate(preparation, memory);
}

static bool adopt_summary(void *memory, const void *database, const KlAdoption *adoption) {
  ((KlSummary *)memory)->visits_all |= ((const KlDatabase *)database)->reads_stamps;
  return true;
}

static uint32_t allocate_summary(const KlDatabase *database, const KlPreparation *preparation) {
  static const KlBound bounds[] = { KL_FLAGS(KlSummary, is_stale, visits_all), { 0 } };
  return preparation->allocate(preparation, (KlMemory){ .key = "alarm-summary",
                                                        .size = sizeof(KlSummary),
                                                        .bounds = bounds,
                                                        .adopt = adopt_summary,
                                                        .context = database });
}

static KlDatabasePoint describe(const KlDatabase *database, const KlPlacedPoint *placed,
                                const KlPreparation *preparation) {
  KlPassport passport = placed->row != NULL ? placed->row->passport : kl_passport_default();
  return (KlDatabasePoint){
    .placed = *placed,
    .sensor =
        kl_profile_get_sensor(database->profile, passport.board, passport.input, passport.sensor),
    .sensor_number = passport.sensor,
    .memory = allocate_memory(placed->id, preparation),
  };
}

static void check_link(const KlDatabase *database, const KlPointRow *row, int16_t link,
                       KlDiagnostics *diagnostics) {
  KlPointId id = { KL_POINT_ANALOG_INPUT, (uint32_t)link };
  if (link != 0 && kl_database_find(database, id) == NULL)
    kl_diagnostics_error(diagnostics, row->origin, "unknown-link",
                         _("this row names ВА%d, which neither the table nor a program has"), link);
  else if (kl_point_id_pack(id) == kl_point_id_pack(row->id))
    kl_diagnostics_error(diagnostics, row->origin, "unknown-link",
                         _("ВА%d cannot be its own cold junction"), link);
}

static void check_links(const KlDatabase *database, const KlPointRow *row,
                        KlDiagnostics *diagnostics) {
  check_link(database, row, row->passport.cold_junction, diagnostics);
  check_link(database, row, row->passport.regulator.measurement, diagnostics);
  check_link(database, row, row->passport.regulator.feedback, diagnostics);
}

/* Points are visited after those that they depend on. */
typedef enum { FIRST, DEPENDENT, OUTPUT, UNUSUAL, NEVER } Turn;

static Turn turn_before_programs(const KlPlacedPoint *point) {
  if (kl_placed_point_is_plain(point))
    return UNUSUAL;
  if (point->id.kind == KL_POINT_ANALOG_OUTPUT)
    return OUTPUT;
  return point->row != NULL && point->row->passport.cold_junction != 0 ? DEPENDENT : FIRST;
}

static Turn turn_after_programs(const KlPlacedPoint *point) {
  KlPointKind kind = point->id.kind;
  bool is_output = kind == KL_POINT_ANALOG_OUTPUT || kind == KL_POINT_DISCRETE_OUTPUT;
  if (!is_output && !point->is_written)
    return NEVER;
  if (kl_placed_point_is_plain(point))
    return UNUSUAL;
  return is_output ? OUTPUT : FIRST;
}

static KlRound plan_round(const KlDatabase *database, Turn (*turn_of)(const KlPlacedPoint *)) {
  KlRound round = { .points = g_ptr_array_new() };
  for (Turn turn = FIRST; turn < NEVER; turn++) {
    round.usual = round.points->len;
    for (guint i = 0; i < database->points->len; i++) {
      KlDatabasePoint *point = &g_array_index(database->points, KlDatabasePoint, i);
      if (turn_of(&point->placed) == turn)
        g_ptr_array_add(round.points, point);
    }
  }
  return round;
}

static GHashTable *index_numbers(KlDatabasePoint *points, guint count) {
  GHashTable *by_number = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < count; i++) {
    int32_t number = kl_placed_point_get_number(&points[i].placed);
    if (number != 0)
      g_hash_table_insert(by_number, GINT_TO_POINTER(number), &points[i].placed);
  }
  return by_number;
}

void *kl_database_prepare(const KlPreparation *preparation) {
  if (preparation->points->len == 0)
    return NULL;
  KlDatabase *database = g_new(KlDatabase, 1);
  *database = (KlDatabase){ .points = g_array_new(FALSE, FALSE, sizeof(KlDatabasePoint)),
                            .by_id = g_hash_table_new(NULL, NULL),
                            .profile = kl_profile_of_project(preparation->project.root),
                            .summary = allocate_summary(database, preparation) };
  for (guint i = 0; i < preparation->points->len; i++) {
    KlDatabasePoint point = describe(database, preparation->points->pdata[i], preparation);
    g_array_append_val(database->points, point);
  }
  g_array_sort(database->points, compare_offsets);
  KlDatabasePoint *points = &g_array_index(database->points, KlDatabasePoint, 0);
  for (guint i = 0; i < database->points->len; i++)
    g_hash_table_insert(database->by_id, GUINT_TO_POINTER(kl_point_id_pack(points[i].placed.id)),
                        &points[i]);
  for (guint i = 0; i < database->points->len; i++)
    if (points[i].placed.row != NULL)
      check_links(database, points[i].placed.row, preparation->diagnostics);
  database->by_number = index_numbers(points, database->points->len);
  database->reads_stamps = preparation->is_called(preparation, "ЧтПарам");
  database->runs_regulators = !preparation->project.is_plant_only;
  database->before_programs = plan_round(database, turn_before_programs);
  database->after_programs = plan_round(database, turn_after_programs);
  return database;
}

void kl_database_free(gpointer data) {
  KlDatabase *database = data;
  g_ptr_array_unref(database->before_programs.points);
  g_ptr_array_unref(database->after_programs.points);
  g_hash_table_unref(database->by_id);
  g_hash_table_unref(database->by_number);
  g_array_unref(database->points);
  g_free(database);
}
