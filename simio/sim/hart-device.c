#include "simio/sim/hart-device.h"

#include <string.h>

enum {
  BITS_PER_SECOND = 1200,
  BITS_PER_BYTE = 11, /* start, eight data, parity, stop */
  PREAMBLES = 5,
  FRAMING_BYTES = 4, /* delimiter, command, byte count, check byte */
  TURN_ROUND_US = 50000,
  SILENCE_US = 300000, /* after which the modem gives up on an attempt */
  ATTEMPTS = 3,
  COMMAND_TIMEOUT_US = 5000000,
};

enum { MANUFACTURER = 250, DEVICE_TYPE = 1, ID_HIGH_BYTE = 1 };
enum { UNIT_CELSIUS = 32, UNIT_MILLIAMPERE = 39, UNIT_PERCENT = 57, UNIT_VOLT = 58 };
enum { RESPONSE_NOT_IMPLEMENTED = 64, STATUS_CURRENT_SATURATED = 1 << 2 };

#define MIN_CURRENT 3.8
#define MAX_CURRENT 20.5
#define TEMPERATURE 20
#define SUPPLY_VOLTAGE 24

static void put_byte(KlHartReply *reply, int byte) {
  reply->data[reply->data_size++] = (uint8_t)byte;
}

static void put_real(KlHartReply *reply, float real) {
  uint32_t bits;
  memcpy(&bits, &real, sizeof bits);
  for (int shift = 24; shift >= 0; shift -= 8)
    put_byte(reply, (uint8_t)(bits >> shift));
}

static void put_variable(KlHartReply *reply, int unit, float value) {
  put_byte(reply, unit);
  put_real(reply, value);
}

static void put_identity(KlHartReply *reply, KlTransmitter device) {
  put_byte(reply, 254);
  put_byte(reply, MANUFACTURER);
  put_byte(reply, DEVICE_TYPE);
  put_byte(reply, PREAMBLES);
  put_byte(reply, 5);      /* HART revision */
  put_byte(reply, 1);      /* device revision */
  put_byte(reply, 1);      /* software revision */
  put_byte(reply, 1 << 3); /* hardware revision, above three bits of signalling code */
  put_byte(reply, 0);      /* flags */
  put_byte(reply, ID_HIGH_BYTE);
  put_byte(reply, device.board);
  put_byte(reply, device.channel);
}

static void answer(KlTransmitter device, KlHartReply *reply) {
  double wanted = 4 + 16.0 * device.percent / 100;
  float current = (float)CLAMP(wanted, MIN_CURRENT, MAX_CURRENT);
  if (wanted < MIN_CURRENT || wanted > MAX_CURRENT)
    reply->status[1] = STATUS_CURRENT_SATURATED;

  switch (reply->command) {
  case 0:
    put_identity(reply, device);
    break;
  case 1:
    put_variable(reply, UNIT_PERCENT, device.percent);
    break;
  case 2:
    put_real(reply, current);
    put_real(reply, device.percent);
    break;
  case 3:
    put_real(reply, current);
    put_variable(reply, UNIT_PERCENT, device.percent);
    put_variable(reply, UNIT_CELSIUS, TEMPERATURE);
    put_variable(reply, UNIT_MILLIAMPERE, current);
    put_variable(reply, UNIT_VOLT, SUPPLY_VOLTAGE);
    break;
  default:
    reply->status[0] = RESPONSE_NOT_IMPLEMENTED;
  }
}

static bool is_addressed(KlTransmitter device, const KlHartRequest *request) {
  if (request->command == 0)
    return request->short_address == device.short_address;
  const uint8_t own[] = { MANUFACTURER & KL_HART_ADDRESS_MASK, DEVICE_TYPE, ID_HIGH_BYTE,
                          (uint8_t)device.board, (uint8_t)device.channel };
  return memcmp(request->long_address, own, sizeof own) == 0;
}

static int64_t get_frame_time(const KlHartRequest *request, size_t payload) {
  size_t address = request->command == 0 ? 1 : sizeof request->long_address;
  int64_t bytes = (int64_t)(PREAMBLES + FRAMING_BYTES + address + payload);
  return bytes * BITS_PER_BYTE * G_USEC_PER_SEC / BITS_PER_SECOND;
}

int64_t kl_hart_device_exchange(KlTransmitter device, const KlHartRequest *request,
                                KlHartReply *reply) {
  memset(reply, 0, sizeof *reply);
  reply->command = request->command;
  answer(device, reply);
  int64_t request_us = get_frame_time(request, 0);
  int64_t exchange_us =
      request_us + TURN_ROUND_US + get_frame_time(request, sizeof reply->status + reply->data_size);

  int16_t error = device.error;
  if (error == KL_HART_OK && !is_addressed(device, request))
    error = KL_HART_NO_ANSWER;
  if (error != KL_HART_OK) {
    memset(reply, 0, sizeof *reply);
    reply->command = request->command;
    reply->error = error;
  }

  switch (error) {
  case KL_HART_NO_ANSWER:
    return ATTEMPTS * (request_us + SILENCE_US);
  case KL_HART_FRAMING:
  case KL_HART_CHECKSUM:
  case KL_HART_BAD_REPLY:
    return ATTEMPTS * exchange_us;
  case KL_HART_LINE_BREAK:
    return request_us;
  case KL_HART_TIMEOUT:
    return COMMAND_TIMEOUT_US;
  default:
    return exchange_us;
  }
}
