/* TSTART and TSTOP. Running belongs to the variable, so any call may stop what another started. */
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

typedef struct {
  GArray *variables;       /* uint32_t: the offsets of those that can be started, each once */
  GHashTable *by_variable; /* such an offset to its index, plus 1 */
  uint32_t stopwatches;    /* the offset of an array, in the same order */
} Setup;

static void *prepare(const KlPreparation *preparation) {
  g_autoptr(GArray) passed = preparation->list_passed(preparation, "TSTART");
  if (passed->len == 0)
    return NULL;
  Setup *setup = g_new(Setup, 1);
  setup->variables = g_array_new(FALSE, FALSE, sizeof(uint32_t));
  setup->by_variable = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < passed->len; i++) {
    uint32_t offset = g_array_index(passed, uint32_t, i);
    if (g_hash_table_contains(setup->by_variable, GUINT_TO_POINTER(offset)))
      continue;
    g_array_append_val(setup->variables, offset);
    g_hash_table_insert(setup->by_variable, GUINT_TO_POINTER(offset),
                        GUINT_TO_POINTER(setup->variables->len));
  }
  setup->stopwatches =
      preparation->allocate(preparation, setup->variables->len * sizeof(Stopwatch));
  return setup;
}

static void free_setup(gpointer data) {
  Setup *setup = data;
  g_array_unref(setup->variables);
  g_hash_table_unref(setup->by_variable);
  g_free(setup);
}

static Stopwatch *get_stopwatches(const KlService *service) {
  return (Stopwatch *)(void *)(service->host->image + ((const Setup *)service->setup)->stopwatches);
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
  const GArray *variables = ((const Setup *)service->setup)->variables;
  uint8_t *image = service->host->image;
  Stopwatch *stopwatches = get_stopwatches(service);
  for (guint i = 0; i < variables->len; i++)
    if (stopwatches[i].is_running)
      grow(&stopwatches[i], image + g_array_index(variables, uint32_t, i),
           kl_image_header(image)->period_us);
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
  guint number =
      GPOINTER_TO_UINT(g_hash_table_lookup(setup->by_variable, GUINT_TO_POINTER(call->pins[0])));
  if (number != 0)
    get_stopwatches(service)[number - 1].is_running = is_running;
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
