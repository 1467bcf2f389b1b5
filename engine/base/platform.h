/* The vendor's runtimes, which differ in the functions they have. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef enum { KL_PLATFORM_ANY, KL_PLATFORM_STATION, KL_PLATFORM_CONTROLLER } KlPlatformKind;

#define KL_PLATFORM_VERSION(major, minor) ((major)*100 + (minor))

typedef struct {
  KlPlatformKind kind;
  int version;
} KlPlatform;

/* The first version of each platform that has a feature. All zeros is everywhere. */
typedef struct {
  int station, controller;
} KlAvailability;

enum { KL_PLATFORM_NEVER = G_MAXINT };

/* Typed names, overloading and variable arity came with these versions. */
#define KL_SINCE_TYPED \
  { .station = KL_PLATFORM_VERSION(2, 2), .controller = KL_PLATFORM_VERSION(8, 0) }

/* "any", "station-2.2" or "controller-7.1". */
bool kl_platform_parse(const char *text, KlPlatform *platform, GError **error);
char *kl_platform_format(KlPlatform platform);
bool kl_platform_has(KlPlatform platform, KlAvailability availability);
/* For people: "controller 8.0 and later, station 2.2 and later". */
char *kl_availability_describe(KlAvailability availability);
