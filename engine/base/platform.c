#include "engine/base/platform.h"

#include "engine/base/error.h"

#include <glib/gi18n-lib.h>

bool kl_platform_parse(const char *text, KlPlatform *platform, GError **error) {
  if (g_ascii_strcasecmp(text, "any") == 0) {
    *platform = (KlPlatform){ .kind = KL_PLATFORM_ANY };
    return true;
  }
  g_autoptr(GRegex) form = g_regex_new("^(station|controller)-([0-9]{1,2})\\.([0-9]{1,2})$",
                                       G_REGEX_CASELESS | G_REGEX_RAW, 0, NULL);
  g_autoptr(GMatchInfo) match = NULL;
  if (!g_regex_match(form, text, 0, &match)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("“%s” is not a platform; write any, station-X.Y or controller-X.Y"), text);
    return false;
  }
  g_auto(GStrv) parts = g_match_info_fetch_all(match);
  platform->kind = g_ascii_tolower(text[0]) == 's' ? KL_PLATFORM_STATION : KL_PLATFORM_CONTROLLER;
  platform->version = (int)KL_PLATFORM_VERSION(g_ascii_strtoll(parts[2], NULL, 10),
                                               g_ascii_strtoll(parts[3], NULL, 10));
  return true;
}

static char *format_version(const char *kind, int version) {
  int unit = KL_PLATFORM_VERSION(1, 0);
  return g_strdup_printf("%s-%d.%d", kind, version / unit, version % unit);
}

char *kl_platform_format(KlPlatform platform) {
  if (platform.kind == KL_PLATFORM_ANY)
    return g_strdup("any");
  return format_version(platform.kind == KL_PLATFORM_STATION ? "station" : "controller",
                        platform.version);
}

bool kl_platform_has(KlPlatform platform, KlAvailability availability) {
  if (platform.kind == KL_PLATFORM_ANY)
    return true;
  return platform.version >=
         (platform.kind == KL_PLATFORM_STATION ? availability.station : availability.controller);
}

static char *describe_kind(const char *kind, int since, const char *every) {
  if (since == 0)
    return g_strdup(every);
  g_autofree char *first = format_version(kind, since);
  return g_strdup_printf(_("%s and later"), first);
}

char *kl_availability_describe(KlAvailability availability) {
  if (availability.station == 0 && availability.controller == 0)
    return g_strdup(_("every platform"));
  if (availability.station == KL_PLATFORM_NEVER && availability.controller == KL_PLATFORM_NEVER)
    return g_strdup(_("Klapan only"));
  g_autofree char *controllers =
      describe_kind("controller", availability.controller, _("every controller"));
  g_autofree char *stations = describe_kind("station", availability.station, _("every station"));
  if (availability.station == KL_PLATFORM_NEVER)
    return g_steal_pointer(&controllers);
  if (availability.controller == KL_PLATFORM_NEVER)
    return g_steal_pointer(&stations);
  return g_strconcat(controllers, ", ", stations, NULL);
}
