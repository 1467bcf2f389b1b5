#include "engine/points/exchange-description.h"

#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/base/source-file.h"

#include <glib/gi18n-lib.h>
#include <string.h>

/* The header's other lines are the system's name and three in reserve. */
enum { HEADER_LINES = 5, TYPE_LENGTH = 4, ADDRESS_DIGITS = 6, MAX_SIGNALS = 65536 };
enum { HEAD, VALUE, INVALID, TEXT, FIELD_COUNT };

#define SEPARATORS ",;\t"
#define FAIL(reader, origin, ...) \
  kl_diagnostics_error((reader)->diagnostics, origin, "bad-description", __VA_ARGS__)

static const struct {
  const char *name;
  guint size;
} types[] = {
  [KL_EXCHANGE_BIT] = { "BIT", 1 },   [KL_EXCHANGE_INT1] = { "INT1", 1 },
  [KL_EXCHANGE_INT2] = { "INT2", 2 }, [KL_EXCHANGE_INT4] = { "INT4", 4 },
  [KL_EXCHANGE_FLT4] = { "FLT4", 4 }, [KL_EXCHANGE_STR] = { "STR", 0 },
};

typedef struct {
  KlExchangeDescription *description;
  KlDiagnostics *diagnostics;
  GHashTable *repeats; /* the first signal with an ID to how many more have it */
} Reader;

/* Spans of the text */

static const char *start_of(KlOrigin span) { return kl_source_get_text(span.source) + span.offset; }
static char *copy(KlOrigin span) { return g_strndup(start_of(span), span.length); }

static KlOrigin between(KlSource *source, const char *start, const char *end) {
  return (KlOrigin){ source, start - kl_source_get_text(source), end - start };
}

static bool is_padding(const char *at, const char *marks) {
  gunichar character = g_utf8_get_char(at);
  return g_unichar_isspace(character) || g_unichar_type(character) == G_UNICODE_FORMAT ||
         strchr(marks, *at) != NULL;
}

static KlOrigin trim(KlOrigin span, const char *marks) {
  const char *start = start_of(span);
  const char *end = start + span.length;
  while (start < end && is_padding(start, marks))
    start = g_utf8_next_char(start);
  while (start < end && is_padding(g_utf8_prev_char(end), marks))
    end = g_utf8_prev_char(end);
  return between(span.source, start, end);
}

/* Passes over blank lines, and those that a spreadsheet has filled with separators. */
static bool take_line(KlSource *source, const char **at, KlOrigin *line) {
  while (**at != '\0') {
    const char *end = *at + strcspn(*at, "\n");
    *line = trim(between(source, *at, end), "");
    *at = end + (*end != '\0');
    if (trim(*line, SEPARATORS "\"").length > 0)
      return true;
  }
  return false;
}

/* Fields */

/* The type whose name ends the field, or -1. */
static int find_type(KlOrigin head) {
  for (int type = 0; type < (int)G_N_ELEMENTS(types); type++) {
    size_t length = strlen(types[type].name);
    if (head.length >= length &&
        g_ascii_strncasecmp(start_of(head) + head.length - length, types[type].name, length) == 0)
      return type;
  }
  return -1;
}

/* An ID may hold a comma, so the place where the format puts the first one is tried first. */
static const char *find_first_separator(KlOrigin line) {
  const char *start = start_of(line);
  KlOrigin head = { line.source, line.offset, KL_EXCHANGE_ID_LENGTH + TYPE_LENGTH };
  if (line.length > head.length && start[head.length] == ',' && find_type(trim(head, "")) >= 0)
    return start + head.length;
  return start + MIN(strcspn(start, SEPARATORS "\n"), line.length);
}

/* The fields that the line lacks are empty. */
static void split(KlOrigin line, KlOrigin *fields) {
  const char *at = start_of(line);
  const char *end = at + line.length;
  const char *first = find_first_separator(line);
  const char separator[] = { *first, '\0' };
  for (int i = 0; i < TEXT; i++) {
    const char *stop = i == HEAD ? first : memchr(at, *separator, end - at);
    stop = stop != NULL ? stop : end;
    fields[i] = trim(between(line.source, at, stop), "\"");
    at = stop + (stop < end);
  }
  fields[TEXT] = trim(between(line.source, at, end), separator);
}

static bool parse_address(KlOrigin field, KlExchangeAddress *address) {
  if (field.length != ADDRESS_DIGITS)
    return false;
  guint number = 0;
  for (int i = 0; i < ADDRESS_DIGITS; i++) {
    int digit = g_ascii_xdigit_value(start_of(field)[i]);
    if (digit < 0)
      return false;
    number = number << 4 | (guint)digit;
  }
  *address = (KlExchangeAddress){ number >> 8, number & 0xFF };
  return true;
}

