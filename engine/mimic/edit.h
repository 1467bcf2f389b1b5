/* Changing a panel. An edit starts from the file as it was read, takes any number of changes, and
 * gives the file's new text, in which all else is as it was, byte for byte.
 *
 * Symbols keep the indices that they had at the start; new ones follow the last. It is all or
 * nothing: after a change is refused, kl_mimic_edit_finish() tells the first cause. */
#pragma once

#include "engine/mimic/mimic.h"

typedef struct KlMimicEdit KlMimicEdit;

/* A new file with only its title on it. */
char *kl_mimic_format_file(const char *title);

KlMimicEdit *kl_mimic_edit_begin(KlMimic *mimic);
/* NULL if a change was refused. The edit is still to be freed. */
char *kl_mimic_edit_finish(KlMimicEdit *edit, GError **error);
void kl_mimic_edit_free(KlMimicEdit *edit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlMimicEdit, kl_mimic_edit_free)

/* The index that a symbol has in the new text, or -1 if it is deleted. */
int kl_mimic_edit_get_new_index(const KlMimicEdit *edit, guint symbol);

/* On top, but a frame at the bottom. `at` is its top left corner. Gives its index. */
guint kl_mimic_edit_add(KlMimicEdit *edit, KlMimicKind kind, KlSpot at);
void kl_mimic_edit_delete(KlMimicEdit *edit, const guint *symbols, guint count);
void kl_mimic_edit_move(KlMimicEdit *edit, const guint *symbols, guint count, KlSpot by);
/* A pipe is stretched. */
void kl_mimic_edit_resize(KlMimicEdit *edit, guint symbol, KlRect rect);
/* A quarter turn clockwise about its middle, of equipment, a pipe or a bar; others stay. */
void kl_mimic_edit_rotate(KlMimicEdit *edit, guint symbol);
/* Mirrors equipment left for right, and reverses a pipe; others stay. */
void kl_mimic_edit_flip(KlMimicEdit *edit, guint symbol);
void kl_mimic_edit_set_points(KlMimicEdit *edit, guint pipe, const KlSpot *points, guint count);
/* To the top, or else to the bottom; they keep their order. */
void kl_mimic_edit_restack(KlMimicEdit *edit, const guint *symbols, guint count, bool to_top);

/* `attribute` is a property's name, for a text perhaps with "-ru" or "-en". A NULL or empty
 * `value` removes it. A binding is not checked here. */
void kl_mimic_edit_set(KlMimicEdit *edit, guint symbol, const char *attribute, const char *value);
/* The same for the properties of KL_MIMIC_ROOT. */
void kl_mimic_edit_set_panel(KlMimicEdit *edit, const char *attribute, const char *value);

/* Commands and interlocks go by their places in `parts` at the time. The first gives that place. */
guint kl_mimic_edit_add_part(KlMimicEdit *edit, guint symbol, KlMimicKind kind);
void kl_mimic_edit_set_part(KlMimicEdit *edit, guint symbol, guint part, const char *attribute,
                            const char *value);
void kl_mimic_edit_delete_part(KlMimicEdit *edit, guint symbol, guint part);

/* The symbols as a small panel of their own. */
char *kl_mimic_copy(KlMimic *mimic, const guint *symbols, guint count);
/* Adds the symbols of any panel's text, moved by `offset`. Gives their indices, as guint. */
GArray *kl_mimic_edit_paste(KlMimicEdit *edit, const char *text, KlSpot offset);
