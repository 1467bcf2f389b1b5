/* Writes PDF files on a thread of its own. Use it from one thread. */
#pragma once

#include <glib.h>
#include <stdbool.h>

typedef struct KlPrinter KlPrinter;

KlPrinter *kl_printer_new(void);
/* Waits for what was queued. */
void kl_printer_finish(KlPrinter *printer);
void kl_printer_free(KlPrinter *printer);

/* Makes the folder if need be. Returns false, doing nothing, if too many files are waiting. */
bool kl_printer_queue(KlPrinter *printer, const char *path, const char *title, const char *text);
/* The message of a file that could not be written, or NULL. */
char *kl_printer_take_failure(KlPrinter *printer);
