#include "engine/mimic/mimic.h"

#include "engine/base/error.h"
#include "engine/base/name.h"
#include "engine/base/number.h"
#include "engine/base/path.h"
#include "engine/base/source-file.h"
#include "engine/base/time.h"
#include "engine/base/xml-rules.h"
#include "engine/diagram/rect.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

static bool parse_within(const char *name, const char *text, double least, double most,
                         double *number, GError **error) {
  if (kl_number_parse(text, number, NULL) && *number >= least && *number <= most)
    return true;
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” must be a number from %g to %g, not “%s”"),
              name, least, most, text);
  return false;
}

static bool parse_choice(const KlMimicProperty *property, const char *text, double *number,
                         GError **error) {
  g_autoptr(GString) known = g_string_new(NULL);
  for (int i = 0; property->choices[i].id != NULL; i++) {
    *number = i;
    if (g_ascii_strcasecmp(property->choices[i].id, text) == 0)
      return true;
    g_string_append_printf(known, "%s%s", i > 0 ? ", " : "", property->choices[i].id);
  }
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” must be one of %s, not “%s”"),
              property->name, known->str, text);
  return false;
}

static bool parse_duration(const KlMimicProperty *property, const char *text, double *seconds,
                           GError **error) {
  int64_t duration_us = 0;
  if (!kl_duration_parse(text, &duration_us, error))
    return false;
  *seconds = (double)duration_us / G_USEC_PER_SEC;
  if (*seconds >= property->least && *seconds <= property->most)
    return true;
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("“%s” must be from %g to %g seconds, not “%s”"),
              property->name, property->least, property->most, text);
  return false;
}

static bool parse_spot(const char *text, KlSpot *spot) {
  g_auto(GStrv) pair = g_strsplit(text, ",", 3);
  return g_strv_length(pair) == 2 &&
         parse_within("", pair[0], -KL_MIMIC_MAX_SIDE, KL_MIMIC_MAX_SIDE, &spot->x, NULL) &&
         parse_within("", pair[1], -KL_MIMIC_MAX_SIDE, KL_MIMIC_MAX_SIDE, &spot->y, NULL);
}

GArray *kl_mimic_parse_points(const char *text, GError **error) {
  g_autoptr(GArray) points = g_array_new(FALSE, FALSE, sizeof(KlSpot));
  g_auto(GStrv) words = g_strsplit_set(text, " \t\n", -1);
  for (char **word = words; *word != NULL && points->len <= KL_MIMIC_MAX_POINTS; word++) {
    KlSpot spot;
    if (**word == '\0')
      continue;
    if (!parse_spot(*word, &spot)) {
      g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                  _("“%s” is not a point such as 10,20, within %d of the corner"), *word,
                  KL_MIMIC_MAX_SIDE);
      return NULL;
    }
    g_array_append_val(points, spot);
  }
  if (points->len >= 2 && points->len <= KL_MIMIC_MAX_POINTS)
    return g_steal_pointer(&points);
  g_set_error(error, KL_ERROR, KL_ERROR_LIMIT, _("a pipe has from 2 to %d points"),
              KL_MIMIC_MAX_POINTS);
  return NULL;
}

bool kl_mimic_property_parse(const KlMimicProperty *property, const char *text, double *number,
                             GError **error) {
  bool flag = false;
  g_autoptr(GArray) points = NULL;
  switch (property->type) {
  case KL_PROPERTY_NUMBER:
    return parse_within(property->name, text, property->least, property->most, number, error);
  case KL_PROPERTY_CHOICE:
    return parse_choice(property, text, number, error);
  case KL_PROPERTY_DURATION:
    return parse_duration(property, text, number, error);
  case KL_PROPERTY_POINTS:
    points = kl_mimic_parse_points(text, error);
    return points != NULL;
  case KL_PROPERTY_FLAG:
    if (!kl_logical_parse(text, &flag, error))
      return false;
    *number = flag;
    return true;
  default:
    return true;
  }
}

static void report(KlMimicSymbol *symbol, const GError *error, KlDiagnostics *diagnostics) {
  kl_diagnostics_error(diagnostics, symbol->element->origin, "bad-setting", "%s", error->message);
  if (symbol->problem == NULL)
    symbol->problem = g_strdup(error->message);
}

static const char *get_filled(const KlXmlElement *element, const char *name, const char *suffix) {
  g_autofree char *attribute = g_strconcat(name, suffix, NULL);
  const char *text = kl_xml_get(element, attribute);
  return text != NULL && text[strspn(text, " ")] != '\0' ? text : NULL;
}

