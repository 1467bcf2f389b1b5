#include "engine/scenario/words.h"

#include "engine/base/name.h"
#include "engine/lang/characters.h"

#include <inttypes.h>
#include <string.h>

static const struct {
  const char *russian, *english;
} spellings[] = {
  [KL_WORD_VERSION] = { "версия", "version" },
  [KL_WORD_SCENARIO] = { "сценарий", "scenario" },
  [KL_WORD_PERIOD] = { "период", "period" },
  [KL_WORD_START] = { "начало", "start" },
  [KL_WORD_SET] = { "задать", "set" },
  [KL_WORD_FORCE] = { "форсировать", "force" },
  [KL_WORD_RELEASE] = { "отпустить", "release" },
  [KL_WORD_ACKNOWLEDGE] = { "квитировать", "acknowledge" },
  [KL_WORD_WAIT_UNTIL] = { "дождаться", "wait until" },
  [KL_WORD_WAIT] = { "ждать", "wait" },
  [KL_WORD_EXPECT] = { "проверить", "expect" },
  [KL_WORD_ALWAYS] = { "всегда", "always" },
  [KL_WORD_NEVER] = { "никогда", "never" },
  [KL_WORD_EVENT] = { "событие", "event" },
  [KL_WORD_AT] = { "в момент", "at" },
  [KL_WORD_WITHIN] = { "за", "within" },
  [KL_WORD_FOR] = { "в течение", "for" },
};

const char *kl_scenario_word_spell(KlScenarioWord word) {
  return kl_name_pick(spellings[word].russian, spellings[word].english);
}

const char *kl_scenario_word_spell_in(KlScenarioWord word, bool in_russian) {
  return in_russian ? spellings[word].russian : spellings[word].english;
}

char *kl_scenario_format_duration(int64_t duration_us, bool in_russian) {
  GString *text = g_string_new(NULL);
  int64_t hours = duration_us / G_TIME_SPAN_HOUR;
  int64_t minutes = duration_us % G_TIME_SPAN_HOUR / G_TIME_SPAN_MINUTE;
  int64_t rest_us = duration_us % G_TIME_SPAN_MINUTE;
  if (hours > 0)
    g_string_append_printf(text, "%" PRId64 "%s", hours, in_russian ? "ч" : "h");
  if (minutes > 0)
    g_string_append_printf(text, "%" PRId64 "%s", minutes, in_russian ? "мин" : "m");
  if (rest_us == 0 && text->len > 0)
    return g_string_free(text, FALSE);
  g_string_append_printf(text, "%" PRId64 ".%06" PRId64, rest_us / G_USEC_PER_SEC,
                         rest_us % G_USEC_PER_SEC);
  while (text->str[text->len - 1] == '0')
    g_string_truncate(text, text->len - 1);
  g_string_truncate(text, text->len - (text->str[text->len - 1] == '.'));
  return g_string_free(g_string_append(text, in_russian ? "с" : "s"), FALSE);
}

static const char *start_of(KlPhrase phrase) {
  return kl_source_get_text(phrase.source) + phrase.offset;
}

static const char *end_of(KlPhrase phrase) { return start_of(phrase) + phrase.length; }

static KlPhrase between(KlSource *source, const char *start, const char *end) {
  while (start < end && kl_is_space(start))
    start = g_utf8_next_char(start);
  while (start < end && kl_is_space(g_utf8_prev_char(end)))
    end = g_utf8_prev_char(end);
  return (KlPhrase){ source, (uint32_t)(start - kl_source_get_text(source)),
                     (uint32_t)(end - start) };
}

/* A word processor turns plain quotation marks into the others. 0 if it opens nothing. */
static gunichar find_closing_mark(const char *at) {
  switch (g_utf8_get_char(at)) {
  case '"':
    return '"';
  case U'«':
    return U'»';
  case U'“':
    return U'”';
  case U'„':
    return U'“';
  default:
    return 0;
  }
}

/* Passes one character, or all of a quotation if that is closed before `end`. */
static const char *skip(const char *at, const char *end) {
  const char *next = g_utf8_next_char(at);
  gunichar mark = find_closing_mark(at);
  if (mark == 0)
    return next;
  const char *closing = g_utf8_strchr(next, end - next, mark);
  return closing != NULL ? g_utf8_next_char(closing) : end;
}

