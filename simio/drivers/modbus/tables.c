#include "simio/drivers/modbus/tables.h"
#include "simio/drivers/modbus/blocks.h"
#include "simio/drivers/modbus/map.h"

#include "engine/base/limits.h"

#include <math.h>

enum { QUALITY = KL_MAP_OPTION_COUNT };

const KlDriverOption kl_modbus_served_options[] = {
  KL_MAP_OPTIONS,
  { "quality", KL_OPTION_INTEGER, N_("The discrete input that is 1 while its quality is good"),
    .most = KL_MODBUS_ADDRESSES - 1 },
  { 0 },
};

struct KlModbusTables {
  const KlDevice *device;
  GArray *values, *flags; /* KlModbusPlace, sorted */
  KlDriverSample *samples;
  bool is_bad_nan;
};

/* The places that have a cell in the span. None of an array's places overlap. */
static KlModbusBlock find_places(const GArray *array, KlModbusSpan span) {
  const KlModbusPlace *places = (const void *)array->data;
  size_t first = 0, end = array->len;
  while (first < end) {
    size_t middle = (first + end) / 2;
    KlModbusSpan other = places[middle].span;
    if (other.table != span.table ? other.table < span.table
                                  : kl_modbus_span_end(other) <= span.address)
      first = middle + 1;
    else
      end = middle;
  }
  while (end < array->len && places[end].span.table == span.table &&
         places[end].span.address < kl_modbus_span_end(span))
    end++;
  return (KlModbusBlock){ end > first ? places + first : NULL, end - first };
}

/* A flag at its default address gives way to anything else; one that is asked for does not. */
static void add_flags(KlModbusTables *self, bool are_default) {
  const KlDevice *device = self->device;
  g_autoptr(GArray) given = g_array_copy(self->flags);
  for (size_t i = 0; i < device->channel_count; i++) {
    const KlDriverChannel *channel = &device->channels[i];
    if ((channel->settings[QUALITY].text == NULL) != are_default)
      continue;
    /* Each kind has a range of its own, after that of the values of ВД. */
    int usual = ((int)channel->kind + 1) * KL_MAX_POINT + (int)channel->number - 1;
    int address = kl_modbus_setting_or(channel->settings[QUALITY], usual);
    KlModbusPlace flag = { .channel = i,
                           .span = { KL_MODBUS_DISCRETE_INPUTS, address, 1 },
                           .format = KL_MODBUS_BIT };
    KlModbusBlock taken = find_places(self->values, flag.span);
    if (taken.count == 0 && find_places(given, flag.span).count == 0)
      g_array_append_val(self->flags, flag);
    else if (taken.count > 0 && !are_default)
      kl_modbus_complain(device, i, _("its “quality” is at the address of %s"),
                         device->channels[taken.places[0].channel].name);
  }
}

KlModbusTables *kl_modbus_tables_new(const KlDevice *device, unsigned order, bool is_bad_nan) {
  KlModbusTables *self = g_new(KlModbusTables, 1);
  *self = (KlModbusTables){ .device = device,
                            .values = g_array_new(FALSE, FALSE, sizeof(KlModbusPlace)),
                            .flags = g_array_new(FALSE, FALSE, sizeof(KlModbusPlace)),
                            .samples = g_new0(KlDriverSample, device->channel_count),
                            .is_bad_nan = is_bad_nan };
  const KlModbusDefaults defaults = { .is_by_name = true, .format = KL_MODBUS_F32, .order = order };
  for (size_t i = 0; i < device->channel_count; i++) {
    KlModbusPlace place;
    if (kl_modbus_map_channel(device, i, &defaults, device->channels[i].is_received, &place))
      g_array_append_val(self->values, place);
  }
  kl_modbus_map_finish(device, self->values, false);
  add_flags(self, false);
  kl_modbus_map_finish(device, self->flags, false);
  add_flags(self, true);
  g_array_sort(self->flags, kl_modbus_place_compare);
  return self;
}

void kl_modbus_tables_free(KlModbusTables *self) {
  g_array_unref(self->values);
  g_array_unref(self->flags);
  g_free(self->samples);
  g_free(self);
}

/* In one call, so that they are all from one cycle. */
static void get_samples(KlModbusTables *self, KlModbusBlock block) {
  size_t first = SIZE_MAX, last = 0;
  for (size_t i = 0; i < block.count; i++) {
    first = MIN(first, block.places[i].channel);
    last = MAX(last, block.places[i].channel);
  }
  if (block.count > 0)
    self->device->host->get(self->device, first, last - first + 1, self->samples + first);
}

/* The request may have only a part of the place. */
static void show(KlModbusRequest *request, const KlModbusPlace *place, double value) {
  uint16_t cells[KL_MODBUS_WIDEST] = { 0 };
  kl_modbus_encode(place, value, cells);
  for (int i = 0; i < place->span.count; i++) {
    int index = place->span.address + i - request->span.address;
    if (index >= 0 && index < request->span.count)
      request->cells[index] |= cells[i];
  }
}

static void read_cells(KlModbusTables *self, KlModbusRequest *request) {
  KlModbusBlock values = find_places(self->values, request->span);
  get_samples(self, values);
  for (size_t i = 0; i < values.count; i++) {
    const KlModbusPlace *place = &values.places[i];
    KlDriverSample sample = self->samples[place->channel];
    bool is_nan = self->is_bad_nan && sample.quality == KL_DRIVER_BAD &&
                  (place->format == KL_MODBUS_F32 || place->format == KL_MODBUS_F64);
    show(request, place, is_nan ? NAN : sample.value);
  }
  KlModbusBlock flags = find_places(self->flags, request->span);
  get_samples(self, flags);
  for (size_t i = 0; i < flags.count; i++)
    show(request, &flags.places[i],
         self->samples[flags.places[i].channel].quality == KL_DRIVER_GOOD);
}

/* Every cell must belong to a variable, and every variable be covered whole. */
static bool fills(KlModbusBlock block, KlModbusSpan span) {
  if (block.count == 0 || kl_modbus_block_take(block, 0, span.count).count != block.count)
    return false;
  KlModbusSpan own = kl_modbus_block_get_span(block);
  return own.address == span.address && own.count == span.count;
}

static KlModbusException write_cells(KlModbusTables *self, const KlModbusRequest *request) {
  KlModbusBlock block = find_places(self->values, request->span);
  if (!fills(block, request->span))
    return KL_MODBUS_ILLEGAL_ADDRESS;
  g_autofree KlDriverChange *writes = g_new(KlDriverChange, block.count);
  for (size_t i = 0; i < block.count; i++) {
    const KlModbusPlace *place = &block.places[i];
    double value =
        kl_modbus_decode(place, request->cells + (place->span.address - request->span.address));
    if (!self->device->channels[place->channel].is_received)
      return KL_MODBUS_ILLEGAL_ADDRESS;
    if (!(fabs(value) <= G_MAXFLOAT))
      return KL_MODBUS_ILLEGAL_VALUE;
    writes[i] = (KlDriverChange){ .channel = place->channel,
                                  .sample = { .value = value, .quality = KL_DRIVER_GOOD } };
  }
  return self->device->host->put_all(self->device, writes, block.count) ? KL_MODBUS_ACCEPTED
                                                                        : KL_MODBUS_BUSY;
}

KlModbusException kl_modbus_tables_answer(KlModbusTables *self, KlModbusRequest *request) {
  if (request->is_write)
    return write_cells(self, request);
  read_cells(self, request);
  return KL_MODBUS_ACCEPTED;
}
