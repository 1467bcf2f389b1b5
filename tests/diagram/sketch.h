/* A diagram, written element by element, and then compiled, run and painted. */
#pragma once

#include "engine/diagram/from-diagram.h"
#include "engine/diagram/paint.h"
#include "tests/support/rig.h"

typedef struct {
  GString *body; /* the XML of its elements */
  int last_id;
  const char *table; /* the variable table, or NULL */

  /* Once it is built. */
  KlDiagnostics *diagnostics;
  KlTree *tree;
  const KlFbdInstance *instance;
  KlScene *scene;
  KlPainter *painter;
  KlRig *rig; /* NULL after errors */
} Sketch;

Sketch *sketch_new(void);
void sketch_free(Sketch *sketch);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(Sketch, sketch_free)

/* These add an element with no position, and return its id, which counts from 1. */
int sketch_read(Sketch *sketch, const char *expression);
int sketch_write(Sketch *sketch, const char *variable, int source);
/* It has two inputs. `outputs` are names with spaces between; wires come from the first. */
int sketch_block(Sketch *sketch, const char *type, const char *first, int first_source,
                 const char *second, int second_source, const char *outputs);
/* пл<n> → ТЗ of 4 s → ИЛИ with пл<n> + 1 → пл<n> + 2. */
void sketch_timed_network(Sketch *sketch, int n);

KlSource *sketch_make_source(const Sketch *sketch);
void sketch_build(Sketch *sketch);
KlSceneShape *sketch_get_shape(const Sketch *sketch, int id);
/* Light, and live if it runs. */
KlLook sketch_get_look(const Sketch *sketch);
