#include "engine/base/name.h"
#include "engine/lang/shape.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-symbol-private.h"

#include <glib/gi18n-lib.h>

enum { MAX_PROPOSALS = 200, MAX_CALL_CHARACTERS = 4000, MAX_HELP_PINS = 22 };

G_DEFINE_FINAL_TYPE_WITH_CODE(KlSymbol, kl_symbol, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROPOSAL, NULL))

static void kl_symbol_finalize(GObject *object) {
  KlSymbol *self = KL_SYMBOL(object);
  g_free(self->name);
  g_free(self->full_name);
  g_free(self->detail);
  g_free(self->summary);
  g_free(self->file);
  G_OBJECT_CLASS(kl_symbol_parent_class)->finalize(object);
}

static void kl_symbol_class_init(KlSymbolClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_symbol_finalize;
}

static void kl_symbol_init(KlSymbol *self) {}

KlSymbol *kl_symbol_new(KlDialect dialect, KlSymbolKind kind, const char *name,
                        KlOrigin declaration) {
  KlSymbol *symbol = g_object_new(KL_TYPE_SYMBOL, NULL);
  symbol->kind = kind;
  symbol->dialect = dialect;
  symbol->name = g_strdup(name);
  if (declaration.source != NULL) {
    symbol->file = g_strdup(kl_source_get_path(declaration.source));
    symbol->position = kl_origin_get_start(declaration);
  }
  return symbol;
}

static KlSymbol *new_symbol(KlDialect dialect, KlSymbolKind kind, const char *name) {
  return kl_symbol_new(dialect, kind, name, (KlOrigin){ 0 });
}

static const char *name_type(KlDialect dialect, const KlVariable *variable) {
  bool is_own =
      variable->shape != NULL && (dialect == KL_DIALECT_IEC || variable->compound != NULL);
  return is_own ? kl_shape_get_name(variable->shape) : kl_type_name_in(dialect, variable->type);
}

/* A structure's member is declared in its type. */
static KlOrigin find_declaration(const KlVariable *variable) {
  const KlVariable *whole = variable->whole;
  for (uint32_t i = 0;
       whole != NULL && whole->shape->kind == KL_SHAPE_STRUCTURE && i < whole->compound->count; i++)
    if (whole->compound->members[i] == variable)
      return whole->shape->members[i].name.origin;
  return variable->name.origin;
}

static char *describe_row(const KlPointRow *row) {
  GString *text = g_string_new(row->position);
  if (*row->description != '\0')
    g_string_append_printf(text, "%s%s", text->len > 0 ? " · " : "", row->description);
  if (*row->unit != '\0')
    g_string_append_printf(text, "%s%s", text->len > 0 ? ", " : "", row->unit);
  return g_string_free(text, text->len == 0);
}

KlSymbol *kl_symbol_new_for_variable(KlDialect dialect, const KlVariable *variable,
                                     const char *name) {
  KlSymbol *symbol = kl_symbol_new(dialect, KL_SYMBOL_VARIABLE, name, find_declaration(variable));
  symbol->full_name = kl_variable_format_name(variable);
  if (variable->type != KL_TYPE_NONE)
    symbol->detail = g_strdup(name_type(dialect, variable));
  symbol->summary = g_strdup(variable->location);
  if (variable->point != NULL && variable->point->row != NULL)
    symbol->summary = describe_row(variable->point->row);
  return symbol;
}

static char *format_declaration(KlDialect dialect, const char *name, const char *type) {
  return dialect == KL_DIALECT_KRUGOL ? g_strjoin(" ", type, name, NULL)
                                      : g_strjoin(": ", name, type, NULL);
}

static char *format_parameters(KlDialect dialect, const GPtrArray *variables) {
  g_auto(GStrv) parts = g_new0(char *, variables->len + 1);
  for (guint i = 0; i < variables->len; i++) {
    const KlVariable *variable = variables->pdata[i];
    parts[i] = format_declaration(dialect, variable->name.text, name_type(dialect, variable));
  }
  return g_strjoinv(", ", parts);
}

