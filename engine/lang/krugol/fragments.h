/* КРУГОЛ inside a diagram: the expressions of its boxes, and its computed texts. */
#pragma once

#include "engine/lang/language.h"

typedef struct KlFragmentParser KlFragmentParser;

KlFragmentParser *kl_fragment_parser_new(KlTree *tree);
void kl_fragment_parser_free(KlFragmentParser *fragments);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlFragmentParser, kl_fragment_parser_free)

KlExpr *kl_parse_expression_fragment(KlFragmentParser *fragments, KlSource *source,
                                     KlDiagnostics *diagnostics);
/* Gives `unit` its variables and statements. “Начало” and “Конец” may be left out. */
void kl_parse_body_fragment(KlFragmentParser *fragments, KlUnit *unit, KlSource *source,
                            KlDiagnostics *diagnostics);
