#include "tests/window/driver.h"
#include "ui/panels/kl-trend-chart.h"

static const char project[] = "<project version='1'><cycle period='1s'/><variables file='v.csv'/>"
                              "<programs><program file='p.krg'/></programs><archive>"
                              "<recorder number='1' name='Котёл' period='1s'><pen "
                              "variable='АВ1'/><pen variable='АВ2'/></recorder>"
                              "<recorder number='2' name='Минуты' kind='derived' source='1' "
                              "period='1m'><pen name='Среднее'/></recorder>"
                              "<recorder number='3' kind='event'><pen variable='ДВ1'/></recorder>"
                              "</archive></project>";
static const char table[] = "name,description,unit,min,max,high_warning,high_alarm\n"
                            "АВ1,Температура воды,°C,0,150,85,95\n"
                            "АВ2,Давление,МПа,0,1.6,,\n"
                            "ДВ1,Продувка,,,,,\n";
static const char program[] = "Программа Котёл\nНачало\n"
                              "  пц1 = пц1 + 1\n"
                              "  пв1 = пв1 + 0.02\n"
                              "  АВ1 = 70 + 22 * sin(пв1)\n"
                              "  АВ2 = 0.8 + 0.1 * sin(пв1 * 0.3)\n"
                              "  ДВ1 = пц1 = 700\n"
                              "  Если пц1 > 1000 { АВ2.качество = 0 }\n"
                              "  Если пц1 > 1200 { АВ2.качество = 192 }\n"
                              "  Если пц1 = 1800\n"
                              "  {\n"
                              "    пл1 = 1\n"
                              "  }\n"
                              "Конец\n";
enum { LAST_LINE = 12 };

static KlTrendChart *get_chart(KlDriver *driver) {
  return KL_TREND_CHART(kl_driver_find(driver, "KlTrendChart", NULL));
}

static KlInterval get_shown(KlDriver *driver) {
  KlInterval shown = { 0 };
  kl_trend_chart_get_shown(get_chart(driver), &shown);
  return shown;
}

static int64_t get_span(KlDriver *driver) {
  return get_shown(driver).end_us - get_shown(driver).start_us;
}

static bool is_held(KlDriver *driver) {
  return kl_trend_chart_get_view(get_chart(driver))->is_held;
}

static KlRunModel *get_model(KlDriver *driver) {
  return kl_panel_get_model(kl_driver_find(driver, "KlTrendPanel", NULL));
}

static void run_half_an_hour(KlDriver *driver) {
  kl_run_model_set_speed(get_model(driver), 0);
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, kl_driver_is_paused_at(driver, LAST_LINE));
  kl_driver_press(driver, "shift+F5");
  KL_WAIT(driver, !kl_run_model_is_started(get_model(driver)) &&
                      !kl_run_model_is_reading(get_model(driver)));
}

static void open_and_run(KlDriver *driver) {
  kl_driver_write(driver, "project.xml", project);
  kl_driver_write(driver, "v.csv", table);
  kl_driver_write(driver, "p.krg", program);
  kl_driver_open(driver, "project.xml");
  kl_driver_go_to_line(driver, LAST_LINE);
  kl_driver_press(driver, "F9");
  run_half_an_hour(driver);
}

static void choose(KlDriver *driver, const char *item) {
  GtkWidget *entry =
      kl_driver_find_in(kl_driver_find(driver, "KlTrendPanel", NULL), "KlCheckedEntry", NULL);
  kl_driver_click(driver, gtk_widget_get_parent(entry), "GtkMenuButton", NULL);
  kl_driver_click(driver, driver->window, "GtkModelButton", item);
}

static void test_pan_and_zoom(KlDriver *driver, const void *data) {
  open_and_run(driver);
  run_half_an_hour(driver);
  GtkWidget *chart = GTK_WIDGET(get_chart(driver));
  KlInterval live = get_shown(driver);
  kl_driver_point(driver, chart, 200, 60, "mousedown 1");
  kl_driver_point(driver, chart, 400, 60, "mouseup 1");
  KL_WAIT(driver, is_held(driver));
  g_assert_cmpint(get_shown(driver).start_us, <, live.start_us - 20 * G_TIME_SPAN_SECOND);

  int64_t pointed_us;
  int64_t still_us;
  g_assert_true(kl_trend_chart_get_cursor(get_chart(driver), &pointed_us));
  kl_driver_point(driver, chart, 400, 60, "click 4");
  KL_WAIT(driver, get_span(driver) == 30 * G_TIME_SPAN_SECOND);
  g_assert_true(kl_trend_chart_get_cursor(get_chart(driver), &still_us));
  g_assert_cmpint(ABS(still_us - pointed_us), <, G_TIME_SPAN_SECOND);

  /* The first run is in the archive alone. */
  kl_driver_press(driver, "Home minus Right");
  KL_WAIT(driver, get_span(driver) == G_TIME_SPAN_MINUTE &&
                      get_shown(driver).start_us < live.start_us - 50 * G_TIME_SPAN_MINUTE);
  KL_WAIT(driver,
          kl_driver_find_in(kl_driver_find(driver, "KlPenRow", "АВ2"), NULL, "0.8") != NULL);
  kl_driver_click(driver, driver->window, "GtkToggleButton", "Live");
  KL_WAIT(driver, !is_held(driver));
  g_assert_cmpint(get_shown(driver).start_us, ==, live.start_us);

  choose(driver, "Show All");
  KL_WAIT(driver,
          get_span(driver) == G_TIME_SPAN_HOUR && !kl_run_model_is_reading(get_model(driver)));
  kl_driver_shoot(driver, "trend");
}

