/* One pen of a trend. It draws what the present run has sampled, what a recorder has stored in
 * the archive, or both. */
#pragma once

#include "engine/archive/archive.h"
#include "ui/model/kl-pen-history.h"
#include "ui/model/kl-time-view.h"

enum { KL_PEN_LIMITS = 4 };

typedef struct {
  double value;
  bool is_alarm; /* otherwise a warning */
} KlPenLimit;

/* Where a pen lies in the archive. */
typedef struct {
  KlPenId id;        /* the recorder is 0 if it has none */
  int64_t period_us; /* 0 for an event recorder */
} KlPenSource;

/* What has been read of it. */
typedef struct {
  KlInterval extent;     /* of all that is stored */
  KlPenHistory *excerpt; /* of the time that was last asked for; may be NULL */
} KlPenStore;

typedef struct {
  char *name;  /* finds the variable from anywhere; "#2.1" is the first pen of recorder 2 */
  char *label; /* for people */
  char *position, *unit, *description;
  char *problem; /* why the program has no such thing, or NULL */
  bool is_live;  /* it samples `place`; otherwise only the type of that is good */
  bool is_point; /* `place` is the value in a passport */
  KlPlace place;
  KlPenSource source;
  double min, max; /* the variable's own scale; equal if it has none */
  KlPenLimit limits[KL_PEN_LIMITS];
  guint limit_count;

  guint colour; /* below KL_TREND_MAX_PENS, and no other pen's */
  bool has_own_scale, is_hidden;

  KlPenHistory *history;
  KlPenStore store;
} KlPen;

KlPen *kl_pen_new(const char *name);
/* For another thread to read. It has no excerpt. */
KlPen *kl_pen_copy(const KlPen *pen);
void kl_pen_free(KlPen *pen);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlPen, kl_pen_free)

/* The name that stands for a recorder's pen. */
char *kl_pen_format_name(KlPenId id);
/* Finds the name's variable or recorder in `program`; failing that, the pen has a problem. */
void kl_pen_bind(KlPen *pen, const KlProgram *program);
/* Takes the alarm limits from the passport in a state image. */
void kl_pen_read_limits(KlPen *pen, const uint8_t *image);
/* Takes `store`. */
void kl_pen_set_store(KlPen *pen, KlPenStore store);

static inline bool kl_pen_is_drawn(const KlPen *pen) {
  return pen->problem == NULL && !pen->is_hidden;
}
/* The label with the unit. */
char *kl_pen_format_title(const KlPen *pen);

/* Of the run's history and the archive together. */
KlInterval kl_pen_get_extent(const KlPen *pen);
/* As kl_pen_history_resample(). The excerpt stands in where the run has nothing, or is much
 * coarser. */
void kl_pen_resample(const KlPen *pen, int64_t start_us, int64_t column_us, KlColumn *columns,
                     int count);
/* NaN in a gap. */
double kl_pen_get_value(const KlPen *pen, int64_t time_us);
