#include "ui/model/kl-hover.h"

#include "ui/model/kl-display.h"
#include "ui/model/kl-symbol.h"

static KlWordUse find_word(KlWorkspace *workspace, KlDocument *document, const GtkTextIter *iter) {
  const KlWords *words = kl_workspace_get_build(workspace)->words;
  KlPosition position = { gtk_text_iter_get_line(iter) + 1,
                          gtk_text_iter_get_line_offset(iter) + 1 };
  return words != NULL ? kl_words_find_at(words, kl_document_get_path(document), position)
                       : (KlWordUse){ 0 };
}

char *kl_hover_format(KlRunner *runner, KlDocument *document, const GtkTextIter *iter) {
  KlWorkspace *workspace = kl_runner_get_workspace(runner);
  g_autoptr(KlSymbol) symbol = kl_symbols_find_at(workspace, document, iter);
  KlWordUse word = find_word(workspace, document, iter);
  if (symbol == NULL)
    return word.constant.type != KL_TYPE_NONE ? kl_display_word_markup(word.bits, word.constant)
                                              : NULL;

  KlValue value =
      symbol->full_name != NULL ? kl_runner_get_value(runner, symbol->full_name) : (KlValue){ 0 };
  g_autofree char *text = value.type != KL_TYPE_NONE ? kl_display_exact(value) : NULL;
  g_autofree char *help = kl_symbol_format_help(symbol, text);
  const KlBit *bits = word.bits != NULL ? word.bits : symbol->bits;
  if (word.constant.type != KL_TYPE_NONE)
    value = word.constant;
  g_autofree char *parts =
      bits != NULL && kl_type_is_number(value.type) ? kl_display_word_markup(bits, value) : NULL;
  return g_strjoin("\n", help, parts, NULL);
}
