/* The buttons of the operator's pages. Each activates "win.page" with the page's name. */
#pragma once

#include "ui/operator/kl-station.h"

#include <gtk/gtk.h>

/* The name of a panel's page is this and then the panel's own. */
#define KL_PANEL_PAGE "panel/"

/* Makes `box` hold one for each panel. */
void kl_page_tabs_fill(GtkBox *box, KlStation *station);
/* Marks each with its panel's gravest alarm. */
void kl_page_tabs_refresh(GtkBox *box, KlStation *station);
