/* Setting and forcing anything in a run. Forces lie in the run's state, so those that are shown are
 * those of the moment that is shown, and they end with the run. */
#pragma once

#include "engine/base/forces.h"
#include "ui/model/kl-run-model.h"
#include "ui/model/kl-subject.h"

/* `subject` is of the loaded program, and `text` is the value as it was typed. */
bool kl_run_model_write(KlRunModel *self, const KlSubject *subject, const char *text,
                        GError **error);
bool kl_run_model_force(KlRunModel *self, const KlSubject *subject, const char *text,
                        GError **error);
void kl_run_model_release(KlRunModel *self, KlPlace place);
void kl_run_model_release_all(KlRunModel *self);

bool kl_run_model_is_forced(KlRunModel *self, KlPlace place);
guint kl_run_model_count_forces(KlRunModel *self);
const KlForce *kl_run_model_get_force(KlRunModel *self, guint index);
