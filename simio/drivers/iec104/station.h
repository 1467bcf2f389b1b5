/* What the settings say of a station, whether we are it or its client: limits and addresses. */
#pragma once

#include "simio/drivers/iec104/apci.h"
#include "simio/drivers/iec104/asdu.h"

#include <klapan/driver.h>

/* The order of the options in driver.c: those of both roles, then each role's own. */
enum {
  KL_IEC_STATION,
  KL_IEC_T1,
  KL_IEC_T2,
  KL_IEC_T3,
  KL_IEC_K,
  KL_IEC_W,
  KL_IEC_ZONE,
  KL_IEC_TIME_TAGS,
  KL_IEC_OWN_OPTIONS,
};
enum {
  KL_IEC_HOST = KL_IEC_OWN_OPTIONS,
  KL_IEC_PORT,
  KL_IEC_T0,
  KL_IEC_ATTEMPTS,
  KL_IEC_INTERROGATE,
  KL_IEC_SYNCHRONIZE,
  KL_IEC_REPEAT,
};
enum { KL_IEC_DEADBAND = KL_IEC_OWN_OPTIONS, KL_IEC_SELECTION, KL_IEC_COMMAND_AGE };

/* Likewise for a channel. */
enum { KL_IEC_OBJECT, KL_IEC_TYPE, KL_IEC_NEEDS_SELECT, KL_IEC_OWN_CHANNEL_OPTIONS };
enum { KL_IEC_QUALIFIER = KL_IEC_OWN_CHANNEL_OPTIONS };
enum { KL_IEC_COMMAND_OBJECT = KL_IEC_OWN_CHANNEL_OPTIONS, KL_IEC_CHANNEL_DEADBAND };

typedef struct {
  uint32_t address;
  KlAsduForm form;
  bool needs_select;
} KlIecPoint;

typedef struct {
  const KlDevice *device;
  KlApciLimits limits;
  uint16_t address;
  GTimeZone *zone;
  bool has_time_tags;
  KlIecPoint *points;               /* one for each channel */
  GHashTable *reported, *commanded; /* channels by their objects' addresses */
} KlIecStation;

/* Complains of settings that do not fit together. */
void kl_iec_station_init(KlIecStation *self, const KlDevice *device, bool is_server);
void kl_iec_station_clear(KlIecStation *self);
bool kl_iec_station_find(GHashTable *objects, uint32_t address, size_t *channel);
int64_t kl_iec_station_get_duration(const KlIecStation *self, int option);
void kl_iec_station_count(const KlIecStation *self, KlDriverCounter counter, int step);
