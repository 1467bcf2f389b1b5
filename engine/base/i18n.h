/* The language of the interface. */
#pragma once

/* Takes the locale from the environment and finds the translations: those of the build tree if
 * the program runs from one, else the installed ones. Call it first in main(). */
void kl_i18n_init(void);
