#include "ui/panels/kl-trend-picture.h"

#include "engine/archive/pdf.h"
#include "engine/base/error.h"
#include "engine/base/text.h"
#include "ui/panels/kl-trend-plot.h"

#include <glib/gi18n-lib.h>
#include <pango/pangocairo.h>

/* In pixels. */
enum {
  WIDTH = 1400,
  PLOT_HEIGHT = 640,
  MARGIN = 12,
  ROW_HEIGHT = 22,
  FONT_SIZE = 14,
  DOT_RADIUS = 5
};
enum { LEGEND_COLUMNS = 3, COLUMN_WIDTH = (WIDTH - 2 * MARGIN) / LEGEND_COLUMNS };

static int get_height(const KlTrend *trend) {
  int count = 0;
  for (guint i = 0; i < trend->pens->len; i++)
    count += kl_pen_is_drawn(trend->pens->pdata[i]);
  return PLOT_HEIGHT + (count + LEGEND_COLUMNS - 1) / LEGEND_COLUMNS * ROW_HEIGHT + 2 * MARGIN;
}

static void draw_legend(cairo_t *cr, const KlTrend *trend, PangoLayout *text) {
  pango_layout_set_width(text, (COLUMN_WIDTH - 6 * DOT_RADIUS) * PANGO_SCALE);
  pango_layout_set_ellipsize(text, PANGO_ELLIPSIZE_END);
  pango_layout_set_single_paragraph_mode(text, TRUE);
  int cell = 0;
  for (guint i = 0; i < trend->pens->len; i++) {
    const KlPen *pen = trend->pens->pdata[i];
    if (!kl_pen_is_drawn(pen))
      continue;
    int x = MARGIN + cell % LEGEND_COLUMNS * COLUMN_WIDTH;
    int y = PLOT_HEIGHT + MARGIN + cell / LEGEND_COLUMNS * ROW_HEIGHT;
    cell++;
    GdkRGBA colour = kl_trend_plot_get_colour(pen->colour, false);
    gdk_cairo_set_source_rgba(cr, &colour);
    cairo_arc(cr, x + DOT_RADIUS, y + FONT_SIZE / 2.0 + 2, DOT_RADIUS, 0, 2 * G_PI);
    cairo_fill(cr);
    g_autofree char *title = kl_pen_format_title(pen);
    g_autofree char *label = g_strjoin("  ", title, pen->description, NULL);
    pango_layout_set_text(text, label, -1);
    cairo_set_source_rgb(cr, 0, 0, 0);
    cairo_move_to(cr, x + 3 * DOT_RADIUS, y);
    pango_cairo_show_layout(cr, text);
    cairo_new_path(cr);
  }
}

static bool draw(cairo_t *cr, const KlTrend *trend, const KlTimeView *view,
                 const PangoFontDescription *font) {
  g_autoptr(PangoLayout) text = pango_cairo_create_layout(cr);
  g_autoptr(PangoFontDescription) sized = pango_font_description_copy(font);
  pango_font_description_set_absolute_size(sized, FONT_SIZE * PANGO_SCALE);
  pango_layout_set_font_description(text, sized);
  g_autoptr(KlTrendPlot) plot = kl_trend_plot_new(trend, view, WIDTH, PLOT_HEIGHT, text);
  if (plot == NULL)
    return false;
  cairo_set_source_rgb(cr, 1, 1, 1);
  cairo_paint(cr);
  kl_trend_plot_draw(plot, cr, &(KlTrendTheme){ .foreground.alpha = 1 });
  draw_legend(cr, trend, text);
  return true;
}

bool kl_trend_picture_save(const KlTrend *trend, const KlTimeView *view,
                           const PangoFontDescription *font, const char *path, GError **error) {
  g_autoptr(GByteArray) png = g_byte_array_new();
  cairo_surface_t *surface =
      cairo_image_surface_create(CAIRO_FORMAT_RGB24, WIDTH, get_height(trend));
  cairo_t *cr = cairo_create(surface);
  bool is_drawn = draw(cr, trend, view, font);
  cairo_status_t status = cairo_surface_write_to_png_stream(surface, kl_cairo_append_bytes, png);
  cairo_destroy(cr);
  cairo_surface_destroy(surface);
  if (!is_drawn || status != CAIRO_STATUS_SUCCESS) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID,
                        is_drawn ? cairo_status_to_string(status)
                                 : _("The trend has nothing to show"));
    return false;
  }
  g_autoptr(GBytes) bytes = g_byte_array_free_to_bytes(g_steal_pointer(&png));
  return kl_file_write(path, bytes, error);
}
