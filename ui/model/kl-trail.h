/* A chain of answers to "why is this value so?", each about an operand of the one before. Every
 * answer takes the run to the moment of its change. The trail ends with its run, its program or
 * the future that it explains.
 *
 * Signal: changed. */
#pragma once

#include "engine/debug/why.h"
#include "ui/model/kl-run-model.h"

#define KL_TYPE_TRAIL (kl_trail_get_type())
G_DECLARE_FINAL_TYPE(KlTrail, kl_trail, KL, TRAIL, GObject)

typedef struct {
  char *name;
  KlWhy *why;
  /* For each operand, its value a cycle earlier if that was another; else NULL. */
  GPtrArray *earlier;
} KlAnswer;

KlTrail *kl_trail_new(KlRunModel *model);

/* Starts a new trail, from the moment that is shown. `name` is looked up from the selected frame.
 */
bool kl_trail_ask(KlTrail *self, const char *name, GError **error);
/* Goes on from an operand of the current answer, in place of the answers after that. */
void kl_trail_follow(KlTrail *self, guint operand);
/* Makes that answer the current one, and goes to its moment. */
void kl_trail_select(KlTrail *self, guint index);

guint kl_trail_get_length(KlTrail *self);
const KlAnswer *kl_trail_get(KlTrail *self, guint index);
/* NULL while the trail is empty. */
const KlAnswer *kl_trail_get_current(KlTrail *self);
