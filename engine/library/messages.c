#include "engine/library/call.h"
#include "engine/library/families.h"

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
  { 0 },
};
