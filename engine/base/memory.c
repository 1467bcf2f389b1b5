#include "engine/base/memory.h"

#include <string.h>

static int64_t load_integer(const uint8_t *bytes, uint32_t width) {
  KlType type = width == 1   ? KL_TYPE_I8
                : width == 2 ? KL_TYPE_I16
                : width == 4 ? KL_TYPE_I32
                             : KL_TYPE_I64;
  return kl_value_load(bytes, (KlPlace){ 0, type }).integer;
}

static bool holds(const KlBound *bound, const uint8_t *bytes) {
  if (bound->width == 0)
    return memchr(bytes, '\0', bound->size) != NULL &&
           g_utf8_validate((const char *)bytes, -1, NULL);
  for (uint32_t at = 0; at < bound->size; at += bound->width) {
    int64_t value = load_integer(bytes + at, bound->width);
    if (value < bound->least || value > bound->most)
      return false;
  }
  return true;
}

bool kl_bounds_hold(const KlBound *bounds, const void *memory) {
  for (const KlBound *bound = bounds; bound != NULL && bound->size > 0; bound++)
    if (!holds(bound, (const uint8_t *)memory + bound->offset))
      return false;
  return true;
}
