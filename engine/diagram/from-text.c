#include "engine/diagram/from-text-private.h"
#include "engine/lang/language.h"
#include "engine/lang/parts.h"

enum { PAGE_MARGIN = 40 };

static void append_notes(KlDrafter *drafter, KlPart *list, uint32_t limit) {
  while (kl_drafter_peek_comment(drafter, limit) != NULL)
    kl_part_append_note(list, kl_drafter_take_note(drafter, limit));
}

static bool holds_others(const KlStatement *statement) {
  return statement->kind >= KL_STATEMENT_IF && statement->kind <= KL_STATEMENT_CASE;
}

void kl_drafter_add_statements(KlDrafter *drafter, KlPart *list, const KlStatement *first,
                               uint32_t limit) {
  uint32_t end = 0;
  for (const KlStatement *statement = first; statement != NULL; statement = statement->next) {
    append_notes(drafter, list, statement->origin.offset);
    drafter->statement = statement->origin;
    if (holds_others(statement))
      kl_drafter_add_frames(drafter, list, statement,
                            kl_statement_get_start(statement->next, limit));
    else if (kl_drafter_is_move(drafter, statement))
      statement = kl_drafter_add_moves(drafter, list, statement, limit);
    else
      kl_drafter_add_network(drafter, list, statement,
                             kl_statement_get_start(statement->next, limit));
    end = kl_origin_get_limit(statement->origin);
  }
  for (const KlTextComment *comment = kl_drafter_peek_comment(drafter, limit);
       comment != NULL && comment->code_end <= end;
       comment = kl_drafter_peek_comment(drafter, limit))
    kl_part_append_note(list, kl_drafter_take_note(drafter, limit));
}

static void add_preamble(KlDrafter *drafter, KlPart *page, uint32_t limit) {
  while (kl_drafter_peek_comment(drafter, limit) != NULL) {
    KlSceneShape *legend = kl_drafter_take_legend(drafter, limit);
    kl_part_append_note(page, legend != NULL ? legend : kl_drafter_take_note(drafter, limit));
  }
}

KlScene *kl_scene_from_text(KlTree *tree, const KlUnit *unit) {
  KlScene *scene = kl_scene_new(tree, NULL);
  scene->unit = unit;
  scene->title = unit->name.text;
  g_autoptr(GArray) comments = g_array_new(FALSE, FALSE, sizeof(KlTextComment));
  KlSource *source = kl_unit_get_text(unit).source;
  KlDrafter drafter = { .scene = scene,
                        .source = source,
                        .text = kl_source_get_text(source),
                        .is_krugol = unit->language->dialect == KL_DIALECT_KRUGOL,
                        .comments = comments };
  kl_drafter_find_comments(&drafter);
  uint32_t limit = kl_source_get_length(drafter.source);
  KlPart page = kl_part_open(&drafter);
  add_preamble(&drafter, &page, kl_statement_get_start(unit->body, limit));
  kl_drafter_add_statements(&drafter, &page, unit->body, limit);
  append_notes(&drafter, &page, limit);
  kl_part_close(&drafter, &page);
  kl_part_move(&drafter, &page, PAGE_MARGIN, PAGE_MARGIN);
  return scene;
}

static bool meets(KlOrigin origin, KlOrigin line) {
  return origin.source == line.source && origin.offset <= kl_origin_get_limit(line) &&
         line.offset < kl_origin_get_limit(origin);
}

GPtrArray *kl_scene_find_line(const KlScene *scene, int line) {
  GPtrArray *found = g_ptr_array_new();
  KlOrigin words = kl_source_get_line(scene->unit->origin.source, line);
  for (guint i = 0; i < scene->shapes->len; i++)
    if (meets(((KlSceneShape *)scene->shapes->pdata[i])->origin, words))
      g_ptr_array_add(found, scene->shapes->pdata[i]);
  return found;
}

/* If no shape has the place itself, such as an "=", any of its line will do. */
static KlSceneShape *find_culprit(const KlScene *scene, KlOrigin place) {
  g_autoptr(GPtrArray) shapes = kl_scene_find_line(scene, kl_origin_get_start(place).line);
  KlSceneShape *best = NULL;
  uint32_t least = UINT32_MAX;
  for (guint i = 0; i < shapes->len; i++) {
    KlSceneShape *shape = shapes->pdata[i];
    bool has_place = shape->origin.offset <= place.offset &&
                     kl_origin_get_limit(place) <= kl_origin_get_limit(shape->origin);
    uint32_t size = has_place ? shape->origin.length : UINT32_MAX;
    if (shape->kind != KL_SHAPE_COMMENT && size <= least) {
      best = shape;
      least = size;
    }
  }
  return best;
}

void kl_scene_mark_text_problems(KlScene *scene, KlDiagnostics *diagnostics) {
  const char *path = kl_source_get_path(scene->unit->origin.source);
  const GPtrArray *sorted = kl_diagnostics_get_sorted(diagnostics);
  /* Backwards, so that a shape is left with its first. */
  for (guint i = sorted->len; i-- > 0;) {
    const KlDiagnostic *diagnostic = sorted->pdata[i];
    const KlSource *source = diagnostic->origin.source;
    KlSceneShape *shape = source != NULL && g_str_equal(kl_source_get_path(source), path)
                              ? find_culprit(scene, diagnostic->origin)
                              : NULL;
    if (shape != NULL)
      *(diagnostic->severity == KL_SEVERITY_ERROR ? &shape->error : &shape->warning) =
          kl_scene_keep(scene, diagnostic->message);
  }
}
