/* An operator's station on a run, with no display: the panels with their small trends, the list of
 * alarms, and the commands.
 *
 * Signals, none with parameters:
 *   panels-changed  the panels are others; the old ones last until it is over
 *   changed         there is a new image, other alarms, or the other half of a blink */
#pragma once

#include "engine/mimic/faceplate.h"
#include "ui/model/kl-runner.h"

#define KL_TYPE_STATION (kl_station_get_type())
G_DECLARE_FINAL_TYPE(KlStation, kl_station, KL, STATION, GObject)

KlStation *kl_station_new(KlRunner *runner);
/* On that run in place of the runner's, unless it is NULL. It takes no commands. */
KlStation *kl_station_new_for_replay(KlRunner *runner, KlRunModel *replay);
bool kl_station_is_replay(KlStation *self);
KlRunModel *kl_station_get_model(KlStation *self);
/* The operator's events that wait to be acknowledged. */
KlEventList *kl_station_get_new_events(KlStation *self);

/* Reads the panels' files again. Nothing happens if they are the same. */
void kl_station_reload(KlStation *self);
/* KlMimicPanel. */
const GPtrArray *kl_station_get_panels(KlStation *self);
/* Why a panel's file could not be read at all; else NULL. */
const char *kl_station_get_problem(KlStation *self);
/* NULL with no run, when no value means anything. */
const uint8_t *kl_station_get_image(KlStation *self);
bool kl_station_is_blink_off(KlStation *self);
/* Makes what the panels' small trends draw, if anything, the run's pens. */
void kl_station_plot_traces(KlStation *self);
/* With no palette. */
KlMimicLook kl_station_get_look(KlStation *self, guint panel);

/* Gives a faceplate's command. False if it is blocked, or the run takes no commands now. */
bool kl_station_command(KlStation *self, const KlFaceplateCommand *command);
/* The same for what was typed into a number. */
bool kl_station_enter(KlStation *self, const KlFaceplateNumber *number, const char *text,
                      GError **error);
/* Whether there is a run, in its present and with its controller working. */
bool kl_station_takes_commands(KlStation *self);

/* A violation of a variable, a program's event that is not acknowledged, a lit alarm lamp, or a
 * fault of equipment. */
typedef struct {
  char *key;       /* the same for as long as it is listed */
  int64_t time_us; /* 0 if it is not known */
  KlPriority priority;
  char *position, *text;
  bool is_active, is_new;
  uint32_t point; /* as in KlEvent */
  bool has_row;
  uint64_t row; /* of its event in the log */
} KlStationAlarm;

/* KlStationAlarm: the new ones first, then the graver, then the later. */
const GArray *kl_station_get_alarms(KlStation *self);
/* That of the gravest unacknowledged lamp or fault of equipment. Events have their own. */
KlSoundClass kl_station_get_lamp_sound(KlStation *self);
void kl_station_acknowledge(KlStation *self, const char *key);
void kl_station_acknowledge_all(KlStation *self);
/* Whether a symbol has anything to acknowledge, and to do so. */
bool kl_station_is_symbol_new(KlStation *self, guint panel, guint symbol);
void kl_station_acknowledge_symbol(KlStation *self, guint panel, guint symbol);
