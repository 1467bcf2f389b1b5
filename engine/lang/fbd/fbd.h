#pragma once

#include "engine/lang/language.h"

extern const KlLanguage kl_language_fbd;
