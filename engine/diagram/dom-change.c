/* Changes that keep a file indented as it is, and in the order of the PLCopen schema. */
#include "engine/diagram/dom.h"

#include <math.h>
#include <string.h>

#define XHTML ((const xmlChar *)"http://www.w3.org/1999/xhtml")

void kl_dom_set(xmlNode *node, const char *attribute, const char *value) {
  xmlAttr *old = xmlHasNsProp(node, (const xmlChar *)attribute, NULL);
  if (g_strcmp0(old != NULL ? kl_dom_get(node, attribute) : NULL, value) == 0)
    return;
  if (value != NULL)
    xmlSetProp(node, (const xmlChar *)attribute, (const xmlChar *)value);
  else
    xmlRemoveProp(old);
  kl_dom_touch(node, true);
}

/* The schema's decimals have no exponent. */
void kl_dom_set_number(xmlNode *node, const char *attribute, double value) {
  if (kl_dom_get(node, attribute)[0] != '\0' && kl_dom_get_number(node, attribute) == value)
    return;
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  g_ascii_formatd(text, sizeof text, value == floor(value) ? "%.0f" : "%.3f", value + 0.0);
  kl_dom_set(node, attribute, text);
}

static void discard(xmlNode *node) {
  xmlUnlinkNode(node);
  kl_dom_bury(node);
}

static void clear(xmlNode *node) {
  while (node->children != NULL)
    discard(node->children);
  kl_dom_touch(node, false);
}

static xmlNode *new_text(const xmlNode *neighbour, const char *text) {
  return xmlNewDocText(neighbour->doc, (const xmlChar *)text);
}

void kl_dom_set_text(xmlNode *node, const char *text) {
  g_autofree char *old = kl_dom_dup_text(node);
  if (g_str_equal(old, text))
    return;
  clear(node);
  if (text[0] != '\0')
    xmlAddChild(node, new_text(node, text));
}

static bool is_space(const xmlNode *node) {
  return node != NULL && node->type == XML_TEXT_NODE && xmlIsBlankNode(node);
}

/* The line end and spaces before an element; empty if it shares its line. */
static const char *get_indent(const xmlNode *node) {
  if (node->parent->type != XML_ELEMENT_NODE)
    return "\n";
  const char *line = is_space(node->prev) ? strrchr((char *)node->prev->content, '\n') : NULL;
  return line != NULL ? line : "";
}

static char *make_inner_indent(xmlNode *parent) {
  if (xmlFirstElementChild(parent) != NULL)
    return g_strdup(get_indent(xmlFirstElementChild(parent)));
  const char *own = get_indent(parent);
  const xmlNode *first = xmlFirstElementChild(xmlDocGetRootElement(parent->doc));
  const char *step = first != NULL ? get_indent(first) : "";
  return g_strconcat(own, own[0] != '\0' && step[0] != '\0' ? step + 1 : "", NULL);
}

/* Any tag that is not listed is one of many of a kind, and goes just before <addData>. */
static size_t get_rank(const xmlNode *node) {
  static const char *const order[] = {
    "fileHeader",
    "contentHeader",
    "types",
    "instances",
    "dataTypes",
    "pous",
    "interface",
    "actions",
    "transitions",
    "body",
    "type",
    "initialValue",
    "position",
    "relPosition",
    "inputVariables",
    "inOutVariables",
    "outputVariables",
    "connectionPointIn",
    "connectionPointOut",
    "connection",
    "expression",
    "content",
    "",
    "addData",
    "documentation",
  };
  size_t unlisted = 0;
  for (size_t rank = 0; rank < G_N_ELEMENTS(order); rank++) {
    if (kl_dom_is(node, order[rank]))
      return rank;
    unlisted = order[rank][0] == '\0' ? rank : unlisted;
  }
  return unlisted;
}

static xmlNode *find_follower(xmlNode *parent, const xmlNode *node) {
  xmlNode *follower = NULL;
  for (xmlNode *child = xmlLastElementChild(parent);
       child != NULL && get_rank(child) > get_rank(node); child = xmlPreviousElementSibling(child))
    follower = child;
  return follower;
}

static void add_space_before(xmlNode *node, const char *space) {
  if (space[0] != '\0')
    xmlAddPrevSibling(node, new_text(node, space));
}

static void append(xmlNode *parent, xmlNode *node) {
  xmlNode *last = is_space(parent->last) ? parent->last->prev : parent->last;
  if (last != NULL) {
    xmlAddNextSibling(last, node);
    return;
  }
  clear(parent);
  xmlAddChild(parent, node);
  if (get_indent(parent)[0] != '\0')
    xmlAddChild(parent, new_text(parent, get_indent(parent)));
}

