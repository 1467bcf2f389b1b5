#include "engine/diagram/export.h"

#include "engine/archive/pdf.h"
#include "engine/base/error.h"
#include "engine/diagram/pages.h"
#include "engine/diagram/pen.h"

#include <cairo-pdf.h>
#include <cairo-svg.h>
#include <glib/gi18n-lib.h>
#include <math.h>

/* cairo's coordinates end at 2 to the 23rd. */
enum { MAX_SVG_SIDE = 8000000 };

/* Takes the surface, and the bytes that it writes. */
static GBytes *finish(cairo_surface_t *surface, cairo_status_t status, GByteArray *bytes,
                      GError **error) {
  cairo_surface_finish(surface);
  status = status != CAIRO_STATUS_SUCCESS ? status : cairo_surface_status(surface);
  cairo_surface_destroy(surface);
  if (status == CAIRO_STATUS_SUCCESS)
    return g_byte_array_free_to_bytes(bytes);
  g_byte_array_unref(bytes);
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, cairo_status_to_string(status));
  return NULL;
}

static KlRect get_view(const KlScene *scene, const KlLook *look) {
  KlRect view = kl_scene_get_bounds(scene);
  view.width += look->live.image != NULL ? 2 * KL_SHAPE_MARGIN : 0;
  return view;
}

static cairo_surface_t *create_surface(KlPictureFormat format, KlSpot size, GByteArray *bytes) {
  if (format == KL_PICTURE_PNG)
    return cairo_image_surface_create(CAIRO_FORMAT_RGB24, (int)size.x, (int)size.y);
  if (format == KL_PICTURE_PDF)
    return cairo_pdf_surface_create_for_stream(kl_cairo_append_bytes, bytes, size.x, size.y);
  cairo_surface_t *surface =
      cairo_svg_surface_create_for_stream(kl_cairo_append_bytes, bytes, size.x, size.y);
  cairo_svg_surface_set_document_unit(surface, CAIRO_SVG_UNIT_PX);
  return surface;
}

GBytes *kl_picture_export(KlPictureFormat format, KlSpot size, KlDrawFunc draw, void *data,
                          GError **error) {
  GByteArray *bytes = g_byte_array_new();
  cairo_surface_t *surface = create_surface(format, (KlSpot){ ceil(size.x), ceil(size.y) }, bytes);
  cairo_t *cairo = cairo_create(surface);
  draw(cairo, data);
  cairo_status_t status = cairo_status(cairo);
  cairo_destroy(cairo);
  if (status == CAIRO_STATUS_SUCCESS && format == KL_PICTURE_PNG)
    status = cairo_surface_write_to_png_stream(surface, kl_cairo_append_bytes, bytes);
  return finish(surface, status, bytes, error);
}

typedef struct {
  const KlScene *scene;
  const KlLook *look;
  double zoom;
} Whole;

static void paint_whole(cairo_t *cairo, void *data) {
  const Whole *whole = data;
  g_autoptr(KlPainter) painter = kl_painter_new(whole->scene);
  kl_painter_paint(painter, cairo, get_view(whole->scene, whole->look), whole->zoom, whole->look);
}

GBytes *kl_scene_export_svg(const KlScene *scene, const KlLook *look, GError **error) {
  KlRect view = get_view(scene, look);
  if (fmax(view.width, view.height) > MAX_SVG_SIDE) {
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT,
                _("“%s” is %.0f by %.0f pixels, which is too large for an SVG file"), scene->title,
                view.width, view.height);
    return NULL;
  }
  KlLook vector = *look;
  vector.is_vector = true;
  return kl_picture_export(KL_PICTURE_SVG, (KlSpot){ view.width, view.height }, paint_whole,
                           &(Whole){ scene, &vector, 1 }, error);
}

/* 0 if none fits. */
static double pick_png_zoom(KlRect view) {
  static const double zooms[] = { 2, 1.5, 1, 0.75, 0.5 };
  for (size_t i = 0; i < G_N_ELEMENTS(zooms); i++)
    if (fmax(view.width, view.height) * zooms[i] <= KL_MAX_PNG_SIDE &&
        view.width * view.height * zooms[i] * zooms[i] <= KL_MAX_PNG_MEGAPIXELS * 1e6)
      return zooms[i];
  return 0;
}

GBytes *kl_scene_export_png(const KlScene *scene, const KlLook *look, double *zoom,
                            GError **error) {
  KlRect view = get_view(scene, look);
  *zoom = pick_png_zoom(view);
  if (*zoom == 0) {
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT,
                _("“%s” is %.0f by %.0f pixels, which is too large for a PNG file; use PDF or SVG"),
                scene->title, view.width, view.height);
    return NULL;
  }
  return kl_picture_export(KL_PICTURE_PNG, (KlSpot){ view.width * *zoom, view.height * *zoom },
                           paint_whole, &(Whole){ scene, look, *zoom }, error);
}

