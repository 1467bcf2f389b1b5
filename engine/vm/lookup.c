/* Finding the variable that a user names on the command line, in a table or in a watch list. */
#include "engine/base/error.h"
#include "engine/base/name.h"
#include "engine/lang/iec/syntax.h"
#include "engine/lang/language.h"
#include "engine/lang/parts.h"
#include "engine/vm/code.h"
#include "engine/vm/instances.h"

#include <glib/gi18n-lib.h>

typedef struct {
  const KlTree *tree;
  GHashTable *declared;
  const KlUnit *scope, *main;
  bool look_alikes;
} Search;

static bool matches(const Search *search, const char *known_key, const char *key) {
  if (!search->look_alikes)
    return g_str_equal(known_key, key);
  g_autofree char *known_skeleton = kl_name_skeleton(known_key);
  g_autofree char *skeleton = kl_name_skeleton(key);
  return g_str_equal(known_skeleton, skeleton);
}

/* With look-alikes, only if exactly one variable matches. */
static const KlVariable *find_in(const Search *search, GHashTable *scope, const char *key) {
  if (!search->look_alikes)
    return g_hash_table_lookup(scope, key);
  const KlVariable *found = NULL;
  GHashTableIter iter;
  gpointer variable = NULL;
  g_hash_table_iter_init(&iter, scope);
  while (g_hash_table_iter_next(&iter, NULL, &variable)) {
    if (!matches(search, ((const KlVariable *)variable)->name.key, key))
      continue;
    if (found != NULL)
      return NULL;
    found = variable;
  }
  return found;
}

/* "пв007" and "BA1" are kept as "пв7" and "ва1". */
static const KlVariable *find_numbered(const Search *search, const char *key) {
  g_autofree char *text = NULL;
  uint32_t number = 0;
  KlPointId point;
  const KlImplicitFamily *family =
      kl_language_find_implicit(search->main->language, key, true, &number);
  if (family != NULL)
    text = g_strdup_printf("%s%u", family->prefix, number);
  else if (kl_point_id_parse(key, true, &point))
    text = kl_point_id_format(point);
  else
    return NULL;
  g_autofree char *proper = kl_name_key(text, -1);
  return g_hash_table_lookup(search->tree->globals, proper);
}

static const KlVariable *find_plain(const Search *search, const char *key) {
  const KlVariable *variable = NULL;
  for (const KlUnit *unit = search->scope; unit != NULL && variable == NULL; unit = unit->outer)
    variable = find_in(search, unit->scope, key);
  /* Seen from another unit, a global hides the main program's variable; from outside, it does not.
   */
  if (variable == NULL && search->scope == NULL)
    variable = find_in(search, search->main->scope, key);
  if (variable == NULL)
    variable = find_in(search, search->tree->globals, key);
  if (variable == NULL)
    variable = find_in(search, search->main->scope, key);
  return variable != NULL ? variable : find_numbered(search, key);
}

static const KlVariable *find_in_unit(const Search *search, const char *unit_key, const char *key) {
  for (guint i = 0; i < search->tree->units->len; i++) {
    const KlUnit *unit = search->tree->units->pdata[i];
    const KlVariable *variable =
        matches(search, unit->name.key, unit_key) ? find_in(search, unit->scope, key) : NULL;
    if (variable != NULL)
      return variable;
  }
  return NULL;
}

/* The names of nested diagrams and of wires have dots of their own. */
static const KlVariable *find_qualified(const Search *search, const char *key) {
  const KlVariable *variable = NULL;
  for (const char *dot = strchr(key, '.'); dot != NULL && variable == NULL;
       dot = strchr(dot + 1, '.')) {
    g_autofree char *unit_key = g_strndup(key, (gsize)(dot - key));
    variable = find_in_unit(search, unit_key, dot + 1);
  }
  return variable;
}

static const KlVariable *find_dotted(const Search *search, char **parts) {
  const KlUnit *near = search->scope != NULL ? search->scope : search->main;
  g_autofree char *key = g_strjoinv(".", parts);
  g_autofree char *inside = g_strconcat(near->name.key, ".", key, NULL);
  const KlVariable *variable = find_qualified(search, key);
  return variable != NULL || near->diagram == NULL ? variable : find_qualified(search, inside);
}

static const KlVariable *follow_in(GHashTable *scope, const char *key) {
  size_t length = strcspn(key, ".[");
  g_autofree char *root_key = g_strndup(key, length);
  const KlVariable *root = g_hash_table_lookup(scope, root_key);
  return root != NULL && root->shape != NULL ? kl_variable_follow(root, key + length) : NULL;
}

