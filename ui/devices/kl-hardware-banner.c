#include "ui/devices/kl-hardware-banner.h"

#include "ui/devices/kl-link-text.h"
#include "ui/panels/kl-parts.h"

#include <glib/gi18n-lib.h>

struct _KlHardwareBanner {
  KlPanel parent_instance;
  GtkWidget *box;
  GtkLabel *title, *detail, *trouble;
};

G_DEFINE_FINAL_TYPE(KlHardwareBanner, kl_hardware_banner, KL_TYPE_PANEL)

static const struct {
  const char *title, *detail, *style;
} STAGES[] = {
  [KL_WIRED_OFF] = { NULL, NULL, NULL },
  [KL_WIRED_STARTING] = { N_("Connecting…"), N_("Opening ports and waiting for devices"), NULL },
  [KL_WIRED_SERVING] = { N_("Servers are on"), N_("Their clients see the simulator"), NULL },
  [KL_WIRED_READING] = { N_("On hardware"), N_("Inputs are real; no output is bound"), NULL },
  [KL_WIRED_LIVE] = { N_("OUTPUTS ARE LIVE"), N_("The programs are driving real equipment"),
                      "live" },
  [KL_WIRED_HELD] = { N_("OUTPUTS ARE HELD AT SAFE VALUES"),
                      N_("They go live again when the run continues"), "held" },
  [KL_WIRED_STOPPING] = { N_("Disconnecting…"), N_("Any outputs are getting their safe values"),
                          NULL },
  [KL_WIRED_LEFT_UNSAFE] = { N_("SAFE VALUES WERE NOT DELIVERED"),
                             N_("Check the equipment: its outputs may still be on"), "unsafe" },
};

static void refresh(KlHardwareBanner *self) {
  KlRunModel *run = kl_panel_get_model(self);
  KlWiredStage stage = kl_run_model_get_stage(run);
  gtk_widget_set_visible(GTK_WIDGET(self), stage != KL_WIRED_OFF);
  if (stage == KL_WIRED_OFF)
    return;
  g_autofree char *names = kl_link_list_troubled(run);
  /* A device may also have refused its safe values. */
  g_autofree char *trouble =
      *names == '\0'
          ? NULL
          : g_strdup_printf(stage == KL_WIRED_LEFT_UNSAFE ? _("Not safe: %s") : _("No link: %s"),
                            names);
  const char *detail = _(STAGES[stage].detail);
  if (stage == KL_WIRED_HELD && trouble != NULL)
    detail = _("A device with no link cannot take them");
  else if (stage == KL_WIRED_HELD && kl_run_model_get_state(run) == KL_RUN_FAULT)
    detail = _("A fault has ended the programs; stop the run");
  kl_parts_set_text(self->title, _(STAGES[stage].title));
  kl_parts_set_text(self->detail, detail);
  kl_parts_show_text(self->trouble, trouble);
  for (KlWiredStage other = 0; other < G_N_ELEMENTS(STAGES); other++)
    if (STAGES[other].style != NULL)
      kl_parts_set_class(self->box, STAGES[other].style, other == stage);
}

static void attach(KlPanel *self, KlRunModel *run) {
  kl_parts_listen(run, self, G_CALLBACK(refresh), "hardware-changed", "state-changed", "updated",
                  NULL);
  refresh(KL_HARDWARE_BANNER(self));
}

KlHardwareBanner *kl_hardware_banner_new(KlRunModel *run) {
  KlHardwareBanner *self = g_object_new(KL_TYPE_HARDWARE_BANNER, NULL);
  kl_panel_set_model(KL_PANEL(self), run);
  return self;
}

void kl_hardware_banner_add_button(KlHardwareBanner *self, const char *label, const char *action) {
  gtk_box_append(GTK_BOX(self->box), g_object_new(GTK_TYPE_BUTTON, "label", label, "action-name",
                                                  action, "focus-on-click", FALSE, NULL));
}

static void kl_hardware_banner_class_init(KlHardwareBannerClass *klass) {
  KL_PANEL_CLASS(klass)->attach = attach;
  gtk_widget_class_set_accessible_role(GTK_WIDGET_CLASS(klass), GTK_ACCESSIBLE_ROLE_ALERT);
}

static GtkLabel *add_label(KlHardwareBanner *self, const char *classes) {
  GtkWidget *label = kl_parts_new_label("", classes);
  gtk_box_append(GTK_BOX(self->box), label);
  return GTK_LABEL(label);
}

static void kl_hardware_banner_init(KlHardwareBanner *self) {
  self->box = kl_parts_new_box(GTK_ORIENTATION_HORIZONTAL, 12, "kl-hardware");
  self->title = add_label(self, "heading");
  self->detail = add_label(self, "");
  self->trouble = add_label(self, "heading");
  gtk_label_set_ellipsize(self->title, PANGO_ELLIPSIZE_NONE);
  g_object_set(self->detail, "hexpand", TRUE, "ellipsize", PANGO_ELLIPSIZE_END, NULL);
  gtk_label_set_ellipsize(self->trouble, PANGO_ELLIPSIZE_END);
  adw_bin_set_child(ADW_BIN(self), self->box);
}
