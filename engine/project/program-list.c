#include "engine/project/program-list.h"

#include "engine/base/limits.h"
#include "engine/base/path.h"
#include "engine/base/source-file.h"
#include "engine/project/document.h"

#include <glib/gi18n-lib.h>
#include <string.h>

#define LIST_FILE "programs.lst"

/* A controller's own list names compiled programs, whose sources have the same stems. */
static char *resolve_source(const char *folder, const char *name, const char *extension,
                            GError **error) {
  const char *dot = strrchr(name, '.');
  size_t stem = dot != NULL && strpbrk(dot, "/\\") == NULL ? (size_t)(dot - name) : strlen(name);
  g_autofree char *source = g_strdup_printf("%.*s%s", (int)stem, name, extension);
  return kl_path_resolve(folder, source, error);
}

/* The next line that is neither blank nor a comment, trimmed; of no length at the end. */
static KlOrigin next_entry(KlSource *source, const char **at) {
  for (;;) {
    const char *start = *at + strspn(*at, " \t\n");
    const char *end = *at = start + strcspn(start, "\n");
    if (*start != '\0' && strchr(":#;", *start) != NULL)
      continue;
    while (end > start && g_ascii_isspace(end[-1]))
      end--;
    return (KlOrigin){ source, start - kl_source_get_text(source), end - start };
  }
}

static char *resolve_entry(const char *folder, KlOrigin entry, GError **error) {
  g_autofree char *text = g_strndup(kl_source_get_text(entry.source) + entry.offset, entry.length);
  if (kl_language_for_path(text) != NULL)
    return kl_path_resolve(folder, text, error);
  for (size_t i = 0; kl_languages[i] != NULL; i++) {
    g_autofree char *path = resolve_source(folder, text, kl_languages[i]->extension, NULL);
    if (path != NULL && g_file_test(path, G_FILE_TEST_EXISTS) &&
        kl_project_check_program_name(path, NULL))
      return g_steal_pointer(&path);
  }
  return resolve_source(folder, text, ".krg", error);
}

/* A lone program's path is as the user typed it, so it may be spelt otherwise. */
static bool is_lone_program(const KlProject *project, const char *folder, const char *path) {
  g_autofree char *name = g_path_get_basename(project->path);
  g_autofree char *own = project->folder == NULL ? kl_path_resolve(folder, name, NULL) : NULL;
  return own != NULL && g_strcmp0(path, own) == 0;
}

static bool starts_with_lone_program(const KlProject *project, const char *folder,
                                     KlSource *source) {
  const char *at = kl_source_get_text(source);
  g_autofree char *first = resolve_entry(folder, next_entry(source, &at), NULL);
  return is_lone_program(project, folder, first);
}

/* Returns its index among the project's programs, or -1. */
static int add_entry(KlProject *project, const char *folder, KlOrigin entry,
                     KlDiagnostics *diagnostics) {
  g_autoptr(GError) error = NULL;
  g_autofree char *path = resolve_entry(folder, entry, &error);
  guint index = project->programs->len;
  if (path == NULL || !kl_project_check_program_name(path, &error)) {
    kl_diagnostics_error(diagnostics, entry, "bad-path", "%s", error->message);
    return -1;
  }
  if (is_lone_program(project, folder, path))
    return 0;
  if (g_ptr_array_find_with_equal_func(project->programs, path, g_str_equal, &index))
    return (int)index;
  if (!g_file_test(path, G_FILE_TEST_EXISTS)) {
    g_autofree char *name = g_filename_display_basename(path);
    kl_diagnostics_warning(diagnostics, entry, "missing-program",
                           _("there is no file “%s”, so program %u cannot be called"), name,
                           project->listed->len);
    return -1;
  }
  g_ptr_array_add(project->programs, g_steal_pointer(&path));
  return (int)index;
}

void kl_project_read_program_list(KlProject *project, KlDiagnostics *diagnostics) {
  g_autofree char *folder = g_path_get_dirname(project->path);
  g_autofree char *name = kl_path_find_spelling(folder, LIST_FILE);
  g_autofree char *path = kl_path_resolve(folder, name != NULL ? name : LIST_FILE, NULL);
  if (path == NULL || !g_file_test(path, G_FILE_TEST_EXISTS))
    return;
  /* The list beside a lone program may belong to another, and then its faults are no matter. */
  bool is_lone = project->folder == NULL;
  g_autoptr(KlDiagnostics) ignored = kl_diagnostics_new();
  g_autoptr(KlSource) source =
      kl_source_read(path, KL_MAX_SOURCE_BYTES, NULL, is_lone ? ignored : diagnostics);
  if (source == NULL || (is_lone && !starts_with_lone_program(project, folder, source)))
    return;

  const char *at = kl_source_get_text(source);
  for (KlOrigin entry; (entry = next_entry(source, &at)).length > 0;) {
    if (project->listed->len == KL_MAX_PROGRAMS) {
      kl_diagnostics_error(diagnostics, entry, "limit", _("a project has at most %d programs"),
                           KL_MAX_PROGRAMS);
      return;
    }
    int index = add_entry(project, folder, entry, diagnostics);
    if (kl_project_is_plant_program(project, index))
      kl_diagnostics_error(diagnostics, entry, "listed-plant-program",
                           _("this program has the role “plant”, so the controller cannot run it"));
    g_array_append_val(project->listed, index);
  }
}
