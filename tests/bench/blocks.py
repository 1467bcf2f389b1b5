"""On-delay timers and first-order filters, each with variables of its own for its results. They
follow sixteen signals that switch at different rates."""

from harness import Workload

SIGNALS = 16

KRUGOL_SIGNAL = """\
пц{s} = пц{s} + 1
Если пц{s} > {half_period} {{ пц{s} = 0  пл{s} = !пл{s}  пв{s} = 100 * лв(пл{s}) }}
"""
KRUGOL_PAIR = """\
(пл{out}, пв{out}) = ТЗ({i}, пл{s}, {delay})
пв{filtered} = Фил({i}, пв{s}, {lag})
"""
KRUGOL_TOTAL = "Если пл{out} & пв{filtered} > 50 {{ Всего = Всего + 1 }}\n"

# The same blocks as a C programmer would write them: inlined, in a loop over arrays. The filter
# has the same defences, against a bad sample and against settling on a subnormal number.
C_DECLARATIONS = """\
enum {{ SIZE = {size}, SIGNALS = {signals} }};
typedef struct {{ long long start_us; _Bool running, expired; }} Timer;
typedef struct {{
  double value, decay; long long last_us, interval_us; float lag; _Bool started;
}} Filter;
Timer timers[SIZE + 1]; Filter filters[SIZE + 1];
short ticks[SIGNALS]; _Bool signal[SIGNALS], out[SIZE + 1];
float level[SIGNALS], elapsed[SIZE + 1], filtered[SIZE + 1], delays[SIZE + 1], lags[SIZE + 1];

static void on_delay(Timer *t, _Bool in, float delay, _Bool *q, float *seconds) {{
  if (!in) {{ t->running = t->expired = *q = 0; *seconds = 0; return; }}
  if (!t->running) {{ t->running = 1; t->start_us = now_us; }}
  if (!t->expired) {{ *seconds = (now_us - t->start_us) * 1e-6; t->expired = *seconds >= delay; }}
  if (t->expired) *seconds = delay;
  *q = t->expired;
}}

static float filter(Filter *f, float in, float lag) {{
  long long interval_us = now_us - f->last_us;
  f->last_us = now_us;
  if (!isfinite(in)) return f->value;
  if (!f->started || !(lag > 0)) {{ f->started = 1; return f->value = in; }}
  if (interval_us != f->interval_us || lag != f->lag) {{
    f->interval_us = interval_us; f->lag = lag; f->decay = exp(-interval_us * 1e-6 / lag);
  }}
  double gap = (f->value - in) * f->decay;
  return f->value = fabs(gap) < 0x1p-1022 ? in : in + gap;
}}

__attribute__((constructor)) static void set_up(void) {{
  for (int i = 1; i <= SIZE; i++) {{ delays[i] = 0.25f + i % 7; lags[i] = 0.5f + i % 5; }}
}}
"""
C_SCAN = """\
for (int s = 0; s < SIGNALS; s++)
  if (++ticks[s] > 20 + 5 * s) { ticks[s] = 0; signal[s] ^= 1; level[s] = 100 * signal[s]; }
for (int i = 1; i <= SIZE; i++) {
  on_delay(&timers[i], signal[i % SIGNALS], delays[i], &out[i], &elapsed[i]);
  filtered[i] = filter(&filters[i], level[i % SIGNALS], lags[i]);
}
for (int i = 97; i <= SIZE; i += 97) total += out[i] && filtered[i] > 50;
"""


def timers_and_filters(size):
    def fill(template, i):
        return template.format(i=i, s=i % SIGNALS + 1, out=SIGNALS + i, filtered=SIGNALS + size + i,
                               delay=0.25 + i % 7, lag=0.5 + i % 5)

    body = [KRUGOL_SIGNAL.format(s=s + 1, half_period=20 + 5 * s) for s in range(SIGNALS)]
    body += [fill(KRUGOL_PAIR, i) for i in range(1, size + 1)]
    body += [fill(KRUGOL_TOTAL, i) for i in range(97, size + 1, 97)]
    return Workload(title=f"{size:,} timers with {size:,} filters", cycles=60_000_000 // size,
                    krugol="".join(body), c=C_SCAN,
                    c_declarations=C_DECLARATIONS.format(size=size, signals=SIGNALS))
