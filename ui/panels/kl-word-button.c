#include "ui/panels/kl-word-button.h"

#include "ui/model/kl-display.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-word-list.h"

#include <glib/gi18n-lib.h>

enum { SUMMARY_LINES = 3, LIST_WIDTH = 360, MAX_LIST_HEIGHT = 440 };

struct _KlWordButton {
  AdwBin parent_instance;
  GtkMenuButton *button;
  GtkLabel *summary;
  KlWordList *list; /* NULL until it has been opened */
  const KlBit *bits;
  KlValue word;
  bool is_editable;
};

G_DEFINE_FINAL_TYPE(KlWordButton, kl_word_button, ADW_TYPE_BIN)

static void on_edited(KlWordButton *self, const KlValue *word) {
  g_signal_emit_by_name(self, "edited", word);
}

static void create_popover(GtkMenuButton *button, gpointer data) {
  KlWordButton *self = data;
  self->list = KL_WORD_LIST(kl_word_list_new(self->bits, self->is_editable));
  kl_word_list_show(self->list, self->word);
  g_signal_connect_swapped(self->list, "edited", G_CALLBACK(on_edited), self);
  GtkWidget *scroller =
      g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", self->list, "hscrollbar-policy",
                   GTK_POLICY_NEVER, "propagate-natural-height", TRUE, "max-content-height",
                   MAX_LIST_HEIGHT, "overlay-scrolling", FALSE, NULL);
  gtk_widget_set_size_request(GTK_WIDGET(self->list), LIST_WIDTH, -1);
  gtk_menu_button_set_popover(button, g_object_new(GTK_TYPE_POPOVER, "child", scroller, NULL));
}

void kl_word_button_close(KlWordButton *self) { gtk_menu_button_popdown(self->button); }

void kl_word_button_show(KlWordButton *self, const KlBit *bits, KlValue word, bool is_editable) {
  gtk_widget_set_visible(GTK_WIDGET(self), bits != NULL);
  bool is_same = bits == self->bits && is_editable == self->is_editable;
  if (!is_same) {
    kl_word_button_close(self);
    self->list = NULL;
  }
  self->bits = bits;
  self->is_editable = is_editable;
  if (bits == NULL || (is_same && kl_value_identical(word, self->word)))
    return;
  self->word = word;
  g_autofree char *summary = kl_display_word(bits, word);
  g_autofree char *details = kl_display_word_markup(bits, word);
  gtk_label_set_text(self->summary, summary);
  kl_parts_set_tooltip_markup(self->summary, details);
  if (self->list != NULL)
    kl_word_list_show(self->list, word);
}

static void kl_word_button_class_init(KlWordButtonClass *klass) {
  g_signal_new("edited", KL_TYPE_WORD_BUTTON, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               1, G_TYPE_POINTER);
}

static void kl_word_button_init(KlWordButton *self) {
  self->summary = GTK_LABEL(kl_parts_new_paragraph("", "caption"));
  g_object_set(self->summary, "lines", SUMMARY_LINES, "ellipsize", PANGO_ELLIPSIZE_END,
               "max-width-chars", 20, "hexpand", TRUE, NULL);
  /* The summary stands beside the button, which would not grow as it wraps. */
  self->button = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "pan-down-symbolic", "has-frame",
                              FALSE, "valign", GTK_ALIGN_START, NULL);
  gtk_menu_button_set_create_popup_func(self->button, create_popover, self, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self->button), "kl-row-button");
  kl_parts_describe(self->button, _("List All Its Bits or Codes"));
  GtkGesture *click = gtk_gesture_click_new();
  g_signal_connect_swapped(click, "released", G_CALLBACK(gtk_menu_button_popup), self->button);
  gtk_widget_add_controller(GTK_WIDGET(self->summary), GTK_EVENT_CONTROLLER(click));

  GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0);
  gtk_box_append(GTK_BOX(line), GTK_WIDGET(self->summary));
  gtk_box_append(GTK_BOX(line), GTK_WIDGET(self->button));
  adw_bin_set_child(ADW_BIN(self), line);
  gtk_widget_set_visible(GTK_WIDGET(self), FALSE);
}
