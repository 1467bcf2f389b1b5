#include "tests/window/controls.h"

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

int kl_controls_check_names(GtkWidget *widget) {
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
    return 1 + (popover != NULL ? kl_controls_check_names(popover) : 0);
  }
  int count = 0;
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
       child = gtk_widget_get_next_sibling(child))
    count += kl_controls_check_names(child);
  return count;
}

/* The keyboard's reach */

static void list_live_controls(GtkWidget *widget, GPtrArray *controls) {
  if (!gtk_widget_get_mapped(widget) || !gtk_widget_is_sensitive(widget) ||
      ADW_IS_TAB_BAR(widget) || GTK_IS_WINDOW_CONTROLS(widget))
    return;
  if (is_control(widget) || (GTK_IS_DRAWING_AREA(widget) && gtk_widget_get_focusable(widget))) {
    g_ptr_array_add(controls, g_object_ref(widget));
    return;
  }
  for (GtkWidget *child = gtk_widget_get_first_child(widget); child != NULL;
       child = gtk_widget_get_next_sibling(child))
    list_live_controls(child, controls);
}

/* Where the key leads, until it comes round or sticks. */
static GPtrArray *list_stops(GtkWindow *window, GtkDirectionType direction) {
  GPtrArray *stops = g_ptr_array_new_with_free_func(g_object_unref);
  gtk_window_set_focus(window, NULL);
  for (;;) {
    g_signal_emit_by_name(window, "move-focus", direction);
    GtkWidget *focus = gtk_window_get_focus(window);
    if (focus == NULL || g_ptr_array_find(stops, focus, NULL))
      return stops;
    g_ptr_array_add(stops, g_object_ref(focus));
  }
}

static gboolean is_within(const void *stop, const void *control) {
  return stop != NULL && (stop == control || gtk_widget_is_ancestor((void *)stop, (void *)control));
}

static bool leads_to(GPtrArray *stops, GtkWidget *control) {
  /* The arrows go on from the radio button that is chosen. */
  bool is_radio =
      GTK_IS_CHECK_BUTTON(control) &&
      g_str_equal(gtk_widget_get_css_name(gtk_widget_get_first_child(control)), "radio");
  return g_ptr_array_find_with_equal_func(
      stops, is_radio ? gtk_widget_get_parent(control) : control, is_within, NULL);
}

guint kl_controls_check_reach(KlDriver *driver, GtkWindow *window) {
  g_autoptr(GPtrArray) controls = g_ptr_array_new_with_free_func(g_object_unref);
  kl_driver_wait_for_layout(driver, GTK_WIDGET(window));
  list_live_controls(GTK_WIDGET(window), controls);
  g_autoptr(GPtrArray) forward = list_stops(window, GTK_DIR_TAB_FORWARD);
  g_autoptr(GPtrArray) backward = list_stops(window, GTK_DIR_TAB_BACKWARD);
  for (guint i = 0; i < controls->len; i++) {
    GtkWidget *control = controls->pdata[i];
    int needed = gtk_widget_get_ancestor(control, GTK_TYPE_LIST_VIEW) != NULL ? 1 : 2;
    if (leads_to(forward, control) + leads_to(backward, control) < needed)
      complain(control, leads_to(forward, control) ? "no Shift+Tab to it" : "no Tab to it");
  }
  return controls->len;
}

void kl_controls_check_way_out(KlDriver *driver, const char *type, const char *keys) {
  GtkWidget *widget = kl_driver_find(driver, type, NULL);
  g_assert_true(gtk_widget_grab_focus(widget));
  kl_driver_press(driver, keys);
  KL_WAIT(driver, !is_within(gtk_window_get_focus(driver->window), widget));
}
