/* IEC 60870-5-104: the options of both roles, in the order of station.h. */
#include "simio/drivers/iec104/roles.h"
#include "simio/drivers/iec104/station.h"

#include <float.h>
#include <glib/gi18n-lib.h>

#define SHORTEST 0.01
#define WEEK (7 * 86400)

/* clang-format off */
#define STATION_OPTIONS                                                                            \
  [KL_IEC_STATION] = { "station", KL_OPTION_INTEGER, N_("The common address of ASDUs"), "1",       \
    .least = 1, .most = KL_ASDU_BROADCAST - 1 },                                                   \
  [KL_IEC_T1] = { "t1", KL_OPTION_DURATION, N_("The time-out for a sent or test frame"), "15s",    \
    .least = SHORTEST, .most = 255 },                                                              \
  [KL_IEC_T2] = { "t2", KL_OPTION_DURATION,                                                        \
    N_("The longest delay of an acknowledgement; by default 10s, or two thirds of a shorter t1"),  \
    .least = SHORTEST, .most = 255 },                                                              \
  [KL_IEC_T3] = { "t3", KL_OPTION_DURATION, N_("The silence after which the link is tested"),      \
    "20s", .least = SHORTEST, .most = 48 * 3600 },                                                 \
  [KL_IEC_K] = { "k", KL_OPTION_INTEGER, N_("The most frames sent and not yet acknowledged"),      \
    "12", .least = 1, .most = KL_IEC_MODULUS - 1 },                                                \
  [KL_IEC_W] = { "w", KL_OPTION_INTEGER,                                                           \
    N_("The most frames taken before acknowledging; by default 8, or two thirds of a smaller k"),  \
    .least = 1, .most = KL_IEC_MODULUS - 1 },                                                      \
  [KL_IEC_ZONE] = { "zone", KL_OPTION_CHOICE, N_("The time zone of time tags"), "utc",             \
    .choices = "utc|local" }

#define CHANNEL_OPTIONS                                                                            \
  [KL_IEC_OBJECT] = { "object", KL_OPTION_INTEGER,                                                 \
    N_("The information object’s address; by default the variable’s number, plus 10000 for a "     \
       "ВД, 20000 for a РВ, 30000 for a ДВ and 40000 for an АВ"),                                  \
    .least = 1, .most = KL_ASDU_MAX_ADDRESS },                                                     \
  [KL_IEC_TYPE] = { "type", KL_OPTION_CHOICE,                                                      \
    N_("How the value is coded; by default single or float"),                                      \
    .choices = "single|double|normalized|scaled|float|counter" },                                  \
  [KL_IEC_NEEDS_SELECT] = { "select", KL_OPTION_FLAG,                                              \
    N_("A command is selected before it is executed"), .usual = "no" }
/* clang-format on */

static const KlDriverOption client_options[] = {
  STATION_OPTIONS,
  [KL_IEC_TIME_TAGS] = { "time_tags", KL_OPTION_FLAG, N_("Commands carry time tags"),
                         .usual = "no" },
  [KL_IEC_HOST] = { "host", KL_OPTION_TEXT, N_("The station’s IP address or name"),
                    .is_required = true },
  [KL_IEC_PORT] = { "port", KL_OPTION_INTEGER, N_("The TCP port"), "2404", .least = 1,
                    .most = UINT16_MAX },
  [KL_IEC_T0] = { "t0", KL_OPTION_DURATION, N_("The time-out for connecting"), "30s",
                  .least = SHORTEST, .most = 255 },
  [KL_IEC_ATTEMPTS] = { "attempts", KL_OPTION_INTEGER,
                        N_("How many attempts to connect are made in a row"), "3", .least = 1,
                        .most = 255 },
  [KL_IEC_INTERROGATE] = { "interrogate", KL_OPTION_DURATION,
                           N_("The period of general interrogation; with 0s, only on connecting"),
                           "5m", .most = WEEK },
  [KL_IEC_SYNCHRONIZE] = { "synchronize", KL_OPTION_DURATION,
                           N_("The period of setting the station’s clock; with 0s, never"), "0s",
                           .most = WEEK },
  [KL_IEC_REPEAT] = { "repeat", KL_OPTION_DURATION,
                      N_("The delay before a refused command is sent again; with 0s, never"), "5s",
                      .most = WEEK },
  { 0 },
};

static const KlDriverOption client_channel_options[] = {
  CHANNEL_OPTIONS,
  [KL_IEC_QUALIFIER] = { "qualifier", KL_OPTION_CHOICE,
                         N_("The kind of output that a command asks for: a pulse, or persistent"),
                         "none", .choices = "none|short|long|persistent" },
  { 0 },
};

static const KlDriverOption server_options[] = {
  STATION_OPTIONS,
  [KL_IEC_TIME_TAGS] = { "time_tags", KL_OPTION_FLAG, N_("Spontaneous reports carry time tags"),
                         .usual = "yes" },
  [KL_IEC_DEADBAND] = { "deadband", KL_OPTION_REAL,
                        N_("An analog value is reported once it has moved by more than this"), "0",
                        .most = FLT_MAX },
  [KL_IEC_SELECTION] = { "selection", KL_OPTION_DURATION,
                         N_("How long a selected command waits to be executed"), "30s",
                         .least = SHORTEST, .most = 3600 },
  [KL_IEC_COMMAND_AGE] = { "command_age", KL_OPTION_DURATION,
                           N_("How far off a command’s time tag may be; with 0s, any amount"), "0s",
                           .most = WEEK },
  { 0 },
};

static const KlDriverOption server_channel_options[] = {
  CHANNEL_OPTIONS,
  [KL_IEC_COMMAND_OBJECT] = { "command_object", KL_OPTION_INTEGER,
                              N_("The address for commands, if not that of the object"), .least = 1,
                              .most = KL_ASDU_MAX_ADDRESS },
  [KL_IEC_CHANNEL_DEADBAND] = { "deadband", KL_OPTION_REAL,
                                N_("Its dead band, if not the server’s"), .most = FLT_MAX },
  { 0 },
};

static void *prepare(const KlDevice *device, bool is_server) {
  KlIecStation *station = g_new(KlIecStation, 1);
  kl_iec_station_init(station, device, is_server);
  return station;
}

static void *prepare_client(const KlDevice *device) { return prepare(device, false); }
static void *prepare_server(const KlDevice *device) { return prepare(device, true); }

static void free_station(void *station) {
  kl_iec_station_clear(station);
  g_free(station);
}

static const KlDriverRole client = { .options = client_options,
                                     .channel_options = client_channel_options,
                                     .prepare = prepare_client,
                                     .run = kl_iec_run_client,
                                     .free = free_station };

static const KlDriverRole server = { .options = server_options,
                                     .channel_options = server_channel_options,
                                     .port = 2404,
                                     .prepare = prepare_server,
                                     .run = kl_iec_run_server,
                                     .free = free_station };

const KlDriver kl_driver = { .interface = KL_DRIVER_INTERFACE,
                             .summary = N_("IEC 60870-5-104, as a client or a server"),
                             .device = &client,
                             .server = &server };
