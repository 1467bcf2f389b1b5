#include "ui/operator/kl-mimic-view.h"

#include "ui/operator/kl-faceplate-card.h"
#include "ui/operator/kl-priority-mark.h"
#include "ui/panels/kl-focus.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>
#include <math.h>

/* A frame costs the whole panel, and numbers that change faster than this cannot be read. */
enum { FRAME_MS = 100, GAP = 20, MARGIN = 6 };

struct _KlMimicView {
  AdwBin parent_instance;
  KlStation *station;
  GtkOverlay *overlay;
  GtkWidget *area;
  KlFaceplateCard *card;
  int panel;
  int hovered, focused, opened; /* symbols, or -1 */
  int card_top;                 /* -1 until it has been placed */
  guint frame_source;
};

G_DEFINE_FINAL_TYPE(KlMimicView, kl_mimic_view, ADW_TYPE_BIN)

static KlMimicPanel *get_panel(KlMimicView *self) {
  return kl_station_get_panels(self->station)->pdata[self->panel];
}

static int count_symbols(KlMimicView *self) {
  return self->panel >= 0 ? (int)kl_mimic_panel_get_mimic(get_panel(self))->symbols->len : 0;
}

static const KlMimicSymbol *get_symbol(KlMimicView *self, int index) {
  return index >= 0 ? kl_mimic_get_symbol(kl_mimic_panel_get_mimic(get_panel(self)), (guint)index)
                    : NULL;
}

static KlSpot get_size(KlMimicView *self) {
  return (KlSpot){ gtk_widget_get_width(self->area), gtk_widget_get_height(self->area) };
}

static KlRect get_rect(KlMimicView *self, int index) {
  return kl_mimic_fit_to_window(
      kl_mimic_fit(kl_mimic_panel_get_mimic(get_panel(self)), get_size(self)),
      get_symbol(self, index)->rect);
}

static KlSpot get_middle(KlMimicView *self, int index) {
  KlRect rect = get_rect(self, index);
  return (KlSpot){ rect.x + rect.width / 2, rect.y + rect.height / 2 };
}

static bool is_clickable(KlMimicView *self, int index) {
  return kl_mimic_panel_is_clickable(get_panel(self), (guint)index);
}

static int hit(KlMimicView *self, double x, double y) {
  return self->panel >= 0 ? kl_mimic_panel_hit(get_panel(self), get_size(self), (KlSpot){ x, y })
                          : -1;
}

bool kl_mimic_view_locate(KlMimicView *self, const char *label, int *x, int *y) {
  for (int i = 0; i < count_symbols(self); i++) {
    if (is_clickable(self, i) &&
        g_str_equal(kl_mimic_panel_get_label(get_panel(self), (guint)i), label)) {
      *x = (int)get_middle(self, i).x;
      *y = (int)get_middle(self, i).y;
      return true;
    }
  }
  return false;
}

/* Drawing */

static void draw(GtkDrawingArea *area, cairo_t *cairo, int width, int height, gpointer data) {
  KlMimicView *self = data;
  if (self->panel < 0)
    return;
  KlMimicLook look = kl_station_get_look(self->station, (guint)self->panel);
  int keyed = gtk_widget_has_visible_focus(self->area) ? self->focused : -1;
  look.palette = kl_operator_get_palette();
  look.hovered = get_symbol(self, self->hovered);
  look.selected = get_symbol(self, keyed >= 0 ? keyed : self->opened);
  kl_mimic_panel_paint(get_panel(self), cairo, (KlSpot){ width, height },
                       kl_station_get_image(self->station), &look);
}

static void on_frame_due(gpointer data) {
  KlMimicView *self = data;
  self->frame_source = 0;
  gtk_widget_queue_draw(self->area);
}

/* Faceplates */

static void close_card(KlMimicView *self) {
  if (self->card == NULL)
    return;
  GtkWidget *card = GTK_WIDGET(g_steal_pointer(&self->card));
  if (gtk_widget_get_focus_child(GTK_WIDGET(self->overlay)) == card)
    gtk_widget_grab_focus(self->area);
  gtk_overlay_remove_overlay(self->overlay, card);
  self->opened = -1;
  gtk_widget_queue_draw(self->area);
}

static void on_changed(KlMimicView *self) {
  if (kl_station_get_image(self->station) == NULL)
    close_card(self);
  if (self->frame_source == 0)
    self->frame_source = g_timeout_add_once(FRAME_MS, on_frame_due, self);
}

