/* The state image: one block of memory, with no pointers in it, that holds all a run's state. */
#pragma once

#include <stdbool.h>
#include <stdint.h>

/* Every image starts with this. */
typedef struct {
  int64_t now_us; /* the clock, read once per cycle; before cycle 1, the time of cycle 1 */
  int64_t period_us;
  uint64_t cycle; /* the current or last cycle, from 1; 0 before the first */
  uint64_t random;
  uint64_t questions;    /* asked so far: see KlHost */
  bool outputs_withheld; /* see kl_call_withhold_outputs() */
} KlImageHeader;

static inline const KlImageHeader *kl_image_header(const uint8_t *image) {
  return (const KlImageHeader *)(const void *)image;
}

/* Uniform in [0, 1), from the image's own generator. */
double kl_image_random(uint8_t *image);
