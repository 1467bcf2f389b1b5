/* For the tests of the run model and the panels: a model with a program loaded from text. */
#pragma once

#include "ui/model/kl-run-model.h"

/* A model with `text` loaded as a lone program, which runs flat out with a period of 100 ms. */
KlRunModel *kl_bench_new(const char *text);
void kl_bench_load(KlRunModel *model, const char *text);
void kl_bench_load_project(KlRunModel *model, const char *path);
/* Loads projects/tank. */
void kl_bench_load_tank(KlRunModel *model);

/* Runs the main loop until `condition` holds; the test fails if that takes a minute. */
#define KL_BENCH_WAIT(condition)                                                      \
  for (int64_t deadline = g_get_monotonic_time() + G_TIME_SPAN_MINUTE; !(condition);) \
  kl_bench_iterate(deadline)
void kl_bench_iterate(int64_t deadline_us);

void kl_bench_settle(KlRunModel *model);
/* Resumes, and waits for the next pause. */
void kl_bench_resume(KlRunModel *model, KlResume how);
void kl_bench_break_at(KlRunModel *model, int line);

/* One export at a time. Its work is shown at once. */
typedef struct {
  KlWorkList *list;
  KlExport *export;
} KlBenchExport;

KlBenchExport kl_bench_export_to(const char *path);
/* Whether the file was written. */
bool kl_bench_finish_export(KlBenchExport export);
/* Cancels it as soon as it is shown, as the user would, and waits for its thread. */
void kl_bench_cancel_export(KlBenchExport export);

const KlVariable *kl_bench_find(KlRunModel *model, const char *name);
double kl_bench_get(KlRunModel *model, const char *name);
void kl_bench_set(KlRunModel *model, const char *name, double value);
