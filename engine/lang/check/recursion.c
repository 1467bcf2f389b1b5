/* A unit has one set of variables, so no chain of calls may come back to it. */
#include "engine/lang/check/checker.h"

#include <glib/gi18n-lib.h>

enum { MAX_UNITS_NAMED = 8 };

typedef struct {
  enum { UNSEEN, ON_PATH, DONE } state;
  guint next_edge, end_edge;
  guint depth; /* its index in the path, while it is on it */
} Visit;

static void report_cycle(KlChecker *checker, const KlCallEdge *edge, const GPtrArray *path,
                         guint start) {
  g_autoptr(GString) chain = g_string_new(NULL);
  for (guint i = start; i < MIN(path->len, start + MAX_UNITS_NAMED); i++)
    g_string_append_printf(chain, "%s → ", ((const KlUnit *)path->pdata[i])->name.text);
  g_string_append_printf(chain, "%s%s", path->len > start + MAX_UNITS_NAMED ? "… → " : "",
                         edge->callee->name.text);
  kl_diagnostics_error(checker->diagnostics, edge->origin, "recursion",
                       _("recursion is not allowed: %s"), chain->str);
}

static void enter(Visit *visits, GPtrArray *path, const KlUnit *unit) {
  visits[unit->index].state = ON_PATH;
  visits[unit->index].depth = path->len;
  g_ptr_array_add(path, (gpointer)unit);
}

/* Depth first, with a path of its own: a chain of calls may be longer than our stack allows. */
static void explore(KlChecker *checker, Visit *visits, const KlUnit *root) {
  if (visits[root->index].state != UNSEEN)
    return;
  g_autoptr(GPtrArray) path = g_ptr_array_new();
  enter(visits, path, root);
  while (path->len > 0) {
    Visit *visit = &visits[((const KlUnit *)path->pdata[path->len - 1])->index];
    if (visit->next_edge == visit->end_edge) {
      visit->state = DONE;
      g_ptr_array_remove_index(path, path->len - 1);
      continue;
    }
    const KlCallEdge *edge = &g_array_index(checker->edges, KlCallEdge, visit->next_edge++);
    const Visit *callee = &visits[edge->callee->index];
    if (callee->state == ON_PATH)
      report_cycle(checker, edge, path, callee->depth);
    else if (callee->state == UNSEEN)
      enter(visits, path, edge->callee);
  }
}

void kl_check_recursion(KlChecker *checker) {
  const KlTree *tree = checker->tree;
  g_autofree Visit *visits = g_new0(Visit, tree->units->len + 1);
  for (guint i = 0; i < checker->edges->len; i++) {
    Visit *caller = &visits[g_array_index(checker->edges, KlCallEdge, i).caller->index];
    if (caller->end_edge == 0)
      caller->next_edge = i;
    caller->end_edge = i + 1;
  }
  /* From the entries first, so that the call reported is the one that would close the circle. */
  for (guint i = 0; i < tree->entries->len; i++)
    explore(checker, visits, tree->entries->pdata[i]);
  for (guint i = 0; i < tree->units->len; i++)
    explore(checker, visits, tree->units->pdata[i]);
}
