/* The debugger's commands that change a run: values, forces and the plant's faults. */
#include "app/cli/cli.h"
#include "app/cli/debug-console.h"
#include "engine/base/forces.h"
#include "engine/base/iec-text.h"
#include "engine/lang/parts.h"
#include "engine/vm/instances.h"
#include "engine/vm/place-name.h"
#include "simio/plant/plant.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <stdio.h>

typedef struct {
  char *name, *text;
  KlPlace place;
  KlValue value; /* a string borrows `text` */
} Change;

static void clear_change(Change *change) {
  g_free(change->name);
  g_free(change->text);
}
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(Change, clear_change)

static const KlForces *get_forces(const KlConsole *console) {
  return kl_image_get_forces(kl_console_get_image(console));
}

static bool is_forced(const KlConsole *console, KlPlace place) {
  return kl_image_find_force(kl_console_get_image(console), place.offset) != NULL;
}

static bool check_changeable(const KlConsole *console, GError **error) {
  return kl_debugger_get_state(console->debugger) != KL_RUN_FAULT ||
         kl_console_refuse(error, _("nothing runs after a fault; go back first, with “back”"));
}

static void announce_new_future(KlConsole *console) {
  if (!kl_runtime_is_in_past(console->runtime))
    return;
  printf("%s\n", _("A new future starts here"));
  g_clear_pointer(&console->why, kl_why_free);
}

/* An expression's result must fit the type just as a typed value must. */
static bool parse_value(const KlConsole *console, KlPlace place, const char *text, KlValue *value,
                        GError **error) {
  const KlTree *tree = kl_program_get_tree(console->program);
  KlType type = place.type;
  if (kl_tree_parse_value(tree, place, text, value, NULL))
    return true;
  g_autoptr(KlExpression) expression =
      kl_expression_new(console->program, text, kl_console_get_frame(console).unit, NULL);
  if (expression == NULL || type == KL_TYPE_STRING)
    return kl_tree_parse_value(tree, place, text, value, error);
  g_autofree char *overrun =
      kl_expression_describe_overrun(expression, kl_console_get_image(console));
  if (overrun != NULL)
    return kl_console_refuse(error, "%s", overrun);
  KlValue result = kl_expression_evaluate(expression, kl_console_get_image(console));
  if (result.type != type && (result.type == KL_TYPE_STRING || kl_type_is_temporal(result.type)))
    return kl_value_parse(type, text, value, error);
  g_autofree char *written = kl_value_format(result);
  return kl_value_parse(type, written, value, error);
}

/* A block keeps microseconds, and shows seconds. */
static bool parse_seconds(const KlConsole *console, const char *text, KlValue *value,
                          GError **error) {
  static const double LONGEST_S = 1e12;
  KlValue seconds;
  if (!parse_value(console, (KlPlace){ .type = KL_TYPE_F64 }, text, &seconds, error))
    return false;
  if (!(seconds.f64 >= 0 && seconds.f64 <= LONGEST_S))
    return kl_console_refuse(error, _("“%s” is not a time in seconds"), text);
  *value = kl_value_integer(KL_TYPE_I64, llround(seconds.f64 * G_USEC_PER_SEC));
  return true;
}

static bool is_duration(const KlConsole *console, const char *name) {
  KlBlock block;
  return kl_program_find_block(console->program, name, kl_console_get_frame(console).unit,
                               &block) &&
         block.field != NULL && block.field->is_duration;
}

static char *read_string(const KlConsole *console, const char *text) {
  const char *end = text;
  g_autofree char *standard = *text == '\'' && kl_program_get_tree(console->program)->iec != NULL
                                  ? kl_iec_string_read(text, &end, NULL)
                                  : NULL;
  return standard != NULL && *end == '\0' ? g_steal_pointer(&standard) : kl_console_unquote(text);
}

/* "NAME=VALUE", "NAME := VALUE" or "NAME VALUE". */
static bool parse_change(const KlConsole *console, const char *text, Change *change,
                         GError **error) {
  size_t length = kl_cli_span_name(text, " \t:=");
  const char *rest = text + length + strspn(text + length, " \t");
  rest += g_str_has_prefix(rest, ":=") ? 2 : *rest == '=';
  rest += strspn(rest, " \t");
  if (length == 0 || *rest == '\0')
    return kl_console_refuse(error, _("“%s” is not of the form %s"), text, _("NAME=VALUE"));
  g_autofree char *typed = g_strndup(text, length);
  change->name = kl_console_fix_indices(console, typed);
  if (!check_changeable(console, error) ||
      !kl_program_find_writable(console->program, change->name, kl_console_get_frame(console).unit,
                                &change->place, error))
    return false;
  change->text = change->place.type == KL_TYPE_STRING ? read_string(console, rest) : g_strdup(rest);
  return is_duration(console, change->name)
             ? parse_seconds(console, change->text, &change->value, error)
             : parse_value(console, change->place, change->text, &change->value, error);
}

