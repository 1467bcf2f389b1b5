#include "engine/diagram/pages.h"

#include "engine/archive/pdf.h"

#include <math.h>

enum { A3_LONG = 1191 };
enum { WIRE_COST = 10, FRAME_COST = 4, SHAPE_COST = 1000, CLEARANCE = 9 };

/* These make pin names 8 and 6 points high. */
static const double usual_zoom = 0.75, least_zoom = 0.55;

static KlSpot get_room(const KlPage *page) {
  return (KlSpot){ page->size.x - 2 * KL_PAGE_MARGIN,
                   page->size.y - 2 * KL_PAGE_MARGIN - KL_PAGE_HEADING };
}

static KlPage pick_paper(const KlScene *scene, KlRect bounds) {
  static const KlSpot sizes[] = { { KL_A4_SHORT, KL_A4_LONG },
                                  { KL_A4_LONG, KL_A4_SHORT },
                                  { A3_LONG, KL_A4_LONG } };
  KlPage page = { .scene = scene };
  for (size_t i = 0; i < G_N_ELEMENTS(sizes) && page.zoom < least_zoom; i++) {
    page.size = sizes[i];
    page.zoom = fmin(get_room(&page).x / bounds.width, usual_zoom);
  }
  page.zoom = fmax(page.zoom, least_zoom);
  double whole = get_room(&page).y / bounds.height;
  page.zoom = whole >= least_zoom ? fmin(page.zoom, whole) : page.zoom;
  return page;
}

static double weigh_cut(const KlSceneIndex *index, KlRect cut) {
  g_autoptr(GPtrArray) wires = kl_scene_index_list_wires(index, kl_rect_grow(cut, 2));
  g_autoptr(GPtrArray) shapes = kl_scene_index_list_shapes(index, kl_rect_grow(cut, CLEARANCE));
  double cost = wires->len * (double)WIRE_COST;
  for (guint i = 0; i < shapes->len; i++)
    cost +=
        ((const KlSceneShape *)shapes->pdata[i])->kind == KL_SHAPE_FRAME ? FRAME_COST : SHAPE_COST;
  return cost;
}

/* How much of `rest`'s height, or else width, goes on a sheet that has `room` for it. */
static double find_cut(const KlSceneIndex *index, KlRect rest, double room, bool is_across) {
  enum { STEP = KL_SCENE_GRID / 2 };
  const double least_share = 0.3, cost_of_step = 0.02;
  double start = is_across ? rest.y : rest.x, length = is_across ? rest.height : rest.width;
  if (length <= room + 0.5)
    return length;
  double longest = floor((start + room) / STEP) * STEP - start, best = longest, least = INFINITY;
  for (int step = 0; step * STEP < room * (1 - least_share) && step * cost_of_step < least;
       step++) {
    double at = longest - step * STEP;
    KlRect cut = is_across ? (KlRect){ rest.x, start + at, rest.width, 0 }
                           : (KlRect){ start + at, rest.y, 0, rest.height };
    double cost = weigh_cut(index, cut) + step * cost_of_step;
    best = cost < least ? at : best;
    least = fmin(least, cost);
  }
  return best;
}

static bool is_blank(const KlSceneIndex *index, KlRect view) {
  g_autoptr(GPtrArray) shapes = kl_scene_index_list_shapes(index, view);
  g_autoptr(GPtrArray) wires = kl_scene_index_list_wires(index, view);
  return shapes->len == 0 && wires->len == 0;
}

static void add_row(const KlSceneIndex *index, KlPage page, KlRect rest, GArray *pages,
                    guint most) {
  double room = get_room(&page).x / page.zoom;
  for (page.column = rest.width > room + 0.5; rest.width > 0 && pages->len <= most; page.column++) {
    page.view = rest;
    page.view.width = find_cut(index, rest, room, false);
    if (!is_blank(index, page.view))
      g_array_append_val(pages, page);
    rest.x += page.view.width;
    rest.width -= page.view.width;
  }
}

bool kl_scene_add_pages(const KlScene *scene, GArray *pages, guint most) {
  g_autoptr(KlSceneIndex) index = kl_scene_index_new(scene);
  KlRect rest = kl_scene_get_bounds(scene);
  KlPage page = pick_paper(scene, rest);
  page.view = rest;
  if (scene->shapes->len == 0)
    g_array_append_val(pages, page);
  while (rest.height > 0 && pages->len <= most) {
    KlRect row = rest;
    row.height = find_cut(index, rest, get_room(&page).y / page.zoom, true);
    if (!is_blank(index, row)) {
      page.row++;
      add_row(index, page, row, pages, most);
    }
    rest.y += row.height;
    rest.height -= row.height;
  }
  return pages->len <= most;
}
