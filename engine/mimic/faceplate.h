/* What a click on a symbol shows, at one moment. Make a new one for each image: a symbol always has
 * the same commands, and the same numbers, in the same order. It borrows the panel. */
#pragma once

#include "engine/mimic/panel.h"

typedef struct {
  const char
      *id; /* "start", "stop", "open", "close", "reset", "automatic", "manual" or "command" */
  const char *label;
  const char *variable; /* as kl_program_find() takes it */
  KlPlace place;
  KlValue value; /* to write now */
  bool is_pulse, is_toggle;
  bool is_current;     /* the state or mode that it asks for is there; a toggle is on */
  const char *confirm; /* a question to ask first, or NULL */
  char *blocked;       /* the reasons, or NULL if it may be given */
} KlFaceplateCommand;

typedef struct {
  const char *id; /* "value", "measurement", "set-point" or "output" */
  const char *label;
  const char *variable; /* or the expression */
  KlPlace place;
  double value, min, max;
  int decimals;
  const char *unit;
  char *text; /* with no unit; a bad value has no digits */
  KlQuality quality;
  double limits[4]; /* low alarm, low warning, high warning, high alarm; NaN if not set */
  bool is_writable; /* at some time */
  char *blocked;    /* why not now, or NULL */
} KlFaceplateNumber;

typedef struct {
  KlMimicKind kind;
  const char *title, *description;
  KlMimicState state; /* its `word` heads the faceplate */
  GPtrArray *details; /* lines: the decoded status word, quality, alarms, forces */
  GArray *commands;   /* KlFaceplateCommand */
  GArray *numbers;    /* KlFaceplateNumber */
  GArray *points;     /* KlPointId: what “Acknowledge” covers */
} KlFaceplate;

/* NULL for a link, and for a symbol that is not clickable. */
KlFaceplate *kl_faceplate_new(const KlMimicPanel *panel, guint symbol, const uint8_t *image);
void kl_faceplate_free(KlFaceplate *faceplate);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlFaceplate, kl_faceplate_free)

/* The first with that id, or NULL. */
const KlFaceplateCommand *kl_faceplate_find_command(const KlFaceplate *faceplate, const char *id);
const KlFaceplateNumber *kl_faceplate_find_number(const KlFaceplate *faceplate, const char *id);

/* What the operator typed, as a value to write. It must be within the scale, and not blocked. */
bool kl_faceplate_number_parse(const KlFaceplateNumber *number, const char *text, KlValue *value,
                               GError **error);