/* A mistyped signal must not pass for a line of the header. */
static bool looks_like_signal(KlOrigin line) {
  KlOrigin fields[FIELD_COUNT];
  KlExchangeAddress address;
  split(line, fields);
  return (find_type(fields[HEAD]) >= 0 && fields[VALUE].length > 0) ||
         parse_address(fields[VALUE], &address) || parse_address(fields[INVALID], &address);
}

static bool parse_version(KlOrigin line, guint64 most, guint64 *version) {
  g_autofree char *text = copy(trim(line, SEPARATORS "\""));
  return g_ascii_string_to_unsigned(text, 10, 0, most, version, NULL);
}

static bool read_address(Reader *reader, KlOrigin field, bool is_bit, KlExchangeAddress *address) {
  if (!parse_address(field, address)) {
    FAIL(reader, field, _("an address is six hexadecimal digits, as in 000a00"));
    return false;
  }
  if (is_bit && address->bit > 7) {
    FAIL(reader, field, _("the last two digits are the number of a bit, from 00 to 07"));
    return false;
  }
  return true;
}

static bool read_place(Reader *reader, const KlOrigin *fields, KlExchangeSignal *signal) {
  if (!read_address(reader, fields[VALUE], signal->type == KL_EXCHANGE_BIT, &signal->value) ||
      !read_address(reader, fields[INVALID], true, &signal->invalid))
    return false;
  guint size = kl_exchange_signal_get_size(signal);
  guint end = MAX(signal->value.offset + size, signal->invalid.offset + 1);
  if (size == 0)
    FAIL(reader, fields[VALUE], _("the last two digits are the string’s length, which is not 0"));
  else if (end > KL_EXCHANGE_MAX_DATA)
    FAIL(reader, signal->origin, _("the signal lies past the limit of %d bytes of data"),
         KL_EXCHANGE_MAX_DATA);
  reader->description->data_size = MAX(reader->description->data_size, end);
  return size > 0 && end <= KL_EXCHANGE_MAX_DATA;
}

/* A spreadsheet puts text that has a separator in quotation marks, and doubles those inside. */
static char *unquote(KlOrigin field) {
  const char *text = start_of(field);
  if (field.length < 2 || text[0] != '"' || text[field.length - 1] != '"')
    return copy(field);
  GString *out = g_string_new(NULL);
  for (uint32_t i = 1; i < field.length - 1; i++) {
    if (text[i] == '"' && (++i == field.length - 1 || text[i] != '"')) {
      g_string_free(out, TRUE);
      return copy(field);
    }
    g_string_append_c(out, text[i]);
  }
  return g_strstrip(g_string_free(out, FALSE));
}

static char *make_unique(Reader *reader, const char *id, KlOrigin origin) {
  const KlExchangeSignal *first = kl_exchange_description_find(reader->description, id);
  if (first == NULL)
    return g_strdup(id);
  guint repeats = GPOINTER_TO_UINT(g_hash_table_lookup(reader->repeats, first));
  char *unique = NULL;
  do {
    g_free(unique);
    unique = g_strdup_printf("%s#%u", id, ++repeats + 1);
  } while (kl_exchange_description_find(reader->description, unique) != NULL);
  g_hash_table_insert(reader->repeats, (void *)first, GUINT_TO_POINTER(repeats));
  kl_diagnostics_warning(reader->diagnostics, origin, "repeated-id",
                         _("the ID “%s” is repeated, so this signal is known as “%s”"), id, unique);
  kl_diagnostics_note_at(reader->diagnostics, first->origin, _("the first one is here"));
  return unique;
}

static void read_signal(Reader *reader, KlOrigin line) {
  KlOrigin fields[FIELD_COUNT];
  split(line, fields);
  KlOrigin name = fields[HEAD];
  int type = find_type(name);
  if (type < 0) {
    FAIL(reader, name,
         _("a signal starts with its ID and its type: BIT, INT1, INT2, INT4, FLT4 or STR"));
    return;
  }
  name.length -= strlen(types[type].name);
  g_autofree char *id = copy(trim(name, ""));
  if (*id == '\0' || g_utf8_strlen(id, -1) > KL_EXCHANGE_ID_LENGTH) {
    FAIL(reader, fields[HEAD], _("an ID has from 1 to %d characters"), KL_EXCHANGE_ID_LENGTH);
    return;
  }
  KlExchangeSignal signal = { .type = type, .origin = fields[HEAD] };
  if (!read_place(reader, fields, &signal))
    return;
  signal.id = make_unique(reader, id, name);
  signal.text = unquote(fields[TEXT]);
  KlExchangeSignal *kept = g_memdup2(&signal, sizeof signal);
  g_ptr_array_add(reader->description->signals, kept);
  g_hash_table_insert(reader->description->by_id, kl_name_key(kept->id, -1), kept);
}

