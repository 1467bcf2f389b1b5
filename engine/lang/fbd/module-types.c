/* Types, initial values and declarations in PLCopen XML. */
#include "engine/base/limits.h"
#include "engine/lang/fbd/module.h"
#include "engine/lang/fbd/reader.h"
#include "engine/lang/tree-build.h"

#include <glib/gi18n-lib.h>

#define NEW(import, Type) KL_ARENA_NEW((import)->tree->arena, Type, 1)

bool kl_fbd_import_name(const KlFbdImport *import, const char *text, KlOrigin origin,
                        KlName *name) {
  g_autofree char *bare = g_strstrip(g_strdup(text != NULL ? text : ""));
  *name = kl_tree_make_name(import->tree, bare, origin);
  return kl_fbd_check_name(bare, origin, import->diagnostics);
}

static KlSource *add_part(const KlFbdImport *import, const KlXmlElement *element,
                          const char *text) {
  g_autofree char *label = g_strdup_printf("<%s>", kl_fbd_get_tag(element));
  return kl_tree_add_part(import->tree, element->origin, element->origin.offset,
                          text != NULL ? text : "", label)
      .source;
}

KlExpr *kl_fbd_import_value(const KlFbdImport *import, const KlXmlElement *element,
                            const char *attribute) {
  return kl_iec_parse_value(import->tree, add_part(import, element, kl_xml_get(element, attribute)),
                            import->diagnostics);
}

/* Initial values */

static bool holds_strings(const KlTypeSpec *type) {
  while (type != NULL && type->kind == KL_SPEC_ARRAY)
    type = type->element;
  return type != NULL && type->kind == KL_SPEC_NAMED &&
         kl_iec_find_type(type->name.key) == KL_TYPE_STRING;
}

static KlInitial *new_initial(const KlFbdImport *import, const KlXmlElement *element) {
  KlInitial *initial = NEW(import, KlInitial);
  *initial = (KlInitial){ .origin = element->origin, .repeats = 1 };
  return initial;
}

/* Beremiz leaves out the quotes of a string. */
static KlInitial *import_simple(const KlFbdImport *import, const KlXmlElement *simple,
                                bool is_string) {
  const char *text = kl_xml_get(simple, "value");
  if (text == NULL || text[0] == '\0')
    return new_initial(import, simple);
  g_autofree char *quoted =
      is_string && text[0] != '\'' && text[0] != '"' ? g_strdup_printf("'%s'", text) : NULL;
  return kl_iec_parse_initial_text(
      import->tree, add_part(import, simple, quoted != NULL ? quoted : text), import->diagnostics);
}

static uint32_t count_repeats(const KlFbdImport *import, const KlXmlElement *item) {
  const char *text = kl_xml_get(item, "repetitionValue");
  guint64 count = 1;
  if (text != NULL && !g_ascii_string_to_unsigned(text, 10, 0, KL_MAX_PARTS, &count, NULL))
    kl_diagnostics_error(import->diagnostics, item->origin, "out-of-range",
                         _("“repetitionValue” must be a whole number up to %d"), KL_MAX_PARTS);
  return (uint32_t)count;
}

static KlInitial *import_initial(const KlFbdImport *import, const KlXmlElement *holder,
                                 bool is_string) {
  const KlXmlElement *value = kl_fbd_get_first_child(holder);
  if (kl_fbd_has_tag(value, "simpleValue"))
    return import_simple(import, value, is_string);
  KlInitial *list = new_initial(import, holder);
  KlInitial **end = &list->items;
  for (guint i = 0; value != NULL && i < value->children->len; i++) {
    const KlXmlElement *item = value->children->pdata[i];
    KlName member = { 0 };
    if (kl_fbd_has_tag(value, "structValue") &&
        !kl_fbd_import_name(import, kl_xml_get(item, "member"), item->origin, &member))
      continue;
    *end = import_initial(import, item, is_string);
    (*end)->member = member;
    (*end)->repeats = count_repeats(import, item);
    end = &(*end)->next;
    list->is_list = true;
  }
  return list;
}

/* Types */

static KlTypeSpec *new_spec(const KlFbdImport *import, KlSpecKind kind, KlOrigin origin) {
  KlTypeSpec *spec = NEW(import, KlTypeSpec);
  *spec = (KlTypeSpec){ .kind = kind, .name.origin = origin };
  return spec;
}

static KlTypeSpec *import_base(const KlFbdImport *import, const KlXmlElement *type) {
  return kl_fbd_import_type(import, kl_fbd_find_child(type, "baseType"), type->origin);
}

static void import_range(const KlFbdImport *import, const KlXmlElement *range, KlTypeSpec *spec) {
  spec->low = kl_fbd_import_value(import, range, "lower");
  spec->high = kl_fbd_import_value(import, range, "upper");
}

