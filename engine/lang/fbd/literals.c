#include "engine/lang/fbd/literals.h"

#include "engine/base/time.h"
#include "engine/lang/characters.h"
#include "engine/lang/fbd/file.h"
#include "engine/lang/tree-build.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>
#include <string.h>

static bool is_made_of(const char *text, const char *characters) {
  return text[strspn(text, characters)] == '\0';
}

static bool read_word(const char *text, KlValue *value) {
  bool is_true = g_ascii_strcasecmp(text, "TRUE") == 0;
  *value = kl_value_integer(KL_TYPE_BOOL, is_true);
  if (is_true || g_ascii_strcasecmp(text, "FALSE") == 0)
    return true;
  return g_ascii_isdigit(text[0]) && *kl_skip_name(text) == '\0' && strpbrk(text, "sS") != NULL &&
         kl_value_parse(KL_TYPE_TIME, text, value, NULL);
}

/* Without underscores, and with "0x" for any base. NULL if the digits do not suit their base. */
static char *respell(const char *text) {
  g_autoptr(GString) bare = g_string_new(text);
  g_string_replace(bare, "_", "", 0);
  const char *mark = strchr(bare->str, '#');
  if (mark == NULL)
    return g_strdup(bare->str);
  guint base = g_str_has_prefix(text, "16#")  ? 16
               : g_str_has_prefix(text, "8#") ? 8
               : g_str_has_prefix(text, "2#") ? 2
                                              : 0;
  guint64 number = 0;
  return base > 0 && g_ascii_string_to_unsigned(mark + 1, base, 0, G_MAXUINT64, &number, NULL)
             ? g_strdup_printf("0x%" PRIX64, (uint64_t)number)
             : NULL;
}

static KlType find_type(const char *prefix) {
  if (g_ascii_strcasecmp(prefix, "T") == 0)
    return KL_TYPE_TIME;
  if (g_ascii_strcasecmp(prefix, "DATE_AND_TIME") == 0)
    return KL_TYPE_DATETIME;
  KlType type = kl_fbd_find_type(prefix);
  return type != KL_TYPE_STRING ? type : KL_TYPE_NONE;
}

static bool read_typed(const char *text, KlValue *value) {
  g_autofree char *prefix = g_strndup(text, strcspn(text, "#"));
  g_autofree char *rest = respell(text + strlen(prefix) + 1);
  KlType type = find_type(prefix);
  if (type == KL_TYPE_NONE || rest == NULL || rest[0] == '\0' ||
      !kl_value_parse(type, rest, value, NULL))
    return false;
  if (type == KL_TYPE_TIME)
    return strchr("dhms", g_ascii_tolower(rest[strlen(rest) - 1])) != NULL &&
           !g_str_has_prefix(rest, "0x");
  /* Only with a base are the digits a bit pattern. */
  return type != KL_TYPE_I16 || value->integer >= 0 || rest[0] == '-' ||
         g_str_has_prefix(rest, "0x");
}

static KlExpr *refuse(KlTree *tree, KlOrigin origin, KlDiagnostics *diagnostics) {
  kl_diagnostics_error(diagnostics, origin, "bad-number",
                       _("this is not a constant, or it does not fit its type"));
  kl_diagnostics_note(diagnostics,
                      _("write it as in 16#FF, T#1m30s, DT#2026-03-01-09:00:00 or INT#5; the other "
                        "types are BOOL, SINT, DINT, REAL and LREAL"));
  return kl_expr_new_error(tree, origin);
}

/* The text in КРУГОЛ, which has the same meaning; NULL if that is not certain. Between apostrophes,
 * "$" starts an escape, and a date is a string to the standard but a DATETIME to Каскад. */
static char *requote(const char *text) {
  size_t length = strcspn(text + 1, "'\"$");
  g_autofree char *inside = g_strndup(text + 1, length);
  int64_t time_us = 0;
  return g_str_equal(text + 1 + length, "'") && !kl_time_parse(inside, &time_us, NULL)
             ? g_strdup_printf("\"%s\"", inside)
             : NULL;
}

static KlExpr *parse_instead(KlTree *tree, KlFragmentParser *fragments, KlOrigin origin,
                             const char *text, KlDiagnostics *diagnostics) {
  KlOrigin place = kl_origin_in_file(origin);
  KlOrigin part =
      kl_tree_add_part(tree, place, place.offset, text, kl_source_get_label(origin.source));
  KlExpr *expr = kl_parse_expression_fragment(fragments, part.source, diagnostics);
  expr->origin = origin;
  return expr;
}

KlExpr *kl_fbd_parse_literal(KlTree *tree, KlFragmentParser *fragments, KlOrigin origin,
                             KlDiagnostics *diagnostics) {
  const char *text = kl_source_get_text(origin.source);
  KlValue value;
  if (read_word(text, &value))
    return kl_expr_new_constant(tree, value, origin);
  bool has_mark = *kl_skip_name(text) == '#';
  if (has_mark && kl_starts_name(text))
    return read_typed(text, &value) ? kl_expr_new_constant(tree, value, origin)
                                    : refuse(tree, origin, diagnostics);
  bool is_grouped = g_ascii_isdigit(text[text[0] == '-']) && strchr(text, '_') != NULL &&
                    is_made_of(text, "0123456789_.-");
  if (!has_mark && !is_grouped && text[0] != '\'')
    return NULL;
  g_autofree char *own = text[0] == '\'' ? requote(text) : respell(text);
  if (own != NULL)
    return parse_instead(tree, fragments, origin, own, diagnostics);
  if (has_mark)
    return refuse(tree, origin, diagnostics);
  kl_diagnostics_error(diagnostics, origin, "foreign-syntax",
                       _("write this string between double quotes, or a date as in "
                         "DT#2026-03-01-09:00:00"));
  return kl_expr_new_error(tree, origin);
}
