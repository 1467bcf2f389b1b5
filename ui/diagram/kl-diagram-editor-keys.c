/* Going about a sheet, moving and wiring with the keyboard. */
#include "ui/diagram/kl-diagram-editor-private.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { LONG_STEP = 5 * KL_SCENE_GRID };

/* Going about */

/* A shape or a pin to which the keys can go. */
typedef struct {
  KlSpot spot;
  const void *item;
} Stop;

static int compare_stops(const void *a, const void *b) {
  const Stop *one = a;
  const Stop *other = b;
  double gap =
      one->spot.y != other->spot.y ? one->spot.y - other->spot.y : one->spot.x - other->spot.x;
  return (gap > 0) - (gap < 0);
}

/* In the order of reading. From none it is the first or the last, and past the end it is NULL. */
static const void *find_next(GArray *stops, const void *current, bool is_backward) {
  g_array_sort(stops, compare_stops);
  int at = is_backward ? (int)stops->len : -1;
  for (guint i = 0; i < stops->len; i++)
    if (g_array_index(stops, Stop, i).item == current)
      at = (int)i;
  at += is_backward ? -1 : 1;
  return at >= 0 && at < (int)stops->len ? g_array_index(stops, Stop, at).item : NULL;
}

/* The nearest one that lies that way, or with a `way` of zero, any way. */
static const void *find_towards(const GArray *stops, KlSpot from, KlSpot way) {
  const void *best = NULL;
  double least = G_MAXDOUBLE;
  for (guint i = 0; i < stops->len; i++) {
    const Stop *stop = &g_array_index(stops, Stop, i);
    KlSpot to = { stop->spot.x - from.x, stop->spot.y - from.y };
    double cost = hypot(to.x, to.y) + 2 * fabs(to.x * way.y - to.y * way.x);
    bool is_ahead = to.x * way.x + to.y * way.y > 0 || (way.x == 0 && way.y == 0);
    if (is_ahead && cost < least) {
      least = cost;
      best = stop->item;
    }
  }
  return best;
}

static KlSpot get_middle(KlRect rect) {
  return (KlSpot){ rect.x + rect.width / 2, rect.y + rect.height / 2 };
}

static GArray *list_shapes(KlDiagramEditor *self) {
  const GPtrArray *shapes = kl_drawing_get_scene(self->drawing)->shapes;
  GArray *stops = g_array_new(FALSE, FALSE, sizeof(Stop));
  for (guint i = 0; i < shapes->len; i++) {
    const KlSceneShape *shape = shapes->pdata[i];
    g_array_append_vals(stops, &(Stop){ get_middle(shape->rect), shape }, 1);
  }
  return stops;
}

/* The one that was selected last, or NULL. */
static const KlSceneShape *get_current(KlDiagramEditor *self) {
  const GArray *ids = kl_drawing_get_selection(self->drawing);
  const KlWire *wire = kl_drawing_get_selected_wire(self->drawing);
  if (ids->len > 0)
    return kl_drawing_find_shape(self->drawing, g_array_index(ids, uint64_t, ids->len - 1));
  return wire != NULL ? wire->to->shape : NULL;
}

static bool go_to(KlDiagramEditor *self, const KlSceneShape *shape, bool adds) {
  if (shape == NULL)
    return false;
  self->pin = (KlPinRef){ 0 };
  self->has_pointer = false;
  kl_canvas_reveal(self->canvas, kl_rect_grow(shape->rect, KL_SCENE_GRID));
  (adds ? kl_drawing_toggle_shape : kl_drawing_select_shape)(self->drawing, shape);
  return true;
}

/* After the last element the focus leaves the sheet. */
static bool go_to_next(KlDiagramEditor *self, bool is_backward) {
  g_autoptr(GArray) stops = list_shapes(self);
  if (go_to(self, find_next(stops, get_current(self), is_backward), false))
    return true;
  kl_drawing_select_shape(self->drawing, NULL);
  return false;
}

static void go_towards(KlDiagramEditor *self, KlSpot way, bool adds) {
  g_autoptr(GArray) stops = list_shapes(self);
  const KlSceneShape *current = get_current(self);
  go_to(self,
        current != NULL
            ? find_towards(stops, get_middle(current->rect), way)
            : find_towards(stops, get_middle(kl_canvas_get_view(self->canvas)), (KlSpot){ 0 }),
        adds);
}

/* Pins */

