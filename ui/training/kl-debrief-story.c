#include "ui/training/kl-debrief-story.h"

#include "ui/panels/kl-parts.h"
#include "ui/training/kl-training-parts.h"

#include <glib/gi18n-lib.h>

enum { TIME_CHARACTERS = 4, SOURCE_CHARACTERS = 13, TEXT_CHARACTERS = 34, MOST_SCORE_HEIGHT = 240 };

struct _KlDebriefStory {
  AdwBin parent_instance;
  KlReplayer *replayer;
  GtkWidget *timeline;
  guint reached; /* how many entries the replay has passed */
};

G_DEFINE_FINAL_TYPE(KlDebriefStory, kl_debrief_story, ADW_TYPE_BIN)

static const KlStanding *get_standing(KlDebriefStory *self) {
  return kl_replayer_get_attempt(self->replayer)->standing;
}

static GtkWidget *add_cell(GtkWidget *row, GtkWidget *label, int characters) {
  gtk_label_set_width_chars(GTK_LABEL(label), characters);
  gtk_widget_set_valign(label, GTK_ALIGN_BASELINE);
  gtk_box_append(GTK_BOX(row), label);
  return label;
}

static GtkWidget *new_row(int64_t time_us) {
  g_autofree char *time = kl_clock_format(time_us);
  GtkWidget *row = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 8, "kl-story-row");
  gtk_label_set_yalign(
      GTK_LABEL(add_cell(row, kl_parts_new_label(time, "dim-label numeric"), TIME_CHARACTERS)), 0);
  return row;
}

static void add_text(GtkWidget *row, const char *text) {
  /* A scrolled list is as tall as it would be at its natural width, so that must be narrow. */
  g_object_set(add_cell(row, kl_parts_new_paragraph(text, ""), -1), "hexpand", TRUE,
               "max-width-chars", TEXT_CHARACTERS, NULL);
}

/* The score */

static GtkWidget *new_score_row(const KlScoreLine *line) {
  g_autofree char *points = kl_points_format(line->points, true);
  GtkWidget *row = new_row(line->time_us);
  add_text(row, line->text);
  gtk_widget_add_css_class(add_cell(row, kl_parts_new_label(points, "heading numeric"), -1),
                           line->points > 0   ? "success"
                           : line->points < 0 ? "error"
                                              : "dim-label");
  return row;
}

static void on_score_activated(KlDebriefStory *self, GtkListBoxRow *row) {
  const KlScoreLine *lines = (const void *)get_standing(self)->lines->data;
  kl_replayer_go_to(self->replayer, lines[gtk_list_box_row_get_index(row)].time_us);
}

static GtkWidget *new_score(KlDebriefStory *self) {
  const GArray *lines = get_standing(self)->lines;
  GtkWidget *list = g_object_new(GTK_TYPE_LIST_BOX, "selection-mode", GTK_SELECTION_NONE, NULL);
  gtk_widget_add_css_class(list, "kl-training-list");
  for (guint i = 0; i < lines->len; i++)
    gtk_list_box_append(GTK_LIST_BOX(list), new_score_row(&g_array_index(lines, KlScoreLine, i)));
  g_signal_connect_swapped(list, "row-activated", G_CALLBACK(on_score_activated), self);
  GtkWidget *scroller = kl_training_new_scroller(list);
  g_object_set(scroller, "vexpand", FALSE, "propagate-natural-height", TRUE, "max-content-height",
               MOST_SCORE_HEIGHT, "overlay-scrolling", FALSE, NULL);
  return scroller;
}

/* The timeline */

