/* Each HART command is a pair of functions: one starts it, the other polls for its reply. */
#include "engine/library/call.h"
#include "engine/library/families.h"

#include <glib/gi18n-lib.h>

enum { IN_BOARD, IN_CHANNEL, IN_ADDRESS };
enum { OUT_DONE, OUT_ERROR, OUT_STATUS, OUT_DATA };

/* Offsets in the reply to command 0. */
enum { ID_MANUFACTURER = 1, ID_DEVICE_TYPE, ID_FLAGS = 8, ID_NUMBER, ID_SIZE = 12 };
enum { REAL_SIZE = 4, VARIABLE_SIZE = 1 + REAL_SIZE, VARIABLE_COUNT = 4 };

static int16_t make_word(uint8_t high, uint8_t low) { return (int16_t)(high << 8 | low); }

static float read_real(const uint8_t *bytes) {
  float real;
  uint32_t bits;
  memcpy(&bits, bytes, sizeof bits);
  bits = GUINT32_FROM_BE(bits);
  memcpy(&real, &bits, sizeof real);
  return real;
}

static void start(KlCall *call, uint8_t command) {
  KlHartRequest request = { .board = kl_in_i16(call, IN_BOARD),
                            .channel = kl_in_i16(call, IN_CHANNEL),
                            .command = command };
  if (command == 0) {
    request.short_address = kl_in_i16(call, IN_ADDRESS);
  } else {
    uint16_t type = (uint16_t)kl_in_i16(call, IN_ADDRESS);
    uint16_t number = (uint16_t)kl_in_i16(call, IN_ADDRESS + 2);
    request.long_address[0] = (type >> 8) & KL_HART_ADDRESS_MASK;
    request.long_address[1] = (uint8_t)type;
    request.long_address[2] = (uint8_t)kl_in_i16(call, IN_ADDRESS + 1);
    request.long_address[3] = (uint8_t)(number >> 8);
    request.long_address[4] = (uint8_t)number;
  }
  kl_out_i16(call, 0, call->host->hart_start(call->host, &request));
}

static void start_0(KlCall *call) { start(call, 0); }
static void start_1(KlCall *call) { start(call, 1); }
static void start_2(KlCall *call) { start(call, 2); }
static void start_3(KlCall *call) { start(call, 3); }

static int16_t check_reply(KlCall *call, const KlHartReply *reply, uint8_t command, int min_size) {
  if (reply->command != command &&
      (reply->error == KL_HART_OK || reply->error == KL_HART_UNDEFINED)) {
    kl_call_warn(call, _("%s: HART command %d was not started on board %d"), call->site->name,
                 command, kl_in_i16(call, IN_BOARD));
    return KL_HART_UNDEFINED;
  }
  if (reply->error == KL_HART_OK && reply->data_size < min_size)
    return KL_HART_BAD_REPLY;
  return reply->error;
}

/* Sets the outputs that all replies share. Returns whether there is data for the others. */
static bool finish(KlCall *call, uint8_t command, int min_size, KlHartReply *reply) {
  *reply = (KlHartReply){ 0 };
  if (!call->host->hart_poll(call->host, kl_in_i16(call, IN_BOARD), reply)) {
    kl_out_bool(call, OUT_DONE, false);
    kl_out_i16(call, OUT_ERROR, KL_HART_OK);
    kl_call_withhold_outputs(call, true);
    return false;
  }
  int16_t error = check_reply(call, reply, command, min_size);
  kl_call_zero_outputs(call);
  kl_out_i16(call, OUT_ERROR, error);
  if (error != KL_HART_OK)
    return false;
  kl_out_bool(call, OUT_DONE, true);
  kl_out_i16(call, OUT_STATUS, make_word(reply->status[0], reply->status[1]));
  return true;
}

