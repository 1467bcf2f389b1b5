/* Moving, resizing and lining up. */
#include "engine/diagram/edit-private.h"

#include <glib/gi18n-lib.h>
#include <math.h>

static void set_coordinate(KlDiagramEdit *edit, xmlNode *node, const char *name, double value) {
  if (fabs(value) <= KL_FBD_MAX_COORDINATE)
    kl_dom_set_number(node, name, value);
  else
    kl_edit_refuse(edit, _("a diagram reaches at most %d units each way"), KL_FBD_MAX_COORDINATE);
}

void kl_edit_set_spot(KlDiagramEdit *edit, xmlNode *node, KlSpot spot) {
  set_coordinate(edit, node, "x", spot.x);
  set_coordinate(edit, node, "y", spot.y);
}

void kl_edit_set_rect(KlDiagramEdit *edit, xmlNode *element, KlRect rect) {
  kl_edit_set_spot(edit, kl_dom_ensure(element, "position"), (KlSpot){ rect.x, rect.y });
  set_coordinate(edit, element, "width", rect.width);
  set_coordinate(edit, element, "height", rect.height);
}

/* As the reader has it. */
static double get_coordinate(const xmlNode *node, const char *name) {
  double value = kl_dom_get_number(node, name);
  return fabs(value) <= KL_FBD_MAX_COORDINATE ? value : 0;
}

void kl_edit_shift(KlDiagramEdit *edit, xmlNode *node, KlSpot by) {
  if (!kl_dom_is(node, "connection"))
    kl_dom_ensure(node, "position");
  KL_DOM_FOR_EACH(child, node) {
    if (kl_dom_is(child, "position"))
      kl_edit_set_spot(
          edit, child,
          (KlSpot){ get_coordinate(child, "x") + by.x, get_coordinate(child, "y") + by.y });
  }
}

void kl_diagram_edit_move(KlDiagramEdit *edit, const uint64_t *ids, guint count, KlSpot by) {
  g_autoptr(GHashTable) chosen = kl_edit_require_elements(edit, ids, count);
  if (by.x == 0 && by.y == 0)
    return;
  kl_edit_fix_positions(edit);
  GHashTableIter iter;
  g_hash_table_iter_init(&iter, chosen);
  for (gpointer element = NULL; g_hash_table_iter_next(&iter, &element, NULL);) {
    kl_edit_shift(edit, element, by);
    kl_edit_mark(edit, edit->moved, element);
    g_autoptr(GPtrArray) wires = kl_dom_list(element, "connection");
    for (guint i = 0; i < wires->len; i++)
      if (g_hash_table_contains(chosen, kl_edit_get_wire_start(edit->elements, wires->pdata[i])))
        kl_edit_shift(edit, wires->pdata[i], by);
  }
}

void kl_diagram_edit_resize(KlDiagramEdit *edit, uint64_t id, KlRect rect) {
  enum { LEAST_WIDTH = 60, LEAST_HEIGHT = 20 };
  xmlNode *comment = kl_edit_require_element(edit, id);
  if (!kl_dom_is(comment, "comment")) {
    kl_edit_refuse(edit, _("only a comment can be resized"));
    return;
  }
  kl_edit_fix_positions(edit);
  rect.width = fmax(rect.width, LEAST_WIDTH);
  rect.height = fmax(rect.height, LEAST_HEIGHT);
  kl_edit_set_rect(edit, comment, rect);
  g_hash_table_remove(edit->resized, comment);
  kl_edit_mark(edit, edit->moved, comment);
}

/* Where an element lies along one axis. */
typedef struct {
  uint64_t id;
  double start, length;
} Extent;

static int compare_extents(gconstpointer left, gconstpointer right) {
  const Extent *a = left;
  const Extent *b = right;
  return (a->start > b->start) - (a->start < b->start);
}

/* Extent, as they are shown, in order along the axis; none after a refusal. */
static GArray *list_extents(KlDiagramEdit *edit, const uint64_t *ids, guint count,
                            bool is_vertical) {
  GArray *extents = g_array_new(FALSE, FALSE, sizeof(Extent));
  g_autoptr(GHashTable) chosen = kl_edit_require_elements(edit, ids, count);
  kl_edit_settle(edit);
  g_autoptr(KlScene) scene = kl_edit_make_scene(edit, edit->unit);
  for (guint i = 0; scene != NULL && i < scene->shapes->len; i++) {
    const KlSceneShape *shape = scene->shapes->pdata[i];
    Extent extent = { shape->element->id, is_vertical ? shape->rect.y : shape->rect.x,
                      is_vertical ? shape->rect.height : shape->rect.width };
    if (g_hash_table_remove(chosen, g_hash_table_lookup(edit->elements, &extent.id)))
      g_array_append_val(extents, extent);
  }
  g_array_sort(extents, compare_extents);
  return extents;
}

static double find_end(const GArray *extents) {
  double end = -INFINITY;
  for (guint i = 0; i < extents->len; i++) {
    const Extent *extent = &g_array_index(extents, Extent, i);
    end = fmax(end, extent->start + extent->length);
  }
  return end;
}

static double snap(double length) { return floor(length / KL_SCENE_GRID + 0.5) * KL_SCENE_GRID; }

static void slide(KlDiagramEdit *edit, uint64_t id, double by, bool is_vertical) {
  kl_diagram_edit_move(edit, &id, 1, is_vertical ? (KlSpot){ 0, by } : (KlSpot){ by, 0 });
}

void kl_diagram_edit_align(KlDiagramEdit *edit, const uint64_t *ids, guint count,
                           KlAlignment alignment) {
  bool is_vertical = alignment >= KL_ALIGNMENT_TOP;
  bool is_centred = alignment == KL_ALIGNMENT_CENTRE || alignment == KL_ALIGNMENT_MIDDLE;
  bool is_at_end = alignment == KL_ALIGNMENT_RIGHT || alignment == KL_ALIGNMENT_BOTTOM;
  g_autoptr(GArray) extents = list_extents(edit, ids, count, is_vertical);
  double end = find_end(extents);
  for (guint i = 0; i < extents->len; i++) {
    const Extent *extent = &g_array_index(extents, Extent, i);
    double start = g_array_index(extents, Extent, 0).start;
    double room = end - start - extent->length;
    double gap = is_centred ? snap(room / 2) : is_at_end ? room : 0;
    slide(edit, extent->id, start + gap - extent->start, is_vertical);
  }
}

void kl_diagram_edit_distribute(KlDiagramEdit *edit, const uint64_t *ids, guint count,
                                bool is_vertical) {
  g_autoptr(GArray) extents = list_extents(edit, ids, count, is_vertical);
  if (extents->len < 3)
    return;
  const Extent *first = &g_array_index(extents, Extent, 0);
  guint last = extents->len - 1;
  double room = first[last].start - first->start;
  for (guint i = 0; i < last; i++)
    room -= first[i].length;
  double passed = 0;
  for (guint i = 1; i < last; i++) {
    passed += first[i - 1].length;
    slide(edit, first[i].id, first->start + passed + snap(room * i / last) - first[i].start,
          is_vertical);
  }
}
