/* What the tools around a compiled program ask about its members, elements and instances. */
#pragma once

#include "engine/lang/tree.h"

/* In the state image; of a compound, with all its members. */
uint32_t kl_variable_get_extent(const KlVariable *variable);
/* How many bytes lie from one element to the next. */
uint32_t kl_array_get_stride(const KlVariable *array);
/* The leaf of `whole`, which may be one itself, that starts at `offset`; or NULL. */
const KlVariable *kl_variable_find_leaf(const KlVariable *whole, uint32_t offset);
/* The first variable that starts there, or NULL. It looks through them all. */
const KlVariable *kl_tree_find_variable_at(const KlTree *tree, uint32_t offset);

/* The compiler has made it to carry a value within one statement of IEC 61131-3. */
bool kl_variable_is_hidden(const KlVariable *variable);
/* The original of a block, or an instance that the original declares: it never runs. `unit` may be
 * NULL. */
bool kl_unit_is_pattern(const KlUnit *unit);

/* All of a unit that is written as text; of one in a PLCopen file, only its body. */
KlOrigin kl_unit_get_text(const KlUnit *unit);

/* Whether a variable or an element includes what starts at `offset`, with some indices or other. */
bool kl_expr_may_include(const KlExpr *place, uint32_t offset);

/* In IEC 61131-3, "i <= 10 AND a[i] > 0" must not fault, nor "n <> 0 AND m / n > 1" divide by zero,
 * so the right side is skipped once the left decides. */
bool kl_expr_is_guarded(const KlUnit *unit, const KlExpr *expr);

typedef bool (*KlIndexFunc)(const KlExpr *index, KlValue *value, const void *data);
/* Where a variable or an element is. False if an index is not known or is out of range. */
bool kl_expr_locate(const KlExpr *place, KlIndexFunc get_index, const void *data, uint32_t *offset);

/* Reads a name of a value of its enumeration: "Run", "Mode#Run" or "Mode.Run". False if it is no
 * such name, or `variable` is NULL. */
bool kl_variable_read_value_name(const KlVariable *variable, const char *text, KlValue *value);
/* That, or else as kl_value_parse() does. The error lists the names of an enumeration. */
bool kl_tree_parse_value(const KlTree *tree, KlPlace place, const char *text, KlValue *value,
                         GError **error);
