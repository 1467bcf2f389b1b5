/* Starting a project and changing one. project.xml is edited as text, so all else in it stays. */
#include "engine/diagram/edit.h"
#include "engine/base/error.h"
#include "engine/base/path.h"
#include "engine/lang/fbd/fbd.h"
#include "engine/project/document.h"

#include <errno.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <string.h>

#define TABLE_HEADER "name,position,description,unit,initial,min,max\n"

static bool is_taken(const char *path) {
  return g_file_test(path, G_FILE_TEST_EXISTS) || g_file_test(path, G_FILE_TEST_IS_SYMLINK);
}

static bool write_file(const char *path, const char *text, KlTextFormat format, GError **error) {
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *name = g_filename_display_name(path);
  if (g_mkdir_with_parents(folder, 0777) != 0) {
    int code = errno;
    g_set_error_literal(error, G_FILE_ERROR, g_file_error_from_errno(code), g_strerror(code));
  } else if (kl_text_write(path, text, format, error)) {
    return true;
  }
  g_prefix_error(error, _("cannot write “%s”: "), name);
  return false;
}

static char *format_new_project(const char *folder, const char *program) {
  g_autofree char *absolute = g_canonicalize_filename(folder, NULL);
  g_autofree char *name = g_filename_display_basename(absolute);
  for (char *at = name; *at != '\0'; at++)
    *at = g_ascii_iscntrl(*at) ? ' ' : *at;
  return g_markup_printf_escaped("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
                                 "<project version=\"%d\" name=\"%s\">\n"
                                 "  <cycle period=\"100ms\"/>\n"
                                 "  <variables file=\"variables.csv\"/>\n"
                                 "  <programs>\n"
                                 "    <program file=\"%s\"/>\n"
                                 "  </programs>\n"
                                 "  <trend>\n"
                                 "    <pen variable=\"ВА1\"/>\n"
                                 "    <pen variable=\"ДВ1\"/>\n"
                                 "  </trend>\n"
                                 "</project>\n",
                                 KL_PROJECT_VERSION, name, program);
}

/* A block that compares the level with a limit. */
static KlPinAddress draw_comparison(KlDiagramEdit *edit, uint64_t level, const char *function,
                                    const char *limit) {
  uint64_t constant = kl_diagram_edit_add(edit, KL_FBD_READ, limit, (KlSpot){ 0 });
  uint64_t block = kl_diagram_edit_add_block(edit, kl_catalogue_find(function), (KlSpot){ 0 });
  kl_diagram_edit_connect(edit, (KlPinAddress){ level, "", true },
                          (KlPinAddress){ block, "Вход1", false });
  kl_diagram_edit_connect(edit, (KlPinAddress){ constant, "", true },
                          (KlPinAddress){ block, "Вход2", false });
  return (KlPinAddress){ block, "Выход", true };
}

static char *draw_new_program(const char *comment) {
  const KlSpot anywhere = { 0 };
  g_autofree char *empty = kl_diagram_format_file("Главная");
  g_autoptr(KlSource) source = kl_source_new("", empty);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlFbdFile) file = kl_fbd_file_read(source, diagnostics);
  g_autoptr(KlDiagramEdit) edit = kl_diagram_edit_begin(file, "Главная");
  kl_diagram_edit_add(edit, KL_FBD_COMMENT, comment, anywhere);
  uint64_t level = kl_diagram_edit_add(edit, KL_FBD_READ, "ВА1", anywhere);
  KlPinAddress low = draw_comparison(edit, level, "Меньше", "20");
  KlPinAddress high = draw_comparison(edit, level, "Больше", "80");
  uint64_t latch = kl_diagram_edit_add_block(edit, kl_catalogue_find("ТригСброс"), anywhere);
  uint64_t pump = kl_diagram_edit_add(edit, KL_FBD_WRITE, "ДВ1", anywhere);
  kl_diagram_edit_connect(edit, low, (KlPinAddress){ latch, "Установка", false });
  kl_diagram_edit_connect(edit, high, (KlPinAddress){ latch, "Сброс", false });
  kl_diagram_edit_connect(edit, (KlPinAddress){ latch, "Выход", true },
                          (KlPinAddress){ pump, "", false });
  kl_diagram_edit_lay_out(edit);
  return kl_diagram_edit_finish(edit, NULL);
}

