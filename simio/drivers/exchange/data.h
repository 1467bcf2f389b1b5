/* The binary file of the exchange: a header, then the signals. Numbers are little-endian. */
#pragma once

#include "engine/points/exchange-description.h"

#include <klapan/driver.h>

enum { KL_EXCHANGE_HEADER_SIZE = 16, KL_EXCHANGE_MAX_FILE = 128 * 1024 };

typedef struct {
  uint8_t version; /* SNV */
  uint8_t stamp;   /* STL */
  guint size;      /* DLEN */
  const uint8_t *bytes;
} KlExchangeData;

/* False if the file is shorter than its header says. */
bool kl_exchange_data_parse(GBytes *file, KlExchangeData *data);
/* A file whose data are all zeros. */
uint8_t *kl_exchange_data_new(uint8_t version, uint8_t stamp, guint size);

/* With `word`, a string stands for 1 if it is that word and 0 if it is not; with NULL, for the
 * number that it spells. */

/* Bad if the data say so, or do not reach that far. */
KlDriverSample kl_exchange_data_get(const KlExchangeData *data, const KlExchangeSignal *signal,
                                    const char *word);
/* Never clears a bit, since signals may share one. A value that does not fit is invalid. */
void kl_exchange_data_put(uint8_t *bytes, const KlExchangeSignal *signal, const char *word,
                          KlDriverSample sample);
