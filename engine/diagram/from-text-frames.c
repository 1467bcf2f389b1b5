/* Branches and loops. */
#include "engine/base/name.h"
#include "engine/diagram/from-text-private.h"
#include "engine/diagram/measure.h"
#include "engine/lang/characters.h"

#include <string.h>

enum {
  PADDING = KL_SCENE_GRID,
  LEAD_IN = 2 * KL_SCENE_GRID, /* of a wire that comes round to a heading */
  LONGEST_HEADING = 60,        /* in characters, of one whose condition is drawn too */
};

/* A frame with all that it holds, and the logic of its condition. */
typedef struct {
  KlSceneShape *frame;
  KlPart logic, body;
  double heading_y; /* in the logic */
} Arm;

/* Takes `heading`. `test` may be NULL. What is added until close_arm() goes into the frame. */
static Arm open_arm(KlDrafter *drafter, char *heading, KlOrigin origin, const KlExpr *test) {
  bool has_logic = test != NULL && !kl_drafter_is_trivial(drafter, test);
  if (has_logic && g_utf8_strlen(heading, -1) > LONGEST_HEADING) {
    g_autofree char *whole = heading;
    heading = g_strdup_printf("%.*s …", (int)(kl_skip_name(whole) - whole), whole);
  }
  Arm arm = { .logic = kl_part_open(drafter) };
  arm.frame = kl_drafter_add_shape(drafter, KL_SHAPE_FRAME, heading, origin, has_logic, 0);
  arm.frame->test = test;
  kl_shape_measure(arm.frame);
  if (has_logic) {
    kl_drafter_feed(drafter, arm.frame->inputs, test);
    kl_part_lay_out(drafter, &arm.logic);
    arm.logic.width = arm.frame->rect.x;
    arm.heading_y = arm.frame->rect.y;
  }
  kl_part_close(drafter, &arm.logic);
  drafter->frame = arm.frame;
  arm.body = kl_part_open(drafter);
  return arm;
}

/* Whether the next comment is on the heading, or all that an empty frame holds. */
static bool has_opening_note(const KlDrafter *drafter, const Arm *arm, const KlStatement *body,
                             uint32_t limit) {
  const KlTextComment *comment = kl_drafter_peek_comment(drafter, limit);
  if (comment == NULL || kl_drafter_has_remark(drafter, arm->frame->origin, limit))
    return comment != NULL;
  return body == NULL && (comment->code_end <= kl_origin_get_limit(arm->frame->origin) ||
                          strchr("{:", drafter->text[comment->code_end - 1]) != NULL);
}

static void fill_arm(KlDrafter *drafter, Arm *arm, const KlStatement *body, uint32_t limit) {
  uint32_t start = kl_statement_get_start(body, limit);
  while (has_opening_note(drafter, arm, body, start))
    kl_part_append_note(&arm->body, kl_drafter_take_note(drafter, start));
  kl_drafter_add_statements(drafter, &arm->body, body, limit);
}

static void close_arm(KlDrafter *drafter, Arm *arm, GArray *arms) {
  kl_part_close(drafter, &arm->body);
  drafter->frame = arm->frame->frame;
  KlRect *rect = &arm->frame->rect;
  rect->width = MAX(rect->width, arm->body.width + 2 * PADDING);
  /* The gap after the last of the body makes the padding, but a note leaves too little. */
  const KlSceneShape *last = drafter->scene->shapes->pdata[arm->body.shapes_end - 1];
  bool ends_in_note = last->kind == KL_SHAPE_COMMENT && last->frame == arm->frame &&
                      last->rect.y + last->rect.height + KL_TEXT_GAP > arm->body.height;
  rect->height += arm->body.height + (ends_in_note ? PADDING : 0);
  g_array_append_val(arms, *arm);
}

static Arm open_statement(KlDrafter *drafter, const KlStatement *statement, const KlExpr *test) {
  drafter->statement = statement->origin;
  return open_arm(drafter, kl_drafter_quote(drafter, statement->origin), statement->origin, test);
}