static xmlNode *insert(xmlNode *parent, xmlNode *before, xmlNode *node) {
  g_autofree char *indent = make_inner_indent(parent);
  if (before != NULL)
    xmlAddPrevSibling(before, node);
  else
    append(parent, node);
  add_space_before(before != NULL ? before : node, indent);
  kl_dom_touch(parent, false);
  return node;
}

static xmlNode *new_element(const xmlNode *parent, const xmlChar *tag) {
  return xmlNewDocNode(parent->doc, parent->ns, tag, NULL);
}

xmlNode *kl_dom_add(xmlNode *parent, xmlNode *before, const char *tag) {
  xmlNode *node = new_element(parent, (const xmlChar *)tag);
  return insert(parent, before != NULL ? before : find_follower(parent, node), node);
}

xmlNode *kl_dom_ensure(xmlNode *parent, const char *tag) {
  xmlNode *child = kl_dom_find(parent, tag);
  return child != NULL ? child : kl_dom_add(parent, NULL, tag);
}

void kl_dom_set_formatted(xmlNode *node, const char *text) {
  g_autofree char *old = g_strstrip(kl_dom_dup_text(node));
  xmlNode *holder = xmlFirstElementChild(node);
  if (holder != NULL && g_str_equal(old, text))
    return;
  if (holder == NULL || xmlNextElementSibling(holder) != NULL) {
    clear(node);
    holder = kl_dom_add(node, NULL, "p");
    xmlNs *xhtml = xmlSearchNsByHref(node->doc, node, XHTML);
    xmlSetNs(holder, xhtml != NULL ? xhtml : xmlNewNs(holder, XHTML, (const xmlChar *)"xhtml"));
  }
  kl_dom_set_text(holder, text);
}

static xmlNode *copy_attributes(xmlNode *node, const xmlNode *model) {
  for (const xmlAttr *attribute = model->properties; attribute != NULL;
       attribute = attribute->next) {
    const xmlNs *wanted = attribute->ns;
    xmlNs *own = wanted != NULL ? xmlSearchNsByHref(node->doc, node, wanted->href) : NULL;
    if (wanted != NULL && (own == NULL || own->prefix == NULL))
      own = xmlNewNs(node, wanted->href, wanted->prefix);
    xmlSetNsProp(node, own, attribute->name,
                 attribute->children != NULL ? attribute->children->content : NULL);
  }
  return node;
}

static const xmlChar *get_namespace(const xmlNode *node) {
  return node->ns != NULL ? node->ns->href : NULL;
}

xmlNode *kl_dom_import(xmlNode *parent, const xmlNode *foreign) {
  if (!xmlStrEqual(get_namespace(foreign), get_namespace(xmlDocGetRootElement(foreign->doc))))
    return insert(parent, NULL, xmlDocCopyNode((xmlNode *)foreign, parent->doc, 1));
  xmlNode *node =
      copy_attributes(insert(parent, NULL, new_element(parent, foreign->name)), foreign);
  bool has_elements = xmlFirstElementChild((xmlNode *)foreign) != NULL;
  for (xmlNode *child = foreign->children; child != NULL; child = child->next) {
    if (child->type == XML_ELEMENT_NODE)
      kl_dom_import(node, child);
    else if (has_elements && child->type == XML_COMMENT_NODE)
      insert(node, NULL, xmlDocCopyNode(child, node->doc, 1));
    else if (!has_elements || !is_space(child))
      xmlAddChild(node, xmlDocCopyNode(child, node->doc, 1));
  }
  return node;
}

static void detach(xmlNode *node) {
  xmlNode *parent = node->parent;
  if (is_space(node->prev))
    discard(node->prev);
  xmlUnlinkNode(node);
  if (parent->children == parent->last && is_space(parent->last))
    discard(parent->last);
  kl_dom_touch(parent, false);
}

void kl_dom_move(xmlNode *node, xmlNode *parent, xmlNode *before) {
  if (node == before || (node->parent == parent && xmlNextElementSibling(node) == before))
    return;
  bool leaves = node->parent != parent;
  detach(node);
  insert(parent, before != NULL ? before : find_follower(parent, node), node);
  /* Its old parent may have declared a namespace that it uses. */
  const xmlNs *declared = node->nsDef;
  if (leaves)
    xmlDOMWrapReconcileNamespaces(NULL, node, 0);
  if (node->nsDef != declared)
    kl_dom_touch(node, true);
}

void kl_dom_remove(xmlNode *node) {
  if (node == NULL || node->parent == NULL)
    return;
  detach(node);
  kl_dom_bury(node);
}

void kl_dom_prune(xmlNode *node) {
  if (node != NULL && node->children == NULL)
    kl_dom_remove(node);
}
