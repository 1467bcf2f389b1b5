#include "ui/mimic-editor/kl-mimic-drafting.h"

#include "engine/base/name.h"
#include "engine/diagram/rect.h"
#include "engine/mimic/sight.h"
#include "ui/model/kl-name-search.h"

#include <math.h>

enum { GAP = 2 * KL_MIMIC_GRID, SEARCHED_RINGS = 20 };

KlSpot kl_mimic_snap(KlSpot spot) {
  return (KlSpot){ round(spot.x / KL_MIMIC_GRID) * KL_MIMIC_GRID,
                   round(spot.y / KL_MIMIC_GRID) * KL_MIMIC_GRID };
}

KlMimicEdit *kl_mimic_drafting_begin(KlMimicDraft *draft) {
  return kl_mimic_edit_begin(kl_mimic_draft_get_mimic(draft));
}

static KlRect get_rect(KlMimicDraft *draft, guint symbol) {
  return kl_mimic_get_symbol(kl_mimic_draft_get_mimic(draft), symbol)->rect;
}

KlRect kl_mimic_drafting_measure(KlMimicDraft *draft) {
  const GArray *selection = kl_mimic_draft_get_selection(draft);
  KlRect all = get_rect(draft, g_array_index(selection, guint, 0));
  for (guint i = 1; i < selection->len; i++)
    all = kl_rect_unite(all, get_rect(draft, g_array_index(selection, guint, i)));
  return all;
}

/* Adding */

static bool is_free(const KlMimic *mimic, KlRect rect) {
  if (rect.x < 0 || rect.y < 0 || rect.x + rect.width > mimic->size.x ||
      rect.y + rect.height > mimic->size.y)
    return false;
  for (guint i = 0; i < mimic->symbols->len; i++) {
    const KlMimicSymbol *symbol = kl_mimic_get_symbol(mimic, i);
    KlRect taken = kl_mimic_kind_is_equipment(symbol->kind)
                       ? kl_rect_unite(symbol->rect, kl_mimic_symbol_get_caption(symbol))
                       : symbol->rect;
    if (symbol->kind != KL_MIMIC_FRAME && kl_rect_meets(kl_rect_grow(rect, KL_MIMIC_GRID), taken))
      return false;
  }
  return true;
}

/* On a full panel it stays where it is wanted. */
static KlSpot find_free_corner(const KlMimic *mimic, KlSpot wanted, KlSpot size) {
  KlSpot best = wanted;
  double least = INFINITY;
  for (int row = -SEARCHED_RINGS; row <= SEARCHED_RINGS; row++) {
    for (int column = -SEARCHED_RINGS; column <= SEARCHED_RINGS; column++) {
      KlRect rect = { wanted.x + column * GAP, wanted.y + row * GAP, size.x, size.y };
      if (hypot(row, column) < least && is_free(mimic, rect)) {
        least = hypot(row, column);
        best = (KlSpot){ rect.x, rect.y };
      }
    }
  }
  return best;
}

bool kl_mimic_drafting_place(KlMimicDraft *draft, KlMimicKind kind, KlSpot middle, bool is_exact,
                             GError **error) {
  KlSpot size = kl_mimic_kind_get_class(kind)->size;
  KlSpot corner = kl_mimic_snap((KlSpot){ middle.x - size.x / 2, middle.y - size.y / 2 });
  if (!is_exact)
    corner = find_free_corner(kl_mimic_draft_get_mimic(draft), corner, size);
  KlMimicEdit *edit = kl_mimic_drafting_begin(draft);
  guint index = kl_mimic_edit_add(edit, kind, corner);
  g_autoptr(GArray) added = g_array_append_val(g_array_new(FALSE, FALSE, sizeof index), index);
  return kl_mimic_draft_commit(draft, edit, added, error);
}

static KlMimic *parse_quietly(const char *text) {
  g_autoptr(KlSource) source = kl_source_new("", text);
  g_autoptr(KlDiagnostics) unshown = kl_diagnostics_new();
  return kl_mimic_parse(source, unshown);
}

static bool has_twin(const KlMimic *mimic, const KlMimicSymbol *pasted, double offset) {
  for (guint i = 0; i < mimic->symbols->len; i++) {
    const KlMimicSymbol *symbol = kl_mimic_get_symbol(mimic, i);
    if (symbol->kind == pasted->kind && symbol->rect.x == pasted->rect.x + offset &&
        symbol->rect.y == pasted->rect.y + offset)
      return true;
  }
  return false;
}

bool kl_mimic_drafting_paste(KlMimicDraft *draft, const char *text, GError **error) {
  g_autoptr(KlMimic) pasted = strlen(text) <= KL_MIMIC_MAX_BYTES ? parse_quietly(text) : NULL;
  double offset = 0;
  while (pasted != NULL && pasted->symbols->len > 0 &&
         has_twin(kl_mimic_draft_get_mimic(draft), kl_mimic_get_symbol(pasted, 0), offset))
    offset += GAP;
  KlMimicEdit *edit = kl_mimic_drafting_begin(draft);
  g_autoptr(GArray) added = kl_mimic_edit_paste(edit, text, (KlSpot){ offset, offset });
  return kl_mimic_draft_commit(draft, edit, added, error);
}

char *kl_mimic_drafting_copy(KlMimicDraft *draft) {
  const GArray *selection = kl_mimic_draft_get_selection(draft);
  return kl_mimic_copy(kl_mimic_draft_get_mimic(draft), (guint *)selection->data, selection->len);
}

/* Arranging */