static KlSymbol *new_unit_symbol(KlDialect dialect, const KlUnit *unit) {
  const char *name = unit->name.text;
  g_autofree char *inputs = format_parameters(dialect, unit->inputs);
  g_autofree char *outputs = format_parameters(dialect, unit->outputs);
  KlSymbol *symbol = kl_symbol_new(dialect, KL_SYMBOL_UNIT, name, unit->name.origin);
  if (unit->outputs->len == 0)
    symbol->detail = g_strdup_printf("%s(%s)", name, inputs);
  else if (dialect == KL_DIALECT_KRUGOL)
    symbol->detail = g_strdup_printf("(%s) = %s(%s)", outputs, name, inputs);
  else
    symbol->detail = g_strdup_printf("%s(%s → %s)", name, inputs, outputs);
  return symbol;
}

static KlSymbol *new_function_symbol(KlDialect dialect, const KlEntry *entry, const char *name) {
  KlSymbol *symbol = new_symbol(dialect, KL_SYMBOL_FUNCTION, name);
  const char *summary = _(entry->function->summary);
  symbol->entry = entry;
  symbol->detail = kl_entry_format_signature_in(dialect, entry, name);
  symbol->summary = entry->dialect == dialect
                        ? g_strdup(summary)
                        : g_strjoin(" · ", kl_dialect_name(entry->dialect), summary, NULL);
  return symbol;
}

static KlDialect get_dialect(KlDocument *document) {
  const KlLanguage *language = kl_document_get_program_language(document);
  return language != NULL ? language->dialect : KL_DIALECT_KRUGOL;
}

/* The last unit that starts by this line: the end of the one being typed is not reliable. */
static const KlUnit *find_unit_at(const KlTree *tree, KlDocument *document, int line) {
  const KlUnit *found = NULL;
  for (guint i = 0; i < tree->units->len; i++) {
    const KlUnit *unit = tree->units->pdata[i];
    if (unit->origin.source != NULL && !unit->is_copy &&
        g_str_equal(kl_source_get_path(unit->origin.source), kl_document_get_path(document)) &&
        kl_origin_get_start(unit->origin).line <= line)
      found = unit;
  }
  return found;
}

/* Completion */

bool kl_symbol_search_wants(KlSymbolSearch *search, const char *name) {
  if (search->symbols->len >= MAX_PROPOSALS)
    return false;
  g_autofree char *key = kl_name_key(name, -1);
  g_autofree char *skeleton = kl_name_skeleton(key);
  return g_str_has_prefix(skeleton, search->prefix) &&
         g_hash_table_add(search->taken, g_steal_pointer(&key));
}

static void offer_variables(KlSymbolSearch *search, const GPtrArray *variables,
                            const KlUnit *owner) {
  for (guint i = 0; i < variables->len; i++) {
    const KlVariable *variable = variables->pdata[i];
    if (variable->unit == owner && !variable->is_wire &&
        (variable->whole == NULL || variable->whole->unit != owner) &&
        variable->storage != KL_STORAGE_ATTRIBUTE &&
        kl_symbol_search_wants(search, variable->name.text))
      g_ptr_array_add(search->symbols,
                      kl_symbol_new_for_variable(search->dialect, variable, variable->name.text));
  }
}

static void offer_tree(KlSymbolSearch *search, const KlTree *tree, const KlUnit *scope) {
  if (search->dialect == KL_DIALECT_IEC)
    kl_symbols_offer_declared(search, tree, scope);
  if (scope != NULL)
    offer_variables(search, scope->variables, scope);
  offer_variables(search, tree->variables, NULL);
  for (guint i = 0; i < tree->units->len; i++) {
    const KlUnit *unit = tree->units->pdata[i];
    if (unit != scope && unit->kind != KL_UNIT_PROGRAM && !unit->is_copy && unit->outer == NULL &&
        kl_symbol_search_wants(search, unit->name.text))
      g_ptr_array_add(search->symbols, new_unit_symbol(search->dialect, unit));
  }
}

static void offer_keyword(KlSymbolSearch *search, const char *keyword) {
  if (kl_symbol_search_wants(search, keyword))
    g_ptr_array_add(search->symbols, new_symbol(search->dialect, KL_SYMBOL_KEYWORD, keyword));
}

static void offer_library(KlSymbolSearch *search, const GPtrArray *entries, bool is_own) {
  for (guint i = 0; i < entries->len; i++) {
    const KlEntry *entry = entries->pdata[i];
    if ((entry->dialect == search->dialect) != is_own ||
        (!is_own && entry->dialect == KL_DIALECT_IEC))
      continue;
    for (char **name = entry->names; *name != NULL; name++) {
      if (kl_symbol_search_wants(search, *name))
        g_ptr_array_add(search->symbols, new_function_symbol(search->dialect, entry, *name));
    }
  }
}

