/* Merges neighbouring places into one request. */
#pragma once

#include "simio/drivers/modbus/place.h"

/* Successive places of one unit, sorted. */
typedef struct {
  const KlModbusPlace *places;
  size_t count;
} KlModbusBlock;

/* The longest start of `rest`, which is not empty, that is in one table, skips at most `gap` cells
 * at a time and spans at most `most`. A place is never cut, even if it is wider than that. */
KlModbusBlock kl_modbus_block_take(KlModbusBlock rest, int gap, int most);
KlModbusSpan kl_modbus_block_get_span(KlModbusBlock block);
/* What follows the first `count` places. */
KlModbusBlock kl_modbus_block_skip(KlModbusBlock block, size_t count);
/* How many places go in its first half; 0 if all are at one address. */
size_t kl_modbus_block_halve(KlModbusBlock block);
