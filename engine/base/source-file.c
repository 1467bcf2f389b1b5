#include "engine/base/source-file.h"

KlSource *kl_source_read(const char *path, size_t max_bytes, KlTextFormat *format,
                         KlDiagnostics *diagnostics) {
  g_autoptr(GError) error = NULL;
  g_autofree char *text = kl_text_read(path, max_bytes, format, &error);
  if (text != NULL)
    return kl_source_new(path, text);
  kl_diagnostics_file_error(diagnostics, path, error);
  return NULL;
}
