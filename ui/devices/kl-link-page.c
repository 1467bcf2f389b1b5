#include "ui/devices/kl-link-page.h"

#include "ui/devices/kl-link-text.h"
#include "ui/devices/kl-settings-form.h"
#include "ui/panels/kl-parts.h"

#include <adwaita.h>
#include <glib/gi18n-lib.h>

enum { CHANNELS_WIDTH = 200 };

struct _KlLinkPage {
  GtkBox parent_instance;
  KlRunner *runner;
  guint link;
  GtkLabel *name, *state, *reason, *counters, *problems, *channel_note;
  KlSettingsForm *form, *channel_form;
  GtkStringList *channels;
  GtkSingleSelection *selection;
  GtkStackPage *channels_page;
};

G_DEFINE_FINAL_TYPE(KlLinkPage, kl_link_page, GTK_TYPE_BOX)

static KlWorkspace *get_workspace(KlLinkPage *self) {
  return kl_runner_get_workspace(self->runner);
}

static void show_status(KlLinkPage *self) {
  KlLinkStatus found;
  const KlLinkStatus *status = kl_link_find_status(kl_runner_get_run_model(self->runner),
                                                   gtk_label_get_text(self->name), &found)
                                   ? &found
                                   : NULL;
  g_autofree char *counters = status != NULL ? kl_link_format_counters(status) : NULL;
  g_autofree char *reason = status != NULL && status->reason[0] != '\0'
                                ? g_strdup_printf(_("Last failure: %s"), status->reason)
                                : NULL;
  kl_parts_set_text(self->state, kl_link_get_state_text(status));
  gtk_widget_set_css_classes(GTK_WIDGET(self->state),
                             (const char *[]){ "heading", kl_link_get_state_style(status), NULL });
  kl_parts_show_text(self->counters, counters);
  kl_parts_show_text(self->reason, reason);
}

static void show_channel(KlLinkPage *self) {
  const KlLink *link = kl_bindings_get_link(get_workspace(self), self->link);
  guint index = gtk_single_selection_get_selected(self->selection);
  bool has_channel = link != NULL && index < link->channels->len;
  gtk_widget_set_visible(GTK_WIDGET(self->channel_form), has_channel);
  if (!has_channel) {
    kl_parts_set_text(self->channel_note,
                      link == NULL ? _("The channels are known once the project has no errors.")
                                   : _("The variable table puts no variable on its boards."));
    return;
  }
  const KlPlacedPoint *point = &g_array_index(link->channels, KlLinkChannel, index).point;
  g_autofree char *variable = kl_point_id_format(point->id);
  g_autoptr(GString) note = g_string_new(variable);
  if (point->row != NULL && *point->row->description != '\0')
    g_string_append_printf(note, " · %s", point->row->description);
  if (point->row != NULL && !link->is_server)
    g_string_append_printf(g_string_append(note, " · "), _("board %d, channel %d"),
                           point->row->passport.board, point->row->passport.input);
  kl_parts_set_text(self->channel_note, note->str);
  kl_settings_form_show(self->channel_form, (KlBinding){ self->link, variable });
}

/* A list that is the same is left alone, so that it keeps its selection and its place. */
static void show_channels(KlLinkPage *self) {
  const KlLink *link = kl_bindings_get_link(get_workspace(self), self->link);
  guint count = link != NULL ? link->channels->len : 0;
  guint old_count = g_list_model_get_n_items(G_LIST_MODEL(self->channels));
  g_auto(GStrv) names = g_new0(char *, count + 1);
  bool is_same = count == old_count;
  for (guint i = 0; i < count; i++) {
    names[i] = kl_bindings_name_channel(&g_array_index(link->channels, KlLinkChannel, i));
    is_same = is_same && g_str_equal(names[i], gtk_string_list_get_string(self->channels, i));
  }
  if (!is_same)
    gtk_string_list_splice(self->channels, 0, old_count, (const char *const *)names);
  g_autofree char *title = g_strdup_printf(_("Channels (%u)"), count);
  gtk_stack_page_set_title(self->channels_page, title);
  show_channel(self);
}

void kl_link_page_show(KlLinkPage *self, guint link) {
  const KlBinding binding = { link, NULL };
  const char *name = kl_xml_get(kl_bindings_get_element(get_workspace(self), binding), "name");
  g_autofree char *problems = kl_bindings_list_problems(get_workspace(self), link);
  self->link = link;
  kl_parts_set_text(self->name, name != NULL ? name : "");
  kl_parts_show_text(self->problems, problems);
  kl_settings_form_show(self->form, binding);
  show_channels(self);
  show_status(self);
}

static void set_up_item(GtkListItemFactory *factory, GtkListItem *item) {
  GtkWidget *label = kl_parts_new_label("", "");
  gtk_label_set_ellipsize(GTK_LABEL(label), PANGO_ELLIPSIZE_END);
  gtk_list_item_set_child(item, label);
}

