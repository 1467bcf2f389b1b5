/* The debugger's commands that show values, and say why they are so. */
#include "app/cli/debug-console.h"
#include "engine/base/name.h"
#include "engine/lang/iec/syntax.h"
#include "engine/lang/parts.h"
#include "engine/library/word.h"
#include "engine/vm/instances.h"

#include <glib/gi18n-lib.h>
#include <stdio.h>

/* The list has NULL for one that was removed, so that the others keep their numbers. */
typedef struct {
  char *text;
  KlExpression *expression;
} Displayed;

static void print_bits(const KlBit *bits, KlValue word) {
  for (guint i = 0; bits != NULL && bits[i].label != NULL; i++) {
    if (!kl_bit_is_present(&bits[i], word))
      continue;
    g_autofree char *place = kl_bit_format_place(&bits[i]);
    printf(kl_bit_is_code(&bits[i]) ? _("    code %s: %s\n") : _("    bit %s: %s\n"), place,
           _(bits[i].label));
  }
}

/* The name of an enumeration's value, if there is one, goes under its number as bits do. */
static void print_value(const char *name, KlValue value, const char *value_name) {
  g_autofree char *text = kl_value_format(value);
  printf("%s=%s\n", name, text);
  if (value_name != NULL)
    printf(_("    value %s: %s\n"), text, value_name);
}

static void print_members(const KlConsole *console, const char *name, const KlVariable *variable) {
  if (variable->compound == NULL) {
    KlValue value = kl_value_load(kl_console_get_image(console), kl_variable_get_place(variable));
    print_value(name, value, kl_shape_name_value(variable->shape, value.integer));
    return;
  }
  for (uint32_t i = 0; i < variable->compound->count; i++) {
    g_autofree char *member =
        variable->shape->kind == KL_SHAPE_ARRAY
            ? g_strdup_printf("%s[%" G_GINT64_FORMAT "]", name, variable->shape->low + i)
            : g_strjoin(".", name, kl_variable_get_member_name(variable, i)->text, NULL);
    if (!kl_variable_is_hidden(variable->compound->members[i]))
      print_members(console, member, variable->compound->members[i]);
  }
}

static bool print_expression(const KlConsole *console, const char *text, GError **error) {
  const KlUnit *scope = kl_console_get_frame(console).unit;
  g_autoptr(KlExpression) expression = kl_expression_new(console->program, text, scope, error);
  if (expression == NULL)
    return false;
  g_autofree char *overrun =
      kl_expression_describe_overrun(expression, kl_console_get_image(console));
  if (overrun != NULL)
    return kl_console_refuse(error, "%s", overrun);
  KlPlace place;
  KlBlock block;
  const KlVariable *variable =
      kl_expression_get_place(expression, &place)
          ? kl_tree_find_variable_at(kl_program_get_tree(console->program), place.offset)
          : NULL;
  const KlBit *bits = variable != NULL ? kl_words_find_variable(console->words, variable) : NULL;
  if (kl_program_find_block(console->program, text, scope, &block) && block.field != NULL)
    bits = block.field->bits;
  KlValue value = kl_expression_evaluate(expression, kl_console_get_image(console));
  print_value(text, value, kl_expression_name_value(expression, value));
  print_bits(bits, value);
  return true;
}

bool kl_console_print(KlConsole *console, const char *text, GError **error) {
  g_autofree char *path = kl_console_fix_indices(console, text);
  const KlVariable *whole =
      kl_program_find_path(console->program, path, kl_console_get_frame(console).unit);
  if (whole != NULL && whole->compound != NULL && !kl_unit_is_pattern(whole->unit)) {
    print_members(console, path, whole);
    return true;
  }
  KlBlock block;
  if (!kl_program_find_block(console->program, text, kl_console_get_frame(console).unit, &block) ||
      block.field != NULL)
    return print_expression(console, text, error);
  for (const KlField *field = block.call->function->fields; field->type != KL_TYPE_NONE; field++) {
    g_autofree char *name = g_strjoin(".", text, kl_field_get_name(field), NULL);
    if (!print_expression(console, name, error))
      return false;
  }
  return true;
}

/* Returns how many it has shown. */
static guint show_declared_instances(const KlTree *tree, const char *wanted) {
  guint shown = 0;
  for (guint i = 0; tree->iec != NULL && i < tree->iec->compounds->len; i++) {
    const KlVariable *variable = tree->iec->compounds->pdata[i];
    if (!kl_variable_is_instance(variable) || variable->is_wire ||
        kl_unit_is_pattern(variable->unit))
      continue;
    g_autofree char *path = kl_variable_format_name(variable);
    g_autofree char *name = g_strconcat(path, " : ", kl_shape_get_name(variable->shape), NULL);
    g_autofree char *folded = kl_name_fold(name);
    if (strstr(folded, wanted) == NULL)
      continue;
    g_autofree char *where = kl_origin_describe(variable->name.origin);
    printf(_("%s at %s\n"), name, where);
    shown++;
  }
  return shown;
}

