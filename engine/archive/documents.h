/* Printed documents: prepared from a project's templates, kept in the archive, printed to PDF. */
#pragma once

#include "engine/base/service.h"

/* Its one command, which has no content, waits until all is printed and logs what could not be. */
extern const KlServiceClass kl_document_service;

typedef enum {
  KL_DOCUMENT_DONE,
  KL_DOCUMENT_UNKNOWN,
  KL_DOCUMENT_BAD_TIME,
  KL_DOCUMENT_NOT_PREPARED,
} KlDocumentCode;

KlDocumentCode kl_documents_prepare(KlHost *host, int32_t number, int64_t time_us);
/* `back` is 0 for the one that was prepared last. */
KlDocumentCode kl_documents_print(KlHost *host, int32_t number, int back);
