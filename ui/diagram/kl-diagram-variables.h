/* The variables that a drawing's diagram declares, as a table that edits them. */
#pragma once

#include "ui/diagram/kl-drawing.h"

#include <adwaita.h>

#define KL_TYPE_DIAGRAM_VARIABLES (kl_diagram_variables_get_type())
G_DECLARE_FINAL_TYPE(KlDiagramVariables, kl_diagram_variables, KL, DIAGRAM_VARIABLES, AdwBin)

GtkWidget *kl_diagram_variables_new(KlDrawing *drawing);
