/* Database variables and their attributes, which come to be when they are first named. */
#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/lang/check/checker.h"

#include <glib/gi18n-lib.h>

static KlVariable *add_point(KlChecker *checker, KlPointId id, const KlPointRow *row, KlName name) {
  KlPoint *point = KL_ARENA_NEW(checker->tree->arena, KlPoint, 1);
  *point =
      (KlPoint){ .id = id,
                 .row = row,
                 .value = kl_tree_add_variable(checker->tree, name, kl_point_kind_type(id.kind),
                                               KL_STORAGE_POINT, NULL) };
  point->value->point = point;
  g_hash_table_insert(checker->tree->globals, (gpointer)name.key, point->value);
  return point->value;
}

static KlName name_point(KlChecker *checker, KlPointId id, KlOrigin origin) {
  g_autofree char *text = kl_point_id_format(id);
  return kl_tree_make_name(checker->tree, text, origin);
}

void kl_checker_add_table_points(KlChecker *checker) {
  if (checker->tree->points == NULL)
    return;
  const GPtrArray *rows = kl_point_table_get_rows(checker->tree->points);
  for (guint i = 0; i < rows->len; i++) {
    const KlPointRow *row = rows->pdata[i];
    add_point(checker, row->id, row, name_point(checker, row->id, row->origin));
  }
}

KlVariable *kl_check_point(KlChecker *checker, KlPointId id, const KlName *name) {
  if (id.number < 1 || id.number > KL_MAX_POINT) {
    kl_diagnostics_error(
        checker->diagnostics, name->origin, "limit",
        _("there is no “%s”: these variables are numbered from 1 to the limit of %d"), name->text,
        KL_MAX_POINT);
    return NULL;
  }
  KlName proper = name_point(checker, id, name->origin);
  KlVariable *known = g_hash_table_lookup(checker->tree->globals, proper.key);
  if (known != NULL)
    return known;
  if (checker->tree->points != NULL)
    kl_diagnostics_warning(
        checker->diagnostics, name->origin, "not-in-table",
        _("%s is not in the variable table, so it is virtual, with default settings"), proper.text);
  return add_point(checker, id, NULL, proper);
}

/* `attribute` is NULL for an unknown number. */
static KlVariable *get_attribute(KlChecker *checker, KlPoint *point, const KlAttribute *attribute,
                                 uint32_t number, KlOrigin origin) {
  if (attribute != NULL && attribute->field == 0)
    return point->value;
  const char *owner = point->value->name.text;
  g_autofree char *text =
      attribute != NULL && attribute->number == 0
          ? g_strconcat(owner, ".", attribute->name_ru, NULL)
          : g_strdup_printf("%s.а%u", owner, attribute != NULL ? attribute->number : number);
  g_autofree char *key = kl_name_key(text, -1);
  KlVariable *variable = g_hash_table_lookup(checker->tree->globals, key);
  if (variable != NULL)
    return variable;

  variable = kl_tree_add_variable(checker->tree, kl_tree_make_name(checker->tree, text, origin),
                                  attribute != NULL ? attribute->type : KL_TYPE_F32,
                                  KL_STORAGE_ATTRIBUTE, NULL);
  variable->point = point;
  variable->attribute = attribute;
  variable->next_attribute = point->attributes;
  point->attributes = variable;
  g_hash_table_insert(checker->tree->globals, (gpointer)variable->name.key, variable);
  return variable;
}

static void report_unknown_attribute(KlChecker *checker, KlPointKind kind, const KlName *member) {
  kl_diagnostics_error(checker->diagnostics, member->origin, "unknown-attribute",
                       _("%s has no attribute “%s”"), kl_point_kind_name(kind), member->text);
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, member->text);
  const GPtrArray *attributes = kl_attribute_table_list(checker->tree->attributes, kind);
  for (guint i = 0; i < attributes->len; i++) {
    const KlAttribute *attribute = attributes->pdata[i];
    if (attribute->name_ru != NULL)
      kl_suggestion_offer(&suggestion, attribute->name_ru);
    if (attribute->name_en != NULL)
      kl_suggestion_offer(&suggestion, attribute->name_en);
  }
  kl_diagnostics_suggest(checker->diagnostics, suggestion.best);
}

static bool admit_unknown_number(KlChecker *checker, KlPointKind kind, uint32_t number,
                                 const KlName *member) {
  if (number < 1 || number > KL_MAX_ATTRIBUTE) {
    kl_diagnostics_error(checker->diagnostics, member->origin, "limit",
                         _("attributes are numbered from 1 to the limit of %d"), KL_MAX_ATTRIBUTE);
    return false;
  }
  if (g_hash_table_add(checker->unknown_attributes,
                       GUINT_TO_POINTER(number * KL_POINT_KIND_COUNT + kind)))
    kl_diagnostics_warning(
        checker->diagnostics, member->origin, "unknown-attribute",
        _("the meaning of attribute %u of %s is not known; it only keeps what is written to it"),
        number, kl_point_kind_name(kind));
  return true;
}

KlVariable *kl_check_attribute(KlChecker *checker, KlVariable *owner, const KlName *member) {
  if (owner->storage != KL_STORAGE_POINT) {
    kl_diagnostics_error(checker->diagnostics, member->origin, "unknown-attribute",
                         _("“%s” has no attributes: only database variables do"), owner->name.text);
    return NULL;
  }
  KlPointKind kind = owner->point->id.kind;
  const KlAttributeTable *table = checker->tree->attributes;
  uint32_t number = 0;
  bool is_exact = kl_attribute_table_find(table, kind, member->key, false) != NULL ||
                  kl_attribute_number_parse(member->key, false, &number);
  const KlAttribute *attribute = kl_attribute_table_find(table, kind, member->key, true);
  bool is_numbered = kl_attribute_number_parse(member->key, true, &number);
  if (attribute == NULL && !is_numbered) {
    report_unknown_attribute(checker, kind, member);
    return NULL;
  }
  if (!is_exact) {
    g_autofree char *meant =
        is_numbered ? g_strdup_printf("а%u", number) : g_strdup(attribute->name_ru);
    kl_checker_warn_look_alike(checker, member, meant);
  }
  if (attribute == NULL && !admit_unknown_number(checker, kind, number, member))
    return NULL;
  return get_attribute(checker, owner->point, attribute, number, member->origin);
}
