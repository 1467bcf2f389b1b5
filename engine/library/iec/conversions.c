#include "engine/library/iec/conversions.h"

#include "engine/library/iec/pins.h"

#include <math.h>

static KlType get_target(const KlCall *call) { return call->site->function->outputs[0].type; }

/* `whole` has no fraction. */
static void give_integer(const KlCall *call, KlType type, double whole) {
  bool is_within_64_bits = whole >= -0x1p63 && whole < 0x1p63;
  if (is_within_64_bits)
    kl_out_integer(call, 0, type, (uint64_t)(int64_t)whole);
  else
    kl_out_integer(call, 0, type,
                   kl_variant_size(type) == 8 ? (uint64_t)kl_value_real(type, whole).integer : 0);
}

static void give_rounded(const KlCall *call, KlType type, double real) {
  give_integer(call, type, real < 0 && kl_type_is_unsigned(type) ? 0 : nearbyint(real));
}

static void round_real(KlCall *call) {
  give_rounded(call, get_target(call), kl_in_real(call, 0, call->site->input_types[0]));
}

static inline void cut_real(KlCall *call, KlType type) {
  give_integer(call, type, trunc(kl_in_f64(call, 0)));
}
KL_DEFINE_VARIANTS(cut_real, KL_IEC_INTEGER_TYPES);

/* A number counts seconds. */
static int64_t count_milliseconds(KlValue value) {
  if (kl_type_is_temporal(value.type))
    return value.type == KL_TYPE_TIME ? value.integer : kl_iec_read_clock(value.integer);
  return kl_value_real(KL_TYPE_I64, nearbyint(kl_value_to_double(value) * KL_MS_PER_SECOND))
      .integer;
}

static int64_t convert_to_time(KlValue value, KlType type, KlIecForm form) {
  /* The clock's reading does not say which of two instants it is when summer time ends. */
  if (value.type == type && form == KL_IEC_FORM_PLAIN)
    return value.integer;
  int64_t reading = count_milliseconds(value);
  int64_t clock = kl_floor_remainder(reading, KL_MS_PER_DAY);
  if (value.type == KL_TYPE_DATETIME && form != KL_IEC_FORM_PLAIN)
    reading = form == KL_IEC_FORM_DATE ? kl_wrapping_difference(reading, clock) : clock;
  return type == KL_TYPE_TIME ? reading : kl_iec_find_instant(reading);
}

static KlValue count_seconds(KlValue time, KlType type) {
  int64_t milliseconds = count_milliseconds(time);
  return kl_type_is_integer(type)
             ? kl_value_integer(KL_TYPE_I64, milliseconds / KL_MS_PER_SECOND)
             : kl_value_real(KL_TYPE_F64, (double)milliseconds / KL_MS_PER_SECOND);
}

/* `form` is of the source for a string, and else of the result. */
static void convert(const KlCall *call, KlIecForm form) {
  KlType type = get_target(call);
  KlValue value = kl_in_value(call, 0);
  if (type == KL_TYPE_STRING) {
    kl_iec_write_text(kl_out(call, 0), value, form);
    return;
  }
  if (value.type == KL_TYPE_STRING)
    value = kl_iec_read_text(value.text, type);
  if (kl_type_is_temporal(type))
    kl_out_i64(call, 0, convert_to_time(value, type, form));
  else if (kl_type_is_real(value.type) && kl_type_is_integer(type))
    give_rounded(call, type, kl_value_to_double(value));
  else
    kl_value_store(kl_out(call, 0), (KlPlace){ 0, type },
                   kl_type_is_temporal(value.type) ? count_seconds(value, type) : value);
}

static void convert_PLAIN(KlCall *call) { convert(call, KL_IEC_FORM_PLAIN); }
static void convert_BITS(KlCall *call) { convert(call, KL_IEC_FORM_BITS); }
static void convert_DATE(KlCall *call) { convert(call, KL_IEC_FORM_DATE); }
static void convert_TIME_OF_DAY(KlCall *call) { convert(call, KL_IEC_FORM_TIME_OF_DAY); }

