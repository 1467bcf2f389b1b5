/* What a statement goes by when it writes one place. */
#pragma once

#include "engine/lang/tree.h"

typedef struct {
  const uint8_t *image; /* gives the indices of elements */
  /* `is_result` marks an output of a unit that the statement calls. */
  void (*add)(const KlVariable *leaf, bool is_result, void *data);
  void *data;
} KlOperandSink;

/* Whether the text of IEC 61131-3 has become several steps, so that some operands get their values
 * only while the statement runs. */
bool kl_statement_has_steps(const KlStatement *statement);
/* Of such steps, only those count that write at `offset`; with 0, all do. A copy of a compound goes
 * by the one member that lands there, and a hidden variable by what it was given. */
void kl_statement_list_operands(const KlStatement *statement, uint32_t offset,
                                const KlOperandSink *sink);
