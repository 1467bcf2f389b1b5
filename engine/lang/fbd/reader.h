/* What the parts of the PLCopen reader share. Names of elements are compared without prefixes. */
#pragma once

#include "engine/base/xml.h"
#include "engine/lang/fbd/file.h"

typedef struct {
  KlFbdFile *file;
  KlDiagnostics *diagnostics;
} KlFbdReader;

/* read.c. Those that take an element let it be NULL. */
const char *kl_fbd_get_tag(const KlXmlElement *element);
const KlXmlElement *kl_fbd_find_child(const KlXmlElement *element, const char *tag);
/* The element inside <addData><data name="…">. */
const KlXmlElement *kl_fbd_find_data(const KlXmlElement *element, const char *name);
/* From its opening tag through its closing one. */
KlOrigin kl_fbd_get_span(const KlXmlElement *element);
bool kl_fbd_get_flag(const KlXmlElement *element, const char *attribute);
/* These two give a copy that lives as long as the file; NULL becomes empty. The first leaves out
 * the spaces around the text. */
const char *kl_fbd_keep(const KlFbdReader *reader, const char *text);
const char *kl_fbd_keep_formatted(const KlFbdReader *reader, const KlXmlElement *element);

bool kl_fbd_has_tag(const KlXmlElement *element, const char *tag);
const KlXmlElement *kl_fbd_get_first_child(const KlXmlElement *element);
/* The offset in the file of what is inside an element. */
uint32_t kl_fbd_find_content(const KlXmlElement *element);
/* The <FBD>, <ST> … of a <pou>. */
const KlXmlElement *kl_fbd_find_language(const KlXmlElement *pou);
/* The name of the program of a <pouInstance>; may be NULL. */
const char *kl_fbd_get_started(const KlXmlElement *instance);
/* Those with that tag anywhere under `root`, but not inside a <pou>. */
GPtrArray *kl_fbd_gather(const KlXmlElement *root, const char *tag);

/* read-body.c */
void kl_fbd_read_body(const KlFbdReader *reader, KlDiagram *diagram, const KlXmlElement *xml);
