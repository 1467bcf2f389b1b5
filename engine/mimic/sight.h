/* What an operator may see of a run: only what the controller knows, and none of its code. */
#pragma once

#include "engine/base/event.h"
#include "engine/vm/program.h"

/* Not a simulated fault, a message of the plant's programs or of the debugger, or a run-time
 * warning, which names a line of code. */
bool kl_operator_sees_event(const KlProgram *program, const KlEvent *event);
/* False for the plant's models and programs, and for a name that the program lacks. */
bool kl_operator_sees_variable(const KlProgram *program, const char *name);
