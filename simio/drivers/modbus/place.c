#include "simio/drivers/modbus/place.h"

#include <float.h>
#include <glib.h>
#include <math.h>

int kl_modbus_most_read(KlModbusTable table) {
  return kl_modbus_table_has_bits(table) ? KL_MODBUS_MOST_CELLS : 125;
}

int kl_modbus_most_written(KlModbusTable table) {
  return kl_modbus_table_has_bits(table) ? 1968 : 123;
}

int kl_modbus_format_width(KlModbusFormat format) {
  switch (format) {
  case KL_MODBUS_I32:
  case KL_MODBUS_U32:
  case KL_MODBUS_F32:
    return 2;
  case KL_MODBUS_F64:
    return KL_MODBUS_WIDEST;
  default:
    return 1;
  }
}

int kl_modbus_place_compare(const void *first, const void *second) {
  const KlModbusPlace *a = first, *b = second;
  const int differences[] = { a->unit - b->unit, (int)a->span.table - (int)b->span.table,
                              a->span.address - b->span.address, a->bit - b->bit };
  for (size_t i = 0; i < G_N_ELEMENTS(differences); i++)
    if (differences[i] != 0)
      return differences[i];
  return (a->channel > b->channel) - (a->channel < b->channel);
}

static unsigned get_mask(const KlModbusPlace *place) {
  uint16_t cells[KL_MODBUS_WIDEST] = { 0 };
  if (place->format != KL_MODBUS_BIT)
    return UINT16_MAX;
  kl_modbus_encode(place, 1, cells);
  return cells[0];
}

bool kl_modbus_places_overlap(const KlModbusPlace *a, const KlModbusPlace *b) {
  return a->unit == b->unit && a->span.table == b->span.table &&
         a->span.address < kl_modbus_span_end(b->span) &&
         b->span.address < kl_modbus_span_end(a->span) && (get_mask(a) & get_mask(b)) != 0;
}

static uint16_t order_bytes(const KlModbusPlace *place, uint16_t word) {
  return (place->order & KL_MODBUS_LOW_BYTE_FIRST) != 0 ? (uint16_t)(word << 8 | word >> 8) : word;
}

/* Where a cell's word is in the whole value. */
static int get_shift(const KlModbusPlace *place, int cell) {
  bool is_low_first = (place->order & KL_MODBUS_LOW_WORD_FIRST) != 0;
  return 16 * (is_low_first ? cell : place->span.count - 1 - cell);
}

typedef union {
  uint32_t bits;
  float value;
} Single;

typedef union {
  uint64_t bits;
  double value;
} Double;

double kl_modbus_decode(const KlModbusPlace *place, const uint16_t *cells) {
  uint64_t bits = 0;
  for (int i = 0; i < place->span.count; i++)
    bits |= (uint64_t)order_bytes(place, cells[i]) << get_shift(place, i);
  switch (place->format) {
  case KL_MODBUS_I16:
    return (int16_t)bits;
  case KL_MODBUS_I32:
    return (int32_t)bits;
  case KL_MODBUS_F32:
    return (Single){ .bits = (uint32_t)bits }.value;
  case KL_MODBUS_F64:
    return (Double){ .bits = bits }.value;
  case KL_MODBUS_BIT:
    return (double)(bits >> place->bit & 1);
  default:
    return (double)bits;
  }
}

static uint64_t round_within(double value, double least, double most) {
  return isnan(value) ? 0 : (uint64_t)llround(CLAMP(value, least, most));
}

static uint64_t to_bits(const KlModbusPlace *place, double value) {
  switch (place->format) {
  case KL_MODBUS_I16:
    return round_within(value, INT16_MIN, INT16_MAX);
  case KL_MODBUS_U16:
    return round_within(value, 0, UINT16_MAX);
  case KL_MODBUS_I32:
    return round_within(value, INT32_MIN, INT32_MAX);
  case KL_MODBUS_U32:
    return round_within(value, 0, UINT32_MAX);
  case KL_MODBUS_F32:
    return (Single){ .value = (float)CLAMP(value, -FLT_MAX, FLT_MAX) }.bits;
  case KL_MODBUS_F64:
    return (Double){ .value = value }.bits;
  default:
    return (uint64_t)(value != 0 && !isnan(value)) << place->bit;
  }
}

void kl_modbus_encode(const KlModbusPlace *place, double value, uint16_t *cells) {
  uint64_t bits = to_bits(place, value);
  for (int i = 0; i < place->span.count; i++)
    cells[i] |= order_bytes(place, (uint16_t)(bits >> get_shift(place, i)));
}
