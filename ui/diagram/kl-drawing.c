#include "ui/diagram/kl-drawing.h"

#include "engine/diagram/from-diagram.h"

#include <glib/gi18n-lib.h>

struct _KlDrawing {
  GObject parent_instance;
  KlDocument *document;
  KlRunner *runner;
  guint idle;
  char *diagram_name, *instance_name; /* what is wanted; either may be NULL */
  KlScene *scene;
  KlPainter *painter;
  char *problem;

  GArray *selection;
  bool has_wire;
  uint64_t wire_element; /* where the selected wire ends */
  uint32_t wire_input;
};

G_DEFINE_FINAL_TYPE(KlDrawing, kl_drawing, G_TYPE_OBJECT)

KlDocument *kl_drawing_get_document(KlDrawing *self) { return self->document; }
KlRunner *kl_drawing_get_runner(KlDrawing *self) { return self->runner; }
KlScene *kl_drawing_get_scene(KlDrawing *self) { return self->scene; }
KlPainter *kl_drawing_get_painter(KlDrawing *self) { return self->painter; }
const char *kl_drawing_get_problem(KlDrawing *self) { return self->problem; }
const GArray *kl_drawing_get_selection(KlDrawing *self) { return self->selection; }
void kl_drawing_note_moves(KlDrawing *self) { kl_painter_set_scene(self->painter, self->scene); }

const KlSceneIndex *kl_drawing_get_index(KlDrawing *self) {
  return kl_painter_get_index(self->painter);
}

/* The selection */

static uint64_t get_id(const KlShape *shape) {
  return shape->element != NULL ? shape->element->id : shape->index;
}

KlShape *kl_drawing_find_shape(KlDrawing *self, uint64_t id) {
  for (guint i = 0; i < self->scene->shapes->len; i++)
    if (get_id(self->scene->shapes->pdata[i]) == id)
      return self->scene->shapes->pdata[i];
  return NULL;
}

static int find_selected(KlDrawing *self, const KlShape *shape) {
  for (guint i = 0; i < self->selection->len; i++)
    if (g_array_index(self->selection, uint64_t, i) == get_id(shape))
      return (int)i;
  return -1;
}

bool kl_drawing_is_selected(KlDrawing *self, const KlShape *shape) {
  return find_selected(self, shape) >= 0;
}

KlShape *kl_drawing_get_selected_shape(KlDrawing *self) {
  return self->selection->len == 1
             ? kl_drawing_find_shape(self, g_array_index(self->selection, uint64_t, 0))
             : NULL;
}

KlWire *kl_drawing_get_selected_wire(KlDrawing *self) {
  KlShape *shape = self->has_wire ? kl_drawing_find_shape(self, self->wire_element) : NULL;
  if (shape == NULL || self->wire_input >= shape->input_count)
    return NULL;
  return kl_scene_index_get_wire(kl_drawing_get_index(self), &shape->inputs[self->wire_input]);
}

void kl_drawing_select(KlDrawing *self, const uint64_t *ids, guint count) {
  g_autoptr(GArray) former = self->selection;
  self->selection = g_array_new(FALSE, FALSE, sizeof(uint64_t));
  g_array_append_vals(self->selection, ids, count);
  self->has_wire = false;
  kl_drawing_catch_up(self);
  g_signal_emit_by_name(self, "selection-changed");
}

void kl_drawing_select_shape(KlDrawing *self, const KlShape *shape) {
  uint64_t id = shape != NULL ? get_id(shape) : 0;
  kl_drawing_select(self, &id, shape != NULL);
}

void kl_drawing_toggle_shape(KlDrawing *self, const KlShape *shape) {
  int at = find_selected(self, shape);
  uint64_t id = get_id(shape);
  if (at >= 0)
    g_array_remove_index(self->selection, at);
  else
    g_array_append_val(self->selection, id);
  self->has_wire = false;
  g_signal_emit_by_name(self, "selection-changed");
}

void kl_drawing_select_wire(KlDrawing *self, const KlWire *wire) {
  g_array_set_size(self->selection, 0);
  self->has_wire = true;
  self->wire_element = get_id(wire->to->shape);
  self->wire_input = (uint32_t)(wire->to - wire->to->shape->inputs);
  g_signal_emit_by_name(self, "selection-changed");
}

/* Returns whether anything was dropped. */
static bool prune_selection(KlDrawing *self, bool drops_all) {
  guint count = self->selection->len + self->has_wire;
  for (guint i = self->selection->len; i-- > 0;)
    if (drops_all || !kl_drawing_find_shape(self, g_array_index(self->selection, uint64_t, i)))
      g_array_remove_index(self->selection, i);
  self->has_wire = !drops_all && kl_drawing_get_selected_wire(self) != NULL;
  return self->selection->len + self->has_wire != count;
}

