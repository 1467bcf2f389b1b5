#include "ui/model/kl-timeline.h"

#include <glib/gi18n-lib.h>

KlTimeline kl_timeline_of(const KlReport *report) {
  const KlImageHeader *header = kl_image_header(report->image);
  return (KlTimeline){
    .first = report->first_cycle,
    .shown = report->moment.cycle,
    .present = report->present.cycle,
    .start_us = header->now_us - (int64_t)(MAX(header->cycle, 1) - 1) * header->period_us,
    .period_us = header->period_us,
  };
}

int64_t kl_timeline_get_time(const KlTimeline *timeline, uint64_t cycle) {
  return timeline->start_us + (int64_t)(MAX(cycle, 1) - 1) * timeline->period_us;
}

uint64_t kl_timeline_find_cycle(const KlTimeline *timeline, int64_t time_us) {
  if (time_us < timeline->start_us)
    return 0;
  return (uint64_t)((time_us - timeline->start_us) / timeline->period_us) + 1;
}

char *kl_timeline_format_span(const KlTimeline *timeline, uint64_t cycles) {
  int64_t tenths = (int64_t)cycles * timeline->period_us / (G_USEC_PER_SEC / 10);
  return g_strdup_printf("%lld:%02d:%02d.%d", (long long)(tenths / 36000), (int)(tenths / 600 % 60),
                         (int)(tenths / 10 % 60), (int)(tenths % 10));
}

char *kl_timeline_describe(const KlTimeline *timeline, uint64_t cycle) {
  g_autofree char *time = kl_timeline_format_span(timeline, MAX(cycle, 1) - 1);
  /* Translators: the cycle's number, then the virtual time since the start. */
  return g_strdup_printf(_("Cycle %llu · %s"), (unsigned long long)cycle, time);
}

static KlAlarmMark *get_mark(const GArray *marks, guint index) {
  return &g_array_index(marks, KlAlarmMark, index);
}

/* Leaves one mark in each stretch of `cycles`: its first alarm, or else its first warning. */
static void merge_marks(GArray *marks, guint from, uint64_t cycles) {
  guint kept = from;
  for (guint i = from + 1; i < marks->len; i++) {
    KlAlarmMark mark = *get_mark(marks, i);
    if (mark.cycle / cycles != get_mark(marks, kept)->cycle / cycles)
      *get_mark(marks, ++kept) = mark;
    else if (mark.is_alarm && !get_mark(marks, kept)->is_alarm)
      *get_mark(marks, kept) = mark;
  }
  g_array_set_size(marks, kept + 1);
}

void kl_alarm_marks_record(GArray *marks, const KlReport *report) {
  while (marks->len > 0 && get_mark(marks, marks->len - 1)->cycle > report->kept_cycles)
    g_array_set_size(marks, marks->len - 1);
  for (guint i = 0; i < report->events->len; i++) {
    const KlEvent *event = report->events->pdata[i];
    KlSoundClass sound = kl_status_get_info(event->status)->sound;
    if (sound == KL_SOUND_NONE)
      continue;
    g_array_append_val(marks, ((KlAlarmMark){ event->cycle, sound == KL_SOUND_ALARM }));
    merge_marks(marks, MAX(marks->len, 2) - 2, 1);
    if (marks->len > KL_MOST_ALARM_MARKS)
      merge_marks(marks, 0, event->cycle / (KL_MOST_ALARM_MARKS / 2) + 1);
  }
}

uint64_t kl_alarm_marks_find(const GArray *marks, uint64_t cycle, bool is_forward) {
  for (guint i = 0; i < marks->len; i++) {
    uint64_t other = get_mark(marks, is_forward ? i : marks->len - 1 - i)->cycle;
    if (is_forward ? other > cycle : other < cycle)
      return other;
  }
  return 0;
}
