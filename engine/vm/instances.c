#include "engine/vm/instances.h"

#include "engine/base/error.h"
#include "engine/base/name.h"
#include "engine/lang/walk.h"
#include "engine/vm/code.h"
#include "engine/vm/layout.h"

#include <glib/gi18n-lib.h>

typedef struct {
  GArray *instances;
  GHashTable *namesakes; /* a name with a line, to how many have it */
  const KlUnit *unit;
} Listing;

static const KlExpr *get_number(const KlInvocation *call) {
  return kl_function_is_numbered(call->function) ? call->arguments.items[0] : NULL;
}

char *kl_invocation_name_kind(const KlInvocation *call) {
  const char *stem =
      call->function->name_ru != NULL ? call->function->name_ru : call->function->name_en;
  return call->variant != NULL
             ? g_strconcat(stem, "_", kl_type_suffix_ru(call->variant->type), NULL)
             : g_strdup(stem);
}

static char *name_instance(const Listing *listing, const KlInvocation *call) {
  g_autofree char *kind = kl_invocation_name_kind(call);
  if (call->instance_reach > 0)
    return g_steal_pointer(&kind);
  if (get_number(call) != NULL)
    return g_strdup_printf("%s[%d]", kind, (int)get_number(call)->constant.integer);
  char *name = call->tag != NULL
                   ? g_strdup_printf("%s.%s@%s", listing->unit->name.text, kind, call->tag)
                   : g_strdup_printf("%s.%s@%d", listing->unit->name.text, kind,
                                     kl_origin_get_start(call->name.origin).line);
  guint count = GPOINTER_TO_UINT(g_hash_table_lookup(listing->namesakes, name)) + 1;
  g_hash_table_replace(listing->namesakes, name, GUINT_TO_POINTER(count));
  return count > 1 ? g_strdup_printf("%s[%u]", name, count) : g_strdup(name);
}

static void list_call(const KlExpr *expr, bool is_target, void *data) {
  const Listing *listing = data;
  const KlInvocation *call = expr->kind == KL_EXPR_CALL ? expr->call : NULL;
  if (call != NULL && call->function != NULL && call->function->fields != NULL &&
      call->instance == NULL)
    g_array_append_val(
        listing->instances,
        ((KlInstance){ call, listing->unit, name_instance(listing, call), call->instance_reach }));
}

static void clear_instance(gpointer instance) { g_free(((KlInstance *)instance)->name); }

GArray *kl_program_list_instances(const KlProgram *program) {
  g_autoptr(GHashTable) namesakes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  Listing listing = { .instances = g_array_new(FALSE, FALSE, sizeof(KlInstance)),
                      .namesakes = namesakes };
  g_array_set_clear_func(listing.instances, clear_instance);
  for (guint i = 0; i < program->stops->len; i++) {
    const KlStop *stop = &g_array_index(program->stops, KlStop, i);
    listing.unit = stop->unit;
    if (kl_stop_is_first(stop))
      kl_statement_walk(stop->statement, list_call, &listing);
  }
  return listing.instances;
}

static bool is_of_function(const KlInvocation *call, const char *key) {
  const KlEntry *entry = kl_catalogue_find(key);
  if (entry == NULL || entry->function != call->function)
    entry = kl_catalogue_find_in(KL_DIALECT_KASKAD, key);
  return entry != NULL && entry->function == call->function &&
         (entry->variant == NULL || entry->variant == call->variant);
}

/* `place` is "@24", "@24[2]" or "[5]". Returns the offset of the memory, or 0. */
static uint32_t locate(const KlInstance *instance, const char *place) {
  if (instance->count == 0)
    return g_str_equal(strpbrk(instance->name + (get_number(instance->call) != NULL
                                                     ? 0
                                                     : strlen(instance->unit->name.text)),
                               "@["),
                       place)
               ? instance->call->memory_offset
               : 0;
  char *end = NULL;
  guint64 number = place[0] == '[' ? g_ascii_strtoull(place + 1, &end, 10) : 0;
  if (number < 1 || number > instance->count || !g_str_equal(end, "]"))
    return 0;
  return instance->call->memory_offset +
         (uint32_t)(number - 1) * kl_layout_get_instance_size(instance->call->function);
}

KlPlace kl_block_get_place(KlBlock block, const KlField *field) {
  return (KlPlace){ block.memory + field->offset,
                    kl_type_in_variant(field->type, kl_invocation_get_variant_type(block.call)) };
}

static const KlField *find_field(const KlInvocation *call, const char *key, GError **error) {
  g_autoptr(GString) known = g_string_new(NULL);
  for (const KlField *field = call->function->fields; field->type != KL_TYPE_NONE; field++) {
    if (kl_name_has_key(field->name_ru, key) || kl_name_has_key(field->name_en, key))
      return field;
    g_string_append_printf(known, "%s%s", known->len > 0 ? ", " : "", kl_field_get_name(field));
  }
  g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND,
              _("name one of the fields of “%s” after a dot: %s"), call->name.text, known->str);
  return NULL;
}

static bool find_block(const KlProgram *program, const char *key, const KlUnit *scope,
                       KlBlock *block, GError **error) {
  const char *mark = strpbrk(key, "@[");
  const char *dot = g_strrstr_len(key, mark - key, "."), *field = mark + strcspn(mark, ".");
  g_autofree char *unit = dot != NULL ? g_strndup(key, (gsize)(dot - key)) : NULL;
  g_autofree char *function =
      g_strndup(dot != NULL ? dot + 1 : key, (gsize)(mark - (dot != NULL ? dot + 1 : key)));
  g_autofree char *where = g_strndup(mark, (gsize)(field - mark));
  g_autoptr(GArray) instances = kl_program_list_instances(program);
  const KlInstance *found = NULL;
  bool is_ambiguous = false;
  for (guint i = 0; i < instances->len; i++) {
    const KlInstance *instance = &g_array_index(instances, KlInstance, i);
    if (locate(instance, where) == 0 ||
        (unit != NULL && !g_str_equal(unit, instance->unit->name.key)) ||
        !is_of_function(instance->call, function))
      continue;
    is_ambiguous = instance->unit != scope && found != NULL &&
                   (is_ambiguous || locate(found, where) != locate(instance, where));
    found = instance;
    if (instance->unit == scope)
      break;
  }
  if (found != NULL && !is_ambiguous) {
    *block = (KlBlock){ found->call, locate(found, where),
                        *field == '.' ? find_field(found->call, field + 1, error) : NULL };
    return *field != '.' || block->field != NULL;
  }
  if (is_ambiguous)
    g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND,
                _("several blocks go by that name; write it in full, as in “%s”"), found->name);
  else
    g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND, _("no program has the block “%s%s”"), function,
                where);
  return false;
}

bool kl_program_find_block(const KlProgram *program, const char *name, const KlUnit *scope,
                           KlBlock *block) {
  g_autofree char *valid = g_strstrip(g_utf8_make_valid(name, -1));
  g_autofree char *key = kl_name_key(valid, -1);
  return strpbrk(key, "@[") != NULL && find_block(program, key, scope, block, NULL);
}

bool kl_program_find_field(const KlProgram *program, const char *key, const KlUnit *scope,
                           KlPlace *place, GError **error) {
  KlBlock block;
  if (!find_block(program, key, scope, &block, error))
    return false;
  const KlField *field = block.field != NULL ? block.field : find_field(block.call, "", error);
  if (field != NULL)
    *place = kl_block_get_place(block, field);
  return field != NULL;
}
