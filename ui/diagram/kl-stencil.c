#include "ui/diagram/kl-stencil.h"

#include "engine/base/name.h"
#include "engine/lang/fbd/dialect.h"
#include "engine/lang/fbd/pins.h"
#include "ui/bench/kl-library-search.h"

#include <glib/gi18n-lib.h>

G_DEFINE_FINAL_TYPE(KlStencil, kl_stencil, G_TYPE_OBJECT)

static void kl_stencil_finalize(GObject *object) {
  KlStencil *self = KL_STENCIL(object);
  g_free(self->title);
  g_free(self->detail);
  g_free(self->summary);
  g_free(self->text);
  G_OBJECT_CLASS(kl_stencil_parent_class)->finalize(object);
}

static void kl_stencil_class_init(KlStencilClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_stencil_finalize;
}

static void kl_stencil_init(KlStencil *self) {}

/* Searching */

typedef enum { WHOLE_NAME, TYPED, NAME_START, IN_LIBRARY, IN_WORDS, LAST_RESORT, NO_MATCH } Rank;

typedef struct {
  const KlStencilScope *scope;
  const char *query, *folded;
  GPtrArray *found[NO_MATCH];
  GHashTable *variables; /* the folded names of those that were offered */
} Search;

static KlStencil *make(KlFbdKind kind, const char *group, const char *title, const char *summary) {
  KlStencil *self = g_object_new(KL_TYPE_STENCIL, NULL);
  self->kind = kind;
  self->group = group;
  self->title = g_strdup(title);
  self->summary = g_strdup(summary);
  return self;
}

static bool suits(const KlStencilScope *scope, const KlStencil *stencil) {
  KlFbdKind kind = stencil->kind;
  if (scope->box != NULL)
    return stencil->text != NULL &&
           kind == (scope->box->kind == KL_FBD_READ ? KL_FBD_READ : KL_FBD_WRITE);
  if (scope->pin == NULL)
    return true;
  if (scope->pin->is_output)
    return kind != KL_FBD_READ && kind != KL_FBD_CONTINUATION && kind != KL_FBD_COMMENT;
  return kind != KL_FBD_WRITE && kind != KL_FBD_CONNECTOR && kind != KL_FBD_COMMENT;
}

/* Takes the stencil. */
static void keep(Search *search, KlStencil *stencil, Rank rank) {
  if (rank != NO_MATCH && suits(search->scope, stencil))
    g_ptr_array_add(search->found[rank], stencil);
  else
    g_object_unref(stencil);
}

static Rank rank_words(const Search *search, const char *name, const char *summary) {
  g_autofree char *folded = kl_name_fold(name);
  if (search->query[0] == '\0' || g_str_equal(folded, search->folded))
    return WHOLE_NAME;
  if (g_str_has_prefix(folded, search->folded))
    return NAME_START;
  g_autofree char *words = kl_name_fold(summary != NULL ? summary : "");
  return strstr(folded, search->folded) || strstr(words, search->folded) ? IN_WORDS : NO_MATCH;
}

static void offer(Search *search, KlStencil *stencil) {
  keep(search, stencil, rank_words(search, stencil->title, stencil->summary));
}

static void offer_elements(Search *search) {
  static const struct {
    KlFbdKind kind;
    const char *title, *summary;
  } elements[] = {
    { KL_FBD_READ, N_("Read"), N_("A box that gives a variable or an expression") },
    { KL_FBD_WRITE, N_("Write"), N_("A box that sets a variable") },
    { KL_FBD_READ, N_("Constant"), N_("A box that gives a number or a string") },
    { KL_FBD_READ_WRITE, N_("Write and pass on"), N_("A box that sets a variable and gives it") },
    { KL_FBD_CONNECTOR, N_("Connector"), N_("Ends a wire, to go on elsewhere") },
    { KL_FBD_CONTINUATION, N_("Continuation"), N_("Goes on from the connector of its name") },
    { KL_FBD_COMMENT, N_("Comment"), N_("A note on the sheet") },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(elements); i++)
    offer(search,
          make(elements[i].kind, _("Elements"), _(elements[i].title), _(elements[i].summary)));
  for (KlDialect dialect = 0; dialect < KL_DIALECT_COUNT; dialect++) {
    if (search->scope->diagram->file->is_standard && dialect != KL_DIALECT_IEC)
      continue;
    g_autofree char *title = g_strdup_printf(_("Text in %s"), kl_dialect_name(dialect));
    KlStencil *stencil = make(KL_FBD_TEXT, _("Elements"), title,
                              _("A computed text: a block that is written in place"));
    stencil->dialect = dialect;
    offer(search, stencil);
  }
}

static KlStencil *make_box(bool is_written, const char *text, const char *summary) {
  KlStencil *stencil = make(is_written ? KL_FBD_WRITE : KL_FBD_READ, _("Variables"), text, summary);
  stencil->text = g_strdup(text);
  stencil->detail = g_strdup(is_written ? _("write") : _("read"));
  return stencil;
}

