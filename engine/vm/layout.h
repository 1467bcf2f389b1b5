/* Decides where everything lies in the state image, and what it holds before cycle 1. Any back
 * end can use it. */
#pragma once

#include "engine/lang/tree.h"

typedef struct KlLayout KlLayout;

/* Gives the tree's variables their offsets. */
KlLayout *kl_layout_new(KlTree *tree);
/* Frees the layout. Returns the image, or NULL if it would pass KL_MAX_IMAGE_BYTES. */
GByteArray *kl_layout_finish(KlLayout *layout);

/* Zeroed. */
uint32_t kl_layout_allocate(KlLayout *layout, uint64_t size);
/* Equal constants share a place. */
uint32_t kl_layout_add_copy(KlLayout *layout, const void *data, size_t size);
uint32_t kl_layout_get_constant(KlLayout *layout, KlValue value);
/* The memory of a library call's instance or, if its number is computed, of instance 1, which
 * the others follow. */
uint32_t kl_layout_get_instance(KlLayout *layout, const KlInvocation *call);
uint32_t kl_layout_get_instance_size(const KlFunction *function);
