/* Changing a drawing, with no display. Each change is one step of its document's undo, which is
 * thus the same for the picture and for the XML. One that is refused changes nothing. */
#pragma once

#include "engine/diagram/fit.h"
#include "ui/diagram/kl-drawing.h"
#include "ui/diagram/kl-stencil.h"

/* A pin that outlives the scene. All zeros are no pin. */
typedef struct {
  bool is_set, is_output;
  uint64_t id;
  uint32_t index;
} KlPinRef;

/* These two take and give NULL for no pin. */
KlPinRef kl_pin_ref(const KlScenePin *pin);
KlScenePin *kl_drafting_find_pin(KlDrawing *drawing, KlPinRef ref);

/* Whether it shows a diagram that can be changed. */
bool kl_drafting_is_possible(KlDrawing *drawing);
/* Brings the scene's types up to date, which may replace the scene. Gives the tree, or NULL. */
const KlTree *kl_drafting_compile(KlDrawing *drawing);
/* Of the diagram in the scene. */
KlDiagramEdit *kl_drafting_begin(KlDrawing *drawing);
/* Takes the edit. The scene is replaced when it next catches up. */
bool kl_drafting_commit(KlDrawing *drawing, KlDiagramEdit *edit, GError **error);
/* If the step was in another diagram of the file, that one is shown. */
void kl_drafting_undo(KlDrawing *drawing, bool is_redo);

typedef struct {
  KlSpot spot;   /* for its middle or, if it is wired, for its pin */
  bool is_exact; /* or else it goes to the nearest free space */
  KlPinRef pin;  /* to wire it to */
} KlPlacement;

/* These select what they add. */
bool kl_drafting_place(KlDrawing *drawing, const KlStencil *stencil, KlPlacement where,
                       GError **error);
/* In the free space nearest to `middle`, or if that is NULL, to where it was copied from. */
bool kl_drafting_paste(KlDrawing *drawing, const char *text, const KlSpot *middle, GError **error);
char *kl_drafting_copy(KlDrawing *drawing);

/* Of a wire between two pins, in either order. Unless it fits silently, `reason` says why; it may
 * be NULL. */
KlFit kl_drafting_fit(KlDrawing *drawing, const KlScenePin *one, const KlScenePin *other,
                      char **reason);
/* `lifted` is an input whose wire this one replaces, or NULL. */
bool kl_drafting_connect(KlDrawing *drawing, const KlScenePin *one, const KlScenePin *other,
                         const KlScenePin *lifted, GError **error);

/* Moves the selection in the scene alone, with its wires, for the time of a drag. */
void kl_drafting_shift(KlDrawing *drawing, KlSpot by);

double kl_drafting_snap(double coordinate);
