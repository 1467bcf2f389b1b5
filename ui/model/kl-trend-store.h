/* Reads a trend's pens from the archive. The reading is meant for a thread other than the main
 * one, and the archive may be taken away in the meantime. */
#pragma once

#include "ui/model/kl-trend.h"

/* Holds an archive, or none, for any thread. Reference-counted. */
typedef struct KlTrendStore KlTrendStore;

KlTrendStore *kl_trend_store_new(void);
KlTrendStore *kl_trend_store_ref(KlTrendStore *store);
void kl_trend_store_unref(KlTrendStore *store);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlTrendStore, kl_trend_store_unref)

/* `archive` may be NULL. Once this returns, no reader has the one from before. */
void kl_trend_store_set_archive(KlTrendStore *store, KlArchive *archive);
/* At most KL_PEN_HISTORY_LEVEL_SIZE columns of a pen's source; NULL if there is no archive. */
KlPenHistory *kl_trend_store_read(KlTrendStore *store, KlPenSource source, int64_t start_us,
                                  int64_t column_us, guint count);

/* All that one view of a trend needs from the archive. It shares nothing with the trend. */
typedef struct KlTrendQuery KlTrendQuery;

/* NULL if no pen has a recorder. */
KlTrendQuery *kl_trend_query_new(KlTrendStore *store, const KlTrend *trend, const KlTimeView *view);
void kl_trend_query_free(KlTrendQuery *query);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlTrendQuery, kl_trend_query_free)

/* Its cost does not depend on how much is stored. */
void kl_trend_query_run(KlTrendQuery *query);
/* Hands the answers to the pens that still want them. */
void kl_trend_query_apply(KlTrendQuery *query, KlTrend *trend);
