#include "simio/drivers/iec104/asdu.h"

#include <float.h>
#include <math.h>

enum { HEADER_SIZE = 6, ADDRESS_SIZE = 3, SEQUENCE = 0x80, TEST = 0x80, NEGATIVE = 0x40 };
enum { DOUBLE_OFF = 1, DOUBLE_ON = 2, FULL_SCALE = 32768 };

static const KlAsduType types[] = {
  { 1, KL_ASDU_REPORT, KL_FORM_SINGLE, false },           /* M_SP_NA_1 */
  { 3, KL_ASDU_REPORT, KL_FORM_DOUBLE, false },           /* M_DP_NA_1 */
  { 9, KL_ASDU_REPORT, KL_FORM_NORMALIZED, false },       /* M_ME_NA_1 */
  { 11, KL_ASDU_REPORT, KL_FORM_SCALED, false },          /* M_ME_NB_1 */
  { 13, KL_ASDU_REPORT, KL_FORM_FLOAT, false },           /* M_ME_NC_1 */
  { 15, KL_ASDU_REPORT, KL_FORM_COUNTER, false },         /* M_IT_NA_1 */
  { 21, KL_ASDU_REPORT, KL_FORM_BARE_NORMALIZED, false }, /* M_ME_ND_1 */
  { 30, KL_ASDU_REPORT, KL_FORM_SINGLE, true },           /* M_SP_TB_1 */
  { 31, KL_ASDU_REPORT, KL_FORM_DOUBLE, true },           /* M_DP_TB_1 */
  { 34, KL_ASDU_REPORT, KL_FORM_NORMALIZED, true },       /* M_ME_TD_1 */
  { 35, KL_ASDU_REPORT, KL_FORM_SCALED, true },           /* M_ME_TE_1 */
  { 36, KL_ASDU_REPORT, KL_FORM_FLOAT, true },            /* M_ME_TF_1 */
  { 37, KL_ASDU_REPORT, KL_FORM_COUNTER, true },          /* M_IT_TB_1 */
  { 45, KL_ASDU_COMMAND, KL_FORM_SINGLE, false },         /* C_SC_NA_1 */
  { 46, KL_ASDU_COMMAND, KL_FORM_DOUBLE, false },         /* C_DC_NA_1 */
  { 48, KL_ASDU_COMMAND, KL_FORM_NORMALIZED, false },     /* C_SE_NA_1 */
  { 49, KL_ASDU_COMMAND, KL_FORM_SCALED, false },         /* C_SE_NB_1 */
  { 50, KL_ASDU_COMMAND, KL_FORM_FLOAT, false },          /* C_SE_NC_1 */
  { 58, KL_ASDU_COMMAND, KL_FORM_SINGLE, true },          /* C_SC_TA_1 */
  { 59, KL_ASDU_COMMAND, KL_FORM_DOUBLE, true },          /* C_DC_TA_1 */
  { 61, KL_ASDU_COMMAND, KL_FORM_NORMALIZED, true },      /* C_SE_TA_1 */
  { 62, KL_ASDU_COMMAND, KL_FORM_SCALED, true },          /* C_SE_TB_1 */
  { 63, KL_ASDU_COMMAND, KL_FORM_FLOAT, true },           /* C_SE_TC_1 */
  { KL_ASDU_END_OF_INITIALIZATION, KL_ASDU_SYSTEM, KL_FORM_QUALIFIER, false },
  { KL_ASDU_INTERROGATION, KL_ASDU_SYSTEM, KL_FORM_QUALIFIER, false },
  { KL_ASDU_COUNTER_INTERROGATION, KL_ASDU_SYSTEM, KL_FORM_QUALIFIER, false },
  { KL_ASDU_READ, KL_ASDU_SYSTEM, KL_FORM_NOTHING, false },
  { KL_ASDU_CLOCK, KL_ASDU_SYSTEM, KL_FORM_NOTHING, true },
  { KL_ASDU_TEST, KL_ASDU_SYSTEM, KL_FORM_WORD, false },
  { KL_ASDU_TIMED_TEST, KL_ASDU_SYSTEM, KL_FORM_WORD, true },
};

