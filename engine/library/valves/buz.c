#include "engine/library/families.h"

const KlFunction kl_lib_buz[] = { { 0 } };
