#include "ui/mimic-editor/kl-mimic-tab-private.h"

#include "ui/panels/kl-focus.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

enum { MARGIN = 20 };

G_DEFINE_FINAL_TYPE(KlMimicTab, kl_mimic_tab, ADW_TYPE_BIN)

KlMimicDraft *kl_mimic_tab_get_draft(KlMimicTab *self) { return self->draft; }

bool kl_mimic_tab_is_ready(KlMimicTab *self) {
  if (self->draft == NULL)
    return false;
  kl_mimic_draft_catch_up(self->draft);
  return kl_mimic_draft_get_mimic(self->draft) != NULL;
}

KlMimicKind kl_mimic_tab_get_tool(KlMimicTab *self) {
  g_autoptr(GList) chosen = gtk_flow_box_get_selected_children(self->palette);
  return chosen != NULL ? (KlMimicKind)gtk_flow_box_child_get_index(chosen->data)
                        : KL_MIMIC_KIND_COUNT;
}

static char *format_advice(KlMimicTab *self) {
  KlMimicKind tool = kl_mimic_tab_get_tool(self);
  if (self->hand.state == KL_HAND_PIPING)
    return g_strdup(
        _("Click at each corner, along the flow. A double click or Enter ends the pipe."));
  if (tool == KL_MIMIC_PIPE)
    return g_strdup(_("Click where the pipe starts."));
  if (tool != KL_MIMIC_KIND_COUNT)
    return g_strdup_printf(_("%s: click where it goes."), _(kl_mimic_kind_get_class(tool)->title));
  if (kl_mimic_draft_get_selection(self->draft)->len == 0)
    return g_strdup(_("Drag a symbol here from above, or click one to change it."));
  KlRect rect = kl_mimic_drafting_measure(self->draft);
  return g_strdup_printf("x %g   y %g   %g × %g", rect.x, rect.y, rect.width, rect.height);
}

void kl_mimic_tab_conclude(KlMimicTab *self, const GError *refusal) {
  g_autofree char *advice = refusal != NULL ? g_strdup(refusal->message) : format_advice(self);
  (refusal != NULL ? kl_parts_show_problem : kl_parts_show_text)(self->advice, advice);
  kl_parts_set_class(GTK_WIDGET(self->advice), "error", refusal != NULL);
  kl_mimic_tab_enable_commands(self);
  gtk_widget_queue_draw(GTK_WIDGET(self->canvas));
}

void kl_mimic_tab_reveal_selection(KlMimicTab *self) {
  if (kl_mimic_draft_get_selection(self->draft)->len > 0)
    kl_canvas_reveal(self->canvas, kl_mimic_drafting_measure(self->draft));
}

bool kl_mimic_tab_go_to(KlMimicTab *self, KlPosition position) {
  if (!kl_mimic_draft_go_to(self->draft, position))
    return false;
  kl_mimic_tab_reveal_selection(self);
  return true;
}

static const KlDiagnostic *get_fault(KlMimicTab *self) {
  return kl_mimic_draft_list_problems(self->draft)->pdata[0];
}

KlPosition kl_mimic_tab_get_position(KlMimicTab *self) {
  if (!kl_mimic_tab_is_ready(self))
    return kl_origin_get_start(get_fault(self)->origin);
  const KlMimicSymbol *symbol = kl_mimic_drafting_find(
      self->draft, (KlMimicAddress){ kl_mimic_draft_get_selected(self->draft), -1 });
  return symbol != NULL ? kl_origin_get_start(symbol->element->origin) : (KlPosition){ 0 };
}

static void show_fault(KlMimicTab *self) {
  const KlDiagnostic *fault = get_fault(self);
  g_autofree char *markup = g_markup_printf_escaped(
      _("Line %d: %s"), kl_origin_get_start(fault->origin).line, fault->message);
  adw_status_page_set_description(self->problem, markup);
}

/* With what has strayed off the panel, so that it can be fetched. */
static KlRect measure(const KlMimic *mimic) {
  KlRect all = { 0, 0, mimic->size.x, mimic->size.y };
  for (guint i = 0; i < mimic->symbols->len; i++)
    all = kl_rect_unite(all, kl_mimic_get_symbol(mimic, i)->rect);
  return kl_rect_grow(all, MARGIN);
}

