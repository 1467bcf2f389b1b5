/* A PLCopen file as libxml2's tree, which is written back with the very bytes of all that has not
 * changed. Change it only through these functions. Tags are compared without prefixes, and those
 * that look for something take NULL. */
#pragma once

#include <glib.h>
#include <libxml/tree.h>
#include <stdbool.h>

typedef struct KlDom KlDom;

/* Borrows `text`, which kl_xml_parse() must have accepted: that is what refuses a DTD. With
 * `keeps_cdata` false, such sections become plain text. */
KlDom *kl_dom_new(const char *text, bool keeps_cdata);
void kl_dom_free(KlDom *dom);
G_DEFINE_AUTOPTR_CLEANUP_FUNC(KlDom, kl_dom_free)

xmlNode *kl_dom_get_root(const KlDom *dom);
/* It grows with each change. */
guint kl_dom_get_revision(const KlDom *dom);
char *kl_dom_write(const KlDom *dom);

#define KL_DOM_FOR_EACH(child, parent)                                    \
  for (xmlNode * (child) = xmlFirstElementChild(parent); (child) != NULL; \
       (child) = xmlNextElementSibling(child))

bool kl_dom_is(const xmlNode *node, const char *tag);
xmlNode *kl_dom_find(xmlNode *parent, const char *tag);
/* xmlNode: those at any depth, but not inside one another. */
GPtrArray *kl_dom_list(xmlNode *ancestor, const char *tag);
/* Empty if it has no such attribute. It lasts until the attribute is set. */
const char *kl_dom_get(const xmlNode *node, const char *attribute);
double kl_dom_get_number(const xmlNode *node, const char *attribute);
char *kl_dom_dup_text(const xmlNode *node);

/* dom-change.c. What is already so is left as it is written. */

/* NULL removes it. */
void kl_dom_set(xmlNode *node, const char *attribute, const char *value);
void kl_dom_set_number(xmlNode *node, const char *attribute, double value);
void kl_dom_set_text(xmlNode *node, const char *text);
/* Of a <content> or a <documentation>, which holds XHTML. */
void kl_dom_set_formatted(xmlNode *node, const char *text);
/* An element on a line of its own. With `before` NULL it goes last of its kind, where the schema
 * wants it. */
xmlNode *kl_dom_add(xmlNode *parent, xmlNode *before, const char *tag);
/* The child, which is added if there is none. */
xmlNode *kl_dom_ensure(xmlNode *parent, const char *tag);
/* Appends a copy of an element of another file, in this one's version of the namespace. */
xmlNode *kl_dom_import(xmlNode *parent, const xmlNode *foreign);
void kl_dom_move(xmlNode *node, xmlNode *parent, xmlNode *before);
/* Takes NULL. The node has no parent then, but lasts as long as the tree. */
void kl_dom_remove(xmlNode *node);
/* Removes it if nothing is left in it. */
void kl_dom_prune(xmlNode *node);

/* For dom-change.c: notes that its attributes, or else its children, have changed. */
void kl_dom_touch(xmlNode *node, bool is_tag);
void kl_dom_bury(xmlNode *node);
