#include "ui/model/kl-display.h"

#include "engine/base/error.h"
#include "engine/base/name.h"

#include <glib/gi18n-lib.h>
#include <math.h>

char *kl_display_value(KlValue value) {
  double real = kl_value_to_double(value);
  if (!kl_type_is_real(value.type) || !isfinite(real))
    return kl_value_format(value);
  bool is_long_whole = fabs(real) >= 1e5 && fabs(real) < 1e9;
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  return g_strdup(g_ascii_formatd(text, sizeof text, is_long_whole ? "%.0f" : "%.6g", real));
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
