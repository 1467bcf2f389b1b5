#include "engine/base/xml.h"

#include "engine/base/limits.h"

#include <glib/gi18n-lib.h>
#include <libxml/parser.h>
#include <string.h>

/* An element takes some 500 bytes here, and as few as 4 in the file. */
enum { MAX_NODES = 2000000, MAX_ATTRIBUTES = 1000 };

typedef struct {
  KlSource *source;
  KlDiagnostics *diagnostics;
  xmlParserCtxt *context;
  KlXmlElement *root;
  KlXmlElement *open[KL_MAX_NESTING];
  guint depth, node_count;
  bool has_failed;
} Parser;

void kl_xml_element_free(KlXmlElement *element) {
  g_free(element->name);
  g_hash_table_unref(element->attributes);
  g_string_free(element->text, TRUE);
  g_ptr_array_unref(element->children);
  g_free(element);
}

static void free_child(gpointer element) { kl_xml_element_free(element); }

const char *kl_xml_get(const KlXmlElement *element, const char *attribute) {
  return g_hash_table_lookup(element->attributes, attribute);
}

static Parser *parser_of(void *context) { return ((xmlParserCtxt *)context)->_private; }

static uint32_t current_offset(const Parser *parser) {
  long offset = xmlByteConsumed(parser->context);
  return (uint32_t)CLAMP(offset, 0, (long)kl_source_get_length(parser->source));
}

/* The tag that has just been read. No “<” can be inside one. */
static KlOrigin current_tag(const Parser *parser) {
  const char *text = kl_source_get_text(parser->source);
  uint32_t end = current_offset(parser);
  uint32_t start = end > 0 ? end - 1 : 0;
  while (start > 0 && text[start] != '<')
    start--;
  return (KlOrigin){ parser->source, start, end - start };
}

static void fail(Parser *parser, KlOrigin origin, const char *message) {
  if (!parser->has_failed)
    kl_diagnostics_error(parser->diagnostics, origin, "bad-xml", "%s", message);
  parser->has_failed = true;
}

static void on_error(void *context, const xmlError *error) {
  Parser *parser = parser_of(context);
  if (error->level < XML_ERR_ERROR || parser->has_failed)
    return;
  g_autofree char *cause = g_strstrip(g_utf8_make_valid(error->message, -1));
  g_autofree char *message =
      g_strdup_printf(_("the XML is malformed: %s"), g_strdelimit(cause, "\n", ' '));
  fail(parser, (KlOrigin){ parser->source, current_offset(parser), 0 }, message);
}

static void on_doctype(void *context, const xmlChar *name, const xmlChar *external_id,
                       const xmlChar *system_id) {
  Parser *parser = parser_of(context);
  fail(parser, current_tag(parser), _("a DOCTYPE is not allowed here"));
  xmlStopParser(context);
}

static char *qualify(const xmlChar *prefix, const xmlChar *name) {
  return prefix != NULL ? g_strconcat((const char *)prefix, ":", name, NULL)
                        : g_strdup((const char *)name);
}

static char *describe_excess(const Parser *parser) {
  if (parser->depth == KL_MAX_NESTING)
    return g_strdup_printf(_("elements are nested deeper than the limit of %d"), KL_MAX_NESTING);
  if (parser->node_count > MAX_NODES)
    return g_strdup_printf(_("the file passes the limit of %d elements and attributes"), MAX_NODES);
  return NULL;
}

static void on_start(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri,
                     int namespace_count, const xmlChar **namespaces, int attribute_count,
                     int defaulted_count, const xmlChar **attributes) {
  enum { LOCAL_NAME, PREFIX, URI, VALUE, VALUE_END, ATTRIBUTE_SIZE };
  Parser *parser = parser_of(context);
  parser->node_count += 1 + (guint)attribute_count;
  g_autofree char *excess = describe_excess(parser);
  if (excess != NULL) {
    fail(parser, current_tag(parser), excess);
    xmlStopParser(context);
    return;
  }
  KlXmlElement *element = g_new(KlXmlElement, 1);
  *element = (KlXmlElement){
    .name = qualify(prefix, name),
    .attributes = g_hash_table_new_full(g_str_hash, g_str_equal, g_free, g_free),
    .text = g_string_new(NULL),
    .children = g_ptr_array_new_with_free_func(free_child),
    .origin = current_tag(parser),
  };
  for (int i = 0; i < attribute_count; i++, attributes += ATTRIBUTE_SIZE)
    g_hash_table_insert(
        element->attributes, qualify(attributes[PREFIX], attributes[LOCAL_NAME]),
        g_strndup((const char *)attributes[VALUE], attributes[VALUE_END] - attributes[VALUE]));
  if (parser->depth > 0)
    g_ptr_array_add(parser->open[parser->depth - 1]->children, element);
  else
    parser->root = element;
  parser->open[parser->depth++] = element;
}

