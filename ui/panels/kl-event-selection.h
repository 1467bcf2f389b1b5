/* A multiple selection that keeps positions only. GtkMultiSelection holds every selected item,
 * which for a million rows means a million objects. */
#pragma once

#include <gtk/gtk.h>

#define KL_TYPE_EVENT_SELECTION (kl_event_selection_get_type())
G_DECLARE_FINAL_TYPE(KlEventSelection, kl_event_selection, KL, EVENT_SELECTION, GObject)

GtkSelectionModel *kl_event_selection_new(GListModel *items);
