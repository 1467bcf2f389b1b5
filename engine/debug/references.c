#include "engine/debug/references.h"

#include "engine/lang/walk.h"
#include "engine/vm/code.h"

typedef struct {
  KlPlace place;
  const KlUnit *unit;
  GArray *found;
} Search;

static void add(const Search *search, KlOrigin origin, bool writes) {
  g_array_append_val(search->found, ((KlReference){ search->unit, origin, writes }));
}

static void look_at(const KlExpr *expr, bool is_target, void *data) {
  const Search *search = data;
  if (expr->kind == KL_EXPR_VARIABLE && expr->variable->offset == search->place.offset)
    add(search, expr->origin, is_target);
  const KlUnit *callee = expr->kind == KL_EXPR_CALL ? expr->call->unit : NULL;
  for (guint i = 0; callee != NULL && i < callee->outputs->len; i++)
    if (((const KlVariable *)callee->outputs->pdata[i])->offset == search->place.offset)
      add(search, expr->call->name.origin, false);
  for (guint i = 0; callee != NULL && i < callee->inputs->len; i++)
    if (((const KlVariable *)callee->inputs->pdata[i])->offset == search->place.offset)
      add(search, expr->call->arguments.items[i]->origin, true);
}

GArray *kl_program_list_references(const KlProgram *program, KlPlace place) {
  Search search = { .place = place, .found = g_array_new(FALSE, FALSE, sizeof(KlReference)) };
  for (guint i = 0; i < program->stops->len; i++) {
    const KlStop *stop = &g_array_index(program->stops, KlStop, i);
    search.unit = stop->unit;
    if (kl_stop_is_first(stop))
      kl_statement_walk(stop->statement, look_at, &search);
  }
  return search.found;
}
