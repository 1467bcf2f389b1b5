/* The electric drive of a gate valve as ФЗадв and ФЗадв2 see it: how it is started and stopped in
 * each wiring scheme, and whether it does as it is told. What may start it is up to the block.
 *
 * A call is: kl_drive_advance(), the block's starts and stops, kl_drive_detect_stray_travel(). */
#pragma once

#include "engine/library/valves/valve.h"

typedef enum {
  KL_DRIVE_AT_REST,
  KL_DRIVE_WAITING, /* for a stop pulse to end */
  KL_DRIVE_STARTING,
  KL_DRIVE_RUNNING,
  KL_DRIVE_SEATING, /* pressing on past the “closed” switch */
} KlDrivePhase;

typedef enum {
  KL_STOP_NONE,
  KL_STOP_BY_RELAY,
  KL_STOP_BY_OPENING, /* a pulse on the “open” circuit, which stops a closing valve */
  KL_STOP_BY_CLOSING,
  KL_STOP_PAUSE, /* one call after those two, so that a start is a pulse of its own */
} KlDriveStop;

typedef enum {
  KL_DRIVE_NO_STARTER = 1 << 0,
  KL_DRIVE_STILL_SEATED = 1 << 1,
  KL_DRIVE_OVERTIME = 1 << 2,
} KlDriveFaults;

/* What a block remembers. Pairs are for opening and closing. */
typedef struct {
  int64_t started_us, starter_seen_us, seated_us, stopped_us;
  int64_t expected_until_us[2]; /* till then, movement that way is no surprise */
  KlDrivePhase phase;
  KlDirection direction;
  KlDriveStop stop;
  KlValvePosition position;
  bool was_running[2];
  bool is_driven; /* by the block's outputs; otherwise it only watches */
  bool has_failed;
} KlDriveState;

/* Of a structure with a member `drive`. */
#define KL_DRIVE_BOUNDS(State)                                 \
  KL_TIMES(State, drive.started_us, drive.expected_until_us),  \
      KL_RANGE(State, drive.phase, 0, KL_DRIVE_SEATING),       \
      KL_RANGE(State, drive.direction, 0, KL_DIRECTION_CLOSE), \
      KL_RANGE(State, drive.stop, 0, KL_STOP_PAUSE),           \
      KL_RANGE(State, drive.position, 0, KL_VALVE_MIDDLE),     \
      KL_FLAGS(State, drive.was_running, drive.has_failed)

/* That, with the settings and signals of one call. */
typedef struct {
  KlDriveState *state;
  int64_t now_us;

  bool latches_itself; /* in the РТЗО, so that it takes a pulse to stop it */
  bool holds_command;  /* for the whole travel, not for a pulse */
  bool has_stop_relay;
  bool watches_switches, watches_starter;
  double travel_time, start_time, seating_time, pulse_time; /* in seconds */

  KlValvePosition position;
  bool is_running[2]; /* a signal common to both starters sets both */
  bool is_unpowered;
} KlDrive;

extern const KlBit kl_drive_phase_codes[], kl_drive_stop_codes[];

/* For the KL_FIELDS() of a `State` whose member `drive` is a KlDriveState. */
#define KL_DRIVE_FIELDS(State)                                                                    \
  KL_FIELD(State, drive.phase, "Этап", "Phase", KL_TYPE_I32, .bits = kl_drive_phase_codes),       \
      KL_FIELD(State, drive.direction, "Ход", "Travel", KL_TYPE_I32, .bits = kl_direction_codes), \
      KL_FIELD(State, drive.position, "Положение", "Position", KL_TYPE_I32,                       \
               .bits = kl_valve_position_codes),                                                  \
      KL_FIELD(State, drive.stop, "Останов", "Stopping", KL_TYPE_I32, .bits = kl_drive_stop_codes)

/* Ends pulses and finished travels. Returns the KlDriveFaults of a travel, once; it goes on until
 * the block stops it. */
unsigned kl_drive_advance(const KlDrive *drive);

void kl_drive_start(const KlDrive *drive, KlDirection direction);
/* Watches a travel that other circuits command. */
void kl_drive_follow(const KlDrive *drive, KlDirection direction);
/* Ends the travel, with the pulse that the wiring needs unless it was only followed. */
void kl_drive_stop(const KlDrive *drive);
/* Ends the travel and any stop pulse, leaving the valve to other circuits. */
void kl_drive_release(const KlDrive *drive);

/* Movement that way in the time of one travel is not stray. */
void kl_drive_expect(const KlDrive *drive, KlDirection direction);
/* Whether the valve has just begun to move with no command. */
bool kl_drive_detect_stray_travel(const KlDrive *drive);

bool kl_drive_is_running(const KlDrive *drive, KlDirection direction);
/* The output to the “open” or the “close” circuit. */
bool kl_drive_get_command(const KlDrive *drive, KlDirection circuit);
