/* Makes a document's text from its template and the archive. */
#include "engine/archive/service.h"
#include "engine/archive/template-private.h"
#include "engine/base/time.h"

/* What stands for a value that is missing or bad. */
static const char no_value[] = "—";

typedef struct {
  KlHost *host;
  GDateTime *time;  /* the document's, local */
  int64_t shift_us; /* of this repeat of the line */
  GString *out;
} Filler;

static GDateTime *find_anchor(GDateTime *time, const KlMoment *moment) {
  int year = 0;
  int month = 0;
  int day = 0;
  g_date_time_get_ymd(time, &year, &month, &day);
  GTimeZone *zone = g_date_time_get_timezone(time);
  switch (moment->anchor) {
  case KL_ANCHOR_NOW:
    return g_date_time_ref(time);
  case KL_ANCHOR_HOUR:
    return g_date_time_add(time, -g_date_time_get_minute(time) * G_TIME_SPAN_MINUTE -
                                     g_date_time_get_second(time) * G_TIME_SPAN_SECOND -
                                     g_date_time_get_microsecond(time));
  case KL_ANCHOR_DAY:
    return g_date_time_new(zone, year, month, day, 0, 0, 0);
  case KL_ANCHOR_MONTH:
    return g_date_time_new(zone, year, month, 1, 0, 0, 0);
  default:
    return g_date_time_new(zone, month > 1 ? year : year - 1, month > 1 ? month - 1 : 12, 1, 0, 0,
                           0);
  }
}

/* Whole days are the calendar's, so "day-1d" is midnight even when summer time has begun. NULL
 * outside the years 1 to 9999. */
static GDateTime *resolve(const Filler *filler, const KlMoment *moment) {
  int64_t offset_us = moment->offset_us + filler->shift_us;
  g_autoptr(GDateTime) anchor = find_anchor(filler->time, moment);
  g_autoptr(GDateTime) day =
      anchor != NULL ? g_date_time_add_days(anchor, (int)(offset_us / G_TIME_SPAN_DAY)) : NULL;
  return day != NULL ? g_date_time_add(day, offset_us % G_TIME_SPAN_DAY) : NULL;
}

static void append_value(const Filler *filler, const KlPiece *piece, KlValue value) {
  if (piece->format != NULL)
    kl_format_append(filler->out, piece->format, &value, 1);
  else
    kl_value_append(filler->out, value);
}

static void append_text(const Filler *filler, const KlPiece *piece, const char *text) {
  append_value(filler, piece, (KlValue){ .type = KL_TYPE_STRING, .text = text });
}

static void append_variable(const Filler *filler, const KlPiece *piece) {
  const uint8_t *image = filler->host->image;
  if (piece->quality.offset != 0 &&
      kl_value_to_double(kl_value_load(image, piece->quality)) < KL_SAMPLE_UNCERTAIN)
    append_text(filler, piece, no_value);
  else
    append_value(filler, piece, kl_value_load(image, piece->place));
}

static void append_clock(const Filler *filler, const KlPiece *piece) {
  g_autoptr(GDateTime) time = resolve(filler, &piece->from);
  g_autofree char *text =
      time != NULL ? g_date_time_format(time, piece->kind == KL_PIECE_DATE ? "%d.%m.%Y" : "%H:%M")
                   : NULL;
  append_text(filler, piece, text != NULL ? text : no_value);
}

static void append_statistic(const Filler *filler, const KlPiece *piece) {
  g_autoptr(GDateTime) from = resolve(filler, &piece->from);
  g_autoptr(GDateTime) to = resolve(filler, &piece->to);
  KlStatistic result = { .code = KL_STATISTIC_BAD_RANGE };
  if (from != NULL && to != NULL) {
    KlStatisticQuery query = { .pen = piece->pen,
                               .kind = (int32_t)piece->statistic,
                               .from_us = kl_time_from_local(from),
                               .to_us = kl_time_from_local(to) };
    result = kl_host_compute_statistic(filler->host, &query);
  }
  if (result.code == KL_STATISTIC_OK && result.grade != KL_GRADE_BAD)
    append_value(filler, piece, kl_value_real(KL_TYPE_F32, result.value));
  else
    append_text(filler, piece, no_value);
}

static void append_piece(const Filler *filler, const KlPiece *piece) {
  if (piece->kind == KL_PIECE_VARIABLE)
    append_variable(filler, piece);
  else if (piece->kind == KL_PIECE_STATISTIC)
    append_statistic(filler, piece);
  else if (piece->kind != KL_PIECE_TEXT)
    append_clock(filler, piece);
  else if (piece->text != NULL)
    g_string_append(filler->out, piece->text);
}

char *kl_template_fill(const KlTemplate *template, KlHost *host, int64_t time_us) {
  g_autoptr(GDateTime) time = kl_time_to_local(time_us);
  Filler filler = { .host = host, .time = time, .out = g_string_new(NULL) };
  for (guint i = 0; time != NULL && i < template->lines->len; i++) {
    const KlTemplateLine *line = &g_array_index(template->lines, KlTemplateLine, i);
    for (uint32_t repeat = 0; repeat < line->repeats; repeat++) {
      filler.shift_us = line->step_us * repeat;
      for (guint piece = 0; piece < line->pieces->len; piece++)
        append_piece(&filler, &g_array_index(line->pieces, KlPiece, piece));
      g_string_append_c(filler.out, '\n');
    }
  }
  return g_string_free(filler.out, FALSE);
}
