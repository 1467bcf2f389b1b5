#include "ui/devices/kl-devices-window.h"

#include "simio/drivers/host/modules.h"
#include "ui/devices/kl-hardware-banner.h"
#include "ui/devices/kl-link-page.h"
#include "ui/devices/kl-link-text.h"
#include "ui/dialogs/kl-dialogs.h"
#include "ui/model/kl-bindings.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

struct _KlDevicesWindow {
  AdwWindow parent_instance;
  KlRunner *runner;
  KlPanel *banner;
  GtkListBox *list;
  GtkStack *pages;
  GtkMenuButton *add_button;
  GtkLabel *pace, *note;
  KlLinkPage *page;
  guint selected;
  guint refresh_source;
};

G_DEFINE_FINAL_TYPE(KlDevicesWindow, kl_devices_window, ADW_TYPE_WINDOW)

static KlWorkspace *get_workspace(KlDevicesWindow *self) {
  return kl_runner_get_workspace(self->runner);
}

static const char *get_attribute(KlDevicesWindow *self, guint link, const char *name) {
  const KlXmlElement *element =
      kl_bindings_get_element(get_workspace(self), (KlBinding){ link, NULL });
  const char *text = element != NULL ? kl_xml_get(element, name) : NULL;
  return text != NULL ? text : "";
}

/* The list */

static GtkLabel *get_label(GtkListBoxRow *row, const char *role) {
  return g_object_get_data(G_OBJECT(row), role);
}

static void add_row(KlDevicesWindow *self) {
  static const char *const labels[][2] = { { "name", "heading" },
                                           { "kind", "caption dim-label" },
                                           { "state", "caption" } };
  GtkWidget *box = kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 1, "kl-link-row");
  GtkWidget *row = g_object_new(GTK_TYPE_LIST_BOX_ROW, "child", box, NULL);
  for (size_t i = 0; i < G_N_ELEMENTS(labels); i++) {
    GtkWidget *label = kl_parts_new_label("", labels[i][1]);
    gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
    gtk_box_append(GTK_BOX(box), label);
    g_object_set_data(G_OBJECT(row), labels[i][0], label);
  }
  gtk_list_box_append(self->list, row);
}

static void show_states(KlDevicesWindow *self) {
  KlRunModel *run = kl_runner_get_run_model(self->runner);
  GtkListBoxRow *row = NULL;
  for (int i = 0; (row = gtk_list_box_get_row_at_index(self->list, i)) != NULL; i++) {
    KlLinkStatus found;
    const KlLinkStatus *status =
        kl_link_find_status(run, gtk_label_get_text(get_label(row, "name")), &found) ? &found
                                                                                     : NULL;
    kl_parts_set_text(get_label(row, "state"), kl_link_get_state_text(status));
    gtk_widget_set_css_classes(
        GTK_WIDGET(get_label(row, "state")),
        (const char *[]){ "caption", kl_link_get_state_style(status), NULL });
  }
  bool is_wired = kl_run_model_is_wired(run);
  g_autofree char *pace = is_wired && kl_run_model_is_started(run)
                              ? kl_link_format_pace(&kl_run_model_get_report(run)->pace)
                              : NULL;
  kl_parts_show_text(self->pace, pace);
  kl_parts_set_text(self->note, is_wired ? _("Changes count from the next start")
                                         : _("Changes are saved in project.xml at once"));
}

static void show_row(KlDevicesWindow *self, guint link) {
  if (gtk_list_box_get_row_at_index(self->list, (int)link) == NULL)
    add_row(self);
  GtkListBoxRow *row = gtk_list_box_get_row_at_index(self->list, (int)link);
  const KlXmlElement *element =
      kl_bindings_get_element(get_workspace(self), (KlBinding){ link, NULL });
  g_autofree char *kind =
      g_strdup_printf(g_str_equal(element->name, "server") ? _("Server · %s") : _("Device · %s"),
                      get_attribute(self, link, "driver"));
  kl_parts_set_text(get_label(row, "name"), get_attribute(self, link, "name"));
  kl_parts_set_text(get_label(row, "kind"), kind);
}

