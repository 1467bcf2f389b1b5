#include "engine/mimic/edit.h"

#include "engine/base/error.h"
#include "engine/diagram/dom.h"
#include "engine/diagram/rect.h"

#include <glib/gi18n-lib.h>
#include <math.h>
#include <string.h>

/* A symbol as the changes so far have left it. */
typedef struct {
  xmlNode *node;
  KlMimicKind kind;
  KlRect rect;
  GArray *points; /* of a pipe */
  int turns;
  bool is_flipped;
} Item;

struct KlMimicEdit {
  KlMimic *mimic;
  KlDom *dom;
  GArray *items;
  GError *error;
};

G_GNUC_PRINTF(2, 3) static void refuse(KlMimicEdit *edit, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  if (edit->error == NULL)
    edit->error = g_error_new_valist(KL_ERROR, KL_ERROR_INVALID, format, arguments);
  va_end(arguments);
}

static KlMimicKind get_kind(const xmlNode *node) {
  bool is_foreign = node->ns != NULL && node->ns->prefix != NULL;
  return is_foreign ? KL_MIMIC_KIND_COUNT : kl_mimic_kind_find((const char *)node->name);
}

static bool is_symbol(const xmlNode *node) { return get_kind(node) < KL_MIMIC_SYMBOL_KINDS; }

/* The element of the DOM that the reader made `element` from: they come in the same order. */
static xmlNode *find_twin(xmlNode **cursor, const KlXmlElement *root, guint *position,
                          const KlXmlElement *element) {
  for (; root->children->pdata[*position] != element; ++*position)
    *cursor = xmlNextElementSibling(*cursor);
  return *cursor;
}

static void add_item(KlMimicEdit *edit, xmlNode *node, const KlMimicSymbol *symbol) {
  Item item = { node,
                symbol->kind,
                symbol->rect,
                symbol->points != NULL ? g_array_copy(symbol->points) : NULL,
                (int)symbol->numbers[KL_KEY_ROTATE],
                symbol->numbers[KL_KEY_FLIP] > 0 };
  g_array_append_val(edit->items, item);
}

static void clear_item(gpointer item) { g_clear_pointer(&((Item *)item)->points, g_array_unref); }

KlMimicEdit *kl_mimic_edit_begin(KlMimic *mimic) {
  KlMimicEdit *edit = g_new(KlMimicEdit, 1);
  *edit = (KlMimicEdit){ .mimic = kl_mimic_ref(mimic),
                         .dom = kl_dom_new(kl_source_get_text(mimic->source), true),
                         .items = g_array_new(FALSE, FALSE, sizeof(Item)) };
  g_array_set_clear_func(edit->items, clear_item);
  xmlNode *cursor = xmlFirstElementChild(kl_dom_get_root(edit->dom));
  guint position = 0;
  for (guint i = 0; i < mimic->symbols->len; i++) {
    const KlMimicSymbol *symbol = kl_mimic_get_symbol(mimic, i);
    add_item(edit, find_twin(&cursor, mimic->root, &position, symbol->element), symbol);
  }
  return edit;
}

void kl_mimic_edit_free(KlMimicEdit *edit) {
  g_array_unref(edit->items);
  kl_dom_free(edit->dom);
  kl_mimic_unref(edit->mimic);
  g_clear_error(&edit->error);
  g_free(edit);
}

/* NULL, and the edit refused, if the text cannot be read as a panel. */
static KlMimic *parse(KlMimicEdit *edit, const char *text) {
  if (strlen(text) > KL_MIMIC_MAX_BYTES || !g_utf8_validate(text, -1, NULL)) {
    refuse(edit, _("a panel is a text of at most %d MiB"), KL_MIMIC_MAX_BYTES >> 20);
    return NULL;
  }
  g_autoptr(KlSource) source = kl_source_new("", text);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  KlMimic *mimic = kl_mimic_parse(source, diagnostics);
  if (mimic == NULL)
    refuse(edit, "%s",
           ((const KlDiagnostic *)kl_diagnostics_get_sorted(diagnostics)->pdata[0])->message);
  return mimic;
}