/* Beside its symbol. It keeps its top as it grows, for as long as it fits. */
static gboolean place_card(KlMimicView *self, GtkWidget *card, GdkRectangle *place) {
  KlRect rect = get_rect(self, self->opened);
  KlSpot size = get_size(self);
  gtk_widget_measure(card, GTK_ORIENTATION_HORIZONTAL, -1, &place->width, NULL, NULL, NULL);
  gtk_widget_measure(card, GTK_ORIENTATION_VERTICAL, place->width, NULL, &place->height, NULL,
                     NULL);
  double right = rect.x + rect.width + GAP;
  place->x = (int)fmax(right + place->width <= size.x ? right : rect.x - GAP - place->width, 0);
  int lowest = (int)size.y - place->height - MARGIN;
  int wanted = self->card_top >= 0 ? self->card_top : (int)rect.y - GAP;
  place->y = self->card_top = MAX(MIN(wanted, lowest), MARGIN);
  return TRUE;
}

static void on_plot(KlMimicView *self, GStrv names) { g_signal_emit_by_name(self, "plot", names); }

static void activate(KlMimicView *self, int index) {
  const KlMimicSymbol *symbol = get_symbol(self, index);
  close_card(self);
  self->focused = index;
  if (symbol != NULL && symbol->kind == KL_MIMIC_LINK) {
    g_signal_emit_by_name(self, "link", symbol->texts[KL_KEY_PANEL]);
    return;
  }
  if (symbol == NULL || kl_station_get_image(self->station) == NULL)
    return;
  self->opened = index;
  self->card_top = -1;
  self->card = kl_faceplate_card_new(self->station, (guint)self->panel, (guint)index);
  g_autoptr(KlFaceplateCard) card = g_object_ref_sink(self->card);
  g_signal_connect_swapped(card, "closed", G_CALLBACK(close_card), self);
  g_signal_connect_swapped(card, "plot", G_CALLBACK(on_plot), self);
  gtk_overlay_add_overlay(self->overlay, GTK_WIDGET(card));
  gtk_widget_grab_focus(GTK_WIDGET(card));
  gtk_widget_queue_draw(self->area);
  /* Its faceplate stays only to ask a question, or to tell why it is blocked. */
  if (symbol->kind == KL_MIMIC_BUTTON)
    kl_faceplate_card_press(card, 0);
}

/* The pointer and the keys */

static void hover(KlMimicView *self, int index) {
  if (index == self->hovered)
    return;
  self->hovered = index;
  gtk_widget_set_cursor_from_name(self->area, index >= 0 ? "pointer" : NULL);
  gtk_widget_queue_draw(self->area);
}

static void on_motion(KlMimicView *self, double x, double y) { hover(self, hit(self, x, y)); }
static void on_leave(KlMimicView *self) { hover(self, -1); }

/* The second click of a double one must not turn a toggle back. */
static void on_clicked(KlMimicView *self, int presses, double x, double y) {
  int index = hit(self, x, y);
  if (presses > 1 && index == self->focused)
    return;
  gtk_widget_grab_focus(self->area);
  activate(self, index);
}

static gboolean on_query_tooltip(KlMimicView *self, int x, int y, gboolean by_keyboard,
                                 GtkTooltip *tooltip) {
  int index = by_keyboard ? self->focused : hit(self, x, y);
  if (index < 0 || index == self->opened)
    return FALSE;
  const char *text = kl_mimic_panel_get_description(get_panel(self), (guint)index);
  gtk_tooltip_set_text(tooltip, text);
  return text[0] != '\0';
}

/* The nearest that way, preferring those in line. */
static int find_toward(KlMimicView *self, KlSpot way) {
  KlSpot from = get_middle(self, self->focused);
  int best = self->focused;
  double least = INFINITY;
  for (int i = 0; i < count_symbols(self); i++) {
    KlSpot to = get_middle(self, i);
    double along = (to.x - from.x) * way.x + (to.y - from.y) * way.y;
    double cost = along + 3 * fabs((to.x - from.x) * way.y - (to.y - from.y) * way.x);
    if (along > 1 && cost < least && is_clickable(self, i)) {
      least = cost;
      best = i;
    }
  }
  return best;
}

/* In the file's order; -1 past either end. */
static int find_next(KlMimicView *self, int step) {
  int count = count_symbols(self);
  int first = self->focused >= 0 ? self->focused + step : step > 0 ? 0 : count - 1;
  for (int i = first; i >= 0 && i < count; i += step)
    if (is_clickable(self, i))
      return i;
  return -1;
}

static gboolean move_focus(KlMimicView *self, int index) {
  self->focused = index;
  kl_parts_set_name(self->area, index >= 0 ? kl_mimic_panel_get_label(get_panel(self), (guint)index)
                                           : _("Mimic panel"));
  gtk_window_set_focus_visible(GTK_WINDOW(gtk_widget_get_root(self->area)), TRUE);
  gtk_widget_queue_draw(self->area);
  return index >= 0;
}

