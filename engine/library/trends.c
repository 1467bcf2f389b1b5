/* Reading and writing the recorders' pens. */
#include "engine/archive/periods.h"
#include "engine/archive/service.h"
#include "engine/library/call.h"
#include "engine/library/families.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A recorder's number above 32,767 comes as a Цел16's bit pattern. */
static KlPenId get_pen_id(const KlCall *call, int pen) {
  return (KlPenId){ (uint16_t)kl_in_i16(call, 0), (uint16_t)pen };
}

/* NULL after a warning. */
static const KlArchivePen *require_pen(const KlCall *call, int number) {
  KlPenId id = get_pen_id(call, number);
  const KlArchivePen *pen = kl_recorders_find_pen(kl_host_get_recorders(call->host), id);
  if (pen == NULL)
    kl_call_warn(call, _("%s: the project has no recorder %d with a pen %d"), call->site->name,
                 id.recorder, number);
  return pen;
}

/* The sample that the first four inputs name. NULL after a warning. */
static const KlArchivePen *locate_sample(const KlCall *call, int64_t *time_us) {
  const KlArchivePen *pen = require_pen(call, kl_in_i16(call, 1));
  if (pen == NULL)
    return NULL;
  if (pen->recorder->kind == KL_RECORDER_EVENT) {
    kl_call_warn(call, _("%s: recorder %d is an event recorder, which has no storage intervals"),
                 call->site->name, pen->id.recorder);
    return NULL;
  }
  int back = kl_in_i16(call, 2);
  int index = kl_in_i16(call, 3);
  if (kl_period_address(kl_call_now(call), pen->recorder->period_us, back, index, time_us) &&
      *time_us <= kl_call_now(call) && *time_us >= kl_host_get_horizon(call->host, pen))
    return pen;
  kl_call_warn(call, _("%s: recorder %d keeps no point %d in interval %d"), call->site->name,
               pen->id.recorder, index, back);
  return NULL;
}

static void write_step(KlCall *call) {
  KlSample sample = { .value = kl_in_f32(call, 4), .quality = KL_SAMPLE_GOOD };
  if (!isfinite(sample.value))
    sample = (KlSample){ .value = NAN, .quality = KL_SAMPLE_BAD };
  const KlArchivePen *pen = locate_sample(call, &sample.time_us);
  if (pen != NULL)
    kl_host_add_sample(call->host, pen->id, sample);
}

/* Reads need no preparing here, so these two only check their pens. */
static void prepare_pen_step(KlCall *call) { require_pen(call, kl_in_i16(call, 1)); }

static void prepare_pens_step(KlCall *call) {
  if (require_pen(call, kl_in_i16(call, 1)) != NULL)
    require_pen(call, kl_in_i16(call, 2));
}

typedef struct {
  float value;
} Reading;

typedef struct {
  KlHost *host;
  KlPenId pen;
  int64_t from_us, to_us;
} Lookup;

static void look_up(void *answer, void *data) {
  const Lookup *lookup = data;
  KlSample sample;
  bool is_found = kl_archive_find_sample(kl_host_get_archive(lookup->host), lookup->pen,
                                         lookup->to_us, &sample) &&
                  sample.time_us >= lookup->from_us && !isnan(sample.value);
  ((Reading *)answer)->value = is_found ? (float)sample.value : 0;
}

/* Gives the latest sample in the range; `pen` may be NULL. */
static void give_sample(const KlCall *call, const KlArchivePen *pen, int64_t from_us,
                        int64_t to_us) {
  Reading *reading = call->state;
  if (pen != NULL)
    call->host->ask(call->host, reading, sizeof *reading, look_up,
                    &(Lookup){ call->host, pen->id, from_us, to_us });
  kl_out_f32(call, 0, pen != NULL ? reading->value : 0);
}

static void read_step(KlCall *call) {
  int64_t time_us = 0;
  const KlArchivePen *pen = locate_sample(call, &time_us);
  give_sample(call, pen, time_us, time_us);
}

static void read_current_step(KlCall *call) {
  give_sample(call, require_pen(call, kl_in_i16(call, 1)), INT64_MIN, kl_call_now(call));
}

