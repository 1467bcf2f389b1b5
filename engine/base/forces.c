#include "engine/base/forces.h"

#include <string.h>

static KlForces *get_forces(const uint8_t *image) { return (KlForces *)kl_image_get_forces(image); }

static KlForce *get_end(const uint8_t *image) {
  return get_forces(image)->slots + get_forces(image)->count;
}

/* The first that is not before `offset`. */
static KlForce *find_from(const uint8_t *image, uint32_t offset) {
  KlForce *low = get_forces(image)->slots, *high = get_end(image);
  while (low < high) {
    KlForce *middle = low + (high - low) / 2;
    if (middle->place.offset < offset)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

const KlForce *kl_image_find_force(const uint8_t *image, uint32_t offset) {
  const KlForce *force = find_from(image, offset);
  return force < get_end(image) && force->place.offset == offset ? force : NULL;
}

KlValue kl_force_get_value(const KlForce *force) {
  return kl_value_load(force->value, (KlPlace){ 0, force->place.type });
}

void kl_image_hold_forces_in(uint8_t *image, uint32_t offset, uint32_t size) {
  for (const KlForce *force = find_from(image, offset);
       force < get_end(image) && force->place.offset - offset < size; force++)
    memcpy(image + force->place.offset, force->value, kl_type_size(force->place.type));
}

void kl_image_hold_forces(uint8_t *image) { kl_image_hold_forces_in(image, 0, UINT32_MAX); }

bool kl_image_add_force(uint8_t *image, KlPlace place, const void *value) {
  KlForce *force = find_from(image, place.offset);
  if (kl_image_find_force(image, place.offset) == NULL) {
    if (get_forces(image)->count == KL_MAX_FORCES)
      return false;
    memmove(force + 1, force, (size_t)(get_end(image) - force) * sizeof *force);
    get_forces(image)->count++;
  }
  *force = (KlForce){ .place = place };
  memcpy(force->value, value, kl_type_size(place.type));
  kl_image_hold_forces_in(image, place.offset, 1);
  return true;
}

void kl_image_remove_force(uint8_t *image, uint32_t offset) {
  KlForce *force = (KlForce *)kl_image_find_force(image, offset);
  if (force == NULL)
    return;
  get_forces(image)->count--;
  memmove(force, force + 1, (size_t)(get_end(image) - force) * sizeof *force);
  *get_end(image) = (KlForce){ 0 };
}
