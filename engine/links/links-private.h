/* What the setup of the links and their service share. */
#pragma once

#include "engine/links/links.h"

typedef struct {
  KlHartRequest request;
  KlHartReply reply;
  bool has_run, is_pending;
} KlLinkModem;

struct KlLinks {
  GArray *list;
  GPtrArray *elements;
  char *folder, *form;
  int8_t owners[KL_LINK_LAST_BOARD + 1];    /* of each board: an index in `list`, or -1 */
  uint8_t modem_of[KL_LINK_LAST_BOARD + 1]; /* of each board that has an owner */
  GArray *inputs;                           /* KlPointId: those of the devices, in order */
  guint modem_count;
  uint32_t memory; /* the offset of the KlLinksMemory; 0 if there are only servers */
};

/* After the samples come the modems. */
typedef struct {
  uint64_t is_live;
  KlLinkSample samples[];
} KlLinksMemory;

static inline KlLinkModem *kl_links_get_modems(const KlLinks *links, KlLinksMemory *memory) {
  return (KlLinkModem *)(void *)(memory->samples + links->inputs->len);
}

void *kl_links_prepare(const KlPreparation *preparation);
void kl_links_free(gpointer data);
