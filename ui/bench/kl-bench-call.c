#include "ui/bench/kl-bench-call.h"

#include "engine/base/error.h"
#include "engine/lang/language.h"

#include <math.h>

#define PROGRAM_PATH "bench.krg"

KlType kl_bench_get_variant_type(const KlEntry *entry) {
  const KlFunction *function = entry->function;
  if (entry->variant != NULL)
    return entry->variant->type;
  if (function->variants == NULL || function->legacy_type != KL_TYPE_NONE)
    return function->legacy_type;
  for (const KlVariant *variant = function->variants; variant->type != KL_TYPE_NONE; variant++)
    if (variant->type == KL_TYPE_F32)
      return variant->type;
  return function->variants[0].type;
}

GPtrArray *kl_bench_list_variants(const KlFunction *function) {
  const GPtrArray *entries = kl_catalogue_list();
  GPtrArray *variants = g_ptr_array_new();
  for (guint i = 0; i < entries->len; i++)
    if (((const KlEntry *)entries->pdata[i])->function == function)
      g_ptr_array_add(variants, entries->pdata[i]);
  return variants;
}

static bool is_variadic(const KlFunction *function) {
  guint count = kl_pin_count(function->inputs);
  return count > 0 && (function->inputs[count - 1].flags & KL_PIN_REPEATS);
}

void kl_bench_get_input_limits(const KlFunction *function, guint *least, guint *most) {
  guint numbers = kl_function_is_numbered(function);
  *least = kl_pin_count(function->inputs) - numbers;
  *most = is_variadic(function) ? KL_MAX_ARGUMENTS - numbers : *least;
}

const KlType *kl_bench_list_any_types(const KlFunction *function) {
  static const KlType types[] = { KL_TYPE_STRING, KL_TYPE_BOOL, KL_TYPE_I8,  KL_TYPE_I16,
                                  KL_TYPE_I32,    KL_TYPE_F32,  KL_TYPE_F64, KL_TYPE_NONE };
  /* An operator takes no strings. */
  return function->inlined == KL_OPERATOR_NONE ? types : types + 1;
}

/* Ports */

static void clear_port(gpointer data) { g_free(((KlBenchPort *)data)->name); }

static GArray *new_ports(void) {
  GArray *ports = g_array_new(FALSE, FALSE, sizeof(KlBenchPort));
  g_array_set_clear_func(ports, clear_port);
  return ports;
}

/* "Вход2" goes on as "Вход3", and "Часть" starts as "Часть1". */
static char *name_input(const KlPin *pin, guint repeat) {
  const char *name = kl_pin_get_name(pin);
  if (!(pin->flags & KL_PIN_REPEATS))
    return g_strdup(name);
  int stem = (int)strlen(name);
  while (stem > 0 && g_ascii_isdigit(name[stem - 1]))
    stem--;
  guint first = name[stem] != '\0' ? (guint)g_ascii_strtoull(name + stem, NULL, 10) : 1;
  return g_strdup_printf("%.*s%u", stem, name, first + repeat);
}

static void add_pin(GArray *ports, const KlPin *pin, const char *name, KlType type) {
  KlBenchPort port = { .name = g_strdup(name), .pin = pin, .bits = pin->bits, .place.type = type };
  g_array_append_val(ports, port);
}

static void add_inputs(KlBenchCall *call, KlType variant) {
  KlBenchShape *shape = &call->shape;
  const KlFunction *function = shape->entry->function;
  guint least;
  guint most;
  kl_bench_get_input_limits(function, &least, &most);
  guint wanted = shape->input_count > 0 ? shape->input_count : 2;
  shape->input_count = CLAMP(wanted, least, most);
  for (guint i = 0; i < shape->input_count; i++) {
    guint index = MIN(i, least - 1);
    const KlPin *pin = &function->inputs[index + kl_function_is_numbered(function)];
    KlType type = kl_type_in_variant(pin->type, variant);
    if (type == KL_TYPE_ANY) {
      bool opens_a_list = i == index && (pin->flags & KL_PIN_REPEATS);
      if (shape->any_types[i] == KL_TYPE_NONE)
        shape->any_types[i] = opens_a_list ? kl_bench_list_any_types(function)[0] : KL_TYPE_F32;
      type = shape->any_types[i];
    }
    g_autofree char *name = name_input(pin, i - index);
    add_pin(call->inputs, pin, name, type);
  }
}

