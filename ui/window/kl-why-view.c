#include "ui/window/kl-why-view.h"

#include "engine/lang/shape.h"
#include "ui/model/kl-axis.h"
#include "ui/model/kl-display.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

enum { MOST_STATEMENT_LINES = 4 };

static gboolean on_step_chosen(KlTrail *trail, const char *index) {
  kl_trail_select(trail, (guint)g_ascii_strtoull(index, NULL, 10));
  return GDK_EVENT_STOP;
}

static GtkWidget *new_steps(KlTrail *trail) {
  g_autoptr(GString) markup = g_string_new(NULL);
  for (guint i = 0; i < kl_trail_get_length(trail); i++) {
    const KlAnswer *answer = kl_trail_get(trail, i);
    g_string_append(markup, i > 0 ? " ← " : "");
    if (answer == kl_trail_get_current(trail))
      kl_display_append_markup(markup, "<b>%s</b>", answer->name);
    else
      kl_display_append_markup(markup, "<a href='%u'>%s</a>", i, answer->name);
  }
  GtkWidget *label = kl_parts_new_paragraph("", "caption");
  gtk_label_set_markup(GTK_LABEL(label), markup->str);
  g_signal_connect_object(label, "activate-link", G_CALLBACK(on_step_chosen), trail,
                          G_CONNECT_SWAPPED);
  return label;
}

/* The name of an enumeration's value; any other text as it is. */
static const char *name_value(const KlVariable *variable, const char *text) {
  const char *name = variable != NULL && text != NULL
                         ? kl_shape_name_value(variable->shape, g_ascii_strtoll(text, NULL, 10))
                         : NULL;
  return name != NULL ? name : text;
}

static char *format_change(const KlWhy *why, KlPlace place, const char *before, const char *after) {
  const KlVariable *variable = kl_display_find_variable(why->program, place);
  before = name_value(variable, before);
  after = name_value(variable, after);
  return before != NULL ? g_strdup_printf("%s → %s", before, after) : g_strdup(after);
}

static const char *describe_place(const KlWhy *why, KlPlace place) {
  return kl_display_caption(kl_display_find_variable(why->program, place)).description;
}

static void add_paragraph(GtkWidget *box, const char *text, const char *classes) {
  if (text[0] != '\0')
    gtk_box_append(GTK_BOX(box), kl_parts_new_paragraph(text, classes));
}

static void on_cause_clicked(KlTrail *trail) {
  for (guint i = 0; i < kl_trail_get_length(trail); i++)
    if (kl_trail_get(trail, i) == kl_trail_get_current(trail))
      kl_trail_select(trail, i);
}

static GtkWidget *new_cause(KlTrail *trail, const KlTimeline *timeline) {
  const KlWhy *why = kl_trail_get_current(trail)->why;
  GtkWidget *box = kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 2, "");
  if (why->statement.unit != NULL) {
    g_autofree char *text = kl_display_excerpt(why->statement.origin);
    g_autofree char *place = kl_origin_describe(why->statement.origin);
    g_autofree char *where = g_strdup_printf("%s · %s", why->statement.unit->name.text, place);
    GtkWidget *code = kl_parts_new_paragraph(text, "code");
    g_object_set(code, "lines", MOST_STATEMENT_LINES, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
    gtk_box_append(GTK_BOX(box), code);
    add_paragraph(box, where, "caption dim-label");
  } else {
    g_autofree char *text = g_strdup_printf(_("Changed by %s"), why->actor);
    add_paragraph(box, text, "");
    if (kl_moment_is_in_cycle(why->moment))
      add_paragraph(box, _("The editor shows the next statement to run"), "caption dim-label");
  }
  g_autofree char *cycle = kl_timeline_describe(timeline, why->cycle);
  g_autofree char *clock = kl_time_axis_format(kl_timeline_get_time(timeline, why->cycle), 1);
  g_autofree char *when = g_strdup_printf("%s · %s", cycle, clock);
  add_paragraph(box, when, "caption dim-label numeric");
  GtkWidget *button =
      g_object_new(GTK_TYPE_BUTTON, "child", box, "tooltip-text", _("Go to This Moment"), NULL);
  gtk_widget_add_css_class(button, "cause");
  g_signal_connect_object(button, "clicked", G_CALLBACK(on_cause_clicked), trail,
                          G_CONNECT_SWAPPED);
  return button;
}

