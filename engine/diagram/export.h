/* Scenes as the contents of picture files. These give NULL after an error. */
#pragma once

#include "engine/diagram/paint.h"

enum { KL_MAX_PNG_SIDE = 32000, KL_MAX_PNG_MEGAPIXELS = 64, KL_MAX_PDF_PAGES = 2000 };

GBytes *kl_scene_export_svg(const KlScene *scene, const KlLook *look, GError **error);
/* At 200 %, or at 150, 100, 75 or 50 % if only that is within the limits; `zoom` tells which. */
GBytes *kl_scene_export_png(const KlScene *scene, const KlLook *look, double *zoom, GError **error);
/* The KlScene elements, one after another, on numbered pages under `title`. */
GBytes *kl_scenes_export_pdf(const GPtrArray *scenes, const char *title, const KlLook *look,
                             GError **error);
