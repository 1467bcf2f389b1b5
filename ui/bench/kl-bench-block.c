#include "ui/bench/kl-bench-block.h"

#include "engine/library/word.h"
#include "ui/bench/kl-bench-parts.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-generator-form.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-generator-popover.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { CONTROLS, INPUT_WIRES, INPUT_NAMES, OUTPUT_NAMES, OUTPUT_WIRES, READINGS };
enum { READINGS_WIDTH = 170, CYCLES_IN_WAVE = 20, MANY_ROWS = 9 };

static bool is_driven(KlBench *bench, const KlBenchPort *input) {
  return kl_bench_get_generator(bench, input).wave != KL_WAVE_NONE;
}

/* Controls */

static void on_toggled(GtkSwitch *toggle) {
  kl_bench_set_value(kl_bench_of(toggle), kl_bench_port_of(toggle),
                     kl_value_integer(KL_TYPE_BOOL, gtk_switch_get_active(toggle)));
}

static void refresh_switch(GtkWidget *toggle, KlBench *bench, const KlBenchPort *input) {
  kl_parts_show_switch(GTK_SWITCH(toggle), kl_bench_get_value(bench, input).integer != 0,
                       G_CALLBACK(on_toggled), NULL);
  gtk_widget_set_sensitive(toggle, !is_driven(bench, input));
}

static char *on_submit(KlCheckedEntry *entry, const char *text) {
  const KlBenchPort *input = kl_bench_port_of(entry);
  g_autoptr(GError) error = NULL;
  KlValue value;
  if (!kl_value_parse(input->place.type, text, &value, &error))
    return g_strdup_printf("%s: %s", input->name, error->message);
  kl_bench_set_value(kl_bench_of(entry), input, value);
  return NULL;
}

static void refresh_entry(GtkWidget *entry, KlBench *bench, const KlBenchPort *input) {
  KlValue value = kl_bench_get_value(bench, input);
  g_autofree char *text =
      is_driven(bench, input) ? kl_display_value(value) : kl_display_exact(value);
  kl_checked_entry_show(KL_CHECKED_ENTRY(entry), text);
  gtk_widget_set_sensitive(entry, !is_driven(bench, input));
}

static GtkWidget *new_editor(KlBench *bench, const KlBenchPort *input, GtkLabel *problem) {
  if (input->place.type == KL_TYPE_BOOL) {
    GtkWidget *toggle = g_object_new(GTK_TYPE_SWITCH, "valign", GTK_ALIGN_CENTER, NULL);
    g_signal_connect(toggle, "notify::active", G_CALLBACK(on_toggled), NULL);
    return kl_bench_follow(toggle, bench, input, refresh_switch);
  }
  bool is_text = input->place.type == KL_TYPE_STRING;
  int width = is_text ? 20 : kl_display_measure(input->place.type, 9);
  GtkWidget *entry =
      g_object_new(KL_TYPE_CHECKED_ENTRY, "problem-label", problem, "width-chars", width,
                   "max-width-chars", width, "xalign", is_text ? 0.0 : 1.0, NULL);
  g_signal_connect(entry, "submit", G_CALLBACK(on_submit), NULL);
  return kl_bench_follow(entry, bench, input, refresh_entry);
}

static char *on_generator_chosen(GtkMenuButton *button, const KlGenerator *generator) {
  kl_bench_set_generator(kl_bench_of(button), kl_bench_port_of(button), *generator);
  return NULL;
}

static void create_popover(GtkMenuButton *button, gpointer unused) {
  KlBench *bench = kl_bench_of(button);
  const KlBenchPort *input = kl_bench_port_of(button);
  bool is_logical = input->place.type == KL_TYPE_BOOL;
  KlGenerator suggested = { is_logical ? KL_WAVE_SQUARE : KL_WAVE_SINE, 0,
                            is_logical ? 1 : fmax(10, input->pin->initial),
                            CYCLES_IN_WAVE * kl_bench_get_period(bench) };
  GtkWidget *popover = kl_generator_popover_new_for(
      input->name, input->place.type, kl_bench_get_generator(bench, input), suggested);
  g_signal_connect_swapped(popover, "submit", G_CALLBACK(on_generator_chosen), button);
  gtk_menu_button_set_popover(button, popover);
}

static void refresh_generator(GtkWidget *button, KlBench *bench, const KlBenchPort *input) {
  g_autofree char *text = is_driven(bench, input)
                              ? kl_generator_form_describe(kl_bench_get_generator(bench, input),
                                                           input->place.type == KL_TYPE_BOOL)
                              : g_strdup_printf(_("Generator for %s"), input->name);
  kl_parts_describe(button, text);
  kl_parts_set_class(button, "kl-on", is_driven(bench, input));
}

