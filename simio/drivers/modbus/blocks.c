#include "simio/drivers/modbus/blocks.h"

#include <glib.h>

KlModbusBlock kl_modbus_block_take(KlModbusBlock rest, int gap, int most) {
  KlModbusSpan first = rest.places[0].span;
  int end = kl_modbus_span_end(first);
  size_t count = 1;
  for (; count < rest.count; count++) {
    KlModbusSpan next = rest.places[count].span;
    if (next.table != first.table || next.address > end + gap ||
        kl_modbus_span_end(next) - first.address > most)
      break;
    end = MAX(end, kl_modbus_span_end(next));
  }
  return (KlModbusBlock){ rest.places, count };
}

KlModbusSpan kl_modbus_block_get_span(KlModbusBlock block) {
  KlModbusSpan span = block.places[0].span;
  for (size_t i = 1; i < block.count; i++)
    span.count = MAX(span.count, kl_modbus_span_end(block.places[i].span) - span.address);
  return span;
}

KlModbusBlock kl_modbus_block_skip(KlModbusBlock block, size_t count) {
  return (KlModbusBlock){ block.places + count, block.count - count };
}

size_t kl_modbus_block_halve(KlModbusBlock block) {
  size_t half = 0;
  for (size_t i = 1; i < block.count && (half == 0 || i <= block.count / 2); i++)
    if (block.places[i].span.address != block.places[i - 1].span.address)
      half = i;
  return half;
}
