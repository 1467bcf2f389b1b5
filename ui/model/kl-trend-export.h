/* Writes what a trend has in view as a CSV file; docs/studio.md describes it. */
#pragma once

#include "ui/model/kl-trend-store.h"

#include <gio/gio.h>

/* Takes a copy of the trend, and does the rest on another thread. */
void kl_trend_export(const KlTrend *trend, KlTrendStore *store, const KlTimeView *view,
                     const char *path, GAsyncReadyCallback callback, void *data);
bool kl_trend_export_finish(GAsyncResult *result, GError **error);
