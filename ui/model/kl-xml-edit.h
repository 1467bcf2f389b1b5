/* Small changes to XML as text, so that its comments and layout stay. `element` was parsed from
 * `text`; after a change, only elements that end before it still fit. */
#pragma once

#include "engine/base/xml.h"

/* A NULL `value` takes the attribute away. */
void kl_xml_edit_set(GString *text, const KlXmlElement *element, const char *name,
                     const char *value);
/* Adds lines of markup as its last children, indented to suit. */
void kl_xml_edit_append(GString *text, const KlXmlElement *element, const char *lines);
void kl_xml_edit_remove(GString *text, const KlXmlElement *element);
