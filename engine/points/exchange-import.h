/* From a description file to rows of the variable table. */
#pragma once

#include "engine/points/exchange-description.h"
#include "engine/points/point.h"

typedef struct {
  /* 0 becomes the driver's board that already has one of the signals, or else the first unused. */
  int board;
  /* New variables are numbered above these, which programs may use with no row in the table. */
  uint32_t highest[KL_POINT_KIND_COUNT];
  guint added; /* the result */
} KlExchangeImport;

/* The text of `table`, with a row at its end for each signal that the board lacks, and any column
 * that those need. `table` may be NULL. Returns NULL after errors. */
char *kl_exchange_import(KlExchangeImport *import, const KlExchangeDescription *description,
                         KlSource *table, KlDiagnostics *diagnostics);
/* The element of project.xml that reads those rows. `folder`, the project's, may be NULL. */
char *kl_exchange_format_device(const KlExchangeDescription *description, int board,
                                const char *folder);
