/* Writes what a trend has in view as a CSV file; docs/studio.md describes it. */
#pragma once

#include "ui/model/kl-export.h"
#include "ui/model/kl-trend-store.h"

/* Takes `export`, which works on a copy of the trend. */
void kl_trend_export(const KlTrend *trend, KlTrendStore *store, const KlTimeView *view,
                     KlExport *export);
