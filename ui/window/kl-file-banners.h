/* Guards a project's edits for as long as it lives: keeps their draft, follows the files on disk,
 * and asks about a draft left by a crash and about edits whose file has changed. */
#pragma once

#include "ui/window/kl-tabs.h"

#define KL_TYPE_FILE_BANNERS (kl_file_banners_get_type())
G_DECLARE_FINAL_TYPE(KlFileBanners, kl_file_banners, KL, FILE_BANNERS, GtkBox)

GtkWidget *kl_file_banners_new(KlWorkspace *workspace, KlTabs *tabs);
