/* Runs a project as `klapan run` does, and draws one of its panels as it is at the end. */
#include "app/cli/render.h"

#include "app/cli/run.h"
#include "engine/mimic/files.h"
#include "engine/mimic/history.h"

#include <glib/gi18n-lib.h>
#include <string.h>

enum { MAX_SIDE = 8000 };

typedef struct {
  char *output, *theme, *size_text; /* as typed */
  KlPictureFormat format;
  KlSpot size; /* zero for the panel's own */
  KlMimicLook look;
  KlMimicPanel *panel;
  KlMimicHistory *history;
  const uint8_t *image;
} Picture;

static void clear_picture(Picture *picture) {
  g_free(picture->output);
  g_free(picture->theme);
  g_free(picture->size_text);
  g_clear_pointer(&picture->history, kl_mimic_history_free);
  g_clear_pointer(&picture->panel, kl_mimic_panel_free);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Picture, clear_picture)

static bool parse_size(const char *text, KlSpot *size) {
  g_auto(GStrv) sides = g_strsplit(text, "x", 2);
  guint64 width = 0, height = 0;
  if (g_strv_length(sides) != 2 ||
      !g_ascii_string_to_unsigned(sides[0], 10, 1, MAX_SIDE, &width, NULL) ||
      !g_ascii_string_to_unsigned(sides[1], 10, 1, MAX_SIDE, &height, NULL))
    return false;
  *size = (KlSpot){ (double)width, (double)height };
  return true;
}

static KlExit check_options(Picture *picture) {
  bool is_dark = g_strcmp0(picture->theme, "dark") == 0;
  picture->look.palette = is_dark ? &kl_mimic_palette_dark : &kl_mimic_palette_light;
  if (picture->theme != NULL && !is_dark && !g_str_equal(picture->theme, "light"))
    return kl_cli_usage_error(_("“%s” is not a theme; a panel’s themes are light and dark"),
                              picture->theme);
  if (picture->size_text != NULL && !parse_size(picture->size_text, &picture->size))
    return kl_cli_usage_error(_("“%s” is not a size such as 1366x640, up to %d a side"),
                              picture->size_text, MAX_SIDE);
  return kl_render_check_output(picture->output, &picture->format);
}

/* Leaves the options of the run in `arguments`. */
static KlExit take_options(Picture *picture, char ***arguments) {
  const GOptionEntry entries[] = {
    { "output", 'o', 0, G_OPTION_ARG_FILENAME, &picture->output, NULL, NULL },
    KL_CLI_OPTION("theme", &picture->theme, NULL, NULL),
    KL_CLI_OPTION("size", &picture->size_text, NULL, NULL),
    G_OPTION_ENTRY_NULL,
  };
  g_autoptr(GOptionContext) context = g_option_context_new(NULL);
  g_option_context_set_help_enabled(context, FALSE);
  g_option_context_set_ignore_unknown_options(context, TRUE);
  g_option_context_add_main_entries(context, entries, NULL);
  g_autoptr(GError) error = NULL;
  if (!g_option_context_parse_strv(context, arguments, &error))
    return kl_cli_usage_error("%s", error->message);
  const char *const *rest = (const char *const *)*arguments;
  return g_strv_contains(rest, "--help") || g_strv_contains(rest, "-h") ? KL_EXIT_SUCCESS
                                                                        : check_options(picture);
}

/* With the project in the panel's place, and with an end. */
static char **make_run_arguments(char **arguments, const char *path) {
  static const char *const ends[] = { "--for", "--cycles", "--replay" };
  g_autofree char *folder = kl_mimic_find_project(path);
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  bool has_end = false;
  for (char **argument = arguments; *argument != NULL; argument++)
    for (size_t i = 0; i < G_N_ELEMENTS(ends); i++)
      has_end |=
          g_str_has_prefix(*argument, ends[i]) && strchr("=", (*argument)[strlen(ends[i])]) != NULL;
  g_strv_builder_add(builder, arguments[0]);
  if (!has_end)
    g_strv_builder_add(builder, "--cycles=1");
  for (char **argument = arguments + 1; *argument != NULL; argument++)
    g_strv_builder_add(builder, g_str_equal(*argument, path) ? folder : *argument);
  return g_strv_builder_end(builder);
}

static void follow_cycle(const uint8_t *image, void *history) {
  kl_mimic_history_add(history, image);
}

static void draw(cairo_t *cairo, void *data) {
  const Picture *picture = data;
  kl_mimic_panel_paint(picture->panel, cairo, picture->size, picture->image, &picture->look);
}

static KlExit run_and_draw(Picture *picture, KlRun *run) {
  picture->history = kl_mimic_history_new(picture->panel);
  picture->look.get_samples = kl_mimic_history_get_samples;
  picture->look.samples_data = picture->history;
  picture->image = kl_runtime_get_image(run->runtime);
  if (picture->size.x == 0)
    picture->size = kl_mimic_panel_get_mimic(picture->panel)->size;
  KlExit status = kl_run_to_end(run, follow_cycle, picture->history);
  g_autoptr(GError) error = NULL;
  g_autoptr(GBytes) bytes =
      kl_picture_export(picture->format, picture->size, draw, picture, &error);
  if (bytes == NULL)
    return kl_cli_error(_("cannot write “%s”: %s"), picture->output, error->message);
  return kl_render_save(picture->output, bytes) ? status : KL_EXIT_ERROR;
}

KlExit kl_render_mimic(char **arguments, const char *path) {
  g_auto(Picture) picture = { 0 };
  g_auto(GStrv) rest = g_strdupv(arguments);
  KlExit status = take_options(&picture, &rest);
  if (status != KL_EXIT_SUCCESS)
    return status;
  g_auto(GStrv) run_arguments = make_run_arguments(rest, path);
  g_auto(KlRun) run = { 0 };
  if (!kl_run_start(&run,
                    _("klapan render FILE.mimic -o PICTURE [--theme light|dark] [--size 1366x640]\n"
                      "runs the panel’s project, by default for one cycle, and draws the panel."),
                    run_arguments, &status))
    return status;

  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlMimic) mimic = kl_mimic_read(path, NULL, diagnostics);
  if (mimic != NULL)
    picture.panel = kl_mimic_panel_new(mimic, run.job.program, diagnostics);
  kl_cli_print_diagnostics(diagnostics);
  status = mimic != NULL ? run_and_draw(&picture, &run) : KL_EXIT_ERROR;
  return status == KL_EXIT_SUCCESS && kl_diagnostics_has_errors(diagnostics) ? KL_EXIT_ERROR
                                                                             : status;
}
