/* Runs of instructions that one handler executes, with no dispatch between them. The instructions
 * stay as they are, each with its own operands, so a jump may land inside a run and a breakpoint
 * may break one up. They cover what control programs are mostly made of: logical values, Цел16
 * and Вещ32. */
#pragma once

#include "engine/vm/opcodes.h"

typedef enum {
  KL_SEQUENCE_PAIR,   /* two operations of one expression */
  KL_SEQUENCE_GUARD,  /* a branch over one instruction: "Если у { а = б + в }" */
  KL_SEQUENCE_CHOICE, /* a branch, an instruction, a jump and another: the same with "Иначе" */
} KlSequenceKind;

/* clang-format off */
/* A set gives X(..., name) for each of its opcodes. */
#define KL_TEST_SET(X, ...) \
  X(__VA_ARGS__, IF_TRUE) X(__VA_ARGS__, UNLESS_TRUE) \
  X(__VA_ARGS__, UNLESS_LESS_F32) X(__VA_ARGS__, UNLESS_LESS_EQUAL_F32) \
  X(__VA_ARGS__, IF_EQUAL_I16) X(__VA_ARGS__, UNLESS_EQUAL_I16) \
  X(__VA_ARGS__, UNLESS_LESS_I16) X(__VA_ARGS__, UNLESS_LESS_EQUAL_I16)
#define KL_UPDATE_SET(X, T, ...) \
  X(__VA_ARGS__, MOVE_##T) X(__VA_ARGS__, ADD_##T) X(__VA_ARGS__, SUBTRACT_##T)
#define KL_REAL_SET(X, form, ...) \
  X(__VA_ARGS__, ADD_F32##form) X(__VA_ARGS__, SUBTRACT_F32##form) X(__VA_ARGS__, MULTIPLY_F32##form)
#define KL_JUNCTION_SET(X, form, ...) X(__VA_ARGS__, AND_I8##form) X(__VA_ARGS__, OR_I8##form)
#define KL_CONDITION_SET(X, ...) \
  X(__VA_ARGS__, LESS_F32) X(__VA_ARGS__, LESS_EQUAL_F32) \
  X(__VA_ARGS__, EQUAL_I16) X(__VA_ARGS__, LESS_I16) X(__VA_ARGS__, LESS_EQUAL_I16) \
  X(__VA_ARGS__, AND_I8) X(__VA_ARGS__, OR_I8) X(__VA_ARGS__, XOR_I8)

#define KL_EACH_FORM(SET, X, first) SET(X, _LAST_B, first) SET(X, _A_LAST, first) SET(X, _LAST_TWO, first)
#define KL_REAL_PAIRS(X) \
  KL_EACH_FORM(KL_REAL_SET, X, ADD_F32) \
  KL_EACH_FORM(KL_REAL_SET, X, SUBTRACT_F32) \
  KL_EACH_FORM(KL_REAL_SET, X, MULTIPLY_F32)
#define KL_LOGIC_PAIRS_FROM(X, first) KL_EACH_FORM(KL_JUNCTION_SET, X, first)
#define KL_GUARDS_FROM(X, test) X(test, MOVE_I8) KL_UPDATE_SET(X, I16, test) KL_UPDATE_SET(X, F32, test)
#define KL_CHOICES_OF(X, T, test) \
  KL_UPDATE_SET(X, T, test, MOVE_##T) KL_UPDATE_SET(X, T, test, ADD_##T) KL_UPDATE_SET(X, T, test, SUBTRACT_##T)
#define KL_CHOICES_FROM(X, test) X(test, MOVE_I8, MOVE_I8) KL_CHOICES_OF(X, I16, test) KL_CHOICES_OF(X, F32, test)

/* Gives PAIR(first, second), GUARD(test, then) and CHOICE(test, then, otherwise). */
#define KL_SEQUENCES(PAIR, GUARD, CHOICE) \
  KL_REAL_PAIRS(PAIR) \
  KL_CONDITION_SET(KL_LOGIC_PAIRS_FROM, PAIR) \
  KL_TEST_SET(KL_GUARDS_FROM, GUARD) \
  KL_TEST_SET(KL_CHOICES_FROM, CHOICE)
/* clang-format on */
