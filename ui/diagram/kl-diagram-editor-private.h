/* What the diagram editor's files share. */
#pragma once

#include "ui/diagram/kl-diagram-editor.h"
#include "ui/diagram/kl-drafting.h"
#include "ui/diagram/kl-stencil-list.h"

typedef enum {
  KL_DRAG_NONE,
  KL_DRAG_PRESSED, /* and not yet moved */
  KL_DRAG_BAND,
  KL_DRAG_MOVE,
  KL_DRAG_RESIZE,
  KL_DRAG_WIRE,
} KlDragKind;

typedef struct {
  KlDragKind kind;
  bool is_second_press;
  KlSpot start, end;
  KlRect grabbed; /* as it was before the drag */
  KlSpot applied; /* how far the scene's shapes have been moved */
  GArray *kept;   /* the ids that were selected before a band */
} KlDrag;

/* A wire that is being drawn, with the pointer or the keys. */
typedef struct {
  KlPinRef anchor;
  KlPinRef target;
  KlPinRef lifted; /* the input that it was taken off */
} KlWiring;

struct _KlDiagramEditor {
  AdwBin parent_instance;
  KlDiagramTab *tab;
  KlCanvas *canvas;
  KlDrawing *drawing; /* NULL once the tab is closed */
  KlStencilList *palette;
  GtkWidget *variables;
  GtkLabel *advice;
  GSimpleActionGroup *actions;
  const KlScene *scene; /* the last one seen; only to compare */
  bool has_refusal;

  KlPinRef pin, hovered;
  KlDrag drag;
  KlWiring wiring;
  bool has_pointer; /* over the sheet, and used since the keys chose anything */
  KlSpot pointer;   /* in the canvas widget */
};

enum { KL_HANDLE_PIXELS = 8 };

/* kl-diagram-editor.c */

/* The chosen pin of the selected element, or else the input of the selected wire, or NULL. */
KlScenePin *kl_diagram_editor_get_pin(KlDiagramEditor *self);
/* Selects its element too. */
void kl_diagram_editor_choose_pin(KlDiagramEditor *self, const KlScenePin *pin);
/* After any change of the fields above. */
void kl_diagram_editor_update(KlDiagramEditor *self);
/* It is shown until the next press of a key or a button. */
void kl_diagram_editor_refuse(KlDiagramEditor *self, const char *reason);
/* Takes the edit, and tells why if it is refused. */
bool kl_diagram_editor_commit(KlDiagramEditor *self, KlDiagramEdit *edit);
void kl_diagram_editor_reveal_selection(KlDiagramEditor *self);
/* Beside the chosen pin, or else at the pointer, or else in the middle of the view. */
KlPlacement kl_diagram_editor_find_place(KlDiagramEditor *self);
KlPlacement kl_placement_beside(const KlScenePin *pin);
void kl_diagram_editor_place(KlDiagramEditor *self, const KlStencil *stencil, KlPlacement where);
GPtrArray *kl_diagram_editor_search(KlDiagramEditor *self, const char *query, KlPinRef pin,
                                    const KlSceneShape *box);
/* What a double click does. */
void kl_diagram_editor_open_selection(KlDiagramEditor *self);
/* Joins the wire that is being drawn to its target. */
void kl_diagram_editor_finish_wire(KlDiagramEditor *self);

/* kl-diagram-editor-commands.c */
void kl_diagram_editor_enable_commands(KlDiagramEditor *self);

/* kl-diagram-editor-keys.c */
void kl_diagram_editor_add_keys(KlDiagramEditor *self);

/* kl-diagram-editor-menus.c */
void kl_diagram_editor_add_commands(KlDiagramEditor *self);

/* kl-diagram-editor-overlay.c */
void kl_diagram_editor_paint(KlDiagramEditor *self, const KlCanvasFrame *frame);

/* kl-diagram-editor-pointer.c */
void kl_diagram_editor_add_pointer(KlDiagramEditor *self);
/* Gives up the drag or the wire. False if there was none. */
bool kl_diagram_editor_cancel(KlDiagramEditor *self);

/* kl-diagram-editor-prompts.c */
void kl_diagram_editor_ask_stencil(KlDiagramEditor *self, KlPlacement where, const char *typed);
/* These two are about the selected element. */
void kl_diagram_editor_ask_text(KlDiagramEditor *self);
void kl_diagram_editor_ask_order(KlDiagramEditor *self);
void kl_diagram_editor_ask_new_block(KlDiagramEditor *self);
void kl_diagram_editor_ask_new_program(KlDiagramEditor *self);
void kl_diagram_editor_ask_diagram_name(KlDiagramEditor *self);
