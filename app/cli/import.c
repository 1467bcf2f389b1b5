#include "app/cli/cli.h"
#include "engine/base/limits.h"
#include "engine/base/source-file.h"
#include "engine/points/exchange-import.h"
#include "engine/project/project.h"

#include <glib/gi18n-lib.h>

/* A variable that a program keeps for itself must not become a signal. */
static void note_used_points(KlExchangeImport *import, const KlProject *project) {
  g_autoptr(KlDiagnostics) ignored = kl_diagnostics_new();
  g_autoptr(KlTree) tree = kl_project_analyse(project, NULL, ignored);
  for (guint i = 0; i < tree->variables->len; i++) {
    const KlVariable *variable = tree->variables->pdata[i];
    if (variable->storage != KL_STORAGE_POINT)
      continue;
    KlPointId id = variable->point->id;
    import->highest[id.kind] = MAX(import->highest[id.kind], id.number);
  }
}

static bool extend_table(KlExchangeImport *import, const KlExchangeDescription *description,
                         KlProject *project, KlDiagnostics *diagnostics) {
  g_autoptr(GError) error = NULL;
  note_used_points(import, project);
  if (project->variables_path == NULL && !kl_project_add_table(project, &error)) {
    kl_diagnostics_file_error(diagnostics, project->path, error);
    return false;
  }
  const char *path = project->variables_path;
  KlTextFormat format;
  g_autoptr(KlSource) table = kl_source_read(path, KL_MAX_TABLE_BYTES, &format, diagnostics);
  g_autofree char *text =
      table != NULL ? kl_exchange_import(import, description, table, diagnostics) : NULL;
  if (text != NULL && import->added > 0 && !kl_text_write(path, text, format, &error))
    kl_diagnostics_file_error(diagnostics, path, error);
  return text != NULL && error == NULL;
}

static KlExit import_into(KlExchangeImport *import, const char *file, const char *project_path) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlExchangeDescription) description = kl_exchange_description_read(file, diagnostics);
  g_autoptr(KlProject) project =
      project_path != NULL ? kl_project_open(project_path, diagnostics) : NULL;
  g_autofree char *table = NULL;
  if (description != NULL && project_path == NULL)
    table = kl_exchange_import(import, description, NULL, diagnostics);
  bool is_done = table != NULL || (description != NULL && project != NULL &&
                                   extend_table(import, description, project, diagnostics));
  kl_cli_print_diagnostics(diagnostics);
  if (!is_done)
    return KL_EXIT_ERROR;

  g_autofree char *device = kl_exchange_format_device(description, import->board,
                                                      project != NULL ? project->folder : NULL);
  if (table != NULL)
    fputs(table, stdout);
  else
    printf(_("Signals added to the variable table: %u of %u.\n"), import->added,
           description->signals->len);
  fprintf(table != NULL ? stderr : stdout, "%s\n  %s\n",
          _("To read them, put this inside <hardware> in project.xml, with the data file’s name:"),
          device);
  return KL_EXIT_SUCCESS;
}

KlExit kl_command_import(char **arguments) {
  g_autofree char *board_text = NULL;
  g_auto(GStrv) operands = NULL;
  const GOptionEntry options[] = {
    KL_CLI_OPTION("board", &board_text, N_("The board of the new variables; by default, from 200"),
                  "N"),
    G_OPTION_ENTRY_NULL,
  };
  const KlSyntax syntax = {
    .operand = _("FILE [PROJECT]"),
    .operands = &operands,
    .summary = _("Adds the signals of a file exchange’s description to a project’s variable "
                 "table. With no project, prints a table."),
    .options = { options },
  };
  KlExit status = KL_EXIT_SUCCESS;
  if (!kl_cli_parse(&syntax, arguments, NULL, &status))
    return status;
  if (g_strv_length(operands) > 2)
    return kl_cli_usage_error(_("unexpected argument “%s”"), operands[2]);
  guint64 board = 0;
  if (board_text != NULL && !g_ascii_string_to_unsigned(board_text, 10, 1, UINT8_MAX, &board, NULL))
    return kl_cli_usage_error(_("--board: “%s” is not a board from 1 to 255"), board_text);
  return import_into(&(KlExchangeImport){ .board = (int)board }, operands[0], operands[1]);
}
