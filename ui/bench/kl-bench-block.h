/* A call drawn as a block, with a control beside each input and a reading beside each output.
 * Choosing an input's type activates win.input-type with its index and the KlType. */
#pragma once

#include "ui/bench/kl-bench.h"

#include <gtk/gtk.h>

/* `problem` shows why a typed value is refused. */
GtkWidget *kl_bench_block_new(KlBench *bench, GtkLabel *problem);
