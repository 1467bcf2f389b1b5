/* The "echo" driver: a device that lives in the test's own memory, and a server that only listens.
 */
#pragma once

#include <stdatomic.h>
#include <stdbool.h>

/* The module exports one, as `kl_echo`. */
typedef struct {
  atomic_int input;   /* what each ВА reads */
  atomic_int contact; /* the last ДВ that was written */
  atomic_int level;   /* the last АВ */
  atomic_int writes;  /* of either, so far */
  atomic_int runs;    /* that are under way */
  atomic_bool is_cut;
} KlEcho;

/* echo-project.c, for the tests. */

/* Lets the studio find the module, before any thread is started. */
void kl_echo_install(void);
/* As at the start: all zeros. */
KlEcho *kl_echo_reset(void);
/* project.xml, variables.csv and main.krg. Line 4 of that sets ДВ1 while ВА1 is over 50. */
extern const char *const kl_echo_files[3][2];