KlStep kl_iec_choose_conversion(const KlIecType *from, const KlIecType *to) {
  static const KlStep steps[KL_IEC_FORM_COUNT] = { convert_PLAIN, convert_BITS, convert_DATE,
                                                   convert_TIME_OF_DAY };
  if (kl_type_is_real(from->type) && kl_type_is_integer(to->type))
    return round_real;
  if (from->type <= KL_TYPE_F64 && to->type <= KL_TYPE_F64)
    return NULL;
  return steps[to->type == KL_TYPE_STRING ? from->form : to->form];
}

static void encode_bcd(const KlCall *call, KlType type) {
  uint64_t number = (uint64_t)kl_in_integer(call, 0, call->site->input_types[0]), code = 0;
  for (uint32_t shift = 0; shift < 8 * kl_variant_size(type); shift += 4, number /= 10)
    code |= number % 10 << shift;
  if (number != 0)
    kl_call_warn(call, _("the result of “%s” has no room for all the digits"), call->site->name);
  kl_out_integer(call, 0, type, code);
}

static void decode_bcd(const KlCall *call, KlType type) {
  uint64_t code = kl_in_bits(call, 0, call->site->input_types[0]), number = 0;
  for (uint64_t weight = 1; code != 0; code >>= 4, weight *= 10) {
    if ((code & 0xF) > 9) {
      kl_call_warn(call, _("the input of “%s” has a digit above 9"), call->site->name);
      number = 0;
      break;
    }
    number += (code & 0xF) * weight;
  }
  kl_out_integer(call, 0, type, number);
}

KL_DEFINE_VARIANTS(encode_bcd, KL_IEC_INTEGER_TYPES);
KL_DEFINE_VARIANTS(decode_bcd, KL_IEC_INTEGER_TYPES);

#define GROUP N_("Conversions")
#define BOOL_HELP                                                                              \
  N_("Anything but zero is TRUE; of strings, only '1' and 'TRUE' in any letter case are. The " \
     "source type may be named too, as in INT_TO_BOOL.")
#define INTEGER_HELP                                                                             \
  N_("A real is rounded, a half to the even side, and a negative one gives 0 in an unsigned "    \
     "type. What does not fit wraps; NaN gives 0. A TIME or a time of day gives whole seconds, " \
     "and a date those since 1970 by the local clock. A string is read up to its first stray "   \
     "character, and may start with 2#, 8# or 16#. The source type may be named too, as in "     \
     "REAL_TO_INT.")
#define REAL_HELP                                                                                \
  N_("A TIME or a time of day gives seconds, and a date those since 1970 by the local clock. A " \
     "string is read up to its first stray character. The source type may be named too, as in "  \
     "INT_TO_REAL.")
#define STRING_HELP                                                                               \
  N_("It writes TRUE, -42, a real to 10 digits, T#0d1h30m or DT#2026-03-01-23:59:58. The source " \
     "type may be named too, as in INT_TO_STRING; then a BYTE, WORD, DWORD or LWORD is written "  \
     "as 16#2a, a DATE as D#2026-03-01, and a TOD as TOD#23:59:58.")
#define TIME_HELP                                                                                \
  N_("A number counts seconds: for a date, those since 1970 by the local clock. A string holds " \
     "such a number, or a literal like T#1m30s or DT#2026-03-01-23:59:58; any other gives what " \
     "0 does. The source type may be named too, as in DINT_TO_TIME or DT_TO_TOD.")

static const KlPin any_value[] = {
  KL_IEC_PIN("IN", ANY, N_("A value of any elementary type"), .initial = 42),
  { 0 },
};