/* Leads the last wire of logic that stands above its frame round to the heading. */
static void lead_round(const KlDrafter *drafter, const Arm *arm, double below_logic) {
  KlWire *wire = drafter->scene->wires->pdata[arm->logic.wires_end - 1];
  KlSpot end = g_array_index(wire->route, KlSpot, wire->route->len - 1);
  KlSpot pin = kl_scene_pin_get_spot(wire->to);
  const KlSpot rest[] = {
    { end.x, below_logic }, { pin.x - LEAD_IN, below_logic }, { pin.x - LEAD_IN, pin.y }, pin
  };
  g_array_append_vals(wire->route, rest, G_N_ELEMENTS(rest));
}

/* The frames of one statement are in line. Their logic is at their left, if the page allows. */
static void append_arms(KlDrafter *drafter, KlPart *list, const GArray *arms) {
  double logic_width = 0, frame_width = 0;
  for (guint i = 0; i < arms->len; i++) {
    logic_width = MAX(logic_width, g_array_index(arms, Arm, i).logic.width);
    frame_width = MAX(frame_width, g_array_index(arms, Arm, i).frame->rect.width);
  }
  bool is_beside = logic_width == 0 || logic_width + frame_width <= KL_TEXT_PAGE_WIDTH;
  double x = is_beside ? logic_width : LEAD_IN;
  for (guint i = 0; i < arms->len; i++) {
    const Arm *arm = &g_array_index(arms, Arm, i);
    bool is_above = !is_beside && arm->logic.width > 0;
    double logic_bottom = list->height + arm->logic.height;
    kl_part_move(drafter, &arm->logic, is_beside ? x - arm->logic.width : 0, list->height);
    arm->frame->rect.width = frame_width;
    kl_part_put(list, arm->frame, x,
                is_above ? logic_bottom + KL_TEXT_GAP : list->height + arm->heading_y);
    if (is_above)
      lead_round(drafter, arm, logic_bottom + KL_SCENE_GRID);
    kl_part_move(drafter, &arm->body, x + PADDING, arm->frame->rect.y + KL_TITLE_HEIGHT + PADDING);
    list->height =
        MAX(list->height, logic_bottom) + (i + 1 < arms->len ? KL_SCENE_GRID : KL_TEXT_GAP);
  }
  list->width = MAX(list->width, logic_width + KL_SCENE_GRID);
}

/* The tree does not keep a word such as "else": it is the last of its kind before what follows. */
static KlOrigin find_word(const KlDrafter *drafter, const char *word, uint32_t before) {
  enum { FARTHEST = 4000 };
  g_autofree char *wanted = kl_name_key(word, -1);
  uint32_t length = (uint32_t)strlen(word);
  for (uint32_t end = before; end >= length && before - end < FARTHEST; end--) {
    const char *start = drafter->text + end - length;
    g_autofree char *key = g_utf8_validate(start, length, NULL) ? kl_name_key(start, length) : NULL;
    if (g_strcmp0(key, wanted) == 0)
      return (KlOrigin){ drafter->source, end - length, length };
  }
  return (KlOrigin){ drafter->source, before, 0 };
}

static KlOrigin find_else(const KlDrafter *drafter, const KlStatement *body, uint32_t limit) {
  if (body == NULL)
    return (KlOrigin){ drafter->source, limit, 0 };
  return find_word(drafter, drafter->is_krugol ? "Иначе" : "ELSE", body->origin.offset);
}

static void add_else(KlDrafter *drafter, GArray *arms, const KlStatement *body, uint32_t limit) {
  if (body == NULL)
    return;
  drafter->statement = body->origin;
  Arm arm = open_arm(drafter, g_strdup(drafter->is_krugol ? "Иначе" : "ELSE"),
                     find_else(drafter, body, limit), NULL);
  fill_arm(drafter, &arm, body, limit);
  close_arm(drafter, &arm, arms);
}

/* When “Иначе Если” is two words, the statement starts at the second. */
static void restore_else(KlDrafter *drafter, KlSceneShape *frame) {
  g_autofree char *key = kl_name_key(frame->title, -1);
  if (g_str_has_prefix(key, "иначе"))
    return;
  g_autofree char *title = g_strconcat("Иначе ", frame->title, NULL);
  frame->title = kl_scene_keep(drafter->scene, title);
  kl_shape_measure(frame);
}

