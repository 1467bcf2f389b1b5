/* The structured text of IEC 61131-3. */
#pragma once

#include "engine/lang/language.h"

extern const KlLanguage kl_language_iec;
