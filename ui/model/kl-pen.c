#include "ui/model/kl-pen.h"

#include "engine/archive/service.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-plant-view.h"

#include <glib/gi18n-lib.h>
#include <math.h>

KlPen *kl_pen_new(const char *name) {
  KlPen *pen = g_new(KlPen, 1);
  *pen = (KlPen){ .name = g_strdup(name),
                  .label = g_strdup(name),
                  .position = g_strdup(""),
                  .unit = g_strdup(""),
                  .description = g_strdup(""),
                  .history = kl_pen_history_new() };
  return pen;
}

KlPen *kl_pen_copy(const KlPen *pen) {
  KlPen *copy = g_memdup2(pen, sizeof *pen);
  copy->name = g_strdup(pen->name);
  copy->label = g_strdup(pen->label);
  copy->position = g_strdup(pen->position);
  copy->unit = g_strdup(pen->unit);
  copy->description = g_strdup(pen->description);
  copy->problem = g_strdup(pen->problem);
  copy->history = kl_pen_history_copy(pen->history);
  copy->store.excerpt = NULL;
  return copy;
}

void kl_pen_free(KlPen *pen) {
  g_free(pen->name);
  g_free(pen->label);
  g_free(pen->position);
  g_free(pen->unit);
  g_free(pen->description);
  g_free(pen->problem);
  kl_pen_history_free(pen->history);
  g_clear_pointer(&pen->store.excerpt, kl_pen_history_free);
  g_free(pen);
}

void kl_pen_set_store(KlPen *pen, KlPenStore store) {
  g_clear_pointer(&pen->store.excerpt, kl_pen_history_free);
  pen->store = store;
}

char *kl_pen_format_title(const KlPen *pen) {
  return g_strconcat(pen->label, pen->unit[0] != '\0' ? ", " : "", pen->unit, NULL);
}

/* Binding */

static void set_text(char **field, const char *text) {
  g_free(*field);
  *field = g_strdup(text);
}

char *kl_pen_format_name(KlPenId id) { return g_strdup_printf("#%u.%u", id.recorder, id.pen); }

static const KlArchivePen *find_named(const KlRecorders *recorders, const char *name) {
  g_auto(GStrv) parts = g_strsplit(name + 1, ".", 2);
  guint64 recorder;
  guint64 pen;
  if (g_strv_length(parts) != 2 ||
      !g_ascii_string_to_unsigned(parts[0], 10, 0, UINT16_MAX, &recorder, NULL) ||
      !g_ascii_string_to_unsigned(parts[1], 10, 0, UINT16_MAX, &pen, NULL))
    return NULL;
  return kl_recorders_find_pen(recorders, (KlPenId){ (uint16_t)recorder, (uint16_t)pen });
}

/* Of the recorders that take the variable, the one that does so most often. */
static KlPenSource find_source(const KlRecorders *recorders, KlPlace place) {
  KlPenSource best = { 0 };
  for (guint i = 0; i < recorders->list->len; i++) {
    const KlArchiveRecorder *recorder = recorders->list->pdata[i];
    for (guint k = 0; k < recorder->pens->len; k++) {
      const KlArchivePen *pen = recorder->pens->pdata[k];
      if (pen->variable != NULL && kl_display_same_place(pen->place, place) &&
          (best.id.recorder == 0 || recorder->period_us < best.period_us))
        best = (KlPenSource){ pen->id, recorder->period_us };
    }
  }
  return best;
}

static void describe(KlPen *pen, const KlVariable *variable) {
  KlCaption caption = kl_display_caption(variable);
  set_text(&pen->position, caption.position);
  set_text(&pen->unit, caption.unit);
  set_text(&pen->description, caption.description);
  pen->is_point = variable != NULL && variable->point != NULL &&
                  variable->offset == variable->point->value->offset;
  bool has_scale = pen->is_point && variable->type != KL_TYPE_BOOL;
  pen->min = has_scale ? caption.min : 0;
  pen->max = has_scale ? caption.max : 0;
}

static void describe_port(KlPen *pen, KlModelPort port) {
  if (port.port == NULL)
    return;
  set_text(&pen->unit, kl_port_get_unit(port.port));
  set_text(&pen->description, _(port.port->help));
}

static void bind_variable(KlPen *pen, const KlProgram *program, const KlRecorders *recorders) {
  g_autoptr(GError) error = NULL;
  if (!kl_program_find(program, pen->name, NULL, &pen->place, &error)) {
    pen->problem = g_strdup(error->message);
  } else if (pen->place.type == KL_TYPE_STRING) {
    pen->problem = g_strdup_printf(_("“%s” is text, which cannot be plotted"), pen->name);
  } else {
    pen->is_live = true;
    pen->source = find_source(recorders, pen->place);
    describe(pen, kl_display_find_variable(program, pen->place));
    describe_port(pen, kl_model_port_find(kl_plant_of(program), pen->place));
  }
}

