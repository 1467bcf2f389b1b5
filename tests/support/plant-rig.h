/* For C tests: a program in closed loop with plant models. */
#pragma once

#include "tests/support/rig.h"

typedef struct {
  const char *program;       /* КРУГОЛ, as for kl_rig_new(); NULL for one that does nothing */
  const char *plant;         /* the children of <plant>, which start on line 2 of project.xml */
  const char *table;         /* the variable table, or NULL */
  const char *plant_program; /* КРУГОЛ that runs as a model, or NULL */
  int64_t period_us;         /* 0 for 100 ms */
} KlPlantRigSetup;

/* NULL after errors. */
KlRig *kl_plant_rig_try(const KlPlantRigSetup *setup, KlDiagnostics *diagnostics);
/* An error ends the test. */
KlRig *kl_plant_rig_new(const KlPlantRigSetup *setup);
/* A project under the source root, such as "projects/tank". Any diagnostic ends the test. */
KlRig *kl_plant_rig_open(const char *relative);

/* Each takes "Н1:trip" or "ВА1:drift=0.5". */
void kl_rig_inject(KlRig *rig, const char *fault);
void kl_rig_clear(KlRig *rig, const char *fault);
void kl_rig_run_seconds(KlRig *rig, double seconds);
/* Of the events so far. */
int kl_rig_count_events(const KlRig *rig, const char *containing);

#define kl_assert_value(rig, name, expected) g_assert_cmpfloat(kl_rig_get(rig, name), ==, expected)
#define kl_assert_near(rig, name, expected, tolerance) \
  g_assert_cmpfloat_with_epsilon(kl_rig_get(rig, name), expected, tolerance)
