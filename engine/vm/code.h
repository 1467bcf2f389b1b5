/* A compiled program from the inside: what the code generator makes, and the machine and the
 * debugger read. */
#pragma once

#include "engine/library/call.h"
#include "engine/vm/opcodes.h"
#include "engine/vm/program.h"

typedef struct {
  KlCallSite base;
  uint32_t instance_count, instance_size; /* of a KL_OP_CALL_NUMBERED's table */
} KlSite;

/* A call of the library, which fills a whole number of instructions' room. Its pins lie in the
 * code so that a call reads one run of memory. */
typedef struct {
  int32_t op;
  uint32_t state;
  KlStep step;
  const KlSite *site;
  uint16_t size;        /* in bytes, up to the next instruction */
  uint16_t first_input; /* in `pins` */
  uint32_t pins[];      /* the outputs, last first, then the inputs */
} KlLibraryCall;

/* A place where the debugger can stop. Each has instructions of its own. */
typedef struct KlStop {
  uint32_t pc;
  const KlUnit *unit;
  KlOrigin origin;
  const KlStatement *statement; /* NULL at the end of a unit */
  int32_t parent;               /* the index of the heading that decides whether it runs, or -1 */
  int32_t head;                 /* the index of the first stop of its list of statements */
  bool is_repeat;               /* of a counted loop's heading, before each further pass */
  /* What a nested diagram holds has a stop in each instance. They are linked from the first. */
  bool is_twin;
  const struct KlStop *twin;
} KlStop;

/* A statement has further stops before the later passes of its loop. */
static inline bool kl_stop_is_first(const KlStop *stop) {
  return stop->statement != NULL && !stop->is_repeat &&
         stop->origin.offset == stop->statement->origin.offset;
}

typedef struct {
  uint32_t pc;
  uint32_t counter; /* see kl_warning_count() */
  KlOrigin origin;
  bool sets_error; /* see KlSoftError */
} KlDivision;

typedef struct {
  uint32_t start, end; /* of its instructions */
  bool is_counted;
} KlLoop;

/* An instruction that may write anywhere in a part of the image. */
typedef struct {
  uint32_t pc;
  uint32_t offset, size;
} KlScatter;

/* A line of programs.lst. */
typedef struct {
  const KlUnit *unit; /* NULL if it is missing */
  uint32_t pc;
  GPtrArray *dispatchers; /* KlUnit: those with a Вызов that it is, or can reach by plain calls */
} KlListedProgram;

typedef struct {
  const KlServiceClass *class;
  void *setup;
} KlPreparedService;

/* A part of a service's memory that has a name. */
typedef struct {
  KlPlace place;
  bool is_writable;
  char name[];
} KlDeclaredPlace;

struct KlProgram {
  KlTree *tree;
  GArray *code;            /* KlInstruction; a cycle starts at the first */
  GByteArray *image;       /* as it is before cycle 1 */
  GArray *stops;           /* KlStop; this and the next are in the order of the code */
  GArray *divisions;       /* KlDivision */
  GArray *scatters;        /* KlScatter */
  GArray *services;        /* KlPreparedService, in the order in which they run */
  GHashTable *declared;    /* kl_name_fold() of a name to KlDeclaredPlace */
  GArray *loops;           /* KlLoop; an inner one comes before its outer */
  GArray *listed;          /* KlListedProgram */
  GPtrArray *listed_sites; /* KlCallSite, of each Вызов */
  GArray *temporaries;     /* KlPlace, of a string or of the widest number */
  GArray *memories;        /* KlMemory: the services' */
  GStringChunk *names;     /* their texts */
  KlSource *project_file;  /* NULL for a lone program */
};

/* The room that an instruction fills, counted in instructions. */
static inline uint32_t kl_instruction_length(const KlInstruction *instruction) {
  if (instruction->op != KL_OP_CALL_LIBRARY && instruction->op != KL_OP_CALL_NUMBERED)
    return 1;
  return ((const KlLibraryCall *)(const void *)instruction)->size / sizeof *instruction;
}

static inline bool kl_instruction_computes(const KlInstruction *instruction) {
  return instruction->op < KL_OP_IF_TRUE;
}

/* The stop whose instructions include `pc`; NULL for those that call the entries. */
const KlStop *kl_program_find_stop(const KlProgram *program, uint32_t pc);
/* The stop of a breakpoint: see kl_program_resolve_line(). */
const KlStop *kl_program_find_line(const KlProgram *program, const char *path, int line);
const KlDivision *kl_program_find_division(const KlProgram *program, uint32_t pc);
/* The stop of an element in one instance of a diagram, or NULL. `path` may be NULL. */
const KlStop *kl_program_find_element(const KlProgram *program, const char *path,
                                      const char *instance_name, uint64_t id);
const KlStop *kl_program_find_first_twin(const KlProgram *program, const KlStop *stop);
void kl_program_link_twins(KlProgram *program);
