/* The panels in a real window. Any GTK warning fails the test. */
#include "tests/ui/run-bench.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-event-panel.h"
#include "ui/panels/kl-io-panel.h"
#include "ui/panels/kl-stack-panel.h"
#include "ui/panels/kl-trend-panel.h"
#include "ui/panels/kl-variable-row.h"
#include "ui/panels/kl-watch-panel.h"

#include <string.h>

typedef GtkWidget Shown;

static void close_panel(Shown *panel) {
  gtk_window_destroy(GTK_WINDOW(gtk_widget_get_root(panel)));
}
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Shown, close_panel)

static Shown *show_panel(GType type, KlRunModel *model) {
  GtkWidget *panel = g_object_new(type, NULL);
  kl_panel_set_model(KL_PANEL(panel), model);
  gtk_window_present(g_object_new(GTK_TYPE_WINDOW, "child", panel, "default-width", 700,
                                  "default-height", 400, NULL));
  KL_BENCH_WAIT(gtk_widget_get_width(panel) > 0);
  return panel;
}

/* The first widget on screen of that type or, if `text` is given, label that holds it. */
static gpointer find(GtkWidget *widget, GType type, const char *text) {
  if (!gtk_widget_get_mapped(widget))
    return NULL;
  if (g_type_is_a(G_OBJECT_TYPE(widget), type) &&
      (text == NULL || strstr(gtk_label_get_text(GTK_LABEL(widget)), text) != NULL))
    return widget;
  GtkWidget *found = NULL;
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling(child))
    found = find(child, type, text);
  return found;
}

static GtkWidget *wait_for_text(GtkWidget *widget, const char *text) {
  KL_BENCH_WAIT(find(widget, GTK_TYPE_LABEL, text) != NULL);
  return find(widget, GTK_TYPE_LABEL, text);
}

static GtkWidget *find_row(GtkWidget *panel, const char *name) {
  return gtk_widget_get_ancestor(wait_for_text(panel, name), KL_TYPE_VARIABLE_ROW);
}

static GtkWidget *enter(GtkWidget *parent, const char *text) {
  GtkWidget *entry = find(parent, KL_TYPE_CHECKED_ENTRY, NULL);
  gtk_editable_set_text(GTK_EDITABLE(entry), text);
  g_signal_emit_by_name(entry, "activate");
  return entry;
}

static void test_outputs_follow_the_controls(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("АВ1 = ВА1 * 2 ДВ1 = ВД1");
  g_autoptr(Shown) panel = show_panel(KL_TYPE_IO_PANEL, model);
  kl_run_model_resume(model, KL_RESUME_RUN);
  enter(find_row(panel, "ВА1"), "12,25");
  wait_for_text(find_row(panel, "АВ1"), "24.5");

  gboolean handled;
  g_signal_emit_by_name(find(panel, GTK_TYPE_SCALE, NULL), "change-value", GTK_SCROLL_JUMP, 33.3333,
                        &handled);
  wait_for_text(find_row(panel, "АВ1"), "66.6");
  gtk_switch_set_active(find(panel, GTK_TYPE_SWITCH, NULL), TRUE);
  KL_BENCH_WAIT(kl_bench_get(model, "ДВ1") == 1);
}

static void test_a_bad_value_is_refused_in_place(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("пц2 = пц1");
  kl_bench_set(model, "пц1", 5);
  g_autoptr(Shown) panel = show_panel(KL_TYPE_IO_PANEL, model);
  GtkWidget *entry = enter(find_row(panel, "пц1"), "<b>&");
  kl_bench_resume(model, KL_RESUME_CYCLE);
  wait_for_text(find_row(panel, "пц1"), "<b>&");
  g_assert_cmpstr(gtk_editable_get_text(GTK_EDITABLE(entry)), ==, "<b>&");
  g_assert_cmpfloat(kl_bench_get(model, "пц2"), ==, 5);
}

static void test_a_long_value_is_shown_whole(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("пв2 = пв1");
  g_autoptr(Shown) panel = show_panel(KL_TYPE_IO_PANEL, model);
  GtkWidget *entry = enter(find_row(panel, "пв1"), "-10000000");
  GtkWidget *text = find(entry, GTK_TYPE_TEXT, NULL);
  g_autoptr(PangoLayout) layout = gtk_widget_create_pango_layout(text, "-10000000");
  int needed;
  pango_layout_get_pixel_size(layout, &needed, NULL);
  KL_BENCH_WAIT(gtk_widget_get_width(text) >= needed);
}

