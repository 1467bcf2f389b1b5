/* Names for what has none in the text: blocks without a number, and counts of warnings. Such a key
 * has three lines: the unit and the function; the statement's first target; and a hash of the call
 * as it is written. So an edit elsewhere changes nothing, and an edit of the arguments or of the
 * target leaves enough to go by. */
#include "engine/lang/walk.h"
#include "engine/state/map.h"
#include "engine/vm/code.h"
#include "engine/vm/instances.h"
#include "engine/vm/layout.h"

typedef struct {
  KlMap *map;
  const KlStop *stop;
  GHashTable *numbered; /* the offsets of the instances that are added */
  GHashTable *tables;   /* the offset of a table's first instance to how many of them are added */
} Listing;

static const char *name_target(const KlStatement *statement) {
  if (statement != NULL && statement->kind == KL_STATEMENT_ASSIGN)
    return statement->assign.target->variable->name.key;
  for (uint32_t i = 0; statement != NULL && statement->kind == KL_STATEMENT_CALL &&
                       i < statement->call.targets.count;
       i++)
    if (statement->call.targets.items[i] != NULL)
      return statement->call.targets.items[i]->variable->name.key;
  return "";
}

/* FNV-1a, with spaces left out. Files have it, so it cannot be left to a library. */
static uint32_t hash_text(KlOrigin origin) {
  uint32_t hash = 2166136261U;
  const char *text = origin.source != NULL ? kl_source_get_text(origin.source) + origin.offset : "";
  for (uint32_t i = 0; i < origin.length && text[i] != '\0'; i++)
    if (!g_ascii_isspace(text[i]))
      hash = (hash ^ (uint8_t)text[i]) * 16777619U;
  return hash;
}

static char *make_key(const char *sort, const char *kind, const KlStop *stop, KlOrigin origin) {
  return g_strdup_printf("%s %s.%s\n%s\n%08x", sort, stop->unit->name.key, kind,
                         name_target(stop->statement), hash_text(origin));
}

static void add_counter(KlMap *map, const char *kind, const KlStop *stop, KlOrigin origin,
                        uint32_t offset) {
  g_autofree char *key = make_key("warnings", kind, stop, origin);
  kl_map_add(map, (KlMemory){ .key = key, .size = sizeof(uint32_t), .offset = offset });
}

static void add_instance(KlMap *map, const KlInvocation *call, KlMemory part) {
  part.size = call->function->state_size;
  part.bounds = call->function->bounds;
  kl_map_add(map, part);
  for (const KlField *field = call->function->fields; field != NULL && field->type != KL_TYPE_NONE;
       field++)
    kl_map_add_place(
        map, (KlPlace){ part.offset + field->offset,
                        kl_type_in_variant(field->type, kl_invocation_get_variant_type(call)) });
}

static void add_numbered(const Listing *listing, const KlInvocation *call, const char *kind,
                         uint32_t number, uint32_t offset) {
  if (!g_hash_table_add(listing->numbered, GUINT_TO_POINTER(offset)))
    return;
  g_autofree char *label = g_strdup_printf("%s[%u]", kind, number);
  g_autofree char *key = g_strconcat("block ", label, NULL);
  add_instance(listing->map, call,
               (KlMemory){ .key = key,
                           .label = label,
                           .flags = call->instance_reach > 0 ? KL_MEMORY_SPARE : 0,
                           .offset = offset });
}

static void add_table(const Listing *listing, const KlInvocation *call, const char *kind) {
  gpointer table = GUINT_TO_POINTER(call->memory_offset);
  uint32_t added = GPOINTER_TO_UINT(g_hash_table_lookup(listing->tables, table));
  for (; added < call->instance_reach; added++)
    add_numbered(listing, call, kind, added + 1,
                 call->memory_offset + added * kl_layout_get_instance_size(call->function));
  g_hash_table_insert(listing->tables, table, GUINT_TO_POINTER(added));
}

/* A diagram's block has a tag, which is all that it needs. */
static void add_automatic(const Listing *listing, const KlExpr *expr, const char *kind) {
  const KlInvocation *call = expr->call;
  const KlUnit *unit = listing->stop->unit;
  g_autofree char *line = g_strdup_printf("%d", kl_origin_get_start(call->name.origin).line);
  g_autofree char *label =
      g_strdup_printf("%s.%s@%s", unit->name.text, kind, call->tag != NULL ? call->tag : line);
  g_autofree char *key = call->tag != NULL
                             ? g_strdup_printf("block %s.%s@%s", unit->name.key, kind, call->tag)
                             : make_key("block", kind, listing->stop, expr->origin);
  add_instance(listing->map, call,
               (KlMemory){ .key = key, .label = label, .offset = call->memory_offset });
}

static void add_call(const KlExpr *expr, bool is_target, void *data) {
  const Listing *listing = data;
  const KlInvocation *call = expr->kind == KL_EXPR_CALL ? expr->call : NULL;
  if (call == NULL || call->counter_offset == 0)
    return;
  g_autofree char *kind = kl_invocation_name_kind(call);
  add_counter(listing->map, kind, listing->stop, expr->origin, call->counter_offset);
  if (call->function->state_size == 0 || call->instance != NULL)
    return;
  const KlExpr *number = kl_function_is_numbered(call->function) ? call->arguments.items[0] : NULL;
  if (call->instance_reach > 0)
    add_table(listing, call, kind);
  else if (number != NULL)
    add_numbered(listing, call, kind, (uint32_t)number->constant.integer, call->memory_offset);
  else
    add_automatic(listing, expr, kind);
}

void kl_map_add_calls(KlMap *map, const KlProgram *program) {
  g_autoptr(GHashTable) numbered = g_hash_table_new(NULL, NULL);
  g_autoptr(GHashTable) tables = g_hash_table_new(NULL, NULL);
  Listing listing = { .map = map, .numbered = numbered, .tables = tables };
  for (guint i = 0; i < program->stops->len; i++) {
    listing.stop = &g_array_index(program->stops, KlStop, i);
    if (kl_stop_is_first(listing.stop))
      kl_statement_walk(listing.stop->statement, add_call, &listing);
  }
  for (guint i = 0; i < program->divisions->len; i++) {
    const KlDivision *division = &g_array_index(program->divisions, KlDivision, i);
    add_counter(map, "/", kl_program_find_stop(program, division->pc), division->origin,
                division->counter);
  }
}
