#include "simio/drivers/host/troubles.h"

enum { LONGEST_TEXT = 255 };

typedef struct {
  size_t subject;
  char *text;
  bool is_present;
  bool is_told;           /* its beginning is, and its end is not */
  int64_t quiet_until_us; /* 0 until it is first told */
} Trouble;

static void clear_trouble(gpointer trouble) { g_free(((Trouble *)trouble)->text); }

GArray *kl_troubles_new(void) {
  GArray *troubles = g_array_new(FALSE, FALSE, sizeof(Trouble));
  g_array_set_clear_func(troubles, clear_trouble);
  return troubles;
}

static char *copy_text(const char *text) {
  return g_utf8_make_valid(text, (gssize)strnlen(text, LONGEST_TEXT));
}

void kl_troubles_note(GArray *troubles, size_t subject, const char *text) {
  for (guint i = 0; i < troubles->len; i++) {
    Trouble *trouble = &g_array_index(troubles, Trouble, i);
    if (trouble->subject != subject)
      continue;
    trouble->is_present = text != NULL;
    if (text != NULL && !trouble->is_told) {
      g_free(trouble->text);
      trouble->text = copy_text(text);
    }
    return;
  }
  if (text != NULL && troubles->len < KL_MOST_TROUBLES)
    g_array_append_vals(troubles, &(Trouble){ subject, copy_text(text), .is_present = true }, 1);
}

char *kl_troubles_take_news(GArray *troubles, int64_t now_us, bool *is_over) {
  for (guint i = 0; i < troubles->len;) {
    Trouble *trouble = &g_array_index(troubles, Trouble, i);
    bool may_begin = !trouble->is_told && now_us >= trouble->quiet_until_us;
    /* A first trouble is told even if it has passed between two cycles. */
    bool begins = may_begin && (trouble->is_present || trouble->quiet_until_us == 0);
    *is_over = trouble->is_told && !trouble->is_present;
    if (begins)
      trouble->quiet_until_us = now_us + KL_TROUBLE_QUIET_US;
    if (begins || *is_over) {
      trouble->is_told = begins;
      return g_strdup(trouble->text);
    }
    if (may_begin)
      g_array_remove_index(troubles, i);
    else
      i++;
  }
  return NULL;
}
