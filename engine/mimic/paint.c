/* A frame, and the marks that any symbol may have. */
#include "engine/mimic/brush.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { WHITE = 0xFFFFFF, BLACK = 0x14171A };

/* Each priority has its own shape, for those who cannot tell the colours apart. */
static void trace_priority(const KlBrush *brush, KlPriority priority, KlSpot at) {
  if (priority == KL_PRIORITY_ALARM)
    kl_brush_trace_box(brush, kl_rect_around(at, 9), 1);
  else if (priority == KL_PRIORITY_WARNING)
    KL_BRUSH_POLYGON(brush, { at.x, at.y - 13 }, { at.x + 12, at.y + 8 }, { at.x - 12, at.y + 8 });
  else
    KL_BRUSH_POLYGON(brush, { at.x, at.y - 12 }, { at.x + 12, at.y }, { at.x, at.y + 12 },
                     { at.x - 12, at.y });
}

void kl_mimic_paint_priority(KlPriority priority, bool is_solid, cairo_t *cairo, KlSpot centre,
                             const KlMimicPalette *palette) {
  const KlBrush brush = { .cairo = cairo, .palette = palette };
  if (priority == KL_PRIORITY_NONE)
    return;
  trace_priority(&brush, priority, centre);
  KlColour colour = kl_brush_get_alarm_colour(&brush, priority);
  kl_brush_fill_and_stroke(&brush, is_solid ? colour : palette->field, colour, 2);
}

/* A new alarm has a halo, and blinks; the digit is never hidden. One that has ended is hollow. */
void kl_brush_draw_priority(const KlBrush *brush, KlSpot centre) {
  const KlMimicState *state = &brush->state;
  const KlMimicPalette *palette = brush->palette;
  KlColour colour = kl_brush_get_alarm_colour(brush, state->priority);
  bool is_dimmed = state->is_new && brush->look->is_blink_off;
  bool is_solid = state->is_active && !is_dimmed;
  if (state->is_new && !is_dimmed) {
    trace_priority(brush, state->priority, centre);
    kl_brush_stroke(brush, kl_colour_mix(palette->paper, colour, 0.45), 9);
  }
  trace_priority(brush, state->priority, centre);
  kl_brush_fill_and_stroke(brush, is_solid ? colour : palette->field,
                           is_solid ? kl_colour_mix(colour, BLACK, 0.4) : colour, is_solid ? 1 : 2);
  const char digit[] = { (char)('1' + KL_PRIORITY_ALARM - state->priority), '\0' };
  KlColour ink = !is_solid ? palette->ink : state->priority == KL_PRIORITY_WARNING ? BLACK : WHITE;
  kl_brush_write(brush, (KlScript){ 12, true, ink, KL_ALIGN_CENTRE }, digit,
                 kl_rect_around(centre, 9));
}

static void draw_letter(const KlBrush *brush, const char *letter, KlSpot *at) {
  KlRect box = kl_rect_around(*at, 8);
  kl_brush_trace_box(brush, box, 3);
  kl_brush_fill(brush, brush->palette->override);
  kl_brush_write(brush, (KlScript){ KL_SMALL_TEXT, true, WHITE, KL_ALIGN_CENTRE }, letter, box);
  at->y += 18;
}

static void draw_lock(const KlBrush *brush, KlSpot at) {
  kl_brush_trace_box(brush, kl_rect_around(at, 10), 3);
  kl_brush_fill_and_stroke(brush, brush->palette->field, brush->palette->outline, 1);
  kl_brush_trace_box(brush, (KlRect){ at.x - 3, at.y - 6, 6, 10 }, 3);
  kl_brush_stroke(brush, brush->palette->ink, 1.6);
  kl_brush_trace_box(brush, (KlRect){ at.x - 5.5, at.y - 1.5, 11, 8.5 }, 1.5);
  kl_brush_fill(brush, brush->palette->ink);
}

void kl_brush_draw_marks(const KlBrush *brush, KlRect around) {
  const KlMimicState *state = &brush->state;
  if (state->is_active) {
    kl_brush_trace_box(brush, kl_rect_grow(around, 1), 4);
    kl_brush_stroke(brush, kl_brush_get_alarm_colour(brush, state->priority), 3);
  }
  if (state->priority != KL_PRIORITY_NONE)
    kl_brush_draw_priority(brush, (KlSpot){ around.x + around.width + 1, around.y - 1 });
  KlSpot at = { around.x, around.y + 5 };
  if (state->is_forced)
    draw_letter(brush, C_("mark of a forced value", "F"), &at);
  if (state->is_manual)
    draw_letter(brush, C_("mark of manual mode", "M"), &at);
  if (state->is_blocked)
    draw_lock(brush, at);
}

static void cross_out(const KlBrush *brush) {
  KlRect rect = kl_rect_grow(brush->symbol->rect, 3);
  KlSpot end = { rect.x + rect.width, rect.y + rect.height };
  kl_brush_trace_box(brush, rect, 0);
  kl_brush_dash(brush, brush->palette->diagnostic, 2);
  kl_brush_trace_rule(brush, (KlSpot){ rect.x, rect.y }, end);
  kl_brush_trace_rule(brush, (KlSpot){ rect.x, end.y }, (KlSpot){ end.x, rect.y });
  kl_brush_stroke(brush, brush->palette->diagnostic, 2);
}

