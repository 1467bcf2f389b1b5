#include "ui/bench/kl-bench-text.h"

#include "engine/base/name.h"
#include "engine/base/time.h"
#include "engine/lang/iec/iec.h"
#include "engine/lang/krugol/krugol.h"
#include "engine/lang/st/kaskad.h"
#include "engine/library/iec/texts.h"
#include "ui/model/kl-display.h"

#include <math.h>

void kl_bench_append_declaration(GString *out, KlDialect dialect, const char *name, KlType type) {
  if (dialect != KL_DIALECT_KRUGOL)
    g_string_append_printf(out, "%s : %s; ", name, kl_type_name_in(dialect, type));
  else
    g_string_append_printf(out, "%s %s ", kl_type_name(type), name);
}

#define INSTANCE_SUFFIX "0"

void kl_bench_append_instance(GString *out, const KlEntry *entry) {
  if (entry->function->needs_instance)
    g_string_append_printf(out, "%s" INSTANCE_SUFFIX " : %s; ", entry->names[0], entry->names[0]);
}

static void append_instance_call(GString *out, const KlFunction *block, char **results,
                                 char **arguments) {
  g_string_append_printf(out, "%s" INSTANCE_SUFFIX "(", block->name_en);
  for (guint i = 0; arguments[i] != NULL; i++)
    g_string_append_printf(out, "%s%s := %s", i > 0 ? ", " : "", block->inputs[i].name_en,
                           arguments[i]);
  for (guint i = 0; results[i] != NULL; i++)
    g_string_append_printf(out, ", %s => %s", block->outputs[i].name_en, results[i]);
  g_string_append(out, ");");
}

void kl_bench_append_call(GString *out, const KlEntry *entry, char **results, char **arguments) {
  if (entry->function->needs_instance) {
    append_instance_call(out, entry->function, results, arguments);
    return;
  }
  g_autofree char *left = g_strjoinv(", ", results);
  g_autofree char *right = g_strjoinv(", ", arguments);
  guint count = g_strv_length(results);
  if (entry->dialect != KL_DIALECT_KRUGOL) {
    if (count == 1)
      g_string_append_printf(out, "%s := %s(%s);", left, entry->names[0], right);
    else
      g_string_append_printf(out, "%s(%s%s%s);", entry->names[0], right,
                             count > 0 && arguments[0] != NULL ? ", " : "", left);
    return;
  }
  if (count > 0)
    g_string_append_printf(out, count > 1 ? "(%s) = " : "%s = ", left);
  guint least;
  guint most;
  kl_bench_get_input_limits(entry->function, &least, &most);
  /* Among a varying number of arguments, only an empty place shows that the number is left out. */
  bool marks_number = kl_function_is_numbered(entry->function) && least < most;
  g_string_append_printf(out, "%s(%s%s)", entry->names[0], marks_number ? ", " : "", right);
}

/* Variables */

typedef struct {
  KlDialect dialect;
  guint used[KL_TYPE_COUNT];
  GHashTable *taken; /* keys */
  GString *declarations;
} Namer;

/* The pin's own name, unless that would hide something. */
static char *name_after_pin(Namer *namer, const KlBenchPort *port) {
  /* IEC's repeated inputs are numbered, and in every locale have Latin names. */
  GString *name = g_string_new(namer->dialect == KL_DIALECT_IEC ? port->name : port->pin->name_en);
  const KlLanguage *language =
      namer->dialect == KL_DIALECT_IEC ? &kl_language_iec : &kl_language_kaskad;
  while (kl_catalogue_find_in(language->dialect, name->str) != NULL ||
         kl_language_has_keyword(language, name->str) ||
         !g_hash_table_add(namer->taken, kl_name_key(name->str, -1)))
    g_string_append_c(name, '_');
  return g_string_free(name, FALSE);
}

/* In КРУГОЛ, an intermediate variable such as пв1 if the type has them; otherwise a declared one.
 */
static char *name_variable(Namer *namer, const KlBenchPort *port) {
  KlType type = port->place.type;
  bool is_krugol = namer->dialect == KL_DIALECT_KRUGOL;
  guint number = ++namer->used[type];
  for (const KlImplicitFamily *family = kl_language_krugol.implicit;
       is_krugol && family->prefix != NULL; family++)
    if (family->type == type && family->storage == KL_STORAGE_INTERMEDIATE)
      return g_strdup_printf("%s%u", family->prefix, number);
  const char *stem = type == KL_TYPE_STRING ? "текст" : kl_type_suffix_ru(type);
  char *name = is_krugol ? g_strdup_printf("%s_%u", stem, number) : name_after_pin(namer, port);
  kl_bench_append_declaration(namer->declarations, namer->dialect, name, type);
  return name;
}

/* Literals */

