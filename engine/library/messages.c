/* The functions that write to the event log. */
#include "engine/base/limits.h"
#include "engine/library/call.h"
#include "engine/library/dictionary.h"
#include "engine/library/families.h"
#include "engine/points/database.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>
#include <math.h>

enum { MESSAGE_CHARACTERS = 59, MAX_CHARACTER_BYTES = 6, NUMBER_SIZE = 32 };

typedef struct {
  char text[MESSAGE_CHARACTERS * MAX_CHARACTER_BYTES + 1];
  size_t size;
  int characters;
} Message;

static void append(Message *message, const char *text) {
  for (; *text != '\0' && message->characters < MESSAGE_CHARACTERS; message->characters++) {
    size_t size = (size_t)(g_utf8_next_char(text) - text);
    memcpy(message->text + message->size, text, size);
    message->size += size;
    text += size;
  }
}

/* Returns the value's own text, or `buffer`. */
static const char *format_value(KlValue value, char buffer[NUMBER_SIZE]) {
  if (value.type == KL_TYPE_STRING)
    return value.text;
  if (kl_type_is_real(value.type)) {
    double real = kl_value_to_double(value);
    /* The sign of a NaN differs between processors. */
    return isnan(real) ? "nan" : g_ascii_formatd(buffer, NUMBER_SIZE, "%.6g", real);
  }
  if (value.type == KL_TYPE_DATETIME) {
    g_autofree char *text = kl_value_format(value);
    g_strlcpy(buffer, text, NUMBER_SIZE);
    return buffer;
  }
  if (value.type == KL_TYPE_U64)
    g_snprintf(buffer, NUMBER_SIZE, "%" PRIu64, (uint64_t)value.integer);
  else
    g_snprintf(buffer, NUMBER_SIZE, "%" PRId64, value.integer);
  return buffer;
}

static void message_step(KlCall *call) {
  Message message = { 0 };
  for (int pin = 0; pin < (int)call->site->input_count; pin++) {
    char buffer[NUMBER_SIZE];
    if (pin > 0)
      append(&message, " ");
    append(&message, format_value(kl_in_value(call, pin), buffer));
  }
  kl_call_log(call, KL_STATUS_USER, message.text);
}

enum { DICTIONARY, CODE, POINT_TYPE, POINT_NUMBER, POSITION = POINT_TYPE };

/* `event` says what the message is about. */
static void log_entry(const KlCall *call, int first_value, KlEvent event) {
  int dictionary = kl_in_i16(call, DICTIONARY), code = kl_in_i16(call, CODE);
  const KlService *service = kl_host_get_service(call->host, &kl_dictionary_service);
  const KlDictionaryEntry *entry =
      kl_dictionary_find(service != NULL ? service->setup : NULL, dictionary, code);
  if (entry == NULL) {
    kl_call_warn(call, _("%s: there is no event %d in dictionary %d"), call->site->name, code,
                 dictionary);
    return;
  }
  KlValue values[KL_MAX_ARGUMENTS];
  guint count = 0;
  for (int pin = first_value; pin < (int)call->site->input_count; pin++)
    values[count++] = kl_in_value(call, pin);
  g_autoptr(GString) text = g_string_new(NULL);
  kl_format_append(text, entry->format, values, count);
  event.status = entry->status;
  event.origin = call->site->origin;
  event.text = text->str;
  call->host->log(call->host, event);
  if (count != kl_format_get_count(entry->format))
    kl_call_warn(call, _("%s: the number of values is %u, but event %d of dictionary %d takes %u"),
                 call->site->name, count, code, dictionary, kl_format_get_count(entry->format));
}

