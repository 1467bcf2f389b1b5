/* Reading the tree with the place of each element, and writing it. */
#include "engine/diagram/dom.h"

#include "engine/base/xml.h"

#include "engine/base/arena.h"

#include <libxml/SAX2.h>
#include <libxml/parser.h>
#include <string.h>

/* Where an element was in the text. One that has been added has none. */
typedef struct {
  uint32_t start, tag_end, end; /* `tag_end` is at the “>” or “/>” of its opening tag */
  bool is_changed, is_tag_changed;
} Span;

struct KlDom {
  const char *text;
  xmlDoc *doc;
  KlArena *spans;
  GPtrArray *removed; /* xmlNode */
  guint revision;
};

static void on_start(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes) {
  xmlParserCtxt *context = data;
  KlDom *dom = context->_private;
  xmlSAX2StartElementNs(context, name, prefix, uri, namespace_count, namespaces, attribute_count,
                        defaulted_count, attributes);
  Span *span = context->node->_private = KL_ARENA_NEW(dom->spans, Span, 1);
  span->start = span->tag_end = (uint32_t)xmlByteConsumed(context);
  while (dom->text[span->start] != '<')
    span->start--;
}

static void on_end(void *data, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
  xmlParserCtxt *context = data;
  ((Span *)context->node->_private)->end = (uint32_t)xmlByteConsumed(context);
  xmlSAX2EndElementNs(context, name, prefix, uri);
}

KlDom *kl_dom_new(const char *text, bool keeps_cdata) {
  KlDom *dom = g_new(KlDom, 1);
  *dom = (KlDom){ .text = text,
                  .spans = kl_arena_new(),
                  .removed = g_ptr_array_new_with_free_func((GDestroyNotify)xmlFreeNode) };
  xmlInitParser();
  xmlParserCtxt *context = xmlNewParserCtxt();
  context->_private = dom;
  context->sax->startElementNs = on_start;
  context->sax->endElementNs = on_end;
  /* GtkSourceView has libxml2 drop blanks, for everything on its thread. */
  context->sax->ignorableWhitespace = context->sax->characters;
  /* The limits are those that the text has already passed. */
  dom->doc = xmlCtxtReadMemory(context, text, (int)strlen(text), NULL, NULL,
                               XML_PARSE_NONET | XML_PARSE_IGNORE_ENC | XML_PARSE_HUGE |
                                   XML_PARSE_NOERROR | XML_PARSE_NOWARNING |
                                   (keeps_cdata ? 0 : XML_PARSE_NOCDATA));
  xmlFreeParserCtxt(context);
  g_assert(dom->doc != NULL);
  dom->doc->_private = dom;
  /* Or else Russian letters in attributes would be written as numbers. */
  xmlFree((xmlChar *)dom->doc->encoding);
  dom->doc->encoding = xmlCharStrdup("UTF-8");
  return dom;
}

void kl_dom_free(KlDom *dom) {
  g_ptr_array_unref(dom->removed);
  xmlFreeDoc(dom->doc);
  kl_arena_free(dom->spans);
  g_free(dom);
}

xmlNode *kl_dom_get_root(const KlDom *dom) { return xmlDocGetRootElement(dom->doc); }

guint kl_dom_get_revision(const KlDom *dom) { return dom->revision; }

void kl_dom_touch(xmlNode *node, bool is_tag) {
  ((KlDom *)node->doc->_private)->revision++;
  if (is_tag && node->_private != NULL)
    ((Span *)node->_private)->is_tag_changed = true;
  for (; node != NULL && node->type == XML_ELEMENT_NODE; node = node->parent)
    if (node->_private != NULL)
      ((Span *)node->_private)->is_changed = true;
}

void kl_dom_bury(xmlNode *node) { g_ptr_array_add(((KlDom *)node->doc->_private)->removed, node); }

bool kl_dom_is(const xmlNode *node, const char *tag) {
  return node != NULL && node->type == XML_ELEMENT_NODE && g_str_equal(node->name, tag);
}

xmlNode *kl_dom_find(xmlNode *parent, const char *tag) {
  KL_DOM_FOR_EACH(child, parent) {
    if (kl_dom_is(child, tag))
      return child;
  }
  return NULL;
}

static void gather(xmlNode *parent, const char *tag, GPtrArray *found) {
  KL_DOM_FOR_EACH(child, parent) {
    if (kl_dom_is(child, tag))
      g_ptr_array_add(found, child);
    else
      gather(child, tag, found);
  }
}

GPtrArray *kl_dom_list(xmlNode *ancestor, const char *tag) {
  GPtrArray *found = g_ptr_array_new();
  gather(ancestor, tag, found);
  return found;
}

