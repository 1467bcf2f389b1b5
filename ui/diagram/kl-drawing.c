#include "ui/diagram/kl-drawing-private.h"

#include "engine/diagram/compare.h"
#include "engine/diagram/from-diagram.h"
#include "engine/diagram/from-text.h"

#include <glib/gi18n-lib.h>

G_DEFINE_FINAL_TYPE(KlDrawing, kl_drawing, G_TYPE_OBJECT)

KlDocument *kl_drawing_get_document(KlDrawing *self) { return self->document; }
KlRunner *kl_drawing_get_runner(KlDrawing *self) { return self->runner; }
KlScene *kl_drawing_get_scene(KlDrawing *self) { return self->scene; }
KlPainter *kl_drawing_get_painter(KlDrawing *self) { return self->painter; }
const char *kl_drawing_get_problem(KlDrawing *self) { return self->problem; }
bool kl_drawing_is_behind(KlDrawing *self) { return self->is_behind; }
const GArray *kl_drawing_get_selection(KlDrawing *self) { return self->selection; }
void kl_drawing_note_moves(KlDrawing *self) { kl_painter_set_scene(self->painter, self->scene); }

const KlSceneIndex *kl_drawing_get_index(KlDrawing *self) {
  return kl_painter_get_index(self->painter);
}

static void set_name(char **name, const char *value) {
  g_autofree char *former = *name;
  *name = g_strdup(value);
}

static const KlBuild *get_build(KlDrawing *self) {
  return kl_workspace_get_build(kl_runner_get_workspace(self->runner));
}

static bool is_ours(KlDrawing *self, const KlSource *source) {
  return source != NULL &&
         g_str_equal(kl_source_get_path(source), kl_document_get_path(self->document));
}

static bool has_text(KlDrawing *self, const KlTree *tree, const char *text) {
  for (guint i = 0; tree != NULL && i < tree->sources->len; i++)
    if (is_ours(self, tree->sources->pdata[i]))
      return g_str_equal(kl_source_get_text(tree->sources->pdata[i]), text);
  return false;
}

static KlTree *get_running_tree(KlDrawing *self) {
  KlRunModel *run = kl_runner_get_run_model(self->runner);
  return kl_run_model_is_started(run) ? (KlTree *)kl_program_get_tree(kl_run_model_get_program(run))
                                      : NULL;
}

bool kl_drawing_is_running(KlDrawing *self) {
  return self->scene->unit != NULL && self->scene->tree == get_running_tree(self);
}

/* One that was made from this text, or NULL. Only the running one leads to values. */
static KlTree *choose_tree(KlDrawing *self, const char *text) {
  if (has_text(self, get_running_tree(self), text))
    return get_running_tree(self);
  return has_text(self, get_build(self)->tree, text) ? get_build(self)->tree : NULL;
}

/* Moving a block changes the text, but not what runs. */
static KlTree *choose_file_tree(KlDrawing *self, const KlFbdFile *file) {
  KlTree *running = get_running_tree(self);
  for (guint i = 0; running != NULL && i < running->units->len; i++) {
    const KlUnit *unit = running->units->pdata[i];
    if (unit->diagram == NULL || !is_ours(self, unit->origin.source))
      continue;
    if (kl_fbd_file_runs_alike(unit->diagram->diagram->file, file))
      return running;
    break;
  }
  return choose_tree(self, kl_source_get_text(file->source));
}

static bool is_in_program(const KlFbdInstance *instance) {
  while (instance->parent != NULL)
    instance = instance->parent;
  return instance->unit->kind == KL_UNIT_PROGRAM;
}

