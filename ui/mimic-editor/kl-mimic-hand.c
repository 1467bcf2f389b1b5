#include "ui/mimic-editor/kl-mimic-hand.h"

#include "engine/diagram/rect.h"

#include <math.h>

/* As shares of the width and the height. The corners come first, so they win on a small symbol. */
static const KlSpot grips[] = { { 0, 0 },   { 1, 0 },   { 1, 1 },   { 0, 1 },
                                { 0.5, 0 }, { 1, 0.5 }, { 0.5, 1 }, { 0, 0.5 } };
enum { CORNERS = 4 };

static GArray *new_spots(void) { return g_array_new(FALSE, FALSE, sizeof(KlSpot)); }
static KlSpot get_last(const GArray *spots) { return g_array_index(spots, KlSpot, spots->len - 1); }

static KlSpot snap(const KlMimicHand *hand, KlSpot spot) {
  return hand->is_off_grid ? (KlSpot){ round(spot.x), round(spot.y) } : kl_mimic_snap(spot);
}

static bool is_near(const KlMimicHand *hand, KlSpot one, KlSpot other) {
  return kl_rect_meets(kl_rect_around(one, hand->reach), kl_rect_around(other, 0));
}

static const KlMimicSymbol *get_selected(const KlMimicHand *hand) {
  return kl_mimic_drafting_find(hand->draft,
                                (KlMimicAddress){ kl_mimic_draft_get_selected(hand->draft), -1 });
}

/* Pipes */

/* Leaves out a point that is no corner. */
static void append_point(GArray *pipe, KlSpot spot) {
  if (pipe->len >= 2) {
    KlSpot before = g_array_index(pipe, KlSpot, pipe->len - 2), last = get_last(pipe);
    if ((before.x == last.x && last.x == spot.x) || (before.y == last.y && last.y == spot.y))
      g_array_set_size(pipe, pipe->len - 1);
  }
  if (pipe->len == 0 || get_last(pipe).x != spot.x || get_last(pipe).y != spot.y)
    g_array_append_val(pipe, spot);
}

/* With a right angle, the longer leg first. */
static void extend_pipe(GArray *pipe, KlSpot to) {
  KlSpot from = get_last(pipe);
  bool is_across = fabs(to.x - from.x) >= fabs(to.y - from.y);
  append_point(pipe, is_across ? (KlSpot){ to.x, from.y } : (KlSpot){ from.x, to.y });
  append_point(pipe, to);
}

static KlSpot keep_square(KlSpot neighbour, KlSpot from, KlSpot to) {
  return (KlSpot){ neighbour.x == from.x ? to.x : neighbour.x,
                   neighbour.y == from.y ? to.y : neighbour.y };
}

/* The neighbours follow, to keep the angles right; a straight pipe gets a bend instead. */
static GArray *move_point(const GArray *points, guint moved, KlSpot to) {
  GArray *pipe = new_spots();
  KlSpot from = g_array_index(points, KlSpot, moved);
  for (guint i = 0; i < points->len; i++) {
    KlSpot spot = g_array_index(points, KlSpot, i);
    if (points->len == 2 && i == 1) {
      KlSpot fixed = g_array_index(points, KlSpot, 1 - moved);
      append_point(
          pipe, (KlSpot){ fixed.x == from.x ? fixed.x : to.x, fixed.y == from.y ? fixed.y : to.y });
    }
    bool follows = points->len > 2 && (i + 1 == moved || i == moved + 1);
    append_point(pipe, i == moved ? to : follows ? keep_square(spot, from, to) : spot);
  }
  return pipe;
}

void kl_mimic_hand_begin_pipe(KlMimicHand *hand, KlSpot spot) {
  kl_mimic_hand_cancel(hand);
  hand->state = KL_HAND_PIPING;
  hand->end = spot;
  hand->pipe = new_spots();
  append_point(hand->pipe, snap(hand, spot));
}