char *kl_mimic_edit_finish(KlMimicEdit *edit, GError **error) {
  g_autofree char *text = kl_dom_write(edit->dom);
  g_autoptr(KlMimic) result = parse(edit, text);
  if (result != NULL && edit->error == NULL)
    return g_steal_pointer(&text);
  g_propagate_error(error, g_error_copy(edit->error));
  return NULL;
}

static Item *get_item(KlMimicEdit *edit, guint symbol) {
  if (symbol < edit->items->len && g_array_index(edit->items, Item, symbol).node->parent != NULL)
    return &g_array_index(edit->items, Item, symbol);
  refuse(edit, _("there is no such symbol"));
  return NULL;
}

int kl_mimic_edit_get_new_index(const KlMimicEdit *edit, guint symbol) {
  xmlNode *node = symbol < edit->items->len ? g_array_index(edit->items, Item, symbol).node : NULL;
  if (node == NULL || node->parent == NULL)
    return -1;
  int index = 0;
  while ((node = xmlPreviousElementSibling(node)) != NULL)
    index += is_symbol(node);
  return index;
}

/* Hundredths are enough, and keep the file readable. */
static double tidy(double length) { return round(length * 100) / 100 + 0.0; }

static bool check_length(KlMimicEdit *edit, double length, double least) {
  if (length >= least && length <= KL_MIMIC_MAX_SIDE)
    return true;
  refuse(edit, _("a symbol is at least %d across, and lies within %d of the corner"),
         KL_MIMIC_MIN_SIDE, KL_MIMIC_MAX_SIDE);
  return false;
}

static void write_length(KlMimicEdit *edit, xmlNode *node, const char *name, double *own,
                         double length, double least) {
  char text[G_ASCII_DTOSTR_BUF_SIZE];
  if (length == *own || !check_length(edit, length, least))
    return;
  *own = tidy(length);
  kl_dom_set(node, name, g_ascii_formatd(text, sizeof text, "%g", *own));
}

static void write_rect(KlMimicEdit *edit, Item *item, KlRect rect) {
  write_length(edit, item->node, "x", &item->rect.x, rect.x, -KL_MIMIC_MAX_SIDE);
  write_length(edit, item->node, "y", &item->rect.y, rect.y, -KL_MIMIC_MAX_SIDE);
  write_length(edit, item->node, "width", &item->rect.width, rect.width, KL_MIMIC_MIN_SIDE);
  write_length(edit, item->node, "height", &item->rect.height, rect.height, KL_MIMIC_MIN_SIDE);
}

static void write_points(KlMimicEdit *edit, Item *pipe) {
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = 0; i < pipe->points->len; i++) {
    KlSpot spot = g_array_index(pipe->points, KlSpot, i);
    char x[G_ASCII_DTOSTR_BUF_SIZE], y[G_ASCII_DTOSTR_BUF_SIZE];
    if (!check_length(edit, spot.x, -KL_MIMIC_MAX_SIDE) ||
        !check_length(edit, spot.y, -KL_MIMIC_MAX_SIDE))
      return;
    g_string_append_printf(text, "%s%s,%s", i > 0 ? " " : "",
                           g_ascii_formatd(x, sizeof x, "%g", tidy(spot.x)),
                           g_ascii_formatd(y, sizeof y, "%g", tidy(spot.y)));
    pipe->rect =
        i > 0 ? kl_rect_unite(pipe->rect, kl_rect_around(spot, 0)) : kl_rect_around(spot, 0);
  }
  kl_dom_set(pipe->node, "points", text->str);
}

static void place(KlMimicEdit *edit, Item *item, KlRect rect) {
  KlRect old = item->rect;
  if (item->points == NULL) {
    write_rect(edit, item, rect);
    return;
  }
  for (guint i = 0; i < item->points->len; i++) {
    KlSpot *spot = &g_array_index(item->points, KlSpot, i);
    spot->x = rect.x + (old.width > 0 ? (spot->x - old.x) / old.width * rect.width : 0);
    spot->y = rect.y + (old.height > 0 ? (spot->y - old.y) / old.height * rect.height : 0);
  }
  write_points(edit, item);
}

