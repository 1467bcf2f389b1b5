/* A run's time, in cycles: how far back it can go, where it is, and where its alarms are. */
#pragma once

#include "engine/debug/report.h"

typedef struct {
  uint64_t first, shown, present; /* each stands for the end of that cycle */
  int64_t start_us, period_us;    /* cycle 1 runs at the start */
} KlTimeline;

KlTimeline kl_timeline_of(const KlReport *report);
/* The clock during that cycle. */
int64_t kl_timeline_get_time(const KlTimeline *timeline, uint64_t cycle);
/* The cycle whose values hold at that time; 0 before the run. */
uint64_t kl_timeline_find_cycle(const KlTimeline *timeline, int64_t time_us);
/* "Cycle 58 · 0:00:05.7" */
char *kl_timeline_describe(const KlTimeline *timeline, uint64_t cycle);
/* "0:00:05.7" */
char *kl_timeline_format_span(const KlTimeline *timeline, uint64_t cycles);

typedef struct {
  uint64_t cycle;
  bool is_alarm; /* otherwise a warning */
} KlAlarmMark;

enum { KL_MOST_ALARM_MARKS = 4096 };

/* `marks` are KlAlarmMark, oldest first. Past their limit, those that lie close are merged. */
void kl_alarm_marks_record(GArray *marks, const KlReport *report);
/* The cycle of the nearest mark after or before `cycle`; 0 if there is none. */
uint64_t kl_alarm_marks_find(const GArray *marks, uint64_t cycle, bool is_forward);