/* A loop with a condition is a chain of one. */
static void add_branches(KlDrafter *drafter, GArray *arms, const KlStatement *first,
                         uint32_t limit) {
  for (const KlStatement *branch = first; branch != NULL; branch = branch->branch.else_if) {
    const KlStatement *otherwise = branch->branch.otherwise;
    Arm arm = open_statement(drafter, branch, branch->branch.condition);
    if (branch != first && drafter->is_krugol)
      restore_else(drafter, arm.frame);
    fill_arm(drafter, &arm, branch->branch.body,
             kl_statement_get_start(branch->branch.else_if,
                                    find_else(drafter, otherwise, limit).offset));
    close_arm(drafter, &arm, arms);
    add_else(drafter, arms, otherwise, limit);
  }
}

static void add_until(KlDrafter *drafter, KlPart *list, const KlStatement *loop) {
  const KlExpr *test = loop->branch.condition;
  g_autoptr(GArray) arms = g_array_new(FALSE, FALSE, sizeof(Arm));
  g_autofree char *words = kl_drafter_quote(drafter, test->origin);
  drafter->statement = test->origin;
  Arm arm = open_arm(drafter, g_strconcat("UNTIL ", words, NULL), test->origin, test);
  close_arm(drafter, &arm, arms);
  append_arms(drafter, list, arms);
}

/* Labels that are wrong are not in the tree. */
static KlOrigin get_labels(const KlCaseArm *arm, KlOrigin otherwise) {
  KlOrigin origin = arm->labels != NULL ? arm->labels->origin : otherwise;
  for (const KlCaseLabel *label = arm->labels; label != NULL; label = label->next)
    origin = kl_origin_join(origin, label->origin);
  return origin;
}

static void add_cases(KlDrafter *drafter, KlPart *list, const KlStatement *choice, uint32_t limit) {
  g_autoptr(GArray) arms = g_array_new(FALSE, FALSE, sizeof(Arm));
  KlOrigin last = find_else(drafter, choice->choice.otherwise, limit);
  for (const KlCaseArm *each = choice->choice.arms; each != NULL; each = each->next) {
    KlOrigin labels = get_labels(each, last);
    g_autofree char *words = kl_drafter_quote(drafter, labels);
    drafter->statement = (each->body != NULL ? each->body : choice)->origin;
    Arm arm = open_arm(drafter, g_strconcat(words, ":", NULL), labels, NULL);
    fill_arm(drafter, &arm, each->body,
             (each->next != NULL ? get_labels(each->next, last) : last).offset);
    close_arm(drafter, &arm, arms);
  }
  add_else(drafter, arms, choice->choice.otherwise, limit);
  append_arms(drafter, list, arms);
}

void kl_drafter_add_frames(KlDrafter *drafter, KlPart *list, const KlStatement *statement,
                           uint32_t limit) {
  g_autoptr(GArray) arms = g_array_new(FALSE, FALSE, sizeof(Arm));
  if (statement->kind == KL_STATEMENT_IF || statement->kind == KL_STATEMENT_WHILE) {
    add_branches(drafter, arms, statement, limit);
  } else if (statement->kind == KL_STATEMENT_CASE) {
    Arm arm = open_statement(drafter, statement, statement->choice.selector);
    fill_arm(drafter, &arm, NULL, get_labels(statement->choice.arms, statement->origin).offset);
    add_cases(drafter, &arm.body, statement, limit);
    close_arm(drafter, &arm, arms);
  } else if (statement->kind == KL_STATEMENT_REPEAT) {
    Arm arm = open_statement(drafter, statement, NULL);
    fill_arm(drafter, &arm, statement->branch.body, statement->branch.condition->origin.offset);
    add_until(drafter, &arm.body, statement);
    close_arm(drafter, &arm, arms);
  } else {
    Arm arm = open_statement(drafter, statement, NULL);
    fill_arm(drafter, &arm, statement->count.body, limit);
    close_arm(drafter, &arm, arms);
  }
  append_arms(drafter, list, arms);
}
