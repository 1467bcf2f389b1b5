/* Functions of strings. Lengths and positions count characters, not bytes. */
#include "engine/library/iec/pins.h"

static bool continues_character(char byte) { return ((unsigned char)byte & 0xC0) == 0x80; }

/* Unlike GLib's, these two stay inside a string that is not valid UTF-8. */
static const char *skip(const char *text, int64_t characters) {
  for (; characters > 0 && *text != '\0'; characters--)
    for (text++; continues_character(*text);)
      text++;
  return text;
}

static int16_t count_characters(const char *text, const char *end) {
  int16_t count = 0;
  for (; text < end; text = skip(text, 1))
    count++;
  return count;
}

static const char *end_of(const char *text) { return text + strlen(text); }

typedef struct {
  const KlCall *call;
  size_t length;
  bool is_cut;
} Result;

static Result start_result(const KlCall *call) {
  memset(kl_out(call, 0), 0, KL_STRING_SIZE);
  return (Result){ .call = call };
}

static void append(Result *result, const char *text, const char *end) {
  if (result->is_cut)
    return;
  size_t length = (size_t)(end - text), room = KL_STRING_SIZE - 1 - result->length;
  if (length > room) {
    for (length = room; length > 0 && continues_character(text[length]);)
      length--;
    result->is_cut = true;
    kl_call_warn(result->call, _("the result of “%s” is cut to %d bytes"), result->call->site->name,
                 KL_STRING_SIZE - 1);
  }
  memcpy((char *)kl_out(result->call, 0) + result->length, text, length);
  result->length += length;
}

/* False after logging that it is negative, and giving an empty result. */
static bool read_count(const KlCall *call, int pin, int64_t *count) {
  *count = kl_in_i64(call, pin);
  if (*count >= 0)
    return true;
  kl_call_warn(call, _("the input “%s” of “%s” is negative"),
               call->site->function->inputs[pin].name_en, call->site->name);
  kl_call_zero_outputs(call);
  return false;
}

static void give_part(const KlCall *call, int64_t skipped, int64_t length) {
  const char *start = skip(kl_in(call, 0), skipped);
  Result result = start_result(call);
  append(&result, start, skip(start, length));
}

static void splice(const KlCall *call, int64_t kept, int64_t dropped, const char *insertion) {
  const char *text = kl_in(call, 0), *gap = skip(text, kept);
  Result result = start_result(call);
  append(&result, text, gap);
  append(&result, insertion, end_of(insertion));
  append(&result, skip(gap, dropped), end_of(gap));
}

static void measure(KlCall *call) {
  kl_out_i16(call, 0, count_characters(kl_in(call, 0), end_of(kl_in(call, 0))));
}

static void take_left(KlCall *call) {
  int64_t length = 0;
  if (read_count(call, 1, &length))
    give_part(call, 0, length);
}

static void take_right(KlCall *call) {
  int64_t length = 0;
  if (read_count(call, 1, &length))
    give_part(call, count_characters(kl_in(call, 0), end_of(kl_in(call, 0))) - length, length);
}

static void take_middle(KlCall *call) {
  int64_t length = 0, position = 0;
  if (read_count(call, 1, &length) && read_count(call, 2, &position))
    give_part(call, position - 1, length);
}

static void concatenate(KlCall *call) {
  Result result = start_result(call);
  for (int i = 0; i < (int)call->site->input_count; i++)
    append(&result, kl_in(call, i), end_of(kl_in(call, i)));
}

static void insert(KlCall *call) {
  int64_t position = 0;
  if (read_count(call, 2, &position))
    splice(call, position, 0, kl_in(call, 1));
}

static void delete_part(KlCall *call) {
  int64_t length = 0, position = 0;
  if (read_count(call, 1, &length) && read_count(call, 2, &position))
    splice(call, position - 1, length, "");
}

static void replace(KlCall *call) {
  int64_t length = 0, position = 0;
  if (read_count(call, 2, &length) && read_count(call, 3, &position))
    splice(call, position - 1, length, kl_in(call, 1));
}

static void find(KlCall *call) {
  const char *text = kl_in(call, 0), *wanted = kl_in(call, 1);
  const char *found = *wanted != '\0' ? strstr(text, wanted) : NULL;
  kl_out_i16(call, 0, (int16_t)(found != NULL ? count_characters(text, found) + 1 : 0));
}

#define TEXT(name) KL_IEC_PIN(name, STRING, N_("The string"))
#define NEW_TEXT KL_IEC_PIN("IN2", STRING, N_("What to put in"))
#define LENGTH KL_IEC_PIN("L", I64, N_("How many characters"), .initial = 2)
#define POSITION KL_IEC_PIN("P", I64, N_("The first of them, counted from 1"), .initial = 1)
#define PART_HELP                                                                               \
  N_("Characters past the end of the string are not counted. A negative number is logged, and " \
     "gives an empty string.")
#define FUNCTION(name, function, result, summary, help, ...)                          \
  KL_IEC_FUNCTION(name, N_("Strings"), summary, help, .inputs = KL_PINS(__VA_ARGS__), \
                  .outputs = KL_IEC_RESULT(result), .step = (function))

const KlFunction kl_lib_iec_strings[] = {
  FUNCTION("LEN", measure, I16, N_("Counts the characters of a string."),
           N_("A Cyrillic letter is one character, though it takes two bytes."), TEXT("IN")),
  FUNCTION("LEFT", take_left, STRING, N_("Gives the start of a string."), PART_HELP, TEXT("IN"),
           LENGTH),
  FUNCTION("RIGHT", take_right, STRING, N_("Gives the end of a string."), PART_HELP, TEXT("IN"),
           LENGTH),
  FUNCTION("MID", take_middle, STRING, N_("Gives a part of a string."), PART_HELP, TEXT("IN"),
           LENGTH, POSITION),
  FUNCTION("CONCAT", concatenate, STRING, N_("Joins strings."),
           N_("A result of more than 511 bytes is logged, and cut between characters."),
           KL_IEC_PIN("IN1", STRING, N_("The first string")),
           KL_IEC_PIN("IN2", STRING, N_("The next strings"), .flags = KL_PIN_REPEATS)),
  FUNCTION("INSERT", insert, STRING, N_("Puts one string into another."), PART_HELP, TEXT("IN1"),
           NEW_TEXT, KL_IEC_PIN("P", I64, N_("After how many characters"), .initial = 1)),
  FUNCTION("DELETE", delete_part, STRING, N_("Takes a part out of a string."), PART_HELP,
           TEXT("IN"), LENGTH, POSITION),
  FUNCTION("REPLACE", replace, STRING, N_("Puts a string in place of a part of another."),
           PART_HELP, TEXT("IN1"), NEW_TEXT, LENGTH, POSITION),
  FUNCTION("FIND", find, I16, N_("Finds where one string first occurs in another."),
           N_("Positions count from 1. The result is 0 if IN2 is not there, or is empty."),
           TEXT("IN1"), KL_IEC_PIN("IN2", STRING, N_("What to look for"))),
  { 0 },
};
