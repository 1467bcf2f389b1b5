/* What a run with devices or servers tells of itself: on standard error, and to systemd. */
#pragma once

#include "engine/runtime/pacer.h"
#include "simio/drivers/host/hub.h"

typedef struct KlMonitor KlMonitor;

/* It borrows the hub. */
KlMonitor *kl_monitor_new(const KlHub *hub);
void kl_monitor_free(KlMonitor *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlMonitor, kl_monitor_free)

/* These two do nothing with NULL. */
void kl_monitor_note_cycle(KlMonitor *self, const KlPacer *pacer, int64_t due_us, int64_t start_us);
/* Feeds systemd's watchdog, if it is time to. */
void kl_monitor_show_life(KlMonitor *self);

void kl_monitor_note_stopping(const KlMonitor *self);
/* Prints the figures of the cycles and of the links. */
void kl_monitor_report(const KlMonitor *self);
