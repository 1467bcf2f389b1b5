/* How a scene is cut into sheets of paper. */
#pragma once

#include "engine/diagram/index.h"

/* In points. */
enum { KL_PAGE_MARGIN = 36, KL_PAGE_HEADING = 24 };

typedef struct {
  const KlScene *scene;
  KlSpot size;       /* of the sheet, in points */
  double zoom;       /* points to a unit of the scene */
  KlRect view;       /* what it shows */
  guint row, column; /* from 1; the column is 0 unless the scene is too wide for one sheet */
} KlPage;

/* Adds KlPage elements: A4 if the text stays readable on it, and else A3. Cuts go where they cross
 * the least, so between networks if they can. False as soon as there are more than `most`. */
bool kl_scene_add_pages(const KlScene *scene, GArray *pages, guint most);
