#include "ui/editor/kl-completion.h"

#include "engine/lang/iec/iec.h"
#include "ui/model/kl-reference.h"
#include "ui/model/kl-symbol.h"

enum { MAX_DETAIL_CHARACTERS = 72 };

struct _KlCompletion {
  GObject parent_instance;
  KlWorkspace *workspace;
};

static void kl_completion_provider_init(GtkSourceCompletionProviderInterface *iface);

G_DEFINE_FINAL_TYPE_WITH_CODE(KlCompletion, kl_completion, G_TYPE_OBJECT,
                              G_IMPLEMENT_INTERFACE(GTK_SOURCE_TYPE_COMPLETION_PROVIDER,
                                                    kl_completion_provider_init))

/* The dot of "motor." or "belts[1].", but not of "1." or "%IX0.". */
static bool ends_qualifier(const GtkTextIter *dot) {
  if (gtk_text_iter_get_char(dot) != '.')
    return false;
  g_autofree char *line = kl_document_dup_line(KL_DOCUMENT(gtk_text_iter_get_buffer(dot)),
                                               gtk_text_iter_get_line(dot) + 1);
  g_autofree char *owner = kl_reference_dup_at(line, gtk_text_iter_get_line_index(dot));
  return owner != NULL && owner[0] != '%' && !g_str_has_suffix(owner, ".");
}

static gboolean kl_completion_is_trigger(GtkSourceCompletionProvider *provider,
                                         const GtkTextIter *iter, gunichar character) {
  return character == '.' && kl_document_get_program_language(
                                 KL_DOCUMENT(gtk_text_iter_get_buffer(iter))) == &kl_language_iec;
}

/* Unasked, the list appears only for a member or from a name's second letter, and never in a
 * comment. */
static bool is_welcome(GtkSourceCompletionContext *context, KlDocument *document,
                       const GtkTextIter *start, const char *word) {
  if (gtk_source_completion_context_get_activation(context) ==
      GTK_SOURCE_COMPLETION_ACTIVATION_USER_REQUESTED)
    return true;
  GtkTextIter before = *start;
  bool is_member = kl_document_get_program_language(document) == &kl_language_iec &&
                   gtk_text_iter_backward_char(&before) && ends_qualifier(&before);
  return (is_member || g_utf8_strlen(word, -1) >= 2) && kl_document_is_code_at(document, start);
}

static void kl_completion_refilter(GtkSourceCompletionProvider *provider,
                                   GtkSourceCompletionContext *context, GListModel *model) {
  KlDocument *document = KL_DOCUMENT(gtk_source_completion_context_get_buffer(context));
  g_autofree char *word = gtk_source_completion_context_get_word(context);
  GtkTextIter start;
  GtkTextIter end;
  gtk_source_completion_context_get_bounds(context, &start, &end);
  if (!is_welcome(context, document, &start, word)) {
    g_list_store_remove_all(G_LIST_STORE(model));
    return;
  }
  g_autoptr(GPtrArray) symbols =
      kl_symbols_complete_at(KL_COMPLETION(provider)->workspace, document, &start, word);
  g_list_store_splice(G_LIST_STORE(model), 0, g_list_model_get_n_items(model), symbols->pdata,
                      symbols->len);
}

static GListModel *kl_completion_populate(GtkSourceCompletionProvider *provider,
                                          GtkSourceCompletionContext *context, GError **error) {
  GListModel *model = G_LIST_MODEL(g_list_store_new(GTK_SOURCE_TYPE_COMPLETION_PROPOSAL));
  kl_completion_refilter(provider, context, model);
  return model;
}

static void set_shortened(GtkSourceCompletionCell *cell, const char *text) {
  if (text == NULL || g_utf8_strlen(text, -1) <= MAX_DETAIL_CHARACTERS) {
    gtk_source_completion_cell_set_text(cell, text);
    return;
  }
  g_autofree char *head = g_utf8_substring(text, 0, MAX_DETAIL_CHARACTERS - 1);
  g_autofree char *shortened = g_strconcat(head, "…", NULL);
  gtk_source_completion_cell_set_text(cell, shortened);
}

static void kl_completion_display(GtkSourceCompletionProvider *provider,
                                  GtkSourceCompletionContext *context,
                                  GtkSourceCompletionProposal *proposal,
                                  GtkSourceCompletionCell *cell) {
  static const char *const icons[] = {
    [KL_SYMBOL_VARIABLE] = "kl-variable-symbolic",
    [KL_SYMBOL_UNIT] = "kl-function-symbolic",
    [KL_SYMBOL_KEYWORD] = "format-text-plaintext-symbolic",
    [KL_SYMBOL_DECLARED] = "kl-variable-symbolic",
    [KL_SYMBOL_FUNCTION] = "kl-function-symbolic",
  };
  const KlSymbol *symbol = KL_SYMBOL(proposal);
  switch (gtk_source_completion_cell_get_column(cell)) {
  case GTK_SOURCE_COMPLETION_COLUMN_ICON:
    gtk_source_completion_cell_set_icon_name(cell, icons[symbol->kind]);
    break;
  case GTK_SOURCE_COMPLETION_COLUMN_TYPED_TEXT:
    gtk_source_completion_cell_set_text(cell, symbol->name);
    break;
  case GTK_SOURCE_COMPLETION_COLUMN_AFTER:
    set_shortened(cell, symbol->detail);
    break;
  case GTK_SOURCE_COMPLETION_COLUMN_COMMENT:
    gtk_source_completion_cell_set_text(cell, symbol->summary);
    break;
  case GTK_SOURCE_COMPLETION_COLUMN_DETAILS: {
    g_autofree char *help = kl_symbol_format_help(symbol, NULL);
    gtk_source_completion_cell_set_markup(cell, symbol->kind != KL_SYMBOL_KEYWORD ? help : NULL);
    break;
  }
  default:
    gtk_source_completion_cell_set_text(cell, NULL);
  }
}

static void kl_completion_activate(GtkSourceCompletionProvider *provider,
                                   GtkSourceCompletionContext *context,
                                   GtkSourceCompletionProposal *proposal) {
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER(gtk_source_completion_context_get_buffer(context));
  g_autofree char *name = g_strdup(KL_SYMBOL(proposal)->name);
  GtkTextIter start;
  GtkTextIter end;
  gtk_source_completion_context_get_bounds(context, &start, &end);
  gtk_text_buffer_begin_user_action(buffer);
  gtk_text_buffer_delete(buffer, &start, &end);
  gtk_text_buffer_insert(buffer, &start, name, -1);
  gtk_text_buffer_end_user_action(buffer);
}

static void kl_completion_provider_init(GtkSourceCompletionProviderInterface *iface) {
  iface->populate = kl_completion_populate;
  iface->is_trigger = kl_completion_is_trigger;
  iface->refilter = kl_completion_refilter;
  iface->display = kl_completion_display;
  iface->activate = kl_completion_activate;
}

GtkSourceCompletionProvider *kl_completion_new(KlWorkspace *workspace) {
  KlCompletion *self = g_object_new(KL_TYPE_COMPLETION, NULL);
  self->workspace = g_object_ref(workspace);
  return GTK_SOURCE_COMPLETION_PROVIDER(self);
}

static void kl_completion_dispose(GObject *object) {
  g_clear_object(&KL_COMPLETION(object)->workspace);
  G_OBJECT_CLASS(kl_completion_parent_class)->dispose(object);
}

static void kl_completion_class_init(KlCompletionClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_completion_dispose;
}

static void kl_completion_init(KlCompletion *self) {}
