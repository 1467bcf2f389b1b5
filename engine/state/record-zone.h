/* Programs and recorders read the local clock, so a run replays exactly only in its time zone. */
#pragma once

#include "engine/state/run-record.h"

/* A value for TZ that gives the record's local time. NULL if the local zone does already, or if
 * no known one does. */
char *kl_run_record_find_zone(const KlRunRecord *record);
/* Makes that the whole process’s, which must have no threads yet, and returns it. */
char *kl_run_record_enter_zone(const KlRunRecord *record);