#define TO(name, type, form, summary, help)                              \
  KL_IEC_FUNCTION("TO_" name, GROUP, summary, help, .inputs = any_value, \
                  .outputs = KL_IEC_RESULT(type), .step = convert_##form)
#define TO_INTEGER(name, type, summary) TO(name, type, PLAIN, summary, INTEGER_HELP)

const KlFunction kl_lib_iec_conversions[] = {
  TO("BOOL", BOOL, PLAIN, N_("Converts to a logical value."), BOOL_HELP),
  TO_INTEGER("SINT", I8, N_("Converts to a signed integer of 8 bits.")),
  TO_INTEGER("INT", I16, N_("Converts to a signed integer of 16 bits.")),
  TO_INTEGER("DINT", I32, N_("Converts to a signed integer of 32 bits.")),
  TO_INTEGER("LINT", I64, N_("Converts to a signed integer of 64 bits.")),
  TO_INTEGER("USINT", U8, N_("Converts to 8 unsigned bits; so does TO_BYTE.")),
  TO_INTEGER("UINT", U16, N_("Converts to 16 unsigned bits; so does TO_WORD.")),
  TO_INTEGER("UDINT", U32, N_("Converts to 32 unsigned bits; so does TO_DWORD.")),
  TO_INTEGER("ULINT", U64, N_("Converts to 64 unsigned bits; so does TO_LWORD.")),
  TO("REAL", F32, PLAIN, N_("Converts to a real of 32 bits."), REAL_HELP),
  TO("LREAL", F64, PLAIN, N_("Converts to a real of 64 bits."), REAL_HELP),
  TO("STRING", STRING, PLAIN, N_("Writes a value as a string."), STRING_HELP),
  TO("TIME", TIME, PLAIN, N_("Converts to a duration."), TIME_HELP),
  TO("TOD", TIME, TIME_OF_DAY, N_("Converts to a time of day; of a DT, it takes that part."),
     TIME_HELP),
  TO("DATE", DATETIME, DATE, N_("Converts to a date; of a DT, it takes that part."), TIME_HELP),
  TO("DT", DATETIME, PLAIN, N_("Converts to a date and time."), TIME_HELP),
  KL_IEC_FUNCTION("TRUNC", GROUP, N_("Drops the fraction of a real."),
                  N_("The result has the integer type that is wanted of it, or else is a DINT; "
                     "types may be named too, as in TRUNC_INT or REAL_TRUNC_INT. What does not fit "
                     "wraps; NaN gives 0."),
                  .inputs = KL_PINS(KL_IEC_PIN("IN", F64, N_("Any real"), .initial = 2.75)),
                  .outputs = KL_IEC_RESULT(GENERIC), .variants = cut_real_variants),
  KL_IEC_FUNCTION("TO_BCD", GROUP, N_("Packs a number's decimal digits, four bits to each."),
                  N_("Types may be named too, as in UINT_TO_BCD or UINT_TO_BCD_WORD. Digits that "
                     "do not fit are logged and dropped."),
                  .inputs = KL_PINS(KL_IEC_PIN("IN", GENERIC, N_("0 or more"), .initial = 42)),
                  .outputs = KL_IEC_RESULT(GENERIC), .variants = encode_bcd_variants),
  KL_IEC_FUNCTION("BCD_TO", GROUP, N_("Reads decimal digits that are packed four bits to each."),
                  N_("Types may be named too, as in BCD_TO_UINT or WORD_BCD_TO_UINT. A digit "
                     "above 9 is logged, and gives 0."),
                  .inputs = KL_PINS(KL_IEC_PIN("IN", GENERIC, N_("The digits"), .initial = 0x42)),
                  .outputs = KL_IEC_RESULT(GENERIC), .variants = decode_bcd_variants),
  { 0 },
};

const KlFunction *kl_iec_find_conversion_to(const KlIecType *to) {
  KlStep step = to->form == KL_IEC_FORM_DATE          ? convert_DATE
                : to->form == KL_IEC_FORM_TIME_OF_DAY ? convert_TIME_OF_DAY
                                                      : convert_PLAIN;
  const KlFunction *function = kl_lib_iec_conversions;
  while (function->outputs[0].type != to->type || function->step != step)
    function++;
  return function;
}
