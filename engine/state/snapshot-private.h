/* What the files of this folder share. */
#pragma once

#include "engine/state/map.h"
#include "engine/state/snapshot.h"

struct KlSnapshot {
  KlImageHeader header;
  int64_t start_us;
  uint32_t loop_limit;
  KlMap *map; /* only the texts, offsets, sizes and flags */
  size_t size;
  uint8_t *image;
  uint8_t *initial; /* as its program starts: what an edit is told from */
  KlJournal *setup;
};

/* snapshot.c */
KlSnapshot *kl_snapshot_new_empty(void);
/* `image` is one that the runtime has had between cycles. */
KlSnapshot *kl_snapshot_new(const KlRuntime *runtime, const uint8_t *image);

/* snapshot-file.c. Offsets mean something only by the table of parts that is stored with them. */
#define KL_SNAPSHOT_TYPE "((xxtttibxu)a(smssuuu)ayayaay)"
/* Floating. */
GVariant *kl_snapshot_encode(const KlSnapshot *snapshot);
KlSnapshot *kl_snapshot_decode(GVariant *value, GError **error);
GVariant *kl_variant_new_bytes(const void *data, size_t size);
/* Whether a run with that period can be at that time. */
bool kl_clock_is_sound(int64_t time_us, int64_t period_us);

/* container.c */
enum { KL_MAX_CONTAINER_BYTES = 512 * 1024 * 1024 };
typedef enum { KL_FILE_SNAPSHOT, KL_FILE_RUN } KlFileKind;
/* Consumes a floating `content`. */
GBytes *kl_container_pack(KlFileKind kind, GVariant *content, KlMeter *meter, GError **error);
GVariant *kl_container_read(const char *path, KlFileKind kind, const char *type, GError **error);
/* Sets the error for a file that holds what no run can have left, and returns false. */
bool kl_refuse_as_damaged(GError **error);

/* digest.c: SHA-256 of all that matters in the image, whatever its layout. */
char *kl_runtime_compute_digest(const KlRuntime *runtime);
