#include "tests/fuzz/workbench.h"

#include "engine/vm/code.h"
#include "simio/drivers/host/hub.h"
#include "simio/plant/plant.h"
#include "simio/sim/sim.h"
#include "tests/support/rig.h"

#include <glib/gstdio.h>

enum { CYCLES = 4, LOOP_LIMIT = 200, LARGEST_IMAGE = 8 << 20 };

/* g_file_set_contents() would wait for the disk. */
void kl_workbench_write(const char *path, KlFuzzInput input) {
  FILE *file = fopen(path, "wb");
  g_assert_nonnull(file);
  g_assert_true(input.size == 0 || fwrite(input.bytes, input.size, 1, file) == 1);
  g_assert_no_errno(fclose(file));
}

void kl_workbench_copy(const char *relative, const char *target) {
  g_autofree char *source = kl_test_source_path(relative);
  g_autoptr(GDir) folder = g_dir_open(source, 0, NULL);
  if (folder == NULL) {
    g_autofree char *bytes = NULL;
    size_t size = 0;
    g_assert_true(g_file_get_contents(source, &bytes, &size, NULL));
    kl_workbench_write(target, (KlFuzzInput){ (const uint8_t *)bytes, size });
    return;
  }
  g_assert_no_errno(g_mkdir_with_parents(target, 0700));
  for (const char *name; (name = g_dir_read_name(folder)) != NULL;) {
    g_autofree char *from = g_build_filename(relative, name, NULL);
    g_autofree char *to = g_build_filename(target, name, NULL);
    kl_workbench_copy(from, to);
  }
}

KlWorkbench *kl_workbench_build(const char *folder, KlDiagnostics *diagnostics) {
  KlWorkbench *self = g_new0(KlWorkbench, 1);
  self->journal = kl_journal_new();
  self->project = kl_project_open(folder, diagnostics);
  if (self->project != NULL)
    self->program = kl_project_build(self->project, NULL, &kl_plant_service, diagnostics);
  if (self->program == NULL)
    return self;
  kl_hub_check(self->program, diagnostics);
  if (!kl_sim_configure(self->project, self->program, self->journal, diagnostics))
    g_clear_pointer(&self->program, kl_program_unref);
  return self;
}

KlWorkbench *kl_workbench_open(const char *relative) {
  g_autofree char *folder = kl_test_source_path(relative);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  KlWorkbench *self = kl_workbench_build(folder, diagnostics);
  g_assert_nonnull(self->program);
  return self;
}

void kl_workbench_free(KlWorkbench *self) {
  kl_journal_free(self->journal);
  g_clear_pointer(&self->program, kl_program_unref);
  g_clear_pointer(&self->project, kl_project_free);
  g_free(self);
}

static void check_event(const KlEvent *event, void *data) {
  g_assert_true(g_utf8_validate(event->text, -1, NULL));
}

KlRuntime *kl_workbench_start(KlProgram *program, const KlJournal *journal, int64_t period_us) {
  KlRuntimeSettings settings = kl_rig_default_settings();
  settings.period_us = period_us;
  settings.loop_limit = LOOP_LIMIT;
  return kl_runtime_new(program, &settings, kl_sim_new(),
                        journal != NULL ? kl_journal_copy(journal) : NULL);
}

void kl_workbench_run(KlRuntime *runtime) {
  kl_runtime_set_event_func(runtime, check_event, NULL);
  for (int i = 0; i < CYCLES && kl_runtime_run_cycle(runtime); i++)
    continue;
}

void kl_workbench_try(KlProgram *program, const KlJournal *journal, int64_t period_us) {
  if (program->image->len > LARGEST_IMAGE)
    return;
  g_autoptr(KlRuntime) runtime = kl_workbench_start(program, journal, period_us);
  kl_workbench_run(runtime);
}

bool kl_workbench_picks(KlFuzzInput input, guint one_in) {
  g_autoptr(GBytes) bytes = g_bytes_new_static(input.bytes, input.size);
  return g_bytes_hash(bytes) % one_in == 0;
}
