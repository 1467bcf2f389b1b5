/* A row that leads to a place in a file: the rows of the project tree and of the problems list. */
#pragma once

#include "ui/model/kl-workspace.h"

#define KL_TYPE_LINK (kl_link_get_type())
G_DECLARE_FINAL_TYPE(KlLink, kl_link, KL, LINK, GObject)

struct _KlLink {
  GObject parent_instance;
  const char *icon;
  const char *style;    /* the icon's CSS class, or NULL */
  char *title, *detail; /* the second may be NULL */
  char *path;           /* NULL if it leads nowhere */
  const char *action;   /* what a row with no path does; may be NULL */
  KlPosition position;  /* zeros for the file as a whole */
  GListStore *children; /* NULL for a leaf */
};

/* These bring a store of KlLink up to date. Rows that look the same are kept, so that a view keeps
 * its scrolling and what is collapsed. */
void kl_links_update_outline(GListStore *store, KlWorkspace *workspace);
void kl_links_update_problems(GListStore *store, KlWorkspace *workspace);
