#include "ui/panels/kl-parts.h"

#define TOOLTIP "kl-tooltip"

void kl_parts_set_class(GtkWidget *widget, const char *css_class, bool is_set) {
  if (is_set)
    gtk_widget_add_css_class(widget, css_class);
  else
    gtk_widget_remove_css_class(widget, css_class);
}

void kl_parts_set_text(GtkLabel *label, const char *text) {
  if (!g_str_equal(gtk_label_get_text(label), text))
    gtk_label_set_text(label, text);
}

void kl_parts_show_text(GtkLabel *label, const char *text) {
  kl_parts_set_text(label, text != NULL ? text : "");
  gtk_widget_set_visible(GTK_WIDGET(label), text != NULL && text[0] != '\0');
}

void kl_parts_show_problem(GtkLabel *label, const char *message) {
  g_autoptr(GString) text = g_string_new(NULL);
  if (message != NULL && message[0] != '\0') {
    g_string_append_unichar(text, g_unichar_totitle(g_utf8_get_char(message)));
    g_string_append(text, g_utf8_next_char(message));
  }
  kl_parts_show_text(label, text->str);
}

void kl_parts_show_switch(GtkSwitch *toggle, bool is_on, GCallback handler, gpointer data) {
  if (gtk_switch_get_active(toggle) == is_on)
    return;
  g_signal_handlers_block_by_func(toggle, handler, data);
  gtk_switch_set_active(toggle, is_on);
  g_signal_handlers_unblock_by_func(toggle, handler, data);
}

void kl_parts_set_name(gpointer widget, const char *name) {
  gtk_accessible_update_property(widget, GTK_ACCESSIBLE_PROPERTY_LABEL, name, -1);
}

static gboolean on_query_tooltip(GObject *widget, int x, int y, gboolean by_keyboard,
                                 GtkTooltip *tooltip) {
  const char *markup = g_object_get_data(widget, TOOLTIP);
  if (markup[0] != '\0')
    gtk_tooltip_set_markup(tooltip, markup);
  return markup[0] != '\0';
}

void kl_parts_set_tooltip_markup(gpointer widget, const char *markup) {
  if (g_object_get_data(widget, TOOLTIP) == NULL) {
    gtk_widget_set_has_tooltip(widget, TRUE);
    g_signal_connect(widget, "query-tooltip", G_CALLBACK(on_query_tooltip), NULL);
  }
  g_object_set_data_full(widget, TOOLTIP, g_strdup(markup != NULL ? markup : ""), g_free);
}

void kl_parts_set_tooltip(gpointer widget, const char *text) {
  g_autofree char *markup = text != NULL ? g_markup_escape_text(text, -1) : NULL;
  kl_parts_set_tooltip_markup(widget, markup);
}

void kl_parts_describe(gpointer button, const char *text) {
  g_autofree char *markup = g_markup_escape_text(text, -1);
  if (g_strcmp0(g_object_get_data(button, TOOLTIP), markup) != 0) {
    kl_parts_set_tooltip_markup(button, markup);
    kl_parts_set_name(button, text);
  }
}

void kl_parts_listen(gpointer source, gpointer self, GCallback callback, ...) {
  va_list signals;
  va_start(signals, callback);
  for (const char *signal; (signal = va_arg(signals, const char *)) != NULL;)
    g_signal_connect_object(source, signal, callback, self, G_CONNECT_SWAPPED);
  va_end(signals);
}

static GtkWidget *add_classes(GtkWidget *widget, const char *classes) {
  g_auto(GStrv) names = g_strsplit(classes, " ", -1);
  for (char **name = names; *name != NULL; name++)
    gtk_widget_add_css_class(widget, *name);
  return widget;
}

GtkWidget *kl_parts_new_label(const char *text, const char *classes) {
  return add_classes(g_object_new(GTK_TYPE_LABEL, "label", text, "xalign", 0.0, NULL), classes);
}

GtkWidget *kl_parts_new_paragraph(const char *text, const char *classes) {
  GtkWidget *label = kl_parts_new_label(text, classes);
  g_object_set(label, "wrap", TRUE, "wrap-mode", PANGO_WRAP_WORD_CHAR, NULL);
  return label;
}

GtkWidget *kl_parts_new_box(GtkOrientation orientation, int spacing, const char *classes) {
  return add_classes(gtk_box_new(orientation, spacing), classes);
}

GtkWidget *kl_parts_new_lamp(void) {
  GtkWidget *lamp = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 0, "kl-lamp");
  gtk_widget_set_valign(lamp, GTK_ALIGN_CENTER);
  return lamp;
}

GtkLabel *kl_parts_new_problem(void) {
  GtkWidget *label = kl_parts_new_paragraph("", "caption error");
  g_object_set(label, "max-width-chars", 20, "visible", FALSE, NULL);
  return GTK_LABEL(label);
}
