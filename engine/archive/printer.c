#include "engine/archive/printer.h"

#include "engine/archive/pdf.h"
#include "engine/archive/printed-files.h"

#include <glib/gi18n-lib.h>

enum { MAX_WAITING = 1000 };

/* With no text, it is a sweep of the folder at `path`. */
typedef struct {
  char *path, *title, *text;
  int64_t horizon_us;
} Job;

struct KlPrinter {
  GThreadPool *thread; /* NULL until there is something to print */
  GAsyncQueue *failures;
};

static bool write_file(const Job *job, GError **error) {
  g_autofree char *folder = g_path_get_dirname(job->path);
  /* If this fails, so does the write, which says why. */
  g_mkdir_with_parents(folder, 0777);
  g_autoptr(GBytes) pdf = kl_pdf_from_text(job->title, job->text, error);
  return pdf != NULL && g_file_set_contents(job->path, g_bytes_get_data(pdf, NULL),
                                            (gssize)g_bytes_get_size(pdf), error);
}

static void print(gpointer data, gpointer user_data) {
  Job *job = data;
  KlPrinter *printer = user_data;
  g_autoptr(GError) error = NULL;
  if (job->text == NULL)
    kl_printed_files_sweep(job->path, job->horizon_us);
  else if (!write_file(job, &error))
    g_async_queue_push(printer->failures, g_strdup_printf(_("“%s” could not be printed: %s"),
                                                          job->title, error->message));
  g_free(job->path);
  g_free(job->title);
  g_free(job->text);
  g_free(job);
}

KlPrinter *kl_printer_new(void) {
  KlPrinter *printer = g_new0(KlPrinter, 1);
  printer->failures = g_async_queue_new_full(g_free);
  return printer;
}

void kl_printer_finish(KlPrinter *printer) {
  if (printer->thread != NULL)
    g_thread_pool_free(g_steal_pointer(&printer->thread), FALSE, TRUE);
}

void kl_printer_free(KlPrinter *printer) {
  kl_printer_finish(printer);
  g_async_queue_unref(printer->failures);
  g_free(printer);
}

/* False if too many jobs are waiting. */
static bool make_ready(KlPrinter *printer) {
  if (printer->thread == NULL)
    printer->thread = g_thread_pool_new(print, printer, 1, FALSE, NULL);
  return g_thread_pool_unprocessed(printer->thread) < MAX_WAITING;
}

static bool push(KlPrinter *printer, Job job) {
  return g_thread_pool_push(printer->thread, g_memdup2(&job, sizeof job), NULL);
}

bool kl_printer_queue(KlPrinter *printer, const char *path, const char *title, const char *text) {
  return make_ready(printer) &&
         push(printer,
              (Job){ .path = g_strdup(path), .title = g_strdup(title), .text = g_strdup(text) });
}

void kl_printer_queue_sweep(KlPrinter *printer, const char *folder, int64_t horizon_us) {
  if (make_ready(printer))
    push(printer, (Job){ .path = g_strdup(folder), .horizon_us = horizon_us });
}

char *kl_printer_take_failure(KlPrinter *printer) {
  return g_async_queue_try_pop(printer->failures);
}