static void on_end(void *context, const xmlChar *name, const xmlChar *prefix, const xmlChar *uri) {
  Parser *parser = parser_of(context);
  parser->open[--parser->depth]->last_tag = current_tag(parser).offset;
}

static void on_text(void *context, const xmlChar *text, int size) {
  Parser *parser = parser_of(context);
  if (parser->depth > 0)
    g_string_append_len(parser->open[parser->depth - 1]->text, (const char *)text, size);
}

/* Reads no further than the next “<”, which no tag can hold. */
static guint count_attributes(const char *tag) {
  guint count = 0;
  char quote = '\0';
  for (const char *at = tag + 1; *at != '\0' && *at != '<' && (quote != '\0' || *at != '>'); at++) {
    if (quote != '\0')
      quote = *at == quote ? '\0' : quote;
    else if (*at == '"' || *at == '\'')
      quote = *at;
    else
      count += *at == '=';
  }
  return count;
}

/* Passes over a comment, a CDATA section or an instruction, which may hold anything. */
static const char *find_tag(const char *at) {
  while (at != NULL && (at = strchr(at, '<')) != NULL && (at[1] == '!' || at[1] == '?'))
    at = strstr(at + 1, at[1] == '?' ? "?>" : at[2] == '-' ? "-->" : "]]>");
  return at;
}

/* libxml2 compares each attribute of a tag with all the others before it hands the tag over. */
static bool check_attribute_counts(KlSource *source, KlDiagnostics *diagnostics) {
  const char *text = kl_source_get_text(source), *tag = find_tag(text);
  while (tag != NULL && count_attributes(tag) <= MAX_ATTRIBUTES)
    tag = find_tag(tag + 1);
  if (tag != NULL)
    kl_diagnostics_error(diagnostics, (KlOrigin){ source, (uint32_t)(tag - text), 1 }, "bad-xml",
                         _("this element has more than the limit of %d attributes"),
                         MAX_ATTRIBUTES);
  return tag == NULL;
}

KlXmlElement *kl_xml_parse(KlSource *source, KlDiagnostics *diagnostics) {
  if (!check_attribute_counts(source, diagnostics))
    return NULL;
  xmlInitParser();
  Parser parser = { .source = source, .diagnostics = diagnostics, .context = xmlNewParserCtxt() };
  parser.context->_private = &parser;
  *parser.context->sax = (xmlSAXHandler){
    .initialized = XML_SAX2_MAGIC,
    .internalSubset = on_doctype,
    .startElementNs = on_start,
    .endElementNs = on_end,
    .characters = on_text,
    .ignorableWhitespace = on_text,
    .serror = (xmlStructuredErrorFunc)on_error, /* its const came with libxml2 2.12 */
  };
  /* The text is already UTF-8, and with no DTD the only entities are the likes of &amp;.
   * The limits here replace libxml2's, which refuse some files of 10 MB as malformed. */
  xmlCtxtReadMemory(parser.context, kl_source_get_text(source), (int)kl_source_get_length(source),
                    NULL, NULL,
                    XML_PARSE_NONET | XML_PARSE_IGNORE_ENC | XML_PARSE_NOENT | XML_PARSE_HUGE);
  xmlFreeParserCtxt(parser.context);

  g_autoptr(KlXmlElement) root = parser.root;
  if (root == NULL)
    fail(&parser, (KlOrigin){ .source = source }, _("the file is empty"));
  return parser.has_failed ? NULL : g_steal_pointer(&root);
}

/* The encoding in the declaration, and its offset; NULL if there is none. */
static char *find_encoding(const char *text, gssize *offset) {
  const char *end = g_str_has_prefix(text, "<?xml ") ? strstr(text, "?>") : NULL;
  const char *name = end != NULL ? g_strstr_len(text, end - text, "encoding") : NULL;
  if (name == NULL)
    return NULL;
  name += strcspn(name, "\"'") + 1;
  *offset = name - text;
  return g_strndup(name, strcspn(name, "\"'"));
}

char *kl_xml_get_declared_encoding(const char *text) {
  gssize offset = 0;
  return find_encoding(text, &offset);
}

void kl_xml_declare_utf8(GString *text) {
  gssize offset = 0;
  g_autofree char *encoding = find_encoding(text->str, &offset);
  if (encoding != NULL)
    g_string_insert(g_string_erase(text, offset, (gssize)strlen(encoding)), offset, "UTF-8");
}
