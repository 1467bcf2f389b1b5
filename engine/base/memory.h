/* A named part of the state image: what it takes to carry it over to another program, or to take it
 * from a file. */
#pragma once

#include "engine/base/value.h"

#include <stddef.h>

#define KL_SIZE_OF(Type, member) sizeof(((Type *)NULL)->member)
#define KL_SPAN(Type, first, last) \
  .offset = offsetof(Type, first), \
  .size = offsetof(Type, last) + KL_SIZE_OF(Type, last) - offsetof(Type, first)

/* Members that the code relies on to lie within limits. Lists end with a zeroed element. */
typedef struct {
  uint32_t offset, size;
  uint32_t width; /* of each, as a signed integer; 0 if it is a text */
  int64_t least, most;
} KlBound;

/* Past the year 9999, and small enough that sums of times do not overflow. */
#define KL_LONGEST_US (INT64_C(1) << 58)

#define KL_BOUNDS(...) ((const KlBound[]){ __VA_ARGS__, { 0 } })
#define KL_FLAGS(Type, first, last) \
  { KL_SPAN(Type, first, last), .width = 1, .most = 1 }
#define KL_TIMES(Type, first, last) \
  { KL_SPAN(Type, first, last), .width = 8, .least = -KL_LONGEST_US, .most = KL_LONGEST_US }
#define KL_RANGE(Type, member, low, high)                                             \
  {                                                                                   \
    KL_SPAN(Type, member, member), .width = KL_SIZE_OF(Type, member), .least = (low), \
                                   .most = (high)                                     \
  }
#define KL_TEXT(Type, member) \
  { KL_SPAN(Type, member, member) }
#define KL_FLAG(Type, member) KL_FLAGS(Type, member, member)
#define KL_TIME(Type, member) KL_TIMES(Type, member, member)

/* `bounds` may be NULL. */
bool kl_bounds_hold(const KlBound *bounds, const void *memory);

/* A member that the project gives its value. Whatever is not listed is the run's own, and stays. */
typedef enum {
  KL_SETTING_PLAIN, /* an edit wins; else it keeps what it was given during the run */
  KL_SETTING_BITS,  /* the same, bit by bit */
  KL_SETTING_SCALE, /* the same, and after an edit the value that starts the memory is entered anew
                     */
  KL_SETTING_FIXED, /* no run changes it */
  KL_SETTING_WIRED, /* the run's own for now, but any value that an edit gives it wins */
} KlSettingKind;

/* Lists end with a zeroed element. */
typedef struct {
  uint32_t offset, size;
  KlSettingKind kind;
} KlSetting;

/* Lent to those who take bytes that were made for another program. */
typedef struct KlAdoption KlAdoption;
struct KlAdoption {
  /* Finds an old place anew. False if it is gone, or cannot take `value`; with NULL, any value. */
  bool (*move)(const KlAdoption *self, KlPlace *place, const void *value);
  /* The new offset of the old memory that was that many, from 1, with such a key; 0 if none. */
  uint32_t (*find_nth)(const KlAdoption *self, const char *key_prefix, uint32_t number);
  /* Lists what is left behind. The format has one %s, for `name` or else for the old `place`. */
  void (*lose)(const KlAdoption *self, const char *format, const char *name, KlPlace place);
};

typedef enum {
  KL_MEMORY_SCRATCH = 1 << 0, /* it means nothing between cycles */
  KL_MEMORY_SPARE = 1 << 1,   /* one of many that are allotted in case they are used */
  KL_MEMORY_ELASTIC = 1 << 2, /* an array, of which the common part is carried over */
  KL_MEMORY_OF_RUN = 1 << 3,  /* a run that starts from a snapshot has its own */
} KlMemoryFlags;

typedef struct {
  /* Files have it, so it never changes. Where no key is the same, its lines are dropped from the
   * end, one by one. */
  const char *key;
  const char *label; /* for people; NULL if its coming and going is no news */
  const char *form;  /* what else must be the same, such as a type; may be NULL */
  size_t size;
  unsigned flags; /* KlMemoryFlags */

  /* Any of the rest may be NULL. They must last as long as the program. */
  const void *initial; /* instead of zeros; it is read once all the services are prepared */
  const KlBound *bounds;
  const KlSetting *settings;
  /* Checks what `bounds` cannot say, and mends what refers to other memory. False if impossible. */
  bool (*adopt)(void *memory, const void *context, const KlAdoption *adoption);
  const void *context;

  uint32_t offset; /* once it is allotted */
} KlMemory;
