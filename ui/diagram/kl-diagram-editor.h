/* Makes a diagram's tab an editor. The widget itself is what lies under the sheet: the table of
 * variables, and a line of advice. */
#pragma once

#include "ui/diagram/kl-diagram-tab.h"

#define KL_TYPE_DIAGRAM_EDITOR (kl_diagram_editor_get_type())
G_DECLARE_FINAL_TYPE(KlDiagramEditor, kl_diagram_editor, KL, DIAGRAM_EDITOR, AdwBin)

/* Gives the tab, which owns the editor. */
KlDiagramTab *kl_diagram_editor_attach(KlDiagramTab *tab);
