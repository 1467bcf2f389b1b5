#include "engine/archive/statistics.h"

#include <math.h>

static KlGrade grade_of(const KlSample *sample) {
  if (sample->quality < KL_SAMPLE_UNCERTAIN || isnan(sample->value))
    return KL_GRADE_BAD;
  return sample->quality >= KL_SAMPLE_GOOD ? KL_GRADE_GOOD : KL_GRADE_UNCERTAIN;
}

static KlGrade join_grades(KlGrade a, KlGrade b) {
  return a == KL_GRADE_BAD || b == KL_GRADE_BAD ? KL_GRADE_BAD : MIN(a, b);
}

/* Field by field: padding must not reach the state image. */
static void keep(KlSample *kept, const KlSample *sample) {
  kept->time_us = sample->time_us;
  kept->value = sample->value;
  kept->quality = sample->quality;
}

void kl_tally_open(KlTally *tally, const KlSample *sample) {
  if (isnan(sample->value))
    return;
  if (!tally->has_first)
    keep(&tally->first, sample);
  tally->has_first = true;
  keep(&tally->last, sample);
}

void kl_tally_add(KlTally *tally, const KlSample *sample, double seconds) {
  tally->has_bad |= grade_of(sample) == KL_GRADE_BAD;
  tally->has_uncertain |= grade_of(sample) == KL_GRADE_UNCERTAIN;
  if (isnan(sample->value))
    return;
  kl_tally_open(tally, sample);
  if (tally->count == 0 || sample->value < tally->min.value)
    keep(&tally->min, sample);
  if (tally->count == 0 || sample->value > tally->max.value)
    keep(&tally->max, sample);
  tally->count++;
  tally->sum += sample->value;
  tally->integral += sample->value * seconds;
  tally->seconds += seconds;
}

static KlStatistic point_at(const KlSample *sample) {
  return (
      KlStatistic){ .value = sample->value, .time_us = sample->time_us, .grade = grade_of(sample) };
}

KlStatistic kl_tally_conclude(const KlTally *tally, KlStatisticKind kind) {
  bool takes_ends = kind == KL_STATISTIC_LAST || kind == KL_STATISTIC_DIFFERENCE;
  if (takes_ends ? !tally->has_first : tally->count == 0)
    return (KlStatistic){ .code = KL_STATISTIC_NO_SAMPLES };
  KlGrade grade = tally->has_bad         ? KL_GRADE_BAD
                  : tally->has_uncertain ? KL_GRADE_UNCERTAIN
                                         : KL_GRADE_GOOD;
  switch (kind) {
  case KL_STATISTIC_AVERAGE:
    return (KlStatistic){ .value = tally->sum / (double)tally->count, .grade = grade };
  case KL_STATISTIC_SUM:
    return (KlStatistic){ .value = tally->sum, .grade = grade };
  case KL_STATISTIC_LAST:
    return point_at(&tally->last);
  case KL_STATISTIC_MIN:
    return point_at(&tally->min);
  case KL_STATISTIC_MAX:
    return point_at(&tally->max);
  default:
    return (KlStatistic){ .value = tally->last.value - tally->first.value,
                          .grade = join_grades(grade_of(&tally->first), grade_of(&tally->last)) };
  }
}

typedef struct {
  KlTally tally;
  int64_t from_us;
  KlSample held; /* on an event recorder */
  bool is_holding;
} Walk;

static void take_periodic(const KlSample *sample, void *data) {
  Walk *walk = data;
  if (sample->time_us == walk->from_us)
    kl_tally_open(&walk->tally, sample);
  else
    kl_tally_add(&walk->tally, sample, 0);
}

KlTally kl_tally_read(KlArchive *archive, KlPenId pen, int64_t from_us, int64_t to_us) {
  Walk walk = { .from_us = from_us };
  kl_archive_read_samples(archive, pen, from_us, to_us, take_periodic, &walk);
  return walk.tally;
}

KlStatistic kl_statistic_of_periodic(KlArchive *archive, const KlStatisticQuery *query) {
  KlTally tally = kl_tally_read(archive, query->pen, query->from_us, query->to_us);
  KlStatistic result = kl_tally_conclude(&tally, query->kind);
  result.grade = 0;
  return result;
}

static void release_held(Walk *walk, int64_t time_us) {
  if (walk->is_holding)
    kl_tally_add(&walk->tally, &walk->held,
                 (double)(time_us - MAX(walk->held.time_us, walk->from_us)) / G_USEC_PER_SEC);
}

static void take_change(const KlSample *sample, void *data) {
  Walk *walk = data;
  release_held(walk, sample->time_us);
  walk->held = *sample;
  walk->is_holding = true;
}

KlStatistic kl_statistic_of_changes(KlArchive *archive, const KlStatisticQuery *query) {
  Walk walk = { .from_us = query->from_us };
  walk.is_holding = kl_archive_find_sample(archive, query->pen, query->from_us, &walk.held);
  /* A change at the very end lasts no time in the range, so only these two kinds see it. */
  bool takes_end = query->kind == KL_STATISTIC_LAST || query->kind == KL_STATISTIC_DIFFERENCE;
  kl_archive_read_samples(archive, query->pen, query->from_us + 1, query->to_us - !takes_end,
                          take_change, &walk);
  release_held(&walk, query->to_us);

  KlStatistic result = kl_tally_conclude(&walk.tally, query->kind);
  if (query->kind == KL_STATISTIC_AVERAGE && walk.tally.seconds > 0)
    result.value = walk.tally.integral / walk.tally.seconds;
  if (query->kind == KL_STATISTIC_SUM && query->time_scale != 0 && walk.tally.count > 0)
    result.value = walk.tally.integral / query->time_scale;
  return result;
}