static GtkWidget *new_generator_button(KlBench *bench, const KlBenchPort *input) {
  GtkWidget *button = g_object_new(GTK_TYPE_MENU_BUTTON, "icon-name", "kl-wave-symbolic",
                                   "has-frame", FALSE, "valign", GTK_ALIGN_CENTER, NULL);
  gtk_widget_add_css_class(button, "kl-row-button");
  gtk_menu_button_set_create_popup_func(GTK_MENU_BUTTON(button), create_popover, NULL, NULL);
  return kl_bench_follow(button, bench, input, refresh_generator);
}

static void on_type_chosen(GtkDropDown *chooser, GParamSpec *pspec, gpointer index) {
  const KlType *types = g_object_get_data(G_OBJECT(chooser), "kl-types");
  gtk_widget_activate_action(GTK_WIDGET(chooser), "win.input-type", "(uu)", GPOINTER_TO_UINT(index),
                             (guint)types[gtk_drop_down_get_selected(chooser)]);
}

static GtkWidget *new_type_chooser(const KlBenchCall *call, guint index) {
  const KlType *types = kl_bench_list_any_types(call->shape.entry);
  GtkStringList *names = gtk_string_list_new(NULL);
  GtkWidget *chooser = gtk_drop_down_new(G_LIST_MODEL(names), NULL);
  for (guint i = 0; types[i] != KL_TYPE_NONE; i++) {
    gtk_string_list_append(names, kl_type_name_in(call->shape.entry->dialect, types[i]));
    if (types[i] == call->shape.any_types[index])
      gtk_drop_down_set_selected(GTK_DROP_DOWN(chooser), i);
  }
  g_autofree char *text = g_strdup_printf(_("Type of %s"), kl_port_at(call->inputs, index)->name);
  kl_parts_describe(chooser, text);
  g_object_set_data(G_OBJECT(chooser), "kl-types", (gpointer)types);
  g_signal_connect(chooser, "notify::selected", G_CALLBACK(on_type_chosen),
                   GUINT_TO_POINTER(index));
  return chooser;
}

static GtkWidget *new_note(const char *text, const char *tooltip) {
  GtkWidget *note = kl_parts_new_label(text, "dim-label kl-pin");
  gtk_widget_set_halign(note, GTK_ALIGN_END);
  gtk_widget_set_tooltip_text(note, tooltip);
  return note;
}

static GtkWidget *new_controls(KlBench *bench, guint index, GtkLabel *problem) {
  const KlBenchCall *call = kl_bench_get_call(bench);
  const KlBenchPort *input = kl_port_at(call->inputs, index);
  if (kl_bench_is_fed_back(input))
    return new_note(_("fed back"), _("It is the output of the same name, from the cycle before"));
  GtkWidget *box = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 4, "kl-controls");
  GtkWidget *editor = new_editor(bench, input, problem);
  kl_parts_set_name(editor, input->name);
  gtk_widget_set_halign(box, GTK_ALIGN_END);
  if (input->pin->type == KL_TYPE_ANY)
    gtk_box_append(GTK_BOX(box), new_type_chooser(call, index));
  if (kl_generator_form_suits(input->place.type) && !(input->pin->flags & KL_PIN_VARIABLE))
    gtk_box_append(GTK_BOX(box), new_generator_button(bench, input));
  gtk_box_append(GTK_BOX(box), editor);
  return box;
}

/* The drawing */

static void refresh_wire(GtkWidget *wire, KlBench *bench, const KlBenchPort *port) {
  KlValue value = kl_bench_get_value(bench, port);
  kl_parts_set_class(wire, "kl-on", value.type == KL_TYPE_BOOL && value.integer != 0);
}

static GtkWidget *new_wire(void) {
  GtkWidget *wire = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 0, "kl-wire");
  gtk_widget_set_valign(wire, GTK_ALIGN_CENTER);
  return wire;
}

/* The name is at the block's edge, and the type further in. */
static GtkWidget *new_pin(const char *name, const char *type, const KlPin *pin, bool is_output) {
  GtkWidget *box = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 6, "kl-pin");
  GtkWidget *type_label = kl_parts_new_label(type, "caption dim-label");
  gtk_box_append(GTK_BOX(box), kl_parts_new_label(name, ""));
  (is_output ? gtk_box_prepend : gtk_box_append)(GTK_BOX(box), type_label);
  gtk_widget_set_halign(box, is_output ? GTK_ALIGN_END : GTK_ALIGN_START);
  gtk_widget_set_tooltip_text(box, _(pin->help));
  return box;
}

static void add_instance_pin(GtkGrid *grid, const KlPin *pin) {
  GtkWidget *note =
      new_note(_("automatic"), _("With its number left out, a call has memory of its own"));
  gtk_grid_attach(grid, note, CONTROLS, 1, 1, 1);
  gtk_grid_attach(grid, new_wire(), INPUT_WIRES, 1, 1, 1);
  gtk_grid_attach(grid, new_pin(kl_pin_get_name(pin), kl_type_name(pin->type), pin, false),
                  INPUT_NAMES, 1, 1, 1);
}