GPtrArray *kl_symbols_complete(KlWorkspace *workspace, KlDocument *document, int line,
                               const char *prefix) {
  GtkTextIter start = kl_document_get_iter(document, (KlPosition){ line, 1 });
  return kl_symbols_complete_at(workspace, document, &start, prefix);
}

GPtrArray *kl_symbols_complete_at(KlWorkspace *workspace, KlDocument *document,
                                  const GtkTextIter *start, const char *prefix) {
  const KlTree *tree = kl_workspace_get_build(workspace)->tree;
  const KlLanguage *language = kl_document_get_program_language(document);
  g_autofree char *skeleton = kl_name_fold(prefix);
  g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  KlSymbolSearch search = { get_dialect(document), skeleton, taken,
                            g_ptr_array_new_with_free_func(g_object_unref) };
  if (language == NULL)
    return search.symbols;
  if (tree != NULL) {
    const KlUnit *scope = find_unit_at(tree, document, gtk_text_iter_get_line(start) + 1);
    if (search.dialect == KL_DIALECT_IEC &&
        kl_symbols_offer_in_context(&search, tree, scope, document, start))
      return search.symbols;
    offer_tree(&search, tree, scope);
  }
  for (const char *const *keyword = language->keywords; *keyword != NULL; keyword++)
    offer_keyword(&search, *keyword);
  offer_library(&search, kl_catalogue_list(), true);
  /* The conversions by pairs of types are too many to offer before the first type is spelled. */
  if (search.dialect == KL_DIALECT_IEC && strchr(prefix, '_') != NULL)
    offer_library(&search, kl_catalogue_list_pairs(), true);
  offer_library(&search, kl_catalogue_list(), false);
  return search.symbols;
}

/* Help */

static KlSymbol *find_in_tree(KlDialect dialect, const KlBuild *build, const KlUnit *scope,
                              const char *name) {
  const KlTree *tree = build->tree;
  g_autofree char *key = kl_name_key(name, -1);
  const KlVariable *variable = NULL;
  if (scope != NULL && scope->scope != NULL)
    variable = g_hash_table_lookup(scope->scope, key);
  if (variable == NULL && tree->globals != NULL)
    variable = g_hash_table_lookup(tree->globals, key);
  if (variable != NULL) {
    KlSymbol *symbol = kl_symbol_new_for_variable(dialect, variable, name);
    symbol->bits = kl_words_find_variable(build->words, variable);
    return symbol;
  }
  for (guint i = 0; i < tree->units->len; i++) {
    const KlUnit *unit = tree->units->pdata[i];
    bool is_named_by_file =
        unit->kind == KL_UNIT_PROGRAM && unit->language->dialect == KL_DIALECT_KASKAD;
    if (!is_named_by_file && g_str_equal(unit->name.key, key))
      return new_unit_symbol(dialect, unit);
  }
  return NULL;
}

/* Attributes, and names typed with look-alike letters. */
static KlSymbol *find_in_program(KlDialect dialect, const KlProgram *program, const char *name) {
  KlPlace place;
  if (program == NULL || !kl_program_find(program, name, NULL, &place, NULL))
    return NULL;
  KlSymbol *symbol = new_symbol(dialect, KL_SYMBOL_VARIABLE, name);
  symbol->full_name = g_strdup(name);
  symbol->detail = g_strdup(kl_type_name_in(dialect, place.type));
  return symbol;
}

/* Каскад's AND is an operator, though the library has a function of that name. */
static bool is_keyword(KlDocument *document, const char *name) {
  return get_dialect(document) == KL_DIALECT_KASKAD &&
         kl_language_has_keyword(kl_document_get_program_language(document), name);
}

KlSymbol *kl_symbols_find_at(KlWorkspace *workspace, KlDocument *document,
                             const GtkTextIter *iter) {
  const KlBuild *build = kl_workspace_get_build(workspace);
  g_autofree char *name = kl_document_dup_name_at(document, iter);
  if (build->tree == NULL)
    return NULL;
  const KlUnit *scope = find_unit_at(build->tree, document, gtk_text_iter_get_line(iter) + 1);
  KlDialect dialect = get_dialect(document);
  KlSymbol *symbol = dialect == KL_DIALECT_IEC
                         ? kl_symbols_find_declared(build->tree, scope, document, iter)
                         : NULL;
  if (symbol != NULL || name == NULL)
    return symbol;
  symbol = find_in_tree(dialect, build, scope, name);
  if (symbol != NULL || is_keyword(document, name))
    return symbol;
  const KlEntry *entry = kl_catalogue_find_in(dialect, name);
  return entry != NULL ? new_function_symbol(dialect, entry, name)
                       : find_in_program(dialect, build->program, name);
}

