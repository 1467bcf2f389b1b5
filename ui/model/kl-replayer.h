/* Plays a kept attempt again on a run model of its own, with no display. Times count from when the
 * trainee took over.
 *
 * Signals, none with parameters:
 *   loaded  the replay is ready, or has failed
 *   moved   the position, or whether it is playing, has changed */
#pragma once

#include "ui/model/kl-build.h"
#include "ui/model/kl-run-model-training.h"

#define KL_TYPE_REPLAYER (kl_replayer_get_type())
G_DECLARE_FINAL_TYPE(KlReplayer, kl_replayer, KL, REPLAYER, GObject)

/* Takes `attempt`, a loaded one, and begins to replay it on the build's program on another thread.
 * It keeps no pointer to `build`. */
KlReplayer *kl_replayer_new(const KlBuild *build, KlAttempt *attempt);
const KlAttempt *kl_replayer_get_attempt(KlReplayer *self);
/* To be looked at and moved in time, never changed. Pens that it gets before it is ready are
 * recorded, and the limits' variables join them. */
KlRunModel *kl_replayer_get_run(KlReplayer *self);

bool kl_replayer_is_ready(KlReplayer *self);
/* Why it will never be; else NULL. */
const char *kl_replayer_get_failure(KlReplayer *self);
/* How the replay departs from the attempt; "" if it does not, or is not ready. */
const char *kl_replayer_get_differences(KlReplayer *self);

int64_t kl_replayer_get_length(KlReplayer *self);
/* The moment that is shown, or is being sought. */
int64_t kl_replayer_get_position(KlReplayer *self);
/* Until it is ready, this says where it is to begin. */
void kl_replayer_go_to(KlReplayer *self, int64_t time_us);
/* To the first moment that shows the entry's effect. */
void kl_replayer_go_to_entry(KlReplayer *self, const KlLogEntry *entry);

bool kl_replayer_is_playing(KlReplayer *self);
/* It stops by itself at the end, and from there starts at the beginning. */
void kl_replayer_set_playing(KlReplayer *self, bool is_playing);
/* Virtual seconds per second. */
void kl_replayer_set_speed(KlReplayer *self, double speed);
