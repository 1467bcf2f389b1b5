#include "engine/lang/iec/ties.h"

#include "engine/base/name.h"
#include "engine/lang/iec/syntax.h"
#include "engine/points/point-ties.h"

#include <glib/gi18n-lib.h>

char kl_variable_get_area(const KlVariable *variable) {
  while (variable->location == NULL && variable->whole != NULL)
    variable = variable->whole;
  return *(variable->location != NULL ? variable->location + 1 : "");
}

static KlVariable *find_variable(const KlTree *tree, const KlTieCell *cell,
                                 KlDiagnostics *diagnostics) {
  const char *end = NULL;
  g_autofree char *location = kl_iec_read_location(cell->location, &end);
  g_autofree char *key = location != NULL && *end == '\0' ? kl_name_key(location, -1) : NULL;
  KlVariable *variable =
      key != NULL && tree->iec != NULL ? g_hash_table_lookup(tree->iec->locations, key) : NULL;
  if (key == NULL)
    (tree->iec != NULL ? kl_diagnostics_error : kl_diagnostics_warning)(
        diagnostics, cell->origin, "bad-location", _("“%s” is not an address such as %s"),
        cell->location, "%IX0.0");
  else if (variable == NULL)
    kl_diagnostics_warning(diagnostics, cell->origin, "unknown-location",
                           _("no program has a variable at %s"), location);
  return variable != NULL && variable->type != KL_TYPE_NONE ? variable : NULL;
}

/* NULL if they go together. */
static const char *explain_mismatch(const KlTieCell *cell, const KlVariable *variable) {
  KlPointKind kind = cell->row->id.kind;
  bool is_output = kind == KL_POINT_DISCRETE_OUTPUT || kind == KL_POINT_ANALOG_OUTPUT;
  bool is_integer = kl_type_is_integer(variable->type);
  if (kl_variable_get_area(variable) == (is_output ? 'I' : 'Q'))
    return _("an input goes with a ВА, ВД or РВ, and an output with a ДВ or АВ");
  if (kl_point_kind_type(kind) == KL_TYPE_BOOL ? variable->type != KL_TYPE_BOOL
                                               : !is_integer && !kl_type_is_real(variable->type))
    return _("a BOOL goes with a ВД or ДВ, and a number with a ВА, АВ or РВ");
  if (is_integer && kl_type_size(variable->type) > sizeof(int16_t))
    return _("a database variable holds 24 bits exactly; use two 16-bit words, or a REAL");
  if (is_integer && cell->row->passport.board != 0 && !cell->has_scale)
    return _("the usual scale of 0 to 100 would cut the word short; fill in “min” and “max”");
  return NULL;
}

static KlVariable *find_point(const KlTree *tree, const KlPointRow *row) {
  g_autofree char *name = kl_point_id_format(row->id);
  g_autofree char *key = kl_name_key(name, -1);
  return g_hash_table_lookup(tree->globals, key);
}

static bool is_sound(const KlTieCell *cell, KlTie tie, GHashTable *taken,
                     KlDiagnostics *diagnostics) {
  const KlVariable *rival = g_hash_table_lookup(taken, tie.variable);
  const char *mismatch = explain_mismatch(cell, tie.variable);
  if (rival != NULL)
    kl_diagnostics_error(diagnostics, cell->origin, "duplicate-location",
                         _("%s is already tied to %s"), tie.variable->location, rival->name.text);
  else if (mismatch != NULL)
    kl_diagnostics_error(diagnostics, cell->origin, "type-mismatch",
                         _("%s cannot be tied to %s, which is %s: %s"), tie.point->name.text,
                         tie.variable->location, kl_shape_get_name(tie.variable->shape), mismatch);
  else
    g_hash_table_insert(taken, tie.variable, tie.point);
  return rival == NULL && mismatch == NULL;
}

GArray *kl_tree_list_ties(const KlTree *tree, KlDiagnostics *diagnostics) {
  GArray *ties = g_array_new(FALSE, FALSE, sizeof(KlTie));
  if (tree->points == NULL || tree->globals == NULL)
    return ties;
  g_autoptr(KlDiagnostics) unheard = kl_diagnostics_new();
  if (diagnostics == NULL)
    diagnostics = unheard;
  g_autoptr(GHashTable) taken = g_hash_table_new(NULL, NULL);
  const GArray *cells = kl_point_table_get_ties(tree->points);
  for (guint i = 0; i < cells->len; i++) {
    const KlTieCell *cell = &g_array_index(cells, KlTieCell, i);
    KlTie tie = { find_point(tree, cell->row), find_variable(tree, cell, diagnostics) };
    if (tie.variable != NULL && is_sound(cell, tie, taken, diagnostics))
      g_array_append_val(ties, tie);
  }
  return ties;
}

void kl_tree_check_ties(KlTree *tree, KlDiagnostics *diagnostics) {
  g_autoptr(GArray) ties = kl_tree_list_ties(tree, diagnostics);
  for (guint i = 0; i < ties->len; i++) {
    KlTie tie = g_array_index(ties, KlTie, i);
    char area = kl_variable_get_area(tie.variable);
    bool is_given = area == 'Q' || (area == 'M' && tie.variable->is_written);
    tie.point->is_read |= area != 'Q' && tie.variable->is_read;
    tie.point->is_written |= is_given;
    tie.point->is_computed |= is_given && (area == 'Q' || tie.variable->is_computed);
  }
}
