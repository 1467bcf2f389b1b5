/* A table of values to write as a run goes: a “cycle” or “time” column, and one per variable. */
#pragma once

#include "engine/runtime/journal.h"
#include "engine/vm/program.h"

/* Reports every faulty cell, and then returns false and leaves `journal` as it was. */
bool kl_inputs_read(const char *path, const KlProgram *program, int64_t period_us,
                    KlJournal *journal, KlDiagnostics *diagnostics);
