#include "engine/scenario/training/debrief.h"

#include "engine/archive/pdf.h"
#include "engine/base/name.h"
#include "engine/base/time.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <pango/pangocairo.h>

/* In points. */
enum {
  WIDTH = KL_A4_SHORT - 2 * KL_TEXT_MARGIN,
  HEIGHT = KL_A4_LONG - 2 * KL_TEXT_MARGIN - 12,
  TIME_WIDTH = 42,
  WHO_WIDTH = 84,
  POINTS_WIDTH = 50,
  PLOT_HEIGHT = 64,
  ROW_GAP = 3,
};

typedef enum {
  INK = 0x202020,
  GREY = 0x6b6b6b,
  RULE = 0xd4d4d4,
  PINK = 0xfbdedb,
  RED = 0xb3261e,
  AMBER = 0x9a5b00,
  GREEN = 0x1b6e3a,
  BLUE = 0x1a5fb4,
  VIOLET = 0x7a3b9c
} Colour;

typedef struct {
  double size; /* 0 for the usual one */
  bool is_bold, is_right;
  Colour colour; /* 0 for ink */
} Style;

typedef struct {
  cairo_t *cairo;
  PangoLayout *layout;
  const KlAttempt *attempt;
  const KlStanding *standing;
  double y;
  int number;
} Page;

static void set_colour(Page *page, Colour colour) {
  guint rgb = colour != 0 ? colour : INK;
  cairo_set_source_rgb(page->cairo, (rgb >> 16U) / 255.0, (rgb >> 8U & 255U) / 255.0,
                       (rgb & 255U) / 255.0);
}

/* Returns the text's height, which is never more than a page's. */
static double lay_out(Page *page, const char *text, double width, Style style) {
  PangoFontDescription *font = pango_font_description_from_string("DejaVu Sans, sans-serif");
  pango_font_description_set_absolute_size(font, (style.size > 0 ? style.size : 8.5) * PANGO_SCALE);
  pango_font_description_set_weight(font, style.is_bold ? PANGO_WEIGHT_BOLD : PANGO_WEIGHT_NORMAL);
  pango_layout_set_font_description(page->layout, font);
  pango_font_description_free(font);
  pango_layout_set_width(page->layout, pango_units_from_double(width));
  pango_layout_set_alignment(page->layout, style.is_right ? PANGO_ALIGN_RIGHT : PANGO_ALIGN_LEFT);
  pango_layout_set_text(page->layout, text, -1);
  int height = 0;
  pango_layout_get_size(page->layout, NULL, &height);
  return pango_units_to_double(height);
}

static double put(Page *page, double x, double y, double width, const char *text, Style style) {
  double height = lay_out(page, text, width, style);
  set_colour(page, style.colour);
  cairo_move_to(page->cairo, x, y);
  pango_cairo_show_layout(page->cairo, page->layout);
  cairo_new_path(page->cairo);
  return height;
}

static void draw_line(Page *page, double x, double y, double dx, double dy, Colour colour) {
  set_colour(page, colour);
  cairo_set_line_width(page->cairo, colour == RULE ? 0.4 : 0.9);
  cairo_move_to(page->cairo, x, y);
  cairo_rel_line_to(page->cairo, dx, dy);
  cairo_stroke(page->cairo);
}

static void end_page(Page *page) {
  g_autofree char *number = g_strdup_printf("%d", ++page->number);
  put(page, 0, HEIGHT + 12, WIDTH, number,
      (Style){ .size = 7.5, .is_right = true, .colour = GREY });
  cairo_show_page(page->cairo);
  page->y = 0;
}

static void make_room(Page *page, double height) {
  if (page->y > 0 && page->y + height > HEIGHT)
    end_page(page);
}

static void add_text(Page *page, const char *text, Style style) {
  make_room(page, lay_out(page, text, WIDTH, style));
  page->y += put(page, 0, page->y, WIDTH, text, style) + ROW_GAP;
}

