#pragma once

#include <glib.h>

/* A4 pages of plain text in a fixed-width font, turned and scaled so that the longest line fits.
 * A form feed starts a page. Safe on any thread. */
GBytes *kl_pdf_from_text(const char *title, const char *text, GError **error);
