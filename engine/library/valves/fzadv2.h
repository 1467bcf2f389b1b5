/* What the logic of ФЗадв2 shares with its descriptor. */
#pragma once

#include "engine/library/valves/drive.h"

enum {
  IN_NUMBER,
  IN_IDENTIFIER,
  IN_SETTINGS,
  IN_OPEN,
  IN_CLOSE,
  IN_STOP,
  IN_OPEN_SWITCH,
  IN_CLOSED_SWITCH,
  IN_STARTER_1,
  IN_STARTER_2,
  IN_POWER,
  IN_IS_LOCAL,
  IN_PROTECTION_OPEN,
  IN_PROTECTION_CLOSE,
  IN_NO_OPENING,
  IN_NO_CLOSING,
  IN_TRAVEL_TIME,
  IN_START_TIME,
  IN_SEATING_TIME,
  IN_PULSE_TIME,
  IN_LOCAL_OPEN,
  IN_LOCAL_CLOSE,
};
enum {
  OUT_OPEN,
  OUT_OPEN_ASKED,
  OUT_CLOSE,
  OUT_CLOSE_ASKED,
  OUT_STOP,
  OUT_STOP_ASKED,
  OUT_DISCONNECTED,
  OUT_OVERTIME,
  OUT_UNCONFIRMED,
  OUT_STRAY,
  OUT_OPENING,
  OUT_CLOSING,
  OUT_CODES,
  OUT_IS_OPEN,
  OUT_IS_CLOSED,
  OUT_IS_PART_WAY,
};

/* The numbers of the bits of X3. */
typedef enum {
  SETTING_HAS_POWER_SIGNAL,
  SETTING_SWITCHES_BREAK,
  SETTING_LATCHES_ITSELF,
  SETTING_DRIVES_PROTECTION,
  SETTING_LOGS_NUMBER,
  SETTING_WATCHES_SWITCHES,
  SETTING_WATCHES_STARTER,
  SETTING_SEPARATE_STARTERS,
  SETTING_LOGS,
  SETTING_DRIVES_LOCAL,
  SETTING_HAS_STOP_RELAY,
  SETTING_COUNT,
} KlFzadv2Setting;

/* In the manual's order, from 1: X(name, the manual's text, label). */
#define KL_FZADV2_MESSAGES(X)                                                                  \
  X(BOTH_PROTECTIONS, "Здв № ОШ ТЗ_О и ТЗ_З=1", N_("Both protections at once"))                \
  X(BOTH_INTERLOCKS, "Здв № ОШ ТБ_О и ТБ_З=1", N_("Both interlocks at once"))                  \
  X(DISCONNECTED, "Задвижка № Разобрана", N_("Disconnected"))                                  \
  X(BAD_SWITCHES, "Здв № ОШ от КВ.", N_("The limit switches show both ends"))                  \
  X(REFUSED_BY_ERROR, "Здв № Отмена команды по ОШ1.", N_("Refused because of an error"))       \
  X(OPEN_FORBIDDEN, "Здв № Запрет открытия.", N_("Opening is forbidden"))                      \
  X(CLOSE_FORBIDDEN, "Здв № Запрет закрытия.", N_("Closing is forbidden"))                     \
  X(STOP_FORBIDDEN, "Здв № Запрет останова.", N_("Stopping is forbidden"))                     \
  X(ALREADY_CLOSING, "Здв № Кмд.Закр уже выполняется.", N_("Already closing"))                 \
  X(ALREADY_OPENING, "Здв № Кмд.Откр уже выполняется.", N_("Already opening"))                 \
  X(OPEN_CANCELLED, "Здв № Отмена команды ОТКРЫТЬ.", N_("The command to open is cancelled"))   \
  X(CLOSE_CANCELLED, "Здв № Отмена команды ЗАКРЫТЬ.", N_("The command to close is cancelled")) \
  X(REFUSED_IN_LOCAL, "Здв № МУ. Отмена команды.", N_("Refused under local control"))          \
  X(ALREADY_CLOSED, "Здв № Закрыта. Отмена команды.", N_("Already closed"))                    \
  X(ALREADY_OPEN, "Здв № Открыта. Отмена команды.", N_("Already open"))                        \
  X(NO_STARTER, "Здв № нет сигн.от пускателя.", N_("No signal from the starter"))              \
  X(STILL_SEATED, "Здв № нет смены состояния от КВ.", N_("Did not leave its limit switch"))    \
  X(UNCONFIRMED, "Здв № Нет подтверждения хода.", N_("The travel was not confirmed"))          \
  X(NOTHING_TO_WATCH, "Здв № нет параметров контроля.", N_("Bits 5 and 6 are both clear"))     \
  X(OVERTIME, "Здв № Превышено время хода.", N_("The travel took too long"))                   \
  X(STRAY, "Здв № не контроллерное управл.", N_("Moved with no command"))                      \
  X(STOPPED_BY_ERROR, "Здв № Стоп по ОШ1.", N_("Stopped because of an error"))                 \
  X(BAD_NUMBER, "№ неверный номер задвижки.", N_("Wrong number"))                              \
  X(BAD_SETTING, "Здв № Настрочный параметр неверен.", N_("Wrong setting"))                    \
  X(GO_MANUAL, "Здв № Перейти на руч. управл", N_("Go over to manual control"))

#define KL_FZADV2_MESSAGE_NAME(name, text, label) MESSAGE_##name,
typedef enum { MESSAGE_NONE, KL_FZADV2_MESSAGES(KL_FZADV2_MESSAGE_NAME) } KlFzadv2Message;

enum { KL_FZADV2_CODE_BITS = 5, KL_FZADV2_PACKED_CODES = 3 };

typedef struct {
  KlDriveState drive;
  /* Sets of messages, a bit for each. */
  uint32_t conditions; /* whose cause is still there */
  uint32_t errors;     /* of travels, since the last command */
  int16_t last_codes[KL_FZADV2_PACKED_CODES];
  bool is_protective; /* the travel */
  bool had_protection;
  bool was_open_asked, was_close_asked, was_stop_asked, was_local_open, was_local_close;
} KlFzadv2;

void kl_fzadv2_step(KlCall *call);
void kl_fzadv2_refuse_number(KlCall *call);
