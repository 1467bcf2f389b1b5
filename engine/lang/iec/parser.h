/* What the parts of the IEC dialect's parser share. */
#pragma once

#include "engine/lang/iec/syntax.h"
#include "engine/lang/st/parser.h"

/* literals.c; also takes a location and a name such as "Colour#Red", as names. */
bool kl_iec_scan_literal(KlStLexer *lexer, KlStToken *token);

/* parse-path.c: at a name: a variable, a part of one, or a call. */
KlExpr *kl_iec_parse_path(KlStParser *parser);

/* parse-types.c */
KlTypeSpec *kl_iec_parse_type(KlStParser *parser);
KlInitial *kl_iec_parse_initial(KlStParser *parser);
/* Through `closer`, a key. Each declaration starts as a copy of `model`. Returns the list's end. */
KlDeclaration **kl_iec_parse_declarations(KlStParser *parser, const KlDeclaration *model,
                                          const char *closer, KlDeclaration **end);
/* Reports what is wanted if the word is not there. */
bool kl_iec_expect_word(KlStParser *parser, const char *key);
bool kl_iec_accept_word(KlStParser *parser, const char *key);
/* False after reporting. */
bool kl_iec_parse_name(KlStParser *parser, KlName *name);

/* parse-file.c */
void kl_iec_parse_file(KlStParser *parser);
void kl_iec_parse_globals(KlStParser *parser);

/* parse-configuration.c: after the word. */
void kl_iec_parse_configuration(KlStParser *parser);

/* parse-missing.c: each passes what other tools have and this one lacks, if that is next. */
bool kl_iec_skip_missing(KlStParser *parser);
void kl_iec_skip_modifiers(KlStParser *parser);
void kl_iec_skip_inheritance(KlStParser *parser);
