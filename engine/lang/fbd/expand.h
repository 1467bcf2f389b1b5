/* Making the units of diagrams, with their variables and all that is nested in them. */
#pragma once

#include "engine/lang/fbd/instance.h"
#include "engine/lang/krugol/fragments.h"

typedef struct {
  KlTree *tree;
  KlDiagnostics *diagnostics;
  KlDiagnostics *unshown; /* for copies, which would only repeat their originals */
  KlFragmentParser *fragments;
  GHashTable *callable; /* a name's key to a GPtrArray of KlDiagram; NULL stands for a text unit */
  GHashTable *refused;  /* KlFbdElement: blocks that are known to nest without end */
  uint32_t size;        /* see KL_MAX_DIAGRAM_ELEMENTS */
} KlExpansion;

/* `unit` is NULL for the globals of a file. */
void kl_fbd_declare(KlExpansion *expansion, KlFbdVariables variables, KlUnit *unit);
/* Gives a unit of the standard's dialect, whose KlPou has the diagram as its data, its instance. */
void kl_fbd_attach(KlChecker *checker, KlUnit *unit);
/* NULL past a limit. */
KlUnit *kl_fbd_expand(KlExpansion *expansion, const KlDiagram *diagram);
