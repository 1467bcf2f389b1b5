#include "ui/panels/kl-break-popover.h"

#include "engine/base/error.h"
#include "ui/panels/kl-parts.h"
#include "ui/panels/kl-popup.h"

#include <glib/gi18n-lib.h>

#define KL_TYPE_BREAK_POPOVER (kl_break_popover_get_type())
G_DECLARE_FINAL_TYPE(KlBreakPopover, kl_break_popover, KL, BREAK_POPOVER, GtkPopover)

struct _KlBreakPopover {
  GtkPopover parent_instance;
  KlBreakList *list;
  KlBreak *item; /* NULL for a new one */
  KlBreakKind kind;
  char *path, *diagram;
  int line;
  uint64_t element;
  GtkLabel *title, *subject_label, *problem;
  GtkEditable *subject, *condition, *from_hit, *message;
  GtkCheckButton *alarms;
  GtkDropDown *instance; /* its first choice is all of them */
  GtkWidget *remove;
};

G_DEFINE_FINAL_TYPE(KlBreakPopover, kl_break_popover, GTK_TYPE_POPOVER)

static bool read_hit(KlBreakPopover *self, uint64_t *hit, GError **error) {
  g_autofree char *text = g_strstrip(g_strdup(gtk_editable_get_text(self->from_hit)));
  guint64 number = 0;
  if (text[0] != '\0' && !g_ascii_string_to_unsigned(text, 10, 1, G_MAXINT64, &number, NULL)) {
    g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("The hit is a whole number from 1, not “%s”"),
                text);
    return false;
  }
  *hit = number;
  return true;
}

static const char *get_instance(KlBreakPopover *self) {
  GtkStringObject *chosen = gtk_drop_down_get_selected_item(self->instance);
  return chosen != NULL && gtk_drop_down_get_selected(self->instance) > 0
             ? gtk_string_object_get_string(chosen)
             : NULL;
}

/* One that the program no longer has stays on offer while it is chosen. */
static void offer_instances(KlBreakPopover *self, const KlBreakpoint *settings) {
  g_autoptr(GtkStringList) names = gtk_string_list_new((const char *[]){ _("All"), NULL });
  g_autoptr(GPtrArray) units = kl_break_list_find_instances(self->list, settings);
  guint chosen = 0;
  for (guint i = 0; i < units->len; i++) {
    const char *name = ((const KlUnit *)units->pdata[i])->name.text;
    gtk_string_list_append(names, name);
    chosen = g_strcmp0(name, settings->instance) == 0 ? i + 1 : chosen;
  }
  if (settings->instance != NULL && chosen == 0) {
    gtk_string_list_append(names, settings->instance);
    chosen = units->len + 1;
  }
  gtk_drop_down_set_model(self->instance, G_LIST_MODEL(names));
  gtk_drop_down_set_selected(self->instance, chosen);
  gtk_widget_set_visible(GTK_WIDGET(self->instance), units->len > 1 || chosen > 0);
}

static void on_apply(KlBreakPopover *self) {
  bool is_event = self->kind == KL_BREAK_ON_EVENT;
  KlBreakpoint settings = {
    .path = self->path,
    .line = self->line,
    .diagram = self->diagram,
    .element = self->element,
    .instance = get_instance(self),
    .kind = self->kind,
    .name = gtk_editable_get_text(self->subject),
    .text = is_event ? gtk_editable_get_text(self->subject) : NULL,
    .statuses = is_event && gtk_check_button_get_active(self->alarms) ? KL_ALARM_STATUSES : 0,
    .condition = gtk_editable_get_text(self->condition),
    .message = gtk_editable_get_text(self->message),
  };
  g_autoptr(GError) error = NULL;
  if (read_hit(self, &settings.from_hit, &error) &&
      kl_break_list_put(self->list, self->item, &settings, &error) != NULL)
    gtk_popover_popdown(GTK_POPOVER(self));
  else
    kl_parts_show_problem(self->problem, error->message);
}

static void on_remove(KlBreakPopover *self) {
  gtk_popover_popdown(GTK_POPOVER(self));
  kl_break_list_remove(self->list, self->item);
}

static void on_edited(KlBreakPopover *self) { kl_parts_show_problem(self->problem, NULL); }

static void fill(GtkEditable *entry, const char *text) {
  gtk_editable_set_text(entry, text != NULL ? text : "");
}

