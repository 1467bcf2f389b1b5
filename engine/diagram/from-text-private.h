/* What the parts that draw a text share. */
#pragma once

#include "engine/diagram/from-text.h"
#include "engine/diagram/network.h"

typedef struct {
  uint32_t start, end;
  uint32_t code_end; /* of the last word or sign before it, semicolons aside */
  bool follows_code; /* on its line */
} KlTextComment;

typedef struct {
  KlScene *scene;
  KlSource *source;
  const char *text;
  bool is_krugol;
  GArray *comments;    /* KlTextComment */
  guint next_comment;  /* the first that is not drawn yet */
  KlSceneShape *frame; /* these two go to each new shape */
  KlOrigin statement;
} KlDrafter;

enum {
  KL_TEXT_PAGE_WIDTH = 1100, /* what reads well on a sheet; a single network may be wider */
  KL_TEXT_GAP = 20,          /* between statements */
};

/* Each part of a page is drawn with its corner at the origin, and then moved to its place. Its
 * shapes and wires are a run of the scene's, since they are added in the order of the text. */
typedef struct {
  guint first_shape, first_wire, shapes_end, wires_end;
  double width, height;
} KlPart;

static inline uint32_t kl_origin_get_limit(KlOrigin origin) {
  return origin.offset + origin.length;
}

/* from-text-logic.c. None of these places what it adds. */
/* Takes `title`. It is not measured yet. */
KlSceneShape *kl_drafter_add_shape(KlDrafter *drafter, KlSceneShapeKind kind, char *title,
                                   KlOrigin origin, uint32_t inputs, uint32_t outputs);
/* Any statement that holds no others. */
void kl_drafter_add_statement(KlDrafter *drafter, const KlStatement *statement);
void kl_drafter_feed(KlDrafter *drafter, KlScenePin *pin, const KlExpr *expr);
/* Its words, as a box with that one pin. */
KlScenePin *kl_drafter_add_box(KlDrafter *drafter, const KlExpr *expr, bool is_target);
void kl_drafter_name_pin(KlDrafter *drafter, KlScenePin *pin, const KlInvocation *call,
                         uint32_t index);
/* Whether it says no more drawn than written: a variable, or one comparison of such. */
bool kl_drafter_is_trivial(const KlDrafter *drafter, const KlExpr *expr);

/* from-text-calls.c */
/* Returns the pin that gives its value. */
KlScenePin *kl_drafter_add_sequence(KlDrafter *drafter, const KlExpr *expr);
/* False, with nothing added, unless it is a call or sets a bit. */
bool kl_drafter_add_group(KlDrafter *drafter, const KlStatement *statement);

/* from-text-notes.c */
/* Those of the scene's unit, and those just before it. */
void kl_drafter_find_comments(KlDrafter *drafter);
/* As it is written, on one line and with no comments. */
char *kl_drafter_quote(const KlDrafter *drafter, KlOrigin origin);
/* The next comment, if it starts before `limit`. */
const KlTextComment *kl_drafter_peek_comment(const KlDrafter *drafter, uint32_t limit);
/* A measured note for that comment and the lines that continue it; NULL if they say nothing. */
KlSceneShape *kl_drafter_take_note(KlDrafter *drafter, uint32_t limit);
/* One note for the comments on the declarations that come next; NULL if none does. */
KlSceneShape *kl_drafter_take_legend(KlDrafter *drafter, uint32_t limit);
/* A note for the next comment if that starts with the box's variable, as in ": пв1 the level". */
KlSceneShape *kl_drafter_take_label(KlDrafter *drafter, const KlSceneShape *box, uint32_t limit);

/* from-text-parts.c */
KlPart kl_part_open(const KlDrafter *drafter);
void kl_part_close(const KlDrafter *drafter, KlPart *part);
void kl_part_move(const KlDrafter *drafter, const KlPart *part, double right, double down);
void kl_part_lay_out(const KlDrafter *drafter, KlPart *part);
/* While a list grows, its height includes the gap after the last of it. */
void kl_part_append(const KlDrafter *drafter, KlPart *list, KlPart *part);
void kl_part_put(KlPart *part, KlSceneShape *shape, double x, double y);
void kl_part_append_note(KlPart *list, KlSceneShape *note);
/* Whether the next comment is inside these words, or after them on their line. */
bool kl_drafter_has_remark(const KlDrafter *drafter, KlOrigin words, uint32_t limit);
uint32_t kl_statement_get_start(const KlStatement *statement, uint32_t otherwise);

/* from-text-rows.c */
void kl_drafter_add_network(KlDrafter *drafter, KlPart *list, const KlStatement *statement,
                            uint32_t limit);
/* It puts a variable or a constant into a variable, and so takes one row. */
bool kl_drafter_is_move(const KlDrafter *drafter, const KlStatement *statement);
/* Returns the last of the run, which a comment on a line of its own ends. */
const KlStatement *kl_drafter_add_moves(KlDrafter *drafter, KlPart *list,
                                        const KlStatement *statement, uint32_t limit);

/* from-text-frames.c */
void kl_drafter_add_frames(KlDrafter *drafter, KlPart *list, const KlStatement *statement,
                           uint32_t limit);

/* from-text.c */
/* `limit` is where the next thing after them starts. */
void kl_drafter_add_statements(KlDrafter *drafter, KlPart *list, const KlStatement *first,
                               uint32_t limit);
