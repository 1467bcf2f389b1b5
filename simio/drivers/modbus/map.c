#include "simio/drivers/modbus/map.h"

#include "engine/base/limits.h"

/* РВ share the holding registers with АВ. */
enum { FIRST_MANUAL_INPUT = 2 * KL_MAX_POINT };

void kl_modbus_complain(const KlDevice *device, size_t channel, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  device->host->complain(device, channel, text);
}

static KlModbusTable choose_table(const KlDriverChannel *channel) {
  static const KlModbusTable usual[] = {
    [KL_CHANNEL_ANALOG_INPUT] = KL_MODBUS_INPUT_REGISTERS,
    [KL_CHANNEL_DISCRETE_INPUT] = KL_MODBUS_DISCRETE_INPUTS,
    [KL_CHANNEL_MANUAL_INPUT] = KL_MODBUS_HOLDING_REGISTERS,
    [KL_CHANNEL_DISCRETE_OUTPUT] = KL_MODBUS_COILS,
    [KL_CHANNEL_ANALOG_OUTPUT] = KL_MODBUS_HOLDING_REGISTERS,
  };
  return kl_modbus_setting_or(channel->settings[KL_MAP_TABLE], usual[channel->kind]);
}

static KlModbusFormat choose_format(const KlDriverChannel *channel, KlModbusTable table,
                                    const KlModbusDefaults *defaults) {
  if (kl_modbus_table_has_bits(table) || channel->settings[KL_MAP_BIT].text != NULL)
    return KL_MODBUS_BIT;
  return kl_modbus_setting_or(channel->settings[KL_MAP_FORMAT],
                              channel->is_discrete ? KL_MODBUS_U16 : defaults->format);
}

static int choose_address(const KlDriverChannel *channel, KlModbusSpan span,
                          const KlModbusDefaults *defaults) {
  if (channel->settings[KL_MAP_ADDRESS].text != NULL)
    return (int)channel->settings[KL_MAP_ADDRESS].number;
  if (!defaults->is_by_name)
    return (channel->input - 1) * span.count;
  int stride = kl_modbus_table_has_bits(span.table) ? 1 : kl_modbus_format_width(defaults->format);
  return (channel->kind == KL_CHANNEL_MANUAL_INPUT ? FIRST_MANUAL_INPUT : 0) +
         ((int)channel->number - 1) * stride;
}

static const char *find_fault(const KlDriverSetting *own, const KlModbusPlace *place,
                              bool is_written) {
  bool has_bit = own[KL_MAP_BIT].text != NULL, has_format = own[KL_MAP_FORMAT].text != NULL;
  if (kl_modbus_table_has_bits(place->span.table) &&
      (has_bit || has_format || own[KL_MAP_ORDER].text != NULL))
    return _("“format”, “order” and “bit” are for registers: set “table” to holding or input");
  if (has_bit && has_format)
    return _("a “bit” has no “format”");
  if (has_bit && place->is_default)
    return _("a “bit” needs the “address” of its register");
  if (is_written && !kl_modbus_table_is_writable(place->span.table))
    return _("Modbus cannot write to that table: set “table” to coil or holding");
  if (place->span.address < 0)
    return _("it needs an “address”, or an input in the variable table");
  if (kl_modbus_span_end(place->span) > KL_MODBUS_ADDRESSES)
    return _("it would end past address 65535: give it a lower “address”");
  return NULL;
}

bool kl_modbus_map_channel(const KlDevice *device, size_t channel, const KlModbusDefaults *defaults,
                           bool is_written, KlModbusPlace *place) {
  const KlDriverChannel *variable = &device->channels[channel];
  const KlDriverSetting *own = variable->settings;
  *place = (KlModbusPlace){ .channel = channel,
                            .span.table = choose_table(variable),
                            .bit = kl_modbus_setting_or(own[KL_MAP_BIT], 0),
                            .is_default = own[KL_MAP_ADDRESS].text == NULL };
  place->format = choose_format(variable, place->span.table, defaults);
  place->span.count = kl_modbus_format_width(place->format);
  place->span.address = choose_address(variable, place->span, defaults);
  if (!kl_modbus_table_has_bits(place->span.table))
    place->order = kl_modbus_setting_or(own[KL_MAP_ORDER], defaults->order);
  const char *fault = find_fault(own, place, is_written);
  if (fault != NULL)
    device->host->complain(device, channel, fault);
  return fault == NULL;
}

static bool is_near(const KlModbusPlace *earlier, const KlModbusPlace *later) {
  return earlier->unit == later->unit && earlier->span.table == later->span.table &&
         later->span.address - earlier->span.address < KL_MODBUS_WIDEST;
}

void kl_modbus_map_finish(const KlDevice *device, GArray *places, bool may_share) {
  g_array_sort(places, kl_modbus_place_compare);
  for (guint i = 0; i < places->len; i++) {
    const KlModbusPlace *place = &g_array_index(places, KlModbusPlace, i);
    for (guint k = i; (!may_share || place->is_default) && k-- > 0;) {
      const KlModbusPlace *other = &g_array_index(places, KlModbusPlace, k);
      if (!is_near(other, place))
        break;
      if ((!may_share || other->is_default) && kl_modbus_places_overlap(other, place)) {
        kl_modbus_complain(device, place->channel,
                           _("it overlaps %s at address %d: give one of them another “address”"),
                           device->channels[other->channel].name, place->span.address);
        break;
      }
    }
  }
}
