/* Crashes, other programs' changes, the Russian layout, and names for screen readers. */
#include "tests/window/driver.h"

#include "ui/model/kl-recovery.h"
#include "ui/window/kl-window.h"

#include <glib/gstdio.h>

#define PROGRAM "Программа Main\nНачало\n  пв1 = 1\nКонец\n"
#define THEIRS PROGRAM ": theirs\n"

static bool shows(KlDriver *driver, const char *expected) {
  g_autofree char *text = kl_document_dup_text(kl_driver_get_document(driver));
  return g_str_equal(text, expected);
}

static void open_program(KlDriver *driver) {
  kl_driver_write(driver, "main.krg", PROGRAM);
  kl_driver_open(driver, "main.krg");
}

/* The path of a draft that holds `text`, or NULL. */
static char *find_draft(const char *text) {
  g_autofree char *root = g_build_filename(g_get_user_state_dir(), "klapan", "drafts", NULL);
  g_autoptr(GDir) projects = g_dir_open(root, 0, NULL);
  for (const char *hash; projects != NULL && (hash = g_dir_read_name(projects)) != NULL;) {
    g_autofree char *folder = g_build_filename(root, hash, NULL);
    g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
    for (const char *name; (name = g_dir_read_name(files)) != NULL;) {
      g_autofree char *path = g_build_filename(folder, name, NULL);
      g_autofree char *contents = NULL;
      if (g_str_has_suffix(name, ".draft") && g_file_get_contents(path, &contents, NULL, NULL) &&
          strstr(contents, text) != NULL)
        return g_steal_pointer(&path);
    }
  }
  return NULL;
}

static bool has_draft(const char *text) {
  g_autofree char *path = find_draft(text);
  return path != NULL;
}

/* Closes the project, and puts back the draft that a crash would have left. */
static void crash(KlDriver *driver, const char *edit) {
  KL_WAIT(driver, has_draft(edit));
  g_autofree char *path = find_draft(edit);
  g_autofree char *contents = NULL;
  g_assert_true(g_file_get_contents(path, &contents, NULL, NULL));
  kl_window_open(KL_WINDOW(driver->window), NULL);
  kl_driver_answer(driver, "Save Changes?", "Discard");
  KL_WAIT(driver, !has_draft(""));
  g_assert_true(g_file_set_contents(path, contents, -1, NULL));
}

static void test_recovery(KlDriver *driver, const void *data) {
  open_program(driver);
  kl_document_set_text(kl_driver_get_document(driver), " : mine\\n\n" PROGRAM);
  crash(driver, "mine");
  kl_driver_write(driver, "main.krg", THEIRS);
  kl_driver_open(driver, "main.krg");
  g_assert_true(shows(driver, THEIRS));
  kl_driver_click(driver, driver->window, "GtkButton", "Recover the Edits");
  KL_WAIT(driver, shows(driver, " : mine\\n\n" PROGRAM));
  g_assert_true(has_draft("mine"));
  KL_WAIT(driver, kl_driver_find(driver, NULL, "has changed on disk") != NULL);
  g_assert_null(kl_driver_find(driver, "GtkButton", "Recover the Edits"));
  kl_driver_press(driver, "ctrl+s");
  KL_WAIT(driver, kl_driver_get_dialog(driver) != NULL);
  g_assert_true(kl_driver_file_is(driver, "main.krg", THEIRS));
  kl_driver_answer(driver, "File Changed on Disk", "Overwrite");
  KL_WAIT(driver, !has_draft("") && kl_driver_find(driver, NULL, "has changed on disk") == NULL);
  g_assert_true(kl_driver_file_is(driver, "main.krg", " : mine\\n\n" PROGRAM));
}

static void test_draft_in_use(KlDriver *driver, const void *data) {
  open_program(driver);
  kl_document_set_text(kl_driver_get_document(driver), ": mine\n" PROGRAM);
  KL_WAIT(driver, has_draft("mine"));
  g_autofree char *path = kl_driver_path(driver, "main.krg");
  g_autoptr(KlWorkspace) second = kl_workspace_open(path, NULL);
  KlRecovery *recovery = kl_recovery_new(second);
  g_autoptr(GPtrArray) found = kl_recovery_list_found(recovery);
  g_assert_cmpuint(found->len, ==, 0);
  kl_recovery_free(recovery);
  g_assert_true(has_draft("mine"));

  crash(driver, "mine");
  g_assert_cmpint(g_unlink(path), ==, 0);
  recovery = kl_recovery_new(second);
  g_assert_true(kl_recovery_accept(recovery, NULL));
  g_assert_true(kl_driver_file_is(driver, "main.krg", ": mine\n" PROGRAM));
  kl_recovery_free(recovery);
  g_assert_false(has_draft(""));
}

