#include "ui/diagram/kl-live-diagram.h"

#include "ui/diagram/kl-prober.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-tests.h"

#include <glib/gi18n-lib.h>

struct _KlLiveDiagram {
  GObject parent_instance;
  KlDrawing *drawing;
  KlRunner *runner;
  KlProber *prober;
  bool is_watched;

  GHashTable *found;    /* KlSceneShape */
  GHashTable *leads;    /* a statement's KlOrigin to the KlSceneShape that bears its breakpoint */
  GHashTable *coverage; /* see key_coverage(), to KlMarks */
  GArray *skipped_list;
  GHashTable *skipped; /* KlOrigin, in that list */

  /* Of the latest look. */
  const KlSceneShape *paused;
  const KlWire *selected_wire;
};

G_DEFINE_FINAL_TYPE(KlLiveDiagram, kl_live_diagram, G_TYPE_OBJECT)

static guint hash_origin(gconstpointer data) {
  const KlOrigin *origin = data;
  return g_direct_hash(origin->source) ^ origin->offset;
}

static gboolean is_same_origin(gconstpointer a, gconstpointer b) {
  const KlOrigin *first = a, *second = b;
  return first->source == second->source && first->offset == second->offset;
}

static KlRunModel *get_run(KlLiveDiagram *self) { return kl_runner_get_run_model(self->runner); }
static const KlScene *get_scene(KlLiveDiagram *self) { return kl_drawing_get_scene(self->drawing); }

static const char *get_path(KlLiveDiagram *self) {
  return kl_document_get_path(kl_drawing_get_document(self->drawing));
}

/* Values */

static bool shows_values(KlLiveDiagram *self) {
  gboolean is_shown = FALSE;
  g_object_get(kl_runner_get_live_text(self->runner), "shown", &is_shown, NULL);
  return is_shown && kl_drawing_is_running(self->drawing);
}

static bool read_probe(const KlWire *wire, KlValue *value, gpointer probe) {
  return wire->value != NULL && kl_probe_get_value(probe, wire->value, value);
}

KlLive kl_live_diagram_get_values(KlLiveDiagram *self) {
  const KlProbe *probe = kl_prober_get_probe(self->prober);
  if (!shows_values(self))
    return (KlLive){ 0 };
  return (KlLive){ kl_run_model_get_report(get_run(self))->image, probe != NULL ? read_probe : NULL,
                   (gpointer)probe };
}

/* Breakpoints */

/* The frame of an "else" has the first statement inside it, but does not stand for that. */
static bool stands_for_statement(const KlSceneShape *shape) {
  return shape->statement.source != NULL &&
         (shape->kind != KL_SHAPE_FRAME ||
          shape->origin.offset + shape->origin.length > shape->statement.offset);
}

static int rank_as_lead(const KlSceneShape *shape) {
  if (shape->kind == KL_SHAPE_FRAME)
    return 3;
  return shape->call != NULL ? 2 : shape->kind == KL_SHAPE_BOX && shape->input_count > 0;
}

static void list_leads(KlLiveDiagram *self) {
  const GPtrArray *shapes = get_scene(self)->shapes;
  g_hash_table_remove_all(self->leads);
  for (guint i = 0; i < shapes->len; i++) {
    KlSceneShape *shape = shapes->pdata[i];
    const KlSceneShape *lead = g_hash_table_lookup(self->leads, &shape->statement);
    if (stands_for_statement(shape) && (lead == NULL || rank_as_lead(shape) > rank_as_lead(lead)))
      g_hash_table_insert(self->leads, &shape->statement, shape);
  }
}

