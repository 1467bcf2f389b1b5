/* The constants that a box may hold and КРУГОЛ has no way to write: TRUE, FALSE, Каскад's TIME, and
 * IEC 61131-3's 16#FF, 1_000, INT#5, T#2s, DT#2026-03-01-09:00:00 and 'text'. */
#pragma once

#include "engine/lang/krugol/fragments.h"

/* `origin` is all of a part. NULL if its text is none of these. */
KlExpr *kl_fbd_parse_literal(KlTree *tree, KlFragmentParser *fragments, KlOrigin origin,
                             KlDiagnostics *diagnostics);
