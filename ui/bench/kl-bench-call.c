#include "ui/bench/kl-bench-call.h"

#include "engine/base/error.h"
#include "engine/lang/language.h"
#include "ui/bench/kl-bench-text.h"

static bool is_kaskad(const KlEntry *entry) { return entry->dialect == KL_DIALECT_KASKAD; }
static bool is_krugol(const KlEntry *entry) { return entry->dialect == KL_DIALECT_KRUGOL; }

KlType kl_bench_get_variant_type(const KlBenchShape *shape) {
  const KlFunction *function = shape->entry->function;
  if (shape->variant != KL_TYPE_NONE)
    return shape->variant;
  if (shape->entry->variant != NULL)
    return shape->entry->variant->type;
  if (function->variants == NULL || function->legacy_type != KL_TYPE_NONE)
    return function->legacy_type;
  for (const KlVariant *variant = function->variants; variant->type != KL_TYPE_NONE; variant++)
    if (kl_type_is_real(variant->type))
      return variant->type;
  /* The narrowest type of IEC's shifts is a single bit, which shows nothing. */
  bool is_for_integers =
      shape->entry->dialect == KL_DIALECT_IEC && function->variants[0].step != NULL;
  return is_for_integers ? KL_TYPE_I16 : function->variants[0].type;
}

GArray *kl_bench_list_variants(const KlEntry *entry) {
  GArray *variants = g_array_new(FALSE, FALSE, sizeof(KlBenchVariant));
  if (!is_krugol(entry) && entry->function->variants == NULL) {
    g_array_append_val(variants, ((KlBenchVariant){ entry->names[0], entry, KL_TYPE_NONE }));
    return variants;
  }
  if (!is_krugol(entry)) {
    for (const KlVariant *at = entry->function->variants; at->type != KL_TYPE_NONE; at++)
      g_array_append_val(variants, ((KlBenchVariant){ kl_type_name_in(entry->dialect, at->type),
                                                      entry, at->type }));
    return variants;
  }
  const GPtrArray *entries = kl_catalogue_list();
  for (guint i = 0; i < entries->len; i++) {
    const KlEntry *other = entries->pdata[i];
    if (other->function == entry->function)
      g_array_append_val(variants, ((KlBenchVariant){ other->names[0], other, KL_TYPE_NONE }));
  }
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

const KlType *kl_bench_list_any_types(const KlEntry *entry) {
  static const KlType kaskad[] = { KL_TYPE_F64,  KL_TYPE_I32,      KL_TYPE_BOOL,
                                   KL_TYPE_TIME, KL_TYPE_DATETIME, KL_TYPE_NONE };
  static const KlType types[] = { KL_TYPE_STRING, KL_TYPE_BOOL, KL_TYPE_I8,  KL_TYPE_I16,
                                  KL_TYPE_I32,    KL_TYPE_F32,  KL_TYPE_F64, KL_TYPE_NONE };
  static const KlType iec[] = { KL_TYPE_F32,  KL_TYPE_F64,      KL_TYPE_BOOL, KL_TYPE_I16,
                                KL_TYPE_U16,  KL_TYPE_I32,      KL_TYPE_I64,  KL_TYPE_STRING,
                                KL_TYPE_TIME, KL_TYPE_DATETIME, KL_TYPE_NONE };
  if (!is_krugol(entry))
    return is_kaskad(entry) ? kaskad : iec;
  /* An operator takes no strings. */
  return entry->function->inlined == KL_OPERATOR_NONE ? types : types + 1;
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
        shape->any_types[i] = opens_a_list || is_kaskad(shape->entry)
                                  ? kl_bench_list_any_types(shape->entry)[0]
                                  : KL_TYPE_F32;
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

/* The program */

static char **name_ports(const GArray *ports, const char *prefix) {
  char **names = g_new0(char *, ports->len + 1);
  for (guint i = 0; i < ports->len; i++)
    names[i] = g_strdup_printf("%s%u", prefix, i + 1);
  return names;
}

static void declare_ports(GString *out, const KlEntry *entry, const GArray *ports, char **names) {
  for (guint i = 0; i < ports->len; i++)
    kl_bench_append_declaration(out, entry->dialect, names[i], kl_port_at(ports, i)->place.type);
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
  g_autoptr(GArray) variants = kl_bench_list_variants(entry);
  for (guint i = 0; i < variants->len; i++) {
    const KlEntry *typed = g_array_index(variants, KlBenchVariant, i).entry;
    if (typed->variant != NULL && typed->variant->type == variant)
      return typed;
  }
  return entry;
}

static KlProgram *compile(const char *path, const char *text, GError **error) {
  g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func((GDestroyNotify)kl_source_unref);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_ptr_array_add(sources, kl_source_new(path, text));
  g_autoptr(KlTree) tree = kl_analyse(sources, &(KlAnalysisOptions){ 0 }, diagnostics);
  KlProgram *program = kl_program_new(tree, diagnostics);
  if (program == NULL) {
    const KlDiagnostic *first = kl_diagnostics_get_sorted(diagnostics)->pdata[0];
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, first->message);
  }
  return program;
}

/* What stands around the declarations and the call. */
static const struct {
  const char *path, *start, *middle, *end;
} frames[KL_DIALECT_COUNT] = {
  [KL_DIALECT_KRUGOL] = { "bench.krg", "Глобальные_Переменные Начало ",
                          "Конец Программа bench_program Начало ", " Конец" },
  [KL_DIALECT_KASKAD] = { "bench.kst", "VAR_GLOBAL ", "END_VAR BEGIN ", " END;" },
  [KL_DIALECT_IEC] = { "bench.st", "PROGRAM bench_program VAR ", "END_VAR ", " END_PROGRAM" },
};

KlBenchCall *kl_bench_call_new(const KlBenchShape *shape, GError **error) {
  g_autoptr(KlBenchCall) call = g_new(KlBenchCall, 1);
  *call = (KlBenchCall){
    .shape = *shape, .inputs = new_ports(), .outputs = new_ports(), .fields = new_ports()
  };
  KlType variant = kl_bench_get_variant_type(shape);
  add_inputs(call, variant);
  add_outputs(call, variant);

  const KlEntry *entry = find_typed_entry(shape->entry, variant);
  g_auto(GStrv) inputs = name_ports(call->inputs, "bench_input");
  g_auto(GStrv) outputs = name_ports(call->outputs, "bench_output");
  g_autoptr(GString) text = g_string_new(frames[entry->dialect].start);
  declare_ports(text, entry, call->inputs, inputs);
  declare_ports(text, entry, call->outputs, outputs);
  kl_bench_append_instance(text, entry);
  feed_back(call->inputs, inputs, outputs);
  g_string_append(text, frames[entry->dialect].middle);
  kl_bench_append_call(text, entry, outputs, inputs);
  g_string_append(text, frames[entry->dialect].end);
  call->program = compile(frames[entry->dialect].path, text->str, error);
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
