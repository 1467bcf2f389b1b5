/* Small things that the bench's widgets share. */
#pragma once

#include "ui/bench/kl-bench.h"

#include <adwaita.h>

/* Left-aligned. `classes` are separated by spaces. */
GtkWidget *kl_bench_label_new(const char *text, const char *classes);
/* The same, and it wraps. */
GtkWidget *kl_bench_paragraph_new(const char *text, const char *classes);
GtkWidget *kl_bench_box_new(GtkOrientation orientation, int spacing, const char *classes);

typedef void (*KlPortRefresh)(GtkWidget *widget, KlBench *bench, const KlPort *port);
/* Calls `refresh` now and whenever the bench changes. The widget keeps the bench alive. */
GtkWidget *kl_bench_follow(GtkWidget *widget, KlBench *bench, const KlPort *port,
                           KlPortRefresh refresh);
/* Of a widget that follows. */
KlBench *kl_bench_of(gpointer widget);
const KlPort *kl_bench_port_of(gpointer widget);

/* The port's live value, with a lamp if it is logical. */
GtkWidget *kl_bench_reading_new(KlBench *bench, const KlPort *port);
