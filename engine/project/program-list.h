/* programs.lst: the programs that Вызов runs by number. */
#pragma once

#include "engine/project/project.h"

/* Fills `listed`, if the file is there, and adds to `programs` those that it lacks. */
void kl_project_read_program_list(KlProject *project, KlDiagnostics *diagnostics);
