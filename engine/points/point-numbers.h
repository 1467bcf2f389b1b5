/* The variable table's column “point”. It is read apart from the rest, because a table with no use
 * for Каскад may keep something else under that heading. */
#pragma once

#include "engine/base/diagnostics.h"

/* `rows` are the KlPointRow elements that `source` gave with no error. Numbers them all, or warns
 * and numbers none. */
bool kl_point_numbers_read(KlSource *source, GPtrArray *rows, KlDiagnostics *diagnostics);
/* Reports each fault of the column as an error. */
void kl_point_numbers_report(KlSource *source, const GPtrArray *rows, KlDiagnostics *diagnostics);
