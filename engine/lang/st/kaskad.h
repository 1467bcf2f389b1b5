/* The structured text of Каскад-САУ. */
#pragma once

#include "engine/lang/st/lexer.h"

extern const KlLanguage kl_language_kaskad;

/* kaskad-literals.c */
bool kl_kaskad_scan_literal(KlStLexer *lexer, KlStToken *token);

/* Gives `unit` the variables and statements of a diagram's computed text. */
void kl_kaskad_parse_body(KlTree *tree, KlUnit *unit, KlSource *source, KlDiagnostics *diagnostics);
