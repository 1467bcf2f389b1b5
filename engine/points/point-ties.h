/* The variable table's column “location”, which ties rows to located variables of IEC 61131-3. */
#pragma once

#include "engine/points/point-table.h"

typedef struct {
  const KlPointRow *row;
  char *location; /* as it was written; it starts with "%" */
  KlOrigin origin;
  bool has_scale; /* the row gives one */
} KlTieCell;

/* KlTieCell, in the file's order. */
const GArray *kl_point_table_get_ties(const KlPointTable *table);
