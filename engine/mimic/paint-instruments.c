/* Values, bars and tanks. A bad value has no digits, no pointer and no level: it is hatched. */
#include "engine/mimic/brush.h"

#include <math.h>
#include <string.h>

enum { LABEL_HEIGHT = 20, TRACK_WIDTH = 16, PADDING = 8, WIDEST_FIELD = 130 };

static KlMimicScale get_scale(const KlBrush *brush) {
  return kl_bound_get_scale(brush->bound, KL_KEY_VALUE, brush->image);
}

static bool has_reading(const KlBrush *brush) {
  return brush->state.quality != KL_QUALITY_BAD && isfinite(brush->state.value);
}

static void draw_well(const KlBrush *brush, KlRect rect, double radius, KlColour outline) {
  kl_brush_trace_box(brush, rect, radius);
  if (brush->state.quality == KL_QUALITY_BAD) {
    kl_brush_hatch(brush);
    kl_brush_stroke(brush, outline, 1);
  } else {
    kl_brush_fill_and_stroke(brush, brush->palette->field, outline, 1);
  }
}

/* A number is never cut, which would misstate it: it shrinks, and first its unit gives way. */
static void write_number(const KlBrush *brush, KlRect room) {
  const double least_share = 0.7;
  KlMimicScale scale = get_scale(brush);
  KlFigure figure = kl_figure_format(brush->state.value, scale.decimals, brush->state.quality);
  KlScript large = { fmin(KL_LARGE_TEXT, room.height * 0.62), true, brush->palette->number,
                     KL_ALIGN_END };
  KlScript small = { KL_SMALL_TEXT + 1, false, brush->palette->faint_ink, KL_ALIGN_START };
  double needed = kl_brush_measure(brush, large, figure.text);
  double unit = kl_brush_measure(brush, small, scale.unit) + 5;
  if (scale.unit[0] != '\0' && room.width - unit >= needed * least_share) {
    room.width -= unit;
    kl_brush_write(brush, small, scale.unit,
                   (KlRect){ room.x + room.width + 4, room.y + 2, unit, room.height });
  }
  if (needed > room.width)
    large.size = fmax(floor(large.size * room.width / needed), 1);
  kl_brush_write(brush, large, figure.text, room);
}

void kl_brush_draw_field(const KlBrush *brush, KlRect rect) {
  const KlMimicPalette *palette = brush->palette;
  bool is_entered = brush->symbol->numbers[KL_KEY_EDITABLE] > 0;
  draw_well(brush, rect, 3, is_entered ? palette->outline : palette->plate_outline);
  if (brush->state.quality == KL_QUALITY_UNCERTAIN) {
    kl_brush_trace_box(brush, rect, 3);
    kl_brush_dash(brush, palette->diagnostic, 2);
  }
  write_number(brush, (KlRect){ rect.x + PADDING, rect.y, rect.width - 2 * PADDING, rect.height });
  kl_brush_draw_marks(brush, rect);
}

static void write_label(const KlBrush *brush, KlRect room, KlAlign align) {
  kl_brush_write(brush, (KlScript){ KL_TEXT, false, brush->palette->faint_ink, align },
                 brush->bound->label, room);
}

/* The label on the left, and the field on the right. */
static void draw_row(const KlBrush *brush, KlRect rect) {
  double width =
      rect.width < 1.3 * WIDEST_FIELD ? rect.width : fmin(WIDEST_FIELD, rect.width * 0.45);
  write_label(brush, (KlRect){ rect.x, rect.y, rect.width - width - 1.5 * PADDING, rect.height },
              KL_ALIGN_START);
  kl_brush_draw_field(brush, (KlRect){ rect.x + rect.width - width, rect.y, width, rect.height });
}

void kl_brush_draw_value(const KlBrush *brush) {
  KlRect rect = brush->symbol->rect;
  if (rect.height < 2 * LABEL_HEIGHT) {
    draw_row(brush, rect);
    return;
  }
  write_label(brush, (KlRect){ rect.x + 1, rect.y, rect.width - 12, LABEL_HEIGHT - 2 },
              KL_ALIGN_START);
  kl_brush_draw_field(
      brush, (KlRect){ rect.x, rect.y + LABEL_HEIGHT, rect.width, rect.height - LABEL_HEIGHT });
}

typedef struct {
  KlRect rect;
  bool is_upright;
  KlMimicScale scale;
} Track;

/* `across` is from the track's left or top edge. */
static KlSpot locate(const Track *track, double value, double along, double across) {
  double share = kl_mimic_scale_get_share(&track->scale, value);
  KlRect rect = track->rect;
  return track->is_upright ? (KlSpot){ rect.x + across, rect.y + rect.height * (1 - share) + along }
                           : (KlSpot){ rect.x + rect.width * share + along, rect.y + across };
}

