/* ФЗадв2: a gate valve in any of three wiring schemes. Its logic is in fzadv2-logic.c. */
#include "engine/library/valves/fzadv2.h"

#include "engine/library/families.h"

enum {
  CODE_MASK = (1 << KL_FZADV2_CODE_BITS) - 1,
  USUAL_SETTINGS = 1 << SETTING_DRIVES_PROTECTION | 1 << SETTING_WATCHES_SWITCHES |
                   1 << SETTING_LOGS | 1 << SETTING_DRIVES_LOCAL | 1 << SETTING_HAS_STOP_RELAY,
};

static const KlBit setting_bits[] = {
  KL_BIT(SETTING_HAS_POWER_SIGNAL, N_("The breaker’s signal is wired")),
  KL_BIT(SETTING_SWITCHES_BREAK, N_("A limit switch gives 0 at its end")),
  KL_BIT(SETTING_LATCHES_ITSELF, N_("The starters latch themselves")),
  KL_BIT(SETTING_DRIVES_PROTECTION, N_("Protections act through the block")),
  KL_BIT(SETTING_LOGS_NUMBER, N_("Messages give the number, not the identifier")),
  KL_BIT(SETTING_WATCHES_SWITCHES, N_("The limit switches confirm a travel")),
  KL_BIT(SETTING_WATCHES_STARTER, N_("The starter confirms a travel")),
  KL_BIT(SETTING_SEPARATE_STARTERS, N_("Each starter has its own signal")),
  KL_BIT(SETTING_LOGS, N_("Messages are logged")),
  KL_BIT(SETTING_DRIVES_LOCAL, N_("Local buttons act through the block")),
  KL_BIT(SETTING_HAS_STOP_RELAY, N_("The stop goes to a stop relay")),
  { 0 },
};

