/* What the reader and the writer of the file exchange share. */
#pragma once

#include "simio/drivers/exchange/data.h"

#include <sys/stat.h>

/* A server has the options before KL_EXCHANGE_STALE. */
enum {
  KL_EXCHANGE_DESCRIPTION,
  KL_EXCHANGE_DATA,
  KL_EXCHANGE_PERIOD,
  KL_EXCHANGE_DESCRIBE,
  KL_EXCHANGE_ENCODING,
  KL_EXCHANGE_STALE,
  KL_EXCHANGE_SETTLE,
};

enum { KL_EXCHANGE_ID, KL_EXCHANGE_WORD, KL_EXCHANGE_TYPE, KL_EXCHANGE_LENGTH };

typedef struct {
  char *id;
  char *word;                     /* in the data's encoding; or NULL */
  const KlExchangeSignal *signal; /* NULL if a server leaves the variable out */
} KlExchangeBinding;

typedef struct {
  const KlDevice *device;
  bool is_server;
  KlExchangeBinding *bindings;        /* for each channel */
  KlExchangeDescription *description; /* NULL until one is read and fits the channels */
  struct stat described;              /* its file, at that time */

  /* A reader's. These outlast a lost link, or old data would be fresh again after it. */
  bool has_stamp;
  uint8_t stamp;
  int64_t stamped_us; /* when it changed, by the monotonic clock */
} KlExchange;

const char *kl_exchange_get_path(const KlExchange *self, int option);
int64_t kl_exchange_get_duration_us(const KlExchange *self, int option);
/* Puts the name of that option's file before the message, and returns false. */
bool kl_exchange_blame(const KlExchange *self, int option, GError **error);
/* Reads the description if its file has changed, and finds each channel's signal. */
bool kl_exchange_follow_description(KlExchange *self, GError **error);
/* Sleeps until then, by the monotonic clock, or until a stop. */
void kl_exchange_sleep_until(const KlExchange *self, int64_t end_us);

/* Each returns true after a stop. */
bool kl_exchange_read(KlExchange *self, GError **error);
bool kl_exchange_write(KlExchange *self, GError **error);
