/* A file that is made and written as long work. Nothing touches the disk until all its bytes are
 * ready, so cancelling leaves no trace; then it is replaced atomically. The work outlives its
 * window, and the application waits for it. */
#pragma once

#include "ui/model/kl-work.h"

typedef struct KlExport KlExport;
/* `error` is NULL if the file is written. It is not called after a cancellation. */
typedef void (*KlExportedFunc)(void *owner, const GError *error);
/* On a worker thread. */
typedef GBytes *(*KlExportMaker)(void *data, KlMeter *meter, GError **error);

/* `owner` is as for kl_sequel_new(). */
KlExport *kl_export_new(KlWorkList *list, const char *path, KlExportedFunc done, void *owner);

/* Each of these three takes `export`. */
void kl_export_start(KlExport *export, const char *text, KlExportMaker make, void *data,
                     GDestroyNotify free_data);
void kl_export_refuse(KlExport *export, const char *reason);
void kl_export_free(KlExport *export);

/* For a maker: the bytes of a CSV file. */
GBytes *kl_export_encode_csv(const GString *text, GError **error);