KlPhrase kl_phrase_of_line(KlSource *source, int line) {
  KlOrigin whole = kl_source_get_line(source, line);
  const char *at = start_of(whole), *end = end_of(whole);
  while (at < end && !(at[0] == '/' && at[1] == '/'))
    at = skip(at, end);
  return between(source, start_of(whole), at);
}

char *kl_phrase_dup(KlPhrase phrase) { return g_strndup(start_of(phrase), phrase.length); }

KlPhrase kl_phrase_take_first(KlPhrase *rest) {
  const char *start = start_of(*rest), *end = end_of(*rest);
  const char *at = MIN(kl_skip_name(start), end);
  if (at == start && at < end)
    at = g_utf8_next_char(at);
  *rest = between(rest->source, at, end);
  return between(rest->source, start, at);
}

bool kl_phrase_take_text(KlPhrase *rest, const char *words) {
  KlPhrase after = *rest;
  while (*words != '\0') {
    size_t length = strcspn(words, " ");
    KlPhrase first = kl_phrase_take_first(&after);
    /* Look-alikes and combining marks change a word's length, but not by more than this. */
    if (first.length > 2 * length)
      return false;
    g_autofree char *typed = kl_phrase_dup(first), *wanted = g_strndup(words, length);
    g_autofree char *typed_key = kl_name_fold(typed), *wanted_key = kl_name_fold(wanted);
    if (!g_str_equal(typed_key, wanted_key))
      return false;
    words += length + (words[length] == ' ');
  }
  *rest = after;
  return true;
}

bool kl_phrase_take(KlPhrase *rest, KlScenarioWord word) {
  return kl_phrase_take_text(rest, spellings[word].russian) ||
         kl_phrase_take_text(rest, spellings[word].english);
}

bool kl_phrase_cut_value(KlPhrase *rest, KlPhrase *value) {
  const char *start = start_of(*rest), *sign = memchr(start, '=', rest->length);
  if (sign == NULL)
    return false;
  *value = between(rest->source, sign + 1, end_of(*rest));
  *rest = between(rest->source, start, sign - (sign > start && sign[-1] == ':'));
  return true;
}

static bool starts_time(const char *at) {
  return g_ascii_isdigit(*at) || g_ascii_strncasecmp(at, "t#", 2) == 0;
}

int kl_phrase_cut_time(KlPhrase *rest, KlPhrase *time) {
  const char *start = start_of(*rest), *end = end_of(*rest);
  for (const char *at = start; at < end; at = skip(at, end)) {
    if (!kl_is_space(at) || kl_is_space(g_utf8_next_char(at)))
      continue;
    for (KlScenarioWord word = KL_WORD_AT; word <= KL_WORD_FOR; word++) {
      *time = between(rest->source, at, end);
      if (kl_phrase_take(time, word) && time->length > 0 && starts_time(start_of(*time))) {
        *rest = between(rest->source, start, at);
        return (int)word;
      }
    }
  }
  return -1;
}

char *kl_phrase_unquote(KlPhrase phrase) {
  const char *start = start_of(phrase), *end = end_of(phrase);
  if (phrase.length == 0 || find_closing_mark(start) == 0 || skip(start, end) != end)
    return NULL;
  const char *inside = g_utf8_next_char(start), *last = g_utf8_prev_char(end);
  if (last < inside || g_utf8_get_char(last) != find_closing_mark(start))
    return NULL;
  return g_strndup(inside, (gsize)(last - inside));
}

char *kl_phrase_dup_with_points(KlPhrase phrase) {
  char *text = kl_phrase_dup(phrase);
  const char *end = text + phrase.length;
  int brackets = 0; /* in them, a comma separates indices */
  for (const char *at = text; at < end; at = skip(at, end)) {
    brackets += (*at == '[') - (*at == ']');
    if (*at == ',' && brackets == 0 && at > text && g_ascii_isdigit(at[-1]) &&
        g_ascii_isdigit(at[1]))
      text[at - text] = '.';
  }
  return text;
}
