#include "engine/base/error.h"

GQuark kl_error_quark(void) { return g_quark_from_static_string("kl-error"); }
