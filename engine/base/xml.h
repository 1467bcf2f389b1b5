/* XML as a tree whose elements know where they were written. No DTD, entities or network. */
#pragma once

#include "engine/base/diagnostics.h"

typedef struct {
  char *name;
  GHashTable *attributes; /* string to string */
  GString *text;          /* all that is directly inside it */
  GPtrArray *children;    /* KlXmlElement */
  KlOrigin origin;        /* its opening tag */
  uint32_t last_tag;      /* the offset of its closing tag, or of its only one */
} KlXmlElement;

/* Returns the root, which borrows `source`; NULL after an error. */
KlXmlElement *kl_xml_parse(KlSource *source, KlDiagnostics *diagnostics);
void kl_xml_element_free(KlXmlElement *element);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlXmlElement, kl_xml_element_free)

/* NULL if it has no such attribute. */
const char *kl_xml_get(const KlXmlElement *element, const char *attribute);

/* NULL if the text starts with no declaration that has one. */
char *kl_xml_get_declared_encoding(const char *text);
/* Changes that, if there is one. */
void kl_xml_declare_utf8(GString *text);