static const KlVariable *follow_in_unit(const KlUnit *unit, const KlName *name, const char *key) {
  size_t length = name->key != NULL ? strlen(name->key) : 0;
  return length > 0 && strncmp(key, name->key, length) == 0 && key[length] == '.'
             ? follow_in(unit->scope, key + length + 1)
             : NULL;
}

/* What IEC 61131-3 declares: "%ix0.1", "tank[2].level", or that after a unit's name. */
static const KlVariable *find_path(const Search *search, const char *key) {
  const KlTree *tree = search->tree;
  const char *end = NULL;
  g_autofree char *location = kl_iec_read_location(key, &end);
  if (location != NULL && *end == '\0') {
    g_autofree char *location_key = kl_name_key(location, -1);
    return g_hash_table_lookup(tree->iec->locations, location_key);
  }
  g_autofree char *root_key = g_strndup(key, strcspn(key, ".["));
  const KlVariable *root = find_plain(search, root_key);
  const KlVariable *variable =
      root != NULL && root->shape != NULL ? kl_variable_follow(root, key + strlen(root_key)) : NULL;
  for (guint i = 0; variable == NULL && i < tree->units->len; i++) {
    const KlUnit *unit = tree->units->pdata[i];
    if (unit->instance == NULL)
      variable = follow_in_unit(unit, &unit->name, key);
    if (variable == NULL)
      variable = follow_in_unit(unit, &unit->instance_name, key);
  }
  return variable;
}

static Search start_search(const KlProgram *program, const KlUnit *scope) {
  return (Search){ .tree = program->tree,
                   .declared = program->declared,
                   .scope = scope,
                   .main = program->tree->entries->pdata[0] };
}

const KlVariable *kl_program_find_path(const KlProgram *program, const char *name,
                                       const KlUnit *scope) {
  if (program->tree->iec == NULL)
    return NULL;
  Search search = start_search(program, scope);
  g_autofree char *valid = g_strstrip(g_utf8_make_valid(name, -1));
  g_autofree char *key = kl_name_key(valid, -1);
  return find_path(&search, key);
}

static void explain_compound(const KlVariable *whole, const char *name, GError **error) {
  const KlVariable *leaf = whole;
  while (leaf->compound != NULL && leaf->compound->count > 0)
    leaf = leaf->compound->members[0];
  g_autofree char *example = kl_variable_format_name(leaf);
  g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND, _("“%s” is %s; name a part of it, such as “%s”"),
              name, kl_shape_get_name(whole->shape), example);
}

/* Returns false unless the name starts with an array. */
static bool explain_stray_path(const Search *search, const char *name, GError **error) {
  if (strchr(name, '[') == NULL)
    return false;
  g_autofree char *key = kl_name_key(name, strchr(name, '[') - name);
  const KlVariable *array = find_path(search, key);
  if (array == NULL)
    return false;
  g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND, _("“%s” is no part of “%s”, which is %s"), name,
              array->name.text, kl_shape_get_name(array->shape));
  return true;
}

/* A passport's fields exist whether or not a program uses them. */
static bool find_attribute(const KlTree *tree, const KlPoint *point, const char *key,
                           KlPlace *place) {
  const KlAttribute *attribute =
      kl_attribute_table_find(tree->attributes, point->id.kind, key, true);
  if (attribute != NULL && attribute->field != KL_ATTRIBUTE_OWN_STORAGE) {
    *place = (KlPlace){ point->value->offset + (uint32_t)attribute->field, attribute->type };
    return true;
  }
  uint32_t number = 0;
  g_autofree char *numbered =
      kl_attribute_number_parse(key, true, &number) ? g_strdup_printf(".а%u", number) : NULL;
  for (const KlVariable *used = point->attributes; used != NULL; used = used->next_attribute) {
    if (attribute != NULL ? used->attribute == attribute
                          : numbered != NULL && g_str_has_suffix(used->name.key, numbered)) {
      *place = kl_variable_get_place(used);
      return true;
    }
  }
  return false;
}

/* Returns the variable that holds the place. */
static const KlVariable *find_place(const Search *search, char **parts, KlPlace *place) {
  const KlVariable *variable = find_plain(search, parts[0]);
  if (parts[1] != NULL && variable != NULL && variable->point != NULL)
    return find_attribute(search->tree, variable->point, parts[1], place) ? variable : NULL;
  if (parts[1] != NULL)
    variable = find_dotted(search, parts);
  if (variable != NULL)
    *place = kl_variable_get_place(variable);
  return variable;
}

