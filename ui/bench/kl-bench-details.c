#include "ui/bench/kl-bench-details.h"

#include "engine/library/word.h"
#include "ui/bench/kl-bench-parts.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-word-list.h"

#include <glib/gi18n-lib.h>

enum { FEW_BITS = 10 };

static GtkBox *add_section(GtkBox *details, const char *title, const char *css_class) {
  GtkBox *section = GTK_BOX(kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 4, css_class));
  gtk_box_append(section, kl_parts_new_paragraph(title, "heading"));
  gtk_box_append(details, GTK_WIDGET(section));
  return section;
}

static void add_memory(GtkBox *details, KlBench *bench) {
  const GArray *fields = kl_bench_get_call(bench)->fields;
  if (fields->len == 0)
    return;
  GtkBox *section = add_section(details, _("Memory"), "kl-memory");
  for (guint i = 0; i < fields->len; i++) {
    const KlBenchPort *field = kl_port_at(fields, i);
    if (field->bits != NULL)
      continue;
    GtkWidget *row = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 6);
    GtkWidget *name = kl_parts_new_label(field->name, "");
    g_object_set(name, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    gtk_box_append(GTK_BOX(row), name);
    gtk_box_append(GTK_BOX(row), kl_bench_reading_new(bench, field));
    gtk_box_append(section, row);
  }
}

/* Words */

static void on_edited(KlWordList *list, const KlValue *word) {
  kl_bench_set_value(kl_bench_of(list), kl_bench_port_of(list), *word);
}

static void refresh_bits(GtkWidget *list, KlBench *bench, const KlBenchPort *port) {
  kl_word_list_show(KL_WORD_LIST(list), kl_bench_get_value(bench, port));
}

static void refresh_input_bits(GtkWidget *list, KlBench *bench, const KlBenchPort *input) {
  refresh_bits(list, bench, input);
  gtk_widget_set_sensitive(list, kl_bench_get_generator(bench, input).wave == KL_WAVE_NONE);
}

static void refresh_present(GtkWidget *label, KlBench *bench, const KlBenchPort *port) {
  g_autofree char *text = kl_bits_describe(port->bits, kl_bench_get_value(bench, port), "\n");
  kl_parts_show_text(GTK_LABEL(label), text);
}

/* A long list starts closed, and then shows only what is present. */
static GtkWidget *new_word(KlBench *bench, const KlBenchPort *port, bool is_input) {
  GtkWidget *title = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
  gtk_box_append(GTK_BOX(title), kl_parts_new_label(port->name, "heading"));
  gtk_box_append(GTK_BOX(title), kl_bench_reading_new(bench, port));
  GtkWidget *rows = kl_bench_follow(kl_word_list_new(port->bits, is_input), bench, port,
                                    is_input ? refresh_input_bits : refresh_bits);
  g_signal_connect(rows, "edited", G_CALLBACK(on_edited), NULL);
  bool is_open = kl_bits_count(port->bits) <= FEW_BITS && port->pin != NULL &&
                 (is_input || !kl_bit_is_code(&port->bits[0]));
  GtkWidget *expander = g_object_new(GTK_TYPE_EXPANDER, "label-widget", title, "child", rows,
                                     "expanded", is_open, NULL);
  GtkWidget *present = adw_bin_new();
  adw_bin_set_child(ADW_BIN(present), kl_bench_follow(kl_parts_new_paragraph("", "kl-present"),
                                                      bench, port, refresh_present));
  g_object_bind_property(expander, "expanded", present, "visible",
                         G_BINDING_SYNC_CREATE | G_BINDING_INVERT_BOOLEAN);
  GtkWidget *word = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  gtk_box_append(GTK_BOX(word), expander);
  gtk_box_append(GTK_BOX(word), present);
  return word;
}

static void add_words(GtkBox *details, KlBench *bench, const GArray *ports) {
  bool is_input = ports == kl_bench_get_call(bench)->inputs;
  for (guint i = 0; i < ports->len; i++) {
    const KlBenchPort *port = kl_port_at(ports, i);
    if (port->bits != NULL && !(is_input && kl_bench_is_fed_back(port)))
      gtk_box_append(details, new_word(bench, port, is_input));
  }
}

/* Help */

static void add_text(GtkBox *section, const char *text) {
  gtk_box_append(section, kl_parts_new_paragraph(text, ""));
}

static void add_pins(GtkBox *details, const char *title, const KlPin *pins) {
  if (kl_pin_count(pins) == 0)
    return;
  GtkBox *section = add_section(details, title, "kl-help");
  for (guint i = 0; i < kl_pin_count(pins); i++) {
    g_autofree char *markup = g_markup_printf_escaped("<span alpha='60%%'>%s</span>  %s",
                                                      kl_pin_get_name(&pins[i]), _(pins[i].help));
    GtkWidget *label = kl_parts_new_paragraph("", "");
    gtk_label_set_markup(GTK_LABEL(label), markup);
    gtk_box_append(section, label);
  }
}

static void add_platforms(GtkBox *details, const KlEntry *entry) {
  g_autofree char *platforms = kl_availability_describe(kl_entry_get_availability(entry));
  GtkWidget *where = kl_parts_new_paragraph("", "");
  kl_parts_show_problem(GTK_LABEL(where), platforms);
  gtk_box_append(add_section(details, _("Platforms"), "kl-help"), where);
}

static void add_help(GtkBox *details, const KlEntry *entry) {
  const KlFunction *function = entry->function;
  if (function->help != NULL)
    add_text(add_section(details, _("How It Works"), "kl-help"), _(function->help));
  add_pins(details, _("Inputs"), function->inputs);
  add_pins(details, _("Outputs"), function->outputs);

  if (entry->dialect == KL_DIALECT_KRUGOL)
    add_platforms(details, entry);

  GtkBox *fidelity = add_section(details, _("Fidelity"), "kl-help");
  add_text(fidelity, kl_entry_describe_fidelity(entry));
  if (function->section != NULL) {
    g_autofree char *section = g_strdup_printf(_("Manual section %s."), function->section);
    add_text(fidelity, section);
  }
}

GtkWidget *kl_bench_details_new(KlBench *bench) {
  const KlBenchCall *call = kl_bench_get_call(bench);
  GtkBox *details = GTK_BOX(kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 14, "kl-details"));
  add_words(details, bench, call->inputs);
  add_words(details, bench, call->outputs);
  add_memory(details, bench);
  add_words(details, bench, call->fields);
  if (gtk_widget_get_first_child(GTK_WIDGET(details)) != NULL)
    gtk_box_append(details, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
  add_help(details, call->shape.entry);
  return GTK_WIDGET(details);
}
