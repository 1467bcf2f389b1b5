/* Scenes as the contents of picture files. These give NULL after an error. */
#pragma once

#include "engine/base/meter.h"
#include "engine/diagram/paint.h"

enum { KL_MAX_PNG_SIDE = 32000, KL_MAX_PNG_MEGAPIXELS = 64, KL_MAX_PDF_PAGES = 2000 };

typedef enum { KL_PICTURE_SVG, KL_PICTURE_PDF, KL_PICTURE_PNG, KL_PICTURE_COUNT } KlPictureFormat;
typedef void (*KlDrawFunc)(cairo_t *cairo, void *data);

/* Whatever `draw` paints, as one page of that size. */
GBytes *kl_picture_export(KlPictureFormat format, KlSpot size, KlDrawFunc draw, void *data,
                          GError **error);

GBytes *kl_scene_export_svg(const KlScene *scene, const KlLook *look, GError **error);
/* At 200 %, or at 150, 100, 75 or 50 % if only that is within the limits; `zoom` tells which. */
GBytes *kl_scene_export_png(const KlScene *scene, const KlLook *look, double *zoom, GError **error);
/* The KlScene elements, one after another, on numbered pages under `title`. `meter` may be NULL. */
GBytes *kl_scenes_export_pdf(const GPtrArray *scenes, const char *title, const KlLook *look,
                             KlMeter *meter, GError **error);
