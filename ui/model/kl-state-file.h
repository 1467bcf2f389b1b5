/* A snapshot or a recorded run, read as long work; see kl_work_list_await(). */
#pragma once

#include "engine/state/run-record.h"
#include "ui/model/kl-work.h"

/* It has one of the last three. */
typedef struct {
  char *path;
  KlSnapshot *snapshot;
  KlRunRecord *record;
  GError *error;
} KlStateFile;

/* `done` borrows the KlStateFile as its data. */
void kl_state_file_read_snapshot(const char *path, KlWorkList *list, GCancellable *cancellable,
                                 KlSequelFunc done, void *owner);
void kl_state_file_read_record(const char *path, KlWorkList *list, GCancellable *cancellable,
                               KlSequelFunc done, void *owner);

KlStateFile *kl_state_file_ref(KlStateFile *file);
void kl_state_file_unref(void *file);
