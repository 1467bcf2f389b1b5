#include "engine/debug/breakpoint.h"

#include "engine/base/error.h"
#include "engine/base/name.h"

#include <glib/gi18n-lib.h>

static void clear_breakpoint(gpointer data) {
  const KlBreakpoint *breakpoint = data;
  const char *strings[] = { breakpoint->path,      breakpoint->name,    breakpoint->text,
                            breakpoint->condition, breakpoint->message, breakpoint->diagram,
                            breakpoint->instance };
  for (size_t i = 0; i < G_N_ELEMENTS(strings); i++)
    g_free((char *)strings[i]);
}

GArray *kl_breakpoints_new(void) {
  GArray *breakpoints = g_array_new(FALSE, FALSE, sizeof(KlBreakpoint));
  g_array_set_clear_func(breakpoints, clear_breakpoint);
  return breakpoints;
}

void kl_breakpoints_append(GArray *breakpoints, const KlBreakpoint *added, guint count) {
  for (guint i = 0; i < count; i++) {
    KlBreakpoint copy = added[i];
    const char **strings[] = { &copy.path,    &copy.name,    &copy.text,    &copy.condition,
                               &copy.message, &copy.diagram, &copy.instance };
    for (size_t j = 0; j < G_N_ELEMENTS(strings); j++)
      *strings[j] = g_strdup(*strings[j]);
    g_array_append_val(breakpoints, copy);
  }
}

static bool is_given(const char *text) { return text != NULL && text[0] != '\0'; }

static bool bind_message(KlBoundBreakpoint *bound, const KlProgram *program, const KlUnit *scope,
                         GError **error) {
  bound->texts = g_ptr_array_new_with_free_func(g_free);
  bound->values = g_ptr_array_new_with_free_func((GDestroyNotify)kl_expression_free);
  for (const char *at = bound->given.message;;) {
    const char *open = at + strcspn(at, "{"), *close = strchr(open, '}');
    g_ptr_array_add(bound->texts, g_strndup(at, (gsize)(open - at)));
    if (*open == '\0')
      return true;
    if (close == NULL) {
      g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID,
                          _("a “{” in the message is never closed"));
      return false;
    }
    g_autofree char *text = g_strndup(open + 1, (gsize)(close - open - 1));
    KlExpression *value = kl_expression_new(program, text, scope, error);
    if (value == NULL)
      return false;
    g_ptr_array_add(bound->values, value);
    at = close + 1;
  }
}

static KlBoundBreakpoint *bind_at(const KlBreakpoint *breakpoint, const KlProgram *program,
                                  const KlStop *stop, GError **error) {
  g_autoptr(KlBoundBreakpoint) bound = g_new0(KlBoundBreakpoint, 1);
  bound->given = *breakpoint;
  bound->stop = stop;
  const KlUnit *scope = stop != NULL ? stop->unit : NULL;
  if (breakpoint->kind == KL_BREAK_ON_CHANGE &&
      !kl_program_find(program, breakpoint->name, scope, &bound->place, error))
    return NULL;
  if (is_given(breakpoint->text))
    bound->folded_text = kl_name_fold(breakpoint->text);
  if (is_given(breakpoint->condition)) {
    bound->condition = kl_expression_new_condition(program, breakpoint->condition, scope, error);
    if (bound->condition == NULL)
      return NULL;
  }
  if (is_given(breakpoint->message) && !bind_message(bound, program, scope, error))
    return NULL;
  return g_steal_pointer(&bound);
}

static const KlStop *find_stop(const KlBreakpoint *breakpoint, const KlProgram *program) {
  if (breakpoint->diagram != NULL)
    return kl_program_find_element(program, breakpoint->path, breakpoint->diagram,
                                   breakpoint->element);
  return breakpoint->path != NULL
             ? kl_program_find_line(program, breakpoint->path, breakpoint->line)
             : NULL;
}

static void report_no_stop(const KlBreakpoint *breakpoint, GError **error) {
  if (breakpoint->diagram != NULL)
    g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND,
                _("no element with the id %llu runs in a diagram “%s”"),
                (unsigned long long)breakpoint->element, breakpoint->diagram);
  else
    g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND,
                _("there is no statement at line %d, or after it in its unit"), breakpoint->line);
}