static char *format_new_program(const KlLanguage *language) {
  const char *comment = _("The pump starts when the level is low, and stops when it is high.");
  if (language == &kl_language_fbd)
    return draw_new_program(comment);
  if (language->dialect == KL_DIALECT_IEC)
    return g_strdup_printf("(* %s *)\n"
                           "PROGRAM main\n"
                           "  VAR\n"
                           "    level AT %%ID0 : REAL;\n"
                           "    pump AT %%QX0.0 : BOOL;\n"
                           "  END_VAR\n"
                           "  IF level < 20.0 THEN pump := TRUE; END_IF;\n"
                           "  IF level > 80.0 THEN pump := FALSE; END_IF;\n"
                           "END_PROGRAM\n",
                           comment);
  if (language->dialect == KL_DIALECT_KASKAD)
    return g_strdup_printf("// %s\n"
                           "BEGIN\n"
                           "  IF ВА1 < 20.0 THEN ДВ1 := TRUE; END_IF;\n"
                           "  IF ВА1 > 80.0 THEN ДВ1 := FALSE; END_IF;\n"
                           "END;\n",
                           comment);
  return g_strdup_printf(": %s\n"
                         "Программа Главная\n"
                         "Начало\n"
                         "  Если ВА1 < 20 { ДВ1 = 1 }\n"
                         "  Если ВА1 > 80 { ДВ1 = 0 }\n"
                         "Конец\n",
                         comment);
}

static char *format_new_table(const KlLanguage *language) {
  if (language->dialect == KL_DIALECT_IEC)
    return g_strdup_printf("name,location,position,description,unit,initial,min,max\n"
                           "ВА1,%%ID0,LT-1,%s,%%,50,0,100\n"
                           "ДВ1,%%QX0.0,P-1,%s,,,,\n",
                           _("Level"), _("Pump"));
  return g_strdup_printf(TABLE_HEADER "ВА1,LT-1,%s,%%,50,0,100\n"
                                      "ДВ1,P-1,%s,,,,\n",
                         _("Level"), _("Pump"));
}

bool kl_project_create(const char *folder, const KlLanguage *language, GError **error) {
  enum { FILE_COUNT = 3 };
  g_autofree char *program_name = g_strconcat("main", language->extension, NULL);
  g_autofree char *project = format_new_project(folder, program_name);
  g_autofree char *program = format_new_program(language);
  g_autofree char *table = format_new_table(language);
  const struct {
    const char *name, *text;
    KlTextFormat format;
  } files[FILE_COUNT] = {
    { .name = KL_PROJECT_FILE, .text = project },
    { .name = program_name, .text = program },
    /* Without the mark, Excel takes UTF-8 for a code page. */
    { .name = "variables.csv", .text = table, .format.has_bom = true },
  };

  g_auto(GStrv) paths = g_new0(char *, FILE_COUNT + 1);
  for (int i = 0; i < FILE_COUNT; i++) {
    paths[i] = kl_path_is_project_file(files[i].name)
                   ? kl_project_find_file(folder)
                   : g_build_filename(folder, files[i].name, NULL);
    if (is_taken(paths[i])) {
      g_autofree char *name = g_filename_display_name(paths[i]);
      g_set_error(error, G_FILE_ERROR, G_FILE_ERROR_EXIST, _("“%s” already exists"), name);
      return false;
    }
  }
  for (int i = 0; i < FILE_COUNT; i++) {
    if (!write_file(paths[i], files[i].text, files[i].format, error)) {
      while (i-- > 0)
        g_unlink(paths[i]);
      return false;
    }
  }
  return true;
}

/* "насос 2.krg" gives "Программа_насос_2", which no keyword or variable can be. */
static char *name_program(const char *prefix, const char *path) {
  g_autofree char *stem = kl_path_get_stem(path);
  GString *name = g_string_new(prefix);
  for (const char *at = stem; *at != '\0'; at = g_utf8_next_char(at)) {
    gunichar character = g_utf8_get_char(at);
    g_string_append_unichar(name, g_unichar_isalnum(character) ? character : '_');
  }
  return g_string_free(name, FALSE);
}

