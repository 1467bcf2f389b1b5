/* The state of a run's links, in words. */
#pragma once

#include "simio/drivers/host/hub.h"
#include "ui/model/kl-run-model-hardware.h"

/* False unless the latest run had a link of that name. */
bool kl_link_find_status(KlRunModel *run, const char *name, KlLinkStatus *status);
/* "Connected". `status` is NULL for a link that is not in the run. */
const char *kl_link_get_state_text(const KlLinkStatus *status);
/* The CSS classes of those words end with this one. */
const char *kl_link_get_state_style(const KlLinkStatus *status);
char *kl_link_format_counters(const KlLinkStatus *status);
/* The names of those that are down or, after a stop, were left unsafe; "" if there are none. */
char *kl_link_list_troubled(KlRunModel *run);
char *kl_link_format_pace(const KlPaceFigures *pace);
