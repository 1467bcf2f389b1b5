/* Values as people watch them, in a panel or on a wire. */
#pragma once

#include "engine/base/value.h"

/* kl_value_parse() reads it back: a TIME is "1m12s500", a DATETIME "2009-09-01 09:00:00". */
char *kl_value_show_exactly(KlValue value);
/* The same, but reals to six significant digits. */
char *kl_value_show(KlValue value);
