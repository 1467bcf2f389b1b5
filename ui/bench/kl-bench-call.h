/* One call of a library function, as the bench shows it: its ports, and its text in the
 * function's own language. */
#pragma once

#include "engine/base/limits.h"
#include "engine/library/catalogue.h"
#include "engine/vm/program.h"

/* What the user has chosen. Zeros stand for the defaults. */
typedef struct {
  const KlEntry *entry;
  KlType variant;                     /* outside КРУГОЛ, where variants have no entries */
  guint input_count;                  /* of a variadic function, without the instance number */
  KlType any_types[KL_MAX_ARGUMENTS]; /* by input: the type of one that takes any */
} KlBenchShape;

/* A plain name, a typed name, or outside КРУГОЛ a type. */
typedef struct {
  const char *label;
  const KlEntry *entry;
  KlType type; /* for the shape's `variant` */
} KlBenchVariant;

/* An input, an output, or a field of the block's memory. */
typedef struct {
  char *name;
  const KlPin *pin; /* NULL for a field */
  const KlBit *bits;
  bool is_duration;
  KlPlace place;
} KlBenchPort;

/* It has no instance number, so its memory is its own. */
typedef struct {
  KlBenchShape shape; /* with the defaults filled in */
  KlProgram *program;
  GArray *inputs, *outputs, *fields; /* KlBenchPort */
} KlBenchCall;

static inline const KlBenchPort *kl_port_at(const GArray *ports, guint index) {
  return &g_array_index(ports, KlBenchPort, index);
}

/* Whether the input shares its place with an output. A command that the block would clear does not,
 * so that it stays as the user set it and shows in the diagram. */
bool kl_bench_is_fed_back(const KlBenchPort *input);

/* Fails if the language cannot make this call. */
KlBenchCall *kl_bench_call_new(const KlBenchShape *shape, GError **error);
void kl_bench_call_free(KlBenchCall *call);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlBenchCall, kl_bench_call_free)

/* The variant that the bench runs; KL_TYPE_NONE unless the function is typed. */
KlType kl_bench_get_variant_type(const KlBenchShape *shape);
/* The KlBenchVariant elements that the user can choose among. */
GArray *kl_bench_list_variants(const KlEntry *entry);
/* The fewest and the most inputs; they differ only if the function is variadic. */
void kl_bench_get_input_limits(const KlFunction *function, guint *least, guint *most);
/* What an input that takes any type can be given; ends with KL_TYPE_NONE. */
const KlType *kl_bench_list_any_types(const KlEntry *entry);
