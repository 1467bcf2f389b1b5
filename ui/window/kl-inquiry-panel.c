#include "ui/window/kl-inquiry-panel.h"

#include "ui/panels/kl-checked-entry.h"
#include "ui/panels/kl-parts.h"
#include "ui/window/kl-link-list.h"
#include "ui/window/kl-why-view.h"

#include <glib/gi18n-lib.h>

struct _KlInquiryPanel {
  KlPanel parent_instance;
  KlTrail *trail;
  GtkStack *pages;
  GtkEntry *entry;
  GtkLabel *problem, *subject;
  GtkScrolledWindow *answer;
  KlLinkList *references;
};

G_DEFINE_FINAL_TYPE(KlInquiryPanel, kl_inquiry_panel, KL_TYPE_PANEL)

static const char *const PAGES[] = {
  [KL_INQUIRY_WHY] = "why", [KL_INQUIRY_REFERENCES] = "references"
};

static void show_references(KlInquiryPanel *self, const char *name, KlPlace place) {
  gtk_label_set_text(self->subject, name);
  kl_links_list_references(kl_link_list_get_store(self->references),
                           kl_run_model_get_program(kl_panel_get_model(self)), place);
}

static bool find_references(KlInquiryPanel *self, const char *name, GError **error) {
  KlPlace place;
  if (!kl_run_model_find_place(kl_panel_get_model(self), name, &place, error))
    return false;
  show_references(self, name, place);
  return true;
}

static void on_program_changed(KlInquiryPanel *self) {
  g_autofree char *name = g_strdup(gtk_label_get_text(self->subject));
  if (name[0] == '\0' || find_references(self, name, NULL))
    return;
  gtk_label_set_text(self->subject, "");
  g_list_store_remove_all(kl_link_list_get_store(self->references));
}

/* The keyboard must not be left in a widget that is going. */
static void replace_answer(KlInquiryPanel *self, GtkWidget *view) {
  GtkRoot *root = gtk_widget_get_root(GTK_WIDGET(self));
  GtkWidget *focus = root != NULL ? gtk_root_get_focus(root) : NULL;
  bool had_focus = focus != NULL && gtk_widget_is_ancestor(focus, GTK_WIDGET(self->answer));
  if (had_focus)
    gtk_widget_grab_focus(GTK_WIDGET(self->entry));
  gtk_scrolled_window_set_child(self->answer, view);
  gtk_adjustment_set_value(gtk_scrolled_window_get_vadjustment(self->answer), 0);
  if (had_focus)
    gtk_widget_child_focus(view, GTK_DIR_TAB_FORWARD);
}

static void show_answer(KlInquiryPanel *self) {
  const KlAnswer *answer = kl_trail_get_current(self->trail);
  if (answer == NULL) {
    const char *hint = _("During a run, type a variable’s name, or press F12 on one in the editor, "
                         "to go to what last changed it.");
    replace_answer(self, kl_parts_new_paragraph(hint, "kl-hint"));
    return;
  }
  KlTimeline timeline = kl_timeline_of(kl_run_model_get_report(kl_panel_get_model(self)));
  replace_answer(self, kl_why_view_new(self->trail, &timeline));
  show_references(self, answer->name, answer->why->place);
}

static char *on_submit(KlInquiryPanel *self, const char *text) {
  g_autofree char *name = g_strstrip(g_strdup(text));
  g_autoptr(GError) error = NULL;
  if (name[0] == '\0')
    return NULL;
  if (g_str_equal(gtk_stack_get_visible_child_name(self->pages), PAGES[KL_INQUIRY_WHY]))
    kl_trail_ask(self->trail, name, &error);
  else
    find_references(self, name, &error);
  return error != NULL ? g_strdup(error->message) : NULL;
}

void kl_inquiry_panel_ask(KlInquiryPanel *self, KlInquiryKind kind, const char *name) {
  gtk_widget_show(GTK_WIDGET(self));
  gtk_stack_set_visible_child_name(self->pages, PAGES[kind]);
  g_autofree char *problem = on_submit(self, name);
  kl_parts_show_problem(self->problem, problem);
  if (name[0] == '\0')
    gtk_widget_grab_focus(GTK_WIDGET(self->entry));
}

static void on_link_activated(KlInquiryPanel *self, KlLink *link) {
  g_signal_emit_by_name(self, "link-activated", link);
}

static void on_close_clicked(GtkWidget *self) { gtk_widget_hide(self); }

static void attach(KlPanel *panel, KlRunModel *model) {
  KlInquiryPanel *self = KL_INQUIRY_PANEL(panel);
  kl_panel_offer_names(self, self->entry);
  kl_parts_listen(model, self, G_CALLBACK(on_program_changed), "program-changed", NULL);
}

void kl_inquiry_panel_set_runner(KlInquiryPanel *self, KlRunner *runner) {
  self->trail = g_object_ref(kl_runner_get_trail(runner));
  kl_panel_set_model(KL_PANEL(self), kl_runner_get_run_model(runner));
  kl_parts_listen(self->trail, self, G_CALLBACK(show_answer), "changed", NULL);
  show_answer(self);
}

static void kl_inquiry_panel_dispose(GObject *object) {
  g_clear_object(&KL_INQUIRY_PANEL(object)->trail);
  G_OBJECT_CLASS(kl_inquiry_panel_parent_class)->dispose(object);
}

static void kl_inquiry_panel_class_init(KlInquiryPanelClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_inquiry_panel_dispose;
  KL_PANEL_CLASS(klass)->attach = attach;
  g_signal_new("link-activated", KL_TYPE_INQUIRY_PANEL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL,
               G_TYPE_NONE, 1, KL_TYPE_LINK);
  g_type_ensure(KL_TYPE_CHECKED_ENTRY);
  g_type_ensure(KL_TYPE_LINK_LIST);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/window/kl-inquiry-panel.ui");
  gtk_widget_class_bind_template_child(widget_class, KlInquiryPanel, pages);
  gtk_widget_class_bind_template_child(widget_class, KlInquiryPanel, entry);
  gtk_widget_class_bind_template_child(widget_class, KlInquiryPanel, problem);
  gtk_widget_class_bind_template_child(widget_class, KlInquiryPanel, subject);
  gtk_widget_class_bind_template_child(widget_class, KlInquiryPanel, answer);
  gtk_widget_class_bind_template_child(widget_class, KlInquiryPanel, references);
  gtk_widget_class_bind_template_callback(widget_class, on_submit);
  gtk_widget_class_bind_template_callback(widget_class, on_link_activated);
  gtk_widget_class_bind_template_callback(widget_class, on_close_clicked);
}

static void kl_inquiry_panel_init(KlInquiryPanel *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
