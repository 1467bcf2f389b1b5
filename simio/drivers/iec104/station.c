#include "simio/drivers/iec104/station.h"

#include "engine/base/limits.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { ADDRESSES_PER_KIND = 10000 };

G_STATIC_ASSERT((int)KL_MAX_POINT <= ADDRESSES_PER_KIND);

int64_t kl_iec_station_get_duration(const KlIecStation *self, int option) {
  return llround(self->device->settings[option].number * G_USEC_PER_SEC);
}

void kl_iec_station_count(const KlIecStation *self, KlDriverCounter counter, int step) {
  if (step != 0)
    self->device->host->count(self->device, counter, step);
}

bool kl_iec_station_find(GHashTable *objects, uint32_t address, size_t *channel) {
  gpointer found = NULL;
  bool is_known = g_hash_table_lookup_extended(objects, GUINT_TO_POINTER(address), NULL, &found);
  *channel = GPOINTER_TO_SIZE(found);
  return is_known;
}

static void complain(const KlIecStation *self, size_t channel, const char *text) {
  self->device->host->complain(self->device, channel, text);
}

static double get_number(const KlDriverSetting *setting, double usual) {
  return setting->text != NULL ? setting->number : usual;
}

/* Unless given, t2 and w keep the standard's proportion of two thirds to a smaller t1 and k. */
static void read_limits(KlIecStation *self) {
  const KlDriverSetting *settings = self->device->settings;
  KlApciLimits *limits = &self->limits;
  limits->t1_us = kl_iec_station_get_duration(self, KL_IEC_T1);
  limits->t2_us = settings[KL_IEC_T2].text != NULL
                      ? kl_iec_station_get_duration(self, KL_IEC_T2)
                      : MIN(10 * G_TIME_SPAN_SECOND, limits->t1_us * 2 / 3);
  limits->t3_us = kl_iec_station_get_duration(self, KL_IEC_T3);
  limits->k = (unsigned)settings[KL_IEC_K].number;
  limits->w = (unsigned)get_number(&settings[KL_IEC_W], CLAMP(limits->k * 2 / 3, 1, 8));
  if (limits->t2_us >= limits->t1_us)
    complain(self, KL_WHOLE_DEVICE, _("“t2” must be shorter than “t1”"));
  if (limits->w > limits->k)
    complain(self, KL_WHOLE_DEVICE, _("“w” cannot be more than “k”"));
}

static void claim(const KlIecStation *self, GHashTable *objects, uint32_t address, size_t channel) {
  size_t owner = 0;
  if (kl_iec_station_find(objects, address, &owner)) {
    g_autofree char *text = g_strdup_printf(_("object %u is already that of %s"), address,
                                            self->device->channels[owner].name);
    complain(self, channel, text);
  }
  g_hash_table_insert(objects, GUINT_TO_POINTER(address), GSIZE_TO_POINTER(channel));
}

static void read_point(KlIecStation *self, size_t index, bool is_server) {
  const KlDriverChannel *channel = &self->device->channels[index];
  const KlDriverSetting *settings = channel->settings;
  KlIecPoint *point = &self->points[index];
  point->address = (uint32_t)get_number(&settings[KL_IEC_OBJECT],
                                        channel->kind * ADDRESSES_PER_KIND + channel->number);
  point->form = (KlAsduForm)get_number(&settings[KL_IEC_TYPE],
                                       channel->is_discrete ? KL_FORM_SINGLE : KL_FORM_FLOAT);
  point->needs_select = settings[KL_IEC_NEEDS_SELECT].number != 0;
  if (kl_asdu_form_is_contact(point->form) != channel->is_discrete)
    complain(self, index,
             channel->is_discrete ? _("a discrete variable’s “type” is single or double")
                                  : _("an analog variable’s “type” cannot be single or double"));

  if (is_server) {
    claim(self, self->reported, point->address, index);
    claim(self, self->commanded,
          (uint32_t)get_number(&settings[KL_IEC_COMMAND_OBJECT], point->address), index);
    return;
  }
  claim(self, channel->is_sent ? self->commanded : self->reported, point->address, index);
  if (channel->is_sent && point->form == KL_FORM_COUNTER)
    complain(self, index, _("an output cannot be a counter"));
  if (settings[KL_IEC_QUALIFIER].number != 0 && channel->kind != KL_CHANNEL_DISCRETE_OUTPUT)
    complain(self, index, _("only a discrete output has a “qualifier”"));
}

void kl_iec_station_init(KlIecStation *self, const KlDevice *device, bool is_server) {
  const KlDriverSetting *settings = device->settings;
  *self = (KlIecStation){
    .device = device,
    .address = (uint16_t)settings[KL_IEC_STATION].number,
    .zone = settings[KL_IEC_ZONE].number != 0 ? g_time_zone_new_local() : g_time_zone_new_utc(),
    .has_time_tags = settings[KL_IEC_TIME_TAGS].number != 0,
    .points = g_new0(KlIecPoint, device->channel_count),
    .reported = g_hash_table_new(NULL, NULL),
    .commanded = g_hash_table_new(NULL, NULL),
  };
  read_limits(self);
  for (size_t i = 0; i < device->channel_count; i++)
    read_point(self, i, is_server);
}

void kl_iec_station_clear(KlIecStation *self) {
  g_time_zone_unref(self->zone);
  g_free(self->points);
  g_hash_table_unref(self->reported);
  g_hash_table_unref(self->commanded);
}
