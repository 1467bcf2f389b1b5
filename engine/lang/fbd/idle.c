/* Other tools' files hold whole projects, so a faulty unit must not stop those that do not need it.
 */
#include "engine/lang/fbd/graph.h"
#include "engine/lang/fbd/lowering.h"
#include "engine/lang/iec/checker.h"

typedef struct {
  KlTree *tree;
  GHashTable *idle; /* KlDiagram */
} Idling;

/* NULL unless the unit is, or lies in, a KlPou of a PLCopen file. */
static const KlDiagram *get_written(const KlUnit *unit) {
  const KlPou *pou = unit == NULL ? NULL : unit->outer != NULL ? unit->outer->pou : unit->pou;
  return pou != NULL ? pou->data : NULL;
}

static bool is_idle(const Idling *idling, const KlUnit *unit) {
  return g_hash_table_contains(idling->idle, get_written(unit));
}

/* A unit needs those that it calls, and those that it has instances of. */
static GArray *list_needed(const KlChecker *checker) {
  const KlTree *tree = checker->tree;
  g_autoptr(KlGraph) graph = kl_graph_new();
  g_autoptr(GArray) roots = g_array_new(FALSE, FALSE, sizeof(uint32_t));
  for (guint i = 0; i < tree->units->len; i++)
    kl_graph_add_node(graph);
  for (guint i = 0; i < tree->units->len; i++) {
    const KlUnit *unit = tree->units->pdata[i];
    const KlUnit *holder = unit->instance != NULL ? unit->instance->unit : unit->outer;
    if (holder != NULL)
      kl_graph_add(graph, holder->index, unit->index, NULL);
    else if (unit->instance != NULL || get_written(unit) == NULL || unit->pou->is_started)
      g_array_append_val(roots, unit->index);
  }
  for (guint i = 0; i < checker->edges->len; i++) {
    const KlCallEdge *edge = &g_array_index(checker->edges, KlCallEdge, i);
    kl_graph_add(graph, edge->caller->index, edge->callee->index, NULL);
  }
  return kl_graph_sort(graph, roots);
}

static void find_idle(const Idling *idling, const KlChecker *checker) {
  const GPtrArray *units = idling->tree->units;
  for (guint i = 0; i < units->len; i++)
    if (get_written(units->pdata[i]) != NULL)
      g_hash_table_add(idling->idle, (gpointer)get_written(units->pdata[i]));
  g_autoptr(GArray) needed = list_needed(checker);
  for (guint i = 0; i < needed->len; i++)
    g_hash_table_remove(idling->idle,
                        get_written(units->pdata[g_array_index(needed, uint32_t, i)]));
}

static const KlFbdFile *find_file(const KlTree *tree, KlOrigin origin) {
  for (guint i = 0; i < tree->diagram_files->len; i++) {
    const KlFbdFile *file = tree->diagram_files->pdata[i];
    if (file->source == kl_origin_in_file(origin).source)
      return file;
  }
  return NULL;
}

static const KlDiagram *find_written(const KlTree *tree, KlOrigin origin) {
  const KlFbdFile *file = find_file(tree, origin);
  return file != NULL ? kl_fbd_file_find_at(file, kl_origin_in_file(origin).offset) : NULL;
}

static bool is_faulty(const KlVariable *variable) {
  return variable->type == KL_TYPE_NONE ||
         (variable->initial != NULL && variable->initial->type == KL_TYPE_NONE);
}

static bool needs_faulty_variable(const Idling *idling) {
  const GPtrArray *variables = idling->tree->variables;
  for (guint i = 0; i < variables->len; i++) {
    const KlVariable *variable = variables->pdata[i];
    if (is_faulty(variable) && (variable->location != NULL || !is_idle(idling, variable->unit)))
      return true;
  }
  return false;
}

/* Outside the units, only a type that no variable has can be harmless. */
static bool is_harmless(const Idling *idling, const KlDiagnostic *error) {
  const KlDiagram *written = find_written(idling->tree, error->origin);
  if (written == NULL)
    return find_file(idling->tree, error->origin) != NULL &&
           g_str_equal(error->code, "unknown-type");
  return g_hash_table_contains(idling->idle, written) && !g_str_equal(error->code, "limit") &&
         !g_str_equal(error->code, "recursion");
}

/* What is left must be fit to compile. */
static void empty_idle_units(const Idling *idling) {
  KlTree *tree = idling->tree;
  for (guint i = 0; i < tree->units->len; i++) {
    KlUnit *unit = tree->units->pdata[i];
    if (is_idle(idling, unit))
      unit->body = unit->prelude = NULL;
  }
  for (guint i = 0; i < tree->variables->len; i++) {
    KlVariable *variable = tree->variables->pdata[i];
    if (is_faulty(variable))
      *variable =
          (KlVariable){ .name = variable->name,
                        .type = variable->type != KL_TYPE_NONE ? variable->type : KL_TYPE_BOOL,
                        .storage = KL_STORAGE_LOCAL,
                        .unit = variable->unit,
                        .whole = variable->whole,
                        .is_wire = true };
  }
  guint kept = 0;
  for (guint i = 0; i < tree->calls->len; i++) {
    KlInvocation *call = tree->calls->pdata[i];
    if (!g_hash_table_contains(idling->idle, find_written(tree, call->name.origin)))
      tree->calls->pdata[kept++] = call;
  }
  g_ptr_array_set_size(tree->calls, (gint)kept);
}

void kl_fbd_set_idle_units_aside(KlChecker *checker) {
  if (checker->tree->iec == NULL || checker->tree->diagram_files->len == 0 ||
      checker->tree->entries->len == 0 || !kl_diagnostics_has_errors(checker->shown))
    return;
  g_autoptr(GHashTable) idle = g_hash_table_new(NULL, NULL);
  const Idling idling = { checker->tree, idle };
  find_idle(&idling, checker);
  if (needs_faulty_variable(&idling))
    return;
  const GPtrArray *all = kl_diagnostics_get_sorted(checker->shown);
  for (guint i = 0; i < all->len; i++) {
    KlDiagnostic *diagnostic = all->pdata[i];
    if (diagnostic->severity == KL_SEVERITY_ERROR && is_harmless(&idling, diagnostic))
      kl_diagnostics_soften(checker->shown, diagnostic);
  }
  if (!kl_diagnostics_has_errors(checker->shown))
    empty_idle_units(&idling);
}
