/* The event log as text for a spreadsheet, where no cell becomes a formula. */
#pragma once

#include "ui/model/kl-event-list.h"
#include "ui/model/kl-export.h"

/* Adds a line of tab-separated time, status, position and text. */
void kl_event_export_line(GString *out, const KlEventStore *store, uint64_t row);

/* Copies the rows that pass the list's filter while the main loop is idle, then saves them as CSV.
 * Takes `export`. */
void kl_event_export(KlEventList *list, KlExport *export);
