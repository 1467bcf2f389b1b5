#include "engine/archive/recording.h"

#include "engine/archive/periods.h"
#include "engine/archive/service.h"

#include <math.h>
#include <string.h>

/* Of a basic recorder. */
typedef struct {
  int64_t due_us;
} Schedule;

/* Of an event recorder's pen: what it last recorded. */
typedef struct {
  double value;
  uint8_t quality;
  bool is_set;
} Watch;

/* Of a derived pen: its source's samples in the period that ends at `due_us`. */
typedef struct {
  KlTally tally;
  int64_t due_us;
} Digest;

typedef struct {
  KlHost *host;
  int64_t now_us;
} Cycle;

static void *get_state(const Cycle *cycle, uint32_t offset) { return cycle->host->image + offset; }

#define SAMPLE_BOUNDS(sample) \
  KL_TIME(Digest, tally.sample.time_us), KL_FLAG(Digest, tally.sample.yields)

static uint32_t allocate_pen(const KlArchivePen *pen, const KlPreparation *preparation) {
  static const KlBound watch_bounds[] = { KL_FLAG(Watch, is_set), { 0 } };
  static const KlBound digest_bounds[] = {
    SAMPLE_BOUNDS(first),
    SAMPLE_BOUNDS(last),
    SAMPLE_BOUNDS(min),
    SAMPLE_BOUNDS(max),
    KL_FLAGS(Digest, tally.has_first, tally.has_uncertain),
    KL_TIME(Digest, due_us),
    { 0 },
  };
  g_autofree char *key = g_strdup_printf("pen %d.%d", pen->id.recorder, pen->id.pen);
  if (pen->source == NULL)
    return preparation->allocate(preparation, (KlMemory){ .key = key,
                                                          .form = pen->variable,
                                                          .size = sizeof(Watch),
                                                          .bounds = watch_bounds });
  g_autofree char *form = g_strdup_printf("%d.%d %" G_GINT64_FORMAT, pen->source->id.recorder,
                                          pen->source->id.pen, pen->recorder->period_us);
  return preparation->allocate(
      preparation,
      (KlMemory){ .key = key, .form = form, .size = sizeof(Digest), .bounds = digest_bounds });
}

static uint32_t allocate_schedule(const KlArchiveRecorder *recorder,
                                  const KlPreparation *preparation) {
  g_autofree char *key = g_strdup_printf("recorder %d", recorder->number);
  g_autofree char *form = g_strdup_printf("%" G_GINT64_FORMAT, recorder->period_us);
  return preparation->allocate(preparation,
                               (KlMemory){ .key = key, .form = form, .size = sizeof(Schedule) });
}

void kl_recording_allocate(KlRecorders *recorders, const KlPreparation *preparation) {
  for (guint i = 0; i < recorders->list->len; i++) {
    KlArchiveRecorder *recorder = recorders->list->pdata[i];
    if (recorder->kind == KL_RECORDER_BASIC)
      recorder->state = allocate_schedule(recorder, preparation);
    for (guint k = 0; recorder->kind != KL_RECORDER_BASIC && k < recorder->pens->len; k++) {
      KlArchivePen *pen = recorder->pens->pdata[k];
      pen->state = allocate_pen(pen, preparation);
    }
  }
}

typedef struct {
  const Cycle *cycle;
  const KlArchivePen *pen;
} Resumption;

static void read_tally(void *answer, void *data) {
  const Resumption *resumption = data;
  const KlArchivePen *pen = resumption->pen;
  int64_t before_us = resumption->cycle->now_us - 1;
  KlTally tally = kl_tally_read(kl_host_get_archive(resumption->cycle->host), pen->source->id,
                                kl_period_floor(before_us, pen->recorder->period_us), before_us);
  memcpy(answer, &tally, sizeof tally);
}

void kl_recording_start(const KlRecorders *recorders, KlHost *host) {
  Cycle cycle = { host, kl_image_header(host->image)->now_us };
  for (guint i = 0; i < recorders->list->len; i++) {
    const KlArchiveRecorder *recorder = recorders->list->pdata[i];
    if (recorder->kind == KL_RECORDER_EVENT)
      continue;
    int64_t due_us = kl_period_next(cycle.now_us - 1, recorder->period_us);
    if (recorder->kind == KL_RECORDER_BASIC)
      ((Schedule *)get_state(&cycle, recorder->state))->due_us = due_us;
    for (guint k = 0; recorder->kind == KL_RECORDER_DERIVED && k < recorder->pens->len; k++) {
      Resumption resumption = { &cycle, recorder->pens->pdata[k] };
      Digest *digest = get_state(&cycle, resumption.pen->state);
      digest->due_us = due_us;
      host->ask(host, &digest->tally, sizeof digest->tally, read_tally, &resumption);
    }
  }
}

static void digest_sample(const Cycle *cycle, const KlArchivePen *pen, const KlSample *sample);