static KlStamp get_stamp(const KlCall *call, int pin) {
  return (KlStamp){ kl_in_f32(call, pin), kl_in_f32(call, pin + 1), kl_in_f32(call, pin + 2) };
}

typedef struct {
  KlStatisticQuery query;
  KlStatistic answer;
  uint64_t asked_cycle; /* on a controller, while the answer is being prepared; else 0 */
} Statistics;

static void read_query(const KlCall *call, KlStatisticQuery *query) {
  query->pen = get_pen_id(call, kl_in_i16(call, 1));
  query->kind = kl_in_i16(call, 2);
  query->time_scale = kl_in_f32(call, 9);
  if (!kl_stamp_to_time(get_stamp(call, 3), &query->from_us) ||
      !kl_stamp_to_time(get_stamp(call, 6), &query->to_us)) {
    query->from_us = 1;
    query->to_us = 0;
  }
}

static void compute(void *answer, void *data) {
  const KlCall *call = data;
  *(KlStatistic *)answer =
      kl_host_compute_statistic(call->host, &((const Statistics *)call->state)->query);
}

static void give_statistic(const KlCall *call, KlStatistic result) {
  KlStamp stamp = result.time_us != 0 ? kl_stamp_of_time(result.time_us) : (KlStamp){ 0 };
  kl_out_f32(call, 0, (float)result.value);
  kl_out_f32(call, 1, (float)result.grade);
  kl_out_f32(call, 2, stamp.date);
  kl_out_f32(call, 3, stamp.time);
  kl_out_f32(call, 4, stamp.milliseconds);
  kl_out_i16(call, 5, (int16_t)result.code);
}

static void statistics_step(KlCall *call) {
  Statistics *self = call->state;
  uint64_t cycle = kl_image_header(call->image)->cycle;
  if (self->asked_cycle == 0) {
    read_query(call, &self->query);
    if (kl_host_get_platform(call->host).kind == KL_PLATFORM_CONTROLLER)
      self->asked_cycle = cycle;
  }
  if (self->asked_cycle == cycle) {
    give_statistic(call, (KlStatistic){ .code = KL_STATISTIC_PREPARING });
    return;
  }
  self->asked_cycle = 0;
  call->host->ask(call->host, &self->answer, sizeof self->answer, compute, call);
  give_statistic(call, self->answer);
}

enum { INSERTED, NO_PEN, BAD_VALUE, BAD_TIME, BAD_QUALITY, NOT_SAVED };
enum { NO_DATE = -1 };

typedef struct {
  bool has_problem;
} Insertion;

static void check_archive(void *answer, void *host) {
  *(bool *)answer = kl_archive_get_problem(kl_host_get_archive(host)) != KL_ARCHIVE_SOUND;
}

static int16_t insert(const KlCall *call, const KlArchivePen *pen) {
  KlSample sample = { .time_us = kl_call_now(call), .value = kl_in_f32(call, 2), .yields = true };
  KlStamp stamp = get_stamp(call, 3);
  float quality = kl_in_f32(call, 6);
  if (pen == NULL || pen->recorder->kind != KL_RECORDER_EVENT)
    return NO_PEN;
  if (!isfinite(sample.value))
    return BAD_VALUE;
  if (stamp.date != NO_DATE && !kl_stamp_to_time(stamp, &sample.time_us))
    return BAD_TIME;
  if (!(quality >= 0 && quality <= UINT8_MAX))
    return BAD_QUALITY;
  if (sample.time_us > kl_call_now(call) || sample.time_us < kl_host_get_horizon(call->host, pen))
    return INSERTED;
  sample.quality = (uint8_t)quality;
  kl_host_add_sample(call->host, pen->id, sample);
  bool *has_problem = &((Insertion *)call->state)->has_problem;
  call->host->ask(call->host, has_problem, sizeof *has_problem, check_archive, call->host);
  return *has_problem ? NOT_SAVED : INSERTED;
}

static void insert_by_number_step(KlCall *call) {
  KlPenId id = get_pen_id(call, kl_in_i16(call, 1));
  kl_out_i16(call, 0, insert(call, kl_recorders_find_pen(kl_host_get_recorders(call->host), id)));
}