/* The whole palette has each variable once, in its likelier use. */
static void offer_variable(Search *search, const char *name, const char *summary, bool is_output) {
  if (!g_hash_table_add(search->variables, kl_name_fold(name)))
    return;
  Rank rank = rank_words(search, name, summary);
  if (rank == NO_MATCH)
    return;
  /* A tag is as good as a name. */
  if (rank == IN_WORDS && rank_words(search, summary, NULL) <= NAME_START)
    rank = NAME_START;
  keep(search, make_box(is_output, name, summary), rank);
  if (search->query[0] != '\0' || search->scope->pin != NULL || search->scope->box != NULL)
    keep(search, make_box(!is_output, name, summary), rank);
}

static bool is_numbered(const char *name, const char *prefix) {
  g_autofree char *key = kl_name_key(name, -1);
  guint32 number = 0;
  return kl_name_parse_numbered(key, prefix, true, &number);
}

static bool is_output_point(const char *name) {
  return is_numbered(name, "дв") || is_numbered(name, "ав");
}

static const char *name_type(const Search *search, KlType type) {
  return kl_type_name_in(kl_fbd_file_get_dialect(search->scope->diagram->file), type);
}

static void offer_declared(Search *search, KlFbdVariables variables) {
  for (uint32_t i = 0; i < variables.count; i++) {
    const KlFbdVariable *variable = &variables.items[i];
    if (variable->type != KL_TYPE_NONE ||
        (search->scope->diagram->file->is_standard && !variable->is_derived))
      offer_variable(search, variable->name,
                     variable->comment[0] != '\0'     ? variable->comment
                     : variable->type == KL_TYPE_NONE ? variable->type_name
                                                      : name_type(search, variable->type),
                     variable->section == KL_FBD_OUTPUT);
  }
}

static void offer_variables(Search *search) {
  const KlTree *tree = search->scope->tree;
  offer_declared(search, search->scope->diagram->variables);
  offer_declared(search, search->scope->diagram->file->globals);
  for (guint i = 0; tree != NULL && i < tree->variables->len; i++) {
    const KlVariable *variable = tree->variables->pdata[i];
    if (variable->unit != NULL || variable->is_wire || variable->type == KL_TYPE_NONE ||
        variable->storage == KL_STORAGE_ATTRIBUTE || variable->storage == KL_STORAGE_COUNTER)
      continue;
    const KlPointRow *row = variable->point != NULL ? variable->point->row : NULL;
    g_autofree char *words = g_strstrip(
        row != NULL ? g_strjoin(" ", row->position, row->description, NULL) : g_strdup(""));
    offer_variable(search, variable->name.text,
                   words[0] != '\0' ? words : name_type(search, variable->type),
                   is_output_point(variable->name.text));
  }
}

/* NULL if no block can stand for it. */
static const char *get_block_type(const KlUnit *unit) {
  if (unit->kind == KL_UNIT_PROGRAM || unit->outer != NULL || unit->is_copy)
    return NULL;
  return unit->diagram != NULL ? unit->diagram->diagram->name : unit->name.text;
}

const KlUnit *kl_stencil_find_callee(const KlTree *tree, const char *type) {
  g_autofree char *wanted = kl_name_key(type, -1);
  for (guint i = 0; tree != NULL && i < tree->units->len; i++) {
    const char *name = get_block_type(tree->units->pdata[i]);
    g_autofree char *key = name != NULL ? kl_name_key(name, -1) : NULL;
    if (g_strcmp0(key, wanted) == 0)
      return tree->units->pdata[i];
  }
  return NULL;
}

static void offer_units(Search *search) {
  const KlTree *tree = search->scope->tree;
  for (guint i = 0; tree != NULL && i < tree->units->len; i++) {
    const KlUnit *unit = tree->units->pdata[i];
    const char *type = get_block_type(unit);
    if (type == NULL || g_str_equal(type, search->scope->diagram->name))
      continue;
    g_autofree char *file = g_filename_display_basename(kl_source_get_path(unit->origin.source));
    KlStencil *stencil = make(KL_FBD_BLOCK, _("The Project’s Blocks"), type, file);
    stencil->text = g_strdup(type);
    offer(search, stencil);
  }
}

static void offer_library(Search *search) {
  g_autoptr(GPtrArray) entries = kl_library_search(search->query);
  const KlFbdFile *file = search->scope->diagram->file;
  const KlEntry *named = kl_fbd_find_named(file, search->query);
  for (guint i = 0; i < entries->len; i++) {
    const KlEntry *entry = entries->pdata[i];
    if (kl_fbd_name_entry(file, entry) == NULL)
      continue;
    KlStencil *stencil =
        make(KL_FBD_BLOCK, _(entry->function->group), entry->names[0], _(entry->function->summary));
    stencil->detail = g_strdup(entry->names[1]);
    stencil->entry = entry;
    keep(search, stencil, entry == named ? WHOLE_NAME : IN_LIBRARY);
  }
}