/* The ranges beyond the limits are grey, the darker the graver, until they are entered. */
static void draw_zones(const KlBrush *brush, const Track *track) {
  static const int order[] = { 1, 2, 0, 3 };
  const KlMimicPalette *palette = brush->palette;
  const KlMimicScale *scale = &track->scale;
  for (size_t i = 0; i < G_N_ELEMENTS(order); i++) {
    int limit = order[i];
    if (isnan(scale->limits[limit]))
      continue;
    KlPriority priority = kl_priority_of_alarms(1 << limit);
    double end = limit < 2 ? fmin(scale->min, scale->max) : fmax(scale->min, scale->max);
    KlColour calm =
        kl_colour_mix(palette->field, palette->zone, priority == KL_PRIORITY_ALARM ? 1 : 0.5);
    kl_brush_trace_box(brush,
                       kl_rect_between(locate(track, end, 0, 0),
                                       locate(track, scale->limits[limit], 0, TRACK_WIDTH)),
                       0);
    kl_brush_fill(brush,
                  scale->violated & 1 << limit ? kl_brush_get_alarm_colour(brush, priority) : calm);
  }
}

static void draw_pointers(const KlBrush *brush, const Track *track) {
  const KlMimicPalette *palette = brush->palette;
  const KlBinding *set_point = brush->bound->bindings[KL_KEY_SET_POINT];
  double value = brush->state.value;
  if (set_point != NULL && brush->image != NULL) {
    KlSpot at = locate(track, kl_binding_read(set_point, brush->image), 0, TRACK_WIDTH / 2.0);
    KL_BRUSH_POLYGON(brush, { at.x, at.y - 7 }, { at.x + 7, at.y }, { at.x, at.y + 7 },
                     { at.x - 7, at.y });
    kl_brush_fill_and_stroke(brush, palette->field, palette->ink, 1.5);
  }
  if (!has_reading(brush))
    return;
  kl_brush_trace_rule(brush, locate(track, value, 0, 0), locate(track, value, 0, TRACK_WIDTH));
  kl_brush_stroke(brush, palette->number, 2);
  KL_BRUSH_POLYGON(brush, locate(track, value, 0, 1), locate(track, value, -7, -10),
                   locate(track, value, 7, -10));
  if (brush->state.quality == KL_QUALITY_GOOD)
    kl_brush_fill(brush, palette->number);
  else
    kl_brush_stroke(brush, palette->diagnostic, 1.5);
}

static void draw_track(const KlBrush *brush, const Track *track) {
  draw_well(brush, track->rect, 0, brush->palette->zone);
  if (brush->state.quality != KL_QUALITY_BAD)
    draw_zones(brush, track);
  kl_brush_trace_box(brush, track->rect, 0);
  kl_brush_stroke(brush, brush->palette->zone, 1);
  draw_pointers(brush, track);
}

/* The ends of the scale, and those limits that there is room for. */
static void write_ticks(const KlBrush *brush, const Track *track, double room) {
  const KlMimicScale *scale = &track->scale;
  const double ticks[] = { scale->min,       scale->max,       scale->limits[1],
                           scale->limits[2], scale->limits[0], scale->limits[3] };
  double length = track->is_upright ? track->rect.height : track->rect.width;
  for (size_t i = 0; i < G_N_ELEMENTS(ticks); i++) {
    bool is_clear = !isnan(ticks[i]);
    for (size_t k = 0; k < i; k++)
      is_clear &= !(fabs((ticks[i] - ticks[k]) / (scale->max - scale->min)) * length <
                    (track->is_upright ? 12 : 36));
    if (!is_clear)
      continue;
    char text[G_ASCII_DTOSTR_BUF_SIZE];
    g_snprintf(text, sizeof text, "%g", ticks[i]);
    KlSpot at = locate(track, ticks[i], 0, TRACK_WIDTH + 5);
    KlAlign align = track->is_upright || i == 0 ? KL_ALIGN_START
                    : i == 1                    ? KL_ALIGN_END
                                                : KL_ALIGN_CENTRE;
    kl_brush_write_note(brush, text,
                        (KlRect){ at.x - room * align / 2, at.y, room, track->is_upright ? 0 : 10 },
                        align);
  }
}