/* It stays with `following` points of what it heads. */
static void add_heading(Page *page, const char *text, double following) {
  page->y += 12;
  make_room(page, 20 + following);
  add_text(page, text, (Style){ .size = 11, .is_bold = true });
}

/* `who` and `points` may be NULL. */
static void add_row(Page *page, int64_t time_us, const char *who, const char *text,
                    const char *points, Colour colour) {
  double x = TIME_WIDTH + (who != NULL ? WHO_WIDTH : 0);
  double width = WIDTH - x - (points != NULL ? POINTS_WIDTH : 0);
  g_autofree char *time = kl_clock_format(time_us);
  make_room(page, lay_out(page, text, width, (Style){ 0 }) + 2 * ROW_GAP);
  draw_line(page, 0, page->y, WIDTH, 0, RULE);
  page->y += ROW_GAP;
  put(page, 0, page->y, TIME_WIDTH, time, (Style){ .colour = GREY });
  if (who != NULL)
    put(page, TIME_WIDTH, page->y, WHO_WIDTH, who, (Style){ .colour = colour });
  if (points != NULL)
    put(page, WIDTH - POINTS_WIDTH, page->y, POINTS_WIDTH, points,
        (Style){ .is_bold = true, .is_right = true, .colour = colour });
  page->y += put(page, x, page->y, width, text, (Style){ 0 }) + ROW_GAP;
}

static void add_fact(Page *page, const char *label, const char *text) {
  enum { LABEL_WIDTH = TIME_WIDTH + WHO_WIDTH };
  put(page, 0, page->y, LABEL_WIDTH, label, (Style){ .size = 9.5, .colour = GREY });
  page->y += put(page, LABEL_WIDTH, page->y, WIDTH - LABEL_WIDTH, text, (Style){ .size = 9.5 }) + 2;
}

static void add_head(Page *page) {
  const KlAttempt *attempt = page->attempt;
  const KlStanding *standing = page->standing;
  g_autoptr(GDateTime) start = kl_time_to_local(attempt->started_us);
  g_autofree char *date = start != NULL ? g_date_time_format(start, "%d.%m.%Y %H:%M") : NULL;
  g_autofree char *taken = kl_clock_format(standing->elapsed_us);
  g_autofree char *allowed = kl_clock_format(standing->duration_us);
  g_autofree char *score = kl_points_format(standing->score, false);
  g_autofree char *most = kl_points_format(standing->most_points, false);
  g_autofree char *mark = kl_points_format(standing->pass_mark, false);
  g_autofree char *time = g_strdup_printf(_("%s of %s"), taken, allowed);
  g_autofree char *result = g_strdup_printf(_("%s of %s; the pass mark is %s"), score, most, mark);
  g_autofree char *file = g_strdup_printf("%s, %.8s", attempt->exercise, attempt->checksum);
  g_autofree char *backtracks = g_strdup_printf("%u", standing->backtracks);
  add_text(page, _("Debrief of an exercise"), (Style){ .size = 9.5, .colour = GREY });
  add_text(page, attempt->title, (Style){ .size = 16, .is_bold = true });
  page->y += 6;
  add_fact(page, _("Trainee"), attempt->trainee);
  add_fact(page, _("Started"), date != NULL ? date : "");
  add_fact(page, _("Time taken"), time);
  add_fact(page, _("Score"), result);
  if (standing->backtracks > 0)
    add_fact(page, _("Backtracks"), backtracks);
  add_fact(page, _("Exercise’s file"), file);
  page->y += 8;
  add_text(page, kl_attempt_outcome_describe(standing->outcome),
           (Style){ .size = 14,
                    .is_bold = true,
                    .colour = standing->outcome == KL_ATTEMPT_PASSED   ? GREEN
                              : standing->outcome == KL_ATTEMPT_FAILED ? RED
                                                                       : AMBER });
  add_text(page, standing->reason, (Style){ .size = 9.5 });
}

