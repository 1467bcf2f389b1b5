#include "ui/bench/kl-bench-details.h"

#include "ui/bench/kl-bench-parts.h"
#include "ui/bench/kl-bits.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

static GtkBox *add_section(GtkBox *details, const char *title, const char *css_class) {
  GtkBox *section = GTK_BOX(kl_bench_box_new(GTK_ORIENTATION_VERTICAL, 4, css_class));
  gtk_box_append(section, kl_bench_paragraph_new(title, "heading"));
  gtk_box_append(details, GTK_WIDGET(section));
  return section;
}

static void add_memory(GtkBox *details, KlBench *bench) {
  const GArray *fields = kl_bench_get_call(bench)->fields;
  if (fields->len == 0)
    return;
  GtkBox *section = add_section(details, _("Memory"), "kl-memory");
  for (guint i = 0; i < fields->len; i++) {
    const KlPort *field = kl_port_at(fields, i);
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *name = kl_bench_label_new(field->name, "");
    g_object_set(name, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    gtk_box_append(GTK_BOX(row), name);
    gtk_box_append(GTK_BOX(row), kl_bench_reading_new(bench, field));
    gtk_box_append(section, row);
  }
}

/* Words */

static const KlBit *get_bit(gpointer widget) { return g_object_get_data(widget, "kl-bit"); }

static void on_checked(GtkCheckButton *check) {
  KlBench *bench = kl_bench_of(check);
  const KlPort *input = kl_bench_port_of(check);
  KlValue word = kl_bench_get_value(bench, input);
  /* A code gives way only to another. */
  bool is_present = gtk_check_button_get_active(check) || kl_bit_is_code(get_bit(check));
  kl_bench_set_value(bench, input, kl_bit_put(get_bit(check), word, is_present));
}

static void refresh_check(GtkWidget *check, KlBench *bench, const KlPort *input) {
  g_signal_handlers_block_by_func(check, on_checked, NULL);
  gtk_check_button_set_active(GTK_CHECK_BUTTON(check),
                              kl_bit_is_present(get_bit(check), kl_bench_get_value(bench, input)));
  g_signal_handlers_unblock_by_func(check, on_checked, NULL);
  gtk_widget_set_sensitive(check, kl_bench_get_generator(bench, input).wave == KL_WAVE_NONE);
}

static void refresh_bit(GtkWidget *row, KlBench *bench, const KlPort *port) {
  bool is_present = kl_bit_is_present(get_bit(row), kl_bench_get_value(bench, port));
  kl_parts_set_class(row, "dim-label", !is_present);
  kl_parts_set_class(gtk_widget_get_first_child(row), "kl-on", is_present);
}

static GtkWidget *new_bit_row(KlBench *bench, const KlPort *port, const KlBit *bit, bool is_input) {
  g_autofree char *place = kl_bit_format_place(bit);
  GtkWidget *number = kl_bench_label_new(place, "caption numeric dim-label");
  GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
  g_object_set(number, "width-chars", 3, "xalign", 1.0, NULL);
  gtk_box_append(GTK_BOX(row), number);
  gtk_box_append(GTK_BOX(row), kl_bench_paragraph_new(_(bit->label), ""));
  if (is_input) {
    GtkWidget *check = g_object_new(GTK_TYPE_CHECK_BUTTON, "child", row, NULL);
    g_object_set_data(G_OBJECT(check), "kl-bit", (gpointer)bit);
    kl_parts_set_name(check, _(bit->label));
    g_signal_connect(check, "toggled", G_CALLBACK(on_checked), NULL);
    return kl_bench_follow(check, bench, port, refresh_check);
  }
  GtkWidget *lamp = kl_bench_box_new(GTK_ORIENTATION_HORIZONTAL, 0, "kl-lamp");
  gtk_widget_set_valign(lamp, GTK_ALIGN_CENTER);
  gtk_box_prepend(GTK_BOX(row), lamp);
  g_object_set_data(G_OBJECT(row), "kl-bit", (gpointer)bit);
  return kl_bench_follow(row, bench, port, refresh_bit);
}

static void refresh_word(GtkWidget *label, KlBench *bench, const KlPort *port) {
  KlValue word = kl_bench_get_value(bench, port);
  int digits = 2 * (int)MIN(kl_type_size(word.type), sizeof(uint32_t));
  uint32_t pattern = (uint32_t)word.integer & (UINT32_MAX >> (32 - 4 * digits));
  g_autofree char *text = kl_bit_is_code(&port->bits[0]) || !kl_type_is_integer(word.type)
                              ? kl_value_format(word)
                              : g_strdup_printf("0x%0*X", digits, pattern);
  kl_parts_set_text(GTK_LABEL(label), text);
}

static GtkWidget *new_word(KlBench *bench, const KlPort *port, bool is_input) {
  GtkWidget *title = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
  gtk_box_append(GTK_BOX(title), kl_bench_label_new(port->name, "heading"));
  gtk_box_append(GTK_BOX(title), kl_bench_follow(kl_bench_label_new("", "numeric dim-label"), bench,
                                                 port, refresh_word));
  GtkWidget *rows = kl_bench_box_new(GTK_ORIENTATION_VERTICAL, 2, "kl-word");
  for (guint i = 0; i < kl_bits_count(port->bits); i++)
    gtk_box_append(GTK_BOX(rows), new_bit_row(bench, port, &port->bits[i], is_input));
  /* The present code of an output is already named beside its pin. */
  bool is_open = is_input || port->pin == NULL || !kl_bit_is_code(&port->bits[0]);
  return g_object_new(GTK_TYPE_EXPANDER, "label-widget", title, "child", rows, "expanded", is_open,
                      NULL);
}

static void add_words(GtkBox *details, KlBench *bench, const GArray *ports) {
  for (guint i = 0; i < ports->len; i++)
    if (kl_port_at(ports, i)->bits != NULL)
      gtk_box_append(details, new_word(bench, kl_port_at(ports, i),
                                       ports == kl_bench_get_call(bench)->inputs));
}

/* Help */

static void add_text(GtkBox *section, const char *text) {
  gtk_box_append(section, kl_bench_paragraph_new(text, ""));
}

static void add_pins(GtkBox *details, const char *title, const KlPin *pins) {
  if (kl_pin_count(pins) == 0)
    return;
  GtkBox *section = add_section(details, title, "kl-help");
  for (guint i = 0; i < kl_pin_count(pins); i++) {
    g_autofree char *markup = g_markup_printf_escaped("<span alpha='60%%'>%s</span>  %s",
                                                      kl_pin_get_name(&pins[i]), _(pins[i].help));
    GtkWidget *label = kl_bench_paragraph_new("", "");
    gtk_label_set_markup(GTK_LABEL(label), markup);
    gtk_box_append(section, label);
  }
}

static void add_help(GtkBox *details, const KlEntry *entry) {
  const KlFunction *function = entry->function;
  if (function->help != NULL)
    add_text(add_section(details, _("How It Works"), "kl-help"), _(function->help));
  add_pins(details, _("Inputs"), function->inputs);
  add_pins(details, _("Outputs"), function->outputs);

  g_autofree char *platforms = kl_availability_describe(kl_entry_get_availability(entry));
  GtkWidget *where = kl_bench_paragraph_new("", "");
  kl_parts_show_problem(GTK_LABEL(where), platforms);
  gtk_box_append(add_section(details, _("Platforms"), "kl-help"), where);

  GtkBox *fidelity = add_section(details, _("Fidelity"), "kl-help");
  add_text(fidelity, kl_fidelity_describe(function->fidelity));
  if (function->section != NULL) {
    g_autofree char *section = g_strdup_printf(_("Manual section %s."), function->section);
    add_text(fidelity, section);
  }
}

GtkWidget *kl_bench_details_new(KlBench *bench) {
  const KlBenchCall *call = kl_bench_get_call(bench);
  GtkBox *details = GTK_BOX(kl_bench_box_new(GTK_ORIENTATION_VERTICAL, 14, "kl-details"));
  add_memory(details, bench);
  add_words(details, bench, call->inputs);
  add_words(details, bench, call->outputs);
  add_words(details, bench, call->fields);
  if (gtk_widget_get_first_child(GTK_WIDGET(details)) != NULL)
    gtk_box_append(details, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
  add_help(details, call->shape.entry);
  return GTK_WIDGET(details);
}