static void insert_step(KlCall *call) {
  if (kl_host_get_platform(call->host).kind != KL_PLATFORM_CONTROLLER) {
    insert_by_number_step(call);
    return;
  }
  KlPenId id = get_pen_id(call, kl_in_i16(call, 1));
  const KlArchiveRecorder *recorder =
      kl_recorders_find(kl_host_get_recorders(call->host), id.recorder);
  bool exists = recorder != NULL && id.pen >= 1 && id.pen <= recorder->pens->len;
  kl_out_i16(call, 0, insert(call, exists ? recorder->pens->pdata[id.pen - 1] : NULL));
}

#define GROUP N_("Archive")
#define STATIONS_ONLY \
  { .controller = KL_PLATFORM_NEVER }

#define RECORDER_PIN \
  KL_PIN("Самописец", "Recorder", KL_TYPE_I16, N_("The recorder's number"), .initial = 1)
#define PEN_PIN KL_PIN("Перо", "Pen", KL_TYPE_I16, N_("The pen's number"), .initial = 1)
#define ADDRESS_PINS                                                                           \
  KL_PIN("Интервал", "Interval", KL_TYPE_I16, N_("Storage intervals back; 0 is the present")), \
      KL_PIN("Точка", "Point", KL_TYPE_I16, N_("Periods from the start of that interval"))
#define INTERVALS_PINS                                                               \
  KL_PIN("От", "From", KL_TYPE_I16, N_("The first storage interval, counted back")), \
      KL_PIN("До", "To", KL_TYPE_I16, N_("The last storage interval, counted back"))
#define VALUE_PIN KL_PIN("Значение", "Value", KL_TYPE_F32, N_("The point's value"))
#define PREPARING_HELP                                                                           \
  N_("On a station this makes the reads that follow faster. Klapan reads its archive directly, " \
     "so the call changes nothing; a missing pen logs an event.")

static const KlBit statistic_kinds[] = {
  KL_CODE(KL_STATISTIC_AVERAGE, N_("Average")),
  KL_CODE(KL_STATISTIC_SUM, N_("Sum")),
  KL_CODE(KL_STATISTIC_LAST, N_("Last value")),
  KL_CODE(KL_STATISTIC_MIN, N_("Minimum")),
  KL_CODE(KL_STATISTIC_MAX, N_("Maximum")),
  KL_CODE(KL_STATISTIC_DIFFERENCE, N_("Difference")),
  { 0 },
};

static const KlBit statistic_codes[] = {
  KL_CODE(KL_STATISTIC_OK, N_("No error")),
  KL_CODE(KL_STATISTIC_NO_PEN, N_("No such recorder or pen")),
  KL_CODE(KL_STATISTIC_BAD_KIND, N_("The kind is not from 1 to 6")),
  KL_CODE(KL_STATISTIC_BAD_RANGE, N_("The range starts after its end, or a date or time is wrong")),
  KL_CODE(KL_STATISTIC_NO_SAMPLES, N_("No points in the range")),
  KL_CODE(KL_STATISTIC_PREPARING, N_("The answer is being prepared")),
  { 0 },
};

static const KlBit insertion_codes[] = {
  KL_CODE(INSERTED, N_("No error")),
  KL_CODE(NO_PEN, N_("No such event recorder or pen")),
  KL_CODE(BAD_VALUE, N_("The value is not a finite number")),
  KL_CODE(BAD_TIME, N_("The date or time is wrong")),
  KL_CODE(BAD_QUALITY, N_("The quality is not from 0 to 255")),
  KL_CODE(NOT_SAVED, N_("The archive is not being written")),
  { 0 },
};

static const KlPin insertion_inputs[] = {
  RECORDER_PIN,
  PEN_PIN,
  VALUE_PIN,
  KL_PIN("Дата", "Date", KL_TYPE_F32, N_("DDMMYY; left out, the point gets the present time"),
         .flags = KL_PIN_OPTIONAL, .initial = NO_DATE),
  KL_PIN("Время", "Time", KL_TYPE_F32, N_("HHMMSS"), .flags = KL_PIN_OPTIONAL),
  KL_PIN("мСек", "Milliseconds", KL_TYPE_F32, N_("0 to 999"), .flags = KL_PIN_OPTIONAL),
  KL_PIN("Качество", "Quality", KL_TYPE_F32, N_("0 to 255: 192 is good, 64 uncertain, 0 bad"),
         .flags = KL_PIN_OPTIONAL, .initial = KL_SAMPLE_GOOD),
  { 0 },
};