static void add_score(Page *page) {
  const GArray *lines = page->standing->lines;
  add_heading(page, _("Score"), 20);
  for (guint i = 0; i < lines->len; i++) {
    const KlScoreLine *line = &g_array_index(lines, KlScoreLine, i);
    g_autofree char *points = kl_points_format(line->points, true);
    add_row(page, line->time_us, NULL, line->text, points,
            line->points > 0   ? GREEN
            : line->points < 0 ? RED
                               : GREY);
  }
  g_autofree char *total = kl_points_format(page->standing->score, false);
  make_room(page, 20);
  draw_line(page, 0, page->y, WIDTH, 0, INK);
  page->y += ROW_GAP;
  put(page, TIME_WIDTH, page->y, WIDTH / 2.0, _("Total"), (Style){ .is_bold = true });
  add_text(page, total, (Style){ .is_bold = true, .is_right = true });
}

/* The timeline */

static Colour choose_colour(const KlLogEntry *entry) {
  static const Colour colours[] = {
    [KL_TONE_GOAL] = INK,  [KL_TONE_EVENT] = GREY,     [KL_TONE_WARNING] = AMBER,
    [KL_TONE_ALARM] = RED, [KL_TONE_TROUBLE] = VIOLET, [KL_TONE_TRAINEE] = BLUE,
  };
  return colours[kl_log_entry_get_tone(entry)];
}

static void add_timeline(Page *page) {
  const GPtrArray *log = page->standing->log;
  if (log->len > 0)
    add_heading(page, _("What happened"), 20);
  for (guint i = 0; i < log->len; i++) {
    const KlLogEntry *entry = log->pdata[i];
    add_row(page, entry->time_us, kl_log_entry_name_source(entry), entry->text, NULL,
            choose_colour(entry));
  }
}

/* The trend */

static double to_x(const Page *page, int64_t time_us) {
  double share = (double)time_us / (double)MAX(page->standing->elapsed_us, 1);
  return TIME_WIDTH + MIN(share, 1) * (WIDTH - TIME_WIDTH);
}

static void find_range(const KlTrace *trace, double *low, double *high) {
  *low = INFINITY;
  *high = -INFINITY;
  for (guint i = 0; i < trace->samples->len; i++) {
    double value = g_array_index(trace->samples, KlTraceSample, i).value;
    if (isfinite(value)) {
      *low = MIN(*low, value);
      *high = MAX(*high, value);
    }
  }
  if (*low > *high)
    *low = *high = 0;
  /* Round ends, a little beyond the values. */
  double step = pow(10, floor(log10(MAX(MAX(*high - *low, fabs(*high) / 100), 1e-3) / 2)));
  *low = MAX(floor(*low / step - 0.25) * step, *low >= 0 ? 0 : -INFINITY);
  *high = ceil(*high / step + 0.25) * step;
}

static void put_value(Page *page, double y, double value) {
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  g_strdelimit(g_ascii_formatd(text, sizeof text, "%.5g", value), ".", *kl_name_pick(",", "."));
  put(page, 0, y, TIME_WIDTH - 4, text, (Style){ .size = 7, .is_right = true, .colour = GREY });
}

static void draw_grid(Page *page) {
  static const int steps[] = { 5, 10, 15, 30, 60, 120, 300, 600, 1800, 3600, 7200, 21600 };
  int64_t elapsed_us = page->standing->elapsed_us, step_us = 0;
  for (size_t i = 0; i < G_N_ELEMENTS(steps) && step_us * 10 <= elapsed_us; i++)
    step_us = (int64_t)steps[i] * G_USEC_PER_SEC;
  for (int64_t time_us = 0; time_us <= elapsed_us; time_us += step_us) {
    g_autofree char *label = kl_clock_format(time_us);
    draw_line(page, to_x(page, time_us), page->y, 0, PLOT_HEIGHT, RULE);
    put(page, to_x(page, time_us) - 8, page->y + PLOT_HEIGHT + 2, 40, label,
        (Style){ .size = 7, .colour = GREY });
  }
  cairo_rectangle(page->cairo, TIME_WIDTH, page->y, WIDTH - TIME_WIDTH, PLOT_HEIGHT);
  set_colour(page, RULE);
  cairo_stroke(page->cairo);
  /* An incident is a line across, and an action a tick below, so they differ in grey print too. */
  for (guint i = 0; i < page->standing->log->len; i++) {
    const KlLogEntry *entry = page->standing->log->pdata[i];
    Colour colour = choose_colour(entry);
    if (colour == VIOLET || colour == BLUE)
      draw_line(page, to_x(page, entry->time_us), page->y + PLOT_HEIGHT, 0,
                colour == BLUE ? -9 : -PLOT_HEIGHT, colour);
  }
}

