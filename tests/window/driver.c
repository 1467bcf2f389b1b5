#include "tests/window/driver.h"

#include "ui/model/kl-marks.h"
#include "ui/operator/kl-mimic-view.h"
#include "ui/window/kl-application.h"
#include "ui/window/kl-window.h"

#include <gdk/x11/gdkx.h>

enum { TIMEOUT_US = 60 * G_USEC_PER_SEC, WIDTH = 1366, HEIGHT = 768, MARGIN_X = 9 };

/* Waiting */

void kl_driver_spin(KlDriver *driver, int64_t since_us, const char *what) {
  if (g_get_monotonic_time() - since_us > TIMEOUT_US) {
    kl_driver_shoot(driver, "failure");
    g_error("Timed out at %s", what);
  }
  if (!g_main_context_iteration(NULL, FALSE))
    g_usleep(2000);
}

static void on_exited(GObject *process, GAsyncResult *result, void *has_exited) {
  g_autoptr(GError) error = NULL;
  g_subprocess_wait_check_finish(G_SUBPROCESS(process), result, &error);
  g_assert_no_error(error);
  *(bool *)has_exited = true;
}

G_GNUC_PRINTF(2, 3) static void run_command(KlDriver *driver, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *command = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  g_auto(GStrv) words = NULL;
  g_autoptr(GError) error = NULL;
  g_assert_true(g_shell_parse_argv(command, NULL, &words, NULL));
  g_autoptr(GSubprocess) process = g_subprocess_newv((const char *const *)words, 0, &error);
  g_assert_no_error(error);
  bool has_exited = false;
  g_subprocess_wait_check_async(process, NULL, on_exited, &has_exited);
  while (!has_exited)
    g_main_context_iteration(NULL, TRUE);
  /* Take in the events that it caused. */
  gdk_display_sync(gdk_display_get_default());
  for (int i = 0; i < 100 && g_main_context_iteration(NULL, FALSE); i++)
    continue;
}

/* Two frames: one to lay out what has changed, and one for what that has set off. */
void kl_driver_wait_for_layout(KlDriver *driver, GtkWidget *widget) {
  g_autoptr(GdkFrameClock) clock = g_object_ref(gtk_widget_get_frame_clock(widget));
  int64_t last = gdk_frame_clock_get_frame_counter(clock) + 2;
  gdk_frame_clock_begin_updating(clock);
  KL_WAIT(driver, gdk_frame_clock_get_frame_counter(clock) > last);
  gdk_frame_clock_end_updating(clock);
}

void kl_driver_shoot(KlDriver *driver, const char *name) {
  g_autofree char *folder = g_build_filename(g_getenv("KLAPAN_BUILD_ROOT"), "screenshots", NULL);
  g_autofree char *path = g_strdup_printf("%s/%s.png", folder, name);
  g_autofree char *quoted = g_shell_quote(path);
  g_mkdir_with_parents(folder, 0755);
  if (!g_str_equal(name, "failure"))
    kl_driver_wait_for_layout(driver, GTK_WIDGET(driver->window));
  run_command(driver, "import -silent -window root -crop %dx%d+0+0 +repage %s", WIDTH, HEIGHT,
              quoted);
}

/* Files */

char *kl_driver_path(KlDriver *driver, const char *name) {
  return g_canonicalize_filename(name, driver->folder);
}

void kl_driver_write(KlDriver *driver, const char *name, const char *text) {
  g_autofree char *path = kl_driver_path(driver, name);
  g_assert_true(g_file_set_contents(path, text, -1, NULL));
}

bool kl_driver_file_is(KlDriver *driver, const char *name, const char *text) {
  g_autofree char *path = kl_driver_path(driver, name);
  g_autofree char *contents = NULL;
  return g_file_get_contents(path, &contents, NULL, NULL) && g_str_equal(contents, text);
}

void kl_driver_open(KlDriver *driver, const char *path) {
  g_autofree char *absolute = kl_driver_path(driver, path);
  kl_window_open(KL_WINDOW(driver->window), absolute);
  kl_driver_wait_for_layout(driver, GTK_WIDGET(driver->window));
}

/* Looking */

GtkWidget *kl_driver_find_in(void *root, const char *type, const char *text) {
  if (root == NULL || !gtk_widget_get_mapped(root))
    return NULL;
  if (type == NULL && GTK_IS_LABEL(root))
    return strstr(gtk_label_get_text(root), text) != NULL ? root : NULL;
  if (type != NULL && g_str_equal(G_OBJECT_TYPE_NAME(root), type) &&
      (text == NULL || kl_driver_find_in(root, NULL, text) != NULL))
    return root;
  GtkWidget *found = NULL;
  for (GtkWidget *child = gtk_widget_get_first_child(root); child != NULL && found == NULL;
       child = gtk_widget_get_next_sibling(child))
    found = kl_driver_find_in(child, type, text);
  return found;
}

GtkWidget *kl_driver_find(KlDriver *driver, const char *type, const char *text) {
  return kl_driver_find_in(driver->window, type, text);
}

