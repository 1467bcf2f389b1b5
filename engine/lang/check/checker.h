/* What the parts of the checker share. A function that checks an expression returns the one to
 * use in its place: after a mistake, one of type KL_TYPE_NONE, about which nothing more is said. */
#pragma once

#include "engine/lang/language.h"
#include "engine/lang/tree-build.h"

/* A counted loop whose body is being checked. */
typedef struct KlCountedLoop KlCountedLoop;
struct KlCountedLoop {
  const KlStatement *statement;
  KlCountedLoop *outer;
  GPtrArray *relying; /* KlInvocation: those whose instance reach trusts the bounds */
  bool is_disturbed;  /* the body may change the counter */
};

typedef struct {
  const KlUnit *caller, *callee;
  KlOrigin origin;
} KlCallEdge;

struct KlChecker {
  KlTree *tree;
  KlDiagnostics *diagnostics;     /* one of the next two */
  KlDiagnostics *shown, *unshown; /* the second takes what would only repeat the first */
  KlPlatform platform;
  const KlLanguage *language; /* of what is being checked */
  KlUnit *unit;               /* NULL while global declarations are */
  KlCountedLoop *counted_loop;
  int loop_depth;
  const KlShape *wanted;          /* see kl_iec_check_expression() */
  GHashTable *units;              /* key to a GPtrArray of KlUnit: each file may have its own */
  GHashTable *skeletons;          /* scope and skeleton to a GPtrArray of declared KlVariable */
  GHashTable *unit_skeletons;     /* skeleton to a GPtrArray of KlUnit */
  GHashTable *instances;          /* see instances.c */
  GHashTable *unknown_attributes; /* those already warned about */
  GArray *edges;                  /* KlCallEdge, grouped by caller */
};

/* `unit` is what is about to be checked, or NULL. */
static inline void kl_checker_mute_if_copy(KlChecker *checker, const KlUnit *unit) {
  checker->diagnostics = unit != NULL && unit->is_copy ? checker->unshown : checker->shown;
}

/* Каскад converts nothing, but takes every integer for an INTEGER and every real for a FLOAT. */
static inline bool kl_checker_is_strict(const KlChecker *checker) {
  return checker->language->dialect == KL_DIALECT_KASKAD;
}

static inline bool kl_checker_is_iec(const KlChecker *checker) {
  return checker->language->dialect == KL_DIALECT_IEC;
}

static inline const char *kl_checker_name_type(const KlChecker *checker, KlType type) {
  return kl_type_name_in(checker->language->dialect, type);
}

/* declarations.c */
void kl_check_declarations(KlChecker *checker);
void kl_checker_report_duplicate(KlDiagnostics *diagnostics, const KlName *one,
                                 const KlName *other);
void kl_checker_report_point_name(KlChecker *checker, const KlName *name);

/* names.c */
/* A suggestion costs a pass over every name, so a file full of errors gets only this many. */
enum { KL_MAX_SUGGESTIONS = 50 };
KlVariable *kl_checker_find_declared(const KlChecker *checker, const char *key);
/* For `skeletons`. `unit` is NULL for a global. */
char *kl_checker_make_skeleton_key(const KlUnit *unit, const char *key);
/* NULL after reporting. */
KlVariable *kl_check_variable_name(KlChecker *checker, const KlName *name);
/* Whether a name is no variable's, but a unit's or a library function's. */
bool kl_checker_names_callee(const KlChecker *checker, const KlName *name);
/* Sets one of the results, or returns false after reporting. */
bool kl_check_callee_name(KlChecker *checker, const KlName *name, KlUnit **unit,
                          const KlEntry **entry);
void kl_checker_warn_look_alike(KlChecker *checker, const KlName *name, const char *meant);

/* points.c: both return NULL after reporting. */
void kl_checker_add_table_points(KlChecker *checker);
KlVariable *kl_check_point(KlChecker *checker, KlPointId id, const KlName *name);
KlVariable *kl_check_attribute(KlChecker *checker, KlVariable *owner, const KlName *member);