static void message2_step(KlCall *call) {
  int type = kl_in_i16(call, POINT_TYPE), number = kl_in_i16(call, POINT_NUMBER);
  KlPointId id = { .number = (uint32_t)number };
  if (!kl_point_kind_from_code(type, &id.kind) || number < 1 || number > KL_MAX_POINT) {
    log_entry(call, POINT_NUMBER + 1, (KlEvent){ 0 });
    if (type != 0 || number != 0)
      kl_call_warn(call, _("%s: there is no variable of type %d with number %d"), call->site->name,
                   type, number);
    return;
  }
  const KlService *service = kl_host_get_service(call->host, &kl_database_service);
  const KlPlacedPoint *point = kl_database_find(service != NULL ? service->setup : NULL, id);
  g_autofree char *position = kl_point_format_position(id, point != NULL ? point->row : NULL);
  log_entry(call, POINT_NUMBER + 1,
            (KlEvent){ .position = position, .point = kl_point_id_pack(id) });
}

static void message3_step(KlCall *call) {
  log_entry(call, POSITION + 1, (KlEvent){ .position = (char *)kl_in_value(call, POSITION).text });
}

#define SINCE_DICTIONARIES \
  { .station = KL_PLATFORM_VERSION(2, 0), .controller = KL_PLATFORM_VERSION(7, 0) }
#define ENTRY_PINS                                                          \
  KL_PIN("Словарь", "Dictionary", KL_TYPE_I16, N_("The dictionary’s code"), \
         .initial = KL_SYSTEM_DICTIONARY),                                  \
      KL_PIN("Событие", "Event", KL_TYPE_I16, N_("The event’s code in it"), .initial = 1)
#define VALUES_PIN                                                                           \
  KL_PIN("Параметр", "Value", KL_TYPE_ANY, N_("A value for each field of the event’s text"), \
         .flags = KL_PIN_REPEATS | KL_PIN_OPTIONAL)

static const KlBit point_types[] = {
  KL_CODE(0, N_("No variable")),
  KL_CODE(1, N_("ВА, an analogue input")),
  KL_CODE(2, N_("ВД, a discrete input")),
  KL_CODE(3, N_("РВ, a manual input")),
  KL_CODE(6, N_("ДВ, a discrete output")),
  KL_CODE(8, N_("АВ, an analogue output")),
  { 0 },
};

const KlFunction kl_lib_messages[] = {
  {
      .name_ru = "Сообщение",
      .name_en = "Message",
      .group = N_("Messages"),
      .section = "14.9",
      .summary = N_("Writes a line to the event log."),
      .help = N_("The arguments are joined by one space, and the line is cut at 59 characters. "
                 "Reals show six significant digits, logical values 0 or 1. Every call writes a "
                 "line, so call it when something changes, not in every cycle."),
      .inputs = KL_PINS(KL_PIN("Часть", "Part", KL_TYPE_ANY, N_("A string or a value of any type"),
                               .flags = KL_PIN_REPEATS)),
      .step = message_step,
  },
  {
      .name_ru = "Сообщение2",
      .name_en = "Message2",
      .group = N_("Messages"),
      .section = "14.10",
      .summary = N_("Logs an event from a dictionary, about a database variable."),
      .help = N_("The dictionary gives the status and the text, whose fields take the values in "
                 "turn. The position is the variable’s, or else its name. Dictionary 301 is built "
                 "in. A missing event or variable, or a wrong number of values, logs one warning."),
      .since = SINCE_DICTIONARIES,
      .inputs = KL_PINS(
          ENTRY_PINS,
          KL_PIN("Тип", "Type", KL_TYPE_I16, N_("The variable’s type"), .bits = point_types),
          KL_PIN("Переменная", "Variable", KL_TYPE_I16, N_("The variable’s number, or 0")),
          VALUES_PIN),
      .step = message2_step,
  },
  {
      .name_ru = "Сообщение3",
      .name_en = "Message3",
      .group = N_("Messages"),
      .section = "14.11",
      .summary = N_("Logs an event from a dictionary, with a given position."),
      .help = N_("As Сообщение2, but the position is any text."),
      .since = SINCE_DICTIONARIES,
      .inputs = KL_PINS(ENTRY_PINS,
                        KL_PIN("Позиция", "Position", KL_TYPE_STRING, N_("The variable’s tag")),
                        VALUES_PIN),
      .step = message3_step,
  },
  { 0 },
};
