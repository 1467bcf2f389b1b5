#include "engine/library/families.h"

const KlFunction kl_lib_bud2[] = { { 0 } };
