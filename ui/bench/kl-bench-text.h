/* A bench's call as text, in the language of its function. */
#pragma once

#include "ui/bench/kl-bench-call.h"

void kl_bench_append_declaration(GString *out, KlDialect dialect, const char *name, KlType type);
/* Declares the instance that kl_bench_append_call() calls, if the function needs one. */
void kl_bench_append_instance(GString *out, const KlEntry *entry);
/* Both lists end with NULL. */
void kl_bench_append_call(GString *out, const KlEntry *entry, char **results, char **arguments);

/* Lines for the user's program: declarations, if it needs any, and the call. An input is a literal
 * from `values`, or a variable where that has KL_TYPE_NONE or a literal would not do. */
char *kl_bench_call_format(const KlBenchCall *call, const KlValue *values);
