/* The HART functions against replies written out byte by byte, with no simulator involved. */
#include "tests/support/rig.h"

typedef struct {
  KlIo io;
  KlHartRequest request;
  KlHartReply reply;
} Device;

static int16_t device_start(KlIo *io, KlIoMemory memory, const KlHartRequest *request) {
  ((Device *)io)->request = *request;
  return 0;
}

static bool device_poll(KlIo *io, KlIoMemory memory, int16_t board, KlHartReply *reply) {
  *reply = ((Device *)io)->reply;
  return true;
}

static const KlIoBackend device_backend = { .id = "test",
                                            .hart_start = device_start,
                                            .hart_poll = device_poll };

static void keep_text(const KlEvent *event, void *text) { g_string_append(text, event->text); }

/* Runs one cycle, and checks what the program logged. */
static void expect_log(Device *device, const char *text, const char *expected) {
  device->io.backend = &device_backend;
  g_autoptr(KlProgram) program = kl_rig_compile(text);
  KlRuntimeSettings settings = kl_rig_default_settings();
  g_autoptr(KlRuntime) runtime = kl_runtime_new(program, &settings, &device->io, NULL);
  g_autoptr(GString) log = g_string_new(NULL);
  kl_runtime_set_event_func(runtime, keep_text, log);
  g_assert_true(kl_runtime_run_cycle(runtime));
  g_assert_cmpstr(log->str, ==, expected);
}

static void test_identity(void) {
  Device device = { .reply = { .status = { 0x00, 0x40 },
                               .data_size = 12,
                               .data = { 0xFE, 0x66, 6, 7, 5, 2, 3, 8, 1, 0x81, 0x82, 0x83 } } };
  expect_log(&device,
             "(пл1,пц2,пц3,пц4,пц5,пц6,пц7,пц8,пц9,пц10,пц11,пц12,пц13,пц14,пц15,пц16) = "
             "Hart0_Result(1)\n"
             "Сообщение(пл1,пц2,пц3,пц7,пц8,пц9,пц10,пц11,пц12,пц13,пц14,пц15,пц16)\n"
             "Hart1_Run(2, 4, пц4, пц5, пц6)",
             "1 0 64 102 6 7 5 2 3 8 1 -32125 129");
  const uint8_t address[] = { 0x26, 6, 0x81, 0x82, 0x83 };
  g_assert_cmpmem(device.request.long_address, 5, address, 5);
  g_assert_cmpint(device.request.board, ==, 2);
  g_assert_cmpint(device.request.channel, ==, 4);
  g_assert_cmpint(device.request.command, ==, 1);
}

static void test_primary_variable(void) {
  Device device = { .reply = { .command = 1, .data_size = 5, .data = { 0x20, 0x41, 0xAC, 0, 0 } } };
  expect_log(&device, "(пл1,пц2,пц3,пц4,пв1) = Hart1_Result(1) Сообщение(пл1,пц4,пв1)",
             "1 32 21.5");
}

static void test_current_and_percent(void) {
  Device device = {
    .reply = { .command = 2, .data_size = 8, .data = { 0x41, 0x40, 0, 0, 0x42, 0x48, 0, 0 } }
  };
  const char *text = "пв1 = 7 (пл1,пц2,пц3,пв1,пв2) = Hart2_Result(1) Сообщение(пл1,пц2,пв1,пв2)";
  expect_log(&device, text, "1 0 12 50");
  device.reply.data_size = 7;
  expect_log(&device, text, "0 4 0 0");
}

static void test_device_with_one_variable(void) {
  Device device = { .reply = { .command = 3,
                               .data_size = 9,
                               .data = { 0x41, 0x40, 0, 0, 0x20, 0x41, 0xAC, 0, 0, 0xFF, 0xFF } } };
  expect_log(&device,
             "пв3 = 7 (пл1,пц2,пц3,пв1,пц4,пц5,пц6,пц7,пв2,пв3) = Hart3_Result(1)\n"
             "Сообщение(пл1,пв1,пц4,пц5,пв2,пв3)",
             "1 12 32 0 21.5 0");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/hart/identity", test_identity);
  g_test_add_func("/hart/primary-variable", test_primary_variable);
  g_test_add_func("/hart/current-and-percent", test_current_and_percent);
  g_test_add_func("/hart/device-with-one-variable", test_device_with_one_variable);
  return g_test_run();
}