static void draw_heading(const KlPen *pen, const char *title, const GArray *pages, guint i) {
  enum { NUMBER_WIDTH = 220, HEIGHT = 14 };
  const KlPage *page = &g_array_index(pages, KlPage, i);
  g_autofree char *name = g_strjoin(" — ", page->scene->title, title, NULL);
  g_autofree char *number = page->column > 0
                                ? g_strdup_printf(_("Row %u, column %u · Page %u of %u"), page->row,
                                                  page->column, i + 1, pages->len)
                                : g_strdup_printf(_("Page %u of %u"), i + 1, pages->len);
  KlRect line = { KL_PAGE_MARGIN, KL_PAGE_MARGIN, page->size.x - 2 * KL_PAGE_MARGIN, HEIGHT };
  double bottom = line.y + HEIGHT + 2;
  kl_pen_trace_line(pen, (KlSpot[]){ { line.x, bottom }, { line.x + line.width, bottom } }, 2, 0.5);
  kl_pen_stroke(pen, pen->palette->faint_ink, 0.5);
  kl_pen_write(pen, KL_FONT_SMALL, pen->palette->faint_ink, number, line, KL_ALIGN_END);
  line.width -= page->column > 0 ? NUMBER_WIDTH : NUMBER_WIDTH / 2;
  kl_pen_write(pen, KL_FONT_TITLE, pen->palette->ink, name, line, KL_ALIGN_START);
}

static void start_sheet(KlPen *pen, const KlPage *page) {
  cairo_pdf_surface_set_size(cairo_get_target(pen->cairo), page->size.x, page->size.y);
  cairo_identity_matrix(pen->cairo);
  pen->reach = (KlRect){ 0, 0, page->size.x, page->size.y };
  kl_pen_trace_box(pen, pen->reach, 0, 0);
  kl_pen_fill(pen, pen->palette->paper);
}

static void add_bookmark(cairo_surface_t *surface, const char *name, guint page) {
  g_autofree char *link = g_strdup_printf("page=%u", page);
  cairo_pdf_surface_add_outline(surface, CAIRO_PDF_OUTLINE_ROOT, name, link, 0);
}

static cairo_status_t paint_pages(cairo_surface_t *surface, const GArray *pages, const char *title,
                                  KlLook look, KlMeter *meter) {
  look.is_vector = look.is_transparent = true;
  g_autoptr(KlLettering) lettering = kl_lettering_new();
  KlPen pen = { .cairo = cairo_create(surface),
                .lettering = lettering,
                .look = &look,
                .palette = look.palette,
                .zoom = 1,
                .has_details = true };
  g_autoptr(KlPainter) painter = NULL;
  for (guint i = 0; i < pages->len && kl_meter_report(meter, i, pages->len, NULL); i++) {
    const KlPage *page = &g_array_index(pages, KlPage, i);
    start_sheet(&pen, page);
    if (i == 0 || page->scene != page[-1].scene) {
      g_clear_pointer(&painter, kl_painter_free);
      painter = kl_painter_new(page->scene);
      add_bookmark(surface, page->scene->title, i + 1);
    }
    draw_heading(&pen, title, pages, i);
    cairo_translate(pen.cairo, KL_PAGE_MARGIN, KL_PAGE_MARGIN + KL_PAGE_HEADING);
    kl_painter_paint(painter, pen.cairo, page->view, page->zoom, &look);
    cairo_show_page(pen.cairo);
  }
  cairo_status_t status = cairo_status(pen.cairo);
  cairo_destroy(pen.cairo);
  return status;
}

GBytes *kl_scenes_export_pdf(const GPtrArray *scenes, const char *title, const KlLook *look,
                             KlMeter *meter, GError **error) {
  g_autoptr(GArray) pages = g_array_new(FALSE, FALSE, sizeof(KlPage));
  for (guint i = 0; i < scenes->len; i++) {
    if (!kl_scene_add_pages(scenes->pdata[i], pages, KL_MAX_PDF_PAGES)) {
      g_set_error(error, KL_ERROR, KL_ERROR_LIMIT, _("it would take more than %d pages"),
                  KL_MAX_PDF_PAGES);
      return NULL;
    }
  }
  g_autofree char *valid = g_utf8_make_valid(title, -1);
  GByteArray *bytes = g_byte_array_new();
  cairo_surface_t *surface =
      cairo_pdf_surface_create_for_stream(kl_cairo_append_bytes, bytes, 1, 1);
  cairo_pdf_surface_set_metadata(surface, CAIRO_PDF_METADATA_TITLE, valid);
  g_autoptr(GBytes) file =
      finish(surface, paint_pages(surface, pages, valid, *look, meter), bytes, error);
  return file != NULL && kl_meter_check(meter, error) ? g_steal_pointer(&file) : NULL;
}