static char *format_empty_program(const char *path) {
  const KlLanguage *language = kl_language_for_path(path);
  if (language->dialect == KL_DIALECT_KASKAD)
    return g_strdup("VAR\nEND_VAR\n\nBEGIN\n\nEND;\n");
  bool is_iec = language->dialect == KL_DIALECT_IEC;
  g_autofree char *name = name_program(is_iec ? "Program_" : "Программа_", path);
  if (is_iec)
    return g_strdup_printf("PROGRAM %s\n  VAR\n  END_VAR\n\nEND_PROGRAM\n", name);
  return language == &kl_language_fbd ? kl_diagram_format_file(name)
                                      : g_strdup_printf("Программа %s\nНачало\n\nКонец\n", name);
}

/* Where the line end and the spaces before an element begin. */
static uint32_t find_indent(const char *text, uint32_t offset) {
  while (text[offset - 1] == ' ' || text[offset - 1] == '\t')
    offset--;
  return offset - (text[offset - 1] == '\n');
}

static char *insert_program(const KlProjectDocument *document, const char *file_name) {
  const char *text = kl_source_get_text(document->source);
  const GPtrArray *siblings = document->programs->children;
  const KlXmlElement *last = siblings->pdata[siblings->len - 1];
  uint32_t indent = find_indent(text, last->origin.offset);
  uint32_t end = document->programs->last_tag;
  while (g_ascii_isspace(text[end - 1]))
    end--;

  g_autofree char *element = g_markup_printf_escaped("<program file=\"%s\"/>", file_name);
  return g_strdup_printf("%.*s%.*s%s%s", (int)end, text, (int)(last->origin.offset - indent),
                         text + indent, element, text + end);
}

static bool check_can_add(const KlProject *project, const char *file_name, GError **error) {
  bool is_plain = g_utf8_validate(file_name, -1, NULL);
  for (const char *at = file_name; *at != '\0'; at++)
    is_plain &= !g_ascii_iscntrl(*at);
  if (project->folder == NULL)
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("programs can be added only to a project"));
  else if (!is_plain)
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("the name has an unprintable character"));
  return project->folder != NULL && is_plain;
}

/* The file may have been edited since it was opened. */
static KlProject *reopen(const KlProject *project, GError **error) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  KlProject *current = kl_project_open(project->path, diagnostics);
  if (current == NULL)
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("%s has errors; correct them first"),
                KL_PROJECT_FILE);
  return current;
}

/* Writes a file, unless it exists, and the project.xml that names it: both or neither. */
static bool write_with_project(const KlProject *project, const char *xml, const char *path,
                               const char *text, KlTextFormat format, GError **error) {
  bool is_new = !is_taken(path);
  if (is_new && !write_file(path, text, format, error))
    return false;
  if (write_file(project->path, xml, project->document->format, error))
    return true;
  if (is_new)
    g_unlink(path);
  return false;
}

bool kl_project_add_program(KlProject *project, const char *file_name, GError **error) {
  if (!check_can_add(project, file_name, error))
    return false;
  g_autoptr(KlProject) current = reopen(project, error);
  g_autofree char *path =
      current != NULL ? kl_project_resolve_program(current, file_name, error) : NULL;
  if (path == NULL)
    return false;

  g_autofree char *program = format_empty_program(path);
  g_autofree char *xml = insert_program(current->document, file_name);
  if (!write_with_project(current, xml, path, program, (KlTextFormat){ 0 }, error))
    return false;
  g_ptr_array_add(project->programs, g_steal_pointer(&path));
  return true;
}

static char *insert_table(const KlProjectDocument *document) {
  const char *text = kl_source_get_text(document->source);
  uint32_t start = document->programs->origin.offset;
  uint32_t indent = find_indent(text, start);
  return g_strdup_printf("%.*s<variables file=\"variables.csv\"/>%s", (int)start, text,
                         text + indent);
}

bool kl_project_add_table(KlProject *project, GError **error) {
  g_autoptr(KlProject) current = reopen(project, error);
  if (current == NULL)
    return false;
  if (current->folder == NULL || current->variables_path != NULL) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID,
                        _("a table can be added only to a project that has none"));
    return false;
  }
  g_autofree char *path = g_build_filename(current->folder, "variables.csv", NULL);
  g_autofree char *xml = insert_table(current->document);
  if (!write_with_project(current, xml, path, TABLE_HEADER, (KlTextFormat){ .has_bom = true },
                          error))
    return false;
  g_free(project->variables_path);
  project->variables_path = g_steal_pointer(&path);
  return true;
}