static bool have_same_text(const KlMimic *one, const KlMimic *other) {
  return one != NULL && other != NULL &&
         g_str_equal(kl_source_get_text(one->source), kl_source_get_text(other->source));
}

static void on_changed(KlMimicTab *self) {
  KlMimic *mimic = kl_mimic_draft_get_mimic(self->draft);
  g_autoptr(KlMimic) former = g_steal_pointer(&self->shown);
  if (!have_same_text(former, mimic))
    kl_mimic_hand_cancel(&self->hand);
  gtk_stack_set_visible_child_name(self->pages, mimic != NULL ? "panel" : "problem");
  if (mimic != NULL) {
    self->shown = kl_mimic_ref(mimic);
    kl_canvas_set_bounds(self->canvas, measure(mimic));
  } else {
    show_fault(self);
  }
  if (mimic != NULL && former == NULL)
    kl_canvas_fit(self->canvas, 0);
  kl_mimic_tab_conclude(self, NULL);
}

KlMimicTab *kl_mimic_tab_new(KlDocument *document, KlRunner *runner) {
  KlMimicTab *self = g_object_new(KL_TYPE_MIMIC_TAB, NULL);
  self->hand.draft = self->draft = kl_mimic_draft_new(document, runner);
  kl_mimic_form_set_draft(self->form, self->draft);
  kl_parts_listen(self->draft, self, G_CALLBACK(on_changed), "changed", NULL);
  kl_parts_listen(self->draft, self->canvas, G_CALLBACK(gtk_widget_queue_draw), "updated", NULL);
  g_signal_connect_swapped(self->canvas, "paint", G_CALLBACK(kl_mimic_tab_paint), self);
  kl_canvas_keep_fits(self->canvas);
  kl_mimic_tab_fill_palette(self);
  kl_mimic_tab_offer_commands(self);
  kl_mimic_tab_follow_pointer(self);
  on_changed(self);
  return self;
}

static gboolean kl_mimic_tab_grab_focus(GtkWidget *widget) {
  KlMimicTab *self = KL_MIMIC_TAB(widget);
  return self->shown != NULL ? gtk_widget_grab_focus(GTK_WIDGET(self->canvas))
                             : gtk_widget_grab_focus(adw_status_page_get_child(self->problem));
}

static void kl_mimic_tab_dispose(GObject *object) {
  KlMimicTab *self = KL_MIMIC_TAB(object);
  if (self->draft != NULL) {
    g_signal_handlers_disconnect_by_data(self->draft, self);
    g_signal_handlers_disconnect_by_data(self->palette, self);
  }
  kl_mimic_hand_cancel(&self->hand);
  g_clear_pointer(&self->shown, kl_mimic_unref);
  g_clear_object(&self->draft);
  G_OBJECT_CLASS(kl_mimic_tab_parent_class)->dispose(object);
}

static void kl_mimic_tab_class_init(KlMimicTabClass *klass) {
  GtkWidgetClass *widget_class = GTK_WIDGET_CLASS(klass);
  G_OBJECT_CLASS(klass)->dispose = kl_mimic_tab_dispose;
  widget_class->grab_focus = kl_mimic_tab_grab_focus;
  widget_class->focus = kl_focus_in_order;
  kl_mimic_tab_install_commands(widget_class);
  g_type_ensure(KL_TYPE_CANVAS);
  g_type_ensure(KL_TYPE_MIMIC_FORM);
  gtk_widget_class_set_template_from_resource(widget_class,
                                              "/org/klapan/Studio/mimic-editor/kl-mimic-tab.ui");
  gtk_widget_class_bind_template_child(widget_class, KlMimicTab, canvas);
  gtk_widget_class_bind_template_child(widget_class, KlMimicTab, form);
  gtk_widget_class_bind_template_child(widget_class, KlMimicTab, palette);
  gtk_widget_class_bind_template_child(widget_class, KlMimicTab, pages);
  gtk_widget_class_bind_template_child(widget_class, KlMimicTab, problem);
  gtk_widget_class_bind_template_child(widget_class, KlMimicTab, menu_button);
  gtk_widget_class_bind_template_child(widget_class, KlMimicTab, advice);
}

static void kl_mimic_tab_init(KlMimicTab *self) { gtk_widget_init_template(GTK_WIDGET(self)); }