static GtkWidget *make_entry_row(gpointer data, guint index) {
  static const char *const CLASSES[] = {
    [KL_TONE_GOAL] = "caption-heading",
    [KL_TONE_EVENT] = "caption dim-label",
    [KL_TONE_WARNING] = "caption-heading warning",
    [KL_TONE_ALARM] = "caption-heading error",
    [KL_TONE_TROUBLE] = "caption-heading kl-trouble",
    [KL_TONE_TRAINEE] = "caption-heading accent",
  };
  KlDebriefStory *self = data;
  const KlLogEntry *entry = get_standing(self)->log->pdata[index];
  GtkWidget *row = new_row(entry->time_us);
  add_cell(
      row,
      kl_parts_new_label(kl_log_entry_name_source(entry), CLASSES[kl_log_entry_get_tone(entry)]),
      SOURCE_CHARACTERS);
  add_text(row, entry->text);
  g_object_set_data(G_OBJECT(row), "kl-count", GUINT_TO_POINTER(index + 1));
  kl_parts_set_class(row, "kl-current", index + 1 == self->reached);
  return row;
}

static void set_reached(KlDebriefStory *self, guint count) {
  self->reached = count;
  for (GtkWidget *item = gtk_widget_get_first_child(self->timeline); item != NULL;
       item = gtk_widget_get_next_sibling(item)) {
    GtkWidget *row = gtk_widget_get_first_child(item);
    if (row != NULL)
      kl_parts_set_class(row, "kl-current",
                         GPOINTER_TO_UINT(g_object_get_data(G_OBJECT(row), "kl-count")) == count);
  }
  if (count > 0)
    gtk_widget_activate_action(self->timeline, "list.scroll-to-item", "u", count - 1);
}

static void on_moved(KlDebriefStory *self) {
  const GPtrArray *log = get_standing(self)->log;
  guint count = 0;
  while (count < log->len &&
         ((KlLogEntry *)log->pdata[count])->time_us <= kl_replayer_get_position(self->replayer))
    count++;
  if (count != self->reached)
    set_reached(self, count);
}

/* Of several rows with one time, the mark goes to the one that was clicked. */
static void on_entry_activated(KlDebriefStory *self, guint index) {
  g_signal_handlers_block_by_func(self->replayer, G_CALLBACK(on_moved), self);
  kl_replayer_go_to_entry(self->replayer, get_standing(self)->log->pdata[index]);
  g_signal_handlers_unblock_by_func(self->replayer, G_CALLBACK(on_moved), self);
  set_reached(self, index + 1);
}

static void add_section(GtkBox *box, const char *heading, GtkWidget *content) {
  gtk_box_append(box, gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
  gtk_box_append(box, kl_parts_new_label(heading, "heading kl-story-heading"));
  gtk_box_append(box, content);
}

GtkWidget *kl_debrief_story_new(KlReplayer *replayer) {
  KlDebriefStory *self = g_object_new(KL_TYPE_DEBRIEF_STORY, NULL);
  self->replayer = g_object_ref(replayer);
  const KlStanding *standing = get_standing(self);
  GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_VERTICAL, 0));
  GtkBox *head = GTK_BOX(kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 6, "kl-training-page"));
  gtk_box_append(head, kl_training_new_verdict(standing));
  if (standing->backtracks > 0) {
    g_autofree char *text = g_strdup_printf("%s: %u", _("Backtracks"), standing->backtracks);
    gtk_box_append(head, kl_parts_new_label(text, "dim-label"));
  }
  gtk_box_append(box, GTK_WIDGET(head));
  if (standing->lines->len > 0)
    add_section(box, _("Score"), new_score(self));
  self->timeline = kl_training_new_list(make_entry_row, G_CALLBACK(on_entry_activated), self);
  kl_training_fill_list(self->timeline, standing->log->len);
  add_section(box, _("What happened"), kl_training_new_scroller(self->timeline));
  adw_bin_set_child(ADW_BIN(self), GTK_WIDGET(box));
  kl_parts_listen(replayer, self, G_CALLBACK(on_moved), "moved", NULL);
  return GTK_WIDGET(self);
}

static void kl_debrief_story_finalize(GObject *object) {
  g_object_unref(KL_DEBRIEF_STORY(object)->replayer);
  G_OBJECT_CLASS(kl_debrief_story_parent_class)->finalize(object);
}

static void kl_debrief_story_class_init(KlDebriefStoryClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_debrief_story_finalize;
}

static void kl_debrief_story_init(KlDebriefStory *self) {}
