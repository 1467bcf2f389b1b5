#include "engine/library/families.h"

const KlFunction kl_lib_voting[] = { { 0 } };