/* The wanted instance of the diagram, or else the first that runs, or else any. */
static const KlFbdInstance *find_instance(KlDrawing *self, const KlTree *tree,
                                          const KlDiagram *diagram) {
  const KlFbdInstance *best = NULL;
  for (guint i = 0; tree != NULL && i < tree->units->len; i++) {
    const KlUnit *unit = tree->units->pdata[i];
    if (unit->diagram == NULL || !g_str_equal(unit->diagram->diagram->name, diagram->name) ||
        !is_ours(self, unit->origin.source))
      continue;
    if (g_strcmp0(unit->name.text, self->instance_name) == 0)
      return unit->diagram;
    if (best == NULL || (!is_in_program(best) && is_in_program(unit->diagram)))
      best = unit->diagram;
  }
  return best;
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

static KlScene *draw_diagram(KlDrawing *self, const char *text) {
  g_autoptr(KlSource) source = kl_source_new(kl_document_get_path(self->document), text);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlFbdFile) file = kl_fbd_file_read(source, diagnostics);
  const KlDiagram *diagram = file != NULL ? choose_diagram(self, file) : NULL;
  if (diagram == NULL) {
    self->problem = describe_failure(diagnostics);
    return kl_scene_new(NULL, file);
  }
  if (g_str_equal(diagram->language, "ST"))
    self->problem =
        g_strdup_printf(_("“%s” is written in ST. Ctrl+Shift+D shows its text."), diagram->name);
  else if (!kl_diagram_is_drawn(diagram))
    self->problem = g_strdup_printf(_("“%s” is written in %s, not drawn as a diagram."),
                                    diagram->name, diagram->language);
  set_name(&self->diagram_name, diagram->name);
  KlTree *tree = choose_file_tree(self, file);
  const KlFbdInstance *instance = find_instance(self, tree, diagram);
  if (instance != NULL)
    set_name(&self->instance_name, instance->unit->name.text);
  bool is_built = has_text(self, get_build(self)->tree, text);
  return kl_scene_from_diagram(diagram, instance, instance != NULL ? tree : NULL,
                               is_built ? get_build(self)->diagnostics : diagnostics);
}

GPtrArray *kl_drawing_list_units(KlDrawing *self) {
  const KlTree *tree = self->scene->tree != NULL ? self->scene->tree : get_build(self)->tree;
  GPtrArray *units = g_ptr_array_new();
  for (guint i = 0; tree != NULL && i < tree->units->len; i++) {
    KlUnit *unit = tree->units->pdata[i];
    if (unit->outer == NULL && is_ours(self, unit->origin.source))
      g_ptr_array_add(units, unit);
  }
  return units;
}

static KlScene *draw_text(KlDrawing *self, KlTree *tree) {
  const KlUnit *chosen = NULL;
  for (guint i = 0; tree != NULL && i < tree->units->len; i++) {
    const KlUnit *unit = tree->units->pdata[i];
    if (is_ours(self, unit->origin.source) &&
        (chosen == NULL || g_strcmp0(unit->name.text, self->diagram_name) == 0))
      chosen = unit;
  }
  if (chosen == NULL) {
    self->problem = g_strdup(_("The text has no program, procedure or function of this project."));
    return kl_scene_new(NULL, NULL);
  }
  set_name(&self->diagram_name, chosen->name.text);
  KlScene *scene = kl_scene_from_text(tree, chosen);
  if (has_text(self, get_build(self)->tree, kl_source_get_text(chosen->origin.source)))
    kl_scene_mark_text_problems(scene, get_build(self)->diagnostics);
  return scene;
}

static void renew(KlDrawing *self, bool has_moved) {
  g_clear_handle_id(&self->idle, g_source_remove);
  g_autofree char *text = kl_document_dup_text(self->document);
  bool is_diagram = kl_document_is_diagram(self->document);
  KlTree *tree = is_diagram ? NULL : choose_tree(self, text);
  self->is_behind = !is_diagram && tree == NULL;
  g_clear_pointer(&self->problem, g_free);
  g_autoptr(KlScene) former = self->scene;
  self->scene = is_diagram ? draw_diagram(self, text) : draw_text(self, tree ? tree : former->tree);
  kl_painter_set_scene(self->painter, self->scene);
  has_moved = has_moved || (former->diagram == NULL && former->unit == NULL);
  bool has_dropped = kl_drawing_prune_selection(self, has_moved);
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
  if (!kl_document_is_diagram(self->document))
    self->is_behind = true;
  else if (self->idle == 0)
    self->idle = g_idle_add_full(G_PRIORITY_HIGH_IDLE, on_idle, self, NULL);
}

/* The scene is kept if it can be, since a drag may be moving its shapes. */
static void take_tree(KlDrawing *self) {
  KlScene *scene = self->scene;
  const char *text = kl_source_get_text(scene->file->source);
  KlTree *tree = choose_file_tree(self, scene->file);
  const KlFbdInstance *instance = find_instance(self, tree, scene->diagram);
  if (instance != NULL ? !kl_scene_take_instance(scene, instance, tree) : scene->unit != NULL) {
    renew(self, false);
    return;
  }
  if (instance != NULL)
    set_name(&self->instance_name, instance->unit->name.text);
  if (has_text(self, get_build(self)->tree, text))
    kl_scene_take_diagnostics(scene, get_build(self)->diagnostics);
  g_signal_emit_by_name(self, "scene-changed");
}

