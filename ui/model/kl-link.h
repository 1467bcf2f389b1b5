/* A row that leads to a place in a file: in the project tree, the problems or the references. */
#pragma once

#include "ui/model/kl-workspace.h"

#define KL_TYPE_LINK (kl_link_get_type())
G_DECLARE_FINAL_TYPE(KlLink, kl_link, KL, LINK, GObject)

struct _KlLink {
  GObject parent_instance;
  const char *icon;
  const char *style;    /* the icon's CSS class, or NULL */
  char *title, *detail; /* the second may be NULL */
  bool is_code;         /* the title is a line of a program */
  char *path;           /* NULL if it leads nowhere */
  const char *action;   /* what a row with no path does; may be NULL */
  KlPosition position;  /* zeros for the file as a whole */
  GListStore *children; /* NULL for a leaf */
};

/* These bring a store of KlLink up to date. Rows that look the same are kept, so that a view keeps
 * its scrolling and what is collapsed. */
void kl_links_update_outline(GListStore *store, KlWorkspace *workspace);
void kl_links_update_problems(GListStore *store, KlWorkspace *workspace);

/* Fills the store with two groups: the lines and the plant's wires that write the place, and those
 * that read it. The positions are those in the program's own text. */
void kl_links_list_references(GListStore *store, const KlProgram *program, KlPlace place);