static void bind_item(GtkListItemFactory *factory, GtkListItem *item) {
  gtk_label_set_text(GTK_LABEL(gtk_list_item_get_child(item)),
                     gtk_string_object_get_string(gtk_list_item_get_item(item)));
}

static GtkLabel *add_paragraph(GtkWidget *box, const char *classes) {
  GtkWidget *label = kl_parts_new_paragraph("", classes);
  gtk_box_append(GTK_BOX(box), label);
  return GTK_LABEL(label);
}

static GtkWidget *build_channels(KlLinkPage *self) {
  GtkListItemFactory *factory = gtk_signal_list_item_factory_new();
  g_signal_connect(factory, "setup", G_CALLBACK(set_up_item), NULL);
  g_signal_connect(factory, "bind", G_CALLBACK(bind_item), NULL);
  self->channels = gtk_string_list_new(NULL);
  self->selection = gtk_single_selection_new(G_LIST_MODEL(self->channels));
  kl_parts_listen(self->selection, self, G_CALLBACK(show_channel), "selection-changed", NULL);
  GtkWidget *list = gtk_list_view_new(GTK_SELECTION_MODEL(self->selection), factory);
  gtk_widget_add_css_class(list, "navigation-sidebar");
  GtkWidget *side = gtk_box_new(GTK_ORIENTATION_VERTICAL, 0);
  self->channel_note = add_paragraph(side, "kl-link-head");
  self->channel_form = kl_settings_form_new(get_workspace(self));
  gtk_widget_set_vexpand(GTK_WIDGET(self->channel_form), TRUE);
  gtk_box_append(GTK_BOX(side), GTK_WIDGET(self->channel_form));
  GtkBox *box = GTK_BOX(gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 0));
  gtk_box_append(box, g_object_new(GTK_TYPE_SCROLLED_WINDOW, "hscrollbar-policy", GTK_POLICY_NEVER,
                                   "width-request", CHANNELS_WIDTH, "child", list, NULL));
  gtk_box_append(box, gtk_separator_new(GTK_ORIENTATION_VERTICAL));
  gtk_box_append(box, side);
  return GTK_WIDGET(box);
}

static GtkWidget *build_head(KlLinkPage *self, GtkStack *stack) {
  GtkWidget *head = kl_parts_new_box(GTK_ORIENTATION_VERTICAL, 4, "kl-link-head");
  GtkWidget *line = gtk_box_new(GTK_ORIENTATION_HORIZONTAL, 12);
  gtk_box_append(GTK_BOX(head), line);
  self->name = add_paragraph(line, "title-3");
  self->state = add_paragraph(line, "heading");
  gtk_widget_set_hexpand(GTK_WIDGET(self->state), TRUE);
  gtk_box_append(GTK_BOX(line), g_object_new(GTK_TYPE_STACK_SWITCHER, "stack", stack, NULL));
  self->counters = add_paragraph(head, "numeric");
  self->reason = add_paragraph(head, "dim-label");
  self->problems = kl_parts_new_problem();
  gtk_box_append(GTK_BOX(head), GTK_WIDGET(self->problems));
  return head;
}

KlLinkPage *kl_link_page_new(KlRunner *runner) {
  KlLinkPage *self = g_object_new(KL_TYPE_LINK_PAGE, "orientation", GTK_ORIENTATION_VERTICAL, NULL);
  self->runner = g_object_ref(runner);
  self->form = kl_settings_form_new(get_workspace(self));
  GtkStack *stack = g_object_new(GTK_TYPE_STACK, "vexpand", TRUE, NULL);
  gtk_stack_add_titled(stack, GTK_WIDGET(self->form), "settings", _("Settings"));
  self->channels_page = gtk_stack_add_titled(stack, build_channels(self), "channels", "");
  gtk_box_append(GTK_BOX(self), build_head(self, stack));
  gtk_box_append(GTK_BOX(self), gtk_separator_new(GTK_ORIENTATION_HORIZONTAL));
  gtk_box_append(GTK_BOX(self), GTK_WIDGET(stack));
  kl_parts_listen(kl_runner_get_run_model(runner), self, G_CALLBACK(show_status),
                  "hardware-changed", "state-changed", NULL);
  return self;
}

static void kl_link_page_dispose(GObject *object) {
  KlLinkPage *self = KL_LINK_PAGE(object);
  if (self->runner != NULL)
    g_signal_handlers_disconnect_by_data(kl_runner_get_run_model(self->runner), self);
  G_OBJECT_CLASS(kl_link_page_parent_class)->dispose(object);
  g_clear_object(&self->runner);
}

static void kl_link_page_class_init(KlLinkPageClass *klass) {
  G_OBJECT_CLASS(klass)->dispose = kl_link_page_dispose;
}

static void kl_link_page_init(KlLinkPage *self) {}