static void test_a_row_takes_a_generator_a_pen_and_a_watch(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("пв1 = ВА1");
  g_autoptr(Shown) panel = show_panel(KL_TYPE_IO_PANEL, model);
  GtkWidget *row = find_row(panel, "ВА1");
  GtkWidget *faults = find(row, GTK_TYPE_MENU_BUTTON, NULL);
  GtkMenuButton *button = GTK_MENU_BUTTON(gtk_widget_get_next_sibling(faults));
  gtk_menu_button_popup(button);
  gtk_widget_activate_action(GTK_WIDGET(gtk_menu_button_get_popover(button)), "generator.apply",
                             NULL);
  wait_for_text(row, "Sine, 0 to 100, period 20s");

  KlPlace place = kl_variable_get_place(kl_bench_find(model, "ВА1"));
  for (int presses = 1; presses <= 2; presses++) {
    gtk_widget_activate_action(row, "variable.plot", NULL);
    gtk_widget_activate_action(row, "variable.watch", NULL);
    g_assert_cmpint(kl_trend_find(kl_run_model_get_trend(model), place) != NULL, ==, presses == 1);
    g_assert_cmpint(kl_watch_list_find(kl_run_model_get_watches(model), place) != NULL, ==,
                    presses == 1);
  }
}

static void test_the_filter_finds_one_of_20000(void) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (int i = 1; i <= 10000; i++)
    g_string_append_printf(text, "АВ%d = ВА%d + %d\n", i, i, i * 3);
  g_autoptr(KlRunModel) model = kl_bench_new(text->str);
  g_autoptr(Shown) panel = show_panel(KL_TYPE_IO_PANEL, model);
  kl_bench_resume(model, KL_RESUME_CYCLE);
  gtk_editable_set_text(find(panel, GTK_TYPE_SEARCH_ENTRY, NULL), "ав9999");
  wait_for_text(find_row(panel, "АВ9999"), "29997");
  kl_run_model_clear(model);
  wait_for_text(panel, "when the program compiles");
}

static void test_pens_are_added_by_name(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("пв1 = 2.5");
  g_autoptr(Shown) panel = show_panel(KL_TYPE_TREND_PANEL, model);
  wait_for_text(panel, "No pens yet");
  enter(panel, "нету");
  wait_for_text(panel, "нету");
  enter(panel, " ПВ1 ");
  kl_bench_resume(model, KL_RESUME_CYCLE);
  kl_run_model_stop(model);
  kl_bench_settle(model);
  wait_for_text(panel, "2.5");
  gtk_widget_activate_action(panel, "trend.remove-pen", "s", "пв1");
  wait_for_text(panel, "No pens yet");
}

static void on_origin(GtkWidget *panel, const char *path, int line, char **place) {
  *place = g_strdup_printf("%s:%d", path, line);
}

static void test_an_event_is_plain_text_and_leads_to_its_line(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("\nпц1 = 1 / пц2\nСообщение(\"<b>a&b\")");
  g_autoptr(Shown) panel = show_panel(KL_TYPE_EVENT_PANEL, model);
  kl_bench_resume(model, KL_RESUME_CYCLE);
  kl_bench_resume(model, KL_RESUME_CYCLE);
  wait_for_text(panel, "<b>a&b");
  wait_for_text(panel, "×2");
  g_autofree char *place = NULL;
  g_signal_connect(panel, "origin-activated", G_CALLBACK(on_origin), &place);
  GtkWidget *row = gtk_widget_get_parent(wait_for_text(panel, "<b>a&b"));
  g_signal_emit_by_name(find(row, GTK_TYPE_BUTTON, NULL), "clicked");
  g_assert_cmpstr(place, ==, "test.krg:3");
  gtk_widget_activate_action(panel, "events.clear", NULL);
  wait_for_text(panel, "appear here");
}

