/* A panel in front of a running controller. */
#pragma once

#include "engine/mimic/panel.h"
#include "tests/support/plant-rig.h"

typedef struct {
  KlRig *rig;
  KlMimicPanel *panel;
  KlDiagnostics *diagnostics;
} KlStage;

/* `symbols` start on line 2. */
KlMimic *kl_stage_parse(const char *symbols, KlDiagnostics *diagnostics);

/* Takes the rig. */
KlStage *kl_stage_new(KlRig *rig, const char *symbols);
/* With a table: ВА1 has four limits, АВ1 regulates it, and there are ВД1, ВД2 and РВ1. */
KlStage *kl_stage_new_simple(const char *program, const char *symbols);
/* The overview of an example, such as "tank". */
KlStage *kl_stage_open(const char *project);
void kl_stage_free(KlStage *stage);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlStage, kl_stage_free)

const uint8_t *kl_stage_get_image(const KlStage *stage);
/* The first symbol with that label. */
guint kl_stage_find(const KlStage *stage, const char *label);
/* Writes, and runs a cycle. */
void kl_stage_set(KlStage *stage, const char *name, double value);
void kl_stage_force(KlStage *stage, const char *name, double value);
void kl_stage_acknowledge(KlStage *stage);
