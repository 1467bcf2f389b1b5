/* The one tree of all the languages. Front ends build it, the checker resolves its names and
 * gives it types, and the code generator reads it. Everything in it lives as long as the tree. */
#pragma once

#include "engine/base/arena.h"
#include "engine/base/source.h"
#include "engine/library/catalogue.h"
#include "engine/points/attribute.h"
#include "engine/points/point-table.h"

typedef struct KlLanguage KlLanguage;
typedef struct KlCompound KlCompound;
typedef struct KlExpr KlExpr;
typedef struct KlFbdInstance KlFbdInstance;
typedef struct KlIecModule KlIecModule;
typedef struct KlPou KlPou;
typedef struct KlShape KlShape;
typedef struct KlStatement KlStatement;
typedef struct KlUnit KlUnit;
typedef struct KlVariable KlVariable;

/* A name as it was written. */
typedef struct {
  const char *text;
  const char *key; /* see kl_name_key() */
  KlOrigin origin;
} KlName;

/* A database variable that a program or the variable table names. */
typedef struct {
  KlPointId id;
  const KlPointRow *row;  /* NULL if the table lacks it */
  KlVariable *value;      /* whose offset is also the passport's */
  KlVariable *attributes; /* those that programs use, linked by `next_attribute` */
} KlPoint;

typedef enum {
  KL_STORAGE_POINT,        /* ВА1 */
  KL_STORAGE_ATTRIBUTE,    /* ВА1.а14 */
  KL_STORAGE_INTERMEDIATE, /* пв1 */
  KL_STORAGE_COUNTER,      /* к1 */
  KL_STORAGE_GLOBAL,
  KL_STORAGE_CONSTANT,
  KL_STORAGE_INPUT, /* from here on, of a unit */
  KL_STORAGE_OUTPUT,
  KL_STORAGE_LOCAL,
} KlStorage;

struct KlVariable {
  KlName name; /* at its declaration, or at its first use */
  KlType type;
  KlStorage storage;
  KlUnit *unit;                 /* NULL unless it belongs to one */
  KlPoint *point;               /* of a point or an attribute */
  const KlAttribute *attribute; /* NULL for an unknown number, which is plain storage */
  KlVariable *next_attribute;
  KlExpr *initial;          /* NULL for zero; a constant once checked */
  bool is_read, is_written; /* by any program */
  bool is_computed;         /* some write does more than clear it, as a button is cleared */
  bool is_wire;             /* of a diagram or of the compiler: it has no declaration */
  bool is_retained;         /* declared RETAIN */
  bool is_in_out;           /* an input that is copied back after each call */
  uint32_t offset;          /* in the state image, once compiled */

  /* Of those that IEC 61131-3 declares: see shape.h. */
  const KlShape *shape;
  KlCompound *compound; /* NULL for a leaf */
  KlVariable *whole;    /* the compound that it is a member of, or NULL */
  const char *location; /* "%IX0.1", or NULL */
};

typedef struct {
  KlExpr **items;
  uint32_t count;
} KlExprList;

/* How an argument was written: as "name :=" or "name =>", or by its place if the text is NULL. */
typedef struct {
  KlName name;
  bool is_output, is_negated;
} KlFormal;

/* A call of a unit or of a library function. */
typedef struct {
  KlName name;
  KlExprList arguments; /* NULL where one is left out; once checked, one for each input */
  KlExpr *callee;       /* these two only as IEC 61131-3 writes it */
  const KlFormal *formals;
  KlVariable *instance; /* whose fields are a standard block's memory; or NULL */
  KlUnit *unit;         /* with no arguments, it runs with the inputs that it has */
  const KlFunction *function;
  const KlVariant *variant;
  const char *tag; /* what tells its memory apart, instead of its line; or NULL */
  /* The highest instance number that a computed first argument can give. */
  uint32_t instance_reach;
  /* The logical variant was picked for literals 0 and 1, which may as well be numbers. */
  bool has_loose_variant;
  /* Once compiled: where kl_layout_get_instance() has put its memory in the state image. */
  uint32_t memory_offset;
  uint32_t counter_offset; /* likewise its count of warnings */
} KlInvocation;