static void refresh(gpointer data) {
  KlDevicesWindow *self = data;
  guint count = kl_bindings_count(get_workspace(self));
  for (GtkListBoxRow *row; (row = gtk_list_box_get_row_at_index(self->list, (int)count)) != NULL;)
    gtk_list_box_remove(self->list, GTK_WIDGET(row));
  for (guint i = 0; i < count; i++)
    show_row(self, i);
  if (count > 0) {
    self->selected = MIN(self->selected, count - 1);
    gtk_list_box_select_row(self->list,
                            gtk_list_box_get_row_at_index(self->list, (int)self->selected));
    kl_link_page_show(self->page, self->selected);
  }
  bool is_broken = kl_workspace_get_build(get_workspace(self))->project == NULL;
  gtk_stack_set_visible_child_name(self->pages, count > 0   ? "link"
                                                : is_broken ? "broken"
                                                            : "empty");
  gtk_widget_action_set_enabled(GTK_WIDGET(self), "devices.remove", count > 0);
  show_states(self);
  self->refresh_source = 0;
}

/* A build comes from inside a form's own signal, while its rows must stay. */
static void refresh_soon(KlDevicesWindow *self) {
  if (self->refresh_source == 0)
    self->refresh_source = g_idle_add_once(refresh, self);
}

static void on_row_selected(KlDevicesWindow *self, GtkListBoxRow *row) {
  if (row == NULL || self->runner == NULL ||
      (guint)gtk_list_box_row_get_index(row) == self->selected)
    return;
  self->selected = (guint)gtk_list_box_row_get_index(row);
  refresh_soon(self);
}

/* Adding and removing */

static void on_add(GtkWidget *widget, const char *action, GVariant *choice) {
  KlDevicesWindow *self = KL_DEVICES_WINDOW(widget);
  const char *driver = NULL;
  gboolean is_server = FALSE;
  g_variant_get(choice, "(&sb)", &driver, &is_server);
  g_autoptr(GError) error = NULL;
  if (kl_bindings_add(get_workspace(self), driver, is_server, &error))
    self->selected = kl_bindings_count(get_workspace(self)) - 1;
  else
    kl_dialog_tell(GTK_WINDOW(self), _("Could Not Change the Project"), error->message);
}

static void add_choice(GMenu *section, const char *name, const KlDriver *driver, bool is_server) {
  if ((is_server ? driver->server : driver->device) == NULL)
    return;
  g_autofree char *label =
      g_strjoin(" — ", name, driver->summary != NULL ? _(driver->summary) : NULL, NULL);
  g_autoptr(GMenuItem) item = g_menu_item_new(label, NULL);
  g_menu_item_set_action_and_target(item, "devices.add", "(sb)", name, is_server);
  g_menu_append_item(section, item);
}

static void offer_drivers(KlDevicesWindow *self) {
  g_auto(GStrv) names = kl_modules_list();
  g_autoptr(GMenu) menu = g_menu_new();
  for (int is_server = 0; is_server <= 1; is_server++) {
    g_autoptr(GMenu) section = g_menu_new();
    for (char **name = names; *name != NULL; name++) {
      const KlDriver *driver = kl_module_load(*name, NULL);
      if (driver != NULL)
        add_choice(section, *name, driver, is_server);
    }
    g_menu_append_section(menu, is_server ? _("Server") : _("Device"), G_MENU_MODEL(section));
  }
  if (*names == NULL)
    g_menu_append(menu, _("No driver is installed"), "devices.none");
  gtk_menu_button_set_menu_model(self->add_button, G_MENU_MODEL(menu));
}

static void remove_selected(KlDevicesWindow *self) {
  g_autoptr(GError) error = NULL;
  if (!kl_bindings_remove(get_workspace(self), self->selected, &error))
    kl_dialog_tell(GTK_WINDOW(self), _("Could Not Change the Project"), error->message);
}

static void on_remove(GtkWidget *widget, const char *action, GVariant *nothing) {
  KlDevicesWindow *self = KL_DEVICES_WINDOW(widget);
  g_autofree char *heading =
      g_strdup_printf(_("Remove “%s”?"), get_attribute(self, self->selected, "name"));
  AdwMessageDialog *dialog = kl_dialog_new_question(
      GTK_WINDOW(self), heading, _("Its settings and those of its channels leave project.xml."));
  kl_dialog_add_response(dialog, "remove", _("_Remove"), ADW_RESPONSE_DESTRUCTIVE);
  kl_parts_listen(dialog, self, G_CALLBACK(remove_selected), "response::remove", NULL);
  gtk_window_present(GTK_WINDOW(dialog));
}

