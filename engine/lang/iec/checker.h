/* The checker's part for IEC 61131-3. As in the rest of it, a function that checks an expression
 * returns the one to use in its place, which after a mistake is of the type KL_TYPE_NONE. */
#pragma once

#include "engine/base/limits.h"
#include "engine/lang/check/checker.h"
#include "engine/lang/iec/syntax.h"

#define KL_IEC_ERROR(checker, origin, code, ...)                                \
  (kl_diagnostics_error((checker)->diagnostics, (origin), (code), __VA_ARGS__), \
   kl_expr_new_error((checker)->tree, (origin)))

/* shapes.c: never NULL. Mistakes in declarations are shown even while a copy is checked, and once.
 */
const KlShape *kl_iec_find_shape(KlChecker *checker, KlTypeSpec *spec);
const KlShape *kl_iec_get_declared_shape(KlChecker *checker, KlDeclaration *type);

/* Of the library's block that needs an instance. */
const KlShape *kl_iec_get_standard_shape(KlChecker *checker, const KlFunction *function);
/* A constant of that type, which for a compound is a variable; or an error. */
KlExpr *kl_iec_check_constant(KlChecker *checker, KlExpr *written, const KlShape *shape);

/* variables.c */
/* A variable of checker->unit, or a global, with its type's initial values. It is in no scope. */
KlVariable *kl_iec_make_variable(KlChecker *checker, KlName name, const KlShape *shape,
                                 const KlVariable *model);
/* One that only the compiler uses. */
KlVariable *kl_iec_make_hidden(KlChecker *checker, const KlShape *shape, KlOrigin origin);
void kl_iec_initialise(KlChecker *checker, KlVariable *variable, KlInitial *initial);
/* False past the limit, which it reports. */
bool kl_iec_count_parts(KlChecker *checker, size_t count, KlOrigin origin);
/* Counts one more level of the module's `depth`; false past the limit, which it reports. */
bool kl_iec_nest(KlChecker *checker, KlOrigin origin);
void kl_iec_report_nesting(KlChecker *checker, KlOrigin origin);
/* Last of all: tells the leaves what is done to their compounds. */
void kl_iec_finish(KlChecker *checker);

/* declarations.c */
void kl_iec_check_declarations(KlChecker *checker);
/* Gives a unit of a KlPou its variables and its body. Returns those that are its own. */
GPtrArray *kl_iec_fill_unit(KlChecker *checker, KlUnit *unit);
/* One that is not declared is made. NULL if the name is a bit's. */
KlVariable *kl_iec_find_located(KlChecker *checker, const KlName *location);

/* paths.c */
KlExpr *kl_iec_refer(KlChecker *checker, KlVariable *variable, KlOrigin origin);
/* `whole` is a checked variable or element; `member` is of that variable. */
KlExpr *kl_iec_select(KlChecker *checker, const KlExpr *whole, KlVariable *member, KlOrigin origin);
/* A name or a part, as a variable, an element or a constant; nothing is noted as read. */
KlExpr *kl_iec_resolve(KlChecker *checker, KlExpr *expr);
KlExpr *kl_iec_check_path(KlChecker *checker, KlExpr *expr);
/* With `mask`, it may be "word.3": then it gives the word, and sets the bit's mask. */
KlExpr *kl_iec_check_target(KlChecker *checker, KlExpr *expr, KlExpr **mask);
void kl_iec_note_write(const KlExpr *target);
/* A compound has one only if it is temporary, or a function's. */
KlExpr *kl_iec_get_initial(KlChecker *checker, const KlVariable *variable);
/* For a second use of a variable or a constant, since checking changes a node. */
KlExpr *kl_iec_share(KlChecker *checker, const KlExpr *expr);
/* Of a checked expression. */
const KlShape *kl_iec_get_shape(const KlExpr *expr);

