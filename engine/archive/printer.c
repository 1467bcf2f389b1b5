#include "engine/archive/printer.h"

#include "engine/archive/pdf.h"

#include <glib/gi18n-lib.h>

enum { MAX_WAITING = 1000 };

typedef struct {
  char *path, *title, *text;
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
  if (!write_file(job, &error))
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

bool kl_printer_queue(KlPrinter *printer, const char *path, const char *title, const char *text) {
  if (printer->thread == NULL)
    printer->thread = g_thread_pool_new(print, printer, 1, FALSE, NULL);
  if (g_thread_pool_unprocessed(printer->thread) >= MAX_WAITING)
    return false;
  Job job = { .path = g_strdup(path), .title = g_strdup(title), .text = g_strdup(text) };
  return g_thread_pool_push(printer->thread, g_memdup2(&job, sizeof job), NULL);
}

char *kl_printer_take_failure(KlPrinter *printer) {
  return g_async_queue_try_pop(printer->failures);
}