/* The window */

GtkWindow *kl_devices_window_find(KlRunner *runner) {
  g_autoptr(GList) windows = gtk_window_list_toplevels();
  for (GList *link = windows; link != NULL; link = link->next)
    if (KL_IS_DEVICES_WINDOW(link->data) && KL_DEVICES_WINDOW(link->data)->runner == runner)
      return link->data;
  return NULL;
}

void kl_devices_window_close_for(KlRunner *runner) {
  GtkWindow *window = kl_devices_window_find(runner);
  if (window != NULL)
    gtk_window_destroy(window);
}

static GtkWindow *new_window(GtkApplicationWindow *parent, KlRunner *runner) {
  KlDevicesWindow *self = g_object_new(KL_TYPE_DEVICES_WINDOW, "transient-for", parent, NULL);
  KlRunModel *run = kl_runner_get_run_model(runner);
  self->runner = g_object_ref(runner);
  self->page = kl_link_page_new(runner);
  gtk_stack_add_named(self->pages, GTK_WIDGET(self->page), "link");
  gtk_widget_insert_action_group(GTK_WIDGET(self), "win", G_ACTION_GROUP(parent));
  /* That keeps the parent alive, and with it the run, even once it is closed. */
  g_signal_connect_object(parent, "unrealize", G_CALLBACK(gtk_window_destroy), self,
                          G_CONNECT_SWAPPED);
  kl_panel_set_model(self->banner, run);
  kl_hardware_banner_add_button(KL_HARDWARE_BANNER(self->banner), _("Stop"), "win.stop");
  kl_parts_listen(get_workspace(self), self, G_CALLBACK(refresh_soon), "built", NULL);
  kl_parts_listen(run, self, G_CALLBACK(show_states), "hardware-changed", "state-changed", NULL);
  offer_drivers(self);
  refresh(self);
  return GTK_WINDOW(self);
}

void kl_devices_window_present(GtkApplicationWindow *parent, KlRunner *runner) {
  GtkWindow *window = kl_devices_window_find(runner);
  gtk_window_present(window != NULL ? window : new_window(parent, runner));
}

/* A setting that is still being typed is saved, or else its problem is seen. */
static gboolean kl_devices_window_close_request(GtkWindow *window) {
  return !kl_checked_entry_submit_focused(GTK_WIDGET(window));
}

static void kl_devices_window_dispose(GObject *object) {
  KlDevicesWindow *self = KL_DEVICES_WINDOW(object);
  g_autoptr(KlRunner) runner = g_steal_pointer(&self->runner);
  if (runner != NULL) {
    g_signal_handlers_disconnect_by_data(kl_runner_get_workspace(runner), self);
    g_signal_handlers_disconnect_by_data(kl_runner_get_run_model(runner), self);
  }
  g_clear_handle_id(&self->refresh_source, g_source_remove);
  G_OBJECT_CLASS(kl_devices_window_parent_class)->dispose(object);
}

static void kl_devices_window_class_init(KlDevicesWindowClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_devices_window_dispose;
  GTK_WINDOW_CLASS(klass)->close_request = kl_devices_window_close_request;
  g_type_ensure(KL_TYPE_HARDWARE_BANNER);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/devices/kl-devices-window.ui");
  gtk_widget_class_bind_template_child(widget_class, KlDevicesWindow, banner);
  gtk_widget_class_bind_template_child(widget_class, KlDevicesWindow, list);
  gtk_widget_class_bind_template_child(widget_class, KlDevicesWindow, pages);
  gtk_widget_class_bind_template_child(widget_class, KlDevicesWindow, add_button);
  gtk_widget_class_bind_template_child(widget_class, KlDevicesWindow, pace);
  gtk_widget_class_bind_template_child(widget_class, KlDevicesWindow, note);
  gtk_widget_class_bind_template_callback(widget_class, on_row_selected);
  gtk_widget_class_install_action(widget_class, "devices.add", "(sb)", on_add);
  gtk_widget_class_install_action(widget_class, "devices.remove", NULL, on_remove);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_w, GDK_CONTROL_MASK, "window.close",
                                      NULL);
  gtk_widget_class_add_binding_action(widget_class, GDK_KEY_F5, GDK_SHIFT_MASK, "win.stop", NULL);
}

static void kl_devices_window_init(KlDevicesWindow *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
