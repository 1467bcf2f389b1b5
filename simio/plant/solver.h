/* One step of a network of vessels and flows, by the implicit Euler method, which is stable for a
 * step of any length. Every flow rises with the drop across it, so the heads are the minimum of a
 * convex function, which Newton's method with a line search always finds. Units are SI. */
#pragma once

#include <glib.h>
#include <stdbool.h>

enum { KL_OUTSIDE = -1 };

typedef struct {
  double area, base, level, feed;
  bool can_run_dry;
  double head; /* the result */
  int rationings;
} KlVessel;

/* With x = head(from) − head(to) + lift, flow = steady + gain · (x or √x), within its bounds. The
 * head outside is 0. */
typedef struct {
  int from, to;
  double lift, gain, steady;
  bool is_linear;
  double least, most;
  double flow; /* the result */
} KlLink;

typedef struct {
  KlVessel *vessels;
  KlLink *links;
  int vessel_count, link_count;
  double *room; /* for kl_solver_count_room() numbers */
} KlSolver;

gsize kl_solver_count_room(int vessel_count);
/* Finds the heads and flows, and moves the levels by exactly those flows, so no water is made or
 * lost. It may tighten the links' bounds, so that no tank gives more than it has. */
void kl_solver_step(const KlSolver *solver, double seconds);
