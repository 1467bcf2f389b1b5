/* One line of a scenario. */
#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/base/time.h"
#include "engine/lang/parts.h"
#include "engine/points/database.h"
#include "engine/scenario/reader.h"

#include <glib/gi18n-lib.h>

/* How long "wait until" waits if it is not told. */
#define USUAL_PATIENCE_US G_TIME_SPAN_HOUR

/* Changes */

/* Takes `bytes`. */
static bool keep_bytes(KlScenarioStep *step, const KlServiceClass *service, GBytes *bytes) {
  step->bytes = bytes;
  step->change =
      kl_journal_entry_for_bytes(service, g_bytes_get_data(bytes, NULL), g_bytes_get_size(bytes));
  return true;
}

bool kl_scenario_read_place(KlScenarioReader *reader, KlPhrase name, KlPlace *place) {
  g_autofree char *text = kl_phrase_dup(name);
  g_autoptr(GError) error = NULL;
  if (name.length == 0)
    return kl_scenario_refuse(reader, name, _("a variable’s name is missing"));
  return kl_program_find_writable(reader->context->program, text, NULL, place, &error) ||
         kl_scenario_refuse_for(reader, name, error);
}

static bool read_assignment(KlScenarioReader *reader, KlPhrase rest, KlJournalKind kind,
                            KlScenarioStep *step) {
  KlPhrase typed;
  KlPlace place = { 0 };
  if (!kl_phrase_cut_value(&rest, &typed))
    return kl_scenario_refuse(reader, rest, _("write a name, “=” and a value, as in “ВА1 = 50”"));
  if (!kl_scenario_read_place(reader, rest, &place))
    return false;
  if (kind == KL_JOURNAL_FORCE && place.type == KL_TYPE_STRING)
    return kl_scenario_refuse(reader, rest, _("a string cannot be forced"));
  g_autofree char *text = place.type == KL_TYPE_STRING ? kl_phrase_unquote(typed) : NULL;
  if (text == NULL)
    text = kl_phrase_dup(typed);
  KlValue value;
  g_autoptr(GError) error = NULL;
  if (!kl_tree_parse_value(kl_program_get_tree(reader->context->program), place, text, &value,
                           &error))
    return kl_scenario_refuse_for(reader, typed, error);
  uint8_t room[KL_STRING_SIZE] = { 0 };
  step->change = kl_journal_entry_for_value(kind, place, value, room);
  step->bytes = g_bytes_new(room, step->change.size);
  step->change.data = g_bytes_get_data(step->bytes, NULL);
  return true;
}

static bool read_acknowledgement(KlScenarioReader *reader, KlPhrase rest, KlScenarioStep *step) {
  const KlDatabase *database = kl_program_get_setup(reader->context->program, &kl_database_service);
  KlAcknowledgement command = { KL_ALL_POINTS };
  if (rest.length > 0) {
    g_autofree char *name = kl_phrase_dup(rest);
    KlPointId id;
    if (!kl_point_id_parse(name, true, &id) || id.number > KL_MAX_POINT ||
        kl_database_find(database, id) == NULL)
      return kl_scenario_refuse(reader, rest, _("“%s” is not a point of this project"), name);
    command.point = kl_point_id_pack(id);
  }
  return keep_bytes(step, &kl_database_service, g_bytes_new(&command, sizeof command));
}

static bool read_verb(KlScenarioReader *reader, const KlScenarioVerb *verb, KlPhrase rest,
                      KlScenarioStep *step) {
  g_autofree char *text = kl_phrase_dup(rest);
  g_autoptr(GError) error = NULL;
  GBytes *bytes = verb->parse(reader->context->program, text, &error);
  step->verb = verb;
  return bytes != NULL ? keep_bytes(step, verb->service, bytes)
                       : kl_scenario_refuse_for(reader, rest, error);
}

/* Waits and expectations */

static bool counts_cycles(const char *unit) {
  static const char *const units[] = { "cycle", "cycles", "цикл", "цикла", "циклов", NULL };
  g_autofree char *key = g_strstrip(kl_name_key(unit, -1));
  return g_strv_contains(units, key);
}

bool kl_scenario_read_span(KlScenarioReader *reader, KlPhrase phrase, KlSpan *span) {
  g_autofree char *text = kl_phrase_dup(phrase);
  g_autoptr(GError) error = NULL;
  char *unit = NULL;
  uint64_t count = g_ascii_strtoull(text, &unit, 10);
  if (g_ascii_isdigit(text[0]) && counts_cycles(unit))
    span->cycles = MIN(count, KL_MAX_SCENARIO_CYCLES + 1);
  else if (!kl_duration_parse(text + (g_ascii_strncasecmp(text, "t#", 2) == 0 ? 2 : 0),
                              &span->time_us, &error))
    return kl_scenario_refuse_for(reader, phrase, error);
  return span->cycles > 0 || span->time_us > 0 ||
         kl_scenario_refuse(reader, phrase, _("a time must be above zero"));
}

static bool read_pattern(KlScenarioReader *reader, KlPhrase rest, KlClaim *claim) {
  g_autofree char *text = kl_phrase_unquote(rest);
  if (text == NULL || text[0] == '\0')
    return kl_scenario_refuse(reader, rest,
                              _("write a part of the event’s text in quotation marks"));
  g_autofree char *pattern = kl_name_fold(text);
  guint number = GPOINTER_TO_UINT(g_hash_table_lookup(reader->patterns, pattern));
  if (number == 0) {
    number = reader->file->patterns->len + 1;
    g_hash_table_insert(reader->patterns, pattern, GUINT_TO_POINTER(number));
    g_ptr_array_add(reader->file->patterns, g_steal_pointer(&pattern));
  }
  claim->pattern = number - 1;
  return true;
}

