/* The names that only IEC 61131-3 has: compounds, members, types and formal parameters. */
#include "engine/base/name.h"
#include "engine/lang/iec/syntax.h"
#include "ui/model/kl-reference.h"
#include "ui/model/kl-symbol-private.h"

enum { MOST_MEMBERS_LISTED = 12 };

static KlSymbol *new_declared(const KlName *name, char *detail) {
  KlSymbol *symbol = kl_symbol_new(KL_DIALECT_IEC, KL_SYMBOL_DECLARED, name->text, name->origin);
  symbol->detail = detail;
  return symbol;
}

static KlSymbol *new_type_symbol(const KlDeclaration *type) {
  const KlShape *shape = type->shape;
  GString *text = g_string_new(type->name.text);
  if (shape != NULL && shape->members != NULL) {
    g_string_append(text, shape->kind == KL_SHAPE_STRUCTURE ? ": STRUCT (" : ": (");
    for (uint32_t i = 0; i < MIN(shape->count, MOST_MEMBERS_LISTED); i++)
      g_string_append_printf(text, "%s%s", i > 0 ? ", " : "", shape->members[i].name.text);
    g_string_append(text, shape->count > MOST_MEMBERS_LISTED ? ", …)" : ")");
  } else if (shape != NULL && shape->base != NULL) {
    g_string_append_printf(text, ": %s", kl_shape_get_name(shape->base));
  }
  return new_declared(&type->name, g_string_free(text, FALSE));
}

static KlSymbol *new_value_symbol(const KlShape *shape, const KlShapeMember *value) {
  return new_declared(&value->name, g_strdup_printf("%s#%s = %lld", kl_shape_get_name(shape),
                                                    value->name.text, (long long)value->value));
}

static void offer_variable(KlSymbolSearch *search, const KlVariable *variable, const char *name) {
  if (variable != NULL && !variable->is_wire && kl_symbol_search_wants(search, name))
    g_ptr_array_add(search->symbols, kl_symbol_new_for_variable(KL_DIALECT_IEC, variable, name));
}

static void offer_values(KlSymbolSearch *search, const KlShape *shape) {
  for (uint32_t i = 0; shape != NULL && shape->kind == KL_SHAPE_ENUMERATION && i < shape->count;
       i++)
    if (kl_symbol_search_wants(search, shape->members[i].name.text))
      g_ptr_array_add(search->symbols, new_value_symbol(shape, &shape->members[i]));
}

void kl_symbols_offer_declared(KlSymbolSearch *search, const KlTree *tree, const KlUnit *scope) {
  const KlIecModule *module = tree->iec;
  if (module == NULL)
    return;
  for (const KlDeclaration *own = scope != NULL && scope->pou != NULL ? scope->pou->declarations
                                                                      : NULL;
       own != NULL; own = own->next) {
    offer_variable(search, g_hash_table_lookup(scope->scope, own->name.key), own->name.text);
    offer_values(search, own->type != NULL ? own->type->shape : NULL);
  }
  for (guint i = 0; i < module->globals->len; i++) {
    const KlName *name = &((const KlDeclaration *)module->globals->pdata[i])->name;
    offer_variable(search, g_hash_table_lookup(tree->globals, name->key), name->text);
  }
  for (guint i = 0; i < module->types->len; i++) {
    const KlDeclaration *type = module->types->pdata[i];
    if (kl_symbol_search_wants(search, type->name.text))
      g_ptr_array_add(search->symbols, new_type_symbol(type));
    offer_values(search, type->shape);
  }
}

static char *dup_reference(KlDocument *document, const GtkTextIter *iter) {
  g_autofree char *line = kl_document_dup_line(document, gtk_text_iter_get_line(iter) + 1);
  return kl_reference_dup_at(line, MIN((size_t)gtk_text_iter_get_line_index(iter), strlen(line)));
}

static const KlVariable *resolve(const KlTree *tree, const KlUnit *scope, const char *reference) {
  bool is_exact = false;
  return reference != NULL ? kl_reference_resolve(tree, scope, reference, NULL, &is_exact) : NULL;
}

typedef enum { HIDDEN, INPUT, OUTPUT } Access;

static Access get_access(const KlVariable *whole, uint32_t index) {
  KlStorage storage = whole->compound->members[index]->storage;
  if (whole->shape->kind == KL_SHAPE_USER_BLOCK)
    return storage == KL_STORAGE_INPUT ? INPUT : storage == KL_STORAGE_OUTPUT ? OUTPUT : HIDDEN;
  if (whole->shape->kind != KL_SHAPE_STANDARD_BLOCK)
    return whole->shape->kind == KL_SHAPE_STRUCTURE ? INPUT : HIDDEN;
  if (index < kl_pin_count(whole->shape->function->inputs))
    return INPUT;
  return index + 1 < kl_shape_get_first_field(whole->shape) ? OUTPUT : HIDDEN;
}

static void offer_parameter(KlSymbolSearch *search, const KlVariable *variable, const char *name,
                            bool is_output) {
  g_autofree char *text = g_strconcat(name, is_output ? " => " : " := ", NULL);
  if (kl_symbol_search_wants(search, text))
    g_ptr_array_add(search->symbols,
                    new_declared(&(KlName){ .text = text },
                                 variable != NULL
                                     ? g_strdup(kl_shape_get_name(kl_variable_get_shape(variable)))
                                     : NULL));
}

