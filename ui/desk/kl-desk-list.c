#include "ui/desk/kl-desk-list.h"

#include "ui/panels/kl-parts.h"

typedef struct {
  GtkWidget *box, *button;
  GtkLabel *lead, *badge, *text, *detail;
} Line;

enum { PROP_PLACEHOLDER = 1, PROP_BUTTON_LABEL, PROP_BUTTON_TOOLTIP };

struct _KlDeskList {
  AdwBin parent_instance;
  GtkBox *box;
  GtkLabel *placeholder;
  char *button_label, *button_tooltip;
  GtkSizeGroup *badges;
  GArray *rows;  /* KlDeskRow */
  GArray *lines; /* Line: one for each. They are reused, so a button outlives the press on it */
};

G_DEFINE_FINAL_TYPE(KlDeskList, kl_desk_list, ADW_TYPE_BIN)

static void on_clicked(KlDeskList *self, GtkWidget *button) {
  /* The handler may have other rows shown. */
  g_autoptr(GArray) rows = g_array_ref(self->rows);
  for (guint i = 0; i < rows->len; i++) {
    if (g_array_index(self->lines, Line, i).button == button) {
      g_signal_emit_by_name(self, "pressed", &g_array_index(rows, KlDeskRow, i));
      return;
    }
  }
}

static void add_line(KlDeskList *self) {
  Line line = {
    .box = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 8, "desk-row"),
    .button = g_object_new(GTK_TYPE_BUTTON, "label", self->button_label, "tooltip-text",
                           self->button_tooltip, NULL),
    .lead = GTK_LABEL(kl_parts_new_label("", "numeric dim-label")),
    .badge = GTK_LABEL(gtk_label_new("")),
    .text = GTK_LABEL(kl_parts_new_paragraph("", "desk-text")),
    .detail = GTK_LABEL(kl_parts_new_paragraph("", "caption numeric dim-label")),
  };
  GtkWidget *texts =
      g_object_new(GTK_TYPE_BOX, "orientation", GTK_ORIENTATION_VERTICAL, "hexpand", TRUE, NULL);
  gtk_box_append(GTK_BOX(texts), GTK_WIDGET(line.text));
  gtk_box_append(GTK_BOX(texts), GTK_WIDGET(line.detail));
  GtkWidget *parts[] = { GTK_WIDGET(line.lead), GTK_WIDGET(line.badge), texts, line.button };
  for (size_t i = 0; i < G_N_ELEMENTS(parts); i++) {
    gtk_widget_set_valign(parts[i], GTK_ALIGN_CENTER);
    gtk_box_append(GTK_BOX(line.box), parts[i]);
  }
  gtk_size_group_add_widget(self->badges, GTK_WIDGET(line.badge));
  g_signal_connect_swapped(line.button, "clicked", G_CALLBACK(on_clicked), self);
  gtk_box_append(self->box, line.box);
  g_array_append_val(self->lines, line);
}

static void show_row(const Line *line, const KlDeskRow *row) {
  kl_parts_show_text(line->lead, row->lead);
  kl_parts_show_text(line->badge, row->badge);
  kl_parts_set_text(line->text, row->text);
  kl_parts_show_text(line->detail, row->detail);
  if (row->style != NULL && !gtk_widget_has_css_class(GTK_WIDGET(line->badge), row->style))
    gtk_widget_set_css_classes(GTK_WIDGET(line->badge),
                               (const char *[]){ "desk-badge", row->style, NULL });
  kl_parts_set_class(line->box, "pale", row->is_pale);
  gtk_widget_set_visible(line->button, row->has_button);
}

void kl_desk_list_show(KlDeskList *self, GArray *rows) {
  g_clear_pointer(&self->rows, g_array_unref);
  self->rows = rows;
  while (self->lines->len < rows->len)
    add_line(self);
  for (guint i = rows->len; i < self->lines->len; i++)
    gtk_box_remove(self->box, g_array_index(self->lines, Line, i).box);
  g_array_set_size(self->lines, rows->len);
  for (guint i = 0; i < rows->len; i++)
    show_row(&g_array_index(self->lines, Line, i), &g_array_index(rows, KlDeskRow, i));
  gtk_widget_set_visible(GTK_WIDGET(self->placeholder), rows->len == 0);
}

static void kl_desk_list_set_property(GObject *object, guint id, const GValue *value,
                                      GParamSpec *pspec) {
  KlDeskList *self = KL_DESK_LIST(object);
  if (id == PROP_PLACEHOLDER) {
    gtk_label_set_text(self->placeholder, g_value_get_string(value));
    return;
  }
  char **text = id == PROP_BUTTON_LABEL ? &self->button_label : &self->button_tooltip;
  g_free(*text);
  *text = g_value_dup_string(value);
}

static void kl_desk_list_finalize(GObject *object) {
  KlDeskList *self = KL_DESK_LIST(object);
  g_clear_pointer(&self->rows, g_array_unref);
  g_array_unref(self->lines);
  g_object_unref(self->badges);
  g_free(self->button_label);
  g_free(self->button_tooltip);
  G_OBJECT_CLASS(kl_desk_list_parent_class)->finalize(object);
}

static void kl_desk_list_class_init(KlDeskListClass *klass) {
  static const char *const names[] = { [PROP_PLACEHOLDER] = "placeholder",
                                       [PROP_BUTTON_LABEL] = "button-label",
                                       [PROP_BUTTON_TOOLTIP] = "button-tooltip" };
  GObjectClass *object_class = G_OBJECT_CLASS(klass);
  object_class->set_property = kl_desk_list_set_property;
  object_class->finalize = kl_desk_list_finalize;
  for (guint id = PROP_PLACEHOLDER; id < G_N_ELEMENTS(names); id++)
    g_object_class_install_property(object_class, id,
                                    g_param_spec_string(names[id], NULL, NULL, NULL,
                                                        G_PARAM_WRITABLE | G_PARAM_STATIC_STRINGS));
  g_signal_new("pressed", KL_TYPE_DESK_LIST, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 1,
               G_TYPE_POINTER);
}

static void kl_desk_list_init(KlDeskList *self) {
  self->lines = g_array_new(FALSE, FALSE, sizeof(Line));
  self->badges = gtk_size_group_new(GTK_SIZE_GROUP_HORIZONTAL);
  self->box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
  self->placeholder = GTK_LABEL(kl_parts_new_paragraph("", "dim-label desk-placeholder"));
  gtk_box_append(self->box, GTK_WIDGET(self->placeholder));
  adw_bin_set_child(ADW_BIN(self),
                    g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                                 "vexpand", TRUE, "child", self->box, NULL));
}