bool kl_console_set(KlConsole *console, const char *text, GError **error) {
  g_auto(Change) change = { 0 };
  if (!parse_change(console, text, &change, error))
    return false;
  if (is_forced(console, change.place))
    return kl_console_refuse(error, _("“%s” is forced; force another value, or unforce it first"),
                             change.name);
  announce_new_future(console);
  kl_debugger_write(console->debugger, change.place, change.value);
  return true;
}

bool kl_console_force(KlConsole *console, const char *text, GError **error) {
  g_auto(Change) change = { 0 };
  if (!parse_change(console, text, &change, error))
    return false;
  if (change.place.type == KL_TYPE_STRING)
    return kl_console_refuse(error, _("a string cannot be forced"));
  if (get_forces(console)->count == KL_MAX_FORCES && !is_forced(console, change.place))
    return kl_console_refuse(error, _("at most %d values can be forced"), KL_MAX_FORCES);
  announce_new_future(console);
  kl_debugger_force(console->debugger, change.place, change.value);
  return true;
}

bool kl_console_unforce(KlConsole *console, const char *text, GError **error) {
  KlPlace place;
  if (!check_changeable(console, error) ||
      (*text != '\0' && !kl_console_find(console, text, &place, error)))
    return false;
  if (*text == '\0' && get_forces(console)->count == 0)
    return kl_console_forces(console, text, error);
  if (*text != '\0' && !is_forced(console, place))
    return kl_console_refuse(error, _("“%s” is not forced"), text);
  announce_new_future(console);
  if (*text != '\0')
    kl_debugger_release(console->debugger, place);
  while (*text == '\0' && get_forces(console)->count > 0)
    kl_debugger_release(console->debugger, get_forces(console)->slots[0].place);
  return true;
}

void kl_console_show_forces(const KlConsole *console) {
  const KlForces *forces = get_forces(console);
  for (guint i = 0; i < forces->count; i++) {
    g_autofree char *name = kl_program_name_place(console->program, forces->slots[i].place);
    if (name == NULL)
      name = g_strdup("?");
    KlValue value = kl_force_get_value(&forces->slots[i]);
    if (is_duration(console, name))
      value = kl_value_real(KL_TYPE_F64, kl_value_to_double(value) / G_USEC_PER_SEC);
    g_autofree char *text = kl_value_format(value);
    printf("%s %s=%s%s", i == 0 ? _("Forced:") : ",", name, text,
           i + 1 == forces->count ? "\n" : "");
  }
}

bool kl_console_forces(KlConsole *console, const char *text, GError **error) {
  kl_console_show_forces(console);
  if (get_forces(console)->count == 0)
    printf("%s\n", _("Nothing is forced"));
  return true;
}

static GArray *list_failures(const KlConsole *console) {
  return kl_plant_list_failures(kl_plant_of(console->program), kl_console_get_image(console));
}

static void send_failure(KlConsole *console, KlFailure failure, bool is_cleared) {
  failure.is_cleared = is_cleared;
  announce_new_future(console);
  kl_debugger_enter(console->debugger,
                    kl_journal_entry_for_bytes(&kl_plant_service, &failure, sizeof failure));
}

static bool change_failure(KlConsole *console, const char *text, bool is_cleared, GError **error) {
  KlFailure failure;
  if (!check_changeable(console, error) ||
      !kl_plant_parse_failure(kl_plant_of(console->program), text, &failure, error))
    return false;
  send_failure(console, failure, is_cleared);
  if (kl_runtime_is_in_cycle(console->runtime))
    printf("%s\n", _("It takes effect when this cycle is over"));
  return true;
}

bool kl_console_fault(KlConsole *console, const char *text, GError **error) {
  if (*text != '\0')
    return change_failure(console, text, false, error);
  g_autoptr(GArray) failures = list_failures(console);
  for (guint i = 0; i < failures->len; i++) {
    g_autofree char *name = kl_plant_format_failure(kl_plant_of(console->program),
                                                    &g_array_index(failures, KlFailure, i));
    printf("%s\n", name);
  }
  if (failures->len == 0)
    printf("%s\n", _("The plant has no faults"));
  return true;
}

bool kl_console_clear(KlConsole *console, const char *text, GError **error) {
  if (*text != '\0')
    return change_failure(console, text, true, error);
  if (!check_changeable(console, error))
    return false;
  g_autoptr(GArray) failures = list_failures(console);
  for (guint i = 0; i < failures->len; i++)
    send_failure(console, g_array_index(failures, KlFailure, i), true);
  return true;
}
