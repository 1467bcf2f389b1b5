/* Keeps a probe of one unit of the running program fresh: at each stop, and a few times a second
 * while it runs.
 *
 * Signal: changed, with no parameters, when there is another probe. */
#pragma once

#include "engine/debug/probe.h"
#include "ui/model/kl-run-model.h"

#define KL_TYPE_PROBER (kl_prober_get_type())
G_DECLARE_FINAL_TYPE(KlProber, kl_prober, KL, PROBER, GObject)

KlProber *kl_prober_new(KlRunModel *run);
/* Call it with each report. `unit` is of the running program; NULL lets it rest. */
void kl_prober_follow(KlProber *self, const KlUnit *unit);
/* May be NULL. */
const KlProbe *kl_prober_get_probe(KlProber *self);
