/* One library call on the bench, with no display: its inputs, its run, and what it has recorded.
 * A cycle of one call is so short that it runs on the caller's thread.
 *
 * Signal: changed, after anything that a view shows has changed. */
#pragma once

#include "simio/sim/generator.h"
#include "ui/bench/kl-bench-call.h"
#include "ui/model/kl-event-list.h"
#include "ui/model/kl-pen-history.h"

/* A lane of the timing diagram. Its time counts from cycle 1. */
typedef struct {
  const KlBenchPort *port;
  const KlBit *bit; /* NULL for the port's whole value */
  bool is_output;
  bool has_changed; /* since cycle 1 */
  double first;
  KlPenHistory *history;
} KlBenchTrace;

#define KL_TYPE_BENCH (kl_bench_get_type())
G_DECLARE_FINAL_TYPE(KlBench, kl_bench, KL, BENCH, GObject)

/* From `previous`, which may be NULL, it takes the period and the speed and, if the function is the
 * same, the inputs. Fails as kl_bench_call_new() does. */
KlBench *kl_bench_open(const KlBenchShape *shape, KlBench *previous, GError **error);
const KlBenchCall *kl_bench_get_call(KlBench *self);

/* A string is valid until the bench next changes. */
KlValue kl_bench_get_value(KlBench *self, const KlBenchPort *port);
/* For people; a duration is in seconds, and a word of bits in hexadecimal. */
char *kl_bench_format_value(KlBench *self, const KlBenchPort *port);
/* These take one of the call's inputs, and count from the next cycle. */
void kl_bench_set_value(KlBench *self, const KlBenchPort *input, KlValue value);
void kl_bench_set_generator(KlBench *self, const KlBenchPort *input, KlGenerator generator);
KlGenerator kl_bench_get_generator(KlBench *self, const KlBenchPort *input);
/* See kl_bench_call_format(). */
char *kl_bench_format_code(KlBench *self);

/* Pauses, and runs one cycle. */
void kl_bench_step(KlBench *self);
void kl_bench_set_running(KlBench *self, bool is_running);
bool kl_bench_is_running(KlBench *self);
/* Back to before cycle 1. The inputs and their generators stay. */
void kl_bench_reset(KlBench *self);
/* A new period resets the run. */
void kl_bench_set_period(KlBench *self, int64_t period_us);
int64_t kl_bench_get_period(KlBench *self);
/* Virtual seconds per second; 0 is flat out. */
void kl_bench_set_speed(KlBench *self, double speed);
/* The last one that ran; 0 before the first. */
uint64_t kl_bench_get_cycle(KlBench *self);

/* KlBenchTrace: each input and output but the strings and what is fed back. A word of named bits
 * has one for each of them instead. */
const GArray *kl_bench_get_traces(KlBench *self);
KlEventList *kl_bench_get_events(KlBench *self);
