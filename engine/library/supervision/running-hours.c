#include "engine/library/families.h"

const KlFunction kl_lib_running_hours[] = { { 0 } };
