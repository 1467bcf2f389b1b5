#include "ui/model/kl-display.h"

#include "engine/base/error.h"
#include "engine/base/name.h"
#include "engine/base/value-show.h"
#include "engine/lang/language.h"
#include "engine/lang/shape.h"
#include "engine/library/word.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

char *kl_display_exact(KlValue value) { return kl_value_show_exactly(value); }

char *kl_display_value(KlValue value) { return kl_value_show(value); }

static char *format_duration(int64_t signed_ms) {
  static const struct {
    uint64_t size_ms;
    const char *mark;
  } units[] = { { 86400000, "d" }, { 3600000, "h" }, { 60000, "m" }, { 1000, "s" }, { 1, "ms" } };
  uint64_t rest_ms = signed_ms < 0 ? 0 - (uint64_t)signed_ms : (uint64_t)signed_ms;
  GString *out = g_string_new(signed_ms < 0 ? "T#-" : signed_ms == 0 ? "T#0s" : "T#");
  for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
    if (rest_ms >= units[i].size_ms)
      g_string_append_printf(out, "%" G_GUINT64_FORMAT "%s", rest_ms / units[i].size_ms,
                             units[i].mark);
    rest_ms %= units[i].size_ms;
  }
  return g_string_free(out, FALSE);
}

char *kl_display_declared(const KlVariable *variable, KlValue value) {
  if (variable == NULL || variable->shape == NULL)
    return NULL;
  return value.type == KL_TYPE_TIME ? format_duration(value.integer)
                                    : g_strdup(kl_shape_name_value(variable->shape, value.integer));
}

char *kl_display_value_of(const KlVariable *variable, KlValue value) {
  char *declared = kl_display_declared(variable, value);
  return declared != NULL ? declared : kl_display_value(value);
}

bool kl_display_is_enumerated(const KlVariable *variable) {
  return variable != NULL && kl_variable_get_shape(variable)->kind == KL_SHAPE_ENUMERATION;
}

int kl_display_measure(KlType type, int usual) {
  enum { TIME_WIDTH = 11, DATETIME_WIDTH = 18, U32_WIDTH = 10, LONG_WIDTH = 20 };
  if (type == KL_TYPE_U32 || type == KL_TYPE_I64 || type == KL_TYPE_U64)
    return type == KL_TYPE_U32 ? U32_WIDTH : LONG_WIDTH;
  return type == KL_TYPE_DATETIME ? DATETIME_WIDTH : type == KL_TYPE_TIME ? TIME_WIDTH : usual;
}

const char *kl_display_type(const KlVariable *variable, KlType type) {
  if (variable != NULL && variable->shape != NULL)
    return kl_shape_get_name(variable->shape);
  bool is_declared = variable != NULL && variable->storage >= KL_STORAGE_GLOBAL &&
                     variable->name.origin.source != NULL;
  const KlLanguage *language =
      is_declared ? kl_language_for_path(kl_source_get_path(variable->name.origin.source)) : NULL;
  return language != NULL ? kl_type_name_in(language->dialect, type) : kl_type_name(type);
}

void kl_display_append_markup(GString *out, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *markup = g_markup_vprintf_escaped(format, arguments);
  va_end(arguments);
  g_string_append(out, markup);
}

static const char *describe_unnamed(const KlBit *bits, KlValue word) {
  if (kl_bit_is_code(&bits[0]))
    return _("This code has no name");
  return kl_value_to_double(word) == 0 ? _("No bit is set") : _("No named bit is set");
}

char *kl_display_word(const KlBit *bits, KlValue word) {
  g_autofree char *hex = kl_word_format_hex(word);
  g_autofree char *names = kl_bits_describe(bits, word, "; ");
  return g_strjoin(" · ", hex, names[0] != '\0' ? names : describe_unnamed(bits, word), NULL);
}

char *kl_display_word_markup(const KlBit *bits, KlValue word) {
  g_autofree char *hex = kl_word_format_hex(word);
  g_autoptr(GString) lines = g_string_new(NULL);
  for (guint i = 0; i < kl_bits_count(bits); i++) {
    if (!kl_bit_is_present(&bits[i], word))
      continue;
    g_autofree char *place = kl_bit_format_place(&bits[i]);
    kl_display_append_markup(lines, "\n<tt><span alpha='60%%'>%2s</span></tt>  %s", place,
                             _(bits[i].label));
  }
  if (lines->len == 0)
    kl_display_append_markup(lines, "\n<i>%s</i>", describe_unnamed(bits, word));
  return g_strdup_printf("<tt>%s</tt>%s", hex, lines->str);
}