/* The scene */

static void set_name(char **name, const char *value) {
  g_autofree char *former = *name;
  *name = g_strdup(value);
}

static const KlBuild *get_build(KlDrawing *self) {
  return kl_workspace_get_build(kl_runner_get_workspace(self->runner));
}

static bool is_built(KlDrawing *self, const KlSource *source) {
  const KlTree *tree = get_build(self)->tree;
  for (guint i = 0; tree != NULL && i < tree->sources->len; i++)
    if (g_str_equal(kl_source_get_path(tree->sources->pdata[i]), kl_source_get_path(source)))
      return g_str_equal(kl_source_get_text(tree->sources->pdata[i]), kl_source_get_text(source));
  return false;
}

/* The wanted instance of the diagram, or else its first. */
static const KlFbdInstance *find_instance(KlDrawing *self, const KlDiagram *diagram) {
  const KlTree *tree = get_build(self)->tree;
  const KlFbdInstance *first = NULL;
  for (guint i = 0; tree != NULL && i < tree->units->len; i++) {
    const KlUnit *unit = tree->units->pdata[i];
    if (unit->diagram == NULL || !g_str_equal(unit->diagram->diagram->name, diagram->name) ||
        !g_str_equal(kl_source_get_path(unit->origin.source), kl_document_get_path(self->document)))
      continue;
    if (g_strcmp0(unit->name.text, self->instance_name) == 0)
      return unit->diagram;
    first = first != NULL ? first : unit->diagram;
  }
  return first;
}

static const KlDiagram *choose_diagram(KlDrawing *self, const KlFbdFile *file) {
  const KlDiagram *diagram = self->diagram_name ? kl_fbd_file_find(file, self->diagram_name) : NULL;
  if (diagram == NULL)
    diagram = kl_fbd_file_find_program(file);
  return diagram != NULL || file->diagram_count == 0 ? diagram : &file->diagrams[0];
}

static char *describe_failure(KlDiagnostics *diagnostics) {
  const GPtrArray *sorted = kl_diagnostics_get_sorted(diagnostics);
  if (sorted->len == 0)
    return g_strdup(_("The file has no diagrams."));
  const KlDiagnostic *first = sorted->pdata[0];
  return first->origin.source != NULL ? kl_origin_append_to(first->origin, first->message)
                                      : g_strdup(first->message);
}

static KlScene *draw_diagram(KlDrawing *self, KlSource *source) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlFbdFile) file = kl_fbd_file_read(source, diagnostics);
  const KlDiagram *diagram = file != NULL ? choose_diagram(self, file) : NULL;
  if (diagram == NULL) {
    self->problem = describe_failure(diagnostics);
    return kl_scene_new(NULL, file);
  }
  if (!kl_diagram_is_drawn(diagram))
    self->problem = g_strdup_printf(_("“%s” is written in %s, not drawn as a diagram."),
                                    diagram->name, diagram->language);
  set_name(&self->diagram_name, diagram->name);
  const KlBuild *build = get_build(self);
  const KlFbdInstance *instance = find_instance(self, diagram);
  if (is_built(self, source)) {
    set_name(&self->instance_name, instance != NULL ? instance->unit->name.text : NULL);
    return kl_scene_from_diagram(diagram, instance, instance ? build->tree : NULL,
                                 build->diagnostics);
  }
  return kl_scene_from_diagram(diagram, NULL, NULL, diagnostics);
}

static void renew(KlDrawing *self, bool has_moved) {
  g_clear_handle_id(&self->idle, g_source_remove);
  g_clear_pointer(&self->problem, g_free);
  g_autofree char *text = kl_document_dup_text(self->document);
  g_autoptr(KlSource) source = kl_source_new(kl_document_get_path(self->document), text);
  g_autoptr(KlScene) former = self->scene;
  self->scene = draw_diagram(self, source);
  kl_painter_set_scene(self->painter, self->scene);
  has_moved = has_moved || (former->diagram == NULL && self->scene->diagram != NULL);
  bool has_dropped = prune_selection(self, has_moved);
  g_signal_emit_by_name(self, "scene-changed");
  if (has_moved)
    g_signal_emit_by_name(self, "moved");
  if (has_dropped)
    g_signal_emit_by_name(self, "selection-changed");
}

void kl_drawing_rebuild(KlDrawing *self) { renew(self, false); }

void kl_drawing_catch_up(KlDrawing *self) {
  if (self->idle != 0)
    renew(self, false);
}

static gboolean on_idle(void *data) {
  KlDrawing *self = data;
  self->idle = 0;
  renew(self, false);
  return G_SOURCE_REMOVE;
}