/* Returns the next output. */
static int put_address(KlCall *call, const uint8_t *identity) {
  int pin = OUT_DATA;
  kl_out_i16(call, pin++,
             make_word(identity[ID_MANUFACTURER] & KL_HART_ADDRESS_MASK, identity[ID_DEVICE_TYPE]));
  kl_out_i16(call, pin++, identity[ID_NUMBER]);
  kl_out_i16(call, pin++, make_word(identity[ID_NUMBER + 1], identity[ID_NUMBER + 2]));
  return pin;
}

static void finish_address(KlCall *call) {
  KlHartReply reply;
  if (finish(call, 0, ID_SIZE, &reply))
    put_address(call, reply.data);
}

static void finish_0(KlCall *call) {
  KlHartReply reply;
  if (!finish(call, 0, ID_SIZE, &reply))
    return;
  int pin = put_address(call, reply.data);
  for (int i = ID_MANUFACTURER; i <= ID_FLAGS; i++)
    kl_out_i16(call, pin++, reply.data[i]);
  kl_out_i16(call, pin++, make_word(reply.data[ID_NUMBER + 1], reply.data[ID_NUMBER + 2]));
  kl_out_i16(call, pin, reply.data[ID_NUMBER]);
}

static void finish_1(KlCall *call) {
  KlHartReply reply;
  if (!finish(call, 1, VARIABLE_SIZE, &reply))
    return;
  kl_out_i16(call, OUT_DATA, reply.data[0]);
  kl_out_f32(call, OUT_DATA + 1, read_real(reply.data + 1));
}

static void finish_2(KlCall *call) {
  KlHartReply reply;
  if (!finish(call, 2, 2 * REAL_SIZE, &reply))
    return;
  kl_out_f32(call, OUT_DATA, read_real(reply.data));
  kl_out_f32(call, OUT_DATA + 1, read_real(reply.data + REAL_SIZE));
}

static void finish_3(KlCall *call) {
  KlHartReply reply;
  if (!finish(call, 3, REAL_SIZE, &reply))
    return;
  kl_out_f32(call, OUT_DATA, read_real(reply.data));
  int count = MIN((reply.data_size - REAL_SIZE) / VARIABLE_SIZE, VARIABLE_COUNT);
  const uint8_t *variable = reply.data + REAL_SIZE;
  for (int i = 0; i < count; i++, variable += VARIABLE_SIZE) {
    kl_out_i16(call, OUT_DATA + 1 + i, variable[0]);
    kl_out_f32(call, OUT_DATA + 1 + VARIABLE_COUNT + i, read_real(variable + 1));
  }
}

const KlBit kl_hart_errors[] = {
  KL_CODE(KL_HART_OK, N_("No error")),
  KL_CODE(KL_HART_NO_ANSWER, N_("The device does not answer")),
  KL_CODE(KL_HART_FRAMING, N_("Framing error")),
  KL_CODE(KL_HART_CHECKSUM, N_("Wrong checksum")),
  KL_CODE(KL_HART_BAD_REPLY, N_("Malformed reply")),
  KL_CODE(KL_HART_NO_MEZZANINE, N_("No mezzanine card")),
  KL_CODE(KL_HART_MEZZANINE_FAULT, N_("Faulty mezzanine card")),
  KL_CODE(KL_HART_LINE_BREAK, N_("Broken line")),
  KL_CODE(KL_HART_MASTER_ACCESS, N_("Cannot reach the master")),
  KL_CODE(KL_HART_MODULE_ACCESS, N_("Cannot reach the board")),
  KL_CODE(KL_HART_DICTIONARY_ACCESS, N_("Cannot reach the board's exchange dictionary")),
  KL_CODE(KL_HART_TIMEOUT, N_("The command timed out")),
  KL_CODE(KL_HART_UNDEFINED, N_("Unspecified error")),
  KL_CODE(KL_HART_WRONG_FIRMWARE, N_("Wrong firmware on the board")),
  KL_CODE(KL_HART_INTERNAL, N_("Internal error")),
  KL_CODE(KL_HART_STANDBY, N_("The controller is on standby")),
  { 0 },
};

#define BOARD_PIN \
  KL_PIN("Плата", "Board", KL_TYPE_I16, N_("The address of the M941A board"), .initial = 1)