void kl_brush_draw_bar(const KlBrush *brush) {
  KlRect rect = brush->symbol->rect;
  Track track = { .is_upright = rect.height > rect.width, .scale = get_scale(brush) };
  if (track.is_upright) {
    double top = LABEL_HEIGHT + PADDING + 2, bottom = KL_FIELD_HEIGHT + 2 * PADDING;
    track.rect = (KlRect){ rect.x + rect.width / 2 - TRACK_WIDTH, rect.y + top, TRACK_WIDTH,
                           fmax(rect.height - top - bottom, 1) };
    write_label(brush, (KlRect){ rect.x, rect.y, rect.width, LABEL_HEIGHT }, KL_ALIGN_CENTRE);
    kl_brush_draw_field(brush, (KlRect){ rect.x, rect.y + rect.height - KL_FIELD_HEIGHT, rect.width,
                                         KL_FIELD_HEIGHT });
  } else {
    track.rect = (KlRect){ rect.x, rect.y + KL_FIELD_HEIGHT + 14, rect.width, TRACK_WIDTH };
    draw_row(brush, (KlRect){ rect.x, rect.y, rect.width, KL_FIELD_HEIGHT });
  }
  draw_track(brush, &track);
  write_ticks(brush, &track, track.is_upright ? rect.width / 2 - 5 : 60);
}

static void draw_liquid(const KlBrush *brush, const Track *track, KlRect vessel, double radius) {
  const KlMimicPalette *palette = brush->palette;
  double top = locate(track, brush->state.value, 0, 0).y;
  cairo_save(brush->cairo);
  kl_brush_trace_box(brush, vessel, radius);
  cairo_clip(brush->cairo);
  kl_brush_trace_box(brush, (KlRect){ vessel.x, top, vessel.width, vessel.y + vessel.height - top },
                     0);
  if (brush->state.quality == KL_QUALITY_GOOD)
    kl_brush_fill(brush, palette->liquid);
  else
    kl_brush_dash(brush, palette->diagnostic, 2);
  cairo_restore(brush->cairo);
}

/* The space after the most words of `text` that fit, or after its first; NULL if it all fits. */
static char *find_break(const KlBrush *brush, KlScript script, char *text, double width) {
  char *found = NULL;
  if (kl_brush_measure(brush, script, text) <= width)
    return NULL;
  for (char *space = strchr(text, ' '); space != NULL; space = strchr(space + 1, ' ')) {
    g_autofree char *head = g_strndup(text, (gsize)(space - text));
    if (found != NULL && kl_brush_measure(brush, script, head) > width)
      break;
    found = space;
  }
  return found;
}

/* On as many lines as there is room for. A line that is still too long gets smaller letters. */
static void write_tank_label(const KlBrush *brush, KlRect room) {
  enum { LINE = LABEL_HEIGHT + 2 };
  const KlScript script = { KL_TEXT + 1, true, brush->palette->ink, KL_ALIGN_CENTRE };
  g_autofree char *label = g_strdup(brush->bound->label);
  char *line = label;
  for (int i = 0; line != NULL; i++) {
    char *end = (i + 2) * LINE <= room.height ? find_break(brush, script, line, room.width) : NULL;
    if (end != NULL)
      *end++ = '\0';
    KlScript fitted = script;
    if (kl_brush_measure(brush, script, line) > room.width)
      fitted.size = KL_SMALL_TEXT;
    kl_brush_write(brush, fitted, line, (KlRect){ room.x, room.y + i * LINE, room.width, LINE });
    line = end;
  }
}

void kl_brush_draw_tank(const KlBrush *brush) {
  enum { SCALE_ROOM = 62, LEAST_FOR_SCALE = 150 };
  const KlMimicPalette *palette = brush->palette;
  KlRect rect = brush->symbol->rect;
  double radius = fmin(fmin(rect.width, rect.height) / 5, 14), inset = radius * 0.8;
  Track track = { { rect.x + rect.width - SCALE_ROOM + 10, rect.y + inset, TRACK_WIDTH,
                    rect.height - 2 * inset },
                  true,
                  get_scale(brush) };
  draw_well(brush, rect, radius, palette->outline);
  if (has_reading(brush))
    draw_liquid(brush, &track, rect, radius);
  kl_brush_trace_box(brush, rect, radius);
  kl_brush_stroke(brush, palette->outline, 2);
  bool has_value = brush->bound->bindings[KL_KEY_VALUE] != NULL;
  if (has_value && rect.width >= LEAST_FOR_SCALE) {
    draw_track(brush, &track);
    write_ticks(brush, &track, SCALE_ROOM - TRACK_WIDTH - 18);
    rect.width -= SCALE_ROOM;
  }
  write_tank_label(brush, (KlRect){ rect.x + PADDING / 2.0, rect.y + PADDING, rect.width - PADDING,
                                    has_value ? (rect.height - KL_FIELD_HEIGHT) / 2 - PADDING
                                              : rect.height - 2 * PADDING });
  double width = fmin(rect.width - 3 * PADDING, 104);
  if (has_value)
    kl_brush_draw_field(brush, (KlRect){ rect.x + (rect.width - width) / 2,
                                         rect.y + (rect.height - KL_FIELD_HEIGHT) / 2, width,
                                         KL_FIELD_HEIGHT });
}
