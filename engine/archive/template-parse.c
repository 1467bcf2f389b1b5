/* Reads a document's template into pieces. */
#include "engine/archive/template-private.h"
#include "engine/base/error.h"
#include "engine/base/name.h"
#include "engine/base/time.h"

#include <glib/gi18n-lib.h>

enum { MAX_REPEATS = 1500, MAX_LINES = 20000, MAX_DAYS = 3660 };

typedef struct {
  const KlPreparation *preparation;
  const KlRecorders *recorders;
  KlTemplateLine line;
} Parser;

typedef struct {
  const char *english, *russian; /* as keys */
  int meaning;
} Word;

enum { WORD_DATE = -1, WORD_TIME = -2, WORD_REPEAT = -3 };

static const Word field_words[] = {
  { "date", "дата", WORD_DATE },
  { "time", "время", WORD_TIME },
  { "repeat", "повтор", WORD_REPEAT },
  { "average", "среднее", KL_STATISTIC_AVERAGE },
  { "sum", "сумма", KL_STATISTIC_SUM },
  { "last", "последнее", KL_STATISTIC_LAST },
  { "min", "минимум", KL_STATISTIC_MIN },
  { "max", "максимум", KL_STATISTIC_MAX },
  { "difference", "разность", KL_STATISTIC_DIFFERENCE },
  { 0 },
};

static const Word anchor_words[] = {
  { "now", "сейчас", KL_ANCHOR_NOW },
  { "hour", "час", KL_ANCHOR_HOUR },
  { "day", "сутки", KL_ANCHOR_DAY },
  { "month", "месяц", KL_ANCHOR_MONTH },
  { "last_month", "прошлый_месяц", KL_ANCHOR_LAST_MONTH },
  { 0 },
};

static const Word *find_word(const Word *words, const char *text, gssize length) {
  g_autofree char *key = kl_name_key(text, length);
  for (; words->english != NULL; words++)
    if (g_str_equal(key, words->english) || g_str_equal(key, words->russian))
      return words;
  return NULL;
}

static bool check_span(int64_t span_us, GError **error) {
  if (ABS(span_us) <= MAX_DAYS * G_TIME_SPAN_DAY)
    return true;
  g_set_error(error, KL_ERROR, KL_ERROR_LIMIT, _("a time is at most %d days from the document's"),
              MAX_DAYS);
  return false;
}

static bool parse_moment(const char *text, KlMoment *moment, GError **error) {
  size_t length = strcspn(text, "+-");
  const Word *anchor = find_word(anchor_words, text, (gssize)length);
  if (anchor == NULL) {
    g_set_error(
        error, KL_ERROR, KL_ERROR_INVALID,
        _("“%s” is not a time; start with now, hour, day, month or last_month, as in “day-1d+8h”"),
        text);
    return false;
  }
  *moment = (KlMoment){ .anchor = anchor->meaning };
  for (const char *sign = text + length; *sign != '\0'; sign += 1 + length) {
    length = strcspn(sign + 1, "+-");
    g_autofree char *term = g_strndup(sign + 1, length);
    int64_t duration_us = 0;
    if (!kl_duration_parse(term, &duration_us, error) || !check_span(duration_us, error))
      return false;
    moment->offset_us += *sign == '-' ? -duration_us : duration_us;
    if (!check_span(moment->offset_us, error))
      return false;
  }
  return true;
}

static bool expect_form(bool is_right, const char *word, const char *rest, GError **error) {
  if (!is_right)
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("this field is written as in “{%s %s}”"), word,
                rest);
  return is_right;
}

static bool parse_pen(const Parser *parser, const char *text, KlPenId *pen, GError **error) {
  g_auto(GStrv) parts = g_strsplit(text, ".", 2);
  guint64 recorder = 0;
  guint64 number = 0;
  if (parts[1] != NULL && g_ascii_string_to_unsigned(parts[0], 10, 1, G_MAXUINT16, &recorder, NULL))
    g_ascii_string_to_unsigned(parts[1], 10, 1, G_MAXUINT16, &number, NULL);
  *pen = (KlPenId){ (uint16_t)recorder, (uint16_t)number };
  if (kl_recorders_find_pen(parser->recorders, *pen) != NULL)
    return true;
  g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND,
              _("the archive has no pen “%s”; write the recorder's number, a point and the pen's"),
              text);
  return false;
}

static bool parse_repeat(Parser *parser, char **words, GError **error) {
  guint64 count = 0;
  if (!expect_form(g_strv_length(words) == 3 &&
                       g_ascii_string_to_unsigned(words[1], 10, 1, G_MAXUINT64, &count, NULL),
                   words[0], "24 1h", error))
    return false;
  if (count > MAX_REPEATS) {
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT, _("a line is repeated at most %d times"),
                MAX_REPEATS);
    return false;
  }
  parser->line.repeats = (uint32_t)count;
  return kl_duration_parse(words[2], &parser->line.step_us, error) &&
         check_span(parser->line.step_us, error) &&
         check_span(parser->line.step_us * (int64_t)count, error);
}

static bool parse_variable(const Parser *parser, const char *name, KlPiece *piece, GError **error) {
  const KlPreparation *preparation = parser->preparation;
  piece->kind = KL_PIECE_VARIABLE;
  if (!preparation->find(preparation, name, &piece->place, error))
    return false;
  g_autofree char *quality = g_strconcat(name, ".quality", NULL);
  if (!preparation->find(preparation, quality, &piece->quality, NULL))
    piece->quality = (KlPlace){ 0 };
  return true;
}

