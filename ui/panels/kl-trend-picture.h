/* A trend as a picture for a report: on white, with its legend. It needs no widget. */
#pragma once

#include "ui/model/kl-trend.h"

#include <pango/pango.h>

/* Writes a PNG file atomically. */
bool kl_trend_picture_save(const KlTrend *trend, const KlTimeView *view,
                           const PangoFontDescription *font, const char *path, GError **error);
