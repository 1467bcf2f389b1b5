/* The picture of a program's document, with no display. The text is the only truth: the scene is
 * made anew when that changes, and gets types, values and errors from a build of the same text.
 * A program that is written as text is drawn from each build, and its shapes' ids are their
 * indices.
 *
 * Signals, none with parameters:
 *   scene-changed      pointers into the former scene, file and index are void
 *   moved              after the above, if it is of another diagram or instance
 *   selection-changed */
#pragma once

#include "engine/diagram/paint.h"
#include "ui/model/kl-runner.h"

#define KL_TYPE_DRAWING (kl_drawing_get_type())
G_DECLARE_FINAL_TYPE(KlDrawing, kl_drawing, KL, DRAWING, GObject)

KlDrawing *kl_drawing_new(KlDocument *document, KlRunner *runner);
KlDocument *kl_drawing_get_document(KlDrawing *self);
KlRunner *kl_drawing_get_runner(KlDrawing *self);

/* Edits are taken in when idle, before the next frame. This does it now. */
void kl_drawing_catch_up(KlDrawing *self);
/* Never NULL, but its `file` and `diagram` are for a text, or if there is nothing to show. An
 * editor may move its shapes and routes for the time of a drag, and then calls
 * kl_drawing_note_moves(). */
KlScene *kl_drawing_get_scene(KlDrawing *self);
void kl_drawing_note_moves(KlDrawing *self);
/* Makes the scene from the text again, undoing such moves. */
void kl_drawing_rebuild(KlDrawing *self);
KlPainter *kl_drawing_get_painter(KlDrawing *self);
const KlSceneIndex *kl_drawing_get_index(KlDrawing *self);
/* Why there is nothing to show, or NULL. */
const char *kl_drawing_get_problem(KlDrawing *self);

/* Whether the scene is of a text as it was before the latest edits. */
bool kl_drawing_is_behind(KlDrawing *self);
/* Whether the scene is of the running program, so that the run's values fit it. */
bool kl_drawing_is_running(KlDrawing *self);
/* The element where the run's selected frame is, if that is in this instance; else NULL. */
KlSceneShape *kl_drawing_find_paused(KlDrawing *self);

/* KlUnit: what the file has to show, instances included. */
GPtrArray *kl_drawing_list_units(KlDrawing *self);
/* Shows and selects the element of the selected frame. False if that is in no diagram here. */
bool kl_drawing_show_pause(KlDrawing *self);
/* By the name of a unit or an instance, or of a diagram for any of its instances. */
void kl_drawing_show(KlDrawing *self, const char *name);
/* Shows and selects what is at a place of the text. False if that is in no diagram. */
bool kl_drawing_go_to(KlDrawing *self, KlPosition position);

/* The selection is some elements or else a wire, and outlives the scene. */

/* uint64_t: the ids of the elements, in the order of their selection. */
const GArray *kl_drawing_get_selection(KlDrawing *self);
bool kl_drawing_is_selected(KlDrawing *self, const KlSceneShape *shape);
/* NULL unless it is the only one. */
KlSceneShape *kl_drawing_get_selected_shape(KlDrawing *self);
KlWire *kl_drawing_get_selected_wire(KlDrawing *self);
/* Catches up first, so the ids may be of elements that have just been added. */
void kl_drawing_select(KlDrawing *self, const uint64_t *ids, guint count);
/* `shape` may be NULL. */
void kl_drawing_select_shape(KlDrawing *self, const KlSceneShape *shape);
void kl_drawing_toggle_shape(KlDrawing *self, const KlSceneShape *shape);
void kl_drawing_select_wire(KlDrawing *self, const KlWire *wire);
/* By its element's id; NULL if there is none. */
KlSceneShape *kl_drawing_find_shape(KlDrawing *self, uint64_t id);
