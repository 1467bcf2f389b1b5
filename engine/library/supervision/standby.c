#include "engine/library/families.h"

const KlFunction kl_lib_standby[] = { { 0 } };
