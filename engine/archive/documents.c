#include "engine/archive/documents.h"

#include "engine/archive/printer.h"
#include "engine/archive/service.h"
#include "engine/archive/template.h"
#include "engine/base/error.h"
#include "engine/base/path.h"
#include "engine/base/source-file.h"
#include "engine/base/time.h"
#include "engine/base/xml-rules.h"

#include <glib/gi18n-lib.h>

enum { MAX_TEMPLATE_BYTES = 1024 * 1024, MAX_NAME_IN_FILE = 60 };

typedef struct {
  uint32_t number;
  char *name;
  KlTemplate *template; /* NULL after an error */
  uint32_t printing;    /* an offset in the image */
} Document;

typedef enum { NOTHING_NEW, QUEUED, QUEUE_FULL, NO_FOLDER } Outcome;

/* The answer to a document's last request to print. */
typedef struct {
  int64_t time_us; /* of the document */
  uint8_t outcome;
  bool is_in_history;
  uint8_t digest[16]; /* of the name and text of its last file */
} Printing;

typedef struct {
  GHashTable *documents; /* number to Document */
} Setup;

typedef struct {
  KlService base;
  KlPrinter *printer;
} Service;

typedef struct {
  const KlPreparation *preparation;
  Setup *setup;
} Reader;

static void free_document(gpointer data) {
  Document *document = data;
  g_free(document->name);
  g_clear_pointer(&document->template, kl_template_free);
  g_free(document);
}

static bool read_document(void *data, const KlXmlElement *element, GError **error) {
  const Reader *reader = data;
  const KlPreparation *preparation = reader->preparation;
  uint32_t number = 0;
  if (!kl_xml_get_count(element, "number", INT32_MAX, &number, error))
    return false;
  if (g_hash_table_contains(reader->setup->documents, GUINT_TO_POINTER(number))) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("there already is a document %u"), number);
    return false;
  }
  g_autofree char *path =
      kl_path_resolve(preparation->project.folder, kl_xml_get(element, "template"), error);
  if (path == NULL)
    return false;
  Document *document = g_new0(Document, 1);
  g_hash_table_insert(reader->setup->documents, GUINT_TO_POINTER(number), document);
  document->number = number;
  static const KlBound bounds[] = { KL_TIME(Printing, time_us),
                                    KL_RANGE(Printing, outcome, 0, NO_FOLDER),
                                    KL_FLAG(Printing, is_in_history),
                                    { 0 } };
  g_autofree char *key = g_strdup_printf("document %u", number);
  document->printing = preparation->allocate(
      preparation, (KlMemory){ .key = key, .size = sizeof(Printing), .bounds = bounds });
  document->name = kl_xml_get(element, "name") != NULL ? g_strdup(kl_xml_get(element, "name"))
                                                       : g_strdup_printf("%u", number);
  g_autoptr(KlSource) source =
      kl_source_read(path, MAX_TEMPLATE_BYTES, NULL, preparation->diagnostics);
  const void *archive = preparation->get_setup(preparation, &kl_archive_service);
  if (source != NULL)
    document->template =
        kl_template_parse(source, preparation, kl_archive_setup_get_recorders(archive));
  return true;
}

static const KlXmlRule documents_rule = {
  .name = "documents",
  .children = KL_XML_RULES({ "document",
                             { "number", "template", "name" },
                             .required = 2,
                             .repeats = true,
                             .read = read_document,
                             .children = KL_XML_NO_CHILDREN }),
};

static void *prepare(const KlPreparation *preparation) {
  if (preparation->element == NULL)
    return NULL;
  Setup *setup = g_new(Setup, 1);
  setup->documents = g_hash_table_new_full(NULL, NULL, NULL, free_document);
  kl_xml_read(preparation->element, &documents_rule, &(Reader){ preparation, setup },
              preparation->diagnostics);
  return setup;
}

static void free_setup(gpointer setup) {
  g_hash_table_unref(((Setup *)setup)->documents);
  g_free(setup);
}

static void start(KlService *service) { ((Service *)service)->printer = kl_printer_new(); }

/* Takes `text`. */
static void say(KlHost *host, KlStatus status, char *text) {
  host->log(host, (KlEvent){ .status = status, .text = text });
  g_free(text);
}

static void report_failures(KlService *service) {
  char *failure = NULL;
  while (!service->host->is_replaying &&
         (failure = kl_printer_take_failure(((Service *)service)->printer)) != NULL)
    say(service->host, KL_STATUS_DIAGNOSTIC, failure);
}

static void settle(KlService *service, const void *command, size_t size) {
  kl_printer_finish(((Service *)service)->printer);
  report_failures(service);
}

static void stop(KlService *service) { kl_printer_free(((Service *)service)->printer); }

const KlServiceClass kl_document_service = {
  .element = "documents",
  .id = "documents",
  .size = sizeof(Service),
  .prepare = prepare,
  .free_setup = free_setup,
  .start = start,
  .apply = settle,
  .end_cycle = report_failures,
  .stop = stop,
};