/* These take a checked call. */
uint32_t kl_invocation_count_outputs(const KlInvocation *call);
KlType kl_invocation_get_output_type(const KlInvocation *call, uint32_t output);
KlType kl_invocation_get_variant_type(const KlInvocation *call);
/* Calls of the library share their numbered instances when this is the same. */
const void *kl_invocation_get_kind(const KlInvocation *call);

typedef enum {
  KL_EXPR_CONSTANT,
  KL_EXPR_NAME, /* the checker replaces it */
  KL_EXPR_PART, /* a member or an element, which it replaces too */
  KL_EXPR_VARIABLE,
  KL_EXPR_ELEMENT,  /* of an array, or a part of one, picked as the program runs */
  KL_EXPR_SEQUENCE, /* statements, and then a value */
  KL_EXPR_OPERATION,
  KL_EXPR_CALL,   /* its value is the first output */
  KL_EXPR_OUTPUT, /* an output of the call of the enclosing KL_STATEMENT_CALL */
  KL_EXPR_ERROR,  /* already reported */
} KlExprKind;

typedef struct KlSubscript {
  KlVariable *array; /* the one that the first indices of the outer arrays lead to */
  KlExpr *index;
  struct KlSubscript *outer;
} KlSubscript;

struct KlExpr {
  KlExprKind kind : 8;
  KlType type : 8;
  bool is_literal : 1;  /* a constant with no declared type */
  bool is_flexible : 1; /* a real made of literals and integers, whose context picks its width */
  bool is_loose : 1; /* of no declared type, so it becomes any number or a logical value silently */
  bool has_effects : 1;   /* it calls something, or may log a division by zero */
  bool calls_unit : 1;    /* so any variable may change while it is evaluated */
  bool has_subscript : 1; /* so it may end the run with a fault */
  bool may_widen : 1;     /* a narrow integer that is computed again in 32 bits where that shows */
  uint16_t height;
  KlOrigin origin;
  union {
    KlValue constant;
    struct {
      KlName *name;
      KlName *member; /* NULL, or what follows the dot */
    };
    struct {
      KlExpr *whole;
      KlName *field; /* one of these two is NULL */
      KlExpr *index;
    };
    struct {
      KlVariable *variable; /* of an element: what the first indices lead to */
      KlSubscript *subscripts;
    };
    struct {
      KlStatement *steps;
      KlExpr *result;
    };
    struct {
      KlOperator op;
      KlExpr *left, *right; /* `right` is NULL for a unary operator */
    };
    KlInvocation *call;
    uint32_t output;
  };
};

static inline bool kl_expr_is_place(const KlExpr *expr) {
  return expr->kind == KL_EXPR_VARIABLE || expr->kind == KL_EXPR_ELEMENT;
}

/* A place's variable; for an element, the whole array. */
KlVariable *kl_expr_get_reach(const KlExpr *place);

typedef enum {
  KL_STATEMENT_ASSIGN,
  KL_STATEMENT_CALL,
  KL_STATEMENT_IF,
  KL_STATEMENT_FOR,
  KL_STATEMENT_WHILE,
  KL_STATEMENT_REPEAT, /* until the condition holds */
  KL_STATEMENT_CASE,
  KL_STATEMENT_BREAK,
  KL_STATEMENT_CONTINUE,
  KL_STATEMENT_RETURN,
  KL_STATEMENT_GROUP, /* statements that the debugger takes for one, such as a block of a diagram */
} KlStatementKind;

typedef struct KlCaseLabel {
  int64_t low, high;
  KlExpr *written_low, *written_high; /* in IEC 61131-3, until checked; the second may be NULL */
  KlOrigin origin;
  struct KlCaseLabel *next;
} KlCaseLabel;