static void test_a_dozen_pens(KlDriver *driver, const void *data) {
  open_and_run(driver);
  choose(driver, "Минуты");
  kl_driver_click(driver, driver->window, "GtkModelButton", "Среднее");
  KL_WAIT(driver, kl_driver_find(driver, "KlPenRow", "#2.1") != NULL);
  static const char *const NAMES[] = { "пц1",  "пв1",  "пл1",          "#1.1",
                                       "#1.2", "#3.1", "АВ2.качество", "АВ1.качество" };
  for (size_t i = 0; i < G_N_ELEMENTS(NAMES); i++)
    g_assert_true(kl_run_model_add_pen(get_model(driver), NAMES[i], NULL));
  run_half_an_hour(driver);
  choose(driver, "Show All");
  kl_driver_click(driver, kl_driver_find(driver, "KlPenRow", "АВ1"), "GtkMenuButton", NULL);
  kl_driver_click(driver, driver->window, "GtkModelButton", "0 to 150");
  KL_WAIT(driver,
          ((KlPen *)kl_run_model_get_trend(get_model(driver))->pens->pdata[0])->has_own_scale);
  kl_driver_shoot(driver, "trend-dozen");

  GtkWidget *chart = GTK_WIDGET(get_chart(driver));
  int height = gtk_widget_get_height(chart);
  kl_driver_press(driver, "ctrl+shift+t");
  KL_WAIT(driver, gtk_widget_get_height(chart) > 2 * height);
  adw_style_manager_set_color_scheme(adw_style_manager_get_default(), ADW_COLOR_SCHEME_FORCE_DARK);
  kl_driver_point(driver, chart, 600, 200, "");
  kl_driver_shoot(driver, "trend-enlarged");
  adw_style_manager_set_color_scheme(adw_style_manager_get_default(), ADW_COLOR_SCHEME_DEFAULT);
  run_half_an_hour(driver); /* its breakpoint brings the editor back */
  g_assert_cmpint(gtk_widget_get_height(chart), ==, height);
}

static char *export(KlDriver *driver, const char *item, const char *name) {
  char *path = kl_driver_path(driver, name);
  choose(driver, item);
  KL_WAIT(driver, kl_driver_get_dialog(driver) != NULL);
  kl_driver_press(driver, "ctrl+a");
  kl_driver_type(driver, path);
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, g_file_test(path, G_FILE_TEST_EXISTS) && kl_driver_get_dialog(driver) == NULL);
  return path;
}

static void test_export_and_clear(KlDriver *driver, const void *data) {
  open_and_run(driver);
  g_autofree char *csv = export(driver, "CSV", "out.csv");
  g_autofree char *text = NULL;
  g_assert_true(g_file_get_contents(csv, &text, NULL, NULL));
  g_auto(GStrv) lines = g_strsplit(g_strchomp(text), "\n", 0);
  g_assert_cmpuint(g_strv_length(lines), ==, 1 + 60);

  choose(driver, "Show All");
  g_autofree char *png = export(driver, "PNG", "out.png");
  g_autoptr(GdkTexture) picture = gdk_texture_new_from_filename(png, NULL);
  g_assert_cmpint(gdk_texture_get_width(picture), ==, 1400);

  choose(driver, "Clear the Archive");
  kl_driver_answer(driver, "Clear the Archive?", "Cancel");
  g_assert_cmpint(get_span(driver), >, 0);
  choose(driver, "Clear the Archive");
  kl_driver_answer(driver, "Clear the Archive?", "Clear");
  KL_WAIT(driver, get_span(driver) == 0);
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/trend/pan-and-zoom", test_pan_and_zoom);
  kl_driver_add_test("/trend/a-dozen-pens", test_a_dozen_pens);
  kl_driver_add_test("/trend/export-and-clear", test_export_and_clear);
  return g_test_run();
}
