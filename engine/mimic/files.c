#include "engine/mimic/files.h"

#include "engine/base/error.h"
#include "engine/base/name.h"
#include "engine/base/path.h"
#include "engine/mimic/edit.h"
#include "engine/project/folders.h"

#include <glib/gi18n-lib.h>

#define FOLDER "mimics"

bool kl_path_is_mimic(const char *path) { return kl_path_has_extension(path, KL_MIMIC_EXTENSION); }

char *kl_mimic_find_project(const char *path) {
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *name = g_path_get_basename(folder);
  return g_str_equal(name, FOLDER) ? g_path_get_dirname(folder)
                                   : g_build_filename(folder, "..", NULL);
}

GPtrArray *kl_mimics_list(const KlProject *project, KlDiagnostics *diagnostics) {
  return kl_project_list_folder(project, FOLDER, kl_path_is_mimic, diagnostics);
}

int kl_mimic_panels_find(const GPtrArray *panels, const char *name) {
  g_autofree char *wanted = kl_name_key(name, -1);
  for (guint i = 0; i < panels->len; i++) {
    if (kl_name_has_key(kl_mimic_panel_get_mimic(panels->pdata[i])->name, wanted))
      return (int)i;
  }
  return -1;
}

void kl_mimic_panel_check_links(KlMimicPanel *panel, const GPtrArray *panels,
                                KlDiagnostics *diagnostics) {
  const KlMimic *mimic = kl_mimic_panel_get_mimic(panel);
  for (guint i = 0; i < mimic->symbols->len; i++) {
    const char *name = kl_mimic_get_symbol(mimic, i)->texts[KL_KEY_PANEL];
    if (name == NULL || kl_mimic_panels_find(panels, name) >= 0)
      continue;
    g_autofree char *message = g_strdup_printf(_("there is no panel “%s”"), name);
    kl_mimic_panel_break(panel, i, message, diagnostics);
  }
}

static int compare_orders(gconstpointer a, gconstpointer b) {
  double first = kl_mimic_panel_get_mimic(*(KlMimicPanel *const *)a)->order;
  double second = kl_mimic_panel_get_mimic(*(KlMimicPanel *const *)b)->order;
  return (first > second) - (first < second);
}

GPtrArray *kl_mimic_panels_load(const KlProject *project, KlProgram *program,
                                KlDiagnostics *diagnostics) {
  return kl_mimic_panels_load_edited(project, program, NULL, diagnostics);
}

GPtrArray *kl_mimic_panels_load_edited(const KlProject *project, KlProgram *program,
                                       const GPtrArray *edited, KlDiagnostics *diagnostics) {
  GPtrArray *panels = g_ptr_array_new_with_free_func((GDestroyNotify)kl_mimic_panel_free);
  g_autoptr(GPtrArray) paths = kl_mimics_list(project, diagnostics);
  for (guint i = 0; i < paths->len; i++) {
    KlSource *source = kl_project_find_edited(edited, paths->pdata[i]);
    g_autoptr(KlMimic) mimic = source != NULL ? kl_mimic_parse(source, diagnostics)
                                              : kl_mimic_read(paths->pdata[i], NULL, diagnostics);
    if (mimic != NULL)
      g_ptr_array_add(panels, kl_mimic_panel_new(mimic, program, diagnostics));
  }
  g_ptr_array_sort(panels, compare_orders);
  for (guint i = 0; i < panels->len; i++)
    kl_mimic_panel_check_links(panels->pdata[i], panels, diagnostics);
  return panels;
}

char *kl_mimics_add(const KlProject *project, const char *title, GError **error) {
  if (project->folder == NULL) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("only a project can have panels"));
    return NULL;
  }
  g_autofree char *folder = kl_path_resolve(project->folder, FOLDER, error);
  if (folder == NULL)
    return NULL;
  /* If this fails, so does the writing, which says why. */
  g_mkdir_with_parents(folder, 0777);
  g_autofree char *path =
      kl_path_make_unused(folder, "", title[0] != '\0' ? title : "panel", KL_MIMIC_EXTENSION);
  g_autofree char *text = kl_mimic_format_file(title);
  return kl_text_write(path, text, (KlTextFormat){ 0 }, error) ? g_steal_pointer(&path) : NULL;
}
