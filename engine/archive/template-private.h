/* A document's template, as its parser leaves it to be filled. */
#pragma once

#include "engine/archive/template.h"
#include "engine/base/format.h"

/* A time, told from the document's own: "day-1d+8h". */
typedef struct {
  enum {
    KL_ANCHOR_NOW,
    KL_ANCHOR_HOUR,
    KL_ANCHOR_DAY,
    KL_ANCHOR_MONTH,
    KL_ANCHOR_LAST_MONTH
  } anchor;
  int64_t offset_us;
} KlMoment;

typedef struct {
  enum { KL_PIECE_TEXT, KL_PIECE_VARIABLE, KL_PIECE_DATE, KL_PIECE_TIME, KL_PIECE_STATISTIC } kind;
  char *text;
  KlFormat *format; /* NULL for the plain form */
  KlPlace place;
  KlPlace quality; /* of a database variable; the offset is 0 for others */
  KlStatisticKind statistic;
  KlPenId pen;
  KlMoment from, to; /* a date or time has only the first */
} KlPiece;

typedef struct {
  GArray *pieces; /* KlPiece */
  uint32_t repeats;
  int64_t step_us; /* by which each repeat's moments are later than the last's */
} KlTemplateLine;

struct KlTemplate {
  GArray *lines; /* KlTemplateLine */
};
