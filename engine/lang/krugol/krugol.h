/* The front end of КРУГОЛ. */
#pragma once

#include "engine/lang/language.h"

extern const KlLanguage kl_language_krugol;