static void add_trace(Page *page, const KlTrace *trace) {
  const KlTraceSample *samples = (const void *)trace->samples->data;
  int64_t step_us = page->standing->sample_us;
  double low = 0, high = 0;
  find_range(trace, &low, &high);
  make_room(page, PLOT_HEIGHT + 45);
  add_text(page, trace->label, (Style){ 0 });
  for (guint i = 1; i < trace->samples->len; i++) {
    double left = to_x(page, (i - 1) * step_us);
    if (samples[i].is_outside)
      cairo_rectangle(page->cairo, left, page->y, to_x(page, i * step_us) - left + 0.2,
                      PLOT_HEIGHT);
  }
  set_colour(page, PINK);
  cairo_fill(page->cairo);
  draw_grid(page);
  put_value(page, page->y - 1, high);
  put_value(page, page->y + PLOT_HEIGHT - 8, low);
  for (guint i = 0; i < trace->samples->len; i++) {
    double share = (samples[i].value - low) / (high - low);
    if (isfinite(share))
      cairo_line_to(page->cairo, to_x(page, i * step_us), page->y + PLOT_HEIGHT * (1 - share));
    else
      cairo_new_sub_path(page->cairo);
  }
  set_colour(page, INK);
  cairo_set_line_width(page->cairo, 1);
  cairo_set_line_join(page->cairo, CAIRO_LINE_JOIN_ROUND);
  cairo_stroke(page->cairo);
  page->y += PLOT_HEIGHT + 17;
}

static void add_trend(Page *page) {
  const GArray *traces = page->standing->traces;
  if (traces->len == 0)
    return;
  add_heading(page, _("Limits"), PLOT_HEIGHT + 45);
  for (guint i = 0; i < traces->len; i++)
    add_trace(page, &g_array_index(traces, KlTrace, i));
  add_text(page,
           _("Shaded: outside the limit. Lines across: incidents. Ticks: the trainee’s actions. "
             "Gaps: bad quality."),
           (Style){ .size = 7, .colour = GREY });
}

static void draw(cairo_surface_t *surface, const void *data) {
  const KlAttempt *attempt = data;
  Page page = { .cairo = cairo_create(surface), .attempt = attempt, .standing = attempt->standing };
  cairo_translate(page.cairo, KL_TEXT_MARGIN, KL_TEXT_MARGIN);
  page.layout = pango_cairo_create_layout(page.cairo);
  pango_context_set_round_glyph_positions(pango_layout_get_context(page.layout), FALSE);
  pango_layout_set_wrap(page.layout, PANGO_WRAP_WORD_CHAR);
  pango_layout_set_ellipsize(page.layout, PANGO_ELLIPSIZE_END);
  pango_layout_set_height(page.layout, HEIGHT / 2 * PANGO_SCALE);
  add_head(&page);
  add_score(&page);
  add_trend(&page);
  add_timeline(&page);
  end_page(&page);
  g_object_unref(page.layout);
  cairo_destroy(page.cairo);
}

GBytes *kl_attempt_make_debrief(const KlAttempt *attempt, GError **error) {
  return kl_pdf_make(attempt->title, draw, attempt, error);
}