const char *kl_dom_get(const xmlNode *node, const char *attribute) {
  const xmlAttr *found = xmlHasNsProp(node, (const xmlChar *)attribute, NULL);
  return found != NULL && found->children != NULL ? (const char *)found->children->content : "";
}

double kl_dom_get_number(const xmlNode *node, const char *attribute) {
  return g_ascii_strtod(kl_dom_get(node, attribute), NULL);
}

char *kl_dom_dup_text(const xmlNode *node) {
  xmlChar *content = xmlNodeGetContent(node);
  char *text = g_strdup(content != NULL ? (const char *)content : "");
  xmlFree(content);
  return text;
}

typedef struct {
  const KlDom *dom;
  GString *out;
  const char *code_page; /* that the file is saved in, or NULL for Unicode */
} Writer;

static void copy(const Writer *writer, uint32_t start, uint32_t end) {
  g_string_append_len(writer->out, writer->dom->text + start, end - start);
}

/* A character that the file's code page lacks goes by its number. */
static void append_encodable(const Writer *writer, const char *text) {
  for (const char *at = text; *at != '\0'; at = g_utf8_next_char(at)) {
    gssize size = g_utf8_next_char(at) - at;
    g_autofree char *encoded =
        size > 1 ? g_convert(at, size, writer->code_page, "UTF-8", NULL, NULL, NULL) : NULL;
    if (size == 1 || encoded != NULL)
      g_string_append_len(writer->out, at, size);
    else
      g_string_append_printf(writer->out, "&#%u;", g_utf8_get_char(at));
  }
}

static void dump(const Writer *writer, xmlNode *node) {
  if (node->type == XML_TEXT_NODE && node->content[strspn((char *)node->content, " \t\n")] == 0) {
    g_string_append(writer->out, (const char *)node->content);
    return;
  }
  xmlBuffer *buffer = xmlBufferCreate();
  xmlNodeDump(buffer, node->doc, node, 0, 0);
  if (writer->code_page != NULL)
    append_encodable(writer, (const char *)xmlBufferContent(buffer));
  else
    g_string_append(writer->out, (const char *)xmlBufferContent(buffer));
  xmlBufferFree(buffer);
}

/* Without its “>” or “/>”. */
static void write_tag(const Writer *writer, xmlNode *node, const Span *span) {
  if (span != NULL && !span->is_tag_changed) {
    copy(writer, span->start, span->tag_end);
  } else {
    xmlNode *children = g_steal_pointer(&node->children);
    dump(writer, node);
    node->children = children;
    g_string_truncate(writer->out, writer->out->len - strlen("/>"));
    if (span != NULL && writer->dom->text[span->tag_end - 1] == ' ')
      g_string_append_c(writer->out, ' ');
  }
  /* The space of “<a />” has no place in “<a>”. */
  if (span != NULL && node->children != NULL && writer->dom->text[span->tag_end] == '/')
    while (g_ascii_isspace(writer->out->str[writer->out->len - 1]))
      g_string_truncate(writer->out, writer->out->len - 1);
}

static void write_node(const Writer *writer, xmlNode *node) {
  const Span *span = node->_private;
  if (node->type != XML_ELEMENT_NODE) {
    dump(writer, node);
    return;
  }
  if (span != NULL && !span->is_changed) {
    copy(writer, span->start, span->end);
    return;
  }
  write_tag(writer, node, span);
  g_string_append(writer->out, node->children != NULL ? ">" : "/>");
  if (node->children == NULL)
    return;
  for (xmlNode *child = node->children; child != NULL; child = child->next)
    write_node(writer, child);
  g_string_append(writer->out, "</");
  if (node->ns != NULL && node->ns->prefix != NULL)
    g_string_append_printf(writer->out, "%s:", (const char *)node->ns->prefix);
  g_string_append_printf(writer->out, "%s>", (const char *)node->name);
}

char *kl_dom_write(const KlDom *dom) {
  g_autofree char *encoding = kl_xml_get_declared_encoding(dom->text);
  bool is_narrow = encoding != NULL && g_ascii_strncasecmp(encoding, "UTF", 3) != 0;
  /* A file of plain ASCII is saved in UTF-8, whatever it declares. */
  bool is_saved_so = is_narrow && !g_str_is_ascii(dom->text);
  const Writer writer = { dom, g_string_sized_new(strlen(dom->text)),
                          is_saved_so ? encoding : NULL };
  xmlNode *root = kl_dom_get_root(dom);
  const Span *span = root->_private;
  copy(&writer, 0, span->start);
  write_node(&writer, root);
  g_string_append(writer.out, dom->text + span->end);
  if (is_narrow && !is_saved_so && !g_str_is_ascii(writer.out->str))
    kl_xml_declare_utf8(writer.out);
  return g_string_free(writer.out, FALSE);
}
