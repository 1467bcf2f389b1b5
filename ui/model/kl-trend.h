/* A trend's pens and what they have recorded. Pens are kept by name, and bound to each program. */
#pragma once

#include "ui/model/kl-pen.h"

enum { KL_TREND_MAX_PENS = 12 };

typedef struct {
  GPtrArray *pens;   /* KlPen */
  bool is_edited;    /* the user has added or removed a pen */
  KlInterval run;    /* the time of the latest run */
  int64_t period_us; /* of a cycle */
  bool is_in_past;   /* the run has gone back, to `shown_us` */
  int64_t shown_us;
} KlTrend;

KlTrend *kl_trend_new(void);
void kl_trend_free(KlTrend *trend);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlTrend, kl_trend_free)

/* Back to how it was made. */
void kl_trend_reset(KlTrend *trend);
/* Until the user edits them, the pens are `names` or, if that is empty, the first database
 * variables that the program writes. Bind them next. */
void kl_trend_choose(KlTrend *trend, const KlProgram *program, const GPtrArray *names);
/* Looks the pens up in another program. */
void kl_trend_bind(KlTrend *trend, const KlProgram *program);

/* Makes `names` the user's pens. `program` may be NULL. */
void kl_trend_set_pens(KlTrend *trend, const KlProgram *program, const GPtrArray *names);
/* Succeeds, adding nothing, if there is such a pen already. */
bool kl_trend_add(KlTrend *trend, const KlProgram *program, const char *name, const KlUnit *scope,
                  GError **error);
void kl_trend_remove(KlTrend *trend, const char *name);
/* NULL if no pen draws that place. */
const KlPen *kl_trend_find(const KlTrend *trend, KlPlace place);
KlPen *kl_trend_find_named(KlTrend *trend, const char *name);

void kl_trend_read_limits(KlTrend *trend, const uint8_t *image);
void kl_trend_record(KlTrend *trend, const KlReport *report);
/* The first change of a logical pen within `reach_us` of the time, or else the time itself. */
int64_t kl_trend_snap(const KlTrend *trend, int64_t time_us, int64_t reach_us);
/* Forgets the latest run. */
void kl_trend_erase(KlTrend *trend);
/* The time that the pens cover between them; false if they have recorded nothing. */
bool kl_trend_get_extent(const KlTrend *trend, KlInterval *extent);
/* The same from its two parts. A run is always the newest, though the archive may be read later. */
KlInterval kl_trend_join_extents(KlInterval stored, KlInterval run);
