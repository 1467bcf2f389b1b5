#include "ui/operator/kl-faceplate-card.h"

#include "ui/operator/kl-priority-mark.h"
#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-focus.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>
#include <math.h>

enum { WIDTH = 300, TEXT_CHARS = 24, ENTRY_CHARS = 6, COLUMNS = 2, SPACING = 8 };

typedef struct {
  GtkLabel *reading;
  GtkWidget *entry; /* NULL unless it is writable */
} NumberRow;

struct _KlFaceplateCard {
  GtkBox parent_instance;
  KlStation *station;
  guint panel, symbol;
  KlFaceplate *plate;
  GtkWidget *mark, *close_button, *commands, *question_box, *cancel_button, *acknowledge_button;
  GtkLabel *word, *details, *reasons, *problem, *question;
  GPtrArray *buttons;
  GArray *numbers;     /* NumberRow */
  guint asked;         /* the command that the question is about */
  KlValue asked_value; /* a toggle may be turned by something else meanwhile */
};

G_DEFINE_FINAL_TYPE(KlFaceplateCard, kl_faceplate_card, GTK_TYPE_BOX)

static const KlFaceplateCommand *get_command(KlFaceplateCard *self, guint index) {
  return &g_array_index(self->plate->commands, KlFaceplateCommand, index);
}

static const KlFaceplateNumber *get_number(KlFaceplateCard *self, guint index) {
  return &g_array_index(self->plate->numbers, KlFaceplateNumber, index);
}

/* Showing */

static void add_line(GString *text, const char *line) {
  g_string_append_printf(text, "%s%s", text->len > 0 ? "\n" : "", line);
}

static void add_reason(GString *reasons, const char *label, const char *blocked) {
  if (blocked == NULL)
    return;
  g_autofree char *line = g_strdup_printf(_("“%s” is blocked: %s"), label, blocked);
  add_line(reasons, line);
}

static void show_state(KlFaceplateCard *self) {
  const KlMimicState *state = &self->plate->state;
  bool is_new = kl_station_is_symbol_new(self->station, self->panel, self->symbol);
  g_autoptr(GString) details = g_string_new(NULL);
  for (guint i = 0; i < self->plate->details->len; i++)
    add_line(details, self->plate->details->pdata[i]);
  /* A value that a program computes has no variable to tell of its quality. */
  if (state->quality != KL_QUALITY_GOOD && details->len == 0)
    add_line(details, _("The value cannot be trusted"));
  kl_parts_show_text(self->details, details->str);
  g_autofree char *word = state->note != NULL && !g_str_equal(state->note, state->word)
                              ? g_strconcat(state->word, " · ", state->note, NULL)
                              : g_strdup(state->word);
  kl_parts_show_text(self->word, word);
  kl_parts_set_class(GTK_WIDGET(self->word), "kl-doubted", state->quality != KL_QUALITY_GOOD);
  gtk_widget_set_visible(self->mark, state->priority != KL_PRIORITY_NONE);
  kl_priority_mark_show(self->mark, state->priority,
                        state->is_active && !(is_new && kl_station_is_blink_off(self->station)));
  gtk_widget_set_visible(self->acknowledge_button, is_new && !kl_station_is_replay(self->station));
}

static void show_controls(KlFaceplateCard *self) {
  bool is_live = kl_station_takes_commands(self->station);
  g_autoptr(GString) reasons = g_string_new(is_live ? "" : _("The plant takes no commands now"));
  for (guint i = 0; i < self->buttons->len; i++) {
    const KlFaceplateCommand *command = get_command(self, i);
    gtk_widget_set_sensitive(self->buttons->pdata[i], is_live && command->blocked == NULL);
    kl_parts_set_class(self->buttons->pdata[i], "kl-current", command->is_current);
    add_reason(reasons, command->label, command->blocked);
  }
  for (guint i = 0; i < self->numbers->len; i++) {
    const KlFaceplateNumber *number = get_number(self, i);
    const NumberRow *row = &g_array_index(self->numbers, NumberRow, i);
    g_autofree char *text = g_strstrip(g_strconcat(number->text, " ", number->unit, NULL));
    kl_parts_set_text(row->reading, text);
    kl_parts_set_class(GTK_WIDGET(row->reading), "kl-doubted", number->quality != KL_QUALITY_GOOD);
    if (row->entry != NULL)
      gtk_widget_set_sensitive(row->entry, is_live && number->blocked == NULL);
    add_reason(reasons, number->label, number->blocked);
  }
  kl_parts_show_text(self->reasons, reasons->str);
}

