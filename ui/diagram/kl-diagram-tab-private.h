/* What the files of a diagram's tab share. */
#pragma once

#include "ui/diagram/kl-diagram-tab.h"

struct _KlDiagramTab {
  AdwBin parent_instance;
  KlDrawing *drawing;
  KlLiveDiagram *live;
  KlCanvas *canvas;
  GtkBox *tools, *body;
  GtkLabel *path, *note, *zoom;
  GtkMenuButton *units;
  AdwStatusPage *problem;
  GtkWidget *problem_button;
  GMenu *more_menu;
  GMenu *added_menu; /* sections of the context menu */
  GHashTable *views; /* a diagram's name to where the canvas last was in it */
  guint levels_to_climb;
  bool has_overview;

  GtkSearchBar *search_bar;
  GtkEditable *search;
  GtkLabel *matches;

  /* Of the selected shape, the pin that was clicked: from 1 for inputs, from −1 for outputs. */
  int pin;
};

static inline const KlScene *kl_diagram_tab_get_scene(KlDiagramTab *self) {
  return kl_drawing_get_scene(self->drawing);
}

/* kl-diagram-tab.c */
void kl_diagram_tab_reveal_selection(KlDiagramTab *self);

/* kl-diagram-tab-input.c */
void kl_diagram_tab_add_controllers(KlDiagramTab *self);
/* What commands act on: the selected wire, or the first selected shape and maybe its pin. */
KlHit kl_diagram_tab_get_target(KlDiagramTab *self);
/* Where its popover points, in the canvas. */
GdkRectangle kl_diagram_tab_locate_target(KlDiagramTab *self);

/* kl-diagram-tab-path.c */
void kl_diagram_tab_install_path_actions(GtkWidgetClass *widget_class);
void kl_diagram_tab_follow_path(KlDiagramTab *self);
/* False if the shape has no inside. */
bool kl_diagram_tab_enter(KlDiagramTab *self, const KlSceneShape *shape);

/* kl-diagram-tab-search.c */
void kl_diagram_tab_follow_search(KlDiagramTab *self);

/* kl-diagram-tab-debug.c */
void kl_diagram_tab_install_debug_actions(GtkWidgetClass *widget_class);
/* Sections for the target. */
void kl_diagram_tab_add_debug_menu(KlDiagramTab *self, GMenu *menu);