guint kl_mimic_edit_add(KlMimicEdit *edit, KlMimicKind kind, KlSpot at) {
  g_assert(kind < KL_MIMIC_SYMBOL_KINDS);
  const KlMimicClass *class = kl_mimic_kind_get_class(kind);
  xmlNode *root = kl_dom_get_root(edit->dom);
  Item item = { .node = kl_dom_add(root, kind == KL_MIMIC_FRAME ? xmlFirstElementChild(root) : NULL,
                                   class->tag),
                .kind = kind,
                .rect = { NAN, NAN, class->size.x, class->size.y } };
  if (kind == KL_MIMIC_PIPE) {
    const KlSpot ends[] = { at, { at.x + class->size.x, at.y } };
    item.points = g_array_append_vals(g_array_new(FALSE, FALSE, sizeof(KlSpot)), ends, 2);
    write_points(edit, &item);
  } else {
    write_rect(edit, &item, (KlRect){ at.x, at.y, class->size.x, class->size.y });
  }
  if (kind == KL_MIMIC_LABEL)
    kl_dom_set(item.node, "text", _(class->title));
  g_array_append_val(edit->items, item);
  return edit->items->len - 1;
}

void kl_mimic_edit_delete(KlMimicEdit *edit, const guint *symbols, guint count) {
  for (guint i = 0; i < count; i++) {
    const Item *item = get_item(edit, symbols[i]);
    if (item != NULL)
      kl_dom_remove(item->node);
  }
}

void kl_mimic_edit_move(KlMimicEdit *edit, const guint *symbols, guint count, KlSpot by) {
  for (guint i = 0; i < count && (by.x != 0 || by.y != 0); i++) {
    Item *item = get_item(edit, symbols[i]);
    if (item != NULL)
      place(edit, item,
            (KlRect){ item->rect.x + by.x, item->rect.y + by.y, item->rect.width,
                      item->rect.height });
  }
}

void kl_mimic_edit_resize(KlMimicEdit *edit, guint symbol, KlRect rect) {
  Item *item = get_item(edit, symbol);
  if (item != NULL)
    place(edit, item, rect);
}

static void write_pose(const Item *item) {
  const KlMimicChoice *angles = kl_mimic_kind_get_property(item->kind, KL_KEY_ROTATE)->choices;
  kl_dom_set(item->node, "rotate", item->turns != 0 ? angles[item->turns].id : NULL);
  kl_dom_set(item->node, "flip", item->is_flipped ? "yes" : NULL);
}

void kl_mimic_edit_rotate(KlMimicEdit *edit, guint symbol) {
  Item *item = get_item(edit, symbol);
  if (item == NULL)
    return;
  KlRect old = item->rect;
  KlSpot middle = { old.x + old.width / 2, old.y + old.height / 2 };
  if (kl_mimic_kind_is_equipment(item->kind)) {
    item->turns = (item->turns + 1) % 4;
    write_pose(item);
  } else if (item->kind == KL_MIMIC_BAR) {
    write_rect(
        edit, item,
        (KlRect){ middle.x - old.height / 2, middle.y - old.width / 2, old.height, old.width });
  } else if (item->points != NULL) {
    for (guint i = 0; i < item->points->len; i++) {
      KlSpot *spot = &g_array_index(item->points, KlSpot, i);
      *spot = (KlSpot){ middle.x - (spot->y - middle.y), middle.y + (spot->x - middle.x) };
    }
    write_points(edit, item);
  }
}

