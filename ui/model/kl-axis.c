#include "ui/model/kl-axis.h"

#include "engine/base/time.h"
#include "ui/model/kl-display.h"

#include <math.h>

/* Keeps differences and steps finite. */
static const double LARGEST = 1e300;
/* A pen is readable if it reaches over this part of its axis. */
static const double READABLE = 0.1;
/* A finer range than this, for its size, is a single-precision real's rounding noise. */
static const double FINEST = 1e-6;

/* In milliseconds; beyond it a clock's ticks would overflow, so they are plain numbers. */
static const double LONGEST = 1e14;

void kl_range_include(KlRange *range, double value) {
  if (!isfinite(value))
    return;
  value = fabs(value) < 1 / LARGEST ? 0 : CLAMP(value, -LARGEST, LARGEST);
  range->min = fmin(range->min, value);
  range->max = fmax(range->max, value);
}

static double magnitude(const KlRange *range) { return fmax(fabs(range->min), fabs(range->max)); }

static bool is_flat(const KlRange *range) {
  return range->max - range->min <= (range->clock != KL_TYPE_NONE ? 0 : magnitude(range) * FINEST);
}

/* Pens of a known unit are there to be compared, as a level with its setpoint, so only their
 * size parts them. Of any other pen, its movement must show. */
static bool is_readable(const KlRange *range, const KlRange *whole) {
  if (range->min > range->max || magnitude(range) == 0)
    return true;
  bool by_size = range->unit[0] != '\0' || is_flat(range);
  double reach = by_size ? magnitude(range) : range->max - range->min;
  return reach >= (whole->max - whole->min) * READABLE;
}

static KlRange join(KlRange a, const KlRange *b) {
  a.min = fmin(a.min, b->min);
  a.max = fmax(a.max, b->max);
  a.is_integer = a.is_integer && b->is_integer;
  return a;
}

static bool can_join(const KlRange *ranges, const guint *axis_of, guint newcomer, guint axis,
                     const KlRange *group) {
  if (!g_str_equal(group->unit, ranges[newcomer].unit) ||
      group->is_fixed != ranges[newcomer].is_fixed || group->clock != ranges[newcomer].clock)
    return false;
  if (group->is_fixed)
    return group->min == ranges[newcomer].min && group->max == ranges[newcomer].max;
  KlRange whole = join(*group, &ranges[newcomer]);
  for (guint i = 0; i < newcomer; i++)
    if (axis_of[i] == axis && !is_readable(&ranges[i], &whole))
      return false;
  return is_readable(&ranges[newcomer], &whole);
}

/* A constant is shown against zero, unless it is a date. */
static KlRange give_height(KlRange range) {
  bool is_empty = range.min > range.max || magnitude(&range) == 0;
  if (!is_empty && !is_flat(&range))
    return range;
  range.is_fixed = false;
  if (is_empty) {
    range.min = 0;
    range.max = range.clock != KL_TYPE_NONE ? 1000 : 1;
  } else if (range.clock == KL_TYPE_DATETIME && magnitude(&range) < LONGEST) {
    range.min -= 30000;
    range.max += 30000;
  } else {
    range.min = fmin(range.min, 0);
    range.max = fmax(range.max, 0);
  }
  return range;
}

static KlAxis fit_clock_axis(const KlRange *range, int divisions) {
  for (int64_t least_us = (int64_t)((range->max - range->min) * 1000 / divisions);;) {
    int64_t step_us = kl_time_axis_step(least_us);
    double step = (double)step_us / 1000;
    double first = floor(range->min / step);
    if (range->max <= (first + divisions) * step)
      return (KlAxis){ first, step, divisions, range->clock };
    least_us = step_us + 1;
  }
}

/* Ends for any two divisions or more: a range may straddle a tick whatever the step. */
static KlAxis fit_axis(const KlRange *range, int divisions) {
  static const double ROUND[] = { 1, 2, 2.5, 5 };
  const double slack = 1e-6; /* of a step: 0.3 is not above three steps of 0.1 */
  if (range->is_fixed) {
    double step = (range->max - range->min) / divisions;
    return (KlAxis){ range->min / step, step, divisions, KL_TYPE_NONE };
  }
  if (range->clock != KL_TYPE_NONE && magnitude(range) < LONGEST)
    return fit_clock_axis(range, divisions);
  for (int exponent = (int)floor(log10((range->max - range->min) / divisions));; exponent++) {
    for (size_t i = 0; i < G_N_ELEMENTS(ROUND); i++) {
      double step = ROUND[i] * pow(10, exponent);
      double first = floor(range->min / step + slack);
      if (range->max / step - slack <= first + divisions &&
          (!range->is_integer || step == floor(step)))
        return (KlAxis){ first, step, divisions, KL_TYPE_NONE };
    }
  }
}

/* The power of ten of a step's `digit`th significant digit. */
static double get_digit_size(double step, int digit) {
  return pow(10, floor(log10(step)) + 1 - digit);
}

/* From 0 to 1: how little height the axis wastes or, if it is fixed, how round its ticks are. */
static double rate_axis(const KlRange *range, int divisions) {
  KlAxis axis = fit_axis(range, divisions);
  if (!range->is_fixed)
    return (range->max - range->min) / (axis.step * divisions);
  bool is_round = fabs(remainder(axis.step / get_digit_size(axis.step, 2), 5)) < 1e-3;
  bool meets_zero = fabs(remainder(axis.first, 1)) < 1e-3;
  return is_round ? 0.7 + 0.3 * meets_zero : 0;
}