static KlFaceplate *read_plate(KlFaceplateCard *self) {
  return kl_faceplate_new(kl_station_get_panels(self->station)->pdata[self->panel], self->symbol,
                          kl_station_get_image(self->station));
}

static void refresh(KlFaceplateCard *self) {
  if (kl_station_get_image(self->station) == NULL)
    return;
  kl_faceplate_free(self->plate);
  self->plate = read_plate(self);
  show_state(self);
  show_controls(self);
}

/* Acting */

static void close_card(KlFaceplateCard *self) { g_signal_emit_by_name(self, "closed"); }

static void show_question(KlFaceplateCard *self, const char *question) {
  gtk_widget_set_visible(self->question_box, question != NULL);
  gtk_widget_grab_focus(question != NULL ? self->cancel_button : self->close_button);
  gtk_widget_set_visible(self->commands, question == NULL);
  kl_parts_show_text(self->question, question);
}

/* A button on the panel has nothing more to show once it is pressed. */
static void finish(KlFaceplateCard *self) {
  show_question(self, NULL);
  if (self->plate->kind == KL_MIMIC_BUTTON)
    close_card(self);
}

static void on_confirmed(KlFaceplateCard *self) {
  KlFaceplateCommand command = *get_command(self, self->asked);
  command.value = self->asked_value;
  if (kl_station_command(self->station, &command))
    finish(self);
  else
    show_question(self, NULL);
}

void kl_faceplate_card_press(KlFaceplateCard *self, guint command) {
  const KlFaceplateCommand *pressed = get_command(self, command);
  if (pressed->blocked != NULL || !kl_station_takes_commands(self->station))
    return;
  self->asked = command;
  self->asked_value = pressed->value;
  if (pressed->confirm != NULL)
    show_question(self, pressed->confirm);
  else if (kl_station_command(self->station, pressed) && self->plate->kind == KL_MIMIC_BUTTON)
    close_card(self);
}

static void on_command(KlFaceplateCard *self, GtkButton *button) {
  guint index = 0;
  g_ptr_array_find(self->buttons, button, &index);
  kl_faceplate_card_press(self, index);
}

static char *on_submit(KlFaceplateCard *self, const char *text, GtkWidget *entry) {
  g_autoptr(GError) error = NULL;
  for (guint i = 0; i < self->numbers->len && text[0] != '\0'; i++)
    if (g_array_index(self->numbers, NumberRow, i).entry == entry &&
        !kl_station_enter(self->station, get_number(self, i), text, &error))
      return g_strdup(error->message);
  return NULL;
}

static void on_acknowledge(KlFaceplateCard *self) {
  gtk_widget_grab_focus(self->close_button);
  kl_station_acknowledge_symbol(self->station, self->panel, self->symbol);
}

static void on_plot(KlFaceplateCard *self) {
  g_autoptr(GStrvBuilder) builder = g_strv_builder_new();
  for (guint i = 0; i < self->numbers->len; i++)
    if (get_number(self, i)->place.type != KL_TYPE_NONE)
      g_strv_builder_add(builder, get_number(self, i)->variable);
  g_auto(GStrv) names = g_strv_builder_end(builder);
  g_signal_emit_by_name(self, "plot", names);
}

/* Building */

static GtkLabel *add_paragraph(gpointer box, const char *text, const char *classes) {
  GtkLabel *label = GTK_LABEL(kl_parts_new_paragraph("", classes));
  gtk_label_set_max_width_chars(label, TEXT_CHARS);
  kl_parts_show_text(label, text);
  gtk_box_append(box, GTK_WIDGET(label));
  return label;
}

static GtkWidget *add_box(gpointer parent, GtkOrientation orientation) {
  GtkWidget *box = gtk_box_new(orientation, SPACING);
  gtk_box_append(parent, box);
  return box;
}

static GtkWidget *new_button(KlFaceplateCard *self, const char *text, GCallback callback) {
  GtkWidget *button = gtk_button_new_with_label(text);
  g_object_set(gtk_button_get_child(GTK_BUTTON(button)), "wrap", TRUE, "wrap-mode",
               PANGO_WRAP_WORD_CHAR, "max-width-chars", TEXT_CHARS / 2, "justify",
               GTK_JUSTIFY_CENTER, NULL);
  gtk_widget_set_hexpand(button, TRUE);
  g_signal_connect_swapped(button, "clicked", callback, self);
  return button;
}

