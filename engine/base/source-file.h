/* A file as a source, with any failure as a diagnostic. */
#pragma once

#include "engine/base/diagnostics.h"

/* As kl_text_read(), but reports its error and returns NULL. `format` may be NULL. */
KlSource *kl_source_read(const char *path, size_t max_bytes, KlTextFormat *format,
                         KlDiagnostics *diagnostics);