static char *format_number(KlDialect dialect, KlValue value) {
  g_autofree char *text = kl_value_format(value);
  int digits = (int)strcspn(text, ".eE");
  /* In КРУГОЛ, one written as an integer would have to fit one. */
  bool needs_point = dialect != KL_DIALECT_KRUGOL
                         ? text[digits] != '.'
                         : text[digits] == '\0' && fabs(kl_value_to_double(value)) > INT16_MAX;
  return g_strdup_printf("%.*s%s%s", digits, text,
                         kl_type_is_real(value.type) && needs_point ? ".0" : "", text + digits);
}

/* NULL if no literal has just that value. */
static char *format_temporal(KlValue value) {
  g_autofree char *text = kl_display_exact(value);
  KlValue read;
  if (strchr(text, '.') != NULL || !kl_value_parse(value.type, text, &read, NULL) ||
      !kl_value_identical(read, value))
    return NULL;
  return value.type == KL_TYPE_TIME ? g_steal_pointer(&text)
                                    : g_strdup_printf("'%s'", g_strdelimit(text, " ", '-'));
}

/* NULL for a logical value, which is a signal rather than a setting, and for what has no literal.
 */
static char *format_literal(KlDialect dialect, KlValue value) {
  if (value.type == KL_TYPE_STRING)
    return strpbrk(value.text, "\"\r\n") == NULL ? g_strdup_printf("\"%s\"", value.text) : NULL;
  if (kl_type_is_temporal(value.type))
    return format_temporal(value);
  bool is_finite = kl_type_is_number(value.type) && isfinite(kl_value_to_double(value));
  return is_finite ? format_number(dialect, value) : NULL;
}

static char *format_iec_time(KlValue value) {
  const int64_t longest_ms = INT64_C(1) << 42; /* as a date, it is in the 22nd century */
  if (value.integer < 0 || value.integer > longest_ms)
    return NULL;
  if (value.type == KL_TYPE_TIME) {
    g_autofree char *duration = kl_duration_format(value.integer * G_TIME_SPAN_MILLISECOND);
    return g_strconcat("T#", duration, NULL);
  }
  char *text = g_malloc(KL_STRING_SIZE);
  kl_iec_write_text(text, value, KL_IEC_FORM_PLAIN);
  return text;
}

static char *format_iec_literal(KlValue value, bool sets_type) {
  if (value.type == KL_TYPE_STRING)
    return strpbrk(value.text, "'$\r\n") == NULL ? g_strdup_printf("'%s'", value.text) : NULL;
  if (kl_type_is_temporal(value.type))
    return format_iec_time(value);
  g_autofree char *number = format_literal(KL_DIALECT_IEC, value);
  return number != NULL && sets_type
             ? g_strconcat(kl_type_name_in(KL_DIALECT_IEC, value.type), "#", number, NULL)
             : g_steal_pointer(&number);
}

char *kl_bench_call_format(const KlBenchCall *call, const KlValue *values) {
  g_autoptr(GString) declarations = g_string_new(NULL);
  g_autoptr(GHashTable) taken = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, NULL);
  KlDialect dialect = call->shape.entry->dialect;
  Namer namer = { .dialect = dialect, .taken = taken, .declarations = declarations };
  g_auto(GStrv) arguments = g_new0(char *, call->inputs->len + 1);
  g_auto(GStrv) results = g_new0(char *, call->outputs->len + 1);
  guint generics = 0;
  for (guint i = 0; i < call->inputs->len; i++) {
    const KlBenchPort *port = kl_port_at(call->inputs, i);
    if (port->pin->fed_by > 0) {
      arguments[i] = name_variable(&namer, port);
      results[port->pin->fed_by - 1] = g_strdup(arguments[i]);
      continue;
    }
    /* A plain literal would not say which type is meant. */
    bool sets_type = (port->pin->type == KL_TYPE_GENERIC && generics++ == 0) ||
                     (port->pin->type == KL_TYPE_ANY && port->place.type != KL_TYPE_STRING);
    if (dialect == KL_DIALECT_IEC)
      arguments[i] = format_iec_literal(values[i], sets_type);
    else if (!(sets_type && dialect == KL_DIALECT_KRUGOL) && !(port->pin->flags & KL_PIN_VARIABLE))
      arguments[i] = format_literal(dialect, values[i]);
    if (arguments[i] == NULL)
      arguments[i] = name_variable(&namer, port);
  }
  for (guint i = 0; i < call->outputs->len; i++)
    if (results[i] == NULL)
      results[i] = name_variable(&namer, kl_port_at(call->outputs, i));
  kl_bench_append_instance(declarations, call->shape.entry);

  GString *out = g_string_new(NULL);
  if (declarations->len > 0)
    g_string_append_printf(
        out, dialect != KL_DIALECT_KRUGOL ? "VAR %sEND_VAR\n" : "Переменные Начало %sКонец\n",
        declarations->str);
  kl_bench_append_call(out, call->shape.entry, results, arguments);
  return g_string_free(out, FALSE);
}
