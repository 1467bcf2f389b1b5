/* The service behind the functions that interpolate in a project's tables. */
#pragma once

#include "engine/base/service.h"

/* The non-linearity tables that <tables> names. */
extern const KlServiceClass kl_nonlinearity_service;
