/* Shared by the commands and by what offers them: keys, menus and buttons. */
#pragma once

#include "ui/diagram/kl-diagram-editor-private.h"

/* What a command is applied to. */
typedef struct {
  KlDiagramEditor *editor;
  const uint64_t *ids;
  guint count;
  const KlSceneShape *shape;
  const KlScenePin *pin;
  int option;
} KlDrawSubject;

typedef enum {
  NOTHING,
  A_FILE,
  A_SHEET,
  OTHER_DIAGRAMS,
  A_PAST,
  A_FUTURE,
  ANYTHING,
  ELEMENTS,
  ONE_ELEMENT,
  TWO_ELEMENTS,
  THREE_ELEMENTS,
  A_BLOCK,
  A_PIN,
  A_WIRE,
} KlDrawNeed;

typedef enum { MAIN, EDIT, BLOCK, ARRANGE, DIAGRAMS, MENU_COUNT, NO_MENU } KlDrawMenu;

typedef struct {
  const char *name, *label, *keys;
  KlDrawMenu menu;
  KlDrawNeed need;
  void (*run)(KlDiagramEditor *self);
  void (*change)(const KlDrawSubject *on, KlDiagramEdit *edit); /* instead of `run` */
  int option;
} KlDrawCommand;

extern const KlDrawCommand kl_draw_commands[];
extern const guint kl_draw_command_count;

/* If it cannot act, it says why. */
void kl_diagram_editor_give(KlDiagramEditor *self, const KlDrawCommand *command);