#define CHANNEL_PIN \
  KL_PIN("Канал", "Channel", KL_TYPE_I16, N_("The device's channel on the board"), .initial = 1)
#define ERROR_PIN \
  KL_PIN("Ошибка", "Error", KL_TYPE_I16, N_("0, or an error code"), .bits = kl_hart_errors)
#define ADDRESS_PINS(pin_flags)                                                                 \
  KL_PIN("Адрес1", "Address1", KL_TYPE_I16, N_("Long address: manufacturer and device type"),   \
         .flags = (pin_flags)),                                                                 \
      KL_PIN("Адрес2", "Address2", KL_TYPE_I16, N_("Long address: the identifier's high byte"), \
             .flags = (pin_flags)),                                                             \
      KL_PIN("Адрес3", "Address3", KL_TYPE_I16,                                                 \
             N_("Long address: the identifier's two low bytes"), .flags = (pin_flags))
#define INTEGER_PIN(ru, en, help) KL_PIN(ru, en, KL_TYPE_I16, help, .flags = KL_PIN_WITHHELD)
#define REAL_PIN(ru, en, help) KL_PIN(ru, en, KL_TYPE_F32, help, .flags = KL_PIN_WITHHELD)
#define CURRENT_PIN REAL_PIN("Ток", "Current", N_("The loop current, in mA"))
#define REPLY_PINS(...)                                                                          \
  KL_PINS(                                                                                       \
      KL_PIN("Готово", "Done", KL_TYPE_BOOL, N_("1 once the command has succeeded")), ERROR_PIN, \
      INTEGER_PIN("Статус", "Status", N_("High byte: response code; low byte: device status")),  \
      __VA_ARGS__)

static const KlPin short_address_inputs[] = {
  BOARD_PIN,
  CHANNEL_PIN,
  KL_PIN("Адрес", "Address", KL_TYPE_I16, N_("The device's short address, usually 0")),
  { 0 },
};
static const KlPin long_address_inputs[] = { BOARD_PIN, CHANNEL_PIN, ADDRESS_PINS(0), { 0 } };
static const KlPin start_outputs[] = { ERROR_PIN, { 0 } };
static const KlPin finish_inputs[] = { BOARD_PIN, { 0 } };

static const char start_help[] =
    N_("Call it once, then call the matching result function in every cycle until that reports "
       "success or an error. A board runs one command at a time, and refuses another with error "
       "102. Commands 1 to 3 need the long address, which command 0 gives.");
static const char finish_help[] =
    N_("While the command is under way, the first two outputs are 0 and the variables that take "
       "the others keep their values. Success sets the first output and the data. An error sets "
       "its code and zeroes the data. The result stays until the board's next command. If this "
       "command was not the last to be started, the error is 104.");

#define HART_FUNCTION(ru, en, manual_section)                                         \
  .name_ru = (ru), .name_en = (en), .section = (manual_section), .group = N_("HART"), \
  .since = { .station = KL_PLATFORM_NEVER, .controller = KL_PLATFORM_VERSION(8, 1) }
#define STARTS(function, pins) \
  .step = (function), .inputs = (pins), .outputs = start_outputs, .help = start_help
#define FINISHES(function) .step = (function), .inputs = finish_inputs, .help = finish_help

