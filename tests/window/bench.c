#include "tests/window/driver.h"

#include "ui/bench/kl-bench-window.h"

#define PROGRAM "Программа Main\nНачало\n  (пл2, пв1) = ТЗ(пл1 & (пв3 > 1), 5)\n  пв2 = 1\nКонец\n"

/* The driver takes any second window for a dialog, and sends the keys there. */
static GtkWindow *wait_for_bench(KlDriver *driver) {
  KL_WAIT(driver, KL_IS_BENCH_WINDOW(kl_driver_get_dialog(driver)));
  return kl_driver_get_dialog(driver);
}

static void close_bench(KlDriver *driver) {
  kl_driver_press(driver, "ctrl+w");
  KL_WAIT(driver, kl_driver_get_dialog(driver) == NULL);
}

static GtkWidget *find_class(GtkWidget *root, const char *css_class) {
  if (gtk_widget_has_css_class(root, css_class))
    return root;
  GtkWidget *found = NULL;
  for (GtkWidget *child = gtk_widget_get_first_child(root); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling(child))
    found = find_class(child, css_class);
  return found;
}

static GtkWidget *get_part(GtkWindow *bench, const char *css_class) {
  return find_class(GTK_WIDGET(bench), css_class);
}

static bool shows(GtkWindow *bench, const char *css_class, const char *text) {
  return kl_driver_find_in(get_part(bench, css_class), NULL, text) != NULL;
}

static void search(KlDriver *driver, const char *query, const char *title) {
  kl_driver_press(driver, "ctrl+f");
  kl_driver_type(driver, query);
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, shows(kl_driver_get_dialog(driver), "kl-block-title", title));
}

static void turn_input(KlDriver *driver, bool is_on) {
  GtkWindow *bench = kl_driver_get_dialog(driver);
  GtkSwitch *toggle = GTK_SWITCH(kl_driver_find_in(bench, "GtkSwitch", NULL));
  if (gtk_switch_get_active(toggle) != is_on)
    kl_driver_click(driver, bench, "GtkSwitch", NULL);
  KL_WAIT(driver, gtk_switch_get_active(toggle) == is_on);
}

static void on_pasted(GObject *clipboard, GAsyncResult *result, void *text) {
  *(char **)text = gdk_clipboard_read_text_finish(GDK_CLIPBOARD(clipboard), result, NULL);
}

static void test_from_the_editor(KlDriver *driver, const void *data) {
  kl_driver_write(driver, "main.krg", PROGRAM);
  kl_driver_open(driver, "main.krg");
  kl_driver_click_text(driver, (KlPosition){ 3, 17 }, GDK_BUTTON_PRIMARY);
  kl_driver_press(driver, "F1");
  GtkWindow *bench = wait_for_bench(driver);
  KL_WAIT(driver, shows(bench, "kl-block-title", "ТЗ"));

  turn_input(driver, false);
  kl_driver_press(driver, "F7");
  turn_input(driver, true);
  kl_driver_click(driver, get_part(bench, "kl-block"), "KlCheckedEntry", NULL);
  kl_driver_press(driver, "ctrl+a x Return");
  KL_WAIT(driver, kl_driver_find_in(bench, NULL, "Delay: ") != NULL);
  kl_driver_press(driver, "ctrl+a 4 F7 F7 F7 F7");
  KL_WAIT(driver, kl_driver_find_in(bench, NULL, "Cycle 5 · 4 s") != NULL);
  g_assert_true(shows(bench, "kl-output", "0") && shows(bench, "kl-memory", "3"));
  kl_driver_press(driver, "F7 F7");
  KL_WAIT(driver, shows(bench, "kl-output", "1") && shows(bench, "kl-memory", "4"));
  g_assert_nonnull(kl_driver_find(driver, "KlRunBar", "Stopped"));
  kl_driver_shoot(driver, "bench-timer");

  g_autofree char *pasted = NULL;
  kl_driver_click(driver, bench, "GtkButton", "Copy");
  KL_WAIT(driver, kl_driver_find_in(bench, NULL, "is copied") != NULL);
  gdk_clipboard_read_text_async(gtk_widget_get_clipboard(GTK_WIDGET(bench)), NULL, on_pasted,
                                &pasted);
  KL_WAIT(driver, pasted != NULL);
  g_assert_cmpstr(pasted, ==, "(пл2, пв1) = ТЗ(пл1, 4)");
  kl_driver_press(driver, "shift+F5");
  KL_WAIT(driver, shows(bench, "kl-output", "0"));
  close_bench(driver);

  kl_driver_click_text(driver, (KlPosition){ 3, 27 }, GDK_BUTTON_PRIMARY);
  kl_driver_press(driver, "F1");
  KL_WAIT(driver, shows(wait_for_bench(driver), "kl-block-title", "ТЗ"));
  close_bench(driver);
  kl_driver_click_text(driver, (KlPosition){ 4, 4 }, GDK_BUTTON_PRIMARY);
  kl_driver_press(driver, "F1");
  KL_WAIT(driver, kl_driver_find_in(wait_for_bench(driver), NULL, "Choose a Function") != NULL);
  close_bench(driver);
}