void kl_mimic_edit_flip(KlMimicEdit *edit, guint symbol) {
  Item *item = get_item(edit, symbol);
  if (item != NULL && kl_mimic_kind_is_equipment(item->kind)) {
    /* It is mirrored before it is turned, so in a mirror the turn goes the other way. */
    item->is_flipped = !item->is_flipped;
    item->turns = (4 - item->turns) % 4;
    write_pose(item);
  } else if (item != NULL && item->points != NULL) {
    KlSpot *first = &g_array_index(item->points, KlSpot, 0);
    for (KlSpot *last = first + item->points->len - 1; first < last; first++, last--) {
      KlSpot kept = *first;
      *first = *last;
      *last = kept;
    }
    write_points(edit, item);
  }
}

void kl_mimic_edit_set_points(KlMimicEdit *edit, guint pipe, const KlSpot *points, guint count) {
  Item *item = get_item(edit, pipe);
  if (item == NULL || item->points == NULL || count < 2 || count > KL_MIMIC_MAX_POINTS) {
    refuse(edit, _("a pipe has from 2 to %d points"), KL_MIMIC_MAX_POINTS);
    return;
  }
  g_array_append_vals(g_array_set_size(item->points, 0), points, count);
  write_points(edit, item);
}

/* The xmlNode elements of those symbols, the lowest first. */
static GPtrArray *list_in_order(KlMimicEdit *edit, const guint *symbols, guint count) {
  g_autoptr(GHashTable) chosen = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < count; i++) {
    const Item *item = get_item(edit, symbols[i]);
    if (item != NULL)
      g_hash_table_add(chosen, item->node);
  }
  GPtrArray *nodes = g_ptr_array_new();
  KL_DOM_FOR_EACH(node, kl_dom_get_root(edit->dom)) {
    if (g_hash_table_contains(chosen, node))
      g_ptr_array_add(nodes, node);
  }
  return nodes;
}

void kl_mimic_edit_restack(KlMimicEdit *edit, const guint *symbols, guint count, bool to_top) {
  xmlNode *root = kl_dom_get_root(edit->dom);
  g_autoptr(GPtrArray) nodes = list_in_order(edit, symbols, count);
  for (guint i = 0; i < nodes->len; i++)
    kl_dom_move(nodes->pdata[to_top ? i : nodes->len - 1 - i], root,
                to_top ? NULL : xmlFirstElementChild(root));
}

/* Returns what KlMimicSymbol would hold, or NaN if it is refused. */
static double set_property(KlMimicEdit *edit, xmlNode *node, const char *attribute,
                           const char *value) {
  const KlMimicProperty *property = kl_mimic_kind_find_property(get_kind(node), attribute);
  g_autoptr(GError) error = NULL;
  double number = 0;
  value = value != NULL && value[0] != '\0' ? value : NULL;
  if (property == NULL)
    refuse(edit, _("<%s> has no attribute “%s”"), (const char *)node->name, attribute);
  else if (value != NULL && !g_utf8_validate(value, -1, NULL))
    refuse(edit, _("the text is not valid UTF-8"));
  else if (value != NULL && !kl_mimic_property_parse(property, value, &number, &error))
    refuse(edit, "%s", error->message);
  else
    kl_dom_set(node, attribute, value);
  return edit->error == NULL ? number : NAN;
}

void kl_mimic_edit_set(KlMimicEdit *edit, guint symbol, const char *attribute, const char *value) {
  Item *item = get_item(edit, symbol);
  if (item != NULL && item->points != NULL && g_str_equal(attribute, "points")) {
    g_autoptr(GArray) points = kl_mimic_parse_points(value != NULL ? value : "",
                                                     edit->error == NULL ? &edit->error : NULL);
    if (points != NULL)
      kl_mimic_edit_set_points(edit, symbol, &g_array_index(points, KlSpot, 0), points->len);
    return;
  }
  double number = item != NULL ? set_property(edit, item->node, attribute, value) : NAN;
  if (!isnan(number) && g_str_equal(attribute, "rotate"))
    item->turns = (int)number;
  if (!isnan(number) && g_str_equal(attribute, "flip"))
    item->is_flipped = number > 0;
}

void kl_mimic_edit_set_panel(KlMimicEdit *edit, const char *attribute, const char *value) {
  set_property(edit, kl_dom_get_root(edit->dom), attribute, value);
}

