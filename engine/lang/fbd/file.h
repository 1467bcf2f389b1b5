/* A PLCopen TC6 file as it was written: its diagrams, their elements and their wires. Immutable and
 * reference-counted. To edit is to change the file's text and read it again. */
#pragma once

#include "engine/base/arena.h"
#include "engine/base/diagnostics.h"
#include "engine/base/type.h"

/* What is ours lies in <addData><data name="…">, which other tools keep. */
#define KL_FBD_DATA_FORMAT "urn:klapan:format" /* of the project: <format version="1"/> */
#define KL_FBD_DATA_TEXT "urn:klapan:text"     /* of a block: <text language="krugol">…</text> */
#define KL_FBD_DATA_DELAY "urn:klapan:delay"   /* of a connection: <delay/> */
/* What the names of the <data> of CODESYS and TwinCAT start with. */
#define KL_FBD_DATA_CODESYS "http://www.3s-software.com/plcopenxml/"
#define KL_FBD_DATA_CODESYS_TEXT KL_FBD_DATA_CODESYS "stcode"
/* The type of the block that holds a computed text. */
#define KL_FBD_TEXT_TYPE "EXECUTE"

enum { KL_FBD_VERSION = 1, KL_FBD_MAX_COORDINATE = 10000000 };

typedef struct KlFbdElement KlFbdElement;
typedef struct KlFbdPin KlFbdPin;
typedef struct KlFbdFile KlFbdFile;

typedef struct {
  double x, y;
} KlSpot;

typedef enum { KL_EDGE_NONE, KL_EDGE_RISING, KL_EDGE_FALLING } KlEdge;
typedef enum { KL_LATCH_NONE, KL_LATCH_SET, KL_LATCH_RESET } KlLatch;

struct KlFbdPin {
  const KlFbdElement *element;
  const char *name; /* empty unless it is a block's */
  uint32_t index;   /* among all the pins of its diagram */
  bool is_output, is_negated;
  KlEdge edge;
  KlLatch latch;      /* a true value sets or resets the variable, and a false one leaves it */
  const char *target; /* what a block's output sets with no box; or empty */
  bool has_position;
  KlSpot position; /* from the element's corner */
  KlOrigin origin;

  /* The rest is of an input. */
  bool is_wired;          /* even if the wire dangles */
  bool is_marked_delay;   /* the wire gives the value of the cycle before */
  const KlFbdPin *source; /* the other end of the wire, or NULL */
  const KlFbdPin *feeder; /* the same, but followed through connectors */
  bool is_fed_late;       /* some wire on that way is marked as a delay */
  const KlSpot *route;    /* from the source to here, if the file has one */
  uint32_t route_length;
};

typedef enum {
  KL_FBD_BLOCK,
  KL_FBD_TEXT,       /* a computed text */
  KL_FBD_READ,       /* a box that gives a variable, a constant or an expression */
  KL_FBD_WRITE,      /* a box that sets a variable */
  KL_FBD_READ_WRITE, /* one that sets it and passes it on */
  KL_FBD_CONNECTOR,  /* where a wire ends, to go on at the continuations of the same name */
  KL_FBD_CONTINUATION,
  KL_FBD_COMMENT,
  KL_FBD_OTHER, /* kept and shown, but never run */
} KlFbdKind;

struct KlFbdElement {
  KlFbdKind kind;
  uint32_t index;    /* in its diagram */
  uint64_t id;       /* its localId */
  bool is_duplicate; /* an earlier element has that id */
  uint64_t order;    /* its executionOrderId; 0 leaves it to the data */
  /* A block's type, a box's expression, a connector's name, a comment or a computed text; for
   * anything else, the name of its XML element. */
  const char *text;
  const char *instance_name; /* of a block; may be empty */
  const char *language;      /* of a computed text: a language's id */
  uint32_t text_offset;      /* in the file, of an expression or a computed text */
  KlSpot position, size;     /* the size is 0 if the file has none */
  KlFbdPin *inputs, *outputs;
  uint32_t input_count, output_count;
  KlOrigin origin; /* all of it */
};

