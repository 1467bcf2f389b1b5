#include "engine/state/record-zone.h"

#include "engine/state/run-record-private.h"

#include <string.h>
#include <time.h>

/* TZ may also be a path, which a record must not choose. */
static bool is_zone_name(const char *name) {
  return g_ascii_isalpha(name[0]) &&
         name[strspn(name, G_CSET_A_2_Z G_CSET_a_2_z G_CSET_DIGITS "/_+-:")] == '\0';
}

static int32_t get_offset(GTimeZone *zone, int64_t time_us) {
  return g_time_zone_get_offset(
      zone, g_time_zone_find_interval(zone, G_TIME_TYPE_UNIVERSAL, time_us / G_USEC_PER_SEC));
}

static bool fits(const KlRunRecord *record, GTimeZone *zone) {
  int32_t first = 0, last = 0;
  g_variant_get(record->zone, "(&sii)", NULL, &first, &last);
  return get_offset(zone, record->start->header.now_us) == first &&
         get_offset(zone, kl_run_record_get_end(record)) == last;
}

static bool name_fits(const KlRunRecord *record, const char *name) {
  g_autoptr(GTimeZone) zone = is_zone_name(name) ? g_time_zone_new_identifier(name) : NULL;
  return zone != NULL && fits(record, zone);
}

char *kl_run_record_find_zone(const KlRunRecord *record) {
  g_autoptr(GTimeZone) local = g_time_zone_new_local();
  if (fits(record, local))
    return NULL;
  const char *name = NULL;
  int32_t east = 0;
  g_variant_get(record->zone, "(&sii)", &name, &east, NULL);
  if (name_fits(record, name))
    return g_strdup(name);
  /* POSIX counts westwards. */
  int minutes = ABS(east / 60);
  g_autofree char *fixed =
      g_strdup_printf("LOC%c%d:%02d", east < 0 ? '+' : '-', minutes / 60, minutes % 60);
  return name_fits(record, fixed) ? g_steal_pointer(&fixed) : NULL;
}

char *kl_run_record_enter_zone(const KlRunRecord *record) {
  char *zone = kl_run_record_find_zone(record);
  if (zone != NULL) {
    g_setenv("TZ", zone, TRUE);
    tzset();
  }
  return zone;
}