static const char *pick_text(const KlMimicSymbol *symbol, const KlMimicProperty *property) {
  const char *plain = get_filled(symbol->element, property->name, "");
  if (property->type != KL_PROPERTY_TEXT)
    return plain;
  const char *own = get_filled(symbol->element, property->name, kl_name_pick("-ru", "-en"));
  if (own != NULL || plain != NULL)
    return own != NULL ? own : plain;
  /* A question must be asked, and a reason given, in whatever language there is. */
  return property->is_required || property->key == KL_KEY_CONFIRM
             ? get_filled(symbol->element, property->name, kl_name_pick("-en", "-ru"))
             : NULL;
}

static void read_property(KlMimicSymbol *symbol, const KlMimicProperty *property,
                          KlDiagnostics *diagnostics) {
  const char *text = symbol->texts[property->key] = pick_text(symbol, property);
  double number = symbol->numbers[property->key] = property->usual;
  g_autoptr(GError) error = NULL;
  if (text == NULL && property->is_required)
    g_set_error(&error, KL_ERROR, KL_ERROR_INVALID, _("<%s> needs “%s”"), symbol->element->name,
                property->name);
  else if (text != NULL && kl_mimic_property_parse(property, text, &number, &error))
    symbol->numbers[property->key] = number;
  if (error != NULL)
    report(symbol, error, diagnostics);
}

static void read_length(KlMimicSymbol *symbol, const char *name, double least, double *length,
                        KlDiagnostics *diagnostics) {
  const char *text = kl_xml_get(symbol->element, name);
  g_autoptr(GError) error = NULL;
  double number = 0;
  if (text != NULL && parse_within(name, text, least, KL_MIMIC_MAX_SIDE, &number, &error))
    *length = number;
  if (error != NULL)
    report(symbol, error, diagnostics);
}

static void read_rect(KlMimicSymbol *symbol, KlDiagnostics *diagnostics) {
  KlSpot size = kl_mimic_kind_get_class(symbol->kind)->size;
  symbol->rect = (KlRect){ 0, 0, size.x, size.y };
  read_length(symbol, "x", -KL_MIMIC_MAX_SIDE, &symbol->rect.x, diagnostics);
  read_length(symbol, "y", -KL_MIMIC_MAX_SIDE, &symbol->rect.y, diagnostics);
  read_length(symbol, "width", KL_MIMIC_MIN_SIDE, &symbol->rect.width, diagnostics);
  read_length(symbol, "height", KL_MIMIC_MIN_SIDE, &symbol->rect.height, diagnostics);
}

/* One with faulty points still needs a place, where the editor can pick it. */
static void read_points(KlMimicSymbol *pipe) {
  static const KlSpot spare[] = { { 20, 20 }, { 140, 20 } };
  if (pipe->texts[KL_KEY_POINTS] != NULL)
    pipe->points = kl_mimic_parse_points(pipe->texts[KL_KEY_POINTS], NULL);
  if (pipe->points == NULL)
    pipe->points = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(KlSpot)), spare, 2);
  pipe->rect = kl_rect_around(g_array_index(pipe->points, KlSpot, 0), 0);
  for (guint i = 1; i < pipe->points->len; i++)
    pipe->rect =
        kl_rect_unite(pipe->rect, kl_rect_around(g_array_index(pipe->points, KlSpot, i), 0));
}

static bool has_rect(KlMimicKind kind) {
  return kind < KL_MIMIC_SYMBOL_KINDS && kind != KL_MIMIC_PIPE;
}

static void warn_of_attributes(const KlMimicSymbol *symbol, KlDiagnostics *diagnostics) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  if (has_rect(symbol->kind))
    g_strv_builder_add_many(builder, "x", "y", "width", "height", NULL);
  if (symbol->kind == KL_MIMIC_ROOT)
    g_strv_builder_add(builder, "version");
  for (const KlMimicProperty *property = kl_mimic_kind_get_class(symbol->kind)->properties;
       property->name != NULL; property++) {
    g_autofree char *russian = g_strconcat(property->name, "-ru", NULL);
    g_autofree char *english = g_strconcat(property->name, "-en", NULL);
    g_strv_builder_add(builder, property->name);
    if (property->type == KL_PROPERTY_TEXT)
      g_strv_builder_add_many(builder, russian, english, NULL);
  }
  g_auto(GStrv) known = g_strv_builder_end(builder);
  kl_xml_check_attributes(symbol->element, (const char *const *)known, NULL, diagnostics);
}

static void warn_of_element(const KlMimicSymbol *parent, const KlXmlElement *element,
                            KlDiagnostics *diagnostics) {
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, element->name);
  for (KlMimicKind kind = 0; kind < KL_MIMIC_KIND_COUNT; kind++)
    if (kl_mimic_kind_may_hold(parent->kind, kind))
      kl_suggestion_offer(&suggestion, kl_mimic_kind_get_class(kind)->tag);
  kl_diagnostics_warning(diagnostics, element->origin, "unknown-element",
                         _("<%s> is not known inside <%s>, and is ignored"), element->name,
                         parent->element->name);
  kl_diagnostics_suggest(diagnostics, suggestion.best);
}

