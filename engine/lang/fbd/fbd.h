#pragma once

#include "engine/lang/language.h"

extern const KlLanguage kl_language_fbd;
/* Of the diagrams that follow IEC 61131-3. No file's extension leads to it. */
extern const KlLanguage kl_language_standard_fbd;

/* Last of all: mistakes in those units of PLCopen files that nothing running needs become warnings,
 * and such units lose their bodies. */
void kl_fbd_set_idle_units_aside(KlChecker *checker);
