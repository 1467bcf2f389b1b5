/* What the files of IEC 61131-3 declare, as it was written in text or in PLCopen XML. The checker
 * makes variables and units of it. All of it is in the tree's arena, and lists are linked. */
#pragma once

#include "engine/lang/language.h"
#include "engine/lang/shape.h"

typedef struct KlDeclaration KlDeclaration;
typedef struct KlTypeSpec KlTypeSpec;

/* "5", "[1, 3(0)]" or "(low := 1, high := 2)". */
typedef struct KlInitial {
  KlOrigin origin;
  KlExpr *value; /* NULL in a list, and in an item such as "3()" */
  struct KlInitial *items, *next;
  bool is_list, is_checked;
  KlName member;    /* of an item of a structure's list; else its text is NULL */
  uint32_t repeats; /* of an item of an array's list */
} KlInitial;

typedef enum { KL_SPEC_NAMED, KL_SPEC_ARRAY, KL_SPEC_STRUCTURE, KL_SPEC_ENUMERATION } KlSpecKind;

struct KlTypeSpec {
  KlSpecKind kind;
  KlName name;            /* of any other than a named type, only the origin counts */
  KlExpr *low, *high;     /* of an array, or of a subrange of a named type */
  KlTypeSpec *element;    /* of an array; or an enumeration's base type, or NULL */
  KlDeclaration *members; /* an enumeration's have no type */
  const KlShape *shape;   /* once checked */
  bool is_being_checked;
};

typedef enum {
  KL_SECTION_LOCAL,
  KL_SECTION_TEMPORARY,
  KL_SECTION_INPUT,
  KL_SECTION_OUTPUT,
  KL_SECTION_IN_OUT,
  KL_SECTION_EXTERNAL,
  KL_SECTION_GLOBAL,
} KlSection;

/* Of a variable, a member or a type. */
struct KlDeclaration {
  KlName name;
  KlTypeSpec *type;     /* NULL after a mistake */
  KlInitial *initial;   /* may be NULL */
  const char *location; /* see kl_iec_read_location(); or NULL */
  KlSection section;
  bool is_constant, is_retained;
  const KlShape *shape; /* of a type, once checked */
  KlDeclaration *next;
};

/* A program, a function block or a function. */
struct KlPou {
  KlUnitKind kind;
  KlName name;
  KlOrigin origin, end;
  KlTypeSpec *result; /* of a function; may be NULL */
  KlDeclaration *declarations;
  KlStatement *body;          /* never checked: each unit gets a copy */
  const char *other_language; /* "IL", "LD" or "SFC" if it cannot run; else NULL */
  /* If the body is no text: its language, and what gives a unit that has its variables the rest. */
  const KlLanguage *language;
  void (*attach)(KlChecker *checker, KlUnit *unit);
  const void *data; /* for `attach` */

  KlUnit *unit; /* under its own name; see kl_iec_add_pou() */
  bool is_expanding, is_recursive, is_started;
  bool is_called; /* of a program: by another unit, so it needs no task */
};

/* "PROGRAM name WITH task : type". */
typedef struct {
  KlName name, type;
  const char *resource; /* may be NULL */
  int64_t interval_us;  /* 0 for every cycle */
  KlSource *file;
  bool is_retained;
} KlProgramInstance;

/* All the files of a project share one. */
struct KlIecModule {
  GPtrArray *pous, *types, *globals; /* KlPou, and two of KlDeclaration */
  GArray *instances;                 /* KlProgramInstance */
  GHashTable *pous_by_key, *types_by_key;
  GHashTable *global_lists; /* the keys by which CODESYS qualifies globals, as in "GVL.level" */
  GHashTable *constants;    /* the key of a global one in a text to its KlInitial */

  /* The checker's. */
  GHashTable *values;          /* the key of an enumeration's value to a GPtrArray of KlShape */
  GHashTable *locations;       /* a key to its KlVariable */
  GHashTable *standard_blocks; /* KlFunction to KlShape */
  GPtrArray *tables;           /* those of the shapes */
  GPtrArray *compounds;        /* KlVariable; each comes before its members */
  GPtrArray *enablings;        /* KlStatement: "ENO := TRUE" before a call of a block with no EN */
  size_t parts;                /* against KL_MAX_PARTS */
  int depth;
};

KlIecModule *kl_iec_get_module(KlTree *tree);
void kl_iec_module_free(KlIecModule *module);

/* Gives it its unit. Its VAR_GLOBAL declarations become the module's. */
void kl_iec_add_pou(KlTree *tree, KlPou *pou, KlDiagnostics *diagnostics);
/* One more, which is a copy. */
KlUnit *kl_iec_add_unit(KlTree *tree, KlPou *pou, KlName name);
void kl_iec_add_type(KlTree *tree, KlDeclaration *type, KlDiagnostics *diagnostics);
/* Once every file is read: adds the programs that run to the tree's entries. */
void kl_iec_choose_entries(KlTree *tree, KlDiagnostics *diagnostics);

/* Of a task, as it was written; 0 after reporting. */
int64_t kl_iec_read_interval(const KlExpr *value, KlDiagnostics *diagnostics);

/* Of an elementary type; else KL_TYPE_NONE. BYTE is a USINT, DATE a DT, and TOD a TIME. */
KlType kl_iec_find_type(const char *key);
/* Reads "%IX0.1" or "%q3" at the start of `text`. Returns its usual spelling, "%QX3", or NULL. */
char *kl_iec_read_location(const char *text, const char **end);

/* These read all of a source, which may be a part of a PLCopen file. */
KlStatement *kl_iec_parse_body(KlTree *tree, KlSource *source, KlDiagnostics *diagnostics);
KlExpr *kl_iec_parse_value(KlTree *tree, KlSource *source, KlDiagnostics *diagnostics);
KlInitial *kl_iec_parse_initial_text(KlTree *tree, KlSource *source, KlDiagnostics *diagnostics);

/* Unchecked ones, to be checked apart from the original. `count` grows by the nodes made. */
KlStatement *kl_iec_copy_statements(KlTree *tree, const KlStatement *first, size_t *count);