static void wait_for_frames(GtkWidget *widget) {
  GdkFrameClock *clock = gtk_widget_get_frame_clock(widget);
  int64_t last = gdk_frame_clock_get_frame_counter(clock) + 3;
  gdk_frame_clock_begin_updating(clock);
  KL_BENCH_WAIT(gdk_frame_clock_get_frame_counter(clock) >= last);
  gdk_frame_clock_end_updating(clock);
}

static void test_the_log_follows_its_end_until_scrolled_up(void) {
  g_autoptr(KlRunModel) model =
      kl_bench_new("Для к1[1..900] { пц1 = пц1 + 1 Сообщение(\"№\", пц1, \"!\") }");
  g_autoptr(Shown) panel = show_panel(KL_TYPE_EVENT_PANEL, model);
  for (int cycle = 1; cycle <= 7; cycle++) {
    kl_bench_resume(model, KL_RESUME_CYCLE);
    g_autofree char *last = g_strdup_printf("№ %d !", cycle * 900);
    wait_for_text(panel, last);
  }

  GtkAdjustment *scroll = gtk_scrollable_get_vadjustment(find(panel, GTK_TYPE_LIST_VIEW, NULL));
  wait_for_frames(panel);
  gtk_adjustment_set_value(scroll, gtk_adjustment_get_value(scroll) - 2000);
  wait_for_frames(panel);
  g_autofree char *read = g_strdup(gtk_label_get_text(GTK_LABEL(wait_for_text(panel, "№"))));
  kl_bench_resume(model, KL_RESUME_CYCLE);
  wait_for_frames(panel);
  g_assert_nonnull(find(panel, GTK_TYPE_LABEL, read));
  gtk_widget_activate_action(panel, "events.follow", NULL);
  wait_for_text(panel, "№ 7200 !");
}

static void test_the_stack_chooses_what_the_watches_see(void) {
  g_autoptr(KlRunModel) model = kl_bench_new("Программа Главная Начало Шаг1 Конец\n"
                                             "Процедура Шаг1 Начало\n"
                                             "Переменные Начало Цел16 счёт Конец счёт = 77\n"
                                             "пц1 = счёт Конец");
  g_autoptr(Shown) stack = show_panel(KL_TYPE_STACK_PANEL, model);
  g_autoptr(Shown) watches = show_panel(KL_TYPE_WATCH_PANEL, model);
  kl_bench_break_at(model, 4);
  kl_bench_resume(model, KL_RESUME_RUN);
  wait_for_text(watches, "Variables of Шаг1");
  wait_for_text(watches, "77");
  enter(watches, "счет");

  gtk_widget_activate(
      gtk_widget_get_ancestor(wait_for_text(stack, "Главная"), GTK_TYPE_LIST_BOX_ROW));
  g_assert_cmpstr(kl_run_model_get_frame(model)->unit->name.text, ==, "Главная");
  wait_for_text(watches, "“счет”");
  g_assert_null(find(watches, GTK_TYPE_LABEL, "77"));
}

int main(int argc, char **argv) {
  gtk_test_init(&argc, &argv, NULL);
  adw_init();
  g_test_add_func("/panels/outputs-follow-the-controls", test_outputs_follow_the_controls);
  g_test_add_func("/panels/a-bad-value-is-refused-in-place", test_a_bad_value_is_refused_in_place);
  g_test_add_func("/panels/a-long-value-is-shown-whole", test_a_long_value_is_shown_whole);
  g_test_add_func("/panels/a-row-takes-a-generator-a-pen-and-a-watch",
                  test_a_row_takes_a_generator_a_pen_and_a_watch);
  g_test_add_func("/panels/the-filter-finds-one-of-20000", test_the_filter_finds_one_of_20000);
  g_test_add_func("/panels/pens-are-added-by-name", test_pens_are_added_by_name);
  g_test_add_func("/panels/an-event-is-plain-text-and-leads-to-its-line",
                  test_an_event_is_plain_text_and_leads_to_its_line);
  g_test_add_func("/panels/the-log-follows-its-end-until-scrolled-up",
                  test_the_log_follows_its_end_until_scrolled_up);
  g_test_add_func("/panels/the-stack-chooses-what-the-watches-see",
                  test_the_stack_chooses_what_the_watches_see);
  return g_test_run();
}
