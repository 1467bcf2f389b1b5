/* A compiled project. Immutable and reference-counted, so threads and runtimes may share it. */
#pragma once

#include "engine/base/service.h"
#include "engine/lang/tree.h"

typedef struct KlProgram KlProgram;

/* Compiles a tree from kl_analyse(), at most once. NULL if `diagnostics` has errors, or gets one.
 */
KlProgram *kl_program_new(KlTree *tree, KlDiagnostics *diagnostics);
/* The same for a project, whose settings the services read. */
KlProgram *kl_program_new_full(KlTree *tree, const KlProjectSettings *project,
                               KlDiagnostics *diagnostics);
KlProgram *kl_program_ref(KlProgram *program);
void kl_program_unref(KlProgram *program);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlProgram, kl_program_unref)

/* Its variables have their offsets. */
const KlTree *kl_program_get_tree(const KlProgram *program);

/* What a service has read from the project; NULL if the program has no use for it. */
const void *kl_program_get_setup(const KlProgram *program, const KlServiceClass *class);

static inline KlPlace kl_variable_get_place(const KlVariable *variable) {
  return (KlPlace){ variable->offset, variable->type };
}

/* Finds "пв1", "ВА1.а14", a global, "Unit.name", or a variable of `scope` or else of the main
 * program. `scope` may be NULL. The error suggests a near name. */
bool kl_program_find(const KlProgram *program, const char *name, const KlUnit *scope,
                     KlPlace *place, GError **error);
/* The same, but a constant is an error. */
bool kl_program_find_writable(const KlProgram *program, const char *name, const KlUnit *scope,
                              KlPlace *place, GError **error);

/* The line at which a breakpoint on `line` would stop: that one, or the next of its unit that
 * has a statement. 0 if there is none. */
int kl_program_resolve_line(const KlProgram *program, const char *path, int line);

/* Whether any program calls a library function whose English name starts with `prefix`. */
bool kl_program_calls(const KlProgram *program, const char *prefix);

/* One level of the call stack. */
typedef struct {
  const KlUnit *unit;
  KlOrigin origin; /* the statement that is about to run, or that made the call */
} KlFrame;

/* A variable of IEC 61131-3 or a part of one, which may be a compound; or NULL. */
const KlVariable *kl_program_find_path(const KlProgram *program, const char *name,
                                       const KlUnit *scope);
