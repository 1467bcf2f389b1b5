#include "engine/base/image.h"

/* SplitMix64: its whole state is one word, and any word will do. GRand's cannot live in an image.
 */
double kl_image_random(uint8_t *image) {
  KlImageHeader *header = (KlImageHeader *)(void *)image;
  header->random += UINT64_C(0x9E3779B97F4A7C15);
  uint64_t bits = header->random;
  bits = (bits ^ (bits >> 30)) * UINT64_C(0xBF58476D1CE4E5B9);
  bits = (bits ^ (bits >> 27)) * UINT64_C(0x94D049BB133111EB);
  bits ^= bits >> 31;
  return (double)(bits >> 11) * 0x1p-53;
}
