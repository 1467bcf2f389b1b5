/* The parts that need no socket: the transport on a fake clock, the codec and the backlog. */
#include "simio/drivers/iec104/apci.h"
#include "simio/drivers/iec104/backlog.h"

#include <math.h>

enum { T1 = 15, T2 = 10, T3 = 20, K = 12, W = 8, SEED = 104 };

G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KlApci, kl_apci_clear)
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KlIecBacklog, kl_iec_backlog_clear)

static GByteArray *parse_hex(const char *text) {
  GByteArray *bytes = g_byte_array_new();
  for (char *end = NULL; *text != '\0'; text = end)
    g_byte_array_append(bytes, &(uint8_t){ g_ascii_strtoull(text, &end, 16) }, 1);
  return bytes;
}

/* The transport */

static void ignore(void *data, const uint8_t *asdu, size_t size) {}

static void feed(KlApci *apci, int64_t now, const char *hex) {
  g_autoptr(GByteArray) bytes = parse_hex(hex);
  kl_apci_feed(apci, bytes->data, bytes->len, now, ignore, NULL);
}

static void expect_output(KlApci *apci, const char *hex) {
  g_autoptr(GByteArray) bytes = parse_hex(hex);
  g_assert_cmpmem(apci->output->data, apci->output->len, bytes->data, bytes->len);
  g_byte_array_set_size(apci->output, 0);
}

static KlApci make_started(bool is_server) {
  KlApci apci;
  kl_apci_init(&apci, (KlApciLimits){ T1, T2, T3, K, W }, is_server, 0);
  if (!is_server)
    kl_apci_start(&apci, 0);
  feed(&apci, 0, is_server ? "68 04 07 0 0 0" : "68 04 0B 0 0 0");
  expect_output(&apci, is_server ? "68 04 0B 0 0 0" : "68 04 07 0 0 0");
  return apci;
}

static void send_data(KlApci *apci, int64_t now) {
  kl_apci_send(apci, (const uint8_t *)"x", 1, now);
  g_byte_array_set_size(apci->output, 0);
}

static void expect_time_out(KlApci *apci, int64_t when, const char *reason) {
  g_assert_cmpint(kl_apci_get_deadline(apci), ==, when);
  kl_apci_tick(apci, when - 1);
  g_assert_null(apci->failure);
  kl_apci_tick(apci, when);
  g_assert_cmpstr(apci->failure, ==, reason);
}

static void test_t1_runs_for_each_frame(void) {
  g_auto(KlApci) apci = make_started(true);
  send_data(&apci, 1);
  send_data(&apci, 5);
  feed(&apci, 14, "68 04 01 0 02 0");
  expect_time_out(&apci, 5 + T1, "no acknowledgement within t1");
}

static void test_t2_runs_from_the_first_frame(void) {
  g_auto(KlApci) apci = make_started(false);
  feed(&apci, 1, "68 05 00 0 0 0 FF");
  feed(&apci, 4, "68 05 02 0 0 0 FF");
  g_assert_cmpint(kl_apci_get_deadline(&apci), ==, 1 + T2);
  kl_apci_tick(&apci, T2);
  expect_output(&apci, "");
  kl_apci_tick(&apci, 1 + T2);
  expect_output(&apci, "68 04 01 0 04 0");
}

static void test_t3_needs_whole_frames(void) {
  g_auto(KlApci) apci = make_started(true);
  kl_apci_tick(&apci, T3);
  expect_output(&apci, "68 04 43 0 0 0");
  feed(&apci, 25, "68 04 83 0 0 0");
  feed(&apci, 40, "68 FD 0");
  kl_apci_tick(&apci, 24 + T3);
  expect_output(&apci, "");
  kl_apci_tick(&apci, 25 + T3);
  expect_output(&apci, "68 04 43 0 0 0");
  feed(&apci, 50, "0");
  expect_time_out(&apci, 25 + T3 + T1, "no answer to TESTFR within t1");
}

static void test_stop_waits_for_acknowledgement(void) {
  g_auto(KlApci) server = make_started(true);
  send_data(&server, 0);
  feed(&server, 1, "68 05 0 0 0 0 FF 68 04 13 0 0 0");
  expect_output(&server, "68 04 01 0 02 0");
  g_assert_false(kl_apci_can_send(&server));
  feed(&server, 2, "68 04 01 0 02 0");
  expect_output(&server, "68 04 23 0 0 0");

  g_auto(KlApci) client = make_started(false);
  kl_apci_stop(&client, 1);
  feed(&client, 2, "68 05 0 0 0 0 FF");
  expect_output(&client, "68 04 13 0 0 0 68 04 01 0 02 0");
  expect_time_out(&client, 1 + T1, "no answer to STOPDT within t1");
}

