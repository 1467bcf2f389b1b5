#include "engine/debug/references.h"

#include "engine/lang/parts.h"
#include "engine/lang/walk.h"
#include "engine/vm/code.h"

typedef struct {
  KlPlace place;
  const KlUnit *unit;
  GArray *found;
  GHashTable *listed;
} Search;

/* The instances of a block share its text, and one call may become several steps. */
static void add(const Search *search, KlOrigin origin, bool writes) {
  char *key = g_strdup_printf("%p %u %d", (void *)origin.source, origin.offset, writes);
  if (g_hash_table_add(search->listed, key))
    g_array_append_val(search->found, ((KlReference){ search->unit, origin, writes }));
}

static bool is_sought(const Search *search, const KlVariable *variable) {
  return kl_variable_find_leaf(variable, search->place.offset) != NULL;
}

static void look_at(const KlExpr *expr, bool is_target, void *data) {
  const Search *search = data;
  if (kl_expr_is_place(expr) && kl_expr_may_include(expr, search->place.offset))
    add(search, expr->origin, is_target);
  const KlUnit *callee = expr->kind == KL_EXPR_CALL ? expr->call->unit : NULL;
  if (callee == NULL || callee->kind == KL_UNIT_BLOCK)
    return;
  for (guint i = 0; i < callee->outputs->len; i++)
    if (is_sought(search, callee->outputs->pdata[i]))
      add(search, expr->call->name.origin, false);
  for (guint i = 0; i < expr->call->arguments.count; i++)
    if (is_sought(search, callee->inputs->pdata[i]))
      add(search, expr->call->arguments.items[i]->origin, true);
}

GArray *kl_program_list_references(const KlProgram *program, KlPlace place) {
  g_autoptr(GHashTable) listed = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  Search search = { .place = place,
                    .listed = listed,
                    .found = g_array_new(FALSE, FALSE, sizeof(KlReference)) };
  for (guint i = 0; i < program->stops->len; i++) {
    const KlStop *stop = &g_array_index(program->stops, KlStop, i);
    search.unit = stop->unit;
    if (kl_stop_is_first(stop))
      kl_statement_walk(stop->statement, look_at, &search);
  }
  return search.found;
}
