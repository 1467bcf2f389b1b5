#include "ui/diagram/kl-drafting.h"

#include "engine/base/error.h"
#include "engine/diagram/from-diagram.h"
#include "engine/diagram/route.h"
#include "ui/diagram/kl-diagram-tip.h"

#include <glib/gi18n-lib.h>
#include <math.h>

double kl_drafting_snap(double coordinate) {
  return round(coordinate / KL_SCENE_GRID) * KL_SCENE_GRID;
}

KlPinRef kl_pin_ref(const KlScenePin *pin) {
  if (pin == NULL)
    return (KlPinRef){ 0 };
  const KlSceneShape *shape = pin->shape;
  return (KlPinRef){ true, pin->is_output, shape->element->id,
                     (uint32_t)(pin - (pin->is_output ? shape->outputs : shape->inputs)) };
}

KlScenePin *kl_drafting_find_pin(KlDrawing *drawing, KlPinRef ref) {
  KlSceneShape *shape = ref.is_set ? kl_drawing_find_shape(drawing, ref.id) : NULL;
  if (shape == NULL || ref.index >= (ref.is_output ? shape->output_count : shape->input_count))
    return NULL;
  return &(ref.is_output ? shape->outputs : shape->inputs)[ref.index];
}

bool kl_drafting_is_possible(KlDrawing *drawing) {
  const KlDiagram *diagram = kl_drawing_get_scene(drawing)->diagram;
  return diagram != NULL && kl_diagram_is_drawn(diagram);
}

const KlTree *kl_drafting_compile(KlDrawing *drawing) {
  KlWorkspace *workspace = kl_runner_get_workspace(kl_drawing_get_runner(drawing));
  kl_drawing_catch_up(drawing);
  kl_workspace_catch_up(workspace);
  return kl_workspace_get_build(workspace)->tree;
}

KlDiagramEdit *kl_drafting_begin(KlDrawing *drawing) {
  const KlScene *scene = kl_drawing_get_scene(drawing);
  return kl_diagram_edit_begin(scene->file, scene->diagram != NULL ? scene->diagram->name : NULL);
}

bool kl_drafting_commit(KlDrawing *drawing, KlDiagramEdit *edit, GError **error) {
  g_autofree char *text = kl_diagram_edit_finish(edit, error);
  kl_diagram_edit_free(edit);
  if (text != NULL)
    kl_document_set_text(kl_drawing_get_document(drawing), text);
  return text != NULL;
}

static char *dup_shown_text(KlDrawing *drawing) {
  kl_drawing_catch_up(drawing);
  const KlScene *scene = kl_drawing_get_scene(drawing);
  if (scene->diagram == NULL)
    return NULL;
  KlOrigin origin = scene->diagram->origin;
  return g_strndup(kl_source_get_text(scene->file->source) + origin.offset, origin.length);
}

void kl_drafting_undo(KlDrawing *drawing, bool is_redo) {
  KlDocument *document = kl_drawing_get_document(drawing);
  g_autofree char *before = dup_shown_text(drawing);
  (is_redo ? gtk_text_buffer_redo : gtk_text_buffer_undo)(GTK_TEXT_BUFFER(document));
  g_autofree char *after = dup_shown_text(drawing);
  GtkTextIter cursor = kl_document_get_cursor(document);
  if (g_strcmp0(before, after) == 0)
    kl_drawing_go_to(drawing, (KlPosition){ gtk_text_iter_get_line(&cursor) + 1, 0 });
}

/* Placing */

/* What an edit would give, to learn the sizes of what it adds. */
static KlScene *try_out(KlDrawing *drawing, KlDiagramEdit *edit, GError **error) {
  g_autofree char *text = kl_diagram_edit_finish(edit, error);
  if (text == NULL)
    return NULL;
  g_autoptr(KlSource) source = kl_source_new("", text);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlFbdFile) file = kl_fbd_file_read(source, diagnostics);
  const char *name = kl_drawing_get_scene(drawing)->diagram->name;
  const KlDiagram *diagram = file != NULL ? kl_fbd_file_find(file, name) : NULL;
  if (diagram == NULL)
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("the file could not be read after that"));
  return diagram != NULL ? kl_scene_from_diagram(diagram, NULL, NULL, NULL) : NULL;
}

static const KlSceneShape *get_shape(const KlScene *scene, uint64_t id) {
  const KlFbdElement *element = kl_diagram_find(scene->diagram, id);
  return element != NULL ? scene->shapes->pdata[element->index] : NULL;
}

/* What was laid out automatically must stay where it is seen. */
static KlDiagramEdit *begin_adding(KlDrawing *drawing) {
  const KlScene *scene = kl_drawing_get_scene(drawing);
  KlDiagramEdit *edit = kl_drafting_begin(drawing);
  if (kl_diagram_lacks_positions(scene->diagram))
    kl_diagram_edit_store(edit, scene);
  return edit;
}

