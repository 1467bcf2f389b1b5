#include "engine/mimic/meanings.h"

#include <glib/gi18n-lib.h>

enum {
  FAULT = KL_MEANS_FAULT,
  DOUBT = KL_MEANS_FAULT | KL_MEANS_DOUBT,
  NO_ON = KL_MEANS_NO_ON,
  NO_COMMANDS = KL_MEANS_NO_ON | KL_MEANS_NO_OFF,
  MOTION = KL_MEANS_MOTION,
};

/* By label, so that one row serves every block that has such a bit, wherever in its word. */
static const struct {
  const char *label;
  unsigned means;
  const char *word;
} rows[] = {
  { "Repair", KL_MEANS_MODE | NO_COMMANDS, NULL },
  { "Standby", KL_MEANS_MODE, NULL },
  { "Stopping by a trip", FAULT | NO_ON, N_("Tripped") },
  { "Stopping locally", MOTION, N_("Stopping") },
  { "Stopping by logic", MOTION | NO_ON, N_("Stopping") },
  { "Stopping by the operator", MOTION, N_("Stopping") },
  { "Starting locally", MOTION, N_("Starting") },
  { "Starting by logic", MOTION, N_("Starting") },
  { "Starting by the operator", MOTION, N_("Starting") },
  { "No power", FAULT | NO_ON, NULL },
  { "Limit switch fault", DOUBT | NO_ON, N_("State unknown") },
  { "The state is in doubt", DOUBT, N_("State unknown") },
  { "Stopped by a trip", FAULT, N_("Tripped") },
  { "Stopped with no command", FAULT, N_("Stopped itself") },
  { "Started with no command", FAULT, N_("Started itself") },
  { "The stop by a trip is overdue", FAULT, N_("Did not stop") },
  { "The local stop is overdue", FAULT, N_("Did not stop") },
  { "The stop by logic is overdue", FAULT, N_("Did not stop") },
  { "The operator’s stop is overdue", FAULT, N_("Did not stop") },
  { "The stop command was not carried out", FAULT, N_("Did not stop") },
  { "The local start is overdue", FAULT, N_("Did not start") },
  { "The start by logic is overdue", FAULT, N_("Did not start") },
  { "The operator’s start is overdue", FAULT, N_("Did not start") },
  { "The start command was not carried out", FAULT, N_("Did not start") },
  { "The motor is on", KL_MEANS_NOTHING_NEW, NULL },
  { "The motor is off", KL_MEANS_NOTHING_NEW, NULL },
  { "Duty", KL_MEANS_NOTHING_NEW, NULL },
  { "None", KL_MEANS_NOTHING_NEW, NULL },
  { "Fully open", KL_MEANS_NOTHING_NEW, NULL },
  { "Fully closed", KL_MEANS_NOTHING_NEW, NULL },
  { "Opening", MOTION, NULL },
  { "Closing", MOTION, NULL },
  { "Did not start to open", FAULT, N_("Did not open") },
  { "Did not start to close", FAULT, N_("Did not close") },
  { "Opening took too long", FAULT, N_("Did not open") },
  { "Closing took too long", FAULT, N_("Did not close") },
  { "Disconnected", FAULT | NO_COMMANDS, NULL },
  { "Both protections at once", FAULT | NO_COMMANDS, N_("Fault") },
  { "The travel took too long", FAULT, N_("Did not arrive") },
  { "The travel was not confirmed", FAULT, N_("Did not move") },
  { "Moved with no command", FAULT, N_("Moved itself") },
};

GArray *kl_meanings_find(const KlBit *bits) {
  GArray *meanings = g_array_new(FALSE, FALSE, sizeof(KlMeaning));
  for (const KlBit *bit = bits; bit->label != NULL; bit++) {
    KlMeaning meaning = { bit, 0, bit->label };
    for (size_t i = 0; i < G_N_ELEMENTS(rows); i++)
      if (g_str_equal(rows[i].label, bit->label))
        meaning =
            (KlMeaning){ bit, rows[i].means, rows[i].word != NULL ? rows[i].word : bit->label };
    g_array_append_val(meanings, meaning);
  }
  return meanings;
}

const char *kl_meanings_get_label(guint index) {
  return index < G_N_ELEMENTS(rows) ? rows[index].label : NULL;
}
