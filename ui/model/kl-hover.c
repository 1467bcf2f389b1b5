#include "ui/model/kl-hover.h"

#include "ui/model/kl-display.h"
#include "ui/model/kl-run-model-forces.h"

#include <glib/gi18n-lib.h>

static KlWordUse find_word(KlWorkspace *workspace, KlDocument *document, const GtkTextIter *iter) {
  const KlWords *words = kl_workspace_get_build(workspace)->words;
  KlPosition position = { gtk_text_iter_get_line(iter) + 1,
                          gtk_text_iter_get_line_offset(iter) + 1 };
  return words != NULL ? kl_words_find_at(words, kl_document_get_path(document), position)
                       : (KlWordUse){ 0 };
}

/* During a run a block's memory matters more than its help, which F1 has. */
static char *format_memory(KlRunModel *run, const KlInstance *instance, const KlSymbol *symbol) {
  g_autofree char *name = kl_instance_format_name(instance);
  KlBlock block = { .call = instance->call, .memory = instance->call->memory_offset };
  GString *out = g_string_new(NULL);
  kl_display_append_markup(out, "<tt><b>%s</b></tt>\n%s\n", name, symbol->summary);
  for (const KlField *field = block.call->function->fields; field->type != KL_TYPE_NONE; field++) {
    KlPlace place = kl_block_get_place(block, field);
    KlValue value = kl_value_load(kl_run_model_get_report(run)->image, place);
    g_autofree char *text = field->bits != NULL ? kl_display_word(field->bits, value)
                                                : kl_subject_format_value(field, value);
    kl_display_append_markup(out, "\n<tt>%s = <b>%s</b></tt> %s", kl_field_get_name(field), text,
                             kl_run_model_is_forced(run, place) ? _("forced") : "");
  }
  kl_display_append_markup(out, "\n\n<small>%s</small>",
                           _("Ctrl+E watches this memory; F1 explains the function."));
  return g_string_free(out, FALSE);
}

static char *format_value(KlRunModel *run, const char *name, KlValue value) {
  g_autofree char *text =
      kl_display_declared(kl_program_find_path(kl_run_model_get_program(run), name, NULL), value);
  if (text == NULL)
    text = kl_display_exact(value);
  KlPlace place;
  bool is_forced = kl_program_find(kl_run_model_get_program(run), name, NULL, &place, NULL) &&
                   kl_run_model_is_forced(run, place);
  return is_forced ? g_strdup_printf(_("%s, forced"), text) : g_steal_pointer(&text);
}

KlSymbol *kl_hover_find_symbol(KlRunner *runner, KlDocument *document, const GtkTextIter *iter) {
  KlSymbol *symbol = kl_symbols_find_at(kl_runner_get_workspace(runner), document, iter);
  const KlVariable *shown =
      symbol != NULL && symbol->kind == KL_SYMBOL_VARIABLE
          ? kl_live_text_resolve(kl_runner_get_live_text(runner), document,
                                 gtk_text_iter_get_line(iter) + 1, symbol->name)
          : NULL;
  if (shown != NULL) {
    g_free(symbol->full_name);
    symbol->full_name = kl_variable_format_name(shown);
  }
  return symbol;
}

char *kl_hover_format(KlRunner *runner, KlDocument *document, const GtkTextIter *iter) {
  KlWorkspace *workspace = kl_runner_get_workspace(runner);
  g_autoptr(KlSymbol) symbol = kl_hover_find_symbol(runner, document, iter);
  KlWordUse word = find_word(workspace, document, iter);
  if (symbol == NULL)
    return word.constant.type != KL_TYPE_NONE ? kl_display_word_markup(word.bits, word.constant)
                                              : NULL;

  KlRunModel *run = kl_runner_get_run_model(runner);
  const KlInstance *instance =
      symbol->entry != NULL && kl_run_model_is_started(run)
          ? kl_live_text_find_instance(kl_runner_get_live_text(runner), document, iter)
          : NULL;
  if (instance != NULL)
    return format_memory(run, instance, symbol);

  KlValue value =
      symbol->full_name != NULL ? kl_runner_get_value(runner, symbol->full_name) : (KlValue){ 0 };
  g_autofree char *text =
      value.type != KL_TYPE_NONE ? format_value(run, symbol->full_name, value) : NULL;
  g_autofree char *help = kl_symbol_format_help(symbol, text);
  const KlBit *bits = word.bits != NULL ? word.bits : symbol->bits;
  if (word.constant.type != KL_TYPE_NONE)
    value = word.constant;
  g_autofree char *parts =
      bits != NULL && kl_type_is_number(value.type) ? kl_display_word_markup(bits, value) : NULL;
  return g_strjoin("\n", help, parts, NULL);
}
