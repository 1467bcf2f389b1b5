#include "engine/debug/history.h"

#include "engine/base/error.h"
#include "engine/base/name.h"
#include "engine/base/number.h"
#include "engine/vm/code.h"

#include <glib/gi18n-lib.h>
#include <time.h>

/* A copy into new memory takes about half a nanosecond a byte, so this spacing makes it a fortieth
 * of the work. It is also what going anywhere costs, until the checkpoints are thinned. */
enum { WORK_NS_PER_BYTE = 20, LEAST_WORK_NS = 2000000 };

/* The clock is a system call, so it is read once in about so many instructions. */
enum { INSTRUCTIONS_PER_LOOK = 200000, MOST_CYCLES_PER_LOOK = 64 };

/* Thinning spares these, since most trips are short. */
enum { NEWEST_SPARED = 4 };

struct KlHistory {
  KlRuntime *runtime;
  KlHistorySettings settings;
  GPtrArray *checkpoints; /* KlCheckpoint, oldest first; never empty */
  KlCheckpoint *spare;    /* the last that was thinned out, or NULL */
  size_t planned_size;    /* of the journal at the start, which is not the history's doing */
  uint64_t stride, cycles_since_look;
  int64_t last_work_ns;
};

/* 0 if it is not a unit. Memory is counted in powers of two, however the unit is spelt. */
static double count_mebibytes(const char *unit) {
  static const char *const mega[] = { "mib", "mb", "миб", "мб", NULL };
  static const char *const giga[] = { "gib", "gb", "гиб", "гб", NULL };
  g_autofree char *key = g_strstrip(kl_name_key(unit, -1));
  return g_strv_contains(mega, key) ? 1 : g_strv_contains(giga, key) ? 1024 : 0;
}

bool kl_history_parse_budget(const char *text, size_t *budget, GError **error) {
  enum { MEBIBYTE = 1024 * 1024, MOST_MEBIBYTES = 1024 * 1024 };
  g_autofree char *number = g_strndup(text, strspn(text, "0123456789., "));
  double count = 0;
  if (kl_number_parse(number, &count, NULL))
    count *= count_mebibytes(text + strlen(number));
  if (count < 1 || count > MOST_MEBIBYTES) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("“%s” is not an amount of memory from 1MiB to 1024GiB"), text);
    return false;
  }
  *budget = (size_t)MIN(count * MEBIBYTE, (double)(SIZE_MAX / 2));
  return true;
}

/* Waiting for the real time is no work, and costs a replay nothing. */
static int64_t read_work_ns(void) {
  struct timespec time;
  clock_gettime(CLOCK_THREAD_CPUTIME_ID, &time);
  return (int64_t)time.tv_sec * 1000000000 + time.tv_nsec;
}

static KlCheckpoint *get(const KlHistory *history, guint index) {
  return history->checkpoints->pdata[index];
}

static size_t get_journal_size(const KlHistory *history) {
  size_t size = kl_runtime_get_past_size(history->runtime);
  return size - MIN(size, history->planned_size);
}

size_t kl_history_get_size(const KlHistory *history) {
  return history->checkpoints->len *
             (kl_runtime_get_image_size(history->runtime) + sizeof(KlCheckpoint)) +
         get_journal_size(history);
}

/* Removes the one whose loss leaves the shortest gap, which keeps them evenly spread. */
static void thin(KlHistory *history) {
  guint count = history->checkpoints->len;
  guint end = count > 4 * NEWEST_SPARED ? count - NEWEST_SPARED : count - 1;
  guint victim = 1;
  for (guint i = 2; i < end; i++)
    if (get(history, i + 1)->cycle - get(history, i - 1)->cycle <
        get(history, victim + 1)->cycle - get(history, victim - 1)->cycle)
      victim = i;
  g_clear_pointer(&history->spare, kl_checkpoint_free);
  history->spare = g_ptr_array_steal_index(history->checkpoints, victim);
}

/* A journal cannot be thinned, so the older half of the run is forgotten. */
static void forget_older_half(KlHistory *history) {
  g_ptr_array_remove_range(history->checkpoints, 0, history->checkpoints->len / 2);
  guint dropped = get(history, 0)->journal_position;
  kl_runtime_drop_past(history->runtime, get(history, 0));
  for (guint i = 0; i < history->checkpoints->len; i++)
    get(history, i)->journal_position -= dropped;
}

static void keep_budget(KlHistory *history) {
  while (get_journal_size(history) > history->settings.budget / 2 &&
         history->checkpoints->len > 1 && !kl_runtime_is_in_past(history->runtime))
    forget_older_half(history);
  while (kl_history_get_size(history) > history->settings.budget && history->checkpoints->len > 2)
    thin(history);
}

void kl_history_configure(KlHistory *history, KlHistorySettings settings) {
  size_t work = kl_runtime_get_program(history->runtime)->code->len +
                kl_runtime_get_image_size(history->runtime) / 64;
  history->settings = settings;
  history->stride = settings.spacing > 0
                        ? settings.spacing
                        : CLAMP(INSTRUCTIONS_PER_LOOK / work, 1, MOST_CYCLES_PER_LOOK);
  keep_budget(history);
}

KlHistory *kl_history_new(KlRuntime *runtime, KlHistorySettings settings) {
  KlHistory *history = g_new(KlHistory, 1);
  *history = (KlHistory){ .runtime = runtime,
                          .checkpoints =
                              g_ptr_array_new_with_free_func((GDestroyNotify)kl_checkpoint_free),
                          .planned_size = kl_journal_get_size(kl_runtime_get_journal(runtime)) };
  kl_runtime_keep_past(runtime);
  g_ptr_array_add(history->checkpoints, kl_runtime_save(runtime));
  kl_history_configure(history, settings);
  return history;
}

void kl_history_free(KlHistory *history) {
  g_ptr_array_unref(history->checkpoints);
  g_clear_pointer(&history->spare, kl_checkpoint_free);
  g_free(history);
}

static bool has_worked_enough(KlHistory *history) {
  int64_t enough_ns =
      MAX((int64_t)kl_runtime_get_image_size(history->runtime) * WORK_NS_PER_BYTE, LEAST_WORK_NS);
  int64_t now_ns = read_work_ns();
  if (now_ns - history->last_work_ns < enough_ns)
    return false;
  history->last_work_ns = now_ns;
  return true;
}

/* If it were freed, small things would settle in the room of a checkpoint that was thinned out, and
 * the heap would creep up for as long as the run lasts. */
static KlCheckpoint *save(KlHistory *history) {
  if (history->spare == NULL)
    return kl_runtime_save(history->runtime);
  kl_runtime_save_over(history->runtime, history->spare);
  return g_steal_pointer(&history->spare);
}

void kl_history_note_cycle(KlHistory *history) {
  if (++history->cycles_since_look < history->stride)
    return;
  history->cycles_since_look = 0;
  if (history->settings.spacing == 0 && !has_worked_enough(history))
    return;
  g_ptr_array_add(history->checkpoints, save(history));
  keep_budget(history);
}

static guint find_index(const KlHistory *history, uint64_t cycle) {
  guint low = 0, high = history->checkpoints->len;
  while (high - low > 1) {
    guint middle = low + (high - low) / 2;
    *(get(history, middle)->cycle <= cycle ? &low : &high) = middle;
  }
  return low;
}

void kl_history_drop_after(KlHistory *history, uint64_t cycle) {
  g_ptr_array_set_size(history->checkpoints, (gint)find_index(history, cycle) + 1);
}

const KlCheckpoint *kl_history_find(const KlHistory *history, uint64_t cycle) {
  return get(history, find_index(history, cycle));
}
