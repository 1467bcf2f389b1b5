/* What stands beside the block: its memory, its words as named bits, and its help. */
#pragma once

#include "ui/bench/kl-bench.h"

#include <gtk/gtk.h>

GtkWidget *kl_bench_details_new(KlBench *bench);
