/* The front end of function block diagrams. */
#pragma once

#include "engine/lang/language.h"

extern const KlLanguage kl_language_fbd;
/* Of the diagrams that follow IEC 61131-3. No file's extension leads to it. */
extern const KlLanguage kl_language_standard_fbd;
