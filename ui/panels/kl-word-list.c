#include "ui/panels/kl-word-list.h"

#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

struct _KlWordList {
  GtkBox parent_instance;
  KlValue word;
  bool is_showing; /* so a change of a check box is not the user's */
};

G_DEFINE_FINAL_TYPE(KlWordList, kl_word_list, GTK_TYPE_BOX)

static const KlBit *get_bit(gpointer row) { return g_object_get_data(row, "kl-bit"); }

static void on_toggled(KlWordList *self, GtkCheckButton *check) {
  if (self->is_showing)
    return;
  /* A code gives way only to another. */
  bool is_present = gtk_check_button_get_active(check) || kl_bit_is_code(get_bit(check));
  KlValue word = kl_bit_put(get_bit(check), self->word, is_present);
  g_signal_emit_by_name(self, "edited", &word);
}

static GtkWidget *new_row(KlWordList *self, const KlBit *bit, bool is_editable) {
  g_autofree char *place = kl_bit_format_place(bit);
  GtkWidget *number = kl_parts_new_label(place, "caption numeric dim-label");
  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
  g_object_set(number, "width-chars", 3, "xalign", 1.0, NULL);
  gtk_box_append(GTK_BOX(row), number);
  gtk_box_append(GTK_BOX(row), kl_parts_new_paragraph(_(bit->label), ""));
  if (!is_editable) {
    gtk_box_prepend(GTK_BOX(row), kl_parts_new_lamp());
    return row;
  }
  GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", row, NULL);
  kl_parts_set_name(check, _(bit->label));
  g_signal_connect_swapped(check, "toggled", G_CALLBACK(on_toggled), self);
  return check;
}

GtkWidget *kl_word_list_new(const KlBit *bits, bool is_editable) {
  KlWordList *self =
      g_object_new(KL_TYPE_WORD_LIST, "orientation", GTK_ORIENTATION_VERTICAL, "spacing", 2, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(self), "kl-word");
  for (guint i = 0; i < kl_bits_count(bits); i++) {
    GtkWidget *row = new_row(self, &bits[i], is_editable);
    g_object_set_data(G_OBJECT(row), "kl-bit", (gpointer)&bits[i]);
    gtk_box_append(GTK_BOX(self), row);
  }
  return GTK_WIDGET(self);
}

void kl_word_list_show(KlWordList *self, KlValue word) {
  self->word = word;
  self->is_showing = true;
  for (GtkWidget *row = gtk_widget_get_first_child(GTK_WIDGET(self)); row != NULL;
       row = gtk_widget_get_next_sibling(row)) {
    bool is_present = kl_bit_is_present(get_bit(row), word);
    if (GTK_IS_CHECK_BUTTON(row)) {
      gtk_check_button_set_active(GTK_CHECK_BUTTON(row), is_present);
    } else {
      kl_parts_set_class(row, "dim-label", !is_present);
      kl_parts_set_class(gtk_widget_get_first_child(row), "kl-on", is_present);
    }
  }
  self->is_showing = false;
}

static void kl_word_list_class_init(KlWordListClass *klass) {
  g_signal_new("edited", KL_TYPE_WORD_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_POINTER);
}

static void kl_word_list_init(KlWordList *self) {}
