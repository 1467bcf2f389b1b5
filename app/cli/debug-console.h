/* What the commands of `klapan debug` share. They answer on standard output; only `print` starts a
 * line with NAME=, so that a script can pick its answers out. */
#pragma once

#include "engine/debug/why.h"
#include "engine/lang/words.h"

#include <signal.h>

typedef struct {
  KlDebugger *debugger;
  KlRuntime *runtime;
  KlProgram *program;
  uint64_t last_cycle; /* where `continue` ends; UINT64_MAX if nothing says */
  bool is_on_terminal, is_over;
  const volatile sig_atomic_t *signal; /* one that has come during this command, or 0 */

  GArray *breakpoints; /* KlBreakpoint */
  guint last_breakpoint;
  GPtrArray *displays; /* see kl_console_new_displays() */
  KlWords *words;
  KlWhy *why;      /* the last answer, or NULL */
  KlOrigin unread; /* the line from which `list` goes on; no source after a stop */
} KlConsole;

/* `text` is the rest of the line, stripped. A command that fails has changed nothing. */
typedef bool KlConsoleCommand(KlConsole *console, const char *text, GError **error);

/* debug-commands.c */
/* Returns the command that an empty line then stands for, or NULL. */
const char *kl_console_execute(KlConsole *console, const char *line);

/* debug-words.c: reading a command's words. */
bool kl_console_refuse(GError **error, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Returns the first word, and moves `text` on to the next. */
char *kl_console_take_word(const char **text);
/* Without the quotation marks around it, if it has them. */
char *kl_console_unquote(const char *text);
bool kl_console_parse_number(const char *text, uint64_t least, uint64_t *number, GError **error);
/* NULL if there is none. */
const KlUnit *kl_console_find_unit(const KlConsole *console, const char *name);
/* "12", "main.krg:12" or a unit's name. */
bool kl_console_parse_line(const KlConsole *console, const char *text, KlOrigin *line,
                           GError **error);
int kl_console_count_lines(const KlSource *source);
/* The statement that is about to run; its unit is NULL between cycles. */
KlFrame kl_console_get_frame(const KlConsole *console);
/* That statement or else the main program's name. */
KlOrigin kl_console_get_focus(const KlConsole *console);
/* The name with its indices as they are now: "tank[i].level" gives "tank[2].level". */
char *kl_console_fix_indices(const KlConsole *console, const char *name);
bool kl_console_find(const KlConsole *console, const char *name, KlPlace *place, GError **error);

static inline const uint8_t *kl_console_get_image(const KlConsole *console) {
  return kl_runtime_get_image(console->runtime);
}

/* debug-motion.c */
KlConsoleCommand kl_console_continue, kl_console_until, kl_console_step, kl_console_next,
    kl_console_finish, kl_console_cycle, kl_console_back, kl_console_reverse_step,
    kl_console_reverse_next, kl_console_reverse_continue, kl_console_goto, kl_console_history;

/* debug-breaks.c */
KlConsoleCommand kl_console_break, kl_console_watch, kl_console_delete, kl_console_breakpoints;

/* debug-places.c */
KlConsoleCommand kl_console_where, kl_console_list, kl_console_refs;
void kl_console_report_stop(KlConsole *console);

/* debug-values.c */
KlConsoleCommand kl_console_print, kl_console_display, kl_console_undisplay, kl_console_blocks,
    kl_console_why, kl_console_then;
GPtrArray *kl_console_new_displays(void);
void kl_console_show_displays(const KlConsole *console);

/* debug-changes.c */
KlConsoleCommand kl_console_set, kl_console_force, kl_console_unforce, kl_console_forces,
    kl_console_fault, kl_console_clear;
/* One line, if there are any. */
void kl_console_show_forces(const KlConsole *console);
