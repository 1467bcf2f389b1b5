/* What the editor knows about a name, for completion and for help under the pointer. */
#pragma once

#include "ui/model/kl-workspace.h"

typedef enum {
  KL_SYMBOL_VARIABLE,
  KL_SYMBOL_UNIT,
  KL_SYMBOL_KEYWORD,
  KL_SYMBOL_DECLARED, /* a type, a value of an enumeration, or a formal parameter */
  KL_SYMBOL_FUNCTION, /* of the library */
} KlSymbolKind;

#define KL_TYPE_SYMBOL (kl_symbol_get_type())
G_DECLARE_FINAL_TYPE(KlSymbol, kl_symbol, KL, SYMBOL, GObject)

/* It is a GtkSourceCompletionProposal. Only `name` is never NULL. */
struct _KlSymbol {
  GObject parent_instance;
  KlSymbolKind kind;
  KlDialect dialect; /* of the text where it is used */
  char *name;
  char *full_name; /* of a variable: the name that finds it from anywhere */
  char *detail;    /* a variable's type, or the shape of a call */
  char *summary;
  char *file; /* where it is declared */
  KlPosition position;
  const KlEntry *entry; /* of a library function */
  const KlBit *bits;    /* of a variable that holds a word */
};

/* The KlSymbol elements that start with `prefix` and can be used at a line, nearest scope first.
 * Look-alike Latin and Cyrillic letters match each other. */
GPtrArray *kl_symbols_complete(KlWorkspace *workspace, KlDocument *document, int line,
                               const char *prefix);
/* The same for a word that starts at `start`. In IEC 61131-3, after a dot they are the members, and
 * in a call its formal parameters come first. */
GPtrArray *kl_symbols_complete_at(KlWorkspace *workspace, KlDocument *document,
                                  const GtkTextIter *start, const char *prefix);
/* What the name at `iter` stands for, or NULL. */
KlSymbol *kl_symbols_find_at(KlWorkspace *workspace, KlDocument *document, const GtkTextIter *iter);
/* The library function whose name is at `iter`, or the innermost whose brackets hold it; or NULL.
 */
const KlEntry *kl_symbols_find_call_at(KlWorkspace *workspace, KlDocument *document,
                                       const GtkTextIter *iter);

/* Pango markup. `value` is a variable's, or NULL. */
char *kl_symbol_format_help(const KlSymbol *symbol, const char *value);