static bool stops_at(KlLiveDiagram *self, const KlBreak *item, const KlSceneShape *shape) {
  const KlScene *scene = get_scene(self);
  const KlBreakpoint *place = &item->settings;
  if (place->diagram != NULL)
    return shape->element != NULL && place->element == shape->element->id &&
           g_str_equal(place->path, get_path(self)) &&
           (kl_display_same_name(place->diagram, scene->diagram->name) ||
            (scene->unit != NULL && kl_display_same_name(place->diagram, scene->unit->name.text)));
  if (item->document != kl_drawing_get_document(self->drawing) || shape->statement.source == NULL)
    return false;
  int line = kl_break_get_line(item);
  if (shape->element == NULL)
    return line == kl_origin_get_start(shape->statement).line;
  return line >= kl_origin_get_start(shape->origin).line &&
         line <= kl_origin_get_end(shape->origin).line;
}

KlBreak *kl_live_diagram_find_break(KlLiveDiagram *self, const KlSceneShape *shape) {
  GListModel *list = G_LIST_MODEL(kl_runner_get_breaks(self->runner));
  for (guint i = 0; i < g_list_model_get_n_items(list); i++) {
    g_autoptr(KlBreak) item = g_list_model_get_item(list, i);
    if (stops_at(self, item, shape))
      return item;
  }
  return NULL;
}

static unsigned mark_breakpoint(KlLiveDiagram *self, const KlSceneShape *shape) {
  bool is_lead =
      shape->element != NULL || g_hash_table_lookup(self->leads, &shape->statement) == shape;
  const KlBreak *item = is_lead ? kl_live_diagram_find_break(self, shape) : NULL;
  return item == NULL       ? 0
         : item->is_enabled ? KL_MARK_HAS_BREAKPOINT
                            : KL_MARK_HAS_DISABLED_BREAKPOINT;
}

/* Marks */

/* An element's index, which outlasts a move; in a text, the statement's offset. */
static void *key_coverage(const KlUnit *unit, KlOrigin statement) {
  uint32_t offset = kl_origin_in_file(statement).offset;
  const KlFbdElement *element =
      unit->diagram != NULL ? kl_diagram_find_at(unit->diagram->diagram, offset) : NULL;
  return GUINT_TO_POINTER(element != NULL ? element->index : offset);
}

/* The scenarios have run another build of the same text. */
static void list_coverage(KlLiveDiagram *self) {
  KlTests *tests = kl_tests_of(self->runner);
  const KlCoverage *coverage =
      kl_tests_is_coverage_shown(tests) ? kl_tests_get_coverage(tests) : NULL;
  const KlUnit *unit = get_scene(self)->unit;
  g_hash_table_remove_all(self->coverage);
  for (guint i = 0; coverage != NULL && unit != NULL && i < coverage->program->stops->len; i++) {
    const KlStop *stop = &g_array_index(coverage->program->stops, KlStop, i);
    if (stop->statement != NULL && !stop->is_repeat &&
        g_str_equal(stop->unit->name.key, unit->name.key) &&
        g_str_equal(kl_source_get_path(stop->origin.source), get_path(self)))
      g_hash_table_insert(
          self->coverage, key_coverage(stop->unit, stop->origin),
          GUINT_TO_POINTER(coverage->has_run[i] ? KL_MARK_COVERED : KL_MARK_UNCOVERED));
  }
}

static void list_skipped(KlLiveDiagram *self) {
  GArray *list = kl_live_text_get_skipped(kl_runner_get_live_text(self->runner));
  if (list == self->skipped_list)
    return;
  g_hash_table_remove_all(self->skipped);
  g_clear_pointer(&self->skipped_list, g_array_unref);
  self->skipped_list = list != NULL ? g_array_ref(list) : NULL;
  for (guint i = 0; list != NULL && i < list->len; i++)
    g_hash_table_add(self->skipped, &g_array_index(list, KlOrigin, i));
}

