/* The timing diagram: a lane for each pin, over the time since cycle 1. */
#pragma once

#include "ui/bench/kl-bench.h"

#include <adwaita.h>

#define KL_TYPE_BENCH_DIAGRAM (kl_bench_diagram_get_type())
G_DECLARE_FINAL_TYPE(KlBenchDiagram, kl_bench_diagram, KL, BENCH_DIAGRAM, AdwBin)

void kl_bench_diagram_set_bench(KlBenchDiagram *self, KlBench *bench);
