/* Changing a file of diagrams. An edit starts from the file as it was read, takes any number of
 * changes, and gives the file's new text, in which all else is as it was, byte for byte.
 *
 * It is all or nothing. After a change is refused the later ones do nothing, those that give an id
 * give 0, and kl_diagram_edit_finish() tells the first cause. */
#pragma once

#include "engine/diagram/scene.h"
#include "engine/library/catalogue.h"

typedef struct KlDiagramEdit KlDiagramEdit;

typedef struct {
  uint64_t id;
  const char *name; /* as it is in the file; of a box or a connector, NULL or empty */
  bool is_output;
} KlPinAddress;

static inline KlPinAddress kl_fbd_pin_get_address(const KlFbdPin *pin) {
  return (KlPinAddress){ pin->element->id, pin->name, pin->is_output };
}

/* edit.c */

/* `diagram` names the one that is changed. It may be NULL for changes to the list of diagrams. */
KlDiagramEdit *kl_diagram_edit_begin(KlFbdFile *file, const char *diagram);
/* The new text, in which changed shapes have their measured sizes and their wires new routes.
 * NULL if a change was refused. The edit is still to be freed. */
char *kl_diagram_edit_finish(KlDiagramEdit *edit, GError **error);
void kl_diagram_edit_free(KlDiagramEdit *edit);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlDiagramEdit, kl_diagram_edit_free)

/* edit-elements.c. Those that add give the new id; `at` is the top left corner. */

/* With all its pins but the instance number. */
uint64_t kl_diagram_edit_add_block(KlDiagramEdit *edit, const KlEntry *entry, KlSpot at);
/* Of a user's function or diagram. It gets an instance name, which is declared. */
uint64_t kl_diagram_edit_add_call(KlDiagramEdit *edit, const KlUnit *callee, KlSpot at);
/* A box, a connector, a continuation or a comment; a constant is a KL_FBD_READ. A connector whose
 * text is NULL gets a fresh name. */
uint64_t kl_diagram_edit_add(KlDiagramEdit *edit, KlFbdKind kind, const char *text, KlSpot at);
/* A computed text; a `text` of NULL gives a small one to start from. */
uint64_t kl_diagram_edit_add_text(KlDiagramEdit *edit, KlDialect dialect, const char *text,
                                  KlSpot at);
/* With their wires, and the declarations of their instances. */
void kl_diagram_edit_delete(KlDiagramEdit *edit, const uint64_t *ids, guint count);
/* Of anything but a block. A connector's continuations follow it, and so do a text's pins. */
void kl_diagram_edit_set_text(KlDiagramEdit *edit, uint64_t id, const char *text);
/* An empty name takes it away. */
void kl_diagram_edit_set_instance_name(KlDiagramEdit *edit, uint64_t id, const char *name);
/* 0 leaves it to the data. */
void kl_diagram_edit_set_order(KlDiagramEdit *edit, uint64_t id, uint64_t order);
void kl_diagram_edit_clear_orders(KlDiagramEdit *edit);

/* edit-pins.c */

void kl_diagram_edit_set_negated(KlDiagramEdit *edit, KlPinAddress pin, bool is_negated);
void kl_diagram_edit_set_edge(KlDiagramEdit *edit, KlPinAddress pin, KlEdge edge);
/* These two are for an input that repeats. A NULL name removes the last; those after one move up,
 * with their wires. */
void kl_diagram_edit_add_input(KlDiagramEdit *edit, uint64_t id);
void kl_diagram_edit_remove_input(KlDiagramEdit *edit, uint64_t id, const char *name);
/* EN and ENO. */
void kl_diagram_edit_show_enable(KlDiagramEdit *edit, uint64_t id, bool is_shown);
/* A library function's optional instance number. */
void kl_diagram_edit_show_number(KlDiagramEdit *edit, uint64_t id, bool is_shown);
/* Gives a block the pins that its callee has now; wires stay with the names. `callee` may be NULL
 * for a computed text or a diagram of this file, whose blocks follow edits by themselves. */
void kl_diagram_edit_sync_pins(KlDiagramEdit *edit, uint64_t id, const KlUnit *callee);

/* edit-wires.c. A wire goes by its input. See fit.h for the types. */

/* An output and an input, in either order. It replaces the input's wire, and is marked as a delay
 * if it closes a loop that has none. */
void kl_diagram_edit_connect(KlDiagramEdit *edit, KlPinAddress one, KlPinAddress other);
void kl_diagram_edit_disconnect(KlDiagramEdit *edit, KlPinAddress input);
void kl_diagram_edit_set_delay(KlDiagramEdit *edit, KlPinAddress input, bool is_delayed);

/* edit-geometry.c and edit-scene.c */

typedef enum {
  KL_ALIGNMENT_LEFT,
  KL_ALIGNMENT_CENTRE,
  KL_ALIGNMENT_RIGHT,
  KL_ALIGNMENT_TOP,
  KL_ALIGNMENT_MIDDLE,
  KL_ALIGNMENT_BOTTOM,
} KlAlignment;

void kl_diagram_edit_move(KlDiagramEdit *edit, const uint64_t *ids, guint count, KlSpot by);
/* Only a comment can be resized. */
void kl_diagram_edit_resize(KlDiagramEdit *edit, uint64_t id, KlRect rect);
void kl_diagram_edit_align(KlDiagramEdit *edit, const uint64_t *ids, guint count,
                           KlAlignment alignment);
/* Makes the gaps equal, to the grid. The first and the last stay. */
void kl_diagram_edit_distribute(KlDiagramEdit *edit, const uint64_t *ids, guint count,
                                bool is_vertical);
/* Writes the positions, sizes, pins and routes of a picture of this diagram. */
void kl_diagram_edit_store(KlDiagramEdit *edit, const KlScene *scene);
void kl_diagram_edit_lay_out(KlDiagramEdit *edit);

/* edit-clipboard.c */

/* The elements and the wires between them, as a small PLCopen file. NULL if it is refused. An edit
 * that only copies is freed without being finished. */
char *kl_diagram_edit_copy(KlDiagramEdit *edit, const uint64_t *ids, guint count);
/* Adds what is in the first diagram of any PLCopen text, moved by `offset`. Gives the new ids, as
 * uint64_t. */
GArray *kl_diagram_edit_paste(KlDiagramEdit *edit, const char *text, KlSpot offset);

/* edit-variables.c. The blocks of this diagram, in this file, follow its inputs and outputs. */

/* These two take the name, type, section, is_constant, initial and comment; the last two may be
 * NULL. In a change, KL_TYPE_NONE keeps the type, and a new name goes into the diagram's boxes and
 * computed texts too. */
void kl_diagram_edit_add_variable(KlDiagramEdit *edit, const KlFbdVariable *variable);
void kl_diagram_edit_change_variable(KlDiagramEdit *edit, const char *name,
                                     const KlFbdVariable *variable);
void kl_diagram_edit_remove_variable(KlDiagramEdit *edit, const char *name);

/* edit-file.c */

/* A program or a block. The changes that follow are to it. */
void kl_diagram_edit_add_diagram(KlDiagramEdit *edit, const char *name, KlPouKind kind);
/* With its uses in this file. */
void kl_diagram_edit_rename_diagram(KlDiagramEdit *edit, const char *name, const char *new_name);
/* Refused while a block in this file stands for it. */
void kl_diagram_edit_remove_diagram(KlDiagramEdit *edit, const char *name);

/* A new file with one empty program, whose name must be a valid one. */
char *kl_diagram_format_file(const char *program);