/* The xmlNode elements; none if there is no such symbol. */
static GPtrArray *list_parts(KlMimicEdit *edit, guint symbol) {
  const Item *item = get_item(edit, symbol);
  GPtrArray *parts = g_ptr_array_new();
  KL_DOM_FOR_EACH(node, item != NULL ? item->node : NULL) {
    if (kl_mimic_kind_may_hold(item->kind, get_kind(node)))
      g_ptr_array_add(parts, node);
  }
  return parts;
}

static xmlNode *get_part(KlMimicEdit *edit, guint symbol, guint part) {
  g_autoptr(GPtrArray) parts = list_parts(edit, symbol);
  if (part < parts->len)
    return parts->pdata[part];
  refuse(edit, _("there is no such symbol"));
  return NULL;
}

guint kl_mimic_edit_add_part(KlMimicEdit *edit, guint symbol, KlMimicKind kind) {
  const Item *item = get_item(edit, symbol);
  g_autoptr(GPtrArray) parts = list_parts(edit, symbol);
  const char *tag = kl_mimic_kind_get_class(kind)->tag;
  if (item != NULL && kl_mimic_kind_may_hold(item->kind, kind))
    kl_dom_add(item->node, NULL, tag);
  else
    refuse(edit, _("this symbol cannot have a <%s>"), tag);
  return parts->len;
}

void kl_mimic_edit_set_part(KlMimicEdit *edit, guint symbol, guint part, const char *attribute,
                            const char *value) {
  xmlNode *node = get_part(edit, symbol, part);
  if (node != NULL)
    set_property(edit, node, attribute, value);
}

void kl_mimic_edit_delete_part(KlMimicEdit *edit, guint symbol, guint part) {
  kl_dom_remove(get_part(edit, symbol, part));
}

char *kl_mimic_format_file(const char *title) {
  g_autofree char *valid = g_utf8_make_valid(title, -1);
  for (char *at = valid; *at != '\0'; at++)
    *at = g_ascii_iscntrl(*at) ? ' ' : *at;
  return g_markup_printf_escaped(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
      "<mimic version=\"%d\" title=\"%s\" width=\"1360\" height=\"640\">\n"
      "  <label x=\"20\" y=\"10\" width=\"600\" height=\"30\" size=\"18\" "
      "bold=\"yes\" text=\"%s\"/>\n"
      "</mimic>\n",
      KL_MIMIC_VERSION, valid, valid);
}

char *kl_mimic_copy(KlMimic *mimic, const guint *symbols, guint count) {
  g_autoptr(KlMimicEdit) edit = kl_mimic_edit_begin(mimic);
  g_autoptr(GPtrArray) nodes = list_in_order(edit, symbols, count);
  g_autofree char *empty = g_strdup_printf("<mimic version=\"%d\">\n</mimic>\n", KL_MIMIC_VERSION);
  g_autoptr(KlDom) copy = kl_dom_new(empty, true);
  for (guint i = 0; i < nodes->len; i++)
    kl_dom_import(kl_dom_get_root(copy), nodes->pdata[i]);
  return kl_dom_write(copy);
}

GArray *kl_mimic_edit_paste(KlMimicEdit *edit, const char *text, KlSpot offset) {
  GArray *added = g_array_new(FALSE, FALSE, sizeof(guint));
  g_autoptr(KlMimic) mimic = parse(edit, text);
  g_autoptr(KlMimicEdit) foreign = mimic != NULL ? kl_mimic_edit_begin(mimic) : NULL;
  for (guint i = 0; foreign != NULL && i < foreign->items->len; i++) {
    guint index = edit->items->len;
    add_item(edit,
             kl_dom_import(kl_dom_get_root(edit->dom), g_array_index(foreign->items, Item, i).node),
             kl_mimic_get_symbol(mimic, i));
    kl_mimic_edit_move(edit, &index, 1, offset);
    g_array_append_val(added, index);
  }
  return added;
}
