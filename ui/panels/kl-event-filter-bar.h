/* The search field and the choice of statuses, which set an event list's filter. */
#pragma once

#include "ui/model/kl-event-list.h"

#include <gtk/gtk.h>

#define KL_TYPE_EVENT_FILTER_BAR (kl_event_filter_bar_get_type())
G_DECLARE_FINAL_TYPE(KlEventFilterBar, kl_event_filter_bar, KL, EVENT_FILTER_BAR, GtkBox)

void kl_event_filter_bar_set_list(KlEventFilterBar *self, KlEventList *list);
/* Lets every row pass. */
void kl_event_filter_bar_reset(KlEventFilterBar *self);