GtkWindow *kl_driver_get_dialog(KlDriver *driver) {
  g_autoptr(GList) windows = gtk_window_list_toplevels();
  for (GList *link = windows; link != NULL; link = link->next) {
    if (link->data != driver->window && gtk_widget_get_mapped(link->data))
      return link->data;
  }
  return NULL;
}

static GtkTextView *get_view(KlDriver *driver) {
  GtkWidget *view = kl_driver_find(driver, "KlSourceView", NULL);
  g_assert_nonnull(view);
  return GTK_TEXT_VIEW(view);
}

KlDocument *kl_driver_get_document(KlDriver *driver) {
  return KL_DOCUMENT(gtk_text_view_get_buffer(get_view(driver)));
}

int kl_driver_get_cursor_line(KlDriver *driver) {
  GtkTextIter cursor = kl_document_get_cursor(kl_driver_get_document(driver));
  return gtk_text_iter_get_line(&cursor) + 1;
}

/* In the view's coordinates. Returns whether it is scrolled into view. */
static bool locate(KlDriver *driver, KlPosition position, int *x, int *y) {
  GtkTextView *view = get_view(driver);
  GtkTextIter iter = kl_document_get_iter(kl_driver_get_document(driver), position);
  GdkRectangle place;
  gtk_text_view_get_iter_location(view, &iter, &place);
  gtk_text_view_buffer_to_window_coords(view, GTK_TEXT_WINDOW_WIDGET, place.x + 2,
                                        place.y + place.height / 2, x, y);
  return *y > 0 && *y < gtk_widget_get_height(GTK_WIDGET(view));
}

bool kl_driver_is_paused_at(KlDriver *driver, int line) {
  int x;
  int y;
  return kl_marks_has(kl_driver_get_document(driver), KL_MARK_PAUSED, line) &&
         locate(driver, (KlPosition){ line, 1 }, &x, &y);
}

/* Acting */

static unsigned long get_xid(void *widget) {
  return gdk_x11_surface_get_xid(gtk_native_get_surface(gtk_widget_get_native(widget)));
}

/* There is no window manager to do this. */
static void give_focus(KlDriver *driver) {
  GtkWindow *dialog = kl_driver_get_dialog(driver);
  GtkWindow *window = dialog != NULL ? dialog : driver->window;
  kl_driver_wait_for_layout(driver, GTK_WIDGET(window));
  if (!gtk_window_is_active(window))
    run_command(driver, "xdotool windowfocus --sync %lu", get_xid(window));
}

void kl_driver_press(KlDriver *driver, const char *keys) {
  give_focus(driver);
  run_command(driver, "xdotool key %s", keys);
}

void kl_driver_type(KlDriver *driver, const char *ascii) {
  g_autofree char *quoted = g_shell_quote(ascii);
  give_focus(driver);
  run_command(driver, "xdotool type -- %s", quoted);
}

static void move_pointer(KlDriver *driver, GtkWidget *widget, int x, int y, const char *then) {
  GtkNative *native = gtk_widget_get_native(widget);
  graphene_point_t point;
  double left;
  double top;

  g_assert_true(gtk_widget_compute_point(widget, GTK_WIDGET(native),
                                         &GRAPHENE_POINT_INIT((float)x, (float)y), &point));
  gtk_native_get_surface_transform(native, &left, &top);
  run_command(driver, "xdotool mousemove --window %lu %d %d %s", get_xid(widget),
              (int)(point.x + left), (int)(point.y + top), then);
}

/* GTK now and then loses a click that ends a jump of the pointer, so the pointer first comes near,
 * as a hand's does. */
static void approach(KlDriver *driver, GtkWidget *widget, int x, int y) {
  move_pointer(driver, widget, x + 1, y, "");
}

void kl_driver_point(KlDriver *driver, GtkWidget *widget, int x, int y, const char *then) {
  if (strstr(then, "click") != NULL)
    approach(driver, widget, x, y);
  /* A banner that has just been shown has yet to move what is under it. */
  kl_driver_wait_for_layout(driver, widget);
  move_pointer(driver, widget, x, y, then);
}

static void click_at(KlDriver *driver, GtkWidget *widget, int x, int y, int button) {
  g_autofree char *click = button != 0 ? g_strdup_printf("click %d", button) : g_strdup("");
  kl_driver_point(driver, widget, x, y, click);
}

static bool get_bounds(GtkWidget *widget, graphene_rect_t *bounds) {
  return widget != NULL && gtk_widget_is_sensitive(widget) &&
         gtk_widget_compute_bounds(widget, GTK_WIDGET(gtk_widget_get_native(widget)), bounds);
}

/* NULL unless it takes clicks, and has stayed in its place while the window was laid out. */
static GtkWidget *find_settled(KlDriver *driver, void *root, const char *type, const char *text) {
  graphene_rect_t before;
  graphene_rect_t after;
  GtkWidget *widget = kl_driver_find_in(root, type, text);
  if (!get_bounds(widget, &before))
    return NULL;
  g_autoptr(GtkWidget) native = g_object_ref(GTK_WIDGET(gtk_widget_get_native(widget)));
  approach(driver, widget, gtk_widget_get_width(widget) / 2, gtk_widget_get_height(widget) / 2);
  if (gtk_widget_get_mapped(native))
    kl_driver_wait_for_layout(driver, native);
  widget = kl_driver_find_in(root, type, text);
  return get_bounds(widget, &after) && graphene_rect_equal(&before, &after) ? widget : NULL;
}

