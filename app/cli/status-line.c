#include "app/cli/status-line.h"

#include <stdio.h>
#include <unistd.h>

#define WRAP_OFF "\033[?7l"
#define WRAP_ON "\033[?7h"

enum { PAUSE_US = 300000 };

KlStatusLine kl_status_line_begin(void) {
  return (KlStatusLine){
    .is_on = isatty(STDERR_FILENO) && g_strcmp0(g_getenv("TERM"), "dumb") != 0,
    .due_us = g_get_monotonic_time() + PAUSE_US,
  };
}

bool kl_status_line_is_due(const KlStatusLine *line) {
  return g_get_monotonic_time() >= line->due_us;
}

static bool is_in_background(void) {
  pid_t foreground = tcgetpgrp(STDERR_FILENO);
  return foreground > 0 && foreground != getpgrp();
}

void kl_status_line_show(KlStatusLine *line, const char *format, ...) {
  line->due_us = g_get_monotonic_time() + PAUSE_US;
  if (!line->is_on || is_in_background())
    return;
  va_list arguments;
  va_start(arguments, format);
  g_autofree char *text = g_strdup_vprintf(format, arguments);
  va_end(arguments);
  /* It may hold a name from a user's file, and must stay one line. */
  for (char *at = text; *at != '\0'; at++)
    if (g_ascii_iscntrl(*at))
      *at = ' ';
  fprintf(stderr, KL_STATUS_LINE_ERASER WRAP_OFF "%s" WRAP_ON, text);
  line->is_shown = true;
}

void kl_status_line_erase(KlStatusLine *line) {
  if (line->is_shown)
    fputs(KL_STATUS_LINE_ERASER, stderr);
  line->is_shown = false;
}