static void add_port(GtkGrid *grid, int row, KlBench *bench, const KlBenchPort *port,
                     bool is_output) {
  const char *type =
      kl_type_name_in(kl_bench_get_call(bench)->shape.entry->dialect, port->place.type);
  gtk_grid_attach(grid, kl_bench_follow(new_wire(), bench, port, refresh_wire),
                  is_output ? OUTPUT_WIRES : INPUT_WIRES, row, 1, 1);
  gtk_grid_attach(grid, new_pin(port->name, type, port->pin, is_output),
                  is_output ? OUTPUT_NAMES : INPUT_NAMES, row, 1, 1);
}

static void refresh_meaning(GtkWidget *label, KlBench *bench, const KlBenchPort *port) {
  g_autofree char *text = kl_bits_describe(port->bits, kl_bench_get_value(bench, port), ", ");
  if (!g_str_equal(text, gtk_label_get_text(GTK_LABEL(label))))
    g_object_set(label, "label", text, "tooltip-text", text, NULL);
}

static GtkWidget *new_output_reading(KlBench *bench, const KlBenchPort *output) {
  GtkWidget *reading = kl_bench_reading_new(bench, output);
  gtk_widget_add_css_class(reading, "kl-output");
  /* The block must not move as the numbers change. */
  gtk_widget_set_size_request(reading, READINGS_WIDTH, -1);
  if (output->bits != NULL) {
    GtkWidget *meaning = kl_parts_new_label("", "caption dim-label");
    g_object_set(meaning, "ellipsize", PANGO_ELLIPSIZE_END, "width-chars", 14, "max-width-chars",
                 14, "hexpand", TRUE, "margin-start", 6, NULL);
    gtk_box_append(GTK_BOX(reading), kl_bench_follow(meaning, bench, output, refresh_meaning));
  }
  return reading;
}

static void add_body(GtkGrid *grid, const char *name, int rows) {
  GtkWidget *title = gtk_label_new(name);
  gtk_widget_add_css_class(title, "kl-block-title");
  gtk_grid_attach(grid, kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 0, "kl-block-body"), INPUT_NAMES,
                  0, 2, rows + 1);
  gtk_grid_attach(grid, title, INPUT_NAMES, 0, 2, 1);
}

GtkWidget *kl_bench_block_new(KlBench *bench, GtkLabel *problem) {
  const KlBenchCall *call = kl_bench_get_call(bench);
  const KlFunction *function = call->shape.entry->function;
  GtkGrid *grid =
      g_object_new(GTK_TYPE_GRID, "halign", GTK_ALIGN_CENTER, "valign", GTK_ALIGN_CENTER, NULL);
  gtk_widget_add_css_class(GTK_WIDGET(grid), "kl-block");
  int numbers = kl_function_is_numbered(function);
  int rows = MAX(numbers + (int)call->inputs->len, (int)call->outputs->len);
  kl_parts_set_class(GTK_WIDGET(grid), "kl-dense", rows >= MANY_ROWS);
  add_body(grid, call->shape.entry->names[0], rows);
  if (numbers > 0)
    add_instance_pin(grid, &function->inputs[0]);
  for (guint i = 0; i < call->inputs->len; i++) {
    int row = 1 + numbers + (int)i;
    gtk_grid_attach(grid, new_controls(bench, i, problem), CONTROLS, row, 1, 1);
    add_port(grid, row, bench, kl_port_at(call->inputs, i), false);
  }
  for (guint i = 0; i < call->outputs->len; i++) {
    const KlBenchPort *output = kl_port_at(call->outputs, i);
    add_port(grid, 1 + (int)i, bench, output, true);
    gtk_grid_attach(grid, new_output_reading(bench, output), READINGS, 1 + (int)i, 1, 1);
  }
  return GTK_WIDGET(grid);
}

void kl_bench_block_keep_outputs_in_view(GtkWidget *block, KlBench *bench, double top) {
  const KlBenchCall *call = kl_bench_get_call(bench);
  GtkGrid *grid = GTK_GRID(block);
  int spare = kl_function_is_numbered(call->shape.entry->function) + (int)call->inputs->len -
              (int)call->outputs->len;
  int shift = 0;
  for (graphene_rect_t bounds;
       shift < spare &&
       gtk_widget_compute_bounds(gtk_grid_get_child_at(grid, CONTROLS, 1 + shift), block,
                                 &bounds) &&
       bounds.origin.y < top;)
    shift++;
  GtkLayoutManager *layout = gtk_widget_get_layout_manager(block);
  int placed[READINGS + 1] = { 0 };
  for (GtkWidget *child = gtk_widget_get_first_child(block); child != NULL;
       child = gtk_widget_get_next_sibling(child)) {
    GtkGridLayoutChild *cell =
        GTK_GRID_LAYOUT_CHILD(gtk_layout_manager_get_layout_child(layout, child));
    int column = gtk_grid_layout_child_get_column(cell);
    if (column >= OUTPUT_NAMES)
      gtk_grid_layout_child_set_row(cell, 1 + shift + placed[column]++);
  }
}
