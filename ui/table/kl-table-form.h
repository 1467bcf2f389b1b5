/* Every setting that applies to one variable, by subject, whether or not the file has its column.
 */
#pragma once

#include "ui/model/kl-fields.h"
#include "ui/model/kl-sheet.h"

#define KL_TYPE_TABLE_FORM (kl_table_form_get_type())
G_DECLARE_FINAL_TYPE(KlTableForm, kl_table_form, KL, TABLE_FORM, GtkBox)

KlTableForm *kl_table_form_new(KlSheet *sheet);
/* `row` may be NULL. */
void kl_table_form_show(KlTableForm *self, KlSheetRow *row, const KlProfile *profile);
void kl_table_form_focus(KlTableForm *self, int column);
