/* The debugger's commands for breakpoints. */
#include "app/cli/debug-console.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>
#include <stdio.h>

/* "SUBJECT [in INSTANCE] [if CONDITION] [hit N] [log MESSAGE]"; a part that is not there is NULL.
 */
enum { SUBJECT, INSTANCE, CONDITION, HIT, MESSAGE, PART_COUNT };

typedef struct {
  char *parts[PART_COUNT];
} Clauses;

static const char *const keywords[PART_COUNT] = { NULL, "in", "if", "hit", "log" };

static void clear_clauses(Clauses *clauses) {
  for (int i = 0; i < PART_COUNT; i++)
    g_free(clauses->parts[i]);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Clauses, clear_clauses)

static bool awaits_operand(const char *part) {
  size_t quotes = 0, length = strlen(part);
  for (size_t i = 0; i < length; i++)
    quotes += part[i] == '"';
  return length == 0 || quotes % 2 == 1 || strchr("&|!=#<>+-*/(", part[length - 1]) != NULL;
}

/* The part that `word` starts, or else `current`. A variable may be called "hit" or "log". */
static int choose_part(const Clauses *clauses, int current, const char *word) {
  bool is_open = current == MESSAGE || awaits_operand(clauses->parts[current]);
  for (int part = current == SUBJECT ? INSTANCE : CONDITION; !is_open && part < PART_COUNT; part++)
    if (clauses->parts[part] == NULL && g_ascii_strcasecmp(word, keywords[part]) == 0)
      return part;
  return current;
}

/* In the text of an event, "in" is a word like any other. */
static bool split_clauses(const char *text, bool is_at_line, Clauses *clauses, GError **error) {
  int current = SUBJECT;
  clauses->parts[SUBJECT] = g_strdup("");
  for (const char *start = text; *text != '\0';) {
    g_autofree char *word = kl_console_take_word(&text);
    int part = choose_part(clauses, current, word);
    if (part == INSTANCE && !is_at_line)
      part = current;
    if (part != current)
      start = text;
    current = part;
    g_free(clauses->parts[current]);
    clauses->parts[current] = g_strchomp(g_strndup(start, (gsize)(text - start)));
  }
  return *clauses->parts[current] != '\0' ||
         kl_console_refuse(error, _("something must follow “%s”"), keywords[current]);
}

static void print_subject(const KlBoundBreakpoint *bound) {
  const KlBreakpoint *given = &bound->given;
  g_autofree char *line = bound->stop != NULL ? kl_origin_describe(bound->stop->origin) : NULL;
  if (given->kind == KL_BREAK_AT_LINE)
    printf(_("Breakpoint %u is set at %s"), given->id, line);
  else if (given->kind == KL_BREAK_ON_CHANGE)
    printf(_("Breakpoint %u is set on a change of %s"), given->id, given->name);
  else
    printf(given->statuses != 0 ? _("Breakpoint %u is set on an alarm or a warning")
                                : _("Breakpoint %u is set on an event"),
           given->id);
  if (bound->folded_text != NULL)
    printf(_(" with “%s”"), given->text);
}

static void print_breakpoint(const KlBoundBreakpoint *bound) {
  print_subject(bound);
  if (bound->given.instance != NULL)
    printf(" in %s", bound->given.instance);
  if (bound->given.condition != NULL)
    printf(" if %s", bound->given.condition);
  if (bound->given.from_hit > 0)
    printf(" hit %" PRIu64, bound->given.from_hit);
  if (bound->given.message != NULL)
    printf(" log %s", bound->given.message);
  if (bound->hits > 0)
    printf(_("; hits so far: %llu"), (unsigned long long)bound->hits);
  putchar('\n');
}

static void hand_over(const KlConsole *console) {
  kl_debugger_set_breakpoints(console->debugger, (const void *)console->breakpoints->data,
                              console->breakpoints->len);
}

/* NULL unless it is a copy of a block or of a program. */
static const char *name_instance(const KlUnit *unit) {
  return unit != NULL && unit->pou != NULL && unit->is_copy ? unit->name.text : NULL;
}

