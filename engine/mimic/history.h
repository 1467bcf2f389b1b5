/* Samples for a panel's small trends, for whoever sees the images go by. */
#pragma once

#include "engine/mimic/panel.h"

typedef struct KlMimicHistory KlMimicHistory;

/* It borrows the panel. */
KlMimicHistory *kl_mimic_history_new(const KlMimicPanel *panel);
void kl_mimic_history_free(KlMimicHistory *history);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlMimicHistory, kl_mimic_history_free)

/* Keeps some hundreds of samples in a span. An earlier image drops what came after it. */
void kl_mimic_history_add(KlMimicHistory *history, const uint8_t *image);
/* A KlMimicSamplesFunc. */
void kl_mimic_history_get_samples(const KlMimicTrace *trace, int64_t from_us, int64_t to_us,
                                  GArray *samples, void *history);
