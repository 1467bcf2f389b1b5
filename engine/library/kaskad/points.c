#include "engine/library/families.h"

const KlFunction kl_lib_kaskad_points[] = { { 0 } };
