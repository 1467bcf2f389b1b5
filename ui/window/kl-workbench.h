/* The window's content while a project is open: the tabs and the panels around them. */
#pragma once

#include "ui/panels/kl-trend-panel.h"
#include "ui/window/kl-inquiry-panel.h"
#include "ui/window/kl-tabs.h"
#include "ui/window/kl-time-bar.h"

#define KL_TYPE_WORKBENCH (kl_workbench_get_type())
G_DECLARE_FINAL_TYPE(KlWorkbench, kl_workbench, KL, WORKBENCH, GtkBox)

typedef enum { KL_AREA_SIDEBAR, KL_AREA_BOTTOM, KL_AREA_IO, KL_AREA_COUNT } KlArea;

/* `size` is the room that it is about to get, which decides how that is shared out. */
KlWorkbench *kl_workbench_new(KlRunner *runner, GtkRequisition size);
KlTabs *kl_workbench_get_tabs(KlWorkbench *self);
KlTrendPanel *kl_workbench_get_trend(KlWorkbench *self);
KlTimeBar *kl_workbench_get_time_bar(KlWorkbench *self);
/* The height of the project’s tree, even while the call stack has its place. */
int kl_workbench_get_tree_height(KlWorkbench *self);
/* One of the areas that can be hidden. */
GtkWidget *kl_workbench_get_area(KlWorkbench *self, KlArea area);
/* While it is active, the event log covers the files and the trend. */
GtkToggleButton *kl_workbench_get_log_enlarger(KlWorkbench *self);

/* Shows the file in an editor that has the focus. */
void kl_workbench_edit(KlWorkbench *self, const char *path, KlPosition position);
void kl_workbench_toast(KlWorkbench *self, const char *format, ...) G_GNUC_PRINTF(2, 3);
/* Takes away the latest, which newer events have outdated. */
void kl_workbench_dismiss_toast(KlWorkbench *self);
/* See kl_inquiry_panel_ask(). */
void kl_workbench_ask(KlWorkbench *self, KlInquiryKind kind, const char *name);
void kl_workbench_show_problems(KlWorkbench *self);
void kl_workbench_show_tests(KlWorkbench *self);
/* Says that the project’s errors are in their way. */
void kl_workbench_refuse_tests(KlWorkbench *self);
void kl_workbench_show_events(KlWorkbench *self);
/* "watches" or "breakpoints". */
void kl_workbench_show_debug_page(KlWorkbench *self, const char *name);