bool kl_scenario_read_claim(KlScenarioReader *reader, KlPhrase rest, KlClaim *claim) {
  g_autofree char *text = kl_phrase_dup_with_points(rest);
  g_autoptr(GError) error = NULL;
  /* A condition is tried first, since a variable may be called "event". */
  claim->condition = kl_expression_new_condition(reader->context->program, text, NULL, &error);
  if (claim->condition != NULL)
    return true;
  if (!kl_phrase_take(&rest, KL_WORD_EVENT))
    return kl_scenario_refuse_for(reader, rest, error);
  return read_pattern(reader, rest, claim);
}

static bool read_claim(KlScenarioReader *reader, KlPhrase rest, KlScenarioStep *step) {
  if (!kl_scenario_read_claim(reader, rest, &step->claim))
    return false;
  return step->kind != KL_SCENARIO_ALWAYS || step->claim.condition != NULL ||
         kl_scenario_refuse(reader, step->origin, _("“%s” takes a condition, not an event"),
                            kl_scenario_word_spell(KL_WORD_ALWAYS));
}

static bool read_check(KlScenarioReader *reader, KlPhrase rest, KlScenarioStepKind kind,
                       KlScenarioStep *step) {
  KlPhrase time;
  int word = kl_phrase_cut_time(&rest, &time);
  KlScenarioWord fitting = kind >= KL_SCENARIO_ALWAYS ? KL_WORD_FOR : KL_WORD_WITHIN;
  step->kind = kind;
  bool is_sound = read_claim(reader, rest, step);
  if (word < 0) {
    step->span.time_us = kind == KL_SCENARIO_WAIT_UNTIL ? USUAL_PATIENCE_US : 0;
    return is_sound;
  }
  if (kind == KL_SCENARIO_EXPECT && word != KL_WORD_FOR)
    step->kind = word == KL_WORD_AT ? KL_SCENARIO_EXPECT_AT : KL_SCENARIO_EXPECT_WITHIN;
  else if (word != (int)fitting)
    return kl_scenario_refuse(reader, time, _("this step takes its time after “%s”, not “%s”"),
                              kl_scenario_word_spell(fitting),
                              kl_scenario_word_spell((KlScenarioWord)word));
  return kl_scenario_read_span(reader, time, &step->span) && is_sound;
}

static bool refuse_unknown(KlScenarioReader *reader, KlPhrase rest) {
  KlPhrase first = kl_phrase_take_first(&rest);
  g_autofree char *typed = kl_phrase_dup(first);
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, typed);
  for (KlScenarioWord word = 0; word < KL_WORD_EVENT; word++) {
    kl_suggestion_offer(&suggestion, kl_scenario_word_spell_in(word, true));
    kl_suggestion_offer(&suggestion, kl_scenario_word_spell_in(word, false));
  }
  for (const KlScenarioVerb *verb = reader->context->verbs; verb->parse != NULL; verb++) {
    kl_suggestion_offer(&suggestion, verb->word_ru);
    kl_suggestion_offer(&suggestion, verb->word_en);
  }
  kl_scenario_refuse(reader, first, _("a line cannot start with “%s”"), typed);
  if (suggestion.best != NULL)
    kl_diagnostics_suggest(reader->diagnostics, suggestion.best);
  else
    kl_diagnostics_note(
        reader->diagnostics,
        _("a step starts with a word such as “%s”, “%s” or “%s”, a comment with //"),
        kl_scenario_word_spell(KL_WORD_SET), kl_scenario_word_spell(KL_WORD_WAIT),
        kl_scenario_word_spell(KL_WORD_EXPECT));
  return false;
}

bool kl_scenario_read_step(KlScenarioReader *reader, KlScenarioStep *step) {
  KlPhrase rest = step->origin;
  if (kl_phrase_take(&rest, KL_WORD_SET))
    return read_assignment(reader, rest, KL_JOURNAL_WRITE, step);
  if (kl_phrase_take(&rest, KL_WORD_FORCE))
    return read_assignment(reader, rest, KL_JOURNAL_FORCE, step);
  if (kl_phrase_take(&rest, KL_WORD_RELEASE)) {
    step->change.kind = KL_JOURNAL_RELEASE;
    return kl_scenario_read_place(reader, rest, &step->change.place);
  }
  if (kl_phrase_take(&rest, KL_WORD_ACKNOWLEDGE))
    return read_acknowledgement(reader, rest, step);
  if (kl_phrase_take(&rest, KL_WORD_WAIT_UNTIL))
    return read_check(reader, rest, KL_SCENARIO_WAIT_UNTIL, step);
  if (kl_phrase_take(&rest, KL_WORD_WAIT)) {
    step->kind = KL_SCENARIO_WAIT;
    return kl_scenario_read_span(reader, rest, &step->span);
  }
  if (kl_phrase_take(&rest, KL_WORD_EXPECT))
    return read_check(reader, rest, KL_SCENARIO_EXPECT, step);
  if (kl_phrase_take(&rest, KL_WORD_ALWAYS))
    return read_check(reader, rest, KL_SCENARIO_ALWAYS, step);
  if (kl_phrase_take(&rest, KL_WORD_NEVER))
    return read_check(reader, rest, KL_SCENARIO_NEVER, step);
  for (const KlScenarioVerb *verb = reader->context->verbs; verb->parse != NULL; verb++) {
    if (kl_phrase_take_text(&rest, verb->word_ru) || kl_phrase_take_text(&rest, verb->word_en))
      return read_verb(reader, verb, rest, step);
  }
  return refuse_unknown(reader, rest);
}
