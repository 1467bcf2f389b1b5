/* From channels' settings to their places, for a device and for a server. */
#pragma once

#include "simio/drivers/modbus/place.h"

#include <glib.h>
#include <glib/gi18n-lib.h>
#include <klapan/driver.h>

/* Both roles' channel options start with these. */
enum {
  KL_MAP_TABLE,
  KL_MAP_ADDRESS,
  KL_MAP_FORMAT,
  KL_MAP_ORDER,
  KL_MAP_BIT,
  KL_MAP_OPTION_COUNT,
};

/* clang-format off */
#define KL_MAP_OPTIONS                                                                            \
  { "table", KL_OPTION_CHOICE, N_("The Modbus table, if not the usual one for the variable"),     \
    .choices = KL_MODBUS_TABLES },                                                                \
  { "address", KL_OPTION_INTEGER, N_("The address on the wire, from 0"),                          \
    .most = KL_MODBUS_ADDRESSES - 1 },                                                            \
  { "format", KL_OPTION_CHOICE, N_("How registers hold the number"),                              \
    .choices = KL_MODBUS_FORMATS },                                                               \
  { "order", KL_OPTION_CHOICE, N_("The order of its bytes on the wire; A is the highest"),        \
    .choices = KL_MODBUS_ORDERS },                                                                \
  { "bit", KL_OPTION_INTEGER, N_("One bit of the register; 0 is the lowest"), .most = 15 }
/* clang-format on */

/* What a channel gets where it says nothing. */
typedef struct {
  bool is_by_name; /* addresses follow variables' numbers, not their inputs on the board */
  KlModbusFormat format;
  unsigned order;
} KlModbusDefaults;

static inline int kl_modbus_setting_or(KlDriverSetting setting, int usual) {
  return setting.text != NULL ? (int)setting.number : usual;
}

G_GNUC_PRINTF(3, 4)
void kl_modbus_complain(const KlDevice *device, size_t channel, const char *format, ...);

/* The place is in unit 0. False after a complaint. */
bool kl_modbus_map_channel(const KlDevice *device, size_t channel, const KlModbusDefaults *defaults,
                           bool is_written, KlModbusPlace *place);
/* Sorts an array of KlModbusPlace, and complains of overlaps. With `may_share`, an address that the
 * project gives may be another channel's too. */
void kl_modbus_map_finish(const KlDevice *device, GArray *places, bool may_share);
