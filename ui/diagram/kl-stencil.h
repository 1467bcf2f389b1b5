/* What can be put on a sheet: elements, variables, the project's blocks and the library's. */
#pragma once

#include "engine/diagram/edit.h"

#include <glib-object.h>

#define KL_TYPE_STENCIL (kl_stencil_get_type())
G_DECLARE_FINAL_TYPE(KlStencil, kl_stencil, KL, STENCIL, GObject)

/* It points into no build, so it outlives them. */
struct _KlStencil {
  GObject parent_instance;
  KlFbdKind kind;
  char *title, *detail, *summary; /* the last two may be NULL */
  const char *group;
  char *text;           /* of a box, or the name of a user's block; NULL if it is yet to be typed */
  const KlEntry *entry; /* of a library function */
  KlDialect dialect;    /* of a computed text */
  KlType declared;      /* unless KL_TYPE_NONE, `text` is first declared as a local of this type */
};

typedef struct {
  const KlTree *tree;       /* may be NULL */
  const KlDiagram *diagram; /* that is being drawn */
  const KlScenePin *pin;    /* to which it will be wired, or NULL */
  const KlFbdElement *box;  /* whose text is being typed, or NULL */
} KlStencilScope;

/* KlStencil, best first; for a blank query, all of them by group. What is typed is also offered as
 * a constant, an expression or a new variable. */
GPtrArray *kl_stencil_search(const KlStencilScope *scope, const char *query);
/* Gives the new element's id. */
uint64_t kl_stencil_add(const KlStencil *self, KlDiagramEdit *edit, const KlTree *tree, KlSpot at);
/* Declares its variable, if that is a new one. */
void kl_stencil_declare(const KlStencil *self, KlDiagramEdit *edit);

/* The unit that a block of this type calls, or NULL. */
const KlUnit *kl_stencil_find_callee(const KlTree *tree, const char *type);

static inline bool kl_fbd_kind_is_box(KlFbdKind kind) {
  return kind == KL_FBD_READ || kind == KL_FBD_WRITE || kind == KL_FBD_READ_WRITE;
}
