/* A pen in the trend's legend. Its menu activates "trend.remove-pen" with the pen's name, and
 * "trend.style-pen" with the arguments of kl_run_model_style_pen(). */
#pragma once

#include "ui/model/kl-run-model.h"

#include <gtk/gtk.h>

#define KL_TYPE_PEN_ROW (kl_pen_row_get_type())
G_DECLARE_FINAL_TYPE(KlPenRow, kl_pen_row, KL, PEN_ROW, GtkBox)

GtkWidget *kl_pen_row_new(const KlPen *pen, bool is_dark, bool may_inspect);
void kl_pen_row_set_value(KlPenRow *self, const char *text);
void kl_pen_row_show_force(KlPenRow *self, KlRunModel *model, const KlPen *pen);
