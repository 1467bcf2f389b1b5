/* What other tools have and this one lacks. Each gets one message, and the rest is still read. */
#include "engine/lang/iec/parser.h"

#include <glib/gi18n-lib.h>

static const struct {
  const char *key, *closer;
  bool is_needed; /* so the project cannot run without it */
} constructs[] = {
  { "method", "end_method", true },   { "property", "end_property", true },
  { "action", "end_action", true },   { "interface", "end_interface", true },
  { "class", "end_class", true },     { "namespace", "end_namespace", true },
  { "union", "end_union", true },     { "var_config", "end_var", false },
  { "var_access", "end_var", false },
};

static void report(KlStParser *parser, bool is_needed) {
  KlStToken word = kl_st_take(parser);
  if (is_needed)
    kl_diagnostics_error(parser->diagnostics, word.origin, "unsupported",
                         _("“%s” is not supported"), word.text);
  else
    kl_diagnostics_warning(parser->diagnostics, word.origin, "unsupported",
                           _("“%s” is not supported, and has no effect"), word.text);
}

/* Any of these words may also name a variable, but no name follows that. */
static bool at_heading(const KlStParser *parser, const char *key) {
  return kl_st_at_word(parser, key) && kl_st_peek(parser).kind == KL_ST_NAME;
}

bool kl_iec_skip_missing(KlStParser *parser) {
  for (size_t i = 0; i < G_N_ELEMENTS(constructs); i++) {
    if (!at_heading(parser, constructs[i].key))
      continue;
    KlOrigin start = parser->token.origin;
    report(parser, constructs[i].is_needed);
    parser->lexer.diagnostics = NULL;
    while (!kl_st_at_word(parser, constructs[i].closer) && !kl_st_at(parser, KL_ST_END_OF_FILE))
      kl_st_take(parser);
    parser->lexer.diagnostics = parser->diagnostics;
    g_autofree char *closer = g_ascii_strup(constructs[i].closer, -1);
    if (!kl_iec_accept_word(parser, constructs[i].closer))
      kl_st_error(parser, start, "syntax", _("this is never closed with “%s”"), closer);
    return true;
  }
  return false;
}

/* They mean nothing where there is no inheritance. */
void kl_iec_skip_modifiers(KlStParser *parser) {
  while ((at_heading(parser, "public") || at_heading(parser, "internal") ||
          at_heading(parser, "final") || at_heading(parser, "abstract")) &&
         !kl_st_peek(parser).starts_line)
    kl_st_take(parser);
}

void kl_iec_skip_inheritance(KlStParser *parser) {
  while (at_heading(parser, "extends") || at_heading(parser, "implements")) {
    report(parser, true);
    do
      kl_st_accept(parser, KL_ST_NAME);
    while (kl_st_accept(parser, KL_ST_COMMA) || kl_st_accept(parser, KL_ST_DOT));
  }
}
