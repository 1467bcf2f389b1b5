/* Values that hold whatever programs, services or the plant write. They lie in the state image, so
 * they go back in time with it. */
#pragma once

#include "engine/base/image.h"
#include "engine/base/value.h"

/* One more is refused with an event. */
enum { KL_MAX_FORCES = 128 };

typedef struct {
  KlPlace place; /* never a string's */
  uint8_t value[8];
  uint8_t diverted[8]; /* programs write here instead */
} KlForce;

/* It follows the image's header. */
typedef struct {
  uint64_t count;
  KlForce slots[KL_MAX_FORCES]; /* by offset */
} KlForces;

static inline const KlForces *kl_image_get_forces(const uint8_t *image) {
  return (const KlForces *)(const void *)(image + sizeof(KlImageHeader));
}
/* NULL if the place at that offset is not forced. */
const KlForce *kl_image_find_force(const uint8_t *image, uint32_t offset);
KlValue kl_force_get_value(const KlForce *force);

/* Puts the forced values back, in all the image or in `size` bytes of it. */
void kl_image_hold_forces(uint8_t *image);
void kl_image_hold_forces_in(uint8_t *image, uint32_t offset, uint32_t size);

/* These two are the runtime's, which also patches the code. The first returns false if full. */
bool kl_image_add_force(uint8_t *image, KlPlace place, const void *value);
void kl_image_remove_force(uint8_t *image, uint32_t offset);
