/* The arithmetic of a trend's axes. */
#pragma once

#include "engine/base/type.h"

/* The values that a pen takes in view. `min` is above `max` when there are none. */
typedef struct {
  double min, max;
  const char *unit; /* "" if unknown */
  bool is_integer;
  bool is_fixed; /* it is a scale, and its axis runs exactly from `min` to `max` */
  KlType clock;  /* TIME or DATETIME if the values are such; otherwise KL_TYPE_NONE */
} KlRange;

/* Its ticks are (first + i) * step. */
typedef struct {
  double first, step;
  int divisions;
  KlType clock;
} KlAxis;

/* Widens the range to hold `value`, if that is finite. */
void kl_range_include(KlRange *range, double value);

/* Gives each range an axis with round ticks; all axes have the same number of divisions, so they
 * share a grid. Ranges share an axis if they have one unit and each stays readable on it. Fills
 * `axis_of` for each range, and returns the number of `axes`, which has room for `count`. */
guint kl_axes_fit(const KlRange *ranges, guint count, int max_divisions, KlAxis *axes,
                  guint *axis_of);

/* 0 at the axis's lowest tick and 1 at its highest; values beyond them are clamped. */
double kl_axis_locate(const KlAxis *axis, double value);
char *kl_axis_format_tick(const KlAxis *axis, int index);

/* The shortest round step of the clock that is at least `least_us`. */
int64_t kl_time_axis_step(int64_t least_us);
/* The first multiple of `step_us` in local time that is not before `time_us`. */
int64_t kl_time_axis_first_tick(int64_t time_us, int64_t step_us);
/* The local time of day, as precisely as `step_us` calls for; for a step of days, the date. */
char *kl_time_axis_format(int64_t time_us, int64_t step_us);
/* The same, but a tick at midnight gives the date. */
char *kl_time_axis_format_tick(int64_t time_us, int64_t step_us);