const KlFunction kl_lib_hart[] = {
  {
      HART_FUNCTION("Харт0_Запуск", "Hart0_Run", "16.1"),
      STARTS(start_0, short_address_inputs),
      .summary = N_("Starts HART command 0, which identifies a device."),
  },
  {
      HART_FUNCTION("Харт0_Рез", "Hart0_Result", "16.2"),
      FINISHES(finish_0),
      .summary = N_("Collects a HART device's long address and identity."),
      .outputs = REPLY_PINS(
          ADDRESS_PINS(KL_PIN_WITHHELD),
          INTEGER_PIN("Изготовитель", "Manufacturer", N_("The manufacturer's code")),
          INTEGER_PIN("Тип", "DeviceType", N_("The code of the device type")),
          INTEGER_PIN("Преамбулы", "Preambles", N_("How many preamble bytes the device needs")),
          INTEGER_PIN("Версия_HART", "HartRevision", N_("Revision of the universal commands")),
          INTEGER_PIN("Версия_команд", "DeviceRevision",
                      N_("Revision of the device's own commands")),
          INTEGER_PIN("Версия_ПО", "SoftwareRevision", N_("Revision of the software")),
          INTEGER_PIN("Версия_аппаратуры", "HardwareRevision", N_("Revision of the hardware")),
          INTEGER_PIN("Флаги", "Flags", N_("The device's function flags")),
          INTEGER_PIN("Номер_мл", "IdLow", N_("The identifier's two low bytes")),
          INTEGER_PIN("Номер_ст", "IdHigh", N_("The identifier's high byte"))),
  },
  {
      HART_FUNCTION("ХартАдр_Запуск", "HartAdr_Run", "16.3"),
      STARTS(start_0, short_address_inputs),
      .summary = N_("Starts HART command 0, to find a device's long address."),
  },
  {
      HART_FUNCTION("ХартАдр_Рез", "HartAdr_Result", "16.4"),
      FINISHES(finish_address),
      .summary = N_("Collects a HART device's long address."),
      .outputs = REPLY_PINS(ADDRESS_PINS(KL_PIN_WITHHELD)),
  },
  {
      HART_FUNCTION("Харт1_Запуск", "Hart1_Run", "16.5"),
      STARTS(start_1, long_address_inputs),
      .aliases = KL_ALIASES("Hart1_Запуск"),
      .summary = N_("Starts HART command 1, which reads the primary variable."),
  },
  {
      HART_FUNCTION("Харт1_Рез", "Hart1_Result", "16.6"),
      FINISHES(finish_1),
      .summary = N_("Collects a HART device's primary variable."),
      .outputs = REPLY_PINS(INTEGER_PIN("Единица", "Unit", N_("The primary variable's unit code")),
                            REAL_PIN("Значение", "Value", N_("The primary variable"))),
  },
  {
      HART_FUNCTION("Харт2_Запуск", "Hart2_Run", "16.7"),
      STARTS(start_2, long_address_inputs),
      .aliases = KL_ALIASES("Hart2_Запуск"),
      .summary = N_("Starts HART command 2, which reads the current and the percent of range."),
  },
  {
      HART_FUNCTION("Харт2_Рез", "Hart2_Result", "16.8"),
      FINISHES(finish_2),
      .summary = N_("Collects a HART device's loop current and percent of range."),
      .outputs = REPLY_PINS(CURRENT_PIN, REAL_PIN("Процент", "Percent", N_("Percent of range"))),
  },
  {
      HART_FUNCTION("Харт3_Запуск", "Hart3_Run", "16.9"),
      STARTS(start_3, long_address_inputs),
      .aliases = KL_ALIASES("Hart3_Запуск"),
      .summary = N_("Starts HART command 3, which reads the current and four variables."),
  },
  {
      HART_FUNCTION("Харт3_Рез", "Hart3_Result", "16.10"),
      FINISHES(finish_3),
      .summary = N_("Collects a HART device's loop current and four dynamic variables."),
      .outputs = REPLY_PINS(
          CURRENT_PIN, INTEGER_PIN("Единица1", "Unit1", N_("The primary variable's unit code")),
          INTEGER_PIN("Единица2", "Unit2", N_("The second variable's unit code")),
          INTEGER_PIN("Единица3", "Unit3", N_("The third variable's unit code")),
          INTEGER_PIN("Единица4", "Unit4", N_("The fourth variable's unit code")),
          REAL_PIN("Значение1", "Value1", N_("The primary variable")),
          REAL_PIN("Значение2", "Value2", N_("The second variable; 0 if the device has none")),
          REAL_PIN("Значение3", "Value3", N_("The third variable; 0 if the device has none")),
          REAL_PIN("Значение4", "Value4", N_("The fourth variable; 0 if the device has none"))),
  },
  { 0 },
};
