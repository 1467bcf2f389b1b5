/* The recorders that <archive> in project.xml declares. */
#pragma once

#include "engine/archive/statistics.h"
#include "engine/base/service.h"

typedef enum {
  KL_RECORDER_BASIC,   /* samples variables once in a period */
  KL_RECORDER_DERIVED, /* sums up another recorder's pens once in a longer period */
  KL_RECORDER_EVENT,   /* records changes */
} KlRecorderKind;

typedef struct KlArchiveRecorder KlArchiveRecorder;

typedef struct KlArchivePen {
  KlPenId id;
  const KlArchiveRecorder *recorder;
  char *name;      /* for people; never NULL */
  char *variable;  /* as project.xml spells it; NULL if the pen is derived, or programs write it */
  KlPlace place;   /* of the variable */
  KlPlace quality; /* of its quality; the offset is 0 if it has none */
  double deadband;
  const struct KlArchivePen *source; /* of a derived pen */
  KlStatisticKind statistic;         /* of a derived pen */
  GPtrArray *derived;                /* KlArchivePen: those that sum this one up; may be NULL */
  uint32_t state;                    /* an offset in the image */
} KlArchivePen;

struct KlArchiveRecorder {
  uint16_t number;
  char *name; /* never NULL */
  KlRecorderKind kind;
  int64_t period_us; /* 0 for an event recorder */
  int64_t keep_us;
  const KlArchiveRecorder *source; /* of a derived recorder */
  GPtrArray *pens;                 /* KlArchivePen, as declared */
  uint32_t state;                  /* an offset in the image */
};

typedef struct {
  GPtrArray *list; /* KlArchiveRecorder, as declared */
  GHashTable *by_number, *pens;
  int64_t keep_us; /* of events and documents */
} KlRecorders;

/* Never NULL; mistakes go to the preparation's diagnostics. */
KlRecorders *kl_recorders_read(const KlPreparation *preparation);
void kl_recorders_free(KlRecorders *recorders);

/* NULL if there is none. */
const KlArchiveRecorder *kl_recorders_find(const KlRecorders *recorders, uint16_t number);
const KlArchivePen *kl_recorders_find_pen(const KlRecorders *recorders, KlPenId id);
