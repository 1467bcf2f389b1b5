/* PDF files, made in memory. */
#pragma once

#include <cairo.h>
#include <glib.h>

/* In points. */
enum { KL_A4_SHORT = 595, KL_A4_LONG = 842, KL_TEXT_MARGIN = 42 };

/* A cairo_write_func_t for a GByteArray. */
cairo_status_t kl_cairo_append_bytes(void *bytes, const unsigned char *data, unsigned size);

typedef void (*KlPdfDrawFunc)(cairo_surface_t *surface, const void *data);
/* Whatever `draw` puts on the pages, which are upright A4 unless it says otherwise. */
GBytes *kl_pdf_make(const char *title, KlPdfDrawFunc draw, const void *data, GError **error);

/* A4 pages of plain text in a fixed-width font, turned and scaled so that the longest line fits.
 * A form feed starts a page. Safe on any thread. */
GBytes *kl_pdf_from_text(const char *title, const char *text, GError **error);
