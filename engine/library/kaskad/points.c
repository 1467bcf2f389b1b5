/* Каскад's points: the rows of the variable table that have a number in the column “point”. */
#include "engine/archive/service.h"
#include "engine/base/forces.h"
#include "engine/library/call.h"
#include "engine/library/families.h"
#include "engine/points/database.h"

#include <glib/gi18n-lib.h>

typedef struct {
  KlPassport *passport;
  KlPointKind kind;
  int32_t number;
} Point;

/* If there is no such point, the call is over: it has set the error and given zeros. */
static bool find_point(const KlCall *call, Point *point) {
  int32_t number = kl_in_i32(call, 0);
  const KlPlacedPoint *placed = kl_host_find_numbered_point(call->host, number);
  if (placed == NULL) {
    kl_image_set_soft_error(call->image, KL_SOFT_ERROR_NO_POINT);
    kl_call_warn(call, _("%s: no row of the variable table has %d in the column “point”"),
                 call->site->name, number);
    kl_call_zero_outputs(call);
    return false;
  }
  *point = (Point){ (void *)(call->image + placed->offset), placed->id.kind, number };
  return true;
}

static bool is_discrete(const Point *point) {
  return kl_point_kind_type(point->kind) == KL_TYPE_BOOL;
}

/* A getter of a field that only analogue points have. */
#define DEFINE_GETTER(member, if_discrete)                                               \
  static void get_##member(KlCall *call) {                                               \
    Point point;                                                                         \
    if (find_point(call, &point))                                                        \
      kl_out_f64(call, 0, is_discrete(&point) ? (if_discrete) : point.passport->member); \
  }

DEFINE_GETTER(low_trip, 0)
DEFINE_GETTER(low_alarm, 0)
DEFINE_GETTER(low_warning, 0)
DEFINE_GETTER(high_warning, 0)
DEFINE_GETTER(high_alarm, 0)
DEFINE_GETTER(high_trip, 0)
DEFINE_GETTER(min, 0)
DEFINE_GETTER(max, 1)
DEFINE_GETTER(signal_min, 0)
DEFINE_GETTER(signal_max, 1)
DEFINE_GETTER(raw, (float)point.passport->raw_discrete)

static void get_value(KlCall *call) {
  Point point;
  if (find_point(call, &point))
    kl_out_f64(call, 0, kl_passport_get_value(point.passport, point.kind));
}

static void get_status(KlCall *call) {
  Point point;
  if (find_point(call, &point))
    kl_out_i32(call, 0, point.passport->quality);
}

static void hold_forces(const KlCall *call, const Point *point) {
  kl_image_hold_forces_in(call->image, (uint32_t)((uint8_t *)point->passport - call->image),
                          sizeof(KlPassport));
}

static void put_value(KlCall *call) {
  Point point;
  if (!find_point(call, &point))
    return;
  KlPlace place = { offsetof(KlPassport, analog), kl_point_kind_type(point.kind) };
  kl_value_store((uint8_t *)point.passport, place, kl_value_real(place.type, kl_in_f64(call, 1)));
  hold_forces(call, &point);
}

static void put_status(KlCall *call) {
  Point point;
  if (!find_point(call, &point))
    return;
  int32_t status = kl_in_i32(call, 1);
  if (status >= INT16_MIN && status <= INT16_MAX) {
    point.passport->quality = (int16_t)status;
    hold_forces(call, &point);
    return;
  }
  kl_image_set_soft_error(call->image, KL_SOFT_ERROR_DOMAIN);
  kl_call_warn(call, _("%s: the status must be from %d to %d, not %d"), call->site->name, INT16_MIN,
               INT16_MAX, status);
}

/* The bits of a KL_CELL_POINT_STATUS. They are stored, so they never change. */
enum { SAVED_STATUS = 0xFFFF, HAS_STATUS = 1 << 16, HAS_VALUE = 1 << 17 };

static uint32_t read_marks(const KlCall *call, const Point *point) {
  return kl_host_read_cell(call->host, KL_CELL_POINT_STATUS, point->number);
}