static void record(const Cycle *cycle, const KlArchivePen *pen, KlSample sample) {
  kl_host_add_sample(cycle->host, pen->id, sample);
  for (guint i = 0; pen->derived != NULL && i < pen->derived->len; i++)
    digest_sample(cycle, pen->derived->pdata[i], &sample);
}

static void close_period(const Cycle *cycle, const KlArchivePen *pen, Digest *digest) {
  static const uint8_t qualities[] = { [KL_GRADE_UNCERTAIN] = KL_SAMPLE_UNCERTAIN,
                                       [KL_GRADE_GOOD] = KL_SAMPLE_GOOD,
                                       [KL_GRADE_BAD] = KL_SAMPLE_BAD };
  KlTally closed = digest->tally;
  KlStatistic result = kl_tally_conclude(&closed, pen->statistic);
  if (closed.count > 0)
    record(cycle, pen,
           (KlSample){ digest->due_us, result.value, .quality = qualities[result.grade] });
  else if (closed.has_bad)
    record(cycle, pen, (KlSample){ digest->due_us, NAN, .quality = KL_SAMPLE_BAD });
  /* The next difference starts where this one ended, so that differences add up. */
  memset(&digest->tally, 0, sizeof digest->tally);
  if (closed.has_first)
    kl_tally_open(&digest->tally, &closed.last);
}

static void digest_sample(const Cycle *cycle, const KlArchivePen *pen, const KlSample *sample) {
  Digest *digest = get_state(cycle, pen->state);
  if (sample->time_us > digest->due_us) {
    close_period(cycle, pen, digest);
    digest->due_us = kl_period_next(sample->time_us - 1, pen->recorder->period_us);
  }
  /* A run that starts on the hour has one sample of the hour before, which makes no period. */
  bool is_lone_end = sample->time_us == digest->due_us && !digest->tally.has_first &&
                     sample->time_us == cycle->now_us &&
                     kl_image_header(cycle->host->image)->cycle == 1;
  if (is_lone_end) {
    kl_tally_open(&digest->tally, sample);
    digest->due_us = kl_period_next(sample->time_us, pen->recorder->period_us);
    return;
  }
  kl_tally_add(&digest->tally, sample, 0);
  if (sample->time_us == digest->due_us) {
    close_period(cycle, pen, digest);
    digest->due_us = kl_period_next(sample->time_us, pen->recorder->period_us);
  }
}

static KlSample take_sample(const Cycle *cycle, const KlArchivePen *pen, int64_t time_us) {
  const uint8_t *image = cycle->host->image;
  KlSample sample = { time_us, kl_value_to_double(kl_value_load(image, pen->place)),
                      .quality = KL_SAMPLE_GOOD };
  if (pen->quality.offset != 0)
    sample.quality = (uint8_t)kl_value_load(image, pen->quality).integer;
  if (!isfinite(sample.value))
    sample = (KlSample){ time_us, NAN, .quality = KL_SAMPLE_BAD };
  return sample;
}

static void record_period(const Cycle *cycle, const KlArchiveRecorder *recorder) {
  Schedule *schedule = get_state(cycle, recorder->state);
  if (cycle->now_us < schedule->due_us)
    return;
  int64_t time_us = kl_period_floor(cycle->now_us, recorder->period_us);
  schedule->due_us = kl_period_next(cycle->now_us, recorder->period_us);
  for (guint i = 0; i < recorder->pens->len; i++) {
    const KlArchivePen *pen = recorder->pens->pdata[i];
    if (pen->variable != NULL)
      record(cycle, pen, take_sample(cycle, pen, time_us));
  }
}

static void record_changes(const Cycle *cycle, const KlArchiveRecorder *recorder) {
  for (guint i = 0; i < recorder->pens->len; i++) {
    const KlArchivePen *pen = recorder->pens->pdata[i];
    if (pen->variable == NULL)
      continue;
    Watch *watch = get_state(cycle, pen->state);
    KlSample sample = take_sample(cycle, pen, cycle->now_us);
    if (watch->is_set && sample.quality == watch->quality &&
        !isnan(sample.value) == !isnan(watch->value) &&
        !(fabs(sample.value - watch->value) > pen->deadband))
      continue;
    watch->value = sample.value;
    watch->quality = sample.quality;
    watch->is_set = true;
    record(cycle, pen, sample);
  }
}

void kl_recording_end_cycle(const KlRecorders *recorders, KlHost *host) {
  Cycle cycle = { host, kl_image_header(host->image)->now_us };
  for (guint i = 0; i < recorders->list->len; i++) {
    const KlArchiveRecorder *recorder = recorders->list->pdata[i];
    if (recorder->kind == KL_RECORDER_BASIC)
      record_period(&cycle, recorder);
    else if (recorder->kind == KL_RECORDER_EVENT)
      record_changes(&cycle, recorder);
  }
}