static bool is_free(KlDrawing *drawing, KlRect rect, bool is_wired) {
  const KlSceneIndex *index = kl_drawing_get_index(drawing);
  /* The boxes of neighbouring pins touch. */
  KlRect room = kl_rect_grow(rect, is_wired ? -1 : KL_SHAPE_MARGIN);
  g_autoptr(GPtrArray) shapes = kl_scene_index_list_shapes(index, room);
  for (guint i = 0; i < shapes->len; i++)
    if (kl_rect_meets(((const KlSceneShape *)shapes->pdata[i])->rect, room))
      return false;
  g_autoptr(GPtrArray) wires = kl_scene_index_list_wires(index, rect);
  return is_wired || wires->len == 0;
}

/* `side` is the way that its wire leads: -1 or 1, or 0 if it has none. */
static KlSpot find_free_corner(KlDrawing *drawing, KlRect rect, int side) {
  enum { STEP = 2 * KL_SCENE_GRID, FARTHEST = 40 * STEP };
  const double across = side < 0 ? -1 : 1;
  const KlSpot ways[] = { { 0, 1 }, { across, 0 }, { across, 1 }, { 0, -1 } };
  for (int far = 0; far <= FARTHEST; far += STEP) {
    for (size_t i = 0; i < G_N_ELEMENTS(ways); i++) {
      KlRect tried = { rect.x + ways[i].x * far, rect.y + ways[i].y * far, rect.width,
                       rect.height };
      if (is_free(drawing, tried, side != 0))
        return (KlSpot){ tried.x, tried.y };
    }
  }
  KlRect all = kl_scene_get_bounds(kl_drawing_get_scene(drawing));
  return (KlSpot){ rect.x, kl_drafting_snap(all.y + all.height + STEP) };
}

static KlRect centre_on(KlRect rect, KlSpot middle) {
  return (KlRect){ kl_drafting_snap(middle.x - rect.width / 2),
                   kl_drafting_snap(middle.y - rect.height / 2), rect.width, rect.height };
}

/* The first pin of a new shape that is as logical, or as not, as `pin` is. NULL if it has none. */
static const KlScenePin *choose_mate(const KlSceneShape *shape, const KlEntry *entry,
                                     const KlScenePin *pin) {
  const KlScenePin *mates = pin->is_output ? shape->inputs : shape->outputs;
  uint32_t count = pin->is_output ? shape->input_count : shape->output_count;
  for (uint32_t i = 0; entry != NULL && pin->type != KL_TYPE_NONE && i < count; i++) {
    const KlFunction *function = entry->function;
    const KlPin *descriptor =
        pin->is_output ? kl_function_get_input(function, i + kl_function_is_numbered(function))
                       : &function->outputs[i];
    KlType type = kl_entry_get_pin_type(entry, descriptor);
    if (type >= KL_TYPE_GENERIC || (type == KL_TYPE_BOOL) == (pin->type == KL_TYPE_BOOL))
      return &mates[i];
  }
  return count > 0 ? mates : NULL;
}

bool kl_drafting_place(KlDrawing *drawing, const KlStencil *stencil, KlPlacement where,
                       GError **error) {
  const KlTree *tree = kl_drafting_compile(drawing);
  g_autoptr(KlDiagramEdit) trial = begin_adding(drawing);
  uint64_t id = kl_stencil_add(stencil, trial, tree, where.spot);
  g_autoptr(KlScene) scene = try_out(drawing, trial, error);
  const KlSceneShape *shape = scene != NULL && id != 0 ? get_shape(scene, id) : NULL;
  if (scene != NULL && shape == NULL)
    g_set_error(error, KL_ERROR, KL_ERROR_NOT_FOUND, _("the project no longer has “%s”"),
                stencil->title);
  if (shape == NULL)
    return false;

  const KlScenePin *pin = kl_drafting_find_pin(drawing, where.pin);
  const KlScenePin *mate = pin != NULL ? choose_mate(shape, stencil->entry, pin) : NULL;
  KlRect rect = centre_on(shape->rect, where.spot);
  if (mate != NULL) {
    rect.x = kl_drafting_snap(where.spot.x) - mate->offset.x;
    rect.y = where.spot.y - mate->offset.y;
  }
  int side = mate == NULL ? 0 : mate->is_output ? -1 : 1;
  KlDiagramEdit *edit = begin_adding(drawing);
  id = kl_stencil_add(stencil, edit, tree,
                      where.is_exact ? (KlSpot){ rect.x, rect.y }
                                     : find_free_corner(drawing, rect, side));
  if (mate != NULL)
    kl_diagram_edit_connect(edit, kl_fbd_pin_get_address(pin->written),
                            (KlPinAddress){ id, mate->written->name, mate->is_output });
  if (!kl_drafting_commit(drawing, edit, error))
    return false;
  kl_drawing_select(drawing, &id, 1);
  return true;
}

char *kl_drafting_copy(KlDrawing *drawing) {
  const GArray *ids = kl_drawing_get_selection(drawing);
  g_autoptr(KlDiagramEdit) edit = begin_adding(drawing);
  return kl_diagram_edit_copy(edit, (const uint64_t *)ids->data, ids->len);
}

