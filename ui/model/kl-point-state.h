/* The parts of a passport that the window shows and sets. */
#pragma once

#include "engine/debug/report.h"
#include "engine/points/point-state.h"
#include "engine/points/profile.h"

/* The fields that the user can set, as places within a passport. */
#define KL_PASSPORT_PLACE(member, type) ((KlPlace){ offsetof(KlPassport, member), KL_TYPE_##type })
#define KL_PASSPORT_SIGNAL KL_PASSPORT_PLACE(raw, F32)
#define KL_PASSPORT_CONTACT KL_PASSPORT_PLACE(raw_discrete, BOOL)
#define KL_PASSPORT_OFF_POLL KL_PASSPORT_PLACE(is_off_poll, BOOL)
#define KL_PASSPORT_SET_POINT KL_PASSPORT_PLACE(regulator.set_point, F32)
#define KL_PASSPORT_AUTOMATIC KL_PASSPORT_PLACE(regulator.is_automatic, BOOL)

/* "mV"; empty if it is not known. */
const char *kl_point_get_signal_unit(const KlPassport *passport, KlPointKind kind,
                                     const KlProfile *profile);

/* NULL unless `variable` is the value of one of the report's points. */
const KlPassport *kl_report_get_passport(const KlReport *report, const KlVariable *variable);
