/* From a place in the image back to a name. */
#pragma once

#include "engine/vm/program.h"

/* A name by which kl_program_find() gives that place, with no scope; NULL if it has none. */
char *kl_program_name_place(const KlProgram *program, KlPlace place);
