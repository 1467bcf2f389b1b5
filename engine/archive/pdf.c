#include "engine/archive/pdf.h"

#include "engine/base/error.h"

#include <cairo-pdf.h>
#include <pango/pangocairo.h>
#include <stdbool.h>

/* In points. */
enum { FONT_SIZE = 10 };

/* Text is shrunk this far to fit an upright page, and then on a turned one; longer lines wrap. */
static const double smallest_upright = 0.8, smallest = 0.5;

cairo_status_t kl_cairo_append_bytes(void *bytes, const unsigned char *data, unsigned size) {
  g_byte_array_append(bytes, data, size);
  return CAIRO_STATUS_SUCCESS;
}

static PangoLayout *make_layout(cairo_t *cairo) {
  PangoLayout *layout = pango_cairo_create_layout(cairo);
  pango_context_set_round_glyph_positions(pango_layout_get_context(layout), FALSE);
  PangoFontDescription *font = pango_font_description_from_string("DejaVu Sans Mono, monospace");
  pango_font_description_set_absolute_size(font, FONT_SIZE * PANGO_SCALE);
  pango_layout_set_font_description(layout, font);
  pango_font_description_free(font);
  pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
  return layout;
}

static double measure_width(PangoLayout *layout, char **lines) {
  int widest = 1;
  for (char **line = lines; *line != NULL; line++) {
    int width = 0;
    pango_layout_set_text(layout, *line + (**line == '\f'), -1);
    pango_layout_get_size(layout, &width, NULL);
    widest = MAX(widest, width);
  }
  return pango_units_to_double(widest) + 1;
}

static void draw_lines(cairo_t *cairo, PangoLayout *layout, char **lines, double page_height) {
  double y = 0;
  for (char **line = lines; *line != NULL; line++) {
    bool starts_page = **line == '\f';
    pango_layout_set_text(layout, *line + starts_page, -1);
    for (GSList *rows = pango_layout_get_lines_readonly(layout); rows != NULL; rows = rows->next) {
      PangoRectangle box;
      pango_layout_line_get_extents(rows->data, NULL, &box);
      if (y > 0 && (starts_page || y + pango_units_to_double(box.height) > page_height)) {
        cairo_show_page(cairo);
        y = 0;
      }
      starts_page = false;
      cairo_move_to(cairo, 0, y - pango_units_to_double(box.y));
      pango_cairo_show_layout_line(cairo, rows->data);
      y += pango_units_to_double(box.height);
    }
  }
}

static void draw_text(cairo_surface_t *surface, const void *text) {
  g_autofree char *trimmed = g_strchomp(g_strdup(text));
  g_auto(GStrv) lines = g_strsplit(trimmed, "\n", -1);
  cairo_t *cairo = cairo_create(surface);
  g_autoptr(PangoLayout) layout = make_layout(cairo);
  double text_width = measure_width(layout, lines);
  bool is_turned = text_width * smallest_upright > KL_A4_SHORT - 2 * KL_TEXT_MARGIN;
  double width = (is_turned ? KL_A4_LONG : KL_A4_SHORT) - 2 * KL_TEXT_MARGIN;
  double height = (is_turned ? KL_A4_SHORT : KL_A4_LONG) - 2 * KL_TEXT_MARGIN;
  double scale = CLAMP(width / text_width, smallest, 1);
  cairo_destroy(cairo);

  cairo_pdf_surface_set_size(surface, width + 2 * KL_TEXT_MARGIN, height + 2 * KL_TEXT_MARGIN);
  cairo = cairo_create(surface);
  cairo_translate(cairo, KL_TEXT_MARGIN, KL_TEXT_MARGIN);
  cairo_scale(cairo, scale, scale);
  pango_layout_set_width(layout, pango_units_from_double(width / scale));
  draw_lines(cairo, layout, lines, height / scale);
  cairo_destroy(cairo);
}

GBytes *kl_pdf_make(const char *title, KlPdfDrawFunc draw, const void *data, GError **error) {
  g_autoptr(GByteArray) bytes = g_byte_array_new();
  cairo_surface_t *surface =
      cairo_pdf_surface_create_for_stream(kl_cairo_append_bytes, bytes, KL_A4_SHORT, KL_A4_LONG);
  cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, title);
  draw(surface, data);
  cairo_surface_finish(surface);
  cairo_status_t status = cairo_surface_status(surface);
  cairo_surface_destroy(surface);
  if (status == CAIRO_STATUS_SUCCESS)
    return g_byte_array_free_to_bytes(g_steal_pointer(&bytes));
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, cairo_status_to_string(status));
  return NULL;
}

GBytes *kl_pdf_from_text(const char *title, const char *text, GError **error) {
  return kl_pdf_make(title, draw_text, text, error);
}
