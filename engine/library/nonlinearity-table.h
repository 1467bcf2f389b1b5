/* A function of one or two arguments, given at rising points in a CSV file. */
#pragma once

#include "engine/base/diagnostics.h"

typedef struct {
  GArray *x, *y;  /* double; `y` is empty if there is one argument */
  GArray *values; /* double, row by row */
} KlNonlinearity;

/* Reports every faulty row; NULL if there was one. */
KlNonlinearity *kl_nonlinearity_read(const char *path, bool has_two_arguments,
                                     KlDiagnostics *diagnostics);
void kl_nonlinearity_free(KlNonlinearity *table);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlNonlinearity, kl_nonlinearity_free)

/* Outside the table, both give the value at its edge. Neither takes a NaN. */
double kl_nonlinearity_interpolate(const KlNonlinearity *table, double x, double y);
/* The value at the last point that neither argument is below. */
double kl_nonlinearity_pick(const KlNonlinearity *table, double x, double y);
