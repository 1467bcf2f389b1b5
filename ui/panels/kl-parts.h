/* Small things that the panels' widgets share. */
#pragma once

#include <gtk/gtk.h>

#define KL_PANELS_TEMPLATE(name) ("/org/klapan/Studio/panels/" name ".ui")

/* Left-aligned. `classes` are separated by spaces. */
GtkWidget *kl_parts_new_label(const char *text, const char *classes);
/* The same, and it wraps. */
GtkWidget *kl_parts_new_paragraph(const char *text, const char *classes);
GtkWidget *kl_parts_new_box(GtkOrientation orientation, int spacing, const char *classes);
/* For kl_parts_show_problem(). */
GtkLabel *kl_parts_new_problem(void);
/* The class "kl-on" lights it. */
GtkWidget *kl_parts_new_lamp(void);

void kl_parts_set_class(GtkWidget *widget, const char *css_class, bool is_set);
/* Costs no layout when the text is the same. */
void kl_parts_set_text(GtkLabel *label, const char *text);
/* The same, and the label is hidden while `text` is NULL or empty. */
void kl_parts_show_text(GtkLabel *label, const char *text);
/* The same for an error's message, which gets a capital letter. */
void kl_parts_show_problem(GtkLabel *label, const char *message);
/* Moves the switch without calling `handler(data)`, which is for the user's changes. */
void kl_parts_show_switch(GtkSwitch *toggle, bool is_on, GCallback handler, gpointer data);
/* What a screen reader calls the widget. */
void kl_parts_set_name(gpointer widget, const char *name);
/* For a tooltip that may change during a run. GTK's own setters hide whichever tooltip is showing
 * in the window, and start its wait again. NULL or empty is none. */
void kl_parts_set_tooltip(gpointer widget, const char *text);
void kl_parts_set_tooltip_markup(gpointer widget, const char *markup);
/* Both the tooltip and the name of an icon button. */
void kl_parts_describe(gpointer button, const char *text);

/* Calls `callback(self)` on each of the signals, until `self` is gone. The list ends with NULL. */
void kl_parts_listen(gpointer source, gpointer self, GCallback callback,
                     ...) G_GNUC_NULL_TERMINATED;