static bool parse_words(Parser *parser, char **words, KlPiece *piece, GError **error) {
  guint count = g_strv_length(words);
  const Word *word = count > 0 ? find_word(field_words, words[0], -1) : NULL;
  bool is_clock = word != NULL && (word->meaning == WORD_DATE || word->meaning == WORD_TIME);
  if (count == 1 && !is_clock)
    return parse_variable(parser, words[0], piece, error);
  if (word == NULL) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("a field holds a variable, or starts with date, time, repeat, average, sum, "
                  "last, min, max or difference"));
    return false;
  }
  if (word->meaning == WORD_REPEAT)
    return parse_repeat(parser, words, error);
  if (is_clock) {
    piece->kind = word->meaning == WORD_DATE ? KL_PIECE_DATE : KL_PIECE_TIME;
    return expect_form(count <= 2, words[0], "day-1d", error) &&
           (count == 1 || parse_moment(words[1], &piece->from, error));
  }
  piece->kind = KL_PIECE_STATISTIC;
  piece->statistic = word->meaning;
  return expect_form(count == 4, words[0], "1.2 day-1d day", error) &&
         parse_pen(parser, words[1], &piece->pen, error) &&
         parse_moment(words[2], &piece->from, error) && parse_moment(words[3], &piece->to, error);
}

static bool parse_format(const char *text, KlPiece *piece, GError **error) {
  piece->format = kl_format_parse(text, error);
  if (piece->format == NULL)
    return false;
  if (kl_format_get_count(piece->format) == 1)
    return true;
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
              _("a field's format takes one value, as “%s” does"), "%8.2f");
  return false;
}

/* `text` is what stands between the braces. */
static bool parse_field(Parser *parser, const char *text, GError **error) {
  g_auto(GStrv) parts = g_strsplit(text, ":", 2);
  g_auto(GStrv) words =
      g_regex_split_simple("\\s+", parts[0] != NULL ? g_strstrip(parts[0]) : "", 0, 0);
  /* The line owns it at once, so that its format is freed whatever happens. */
  g_array_set_size(parser->line.pieces, parser->line.pieces->len + 1);
  KlPiece *piece = &g_array_index(parser->line.pieces, KlPiece, parser->line.pieces->len - 1);
  return parse_words(parser, words, piece, error) &&
         (parts[1] == NULL || parse_format(parts[1], piece, error));
}

static void add_text(Parser *parser, const char *text, size_t length) {
  KlPiece piece = { .kind = KL_PIECE_TEXT, .text = g_strndup(text, length) };
  g_array_append_val(parser->line.pieces, piece);
}

/* Returns the number of bytes taken. */
static uint32_t parse_piece(Parser *parser, KlOrigin rest) {
  const char *text = kl_source_get_text(rest.source) + rest.offset;
  uint32_t length = (uint32_t)strcspn(text, "{}\n");
  if (length > 0 || text[1] == text[0]) {
    add_text(parser, text, MAX(length, 1));
    return length > 0 ? length : 2;
  }
  g_autoptr(GError) error = NULL;
  rest.length = 1 + (uint32_t)strcspn(text + 1, "{}\n");
  if (text[0] == '{' && text[rest.length] == '}') {
    g_autofree char *field = g_strndup(text + 1, rest.length++ - 1);
    parse_field(parser, field, &error);
  } else {
    g_set_error(&error, KL_ERROR, KL_ERROR_INVALID,
                _("this brace has no partner; to print it, double it"));
  }
  if (error != NULL)
    kl_diagnostics_error(parser->preparation->diagnostics, rest, "bad-template", "%s",
                         error->message);
  return rest.length;
}

static void clear_piece(gpointer data) {
  KlPiece *piece = data;
  g_free(piece->text);
  g_clear_pointer(&piece->format, kl_format_free);
}

static void clear_line(gpointer data) { g_array_unref(((KlTemplateLine *)data)->pieces); }

static KlTemplateLine parse_line(Parser *parser, KlOrigin span) {
  parser->line =
      (KlTemplateLine){ .pieces = g_array_new(FALSE, TRUE, sizeof(KlPiece)), .repeats = 1 };
  g_array_set_clear_func(parser->line.pieces, clear_piece);
  for (uint32_t end = span.offset + span.length; span.offset < end;)
    span.offset += parse_piece(parser, span);
  return parser->line;
}

KlTemplate *kl_template_parse(KlSource *source, const KlPreparation *preparation,
                              const KlRecorders *recorders) {
  KlTemplate *template = g_new(KlTemplate, 1);
  template->lines = g_array_new(FALSE, FALSE, sizeof(KlTemplateLine));
  g_array_set_clear_func(template->lines, clear_line);
  Parser parser = { .preparation = preparation, .recorders = recorders };
  uint32_t printed = 0;
  for (int number = 1, last = kl_source_get_position(source, kl_source_get_length(source)).line;
       number <= last; number++) {
    KlOrigin span = kl_source_get_line(source, number);
    if (number == last && span.length == 0)
      break;
    KlTemplateLine line = parse_line(&parser, span);
    g_array_append_val(template->lines, line);
    printed += line.repeats;
    if (printed > MAX_LINES) {
      kl_diagnostics_error(preparation->diagnostics, span, "limit",
                           _("a document has at most %d lines"), MAX_LINES);
      break;
    }
  }
  return template;
}

void kl_template_free(KlTemplate *template) {
  g_array_unref(template->lines);
  g_free(template);
}