bool kl_mimic_hand_end_pipe(KlMimicHand *hand, GError **error) {
  g_autoptr(GArray) pipe = g_steal_pointer(&hand->pipe);
  hand->state = KL_HAND_IDLE;
  if (pipe->len < 2)
    return true;
  KlMimicEdit *edit = kl_mimic_drafting_begin(hand->draft);
  guint index = kl_mimic_edit_add(edit, KL_MIMIC_PIPE, (KlSpot){ 0 });
  kl_mimic_edit_set_points(edit, index, (KlSpot *)pipe->data, pipe->len);
  g_autoptr(GArray) added = g_array_append_val(g_array_new(FALSE, FALSE, sizeof index), index);
  return kl_mimic_draft_commit(hand->draft, edit, added, error);
}

/* Handles */

static KlSpot locate_grip(KlRect rect, guint grip) {
  return (KlSpot){ rect.x + rect.width * grips[grip].x, rect.y + rect.height * grips[grip].y };
}

GArray *kl_mimic_hand_list_handles(const KlMimicHand *hand) {
  const KlMimicSymbol *symbol = get_selected(hand);
  if (symbol != NULL && symbol->points != NULL)
    return g_array_copy(symbol->points);
  GArray *handles = new_spots();
  /* What is small on the screen must keep somewhere to be moved by. */
  bool is_small = symbol != NULL && fmin(symbol->rect.width, symbol->rect.height) < 4 * hand->reach;
  for (guint i = 0; symbol != NULL && i < (is_small ? CORNERS : G_N_ELEMENTS(grips)); i++) {
    KlSpot spot = locate_grip(symbol->rect, i);
    g_array_append_val(handles, spot);
  }
  return handles;
}

int kl_mimic_hand_find_handle(const KlMimicHand *hand, KlSpot spot) {
  g_autoptr(GArray) handles = kl_mimic_hand_list_handles(hand);
  for (guint i = 0; i < handles->len; i++)
    if (is_near(hand, g_array_index(handles, KlSpot, i), spot))
      return (int)i;
  return -1;
}

static void stretch(double *start, double *length, double grip, double to) {
  double end = *start + *length;
  if (grip == 0)
    *start = fmin(to, end - KL_MIMIC_MIN_SIDE);
  else if (grip == 1)
    end = fmax(to, *start + KL_MIMIC_MIN_SIDE);
  *length = end - *start;
}

static KlRect resize(const KlMimicHand *hand) {
  KlRect rect = get_selected(hand)->rect;
  KlSpot to = snap(hand, hand->end);
  stretch(&rect.x, &rect.width, grips[hand->handle].x, to.x);
  stretch(&rect.y, &rect.height, grips[hand->handle].y, to.y);
  return rect;
}

GArray *kl_mimic_hand_trace(const KlMimicHand *hand) {
  if (hand->state == KL_HAND_RESHAPING && get_selected(hand)->points != NULL)
    return move_point(get_selected(hand)->points, hand->handle, snap(hand, hand->end));
  GArray *line = hand->state == KL_HAND_PIPING ? g_array_copy(hand->pipe) : new_spots();
  if (hand->state == KL_HAND_PIPING)
    extend_pipe(line, snap(hand, hand->end));
  for (guint i = 0; hand->state == KL_HAND_RESHAPING && i <= CORNERS; i++)
    append_point(line, locate_grip(resize(hand), i % CORNERS));
  return line;
}

static bool reshape(const KlMimicHand *hand, GError **error) {
  guint symbol = (guint)kl_mimic_draft_get_selected(hand->draft);
  KlMimicEdit *edit = kl_mimic_drafting_begin(hand->draft);
  g_autoptr(GArray) line = kl_mimic_hand_trace(hand);
  if (get_selected(hand)->points != NULL)
    kl_mimic_edit_set_points(edit, symbol, (KlSpot *)line->data, line->len);
  else
    kl_mimic_edit_resize(edit, symbol, resize(hand));
  return kl_mimic_draft_commit(hand->draft, edit, NULL, error);
}

/* Selecting */

