/* The dialogs that take a variable table to and from other files. */
#pragma once

#include "ui/model/kl-sheet.h"

void kl_table_files_import(GtkWindow *parent, KlSheet *sheet);
void kl_table_files_export(GtkWindow *parent, KlSheet *sheet);