static bool keeps_scale(const KlArchivePen *pen) {
  return pen->statistic != KL_STATISTIC_SUM && pen->statistic != KL_STATISTIC_DIFFERENCE;
}

static void bind_recorded(KlPen *pen, const KlProgram *program, const KlRecorders *recorders) {
  const KlArchivePen *recorded = find_named(recorders, pen->name);
  if (recorded == NULL) {
    pen->problem = g_strdup_printf(
        _("No recorder has a pen “%s”; the trend’s menu lists those that there are"), pen->name);
    return;
  }
  const KlArchivePen *origin = recorded;
  while (origin->source != NULL && keeps_scale(origin))
    origin = origin->source;
  pen->source = (KlPenSource){ recorded->id, recorded->recorder->period_us };
  pen->place = recorded->variable != NULL ? recorded->place : (KlPlace){ 0, KL_TYPE_F64 };
  if (origin->variable != NULL)
    describe(pen, kl_display_find_variable(program, origin->place));
  pen->is_point = false;
  set_text(&pen->description, recorded->recorder->name);
  g_free(pen->label);
  pen->label = g_strjoin(" ", pen->name, recorded->name, NULL);
}

void kl_pen_bind(KlPen *pen, const KlProgram *program) {
  const KlRecorders *recorders =
      kl_archive_setup_get_recorders(kl_program_get_setup(program, &kl_archive_service));
  KlPenId old = pen->source.id;
  g_clear_pointer(&pen->problem, g_free);
  pen->is_live = false;
  pen->limit_count = 0;
  pen->source = (KlPenSource){ 0 };
  describe(pen, NULL);
  if (pen->name[0] == '#')
    bind_recorded(pen, program, recorders);
  else
    bind_variable(pen, program, recorders);
  if (old.recorder != pen->source.id.recorder || old.pen != pen->source.id.pen)
    kl_pen_set_store(pen, (KlPenStore){ 0 });
}

void kl_pen_read_limits(KlPen *pen, const uint8_t *image) {
  if (!pen->is_point)
    return;
  const KlPassport *passport = (const void *)(image + pen->place.offset);
  const struct {
    KlLimit flag;
    KlPenLimit limit;
  } all[KL_PEN_LIMITS] = {
    { KL_LIMIT_LOW_ALARM, { passport->low_alarm, true } },
    { KL_LIMIT_LOW_WARNING, { passport->low_warning, false } },
    { KL_LIMIT_HIGH_WARNING, { passport->high_warning, false } },
    { KL_LIMIT_HIGH_ALARM, { passport->high_alarm, true } },
  };
  pen->limit_count = 0;
  for (int i = 0; i < KL_PEN_LIMITS; i++)
    if ((passport->limits_set & all[i].flag) != 0)
      pen->limits[pen->limit_count++] = all[i].limit;
}

/* Reading */

static KlInterval get_extent(const KlPenHistory *history) {
  KlInterval extent = { 0 };
  if (history != NULL)
    kl_pen_history_get_extent(history, &extent.start_us, &extent.end_us);
  return extent;
}

KlInterval kl_pen_get_extent(const KlPen *pen) {
  return kl_interval_join(get_extent(pen->history), pen->store.extent);
}

void kl_pen_resample(const KlPen *pen, int64_t start_us, int64_t column_us, KlColumn *columns,
                     int count) {
  kl_pen_history_resample(pen->history, start_us, column_us, columns, count);
  KlInterval run = get_extent(pen->history);
  KlInterval excerpt = get_extent(pen->store.excerpt);
  if (kl_interval_is_empty(excerpt))
    return;
  g_autofree KlColumn *stored = g_new(KlColumn, count);
  kl_pen_history_resample(pen->store.excerpt, start_us, column_us, stored, count);
  int64_t coarse_us = MAX(column_us, pen->source.period_us);
  for (int i = 0; i < count; i++) {
    int64_t from_us = start_us + i * column_us;
    int64_t to_us = from_us + column_us;
    bool is_outside_run = kl_interval_is_empty(run) || to_us <= run.start_us;
    bool is_in_excerpt = from_us >= excerpt.start_us && to_us <= excerpt.end_us;
    if (is_outside_run ||
        (is_in_excerpt && kl_pen_history_get_blur(pen->history, from_us, to_us) > coarse_us)) {
      columns[i] = stored[i];
    } else if (from_us < run.start_us) {
      columns[i].min = fmin(columns[i].min, stored[i].min);
      columns[i].max = fmax(columns[i].max, stored[i].max);
    }
  }
}

double kl_pen_get_value(const KlPen *pen, int64_t time_us) {
  KlColumn column;
  kl_pen_resample(pen, time_us, 1, &column, 1);
  return column.last;
}
