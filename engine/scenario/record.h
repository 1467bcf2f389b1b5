/* Turning what a user did by hand into a scenario. */
#pragma once

#include "engine/scenario/suite.h"

typedef struct KlRecording KlRecording;

/* A quick copy of a run up to where it stands, for use on any thread. Its journal lacks what was
 * entered up to `first_cycle`: that of its snapshot or online change, else 0. */
KlRecording *kl_recording_new(const KlRuntime *runtime, uint64_t first_cycle);
void kl_recording_free(KlRecording *recording);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlRecording, kl_recording_free)

/* A file's text, in the user's language: the changes with the waits between them, then what the
 * outputs are. It plays the changes on the suite's program to learn that, so the scenario passes;
 * where the recorded run had another value, a comment says so. */
char *kl_recording_write(const KlRecording *recording, const KlSuite *suite, const char *name,
                         GCancellable *cancellable, GError **error);

/* The step that makes this change, in the user's language; NULL if no step does. */
char *kl_scenario_format_change(const KlProgram *program, const KlScenarioVerb *verbs,
                                const KlJournalEntry *entry);

/* The text of a file for the user to fill in. */
char *kl_scenario_write_blank(const char *name);