static void draw_symbol(const KlBrush *brush) {
  static void (*const drawers[KL_MIMIC_SYMBOL_KINDS])(const KlBrush *) = {
    [KL_MIMIC_TANK] = kl_brush_draw_tank,     [KL_MIMIC_PIPE] = kl_brush_draw_pipe,
    [KL_MIMIC_VALUE] = kl_brush_draw_value,   [KL_MIMIC_BAR] = kl_brush_draw_bar,
    [KL_MIMIC_TREND] = kl_brush_draw_trend,   [KL_MIMIC_LAMP] = kl_brush_draw_lamp,
    [KL_MIMIC_BUTTON] = kl_brush_draw_button, [KL_MIMIC_LINK] = kl_brush_draw_link,
    [KL_MIMIC_LABEL] = kl_brush_draw_label,   [KL_MIMIC_FRAME] = kl_brush_draw_frame,
  };
  const KlMimicSymbol *symbol = brush->symbol;
  KlRect halo = kl_rect_grow(symbol->rect, kl_mimic_kind_is_equipment(symbol->kind) ? 7 : 4);
  if (symbol == brush->look->hovered || symbol == brush->look->selected) {
    kl_brush_trace_box(brush, halo, 6);
    kl_brush_stroke(brush, brush->palette->number, symbol == brush->look->selected ? 2 : 1);
  }
  if (kl_mimic_kind_is_equipment(symbol->kind))
    kl_brush_draw_equipment(brush);
  else
    drawers[symbol->kind](brush);
  if (brush->bound->problem != NULL)
    cross_out(brush);
}

void kl_mimic_panel_paint_symbol(KlMimicPanel *panel, guint symbol, cairo_t *cairo,
                                 const uint8_t *image, const KlMimicLook *look) {
  if (panel->lettering == NULL)
    panel->lettering = kl_lettering_new();
  const KlBoundSymbol *bound = panel->symbols->pdata[symbol];
  KlBrush brush = { .cairo = cairo,
                    .lettering = panel->lettering,
                    .look = look,
                    .palette = look->palette,
                    .traces = panel->traces,
                    .image = image,
                    .bound = bound,
                    .symbol = bound->symbol,
                    .state = kl_bound_read(bound, image) };
  brush.state.is_new |=
      look->new_lamps != NULL && g_hash_table_contains(look->new_lamps, bound->symbol);
  cairo_save(cairo);
  cairo_new_path(cairo);
  cairo_set_line_join(cairo, CAIRO_LINE_JOIN_ROUND);
  draw_symbol(&brush);
  cairo_restore(cairo);
}

void kl_mimic_panel_paint(KlMimicPanel *panel, cairo_t *cairo, KlSpot size, const uint8_t *image,
                          const KlMimicLook *look) {
  KlMimicFit fit = kl_mimic_fit(panel->mimic, size);
  cairo_save(cairo);
  cairo_rectangle(cairo, 0, 0, size.x, size.y);
  cairo_clip_preserve(cairo);
  kl_brush_fill(&(KlBrush){ .cairo = cairo }, look->palette->paper);
  cairo_translate(cairo, fit.origin.x, fit.origin.y);
  cairo_scale(cairo, fit.scale, fit.scale);
  for (guint i = 0; i < panel->symbols->len; i++)
    kl_mimic_panel_paint_symbol(panel, i, cairo, image, look);
  cairo_restore(cairo);
}

void kl_mimic_paint_icon(KlMimicKind kind, cairo_t *cairo, KlRect room,
                         const KlMimicPalette *palette) {
  static const char *const samples[KL_MIMIC_SYMBOL_KINDS] = {
    [KL_MIMIC_TANK] = "width='50' height='60'",
    [KL_MIMIC_PIPE] = "points='0,40 25,40 25,0 60,0' arrow='yes'",
    [KL_MIMIC_VALUE] = "width='60' height='28'",
    [KL_MIMIC_BAR] = "width='70' height='110'",
    [KL_MIMIC_TREND] = "width='150' height='110'",
    [KL_MIMIC_LAMP] = "width='28' height='28'",
    [KL_MIMIC_BUTTON] = "width='56' height='32' label='OK'",
    [KL_MIMIC_LINK] = "width='50' height='32'",
    [KL_MIMIC_LABEL] = "width='40' height='30' size='24' text='Aa'",
    [KL_MIMIC_FRAME] = "width='60' height='50'",
  };
  g_autofree char *text =
      g_strdup_printf("<mimic version='1'><%s %s/></mimic>", kl_mimic_kind_get_class(kind)->tag,
                      samples[kind] != NULL ? samples[kind] : "");
  g_autoptr(KlSource) source = kl_source_new("", text);
  g_autoptr(KlDiagnostics) unshown = kl_diagnostics_new();
  g_autoptr(KlMimic) mimic = kl_mimic_parse(source, unshown);
  g_autoptr(KlMimicPanel) panel = kl_mimic_panel_new(mimic, NULL, unshown);
  /* A sample is bound to nothing, and is none the worse for it. */
  g_clear_pointer(&((KlBoundSymbol *)panel->symbols->pdata[0])->problem, g_free);
  KlRect rect = kl_rect_grow(kl_mimic_get_symbol(mimic, 0)->rect, kind == KL_MIMIC_PIPE ? 10 : 2);
  double scale = fmin(fmax(room.width, 1) / rect.width, fmax(room.height, 1) / rect.height);
  cairo_save(cairo);
  cairo_translate(cairo, room.x + room.width / 2, room.y + room.height / 2);
  cairo_scale(cairo, scale, scale);
  cairo_translate(cairo, -rect.x - rect.width / 2, -rect.y - rect.height / 2);
  kl_mimic_panel_paint_symbol(panel, 0, cairo, NULL, &(KlMimicLook){ .palette = palette });
  cairo_restore(cairo);
}