static void add_heading(KlFaceplateCard *self) {
  GtkWidget *heading = add_box(self, GTK_ORIENTATION_HORIZONTAL);
  self->mark = kl_priority_mark_new();
  gtk_box_append(GTK_BOX(heading), self->mark);
  gtk_widget_set_hexpand(GTK_WIDGET(add_paragraph(heading, self->plate->title, "title-4")), TRUE);
  self->close_button = g_object_new(GTK_TYPE_BUTTON, "icon-name", "window-close-symbolic", "valign",
                                    GTK_ALIGN_START, "halign", GTK_ALIGN_END, NULL);
  gtk_widget_add_css_class(self->close_button, "flat");
  kl_parts_describe(self->close_button, _("Close (Escape)"));
  g_signal_connect_swapped(self->close_button, "clicked", G_CALLBACK(close_card), self);
  gtk_box_append(GTK_BOX(heading), self->close_button);
  if (g_strcmp0(self->plate->description, self->plate->title) != 0)
    add_paragraph(self, self->plate->description, "dim-label");
  self->word = add_paragraph(self, NULL, "kl-state-word");
}

/* A value is sent only by Enter, never by leaving its field. */
static GtkWidget *new_entry(KlFaceplateCard *self, const KlFaceplateNumber *number) {
  g_autofree char *range = g_strdup_printf("%g…%g", number->min, number->max);
  GtkWidget *entry = g_object_new(KL_TYPE_CHECKED_ENTRY, "width-chars", ENTRY_CHARS,
                                  "max-width-chars", ENTRY_CHARS, "placeholder-text", range,
                                  "problem-label", self->problem, "name", number->id, NULL);
  kl_parts_set_name(entry, number->label);
  kl_parts_set_tooltip(entry, _("Type a new value and press Enter"));
  g_signal_connect_swapped(entry, "submit", G_CALLBACK(on_submit), self);
  return entry;
}

static void add_numbers(KlFaceplateCard *self) {
  GtkGrid *grid = g_object_new(GTK_TYPE_GRID, "row-spacing", 4, "column-spacing", SPACING,
                               "visible", self->plate->numbers->len > 0, NULL);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(grid));
  self->problem = kl_parts_new_problem();
  gtk_label_set_max_width_chars(self->problem, TEXT_CHARS);
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(self->problem));
  for (int i = 0; i < (int)self->plate->numbers->len; i++) {
    const KlFaceplateNumber *number = get_number(self, (guint)i);
    NumberRow row = { GTK_LABEL(kl_parts_new_label("", "kl-reading numeric")),
                      number->is_writable ? new_entry(self, number) : NULL };
    g_object_set(row.reading, "hexpand", TRUE, "halign", GTK_ALIGN_END, NULL);
    gtk_grid_attach(grid, kl_parts_new_label(number->label, "kl-number-label"), 0, i, 1, 1);
    gtk_grid_attach(grid, GTK_WIDGET(row.reading), 1, i, 1, 1);
    if (row.entry != NULL)
      gtk_grid_attach(grid, row.entry, 2, i, 1, 1);
    g_array_append_val(self->numbers, row);
  }
}

static void add_limits(KlFaceplateCard *self) {
  const char *const names[] = { _("Low alarm limit"), _("Low warning limit"),
                                _("High warning limit"), _("High alarm limit") };
  g_autoptr(GString) text = g_string_new(NULL);
  for (guint i = G_N_ELEMENTS(names); i-- > 0 && self->numbers->len > 0;) {
    const KlFaceplateNumber *number = get_number(self, 0);
    g_autofree char *line = g_strdup_printf("%s: %g %s", names[i], number->limits[i], number->unit);
    if (!isnan(number->limits[i]))
      add_line(text, line);
  }
  add_paragraph(self, text->str, "caption dim-label numeric");
}

static void add_commands(KlFaceplateCard *self) {
  int count = (int)self->plate->commands->len;
  self->commands = g_object_new(GTK_TYPE_GRID, "row-spacing", 6, "column-spacing", 6,
                                "column-homogeneous", TRUE, "visible", count > 0, NULL);
  gtk_box_append(GTK_BOX(self), self->commands);
  for (int i = 0; i < count; i++) {
    GtkWidget *button =
        new_button(self, get_command(self, (guint)i)->label, G_CALLBACK(on_command));
    gtk_grid_attach(GTK_GRID(self->commands), button, i % COLUMNS, i / COLUMNS,
                    i == count - 1 ? COLUMNS - i % COLUMNS : 1, 1);
    g_ptr_array_add(self->buttons, button);
  }
}

