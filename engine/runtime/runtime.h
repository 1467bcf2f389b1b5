/* One controller: a state image, and the scan cycle that advances it in virtual time. */
#pragma once

#include "engine/base/event.h"
#include "engine/base/image.h"
#include "engine/runtime/io.h"
#include "engine/runtime/journal.h"
#include "engine/runtime/outlet.h"
#include "engine/vm/program.h"

typedef struct KlRuntime KlRuntime;
typedef void (*KlEventFunc)(const KlEvent *event, void *data);

/* Takes `io` and `journal`; either may be NULL. The journal's entries wait for their cycles. */
KlRuntime *kl_runtime_new(KlProgram *program, const KlRuntimeSettings *settings, KlIo *io,
                          KlJournal *journal);
void kl_runtime_free(KlRuntime *runtime);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlRuntime, kl_runtime_free)

/* The first that is set also gets what was logged while the runtime was made. */
void kl_runtime_set_event_func(KlRuntime *runtime, KlEventFunc func, void *data);

/* Borrowed; NULL for none. */
void kl_runtime_set_outlet(KlRuntime *runtime, KlOutlet *outlet);
KlOutlet *kl_runtime_get_outlet(const KlRuntime *runtime);

KlProgram *kl_runtime_get_program(const KlRuntime *runtime);
const KlRuntimeSettings *kl_runtime_get_settings(const KlRuntime *runtime);
const KlJournal *kl_runtime_get_journal(const KlRuntime *runtime);
/* The address never changes. See kl_value_load() and kl_image_header(). */
const uint8_t *kl_runtime_get_image(const KlRuntime *runtime);
size_t kl_runtime_get_image_size(const KlRuntime *runtime);
/* Where the I/O back end's state lies in the image. */
uint32_t kl_runtime_get_io_offset(const KlRuntime *runtime);

/* These go through the journal: at once between cycles, else before the next cycle. */
void kl_runtime_write(KlRuntime *runtime, KlPlace place, KlValue value);
void kl_runtime_request(KlRuntime *runtime, const void *request, size_t size);
void kl_runtime_command(KlRuntime *runtime, const KlServiceClass *service, const void *command,
                        size_t size);

/* Any entry; it gets its cycle here. If it `interrupts`, a write, force or release takes effect at
 * once even inside a cycle. In the past, drop the future first: see replay.h. */
void kl_runtime_enter(KlRuntime *runtime, KlJournalEntry entry, bool interrupts);

/* Between cycles: carries out the entries that wait for the next, as its start would. */
void kl_runtime_apply_before_cycle(KlRuntime *runtime);

/* What changes the image. */
typedef enum {
  KL_PHASE_PROGRAM, /* told only before an entry inside a cycle, which may hide what it did */
  KL_PHASE_JOURNAL,
  KL_PHASE_FORCE,
  KL_PHASE_IO,
  KL_PHASE_PLANT, /* from here on, a service's hook */
  KL_PHASE_INPUTS,
  KL_PHASE_OUTPUTS,
  KL_PHASE_END,
} KlPhase;

typedef struct {
  KlPhase phase;
  const KlServiceClass *service; /* or NULL */
} KlActor;

typedef void (*KlObserver)(KlActor actor, void *data);
/* It is called after each of them has acted. */
void kl_runtime_set_observer(KlRuntime *runtime, KlObserver observer, void *data);

/* Runs to the end of the current cycle, or of the next. Returns false on a fault. */
bool kl_runtime_run_cycle(KlRuntime *runtime);

typedef enum {
  KL_PROGRESS_CYCLE_ENDED,
  KL_PROGRESS_TRAPPED, /* see kl_machine_set_trap() */
  KL_PROGRESS_YIELDED, /* the cycle is a long one, and is not over */
  KL_PROGRESS_FAULT,
} KlProgress;

/* The same, for those who must look up before the cycle ends. */
KlProgress kl_runtime_advance(KlRuntime *runtime);
bool kl_runtime_is_in_cycle(const KlRuntime *runtime);
/* For the debugger. */
struct KlMachine *kl_runtime_get_machine(KlRuntime *runtime);
/* The index of the journal's first entry that has yet to take effect. */
guint kl_runtime_get_journal_position(const KlRuntime *runtime);

/* What stopped the runtime for good, or NULL. The event log has it too, with its place. */
const KlEvent *kl_runtime_get_fault(const KlRuntime *runtime);