static const Document *find_document(const KlService *service, int32_t number) {
  return service != NULL ? g_hash_table_lookup(((const Setup *)service->setup)->documents,
                                               GINT_TO_POINTER(number))
                         : NULL;
}

KlDocumentCode kl_documents_prepare(KlHost *host, int32_t number, int64_t time_us) {
  const Document *document = find_document(kl_host_get_service(host, &kl_document_service), number);
  if (document == NULL)
    return KL_DOCUMENT_UNKNOWN;
  /* The text only leaves the controller, so what it reads of the archive needs no journal. */
  if (!host->is_replaying) {
    g_autofree char *text = kl_template_fill(document->template, host, time_us);
    kl_host_add_document(host, number, time_us, text);
  }
  return KL_DOCUMENT_DONE;
}

/* "1 Сводка 2026-03-01 08-00-00.pdf": only what any file system takes. */
static char *name_file(const Document *document, int64_t time_us) {
  GString *name = g_string_new(NULL);
  g_string_printf(name, "%u ", document->number);
  const char *letter = document->name;
  for (int left = MAX_NAME_IN_FILE; left > 0 && *letter != '\0';
       left--, letter = g_utf8_next_char(letter))
    g_string_append_unichar(
        name, g_unichar_isalnum(g_utf8_get_char(letter)) ? g_utf8_get_char(letter) : '_');
  g_autoptr(GDateTime) time = kl_time_to_local(time_us);
  g_autofree char *stamp = time != NULL ? g_date_time_format(time, " %Y-%m-%d %H-%M-%S") : NULL;
  g_string_append_printf(name, "%s.pdf", stamp != NULL ? stamp : "");
  return g_string_free(name, FALSE);
}

/* A program may ask in every cycle for a file that it already has. Returns whether this is new. */
static bool note_file(Printing *printing, const char *name, const char *text) {
  Printing last = *printing;
  gsize size = sizeof printing->digest;
  g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_MD5);
  g_checksum_update(checksum, (const guchar *)name, -1);
  g_checksum_update(checksum, (const guchar *)text, -1);
  g_checksum_get_digest(checksum, printing->digest, &size);
  return memcmp(last.digest, printing->digest, size) != 0;
}

/* NULL if the run has no state folder. */
static char *locate_file(KlHost *host, const char *name) {
  g_autofree char *folder = kl_archive_get_folder(kl_host_get_archive(host));
  return folder != NULL ? g_build_filename(folder, "documents", name, NULL) : NULL;
}

static Outcome print_text(Service *self, const Document *document, const char *name,
                          const char *text) {
  g_autofree char *path = locate_file(self->base.host, name);
  if (path == NULL)
    return NO_FOLDER;
  return kl_printer_queue(self->printer, path, document->name, text) ? QUEUED : QUEUE_FULL;
}

/* From the answer alone, so that a replay logs it too. */
static void report_outcome(KlHost *host, const Document *document, const Printing *printing) {
  if (printing->outcome == NOTHING_NEW)
    return;
  g_autofree char *name = name_file(document, printing->time_us);
  g_autofree char *path = locate_file(host, name);
  g_autofree char *shown = g_utf8_make_valid(path != NULL ? path : name, -1);
  if (printing->outcome == NO_FOLDER)
    say(host, KL_STATUS_INFORMATION,
        g_strdup_printf(_("“%s” is not printed: this run has no state folder"), document->name));
  else if (printing->outcome == QUEUED)
    say(host, KL_STATUS_INFORMATION,
        g_strdup_printf(_("Printing “%s” to %s"), document->name, shown));
  else
    say(host, KL_STATUS_DIAGNOSTIC,
        g_strdup_printf(_("“%s” is not printed: too many documents are waiting"), document->name));
}

typedef struct {
  Service *service;
  const Document *document;
  guint back;
} PrintRequest;

static void print_from_history(void *answer, void *data) {
  const PrintRequest *request = data;
  Printing *printing = answer;
  g_autofree char *text =
      kl_archive_read_document(kl_host_get_archive(request->service->base.host),
                               (int)request->document->number, request->back, &printing->time_us);
  printing->outcome = NOTHING_NEW;
  printing->is_in_history = text != NULL;
  if (text == NULL)
    return;
  g_autofree char *name = name_file(request->document, printing->time_us);
  if (note_file(printing, name, text))
    printing->outcome = print_text(request->service, request->document, name, text);
}

KlDocumentCode kl_documents_print(KlHost *host, int32_t number, int back) {
  KlService *service = kl_host_get_service(host, &kl_document_service);
  PrintRequest request = { (Service *)service, find_document(service, number), (guint)back };
  if (request.document == NULL)
    return KL_DOCUMENT_UNKNOWN;
  if (back < 0)
    return KL_DOCUMENT_NOT_PREPARED;
  Printing *printing = (Printing *)(host->image + request.document->printing);
  host->ask(host, printing, sizeof *printing, print_from_history, &request);
  report_outcome(host, request.document, printing);
  return printing->is_in_history ? KL_DOCUMENT_DONE : KL_DOCUMENT_NOT_PREPARED;
}
