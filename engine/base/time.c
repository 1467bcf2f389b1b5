#include "engine/base/time.h"

#include "engine/base/error.h"
#include "engine/base/number.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* A century of microseconds is still exact in a double. */
enum { MAX_DURATION_DAYS = 36500 };

/* Largest first. */
static const struct {
  int64_t size_us;
  const char *names[5];
} units[] = {
  { G_TIME_SPAN_DAY, { "d", "д", "сут" } },           { G_TIME_SPAN_HOUR, { "h", "ч" } },
  { G_TIME_SPAN_MINUTE, { "m", "min", "м", "мин" } }, { G_TIME_SPAN_SECOND, { "s", "с", "сек" } },
  { G_TIME_SPAN_MILLISECOND, { "ms", "мс" } },        { 1, { "us", "мкс" } },
};

/* 0 if there is no such unit. */
static int64_t find_unit(const char *name) {
  for (size_t i = 0; i < G_N_ELEMENTS(units); i++) {
    if (g_strv_contains(units[i].names, name))
      return units[i].size_us;
  }
  return 0;
}

/* Reads "1h30m" as a count and a unit, again and again, each unit smaller than the last. */
static bool add_up_parts(const char *text, double *total_us) {
  int64_t last_unit = INT64_MAX;
  do {
    size_t count_length = strspn(text, "0123456789.,");
    size_t unit_length = strcspn(text + count_length, "0123456789");
    g_autofree char *count_text = g_strndup(text, count_length);
    g_autofree char *unit_text = g_strndup(text + count_length, unit_length);
    int64_t unit = find_unit(g_strstrip(unit_text));
    double count = 0;
    if (unit == 0 || unit >= last_unit || !kl_number_parse(count_text, &count, NULL))
      return false;
    *total_us += count * (double)unit;
    last_unit = unit;
    text += count_length + unit_length;
  } while (*text != '\0');
  return true;
}

bool kl_duration_parse(const char *text, int64_t *duration_us, GError **error) {
  g_autofree char *valid = g_utf8_make_valid(text, -1);
  g_autofree char *lower = g_utf8_strdown(valid, -1);
  double total_us = 0;
  if (!add_up_parts(g_strstrip(lower), &total_us)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("“%s” is not a duration: write a number and a unit (ms, s, m, h or d), as in "
                  "100ms"),
                valid);
    return false;
  }
  if (total_us > (double)(MAX_DURATION_DAYS * G_TIME_SPAN_DAY)) {
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT, _("“%s” is longer than the limit of %dd"), valid,
                MAX_DURATION_DAYS);
    return false;
  }
  *duration_us = llround(total_us);
  return true;
}

bool kl_period_parse(const char *text, int64_t *period_us, GError **error) {
  int64_t duration_us = 0;
  if (!kl_duration_parse(text, &duration_us, error))
    return false;
  if (duration_us < G_TIME_SPAN_MILLISECOND || duration_us > G_TIME_SPAN_DAY) {
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT, _("a period is from 1ms to 1d, not “%s”"), text);
    return false;
  }
  *period_us = duration_us;
  return true;
}

char *kl_duration_format(int64_t duration_us) {
  if (duration_us == 0)
    return g_strdup("0s");
  size_t i = 0;
  while (duration_us % units[i].size_us != 0)
    i++;
  return g_strdup_printf("%" G_GINT64_FORMAT "%s", duration_us / units[i].size_us,
                         units[i].names[0]);
}

bool kl_kaskad_duration_parse(const char *text, size_t length, int64_t *duration_us) {
  static const char marks[] = "dhms";
  static const double sizes_us[] = { G_TIME_SPAN_DAY, G_TIME_SPAN_HOUR, G_TIME_SPAN_MINUTE,
                                     G_TIME_SPAN_SECOND, G_TIME_SPAN_MILLISECOND };
  const double longest_us = 9e15; /* whole numbers are exact up to here */
  const char *at = text, *end = text + length, *unused = marks;
  double total_us = 0;
  while (at < end && g_ascii_isdigit(*at)) {
    double count = 0;
    for (; at < end && g_ascii_isdigit(*at); at++)
      count = count * 10 + (*at - '0');
    /* The milliseconds have no mark, and come only after the seconds. */
    const char *mark = at < end          ? strchr(unused, g_ascii_tolower(*at))
                       : *unused == '\0' ? unused
                                         : NULL;
    if (mark == NULL)
      return false;
    total_us += count * sizes_us[mark - marks];
    if (*mark == '\0') {
      *duration_us = total_us <= longest_us ? (int64_t)total_us : 0;
      return total_us <= longest_us;
    }
    unused = mark + 1;
    at++;
  }
  return false;
}

/* Turns "01.03.2026 8:00" and other short forms into the full one that GLib reads. */
static char *complete_iso8601(const char *text) {
  static const char *const rewrites[][2] = {
    { "^(\\d\\d)\\.(\\d\\d)\\.(\\d{4})", "\\3-\\2-\\1" },
    { "^([\\d-]{10})-", "\\1T" },
    { "^[\\d-]{10}$", "\\0T00:00" },
    { "[ T](\\d:)", "T0\\1" },
    { "[ T]\\d\\d:\\d\\d$", "\\0:00" },
  };
  char *result = g_strstrip(g_utf8_make_valid(text, -1));
  for (size_t i = 0; i < G_N_ELEMENTS(rewrites); i++) {
    g_autoptr(GRegex) pattern = g_regex_new(rewrites[i][0], 0, 0, NULL);
    g_autofree char *before = result;
    result = g_regex_replace(pattern, before, -1, 0, rewrites[i][1], 0, NULL);
  }
  return result;
}

bool kl_time_parse(const char *text, int64_t *time_us, GError **error) {
  g_autofree char *full = complete_iso8601(text);
  g_autoptr(GTimeZone) local = g_time_zone_new_local();
  g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
  g_autoptr(GDateTime) time = g_date_time_new_from_iso8601(full, local);
  g_autoptr(GDateTime) as_written = g_date_time_new_from_iso8601(full, utc);
  if (time == NULL || as_written == NULL) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("“%s” is not a date and time: write it as in 2026-03-01T23:59:58"), text);
    return false;
  }
  if (g_date_time_get_hour(time) != g_date_time_get_hour(as_written)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("“%s” does not exist in this time zone: the clocks skip it"), text);
    return false;
  }
  *time_us = kl_time_from_local(time);
  return true;
}

int64_t kl_time_from_local(GDateTime *time) {
  return g_date_time_to_unix(time) * G_USEC_PER_SEC + g_date_time_get_microsecond(time);
}

GDateTime *kl_time_to_local(int64_t time_us) {
  int64_t fraction_us = time_us % G_USEC_PER_SEC;
  int64_t seconds = time_us / G_USEC_PER_SEC - (fraction_us < 0);
  g_autoptr(GDateTime) whole = g_date_time_new_from_unix_local(seconds);
  if (whole == NULL)
    return NULL;
  return g_date_time_add(whole, fraction_us < 0 ? fraction_us + G_USEC_PER_SEC : fraction_us);
}

char *kl_time_format(int64_t time_us) {
  g_autoptr(GDateTime) time = kl_time_to_local(time_us);
  if (time == NULL)
    return g_strdup("0000-00-00T00:00:00.000");
  return g_strdup_printf("%04d-%02d-%02dT%02d:%02d:%02d.%03d", g_date_time_get_year(time),
                         g_date_time_get_month(time), g_date_time_get_day_of_month(time),
                         g_date_time_get_hour(time), g_date_time_get_minute(time),
                         g_date_time_get_second(time), g_date_time_get_microsecond(time) / 1000);
}
