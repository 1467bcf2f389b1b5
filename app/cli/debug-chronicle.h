/* The trace and the events of a debugged run. A new future takes rows back, which a file or a pipe
 * cannot, so they wait in memory for the end of the session. */
#pragma once

#include "app/cli/recorder.h"

typedef struct KlChronicle KlChronicle;

/* Borrows `options`, whose watched names the program has. */
KlChronicle *kl_chronicle_new(const KlProgram *program, const KlRunOptions *options);
void kl_chronicle_free(KlChronicle *chronicle);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlChronicle, kl_chronicle_free)

void kl_chronicle_add_event(KlChronicle *chronicle, const KlEvent *event);
void kl_chronicle_end_cycle(KlChronicle *chronicle, const uint8_t *image);
void kl_chronicle_drop_after(KlChronicle *chronicle, uint64_t cycle);

void kl_chronicle_write(const KlChronicle *chronicle, const KlRuntime *runtime,
                        KlRecorder *recorder);
