/* What a program keeps from one run to the next. */
#include "engine/archive/service.h"
#include "engine/library/call.h"
#include "engine/library/families.h"

#include <glib/gi18n-lib.h>

/* 0 after a warning. */
static int get_address(const KlCall *call) {
  int address = kl_in_i16(call, 0);
  int count = kl_host_count_cells(call->host);
  if (address >= 1 && address <= count)
    return address;
  kl_call_warn(call, _("%s: the address must be from 1 to %d, not %d"), call->site->name, count,
               address);
  return 0;
}

static void write_cell(const KlCall *call, KlCellKind kind, uint32_t bits) {
  int address = get_address(call);
  if (address != 0)
    kl_host_write_cell(call->host, kind, address, bits);
}

static uint32_t read_cell(const KlCall *call, KlCellKind kind) {
  int address = get_address(call);
  return address != 0 ? kl_host_read_cell(call->host, kind, address) : 0;
}

/* A real is moved as an integer, so that any bit pattern survives. */
static void write_real(KlCall *call) {
  write_cell(call, KL_CELL_REAL, (uint32_t)kl_in_i32(call, 1));
}
static void write_logical(KlCall *call) { write_cell(call, KL_CELL_LOGICAL, kl_in_bool(call, 1)); }
static void write_integer(KlCall *call) {
  write_cell(call, KL_CELL_INTEGER, (uint16_t)kl_in_i16(call, 1));
}

static void read_real(KlCall *call) { kl_out_i32(call, 0, (int32_t)read_cell(call, KL_CELL_REAL)); }
static void read_logical(KlCall *call) {
  kl_out_bool(call, 0, read_cell(call, KL_CELL_LOGICAL) != 0);
}
static void read_integer(KlCall *call) {
  kl_out_i16(call, 0, (int16_t)read_cell(call, KL_CELL_INTEGER));
}

static void pause_step(KlCall *call) { kl_out_f32(call, 0, (float)kl_host_get_pause(call->host)); }

#define GROUP N_("Retained values")
#define ADDRESS_PIN                                                                          \
  KL_PIN("Адрес", "Address", KL_TYPE_I16, N_("1 to 1024 on a controller, else 1 to 32,767"), \
         .initial = 1)
#define VALUE_PIN(type) KL_PIN("Значение", "Value", type, N_("The cell's value"))

#define WRITER(ru, en, number, type, function, sentence)                                          \
  {                                                                                               \
    .name_ru = (ru), .name_en = (en), .group = GROUP, .section = (number), .summary = (sentence), \
    .help = N_("The value reaches the disk within a second, and the next run with the same "      \
               "state folder reads it. Each type has its own cells. An address out of range "     \
               "logs an event, and nothing is written."),                                         \
    .inputs = KL_PINS(ADDRESS_PIN, VALUE_PIN(type)), .step = (function)                           \
  }
#define READER(ru, en, number, type, function, sentence)                                          \
  {                                                                                               \
    .name_ru = (ru), .name_en = (en), .group = GROUP, .section = (number), .summary = (sentence), \
    .help = N_("A cell that no run has written holds 0. An address out of range logs an "         \
               "event and gives 0."),                                                             \
    .inputs = KL_PINS(ADDRESS_PIN), .outputs = KL_PINS(VALUE_PIN(type)), .step = (function)       \
  }

const KlFunction kl_lib_retained[] = {
  WRITER("ЗаписьВ", "WriteR32", "6.2", KL_TYPE_F32, write_real,
         N_("Writes a real to a retained cell.")),
  WRITER("ЗаписьЛ", "WriteB", "6.3", KL_TYPE_BOOL, write_logical,
         N_("Writes a logical value to a retained cell.")),
  WRITER("ЗаписьЦ", "WriteI16", "6.4", KL_TYPE_I16, write_integer,
         N_("Writes an integer to a retained cell.")),
  READER("ЧтениеВ", "ReadR32", "6.5", KL_TYPE_F32, read_real,
         N_("Reads a real from a retained cell.")),
  READER("ЧтениеЛ", "ReadB", "6.6", KL_TYPE_BOOL, read_logical,
         N_("Reads a logical value from a retained cell.")),
  READER("ЧтениеЦ", "ReadI16", "6.7", KL_TYPE_I16, read_integer,
         N_("Reads an integer from a retained cell.")),
  {
      .name_ru = "Пауза",
      .name_en = "Pause",
      .group = GROUP,
      .section = "14.12",
      .summary = N_("Tells how long the controller was stopped before this run."),
      .help = N_("It counts how often the minute changed between the last cycle of the run before "
                 "and the first cycle of this one. It is 0 within one minute or with no earlier "
                 "run, and negative if the clock has been set back."),
      .outputs = KL_PINS(KL_PIN("Минуты", "Minutes", KL_TYPE_F32, N_("The downtime in minutes"))),
      .step = pause_step,
  },
  { 0 },
};
