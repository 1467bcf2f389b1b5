/* One HART command, with its retries. */
#pragma once

#include "simio/drivers/hart/port.h"

typedef struct {
  const KlDevice *device;
  int preambles, attempts;
  int64_t timeout_us; /* of one attempt's silence */
  int64_t limit_us;   /* of a whole command */
  bool is_primary, keys_rts;
} KlHartMaster;

/* Answers the request. `port` is open, and is closed if it turns out to be gone. */
void kl_hart_run_command(const KlHartMaster *master, KlHartPort *port,
                         const KlDriverHartRequest *request);
