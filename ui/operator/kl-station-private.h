/* What the station's files share. */
#pragma once

#include "ui/operator/kl-station.h"

struct _KlStation {
  GObject parent_instance;
  KlRunner *runner;
  KlRunModel *model;
  bool is_replay;
  KlProgram *program; /* that the panels are bound to */
  GPtrArray *panels, *histories;
  char *problem;
  bool is_blink_off;
  guint blink_source;

  KlEventList *new_events;
  GArray *alarms;
  GHashTable *lamps;     /* an alarm's key to what is remembered of its lit lamp */
  GHashTable *new_lamps; /* see KlMimicLook */
};

/* kl-station-alarms.c */
void kl_station_init_alarms(KlStation *self);
void kl_station_list_alarms(KlStation *self);