static void offer_members(KlSymbolSearch *search, const KlVariable *whole, bool as_parameters) {
  for (uint32_t i = 0; whole->type == KL_TYPE_COMPOUND && i < whole->compound->count; i++) {
    Access access = get_access(whole, i);
    const KlVariable *member = whole->compound->members[i];
    if (access != HIDDEN && as_parameters)
      offer_parameter(search, member, kl_variable_get_member_name(whole, i)->text,
                      access == OUTPUT);
    else if (access != HIDDEN)
      offer_variable(search, member, kl_variable_get_member_name(whole, i)->text);
  }
}

static void offer_function_inputs(KlSymbolSearch *search, const KlTree *tree, const char *name) {
  g_autofree char *key = kl_name_key(name, -1);
  const KlPou *pou = g_hash_table_lookup(tree->iec->pous_by_key, key);
  const KlEntry *entry = pou == NULL ? kl_catalogue_find_in(KL_DIALECT_IEC, key) : NULL;
  for (guint i = 0; pou != NULL && i < pou->unit->inputs->len; i++) {
    const KlVariable *input = pou->unit->inputs->pdata[i];
    offer_parameter(search, input, input->name.text, false);
  }
  for (guint i = 0; entry != NULL && entry->dialect == KL_DIALECT_IEC &&
                    i < kl_pin_count(entry->function->inputs);
       i++)
    offer_parameter(search, NULL, kl_pin_get_name(&entry->function->inputs[i]), false);
}

/* What is called, if an argument starts at `start`; else NULL. */
static char *dup_callee(KlDocument *document, const GtkTextIter *start) {
  GtkTextIter at = *start;
  while (gtk_text_iter_backward_char(&at) && g_unichar_isspace(gtk_text_iter_get_char(&at)))
    continue;
  gunichar before = gtk_text_iter_get_char(&at);
  at = *start;
  return (before == '(' || before == ',') && kl_symbols_leave_brackets(document, &at)
             ? dup_reference(document, &at)
             : NULL;
}

bool kl_symbols_offer_in_context(KlSymbolSearch *search, const KlTree *tree, const KlUnit *scope,
                                 KlDocument *document, const GtkTextIter *start) {
  GtkTextIter mark = *start;
  if (tree->iec == NULL || !gtk_text_iter_backward_char(&mark))
    return false;
  gunichar character = gtk_text_iter_get_char(&mark);
  bool is_qualified = character == '.' || character == '#';
  g_autofree char *owner =
      is_qualified ? dup_reference(document, &mark) : dup_callee(document, start);
  if (owner == NULL)
    return false;
  const KlVariable *whole = resolve(tree, scope, owner);
  if (character == '#') {
    g_autofree char *key = kl_name_key(owner, -1);
    const KlDeclaration *type = g_hash_table_lookup(tree->iec->types_by_key, key);
    offer_values(search, type != NULL ? type->shape : NULL);
  } else if (whole != NULL) {
    offer_members(search, whole, !is_qualified);
  } else if (!is_qualified) {
    offer_function_inputs(search, tree, owner);
  }
  return is_qualified;
}

static KlSymbol *find_type_or_value(const KlIecModule *module, const char *name) {
  g_autofree char *key = kl_name_key(name, -1);
  const KlDeclaration *type = g_hash_table_lookup(module->types_by_key, key);
  if (type != NULL)
    return new_type_symbol(type);
  const GPtrArray *shapes = g_hash_table_lookup(module->values, key);
  const KlShape *shape = shapes != NULL ? shapes->pdata[0] : NULL;
  for (uint32_t i = 0; shape != NULL && i < shape->count; i++)
    if (g_str_equal(shape->members[i].name.key, key))
      return new_value_symbol(shape, &shape->members[i]);
  return NULL;
}

/* For the "IN" of "timer(IN := x)", "timer.IN"; else NULL. */
static char *qualify_parameter(KlDocument *document, const GtkTextIter *iter, const char *name) {
  g_autofree char *line = kl_document_dup_line(document, gtk_text_iter_get_line(iter) + 1);
  const char *end =
      kl_reference_skip_name(line + MIN((size_t)gtk_text_iter_get_line_index(iter), strlen(line)));
  const char *after = end + strspn(end, " \t");
  if (!g_str_has_prefix(after, ":=") && !g_str_has_prefix(after, "=>"))
    return NULL;
  GtkTextIter start = *iter;
  gtk_text_iter_set_line_index(&start, (int)(end - line));
  gtk_text_iter_backward_chars(&start, (int)g_utf8_strlen(name, -1));
  g_autofree char *callee = dup_callee(document, &start);
  return callee != NULL ? g_strjoin(".", callee, name, NULL) : NULL;
}

KlSymbol *kl_symbols_find_declared(const KlTree *tree, const KlUnit *scope, KlDocument *document,
                                   const GtkTextIter *iter) {
  g_autofree char *name = tree->iec != NULL ? dup_reference(document, iter) : NULL;
  if (name == NULL)
    return NULL;
  g_autofree char *parameter = qualify_parameter(document, iter, name);
  const char *reference = parameter != NULL ? parameter : name;
  g_autoptr(GPtrArray) instances = scope != NULL ? kl_reference_list_instances(tree, scope) : NULL;
  bool is_exact = false;
  const KlVariable *variable = kl_reference_resolve(
      tree, instances != NULL && instances->len > 0 ? instances->pdata[0] : scope, reference, NULL,
      &is_exact);
  if (variable == NULL || variable->shape == NULL)
    return find_type_or_value(tree->iec, name);
  KlSymbol *symbol = kl_symbol_new_for_variable(KL_DIALECT_IEC, variable, reference);
  if (!is_exact)
    g_clear_pointer(&symbol->full_name, g_free);
  return symbol;
}
