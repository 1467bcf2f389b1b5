/* A list or tree of KlLink rows.
 *
 * Signal: link-activated (KlLink *), after one click on a row that leads somewhere. */
#pragma once

#include "ui/model/kl-link.h"

#include <adwaita.h>

#define KL_TYPE_LINK_LIST (kl_link_list_get_type())
G_DECLARE_FINAL_TYPE(KlLinkList, kl_link_list, KL, LINK_LIST, AdwBin)

/* The top rows, to be filled by the owner. */
GListStore *kl_link_list_get_store(KlLinkList *self);