static void add_question(KlFaceplateCard *self) {
  self->question_box = add_box(self, GTK_ORIENTATION_VERTICAL);
  self->question = add_paragraph(self->question_box, NULL, "heading");
  GtkBox *answers = GTK_BOX(add_box(self->question_box, GTK_ORIENTATION_HORIZONTAL));
  GtkWidget *confirm = new_button(self, _("Confirm"), G_CALLBACK(on_confirmed));
  self->cancel_button = new_button(self, _("Cancel"), G_CALLBACK(finish));
  gtk_widget_add_css_class(confirm, "suggested-action");
  gtk_box_set_homogeneous(answers, TRUE);
  gtk_box_append(answers, self->cancel_button);
  gtk_box_append(answers, confirm);
  gtk_widget_hide(self->question_box);
}

static void add_footer(KlFaceplateCard *self) {
  if (!kl_station_is_replay(self->station) && self->numbers->len > 0 &&
      get_number(self, 0)->place.type != KL_TYPE_NONE) {
    GtkWidget *plot = new_button(self, _("Trend"), G_CALLBACK(on_plot));
    gtk_box_append(GTK_BOX(self), plot);
  }
  self->reasons = add_paragraph(self, NULL, "kl-reasons");
  self->details = add_paragraph(self, NULL, "kl-state-details");
  self->acknowledge_button = new_button(self, _("Acknowledge"), G_CALLBACK(on_acknowledge));
  gtk_box_append(GTK_BOX(self), self->acknowledge_button);
}

/* What comes and goes is at the bottom, so that no button moves from under the pointer. */
KlFaceplateCard *kl_faceplate_card_new(KlStation *station, guint panel, guint symbol) {
  KlFaceplateCard *self =
      g_object_new(KL_TYPE_FACEPLATE_CARD, "orientation", GTK_ORIENTATION_VERTICAL, "spacing",
                   SPACING, "width-request", WIDTH, NULL);
  self->station = g_object_ref(station);
  self->panel = panel;
  self->symbol = symbol;
  self->plate = read_plate(self);
  add_heading(self);
  add_numbers(self);
  add_commands(self);
  add_question(self);
  add_limits(self);
  add_footer(self);
  kl_parts_listen(station, self, G_CALLBACK(refresh), "changed", NULL);
  refresh(self);
  return self;
}

/* The keyboard starts on what does no harm. */
static gboolean kl_faceplate_card_grab_focus(GtkWidget *widget) {
  KlFaceplateCard *self = KL_FACEPLATE_CARD(widget);
  for (guint i = 0; i < self->numbers->len; i++) {
    GtkWidget *entry = g_array_index(self->numbers, NumberRow, i).entry;
    if (entry != NULL && gtk_widget_grab_focus(entry))
      return TRUE;
  }
  return gtk_widget_grab_focus(self->close_button);
}

static void kl_faceplate_card_unroot(GtkWidget *widget) {
  g_signal_handlers_disconnect_by_data(KL_FACEPLATE_CARD(widget)->station, widget);
  GTK_WIDGET_CLASS(kl_faceplate_card_parent_class)->unroot(widget);
}

static void kl_faceplate_card_finalize(GObject *object) {
  KlFaceplateCard *self = KL_FACEPLATE_CARD(object);
  kl_faceplate_free(self->plate);
  g_ptr_array_unref(self->buttons);
  g_array_unref(self->numbers);
  g_object_unref(self->station);
  G_OBJECT_CLASS(kl_faceplate_card_parent_class)->finalize(object);
}

static void kl_faceplate_card_class_init(KlFaceplateCardClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_faceplate_card_finalize;
  GTK_WIDGET_CLASS(klass)->grab_focus = kl_faceplate_card_grab_focus;
  GTK_WIDGET_CLASS(klass)->focus = kl_focus_in_order;
  GTK_WIDGET_CLASS(klass)->unroot = kl_faceplate_card_unroot;
  g_signal_new("closed", KL_TYPE_FACEPLATE_CARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 0);
  g_signal_new("plot", KL_TYPE_FACEPLATE_CARD, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE,
               1, G_TYPE_STRV);
}

static void kl_faceplate_card_init(KlFaceplateCard *self) {
  gtk_widget_add_css_class(GTK_WIDGET(self), "kl-faceplate");
  self->buttons = g_ptr_array_new();
  self->numbers = g_array_new(FALSE, FALSE, sizeof(NumberRow));
}
