/* A picture of a diagram or of a text program: shapes, pins and wires, in units that are pixels at
 * a zoom of 100 %. It knows nothing of a display; the window and `klapan render` paint the same
 * one.
 */
#pragma once

#include "engine/lang/fbd/instance.h"

/* Corners, pins and bends lie on this grid, unless a file puts them elsewhere. */
enum { KL_SCENE_GRID = 10 };

typedef struct {
  double x, y, width, height;
} KlRect;

typedef struct KlSceneShape KlSceneShape;

typedef struct {
  KlSceneShape *shape;
  const char *name; /* as it is shown; may be empty */
  bool is_output, is_negated;
  KlEdge edge;
  KlSpot offset; /* from the shape's corner: inputs are on its left side, outputs on its right */
  KlType type;   /* KL_TYPE_NONE if it is not known */
  const KlPin *descriptor; /* of a library function's */
  const KlExpr *value;     /* of an output, for when it has no wire; or NULL */
  const KlFbdPin *written; /* NULL in a picture of text */
} KlScenePin;

typedef enum {
  KL_SHAPE_BLOCK,
  KL_SHAPE_TEXT, /* a computed text */
  KL_SHAPE_BOX,  /* a variable, a constant or an expression */
  KL_SHAPE_CONNECTOR,
  KL_SHAPE_CONTINUATION,
  KL_SHAPE_COMMENT,
  KL_SHAPE_FRAME, /* a branch or a loop of a text: it lies under the shapes that it holds */
  KL_SHAPE_OTHER,
} KlSceneShapeKind;

struct KlSceneShape {
  KlSceneShapeKind kind;
  uint32_t index;      /* in the scene */
  KlRect rect;         /* all that is drawn of it lies within KL_SHAPE_MARGIN of this */
  const char *title;   /* a block's type, a box's expression, a frame's heading */
  const char *caption; /* an instance's name, a variable's position; or NULL */
  const char *text;    /* the lines of a comment or of a computed text; or NULL */
  uint32_t number;     /* in the order of execution; 0 for none */
  KlScenePin *inputs, *outputs;
  uint32_t input_count, output_count;
  KlSceneShape *frame; /* the one that holds it, or NULL */

  KlOrigin origin;             /* of its element, or of its words in the text */
  KlOrigin statement;          /* of the statement that runs it; the source is NULL if none does */
  const KlFbdElement *element; /* NULL in a picture of text */
  const KlInvocation *call;    /* or NULL */
  const KlUnit *callee;        /* what can be entered, or NULL */
  const KlVariable *variable;  /* that a box stands for, or NULL */
  const KlExpr *test;          /* a frame's condition or selector, or NULL */
  const char *error, *warning; /* the first of each, or NULL */
};

enum { KL_SHAPE_MARGIN = 20 };

typedef struct {
  uint32_t index;        /* in the scene */
  KlScenePin *from, *to; /* `from` is NULL if the wire dangles */
  GArray *route;         /* KlSpot, from pin to pin, at right angles; empty until it is routed */
  bool is_delayed;       /* it gives the value of the cycle before */
  const KlExpr *value;   /* NULL if it is not known; in a diagram, a variable or a constant */
} KlWire;

typedef struct {
  const char *title;
  GPtrArray *shapes; /* KlSceneShape; a frame comes before what it holds */
  GPtrArray *wires;  /* KlWire */
  KlTree *tree;      /* a reference to what the pointers lead into; either may be NULL */
  KlFbdFile *file;
  const KlDiagram *diagram; /* of that file; NULL in a picture of text */
  const KlUnit *unit;       /* NULL if it has not been compiled */
  KlArena *arena;
} KlScene;

/* Takes references; either may be NULL. */
KlScene *kl_scene_new(KlTree *tree, KlFbdFile *file);
void kl_scene_free(KlScene *scene);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlScene, kl_scene_free)

/* It shares only what is immutable, so another thread may paint it while `scene` is edited. */
KlScene *kl_scene_copy(const KlScene *scene);

/* A copy that lives as long as the scene; NULL stays NULL. */
const char *kl_scene_keep(KlScene *scene, const char *text);
/* Its pins have empty names, and it has no size yet. */
KlSceneShape *kl_scene_add_shape(KlScene *scene, KlSceneShapeKind kind, const char *title,
                                 uint32_t inputs, uint32_t outputs);
KlWire *kl_scene_add_wire(KlScene *scene, KlScenePin *from, KlScenePin *to);

static inline KlSpot kl_scene_pin_get_spot(const KlScenePin *pin) {
  return (KlSpot){ pin->shape->rect.x + pin->offset.x, pin->shape->rect.y + pin->offset.y };
}

/* Whether it lies under the wires. */
static inline bool kl_shape_is_backdrop(const KlSceneShape *shape) {
  return shape->kind == KL_SHAPE_FRAME || shape->kind == KL_SHAPE_COMMENT;
}