static void test_changed_on_disk(KlDriver *driver, const void *data) {
  open_program(driver);
  kl_driver_write(driver, "main.krg", THEIRS);
  KL_WAIT(driver, shows(driver, THEIRS));
  kl_document_set_text(kl_driver_get_document(driver), ": mine\n" THEIRS);
  kl_driver_write(driver, "main.krg", PROGRAM);
  KL_WAIT(driver, kl_driver_find(driver, NULL, "has changed on disk") != NULL);
  g_assert_true(shows(driver, ": mine\n" THEIRS));
  kl_driver_click(driver, driver->window, "GtkButton", "Reload the File");
  KL_WAIT(driver, shows(driver, PROGRAM) && !has_draft(""));
}

static void set_layout(const char *layout) {
  g_autofree char *command = g_strconcat("setxkbmap ", layout, NULL);
  int status;
  g_assert_true(g_spawn_command_line_sync(command, NULL, NULL, &status, NULL));
  g_assert_cmpint(status, ==, 0);
}

/* By key code: 37 is Ctrl, 50 Shift, 39 S or Ы, and 52 Z or Я. */
static void test_russian_layout(KlDriver *driver, const void *data) {
  static const char *const layouts[] = { "ru", "ru,us" };
  for (size_t i = 0; i < G_N_ELEMENTS(layouts); i++) {
    open_program(driver);
    /* The server gives xdotool's keyboard its layout only once that has been used. */
    kl_driver_press(driver, "50");
    set_layout(layouts[i]);
    kl_driver_press(driver, "39");
    KL_WAIT(driver, shows(driver, "ы" PROGRAM));
    kl_driver_press(driver, "37+52");
    KL_WAIT(driver, shows(driver, PROGRAM));
    kl_driver_press(driver, "37+50+52");
    KL_WAIT(driver, shows(driver, "ы" PROGRAM));
    kl_driver_press(driver, "37+50+39");
    KL_WAIT(driver, kl_driver_file_is(driver, "main.krg", "ы" PROGRAM));
    kl_window_open(KL_WINDOW(driver->window), NULL);
  }
  set_layout("us");
}

static void test_closing_frees(KlDriver *driver, const void *data) {
  open_program(driver);
  void *view = kl_driver_find(driver, "KlSourceView", NULL);
  void *document = kl_driver_get_document(driver);
  g_object_add_weak_pointer(view, &view);
  g_object_add_weak_pointer(document, &document);
  kl_window_open(KL_WINDOW(driver->window), NULL);
  KL_WAIT(driver, view == NULL && document == NULL);
}

/* Names */

static bool has_label(GtkWidget *widget) {
  if (GTK_IS_POPOVER(widget))
    return false;
  bool has = GTK_IS_LABEL(widget) && gtk_widget_get_visible(widget);
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL && !has;
       child = gtk_widget_get_next_sibling(child))
    has = has_label(child);
  return has;
}

static bool is_button(GtkWidget *widget) {
  return GTK_IS_BUTTON(widget) || GTK_IS_MENU_BUTTON(widget) || GTK_IS_CHECK_BUTTON(widget);
}

static bool is_control(GtkWidget *widget) {
  return is_button(widget) || (GTK_IS_EDITABLE(widget) && !GTK_IS_LIST_BOX_ROW(widget)) ||
         GTK_IS_SCALE(widget) || GTK_IS_DROP_DOWN(widget) || GTK_IS_SWITCH(widget) ||
         GTK_IS_TEXT_VIEW(widget);
}

static bool is_named(GtkWidget *widget) {
  GtkAccessible *accessible = GTK_ACCESSIBLE(widget);
  return gtk_test_accessible_has_property(accessible, GTK_ACCESSIBLE_PROPERTY_LABEL) ||
         gtk_test_accessible_has_relation(accessible, GTK_ACCESSIBLE_RELATION_LABELLED_BY) ||
         (is_button(widget) && has_label(widget));
}

static bool takes_focus(GtkWidget *widget) {
  bool takes = gtk_widget_get_focusable(widget);
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL && !takes;
       child = gtk_widget_get_next_sibling(child))
    takes = takes_focus(child);
  return takes && gtk_widget_get_can_focus(widget);
}

