/* A call drawn as a block, with a control beside each input and a reading beside each output.
 * Choosing an input's type activates win.input-type with its index and the KlType. */
#pragma once

#include "ui/bench/kl-bench.h"

#include <gtk/gtk.h>

/* `problem` shows why a typed value is refused. */
GtkWidget *kl_bench_block_new(KlBench *bench, GtkLabel *problem);
/* Slides the outputs down a tall block, of which `top` pixels are scrolled out of view. */
void kl_bench_block_keep_outputs_in_view(GtkWidget *block, KlBench *bench, double top);
