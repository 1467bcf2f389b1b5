#include "engine/diagram/lettering.h"

#include <math.h>
#include <pango/pangocairo.h>
#include <string.h>

enum { GENERATION_SIZE = 2048, MAX_BYTES = 8000, MAX_ROOM = 10000, WHOLE = -1 };

static const double narrowest = 0.8;

typedef struct {
  const char *text;
  KlFont font;
  int width; /* or WHOLE */
  int lines; /* the most; 0 for a single line */
} Key;

typedef struct {
  Key key;
  PangoLayout *layout;
  double width;
} Entry;

/* Live values come and go, so what has not been drawn for a generation is dropped. */
struct KlLettering {
  PangoContext *context;
  PangoFontDescription *fonts[KL_FONT_COUNT];
  GHashTable *young, *old; /* sets of Entry */
};

static guint hash_key(gconstpointer data) {
  const Key *key = data;
  return g_str_hash(key->text) * 31 + key->font + (guint)key->width * 7;
}

static gboolean is_same_key(gconstpointer a, gconstpointer b) {
  const Key *first = a, *second = b;
  return first->font == second->font && first->width == second->width &&
         first->lines == second->lines && g_str_equal(first->text, second->text);
}

static void free_entry(gpointer data) {
  Entry *entry = data;
  g_free((char *)entry->key.text);
  g_object_unref(entry->layout);
  g_free(entry);
}

static PangoFontDescription *make_font(KlFont font) {
  PangoFontDescription *description = pango_font_description_new();
  pango_font_description_set_family_static(
      description, font == KL_FONT_CODE ? "DejaVu Sans Mono,monospace" : "DejaVu Sans,sans-serif");
  pango_font_description_set_absolute_size(description, kl_font_get_size(font) * PANGO_SCALE);
  if (font == KL_FONT_TITLE)
    pango_font_description_set_weight(description, PANGO_WEIGHT_BOLD);
  return description;
}

KlLettering *kl_lettering_new(void) {
  KlLettering *lettering = g_new(KlLettering, 1);
  lettering->context = pango_font_map_create_context(pango_cairo_font_map_get_default());
  /* So that a text has the same shape at every zoom. */
  cairo_font_options_t *options = cairo_font_options_create();
  cairo_font_options_set_hint_metrics(options, CAIRO_HINT_METRICS_OFF);
  cairo_font_options_set_hint_style(options, CAIRO_HINT_STYLE_SLIGHT);
  cairo_font_options_set_antialias(options, CAIRO_ANTIALIAS_GRAY);
  pango_cairo_context_set_font_options(lettering->context, options);
  cairo_font_options_destroy(options);
  pango_context_set_round_glyph_positions(lettering->context, FALSE);
  for (KlFont font = 0; font < KL_FONT_COUNT; font++)
    lettering->fonts[font] = make_font(font);
  lettering->young = g_hash_table_new_full(hash_key, is_same_key, free_entry, NULL);
  lettering->old = g_hash_table_new_full(hash_key, is_same_key, free_entry, NULL);
  return lettering;
}

void kl_lettering_free(KlLettering *lettering) {
  g_hash_table_unref(lettering->young);
  g_hash_table_unref(lettering->old);
  for (KlFont font = 0; font < KL_FONT_COUNT; font++)
    pango_font_description_free(lettering->fonts[font]);
  g_object_unref(lettering->context);
  g_free(lettering);
}

static void set_text(PangoLayout *layout, const Key *key) {
  g_autofree char *start = g_utf8_make_valid(key->text, (gssize)strnlen(key->text, MAX_BYTES));
  g_autoptr(GString) text = g_string_new(start);
  g_string_replace(text, "\t", key->lines > 0 ? "    " : " ", 0);
  pango_layout_set_text(layout, text->str, -1);
}

