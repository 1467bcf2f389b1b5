/* What the files of a panel's tab share. */
#pragma once

#include "ui/diagram/kl-canvas.h"
#include "ui/mimic-editor/kl-mimic-form.h"
#include "ui/mimic-editor/kl-mimic-hand.h"
#include "ui/mimic-editor/kl-mimic-tab.h"

struct _KlMimicTab {
  AdwBin parent_instance;
  KlMimicDraft *draft;
  KlMimicHand hand;
  KlMimic *shown; /* what the hand began on */
  KlCanvas *canvas;
  KlMimicForm *form;
  GtkFlowBox *palette; /* the child that is selected is placed by the next click */
  GtkStack *pages;
  AdwStatusPage *problem;
  GtkMenuButton *menu_button;
  GtkPopover *context_menu;
  GtkLabel *advice;
};

/* kl-mimic-tab.c */
/* Catches up with the text, and says whether there is a panel to change. */
bool kl_mimic_tab_is_ready(KlMimicTab *self);
/* After anything that the user does. `refusal` may be NULL. */
void kl_mimic_tab_conclude(KlMimicTab *self, const GError *refusal);
void kl_mimic_tab_reveal_selection(KlMimicTab *self);
/* KL_MIMIC_KIND_COUNT if none is chosen. */
KlMimicKind kl_mimic_tab_get_tool(KlMimicTab *self);

/* kl-mimic-tab-commands.c */
void kl_mimic_tab_install_commands(GtkWidgetClass *widget_class);
void kl_mimic_tab_offer_commands(KlMimicTab *self);
void kl_mimic_tab_enable_commands(KlMimicTab *self);

/* kl-mimic-tab-pointer.c */
void kl_mimic_tab_follow_pointer(KlMimicTab *self);
void kl_mimic_tab_fill_palette(KlMimicTab *self);

/* kl-mimic-tab-paint.c */
void kl_mimic_tab_paint(KlMimicTab *self, const KlCanvasFrame *frame);