static const KlPin insertion_outputs[] = {
  KL_PIN("Код", "Code", KL_TYPE_I16, N_("The error code"), .bits = insertion_codes),
  { 0 },
};

static const KlField reading_fields[] = {
  KL_FIELD(Reading, value, "Ответ", "Answer", KL_TYPE_F32),
  { 0 },
};

static const KlField insertion_fields[] = {
  KL_FIELD(Insertion, has_problem, "СбойАрхива", "ArchiveFault", KL_TYPE_BOOL),
  { 0 },
};

const KlFunction kl_lib_trends[] = {
  {
      .name_ru = "ЗпТр",
      .name_en = "WTrend",
      .group = GROUP,
      .section = "6.8",
      .summary = N_("Writes a point of a basic or derived recorder."),
      .help = N_("The point is addressed as in ЧтТр, and is replaced if it exists. Derived "
                 "recorders are not worked out again. A missing pen, or a point that is in the "
                 "future or past keeping, logs an event."),
      .since = STATIONS_ONLY,
      .inputs = KL_PINS(RECORDER_PIN, PEN_PIN, ADDRESS_PINS, VALUE_PIN),
      .step = write_step,
  },
  {
      .name_ru = "ПгТр1",
      .name_en = "PTrend1",
      .group = GROUP,
      .section = "6.9",
      .summary = N_("Prepares a pen for reading."),
      .help = PREPARING_HELP,
      .since = STATIONS_ONLY,
      .inputs = KL_PINS(RECORDER_PIN, PEN_PIN, INTERVALS_PINS),
      .step = prepare_pen_step,
  },
  {
      .name_ru = "ПгТр2",
      .name_en = "PTrend2",
      .group = GROUP,
      .section = "6.10",
      .summary = N_("Prepares a range of pens for reading."),
      .help = PREPARING_HELP,
      .since = STATIONS_ONLY,
      .inputs = KL_PINS(RECORDER_PIN,
                        KL_PIN("Перо1", "FirstPen", KL_TYPE_I16, N_("The first pen"), .initial = 1),
                        KL_PIN("Перо2", "LastPen", KL_TYPE_I16, N_("The last pen"), .initial = 1),
                        INTERVALS_PINS),
      .step = prepare_pens_step,
  },
  {
      .name_ru = "ЧтТр",
      .name_en = "RTrend",
      .group = GROUP,
      .section = "6.11",
      .summary = N_("Reads a point of a basic or derived recorder."),
      .help = N_("The storage interval is a minute for a period in seconds, an hour for minutes, a "
                 "day for hours and a month for a day. Point 4 of an hourly recorder is that of "
                 "04:00, and point 24 that of the next midnight; point 0 of a daily recorder is "
                 "that of the 1st. A point that was not recorded gives 0. So does a missing pen, "
                 "or a point that is in the future or past keeping, which also logs an event."),
      .since = STATIONS_ONLY,
      .inputs = KL_PINS(RECORDER_PIN, PEN_PIN, ADDRESS_PINS),
      .outputs = KL_PINS(VALUE_PIN),
      .fields = reading_fields,
      .state_size = sizeof(Reading),
      .step = read_step,
  },
  {
      .name_ru = "ЧтТрТ",
      .name_en = "RTrendC",
      .group = GROUP,
      .section = "6.12",
      .summary = N_("Reads a pen's latest point."),
      .help = N_("Recorders work at the end of a cycle, so this cycle's point is not there yet. A "
                 "pen with no points gives 0; a missing one also logs an event."),
      .since = STATIONS_ONLY,
      .inputs = KL_PINS(RECORDER_PIN, PEN_PIN),
      .outputs = KL_PINS(VALUE_PIN),
      .fields = reading_fields,
      .state_size = sizeof(Reading),
      .step = read_current_step,
  },
  {
      .name_ru = "Статистика",
      .name_en = "Statistics",
      .group = GROUP,
      .section = "6.13",
      .summary = N_("Sums up a pen over a range of time."),
      .help = N_("On a basic or derived recorder, the average, sum, minimum and maximum leave out "
                 "a point at the very start of the range. On an event recorder they leave out one "
                 "at the very end and take in the value held at the start; the average, and a sum "
                 "with a time scale, weigh each value by how long it was held. On a controller "
                 "the first call gives code 5, and the same call in a later cycle gives the answer "
                 "to the inputs of the first."),
      .inputs = KL_PINS(
          RECORDER_PIN, PEN_PIN,
          KL_PIN("Тип", "Kind", KL_TYPE_I16, N_("What to work out"), .initial = 1,
                 .bits = statistic_kinds),
          KL_PIN("Дата1", "Date1", KL_TYPE_F32, N_("The start's date, DDMMYY"), .initial = 10126),
          KL_PIN("Время1", "Time1", KL_TYPE_F32, N_("The start's time, HHMMSS")),
          KL_PIN("мСек1", "Milliseconds1", KL_TYPE_F32, N_("The start's milliseconds")),
          KL_PIN("Дата2", "Date2", KL_TYPE_F32, N_("The end's date, DDMMYY"), .initial = 20126),
          KL_PIN("Время2", "Time2", KL_TYPE_F32, N_("The end's time, HHMMSS")),
          KL_PIN("мСек2", "Milliseconds2", KL_TYPE_F32, N_("The end's milliseconds")),
          KL_PIN("Масштаб", "TimeScale", KL_TYPE_F32,
                 N_("For a sum on an event recorder: 3600 for a rate per hour, 60 per minute, 1 "
                    "per second; 0 adds up the values"))),
      .outputs = KL_PINS(
          KL_PIN("Результат", "Result", KL_TYPE_F32, N_("The result")),
          KL_PIN("Качество", "Quality", KL_TYPE_F32,
                 N_("On an event recorder: 0 uncertain, 1 good, 2 bad")),
          KL_PIN("Дата", "Date", KL_TYPE_F32, N_("Of the last, least or greatest point: DDMMYY")),
          KL_PIN("Время", "Time", KL_TYPE_F32, N_("That point's time, HHMMSS")),
          KL_PIN("мСек", "Milliseconds", KL_TYPE_F32, N_("That point's milliseconds")),
          KL_PIN("Код", "Code", KL_TYPE_I16, N_("The error code"), .bits = statistic_codes)),
      .fields =
          KL_FIELDS(KL_FIELD(Statistics, answer.value, "Ответ", "Answer", KL_TYPE_F64),
                    KL_FIELD(Statistics, asked_cycle, "ЦиклЗапроса", "AskedInCycle", KL_TYPE_U64)),
      .state_size = sizeof(Statistics),
      .bounds = KL_BOUNDS(KL_TIMES(Statistics, query.from_us, query.to_us),
                          KL_TIME(Statistics, answer.time_us)),
      .step = statistics_step,
  },
  {
      .name_ru = "ЗпСбТр",
      .name_en = "WETrend",
      .group = GROUP,
      .section = "6.14",
      .summary = N_("Inserts a point in an event recorder; a controller counts the pens in order."),
      .help = N_("As ЗпСбТр2, but on a controller the pen is given by its place in the recorder, "
                 "from 1, and not by its number."),
      .inputs = insertion_inputs,
      .outputs = insertion_outputs,
      .fields = insertion_fields,
      .state_size = sizeof(Insertion),
      .bounds = KL_BOUNDS(KL_FLAG(Insertion, has_problem)),
      .step = insert_step,
  },
  {
      .name_ru = "ЗпСбТр2",
      .name_en = "WETrend2",
      .group = GROUP,
      .section = "6.15",
      .summary = N_("Inserts a point in an event recorder."),
      .help = N_("A point that is in the future, is past keeping, or has the time of one that "
                 "exists is not written, and the code is 0 all the same."),
      .inputs = insertion_inputs,
      .outputs = insertion_outputs,
      .fields = insertion_fields,
      .state_size = sizeof(Insertion),
      .bounds = KL_BOUNDS(KL_FLAG(Insertion, has_problem)),
      .step = insert_by_number_step,
  },
  { 0 },
};
