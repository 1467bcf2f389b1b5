#include "engine/mimic/history.h"

#include "engine/base/image.h"

enum { SAMPLES_IN_SPAN = 600 };

struct KlMimicHistory {
  const GArray *traces;
  GPtrArray *samples; /* for each trace, a GArray of KlMimicSample */
};

KlMimicHistory *kl_mimic_history_new(const KlMimicPanel *panel) {
  KlMimicHistory *history = g_new(KlMimicHistory, 1);
  *history = (KlMimicHistory){ kl_mimic_panel_list_traces(panel),
                               g_ptr_array_new_with_free_func((GDestroyNotify)g_array_unref) };
  for (guint i = 0; i < history->traces->len; i++)
    g_ptr_array_add(history->samples, g_array_new(FALSE, FALSE, sizeof(KlMimicSample)));
  return history;
}

void kl_mimic_history_free(KlMimicHistory *history) {
  g_ptr_array_unref(history->samples);
  g_free(history);
}

static const KlMimicSample *get_last(const GArray *samples) {
  return samples->len > 0 ? &g_array_index(samples, KlMimicSample, samples->len - 1) : NULL;
}

static void add_sample(GArray *samples, KlMimicSample sample, int64_t span_us) {
  while (samples->len > 0 && get_last(samples)->time_us >= sample.time_us)
    g_array_set_size(samples, samples->len - 1);
  const KlMimicSample *last = get_last(samples);
  if (last != NULL && last->is_good == sample.is_good &&
      sample.time_us - last->time_us < span_us / SAMPLES_IN_SPAN)
    return;
  g_array_append_val(samples, sample);
  guint old = 0;
  while (g_array_index(samples, KlMimicSample, old).time_us < sample.time_us - span_us)
    old++;
  g_array_remove_range(samples, 0, old);
}

void kl_mimic_history_add(KlMimicHistory *history, const uint8_t *image) {
  for (guint i = 0; i < history->traces->len; i++) {
    const KlMimicTrace *trace = &g_array_index(history->traces, KlMimicTrace, i);
    KlMimicSample sample = {
      .time_us = kl_image_header(image)->now_us,
      .value = kl_value_to_double(kl_value_load(image, trace->place)),
      .is_good = true,
    };
    for (guint k = 0; k < trace->points->len; k++)
      sample.is_good &=
          kl_placed_point_get_passport(trace->points->pdata[k], image)->quality >= KL_QUALITY_GOOD;
    add_sample(history->samples->pdata[i], sample, trace->span_us);
  }
}

void kl_mimic_history_get_samples(const KlMimicTrace *trace, int64_t from_us, int64_t to_us,
                                  GArray *samples, void *history) {
  const KlMimicHistory *self = history;
  for (guint i = 0; i < self->traces->len; i++) {
    if (g_array_index(self->traces, KlMimicTrace, i).place.offset != trace->place.offset)
      continue;
    const GArray *kept = self->samples->pdata[i];
    for (guint k = 0; k < kept->len; k++) {
      KlMimicSample sample = g_array_index(kept, KlMimicSample, k);
      if (sample.time_us >= from_us && sample.time_us <= to_us)
        g_array_append_val(samples, sample);
    }
  }
}