static bool needs_no_declaration(const char *name) {
  static const char *const prefixes[] = { "ва", "ав", "рв", "вд", "дв", "пв", "пц", "пл" };
  for (size_t i = 0; i < G_N_ELEMENTS(prefixes); i++)
    if (is_numbered(name, prefixes[i]))
      return true;
  return false;
}

static bool is_logical_literal(const char *text) {
  return g_ascii_strcasecmp(text, "TRUE") == 0 || g_ascii_strcasecmp(text, "FALSE") == 0;
}

/* An overloaded pin with no type yet gets a real if it takes one, or else its first variant's. */
static KlType guess_type(const KlFbdFile *file, const KlScenePin *pin) {
  if (pin != NULL && kl_fbd_name_type(pin->type) != NULL)
    return pin->type;
  const KlEntry *entry =
      pin != NULL && pin->descriptor != NULL ? kl_fbd_find_entry(file, pin->shape->element) : NULL;
  const KlVariant *variants = entry != NULL ? entry->function->variants : NULL;
  for (const KlVariant *variant = variants; variant && variant->type != KL_TYPE_NONE; variant++)
    if (variant->type == KL_TYPE_F32)
      return KL_TYPE_F32;
  return variants != NULL && kl_fbd_name_type(variants->type) != NULL ? variants->type
                                                                      : KL_TYPE_F32;
}

static void offer_new_variable(Search *search, bool is_written) {
  KlType type = guess_type(search->scope->diagram->file, search->scope->pin);
  g_autofree char *summary =
      g_strdup_printf(_("Declare a new variable, %s"), name_type(search, type));
  KlStencil *stencil = make_box(is_written, search->query, summary);
  stencil->declared = type;
  keep(search, stencil, LAST_RESORT);
}

static void offer_typed(Search *search) {
  const char *text = search->query;
  if (text[0] == '\0' || g_hash_table_contains(search->variables, search->folded))
    return;
  if (needs_no_declaration(text)) {
    keep(search, make_box(is_output_point(text), text, _("A variable")), TYPED);
    keep(search, make_box(!is_output_point(text), text, _("A variable")), TYPED);
  } else if (kl_fbd_is_name(text) && !is_logical_literal(text)) {
    offer_new_variable(search, false);
    offer_new_variable(search, true);
  } else {
    /* Words may as well be a tag, or what a function is for. */
    bool is_wordy = g_unichar_isalpha(g_utf8_get_char(text)) && !is_logical_literal(text);
    Rank rank = is_wordy ? LAST_RESORT : TYPED;
    keep(search, make_box(false, text, _("A constant or an expression")), rank);
    if (is_wordy && strchr(text, '.') != NULL)
      keep(search, make_box(true, text, _("A variable")), rank);
  }
}

GPtrArray *kl_stencil_search(const KlStencilScope *scope, const char *query) {
  g_autofree char *bare = g_strstrip(g_strdup(query));
  g_autofree char *folded = kl_name_fold(bare);
  g_autoptr(GHashTable) variables = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  Search search = { .scope = scope, .query = bare, .folded = folded, .variables = variables };
  for (Rank rank = 0; rank < NO_MATCH; rank++)
    search.found[rank] = g_ptr_array_new_with_free_func(g_object_unref);
  bool leads_with_variables = scope->pin != NULL || bare[0] != '\0';
  (leads_with_variables ? offer_variables : offer_elements)(&search);
  (leads_with_variables ? offer_elements : offer_variables)(&search);
  offer_units(&search);
  if (scope->box == NULL)
    offer_library(&search);
  offer_typed(&search);
  for (Rank rank = 1; rank < NO_MATCH; rank++)
    g_ptr_array_extend_and_steal(search.found[0], search.found[rank]);
  return search.found[0];
}

/* Adding */

void kl_stencil_declare(const KlStencil *self, KlDiagramEdit *edit) {
  if (self->declared != KL_TYPE_NONE)
    kl_diagram_edit_add_variable(edit,
                                 &(KlFbdVariable){ .name = self->text, .type = self->declared });
}

uint64_t kl_stencil_add(const KlStencil *self, KlDiagramEdit *edit, const KlTree *tree, KlSpot at) {
  if (self->entry != NULL)
    return kl_diagram_edit_add_block(edit, self->entry, at);
  if (self->kind == KL_FBD_TEXT)
    return kl_diagram_edit_add_text(edit, self->dialect, NULL, at);
  if (self->kind == KL_FBD_BLOCK) {
    const KlUnit *callee = kl_stencil_find_callee(tree, self->text);
    return callee != NULL ? kl_diagram_edit_add_call(edit, callee, at) : 0;
  }
  kl_stencil_declare(self, edit);
  return kl_diagram_edit_add(edit, self->kind, self->text, at);
}