/* The key with which the names of the instance's unit and of those inside it start. */
static char *find_instance(const KlProgram *program, const char *name, GError **error) {
  const KlVariable *variable = kl_program_find_path(program, name, NULL);
  if (variable != NULL && variable->type == KL_TYPE_COMPOUND) {
    g_autofree char *full_name = kl_variable_format_name(variable);
    return kl_name_key(full_name, -1);
  }
  g_autofree char *valid = g_utf8_make_valid(name, -1);
  g_autofree char *key = kl_name_key(valid, -1);
  for (guint i = 0; i < program->tree->units->len; i++) {
    const KlUnit *unit = program->tree->units->pdata[i];
    if (g_str_equal(unit->name.key, key) || g_strcmp0(unit->instance_name.key, key) == 0)
      return g_strdup(unit->name.key);
  }
  g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND, _("there is no instance “%s”"), valid);
  return NULL;
}

static bool is_within(const KlUnit *unit, const char *key) {
  return g_str_has_prefix(unit->name.key, key) && strcspn(unit->name.key + strlen(key), ".[") == 0;
}

static KlBoundBreakpoint *bind_twins(const KlBreakpoint *breakpoint, const KlProgram *program,
                                     const KlStop *stop, GError **error) {
  g_autofree char *key = NULL;
  if (is_given(breakpoint->instance) &&
      (key = find_instance(program, breakpoint->instance, error)) == NULL)
    return NULL;
  g_autoptr(KlBoundBreakpoint) first = NULL;
  KlBoundBreakpoint **link = &first;
  for (stop = kl_program_find_first_twin(program, stop); stop != NULL; stop = stop->twin) {
    if (key != NULL && !is_within(stop->unit, key))
      continue;
    *link = bind_at(breakpoint, program, stop, error);
    if (*link == NULL)
      return NULL;
    link = &(*link)->twin;
  }
  if (first == NULL)
    g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND, _("that statement is no part of “%s”"),
                breakpoint->instance);
  return g_steal_pointer(&first);
}

/* The stop from whose unit the names of a change or of an event are seen. */
static const KlStop *find_viewpoint(const KlBreakpoint *breakpoint, const KlStop *first) {
  for (const KlStop *stop = first; stop != NULL; stop = stop->twin)
    if (g_strcmp0(stop->unit->name.text, breakpoint->instance) == 0)
      return stop;
  return first;
}

KlBoundBreakpoint *kl_breakpoint_bind(const KlBreakpoint *breakpoint, const KlProgram *program,
                                      GError **error) {
  const KlStop *stop = find_stop(breakpoint, program);
  if (breakpoint->kind != KL_BREAK_AT_LINE)
    return bind_at(breakpoint, program, find_viewpoint(breakpoint, stop), error);
  if (stop == NULL) {
    report_no_stop(breakpoint, error);
    return NULL;
  }
  if (breakpoint->diagram != NULL && stop->unit->is_copy)
    return bind_at(breakpoint, program, stop, error);
  return bind_twins(breakpoint, program, stop, error);
}

void kl_bound_breakpoint_free(KlBoundBreakpoint *bound) {
  while (bound != NULL) {
    KlBoundBreakpoint *twin = bound->twin;
    g_free(bound->folded_text);
    g_clear_pointer(&bound->condition, kl_expression_free);
    g_clear_pointer(&bound->texts, g_ptr_array_unref);
    g_clear_pointer(&bound->values, g_ptr_array_unref);
    g_free(bound);
    bound = twin;
  }
}

bool kl_bound_breakpoint_wants_event(const KlBoundBreakpoint *bound, const KlEvent *event) {
  if (bound->given.kind != KL_BREAK_ON_EVENT ||
      (bound->given.statuses != 0 && (bound->given.statuses >> event->status & 1) == 0))
    return false;
  if (bound->folded_text == NULL)
    return true;
  g_autofree char *row = g_strconcat(event->position, " ", event->text, NULL);
  g_autofree char *folded = kl_name_fold(row);
  return strstr(folded, bound->folded_text) != NULL;
}

char *kl_bound_breakpoint_format_message(const KlBoundBreakpoint *bound, const uint8_t *image) {
  GString *text = g_string_new(bound->texts->pdata[0]);
  for (guint i = 0; i < bound->values->len; i++) {
    kl_value_append(text, kl_expression_evaluate(bound->values->pdata[i], image));
    g_string_append(text, bound->texts->pdata[i + 1]);
  }
  return g_string_free(text, FALSE);
}
