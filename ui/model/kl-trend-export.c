#include "ui/model/kl-trend-export.h"

#include "engine/base/error.h"
#include "engine/base/table.h"
#include "engine/base/time.h"
#include "ui/model/kl-axis.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { MOST_ROWS = 100000, ROWS_AT_ONCE = 2048 };

/* A row has the values at its time, and their extremes since the row before. */
typedef struct {
  KlTrendStore *store;
  GPtrArray *pens; /* KlPen */
  int64_t first_us, step_us, row_count;
  bool has_extremes; /* rows are further apart than samples */
} Job;

static void job_free(gpointer data) {
  Job *job = data;
  kl_trend_store_unref(job->store);
  g_ptr_array_unref(job->pens);
  g_free(job);
}

static void plan_rows(Job *job, const KlTrend *trend, KlInterval shown) {
  bool shows_run = !kl_interval_is_empty(trend->run) && shown.end_us > trend->run.start_us;
  int64_t finest_us = INT64_MAX;
  int64_t least_us = (shown.end_us - shown.start_us) / MOST_ROWS + 1;
  for (guint i = 0; i < job->pens->len; i++) {
    const KlPen *pen = job->pens->pdata[i];
    int64_t period_us = pen->is_live && shows_run ? 0 : pen->source.period_us;
    finest_us = MIN(finest_us, MAX(period_us, trend->period_us));
    if (pen->source.id.recorder == 0)
      least_us = MAX(least_us, kl_pen_history_get_blur(pen->history, shown.start_us, shown.end_us));
  }
  job->has_extremes = least_us > finest_us;
  job->step_us = job->has_extremes ? kl_time_axis_step(least_us) : finest_us;
  g_assert(job->step_us > 0);
  job->first_us = kl_time_axis_first_tick(shown.start_us, job->step_us);
  if (shows_run && job->step_us == trend->period_us)
    job->first_us =
        trend->run.end_us - (trend->run.end_us - shown.start_us) / job->step_us * job->step_us;
  /* With extremes, one more row closes the last interval. */
  int64_t end_us = shown.end_us + (job->has_extremes ? job->step_us - 1 : 0);
  job->row_count = (end_us - job->first_us + job->step_us - 1) / job->step_us;
}

static void append_header(GString *out, const Job *job) {
  static const char *const SUFFIXES[] = { "", " (min)", " (max)" };
  g_string_append(out, "time");
  for (guint i = 0; i < job->pens->len; i++) {
    g_autofree char *title = kl_pen_format_title(job->pens->pdata[i]);
    /* A spreadsheet that splits at these would start a cell, and perhaps a formula, inside it. */
    g_strdelimit(title, ";\t\r\n", ' ');
    for (int k = 0; k < (job->has_extremes ? 3 : 1); k++) {
      g_autofree char *cell = g_strconcat(title, SUFFIXES[k], NULL);
      g_string_append_c(out, ',');
      kl_table_append_csv(out, cell);
    }
  }
  g_string_append_c(out, '\n');
}

static void append_value(GString *out, const KlPen *pen, double value) {
  g_autofree char *text =
      isnan(value) ? g_strdup("") : kl_value_format(kl_value_real(pen->place.type, value));
  g_string_append_c(out, ',');
  kl_table_append_csv(out, text);
}

/* `columns` has the pens' ROWS_AT_ONCE apart. A time when no pen had a value gets no row. */
static void append_row(GString *out, const Job *job, int64_t time_us, const KlColumn *columns) {
  bool has_value = false;
  for (size_t i = 0; i < job->pens->len; i++) {
    const KlColumn *column = &columns[i * ROWS_AT_ONCE];
    has_value = has_value || !isnan(job->has_extremes ? column->max : column->last);
  }
  if (!has_value)
    return;
  g_autofree char *time = kl_time_format(time_us);
  g_string_append(out, time);
  for (size_t i = 0; i < job->pens->len; i++) {
    const KlColumn *column = &columns[i * ROWS_AT_ONCE];
    const double values[] = { column->last, column->min, column->max };
    for (int k = 0; k < (job->has_extremes ? 3 : 1); k++)
      append_value(out, job->pens->pdata[i], values[k]);
  }
  g_string_append_c(out, '\n');
}

/* False if the archive has been closed in the meantime. */
static bool read_excerpt(const Job *job, KlPen *pen, int64_t start_us, int count) {
  if (pen->source.id.recorder == 0)
    return true;
  KlPenHistory *excerpt =
      kl_trend_store_read(job->store, pen->source, start_us, job->step_us, count);
  kl_pen_set_store(pen, (KlPenStore){ pen->store.extent, excerpt });
  return excerpt != NULL || kl_interval_is_empty(pen->store.extent);
}

static bool append_rows(GString *out, const Job *job, int64_t first_us, int count) {
  g_autofree KlColumn *columns = g_new(KlColumn, (size_t)job->pens->len * ROWS_AT_ONCE);
  int64_t start_us = first_us - job->step_us + 1;
  for (size_t i = 0; i < job->pens->len; i++) {
    KlPen *pen = job->pens->pdata[i];
    if (!read_excerpt(job, pen, start_us, count))
      return false;
    kl_pen_resample(pen, start_us, job->step_us, &columns[i * ROWS_AT_ONCE], count);
  }
  for (int row = 0; row < count; row++)
    append_row(out, job, first_us + row * job->step_us, &columns[row]);
  return true;
}

static GBytes *make_file(void *data, KlMeter *meter, GError **error) {
  const Job *job = data;
  g_autoptr(GString) out = g_string_new(NULL);
  append_header(out, job);
  for (int64_t row = 0; row < job->row_count; row += ROWS_AT_ONCE) {
    int count = (int)MIN(ROWS_AT_ONCE, job->row_count - row);
    if (!kl_meter_report(meter, row, job->row_count, error))
      return NULL;
    if (!append_rows(out, job, job->first_us + row * job->step_us, count)) {
      g_set_error_literal(error, KL_ERROR, KL_ERROR_NOT_FOUND,
                          _("The archive was closed during the export"));
      return NULL;
    }
  }
  return kl_export_encode_csv(out, error);
}

void kl_trend_export(const KlTrend *trend, KlTrendStore *store, const KlTimeView *view,
                     KlExport *export) {
  Job *job = g_new(Job, 1);
  *job = (Job){ .store = kl_trend_store_ref(store),
                .pens = g_ptr_array_new_with_free_func((GDestroyNotify)kl_pen_free) };
  for (guint i = 0; i < trend->pens->len; i++)
    if (kl_pen_is_drawn(trend->pens->pdata[i]))
      g_ptr_array_add(job->pens, kl_pen_copy(trend->pens->pdata[i]));
  KlInterval recorded;
  if (job->pens->len == 0 || !kl_trend_get_extent(trend, &recorded)) {
    job_free(job);
    kl_export_refuse(export, _("The trend has nothing to show"));
    return;
  }
  KlInterval shown = kl_time_view_get(view, recorded);
  plan_rows(job, trend, (KlInterval){ shown.start_us, MIN(shown.end_us, recorded.end_us) });
  kl_export_start(export, _("Exporting the trend…"), make_file, job, job_free);
}
