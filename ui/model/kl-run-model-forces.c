#include "ui/model/kl-run-model-forces.h"

#include "engine/base/error.h"
#include "ui/model/kl-run-model-private.h"

#include <glib/gi18n-lib.h>

bool kl_run_model_is_forced(KlRunModel *self, KlPlace place) {
  return self->report != NULL && kl_image_find_force(self->report->image, place.offset) != NULL;
}

guint kl_run_model_count_forces(KlRunModel *self) {
  return self->report != NULL ? (guint)kl_image_get_forces(self->report->image)->count : 0;
}

const KlForce *kl_run_model_get_force(KlRunModel *self, guint index) {
  return &kl_image_get_forces(self->report->image)->slots[index];
}

static bool refuse(GError **error, const char *reason) {
  g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, reason);
  return false;
}

bool kl_run_model_write(KlRunModel *self, const KlSubject *subject, const char *text,
                        GError **error) {
  KlValue value;
  if (!kl_subject_parse(subject, text, &value, error))
    return false;
  if (kl_run_model_is_forced(self, subject->place))
    return refuse(error, _("It is forced: force another value, or release it first"));
  if (subject->variable != NULL) {
    kl_run_model_set_value(self, subject->variable, value);
  } else if (subject->port.port != NULL) {
    kl_run_model_set_port(self, subject->port, value);
  } else if (self->is_started) {
    kl_session_write(self->session, subject->place, value);
    kl_run_model_announce_inputs(self);
  } else {
    return refuse(error, _("It can be set only during a run; F7 runs one cycle"));
  }
  return true;
}

bool kl_run_model_force(KlRunModel *self, const KlSubject *subject, const char *text,
                        GError **error) {
  KlValue value;
  if (subject->place.type == KL_TYPE_STRING)
    return refuse(error, _("A string cannot be forced"));
  if (!kl_subject_parse(subject, text, &value, error))
    return false;
  if (!self->is_started)
    return refuse(error, _("A force belongs to a run, so start one first; F7 runs one cycle"));
  if (kl_run_model_count_forces(self) == KL_MAX_FORCES &&
      !kl_run_model_is_forced(self, subject->place)) {
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT, _("At most %d values can be forced"),
                KL_MAX_FORCES);
    return false;
  }
  kl_session_force(self->session, subject->place, value);
  kl_run_model_announce_inputs(self);
  return true;
}

void kl_run_model_release(KlRunModel *self, KlPlace place) {
  if (!self->is_started)
    return;
  kl_session_release(self->session, place);
  kl_run_model_announce_inputs(self);
}

void kl_run_model_release_all(KlRunModel *self) {
  for (guint i = 0; i < kl_run_model_count_forces(self); i++)
    kl_run_model_release(self, kl_run_model_get_force(self, i)->place);
}