#define FIRST_CODE(name, text, words) \
  { .mask = CODE_MASK, .value = MESSAGE_##name, .label = (words) },
static const KlBit first_codes[] = { KL_FZADV2_MESSAGES(FIRST_CODE){ 0 } };

#define WHOLE_CODE(name, text, words) KL_CODE(MESSAGE_##name, words),
static const KlBit message_codes[] = { KL_CODE(MESSAGE_NONE, N_("No message")),
                                       KL_FZADV2_MESSAGES(WHOLE_CODE){ 0 } };

#define LAST_CODE_FIELD(index, ru, en) \
  KL_FIELD(KlFzadv2, last_codes[index], ru, en, KL_TYPE_I16, .bits = message_codes)

const KlFunction kl_lib_fzadv2[] = {
  {
      .name_ru = "ФЗадв2",
      .name_en = "FZadv2",
      .group = N_("Equipment"),
      .section = "14.8",
      .summary =
          N_("Drives a motorised gate valve, with protections, interlocks and local control."),
      .help = N_(
          "Protections outrank interlocks, which outrank the operator and the local panel. With "
          "bit 2 clear, an output lasts for the whole travel. With it set, outputs are pulses, and "
          "a stop goes to the stop relay (bit 10) or else to the opposite circuit. Y13 has the "
          "codes of the call’s first three messages, five bits each, the first lowest.\n\n"
          "The manual does not say when each message is given, so this is assumed. A command acts "
          "as it rises; Y2, Y4 and Y6 are 0, to clear the operator’s variables. The operator must "
          "stop a travel before reversing it; on the local panel the opposite button stops it. An "
          "interlock stops the travel that it forbids. «ОШ1» is any of messages 1 to 4: it stops "
          "the valve and refuses commands, though a protection acts despite message 2. A travel "
          "that is too long or is not confirmed is stopped, unless its protection is still on; Y8 "
          "to Y10 hold until the next command. After such a fault the opposite circuit is pulsed "
          "only if that cannot start the motor. Tightening goes on past the “closed” switch until "
          "the starter drops or X19 ends. Times are in seconds, but an X20 of 100 or more is in "
          "milliseconds, as in ФЗадв.\n\n"
          "Message 24 is given for a time that is negative or not finite, a zero X17 or X18, or "
          "bits 5 and 6 both clear; the valve is then not moved. It is also given for bits 11 to "
          "15, which are ignored. A number outside 1 to 20,000 gives code 23, and is logged "
          "whatever bit 8."),
      .since = { .station = KL_PLATFORM_NEVER },
      .inputs = KL_PINS(
          KL_INSTANCE_PIN,
          KL_PIN("Идентификатор", "Identifier", KL_TYPE_I16, N_("The valve’s number in messages"),
                 .initial = 1),
          KL_PIN("Настройки", "Settings", KL_TYPE_I16, N_("How the valve is wired"),
                 .initial = USUAL_SETTINGS, .bits = setting_bits),
          KL_PIN("КмдОткрыть", "OperatorOpen", KL_TYPE_BOOL, N_("The operator’s command to open"),
                 .fed_by = OUT_OPEN_ASKED + 1),
          KL_PIN("КмдЗакрыть", "OperatorClose", KL_TYPE_BOOL, N_("The operator’s command to close"),
                 .fed_by = OUT_CLOSE_ASKED + 1),
          KL_PIN("КмдСтоп", "OperatorStop", KL_TYPE_BOOL, N_("The operator’s command to stop"),
                 .fed_by = OUT_STOP_ASKED + 1),
          KL_PIN("КВОткрыто", "OpenSwitch", KL_TYPE_BOOL, N_("The “open” limit switch; see bit 1")),
          KL_PIN("КВЗакрыто", "ClosedSwitch", KL_TYPE_BOOL,
                 N_("The “closed” limit switch; see bit 1"), .initial = 1),
          KL_PIN("Пускатель1", "Starter1", KL_TYPE_BOOL,
                 N_("Either starter is on; with bit 7, the “close” one")),
          KL_PIN("Пускатель2", "Starter2", KL_TYPE_BOOL,
                 N_("With bit 7, the “open” starter is on")),
          KL_PIN("Питание", "Power", KL_TYPE_BOOL, N_("With bit 0, the breaker is on"),
                 .initial = 1),
          KL_PIN("МУ", "Local", KL_TYPE_BOOL, N_("The local panel has control")),
          KL_PIN("ОткрытьТЗ", "ProtectionOpen", KL_TYPE_BOOL, N_("A protection’s command to open")),
          KL_PIN("ЗакрытьТЗ", "ProtectionClose", KL_TYPE_BOOL,
                 N_("A protection’s command to close")),
          KL_PIN("ЗапретОткр", "NoOpening", KL_TYPE_BOOL, N_("An interlock forbids opening")),
          KL_PIN("ЗапретЗакр", "NoClosing", KL_TYPE_BOOL, N_("An interlock forbids closing")),
          KL_PIN("ВремяХода", "TravelTime", KL_TYPE_F32, N_("The longest travel, in seconds"),
                 .initial = 20),
          KL_PIN("ВремяПодтв", "StartTime", KL_TYPE_F32,
                 N_("The longest wait for the valve to move, in seconds"), .initial = 5),
          KL_PIN("ВремяЗатяга", "TighteningTime", KL_TYPE_F32,
                 N_("The longest tightening of a closed valve, in seconds")),
          KL_PIN("Импульс", "PulseTime", KL_TYPE_F32, N_("A pulse’s length, in seconds"),
                 .initial = 1),
          KL_PIN("ОткрытьМУ", "LocalOpen", KL_TYPE_BOOL, N_("The local panel opens the valve")),
          KL_PIN(
              "ЗакрытьМУ", "LocalClose", KL_TYPE_BOOL,
              N_("The local panel closes it; with bit 9 clear, both at 1 turn its watching off"))),
      .outputs = KL_PINS(
          KL_PIN("Открыть", "Open", KL_TYPE_BOOL, N_("To the “open” circuit")),
          KL_PIN("СбросОткрыть", "OpenLeft", KL_TYPE_BOOL,
                 N_("0, to clear the operator’s command to open")),
          KL_PIN("Закрыть", "Close", KL_TYPE_BOOL, N_("To the “close” circuit")),
          KL_PIN("СбросЗакрыть", "CloseLeft", KL_TYPE_BOOL,
                 N_("0, to clear the operator’s command to close")),
          KL_PIN("Стоп", "Stop", KL_TYPE_BOOL, N_("To the stop relay")),
          KL_PIN("СбросСтоп", "StopLeft", KL_TYPE_BOOL,
                 N_("0, to clear the operator’s command to stop")),
          KL_PIN("Разобрана", "Disconnected", KL_TYPE_BOOL, N_("The drive has no power")),
          KL_PIN("ДолгийХод", "Overtime", KL_TYPE_BOOL, N_("The travel took too long")),
          KL_PIN("НетХода", "Unconfirmed", KL_TYPE_BOOL, N_("The travel was not confirmed")),
          KL_PIN("Самоход", "Stray", KL_TYPE_BOOL, N_("Moved with no command")),
          KL_PIN("Открывается", "Opening", KL_TYPE_BOOL, N_("A command to open is under way")),
          KL_PIN("Закрывается", "Closing", KL_TYPE_BOOL, N_("A command to close is under way")),
          KL_PIN("Коды", "Codes", KL_TYPE_I16, N_("Up to three messages of this call"),
                 .bits = first_codes),
          KL_PIN("Открыта", "IsOpen", KL_TYPE_BOOL, N_("Fully open")),
          KL_PIN("Закрыта", "IsClosed", KL_TYPE_BOOL, N_("Fully closed")),
          KL_PIN("Среднее", "IsPartWay", KL_TYPE_BOOL, N_("Part-way"))),
      .fields = KL_FIELDS(KL_DRIVE_FIELDS(KlFzadv2), LAST_CODE_FIELD(0, "Сообщение1", "Message1"),
                          LAST_CODE_FIELD(1, "Сообщение2", "Message2"),
                          LAST_CODE_FIELD(2, "Сообщение3", "Message3")),
      .state_size = sizeof(KlFzadv2),
      .bounds =
          KL_BOUNDS(KL_DRIVE_BOUNDS(KlFzadv2), KL_FLAGS(KlFzadv2, is_protective, was_local_close)),
      .step = kl_fzadv2_step,
      .refuse_number = kl_fzadv2_refuse_number,
  },
  { 0 },
};
