/* The descriptor of a library function. The checker, the catalogue, completion and the debugger
 * know a function only from this. */
#pragma once

#include "engine/base/memory.h"
#include "engine/base/operator.h"
#include "engine/base/platform.h"

#include <stddef.h>

typedef struct KlCall KlCall;
typedef void (*KlStep)(KlCall *call);

typedef enum {
  KL_FIDELITY_MANUAL,        /* as the manual describes */
  KL_FIDELITY_RECONSTRUCTED, /* the manual's figure or volume is missing */
  KL_FIDELITY_EXTENSION,     /* ours */
} KlFidelity;

typedef enum {
  KL_PIN_INSTANCE = 1 << 0, /* the first input: the optional number of the block's memory */
  KL_PIN_OPTIONAL = 1 << 1, /* an input that is `initial` when left out */
  KL_PIN_REPEATS = 1 << 2,  /* the last input: may be given many times or, if optional, never */
  KL_PIN_WITHHELD = 1 << 3, /* an output that kl_call_withhold_outputs() leaves unassigned */
  KL_PIN_VARIABLE = 1 << 4, /* an input that must be a variable of just its type, and may change */
} KlPinFlags;

/* A named part of a status or settings word, or one of its codes: it is present when
 * (word & mask) == value. Lists end with a zeroed element. */
typedef struct {
  uint32_t mask, value;
  const char *label; /* N_() */
} KlBit;

#define KL_BIT(number, text) \
  { .mask = 1U << (number), .value = 1U << (number), .label = (text) }
#define KL_CODE(code, text) \
  { .mask = UINT32_MAX, .value = (code), .label = (text) }

typedef struct {
  const char *name_ru, *name_en;
  KlType type;
  const char *help;   /* N_() */
  unsigned flags;     /* KlPinFlags */
  double initial;     /* of an input: its value when left out, and a sensible one to try */
  unsigned fed_by;    /* of an input: the output, from 1, that must have the same variable; or 0 */
  unsigned counts_to; /* of a timer's output: a bit for each input that adds to where it ends */
  const KlBit *bits;
} KlPin;

/* A named part of a block's memory. */
typedef struct {
  const char *name_ru, *name_en;
  KlType type;
  uint32_t offset;
  bool is_duration; /* a KL_TYPE_I64 count of microseconds */
  const KlBit *bits;
} KlField;

/* One of a typed function's implementations: see KL_DEFINE_VARIANTS in call.h. */
typedef struct {
  KlType type;
  KlStep step; /* NULL if the function is inlined */
} KlVariant;

typedef struct {
  const char *name_ru, *name_en; /* one may be NULL */
  const char *const *aliases;    /* stray spellings in the manuals; NULL, or ends with NULL */
  const char *group;             /* N_() */
  const char *section;           /* of the manual; NULL if it is in none */
  const char *summary;           /* N_(): one sentence */
  const char *help;              /* N_(): what it does, what bad input gives, what was assumed */
  KlFidelity fidelity;
  KlAvailability since;

  const KlPin *inputs, *outputs; /* NULL, or KL_PINS() */
  const KlField *fields;         /* NULL, or KL_FIELDS() */
  uint32_t state_size;           /* of one instance, which starts as zeros */
  const KlBound *bounds;         /* NULL, or KL_BOUNDS(): its flags, times, indices and choices */

  KlStep step;
  /* Runs, with no state, for a wrong instance number; if NULL, that gives a warning and zeros. */
  KlStep refuse_number;
  /* Instead of `step`: the compiler applies this to the inputs, left to right. */
  KlOperator inlined;
  /* Instead of `step`: the machine runs the listed program that the input numbers. */
  bool calls_program;
  /* A block of IEC 61131-3, whose pins and fields are the members of a declared instance. So its
   * fields must cover all its state, and may hold any values. */
  bool needs_instance;

  /* Of a typed function, narrowest first. Each has its own names, such as Фил_в32, and its own
   * instances; the plain name picks the narrowest that fits. */
  const KlVariant *variants;
  /* The variant that the plain name meant on platforms older than KL_SINCE_TYPED, if any. */
  KlType legacy_type;
} KlFunction;

#define KL_PINS(...) ((const KlPin[]){ __VA_ARGS__, { 0 } })
#define KL_PIN(ru, en, pin_type, ...) \
  { .name_ru = (ru), .name_en = (en), .type = (pin_type), .help = __VA_ARGS__ }
#define KL_INSTANCE_PIN                                                        \
  KL_PIN("Номер", "Instance", KL_TYPE_I16, N_("Instance number, 1 to 20,000"), \
         .flags = KL_PIN_INSTANCE, .initial = 1)

#define KL_FIELDS(...) ((const KlField[]){ __VA_ARGS__, { 0 } })
#define KL_FIELD(State, member, ru, en, ...) \
  { .offset = offsetof(State, member), .name_ru = (ru), .name_en = (en), .type = __VA_ARGS__ }

#define KL_ALIASES(...) ((const char *const[]){ __VA_ARGS__, NULL })

guint kl_pin_count(const KlPin *pins);
/* The descriptor of an input, which may be a repeat of the last. */
const KlPin *kl_function_get_input(const KlFunction *function, uint32_t index);
bool kl_function_has_repeats(const KlFunction *function);
/* Whether its first input is an instance number. */
bool kl_function_is_numbered(const KlFunction *function);
/* The type of a pin or field in the variant of type `variant`. */
KlType kl_type_in_variant(KlType type, KlType variant);
/* The Russian name in a Russian locale, else the English one. */
const char *kl_pin_get_name(const KlPin *pin);
const char *kl_field_get_name(const KlField *field);

/* "manual", "reconstructed" or "extension". */
const char *kl_fidelity_id(KlFidelity fidelity);
/* A translated sentence on what that means. */
const char *kl_fidelity_describe(KlFidelity fidelity);
