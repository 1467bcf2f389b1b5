/* What a driver warns of, thinned out for the event log. It has no lock of its own. */
#pragma once

#include <glib.h>
#include <stdbool.h>

/* A subject's trouble is told once in this time at most, and only so many subjects are followed. */
enum { KL_TROUBLE_QUIET_US = 60 * G_USEC_PER_SEC, KL_MOST_TROUBLES = 64 };

GArray *kl_troubles_new(void);
/* `text` is NULL once the trouble is over. */
void kl_troubles_note(GArray *troubles, size_t subject, const char *text);
/* The text of the next beginning or end that is to be told; NULL if there is none. */
char *kl_troubles_take_news(GArray *troubles, int64_t now_us, bool *is_over);