static KlRect unite_shapes(const KlScene *scene, const GArray *ids) {
  KlRect all = { 0 };
  for (guint i = 0; i < ids->len; i++) {
    const KlSceneShape *shape = get_shape(scene, g_array_index(ids, uint64_t, i));
    if (shape != NULL)
      all = all.width > 0 ? kl_rect_unite(all, shape->rect) : shape->rect;
  }
  return all;
}

bool kl_drafting_paste(KlDrawing *drawing, const char *text, const KlSpot *middle, GError **error) {
  kl_drawing_catch_up(drawing);
  g_autoptr(KlDiagramEdit) trial = begin_adding(drawing);
  g_autoptr(GArray) tried = kl_diagram_edit_paste(trial, text, (KlSpot){ 0 });
  g_autoptr(KlScene) scene = try_out(drawing, trial, error);
  if (scene == NULL)
    return false;
  KlRect all = unite_shapes(scene, tried);
  KlSpot corner = find_free_corner(drawing, middle != NULL ? centre_on(all, *middle) : all, 0);
  KlDiagramEdit *edit = begin_adding(drawing);
  g_autoptr(GArray) ids =
      kl_diagram_edit_paste(edit, text, (KlSpot){ corner.x - all.x, corner.y - all.y });
  if (!kl_drafting_commit(drawing, edit, error))
    return false;
  kl_drawing_select(drawing, (const uint64_t *)ids->data, ids->len);
  return true;
}

/* Wiring */

static char *explain_misfit(KlDrawing *drawing, const KlScenePin *output, const KlScenePin *input,
                            KlFit fit) {
  const char *given =
      output->type != KL_TYPE_NONE ? kl_diagram_tip_name_type(drawing, output->type) : NULL;
  KlType type = kl_fbd_pin_is_modified(input->written) ? KL_TYPE_BOOL : input->type;
  const char *taken = type != KL_TYPE_NONE ? kl_diagram_tip_name_type(drawing, type) : NULL;
  if (input->descriptor != NULL && (input->descriptor->flags & KL_PIN_VARIABLE) && taken != NULL)
    return g_strdup_printf(_("this input takes only a variable of the type %s"), taken);
  if (given == NULL || taken == NULL)
    return g_strdup(fit == KL_FIT_NEVER ? _("the input cannot take what the output gives")
                                        : _("the value may not fit the input"));
  return fit == KL_FIT_NEVER
             ? g_strdup_printf(_("the output gives %s, but the input takes %s"), given, taken)
             : g_strdup_printf(_("%s may not fit into %s"), given, taken);
}

KlFit kl_drafting_fit(KlDrawing *drawing, const KlScenePin *one, const KlScenePin *other,
                      char **reason) {
  const KlUnit *unit = kl_drawing_get_scene(drawing)->unit;
  const KlScenePin *output = one->is_output ? one : other;
  const KlScenePin *input = one->is_output ? other : one;
  KlFit fit = kl_diagram_fit(unit != NULL ? unit->diagram : NULL, output->written, input->written);
  if (fit != KL_FIT_SILENT && reason != NULL)
    *reason = one->is_output == other->is_output
                  ? g_strdup(_("a wire goes from an output to an input"))
                  : explain_misfit(drawing, output, input, fit);
  return fit;
}

bool kl_drafting_connect(KlDrawing *drawing, const KlScenePin *one, const KlScenePin *other,
                         const KlScenePin *lifted, GError **error) {
  if (other == lifted)
    return true;
  g_autofree char *reason = NULL;
  if (kl_drafting_fit(drawing, one, other, &reason) == KL_FIT_NEVER) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID, reason);
    return false;
  }
  KlDiagramEdit *edit = kl_drafting_begin(drawing);
  if (lifted != NULL)
    kl_diagram_edit_disconnect(edit, kl_fbd_pin_get_address(lifted->written));
  kl_diagram_edit_connect(edit, kl_fbd_pin_get_address(one->written),
                          kl_fbd_pin_get_address(other->written));
  return kl_drafting_commit(drawing, edit, error);
}

/* Moving */

void kl_drafting_shift(KlDrawing *drawing, KlSpot by) {
  KlScene *scene = kl_drawing_get_scene(drawing);
  g_autofree bool *moves = g_new0(bool, scene->shapes->len);
  for (guint i = 0; i < scene->shapes->len; i++) {
    KlSceneShape *shape = scene->shapes->pdata[i];
    moves[i] = kl_drawing_is_selected(drawing, shape);
    shape->rect.x += moves[i] ? by.x : 0;
    shape->rect.y += moves[i] ? by.y : 0;
  }
  for (guint i = 0; i < scene->wires->len; i++) {
    const KlWire *wire = scene->wires->pdata[i];
    if (wire->from == NULL || !moves[wire->from->shape->index] || !moves[wire->to->shape->index])
      continue;
    for (guint j = 0; j < wire->route->len; j++) {
      g_array_index(wire->route, KlSpot, j).x += by.x;
      g_array_index(wire->route, KlSpot, j).y += by.y;
    }
  }
  kl_scene_drop_bad_routes(scene);
  kl_scene_route(scene);
  kl_drawing_note_moves(drawing);
}
