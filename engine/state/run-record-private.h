/* A recorded run, in the form that its file has. */
#pragma once

#include "engine/state/run-record.h"
#include "engine/state/snapshot-private.h"

/* The cycle; the statement, from 1, the instruction in it and the ticks of a spot; the kind; the
 * place; the service; the bytes. */
#define KL_ENTRY_TYPE "(tuutyuysay)"
/* The question, the offset, the bytes. */
#define KL_ANSWER_TYPE "(tuay)"
/* The status, the point, the position, the text. */
#define KL_EVENT_TYPE "(yuss)"

struct KlRunRecord {
  KlSnapshot *start;
  GVariant *entries, *answers, *events; /* arrays of those types */
  GVariant *files;                      /* see kl_program_list_files() */
  GVariant *zone;                       /* see kl_run_record_describe_zone() */
  uint64_t last_cycle, last_question;
  char *digest;
};

/* "a(ss)": the name of each file that the program was made from, and a hash of its text. */
GVariant *kl_program_list_files(const KlProgram *program);
/* The time of its last cycle. */
int64_t kl_run_record_get_end(const KlRunRecord *record);
/* "(sii)": the local time zone's name, and its seconds east of UTC at the run's start and end. */
GVariant *kl_run_record_describe_zone(const KlRunRecord *record);
