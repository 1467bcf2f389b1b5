#include "ui/model/kl-xml-edit.h"

#define SPACES " \t\r\n"

static void splice(GString *text, size_t start, size_t end, const char *with) {
  g_string_insert(g_string_erase(text, (gssize)start, (gssize)(end - start)), (gssize)start, with);
}

typedef struct {
  size_t start, name, quote, end; /* it starts with the spaces before it */
} Attribute;

/* With no such attribute, `name` is at the tag's “>” or “/>”, and the rest where one would go. */
static Attribute find_attribute(const char *text, const KlXmlElement *element, const char *name) {
  size_t at = element->origin.offset + 1 + strlen(element->name);
  while (true) {
    Attribute found = { at, at + strspn(text + at, SPACES), at, at };
    const char *word = text + found.name;
    if (*word == '/' || *word == '>')
      return found;
    found.quote = found.name + strcspn(word, "\"'");
    found.end = at = (size_t)(strchr(text + found.quote + 1, text[found.quote]) + 1 - text);
    if (name != NULL && strcspn(word, "=" SPACES) == strlen(name) && g_str_has_prefix(word, name))
      return found;
  }
}

void kl_xml_edit_set(GString *text, const KlXmlElement *element, const char *name,
                     const char *value) {
  Attribute old = find_attribute(text->str, element, name);
  if (value == NULL) {
    splice(text, old.start, old.end, "");
    return;
  }
  g_autofree char *markup = old.start == old.end
                                ? g_markup_printf_escaped(" %s=\"%s\"", name, value)
                                : g_markup_printf_escaped("\"%s\"", value);
  splice(text, old.quote, old.end, markup);
}

static size_t skip_back(const char *text, size_t offset, const char *characters) {
  while (offset > 0 && strchr(characters, text[offset - 1]) != NULL)
    offset--;
  return offset;
}

static char *dup_line_start(const char *text, const KlXmlElement *element) {
  size_t start = skip_back(text, element->origin.offset, " \t");
  return g_strdup_printf("\n%.*s", (int)(element->origin.offset - start), text + start);
}

void kl_xml_edit_append(GString *text, const KlXmlElement *element, const char *lines) {
  g_autofree char *outer = dup_line_start(text->str, element);
  g_autofree char *inner = element->children->len > 0
                               ? dup_line_start(text->str, element->children->pdata[0])
                               : g_strconcat(outer, "  ", NULL);
  g_autoptr(GString) markup = g_string_append(g_string_new("\n"), lines);
  g_string_replace(markup, "\n", inner, 0);
  g_string_append(markup, outer);
  Attribute tail = find_attribute(text->str, element, NULL);
  if (text->str[tail.name] == '/') {
    g_string_append_printf(g_string_prepend_c(markup, '>'), "</%s>", element->name);
    splice(text, tail.start, tail.name + strlen("/>"), markup->str);
  } else {
    splice(text, skip_back(text->str, element->last_tag, SPACES), element->last_tag, markup->str);
  }
}

void kl_xml_edit_remove(GString *text, const KlXmlElement *element) {
  size_t last = find_attribute(text->str, element, NULL).name;
  if (text->str[last] != '/')
    last = element->last_tag;
  size_t start = skip_back(text->str, element->origin.offset, " \t");
  size_t end = last + strcspn(text->str + last, ">") + 1;
  bool has_own_lines = start > 0 && text->str[start - 1] == '\n' && text->str[end] == '\n';
  splice(text, has_own_lines ? start - 1 : element->origin.offset, end, "");
}