static void test_with_no_project(KlDriver *driver, const void *data) {
  kl_driver_click(driver, driver->window, "GtkButton", "Function Bench");
  GtkWindow *bench = wait_for_bench(driver);
  search(driver, "multiplexer", "Мул");
  kl_driver_click(driver, kl_driver_find_in(bench, "GtkSpinButton", NULL), "GtkText", NULL);
  kl_driver_press(driver, "ctrl+a 5 Return");
  KL_WAIT(driver, shows(bench, "kl-block", "Input4"));
  kl_driver_click(driver, get_part(bench, "kl-block"), "GtkMenuButton", NULL);
  kl_driver_click(driver, bench, "GtkButton", "Apply");
  KL_WAIT(driver, kl_driver_find_in(bench, "KlGeneratorPopover", NULL) == NULL);
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, shows(bench, "kl-bench-events", "×2"));
  kl_driver_press(driver, "F6");
  kl_driver_shoot(driver, "bench-multiplexer");

  search(driver, "Message", "Сообщение");
  kl_driver_press(driver, "F7");
  KL_WAIT(driver, shows(bench, "kl-bench-events", "Text 0"));
  kl_driver_shoot(driver, "bench-message");
  kl_driver_click(driver, get_part(bench, "kl-block"), "GtkDropDown", NULL);
  kl_driver_click(driver, get_part(bench, "kl-block"), NULL, "Лог");
  KL_WAIT(driver, kl_driver_find_in(bench, "GtkSwitch", NULL) != NULL);

  search(driver, "Hart0_Result", "Харт0_Рез");
  kl_driver_press(driver, "F7");
  KL_WAIT(driver, shows(bench, "kl-block", "104"));
  kl_driver_shoot(driver, "bench-hart");
  close_bench(driver);
}