static void on_tree_changed(KlDrawing *self) {
  if (kl_document_is_diagram(self->document)) {
    if (self->idle == 0 && self->scene->diagram != NULL)
      take_tree(self);
    return;
  }
  g_autofree char *text = kl_document_dup_text(self->document);
  if (self->is_behind || choose_tree(self, text) != self->scene->tree)
    renew(self, false);
}

static void show(KlDrawing *self, const char *diagram, const char *instance) {
  if (g_strcmp0(diagram, self->diagram_name) == 0 &&
      (instance == NULL || g_strcmp0(instance, self->instance_name) == 0)) {
    kl_drawing_catch_up(self);
    return;
  }
  set_name(&self->diagram_name, diagram);
  set_name(&self->instance_name, instance);
  renew(self, true);
}

void kl_drawing_show(KlDrawing *self, const char *name) {
  const KlTree *tree = get_build(self)->tree;
  const char *path = kl_document_get_path(self->document);
  const KlFbdInstance *instance = tree != NULL ? kl_tree_find_instance(tree, path, name) : NULL;
  if (instance != NULL && instance->parent != NULL)
    show(self, instance->diagram->name, name);
  else
    show(self, name, NULL);
}

static const KlFrame *get_frame(KlDrawing *self) {
  const KlFrame *frame = kl_run_model_get_frame(kl_runner_get_run_model(self->runner));
  return frame != NULL && is_ours(self, frame->origin.source) ? frame : NULL;
}

static const KlUnit *get_drawn_unit(const KlFrame *frame) {
  return frame->unit->outer != NULL ? frame->unit->outer : frame->unit;
}

/* It goes by the id, so it is found in a diagram that has been edited since the run began. */
KlSceneShape *kl_drawing_find_paused(KlDrawing *self) {
  const KlFrame *frame = get_frame(self);
  const KlUnit *unit = frame != NULL ? get_drawn_unit(frame) : NULL;
  if (unit == NULL || unit->diagram == NULL || g_strcmp0(unit->name.text, self->instance_name) != 0)
    return NULL;
  const KlFbdElement *element =
      kl_diagram_find_at(unit->diagram->diagram, kl_origin_in_file(frame->origin).offset);
  return element != NULL ? kl_drawing_find_shape(self, element->id) : NULL;
}

bool kl_drawing_show_pause(KlDrawing *self) {
  const KlFrame *frame = get_frame(self);
  const KlUnit *unit = frame != NULL ? get_drawn_unit(frame) : NULL;
  if (unit == NULL || unit->diagram == NULL)
    return false;
  show(self, unit->diagram->diagram->name, unit->name.text);
  kl_drawing_select_shape(self, kl_drawing_find_paused(self));
  return true;
}

static bool go_to_line(KlDrawing *self, int line) {
  if (self->is_behind || self->scene->unit == NULL)
    return false;
  g_autoptr(GPtrArray) units = kl_drawing_list_units(self);
  const KlUnit *found = self->scene->unit;
  for (guint i = 0; i < units->len; i++)
    if (kl_origin_get_start(((const KlUnit *)units->pdata[i])->origin).line <= line)
      found = units->pdata[i];
  show(self, found->name.text, NULL);
  g_autoptr(GPtrArray) shapes = kl_scene_find_line(self->scene, line);
  kl_drawing_select_shapes(self, shapes);
  return true;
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
  if (!kl_document_is_diagram(self->document))
    return go_to_line(self, position.line);
  kl_drawing_catch_up(self);
  const KlFbdFile *file = self->scene->file;
  uint32_t offset = file != NULL ? find_offset(file->source, position) : 0;
  const KlDiagram *diagram = file != NULL ? kl_fbd_file_find_at(file, offset) : NULL;
  if (diagram == NULL || !kl_diagram_is_drawn(diagram))
    return false;
  show(self, diagram->name, NULL);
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
  g_signal_connect_object(kl_runner_get_workspace(runner), "built", G_CALLBACK(on_tree_changed),
                          self, G_CONNECT_SWAPPED);
  g_signal_connect_object(kl_runner_get_run_model(runner), "restarted", G_CALLBACK(on_tree_changed),
                          self, G_CONNECT_SWAPPED);
  g_signal_connect_object(kl_runner_get_run_model(runner), "program-changed",
                          G_CALLBACK(on_tree_changed), self, G_CONNECT_SWAPPED);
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
