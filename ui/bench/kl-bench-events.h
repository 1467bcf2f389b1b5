/* The events that a call has logged, each with its cycle. */
#pragma once

#include "ui/bench/kl-bench.h"

#include <gtk/gtk.h>

/* Newest first, so that the last cycle's are always in view. It is hidden while there are none. */
GtkWidget *kl_bench_events_new(KlBench *bench);
