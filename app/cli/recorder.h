/* All that a run writes: its events, its trace, and the watched values at its end. */
#pragma once

#include "app/cli/run-options.h"

typedef struct KlRecorder KlRecorder;

/* Touches no file. NULL after reporting watched names that the program lacks. */
KlRecorder *kl_recorder_new(const KlProgram *program, const KlRunOptions *options);
void kl_recorder_free(KlRecorder *recorder);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlRecorder, kl_recorder_free)

/* Opens the files, none of which may be an input of the run. */
KlExit kl_recorder_open(KlRecorder *recorder, const KlProject *project);

/* A KlEventFunc whose data is the recorder. */
void kl_recorder_log(const KlEvent *event, void *data);
/* These two return false once a write has failed. */
bool kl_recorder_end_cycle(KlRecorder *recorder, const uint8_t *image);
bool kl_recorder_flush(KlRecorder *recorder);

/* False after reporting write errors. */
bool kl_recorder_finish(KlRecorder *recorder, const uint8_t *image);
