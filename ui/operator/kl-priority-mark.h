/* An alarm's shape and colour, as the panels draw it. */
#pragma once

#include "engine/mimic/panel.h"

#include <gtk/gtk.h>

#define KL_TYPE_PRIORITY_MARK (kl_priority_mark_get_type())
G_DECLARE_FINAL_TYPE(KlPriorityMark, kl_priority_mark, KL, PRIORITY_MARK, GtkDrawingArea)

/* That of the present style, light or dark. */
const KlMimicPalette *kl_operator_get_palette(void);

GtkWidget *kl_priority_mark_new(void);
void kl_priority_mark_show(GtkWidget *mark, KlPriority priority, bool is_solid);
