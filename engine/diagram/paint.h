/* Paints scenes with cairo, for the window and for files alike. */
#pragma once

#include "engine/diagram/live.h"
#include "engine/diagram/palette.h"

#include <cairo.h>

/* Wires heed SELECTED, HIGHLIGHTED and DIMMED. */
typedef enum {
  KL_MARK_SELECTED = 1 << 0,
  KL_MARK_HIGHLIGHTED = 1 << 1, /* under the pointer, or on the trail of a "why" */
  KL_MARK_CURRENT = 1 << 2,     /* it is about to run */
  KL_MARK_HAS_BREAKPOINT = 1 << 3,
  KL_MARK_DIMMED = 1 << 4, /* the cycle skipped it */
  KL_MARK_COVERED = 1 << 5,
  KL_MARK_UNCOVERED = 1 << 6,
  KL_MARK_FOUND = 1 << 7, /* by a search */
  KL_MARK_HAS_DISABLED_BREAKPOINT = 1 << 8,
} KlMarks;

/* All but the palette may be left zero. */
typedef struct {
  const KlPalette *palette;
  KlLive live;
  /* These give KlMarks, and are asked only about what is in view. */
  unsigned (*mark_shape)(const KlSceneShape *shape, gpointer data);
  unsigned (*mark_wire)(const KlWire *wire, gpointer data);
  gpointer data;
  const KlSceneShape *stepped; /* a computed text that the run is inside */
  int stepped_line;            /* from 1 */
  bool has_grid;
  bool is_transparent; /* the paper is not painted */
  bool is_vector;      /* the surface has no pixels to align lines with, and no zoom hides text */
} KlLook;

/* It keeps the scene's index and laid-out texts between frames. Use it on one thread. */
typedef struct KlPainter KlPainter;

/* The scene is borrowed. */
KlPainter *kl_painter_new(const KlScene *scene);
void kl_painter_free(KlPainter *painter);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlPainter, kl_painter_free)

/* For another scene, or for the same one after its shapes or routes have moved. */
void kl_painter_set_scene(KlPainter *painter, const KlScene *scene);
const KlSceneIndex *kl_painter_get_index(const KlPainter *painter);

/* Paints `view`, which is in the scene's units, `zoom` times as large and with its corner at the
 * origin of `cairo`. Far out, texts and small marks are left out, which also makes an overview. */
void kl_painter_paint(KlPainter *painter, cairo_t *cairo, KlRect view, double zoom,
                      const KlLook *look);
