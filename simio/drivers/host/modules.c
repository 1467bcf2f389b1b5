#include "simio/drivers/host/modules.h"

#include "engine/base/error.h"
#include "engine/base/installation.h"

#include <glib/gi18n-lib.h>
#include <gmodule.h>

#define SUFFIX ".so"

static GStrv list_folders(void) {
  const char *extra = g_getenv("KLAPAN_DRIVER_PATH");
  g_autofree char *own = kl_installation_find("simio/drivers", KL_DRIVERDIR);
  g_auto(GStrv) listed = g_strsplit(extra != NULL ? extra : "", G_SEARCHPATH_SEPARATOR_S, -1);
  g_autoptr(GStrvBuilder) folders = g_strv_builder_new();
  for (char **folder = listed; *folder != NULL; folder++)
    if (**folder != '\0')
      g_strv_builder_add(folders, *folder);
  g_strv_builder_add(folders, own);
  return g_strv_builder_end(folders);
}

/* So that a name cannot lead out of the folders. */
static bool is_name(const char *name) {
  return *name != '\0' && name[strspn(name, G_CSET_a_2_z G_CSET_DIGITS "-_")] == '\0';
}

static bool is_whole(const KlDriverRole *role) {
  return role == NULL || (role->prepare != NULL && role->run != NULL && role->free != NULL);
}

static const KlDriver *open_module(const char *path, GError **error) {
  GModule *module = g_module_open_full(path, G_MODULE_BIND_LOCAL, error);
  if (module == NULL)
    return NULL;
  /* Its libraries may have started threads or registered types. */
  g_module_make_resident(module);
  void *symbol = NULL;
  g_module_symbol(module, "kl_driver", &symbol);
  const KlDriver *driver = symbol;
  if (driver != NULL && driver->interface > KL_DRIVER_INTERFACE)
    g_set_error(
        error, KL_ERROR, KL_ERROR_INVALID,
        _("%s is written for driver interface %u and needs a newer Klapan; this one has %d"), path,
        driver->interface, KL_DRIVER_INTERFACE);
  else if (driver == NULL || driver->interface == 0 || !is_whole(driver->device) ||
           !is_whole(driver->server))
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("%s is not a Klapan driver"), path);
  else
    return driver;
  return NULL;
}

const KlDriver *kl_module_load(const char *name, GError **error) {
  g_auto(GStrv) folders = list_folders();
  for (char **folder = folders; is_name(name) && *folder != NULL; folder++) {
    g_autofree char *path = g_strconcat(*folder, "/", name, SUFFIX, NULL);
    if (g_file_test(path, G_FILE_TEST_IS_REGULAR))
      return open_module(path, error);
  }
  g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND,
              _("the driver “%s” is not installed; “klapan drivers” lists those that are"), name);
  return NULL;
}

static int compare_names(const void *a, const void *b) {
  return strcmp(*(char *const *)a, *(char *const *)b);
}

GStrv kl_modules_list(void) {
  GPtrArray *names = g_ptr_array_new();
  g_auto(GStrv) folders = list_folders();
  for (char **folder = folders; *folder != NULL; folder++) {
    g_autoptr(GDir) dir = g_dir_open(*folder, 0, NULL);
    for (const char *file; dir != NULL && (file = g_dir_read_name(dir)) != NULL;) {
      if (!g_str_has_suffix(file, SUFFIX))
        continue;
      g_autofree char *name = g_strndup(file, strlen(file) - strlen(SUFFIX));
      if (is_name(name) && !g_ptr_array_find_with_equal_func(names, name, g_str_equal, NULL))
        g_ptr_array_add(names, g_steal_pointer(&name));
    }
  }
  g_ptr_array_sort(names, compare_names);
  g_ptr_array_add(names, NULL);
  return (GStrv)g_ptr_array_free(names, FALSE);
}