static void explain_absence(const Search *search, const char *name, const char *key,
                            GError **error) {
  g_autoptr(GPtrArray) names = g_ptr_array_new_with_free_func(g_free);
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, name);
  const char *elsewhere = NULL;
  for (guint i = 0; i < search->tree->variables->len; i++) {
    const KlVariable *variable = search->tree->variables->pdata[i];
    if (kl_variable_is_hidden(variable) || kl_unit_is_pattern(variable->unit))
      continue;
    char *full_name = kl_variable_format_name(variable);
    g_ptr_array_add(names, full_name);
    if (elsewhere == NULL && g_str_equal(variable->name.key, key))
      elsewhere = full_name;
    if (variable->unit == search->scope || variable->unit == search->main)
      kl_suggestion_offer(&suggestion, variable->name.text);
    kl_suggestion_offer(&suggestion, full_name);
  }
  GHashTableIter iter;
  gpointer declared = NULL;
  g_hash_table_iter_init(&iter, search->declared);
  while (g_hash_table_iter_next(&iter, NULL, &declared))
    kl_suggestion_offer(&suggestion, ((const KlDeclaredPlace *)declared)->name);
  const char *meant = elsewhere != NULL ? elsewhere : suggestion.best;
  if (meant != NULL)
    g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND,
                _("no program or table has “%s”; did you mean “%s”?"), name, meant);
  else
    g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND, _("no program or table has “%s”"), name);
}

static const KlDeclaredPlace *find_declared(const KlProgram *program, const char *key) {
  g_autofree char *skeleton = kl_name_skeleton(key);
  return g_hash_table_lookup(program->declared, skeleton);
}

static bool find(const KlProgram *program, const char *name, const KlUnit *scope, KlPlace *place,
                 bool *is_writable, GError **error) {
  Search search = start_search(program, scope);
  g_autofree char *valid = g_strstrip(g_utf8_make_valid(name, -1));
  g_autofree char *key = kl_name_key(valid, -1);
  *is_writable = true;
  const KlVariable *part = program->tree->iec != NULL ? find_path(&search, key) : NULL;
  if (part != NULL && part->location == NULL && kl_unit_is_pattern(part->unit) &&
      !kl_unit_is_pattern(scope)) {
    g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND,
                _("each instance of the block has its own “%s”; start with an instance’s name"),
                part->name.text);
    return false;
  }
  if (part != NULL) {
    *place = kl_variable_get_place(part);
    *is_writable = part->storage != KL_STORAGE_CONSTANT;
    if (part->type == KL_TYPE_COMPOUND)
      explain_compound(part, valid, error);
    return part->type != KL_TYPE_COMPOUND;
  }
  if (program->tree->iec != NULL && explain_stray_path(&search, valid, error))
    return false;
  if (strpbrk(key, "@[") != NULL)
    return kl_program_find_field(program, key, scope, place, error);
  g_auto(GStrv) parts = g_strsplit(key, ".", 2);
  for (int attempt = 0; attempt < 2 && parts[0] != NULL; attempt++) {
    search.look_alikes = attempt > 0;
    const KlVariable *variable = find_place(&search, parts, place);
    if (variable != NULL && variable->type != KL_TYPE_COMPOUND) {
      *is_writable = variable->storage != KL_STORAGE_CONSTANT;
      return true;
    }
    const KlDeclaredPlace *declared = find_declared(program, key);
    if (declared != NULL) {
      *place = declared->place;
      *is_writable = declared->is_writable;
      return true;
    }
  }
  if (error != NULL)
    explain_absence(&search, valid, key, error);
  return false;
}

bool kl_program_find(const KlProgram *program, const char *name, const KlUnit *scope,
                     KlPlace *place, GError **error) {
  bool is_writable = false;
  return find(program, name, scope, place, &is_writable, error);
}

bool kl_program_find_writable(const KlProgram *program, const char *name, const KlUnit *scope,
                              KlPlace *place, GError **error) {
  bool is_writable = false;
  if (!find(program, name, scope, place, &is_writable, error))
    return false;
  if (is_writable)
    return true;
  g_autofree char *valid = g_strstrip(g_utf8_make_valid(name, -1));
  g_autofree char *key = kl_name_key(valid, -1);
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
              find_declared(program, key) != NULL
                  ? _("“%s” is given by the plant or the controller, so it cannot be changed")
                  : _("“%s” is a constant, so it cannot be changed"),
              valid);
  return false;
}