/* An element is a number, then a byte of flags; a contact's state is in the low bits of that. */
static const struct {
  uint8_t number_size, flags_size, state_mask;
  double least, most;
} forms[] = {
  [KL_FORM_SINGLE] = { 0, 1, 1, 0, 1 },
  [KL_FORM_DOUBLE] = { 0, 1, 3, 0, 1 },
  [KL_FORM_NORMALIZED] = { 2, 1, 0, -1, 1 },
  [KL_FORM_SCALED] = { 2, 1, 0, INT16_MIN, INT16_MAX },
  [KL_FORM_FLOAT] = { 4, 1, 0, -FLT_MAX, FLT_MAX },
  [KL_FORM_COUNTER] = { 4, 1, 0, INT32_MIN, INT32_MAX },
  [KL_FORM_BARE_NORMALIZED] = { 2, 0, 0, -1, 1 },
  [KL_FORM_QUALIFIER] = { 0, 1, 0, 0, 0 },
  [KL_FORM_WORD] = { 2, 0, 0, 0, UINT16_MAX },
  [KL_FORM_NOTHING] = { 0, 0, 0, 0, 0 },
};

typedef union {
  uint32_t bits;
  float real;
} Float;

const KlAsduType *kl_asdu_type_of(uint8_t id) {
  for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
    if (types[i].id == id)
      return &types[i];
  return NULL;
}

const KlAsduType *kl_asdu_type_find(KlAsduPurpose purpose, KlAsduForm form, bool has_time) {
  for (size_t i = 0; i < G_N_ELEMENTS(types); i++)
    if (types[i].purpose == purpose && types[i].form == form && types[i].has_time == has_time)
      return &types[i];
  return NULL;
}

bool kl_asdu_form_holds(KlAsduForm form, double value) {
  return value >= forms[form].least && value <= forms[form].most;
}

static size_t get_element_size(const KlAsduType *type) {
  return forms[type->form].number_size + forms[type->form].flags_size +
         (type->has_time ? sizeof(KlIecTime) : 0);
}

size_t kl_asdu_capacity(const KlAsduType *type, bool is_sequence) {
  size_t room = KL_IEC_MAX_ASDU - HEADER_SIZE - (is_sequence ? ADDRESS_SIZE : 0);
  size_t each = get_element_size(type) + (is_sequence ? 0 : ADDRESS_SIZE);
  return MIN(room / MAX(each, 1), KL_ASDU_MAX_OBJECTS);
}

/* Reading */

static double decode(KlAsduForm form, uint32_t code) {
  switch (form) {
  case KL_FORM_DOUBLE:
    return code == DOUBLE_OFF || code == DOUBLE_ON ? (double)(code == DOUBLE_ON) : NAN;
  case KL_FORM_NORMALIZED:
  case KL_FORM_BARE_NORMALIZED:
    return (double)(int16_t)code / FULL_SCALE;
  case KL_FORM_SCALED:
    return (int16_t)code;
  case KL_FORM_FLOAT:
    return (Float){ .bits = code }.real;
  case KL_FORM_COUNTER:
    return (int32_t)code;
  default:
    return code;
  }
}

static void read_element(const KlAsduType *type, const uint8_t *bytes, KlAsduObject *object) {
  size_t number_size = forms[type->form].number_size, flags_size = forms[type->form].flags_size;
  uint32_t flags = kl_iec_get(bytes + number_size, flags_size);
  uint32_t state = flags & forms[type->form].state_mask;
  object->value = decode(type->form, kl_iec_get(bytes, number_size) | state);
  object->flags = flags ^ state;
  if (type->has_time)
    memcpy(&object->time, bytes + number_size + flags_size, sizeof object->time);
}

