#include "ui/bench/kl-bench-events.h"

#include "ui/bench/kl-bench-parts.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

enum { SHOWN_EVENTS = 50, HEIGHT = 170 };

static GListModel *get_items(KlBench *bench) { return G_LIST_MODEL(kl_bench_get_events(bench)); }

static void append_event(GString *markup, const KlEventItem *item) {
  g_autofree char *cycle = g_strdup_printf(_("Cycle %lld"), (long long)item->event->cycle);
  g_autofree char *line = g_markup_printf_escaped(
      "%s<span alpha='60%%'>%s</span>  %s", markup->len > 0 ? "\n" : "", cycle, item->event->text);
  g_string_append(markup, line);
  if (item->repeats > 1)
    g_string_append_printf(markup, "  <b>×%u</b>", item->repeats);
}

static void refresh_lines(GtkWidget *label, KlBench *bench, const KlBenchPort *unused) {
  guint count = g_list_model_get_n_items(get_items(bench));
  g_autoptr(GString) markup = g_string_new(NULL);
  for (guint i = 0; i < MIN(count, SHOWN_EVENTS); i++) {
    g_autoptr(KlEventItem) item = g_list_model_get_item(get_items(bench), count - 1 - i);
    append_event(markup, item);
  }
  if (!g_str_equal(markup->str, gtk_label_get_label(GTK_LABEL(label))))
    gtk_label_set_markup(GTK_LABEL(label), markup->str);
}

static void refresh_title(GtkWidget *label, KlBench *bench, const KlBenchPort *unused) {
  unsigned long long count = g_list_model_get_n_items(get_items(bench)) +
                             kl_event_list_count_dropped(kl_bench_get_events(bench));
  g_autofree char *text = count > SHOWN_EVENTS
                              ? g_strdup_printf(_("Events: last %d of %llu"), SHOWN_EVENTS, count)
                              : g_strdup(_("Events"));
  kl_parts_set_text(GTK_LABEL(label), text);
}

static void refresh_box(GtkWidget *box, KlBench *bench, const KlBenchPort *unused) {
  gtk_widget_set_visible(box, g_list_model_get_n_items(get_items(bench)) > 0);
}

GtkWidget *kl_bench_events_new(KlBench *bench) {
  GtkWidget *box = kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 0, "kl-bench-events");
  GtkWidget *title = kl_parts_new_label("", "heading kl-title numeric");
  GtkWidget *lines = kl_parts_new_paragraph("", "numeric kl-lines");
  gtk_label_set_yalign(GTK_LABEL(lines), 0);
  gtk_box_append(GTK_BOX(box), kl_bench_follow(title, bench, NULL, refresh_title));
  gtk_box_append(GTK_BOX(box),
                 g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                              "min-content-height", HEIGHT, "child",
                              kl_bench_follow(lines, bench, NULL, refresh_lines), NULL));
  return kl_bench_follow(box, bench, NULL, refresh_box);
}