static void on_text_changed(KlDrawing *self) {
  if (self->idle == 0)
    self->idle = g_idle_add_full(G_PRIORITY_HIGH_IDLE, on_idle, self, NULL);
}

/* The scene is kept if it can be, since a drag may be moving its shapes. */
static void on_built(KlDrawing *self) {
  KlScene *scene = self->scene;
  if (self->idle != 0 || scene->diagram == NULL || !is_built(self, scene->file->source))
    return;
  const KlBuild *build = get_build(self);
  const KlFbdInstance *instance = find_instance(self, scene->diagram);
  if (instance != NULL ? !kl_scene_take_instance(scene, instance, build->tree)
                       : scene->unit != NULL) {
    renew(self, false);
    return;
  }
  set_name(&self->instance_name, instance != NULL ? instance->unit->name.text : NULL);
  kl_scene_take_diagnostics(scene, build->diagnostics);
  g_signal_emit_by_name(self, "scene-changed");
}

void kl_drawing_show(KlDrawing *self, const char *name) {
  const KlTree *tree = get_build(self)->tree;
  const KlFbdInstance *instance =
      tree ? kl_tree_find_instance(tree, kl_document_get_path(self->document), name) : NULL;
  if (g_strcmp0(name, instance != NULL ? self->instance_name : self->diagram_name) == 0) {
    kl_drawing_catch_up(self);
    return;
  }
  g_autofree char *copy = g_strdup(name);
  set_name(&self->diagram_name, instance != NULL ? instance->diagram->name : copy);
  set_name(&self->instance_name, instance != NULL ? copy : NULL);
  renew(self, true);
}

static uint32_t find_offset(KlSource *source, KlPosition position) {
  KlOrigin line = kl_source_get_line(source, position.line);
  const char *start = kl_source_get_text(source) + line.offset;
  if (position.column == 0)
    return line.offset + (uint32_t)strspn(start, " \t");
  glong column = MIN(position.column - 1, g_utf8_strlen(start, line.length));
  return line.offset + (uint32_t)(g_utf8_offset_to_pointer(start, column) - start);
}

bool kl_drawing_go_to(KlDrawing *self, KlPosition position) {
  kl_drawing_catch_up(self);
  const KlFbdFile *file = self->scene->file;
  uint32_t offset = file != NULL ? find_offset(file->source, position) : 0;
  const KlDiagram *diagram = file != NULL ? kl_fbd_file_find_at(file, offset) : NULL;
  if (diagram == NULL || !kl_diagram_is_drawn(diagram))
    return false;
  if (diagram != self->scene->diagram)
    kl_drawing_show(self, diagram->name);
  const KlFbdElement *element = kl_diagram_find_at(self->scene->diagram, offset);
  kl_drawing_select_shape(self,
                          element != NULL ? self->scene->shapes->pdata[element->index] : NULL);
  return true;
}

KlDrawing *kl_drawing_new(KlDocument *document, KlRunner *runner) {
  KlDrawing *self = g_object_new(KL_TYPE_DRAWING, NULL);
  self->document = g_object_ref(document);
  self->runner = g_object_ref(runner);
  g_signal_connect_object(document, "changed", G_CALLBACK(on_text_changed), self,
                          G_CONNECT_SWAPPED);
  g_signal_connect_object(kl_runner_get_workspace(runner), "built", G_CALLBACK(on_built), self,
                          G_CONNECT_SWAPPED);
  renew(self, true);
  return self;
}

static void kl_drawing_finalize(GObject *object) {
  KlDrawing *self = KL_DRAWING(object);
  g_clear_handle_id(&self->idle, g_source_remove);
  kl_painter_free(self->painter);
  kl_scene_free(self->scene);
  g_array_unref(self->selection);
  g_free(self->diagram_name);
  g_free(self->instance_name);
  g_free(self->problem);
  g_object_unref(self->runner);
  g_object_unref(self->document);
  G_OBJECT_CLASS(kl_drawing_parent_class)->finalize(object);
}

static void kl_drawing_class_init(KlDrawingClass *klass) {
  static const char *const signals[] = { "scene-changed", "moved", "selection-changed" };
  G_OBJECT_CLASS(klass)->finalize = kl_drawing_finalize;
  for (size_t i = 0; i < G_N_ELEMENTS(signals); i++)
    g_signal_new(signals[i], KL_TYPE_DRAWING, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
                 0);
}

static void kl_drawing_init(KlDrawing *self) {
  self->selection = g_array_new(FALSE, FALSE, sizeof(uint64_t));
  self->scene = kl_scene_new(NULL, NULL);
  self->painter = kl_painter_new(self->scene);
}
