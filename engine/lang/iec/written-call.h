/* A call that the checker has turned into steps, read back as it was written, for pictures. */
#pragma once

#include "engine/lang/tree.h"

typedef struct {
  int pin;              /* among the callee's outputs; -1 for ENO */
  const KlExpr *value;  /* of the output itself */
  const KlExpr *target; /* its origin has the words */
  bool is_negated;
} KlWrittenOutput;

typedef struct {
  const KlExpr *run;     /* the call that runs the callee */
  const KlExpr *inlined; /* instead, the operation that a standard function has become */
  const char *type_name; /* of an instance; NULL for a function */
  bool is_indexed;       /* an index picks the instance, and `run` is that of the first */
  const KlExpr *enable;  /* NULL unless EN is given */
  GPtrArray *inputs;     /* KlExpr or NULL, for each input of the callee */
  GArray *outputs;       /* KlWrittenOutput */
} KlWrittenCall;

/* `result` is that of a sequence, or NULL. False if the steps run no callee. It must be cleared
 * either way. */
bool kl_written_call_read(KlWrittenCall *call, const KlStatement *first, const KlExpr *result);
void kl_written_call_clear(KlWrittenCall *call);
G_DEFINE_AUTO_CLEANUP_CLEAR_FUNC(KlWrittenCall, kl_written_call_clear)

/* Whether the step is what "word.3 := value" has become. The origin of `target` has "word.3". */
bool kl_step_sets_bit(const KlStatement *step, const KlExpr **target, const KlExpr **value);
/* Whether it is what "word.3" has become. */
bool kl_expr_is_bit(const KlExpr *expr);