bool kl_console_blocks(KlConsole *console, const char *text, GError **error) {
  g_autoptr(GArray) instances = kl_program_list_instances(console->program);
  g_autofree char *wanted = kl_name_fold(text);
  guint shown = show_declared_instances(kl_program_get_tree(console->program), wanted);
  for (guint i = 0; i < instances->len; i++) {
    const KlInstance *instance = &g_array_index(instances, KlInstance, i);
    g_autofree char *folded = kl_name_fold(instance->name);
    if (strstr(folded, wanted) == NULL)
      continue;
    g_autofree char *where = kl_origin_describe(instance->call->name.origin);
    g_autofree char *name = instance->count > 0
                                ? g_strdup_printf("%s[1…%u]", instance->name, instance->count)
                                : g_strdup(instance->name);
    printf(_("%s at %s\n"), name, where);
    shown++;
  }
  if (shown == 0)
    printf("%s\n", _("No such blocks have memory"));
  return true;
}

static void free_displayed(gpointer data) {
  Displayed *displayed = data;
  if (displayed == NULL)
    return;
  g_free(displayed->text);
  kl_expression_free(displayed->expression);
  g_free(displayed);
}

GPtrArray *kl_console_new_displays(void) { return g_ptr_array_new_with_free_func(free_displayed); }

static void show_display(const KlConsole *console, guint index) {
  const Displayed *displayed = console->displays->pdata[index];
  if (displayed == NULL)
    return;
  const uint8_t *image = kl_console_get_image(console);
  g_autofree char *overrun = kl_expression_describe_overrun(displayed->expression, image);
  KlValue value = kl_expression_evaluate(displayed->expression, image);
  printf("%u: ", index + 1);
  if (overrun != NULL)
    printf("%s: %s\n", displayed->text, overrun);
  else
    print_value(displayed->text, value, kl_expression_name_value(displayed->expression, value));
}

void kl_console_show_displays(const KlConsole *console) {
  for (guint i = 0; i < console->displays->len; i++)
    show_display(console, i);
}

bool kl_console_display(KlConsole *console, const char *text, GError **error) {
  if (*text == '\0') {
    kl_console_show_displays(console);
    return true;
  }
  KlExpression *expression =
      kl_expression_new(console->program, text, kl_console_get_frame(console).unit, error);
  if (expression == NULL)
    return false;
  Displayed *displayed = g_new(Displayed, 1);
  *displayed = (Displayed){ g_strdup(text), expression };
  g_ptr_array_add(console->displays, displayed);
  show_display(console, console->displays->len - 1);
  return true;
}

bool kl_console_undisplay(KlConsole *console, const char *text, GError **error) {
  uint64_t number = 0;
  if (*text == '\0')
    g_ptr_array_set_size(console->displays, 0);
  else if (kl_console_parse_number(text, 1, &number, NULL) && number <= console->displays->len &&
           console->displays->pdata[number - 1] != NULL)
    g_clear_pointer(&console->displays->pdata[number - 1], free_displayed);
  else
    return kl_console_refuse(error, _("there is no display “%s”"), text);
  return true;
}

static bool explain(KlConsole *console, const char *name, KlPlace place, KlMoment from,
                    GError **error) {
  KlWhy *why = kl_debugger_why(console->debugger, place, from);
  if (why == NULL)
    return kl_console_refuse(error, _("the search was interrupted"));
  g_autofree char *line = kl_why_format(why, name);
  printf("%s\n", line);
  g_clear_pointer(&console->why, kl_why_free);
  console->why = why;
  return true;
}

bool kl_console_why(KlConsole *console, const char *text, GError **error) {
  KlPlace place;
  return kl_console_find(console, text, &place, error) &&
         explain(console, text, place, kl_runtime_get_moment(console->runtime), error);
}

bool kl_console_then(KlConsole *console, const char *text, GError **error) {
  const KlWhy *why = console->why;
  KlPlace place;
  if (why == NULL)
    return kl_console_refuse(error, _("ask “why NAME” first"));
  if (!kl_program_find(console->program, text, why->statement.unit, &place, error))
    return false;
  KlMoment from = why->moment;
  for (guint i = 0; i < why->operands->len; i++)
    if (g_array_index(why->operands, KlOperand, i).place.offset == place.offset)
      from = g_array_index(why->operands, KlOperand, i).moment;
  return explain(console, text, place, from, error);
}