static void read_lines(Reader *reader) {
  KlExchangeDescription *self = reader->description;
  const char *at = kl_source_get_text(self->source);
  KlOrigin line = { .source = self->source };
  guint64 version = 0;
  if (!take_line(self->source, &at, &line) || !parse_version(line, UINT8_MAX, &version)) {
    FAIL(reader, line, _("a description starts with its version, a number from 0 to 255"));
    return;
  }
  self->version = (uint8_t)version;
  guint count = 0;
  for (guint number = 2; take_line(self->source, &at, &line); number++) {
    if (count == 0 && number <= HEADER_LINES && !looks_like_signal(line)) {
      if (number == 2)
        self->system = unquote(trim(line, SEPARATORS));
    } else if (count++ < MAX_SIGNALS) {
      read_signal(reader, line);
    } else {
      FAIL(reader, line, _("there are more than the limit of %d signals"), MAX_SIGNALS);
      return;
    }
  }
  if (count == 0)
    FAIL(reader, line, _("the description has no signals"));
}

static void free_signal(gpointer data) {
  KlExchangeSignal *signal = data;
  g_free(signal->id);
  g_free(signal->text);
  g_free(signal);
}

KlExchangeDescription *kl_exchange_description_parse(KlSource *source, KlDiagnostics *diagnostics) {
  g_autoptr(KlExchangeDescription) self = g_new0(KlExchangeDescription, 1);
  self->source = kl_source_ref(source);
  self->signals = g_ptr_array_new_with_free_func(free_signal);
  self->by_id = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  g_autoptr(GHashTable) repeats = g_hash_table_new(NULL, NULL);
  guint errors = kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR);
  read_lines(&(Reader){ self, diagnostics, repeats });
  if (self->system == NULL)
    self->system = g_strdup("");
  return kl_diagnostics_count(diagnostics, KL_SEVERITY_ERROR) == errors ? g_steal_pointer(&self)
                                                                        : NULL;
}

KlExchangeDescription *kl_exchange_description_read(const char *path, KlDiagnostics *diagnostics) {
  g_autoptr(KlSource) source = kl_source_read(path, KL_MAX_SOURCE_BYTES, NULL, diagnostics);
  return source != NULL ? kl_exchange_description_parse(source, diagnostics) : NULL;
}

void kl_exchange_description_free(KlExchangeDescription *self) {
  kl_source_unref(self->source);
  g_ptr_array_unref(self->signals);
  g_hash_table_unref(self->by_id);
  g_free(self->system);
  g_free(self);
}

bool kl_exchange_is_description(const char *path) {
  g_autoptr(KlDiagnostics) ignored = kl_diagnostics_new();
  g_autoptr(KlSource) source = kl_source_read(path, KL_MAX_SOURCE_BYTES, NULL, ignored);
  const char *at = source != NULL ? kl_source_get_text(source) : "";
  KlOrigin line;
  guint64 version = 0;
  if (!take_line(source, &at, &line) || !parse_version(line, G_MAXUINT64, &version))
    return false;
  for (int i = 0; i < HEADER_LINES && take_line(source, &at, &line); i++) {
    if (looks_like_signal(line))
      return true;
  }
  return false;
}

const KlExchangeSignal *kl_exchange_description_find(const KlExchangeDescription *self,
                                                     const char *id) {
  g_autofree char *key = kl_name_key(id, -1);
  return g_hash_table_lookup(self->by_id, key);
}

guint kl_exchange_signal_get_size(const KlExchangeSignal *signal) {
  return signal->type == KL_EXCHANGE_STR ? signal->value.bit : types[signal->type].size;
}

void kl_exchange_signal_append(GString *out, const KlExchangeSignal *signal) {
  g_string_append_printf(out, "%-*s%-*s,%04x%02x,%04x%02x,%s\n", KL_EXCHANGE_ID_LENGTH, signal->id,
                         TYPE_LENGTH, types[signal->type].name, signal->value.offset,
                         signal->value.bit, signal->invalid.offset, signal->invalid.bit,
                         signal->text);
}
