#include "app/cli/render.h"

#include "app/cli/output.h"
#include "engine/base/name.h"
#include "engine/base/path.h"
#include "engine/diagram/from-diagram.h"
#include "engine/diagram/from-text.h"
#include "engine/mimic/files.h"
#include "engine/project/project.h"

#include <glib/gi18n-lib.h>
#include <string.h>

typedef struct {
  char *path, *output, *unit, *theme; /* as typed */
  KlPictureFormat format;
  KlLook look;
  KlProject *project;
  const char *only_file; /* of the project's programs, the one that PATH is; or NULL */
  KlDiagnostics *diagnostics;
  KlTree *tree;
} Render;

static void clear_render(Render *render) {
  g_free(render->path);
  g_free(render->output);
  g_free(render->unit);
  g_free(render->theme);
  g_clear_pointer(&render->tree, kl_tree_unref);
  g_clear_pointer(&render->diagnostics, kl_diagnostics_free);
  g_clear_pointer(&render->project, kl_project_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Render, clear_render)

static KlPictureFormat find_format(const char *path) {
  static const char *const extensions[] = { ".svg", ".pdf", ".png" };
  for (KlPictureFormat format = 0; format < KL_PICTURE_COUNT; format++)
    if (kl_path_has_extension(path, extensions[format]))
      return format;
  return KL_PICTURE_COUNT;
}

static const KlPalette *find_palette(const char *theme, KlPictureFormat format) {
  if (theme == NULL)
    return format == KL_PICTURE_PDF ? &kl_palette_print : &kl_palette_light;
  return g_str_equal(theme, "light")   ? &kl_palette_light
         : g_str_equal(theme, "dark")  ? &kl_palette_dark
         : g_str_equal(theme, "print") ? &kl_palette_print
                                       : NULL;
}

KlExit kl_render_check_output(const char *output, KlPictureFormat *format) {
  if (output == NULL)
    return kl_cli_usage_error(_("%s is missing"), "-o");
  *format = find_format(output);
  if (*format == KL_PICTURE_COUNT)
    return kl_cli_usage_error(_("“%s” must end in .svg, .pdf or .png"), output);
  return KL_EXIT_SUCCESS;
}

static KlExit check_options(Render *render) {
  KlExit status = kl_render_check_output(render->output, &render->format);
  if (status != KL_EXIT_SUCCESS)
    return status;
  render->look.palette = find_palette(render->theme, render->format);
  if (render->look.palette == NULL)
    return kl_cli_usage_error(_("“%s” is not a theme; the themes are light, dark and print"),
                              render->theme);
  return KL_EXIT_SUCCESS;
}

/* A program may need the table and the other programs of the nearest project, if that lists it. */
static void open_enclosing_project(Render *render) {
  g_autoptr(GString) folder = g_string_new(NULL);
  g_autofree char *start = g_path_get_dirname(render->path);
  g_autofree char *absolute = g_canonicalize_filename(start, NULL);
  g_string_assign(folder, start);
  for (const char *at = absolute; at != NULL; at = strchr(at + 1, G_DIR_SEPARATOR)) {
    g_autofree char *file = kl_project_find_file(folder->str);
    if (g_file_test(file, G_FILE_TEST_IS_REGULAR)) {
      g_autoptr(KlDiagnostics) unshown = kl_diagnostics_new();
      g_autoptr(KlProject) project = kl_project_open(file, unshown);
      render->only_file = project != NULL ? kl_output_find_program(render->path, project) : NULL;
      render->project = render->only_file != NULL ? g_steal_pointer(&project) : NULL;
      return;
    }
    g_string_append(folder, G_DIR_SEPARATOR_S "..");
  }
}

static void analyse(Render *render) {
  render->diagnostics = kl_diagnostics_new();
  if (g_file_test(render->path, G_FILE_TEST_IS_REGULAR))
    open_enclosing_project(render);
  if (render->project == NULL)
    render->project = kl_project_open(render->path, render->diagnostics);
  if (render->project != NULL)
    render->tree = kl_project_analyse(render->project, NULL, render->diagnostics);
  kl_cli_print_diagnostics(render->diagnostics);
}

static bool can_draw(const Render *render, const KlUnit *unit) {
  return unit->outer == NULL &&
         (render->only_file == NULL ||
          g_str_equal(kl_source_get_path(unit->origin.source), render->only_file));
}

/* The KlUnit elements that can be drawn: first those that run, then the others, then instances. */
static GPtrArray *list_units(const Render *render) {
  enum { RUNNING, OTHER, INSTANCE, RANK_COUNT };
  const KlTree *tree = render->tree;
  GPtrArray *units = g_ptr_array_new();
  for (int rank = RUNNING; rank < RANK_COUNT; rank++) {
    const GPtrArray *list = rank == RUNNING ? tree->entries : tree->units;
    for (guint i = 0; i < list->len; i++) {
      KlUnit *unit = list->pdata[i];
      if (can_draw(render, unit) && unit->is_copy == (rank == INSTANCE) &&
          (rank != OTHER || !g_ptr_array_find(tree->entries, unit, NULL)))
        g_ptr_array_add(units, unit);
    }
  }
  return units;
}

/* NULL after reporting that there is none. */
static const KlUnit *find_unit(const GPtrArray *units, const char *typed) {
  g_autofree char *name = g_utf8_make_valid(typed, -1);
  g_autofree char *key = kl_name_key(name, -1);
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, name);
  for (guint i = 0; i < units->len; i++) {
    const KlUnit *unit = units->pdata[i];
    if (g_str_equal(unit->name.key, key))
      return unit;
    kl_suggestion_offer(&suggestion, unit->name.text);
  }
  if (suggestion.best != NULL)
    kl_cli_error(_("there is no unit “%s” to draw; did you mean “%s”?"), name, suggestion.best);
  else
    kl_cli_error(_("there is no unit “%s” to draw"), name);
  return NULL;
}