static const KlEntry *find_entry_at(KlWorkspace *workspace, KlDocument *document,
                                    const GtkTextIter *iter) {
  g_autoptr(KlSymbol) symbol = kl_symbols_find_at(workspace, document, iter);
  if (symbol == NULL)
    return NULL;
  /* An instance of a standard block has that block's name for its type. */
  bool may_be_instance = symbol->dialect == KL_DIALECT_IEC && symbol->kind == KL_SYMBOL_VARIABLE &&
                         symbol->detail != NULL;
  const KlEntry *block =
      may_be_instance ? kl_catalogue_find_in(KL_DIALECT_IEC, symbol->detail) : NULL;
  return block != NULL && block->function->needs_instance ? block : symbol->entry;
}

bool kl_symbols_leave_brackets(KlDocument *document, GtkTextIter *at) {
  int depth = 0;
  for (int i = 0; depth >= 0 && i < MAX_CALL_CHARACTERS && gtk_text_iter_backward_char(at); i++) {
    gunichar character = gtk_text_iter_get_char(at);
    if ((character == '(' || character == ')') && kl_document_is_code_at(document, at))
      depth += character == ')' ? 1 : -1;
  }
  return depth < 0;
}

const KlEntry *kl_symbols_find_call_at(KlWorkspace *workspace, KlDocument *document,
                                       const GtkTextIter *iter) {
  if (kl_document_get_program_language(document) == NULL)
    return NULL;
  const KlEntry *entry = find_entry_at(workspace, document, iter);
  GtkTextIter at = *iter;
  while (entry == NULL && kl_symbols_leave_brackets(document, &at) &&
         gtk_text_iter_get_offset(iter) - gtk_text_iter_get_offset(&at) <= MAX_CALL_CHARACTERS) {
    GtkTextIter name = at;
    while (gtk_text_iter_backward_char(&name) && gtk_text_iter_get_char(&name) == ' ')
      continue;
    entry = find_entry_at(workspace, document, &name);
  }
  return entry;
}

static void append_pins(GString *out, const KlPin *pins) {
  for (guint i = 0; i < kl_pin_count(pins); i++)
    kl_display_append_markup(out, "\n<b>%s</b>  %s", kl_pin_get_name(&pins[i]), _(pins[i].help));
}

/* Those of a large block would not fit on the screen. */
static void append_details(GString *out, const KlFunction *function) {
  if (kl_pin_count(function->inputs) + kl_pin_count(function->outputs) > MAX_HELP_PINS) {
    kl_display_append_markup(out, "\n%s", _("F1 explains its pins and how it works."));
    return;
  }
  append_pins(out, function->inputs);
  append_pins(out, function->outputs);
  if (function->help != NULL)
    kl_display_append_markup(out, "\n\n%s", _(function->help));
}

char *kl_symbol_format_help(const KlSymbol *symbol, const char *value) {
  GString *out = g_string_new(NULL);
  const char *detail = symbol->detail != NULL ? symbol->detail : "";
  g_autofree char *heading = symbol->kind == KL_SYMBOL_VARIABLE
                                 ? format_declaration(symbol->dialect, symbol->name, detail)
                                 : g_strdup(detail);
  if (symbol->kind == KL_SYMBOL_VARIABLE && value != NULL)
    kl_display_append_markup(out, "<tt>%s = <b>%s</b></tt>", heading, value);
  else
    kl_display_append_markup(out, "<tt>%s</tt>", heading);
  if (symbol->summary != NULL)
    kl_display_append_markup(out, "\n%s", symbol->summary);
  if (symbol->entry != NULL) {
    const KlFunction *function = symbol->entry->function;
    g_string_append(out, "\n<small>");
    append_details(out, function);
    kl_display_append_markup(out, "\n\n<i>%s</i></small>",
                             kl_entry_describe_fidelity(symbol->entry));
  }
  return g_string_free(out, FALSE);
}