/* Whether an answer of the trail is about the variable or names the statement. */
static bool is_on_trail(KlLiveDiagram *self, const KlVariable *variable, KlOrigin statement) {
  KlTrail *trail = kl_runner_get_trail(self->runner);
  for (guint i = 0; i < kl_trail_get_length(trail) && kl_drawing_is_running(self->drawing); i++) {
    const KlWhy *why = kl_trail_get(trail, i)->why;
    if ((variable != NULL && variable->offset == why->place.offset) ||
        (why->statement.unit != NULL && is_same_origin(&why->statement.origin, &statement)))
      return true;
  }
  return false;
}

static bool is_current(KlLiveDiagram *self, const KlSceneShape *shape) {
  const KlFrame *frame = kl_run_model_get_frame(get_run(self));
  if (shape->element != NULL || frame == NULL)
    return shape == self->paused;
  return stands_for_statement(shape) && is_same_origin(&frame->origin, &shape->statement);
}

static unsigned mark_skipped(KlLiveDiagram *self, const KlSceneShape *shape) {
  return g_hash_table_contains(self->skipped, &shape->statement) ? KL_MARK_DIMMED : 0;
}

static unsigned mark_shape(const KlSceneShape *shape, gpointer data) {
  KlLiveDiagram *self = data;
  unsigned marks = mark_breakpoint(self, shape);
  marks |= is_current(self, shape) ? KL_MARK_CURRENT : mark_skipped(self, shape);
  if (kl_drawing_is_selected(self->drawing, shape))
    marks |= KL_MARK_SELECTED;
  if (g_hash_table_contains(self->found, shape))
    marks |= KL_MARK_FOUND;
  if (is_on_trail(self, shape->variable, shape->statement))
    marks |= KL_MARK_HIGHLIGHTED;
  if (shape->statement.source != NULL)
    marks |= GPOINTER_TO_UINT(
        g_hash_table_lookup(self->coverage, key_coverage(get_scene(self)->unit, shape->statement)));
  return marks;
}

static unsigned mark_wire(const KlWire *wire, gpointer data) {
  KlLiveDiagram *self = data;
  bool is_variable = wire->value != NULL && wire->value->kind == KL_EXPR_VARIABLE;
  unsigned marks = mark_skipped(self, wire->to->shape);
  if (wire == self->selected_wire)
    marks |= KL_MARK_SELECTED;
  if (is_variable && is_on_trail(self, wire->value->variable, (KlOrigin){ 0 }))
    marks |= KL_MARK_HIGHLIGHTED;
  return marks;
}

/* The line, from 1, of the computed text that the run is inside; else 0. */
static int find_stepped_line(KlLiveDiagram *self) {
  const KlFrame *frame = kl_run_model_get_frame(get_run(self));
  if (frame == NULL || frame->unit->outer == NULL || !kl_drawing_is_running(self->drawing) ||
      frame->unit->outer != get_scene(self)->unit)
    return 0;
  const char *text = kl_source_get_text(frame->origin.source);
  int line = 1;
  for (uint32_t i = 0; i < frame->origin.offset; i++)
    line += text[i] == '\n';
  return line;
}

KlLook kl_live_diagram_get_look(KlLiveDiagram *self) {
  int line = find_stepped_line(self);
  self->paused = kl_drawing_find_paused(self->drawing);
  self->selected_wire = kl_drawing_get_selected_wire(self->drawing);
  list_skipped(self);
  return (KlLook){ .live = kl_live_diagram_get_values(self),
                   .mark_shape = mark_shape,
                   .mark_wire = mark_wire,
                   .data = self,
                   .stepped = line > 0 ? self->paused : NULL,
                   .stepped_line = line };
}

char *kl_live_diagram_format_note(KlLiveDiagram *self) {
  const KlFrame *frame = kl_run_model_get_frame(get_run(self));
  if (!kl_run_model_is_started(get_run(self)) || kl_drawing_get_problem(self->drawing) != NULL)
    return NULL;
  if (!kl_drawing_is_running(self->drawing))
    return g_strdup(_("No values: this is not what is running"));
  int line = find_stepped_line(self);
  if (line > 0 && !is_same_origin(&frame->origin, &frame->unit->end)) {
    g_autofree char *statement = kl_display_excerpt(frame->origin);
    return g_strdup_printf(_("Line %d of the text: %s"), line, statement);
  }
  bool is_at_end = frame != NULL && is_same_origin(&frame->origin, &frame->unit->end) &&
                   (line > 0 || frame->unit == get_scene(self)->unit);
  return is_at_end ? g_strdup_printf(_("At the end of “%s”"), frame->unit->name.text) : NULL;
}

