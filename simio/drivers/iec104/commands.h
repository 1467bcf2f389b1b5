/* A client's outputs, as commands. One is under way at a time, since many stations take no more. */
#pragma once

#include "simio/drivers/iec104/connection.h"

typedef struct {
  double value; /* the last that was confirmed; NaN if the station's is not known */
  bool is_due, is_refused;
} KlIecOutput;

typedef struct {
  KlIecConnection *connection;
  KlIecOutput *outputs; /* one for each channel */
  size_t due_count, cursor;
  bool is_change_first;
  int64_t repeat_us; /* when refused commands are sent again */

  /* The command under way. */
  enum { KL_IEC_IDLE, KL_IEC_READY, KL_IEC_SENT } step;
  size_t channel;
  KlAsduHeader header;
  KlAsduObject object;
  bool is_outdated;
  int64_t end_us;
} KlIecCommands;

void kl_iec_commands_init(KlIecCommands *self, KlIecConnection *connection);
void kl_iec_commands_clear(KlIecCommands *self);
/* Every output is to be sent as it is now, and nothing that was wanted earlier. */
void kl_iec_commands_renew(KlIecCommands *self);
/* Sends what it can. True if nothing is under way or due. */
bool kl_iec_commands_advance(KlIecCommands *self);
void kl_iec_commands_take_reply(KlIecCommands *self, const KlAsdu *reply);
int64_t kl_iec_commands_get_deadline(const KlIecCommands *self);
/* An output whose last command was refused, or NULL. */
const KlDriverChannel *kl_iec_commands_find_refused(const KlIecCommands *self);
