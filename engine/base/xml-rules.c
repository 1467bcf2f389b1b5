#include "engine/base/xml-rules.h"

#include "engine/base/error.h"
#include "engine/base/name.h"
#include "engine/base/value.h"

#include <glib/gi18n-lib.h>

/* Each is a warning, or with a code an error. */
static bool report_unknown_attributes(const KlXmlElement *element, const char *const *known,
                                      const char *error_code, KlDiagnostics *diagnostics) {
  bool are_all_known = true;
  g_autoptr(GList) names =
      g_list_sort(g_hash_table_get_keys(element->attributes), (GCompareFunc)g_strcmp0);
  for (const GList *item = names; item != NULL; item = item->next) {
    const char *name = item->data;
    if (g_strv_contains(known, name))
      continue;
    if (error_code != NULL)
      kl_diagnostics_error(diagnostics, element->origin, error_code,
                           _("<%s> has no attribute “%s”"), element->name, name);
    else
      kl_diagnostics_warning(diagnostics, element->origin, "unknown-setting",
                             _("<%s> has no setting “%s”; it is ignored"), element->name, name);
    KlSuggestion suggestion;
    kl_suggestion_init(&suggestion, name);
    for (const char *const *candidate = known; *candidate != NULL; candidate++)
      kl_suggestion_offer(&suggestion, *candidate);
    kl_diagnostics_suggest(diagnostics, suggestion.best);
    are_all_known = false;
  }
  return are_all_known;
}

bool kl_xml_check_attributes(const KlXmlElement *element, const char *const *known,
                             const char *code, KlDiagnostics *diagnostics) {
  return report_unknown_attributes(element, known, code, diagnostics);
}

/* Warns if there is none. */
static const KlXmlRule *find_rule(KlDiagnostics *diagnostics, const KlXmlRule *parent,
                                  const KlXmlElement *element) {
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, element->name);
  for (const KlXmlRule *rule = parent->children; rule->name != NULL; rule++) {
    if (g_str_equal(rule->name, element->name))
      return rule;
    kl_suggestion_offer(&suggestion, rule->name);
  }
  kl_diagnostics_warning(diagnostics, element->origin, "unknown-element",
                         _("<%s> is not known inside <%s>, and is ignored"), element->name,
                         parent->name);
  kl_diagnostics_suggest(diagnostics, suggestion.best);
  return NULL;
}

static bool check_required(const KlXmlElement *element, const KlXmlRule *rule, GError **error) {
  for (guint i = 0; i < rule->required; i++) {
    if (kl_xml_get(element, rule->attributes[i]) == NULL) {
      g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("<%s> needs “%s”"), element->name,
                  rule->attributes[i]);
      return false;
    }
  }
  return true;
}

void kl_xml_read(const KlXmlElement *element, const KlXmlRule *rule, void *data,
                 KlDiagnostics *diagnostics) {
  if (rule->is_opaque)
    return;
  report_unknown_attributes(element, rule->attributes, NULL, diagnostics);
  g_autoptr(GError) error = NULL;
  if (!check_required(element, rule, &error) ||
      (rule->read != NULL && !rule->read(data, element, &error)))
    kl_diagnostics_error(diagnostics, element->origin, "bad-setting", "%s", error->message);

  guint seen = 0;
  for (guint i = 0; rule->children != NULL && i < element->children->len; i++) {
    const KlXmlElement *child = element->children->pdata[i];
    const KlXmlRule *child_rule = find_rule(diagnostics, rule, child);
    if (child_rule == NULL)
      continue;
    guint bit = 1U << (child_rule - rule->children);
    if ((seen & bit) != 0 && !child_rule->repeats)
      kl_diagnostics_error(diagnostics, child->origin, "duplicate-element",
                           _("<%s> may be given only once"), child->name);
    else
      kl_xml_read(child, child_rule, data, diagnostics);
    seen |= bit;
  }
}

bool kl_xml_get_whole(const KlXmlElement *element, const char *attribute, int least, int most,
                      int *whole, GError **error) {
  const char *text = kl_xml_get(element, attribute);
  if (text == NULL)
    return true;
  KlValue value;
  if (!kl_value_parse(KL_TYPE_I64, text, &value, NULL) || value.integer < least ||
      value.integer > most) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("“%s” must be a whole number from %d to %d, not “%s”"), attribute, least, most,
                text);
    return false;
  }
  *whole = (int)value.integer;
  return true;
}

bool kl_xml_get_count(const KlXmlElement *element, const char *attribute, int most, uint32_t *count,
                      GError **error) {
  int whole = (int)*count;
  bool is_read = kl_xml_get_whole(element, attribute, 1, most, &whole, error);
  *count = (uint32_t)whole;
  return is_read;
}
