/* A trend's pens and what they have recorded. Pens are kept by name, and bound to each program. */
#pragma once

#include "ui/model/kl-history.h"

enum { KL_TREND_MAX_PENS = 12 };

typedef struct {
  char *name; /* finds the variable from anywhere */
  char *unit, *description;
  char *problem; /* why the program has no such variable, or NULL if `place` is good */
  KlPlace place;
  guint colour; /* below KL_TREND_MAX_PENS, and no other pen's */
  KlHistory *history;
} KlPen;

typedef struct {
  GPtrArray *pens; /* KlPen */
  bool is_edited;  /* the user has added or removed a pen */
} KlTrend;

KlTrend *kl_trend_new(void);
void kl_trend_free(KlTrend *trend);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlTrend, kl_trend_free)

/* Back to how it was made. */
void kl_trend_reset(KlTrend *trend);
/* Looks the pens up in another program. Until the user edits them, they are `names` or, if that
 * is empty, the first database variables that the program writes. */
void kl_trend_bind(KlTrend *trend, const KlProgram *program, const GPtrArray *names);

/* Succeeds, adding nothing, if the variable has a pen already. */
bool kl_trend_add(KlTrend *trend, const KlProgram *program, const char *name, const KlUnit *scope,
                  GError **error);
void kl_trend_remove(KlTrend *trend, const char *name);
/* NULL if no pen draws that place. */
const KlPen *kl_trend_find(const KlTrend *trend, KlPlace place);

void kl_trend_record(KlTrend *trend, const KlReport *report);
void kl_trend_erase(KlTrend *trend);
/* The time that the pens cover between them; false if they have recorded nothing. */
bool kl_trend_get_extent(const KlTrend *trend, int64_t *start_us, int64_t *end_us);