static KlScene *make_scene(const Render *render, const KlUnit *unit) {
  if (unit->diagram == NULL)
    return kl_scene_from_text(render->tree, unit);
  return kl_scene_from_diagram(unit->diagram->diagram, unit->diagram, render->tree,
                               render->diagnostics);
}

/* The KlScene elements; none after reporting why. */
static GPtrArray *make_scenes(const Render *render) {
  GPtrArray *scenes = g_ptr_array_new_with_free_func((GDestroyNotify)kl_scene_free);
  g_autoptr(GPtrArray) units = list_units(render);
  if (units->len == 0) {
    kl_cli_error(_("“%s” has nothing to draw"), render->path);
  } else if (render->unit == NULL && render->format == KL_PICTURE_PDF) {
    for (guint i = 0; i < units->len && !((const KlUnit *)units->pdata[i])->is_copy; i++)
      g_ptr_array_add(scenes, make_scene(render, units->pdata[i]));
  } else {
    const KlUnit *unit = render->unit != NULL ? find_unit(units, render->unit) : units->pdata[0];
    if (unit != NULL)
      g_ptr_array_add(scenes, make_scene(render, unit));
  }
  return scenes;
}

static GBytes *export(const Render *render, const GPtrArray *scenes, GError **error) {
  if (render->format == KL_PICTURE_PDF)
    return kl_scenes_export_pdf(scenes, render->project->name, &render->look, NULL, error);
  if (render->format == KL_PICTURE_SVG)
    return kl_scene_export_svg(scenes->pdata[0], &render->look, error);
  double zoom = 0;
  GBytes *bytes = kl_scene_export_png(scenes->pdata[0], &render->look, &zoom, error);
  if (bytes != NULL && zoom < 1)
    kl_cli_warning(
        _("the picture is reduced to %.0f %% to fit a PNG file; PDF and SVG keep it sharp"),
        zoom * 100);
  return bytes;
}

bool kl_render_save(const char *path, GBytes *bytes) {
  KlOutput output;
  if (!kl_output_open(&output, path))
    return false;
  gsize size = 0;
  GString contents = { .str = (char *)g_bytes_get_data(bytes, &size) };
  contents.len = size;
  kl_output_truncate(&output);
  kl_output_write(&output, &contents);
  return kl_output_close(&output);
}

static KlExit draw(const Render *render) {
  if (kl_output_find_program(render->output, render->project) != NULL)
    return kl_cli_usage_error(_("“%s” is one of the programs"), render->output);
  g_autoptr(GPtrArray) scenes = make_scenes(render);
  if (scenes->len == 0)
    return KL_EXIT_ERROR;
  g_autoptr(GError) error = NULL;
  g_autoptr(GBytes) bytes = export(render, scenes, &error);
  if (bytes == NULL)
    return kl_cli_error(_("cannot write “%s”: %s"), render->output, error->message);
  return kl_render_save(render->output, bytes) && !kl_diagnostics_has_errors(render->diagnostics)
             ? KL_EXIT_SUCCESS
             : KL_EXIT_ERROR;
}

KlExit kl_command_render(char **arguments) {
  for (char **argument = arguments + 1; *argument != NULL; argument++) {
    if (kl_path_is_mimic(*argument) && !g_str_equal(argument[-1], "--unit"))
      return kl_render_mimic(arguments, *argument);
  }
  g_auto(Render) render = { 0 };
  const GOptionEntry options[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &render.output,
      N_("The picture to write: .svg, .pdf or .png"), N_("FILE") },
    KL_CLI_OPTION("unit", &render.unit, N_("The unit or nested instance to draw"), N_("NAME")),
    KL_CLI_OPTION("theme", &render.theme, N_("The colours: light, dark or print"), N_("THEME")),
    G_OPTION_ENTRY_NULL,
  };
  const KlSyntax syntax = {
    .operand = _("PATH"),
    .summary = _("Draws a program as a diagram. PATH is a project’s folder or a program.\n"
                 "For a mimic panel, see “klapan render FILE.mimic --help”."),
    .options = { options },
  };
  KlExit status = KL_EXIT_SUCCESS;
  if (!kl_cli_parse(&syntax, arguments, &render.path, &status))
    return status;
  status = check_options(&render);
  if (status != KL_EXIT_SUCCESS)
    return status;
  analyse(&render);
  return render.tree != NULL ? draw(&render) : KL_EXIT_ERROR;
}
