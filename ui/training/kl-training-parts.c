#include "ui/training/kl-training-parts.h"

#include "engine/base/time.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

const char *kl_training_get_outcome_class(KlAttemptOutcome outcome) {
  return outcome == KL_ATTEMPT_PASSED   ? "success"
         : outcome == KL_ATTEMPT_FAILED ? "error"
                                        : "warning";
}

char *kl_training_format_score(const KlStanding *standing) {
  g_autofree char *score = kl_points_format(standing->score, false);
  g_autofree char *most = kl_points_format(standing->most_points, false);
  return g_strdup_printf(_("%s of %s"), score, most);
}

char *kl_training_format_date(int64_t time_us) {
  g_autoptr(GDateTime) time = kl_time_to_local(time_us);
  return time != NULL ? g_date_time_format(time, "%d.%m.%Y %H:%M") : g_strdup("");
}

char *kl_training_format_briefing(const KlExercise *exercise) {
  g_auto(GStrv) paragraphs = g_strsplit(kl_wording_pick(&exercise->briefing), "\n", -1);
  return g_strjoinv("\n\n", paragraphs);
}

GtkWidget *kl_training_new_verdict(const KlStanding *standing) {
  GtkWidget *box = kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 4, "kl-verdict");
  kl_parts_set_class(box, "kl-passed", standing->outcome == KL_ATTEMPT_PASSED);
  kl_parts_set_class(box, "kl-failed", standing->outcome == KL_ATTEMPT_FAILED);
  GtkWidget *outcome =
      kl_parts_new_label(kl_attempt_outcome_describe(standing->outcome), "title-2");
  gtk_widget_add_css_class(outcome, kl_training_get_outcome_class(standing->outcome));
  gtk_box_append(GTK_BOX(box), outcome);
  if (standing->reason[0] != '\0')
    gtk_box_append(GTK_BOX(box), kl_parts_new_paragraph(standing->reason, ""));
  g_autofree char *score = kl_training_format_score(standing);
  g_autofree char *mark = kl_points_format(standing->pass_mark, false);
  /* Translators: "Score: 45 of 100; the pass mark is 70". */
  g_autofree char *result = g_strdup_printf(_("Score: %s; the pass mark is %s"), score, mark);
  gtk_box_append(GTK_BOX(box), kl_parts_new_paragraph(result, "heading"));
  return box;
}

GtkWidget *kl_training_new_button(const char *mnemonic, const char *css_class, GCallback clicked,
                                  gpointer data) {
  GtkWidget *button = gtk_button_new_with_mnemonic(mnemonic);
  if (css_class != NULL)
    gtk_widget_add_css_class(button, css_class);
  g_signal_connect_swapped(button, "clicked", clicked, data);
  return button;
}

GtkWidget *kl_training_new_scroller(GtkWidget *child) {
  return g_object_new(GTK_TYPE_SCROLLED_WINDOW, "child", child, "hscrollbar-policy",
                      GTK_POLICY_NEVER, "vexpand", TRUE, NULL);
}

void kl_training_empty_box(GtkWidget *box) {
  for (GtkWidget *child; (child = gtk_widget_get_first_child(box)) != NULL;)
    gtk_box_remove(GTK_BOX(box), child);
}

typedef struct {
  KlRowFunc make;
  gpointer data;
} RowMaker;

static void on_bind(GtkListItemFactory *factory, GtkListItem *item, const RowMaker *maker) {
  gtk_list_item_set_child(item, maker->make(maker->data, gtk_list_item_get_position(item)));
}

GtkWidget *kl_training_new_list(KlRowFunc make_row, GCallback activate, gpointer data) {
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  RowMaker *maker = g_memdup2(&(RowMaker){ make_row, data }, sizeof(RowMaker));
  g_object_set_data_full(G_OBJECT(factory), "kl-maker", maker, g_free);
  g_signal_connect(factory, "bind", G_CALLBACK(on_bind), maker);
  GtkWidget *list = gtk_list_view_new(NULL, factory);
  gtk_list_view_set_single_click_activate(GTK_LIST_VIEW(list), TRUE);
  gtk_widget_add_css_class(list, "kl-training-list");
  g_signal_connect_swapped(list, "activate", activate, data);
  return list;
}

void kl_training_fill_list(GtkWidget *list, guint count) {
  GtkStringList *items = gtk_string_list_new(NULL);
  for (guint i = 0; i < count; i++)
    gtk_string_list_append(items, "");
  g_autoptr(GtkNoSelection) selection = gtk_no_selection_new(G_LIST_MODEL(items));
  gtk_list_view_set_model(GTK_LIST_VIEW(list), GTK_SELECTION_MODEL(selection));
}

void kl_training_attach_window(GtkWindow *window, GtkWindow *parent) {
  GtkEventController *keys = gtk_shortcut_controller_new();
  gtk_shortcut_controller_add_shortcut(GTK_SHORTCUT_CONTROLLER(keys),
                                       gtk_shortcut_new(gtk_keyval_trigger_new(GDK_KEY_Escape, 0),
                                                        gtk_named_action_new("window.close")));
  gtk_widget_add_controller(GTK_WIDGET(window), keys);
  gtk_window_set_transient_for(window, parent);
  gtk_window_set_destroy_with_parent(window, TRUE);
}
