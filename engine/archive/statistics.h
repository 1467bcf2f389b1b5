/* The six kinds of Статистика, by section 6.13 of the library manual. */
#pragma once

#include "engine/archive/archive.h"

typedef enum {
  KL_STATISTIC_AVERAGE = 1,
  KL_STATISTIC_SUM,
  KL_STATISTIC_LAST,
  KL_STATISTIC_MIN,
  KL_STATISTIC_MAX,
  KL_STATISTIC_DIFFERENCE,
} KlStatisticKind;

typedef enum {
  KL_STATISTIC_OK,
  KL_STATISTIC_NO_PEN,
  KL_STATISTIC_BAD_KIND,
  KL_STATISTIC_BAD_RANGE,
  KL_STATISTIC_NO_SAMPLES,
  KL_STATISTIC_PREPARING,
} KlStatisticCode;

typedef enum { KL_GRADE_UNCERTAIN, KL_GRADE_GOOD, KL_GRADE_BAD } KlGrade;

typedef struct {
  KlPenId pen;
  int32_t kind; /* KlStatisticKind */
  int64_t from_us, to_us;
  double time_scale; /* of a sum on an event recorder: seconds in the unit of time, or 0 */
} KlStatisticQuery;

/* It has no padding, so it can be an answer to KlHost's `ask`. */
typedef struct {
  double value;
  int64_t time_us; /* of the sample, for the last, least and greatest; else 0 */
  int32_t grade;   /* KlGrade; 0 unless the recorder is an event recorder */
  int32_t code;    /* KlStatisticCode; unless it is 0, all else is */
} KlStatistic;

/* What is known of a series of samples. It starts as zeros, and may lie in the state image. */
typedef struct {
  KlSample first, last, min, max;
  double sum, integral, seconds;
  uint64_t count; /* of those that are numbers */
  bool has_first, has_bad, has_uncertain;
} KlTally;

/* Adds a sample that was held for `seconds`. */
void kl_tally_add(KlTally *tally, const KlSample *sample, double seconds);
/* A sample at the very start of the range counts only for a difference and as the last. */
void kl_tally_open(KlTally *tally, const KlSample *sample);
/* As on a basic recorder, but with the grade. */
KlStatistic kl_tally_conclude(const KlTally *tally, KlStatisticKind kind);
/* Of a basic or derived recorder's pen. */
KlTally kl_tally_read(KlArchive *archive, KlPenId pen, int64_t from_us, int64_t to_us);

/* The kind and the range must be valid. */
KlStatistic kl_statistic_of_periodic(KlArchive *archive, const KlStatisticQuery *query);
KlStatistic kl_statistic_of_changes(KlArchive *archive, const KlStatisticQuery *query);
