#include "engine/lang/operand-count.h"

#include <glib/gi18n-lib.h>

bool kl_count_operand(uint32_t *count, KlOrigin origin, KlDiagnostics *diagnostics) {
  if (++*count <= KL_MAX_OPERANDS)
    return true;
  kl_diagnostics_error(diagnostics, origin, "limit", _("the file passes the limit of %d operands"),
                       KL_MAX_OPERANDS);
  kl_diagnostics_note(diagnostics, _("split it into several files"));
  return false;
}
