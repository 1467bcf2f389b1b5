#include "engine/library/families.h"

const KlFunction kl_lib_bud3[] = { { 0 } };
