#include "ui/window/kl-application.h"

#include "engine/state/record-zone.h"
#include "ui/desk/kl-desk-window.h"
#include "ui/model/kl-preferences.h"
#include "ui/operator/kl-operator-window.h"
#include "ui/window/kl-latin-keys.h"
#include "ui/window/kl-window.h"

#include <glib/gi18n-lib.h>
#include <gtksourceview/gtksource.h>

#define APPLICATION_ID "org.klapan.Studio"

struct _KlApplication {
  AdwApplication parent_instance;
  char *replay;   /* the path of a recorded run, until it is opened */
  char *operated; /* the project of --operator, likewise */
  bool has_desk;  /* it is that of --instructor */
};

G_DEFINE_FINAL_TYPE(KlApplication, kl_application, ADW_TYPE_APPLICATION)

static void apply_style(const char *style) {
  AdwColorScheme scheme = ADW_COLOR_SCHEME_DEFAULT;
  if (g_str_equal(style, "light"))
    scheme = ADW_COLOR_SCHEME_FORCE_LIGHT;
  else if (g_str_equal(style, "dark"))
    scheme = ADW_COLOR_SCHEME_FORCE_DARK;
  adw_style_manager_set_color_scheme(adw_style_manager_get_default(), scheme);
}

static void on_style(GSimpleAction *action, GVariant *style, void *data) {
  g_simple_action_set_state(action, style);
  apply_style(g_variant_get_string(style, NULL));
  kl_preferences_set_style(g_variant_get_string(style, NULL));
}

static void on_about(GSimpleAction *action, GVariant *parameter, void *self) {
  adw_show_about_window(gtk_application_get_active_window(self), "application-name", _("Klapan"),
                        "application-icon", APPLICATION_ID, "version", KL_VERSION, "comments",
                        _("A simulator and runner for industrial control programs"), NULL);
}

/* Each window is asked to close, so that it can ask about its unsaved edits. */
static void on_quit(GSimpleAction *action, GVariant *parameter, void *self) {
  g_autoptr(GList) windows = g_list_copy(gtk_application_get_windows(self));
  for (GList *link = windows; link != NULL; link = link->next)
    gtk_window_close(link->data);
}

static void load_css(const char *resource) {
  g_autoptr(GtkCssProvider) provider = gtk_css_provider_new();
  gtk_css_provider_load_from_resource(provider, resource);
  gtk_style_context_add_provider_for_display(gdk_display_get_default(),
                                             GTK_STYLE_PROVIDER(provider),
                                             GTK_STYLE_PROVIDER_PRIORITY_APPLICATION);
}

static void kl_application_startup(GApplication *application) {
  static const GActionEntry actions[] = {
    { .name = "about", .activate = on_about },
    { .name = "quit", .activate = on_quit },
  };
  G_APPLICATION_CLASS(kl_application_parent_class)->startup(application);
  gtk_source_init();
  kl_latin_keys_install();
  gtk_window_set_default_icon_name(APPLICATION_ID);
  load_css("/org/klapan/Studio/window/window.css");
  load_css("/org/klapan/Studio/panels/panels.css");
  load_css("/org/klapan/Studio/desk/desk.css");
  load_css("/org/klapan/Studio/devices/devices.css");
  load_css("/org/klapan/Studio/operator/operator.css");
  load_css("/org/klapan/Studio/table/table.css");
  load_css("/org/klapan/Studio/training/training.css");
  load_css("/org/klapan/Studio/diagram/editor.css");
  load_css("/org/klapan/Studio/mimic-editor/mimic-editor.css");
  load_css("/org/klapan/Studio/bench/bench.css");
  g_action_map_add_action_entries(G_ACTION_MAP(application), actions, G_N_ELEMENTS(actions),
                                  application);

  g_autofree char *style = kl_preferences_dup_style();
  g_autoptr(GSimpleAction) action =
      g_simple_action_new_stateful("style", G_VARIANT_TYPE_STRING, g_variant_new_string(style));
  g_signal_connect(action, "change-state", G_CALLBACK(on_style), NULL);
  g_action_map_add_action(G_ACTION_MAP(application), G_ACTION(action));
  apply_style(style);
}

static KlWindow *show_window(GApplication *application) {
  KlWindow *window = kl_window_new(GTK_APPLICATION(application));
  gtk_window_present(GTK_WINDOW(window));
  return window;
}

