/* Where a value is in a Modbus unit, and how it is written there. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { KL_MODBUS_ADDRESSES = 65536, KL_MODBUS_MOST_CELLS = 2000 };

/* The words of each setting, in the order of its enumeration. */
#define KL_MODBUS_TABLES "coil|discrete|holding|input"
#define KL_MODBUS_FORMATS "i16|u16|i32|u32|f32|f64"
#define KL_MODBUS_ORDERS "ABCD|CDAB|BADC|DCBA"

typedef enum {
  KL_MODBUS_COILS,
  KL_MODBUS_DISCRETE_INPUTS,
  KL_MODBUS_HOLDING_REGISTERS,
  KL_MODBUS_INPUT_REGISTERS,
} KlModbusTable;

typedef enum {
  KL_MODBUS_I16,
  KL_MODBUS_U16,
  KL_MODBUS_I32,
  KL_MODBUS_U32,
  KL_MODBUS_F32,
  KL_MODBUS_F64,
  KL_MODBUS_BIT, /* a coil, a discrete input, or one bit of a register */
} KlModbusFormat;

typedef enum { KL_MODBUS_LOW_WORD_FIRST = 1, KL_MODBUS_LOW_BYTE_FIRST = 2 } KlModbusOrder;

/* A cell is what one address holds: a register, or 0 or 1. */
typedef struct {
  KlModbusTable table;
  int address, count;
} KlModbusSpan;

typedef struct {
  size_t channel;
  int unit;
  KlModbusSpan span;
  KlModbusFormat format;
  unsigned order; /* KlModbusOrder flags */
  int bit;
  bool is_default; /* the project does not give its address */
} KlModbusPlace;

static inline bool kl_modbus_table_has_bits(KlModbusTable table) {
  return table == KL_MODBUS_COILS || table == KL_MODBUS_DISCRETE_INPUTS;
}

static inline bool kl_modbus_table_is_writable(KlModbusTable table) {
  return table == KL_MODBUS_COILS || table == KL_MODBUS_HOLDING_REGISTERS;
}

static inline int kl_modbus_span_end(KlModbusSpan span) { return span.address + span.count; }

/* How many cells the protocol lets one request have. */
int kl_modbus_most_read(KlModbusTable table);
int kl_modbus_most_written(KlModbusTable table);

enum { KL_MODBUS_WIDEST = 4 };
int kl_modbus_format_width(KlModbusFormat format);

/* By unit, table, address, bit and channel. */
int kl_modbus_place_compare(const void *first, const void *second);
bool kl_modbus_places_overlap(const KlModbusPlace *a, const KlModbusPlace *b);

/* `cells` are the place's own. */
double kl_modbus_decode(const KlModbusPlace *place, const uint16_t *cells);
/* Adds its bits to cells that start at 0. An integer is rounded, halves away from zero, and
 * saturates; NaN gives 0. */
void kl_modbus_encode(const KlModbusPlace *place, double value, uint16_t *cells);
