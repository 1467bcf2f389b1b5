/* Where plain statements and their comments go. */
#include "engine/diagram/from-text-private.h"
#include "engine/diagram/maze.h"
#include "engine/diagram/measure.h"

enum {
  MOVE_WIRE = KL_WIRE_LABEL_ROOM + KL_SCENE_GRID,
  MOVE_PITCH = KL_TITLE_HEIGHT + KL_SCENE_GRID,
  FEWEST_MOVES_IN_COLUMN = 4,
  MOST_MOVES_IN_COLUMN = 16,
};

/* Puts the comments of a statement one under another. */
static void add_remarks(KlDrafter *drafter, KlPart *part, const KlStatement *statement,
                        uint32_t limit, KlSpot at) {
  while (kl_drafter_has_remark(drafter, statement->origin, limit)) {
    KlSceneShape *note = kl_drafter_take_note(drafter, limit);
    if (note != NULL) {
      kl_part_put(part, note, at.x, at.y);
      at.y += note->rect.height;
    }
  }
}

/* Programmers list a call's results under it; each such line goes beside its variable. */
static void add_labels(KlDrafter *drafter, KlPart *part, uint32_t limit) {
  double x = part->width + KL_SCENE_GRID, free_from = 0;
  for (guint i = part->first_shape; i < part->shapes_end; i++) {
    const KlSceneShape *box = drafter->scene->shapes->pdata[i];
    KlSceneShape *note = box->input_count > 0 ? kl_drafter_take_label(drafter, box, limit) : NULL;
    if (note != NULL) {
      kl_part_put(part, note, x, MAX(box->rect.y, free_from));
      free_from = note->rect.y + note->rect.height;
    }
  }
}

void kl_drafter_add_network(KlDrafter *drafter, KlPart *list, const KlStatement *statement,
                            uint32_t limit) {
  KlPart part = kl_part_open(drafter);
  kl_drafter_add_statement(drafter, statement);
  kl_part_lay_out(drafter, &part);
  bool is_wide = part.width > KL_TEXT_PAGE_WIDTH / 2.0;
  add_remarks(drafter, &part, statement, limit,
              is_wide ? (KlSpot){ 0, part.height + KL_SCENE_GRID }
                      : (KlSpot){ part.width + KL_TEXT_GAP, 0 });
  if (statement->kind == KL_STATEMENT_CALL)
    add_labels(drafter, &part, limit);
  kl_part_append(drafter, list, &part);
}

bool kl_drafter_is_move(const KlDrafter *drafter, const KlStatement *statement) {
  if (statement == NULL || statement->kind != KL_STATEMENT_ASSIGN)
    return false;
  const KlExpr *value = statement->assign.value;
  return kl_drafter_is_trivial(drafter, value) &&
         !(value->kind == KL_EXPR_OPERATION && kl_operator_is_comparison(value->op));
}

typedef struct {
  KlWire *wire;
  KlPart remarks;
} Move;

static void put_move(KlPart *part, KlWire *wire, double source_right, double y) {
  kl_part_put(part, wire->from->shape, source_right - wire->from->shape->rect.width, y);
  kl_part_put(part, wire->to->shape, source_right + MOVE_WIRE, y);
  const KlSpot ends[] = { kl_scene_pin_get_spot(wire->from), kl_scene_pin_get_spot(wire->to) };
  g_array_append_vals(wire->route, ends, G_N_ELEMENTS(ends));
}

/* In line with one another; a long run is set in columns. */
static void arrange_moves(const KlDrafter *drafter, KlPart *part, const GArray *moves) {
  double sources = 0, targets = 0, remarks = 0;
  for (guint i = 0; i < moves->len; i++) {
    const Move *move = &g_array_index(moves, Move, i);
    sources = MAX(sources, move->wire->from->shape->rect.width);
    targets = MAX(targets, move->wire->to->shape->rect.width);
    remarks = MAX(remarks, move->remarks.width);
  }
  double remarks_x = sources + MOVE_WIRE + targets + KL_SCENE_GRID,
         pitch = remarks_x + remarks + 2 * KL_TEXT_GAP;
  guint columns = MIN((guint)(KL_TEXT_PAGE_WIDTH / pitch), moves->len / FEWEST_MOVES_IN_COLUMN);
  columns = MAX(columns, 1);
  guint rows = MIN((moves->len + columns - 1) / columns, MOST_MOVES_IN_COLUMN);
  double top = 0, x = 0, y = 0;
  for (guint i = 0; i < moves->len; i++) {
    if (i > 0 && i % rows == 0) {
      bool starts_band = i / rows % columns == 0;
      top = starts_band ? part->height + (columns > 1 ? KL_TEXT_GAP + KL_SCENE_GRID : KL_SCENE_GRID)
                        : top;
      x = starts_band ? 0 : x + pitch;
      y = top;
    }
    const Move *move = &g_array_index(moves, Move, i);
    put_move(part, move->wire, x + sources, y);
    kl_part_move(drafter, &move->remarks, x + remarks_x, y);
    part->width = MAX(part->width, remarks > 0 ? x + remarks_x + move->remarks.width : 0);
    part->height = MAX(part->height, y + move->remarks.height);
    y += MAX(MOVE_PITCH, move->remarks.height + KL_SCENE_GRID);
  }
}

const KlStatement *kl_drafter_add_moves(KlDrafter *drafter, KlPart *list,
                                        const KlStatement *statement, uint32_t limit) {
  KlPart part = kl_part_open(drafter);
  g_autoptr(GArray) moves = g_array_new(FALSE, FALSE, sizeof(Move));
  for (;; statement = statement->next) {
    uint32_t next = kl_statement_get_start(statement->next, limit);
    drafter->statement = statement->origin;
    kl_drafter_add_statement(drafter, statement);
    const GPtrArray *wires = drafter->scene->wires;
    Move move = { .wire = wires->pdata[wires->len - 1], .remarks = kl_part_open(drafter) };
    add_remarks(drafter, &move.remarks, statement, next, (KlSpot){ 0, 0 });
    kl_part_close(drafter, &move.remarks);
    g_array_append_val(moves, move);
    if (!kl_drafter_is_move(drafter, statement->next) ||
        kl_drafter_peek_comment(drafter, next) != NULL)
      break;
  }
  arrange_moves(drafter, &part, moves);
  kl_part_append(drafter, list, &part);
  return statement;
}