static Entry *make_entry(const KlLettering *lettering, const Key *key) {
  PangoLayout *layout = pango_layout_new(lettering->context);
  pango_layout_set_font_description(layout, lettering->fonts[key->font]);
  pango_layout_set_auto_dir(layout, FALSE);
  pango_layout_set_single_paragraph_mode(layout, key->lines == 0);
  pango_layout_set_wrap(layout, PANGO_WRAP_WORD_CHAR);
  if (key->width != WHOLE)
    pango_layout_set_width(layout, key->width * PANGO_SCALE);
  if (key->lines == 0 || key->font == KL_FONT_CODE)
    pango_layout_set_ellipsize(layout, PANGO_ELLIPSIZE_END);
  set_text(layout, key);
  int width = 0;
  pango_layout_get_size(layout, &width, NULL);
  Entry *entry = g_new(Entry, 1);
  *entry = (Entry){ *key, layout, pango_units_to_double(width) };
  entry->key.text = g_strdup(key->text);
  return entry;
}

/* The entry lasts until the next call. */
static const Entry *get_entry(KlLettering *lettering, Key key) {
  gpointer entry = g_hash_table_lookup(lettering->young, &key);
  if (entry != NULL)
    return entry;
  if (!g_hash_table_steal_extended(lettering->old, &key, &entry, NULL))
    entry = make_entry(lettering, &key);
  if (g_hash_table_size(lettering->young) >= GENERATION_SIZE) {
    GHashTable *emptied = lettering->old;
    g_hash_table_remove_all(emptied);
    lettering->old = lettering->young;
    lettering->young = emptied;
  }
  g_hash_table_add(lettering->young, entry);
  return entry;
}

double kl_lettering_measure(KlLettering *lettering, KlFont font, const char *text) {
  return get_entry(lettering, (Key){ text, font, WHOLE, 0 })->width;
}

static double find_baseline(KlFont font, double top, double height) {
  const double half_capital = 0.36;
  return top + round(height / 2 + kl_font_get_size(font) * half_capital);
}

void kl_lettering_draw_line(KlLettering *lettering, cairo_t *cairo, KlFont font, const char *text,
                            KlRect room, KlAlign align) {
  if (text[0] == '\0' || room.width < 1)
    return;
  const Entry *entry = get_entry(lettering, (Key){ text, font, WHOLE, 0 });
  if (entry->width * narrowest > room.width)
    entry = get_entry(lettering, (Key){ text, font, (int)(room.width / narrowest), 0 });
  /* In steps, since each scale is a font of its own to cairo. */
  double scale =
      entry->width > room.width ? fmax(floor(room.width / entry->width * 20), 1) / 20 : 1;
  double spare = room.width - entry->width * scale;
  cairo_move_to(cairo, room.x + spare * align / 2, find_baseline(font, room.y, room.height));
  cairo_save(cairo);
  cairo_scale(cairo, scale, 1);
  pango_cairo_show_layout_line(cairo, pango_layout_get_line_readonly(entry->layout, 0));
  cairo_restore(cairo);
  cairo_new_path(cairo);
}

void kl_lettering_draw_lines(KlLettering *lettering, cairo_t *cairo, KlFont font, const char *text,
                             KlRect room) {
  int most = (int)(fmin(room.height, MAX_ROOM) / KL_LINE_HEIGHT);
  if (most < 1 || room.width < 1)
    return;
  const Entry *entry =
      get_entry(lettering, (Key){ text, font, (int)fmin(room.width, MAX_ROOM), most });
  const GSList *line = pango_layout_get_lines_readonly(entry->layout);
  for (int i = 0; line != NULL && i < most; line = line->next, i++) {
    cairo_move_to(cairo, room.x, find_baseline(font, room.y + i * KL_LINE_HEIGHT, KL_LINE_HEIGHT));
    pango_cairo_show_layout_line(cairo, line->data);
  }
  cairo_new_path(cairo);
  if (line != NULL)
    kl_lettering_draw_line(lettering, cairo, font, "…",
                           (KlRect){ room.x, room.y + most * KL_LINE_HEIGHT - KL_TEXT_PADDING,
                                     room.width, KL_TEXT_PADDING },
                           KL_ALIGN_END);
}