static void on_operand_clicked(KlTrail *trail, GObject *button) {
  kl_trail_follow(trail, GPOINTER_TO_UINT(g_object_get_data(button, "kl-operand")));
}

/* The statement's own variables need no unit before their names. */
static const char *shorten_name(const KlWhy *why, const char *name) {
  const char *unit = why->statement.unit != NULL ? why->statement.unit->name.text : NULL;
  bool is_own = unit != NULL && g_str_has_prefix(name, unit) && name[strlen(unit)] == '.';
  return is_own ? name + strlen(unit) + 1 : name;
}

static GtkWidget *new_operand(KlTrail *trail, guint index) {
  const KlAnswer *answer = kl_trail_get_current(trail);
  const KlOperand *operand = &g_array_index(answer->why->operands, KlOperand, index);
  const char *earlier = answer->earlier->pdata[index];
  const char *description = describe_place(answer->why, operand->place);
  g_autofree char *change = format_change(answer->why, operand->place, earlier, operand->value);
  g_autofree char *question = g_strdup_printf(_("Why was %s %s?"), operand->name, operand->value);
  g_autofree char *tooltip = g_strjoin("\n", question, *description ? description : NULL, NULL);
  GtkWidget *labels[] = {
    kl_parts_new_label(shorten_name(answer->why, operand->name), "kl-name"),
    kl_parts_new_label(description, "caption dim-label"),
    kl_parts_new_label(change, earlier != NULL ? "value numeric kl-changed" : "value numeric"),
  };
  g_object_set(labels[1], "hexpand", TRUE, "max-width-chars", 1, NULL);
  GtkWidget *box = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 6, "");
  for (size_t i = 0; i < G_N_ELEMENTS(labels); i++) {
    gtk_label_set_ellipsize(GTK_LABEL(labels[i]), PANGO_ELLIPSIZE_END);
    gtk_box_append(GTK_BOX(box), labels[i]);
  }
  GtkWidget *button = g_object_new(GTK_TYPE_BUTTON, "child", box, "tooltip-text", tooltip,
                                   "has-frame", FALSE, NULL);
  gtk_widget_add_css_class(button, "operand");
  g_object_set_data(G_OBJECT(button), "kl-operand", GUINT_TO_POINTER(index));
  g_signal_connect_object(button, "clicked", G_CALLBACK(on_operand_clicked), trail,
                          G_CONNECT_SWAPPED);
  return button;
}

/* Those that have just changed come first. */
static void add_operands(GtkWidget *view, KlTrail *trail, bool are_conditions, const char *title) {
  const KlAnswer *answer = kl_trail_get_current(trail);
  GtkWidget *list = NULL;
  for (int has_changed = 1; has_changed >= 0; has_changed--) {
    for (guint i = 0; i < answer->why->operands->len; i++) {
      if (g_array_index(answer->why->operands, KlOperand, i).is_condition != are_conditions ||
          (answer->earlier->pdata[i] != NULL) != has_changed)
        continue;
      if (list == NULL) {
        list = kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 0, "operands");
        add_paragraph(list, title, "kl-section");
        gtk_box_append(GTK_BOX(view), list);
      }
      gtk_box_append(GTK_BOX(list), new_operand(trail, i));
    }
  }
}

GtkWidget *kl_why_view_new(KlTrail *trail, const KlTimeline *timeline) {
  const KlAnswer *answer = kl_trail_get_current(trail);
  const KlWhy *why = answer->why;
  GtkWidget *view = kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 3, "why");
  if (kl_trail_get_length(trail) > 1)
    gtk_box_append(GTK_BOX(view), new_steps(trail));
  g_autofree char *change = format_change(why, why->place, why->before, why->after);
  g_autofree char *headline = g_strdup_printf("%s: %s", answer->name, change);
  add_paragraph(view, headline, "heading numeric");
  add_paragraph(view, describe_place(why, why->place), "caption dim-label");
  if (!why->has_changed) {
    add_paragraph(view, _("It has not changed since the start of the history."), "");
    return view;
  }
  gtk_box_append(GTK_BOX(view), new_cause(trail, timeline));
  add_operands(view, trail, false,
               why->statement.unit != NULL ? _("Operands, as they were")
                                           : _("Sources, as they were"));
  add_operands(view, trail, true, _("In the conditions above it"));
  return view;
}