static void test_a_peer_that_does_not_read(void) {
  g_auto(KlApci) apci = make_started(true);
  for (int i = 0; i < 12000; i++)
    feed(&apci, 0, "68 04 43 0 0 0");
  g_assert_cmpstr(apci.failure, ==, "the other side does not read what is sent to it");
  g_assert_cmpuint(apci.output->len, <, 66000);
}

static void take_numbered(void *data, const uint8_t *asdu, size_t size) {
  uint32_t *count = data;
  g_assert_cmpuint(kl_iec_get(asdu, size), ==, *count);
  ++*count;
}

static void test_any_interleaving_wraps(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
  g_auto(KlApci) client = make_started(false);
  g_auto(KlApci) server = make_started(true);
  KlApci *sides[] = { &client, &server };
  uint32_t sent[2] = { 0 }, delivered[2] = { 0 };
  while (MIN(delivered[0], delivered[1]) < 2 * KL_IEC_MODULUS + K) {
    int side = g_rand_boolean(random);
    KlApci *from = sides[side];
    for (int left = g_rand_int_range(random, 0, 2 * K); left > 0 && kl_apci_can_send(from);
         left--) {
      uint8_t asdu[4];
      kl_iec_put(asdu, sizeof asdu, sent[side]++);
      kl_apci_send(from, asdu, sizeof asdu, 0);
    }
    g_assert_cmpuint(sent[side] - delivered[side], <=, K);
    guint size = g_rand_int_range(random, 0, (int)from->output->len + 1);
    kl_apci_feed(sides[!side], from->output->data, size, 0, take_numbered, &delivered[side]);
    g_byte_array_remove_range(from->output, 0, size);
    g_assert_null(sides[!side]->failure);
  }
}

/* The codec */

static void test_ends_of_ranges(void) {
  const struct {
    uint8_t type;
    double value;
    const char *element;
  } cases[] = {
    { 9, 1, "FF 7F 0" },
    { 9, -1, "00 80 0" },
    { 9, -0.5, "00 C0 0" },
    { 11, 1e9, "FF 7F 0" },
    { 11, -2.5, "FD FF 0" },
    { 11, NAN, "0 0 0" },
    { 13, 1e300, "FF FF 7F 7F 0" },
    { 15, -INFINITY, "0 0 0 80 0" },
    { 3, 0, "01" },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++) {
    uint8_t bytes[KL_IEC_MAX_ASDU];
    KlAsdu asdu = { { .type = cases[i].type }, .count = 1, .objects = { { cases[i].value } } };
    size_t size = kl_asdu_write(&asdu, bytes);
    g_autoptr(GByteArray) expected = parse_hex(cases[i].element);
    g_assert_cmpmem(bytes + 9, size - 9, expected->data, expected->len);
  }
}

static void test_time_tags(void) {
  /* 2026-10-25, a Sunday, has 02:30 twice in central Europe: at 00:30 and 01:30 UTC. */
  g_autoptr(GTimeZone) zone = g_time_zone_new_identifier("CET-1CEST,M3.5.0,M10.5.0/3");
  const int64_t summer_us = 1792888201250000, winter_us = summer_us + G_TIME_SPAN_HOUR;
  const KlIecTime summer = { { 0xE2, 0x04, 30, 0x82, 0xF9, 10, 26 } };
  const KlIecTime winter = { { 0xE2, 0x04, 30, 0x02, 0xF9, 10, 26 } };
  KlIecTime made = kl_iec_time_make(summer_us, zone);
  g_assert_cmpmem(&made, sizeof made, &summer, sizeof summer);
  g_assert_cmpint(kl_iec_time_read(summer, zone), ==, summer_us);
  g_assert_cmpint(kl_iec_time_read(winter, zone), ==, winter_us);
  g_assert_cmpint(kl_iec_time_read((KlIecTime){ { 0, 0, 0, 0, 30, 2, 26 } }, zone), ==, 0);
  g_assert_cmpint(kl_iec_time_read(kl_iec_time_make(1, zone), zone), ==, 0);
  g_assert_cmpint(kl_iec_time_read(kl_iec_time_make(INT64_MAX, zone), zone), ==, 0);
}