/* Сообщение takes any inputs and logs them, so it can stand behind a descriptor of the test's. */
static void test_large_block(KlDriver *driver, const void *data) {
  enum { INPUTS = 25, BITS = 32 };
  g_autoptr(GStringChunk) texts = g_string_chunk_new(256);
  KlBit bits[BITS + 1] = { 0 };
  KlPin pins[INPUTS + 1] = { KL_PIN("Слово", "Word", KL_TYPE_I32, "Settings", .bits = bits) };
  for (guint i = 0; i < BITS; i++) {
    g_autofree char *text = g_strdup_printf("Flag%u", i);
    const char *name = g_string_chunk_insert(texts, text);
    bits[i] = (KlBit)KL_BIT(i, name);
    if (i > 0 && i < INPUTS)
      pins[i] = (KlPin)KL_PIN(name, name, i % 3 == 0 ? KL_TYPE_F32 : KL_TYPE_BOOL, "A signal");
  }
  KlEntry entry = *kl_catalogue_find("Сообщение");
  KlFunction function = *entry.function;
  function.inputs = pins;
  entry.function = &function;

  kl_driver_press(driver, "F1");
  GtkWindow *bench = wait_for_bench(driver);
  kl_bench_window_present(KL_BENCH_WINDOW(bench), &entry);
  kl_driver_press(driver, "F7");
  kl_driver_click(driver, get_part(bench, "kl-details"), "GtkExpander", "Word");
  kl_driver_click(driver, bench, "GtkCheckButton", "Flag1");
  kl_driver_click(driver, bench, "GtkCheckButton", "Flag4");
  kl_driver_press(driver, "F7");
  KL_WAIT(driver,
          shows(bench, "kl-bench-events", "18 0 0") && shows(bench, "kl-details", "0x00000012"));
  kl_driver_click(driver, bench, "GtkCheckButton", "Flag1");
  KL_WAIT(driver, shows(bench, "kl-details", "0x00000010"));
  kl_driver_shoot(driver, "bench-large");
  g_assert_cmpint(gtk_widget_get_height(GTK_WIDGET(bench)), <=, 768);
  g_assert_cmpint(gtk_widget_get_width(GTK_WIDGET(bench)), <=, 1366);
  close_bench(driver);
}

/* Likewise, the inverse of a word stands for a status word. */
static void test_status_word(KlDriver *driver, const void *data) {
  static const KlBit bits[] = {
    KL_BIT(0, "Running"), KL_BIT(1, "Stopped"), KL_BIT(2, "Tripped"), { 0 }
  };
  KlEntry entry = *kl_catalogue_find("Инв_ц16");
  KlFunction function = *entry.function;
  function.inputs = KL_PINS(KL_PIN("Слово", "Word", KL_TYPE_I16, "Inverted", .initial = ~5));
  function.outputs = KL_PINS(KL_PIN("Статус", "Status", KL_TYPE_I16, "State", .bits = bits));
  entry.function = &function;

  kl_driver_press(driver, "F1");
  GtkWindow *bench = wait_for_bench(driver);
  kl_bench_window_present(KL_BENCH_WINDOW(bench), &entry);
  kl_driver_press(driver, "F7");
  KL_WAIT(driver,
          shows(bench, "kl-block", "Running, Tripped") && shows(bench, "kl-details", "0x0005"));
  kl_driver_shoot(driver, "bench-status");
  close_bench(driver);
}

static int get_top(GtkWindow *bench, const char *pin) {
  graphene_rect_t bounds;
  GtkWidget *label = kl_driver_find_in(get_part(bench, "kl-block"), NULL, pin);
  g_assert_true(gtk_widget_compute_bounds(label, GTK_WIDGET(bench), &bounds));
  return (int)bounds.origin.y;
}

static void test_outputs_stay_in_view(KlDriver *driver, const void *data) {
  kl_driver_press(driver, "F1");
  GtkWindow *bench = wait_for_bench(driver);
  search(driver, "BUD_3", "БУД_3");
  kl_driver_press(driver, "F7");
  KL_WAIT(driver, shows(bench, "kl-details", "Starting by logic"));
  kl_driver_shoot(driver, "bench-motor");
  int output = get_top(bench, "OperatorOnOut");
  int input = get_top(bench, "Trip");
  kl_driver_point(driver, get_part(bench, "kl-block-title"), 5, 5, "click --repeat 10 5");
  KL_WAIT(driver, get_top(bench, "Trip") < input - 100 &&
                      abs(get_top(bench, "OperatorOnOut") - output) < 40);
  search(driver, "Step", "Шаг");
  kl_driver_press(driver, "F7 F7 F7");
  kl_driver_shoot(driver, "bench-step");
  close_bench(driver);
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/bench/from-the-editor", test_from_the_editor);
  kl_driver_add_test("/bench/with-no-project", test_with_no_project);
  kl_driver_add_test("/bench/large-block", test_large_block);
  kl_driver_add_test("/bench/status-word", test_status_word);
  kl_driver_add_test("/bench/outputs-stay-in-view", test_outputs_stay_in_view);
  return g_test_run();
}
