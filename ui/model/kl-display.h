/* How the panels name variables and show their values. */
#pragma once

#include "engine/lang/fbd/instance.h"
#include "engine/vm/program.h"

/* Exact, and kl_value_parse() reads it back: a TIME is "1m12s500", a DATETIME "2009-09-01
 * 09:00:00". */
char *kl_display_exact(KlValue value);
/* The same, but reals to six significant digits, which is calmer to watch than the exact form. */
char *kl_display_value(KlValue value);

/* These two go by what `variable`, which may be NULL, is declared as: an enumeration's values
 * have names, and a TIME of IEC 61131-3 is "T#1m12s500ms". The first gives NULL for any other. */
char *kl_display_declared(const KlVariable *variable, KlValue value);
char *kl_display_value_of(const KlVariable *variable, KlValue value);
bool kl_display_is_enumerated(const KlVariable *variable);

/* How many characters an entry needs for a value of the type; `usual` is enough for a number. */
int kl_display_measure(KlType type, int usual);
/* A type as the language that declares `variable`, which may be NULL, names it. */
const char *kl_display_type(const KlVariable *variable, KlType type);

/* The arguments are escaped. */
void kl_display_append_markup(GString *out, const char *format, ...) G_GNUC_PRINTF(2, 3);

/* "0x0045 · Ready; Running". */
char *kl_display_word(const KlBit *bits, KlValue word);
/* Pango markup: the word in hexadecimal, and a line for each part that is present. */
char *kl_display_word_markup(const KlBit *bits, KlValue word);

/* What the variable table says about a point's value; all empty for any other variable. */
typedef struct {
  const char *position, *description, *unit;
  double min, max; /* the scale; 0 to 100 if there is none */
} KlCaption;

/* `variable` may be NULL. The strings last as long as its program. */
KlCaption kl_display_caption(const KlVariable *variable);

/* The variable that lives at `place`, or NULL: an attribute that no program uses has none. */
const KlVariable *kl_display_find_variable(const KlProgram *program, KlPlace place);

/* kl_program_find() for a name as the user typed it; `program` may be NULL. */
bool kl_display_find_place(const KlProgram *program, const char *name, const KlUnit *scope,
                           KlPlace *place, GError **error);

/* Whether the language takes both for one name. */
bool kl_display_same_name(const char *a, const char *b);

static inline bool kl_display_same_place(KlPlace a, KlPlace b) {
  return a.offset == b.offset && a.type == b.type;
}

/* The variable that holds a point's value, or NULL. */
const KlVariable *kl_display_find_point(const KlProgram *program, KlPointId id);

/* The text that stands there, on one line, and cut short if it is long. */
char *kl_display_excerpt(KlOrigin origin);

/* For a list: a block's name, or what a box holds. */
char *kl_display_element(const KlFbdElement *element);

/* The message and, if it stands alone, the note. */
char *kl_display_diagnostic(const KlDiagnostic *diagnostic);

/* A search finds text that holds every word, in any letter case and with Latin look-alikes.
 * The text to search comes from kl_name_fold(). */
GStrv kl_display_split_search(const char *text);
bool kl_display_has_words(const char *folded, GStrv words);

/* ВА2 comes before ВА10. */
int kl_display_compare_naturally(const char *a, const char *b);

/* The stretch in which two lists differ. */
typedef struct {
  guint position, removed, added;
} KlListChange;

KlListChange kl_display_compare_lists(const GPtrArray *old, const GPtrArray *now);
