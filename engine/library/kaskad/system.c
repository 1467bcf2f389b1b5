/* The interpreter's error and the process mode. */
#include "engine/library/call.h"
#include "engine/library/families.h"
#include "engine/library/kaskad/services.h"

#include <glib/gi18n-lib.h>

static void get_error(KlCall *call) {
  kl_out_i32(call, 0, kl_image_header(call->image)->soft_error);
}

static void clear_error(KlCall *call) { kl_image_set_soft_error(call->image, KL_SOFT_ERROR_NONE); }

/* The setup is the mode's place. */
static void *prepare_mode(const KlPreparation *preparation) {
  if (!preparation->is_called(preparation, "ProcessMode"))
    return NULL;
  static const KlBound bounds[] = { { .size = sizeof(bool), .width = 1, .most = 1 }, { 0 } };
  const KlMemory memory = {
    .key = "process-mode", .label = "ProcessMode", .size = sizeof(bool), .bounds = bounds
  };
  KlPlace place = { preparation->allocate(preparation, memory), KL_TYPE_BOOL };
  preparation->declare(preparation, "ProcessMode", place, false);
  return g_memdup2(&place, sizeof place);
}

const KlServiceClass kl_process_mode_service = { .prepare = prepare_mode, .free_setup = g_free };

static void set_mode(KlCall *call) {
  const KlPlace *place = kl_host_get_service(call->host, &kl_process_mode_service)->setup;
  bool is_on = kl_in_bool(call, 0);
  if (call->image[place->offset] == is_on)
    return;
  call->image[place->offset] = is_on;
  kl_call_log(call, KL_STATUS_SETTING,
              is_on ? _("The process mode is on") : _("The process mode is off"));
}

static const KlBit errors[] = {
  KL_CODE(KL_SOFT_ERROR_NONE, N_("No error")),
  KL_CODE(KL_SOFT_ERROR_DIVISION, N_("Division by zero")),
  KL_CODE(KL_SOFT_ERROR_DOMAIN, N_("An argument is outside the function's domain")),
  KL_CODE(KL_SOFT_ERROR_NO_POINT, N_("No such point")),
  { 0 },
};

#define GROUP N_("Каскад system")

const KlFunction kl_lib_kaskad_system[] = {
  {
      .name_en = "GET_ERROR",
      .group = GROUP,
      .section = "3.9",
      .summary = N_("Gives the last error that did not stop the program."),
      .help = N_("It stays from cycle to cycle, until CLEAR_ERROR or another error, and all "
                 "programs share it. The manual has no codes, so these are Klapan's own."),
      .outputs = KL_PINS(
          KL_PIN("Результат", "Result", KL_TYPE_I32, N_("The error's code"), .bits = errors)),
      .step = get_error,
  },
  {
      .name_en = "CLEAR_ERROR",
      .group = GROUP,
      .section = "3.9",
      .summary = N_("Clears the last error."),
      .help = N_("GET_ERROR gives 0 until the next error."),
      .step = clear_error,
  },
  {
      .name_en = "ProcessMode",
      .group = GROUP,
      .section = "3.9",
      .summary = N_("Switches the process mode on or off."),
      .help = N_("The manual does not say what the mode does. Here it starts off, each change "
                 "logs an event, and it can be watched and recorded as the variable ProcessMode. "
                 "Programs, inputs and outputs work alike in both modes."),
      .fidelity = KL_FIDELITY_RECONSTRUCTED,
      .inputs = KL_PINS(KL_PIN("Включить", "ON", KL_TYPE_BOOL, N_("Whether the mode is on"))),
      .step = set_mode,
  },
  { 0 },
};