static void check_asdu(const uint8_t *bytes, size_t size, int *sound_count) {
  KlAsdu asdu, again;
  if (!kl_asdu_read(bytes, size, &asdu) || asdu.count == 0)
    return;
  ++*sound_count;
  uint8_t written[KL_IEC_MAX_ASDU];
  g_assert_cmpuint(kl_asdu_write(&asdu, written), ==, size);
  g_assert_true(kl_asdu_read(written, size, &again));
  g_autoptr(GTimeZone) utc = g_time_zone_new_utc();
  for (size_t i = 0; i < asdu.count; i++) {
    g_assert_cmpuint(again.objects[i].address, ==, asdu.objects[i].address);
    g_assert_cmpuint(again.objects[i].flags, ==, asdu.objects[i].flags);
    if (isfinite(asdu.objects[i].value))
      g_assert_cmpfloat(again.objects[i].value, ==, asdu.objects[i].value);
    g_assert_cmpint(kl_iec_time_read(asdu.objects[i].time, utc), >=, 0);
  }
}

static void test_damage(void) {
  const char *samples[] = {
    "68 19 0 0 0 0 24 01 03 0 01 0 01 0 0 0 0 AC 41 0 E2 04 1E 02 F9 0A 1A",
    "68 10 0 0 0 0 03 83 14 0 01 0 FD FF FF 01 02 03",
    "68 16 0 0 0 0 0B 02 14 0 01 0 01 0 0 FF 7F 01 09 0 0 0 80 80",
  };
  g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
  int sound_count = 0, round_count = 20000;
  for (int round = 0; round < round_count; round++) {
    g_autoptr(GByteArray) bytes = parse_hex(samples[round % G_N_ELEMENTS(samples)]);
    for (int left = g_rand_int_range(random, 1, 4); left > 0; left--)
      bytes->data[g_rand_int_range(random, 0, (int)bytes->len)] = g_rand_int(random);
    size_t size = round % 4 == 0 ? g_rand_int(random) % bytes->len : bytes->len;
    /* Of the exact size, so that a sanitizer sees any overrun. */
    g_autofree uint8_t *exact = g_memdup2(bytes->data, size);
    KlIecFrame frame;
    int length = kl_iec_frame_read(exact, size, &frame);
    g_assert_cmpint(length, <=, (int)size);
    if (length > 0)
      check_asdu(frame.asdu, frame.asdu_size, &sound_count);
  }
  g_assert_cmpint(sound_count, >, round_count / 10);
  g_assert_cmpint(sound_count, <, round_count * 3 / 4);
}

/* The backlog */

static void test_backlog_keeps_the_latest(void) {
  enum { OBJECTS = 50, REPORTS = 5 * KL_IEC_SPARE_REPORTS };
  g_autoptr(GRand) random = g_rand_new_with_seed(SEED);
  g_auto(KlIecBacklog) backlog = { .object_count = OBJECTS };
  double latest[OBJECTS] = { 0 }, seen[OBJECTS] = { 0 };
  for (int i = 1; i <= REPORTS; i++) {
    /* The last object changes only once, long before the end. */
    uint32_t address = i == 1 ? OBJECTS - 1 : g_rand_int_range(random, 0, OBJECTS - 1);
    latest[address] = i;
    kl_iec_backlog_add(&backlog, (KlAsduHeader){ .type = 13, .cause = KL_CAUSE_SPONTANEOUS },
                       (KlAsduObject){ i, .address = address });
    g_assert_cmpuint(backlog.items.length, <=, OBJECTS + KL_IEC_SPARE_REPORTS);
  }
  uint8_t bytes[KL_IEC_MAX_ASDU];
  double previous = 0;
  for (size_t size; (size = kl_iec_backlog_take(&backlog, bytes)) > 0;) {
    KlAsdu asdu;
    g_assert_true(kl_asdu_read(bytes, size, &asdu));
    for (size_t i = 0; i < asdu.count; i++) {
      g_assert_cmpfloat(asdu.objects[i].value, >, previous);
      previous = seen[asdu.objects[i].address] = asdu.objects[i].value;
    }
  }
  for (int i = 0; i < OBJECTS; i++)
    g_assert_cmpfloat(seen[i], ==, latest[i]);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/apci/t1-runs-for-each-frame", test_t1_runs_for_each_frame);
  g_test_add_func("/apci/t2-runs-from-the-first-frame", test_t2_runs_from_the_first_frame);
  g_test_add_func("/apci/t3-needs-whole-frames", test_t3_needs_whole_frames);
  g_test_add_func("/apci/stop-waits-for-acknowledgement", test_stop_waits_for_acknowledgement);
  g_test_add_func("/apci/a-peer-that-does-not-read", test_a_peer_that_does_not_read);
  g_test_add_func("/apci/any-interleaving-wraps", test_any_interleaving_wraps);
  g_test_add_func("/asdu/ends-of-ranges", test_ends_of_ranges);
  g_test_add_func("/asdu/time-tags", test_time_tags);
  g_test_add_func("/asdu/damage", test_damage);
  g_test_add_func("/backlog/keeps-the-latest", test_backlog_keeps_the_latest);
  return g_test_run();
}
