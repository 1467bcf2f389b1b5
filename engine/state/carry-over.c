#include "engine/state/carry-over.h"

#include <glib/gi18n-lib.h>
#include <stdlib.h>

KlCarryOver *kl_carry_over_new(void) {
  KlCarryOver *carry_over = g_new(KlCarryOver, 1);
  for (KlChange change = 0; change < KL_CHANGE_COUNT; change++)
    carry_over->lists[change] = g_ptr_array_new_with_free_func(g_free);
  carry_over->moves = g_array_new(FALSE, FALSE, sizeof(KlMove));
  return carry_over;
}

void kl_carry_over_free(KlCarryOver *carry_over) {
  for (KlChange change = 0; change < KL_CHANGE_COUNT; change++)
    g_ptr_array_unref(carry_over->lists[change]);
  g_array_unref(carry_over->moves);
  g_free(carry_over);
}

static int compare_with_move(const void *offset, const void *element) {
  const KlMove *move = element;
  uint32_t wanted = *(const uint32_t *)offset;
  return wanted < move->from ? -1 : wanted - move->from >= move->size;
}

bool kl_carry_over_move(const KlCarryOver *carry_over, uint32_t *offset) {
  const GArray *moves = carry_over->moves;
  const KlMove *move =
      moves->len > 0 ? bsearch(offset, moves->data, moves->len, sizeof(KlMove), compare_with_move)
                     : NULL;
  *offset = move != NULL ? move->to + (*offset - move->from) : 0;
  return move != NULL;
}

static const char *get_heading(KlChange change) {
  static const char *const headings[] = { [KL_CHANGE_LOST] = N_("Not carried over"),
                                          [KL_CHANGE_ADDED] = N_("New"),
                                          [KL_CHANGE_EDITED] = N_("With new settings") };
  return _(headings[change]);
}

char *kl_carry_over_describe(const KlCarryOver *carry_over, guint most) {
  GString *text = g_string_new(NULL);
  for (KlChange change = 0; change < KL_CHANGE_COUNT; change++) {
    const GPtrArray *list = carry_over->lists[change];
    if (list->len > 0)
      g_string_append_printf(text, "%s%s: ", text->len > 0 ? "\n" : "", get_heading(change));
    for (guint i = 0; i < MIN(list->len, most); i++)
      g_string_append_printf(text, "%s%s", i > 0 ? ", " : "", (const char *)list->pdata[i]);
    if (list->len > most)
      g_string_append_printf(text, _(" and %u more"), list->len - most);
  }
  return g_string_free(text, FALSE);
}