static KlTypeSpec *import_array(const KlFbdImport *import, const KlXmlElement *array) {
  KlTypeSpec *spec = import_base(import, array);
  int dimensions = 0;
  for (guint i = array->children->len; spec != NULL && i-- > 0;) {
    const KlXmlElement *dimension = array->children->pdata[i];
    if (!kl_fbd_has_tag(dimension, "dimension") || dimensions++ > KL_MAX_NESTING)
      continue;
    KlTypeSpec *outer = new_spec(import, KL_SPEC_ARRAY, dimension->origin);
    import_range(import, dimension, outer);
    outer->element = spec;
    spec = outer;
  }
  if (spec != NULL && dimensions == 0)
    kl_diagnostics_error(import->diagnostics, array->origin, "syntax",
                         _("an array needs a <dimension>"));
  return spec;
}

static KlTypeSpec *import_structure(const KlFbdImport *import, const KlXmlElement *structure) {
  KlTypeSpec *spec = new_spec(import, KL_SPEC_STRUCTURE, structure->origin);
  KlDeclaration **end = &spec->members;
  for (guint i = 0; i < structure->children->len; i++) {
    if (kl_fbd_has_tag(structure->children->pdata[i], "variable"))
      *end = kl_fbd_import_declaration(import, structure->children->pdata[i]);
    end = *end != NULL ? &(*end)->next : end;
  }
  return spec;
}

static KlTypeSpec *import_enumeration(const KlFbdImport *import, const KlXmlElement *enumeration) {
  KlTypeSpec *spec = new_spec(import, KL_SPEC_ENUMERATION, enumeration->origin);
  const KlXmlElement *values = kl_fbd_find_child(enumeration, "values");
  if (kl_fbd_find_child(enumeration, "baseType") != NULL)
    spec->element = import_base(import, enumeration);
  KlDeclaration **end = &spec->members;
  for (guint i = 0; values != NULL && i < values->children->len; i++) {
    const KlXmlElement *value = values->children->pdata[i];
    KlName name;
    if (!kl_fbd_import_name(import, kl_xml_get(value, "name"), value->origin, &name))
      continue;
    *end = NEW(import, KlDeclaration);
    **end = (KlDeclaration){ .name = name, .initial = import_simple(import, value, false) };
    end = &(*end)->next;
  }
  return spec;
}

static KlTypeSpec *import_subrange(const KlFbdImport *import, const KlXmlElement *subrange) {
  KlTypeSpec *spec = import_base(import, subrange);
  const KlXmlElement *range = kl_fbd_find_child(subrange, "range");
  if (spec != NULL && spec->kind == KL_SPEC_NAMED && range != NULL)
    import_range(import, range, spec);
  return spec;
}

KlTypeSpec *kl_fbd_import_type(const KlFbdImport *import, const KlXmlElement *holder,
                               KlOrigin origin) {
  const KlXmlElement *type = kl_fbd_get_first_child(holder);
  const char *tag = kl_fbd_get_tag(type);
  if (g_str_equal(tag, "array"))
    return import_array(import, type);
  if (g_str_equal(tag, "struct"))
    return import_structure(import, type);
  if (g_str_equal(tag, "enum"))
    return import_enumeration(import, type);
  if (g_str_has_prefix(tag, "subrange"))
    return import_subrange(import, type);
  g_autofree char *elementary = g_ascii_strup(tag, -1);
  const char *name = g_str_equal(tag, "derived") ? kl_xml_get(type, "name") : elementary;
  if (name == NULL || name[0] == '\0') {
    kl_diagnostics_error(import->diagnostics, origin, "syntax", _("this needs a type"));
    return NULL;
  }
  KlTypeSpec *spec = new_spec(import, KL_SPEC_NAMED, type->origin);
  spec->name = kl_tree_make_name(import->tree, name, type->origin);
  return spec;
}

/* Declarations */

static const char *import_location(const KlFbdImport *import, const KlXmlElement *variable) {
  const char *address = kl_xml_get(variable, "address"), *end = NULL;
  if (address == NULL || address[0] == '\0')
    return NULL;
  g_autofree char *location = kl_iec_read_location(address, &end);
  if (location != NULL && *end == '\0')
    return kl_arena_strndup(import->tree->arena, location, strlen(location));
  kl_diagnostics_error(import->diagnostics, variable->origin, "syntax",
                       _("“%s” is not an address such as %%IX0.1"), address);
  return NULL;
}

KlDeclaration *kl_fbd_import_declaration(const KlFbdImport *import, const KlXmlElement *element) {
  KlDeclaration *declaration = NEW(import, KlDeclaration);
  if (!kl_fbd_import_name(import, kl_xml_get(element, "name"), element->origin, &declaration->name))
    return NULL;
  const char *holder = kl_fbd_has_tag(element, "dataType") ? "baseType" : "type";
  const KlXmlElement *initial = kl_fbd_find_child(element, "initialValue");
  declaration->type =
      kl_fbd_import_type(import, kl_fbd_find_child(element, holder), element->origin);
  declaration->location = import_location(import, element);
  if (initial != NULL)
    declaration->initial = import_initial(import, initial, holds_strings(declaration->type));
  return declaration;
}