/* Names are looked up from `line`, unless it has no source. */
static bool add(KlConsole *console, KlBreakpoint breakpoint, KlOrigin line, const Clauses *clauses,
                GError **error) {
  if (line.source != NULL) {
    breakpoint.path = kl_source_get_path(line.source);
    breakpoint.line = kl_origin_get_start(line).line;
  }
  g_autofree char *message =
      clauses->parts[MESSAGE] != NULL ? kl_console_unquote(clauses->parts[MESSAGE]) : NULL;
  breakpoint.message = message;
  if (clauses->parts[INSTANCE] != NULL)
    breakpoint.instance = clauses->parts[INSTANCE];
  else if (breakpoint.kind != KL_BREAK_AT_LINE)
    breakpoint.instance = name_instance(kl_console_get_frame(console).unit);
  breakpoint.condition = clauses->parts[CONDITION];
  breakpoint.id = console->last_breakpoint + 1;
  if (clauses->parts[HIT] != NULL &&
      !kl_console_parse_number(clauses->parts[HIT], 1, &breakpoint.from_hit, error))
    return false;
  g_autoptr(KlBoundBreakpoint) bound = kl_breakpoint_bind(&breakpoint, console->program, error);
  if (bound == NULL)
    return false;
  console->last_breakpoint++;
  kl_breakpoints_append(console->breakpoints, &breakpoint, 1);
  hand_over(console);
  print_breakpoint(bound);
  return true;
}

bool kl_console_break(KlConsole *console, const char *text, GError **error) {
  g_auto(Clauses) clauses = { 0 };
  g_autofree char *first = kl_console_take_word(&(const char *){ text });
  bool is_alarm = g_str_equal(first, "alarm"), is_event = is_alarm || g_str_equal(first, "event");
  if (!split_clauses(text, !is_event, &clauses, error))
    return false;
  if (is_event) {
    g_autofree char *wanted = kl_console_unquote(g_strchug(clauses.parts[SUBJECT] + strlen(first)));
    const KlBreakpoint breakpoint = { .kind = KL_BREAK_ON_EVENT,
                                      .text = wanted,
                                      .statuses = is_alarm ? KL_ALARM_STATUSES : 0 };
    return add(console, breakpoint, kl_console_get_frame(console).origin, &clauses, error);
  }
  KlOrigin line = { 0 };
  char *mark = strrchr(clauses.parts[SUBJECT], '#');
  if (mark != NULL && strchr(mark, ':') == NULL) {
    *mark = '\0';
    KlBreakpoint breakpoint = { .diagram = clauses.parts[SUBJECT] };
    return kl_console_parse_number(mark + 1, 0, &breakpoint.element, error) &&
           add(console, breakpoint, line, &clauses, error);
  }
  const char *instance = name_instance(kl_console_find_unit(console, clauses.parts[SUBJECT]));
  return kl_console_parse_line(console, clauses.parts[SUBJECT], &line, error) &&
         add(console, (KlBreakpoint){ .kind = KL_BREAK_AT_LINE, .instance = instance }, line,
             &clauses, error);
}

bool kl_console_watch(KlConsole *console, const char *text, GError **error) {
  g_auto(Clauses) clauses = { 0 };
  if (!split_clauses(text, false, &clauses, error))
    return false;
  g_autofree char *name = kl_console_fix_indices(console, clauses.parts[SUBJECT]);
  return add(console, (KlBreakpoint){ .kind = KL_BREAK_ON_CHANGE, .name = name },
             kl_console_get_frame(console).origin, &clauses, error);
}

static bool find_breakpoint(const GArray *breakpoints, const char *text, guint *index) {
  uint64_t id = 0;
  kl_console_parse_number(text, 1, &id, NULL);
  for (*index = 0; *index < breakpoints->len; ++*index)
    if (g_array_index(breakpoints, KlBreakpoint, *index).id == id)
      return true;
  return false;
}

bool kl_console_delete(KlConsole *console, const char *text, GError **error) {
  g_autoptr(GArray) kept = kl_breakpoints_new();
  if (*text != '\0')
    kl_breakpoints_append(kept, (const void *)console->breakpoints->data,
                          console->breakpoints->len);
  while (*text != '\0') {
    g_autofree char *number = kl_console_take_word(&text);
    guint index = 0;
    if (!find_breakpoint(kept, number, &index))
      return kl_console_refuse(error, _("there is no breakpoint “%s”"), number);
    g_array_remove_index(kept, index);
  }
  g_array_set_size(console->breakpoints, 0);
  kl_breakpoints_append(console->breakpoints, (const void *)kept->data, kept->len);
  hand_over(console);
  return true;
}

bool kl_console_breakpoints(KlConsole *console, const char *text, GError **error) {
  const GPtrArray *bound = kl_debugger_list_breakpoints(console->debugger);
  for (guint i = 0; i < bound->len; i++)
    print_breakpoint(bound->pdata[i]);
  if (bound->len == 0)
    printf("%s\n", _("There are no breakpoints"));
  return true;
}
