/* Edge detectors and bistables. */
#include "engine/library/iec/pins.h"

typedef struct {
  uint8_t memory;
} Detector;

static void detect_rise(KlCall *call) {
  kl_out_bool(call, 0, kl_has_risen(call->state, kl_in_bool(call, 0)));
}

static void detect_fall(KlCall *call) {
  kl_out_bool(call, 0, kl_has_risen(call->state, !kl_in_bool(call, 0)));
}

enum { SET, RESET };

static void latch_set_first(KlCall *call) {
  kl_out_bool(call, 0,
              kl_in_bool(call, SET) || (kl_kept_bool(call, 0) && !kl_in_bool(call, RESET)));
}

static void latch_reset_first(KlCall *call) {
  kl_out_bool(call, 0,
              !kl_in_bool(call, RESET) && (kl_in_bool(call, SET) || kl_kept_bool(call, 0)));
}

#define GROUP N_("Edges and bistables")
#define DETECTOR(name, function, summary, help)                                  \
  KL_IEC_BLOCK(name, GROUP, summary, help,                                       \
               .inputs = KL_PINS(KL_IEC_PIN("CLK", BOOL, N_("The signal"))),     \
               .outputs = KL_PINS(KL_IEC_PIN("Q", BOOL, N_("On for one call"))), \
               .fields = KL_FIELDS(KL_IEC_FIELD(Detector, memory, "M", BOOL)),   \
               .state_size = sizeof(Detector), .step = (function))
#define LATCH(name, function, set, reset, output, summary, help)                       \
  KL_IEC_BLOCK(name, GROUP, summary, help,                                             \
               .inputs = KL_PINS(KL_IEC_PIN(set, BOOL, N_("Turns the output on")),     \
                                 KL_IEC_PIN(reset, BOOL, N_("Turns the output off"))), \
               .outputs = KL_PINS(KL_IEC_PIN(output, BOOL, N_("The state"))), .step = (function))

const KlFunction kl_lib_iec_latches[] = {
  DETECTOR("R_TRIG", detect_rise, N_("Detects a rising edge."),
           N_("An input that is on at the first call counts as an edge.")),
  DETECTOR("F_TRIG", detect_fall, N_("Detects a falling edge."),
           N_("An input that is off at the first call counts as an edge.")),
  LATCH("SR", latch_set_first, "S1", "R", "Q1", N_("Is a bistable in which setting wins."),
        N_("Its inputs are also called SET1 and RESET.")),
  LATCH("RS", latch_reset_first, "S", "R1", "Q1", N_("Is a bistable in which resetting wins."),
        N_("Its inputs are also called SET and RESET1.")),
  LATCH("SEMA", latch_set_first, "CLAIM", "RELEASE", "BUSY", N_("Marks something as taken."),
        N_("BUSY rises in the very call that claims, and CLAIM wins over RELEASE.")),
  { 0 },
};