static void save_value(KlCall *call) {
  Point point;
  if (!find_point(call, &point))
    return;
  float value = kl_passport_get_value(point.passport, point.kind);
  uint32_t bits = 0;
  memcpy(&bits, &value, sizeof bits);
  kl_host_write_cell(call->host, KL_CELL_POINT_VALUE, point.number, bits);
  kl_host_write_cell(call->host, KL_CELL_POINT_STATUS, point.number,
                     read_marks(call, &point) | HAS_VALUE);
}

static void save_status(KlCall *call) {
  Point point;
  if (find_point(call, &point))
    kl_host_write_cell(call->host, KL_CELL_POINT_STATUS, point.number,
                       (read_marks(call, &point) & HAS_VALUE) | HAS_STATUS |
                           (uint16_t)point.passport->quality);
}

static void restore(KlCall *call) {
  enum { VALUE, STATUS, IS_VALUE, IS_STATUS };
  Point point;
  if (!find_point(call, &point))
    return;
  uint32_t bits = kl_host_read_cell(call->host, KL_CELL_POINT_VALUE, point.number);
  uint32_t marks = read_marks(call, &point);
  float value = 0;
  memcpy(&value, &bits, sizeof value);
  kl_out_f64(call, VALUE, value);
  kl_out_i32(call, STATUS, (int16_t)(marks & SAVED_STATUS));
  kl_out_bool(call, IS_VALUE, (marks & HAS_VALUE) != 0);
  kl_out_bool(call, IS_STATUS, (marks & HAS_STATUS) != 0);
}

#define GROUP N_("Каскад points")
#define POINT_PIN                                                                               \
  KL_PIN("Точка", "PT", KL_TYPE_I32,                                                            \
         N_("A number in the variable table's column “point”. Any other gives zeros, sets " \
            "GET_ERROR to 3 and logs one event"),                                               \
         .initial = 1)
#define VALUE_PIN KL_PIN("Значение", "VALUE", KL_TYPE_F64, N_("The point's value"))
#define STATUS_PIN(...) \
  KL_PIN("Статус", "STATUS", KL_TYPE_I32, N_("192 good, 64 uncertain, 0 bad"), __VA_ARGS__)

/* The manual only names the fields. */
#define GETTER(name, function, sentence, explanation)                                           \
  {                                                                                             \
    .name_en = (name), .group = GROUP, .section = "3.8", .summary = (sentence),                 \
    .help = (explanation), .fidelity = KL_FIDELITY_RECONSTRUCTED, .inputs = KL_PINS(POINT_PIN), \
    .outputs = KL_PINS(KL_PIN("Результат", "Result", KL_TYPE_F64, N_("The field's value"))),    \
    .step = (function)                                                                          \
  }
#define TRIP_HELP                                                                             \
  N_("LLL and HHH are taken to be the outermost limits: the columns low_trip and high_trip. " \
     "They raise no alarm; the program acts on them. A limit that is not set reads 0.")
#define ALARM_HELP                                                                          \
  N_("LL and HH are taken to be the alarm limits: the columns low_alarm and high_alarm. A " \
     "limit that is not set reads 0.")
#define WARNING_HELP                                                                            \
  N_("L and H are taken to be the warning limits: the columns low_warning and high_warning. A " \
     "limit that is not set reads 0.")
#define SCALE_HELP                                                                           \
  N_("TE is taken to be the scale in engineering units: the columns min and max. That of a " \
     "discrete point is 0 to 1.")
#define SIGNAL_HELP                                                                   \
  N_("D is taken to be the range of the sensor's signal: the columns signal_min and " \
     "signal_max. That of a discrete point is 0 to 1.")
#define SAVE_HELP                                                                         \
  N_("It is kept in the archive under the point's number, and reaches the disk within a " \
     "second. RestorePoint reads it, in this run or a later one with the same state folder.")

