/* What the pointer does to a draft that has a panel, with no display: it selects, moves, resizes
 * and lays pipes. Spots are the panel's. Nothing changes until the button is released. */
#pragma once

#include "ui/mimic-editor/kl-mimic-drafting.h"

typedef enum {
  KL_HAND_IDLE,
  KL_HAND_PRESSED, /* on a symbol, and not yet far enough to move it */
  KL_HAND_MOVING,
  KL_HAND_BAND,
  KL_HAND_RESHAPING, /* by a handle */
  KL_HAND_PIPING,    /* lasts from click to click */
} KlHandState;

typedef struct {
  KlMimicDraft *draft; /* borrowed */
  KlHandState state;
  double reach;     /* how near is on a handle, and not yet a drag */
  bool is_off_grid; /* the user asks for no snapping */
  KlSpot start, end;
  guint handle;
  GArray *pipe; /* KlSpot: those laid so far */
} KlMimicHand;

/* Gives up what is under way, and frees what it holds. */
void kl_mimic_hand_cancel(KlMimicHand *hand);
/* `toggles` is for Shift. While piping, a press lays a point, or on the last one ends the pipe. */
bool kl_mimic_hand_press(KlMimicHand *hand, KlSpot spot, bool toggles, GError **error);
void kl_mimic_hand_move(KlMimicHand *hand, KlSpot spot);
bool kl_mimic_hand_release(KlMimicHand *hand, GError **error);

void kl_mimic_hand_begin_pipe(KlMimicHand *hand, KlSpot spot);
/* A pipe of one point is dropped. */
bool kl_mimic_hand_end_pipe(KlMimicHand *hand, GError **error);

/* KlSpot: a lone selected pipe's points, or another symbol's corners and the middles of its sides.
 */
GArray *kl_mimic_hand_list_handles(const KlMimicHand *hand);
/* The index of the one at that spot, or -1. */
int kl_mimic_hand_find_handle(const KlMimicHand *hand, KlSpot spot);
/* How far the selection is being moved. */
KlSpot kl_mimic_hand_get_shift(const KlMimicHand *hand);
/* KlSpot: the pipe, or the outline, as it would become; empty unless reshaping or piping. */
GArray *kl_mimic_hand_trace(const KlMimicHand *hand);
