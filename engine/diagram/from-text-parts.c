/* The parts of a text's picture, each laid out and moved as a whole. */
#include "engine/diagram/from-text-private.h"

KlPart kl_part_open(const KlDrafter *drafter) {
  return (KlPart){ .first_shape = drafter->scene->shapes->len,
                   .first_wire = drafter->scene->wires->len };
}

void kl_part_close(const KlDrafter *drafter, KlPart *part) {
  part->shapes_end = drafter->scene->shapes->len;
  part->wires_end = drafter->scene->wires->len;
}

static KlNetwork *list_part(const KlDrafter *drafter, const KlPart *part) {
  KlNetwork *network = kl_network_new();
  for (guint i = part->first_shape; i < part->shapes_end; i++)
    g_ptr_array_add(network->shapes, drafter->scene->shapes->pdata[i]);
  for (guint i = part->first_wire; i < part->wires_end; i++)
    g_ptr_array_add(network->wires, drafter->scene->wires->pdata[i]);
  return network;
}

void kl_part_move(const KlDrafter *drafter, const KlPart *part, double right, double down) {
  g_autoptr(KlNetwork) network = list_part(drafter, part);
  kl_network_move(network, right, down);
}

void kl_part_lay_out(const KlDrafter *drafter, KlPart *part) {
  kl_part_close(drafter, part);
  g_autoptr(KlNetwork) network = list_part(drafter, part);
  KlBounds bounds = kl_network_lay_out(network);
  kl_network_move(network, -bounds.left, -bounds.top);
  part->width = bounds.right - bounds.left;
  part->height = bounds.bottom - bounds.top;
}

void kl_part_append(const KlDrafter *drafter, KlPart *list, KlPart *part) {
  kl_part_close(drafter, part);
  kl_part_move(drafter, part, 0, list->height);
  list->width = MAX(list->width, part->width);
  list->height += part->height + KL_TEXT_GAP;
}

void kl_part_put(KlPart *part, KlSceneShape *shape, double x, double y) {
  shape->rect.x = x;
  shape->rect.y = y;
  part->width = MAX(part->width, x + shape->rect.width);
  part->height = MAX(part->height, y + shape->rect.height);
}

void kl_part_append_note(KlPart *list, KlSceneShape *note) {
  if (note != NULL) {
    kl_part_put(list, note, 0, list->height);
    list->height += KL_SCENE_GRID;
  }
}

static int get_line(const KlDrafter *drafter, uint32_t offset) {
  return kl_source_get_position(drafter->source, offset).line;
}

bool kl_drafter_has_remark(const KlDrafter *drafter, KlOrigin words, uint32_t limit) {
  const KlTextComment *comment = kl_drafter_peek_comment(drafter, limit);
  return comment != NULL &&
         get_line(drafter, comment->start) <= get_line(drafter, kl_origin_get_limit(words));
}

uint32_t kl_statement_get_start(const KlStatement *statement, uint32_t otherwise) {
  return statement != NULL ? statement->origin.offset : otherwise;
}
