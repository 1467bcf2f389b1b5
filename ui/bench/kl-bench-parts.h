/* Small things that the bench's widgets share. */
#pragma once

#include "ui/bench/kl-bench.h"

#include <adwaita.h>

typedef void (*KlPortRefresh)(GtkWidget *widget, KlBench *bench, const KlBenchPort *port);
/* Calls `refresh` now and whenever the bench changes. The widget keeps the bench alive. */
GtkWidget *kl_bench_follow(GtkWidget *widget, KlBench *bench, const KlBenchPort *port,
                           KlPortRefresh refresh);
/* Of a widget that follows. */
KlBench *kl_bench_of(gpointer widget);
const KlBenchPort *kl_bench_port_of(gpointer widget);

/* The port's live value, with a lamp if it is logical. */
GtkWidget *kl_bench_reading_new(KlBench *bench, const KlBenchPort *port);
