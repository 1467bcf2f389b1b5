/* How the instructor starts, freezes and turns back a run, with no display.
 *
 * Going back only shows an earlier moment, so a slip costs nothing. What came after it is forgotten
 * when the run is resumed or changed there. */
#pragma once

#include "ui/model/kl-runner.h"

typedef enum {
  KL_DESK_STOPPED,
  KL_DESK_RUNNING,
  KL_DESK_FROZEN,
  KL_DESK_PAST, /* frozen at an earlier moment */
  KL_DESK_FAULT,
} KlDeskState;

KlDeskState kl_desk_get_state(KlRunModel *run);

/* The run's, but in an exercise it begins where the trainee took over. All 0 with no run. */
KlTimeline kl_desk_get_timeline(KlRunModel *run);
/* The desk's clock at the end of that cycle: since the run's start, or since the trainee took over.
 */
int64_t kl_desk_get_time(KlRunModel *run, uint64_t cycle);
bool kl_desk_is_attempt_under_way(KlRunModel *run);

/* Ends any run and begins a frozen one: from the snapshot or, if that is NULL, cold. `losses` gets
 * what the snapshot had and the project no longer does, or NULL. */
bool kl_desk_start(KlRunner *runner, const KlSnapshot *snapshot, char **losses, GError **error);
/* With no run, starts one. */
bool kl_desk_resume(KlRunner *runner, GError **error);

/* Both keep within the timeline. */
void kl_desk_go_to(KlRunModel *run, uint64_t cycle);
void kl_desk_go_back(KlRunModel *run, int64_t span_us);