static void free_symbol(gpointer data) {
  KlMimicSymbol *symbol = data;
  g_clear_pointer(&symbol->points, g_array_unref);
  g_ptr_array_unref(symbol->parts);
  g_free(symbol->problem);
  g_free(symbol);
}

static KlMimicSymbol *read_symbol(KlMimicKind kind, const KlXmlElement *element,
                                  KlDiagnostics *diagnostics) {
  KlMimicSymbol *symbol = g_new(KlMimicSymbol, 1);
  *symbol = (KlMimicSymbol){ .kind = kind,
                             .element = element,
                             .parts = g_ptr_array_new_with_free_func(free_symbol) };
  warn_of_attributes(symbol, diagnostics);
  for (const KlMimicProperty *property = kl_mimic_kind_get_class(kind)->properties;
       property->name != NULL; property++)
    read_property(symbol, property, diagnostics);
  if (has_rect(kind))
    read_rect(symbol, diagnostics);
  if (kind == KL_MIMIC_PIPE)
    read_points(symbol);
  for (guint i = 0; i < element->children->len; i++) {
    const KlXmlElement *child = element->children->pdata[i];
    KlMimicKind child_kind = kl_mimic_kind_find(child->name);
    if (kl_mimic_kind_may_hold(kind, child_kind))
      g_ptr_array_add(symbol->parts, read_symbol(child_kind, child, diagnostics));
    else
      warn_of_element(symbol, child, diagnostics);
  }
  return symbol;
}

static bool check_root(const KlXmlElement *root, GError **error) {
  uint32_t version = 0;
  guint count = root->children->len;
  for (guint i = 0; i < root->children->len; i++)
    count += ((const KlXmlElement *)root->children->pdata[i])->children->len;
  if (kl_mimic_kind_find(root->name) != KL_MIMIC_ROOT)
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("a panel starts with <mimic>, not <%s>"),
                root->name);
  else if (!kl_xml_get_count(root, "version", INT32_MAX, &version, error))
    return false;
  else if (version == 0)
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("<%s> needs “%s”"), root->name, "version");
  else if (version > KL_MIMIC_VERSION)
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID,
                _("the panel is of version %u, and this Klapan reads only up to %d"), version,
                KL_MIMIC_VERSION);
  else if (count > KL_MIMIC_MAX_SYMBOLS)
    g_set_error(error, KL_ERROR, KL_ERROR_LIMIT, _("a panel may have at most %d symbols"),
                KL_MIMIC_MAX_SYMBOLS);
  else
    return true;
  return false;
}

KlMimic *kl_mimic_parse(KlSource *source, KlDiagnostics *diagnostics) {
  g_autoptr(KlXmlElement) root = kl_xml_parse(source, diagnostics);
  g_autoptr(GError) error = NULL;
  if (root == NULL)
    return NULL;
  if (!check_root(root, &error)) {
    kl_diagnostics_error(diagnostics, root->origin, "bad-mimic", "%s", error->message);
    return NULL;
  }
  KlMimicSymbol *whole = read_symbol(KL_MIMIC_ROOT, root, diagnostics);
  KlMimic *mimic = g_atomic_rc_box_new(KlMimic);
  char *name = kl_path_get_stem(kl_source_get_path(source));
  *mimic = (KlMimic){
    .source = kl_source_ref(source),
    .root = g_steal_pointer(&root),
    .name = name,
    .title = whole->texts[KL_KEY_LABEL] != NULL ? whole->texts[KL_KEY_LABEL] : name,
    .size = { whole->numbers[KL_KEY_WIDTH], whole->numbers[KL_KEY_HEIGHT] },
    .order = whole->numbers[KL_KEY_ORDER],
    .symbols = g_ptr_array_ref(whole->parts),
  };
  free_symbol(whole);
  return mimic;
}

KlMimic *kl_mimic_read(const char *path, KlTextFormat *format, KlDiagnostics *diagnostics) {
  g_autoptr(KlSource) source = kl_source_read(path, KL_MIMIC_MAX_BYTES, format, diagnostics);
  return source != NULL ? kl_mimic_parse(source, diagnostics) : NULL;
}

KlMimic *kl_mimic_ref(KlMimic *mimic) { return g_atomic_rc_box_acquire(mimic); }

static void clear_mimic(gpointer data) {
  KlMimic *mimic = data;
  g_ptr_array_unref(mimic->symbols);
  kl_xml_element_free(mimic->root);
  kl_source_unref(mimic->source);
  g_free(mimic->name);
}

void kl_mimic_unref(KlMimic *mimic) { g_atomic_rc_box_release_full(mimic, clear_mimic); }
