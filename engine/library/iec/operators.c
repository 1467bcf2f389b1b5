/* The operators as functions. The checker types them as it does the operators themselves. */
#include "engine/library/iec/pins.h"

#define ARITHMETIC N_("Arithmetic")
#define LOGIC N_("Logic")
#define COMPARISONS N_("Comparisons")

static const KlPin one[] = { KL_IEC_PIN("IN", GENERIC, N_("The operand")), { 0 } };
static const KlPin two[] = {
  KL_IEC_PIN("IN1", GENERIC, N_("The left operand"), .initial = 7),
  KL_IEC_PIN("IN2", GENERIC, N_("The right operand"), .initial = 2),
  { 0 },
};
static const KlPin many[] = {
  KL_IEC_PIN("IN1", GENERIC, N_("The first operand"), .initial = 1),
  KL_IEC_PIN("IN2", GENERIC, N_("The next operands"), .flags = KL_PIN_REPEATS, .initial = 1),
  { 0 },
};

#define ADDITIVE_TYPES(X, name) KL_IEC_INTEGER_TYPES(X, name) KL_REAL_TYPES(X, name) X(name, TIME)
#define NUMBER_TYPES(X, name) KL_IEC_INTEGER_TYPES(X, name) KL_REAL_TYPES(X, name)

#define OPERATOR(name, op, group, pins, TYPES, result, summary, help)                             \
  KL_IEC_FUNCTION(name, group, summary, help, .inputs = (pins), .outputs = KL_IEC_RESULT(result), \
                  .inlined = KL_OPERATOR_##op, .variants = KL_INLINED_VARIANTS(TYPES))
#define BITWISE(name, op, pins, summary)                              \
  OPERATOR(name, op, LOGIC, pins, KL_IEC_BIT_TYPES, GENERIC, summary, \
           N_("On words and integers it works bit by bit."))
#define COMPARISON(name, op, pins, summary)                                                \
  OPERATOR(name, op, COMPARISONS, pins, KL_IEC_ALL_TYPES, BOOL, summary,                   \
           N_("Strings are ordered by the codes of their characters. A NaN is unequal to " \
              "everything, and neither more nor less."))

const KlFunction kl_lib_iec_operators[] = {
  BITWISE("AND", AND, many, N_("Is TRUE when all its inputs are.")),
  BITWISE("OR", OR, many, N_("Is TRUE when any of its inputs is.")),
  BITWISE("XOR", XOR, many, N_("Is TRUE when an odd number of its inputs are.")),
  BITWISE("NOT", NOT, one, N_("Is TRUE when its input is not.")),
  COMPARISON("GT", GREATER, many, N_("Is TRUE when each input is more than the next.")),
  COMPARISON("GE", GREATER_EQUAL, many, N_("Is TRUE when no input is less than the next.")),
  COMPARISON("EQ", EQUAL, many, N_("Is TRUE when all its inputs are equal.")),
  COMPARISON("LE", LESS_EQUAL, many, N_("Is TRUE when no input is more than the next.")),
  COMPARISON("LT", LESS, many, N_("Is TRUE when each input is less than the next.")),
  COMPARISON("NE", NOT_EQUAL, two, N_("Is TRUE when its two inputs differ.")),
  OPERATOR("ADD", ADD, ARITHMETIC, many, ADDITIVE_TYPES, GENERIC, N_("Adds its inputs."),
           N_("Integers wrap. A TIME may also be added to a date or to a time of day.")),
  OPERATOR("SUB", SUBTRACT, ARITHMETIC, two, ADDITIVE_TYPES, GENERIC, N_("Subtracts IN2 from IN1."),
           N_("Integers wrap. A TIME may also be taken from a date or from a time of day, and the "
              "difference of two dates is a TIME.")),
  OPERATOR("MUL", MULTIPLY, ARITHMETIC, many, NUMBER_TYPES, GENERIC, N_("Multiplies its inputs."),
           N_("Integers wrap. A TIME may also be multiplied by a number.")),
  OPERATOR("DIV", DIVIDE, ARITHMETIC, two, NUMBER_TYPES, GENERIC, N_("Divides IN1 by IN2."),
           N_("A quotient of integers is cut towards zero. A TIME may also be divided by a "
              "number. Division by zero is logged, and clears ENO.")),
  OPERATOR("MOD", MODULO, ARITHMETIC, two, KL_IEC_INTEGER_TYPES, GENERIC,
           N_("Gives the remainder of IN1 divided by IN2."),
           N_("It has the sign of IN1. Division by zero is logged, and clears ENO.")),
  OPERATOR("ABS", ABS, ARITHMETIC, one, NUMBER_TYPES, GENERIC, N_("Drops the sign of a number."),
           N_("The lowest value of a signed integer type stays as it is.")),
  OPERATOR("MOVE", CONVERT, ARITHMETIC, one, KL_IEC_ALL_TYPES, GENERIC, N_("Passes its input on."),
           N_("It takes arrays and structures too. With EN, it is a diagram's conditional "
              "assignment.")),
  { 0 },
};