typedef struct KlCaseArm {
  KlCaseLabel *labels;
  KlStatement *body;
  struct KlCaseArm *next;
} KlCaseArm;

struct KlStatement {
  KlStatementKind kind;
  KlOrigin origin; /* of a compound statement, its heading */
  KlStatement *next;
  union {
    struct {
      KlExpr *target, *value;
    } assign;
    struct {
      KlExpr *call;
      KlExprList targets; /* NULL where an output is dropped */
      KlExprList values;  /* once checked: each output, converted for its target */
    } call;
    struct {
      KlExpr *condition;
      KlStatement *body;
      KlStatement *else_if;   /* a chain, so that a long one needs no recursion */
      KlStatement *otherwise; /* on the last of the chain */
    } branch;                 /* a loop with a condition has the first two */
    struct {
      KlExpr *counter, *first, *last;
      KlExpr *step; /* NULL for 1 */
      KlStatement *body;
    } count;
    struct {
      KlExpr *selector;
      KlCaseArm *arms;
      KlStatement *otherwise;
    } choice;
    KlStatement *group;
  };
};

typedef enum { KL_UNIT_PROGRAM, KL_UNIT_PROCEDURE, KL_UNIT_FUNCTION, KL_UNIT_BLOCK } KlUnitKind;

struct KlUnit {
  KlUnitKind kind;
  KlName name;
  const KlLanguage *language;
  KlOrigin origin;             /* all of it */
  KlOrigin end;                /* the word that closes it */
  GPtrArray *inputs, *outputs; /* KlVariable */
  GPtrArray *variables;        /* KlVariable: these and its locals */
  GHashTable *scope;           /* key to KlVariable, once checked */
  KlStatement *body;
  uint32_t index;         /* in the tree's units */
  KlUnit *outer;          /* of a diagram's computed text: the unit whose variables it also sees */
  KlFbdInstance *diagram; /* NULL if it is written as text */
  bool is_copy; /* made for one instance of a diagram or a block; the original has the errors */

  /* Of IEC 61131-3. Its inputs, outputs and scope may have compounds; `variables` has their leaves.
   */
  KlPou *pou;
  KlVariable *instance; /* of a block's copy */
  KlStatement *prelude; /* resets what is temporary; a function's caller runs it. May be NULL */
  uint32_t hidden_count;
  /* Of an entry. */
  KlName instance_name;
  KlSource *home;      /* the file that starts it, if that may be another than its own */
  int64_t interval_us; /* of its task; 0 for every cycle */
  bool is_retained;
};

typedef struct {
  GPtrArray *sources;       /* KlSource */
  GPtrArray *parts;         /* KlSource: those inside the sources */
  GPtrArray *diagram_files; /* KlFbdFile */
  GPtrArray *units;         /* KlUnit */
  GPtrArray *entries;       /* KlUnit: those that run each cycle, in order */
  GPtrArray *plant_entries; /* KlUnit: those that run before input processing instead */
  GPtrArray *listed;        /* KlUnit or NULL: those that Вызов runs, by number */
  GPtrArray *variables;     /* KlVariable: all, declared or not */
  GPtrArray *calls;     /* KlInvocation, once checked: those that run a library function's step */
  GHashTable *globals;  /* key to KlVariable, once checked: all that belong to no unit */
  KlPointTable *points; /* NULL if there is no variable table */
  KlAttributeTable *attributes;
  KlIecModule *iec; /* NULL if no file has anything of IEC 61131-3 */
  KlArena *arena;
} KlTree;

/* Reference-counted. Either table may be NULL. */
KlTree *kl_tree_new(KlPointTable *points, KlAttributeTable *attributes);
KlTree *kl_tree_ref(KlTree *tree);
void kl_tree_unref(KlTree *tree);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlTree, kl_tree_unref)

/* The name by which it is found from anywhere: "пв1", "ВА1.а14", "HART2.флаг1". */
char *kl_variable_format_name(const KlVariable *variable);
