/* The event log as text for a spreadsheet, where no cell becomes a formula. */
#pragma once

#include "ui/model/kl-event-list.h"

/* Adds a line of tab-separated time, status, position and text. */
void kl_event_export_line(GString *out, const KlEventStore *store, uint64_t row);

/* Copies the rows that pass the list's filter while the main loop is idle, and saves them as CSV
 * on another thread. The file is replaced only by a whole one. */
void kl_event_export_async(KlEventList *list, const char *path, GAsyncReadyCallback done,
                           gpointer data);
bool kl_event_export_finish(GAsyncResult *result, GError **error);
