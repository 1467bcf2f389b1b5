/* Variables as a text of IEC 61131-3 refers to them: "belts[i].motor.state" or "%IX0.1". These
 * read the text itself, so they work while it has errors. */
#pragma once

#include "engine/lang/tree.h"

/* The end of the name at `text`, which is `text` if there is none. */
const char *kl_reference_skip_name(const char *text);
/* The end of the reference that starts at `text`. */
const char *kl_reference_skip(const char *text);
/* The reference in `line` up to the end of the name, or the bracket, that touches the byte at
 * `offset`; or NULL. */
char *kl_reference_dup_at(const char *line, size_t offset);

/* NULL if there is no such variable. An index that is neither a number nor a variable whose value
 * `image` has, within the bounds, stands for the first element and clears `is_exact`. `scope` and
 * `image` may be NULL. */
const KlVariable *kl_reference_resolve(const KlTree *tree, const KlUnit *scope, const char *text,
                                       const uint8_t *image, bool *is_exact);

/* The KlUnit elements that run the unit's text: its instances, or itself. */
GPtrArray *kl_reference_list_instances(const KlTree *tree, const KlUnit *unit);
