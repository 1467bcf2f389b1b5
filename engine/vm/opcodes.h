/* The instruction set. Operands a, b and c are offsets into the state image, except that a jump's
 * c is its distance in bytes. A logical value is an I8 that holds 0 or 1; TIME and
 * DATETIME are I64. */
#pragma once

#include <stdint.h>

typedef struct {
  int32_t op; /* a KlOpcode; in a machine's own copy, where its handler is */
  uint32_t a, b;
  int32_t c;
} KlInstruction;

typedef struct {
  int64_t low;
  uint32_t count, stride;
} KlIndexRange;

/* clang-format off */
/* Each of these gives X(name_T) for its types, always in this order. */
#define KL_FOR_INTEGERS(X, name) X(name##_I8) X(name##_I16) X(name##_I32) X(name##_I64)
#define KL_FOR_NUMBERS(X, name) KL_FOR_INTEGERS(X, name) X(name##_F32) X(name##_F64)

/* The machine keeps its last two Вещ32 results, and its last two I8 results, in registers. These
 * forms of an operation take operands from there, which is quicker than reading back what was just
 * stored: (last, b), (a, last) or (the one before, last). Their own result replaces the last. */
#define KL_FOR_CHAINS(X, name) X(name##_LAST_B) X(name##_A_LAST) X(name##_LAST_TWO)

/* Instructions that only compute and go on to the next. */
#define KL_COMPUTING_OPCODES(X) \
  X(NOTHING) \
  KL_FOR_NUMBERS(X, MOVE)       /* c = a, bit for bit */ \
  KL_FOR_NUMBERS(X, ADD)        /* c = a + b; integers wrap */ \
  KL_FOR_NUMBERS(X, SUBTRACT)   /* c = a - b */ \
  KL_FOR_NUMBERS(X, MULTIPLY)   /* c = a * b */ \
  KL_FOR_NUMBERS(X, DIVIDE)     /* c = a / b; a zero b is logged, and gives integers 0 */ \
  KL_FOR_INTEGERS(X, MODULO)    /* c = a % b; a zero b is logged, and gives 0 */ \
  X(DIVIDE_OR_ZERO_F64)         /* c = a / b; a zero b is logged, and gives 0 */ \
  KL_FOR_NUMBERS(X, NEGATE)     /* c = -a */ \
  KL_FOR_NUMBERS(X, ABS)        /* c = |a| */ \
  KL_FOR_INTEGERS(X, AND)       /* c = a & b */ \
  KL_FOR_INTEGERS(X, OR)        /* c = a | b */ \
  KL_FOR_INTEGERS(X, XOR)       /* c = a ^ b */ \
  KL_FOR_NUMBERS(X, EQUAL)      /* logical c = a == b */ \
  KL_FOR_NUMBERS(X, NOT_EQUAL)  /* logical c = a != b */ \
  KL_FOR_NUMBERS(X, LESS)       /* logical c = a < b */ \
  KL_FOR_NUMBERS(X, LESS_EQUAL) /* logical c = a <= b */ \
  KL_FOR_NUMBERS(X, I8_FROM)    /* c = a; an integer wraps, a real truncates and saturates */ \
  KL_FOR_NUMBERS(X, I16_FROM) \
  KL_FOR_NUMBERS(X, I32_FROM) \
  KL_FOR_NUMBERS(X, I64_FROM) \
  KL_FOR_NUMBERS(X, F32_FROM) \
  KL_FOR_NUMBERS(X, F64_FROM) \
  KL_FOR_CHAINS(X, ADD_F32) \
  KL_FOR_CHAINS(X, SUBTRACT_F32) \
  KL_FOR_CHAINS(X, MULTIPLY_F32) \
  KL_FOR_CHAINS(X, AND_I8) \
  KL_FOR_CHAINS(X, OR_I8) \
  X(I64_FROM_U8) X(I64_FROM_U16) X(I64_FROM_U32) X(F32_FROM_U64) X(F64_FROM_U64) \
  X(U64_FROM_F64)               /* c = a, saturated to as many bytes as the number b */ \
  X(DIVIDE_U64) X(MODULO_U64) \
  X(DISTANCE_I64)               /* c = a - b, saturated */ \
  KL_FOR_INTEGERS(X, LOAD)      /* c = what lies I32 b bytes past a */ \
  X(LOAD_STRING) \
  X(COMPARE_STRING)             /* I32 c = -1, 0 or 1 */ \
  X(MOVE_STRING)                /* c = a */ \
  X(EQUAL_STRING)               /* logical c = a == b */ \
  X(NOT_EQUAL_STRING)           /* logical c = a != b */

/* Instructions that jump by c if a test of a and b holds. A NaN fails every comparison, so
 * "unless less" is not "if greater or equal". */
#define KL_BRANCHING_OPCODES(X) \
  X(IF_TRUE) \
  X(UNLESS_TRUE) \
  X(UNLESS_DUE) /* a task whose interval is I64 a microseconds */ \
  KL_FOR_NUMBERS(X, IF_EQUAL) \
  KL_FOR_NUMBERS(X, UNLESS_EQUAL) \
  KL_FOR_NUMBERS(X, IF_LESS) \
  KL_FOR_NUMBERS(X, UNLESS_LESS) \
  KL_FOR_NUMBERS(X, IF_LESS_EQUAL) \
  KL_FOR_NUMBERS(X, UNLESS_LESS_EQUAL)

#define KL_CONTROL_OPCODES(X) \
  X(JUMP)          /* by c */ \
  X(JUMP_TABLE)    /* takes JUMP number I64 a - I64 b of the c + 1 that follow; or else the last */ \
  X(START_PASS)    /* counts a pass of a loop against the limit */ \
  X(NEXT_PASS)     /* if I32 a < I32 b, adds 1 to a and jumps by c */ \
  KL_FOR_INTEGERS(X, INDEX) /* I32 c = the distance to element a of the KlIndexRange b; or a fault */ \
  KL_FOR_INTEGERS(X, STORE) /* what lies I32 b bytes past c = a; these three keep forces */ \
  X(STORE_STRING) \
  X(COPY)          /* as many bytes as the number c, from where I32 a says to where I32 b says */ \
  X(CALL)          /* jumps by c to a unit */ \
  X(CALL_LISTED)   /* calls the listed program number I16 a; b indexes `listed_sites` */ \
  X(RETURN)        /* to the instruction after the call */ \
  X(CALL_LIBRARY)  /* with the instance at a; see KlLibraryCall */ \
  X(CALL_NUMBERED) /* the same, with the instance that the first input picks from the table at a */ \
  X(LEAVE_PLANT)   /* the plant's programs have run */ \
  X(FINISH)        /* the programs have run */ \
  X(TRAP)          /* the debugger's patch over the first instruction of a statement */

#define KL_OPCODES(X) KL_COMPUTING_OPCODES(X) KL_BRANCHING_OPCODES(X) KL_CONTROL_OPCODES(X)
/* clang-format on */

#define KL_OPCODE_ENUMERATOR(name) KL_OP_##name,
typedef enum { KL_OPCODES(KL_OPCODE_ENUMERATOR) KL_OP_COUNT } KlOpcode;
