#include "engine/library/families.h"

const KlFunction kl_lib_gas[] = { { 0 } };