static void complain(GtkWidget *widget, const char *fault) {
  GtkWidget *owner = widget;
  while (gtk_widget_get_parent(owner) != NULL &&
         (owner == widget || !g_str_has_prefix(G_OBJECT_TYPE_NAME(owner), "Kl")))
    owner = gtk_widget_get_parent(owner);
  const char *id = gtk_buildable_get_buildable_id(GTK_BUILDABLE(widget));
  g_test_message("%s: %s “%s” in %s", fault, G_OBJECT_TYPE_NAME(widget), id != NULL ? id : "",
                 G_OBJECT_TYPE_NAME(owner));
  g_test_fail();
}

/* Hidden pages and closed popovers too. Returns the number of controls. */
static int check_controls(GtkWidget *widget) {
  /* Their insides are the toolkit's. */
  if (ADW_IS_TAB_BAR(widget) || GTK_IS_WINDOW_CONTROLS(widget) || GTK_IS_POPOVER_MENU(widget) ||
      GTK_IS_STACK_SWITCHER(widget))
    return 0;
  if (is_control(widget)) {
    if (!is_named(widget))
      complain(widget, "no name");
    if (!takes_focus(widget))
      complain(widget, "no focus");
    void *popover =
        GTK_IS_MENU_BUTTON(widget) ? gtk_menu_button_get_popover(GTK_MENU_BUTTON(widget)) : NULL;
    return 1 + (popover != NULL ? check_controls(popover) : 0);
  }
  int count = 0;
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
       child = gtk_widget_get_next_sibling(child))
    count += check_controls(child);
  return count;
}

static void check_window_of(KlDriver *driver, const char *action) {
  g_assert_true(gtk_widget_activate_action(GTK_WIDGET(driver->window), action, NULL));
  KL_WAIT(driver, kl_driver_get_dialog(driver) != NULL);
  GtkWindow *window = kl_driver_get_dialog(driver);
  g_assert_cmpint(check_controls(GTK_WIDGET(window)), >, 0);
  gtk_window_destroy(window);
}

static void check_popover_of(KlDriver *driver, const char *action, const char *type) {
  g_assert_true(gtk_widget_activate_action(GTK_WIDGET(driver->window), action, NULL));
  KL_WAIT(driver, kl_driver_find(driver, type, NULL) != NULL);
  GtkWidget *popover = kl_driver_find(driver, type, NULL);
  g_assert_cmpint(check_controls(popover), >, 0);
  gtk_popover_popdown(GTK_POPOVER(popover));
}

static void test_popover_names(KlDriver *driver, const void *data) {
  open_program(driver);
  KlDocument *document = kl_driver_get_document(driver);
  GtkTextIter name = kl_document_get_iter(document, (KlPosition){ 3, 4 });
  gtk_text_buffer_place_cursor(GTK_TEXT_BUFFER(document), &name);
  check_popover_of(driver, "win.inspect", "KlVariablePopover");
  check_popover_of(driver, "win.edit-breakpoint", "KlBreakPopover");
}

static void test_names(KlDriver *driver, const void *data) {
  static const char *const files[] = { "variables.csv", "mimics/overview.mimic", "interlocks.xml" };
  static const char *const actions[] = { "win.snapshots",   "win.devices",   "win.help",
                                         "win.add-program", "win.add-panel", "win.operator-view",
                                         "win.desk" };
  g_autofree char *project =
      g_build_filename(g_getenv("KLAPAN_SOURCE_ROOT"), "projects", "pump-station", NULL);
  check_controls(GTK_WIDGET(driver->window));
  kl_driver_open(driver, project);
  KlTabs *tabs = KL_TABS(kl_driver_find(driver, "KlTabs", NULL));
  for (size_t i = 0; i < G_N_ELEMENTS(files); i++) {
    g_autofree char *path = g_canonicalize_filename(files[i], project);
    g_assert_nonnull(kl_tabs_show_file(tabs, path, (KlPosition){ 0 }));
  }
  g_assert_cmpint(check_controls(GTK_WIDGET(driver->window)), >, 50);
  for (size_t i = 0; i < G_N_ELEMENTS(actions); i++)
    check_window_of(driver, actions[i]);
}

int main(int argc, char **argv) {
  g_setenv("GTK_A11Y", "test", TRUE);
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/sturdiness/recovery", test_recovery);
  kl_driver_add_test("/sturdiness/draft-in-use", test_draft_in_use);
  kl_driver_add_test("/sturdiness/changed-on-disk", test_changed_on_disk);
  kl_driver_add_test("/sturdiness/russian-layout", test_russian_layout);
  kl_driver_add_test("/sturdiness/closing-frees", test_closing_frees);
  kl_driver_add_test("/sturdiness/names", test_names);
  kl_driver_add_test("/sturdiness/popover-names", test_popover_names);
  return g_test_run();
}
