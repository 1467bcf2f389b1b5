#include "engine/diagram/text-history.h"

#include <string.h>

/* Undoing and redoing are alike: the middle of the text changes places with `other`. */
typedef struct {
  char *label;
  size_t head, tail; /* the bytes that stay at each end */
  char *other;
} Step;

struct KlTextHistory {
  GString *text;
  GArray *steps; /* Step */
  guint done;
};

static void clear_step(gpointer data) {
  Step *step = data;
  g_free(step->label);
  g_free(step->other);
}

KlTextHistory *kl_text_history_new(const char *text) {
  KlTextHistory *history = g_new(KlTextHistory, 1);
  *history = (KlTextHistory){ g_string_new(text), g_array_new(FALSE, FALSE, sizeof(Step)), 0 };
  g_array_set_clear_func(history->steps, clear_step);
  return history;
}

void kl_text_history_free(KlTextHistory *history) {
  g_string_free(history->text, TRUE);
  g_array_unref(history->steps);
  g_free(history);
}

const char *kl_text_history_get_text(const KlTextHistory *history) { return history->text->str; }

static Step *get_step(const KlTextHistory *history, guint index) {
  return &g_array_index(history->steps, Step, index);
}

static const char *exchange(GString *text, Step *step) {
  size_t length = text->len - step->head - step->tail;
  g_autofree char *incoming = step->other;
  step->other = g_strndup(text->str + step->head, length);
  g_string_erase(text, (gssize)step->head, (gssize)length);
  return g_string_insert(text, (gssize)step->head, incoming)->str;
}

void kl_text_history_push(KlTextHistory *history, const char *text, const char *label) {
  const GString *old = history->text;
  if (g_str_equal(old->str, text))
    return;
  size_t length = strlen(text);
  Step step = { .label = g_strdup(label) };
  while (old->str[step.head] == text[step.head])
    step.head++;
  while (step.head + step.tail < MIN(old->len, length) &&
         old->str[old->len - 1 - step.tail] == text[length - 1 - step.tail])
    step.tail++;
  step.other = g_strndup(text + step.head, length - step.head - step.tail);
  g_array_set_size(history->steps, history->done);
  g_array_append_val(history->steps, step);
  kl_text_history_redo(history);
}

const char *kl_text_history_undo(KlTextHistory *history) {
  return history->done > 0 ? exchange(history->text, get_step(history, --history->done)) : NULL;
}

const char *kl_text_history_redo(KlTextHistory *history) {
  return history->done < history->steps->len
             ? exchange(history->text, get_step(history, history->done++))
             : NULL;
}

const char *kl_text_history_get_undo_label(const KlTextHistory *history) {
  return history->done > 0 ? get_step(history, history->done - 1)->label : NULL;
}

const char *kl_text_history_get_redo_label(const KlTextHistory *history) {
  return history->done < history->steps->len ? get_step(history, history->done)->label : NULL;
}

size_t kl_text_history_get_size(const KlTextHistory *history) {
  size_t size = 0;
  for (guint i = 0; i < history->steps->len; i++)
    size += strlen(get_step(history, i)->other);
  return size;
}