void kl_driver_click(KlDriver *driver, void *root, const char *type, const char *text) {
  GtkWidget *widget = NULL;
  KL_WAIT(driver, (widget = find_settled(driver, root, type, text)) != NULL);
  g_autofree char *click = g_strdup_printf("click %d", GDK_BUTTON_PRIMARY);
  move_pointer(driver, widget, gtk_widget_get_width(widget) / 2, gtk_widget_get_height(widget) / 2,
               click);
}

void kl_driver_click_symbol(KlDriver *driver, void *window, const char *label) {
  int x;
  int y;
  KL_WAIT(driver, kl_driver_find_in(window, "KlMimicView", NULL) != NULL);
  GtkWidget *view = kl_driver_find_in(window, "KlMimicView", NULL);
  kl_driver_wait_for_layout(driver, view);
  g_assert_true(kl_mimic_view_locate(KL_MIMIC_VIEW(view), label, &x, &y));
  click_at(driver, view, x, y, GDK_BUTTON_PRIMARY);
}

void kl_driver_answer(KlDriver *driver, const char *heading, const char *button) {
  KL_WAIT(driver, kl_driver_find_in(kl_driver_get_dialog(driver), NULL, heading) != NULL);
  g_autoptr(GtkWindow) dialog = g_object_ref(kl_driver_get_dialog(driver));
  kl_driver_click(driver, dialog, "GtkButton", button);
  KL_WAIT(driver, !gtk_widget_get_mapped(GTK_WIDGET(dialog)));
}

void kl_driver_click_text(KlDriver *driver, KlPosition position, int button) {
  int x;
  int y;
  kl_driver_wait_for_layout(driver, GTK_WIDGET(driver->window));
  KL_WAIT(driver, locate(driver, position, &x, &y));
  click_at(driver, GTK_WIDGET(get_view(driver)), position.column == 0 ? MARGIN_X : x, y, button);
}

void kl_driver_go_to_line(KlDriver *driver, int line) {
  g_autofree char *text = g_strdup_printf("%d", line);
  kl_driver_press(driver, "ctrl+g");
  KL_WAIT(driver, kl_driver_find(driver, "GtkPopover", NULL) != NULL);
  kl_driver_type(driver, text);
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, kl_driver_find(driver, "GtkPopover", NULL) == NULL);
  g_assert_cmpint(kl_driver_get_cursor_line(driver), ==, line);
}

/* The fixture */

static void set_up(KlDriver *driver, const void *data) {
  driver->folder = g_build_filename(g_get_user_cache_dir(), "test-XXXXXX", NULL);
  g_mkdir_with_parents(g_get_user_cache_dir(), 0700);
  g_assert_nonnull(g_mkdtemp(driver->folder));
  driver->window = GTK_WINDOW(kl_window_new(GTK_APPLICATION(g_application_get_default())));
  g_object_add_weak_pointer(G_OBJECT(driver->window), (void **)&driver->window);
  gtk_window_set_default_size(driver->window, WIDTH, HEIGHT);
  gtk_window_present(driver->window);
  KL_WAIT(driver, gtk_widget_get_mapped(GTK_WIDGET(driver->window)));
}

static void tear_down(KlDriver *driver, const void *data) {
  if (driver->window != NULL)
    gtk_window_destroy(driver->window);
  KL_WAIT(driver, driver->window == NULL);
  g_free(driver->folder);
}

void kl_driver_add_test(const char *path, void (*test)(KlDriver *driver, const void *data)) {
  g_test_add(path, KlDriver, NULL, set_up, test, tear_down);
}

/* On a busy machine GTK now and then paints a window before laying out libadwaita's own holder of
 * its content, and skips that frame. Any other warning ends the test. */
static GLogWriterOutput write_log(GLogLevelFlags level, const GLogField *fields, gsize count,
                                  void *data) {
  for (gsize i = 0; i < count; i++)
    if (g_str_equal(fields[i].key, "MESSAGE") && fields[i].length < 0 &&
        g_str_has_prefix(fields[i].value, "Trying to snapshot AdwGizmo "))
      return g_log_writer_standard_streams(level, fields, count, data);
  return g_log_writer_default(level, fields, count, data);
}

void kl_driver_init(int *argc, char ***argv) {
  g_test_init(argc, argv, NULL);
  g_log_set_writer_func(write_log, NULL, NULL);
  g_assert_true(g_application_register(G_APPLICATION(kl_application_new()), NULL, NULL));
  /* Then a widget is where it will stay as soon as it is laid out. */
  g_object_set(gtk_settings_get_default(), "gtk-enable-animations", FALSE, NULL);
}

void kl_driver_set_style(const char *style) {
  g_action_group_activate_action(G_ACTION_GROUP(g_application_get_default()), "style",
                                 g_variant_new_string(style));
}
