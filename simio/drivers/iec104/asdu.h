/* The ASDUs of IEC 60870-5-104, from bytes and to bytes. */
#pragma once

#include "simio/drivers/iec104/frame.h"
#include "simio/drivers/iec104/time-tag.h"

enum { KL_ASDU_MAX_OBJECTS = 127, KL_ASDU_MAX_ADDRESS = 0xFFFFFF, KL_ASDU_BROADCAST = 0xFFFF };

/* How an object's value is coded. Those up to the counter are a channel's `type`, in its order. */
typedef enum {
  KL_FORM_SINGLE,
  KL_FORM_DOUBLE,
  KL_FORM_NORMALIZED,
  KL_FORM_SCALED,
  KL_FORM_FLOAT,
  KL_FORM_COUNTER,
  KL_FORM_BARE_NORMALIZED, /* with no quality */
  KL_FORM_QUALIFIER,       /* only flags */
  KL_FORM_WORD,
  KL_FORM_NOTHING,
} KlAsduForm;

typedef enum { KL_ASDU_REPORT, KL_ASDU_COMMAND, KL_ASDU_SYSTEM } KlAsduPurpose;

typedef struct {
  uint8_t id;
  KlAsduPurpose purpose;
  KlAsduForm form;
  bool has_time;
} KlAsduType;

enum {
  KL_ASDU_END_OF_INITIALIZATION = 70,
  KL_ASDU_INTERROGATION = 100,
  KL_ASDU_COUNTER_INTERROGATION = 101,
  KL_ASDU_READ = 102,
  KL_ASDU_CLOCK = 103,
  KL_ASDU_TEST = 104,
  KL_ASDU_TIMED_TEST = 107,
};

typedef enum {
  KL_CAUSE_SPONTANEOUS = 3,
  KL_CAUSE_INITIALIZED = 4,
  KL_CAUSE_REQUEST = 5,
  KL_CAUSE_ACTIVATION = 6,
  KL_CAUSE_CONFIRMATION = 7,
  KL_CAUSE_DEACTIVATION = 8,
  KL_CAUSE_DEACTIVATED = 9,
  KL_CAUSE_TERMINATION = 10,
  KL_CAUSE_INTERROGATED = 20,
  KL_CAUSE_COUNTERS_INTERROGATED = 37,
  KL_CAUSE_UNKNOWN_TYPE = 44,
  KL_CAUSE_UNKNOWN_CAUSE = 45,
  KL_CAUSE_UNKNOWN_STATION = 46,
  KL_CAUSE_UNKNOWN_OBJECT = 47,
} KlAsduCause;

/* An object's flags. */
enum {
  KL_IEC_OVERFLOW = 0x01, /* only of a measurand */
  KL_IEC_BLOCKED = 0x10,
  KL_IEC_SUBSTITUTED = 0x20,
  KL_IEC_NOT_TOPICAL = 0x40,
  KL_IEC_INVALID = 0x80,
  KL_IEC_SELECT = 0x80, /* of a command */
  KL_IEC_WHOLE_STATION = 20,
  KL_IEC_ALL_COUNTERS = 5,
};

typedef struct {
  uint8_t type, cause, originator;
  bool is_negative, is_test;
  uint16_t station; /* the common address */
} KlAsduHeader;

typedef struct {
  double value; /* a contact is 0 or 1, or NaN if indeterminate; a normalised value is -1 to 1 */
  uint32_t address;
  uint8_t flags; /* the byte of quality or the qualifier, less a contact's state */
  KlIecTime time;
} KlAsduObject;

typedef struct {
  KlAsduHeader header;
  bool is_sequence; /* SQ: only the first address is sent */
  size_t count;
  KlAsduObject objects[KL_ASDU_MAX_OBJECTS];
} KlAsdu;

/* Both give NULL if there is none. */
const KlAsduType *kl_asdu_type_of(uint8_t id);
const KlAsduType *kl_asdu_type_find(KlAsduPurpose purpose, KlAsduForm form, bool has_time);

static inline bool kl_asdu_form_is_contact(KlAsduForm form) { return form <= KL_FORM_DOUBLE; }
/* False if the value would be sent as the nearest end of the form's range. */
bool kl_asdu_form_holds(KlAsduForm form, double value);

/* False if it is malformed. Of an unknown type only the header is read, and `count` is 0. */
bool kl_asdu_read(const uint8_t *bytes, size_t size, KlAsdu *asdu);
/* How many objects fit in one ASDU. */
size_t kl_asdu_capacity(const KlAsduType *type, bool is_sequence);
/* Returns the size, which is at most KL_IEC_MAX_ASDU. */
size_t kl_asdu_write(const KlAsdu *asdu, uint8_t *bytes);
/* Leaves the objects and their count as they are. */
void kl_asdu_write_header(const KlAsduHeader *header, uint8_t *bytes);
