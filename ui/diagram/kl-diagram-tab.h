/* The tab of a file of diagrams, or the pane that shows a text as one. Its drawing has the scene,
 * the selection and their signals.
 *
 * An editor adds its controllers to the canvas, and paints over the diagram from the canvas's
 * "paint" signal. A press of the primary button selects what is under it before any drag begins;
 * a gesture that claims the press in the capture phase prevents that.
 *
 * Signal:
 *   activated (const KlHit *) -> gboolean  a double click, or Enter on the selection. Unless a
 *     handler returns TRUE, the tab enters the block or opens the value's popover */
#pragma once

#include "ui/diagram/kl-canvas.h"
#include "ui/diagram/kl-live-diagram.h"

#include <adwaita.h>

#define KL_TYPE_DIAGRAM_TAB (kl_diagram_tab_get_type())
G_DECLARE_FINAL_TYPE(KlDiagramTab, kl_diagram_tab, KL, DIAGRAM_TAB, AdwBin)

KlDiagramTab *kl_diagram_tab_new(KlDocument *document, KlRunner *runner);
KlDrawing *kl_diagram_tab_get_drawing(KlDiagramTab *self);
KlLiveDiagram *kl_diagram_tab_get_live(KlDiagramTab *self);
KlCanvas *kl_diagram_tab_get_canvas(KlDiagramTab *self);

/* What is at a point of the canvas widget. */
KlHit kl_diagram_tab_hit(KlDiagramTab *self, double x, double y);
/* Selects what is at a place of the text, and scrolls to it. False if that is in no diagram. */
bool kl_diagram_tab_go_to(KlDiagramTab *self, KlPosition position);
/* The same for the run's selected frame. */
bool kl_diagram_tab_show_pause(KlDiagramTab *self);
/* See kl_drawing_show(). `element` is the id of one to select, or NULL. */
void kl_diagram_tab_show(KlDiagramTab *self, const char *name, const uint64_t *element);
void kl_diagram_tab_open_search(KlDiagramTab *self);
void kl_diagram_tab_find_again(KlDiagramTab *self, bool forward);

/* Narrows the selection to a pin of the selected shape, or for NULL widens it again. */
void kl_diagram_tab_choose_pin(KlDiagramTab *self, const KlScenePin *pin);
/* These act on the selection, as their namesakes in kl-editor.h do at the cursor. */
bool kl_diagram_tab_toggle_breakpoint(KlDiagramTab *self, GError **error);
bool kl_diagram_tab_edit_breakpoint(KlDiagramTab *self, GError **error);
bool kl_diagram_tab_run_to_selection(KlDiagramTab *self, GError **error);
bool kl_diagram_tab_inspect(KlDiagramTab *self, GError **error);
char *kl_diagram_tab_dup_variable(KlDiagramTab *self, GError **error);
/* The library function of the selected block, or NULL. */
const KlEntry *kl_diagram_tab_find_function(KlDiagramTab *self);

/* In the toolbar, after the path. */
void kl_diagram_tab_add_tool(KlDiagramTab *self, GtkWidget *tool);
/* To the left or the right of the canvas. */
void kl_diagram_tab_add_panel(KlDiagramTab *self, GtkWidget *panel, GtkPackType side);
/* Under the canvas and the panels. */
void kl_diagram_tab_add_footer(KlDiagramTab *self, GtkWidget *footer);
/* To the context menu, which opens once what was clicked is selected. */
void kl_diagram_tab_add_menu_section(KlDiagramTab *self, GMenuModel *section);
