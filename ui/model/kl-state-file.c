#include "ui/model/kl-state-file.h"

#include <glib/gi18n-lib.h>

static void clear_file(void *data) {
  KlStateFile *file = data;
  g_clear_pointer(&file->snapshot, kl_snapshot_free);
  g_clear_pointer(&file->record, kl_run_record_free);
  g_clear_error(&file->error);
  g_free(file->path);
}

KlStateFile *kl_state_file_ref(KlStateFile *file) { return g_rc_box_acquire(file); }
void kl_state_file_unref(void *file) { g_rc_box_release_full(file, clear_file); }

static KlSequel *new_sequel(const char *path, KlSequelFunc done, void *owner) {
  KlStateFile *file = g_rc_box_new0(KlStateFile);
  file->path = g_strdup(path);
  return kl_sequel_new(done, owner, file, kl_state_file_unref);
}

static void read_snapshot(void *data, KlMeter *meter) {
  KlStateFile *file = data;
  file->snapshot = kl_snapshot_read(file->path, &file->error);
}

static void read_record(void *data, KlMeter *meter) {
  KlStateFile *file = data;
  file->record = kl_run_record_read(file->path, &file->error);
}

void kl_state_file_read_snapshot(const char *path, KlWorkList *list, GCancellable *cancellable,
                                 KlSequelFunc done, void *owner) {
  kl_work_list_await(list, (KlWork){ .text = _("Reading the snapshot…"),
                                     .run = read_snapshot,
                                     .sequel = new_sequel(path, done, owner),
                                     .cancellable = cancellable });
}

void kl_state_file_read_record(const char *path, KlWorkList *list, GCancellable *cancellable,
                               KlSequelFunc done, void *owner) {
  kl_work_list_await(list, (KlWork){ .text = _("Reading the recorded run…"),
                                     .run = read_record,
                                     .sequel = new_sequel(path, done, owner),
                                     .cancellable = cancellable });
}
