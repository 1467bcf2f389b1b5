/* One device or server: the state of its link, its settings and its channels. */
#pragma once

#include "ui/model/kl-runner.h"

#include <gtk/gtk.h>

#define KL_TYPE_LINK_PAGE (kl_link_page_get_type())
G_DECLARE_FINAL_TYPE(KlLinkPage, kl_link_page, KL, LINK_PAGE, GtkBox)

KlLinkPage *kl_link_page_new(KlRunner *runner);
/* Again after each build. */
void kl_link_page_show(KlLinkPage *self, guint link);
