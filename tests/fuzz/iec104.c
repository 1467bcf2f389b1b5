/* An IEC 60870-5-104 stream, in pieces, to a client's transport or to a whole server's session.
 * There is no socket: what would be sent is read back instead. */
#include "simio/drivers/iec104/server.h"
#include "tests/fuzz/seeds.h"
#include "tests/fuzz/target.h"

enum { PIECE = 7, POINT_COUNT = KL_FORM_COUNTER + 1 };

static const KlApciLimits limits = { 15000, 10000, 20000, .k = 3, .w = 2 };

/* What is read must come out the same after it is written and read again. */
static void check_asdu(void *count, const uint8_t *bytes, size_t size) {
  KlAsdu asdu;
  if (!kl_asdu_read(bytes, size, &asdu) || asdu.count == 0)
    return;
  g_autoptr(GTimeZone) zone = g_time_zone_new_utc();
  for (size_t i = 0; kl_asdu_type_of(asdu.header.type)->has_time && i < asdu.count; i++) {
    int64_t time_us = kl_iec_time_read(asdu.objects[i].time, zone);
    g_assert_true(time_us == 0 ||
                  kl_iec_time_read(kl_iec_time_make(time_us, zone), zone) == time_us);
  }
  uint8_t first[KL_IEC_MAX_ASDU], second[KL_IEC_MAX_ASDU];
  g_assert_cmpuint(kl_asdu_write(&asdu, first), ==, size);
  g_assert_true(kl_asdu_read(first, size, &asdu));
  g_assert_cmpuint(kl_asdu_write(&asdu, second), ==, size);
  g_assert_cmpmem(first, size, second, size);
  ++*(int *)count;
}

static void check_output(GByteArray *output) {
  for (guint at = 0; at < output->len;) {
    KlIecFrame frame;
    int size = kl_iec_frame_read(output->data + at, output->len - at, &frame);
    g_assert_cmpint(size, >, 0);
    at += (guint)size;
  }
}

/* `backlog` is NULL for a client. */
static bool feed(KlApci *apci, KlFuzzInput input, KlApciHandler handler, void *data,
                 KlIecBacklog *backlog) {
  for (size_t at = 0; at < input.size && apci->failure == NULL; at += PIECE) {
    int64_t now_us = (int64_t)at * 50;
    kl_apci_feed(apci, input.bytes + at, MIN(PIECE, input.size - at), now_us, handler, data);
    kl_apci_tick(apci, now_us);
    uint8_t asdu[KL_IEC_MAX_ASDU];
    for (size_t size; backlog != NULL && kl_apci_can_send(apci) &&
                      (size = kl_iec_backlog_take(backlog, asdu)) > 0;)
      kl_apci_send(apci, asdu, size, now_us);
  }
  check_output(apci->output);
  bool is_sound = apci->failure == NULL;
  kl_apci_clear(apci);
  return is_sound;
}

static bool run_client(KlFuzzInput input) {
  KlApci apci;
  int count = 0;
  kl_apci_init(&apci, limits, false, 0);
  kl_apci_start(&apci, 0);
  return feed(&apci, input, check_asdu, &count, NULL) && count > 0;
}

static void ignore_count(const KlDevice *device, KlDriverCounter counter, int step) {}

static bool take_command(const KlDevice *device, size_t channel, KlDriverSample sample) {
  g_assert_cmpuint(channel, <, device->channel_count);
  g_assert_true(device->channels[channel].is_received);
  return true;
}

/* It has a point of each form, at the addresses from 1. */
static bool run_server(KlFuzzInput input) {
  static const KlDriverHost host = { .count = ignore_count, .put = take_command };
  KlDriverSetting settings[KL_IEC_COMMAND_AGE + 1] = {
    [KL_IEC_STATION].number = 1,   [KL_IEC_T1].number = 15,          [KL_IEC_K].number = 12,
    [KL_IEC_TIME_TAGS].number = 1, [KL_IEC_SELECTION].number = 3600,
  };
  KlDriverSetting own[POINT_COUNT][KL_IEC_CHANNEL_DEADBAND + 1] = { 0 };
  KlDriverChannel channels[POINT_COUNT];
  KlDriverSample latest[POINT_COUNT];
  for (KlAsduForm form = 0; form < (KlAsduForm)POINT_COUNT; form++) {
    own[form][KL_IEC_TYPE] = (KlDriverSetting){ "", form };
    own[form][KL_IEC_NEEDS_SELECT].number = form == KL_FORM_DOUBLE;
    channels[form] = (KlDriverChannel){ .number = form + 1,
                                        .is_discrete = kl_asdu_form_is_contact(form),
                                        .is_sent = true,
                                        .is_received = form != KL_FORM_SCALED,
                                        .settings = own[form] };
    latest[form] = (KlDriverSample){ form * 1e4, form % 3, 0 };
  }
  const KlDevice device = { &host, "", settings, channels, .channel_count = POINT_COUNT };
  KlIecStation station;
  kl_iec_station_init(&station, &device, true);
  g_autoptr(GPtrArray) sessions = g_ptr_array_new();
  KlIecServer server = { &station, sessions, .latest = latest };
  KlIecSession session = { &server, { &station, .fd = -1 }, .backlog.object_count = POINT_COUNT };
  kl_apci_init(&session.connection.apci, limits, true, 0);
  bool is_sound =
      feed(&session.connection.apci, input, kl_iec_session_answer, &session, &session.backlog);
  kl_iec_backlog_clear(&session.backlog);
  kl_iec_station_clear(&station);
  return is_sound && session.has_started;
}

static bool run(void *fixture, KlFuzzInput input) {
  return kl_fuzz_take_choice(&input, 2) == 0 ? run_client(input) : run_server(input);
}

#define TO_CLIENT "30 6804 0B000000 "
#define TO_SERVER "31 6804 07000000 "
#define TIME "10271E0C01031A"

static void add_seeds(GPtrArray *seeds) {
  kl_seeds_add_hex(
      seeds, TO_CLIENT "6810 00000000 01 83 1400 0100 010000 010081  6804 43000000",
      TO_CLIENT "6819 00000000 24 01 0300 0100 050000 00004841 00 " TIME,
      TO_CLIENT "6816 00000000 0B 02 0300 0100 040000 FF7F 01 FFFFFF 0080 80  6804 01000000",
      TO_SERVER "680E 00000000 64 01 0600 FFFF 000000 14  6804 01000600  6804 13000000",
      TO_SERVER "680E 00000000 2E 01 0600 0100 020000 82  680E 02000000 2E 01 0600 0100 020000 02",
      TO_SERVER "6812 00000000 32 01 0600 0100 050000 00004841 00",
      TO_SERVER "6814 00000000 67 01 0600 0100 000000 " TIME
                " 680D 02000000 66 01 0500 0100 060000",
      NULL);
}

const KlFuzzTarget kl_fuzz_iec104 = { "iec104", true, add_seeds, .run = run };