static void add_outputs(KlBenchCall *call, KlType variant) {
  const KlPin *pins = call->shape.entry->function->outputs;
  for (guint i = 0; i < kl_pin_count(pins); i++)
    add_pin(call->outputs, &pins[i], kl_pin_get_name(&pins[i]),
            kl_type_in_variant(pins[i].type, variant));
}

static void add_fields(KlBenchCall *call, KlType variant) {
  const GPtrArray *calls = kl_program_get_tree(call->program)->calls;
  for (const KlField *field = call->shape.entry->function->fields;
       field != NULL && field->type != KL_TYPE_NONE; field++) {
    uint32_t memory = ((const KlInvocation *)calls->pdata[0])->memory_offset;
    KlBenchPort port = { .name = g_strdup(kl_field_get_name(field)),
                         .bits = field->bits,
                         .is_duration = field->is_duration,
                         .place = { memory + field->offset,
                                    kl_type_in_variant(field->type, variant) } };
    g_array_append_val(call->fields, port);
  }
}

/* Text */

/* Both lists end with NULL. */
static void append_call(GString *out, const KlEntry *entry, char **results, char **arguments) {
  g_autofree char *left = g_strjoinv(", ", results);
  g_autofree char *right = g_strjoinv(", ", arguments);
  if (results[0] != NULL)
    g_string_append_printf(out, results[1] != NULL ? "(%s) = " : "%s = ", left);
  /* Among a varying number of arguments, only an empty place shows that the number is left out. */
  bool marks_number = kl_function_is_numbered(entry->function) && is_variadic(entry->function);
  g_string_append_printf(out, "%s(%s%s)", entry->names[0], marks_number ? ", " : "", right);
}

static char **declare_ports(GString *out, const GArray *ports, const char *prefix) {
  char **names = g_new0(char *, ports->len + 1);
  for (guint i = 0; i < ports->len; i++) {
    names[i] = g_strdup_printf("%s%u", prefix, i + 1);
    g_string_append_printf(out, "%s %s ", kl_type_name(kl_port_at(ports, i)->place.type), names[i]);
  }
  return names;
}

bool kl_bench_is_fed_back(const KlBenchPort *input) {
  return input->pin->fed_by > 0 && input->place.type != KL_TYPE_BOOL;
}

static void feed_back(const GArray *ports, char **inputs, char **outputs) {
  for (guint i = 0; i < ports->len; i++) {
    const KlBenchPort *port = kl_port_at(ports, i);
    if (kl_bench_is_fed_back(port)) {
      g_free(inputs[i]);
      inputs[i] = g_strdup(outputs[port->pin->fed_by - 1]);
    }
  }
}

static void locate_ports(GArray *ports, char **names, const KlProgram *program) {
  for (guint i = 0; i < ports->len; i++)
    kl_program_find(program, names[i], NULL, &g_array_index(ports, KlBenchPort, i).place, NULL);
}

static const KlEntry *find_typed_entry(const KlEntry *entry, KlType variant) {
  g_autoptr(GPtrArray) entries = kl_bench_list_variants(entry->function);
  for (guint i = 1; i < entries->len; i++)
    if (((const KlEntry *)entries->pdata[i])->variant->type == variant)
      return entries->pdata[i];
  return entry;
}

static KlProgram *compile(const char *text, GError **error) {
  g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func((GDestroyNotify)kl_source_unref);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_ptr_array_add(sources, kl_source_new(PROGRAM_PATH, text));
  g_autoptr(KlTree) tree = kl_analyse(sources, &(KlAnalysisOptions){ 0 }, diagnostics);
  KlProgram *program = kl_program_new(tree, diagnostics);
  if (program == NULL) {
    const KlDiagnostic *first = kl_diagnostics_get_sorted(diagnostics)->pdata[0];
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, first->message);
  }
  return program;
}

