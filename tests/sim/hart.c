#include "simio/sim/hart-bus.h"
#include "simio/sim/hart-device.h"
#include "tests/support/rig.h"

static const KlTransmitter device = { .board = 1, .channel = 3, .percent = 50 };

static KlHartRequest make_request(uint8_t command) {
  return (KlHartRequest){ 1, 3, command, .long_address = { 0x3A, 1, 1, 1, 3 } };
}

/* Of frames with five preambles, at 11 bits a byte. */
static double line_ms(int frames, int bytes) { return (5 * frames + bytes) * 11 / 1.2; }

static void test_time_on_the_line(void) {
  /* From the delimiter to the check byte. */
  static const int request_bytes[] = { 5, 9, 9, 9 }, reply_bytes[] = { 19, 16, 19, 35 };
  for (uint8_t command = 0; command < 4; command++) {
    KlHartRequest request = make_request(command);
    KlHartReply reply;
    double ms = (double)kl_hart_device_exchange(device, &request, &reply) / 1000;
    g_assert_cmpint(reply.error, ==, 0);
    g_assert_cmpfloat_with_epsilon(
        ms, line_ms(2, request_bytes[command] + reply_bytes[command]) + 50, 0.01);

    request.short_address = request.long_address[4] = 9;
    ms = (double)kl_hart_device_exchange(device, &request, &reply) / 1000;
    g_assert_cmpint(reply.error, ==, 1);
    g_assert_cmpfloat_with_epsilon(ms, 3 * (line_ms(1, request_bytes[command]) + 300), 0.01);
  }
}

static void test_bytes_on_the_line(void) {
  KlHartRequest request = make_request(2);
  KlHartReply reply;
  kl_hart_device_exchange(device, &request, &reply);
  const uint8_t expected[] = { 0x41, 0x40, 0, 0, 0x42, 0x48, 0, 0 };
  g_assert_cmpmem(reply.data, reply.data_size, expected, sizeof expected);
}

static void set(KlRig *rig, KlTransmitter transmitter) {
  KlSimRequest request = kl_sim_request_transmitter(transmitter);
  kl_runtime_request(rig->runtime, &request, sizeof request);
}

static KlRig *new_poller(void) {
  return kl_rig_new("Если пл1 { пц1 = Hart2_Run(1, 3, 14849, 1, 259)  пл1 = 0 }\n"
                    "(пл2, пц2, пц3, пв1, пв2) = Hart2_Result(1)");
}

static void poll_once(KlRig *rig) {
  kl_rig_set(rig, "пл1", 1);
  kl_rig_run(rig, 6);
}

static void test_every_error_can_be_injected(void) {
  static const struct {
    int16_t code;
    bool is_from_run;
  } errors[] = { { 1, false },   { 2, false },   { 3, false },  { 4, false },  { 5, true },
                 { 6, true },    { 7, false },   { 100, true }, { 101, true }, { 102, true },
                 { 103, false }, { 104, false }, { 105, true }, { 106, true }, { 107, true } };
  g_autoptr(KlRig) rig = new_poller();
  for (guint i = 0; i < G_N_ELEMENTS(errors); i++) {
    set(rig, device);
    poll_once(rig);
    g_assert_cmpfloat(kl_rig_get(rig, "пв1"), ==, 12);

    set(rig, (KlTransmitter){ 1, 3, .error = errors[i].code });
    poll_once(rig);
    g_assert_cmpfloat(kl_rig_get(rig, "пц1"), ==, errors[i].is_from_run ? errors[i].code : 0);
    g_assert_cmpfloat(kl_rig_get(rig, "пц2"), ==, errors[i].code);
    g_assert_cmpfloat(kl_rig_get(rig, "пл2"), ==, 0);
    g_assert_cmpfloat(kl_rig_get(rig, "пв1"), ==, 0);
  }
  g_assert_cmpuint(rig->events->len, ==, 0);
}

static void test_current_follows_percent(void) {
  /* Percent, current, status. */
  static const float points[][3] = {
    { 0, 4, 0 }, { 25, 8, 0 }, { 100, 20, 0 }, { 150, 20.5F, 4 }, { -50, 3.8F, 4 }
  };
  g_autoptr(KlRig) rig = new_poller();
  for (guint i = 0; i < G_N_ELEMENTS(points); i++) {
    set(rig, (KlTransmitter){ .percent = points[i][0] });
    poll_once(rig);
    g_assert_cmpfloat(kl_rig_get(rig, "пв2"), ==, points[i][0]);
    g_assert_cmpfloat(kl_rig_get(rig, "пв1"), ==, points[i][1]);
    g_assert_cmpfloat(kl_rig_get(rig, "пц3"), ==, points[i][2]);
  }
}

static void test_list(void) {
  g_autoptr(KlRig) rig = new_poller();
  set(rig, (KlTransmitter){ 2, 1, .percent = 10 });
  poll_once(rig);
  set(rig, (KlTransmitter){ .percent = 75 });
  g_autoptr(GArray) list = kl_sim_list_transmitters(kl_runtime_get_image(rig->runtime) +
                                                    kl_runtime_get_io_offset(rig->runtime));
  const KlTransmitter expected[] = { { 1, 3, .percent = 75 }, { 2, 1, .percent = 10 } };
  g_assert_cmpmem(list->data, list->len * sizeof(KlTransmitter), expected, sizeof expected);
}

static void test_scanning_leaves_room_for_settings(void) {
  g_autofree KlHartBus *bus = g_new0(KlHartBus, 1);
  for (int board = 1; board <= KL_SIM_MAX_BOARD; board++) {
    const KlHartRequest request = { .board = (int16_t)board };
    KlHartReply reply;
    g_assert_cmpint(kl_hart_bus_start(bus, 0, &request), ==, 0);
    g_assert_true(kl_hart_bus_poll(bus, G_USEC_PER_SEC, request.board, &reply));
    g_assert_cmpint(reply.error, ==, 0);
  }
  for (int channel = 1; channel <= KL_SIM_MAX_TRANSMITTERS + 1; channel++) {
    kl_hart_bus_set(bus, (KlTransmitter){ 7, (int16_t)channel, .percent = 1 });
    g_assert_cmpfloat(kl_hart_bus_get(bus, 7, (int16_t)channel).percent, ==,
                      channel <= KL_SIM_MAX_TRANSMITTERS ? 1 : 50);
  }
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/hart/time-on-the-line", test_time_on_the_line);
  g_test_add_func("/hart/bytes-on-the-line", test_bytes_on_the_line);
  g_test_add_func("/hart/every-error-can-be-injected", test_every_error_can_be_injected);
  g_test_add_func("/hart/current-follows-percent", test_current_follows_percent);
  g_test_add_func("/hart/list", test_list);
  g_test_add_func("/hart/scanning-leaves-room", test_scanning_leaves_room_for_settings);
  return g_test_run();
}