typedef enum {
  KL_FBD_LOCAL,
  KL_FBD_INPUT,
  KL_FBD_OUTPUT,
  KL_FBD_IN_OUT,
  KL_FBD_EXTERNAL, /* a global that is declared elsewhere */
  KL_FBD_GLOBAL,
} KlFbdSection;

typedef struct {
  const char *name, *type_name, *comment;
  const char *initial; /* NULL if it has none */
  KlType type;         /* KL_TYPE_NONE if it is a block's instance, or of a type that we lack */
  KlFbdSection section;
  bool is_constant, is_derived;
  bool is_temporary; /* declared in <tempVars> */
  KlOrigin origin;
} KlFbdVariable;

typedef struct {
  const KlFbdVariable *items;
  uint32_t count;
} KlFbdVariables;

typedef enum { KL_POU_PROGRAM, KL_POU_BLOCK, KL_POU_FUNCTION } KlPouKind;

/* A unit of the file. One in another language than FBD has no elements. */
typedef struct {
  const KlFbdFile *file;
  const char *name;
  KlPouKind kind;
  const char *language;     /* "FBD", "ST", "LD" … */
  KlFbdVariables variables; /* a function's result is its first output, and has its name */
  KlFbdElement *elements;
  uint32_t element_count, pin_count;
  KlOrigin origin, end;
  uint32_t text_offset; /* in the file, of its body if that is a text; else of itself */
} KlDiagram;

struct KlFbdFile {
  KlSource *source;
  KlDiagram *diagrams;
  uint32_t diagram_count;
  KlFbdVariables globals; /* of its configurations */
  const char *started;    /* the first program that a configuration names, or NULL */
  GHashTable *by_name;    /* a name's key to the first KlDiagram that has it */
  bool is_standard;       /* its diagrams follow IEC 61131-3, and not КРУГОЛ: see dialect.h */
  bool runs_as_listed;    /* it is from CODESYS, where the places of elements decide nothing */
  KlArena *arena;
};

/* NULL if it is no PLCopen file that we can read. After lesser errors, what is wrong is left out.
 */
KlFbdFile *kl_fbd_file_read(KlSource *source, KlDiagnostics *diagnostics);
KlFbdFile *kl_fbd_file_ref(KlFbdFile *file);
void kl_fbd_file_unref(KlFbdFile *file);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlFbdFile, kl_fbd_file_unref)

/* These give NULL if there is none. Names are compared in any letter case. */
const KlDiagram *kl_fbd_file_find(const KlFbdFile *file, const char *name);
/* The program that runs. */
const KlDiagram *kl_fbd_file_find_program(const KlFbdFile *file);
const KlFbdElement *kl_diagram_find(const KlDiagram *diagram, uint64_t id);
/* Where an offset in the file lies: see kl_origin_in_file(). */
const KlDiagram *kl_fbd_file_find_at(const KlFbdFile *file, uint32_t offset);
const KlFbdElement *kl_diagram_find_at(const KlDiagram *diagram, uint32_t offset);

bool kl_diagram_is_drawn(const KlDiagram *diagram);

static inline bool kl_fbd_pin_is_modified(const KlFbdPin *pin) {
  return pin->is_negated || pin->edge != KL_EDGE_NONE;
}

/* For messages: "block “ТЗ” (id 12)", and "block “ТЗ” (id 12), input “Вход”". */
char *kl_fbd_element_describe(const KlFbdElement *element);
char *kl_fbd_pin_describe(const KlFbdPin *pin);
/* What the names of its wires start with: its instance name, or else "ТЗ_12". */
char *kl_fbd_element_make_name(const KlFbdElement *element);

/* Whether a diagram or a variable may be called so. */
bool kl_fbd_is_name(const char *text);
/* The same, reporting if not. */
bool kl_fbd_check_name(const char *name, KlOrigin origin, KlDiagnostics *diagnostics);
/* PLCopen's tag for a kind of element; NULL for a computed text and for KL_FBD_OTHER. */
const char *kl_fbd_kind_get_tag(KlFbdKind kind);
/* PLCopen's name for a type that diagrams can declare, such as "REAL"; else NULL. */
const char *kl_fbd_name_type(KlType type);
/* The reverse, in any letter case; else KL_TYPE_NONE. */
KlType kl_fbd_find_type(const char *name);