KlBenchCall *kl_bench_call_new(const KlBenchShape *shape, GError **error) {
  g_autoptr(KlBenchCall) call = g_new(KlBenchCall, 1);
  *call = (KlBenchCall){
    .shape = *shape, .inputs = new_ports(), .outputs = new_ports(), .fields = new_ports()
  };
  KlType variant = kl_bench_get_variant_type(shape->entry);
  add_inputs(call, variant);
  add_outputs(call, variant);

  g_autoptr(GString) text = g_string_new("Глобальные_Переменные Начало ");
  g_auto(GStrv) inputs = declare_ports(text, call->inputs, "bench_input");
  g_auto(GStrv) outputs = declare_ports(text, call->outputs, "bench_output");
  feed_back(call->inputs, inputs, outputs);
  g_string_append(text, "Конец Программа bench_program Начало ");
  append_call(text, find_typed_entry(shape->entry, variant), outputs, inputs);
  g_string_append(text, " Конец");
  call->program = compile(text->str, error);
  if (call->program == NULL)
    return NULL;
  locate_ports(call->inputs, inputs, call->program);
  locate_ports(call->outputs, outputs, call->program);
  add_fields(call, variant);
  return g_steal_pointer(&call);
}

void kl_bench_call_free(KlBenchCall *call) {
  g_clear_pointer(&call->program, kl_program_unref);
  g_array_unref(call->inputs);
  g_array_unref(call->outputs);
  g_array_unref(call->fields);
  g_free(call);
}

/* The call for the user's program */

typedef struct {
  guint used[KL_TYPE_COUNT];
  GString *declarations;
} Namer;

/* An intermediate variable such as пв1 or, for a type that has none, a declared one. */
static char *name_variable(Namer *namer, KlType type) {
  guint number = ++namer->used[type];
  for (const KlImplicitFamily *family = kl_language_for_path(PROGRAM_PATH)->implicit;
       family->prefix != NULL; family++)
    if (family->type == type && family->storage == KL_STORAGE_INTERMEDIATE)
      return g_strdup_printf("%s%u", family->prefix, number);
  char *name =
      g_strdup_printf("%s_%u", type == KL_TYPE_STRING ? "текст" : kl_type_suffix_ru(type), number);
  g_string_append_printf(namer->declarations, "%s %s ", kl_type_name(type), name);
  return name;
}

/* NULL for a logical value, which is a signal rather than a setting, and for what has no literal.
 */
static char *format_literal(KlValue value) {
  if (value.type == KL_TYPE_STRING)
    return strpbrk(value.text, "\"\r\n") == NULL ? g_strdup_printf("\"%s\"", value.text) : NULL;
  bool is_finite = kl_type_is_number(value.type) && isfinite(kl_value_to_double(value));
  if (!is_finite)
    return NULL;
  g_autofree char *text = kl_value_format(value);
  /* Written as an integer, it would have to fit one. */
  bool needs_point = kl_type_is_real(value.type) && fabs(kl_value_to_double(value)) > INT16_MAX &&
                     strpbrk(text, ".eE") == NULL;
  return g_strconcat(text, needs_point ? ".0" : "", NULL);
}

char *kl_bench_call_format(const KlBenchCall *call, const KlValue *values) {
  g_autoptr(GString) declarations = g_string_new(NULL);
  Namer namer = { .declarations = declarations };
  g_auto(GStrv) arguments = g_new0(char *, call->inputs->len + 1);
  g_auto(GStrv) results = g_new0(char *, call->outputs->len + 1);
  guint generics = 0;
  for (guint i = 0; i < call->inputs->len; i++) {
    const KlBenchPort *port = kl_port_at(call->inputs, i);
    if (port->pin->fed_by > 0) {
      arguments[i] = name_variable(&namer, port->place.type);
      results[port->pin->fed_by - 1] = g_strdup(arguments[i]);
      continue;
    }
    /* A literal would not say which type is meant. */
    bool sets_type = (port->pin->type == KL_TYPE_GENERIC && generics++ == 0) ||
                     (port->pin->type == KL_TYPE_ANY && port->place.type != KL_TYPE_STRING);
    arguments[i] = sets_type ? NULL : format_literal(values[i]);
    if (arguments[i] == NULL)
      arguments[i] = name_variable(&namer, port->place.type);
  }
  for (guint i = 0; i < call->outputs->len; i++)
    if (results[i] == NULL)
      results[i] = name_variable(&namer, kl_port_at(call->outputs, i)->place.type);

  GString *out = g_string_new(NULL);
  if (declarations->len > 0)
    g_string_append_printf(out, "Переменные Начало %sКонец\n", declarations->str);
  append_call(out, call->shape.entry, results, arguments);
  return g_string_free(out, FALSE);
}
