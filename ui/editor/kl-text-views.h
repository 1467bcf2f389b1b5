/* The switch between a program's text, its diagram and both side by side. It makes the diagram, and
 * keeps the text's cursor and the diagram's selection on the same thing. */
#pragma once

#include "ui/diagram/kl-diagram-tab.h"
#include "ui/editor/kl-source-view.h"

#define KL_TYPE_TEXT_VIEWS (kl_text_views_get_type())
G_DECLARE_FINAL_TYPE(KlTextViews, kl_text_views, KL, TEXT_VIEWS, GtkBox)

/* Called once. The text is the start of `paned`. Unless it is a program's, the switch hides. */
void kl_text_views_attach(KlTextViews *self, GtkPaned *paned, KlSourceView *view, KlRunner *runner);
/* From the text alone to the diagram alone, and from anything else to the text. */
void kl_text_views_switch(KlTextViews *self);
/* Leaves the diagram only if it hides the text. */
void kl_text_views_show_text(KlTextViews *self);
/* NULL unless it is alone or has the keyboard. */
KlDiagramTab *kl_text_views_get_active_diagram(KlTextViews *self);
