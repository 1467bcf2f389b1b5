/* The run model's values, generators and transmitters. */
#include "engine/base/error.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-run-model-private.h"

#include <glib/gi18n-lib.h>

void kl_run_model_announce_inputs(KlRunModel *self) {
  kl_run_model_wake(self);
  g_signal_emit_by_name(self, "inputs-changed");
}

static KlUnseenWrite *find_write(KlRunModel *self, KlPlace place) {
  for (guint i = 0; i < self->writes->len; i++) {
    KlUnseenWrite *write = &g_array_index(self->writes, KlUnseenWrite, i);
    if (kl_display_same_place(write->place, place))
      return write;
  }
  return NULL;
}

void kl_run_model_forget_unseen(KlRunModel *self) {
  g_array_set_size(self->writes, 0);
  g_array_set_size(self->failures, 0);
  kl_stimuli_clear(self->requests);
}

void kl_run_model_retire_writes(KlRunModel *self) {
  const KlReport *report = self->report;
  /* A request that comes inside a cycle waits for its end. */
  if (report->is_current && !kl_moment_is_in_cycle(report->moment))
    kl_stimuli_clear(self->requests);
  for (guint i = self->writes->len; report->is_current && i-- > 0;) {
    const KlUnseenWrite *write = &g_array_index(self->writes, KlUnseenWrite, i);
    /* A report does not list the strings that wait for the cycle's end. */
    bool is_waiting = write->text != NULL && report->frames->len > 0 &&
                      kl_image_header(report->image)->cycle == write->cycle;
    if (!is_waiting)
      g_array_remove_index_fast(self->writes, i);
  }
}

static KlValue get_input(KlRunModel *self, KlPlace place) {
  const KlUnseenWrite *write = find_write(self, place);
  if (write != NULL)
    return write->value;
  return kl_value_load(self->report->image, place);
}

KlValue kl_run_model_expect_write(KlRunModel *self, KlPlace place, KlValue value) {
  KlUnseenWrite write = { .place = place, .value = value };
  if (value.type == KL_TYPE_STRING)
    write.value.text = write.text = g_strdup(value.text);
  else
    write.value = kl_value_convert(value, place.type);
  write.cycle = kl_image_header(self->report->image)->cycle;

  KlUnseenWrite *earlier = find_write(self, write.place);
  if (earlier != NULL) {
    g_free(earlier->text);
    *earlier = write;
  } else {
    g_array_append_val(self->writes, write);
  }
  return write.value;
}

static KlValue set_input(KlRunModel *self, KlPlace place, KlValue value) {
  value = kl_run_model_expect_write(self, place, value);
  kl_session_write(self->session, place, value);
  return value;
}

KlValue kl_run_model_get_value(KlRunModel *self, const KlVariable *variable) {
  return get_input(self, kl_variable_get_place(variable));
}

void kl_run_model_set_value(KlRunModel *self, const KlVariable *variable, KlValue value) {
  value = set_input(self, kl_variable_get_place(variable), value);
  if (!variable->is_written || !self->is_started)
    kl_stimuli_set_value(self->stimuli, variable, value);
  kl_run_model_announce_inputs(self);
}

KlValue kl_run_model_get_field(KlRunModel *self, const KlVariable *point, KlPlace field) {
  return get_input(self, (KlPlace){ point->offset + field.offset, field.type });
}

void kl_run_model_set_field(KlRunModel *self, const KlVariable *point, KlPlace field,
                            double number) {
  KlValue value = set_input(self, (KlPlace){ point->offset + field.offset, field.type },
                            kl_value_real(KL_TYPE_F64, number));
  kl_stimuli_set_field(self->stimuli, point, field, value);
  kl_run_model_announce_inputs(self);
}

KlValue kl_run_model_get_port(KlRunModel *self, KlModelPort port) {
  return get_input(self, kl_model_port_get_place(port));
}

void kl_run_model_set_port(KlRunModel *self, KlModelPort port, KlValue value) {
  value = set_input(self, kl_model_port_get_place(port), value);
  if (port.port->role == KL_PORT_INPUT || !self->is_started)
    kl_stimuli_set_port(self->stimuli, port, value);
  kl_run_model_announce_inputs(self);
}

const KlProfile *kl_run_model_get_profile(KlRunModel *self) { return self->profile; }

static const void *get_sim_state(const KlReport *report) {
  return report->image + report->io_offset;
}

/* What the image may lack. During a run it has the rest, as it was at the moment that is shown. */
static const KlStimuli *get_requests(KlRunModel *self) {
  return self->is_started ? self->requests : self->stimuli;
}

KlGenerator kl_run_model_get_generator(KlRunModel *self, const KlVariable *variable) {
  const KlGenerator *own = kl_stimuli_get_generator(get_requests(self), variable);
  if (own != NULL)
    return *own;
  return kl_sim_get_generator(get_sim_state(self->report), kl_variable_get_place(variable));
}

static guint count_other_generators(KlRunModel *self, const KlVariable *variable) {
  const GPtrArray *variables = kl_program_get_tree(self->program)->variables;
  guint count = 0;
  for (guint i = 0; i < variables->len; i++)
    count += variables->pdata[i] != variable &&
             kl_run_model_get_generator(self, variables->pdata[i]).wave != KL_WAVE_NONE;
  return count;
}

bool kl_run_model_set_generator(KlRunModel *self, const KlVariable *variable, KlGenerator generator,
                                GError **error) {
  if (generator.wave != KL_WAVE_NONE &&
      count_other_generators(self, variable) >= KL_SIM_MAX_GENERATORS) {
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT,
                _("The simulator has its limit of %d generators; take one off first"),
                KL_SIM_MAX_GENERATORS);
    return false;
  }
  kl_stimuli_set_generator(self->stimuli, variable, generator);
  kl_stimuli_set_generator(self->requests, variable, generator);
  KlSimRequest request = kl_sim_request_generator(kl_variable_get_place(variable), generator);
  kl_session_request(self->session, &request, sizeof request);
  kl_run_model_announce_inputs(self);
  return true;
}

KlTransmitter kl_run_model_get_transmitter(KlRunModel *self, int16_t board, int16_t channel) {
  const KlTransmitter *own = kl_stimuli_get_transmitter(get_requests(self), board, channel);
  if (own != NULL)
    return *own;
  return kl_sim_get_transmitter(get_sim_state(self->report), board, channel);
}

void kl_run_model_set_transmitter(KlRunModel *self, KlTransmitter transmitter) {
  kl_stimuli_set_transmitter(self->stimuli, transmitter);
  kl_stimuli_set_transmitter(self->requests, transmitter);
  KlSimRequest request = kl_sim_request_transmitter(transmitter);
  kl_session_request(self->session, &request, sizeof request);
  kl_run_model_announce_inputs(self);
}

bool kl_run_model_can_reset_inputs(KlRunModel *self) {
  return self->program != NULL && !self->is_started && !kl_stimuli_is_empty(self->stimuli);
}

void kl_run_model_reset_inputs(KlRunModel *self) {
  if (!kl_run_model_can_reset_inputs(self))
    return;
  kl_stimuli_clear(self->stimuli);
  kl_run_model_prepare(self);
  kl_run_model_announce_inputs(self);
}
