/* What the parts of an edit share. An “element” is a child of <FBD>, a “pin” is a block's
 * <variable> or else the element itself, and a “wire” is a <connection>. */
#pragma once

#include "engine/diagram/dom.h"
#include "engine/diagram/edit.h"

struct KlDiagramEdit {
  KlFbdFile *original;
  KlDom *dom;
  GError *error;        /* the first refusal */
  xmlNode *unit;        /* the <pou> that is changed, or NULL */
  GHashTable *elements; /* of that: uint64_t to xmlNode */
  uint64_t last_id;

  KlFbdFile *current; /* as it was at `current_revision` */
  guint current_revision;
  /* Sets of xmlNode that await kl_edit_settle(). */
  GHashTable *resized, *moved, *rewired;
  GHashTable *unsettled; /* the units of all those */
  GHashTable *placed;    /* the units that have been through kl_edit_fix_positions() */
};

/* edit.c. Those that find or check refuse by themselves, and fail after any refusal. */
void kl_edit_refuse(KlDiagramEdit *edit, const char *format, ...) G_GNUC_PRINTF(2, 3);
bool kl_edit_check_text(KlDiagramEdit *edit, const char *text);
bool kl_edit_check_name(KlDiagramEdit *edit, const char *name);
bool kl_edit_check_unit(KlDiagramEdit *edit);
/* The <FBD> of the unit that is changed, ready for new elements. */
xmlNode *kl_edit_require_body(KlDiagramEdit *edit);
xmlNode *kl_edit_require_element(KlDiagramEdit *edit, uint64_t id);
xmlNode *kl_edit_require_block(KlDiagramEdit *edit, uint64_t id);
/* A set of xmlNode, which is empty after a refusal. */
GHashTable *kl_edit_require_elements(KlDiagramEdit *edit, const uint64_t *ids, guint count);
xmlNode *kl_edit_require_unit(KlDiagramEdit *edit, const char *name);

void kl_edit_enter(KlDiagramEdit *edit, xmlNode *unit);
/* The file as it is now, read again if need be; NULL after a refusal. */
KlFbdFile *kl_edit_read(KlDiagramEdit *edit);
/* The same for one of its units. */
const KlDiagram *kl_edit_read_unit(KlDiagramEdit *edit, xmlNode *unit);
GPtrArray *kl_edit_list_units(const KlDiagramEdit *edit);
xmlNode *kl_edit_find_unit(const KlDiagramEdit *edit, const char *name);
xmlNode *kl_edit_find_body(xmlNode *unit);
/* The <pou> that it is in. */
xmlNode *kl_edit_get_unit(xmlNode *node);
GHashTable *kl_edit_index(xmlNode *body);
bool kl_edit_get_id(const xmlNode *node, const char *attribute, uint64_t *id);
void kl_edit_set_id(xmlNode *node, const char *attribute, uint64_t id);
/* Gives the element a fresh id. */
uint64_t kl_edit_register(KlDiagramEdit *edit, xmlNode *element);
/* Puts it into one of the sets above. */
void kl_edit_mark(KlDiagramEdit *edit, GHashTable *set, xmlNode *node);
bool kl_edit_is_same_name(const char *one, const char *other);
/* Its child, or NULL, whose attribute is that name. */
xmlNode *kl_edit_find_named(xmlNode *parent, const char *attribute, const char *name);
/* The element inside <addData><data name="…">. */
xmlNode *kl_edit_find_data(xmlNode *owner, const char *name);
/* Gives the file our version, as any that holds data of ours must have. */
void kl_edit_declare_format(const xmlNode *anywhere);
xmlNode *kl_edit_add_data(xmlNode *owner, const char *name, const char *tag);

/* edit-elements.c */
/* A set of the keys of its instances and variables, or else of its connectors. */
GHashTable *kl_edit_list_names(xmlNode *unit, bool of_connectors);
/* "Насос1", "Насос2" …: the first that is not in the set, which gets it. */
char *kl_edit_take_name(GHashTable *taken, const char *stem);
void kl_edit_rename_instance(KlDiagramEdit *edit, const char *name, const char *new_name);

/* edit-pins.c */
/* xmlNode, in the order of KlFbdElement. */
GPtrArray *kl_edit_list_pins(xmlNode *element, bool are_outputs);
xmlNode *kl_edit_require_pin(KlDiagramEdit *edit, KlPinAddress address);
xmlNode *kl_edit_add_pin(KlDiagramEdit *edit, xmlNode *block, const char *name, bool is_output,
                         xmlNode *before);
/* See kl_diagram_edit_sync_pins(). */
void kl_edit_sync(KlDiagramEdit *edit, xmlNode *block, const KlUnit *callee);
void kl_edit_sync_with_diagram(KlDiagramEdit *edit, xmlNode *block, const KlDiagram *diagram);
void kl_edit_rename_pin(KlDiagramEdit *edit, xmlNode *block, const char *name,
                        const char *new_name);

/* edit-wires.c */
xmlNode *kl_edit_find_wire(xmlNode *input);
/* The element of a wire's output, by kl_edit_index(); NULL if it dangles. */
xmlNode *kl_edit_get_wire_start(GHashTable *elements, const xmlNode *wire);
/* xmlNode: the wires from that output of a block, each made to name it. */
GPtrArray *kl_edit_list_wires_from(xmlNode *block, const xmlNode *output);

/* edit-geometry.c */
void kl_edit_set_spot(KlDiagramEdit *edit, xmlNode *node, KlSpot spot);
void kl_edit_set_rect(KlDiagramEdit *edit, xmlNode *element, KlRect rect);
/* Moves its <position> children. */
void kl_edit_shift(KlDiagramEdit *edit, xmlNode *node, KlSpot by);

/* edit-scene.c */
/* Measures and routes what awaits it. */
void kl_edit_settle(KlDiagramEdit *edit);
/* If the file leaves the placing to the reader, writes down what is shown, so that it stays. */
void kl_edit_fix_positions(KlDiagramEdit *edit);
/* A picture of the unit as it is now; NULL after a refusal. */
KlScene *kl_edit_make_scene(KlDiagramEdit *edit, xmlNode *unit);

/* edit-variables.c */
xmlNode *kl_edit_find_variable(xmlNode *unit, const char *name);
void kl_edit_declare_instance(KlDiagramEdit *edit, const char *name, const char *type);
/* In its boxes, its computed texts, and the pins of the blocks that stand for it. */
void kl_edit_rename_uses(KlDiagramEdit *edit, xmlNode *unit, const char *name,
                         const char *new_name);

/* edit-file.c */
/* xmlNode: the blocks in the file that stand for the unit. */
GPtrArray *kl_edit_list_users(const KlDiagramEdit *edit, const xmlNode *unit);
