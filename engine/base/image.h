/* The state image: one block of memory, with no pointers in it, that holds all a run's state. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* What Каскад's GET_ERROR gives. Programs see these codes, so they never change. */
typedef enum {
  KL_SOFT_ERROR_NONE,
  KL_SOFT_ERROR_DIVISION,
  KL_SOFT_ERROR_DOMAIN,
  KL_SOFT_ERROR_NO_POINT,
} KlSoftError;

/* Every image starts with this. */
typedef struct {
  int64_t now_us; /* the clock, read once per cycle; before cycle 1, the time of cycle 1 */
  int64_t period_us;
  uint64_t cycle; /* the current or last cycle, from 1; 0 before the first */
  uint64_t random;
  uint64_t questions;    /* asked so far: see KlHost */
  int32_t soft_error;    /* KlSoftError: the last, until a program clears it */
  bool outputs_withheld; /* see kl_call_withhold_outputs() */
} KlImageHeader;

static inline const KlImageHeader *kl_image_header(const uint8_t *image) {
  return (const KlImageHeader *)(const void *)image;
}

static inline void kl_image_set_soft_error(uint8_t *image, KlSoftError error) {
  KlImageHeader *header = (void *)image;
  header->soft_error = error;
}

/* Uniform in [0, 1), from the image's own generator. */
double kl_image_random(uint8_t *image);