static const KlScenePin *find_pin_towards(KlDiagramEditor *self, const KlSceneShape *shape,
                                          KlSpot way) {
  const KlScenePin *pin = kl_diagram_editor_get_pin(self);
  if (way.x != 0 && pin != NULL && pin->is_output == (way.x > 0)) {
    const KlWire *wire = kl_scene_index_get_wire(kl_drawing_get_index(self->drawing), pin);
    return wire == NULL ? NULL : pin->is_output ? wire->to : wire->from;
  }
  uint32_t count = shape->input_count + shape->output_count;
  if (count == 0 || (way.x != 0 && (way.x > 0 ? shape->output_count : shape->input_count) == 0))
    return NULL;
  if (way.x != 0)
    return way.x > 0 ? shape->outputs : shape->inputs;
  uint32_t at = way.y > 0 ? count - 1 : 0;
  if (pin != NULL)
    at = kl_pin_ref(pin).index + (pin->is_output ? shape->input_count : 0);
  at = (at + (way.y > 0 ? 1 : count - 1)) % count;
  return at < shape->input_count ? &shape->inputs[at] : &shape->outputs[at - shape->input_count];
}

static void choose_pin(KlDiagramEditor *self, KlSpot way) {
  const KlSceneShape *shape = get_current(self);
  const KlScenePin *pin = shape != NULL ? find_pin_towards(self, shape, way) : NULL;
  if (pin == NULL)
    return;
  kl_canvas_reveal(self->canvas, kl_rect_around(kl_scene_pin_get_spot(pin), LONG_STEP));
  kl_diagram_editor_choose_pin(self, pin);
  kl_diagram_tab_choose_pin(self->tab, pin);
}

/* Wiring */

static GArray *list_targets(KlDiagramEditor *self, const KlScenePin *anchor, bool only_likely) {
  const GPtrArray *shapes = kl_drawing_get_scene(self->drawing)->shapes;
  GArray *stops = g_array_new(FALSE, FALSE, sizeof(Stop));
  for (guint i = 0; i < shapes->len; i++) {
    const KlSceneShape *shape = shapes->pdata[i];
    const KlScenePin *pins = anchor->is_output ? shape->inputs : shape->outputs;
    for (uint32_t j = 0; j < (anchor->is_output ? shape->input_count : shape->output_count); j++)
      if (kl_drafting_fit(self->drawing, anchor, &pins[j], NULL) != KL_FIT_NEVER &&
          !(only_likely && (shape == anchor->shape || pins[j].written->is_wired)))
        g_array_append_vals(stops, &(Stop){ kl_scene_pin_get_spot(&pins[j]), &pins[j] }, 1);
  }
  return stops;
}

static void aim_at(KlDiagramEditor *self, const KlScenePin *target) {
  if (target == NULL)
    return;
  self->wiring.target = kl_pin_ref(target);
  kl_canvas_reveal(self->canvas, kl_rect_around(kl_scene_pin_get_spot(target), LONG_STEP));
  kl_diagram_editor_update(self);
}

static void start_wire(KlDiagramEditor *self) {
  kl_drafting_compile(self->drawing);
  const KlScenePin *anchor = kl_diagram_editor_get_pin(self);
  const KlScenePin *target = NULL;
  for (int pass = 0; anchor != NULL && target == NULL && pass < 2; pass++) {
    g_autoptr(GArray) stops = list_targets(self, anchor, pass == 0);
    target = find_towards(stops, kl_scene_pin_get_spot(anchor), (KlSpot){ 0 });
  }
  if (target == NULL) {
    kl_diagram_editor_refuse(self, _("no pin on the sheet fits this one; type a name to add one"));
    return;
  }
  self->wiring = (KlWiring){ .anchor = kl_pin_ref(anchor) };
  aim_at(self, target);
}

static bool is_enter(guint key) { return key == GDK_KEY_Return || key == GDK_KEY_KP_Enter; }
static bool is_tab(guint key) { return key == GDK_KEY_Tab || key == GDK_KEY_ISO_Left_Tab; }

static KlSpot get_way(guint key) {
  return (KlSpot){ (key == GDK_KEY_Right) - (key == GDK_KEY_Left),
                   (key == GDK_KEY_Down) - (key == GDK_KEY_Up) };
}

static bool is_arrow(guint key) { return get_way(key).x != 0 || get_way(key).y != 0; }