bool kl_asdu_read(const uint8_t *bytes, size_t size, KlAsdu *asdu) {
  if (size < HEADER_SIZE)
    return false;
  asdu->header = (KlAsduHeader){ .type = bytes[0],
                                 .cause = bytes[2] & ~(TEST | NEGATIVE),
                                 .is_negative = (bytes[2] & NEGATIVE) != 0,
                                 .is_test = (bytes[2] & TEST) != 0,
                                 .originator = bytes[3],
                                 .station = kl_iec_get(bytes + 4, 2) };
  asdu->is_sequence = (bytes[1] & SEQUENCE) != 0;
  asdu->count = 0;
  const KlAsduType *type = kl_asdu_type_of(bytes[0]);
  if (type == NULL)
    return true;

  size_t count = bytes[1] & ~SEQUENCE, addresses = asdu->is_sequence ? MIN(count, 1) : count;
  if (size != HEADER_SIZE + addresses * ADDRESS_SIZE + count * get_element_size(type))
    return false;
  bytes += HEADER_SIZE;
  for (size_t i = 0; i < count; i++) {
    bool has_address = i < addresses;
    asdu->objects[i] = (KlAsduObject){ .address = has_address ? kl_iec_get(bytes, ADDRESS_SIZE)
                                                              : asdu->objects[i - 1].address + 1 };
    if (asdu->objects[i].address > KL_ASDU_MAX_ADDRESS)
      return false;
    bytes += has_address ? ADDRESS_SIZE : 0;
    read_element(type, bytes, &asdu->objects[i]);
    bytes += get_element_size(type);
  }
  asdu->count = count;
  return true;
}

/* Writing */

static uint32_t encode(KlAsduForm form, double value) {
  if (isnan(value))
    return 0;
  value = CLAMP(value, forms[form].least, forms[form].most);
  switch (form) {
  case KL_FORM_DOUBLE:
    return value != 0 ? DOUBLE_ON : DOUBLE_OFF;
  case KL_FORM_NORMALIZED:
  case KL_FORM_BARE_NORMALIZED:
    return (uint32_t)llround(MIN(value * FULL_SCALE, INT16_MAX));
  case KL_FORM_FLOAT:
    return (Float){ .real = (float)value }.bits;
  default:
    return (uint32_t)llround(value);
  }
}

static void write_element(const KlAsduType *type, const KlAsduObject *object, uint8_t *bytes) {
  size_t number_size = forms[type->form].number_size, flags_size = forms[type->form].flags_size;
  uint32_t code = encode(type->form, object->value);
  kl_iec_put(bytes, number_size, code);
  kl_iec_put(bytes + number_size, flags_size,
             object->flags | (code & forms[type->form].state_mask));
  if (type->has_time)
    memcpy(bytes + number_size + flags_size, &object->time, sizeof object->time);
}

void kl_asdu_write_header(const KlAsduHeader *header, uint8_t *bytes) {
  bytes[0] = header->type;
  bytes[2] = header->cause | (header->is_negative ? NEGATIVE : 0) | (header->is_test ? TEST : 0);
  bytes[3] = header->originator;
  kl_iec_put(bytes + 4, 2, header->station);
}

size_t kl_asdu_write(const KlAsdu *asdu, uint8_t *bytes) {
  const KlAsduType *type = kl_asdu_type_of(asdu->header.type);
  g_assert(type != NULL && asdu->count <= kl_asdu_capacity(type, asdu->is_sequence));
  kl_asdu_write_header(&asdu->header, bytes);
  bytes[1] = asdu->count | (asdu->is_sequence ? SEQUENCE : 0);
  size_t size = HEADER_SIZE;
  for (size_t i = 0; i < asdu->count; i++) {
    if (i == 0 || !asdu->is_sequence) {
      kl_iec_put(bytes + size, ADDRESS_SIZE, asdu->objects[i].address);
      size += ADDRESS_SIZE;
    }
    write_element(type, &asdu->objects[i], bytes + size);
    size += get_element_size(type);
  }
  return size;
}