KlCaption kl_display_caption(const KlVariable *variable) {
  KlPassport passport = kl_passport_default();
  KlCaption caption = { "", "", "", passport.min, passport.max };
  if (variable == NULL || variable->point == NULL || variable->point->row == NULL ||
      variable->offset != variable->point->value->offset)
    return caption;
  const KlPointRow *row = variable->point->row;
  return (KlCaption){ row->position, row->description, row->unit,
                      fminf(row->passport.min, row->passport.max),
                      fmaxf(row->passport.min, row->passport.max) };
}

const KlVariable *kl_display_find_variable(const KlProgram *program, KlPlace place) {
  const GPtrArray *variables = kl_program_get_tree(program)->variables;
  const KlVariable *found = NULL;
  for (guint i = 0; i < variables->len; i++) {
    const KlVariable *variable = variables->pdata[i];
    /* ВА1.а13 is another name for ВА1. */
    if (kl_display_same_place(kl_variable_get_place(variable), place) &&
        (found == NULL || found->storage == KL_STORAGE_ATTRIBUTE))
      found = variable;
  }
  return found;
}

bool kl_display_find_place(const KlProgram *program, const char *name, const KlUnit *scope,
                           KlPlace *place, GError **error) {
  if (program != NULL)
    return kl_program_find(program, name, scope, place, error);
  g_set_error_literal(error, KL_ERROR, KL_ERROR_NOT_FOUND,
                      _("There are no variables until the program compiles"));
  return false;
}

bool kl_display_same_name(const char *a, const char *b) {
  g_autofree char *key_a = kl_name_key(a, -1);
  g_autofree char *key_b = kl_name_key(b, -1);
  return g_str_equal(key_a, key_b);
}

const KlVariable *kl_display_find_point(const KlProgram *program, KlPointId id) {
  g_autofree char *name = kl_point_id_format(id);
  g_autofree char *key = kl_name_key(name, -1);
  const KlVariable *variable = g_hash_table_lookup(kl_program_get_tree(program)->globals, key);
  return variable != NULL && variable->storage == KL_STORAGE_POINT ? variable : NULL;
}

char *kl_display_diagnostic(const KlDiagnostic *diagnostic) {
  const char *note = diagnostic->note_origin.source == NULL ? diagnostic->note : NULL;
  return g_strjoin("; ", diagnostic->message, note, NULL);
}

GStrv kl_display_split_search(const char *text) {
  g_autofree char *folded = kl_name_fold(text);
  return g_strsplit(folded, " ", -1);
}

bool kl_display_has_words(const char *folded, GStrv words) {
  for (; *words != NULL; words++)
    if (strstr(folded, *words) == NULL)
      return false;
  return true;
}

int kl_display_compare_naturally(const char *a, const char *b) {
  static const char DIGITS[] = "0123456789";
  for (; *a != '\0' || *b != '\0'; a++, b++) {
    size_t digits_a = strspn(a, DIGITS);
    size_t digits_b = strspn(b, DIGITS);
    if (digits_a > 0 && digits_b > 0 && digits_a != digits_b)
      return digits_a < digits_b ? -1 : 1;
    if (*a != *b)
      return (guchar)*a - (guchar)*b;
  }
  return 0;
}

KlListChange kl_display_compare_lists(const GPtrArray *old, const GPtrArray *now) {
  guint common = MIN(old->len, now->len);
  guint head = 0;
  guint tail = 0;
  while (head < common && old->pdata[head] == now->pdata[head])
    head++;
  while (head + tail < common && old->pdata[old->len - 1 - tail] == now->pdata[now->len - 1 - tail])
    tail++;
  return (KlListChange){ head, old->len - head - tail, now->len - head - tail };
}

char *kl_display_element(const KlFbdElement *element) {
  return element->kind <= KL_FBD_TEXT ? kl_fbd_element_make_name(element) : g_strdup(element->text);
}

char *kl_display_excerpt(KlOrigin origin) {
  enum { MOST_BYTES = 400 };
  GString *out = g_string_new(NULL);
  const char *at = kl_source_get_text(origin.source) + origin.offset;
  const char *end = at + origin.length;
  for (; at < end && out->len < MOST_BYTES; at = g_utf8_next_char(at)) {
    if (!g_ascii_isspace(*at))
      g_string_append_unichar(out, g_utf8_get_char(at));
    else if (out->len > 0 && out->str[out->len - 1] != ' ')
      g_string_append_c(out, ' ');
  }
  g_string_append(out, at < end ? "…" : "");
  return g_strchomp(g_string_free(out, FALSE));
}
