#include "ui/bench/kl-bench-parts.h"

#include "ui/panels/kl-parts.h"

typedef struct {
  KlBench *bench;
  const KlBenchPort *port;
  KlPortRefresh refresh;
} Follower;

static Follower *get_follower(gpointer widget) { return g_object_get_data(widget, "kl-follower"); }
KlBench *kl_bench_of(gpointer widget) { return get_follower(widget)->bench; }
const KlBenchPort *kl_bench_port_of(gpointer widget) { return get_follower(widget)->port; }

static void free_follower(gpointer data) {
  g_object_unref(((Follower *)data)->bench);
  g_free(data);
}

static void on_changed(GtkWidget *widget) {
  const Follower *follower = get_follower(widget);
  follower->refresh(widget, follower->bench, follower->port);
}

GtkWidget *kl_bench_follow(GtkWidget *widget, KlBench *bench, const KlBenchPort *port,
                           KlPortRefresh refresh) {
  Follower follower = { g_object_ref(bench), port, refresh };
  g_object_set_data_full(G_OBJECT(widget), "kl-follower", g_memdup2(&follower, sizeof follower),
                         free_follower);
  kl_parts_listen(bench, widget, G_CALLBACK(on_changed), "changed", NULL);
  on_changed(widget);
  return widget;
}

static void refresh_text(GtkWidget *label, KlBench *bench, const KlBenchPort *port) {
  g_autofree char *text = kl_bench_format_value(bench, port);
  kl_parts_set_text(GTK_LABEL(label), text);
}

static void refresh_lamp(GtkWidget *lamp, KlBench *bench, const KlBenchPort *port) {
  kl_parts_set_class(lamp, "kl-on", kl_bench_get_value(bench, port).integer != 0);
}

GtkWidget *kl_bench_reading_new(KlBench *bench, const KlBenchPort *port) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
  if (port->place.type == KL_TYPE_BOOL)
    gtk_box_append(GTK_BOX(box), kl_bench_follow(kl_parts_new_lamp(), bench, port, refresh_lamp));
  GtkWidget *label = kl_parts_new_label("", "kl-reading numeric");
  if (port->place.type == KL_TYPE_STRING)
    g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 24, NULL);
  gtk_box_append(GTK_BOX(box), kl_bench_follow(label, bench, port, refresh_text));
  return box;
}