/* Following */

static void announce(KlLiveDiagram *self) { g_signal_emit_by_name(self, "changed"); }

static void on_run_changed(KlLiveDiagram *self) {
  const KlScene *scene = get_scene(self);
  bool needs_probe = self->is_watched && scene->diagram == NULL && shows_values(self);
  kl_prober_follow(self->prober, needs_probe ? scene->unit : NULL);
  announce(self);
}

static void on_tests_changed(KlLiveDiagram *self) {
  list_coverage(self);
  announce(self);
}

static void on_scene_changed(KlLiveDiagram *self) {
  g_hash_table_remove_all(self->found);
  list_leads(self);
  list_coverage(self);
  on_run_changed(self);
}

void kl_live_diagram_set_watched(KlLiveDiagram *self, bool is_watched) {
  self->is_watched = is_watched;
  on_run_changed(self);
}

void kl_live_diagram_set_found(KlLiveDiagram *self, const GPtrArray *shapes) {
  g_hash_table_remove_all(self->found);
  for (guint i = 0; i < shapes->len; i++)
    g_hash_table_add(self->found, shapes->pdata[i]);
  announce(self);
}

static void follow(KlLiveDiagram *self, void *source, const char *signal,
                   void (*handler)(KlLiveDiagram *)) {
  g_signal_connect_object(source, signal, G_CALLBACK(handler), self, G_CONNECT_SWAPPED);
}

KlLiveDiagram *kl_live_diagram_new(KlDrawing *drawing) {
  KlLiveDiagram *self = g_object_new(KL_TYPE_LIVE_DIAGRAM, NULL);
  self->drawing = g_object_ref(drawing);
  self->runner = kl_drawing_get_runner(drawing);
  self->prober = kl_prober_new(get_run(self));
  follow(self, drawing, "scene-changed", on_scene_changed);
  follow(self, drawing, "selection-changed", announce);
  follow(self, self->prober, "changed", announce);
  follow(self, self->runner, "changed", on_run_changed);
  follow(self, kl_runner_get_live_text(self->runner), "changed", on_run_changed);
  follow(self, kl_runner_get_breaks(self->runner), "changed", announce);
  follow(self, kl_runner_get_trail(self->runner), "changed", announce);
  follow(self, kl_tests_of(self->runner), "changed", on_tests_changed);
  on_scene_changed(self);
  return self;
}

static void kl_live_diagram_finalize(GObject *object) {
  KlLiveDiagram *self = KL_LIVE_DIAGRAM(object);
  g_hash_table_unref(self->found);
  g_hash_table_unref(self->leads);
  g_hash_table_unref(self->coverage);
  g_hash_table_unref(self->skipped);
  g_clear_pointer(&self->skipped_list, g_array_unref);
  g_object_unref(self->prober);
  g_object_unref(self->drawing);
  G_OBJECT_CLASS(kl_live_diagram_parent_class)->finalize(object);
}

static void kl_live_diagram_class_init(KlLiveDiagramClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_live_diagram_finalize;
  g_signal_new("changed", KL_TYPE_LIVE_DIAGRAM, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               0);
}

static void kl_live_diagram_init(KlLiveDiagram *self) {
  self->found = g_hash_table_new(NULL, NULL);
  self->leads = g_hash_table_new(hash_origin, is_same_origin);
  self->coverage = g_hash_table_new(NULL, NULL);
  self->skipped = g_hash_table_new(hash_origin, is_same_origin);
}
