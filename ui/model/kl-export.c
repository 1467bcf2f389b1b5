#include "ui/model/kl-export.h"

#include "engine/base/error.h"
#include "engine/base/text.h"

struct KlExport {
  KlWorkList *list;
  char *path;
  KlExportedFunc done;
  KlSequel *sequel;          /* owns this */
  GApplication *application; /* that is held, or NULL */

  KlExportMaker make;
  void *data;
  GDestroyNotify free_data;
  GBytes *bytes;
  GError *error;
};

static void tell(void *owner, void *data) {
  const KlExport *export = data;
  export->done(owner, export->error);
}

static void free_export(void *data) {
  KlExport *export = data;
  if (export->free_data != NULL)
    export->free_data(export->data);
  g_clear_pointer(&export->application, g_application_release);
  g_clear_pointer(&export->bytes, g_bytes_unref);
  g_clear_error(&export->error);
  g_object_unref(export->list);
  g_free(export->path);
  g_free(export);
}

KlExport *kl_export_new(KlWorkList *list, const char *path, KlExportedFunc done, void *owner) {
  KlExport *export = g_new(KlExport, 1);
  *export = (KlExport){ .list = g_object_ref(list),
                        .path = g_strdup(path),
                        .done = done,
                        .sequel = kl_sequel_new(tell, owner, export, free_export),
                        .application = g_application_get_default() };
  if (export->application != NULL)
    g_application_hold(export->application);
  return export;
}

void kl_export_free(KlExport *export) { kl_sequel_free(export->sequel); }

void kl_export_refuse(KlExport *export, const char *reason) {
  g_set_error_literal(&export->error, KL_ERROR, KL_ERROR_INVALID, reason);
  kl_sequel_follow(export->sequel);
  kl_export_free(export);
}

static void make_bytes(void *data, KlMeter *meter) {
  KlExport *export = data;
  export->bytes = export->make(export->data, meter, &export->error);
}

static void write_bytes(void *data) {
  KlExport *export = data;
  if (export->bytes != NULL)
    kl_file_write(export->path, export->bytes, &export->error);
}

void kl_export_start(KlExport *export, const char *text, KlExportMaker make, void *data,
                     GDestroyNotify free_data) {
  export->make = make;
  export->data = data;
  export->free_data = free_data;
  kl_work_list_start(
      export->list,
      (KlWork){ .text = text, .run = make_bytes, .commit = write_bytes, .sequel = export->sequel });
}

GBytes *kl_export_encode_csv(const GString *text, GError **error) {
  /* Without the mark, Excel takes UTF-8 for a code page. */
  return kl_text_encode(text->str, (KlTextFormat){ .has_bom = true }, error);
}
