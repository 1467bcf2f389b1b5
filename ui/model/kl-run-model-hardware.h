/* A run that is wired to the world: to the project's devices and servers, or to its servers alone.
 * It goes in real time and only forwards, and nothing but a stop replaces it. The next run is the
 * simulator's again.
 *
 * The model's "hardware-changed" comes with each stage, and a few times a second for the links. */
#pragma once

#include "ui/model/kl-run-model.h"

typedef struct KlHub KlHub;

typedef enum {
  KL_WIRED_OFF,
  KL_WIRED_STARTING,
  KL_WIRED_SERVING, /* the simulator, to the servers' clients */
  KL_WIRED_READING, /* from devices that have no outputs */
  KL_WIRED_LIVE,
  KL_WIRED_HELD, /* at the safe values */
  KL_WIRED_STOPPING,
  KL_WIRED_LEFT_UNSAFE, /* stopped, but a device was not there to take its safe values */
} KlWiredStage;

KlWiredStage kl_run_model_get_stage(KlRunModel *self);
/* From the start until the stop. */
bool kl_run_model_is_wired(KlRunModel *self);
/* The same, and to devices. */
bool kl_run_model_is_on_hardware(KlRunModel *self);
/* Whether there is a run, and it may go to other moments. */
bool kl_run_model_can_travel(KlRunModel *self);
/* For what a wired run rules out: the error is the reason. */
bool kl_run_model_check_unwired(KlRunModel *self, GError **error);
/* Whether the run's devices and servers, if any, allow an online change to `program`. */
bool kl_run_model_check_change(KlRunModel *self, const KlProgram *program, GError **error);
/* For kl_hub_get_status(): that of the latest run, or NULL. */
const KlHub *kl_run_model_get_hub(KlRunModel *self);

/* Runs the loaded program, once ports are bound and devices have answered; no run is under way.
 * With devices, what the user has set up for the simulator is left out. A stop or another run
 * meanwhile gives G_IO_ERROR_CANCELLED. */
void kl_run_model_start_wired(KlRunModel *self, bool with_devices, GAsyncReadyCallback callback,
                              void *data);
bool kl_run_model_start_wired_finish(GAsyncResult *result, GError **error);
