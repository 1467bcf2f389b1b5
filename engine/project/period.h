/* How long a project's cycle is. */
#pragma once

#include "engine/project/project.h"

/* The one that the project sets; else the greatest common divisor of the intervals of the
 * program's tasks; else the usual one. `program` may be NULL. */
int64_t kl_project_get_period(const KlProject *project, const KlProgram *program);
