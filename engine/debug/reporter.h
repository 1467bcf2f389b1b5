/* Gathers events and samples on the runtime's thread, in bounded memory, and makes reports. */
#pragma once

#include "engine/debug/report.h"

typedef struct KlReporter KlReporter;

KlReporter *kl_reporter_new(void);
void kl_reporter_free(KlReporter *reporter);

/* What is gathered for a place that stays among them is kept. */
void kl_reporter_set_pens(KlReporter *reporter, const KlProgram *program, const KlPlace *places,
                          guint count);
/* Moves the pens and the events' counters to their places in an edited program. */
void kl_reporter_carry_over(KlReporter *reporter, const KlCarryOver *carry_over);
void kl_reporter_add_event(KlReporter *reporter, const KlEvent *event);
/* At the end of a cycle. */
void kl_reporter_sample(KlReporter *reporter, const uint8_t *image);
/* All after the image's cycle never happened. */
void kl_reporter_drop_future(KlReporter *reporter, const uint8_t *image);

/* Hands over all that was gathered, with a copy of the debugger's state. */
KlReport *kl_reporter_make_report(KlReporter *reporter, const KlDebugger *debugger);
/* Takes back a report that nobody has seen, so that the next one has its events and samples. */
void kl_reporter_take_back(KlReporter *reporter, KlReport *report);