static void steer_wire(KlDiagramEditor *self, guint key, bool is_backward) {
  const KlScenePin *anchor = kl_drafting_find_pin(self->drawing, self->wiring.anchor);
  const KlScenePin *target = kl_drafting_find_pin(self->drawing, self->wiring.target);
  if (anchor == NULL || target == NULL || is_enter(key)) {
    kl_diagram_editor_finish_wire(self);
    return;
  }
  g_autoptr(GArray) stops = list_targets(self, anchor, false);
  if (is_tab(key)) {
    const KlScenePin *next = find_next(stops, target, is_backward);
    aim_at(self, next != NULL ? next : find_next(stops, NULL, is_backward));
  } else if (is_arrow(key)) {
    aim_at(self, find_towards(stops, kl_scene_pin_get_spot(target), get_way(key)));
  }
}

/* The keys */

static bool nudge(KlDiagramEditor *self, KlSpot way, double step) {
  const GArray *ids = kl_drawing_get_selection(self->drawing);
  if (ids->len == 0)
    return false;
  KlDiagramEdit *edit = kl_drafting_begin(self->drawing);
  kl_diagram_edit_move(edit, (const uint64_t *)ids->data, ids->len,
                       (KlSpot){ way.x * step, way.y * step });
  kl_diagram_editor_commit(self, edit);
  kl_diagram_editor_reveal_selection(self);
  return true;
}

static bool on_arrow(KlDiagramEditor *self, KlSpot way, GdkModifierType keys) {
  /* That goes up to the outer diagram. */
  if (keys == GDK_ALT_MASK && way.x < 0 && get_current(self) == NULL)
    return false;
  if (keys == GDK_CONTROL_MASK)
    choose_pin(self, way);
  else if (keys == GDK_ALT_MASK || keys == (GDK_CONTROL_MASK | GDK_SHIFT_MASK))
    go_towards(self, way, keys != GDK_ALT_MASK);
  else
    return nudge(self, way, keys == GDK_SHIFT_MASK ? LONG_STEP : KL_SCENE_GRID);
  return true;
}

static bool on_escape(KlDiagramEditor *self) {
  if (kl_diagram_editor_cancel(self))
    return true;
  if (!self->pin.is_set && get_current(self) == NULL)
    return false;
  const KlSceneShape *kept = self->pin.is_set ? get_current(self) : NULL;
  self->pin = (KlPinRef){ 0 };
  kl_drawing_select_shape(self->drawing, kept);
  return true;
}

static bool on_character(KlDiagramEditor *self, gunichar character) {
  bool is_sign = character == '-' && self->pin.is_set;
  if (!g_unichar_isalnum(character) && character != '"' && character != '_' && !is_sign)
    return false;
  char typed[8] = { 0 };
  g_unichar_to_utf8(character, typed);
  kl_diagram_editor_ask_stencil(self, kl_diagram_editor_find_place(self), typed);
  return true;
}

static gboolean on_key_pressed(KlDiagramEditor *self, guint key, guint code,
                               GdkModifierType state) {
  GdkModifierType keys = state & gtk_accelerator_get_default_mod_mask();
  bool is_plain = (keys & ~GDK_SHIFT_MASK) == 0;
  kl_drawing_catch_up(self->drawing);
  if (!gtk_widget_is_focus(GTK_WIDGET(self->canvas)) || !kl_drafting_is_possible(self->drawing))
    return GDK_EVENT_PROPAGATE;
  self->has_refusal = false;
  kl_diagram_editor_update(self);
  if (key == GDK_KEY_Escape)
    return on_escape(self);
  if (self->drag.kind > KL_DRAG_PRESSED)
    return GDK_EVENT_STOP;
  if (self->wiring.anchor.is_set) {
    steer_wire(self, key, keys == GDK_SHIFT_MASK);
    return GDK_EVENT_STOP;
  }
  if (is_arrow(key))
    return on_arrow(self, get_way(key), keys);
  if (is_tab(key) && is_plain)
    return go_to_next(self, keys == GDK_SHIFT_MASK);
  if (is_enter(key) && self->pin.is_set) {
    start_wire(self);
    return GDK_EVENT_STOP;
  }
  return is_plain && on_character(self, gdk_keyval_to_unicode(key));
}

void kl_diagram_editor_add_keys(KlDiagramEditor *self) {
  GtkEventController *keys = gtk_event_controller_key_new();
  gtk_event_controller_set_propagation_phase(keys, GTK_PHASE_CAPTURE);
  g_signal_connect_object(keys, "key-pressed", G_CALLBACK(on_key_pressed), self, G_CONNECT_SWAPPED);
  gtk_widget_add_controller(GTK_WIDGET(self->canvas), keys);
}