const KlFunction kl_lib_kaskad_points[] = {
  GETTER("Get_LLL", get_low_trip, N_("Gives a point's low trip limit."), TRIP_HELP),
  GETTER("Get_LL", get_low_alarm, N_("Gives a point's low alarm limit."), ALARM_HELP),
  GETTER("Get_L", get_low_warning, N_("Gives a point's low warning limit."), WARNING_HELP),
  GETTER("Get_H", get_high_warning, N_("Gives a point's high warning limit."), WARNING_HELP),
  GETTER("Get_HH", get_high_alarm, N_("Gives a point's high alarm limit."), ALARM_HELP),
  GETTER("Get_HHH", get_high_trip, N_("Gives a point's high trip limit."), TRIP_HELP),
  GETTER("Get_TE_MIN", get_min, N_("Gives the start of a point's scale."), SCALE_HELP),
  GETTER("Get_TE_MAX", get_max, N_("Gives the end of a point's scale."), SCALE_HELP),
  GETTER("Get_D_MIN", get_signal_min, N_("Gives the start of a point's signal range."),
         SIGNAL_HELP),
  GETTER("Get_D_MAX", get_signal_max, N_("Gives the end of a point's signal range."), SIGNAL_HELP),
  GETTER("Get_TRACT", get_raw, N_("Gives the signal in a point's channel."),
         N_("TRACT is taken to be the electrical signal, such as milliamperes: the attribute "
            "raw. That of a discrete point is 0 or 1.")),
  {
      .name_en = "Get_VALUE",
      .group = GROUP,
      .section = "3.8",
      .summary = N_("Gives a point's value."),
      .help = N_("It is the value of the point's variable. That of a discrete point is 0 or 1."),
      .inputs = KL_PINS(POINT_PIN),
      .outputs = KL_PINS(VALUE_PIN),
      .step = get_value,
  },
  {
      .name_en = "Get_STATUS",
      .group = GROUP,
      .section = "3.8",
      .summary = N_("Gives a point's status."),
      .help = N_("The manual has no status codes, so the status is the variable's quality."),
      .fidelity = KL_FIDELITY_RECONSTRUCTED,
      .inputs = KL_PINS(POINT_PIN),
      .outputs = KL_PINS(STATUS_PIN()),
      .step = get_status,
  },
  {
      .name_en = "Put_Value",
      .group = GROUP,
      .section = "3.8",
      .summary = N_("Sets a point's value."),
      .help = N_("It is an assignment to the point's variable: an analogue one keeps about seven "
                 "digits, a discrete one is 1 for anything but 0, and a polled input is read anew "
                 "in the next cycle. The limits are checked after the programs."),
      .inputs = KL_PINS(POINT_PIN, VALUE_PIN),
      .step = put_value,
  },
  {
      .name_en = "Put_Status",
      .group = GROUP,
      .section = "3.8",
      .summary = N_("Sets a point's status."),
      .help = N_("The status is the variable's quality, so one below 64 marks the value as bad. A "
                 "polled input gets its own again in the next cycle. A status that does not fit "
                 "16 bits with a sign changes nothing, sets GET_ERROR to 2 and logs one event."),
      .fidelity = KL_FIDELITY_RECONSTRUCTED,
      .inputs = KL_PINS(POINT_PIN, STATUS_PIN(.initial = KL_QUALITY_GOOD)),
      .step = put_status,
  },
  {
      .name_en = "SavePointVal",
      .group = GROUP,
      .section = "3.9",
      .summary = N_("Saves a point's value."),
      .help = SAVE_HELP,
      .inputs = KL_PINS(POINT_PIN),
      .step = save_value,
  },
  {
      .name_en = "SavePointStatus",
      .group = GROUP,
      .section = "3.9",
      .summary = N_("Saves a point's status."),
      .help = SAVE_HELP,
      .inputs = KL_PINS(POINT_PIN),
      .step = save_status,
  },
  {
      .name_en = "RestorePoint",
      .group = GROUP,
      .section = "3.9",
      .summary = N_("Gives the value and the status that were last saved for a point."),
      .help = N_("What was never saved reads 0, with its flag FALSE. The point itself does not "
                 "change: pass the results to Put_Value and Put_Status for that."),
      .inputs = KL_PINS(POINT_PIN),
      .outputs =
          KL_PINS(VALUE_PIN, STATUS_PIN(),
                  KL_PIN("ЕстьЗначение", "ISVALUE", KL_TYPE_BOOL, N_("A value has been saved")),
                  KL_PIN("ЕстьСтатус", "ISSTATUS", KL_TYPE_BOOL, N_("A status has been saved"))),
      .step = restore,
  },
  { 0 },
};
