/* The descriptor of a kind of plant model. The project's reader, the studio and the reference know
 * a model only from this. */
#pragma once

#include "engine/base/memory.h"
#include "simio/plant/failure.h"

typedef enum {
  KL_PORT_PARAMETER, /* a constant from the project */
  KL_PORT_INPUT,     /* wired to a variable, or else a value that users may change during a run */
  KL_PORT_OUTPUT,    /* may be wired to variables */
} KlPortRole;

typedef enum {
  KL_PORT_REQUIRED = 1 << 0,
  KL_PORT_POSITIVE = 1 << 1, /* above `min`, not at it */
  KL_PORT_STATE = 1 << 2,    /* an output that users may set, since the model goes on from it */
  KL_PORT_HEADLINE = 1 << 3, /* an output that sums the model up */
} KlPortFlags;

/* A named member of a model's state. Lists end with a zeroed element. */
typedef struct {
  const char *name, *name_ru; /* the first is also its attribute in the project */
  KlPortRole role;
  KlType type; /* KL_TYPE_BOOL or KL_TYPE_F64 */
  uint32_t offset;
  const char *help; /* N_() */
  const char *unit; /* N_(), or NULL; a port in "s" may be given as "1m30s" */
  double initial, min, max;
  unsigned flags; /* KlPortFlags */
} KlPort;

/* What a model sees while it steps. */
typedef struct {
  double seconds; /* since its last step; 0 in the first cycle */
  double period;  /* of the cycle, in seconds */
  uint8_t *image; /* for kl_image_random() */
} KlModelStep;

/* Models step in this order, and within a stage in the project's. */
typedef enum {
  KL_STAGE_POWER,
  KL_STAGE_DRIVES, /* after which the piping is solved */
  KL_STAGE_PROCESS,
  KL_STAGE_INSTRUMENTS,
  KL_STAGE_COUNT,
} KlStage;

typedef struct KlBranch KlBranch;
typedef struct KlNode KlNode;

/* Its state starts with a KlFailureSet. */
typedef struct {
  const char *element; /* in the project */
  const char *label;   /* N_() */
  const KlPort *ports;
  uint32_t state_size;
  const KlBound *bounds; /* NULL, or KL_BOUNDS(): its flags, whether or not they are ports */
  KlStage stage;
  bool is_boundless; /* a node whose head no flow changes */
  bool needs_piping; /* a branch that is of no use unless it joins two nodes */
  unsigned failures; /* a bit for each KlFailureKind that it can have */

  /* Any of these may be NULL. */
  bool (*check)(const void *state, GError **error); /* parameters that cannot go together */
  void (*start)(void *state);
  void (*step)(void *state, const KlModelStep *step);
  /* Of a part of the piping, which has either the first pair or the second: see piping.h. */
  void (*describe_node)(const void *state, KlNode *node);
  void (*settle_node)(void *state, const KlNode *node, const KlModelStep *step);
  void (*describe_branch)(const void *state, KlBranch *branch);
  void (*settle_branch)(void *state, const KlBranch *branch);
  /* Before `start`, for each port that the project gives a value or a wire. */
  void (*note_given)(void *state, const KlPort *port);
} KlModelClass;

/* Ends with NULL. */
extern const KlModelClass *const kl_model_classes[];
