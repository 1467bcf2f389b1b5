/* The lists of the instructor's desk, with no display. Each is a GArray of KlDeskRow. */
#pragma once

#include "engine/scenario/training/standing.h"
#include "ui/model/kl-run-model.h"

enum { KL_DESK_MOST_RECORDS = 200 };

typedef struct {
  char *lead;        /* a time, or NULL */
  const char *badge; /* translated; or NULL */
  const char *style; /* the badge's class */
  char *text, *detail;
  bool is_pale;
  bool has_button;
  union { /* what the button acts on */
    KlFailure failure;
    guint order;
    uint64_t cycle;
  };
} KlDeskRow;

/* The faults in force at the moment shown. */
GArray *kl_desk_list_faults(KlRunModel *run);

/* In the rest, `standing` may be NULL. */

/* The instructor's orders that have yet to be carried out. */
GArray *kl_desk_list_armed(const KlStanding *standing);
/* The exercise's goals, incidents and hints, those that the trainee cannot see too. */
GArray *kl_desk_list_tasks(const KlStanding *standing);
/* Who did what, newest first, without the event log. A row's `cycle` ends just before it, and it is
 * pale if it came after the end of `shown_cycle`, which is UINT64_MAX for the present. */
GArray *kl_desk_list_record(const KlStanding *standing, uint64_t shown_cycle);
