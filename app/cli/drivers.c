#include "app/cli/cli.h"
#include "simio/drivers/host/modules.h"
#include "simio/drivers/host/settings.h"

#include <glib/gi18n-lib.h>

/* A driver's own words may be missing, or may not be UTF-8. */
static char *translate(const char *text) {
  return g_utf8_make_valid(text != NULL && *text != '\0' ? _(text) : "", -1);
}

static void print_options(const KlDriverOption *options) {
  for (guint i = 0; i < kl_options_count(options); i++) {
    g_autofree char *summary = translate(options[i].summary);
    g_autofree char *values = kl_option_describe(&options[i]);
    printf("  %-16s %s\n  %-16s (%s)\n", options[i].name, summary, "", values);
  }
}

static void print_role(const KlDriverRole *role, bool is_server) {
  if (role == NULL)
    return;
  const char *element = is_server ? "server" : "device";
  printf("\n<%s>\n", element);
  print_options(is_server ? kl_server_options : kl_device_options);
  if (is_server && role->port != 0)
    print_options(kl_listener_options);
  print_options(role->options);
  printf("\n<%s><channel>\n", element);
  print_options(is_server ? kl_server_channel_options : kl_device_channel_options);
  print_options(role->channel_options);
}

static KlExit print_driver(const char *name, bool is_in_full) {
  g_autoptr(GError) error = NULL;
  const KlDriver *driver = kl_module_load(name, &error);
  if (driver == NULL)
    return kl_cli_error("%s", error->message);
  g_autofree char *summary = translate(driver->summary);
  printf("%-11s %s\n", name, summary);
  if (is_in_full) {
    print_role(driver->device, false);
    print_role(driver->server, true);
  }
  return KL_EXIT_SUCCESS;
}

KlExit kl_command_drivers(char **arguments) {
  const KlSyntax syntax = {
    .operand = _("NAME"),
    .is_optional = true,
    .summary = _("Lists the installed drivers, or the settings of one."),
  };
  g_autofree char *wanted = NULL;
  KlExit status = KL_EXIT_SUCCESS;
  if (!kl_cli_parse(&syntax, arguments, &wanted, &status))
    return status;
  if (wanted != NULL)
    return print_driver(wanted, true);
  g_auto(GStrv) names = kl_modules_list();
  if (*names == NULL)
    fprintf(stderr, "klapan: %s\n", _("no driver is installed"));
  for (char **name = names; *name != NULL; name++)
    if (print_driver(*name, false) != KL_EXIT_SUCCESS)
      status = KL_EXIT_ERROR;
  return status;
}
