/* The conversions whose names say their types. Each is made from the listed function whose help
 * tells of it. */
#include "engine/library/iec/conversions.h"
#include "engine/library/iec/pins.h"

#define TYPE(name, type, form) \
  { name, KL_TYPE_##type, KL_IEC_FORM_##form }

/* clang-format off */
static const KlIecType types[] = {
  TYPE("BOOL", BOOL, PLAIN),
  TYPE("SINT", I8, PLAIN), TYPE("USINT", U8, PLAIN), TYPE("BYTE", U8, BITS),
  TYPE("INT", I16, PLAIN), TYPE("UINT", U16, PLAIN), TYPE("WORD", U16, BITS),
  TYPE("DINT", I32, PLAIN), TYPE("UDINT", U32, PLAIN), TYPE("DWORD", U32, BITS),
  TYPE("LINT", I64, PLAIN), TYPE("ULINT", U64, PLAIN), TYPE("LWORD", U64, BITS),
  TYPE("REAL", F32, PLAIN), TYPE("LREAL", F64, PLAIN),
  TYPE("STRING", STRING, PLAIN), TYPE("WSTRING", STRING, PLAIN),
  TYPE("TIME", TIME, PLAIN), TYPE("LTIME", TIME, PLAIN),
  TYPE("TOD", TIME, TIME_OF_DAY), TYPE("TIME_OF_DAY", TIME, TIME_OF_DAY),
  TYPE("DATE", DATETIME, DATE),
  TYPE("DT", DATETIME, PLAIN), TYPE("DATE_AND_TIME", DATETIME, PLAIN),
};
/* clang-format on */

static const KlFunction *find_listed(const char *name) {
  const KlFunction *function = kl_lib_iec_conversions;
  while (!g_str_equal(function->name_en, name))
    function++;
  return function;
}

static const KlPin *retype(const KlPin *pins, KlType type) {
  KlPin *copy = g_memdup2(pins, 2 * sizeof(KlPin));
  copy->type = type;
  if (pins->type == KL_TYPE_ANY && type != KL_TYPE_ANY)
    copy->help = N_("The value");
  return copy;
}

/* It keeps `name`. With no step it is inlined. */
static void add(GArray *made, const KlFunction *model, const char *name, KlType from, KlType to,
                KlStep step) {
  KlFunction function = *model;
  function.name_en = name;
  function.inputs = retype(model->inputs, from);
  function.outputs = retype(model->outputs, to);
  function.variants = NULL;
  function.step = step;
  function.inlined = step != NULL ? KL_OPERATOR_NONE : KL_OPERATOR_CONVERT;
  g_array_append_val(made, function);
}

static void add_conversions_to(GArray *made, const KlIecType *to) {
  const KlFunction *model = kl_iec_find_conversion_to(to);
  if (!g_str_equal(model->name_en + strlen("TO_"), to->name))
    add(made, model, g_strconcat("TO_", to->name, NULL), KL_TYPE_ANY, to->type, model->step);
  for (const KlIecType *from = types; from < types + G_N_ELEMENTS(types); from++)
    add(made, model, g_strconcat(from->name, "_TO_", to->name, NULL), from->type, to->type,
        kl_iec_choose_conversion(from, to));
}

static void add_variant(GArray *made, const char *model_name, const char *name, KlType from,
                        KlType to) {
  const KlFunction *model = find_listed(model_name);
  const KlVariant *variant = model->variants;
  while (variant->type != to)
    variant++;
  add(made, model, name, from, to, variant->step);
}

static void add_truncations(GArray *made, const KlIecType *to) {
  static const char *const prefixes[] = { "TRUNC_", "REAL_TRUNC_", "LREAL_TRUNC_" };
  for (size_t i = 0; i < G_N_ELEMENTS(prefixes); i++)
    add_variant(made, "TRUNC", g_strconcat(prefixes[i], to->name, NULL), KL_TYPE_F64, to->type);
}

static void add_packings(GArray *made, const KlIecType *number) {
  const char *name = number->name;
  /* Where the word is not named, it is as wide as the number. */
  KlType own = kl_type_is_unsigned(number->type) ? number->type : number->type + 1;
  add_variant(made, "TO_BCD", g_strconcat(name, "_TO_BCD", NULL), number->type, own);
  add_variant(made, "BCD_TO", g_strconcat("BCD_TO_", name, NULL), KL_TYPE_U64, number->type);
  if (number->form == KL_IEC_FORM_BITS)
    add_variant(made, "TO_BCD", g_strconcat("TO_BCD_", name, NULL), KL_TYPE_U64, own);
  for (const KlIecType *word = types; word < types + G_N_ELEMENTS(types); word++) {
    if (word->form != KL_IEC_FORM_BITS)
      continue;
    add_variant(made, "TO_BCD", g_strconcat(name, "_TO_BCD_", word->name, NULL), number->type,
                word->type);
    add_variant(made, "BCD_TO", g_strconcat(word->name, "_BCD_TO_", name, NULL), word->type,
                number->type);
  }
}

const KlFunction *kl_iec_make_pairs(void) {
  GArray *made = g_array_new(TRUE, TRUE, sizeof(KlFunction));
  for (const KlIecType *type = types; type < types + G_N_ELEMENTS(types); type++) {
    add_conversions_to(made, type);
    if (kl_type_is_integer(type->type)) {
      add_truncations(made, type);
      add_packings(made, type);
    }
  }
  return (const KlFunction *)(void *)g_array_free(made, FALSE);
}