/* The number of divisions that suits the axes best; a near tie goes to the finer grid. */
static int choose_divisions(const KlRange *groups, guint count, int max_divisions) {
  int best = 2;
  double best_score = 0;
  for (int divisions = 2; divisions <= max_divisions; divisions++) {
    double score = 0;
    for (guint i = 0; i < count; i++)
      score += rate_axis(&groups[i], divisions) + 0.03 * divisions;
    if (score > best_score) {
      best_score = score;
      best = divisions;
    }
  }
  return best;
}

guint kl_axes_fit(const KlRange *ranges, guint count, int max_divisions, KlAxis *axes,
                  guint *axis_of) {
  g_autofree KlRange *groups = g_new(KlRange, count);
  guint group_count = 0;
  for (guint i = 0; i < count; i++) {
    guint axis = 0;
    while (axis < group_count && !can_join(ranges, axis_of, i, axis, &groups[axis]))
      axis++;
    if (axis == group_count)
      groups[group_count++] = ranges[i];
    groups[axis] = join(groups[axis], &ranges[i]);
    axis_of[i] = axis;
  }
  for (guint i = 0; i < group_count; i++)
    groups[i] = give_height(groups[i]);
  int divisions = choose_divisions(groups, group_count, max_divisions);
  for (guint i = 0; i < group_count; i++)
    axes[i] = fit_axis(&groups[i], divisions);
  return group_count;
}

double kl_axis_locate(const KlAxis *axis, double value) {
  double part = (value / axis->step - axis->first) / axis->divisions;
  return CLAMP(part, 0, 1);
}

static char *format_clock_tick(const KlAxis *axis, int index) {
  KlValue tick = kl_value_real(axis->clock, (axis->first + index) * axis->step);
  int64_t step_us = (int64_t)axis->step * 1000;
  return axis->clock == KL_TYPE_DATETIME && step_us < G_TIME_SPAN_DAY
             ? kl_time_axis_format_tick(tick.integer * 1000, step_us)
             : kl_display_exact(tick);
}

char *kl_axis_format_tick(const KlAxis *axis, int index) {
  if (axis->clock != KL_TYPE_NONE)
    return format_clock_tick(axis, index);
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  double grain = get_digit_size(axis->step, 3);
  double value = round((axis->first + index) * axis->step / grain) * grain + 0.0; /* never -0 */
  /* Ten digits tell any two ticks apart, and hide the binary noise of 3 * 0.1. */
  return g_strdup(g_ascii_formatd(text, sizeof text, "%.10g", value));
}

int64_t kl_time_axis_step(int64_t least_us) {
  static const int MILLISECONDS[] = { 1, 2, 5, 10, 20, 50, 100, 200, 500 };
  static const int SIXTIETHS[] = { 1, 2, 5, 10, 15, 30 };
  static const int HOURS[] = { 1, 2, 3, 6, 12 };
  static const struct {
    int64_t unit_us;
    const int *counts;
    size_t length;
  } UNITS[] = {
    { G_TIME_SPAN_MILLISECOND, MILLISECONDS, G_N_ELEMENTS(MILLISECONDS) },
    { G_TIME_SPAN_SECOND, SIXTIETHS, G_N_ELEMENTS(SIXTIETHS) },
    { G_TIME_SPAN_MINUTE, SIXTIETHS, G_N_ELEMENTS(SIXTIETHS) },
    { G_TIME_SPAN_HOUR, HOURS, G_N_ELEMENTS(HOURS) },
  };
  for (size_t unit = 0; unit < G_N_ELEMENTS(UNITS); unit++)
    for (size_t i = 0; i < UNITS[unit].length; i++)
      if (UNITS[unit].unit_us * UNITS[unit].counts[i] >= least_us)
        return UNITS[unit].unit_us * UNITS[unit].counts[i];
  return (least_us + G_TIME_SPAN_DAY - 1) / G_TIME_SPAN_DAY * G_TIME_SPAN_DAY;
}

int64_t kl_time_axis_first_tick(int64_t time_us, int64_t step_us) {
  g_autoptr(GDateTime) local = kl_time_to_local(time_us);
  int64_t past = (time_us + (local != NULL ? g_date_time_get_utc_offset(local) : 0)) % step_us;
  return time_us - past + (past > 0 ? step_us : 0);
}

char *kl_time_axis_format(int64_t time_us, int64_t step_us) {
  g_autoptr(GDateTime) local = kl_time_to_local(time_us);
  if (local == NULL)
    return g_strdup("");
  if (step_us >= G_TIME_SPAN_DAY)
    return g_date_time_format(local, "%F");
  if (step_us >= G_TIME_SPAN_SECOND)
    return g_date_time_format(local, step_us >= G_TIME_SPAN_MINUTE ? "%H:%M" : "%H:%M:%S");
  g_autofree char *seconds = g_date_time_format(local, "%H:%M:%S");
  return g_strdup_printf("%s.%03d", seconds, g_date_time_get_microsecond(local) / 1000);
}

char *kl_time_axis_format_tick(int64_t time_us, int64_t step_us) {
  bool is_midnight = kl_time_axis_first_tick(time_us, G_TIME_SPAN_DAY) == time_us;
  return kl_time_axis_format(time_us, is_midnight ? G_TIME_SPAN_DAY : step_us);
}
