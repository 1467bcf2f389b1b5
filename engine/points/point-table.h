/* The variable table: what a project says about its points. */
#pragma once

#include "engine/base/table.h"
#include "engine/points/point.h"

typedef struct {
  KlPointId id;
  int32_t point_number;                /* by which Каскад knows it; 0 for none */
  char *position, *description, *unit; /* never NULL */
  KlPassport passport;                 /* as it is before cycle 1 */
  KlOrigin origin;                     /* of the name */
  KlOrigin board_origin, input_origin, sensor_origin; /* of those cells, if they are filled */
} KlPointRow;

/* A point of a compiled program. */
typedef struct {
  KlPointId id;
  const KlPointRow *row; /* NULL if the table lacks it; lives as long as the program */
  uint32_t offset;       /* of its passport in the state image */
  bool is_written;       /* by a program */
  bool has_attributes;   /* a program names one */
} KlPlacedPoint;

/* Its cell in the column “point”; 0 for none. */
static inline int32_t kl_placed_point_get_number(const KlPlacedPoint *point) {
  return point->row != NULL ? point->row->point_number : 0;
}

/* Immutable and reference-counted. */
typedef struct KlPointTable KlPointTable;

/* Reports every faulty row; NULL if there was one. */
KlPointTable *kl_point_table_read(const char *path, KlDiagnostics *diagnostics);
KlPointTable *kl_point_table_parse(KlSource *source, KlDiagnostics *diagnostics);
/* A faulty column “point” is only a warning above, and leaves every row without a number. This
 * reports its faults as errors, for whoever needs the numbers. `table` may be NULL. */
void kl_point_table_require_numbers(const KlPointTable *table, KlDiagnostics *diagnostics);
const KlSource *kl_point_table_get_source(const KlPointTable *table);
KlPointTable *kl_point_table_ref(KlPointTable *table);
void kl_point_table_unref(KlPointTable *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlPointTable, kl_point_table_unref)

/* The KlPointRow elements, in the file's order. */
const GPtrArray *kl_point_table_get_rows(const KlPointTable *table);
