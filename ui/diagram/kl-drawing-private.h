/* What a drawing's files share. */
#pragma once

#include "ui/diagram/kl-drawing.h"

struct _KlDrawing {
  GObject parent_instance;
  KlDocument *document;
  KlRunner *runner;
  guint idle;
  char *diagram_name, *instance_name; /* what is wanted; either may be NULL */
  KlScene *scene;
  KlPainter *painter;
  char *problem;
  bool is_behind; /* the scene of a text waits for a build */

  GArray *selection;
  bool has_wire;
  uint64_t wire_element; /* where the selected wire ends */
  uint32_t wire_input;
};

/* Drops what the scene lacks, or all. Returns whether there was any. */
bool kl_drawing_prune_selection(KlDrawing *self, bool drops_all);
/* Selects the KlSceneShape elements. */
void kl_drawing_select_shapes(KlDrawing *self, const GPtrArray *shapes);
