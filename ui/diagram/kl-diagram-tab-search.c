/* The search bar of a diagram. The current match is the selected shape. */
#include "ui/diagram/kl-diagram-tab-private.h"

#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

static GPtrArray *list_matches(KlDiagramTab *self) {
  bool is_open = gtk_search_bar_get_search_mode(self->search_bar);
  return kl_scene_search(kl_diagram_tab_get_scene(self),
                         is_open ? gtk_editable_get_text(self->search) : "");
}

/* −1 if the selection is none of them. */
static int find_current(KlDiagramTab *self, GPtrArray *matches) {
  guint at = 0;
  return g_ptr_array_find(matches, kl_drawing_get_selected_shape(self->drawing), &at) ? (int)at
                                                                                      : -1;
}

static void show_matches(KlDiagramTab *self) {
  g_autoptr(GPtrArray) matches = list_matches(self);
  g_autofree char *count =
      g_strdup_printf(_("%d of %d"), find_current(self, matches) + 1, (int)matches->len);
  bool has_words = gtk_editable_get_text(self->search)[0] != '\0';
  kl_parts_set_text(self->matches, has_words ? count : "");
  kl_parts_set_class(GTK_WIDGET(self->search), "error", has_words && matches->len == 0);
  kl_live_diagram_set_found(self->live, matches);
}

/* A step of 0 stays on a match. */
static void move(KlDiagramTab *self, int step) {
  kl_drawing_catch_up(self->drawing);
  g_autoptr(GPtrArray) matches = list_matches(self);
  int count = (int)matches->len, at = find_current(self, matches);
  if (count > 0) {
    at = at >= 0 ? (at + step + count) % count : step < 0 ? count - 1 : 0;
    kl_drawing_select_shape(self->drawing, matches->pdata[at]);
    kl_diagram_tab_reveal_selection(self);
  }
  show_matches(self);
}

void kl_diagram_tab_open_search(KlDiagramTab *self) {
  gtk_search_bar_set_search_mode(self->search_bar, TRUE);
  gtk_widget_grab_focus(GTK_WIDGET(self->search));
  gtk_editable_select_region(self->search, 0, -1);
}

void kl_diagram_tab_find_again(KlDiagramTab *self, bool forward) {
  if (gtk_search_bar_get_search_mode(self->search_bar))
    move(self, forward ? 1 : -1);
  else
    kl_diagram_tab_open_search(self);
}

static void on_typed(KlDiagramTab *self) { move(self, 0); }
static void on_next(KlDiagramTab *self) { move(self, 1); }

static void on_mode_changed(KlDiagramTab *self) {
  show_matches(self);
  if (!gtk_search_bar_get_search_mode(self->search_bar))
    gtk_widget_grab_focus(GTK_WIDGET(self));
}

void kl_diagram_tab_follow_search(KlDiagramTab *self) {
  gtk_search_bar_connect_entry(self->search_bar, self->search);
  kl_parts_listen(self->search, self, G_CALLBACK(on_typed), "changed", NULL);
  kl_parts_listen(self->search, self, G_CALLBACK(on_next), "activate", NULL);
  kl_parts_listen(self->search_bar, self, G_CALLBACK(on_mode_changed),
                  "notify::search-mode-enabled", NULL);
  kl_parts_listen(self->drawing, self, G_CALLBACK(show_matches), "scene-changed",
                  "selection-changed", NULL);
}