bool kl_mimic_drafting_move(KlMimicDraft *draft, KlSpot by, GError **error) {
  const GArray *selection = kl_mimic_draft_get_selection(draft);
  KlMimicEdit *edit = kl_mimic_drafting_begin(draft);
  kl_mimic_edit_move(edit, (guint *)selection->data, selection->len, by);
  return kl_mimic_draft_commit(draft, edit, NULL, error);
}

bool kl_mimic_drafting_align(KlMimicDraft *draft, KlAlignment alignment, GError **error) {
  const GArray *selection = kl_mimic_draft_get_selection(draft);
  bool is_vertical = alignment >= KL_ALIGNMENT_TOP;
  double share = (alignment - (is_vertical ? KL_ALIGNMENT_TOP : KL_ALIGNMENT_LEFT)) / 2.0;
  KlRect all = kl_mimic_drafting_measure(draft);
  KlMimicEdit *edit = kl_mimic_drafting_begin(draft);
  for (guint i = 0; i < selection->len; i++) {
    guint symbol = g_array_index(selection, guint, i);
    KlRect own = get_rect(draft, symbol);
    KlSpot by = is_vertical ? (KlSpot){ 0, all.y - own.y + (all.height - own.height) * share }
                            : (KlSpot){ all.x - own.x + (all.width - own.width) * share, 0 };
    kl_mimic_edit_move(edit, &symbol, 1, by);
  }
  return kl_mimic_draft_commit(draft, edit, NULL, error);
}

/* Properties */

const KlMimicSymbol *kl_mimic_drafting_find(KlMimicDraft *draft, KlMimicAddress address) {
  if (address.symbol < 0)
    return NULL;
  const KlMimicSymbol *symbol =
      kl_mimic_get_symbol(kl_mimic_draft_get_mimic(draft), (guint)address.symbol);
  return address.part < 0 ? symbol : symbol->parts->pdata[address.part];
}

const KlXmlElement *kl_mimic_drafting_get_element(KlMimicDraft *draft, KlMimicAddress address) {
  const KlMimicSymbol *symbol = kl_mimic_drafting_find(draft, address);
  return symbol != NULL ? symbol->element : kl_mimic_draft_get_mimic(draft)->root;
}

bool kl_mimic_drafting_set(KlMimicDraft *draft, KlMimicAddress address, const char *attribute,
                           const char *value, GError **error) {
  guint symbol = (guint)address.symbol;
  KlMimicEdit *edit = kl_mimic_drafting_begin(draft);
  if (address.symbol < 0)
    kl_mimic_edit_set_panel(edit, attribute, value);
  else if (address.part >= 0)
    kl_mimic_edit_set_part(edit, symbol, (guint)address.part, attribute, value);
  else
    kl_mimic_edit_set(edit, symbol, attribute, value);
  return kl_mimic_draft_commit(draft, edit, NULL, error);
}

/* A binding's message starts with its attribute and a colon. Gives the rest, or NULL. */
static const char *skip_attribute(const char *message, const char *attribute) {
  size_t length = strlen(attribute);
  return g_str_has_prefix(message, attribute) && g_str_has_prefix(message + length, ": ")
             ? message + length + 2
             : NULL;
}

static bool is_of_binding(const char *message, const KlXmlElement *element) {
  g_autofree char *attribute = g_strndup(message, strcspn(message, ":"));
  return kl_xml_get(element, attribute) != NULL;
}

const char *kl_mimic_drafting_get_problem(KlMimicDraft *draft, KlMimicAddress address,
                                          const char *attribute) {
  const KlXmlElement *element = kl_mimic_drafting_get_element(draft, address);
  const GPtrArray *problems = kl_mimic_draft_list_problems(draft);
  const char *found = NULL;
  for (guint i = 0; found == NULL && i < problems->len; i++) {
    const KlDiagnostic *problem = problems->pdata[i];
    if (problem->severity != KL_SEVERITY_ERROR || problem->origin.offset != element->origin.offset)
      continue;
    if (attribute != NULL)
      found = skip_attribute(problem->message, attribute);
    else if (!is_of_binding(problem->message, element))
      found = problem->message;
  }
  return found;
}

static const char *find_last_name(const char *text) {
  const char *start = text;
  for (const char *at = text; *at != '\0'; at++)
    if (g_ascii_isspace(*at) || (g_ascii_ispunct(*at) && strchr("_.", *at) == NULL))
      start = at + 1;
  return start;
}

GStrv kl_mimic_drafting_complete(KlMimicDraft *draft, const char *text) {
  KlProgram *program = kl_mimic_draft_get_build(draft)->program;
  const char *last = find_last_name(text);
  g_auto(GStrv) names = kl_name_search(program, last);
  g_autoptr(GStrvBuilder) offers = g_strv_builder_new();
  for (guint i = 0; names[i] != NULL; i++) {
    g_autofree char *whole = g_strdup_printf("%.*s%s", (int)(last - text), text, names[i]);
    if (kl_operator_sees_variable(program, names[i]))
      g_strv_builder_add(offers, whole);
  }
  return g_strv_builder_end(offers);
}

GStrv kl_mimic_drafting_complete_panel(KlMimicDraft *draft, const char *text) {
  const GPtrArray *panels = kl_mimic_draft_get_build(draft)->panels;
  g_autofree char *prefix = kl_name_fold(text);
  g_autoptr(GStrvBuilder) offers = g_strv_builder_new();
  for (guint i = 0; panels != NULL && i < panels->len; i++) {
    const char *name = kl_mimic_panel_get_mimic(panels->pdata[i])->name;
    g_autofree char *folded = kl_name_fold(name);
    if (g_str_has_prefix(folded, prefix))
      g_strv_builder_add(offers, name);
  }
  return g_strv_builder_end(offers);
}
