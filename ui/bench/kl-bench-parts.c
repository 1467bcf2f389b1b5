#include "ui/bench/kl-bench-parts.h"

#include "ui/panels/kl-parts.h"

static GtkWidget *add_classes(GtkWidget *widget, const char *classes) {
  g_auto(GStrv) names = g_strsplit(classes, " ", -1);
  for (char **name = names; *name != NULL; name++)
    gtk_widget_add_css_class(widget, *name);
  return widget;
}

GtkWidget *kl_bench_label_new(const char *text, const char *classes) {
  return add_classes(g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL), classes);
}

GtkWidget *kl_bench_paragraph_new(const char *text, const char *classes) {
  GtkWidget *label = kl_bench_label_new(text, classes);
  g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
  return label;
}

GtkWidget *kl_bench_box_new(GtkOrientation orientation, int spacing, const char *classes) {
  return add_classes(gtk_box_new(orientation, spacing), classes);
}

typedef struct {
  KlBench *bench;
  const KlPort *port;
  KlPortRefresh refresh;
} Follower;

static Follower *get_follower(gpointer widget) { return g_object_get_data(widget, "kl-follower"); }
KlBench *kl_bench_of(gpointer widget) { return get_follower(widget)->bench; }
const KlPort *kl_bench_port_of(gpointer widget) { return get_follower(widget)->port; }

static void free_follower(gpointer data) {
  g_object_unref(((Follower *)data)->bench);
  g_free(data);
}

static void on_changed(GtkWidget *widget) {
  const Follower *follower = get_follower(widget);
  follower->refresh(widget, follower->bench, follower->port);
}

GtkWidget *kl_bench_follow(GtkWidget *widget, KlBench *bench, const KlPort *port,
                           KlPortRefresh refresh) {
  Follower follower = { g_object_ref(bench), port, refresh };
  g_object_set_data_full(G_OBJECT(widget), "kl-follower", g_memdup2(&follower, sizeof follower),
                         free_follower);
  kl_parts_listen(bench, widget, G_CALLBACK(on_changed), "changed", NULL);
  on_changed(widget);
  return widget;
}

static void refresh_text(GtkWidget *label, KlBench *bench, const KlPort *port) {
  g_autofree char *text = kl_bench_format_value(bench, port);
  kl_parts_set_text(GTK_LABEL(label), text);
}

static void refresh_lamp(GtkWidget *lamp, KlBench *bench, const KlPort *port) {
  kl_parts_set_class(lamp, "kl-on", kl_bench_get_value(bench, port).integer != 0);
}

GtkWidget *kl_bench_reading_new(KlBench *bench, const KlPort *port) {
  GtkWidget *box = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 2);
  if (port->place.type == KL_TYPE_BOOL) {
    GtkWidget *lamp = kl_bench_box_new(GTK_ORIENTATION_HORIZONTAL, 0, "kl-lamp");
    gtk_widget_set_valign(lamp, GTK_ALIGN_CENTER);
    gtk_box_append(GTK_BOX(box), kl_bench_follow(lamp, bench, port, refresh_lamp));
  }
  GtkWidget *label = kl_bench_label_new("", "kl-reading numeric");
  if (port->place.type == KL_TYPE_STRING)
    g_object_set(label, "ellipsize", PANGO_ELLIPSIZE_END, "max-width-chars", 24, NULL);
  gtk_box_append(GTK_BOX(box), kl_bench_follow(label, bench, port, refresh_text));
  return box;
}
