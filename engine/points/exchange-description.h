/* The description file of the file exchange: where each signal lies in the binary data. */
#pragma once

#include "engine/base/diagnostics.h"

typedef enum {
  KL_EXCHANGE_BIT,
  KL_EXCHANGE_INT1,
  KL_EXCHANGE_INT2,
  KL_EXCHANGE_INT4,
  KL_EXCHANGE_FLT4,
  KL_EXCHANGE_STR,
} KlExchangeType;

#define KL_EXCHANGE_TYPE_NAMES "BIT|INT1|INT2|INT4|FLT4|STR"

enum { KL_EXCHANGE_ID_LENGTH = 9, KL_EXCHANGE_MAX_DATA = UINT16_MAX };

typedef struct {
  guint offset;
  guint bit; /* of a string's value, its length */
} KlExchangeAddress;

typedef struct {
  char *id; /* the second with the same ID is "ID#2" */
  char *text;
  KlExchangeType type;
  KlExchangeAddress value, invalid;
  KlOrigin origin;
} KlExchangeSignal;

typedef struct {
  KlSource *source;
  uint8_t version;
  char *system;
  GPtrArray *signals; /* KlExchangeSignal; never empty */
  GHashTable *by_id;
  guint data_size; /* the least that holds them all */
} KlExchangeDescription;

/* Both report every faulty line; NULL if there was one. */
KlExchangeDescription *kl_exchange_description_read(const char *path, KlDiagnostics *diagnostics);
KlExchangeDescription *kl_exchange_description_parse(KlSource *source, KlDiagnostics *diagnostics);
void kl_exchange_description_free(KlExchangeDescription *self);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlExchangeDescription, kl_exchange_description_free)

/* Whether a file is meant as a description, rather than as a table. It may still have faults. */
bool kl_exchange_is_description(const char *path);
/* Letter case is ignored. NULL if there is none. */
const KlExchangeSignal *kl_exchange_description_find(const KlExchangeDescription *self,
                                                     const char *id);

guint kl_exchange_signal_get_size(const KlExchangeSignal *signal);
/* Its line of a description file. */
void kl_exchange_signal_append(GString *out, const KlExchangeSignal *signal);
