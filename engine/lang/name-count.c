#include "engine/lang/name-count.h"

#include <glib/gi18n-lib.h>

bool kl_count_name(uint32_t *count, KlOrigin origin, KlDiagnostics *diagnostics) {
  if (++*count <= KL_MAX_NAME_USES)
    return true;
  kl_diagnostics_error(diagnostics, origin, "limit",
                       _("the file passes the limit of %d uses of names"), KL_MAX_NAME_USES);
  kl_diagnostics_note(diagnostics, _("split it into several files"));
  return false;
}