static void describe(KlBreakPopover *self, const KlBreakpoint *settings) {
  bool is_line = settings->kind == KL_BREAK_AT_LINE;
  bool is_event = settings->kind == KL_BREAK_ON_EVENT;
  g_autofree char *at_line = settings->diagram != NULL
                                 ? g_strdup_printf(_("Breakpoint in “%s”"), settings->diagram)
                                 : g_strdup_printf(_("Breakpoint at Line %d"), settings->line);
  g_autofree char *hit = g_strdup_printf("%" G_GUINT64_FORMAT, settings->from_hit);
  const char *other = is_event ? _("Break on an Event") : _("Break on a Change");
  kl_parts_set_text(self->title, is_line ? at_line : other);
  gtk_label_set_label(self->subject_label, is_event ? _("_Text") : _("_Variable"));
  gtk_entry_set_placeholder_text(GTK_ENTRY(self->subject),
                                 is_event ? _("Any; or a part of the text or tag") : NULL);
  gtk_widget_set_visible(GTK_WIDGET(self->subject_label), !is_line);
  gtk_widget_set_visible(GTK_WIDGET(self->subject), !is_line);
  gtk_widget_set_visible(GTK_WIDGET(self->alarms), is_event);
  gtk_widget_set_visible(self->remove, self->item != NULL);
  gtk_check_button_set_active(self->alarms, settings->statuses != 0);
  fill(self->subject, is_event ? settings->text : settings->name);
  offer_instances(self, settings);
  fill(self->condition, settings->condition);
  fill(self->from_hit, settings->from_hit > 1 ? hit : NULL);
  fill(self->message, settings->message);
}

static void show(GtkWidget *widget, const GdkRectangle *area, KlBreakList *list, KlBreak *item,
                 const KlBreakpoint *settings) {
  KlBreakPopover *self = g_object_new(KL_TYPE_BREAK_POPOVER, NULL);
  self->list = g_object_ref(list);
  g_set_object(&self->item, item);
  self->kind = settings->kind;
  self->path = g_strdup(settings->path);
  self->line = settings->line;
  self->diagram = g_strdup(settings->diagram);
  self->element = settings->element;
  describe(self, settings);
  kl_popup_show(GTK_POPOVER(self), widget, area);
  gtk_widget_grab_focus(
      GTK_WIDGET(settings->kind == KL_BREAK_AT_LINE ? self->condition : self->subject));
}

void kl_break_popover_edit(GtkWidget *widget, const GdkRectangle *area, KlBreakList *list,
                           KlBreak *item) {
  KlBreakpoint settings = item->settings;
  if (item->document != NULL)
    settings.path = kl_document_get_path(item->document);
  settings.line = kl_break_get_line(item);
  show(widget, area, list, item, &settings);
}

void kl_break_popover_add(GtkWidget *widget, const GdkRectangle *area, KlBreakList *list,
                          const KlBreakpoint *start) {
  show(widget, area, list, NULL, start);
}

static void kl_break_popover_finalize(GObject *object) {
  KlBreakPopover *self = KL_BREAK_POPOVER(object);
  g_clear_object(&self->item);
  g_object_unref(self->list);
  g_free(self->path);
  g_free(self->diagram);
  G_OBJECT_CLASS(kl_break_popover_parent_class)->finalize(object);
}

static void kl_break_popover_class_init(KlBreakPopoverClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->finalize = kl_break_popover_finalize;
  gtk_widget_class_set_template_from_resource(widget_class, KL_PANELS_TEMPLATE("kl-break-popover"));
  gtk_widget_class_bind_template_child(widget_class, KlBreakPopover, title);
  gtk_widget_class_bind_template_child(widget_class, KlBreakPopover, subject_label);
  gtk_widget_class_bind_template_child(widget_class, KlBreakPopover, subject);
  gtk_widget_class_bind_template_child(widget_class, KlBreakPopover, alarms);
  gtk_widget_class_bind_template_child(widget_class, KlBreakPopover, instance);
  gtk_widget_class_bind_template_child(widget_class, KlBreakPopover, condition);
  gtk_widget_class_bind_template_child(widget_class, KlBreakPopover, from_hit);
  gtk_widget_class_bind_template_child(widget_class, KlBreakPopover, message);
  gtk_widget_class_bind_template_child(widget_class, KlBreakPopover, problem);
  gtk_widget_class_bind_template_child(widget_class, KlBreakPopover, remove);
  gtk_widget_class_bind_template_callback(widget_class, on_apply);
  gtk_widget_class_bind_template_callback(widget_class, on_edited);
  gtk_widget_class_bind_template_callback(widget_class, on_remove);
}

static void kl_break_popover_init(KlBreakPopover *self) {
  gtk_widget_init_template(GTK_WIDGET(self));
}
