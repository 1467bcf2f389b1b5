/* Reading the words of a debugger's command: numbers, names and places in the text. */
#include "app/cli/cli.h"
#include "app/cli/debug-console.h"
#include "engine/base/error.h"
#include "engine/base/name.h"
#include "engine/lang/characters.h"

#include <glib/gi18n-lib.h>

bool kl_console_refuse(GError **error, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_propagate_error(error, g_error_new_valist(KL_ERROR, KL_ERROR_INVALID, format, arguments));
  va_end(arguments);
  return false;
}

char *kl_console_take_word(const char **text) {
  const char *start = *text, *end = start;
  while (*end != '\0' && !kl_is_space(end))
    end = g_utf8_next_char(end);
  for (*text = end; kl_is_space(*text);)
    *text = g_utf8_next_char(*text);
  return g_strndup(start, (gsize)(end - start));
}

char *kl_console_unquote(const char *text) {
  size_t length = strlen(text);
  bool is_quoted = length >= 2 && text[0] == '"' && text[length - 1] == '"';
  return is_quoted ? g_strndup(text + 1, length - 2) : g_strdup(text);
}

bool kl_console_parse_number(const char *text, uint64_t least, uint64_t *number, GError **error) {
  guint64 parsed = 0;
  if (!g_ascii_string_to_unsigned(text, 10, least, INT64_MAX, &parsed, NULL))
    return kl_console_refuse(error, _("“%s” is not a whole number from %d"), text, (int)least);
  *number = parsed;
  return true;
}

KlFrame kl_console_get_frame(const KlConsole *console) {
  g_autoptr(GArray) frames = kl_debugger_get_frames(console->debugger);
  return frames->len > 0 ? g_array_index(frames, KlFrame, 0) : (KlFrame){ 0 };
}

KlOrigin kl_console_get_focus(const KlConsole *console) {
  KlFrame frame = kl_console_get_frame(console);
  const KlUnit *main = kl_program_get_tree(console->program)->entries->pdata[0];
  return frame.unit != NULL ? frame.origin : main->origin;
}

/* One that gives no whole number stays as it is, for the search to refuse. */
static void append_index(const KlConsole *console, GString *name, const char *text) {
  const uint8_t *image = kl_console_get_image(console);
  g_autoptr(KlExpression) index =
      kl_expression_new(console->program, text, kl_console_get_frame(console).unit, NULL);
  g_autofree char *overrun = index != NULL ? kl_expression_describe_overrun(index, image) : NULL;
  if (index != NULL && overrun == NULL && kl_type_is_integer(kl_expression_get_type(index)))
    kl_value_append(name, kl_expression_evaluate(index, image));
  else
    g_string_append(name, text);
}

char *kl_console_fix_indices(const KlConsole *console, const char *name) {
  GString *fixed = g_string_new(NULL);
  while (*name != '\0') {
    char mark = *name++;
    g_string_append_c(fixed, mark);
    if (mark != '[' && mark != ',')
      continue;
    g_autofree char *index = g_strndup(name, kl_cli_span_name(name, ",]"));
    append_index(console, fixed, index);
    name += strlen(index);
  }
  return g_string_free(fixed, FALSE);
}

bool kl_console_find(const KlConsole *console, const char *name, KlPlace *place, GError **error) {
  g_autofree char *fixed = kl_console_fix_indices(console, name);
  return kl_program_find(console->program, fixed, kl_console_get_frame(console).unit, place, error);
}

int kl_console_count_lines(const KlSource *source) {
  return kl_source_get_position(source, MAX(kl_source_get_length(source), 1) - 1).line;
}

static char *fold_path(const char *path) {
  g_autofree char *valid = g_utf8_make_valid(path, -1);
  return g_strdelimit(kl_name_key(valid, -1), "\\", '/');
}

/* By its path, or by any ending of that which only one file has. */
static KlSource *find_source(const KlTree *tree, const char *name, GError **error) {
  g_autofree char *named = g_canonicalize_filename(name, NULL);
  g_autofree char *slashed = g_strconcat("/", name, NULL);
  g_autofree char *ending = fold_path(slashed);
  KlSource *found = NULL;
  guint count = 0;
  for (guint i = 0; i < tree->sources->len; i++) {
    KlSource *source = tree->sources->pdata[i];
    g_autofree char *path = g_canonicalize_filename(kl_source_get_path(source), NULL);
    g_autofree char *folded = fold_path(path);
    if (g_str_equal(path, named))
      return source;
    if (g_str_has_suffix(folded, ending)) {
      found = source;
      count++;
    }
  }
  if (count == 1)
    return found;
  kl_console_refuse(error,
                    count == 0 ? _("the project has no program file “%s”")
                               : _("several files are called “%s”; give the folder too"),
                    name);
  return NULL;
}

const KlUnit *kl_console_find_unit(const KlConsole *console, const char *name) {
  const GPtrArray *units = kl_program_get_tree(console->program)->units;
  g_autofree char *wanted = kl_name_fold(name);
  for (guint i = 0; i < units->len; i++) {
    const KlUnit *unit = units->pdata[i];
    g_autofree char *known = kl_name_fold(unit->name.text);
    if (g_str_equal(known, wanted))
      return unit;
  }
  return NULL;
}

static bool find_heading(const KlConsole *console, const char *name, KlOrigin *line,
                         GError **error) {
  const KlUnit *unit = kl_console_find_unit(console, name);
  if (unit == NULL)
    return kl_console_refuse(error, _("“%s” is not a LINE, a FILE:LINE or the name of a unit"),
                             name);
  *line = kl_source_get_line(unit->origin.source, kl_origin_get_start(unit->origin).line);
  return true;
}

bool kl_console_parse_line(const KlConsole *console, const char *text, KlOrigin *line,
                           GError **error) {
  const KlTree *tree = kl_program_get_tree(console->program);
  const char *colon = strrchr(text, ':');
  if (colon == NULL && *kl_skip_digits(text) != '\0')
    return find_heading(console, text, line, error);
  g_autofree char *file = colon != NULL ? g_strndup(text, (gsize)(colon - text)) : NULL;
  KlSource *source = file != NULL ? find_source(tree, file, error)
                                  : kl_origin_in_file(kl_console_get_focus(console)).source;
  uint64_t number = 0;
  if (source == NULL ||
      !kl_console_parse_number(colon != NULL ? colon + 1 : text, 1, &number, error))
    return false;
  int last = kl_console_count_lines(source);
  *line = kl_source_get_line(source, (int)MIN(number, (uint64_t)last));
  g_autofree char *end = kl_origin_describe(*line);
  return number <= (uint64_t)last || kl_console_refuse(error, _("the file ends at %s"), end);
}