/* conversions.c */
typedef enum { KL_FIT_SILENT, KL_FIT_NARROWING, KL_FIT_NEVER } KlFit;
/* By КРУГОЛ's rules, and by those of the language being checked. */
KlFit kl_expr_fit(const KlExpr *expr, KlType type);
KlFit kl_checker_fit(const KlChecker *checker, const KlExpr *expr, KlType type);
bool kl_expr_is_logical_literal(const KlExpr *expr);
/* A literal may be wider than its target and still lose nothing. */
bool kl_expr_literal_fits(const KlExpr *expr, KlType type);
/* As for an assignment: warns of narrowing, and reports what cannot be converted. */
KlExpr *kl_check_conversion(KlChecker *checker, KlExpr *expr, KlType type);
/* Asks no questions. */
KlExpr *kl_checker_convert(KlChecker *checker, KlExpr *expr, KlType type);

/* operations.c: `expr` is an operation whose operands are checked. */
KlExpr *kl_check_operation(KlChecker *checker, KlExpr *expr);
/* The same for one whose operands are numbers, and which is not bitwise. */
KlExpr *kl_check_arithmetic(KlChecker *checker, KlExpr *expr);
KlExpr *kl_checker_make_unary(KlChecker *checker, KlOperator op, KlExpr *operand, KlOrigin origin);
/* Gives `expr` its type, its operands being of one type already, and folds it if it can. */
KlExpr *kl_checker_finish_operation(KlChecker *checker, KlExpr *expr);

/* strict.c: what kl_check_operation() and kl_check_conversion() do in a strict language. */
KlExpr *kl_check_strict_operation(KlChecker *checker, KlExpr *expr);
KlExpr *kl_check_strict_conversion(KlChecker *checker, KlExpr *expr, KlType type);

/* expressions.c */
KlExpr *kl_check_expression(KlChecker *checker, KlExpr *expr);
KlExpr *kl_check_value(KlChecker *checker, KlExpr *expr, KlType type);
KlExpr *kl_check_target(KlChecker *checker, KlExpr *expr);
/* Whether a value can go into what a name has led to; if not, it says why. */
bool kl_checker_admit_target(KlChecker *checker, const KlExpr *expr);

/* calls.c: the result is a call, the expression that an inlined one stands for, or an error. */
KlExpr *kl_check_call(KlChecker *checker, KlExpr *expr);
/* The same for a statement that lists outputs after the inputs: it moves those to `targets`. */
KlExpr *kl_check_block_call(KlChecker *checker, KlExpr *expr, KlExprList *targets);
/* For a call whose arguments are checked, and whose callee is known: `entry`, or else its unit. */
KlExpr *kl_checker_finish_call(KlChecker *checker, KlExpr *expr, const KlEntry *entry);
/* False after reporting that it is a program, or a block that has no instance. */
bool kl_checker_admit_callee(KlChecker *checker, const KlName *name, const KlUnit *unit,
                             const KlEntry *entry);
/* For a call that has its unit. */
void kl_checker_note_callee(KlChecker *checker, KlExpr *expr);
/* Any variable may change during this call. */
void kl_checker_note_unit_call(KlChecker *checker, KlExpr *expr);
void kl_checker_report_too_many(KlChecker *checker, const KlExpr *expr, uint32_t most);
bool kl_invocation_is_output_loose(const KlInvocation *call, uint32_t output);

/* library-calls.c: the arguments are checked but not yet converted. */
KlExpr *kl_check_library_call(KlChecker *checker, KlExpr *expr, const KlEntry *entry);

void kl_checker_note_signature(KlChecker *checker, const KlInvocation *call, const KlEntry *entry);

/* cases.c */
void kl_check_arms(KlChecker *checker, KlStatement *statement);

/* instances.c */
GHashTable *kl_instance_uses_new(void);
void kl_check_instance_number(KlChecker *checker, KlInvocation *call);

/* statements.c */
void kl_check_statements(KlChecker *checker, KlStatement *first);
void kl_check_loop_body(KlChecker *checker, KlStatement *body);
KlExpr *kl_check_step(KlChecker *checker, KlExpr *step, KlType type);
void kl_checker_note_assignment(const KlStatement *statement);
/* These two finish a statement whose parts are checked. */
void kl_checker_assign(KlChecker *checker, KlStatement *statement, KlExpr *target, KlExpr *value);
void kl_checker_take_results(KlChecker *checker, KlStatement *statement);

/* recursion.c */
void kl_check_recursion(KlChecker *checker);