static void kl_application_activate(GApplication *application) {
  g_autofree char *operated = g_steal_pointer(&KL_APPLICATION(application)->operated);
  if (operated != NULL) {
    g_autofree char *path = g_canonicalize_filename(operated, NULL);
    if (KL_APPLICATION(application)->has_desk)
      kl_desk_window_open(GTK_APPLICATION(application), path);
    else
      kl_operator_window_open(GTK_APPLICATION(application), path);
    return;
  }
  g_autofree char *replay = g_steal_pointer(&KL_APPLICATION(application)->replay);
  if (replay != NULL)
    g_printerr("klapan-studio: %s\n", _("--replay needs the PATH of the project"));
  show_window(application);
}

static void kl_application_open(GApplication *application, GFile **files, int count,
                                const char *hint) {
  if (KL_APPLICATION(application)->operated != NULL)
    kl_application_activate(application);
  for (int i = 0; i < count; i++) {
    g_autofree char *uri = g_file_get_uri(files[i]);
    const char *path = g_file_peek_path(files[i]);
    g_autofree char *replay = g_steal_pointer(&KL_APPLICATION(application)->replay);
    KlWindow *window = show_window(application);
    kl_window_open(window, path != NULL ? path : uri);
    if (replay != NULL)
      kl_window_replay(window, replay);
  }
}

/* A file that cannot be read is reported when the window tries it. */
static void enter_recorded_zone(const char *path) {
  g_autoptr(KlRunRecord) record = kl_run_record_read(path, NULL);
  if (record != NULL)
    g_free(kl_run_record_enter_zone(record));
}

static int kl_application_handle_local_options(GApplication *application, GVariantDict *options) {
  KlApplication *self = KL_APPLICATION(application);
  self->has_desk = g_variant_dict_lookup(options, "instructor", "^ay", &self->operated);
  if (self->has_desk && (g_variant_dict_contains(options, "operator") ||
                         g_variant_dict_contains(options, "replay"))) {
    g_printerr("klapan-studio: %s\n", _("--instructor cannot be used with --operator or --replay"));
    return 2;
  }
  if (g_variant_dict_lookup(options, "operator", "^ay", &self->operated) &&
      g_variant_dict_contains(options, "replay")) {
    g_printerr("klapan-studio: %s\n", _("--operator cannot be used with --replay"));
    return 2;
  }
  if (g_variant_dict_lookup(options, "replay", "^ay", &self->replay))
    enter_recorded_zone(self->replay);
  if (!g_variant_dict_contains(options, "version"))
    return -1;
  g_print("klapan-studio %s\n", KL_VERSION);
  return 0;
}

/* With no session bus, GTK would warn about each service that it cannot reach. */
static void do_without_session_bus(void) {
  const char *runtime = g_getenv("XDG_RUNTIME_DIR");
  g_autofree char *socket = runtime != NULL ? g_build_filename(runtime, "bus", NULL) : NULL;
  if (g_getenv("DBUS_SESSION_BUS_ADDRESS") != NULL ||
      (socket != NULL && g_file_test(socket, G_FILE_TEST_EXISTS)))
    return;
  g_setenv("GSETTINGS_BACKEND", "memory", FALSE);
  if (g_getenv("AT_SPI_BUS_ADDRESS") == NULL)
    g_setenv("GTK_A11Y", "none", FALSE);
}

KlApplication *kl_application_new(void) {
  do_without_session_bus();
  return g_object_new(KL_TYPE_APPLICATION, "application-id", APPLICATION_ID, "flags",
                      G_APPLICATION_NON_UNIQUE | G_APPLICATION_HANDLES_OPEN, NULL);
}

static void kl_application_class_init(KlApplicationClass *klass) {
  GApplicationClass *application_class = G_APPLICATION_CLASS(klass);
  application_class->startup = kl_application_startup;
  application_class->activate = kl_application_activate;
  application_class->open = kl_application_open;
  application_class->handle_local_options = kl_application_handle_local_options;
}

static void kl_application_init(KlApplication *self) {
  GApplication *application = G_APPLICATION(self);
  g_application_set_option_context_parameter_string(application, _("[PATH]"));
  g_application_set_option_context_summary(
      application, _("Edits, runs and debugs the project folder or the program at PATH."));
  g_application_add_main_option(
      application, "instructor", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_FILENAME,
      _("Run a project’s plant at the instructor’s desk, with the operator’s view"), _("PROJECT"));
  g_application_add_main_option(
      application, "operator", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_FILENAME,
      _("Run a project’s plant in the operator’s view alone"), _("PROJECT"));
  g_application_add_main_option(application, "replay", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_FILENAME,
                                _("Replay a recorded run, in its own time zone"), _("FILE"));
  g_application_add_main_option(application, "version", 0, G_OPTION_FLAG_NONE, G_OPTION_ARG_NONE,
                                _("Print the version and exit"), NULL);
}