/* typing.c */
/* `wanted` may be NULL. It only settles what could be of several types, and converts nothing. */
KlExpr *kl_iec_check_expression(KlChecker *checker, KlExpr *expr, const KlShape *wanted);
KlFit kl_iec_fit(const KlExpr *expr, KlType type);
KlExpr *kl_iec_convert(KlChecker *checker, KlExpr *expr, const KlShape *shape);
/* `right` is NULL for a unary operator. The operands are checked. */
KlExpr *kl_iec_operate(KlChecker *checker, KlOperator op, KlExpr *left, KlExpr *right,
                       KlOrigin origin);
/* The narrowest type that holds both; KL_TYPE_NONE if there is none. */
KlType kl_iec_join_types(KlType a, KlType b);
/* The type that a checked expression has where nothing else decides: INT for 5. */
KlType kl_iec_get_own_type(const KlExpr *expr);

/* standard.c: as kl_check_library_call(), for a function of the standard with its arguments placed.
 * Returns what an operator such as ADD stands for; else it picks the variant, and returns `expr`.
 */
KlExpr *kl_iec_settle_standard_call(KlChecker *checker, KlExpr *expr);
/* Among a function's inputs, with "IN3" for a repeat of "IN2"; or -1. */
int kl_iec_find_input(const KlFunction *function, const char *key);
int kl_iec_find_output(const KlFunction *function, const char *key);
/* CODESYS spells out the inputs whose names are words of the instruction list: "set" is "s". */
const char *kl_iec_shorten_pin(const char *key);
/* Whether it takes its type from where it is used, as a literal does. */
bool kl_iec_is_untyped(const KlExpr *expr);

/* Statements being put together. */
typedef struct {
  KlStatement *first, **end;
} KlSteps;

/* statements.c */
void kl_steps_add(KlSteps *steps, KlStatement *statement);
/* Both are checked; the value is converted here. */
KlStatement *kl_iec_assign(KlChecker *checker, KlExpr *target, KlExpr *value);
/* Either may be as it was written. Returns the first of the statements. */
KlStatement *kl_iec_store(KlChecker *checker, KlExpr *written, KlExpr *value);
KlStatement *kl_iec_branch(KlChecker *checker, KlExpr *condition, KlStatement *body,
                           KlStatement *otherwise);
/* Adds a step that keeps the value, and returns where. */
KlExpr *kl_iec_keep(KlChecker *checker, KlSteps *steps, KlExpr *value);
/* Has the steps compute an element's indices, so that it can be used again. */
void kl_iec_fix_indices(KlChecker *checker, KlSteps *steps, KlExpr *path);
KlExpr *kl_iec_make_sequence(KlChecker *checker, const KlSteps *steps, KlExpr *result);
/* False if the statement is checked as in the other languages. */
bool kl_iec_check_statement(KlChecker *checker, KlStatement *statement);

/* calls.c */
KlExpr *kl_iec_check_call(KlChecker *checker, KlExpr *expr);
KlExpr *kl_iec_make_truth(KlChecker *checker, bool truth, KlOrigin origin);
/* Computes a value and drops it. */
KlStatement *kl_iec_evaluate(KlChecker *checker, KlExpr *value);
/* Returns the first of the statements that do it. */
KlStatement *kl_iec_check_call_statement(KlChecker *checker, KlExpr *expr);
/* programs.c: the first instance of the program that `written` names, or NULL. */
KlUnit *kl_iec_find_program(const KlChecker *checker, const KlExpr *written);
/* NULL after reporting. */
KlVariable *kl_iec_find_in_program(KlChecker *checker, const KlUnit *program, const KlName *name);
KlStatement *kl_iec_call_program(KlChecker *checker, const KlExpr *expr, KlUnit *program);
/* block-calls.c */
/* An ENO that nothing reads, and that its block never clears, is TRUE for good. */
void kl_iec_drop_needless_enablings(const KlIecModule *module);
/* Runs one instance, or a function's unit, with the inputs that it has. */
KlStatement *kl_iec_run_instance(KlChecker *checker, KlVariable *instance, KlOrigin origin);
KlStatement *kl_iec_run_unit(KlChecker *checker, KlUnit *unit, KlOrigin origin);
