/* The tab of a file of diagrams. Its drawing has the scene, the selection and their signals.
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
#include "ui/diagram/kl-drawing.h"

#include <adwaita.h>

#define KL_TYPE_DIAGRAM_TAB (kl_diagram_tab_get_type())
G_DECLARE_FINAL_TYPE(KlDiagramTab, kl_diagram_tab, KL, DIAGRAM_TAB, AdwBin)

KlDiagramTab *kl_diagram_tab_new(KlDocument *document, KlRunner *runner);
KlDrawing *kl_diagram_tab_get_drawing(KlDiagramTab *self);
KlCanvas *kl_diagram_tab_get_canvas(KlDiagramTab *self);

/* What is at a point of the canvas widget. */
KlHit kl_diagram_tab_hit(KlDiagramTab *self, double x, double y);
/* Selects what is at a place of the text, and scrolls to it. False if that is in no diagram. */
bool kl_diagram_tab_go_to(KlDiagramTab *self, KlPosition position);

/* In the toolbar, after the path. */
void kl_diagram_tab_add_tool(KlDiagramTab *self, GtkWidget *tool);
/* To the left or the right of the canvas. */
void kl_diagram_tab_add_panel(KlDiagramTab *self, GtkWidget *panel, GtkPackType side);
/* To the context menu, which opens once what was clicked is selected. */
void kl_diagram_tab_add_menu_section(KlDiagramTab *self, GMenuModel *section);
