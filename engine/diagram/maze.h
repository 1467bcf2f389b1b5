/* The cheapest way for one wire through the obstacles around it. */
#pragma once

#include "engine/diagram/obstacles.h"

enum {
  KL_WIRE_LABEL_ROOM = 50, /* after an output, for its live value */
  KL_WIRE_CLEARANCE = 4,   /* what is nearer than this to a wire touches it */
};

typedef struct {
  KlSpot start, goal; /* it leaves the one and reaches the other heading right, or turns there */
  const KlScenePin *net;
  KlBounds window;
  const GArray *obstacles; /* KlObstacle: those in the window */
} KlMaze;

typedef enum {
  KL_MAZE_CLEAN,
  KL_MAZE_CROWDED, /* the way runs along another net */
  KL_MAZE_CLOSED,
  KL_MAZE_TOO_LARGE,
} KlMazeResult;

/* If there is a way, it replaces `way` (KlSpot). The work done is taken off `budget`. */
KlMazeResult kl_maze_solve(const KlMaze *maze, GArray *way, int64_t *budget);
