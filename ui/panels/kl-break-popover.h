/* The form of one breakpoint. */
#pragma once

#include "ui/model/kl-break-list.h"

#include <gtk/gtk.h>

/* See kl_popup_show() for `area`. */
void kl_break_popover_edit(GtkWidget *widget, const GdkRectangle *area, KlBreakList *list,
                           KlBreak *item);
/* Of `start` it takes the kind, the statuses and the place. Nothing is added until it is applied.
 */
void kl_break_popover_add(GtkWidget *widget, const GdkRectangle *area, KlBreakList *list,
                          const KlBreakpoint *start);
