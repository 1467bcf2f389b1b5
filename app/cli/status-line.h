/* A line on standard error that tells how far a command has come. Only a terminal gets it. */
#pragma once

#include <glib.h>
#include <stdbool.h>

#define KL_STATUS_LINE_ERASER "\r\033[K"

typedef struct {
  bool is_on, is_shown;
  gint64 due_us;
} KlStatusLine;

KlStatusLine kl_status_line_begin(void);
/* Whether it is time to show it: not at first, so that quick work has none, then now and then. */
bool kl_status_line_is_due(const KlStatusLine *line);
void kl_status_line_show(KlStatusLine *line, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Before anything else is printed. */
void kl_status_line_erase(KlStatusLine *line);
