/* TSTART and TSTOP. Running belongs to the variable, so any call may stop what another started. */
#include "engine/base/name.h"
#include "engine/library/call.h"
#include "engine/library/families.h"
#include "engine/library/kaskad/services.h"

#include <glib/gi18n-lib.h>

/* In the image. */
typedef struct {
  uint16_t spare_us; /* counted, but short of a millisecond */
  bool is_running;
  bool reserved;
} Stopwatch;

/* Both are offsets. */
typedef struct {
  uint32_t variable, stopwatch;
} Pair;

typedef struct {
  GArray *pairs;           /* for the variables that can be started, each once */
  GHashTable *by_variable; /* the same as a table */
} Setup;

static uint32_t allocate_stopwatch(const KlPreparation *preparation, const char *variable) {
  static const KlBound bounds[] = { KL_FLAGS(Stopwatch, is_running, reserved), { 0 } };
  g_autofree char *name = kl_name_key(variable, -1);
  g_autofree char *key = g_strconcat("stopwatch ", name, NULL);
  g_autofree char *label = g_strdup_printf("TSTART(%s)", variable);
  return preparation->allocate(
      preparation,
      (KlMemory){ .key = key, .label = label, .size = sizeof(Stopwatch), .bounds = bounds });
}

static void *prepare(const KlPreparation *preparation) {
  g_autoptr(GPtrArray) passed = preparation->list_passed(preparation, "TSTART");
  if (passed->len == 0)
    return NULL;
  Setup *setup = g_new(Setup, 1);
  setup->pairs = g_array_new(FALSE, FALSE, sizeof(Pair));
  setup->by_variable = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < passed->len; i++) {
    const KlPassedVariable *variable = passed->pdata[i];
    if (g_hash_table_contains(setup->by_variable, GUINT_TO_POINTER(variable->offset)))
      continue;
    Pair pair = { variable->offset, allocate_stopwatch(preparation, variable->name) };
    g_array_append_val(setup->pairs, pair);
    g_hash_table_insert(setup->by_variable, GUINT_TO_POINTER(pair.variable),
                        GUINT_TO_POINTER(pair.stopwatch));
  }
  return setup;
}

static void free_setup(gpointer data) {
  Setup *setup = data;
  g_array_unref(setup->pairs);
  g_hash_table_unref(setup->by_variable);
  g_free(setup);
}

static Stopwatch *get_stopwatch(uint8_t *image, uint32_t offset) {
  return (Stopwatch *)(void *)(image + offset);
}

static void grow(Stopwatch *stopwatch, uint8_t *variable, int64_t period_us) {
  int64_t passed_us = period_us + stopwatch->spare_us;
  int64_t passed_ms = passed_us / G_TIME_SPAN_MILLISECOND;
  stopwatch->spare_us = (uint16_t)(passed_us % G_TIME_SPAN_MILLISECOND);
  int64_t time_ms = 0;
  memcpy(&time_ms, variable, sizeof time_ms);
  time_ms = MIN(time_ms, INT64_MAX - passed_ms) + passed_ms;
  memcpy(variable, &time_ms, sizeof time_ms);
}

static void begin_cycle(KlService *service) {
  const GArray *pairs = ((const Setup *)service->setup)->pairs;
  uint8_t *image = service->host->image;
  for (guint i = 0; i < pairs->len; i++) {
    Pair pair = g_array_index(pairs, Pair, i);
    Stopwatch *stopwatch = get_stopwatch(image, pair.stopwatch);
    if (stopwatch->is_running)
      grow(stopwatch, image + pair.variable, kl_image_header(image)->period_us);
  }
}

const KlServiceClass kl_stopwatch_service = {
  .role = "TSTART",
  .prepare = prepare,
  .free_setup = free_setup,
  .before_plant = begin_cycle,
};

/* A variable that nothing starts has no stopwatch. */
static void set_running(const KlCall *call, bool is_running) {
  const KlService *service = kl_host_get_service(call->host, &kl_stopwatch_service);
  if (service == NULL)
    return;
  const Setup *setup = service->setup;
  guint offset =
      GPOINTER_TO_UINT(g_hash_table_lookup(setup->by_variable, GUINT_TO_POINTER(call->pins[0])));
  if (offset != 0)
    get_stopwatch(call->image, offset)->is_running = is_running;
}

static void start_step(KlCall *call) { set_running(call, true); }
static void stop_step(KlCall *call) { set_running(call, false); }

#define GROUP N_("Каскад stopwatches")
#define VARIABLE_PIN \
  KL_PIN("Время", "IN", KL_TYPE_TIME, N_("A TIME variable"), .flags = KL_PIN_VARIABLE)

const KlFunction kl_lib_kaskad_stopwatch[] = {
  {
      .name_en = "TSTART",
      .group = GROUP,
      .section = "3.6",
      .summary = N_("Starts counting time in a variable."),
      .help = N_("From the next cycle until TSTOP, the variable grows by the period at the start "
                 "of each cycle, whether or not TSTART is called again. It goes on from the value "
                 "that it has; assign 0s0 to it at any time to count afresh. Parts of a "
                 "millisecond are carried over, so it does not drift."),
      .inputs = KL_PINS(VARIABLE_PIN),
      .step = start_step,
  },
  {
      .name_en = "TSTOP",
      .group = GROUP,
      .section = "3.6",
      .summary = N_("Stops counting time in a variable."),
      .help = N_("The variable keeps its value, which includes the period that ended at the start "
                 "of this cycle. Stopping one that is not running does nothing."),
      .inputs = KL_PINS(VARIABLE_PIN),
      .step = stop_step,
  },
  { 0 },
};
