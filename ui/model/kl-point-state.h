/* What a passport says about a value, in words. */
#pragma once

#include "engine/debug/report.h"

typedef enum { KL_CONCERN_NONE, KL_CONCERN_WARNING, KL_CONCERN_ALARM } KlConcern;

typedef struct {
  bool is_good; /* its quality */
  bool is_new;  /* a violation waits to be acknowledged, even if it has ended */
  KlConcern concern;
  char text[512]; /* "Bad, high alarm"; empty if all is well */
} KlPointState;

KlPointState kl_point_state_read(const KlPassport *passport);

/* NULL unless `variable` is the value of one of the report's points. */
const KlPassport *kl_report_get_passport(const KlReport *report, const KlVariable *variable);
