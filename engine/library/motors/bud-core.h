/* The logic of БУД_3 and БУД_4. The mode, the process under way, the alarms and the outputs live
 * in the status word, which the program keeps; the block's memory has only what does not fit. */
#pragma once

#include "engine/library/motors/bud-words.h"
#include "engine/library/motors/motor.h"

/* By falling priority. */
typedef enum {
  KL_BUD_NO_COMMAND,
  KL_BUD_TRIP,
  KL_BUD_LOGIC_OFF,
  KL_BUD_LOGIC_ON,
  KL_BUD_LOCAL_OFF,
  KL_BUD_LOCAL_ON,
  KL_BUD_OPERATOR_OFF,
  KL_BUD_OPERATOR_ON,
  KL_BUD_COMMAND_END,
} KlBudCommand;

typedef struct {
  uint32_t settings, status;
  double wait_s, pulse_s;
  bool trip, local, local_on, local_off;
  bool is_on, is_off, no_power;
  bool logic_on, logic_off;
  bool repair, standby, duty, operator_on, operator_off;
  bool on_inhibit, off_inhibit, reset;
} KlBudInputs;

typedef struct {
  KlCallClock clock;
  int64_t process_us, pulse_us;
  int16_t requests;  /* a bit for each KlBudCommand that was asked for and allowed */
  int8_t last_state; /* the last KlMotorState that the switches agreed on */
  int8_t sender;     /* the KlBudCommand that last set an output */
  int8_t failed;     /* a KlBudCommand that is overdue and still held, and so is not repeated */
  bool is_local;
} KlBud;

/* Settles bits that exclude each other, each in the safer way. The result differs from `status`
 * only if there were such. */
uint32_t kl_bud_mend_status(uint32_t status);

/* Returns the new status word. The one in `inputs` has been mended. */
uint32_t kl_bud_step(KlBud *self, const KlBudInputs *inputs, int64_t interval_us);
