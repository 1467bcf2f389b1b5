/* The services that a program is compiled with. */
#pragma once

#include "engine/base/service.h"
#include "engine/vm/layout.h"
#include "engine/vm/program.h"

/* In the order in which they are prepared and run; ends with NULL. */
extern const KlServiceClass *const kl_services[];

/* Fills the program's `setups`. Its variables have their offsets. */
void kl_services_prepare(KlProgram *program, const KlProjectSettings *project, KlLayout *layout,
                         KlDiagnostics *diagnostics);
/* Once the program has its image: puts in what their memory starts with. */
void kl_services_fill_image(KlProgram *program);
void kl_services_free_setups(KlProgram *program);

/* For the services below, which serve variables that programs declare. */
const KlTree *kl_preparation_get_tree(const KlPreparation *preparation);

/* Carry values between located variables and the points that they are tied to. */
extern const KlServiceClass kl_tie_outward_service, kl_tie_inward_service;
/* Keeps RETAIN variables in the archive's cells. */
extern const KlServiceClass kl_retained_service;
