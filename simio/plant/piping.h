/* Water in nodes (tanks, headers, sources) that are joined by branches (pipes, valves, pumps).
 * Heads are in metres and flows in m³/h. */
#pragma once

#include "simio/plant/model.h"

#define KL_METRES_PER_BAR (1e5 / 1000 / 9.80665)
#define KL_SECONDS_PER_HOUR 3600.0

/* Tanks and headers that are joined other than through a source; they are solved together. */
enum { KL_PIPING_MAX_JOINED = 100 };

struct KlNode {
  double area;      /* unused by a source, whose head is always `base` */
  double base;      /* the head at level 0 */
  double elevation; /* at which a leak discharges */
  double height;    /* of a tank, which can overflow and run dry; else 0 */
  double feed, draw, leak_kv;
  double level; /* the solver advances it */

  /* Results; the flows are means over the step. */
  double head, given, drawn, spilled, leaked;
};

/* flow = kv · √(the drop of head + lift, in bar) */
struct KlBranch {
  double kv, lift;
  double leak_kv; /* it loses water at its inlet or, if that is a source, at its outlet */
  bool is_one_way;

  double flow; /* the result */
};

/* Which models are joined, fixed when the project is read. */
typedef struct KlPiping KlPiping;
/* Room for one runtime's arithmetic; it keeps nothing between steps. */
typedef struct KlPipingWork KlPipingWork;

/* `models` holds KlModel, and is borrowed. If too many are joined, returns NULL and the index of
 * the first one past the limit. */
KlPiping *kl_piping_new(const GArray *models, guint *excess);
void kl_piping_free(KlPiping *piping);

KlPipingWork *kl_piping_work_new(const KlPiping *piping);
void kl_piping_work_free(KlPipingWork *work);

/* Describes every part, moves the water and settles every part. */
void kl_piping_step(const KlPiping *piping, KlPipingWork *work, const KlModelStep *step);