static gboolean on_key(KlMimicView *self, guint key, guint code, GdkModifierType modifiers) {
  KlSpot way = { (key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                 (key == GDK_KEY_Down) - (key == GDK_KEY_Up) };
  if (modifiers & (GDK_CONTROL_MASK | GDK_ALT_MASK))
    return FALSE;
  if (way.x != 0 || way.y != 0)
    return move_focus(self, self->focused >= 0 ? find_toward(self, way) : find_next(self, 1));
  if (key == GDK_KEY_Tab || key == GDK_KEY_ISO_Left_Tab)
    return move_focus(self, find_next(self, key == GDK_KEY_Tab ? 1 : -1));
  if (key != GDK_KEY_Return && key != GDK_KEY_KP_Enter && key != GDK_KEY_space)
    return FALSE;
  activate(self, self->focused);
  return TRUE;
}

static gboolean on_escape(GtkWidget *widget, GVariant *arguments, gpointer data) {
  bool was_open = KL_MIMIC_VIEW(widget)->card != NULL;
  close_card(KL_MIMIC_VIEW(widget));
  return was_open;
}

void kl_mimic_view_show(KlMimicView *self, int panel) {
  close_card(self);
  hover(self, -1);
  self->panel = panel;
  self->focused = -1;
  gtk_widget_queue_draw(self->area);
}

void kl_mimic_view_set_station(KlMimicView *self, KlStation *station) {
  self->station = g_object_ref(station);
  kl_parts_listen(station, self, G_CALLBACK(on_changed), "changed", NULL);
}

static gboolean kl_mimic_view_grab_focus(GtkWidget *widget) {
  return gtk_widget_grab_focus(KL_MIMIC_VIEW(widget)->area);
}

static void kl_mimic_view_dispose(GObject *object) {
  KlMimicView *self = KL_MIMIC_VIEW(object);
  if (self->station != NULL)
    g_signal_handlers_disconnect_by_data(self->station, self);
  g_clear_handle_id(&self->frame_source, g_source_remove);
  G_OBJECT_CLASS(kl_mimic_view_parent_class)->dispose(object);
  g_clear_object(&self->station);
}

static void kl_mimic_view_class_init(KlMimicViewClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_mimic_view_dispose;
  GTK_WIDGET_CLASS(klass)->grab_focus = kl_mimic_view_grab_focus;
  GTK_WIDGET_CLASS(klass)->focus = kl_focus_in_order;
  gtk_widget_class_add_binding(GTK_WIDGET_CLASS(klass), GDK_KEY_Escape, 0, on_escape, NULL);
  g_signal_new("link", KL_TYPE_MIMIC_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_STRING);
  g_signal_new("plot", KL_TYPE_MIMIC_VIEW, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_STRV);
}

static void listen_to_input(KlMimicView *self) {
  GtkEventController *motion = gtk_event_controller_motion_new();
  GtkEventController *keys = gtk_event_controller_key_new();
  GtkGesture *click = gtk_gesture_click_new();
  g_signal_connect_swapped(motion, "motion", G_CALLBACK(on_motion), self);
  g_signal_connect_swapped(motion, "leave", G_CALLBACK(on_leave), self);
  g_signal_connect_swapped(keys, "key-pressed", G_CALLBACK(on_key), self);
  g_signal_connect_swapped(click, "released", G_CALLBACK(on_clicked), self);
  g_signal_connect_swapped(self->area, "query-tooltip", G_CALLBACK(on_query_tooltip), self);
  gtk_widget_add_controller(self->area, motion);
  gtk_widget_add_controller(self->area, keys);
  gtk_widget_add_controller(self->area, GTK_EVENT_CONTROLLER(click));
}

static void kl_mimic_view_init(KlMimicView *self) {
  self->panel = self->hovered = self->focused = self->opened = -1;
  self->area = g_object_new(GTK_TYPE_DRAWING_AREA, "focusable", TRUE, "has-tooltip", TRUE, NULL);
  self->overlay = g_object_new(GTK_TYPE_OVERLAY, "child", self->area, NULL);
  adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(self->overlay));
  gtk_drawing_area_set_draw_func(GTK_DRAWING_AREA(self->area), draw, self, NULL);
  g_signal_connect_swapped(self->overlay, "get-child-position", G_CALLBACK(place_card), self);
  kl_parts_set_name(self->area, _("Mimic panel"));
  kl_parts_listen(adw_style_manager_get_default(), self->area, G_CALLBACK(gtk_widget_queue_draw),
                  "notify::dark", NULL);
  listen_to_input(self);
}
