/* Reads an XML tree by a table of what each element may hold. What the table lacks is a warning. */
#pragma once

#include "engine/base/xml.h"

/* Lists of these end with a zeroed element. */
typedef struct KlXmlRule {
  const char *name;
  const char *attributes[16];
  guint required; /* how many of the first attributes are */
  bool repeats;
  bool is_opaque; /* someone else reads it, attributes and all */
  /* May be NULL. An error is reported at the element. */
  bool (*read)(void *data, const KlXmlElement *element, GError **error);
  const struct KlXmlRule *children; /* NULL leaves them to `read` */
} KlXmlRule;

#define KL_XML_RULES(...) ((const KlXmlRule[]){ __VA_ARGS__, { 0 } })
#define KL_XML_NO_CHILDREN ((const KlXmlRule[]){ { 0 } })

void kl_xml_read(const KlXmlElement *element, const KlXmlRule *rule, void *data,
                 KlDiagnostics *diagnostics);

/* Where ignoring an attribute would mislead: each that is not `known` is an error. */
bool kl_xml_check_attributes(const KlXmlElement *element, const char *const *known,
                             const char *code, KlDiagnostics *diagnostics);

/* If the attribute is absent, `whole` stays as it is. */
bool kl_xml_get_whole(const KlXmlElement *element, const char *attribute, int least, int most,
                      int *whole, GError **error);
/* The same, from 1. */
bool kl_xml_get_count(const KlXmlElement *element, const char *attribute, int most, uint32_t *count,
                      GError **error);