static bool lies_within(KlRect rect, KlRect band) {
  return rect.x >= band.x && rect.y >= band.y && rect.x + rect.width <= band.x + band.width &&
         rect.y + rect.height <= band.y + band.height;
}

/* Adds what lies wholly in `band`, and toggles `toggled`. Either may be absent. */
static void extend_selection(KlMimicDraft *draft, const KlRect *band, int toggled) {
  const KlMimic *mimic = kl_mimic_draft_get_mimic(draft);
  g_autoptr(GArray) chosen = g_array_new(FALSE, FALSE, sizeof(guint));
  for (guint i = 0; i < mimic->symbols->len; i++)
    if (kl_mimic_draft_is_selected(draft, i) != ((int)i == toggled) ||
        (band != NULL && lies_within(kl_mimic_get_symbol(mimic, i)->rect, *band)))
      g_array_append_val(chosen, i);
  kl_mimic_draft_select(draft, (guint *)chosen->data, chosen->len);
}

/* The button */

void kl_mimic_hand_cancel(KlMimicHand *hand) {
  g_clear_pointer(&hand->pipe, g_array_unref);
  hand->state = KL_HAND_IDLE;
}

static bool lay_point(KlMimicHand *hand, KlSpot spot, GError **error) {
  if (is_near(hand, get_last(hand->pipe), snap(hand, spot)))
    return kl_mimic_hand_end_pipe(hand, error);
  extend_pipe(hand->pipe, snap(hand, spot));
  return true;
}

bool kl_mimic_hand_press(KlMimicHand *hand, KlSpot spot, bool toggles, GError **error) {
  hand->start = hand->end = spot;
  if (hand->state == KL_HAND_PIPING)
    return lay_point(hand, spot, error);
  int handle = toggles ? -1 : kl_mimic_hand_find_handle(hand, spot);
  int hit = kl_mimic_hit(kl_mimic_draft_get_mimic(hand->draft), spot);
  if (toggles)
    extend_selection(hand->draft, NULL, hit);
  else if (handle < 0 && (hit < 0 || !kl_mimic_draft_is_selected(hand->draft, (guint)hit)))
    kl_mimic_draft_select(hand->draft, &(guint){ (guint)hit }, hit >= 0);
  hand->handle = (guint)handle;
  hand->state = handle >= 0 ? KL_HAND_RESHAPING
                : hit < 0   ? KL_HAND_BAND
                : toggles   ? KL_HAND_IDLE
                            : KL_HAND_PRESSED;
  return true;
}

void kl_mimic_hand_move(KlMimicHand *hand, KlSpot spot) {
  hand->end = spot;
  if (hand->state == KL_HAND_PRESSED && !is_near(hand, hand->start, spot))
    hand->state = KL_HAND_MOVING;
}

KlSpot kl_mimic_hand_get_shift(const KlMimicHand *hand) {
  KlSpot by = { hand->end.x - hand->start.x, hand->end.y - hand->start.y };
  return hand->state == KL_HAND_MOVING ? snap(hand, by) : (KlSpot){ 0 };
}

bool kl_mimic_hand_release(KlMimicHand *hand, GError **error) {
  if (hand->state == KL_HAND_PIPING)
    return true;
  const KlMimicHand held = *hand;
  KlRect band = kl_rect_between(held.start, held.end);
  hand->state = KL_HAND_IDLE;
  if (held.state == KL_HAND_MOVING)
    return kl_mimic_drafting_move(held.draft, kl_mimic_hand_get_shift(&held), error);
  if (held.state == KL_HAND_RESHAPING && (band.width > 0 || band.height > 0))
    return reshape(&held, error);
  if (held.state == KL_HAND_BAND)
    extend_selection(held.draft, &band, -1);
  int hit = kl_mimic_hit(kl_mimic_draft_get_mimic(held.draft), held.start);
  if (held.state == KL_HAND_PRESSED)
    kl_mimic_draft_select(held.draft, &(guint){ (guint)hit }, hit >= 0);
  return true;
}
