#include "ui/model/kl-trail.h"

#include "engine/base/error.h"
#include "ui/model/kl-display.h"
#include "ui/model/kl-run-model-hardware.h"

#include <glib/gi18n-lib.h>

struct _KlTrail {
  GObject parent_instance;
  KlRunModel *model;
  GPtrArray *answers; /* KlAnswer */
  guint current;
  guint questions; /* so far: only the last is waited for */
};

typedef struct {
  KlTrail *trail; /* weak */
  guint number;
  guint kept; /* of the trail's answers; with none, it is asked from where the run is */
  KlPlace place;
  KlMoment from;
  KlAnswer *answer;
} Question;

G_DEFINE_FINAL_TYPE(KlTrail, kl_trail, G_TYPE_OBJECT)

static void free_answer(gpointer data) {
  KlAnswer *answer = data;
  g_free(answer->name);
  g_clear_pointer(&answer->why, kl_why_free);
  g_ptr_array_unref(answer->earlier);
  g_free(answer);
}

static void free_question(gpointer data) {
  Question *question = data;
  g_clear_weak_pointer(&question->trail);
  g_clear_pointer(&question->answer, free_answer);
  g_free(question);
}

guint kl_trail_get_length(KlTrail *self) { return self->answers->len; }
const KlAnswer *kl_trail_get(KlTrail *self, guint index) { return self->answers->pdata[index]; }

const KlAnswer *kl_trail_get_current(KlTrail *self) {
  return self->answers->len > 0 ? self->answers->pdata[self->current] : NULL;
}

/* Among the twenty inputs of a block, the cause is one of the few that have just changed. */
static void compare_operands(KlDebugger *debugger, KlAnswer *answer) {
  const KlRuntime *runtime = kl_debugger_get_runtime(debugger);
  const GArray *operands = answer->why->operands;
  KlMoment before = { .cycle = MAX(answer->why->cycle, 1) - 1 };
  kl_debugger_seek(debugger, before);
  g_ptr_array_set_size(answer->earlier, (int)operands->len);
  for (guint i = 0; kl_moment_equals(kl_runtime_get_moment(runtime), before) && i < operands->len;
       i++) {
    const KlOperand *operand = &g_array_index(operands, KlOperand, i);
    g_autofree char *value =
        kl_value_format(kl_value_load(kl_runtime_get_image(runtime), operand->place));
    if (!g_str_equal(value, operand->value))
      answer->earlier->pdata[i] = g_steal_pointer(&value);
  }
}

static void find_answer(KlDebugger *debugger, void *data) {
  Question *question = data;
  KlAnswer *answer = question->answer;
  KlMoment now = kl_runtime_get_moment(kl_debugger_get_runtime(debugger));
  kl_debugger_pause(debugger);
  answer->why =
      kl_debugger_why(debugger, question->place, question->kept > 0 ? question->from : now);
  if (answer->why == NULL || !answer->why->has_changed)
    return;
  compare_operands(debugger, answer);
  kl_debugger_seek(debugger, answer->why->moment);
}

static void take_answer(void *data) {
  Question *question = data;
  KlTrail *self = question->trail;
  if (self == NULL || question->number != self->questions || question->answer->why == NULL)
    return;
  g_ptr_array_set_size(self->answers, (int)question->kept);
  g_ptr_array_add(self->answers, g_steal_pointer(&question->answer));
  self->current = question->kept;
  g_signal_emit_by_name(self, "changed");
}

static void ask(KlTrail *self, const char *name, Question given) {
  Question *question = g_memdup2(&given, sizeof given);
  g_set_weak_pointer(&question->trail, self);
  question->number = ++self->questions;
  question->answer = g_new(KlAnswer, 1);
  *question->answer =
      (KlAnswer){ .name = g_strdup(name), .earlier = g_ptr_array_new_with_free_func(g_free) };
  kl_run_model_search(self->model,
                      (KlSessionCall){ find_answer, take_answer, free_question, question });
}

bool kl_trail_ask(KlTrail *self, const char *name, GError **error) {
  KlPlace place;
  if (!kl_run_model_find_place(self->model, name, &place, error) ||
      !kl_run_model_check_unwired(self->model, error))
    return false;
  if (!kl_run_model_is_started(self->model)) {
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID,
                        _("Nothing has run yet: press F5, and ask once the value is there"));
    return false;
  }
  ask(self, name, (Question){ .place = place });
  return true;
}

void kl_trail_follow(KlTrail *self, guint operand) {
  const KlOperand *asked =
      &g_array_index(kl_trail_get_current(self)->why->operands, KlOperand, operand);
  ask(self, asked->name,
      (Question){ .kept = self->current + 1, .place = asked->place, .from = asked->moment });
}

void kl_trail_select(KlTrail *self, guint index) {
  self->current = index;
  self->questions++;
  const KlWhy *why = kl_trail_get(self, index)->why;
  if (why->has_changed)
    kl_run_model_seek(self->model, why->moment);
  g_signal_emit_by_name(self, "changed");
}

static void clear(KlTrail *self) {
  self->questions++;
  if (self->answers->len == 0)
    return;
  g_ptr_array_set_size(self->answers, 0);
  g_signal_emit_by_name(self, "changed");
}

static void on_state_changed(KlTrail *self) {
  if (!kl_run_model_is_started(self->model))
    clear(self);
}

KlTrail *kl_trail_new(KlRunModel *model) {
  static const char *const ENDINGS[] = { "restarted", "program-changed", "future-dropped" };
  KlTrail *self = g_object_new(KL_TYPE_TRAIL, NULL);
  self->model = g_object_ref(model);
  for (size_t i = 0; i < G_N_ELEMENTS(ENDINGS); i++)
    g_signal_connect_object(model, ENDINGS[i], G_CALLBACK(clear), self, G_CONNECT_SWAPPED);
  g_signal_connect_object(model, "state-changed", G_CALLBACK(on_state_changed), self,
                          G_CONNECT_SWAPPED);
  return self;
}

static void kl_trail_finalize(GObject *object) {
  KlTrail *self = KL_TRAIL(object);
  g_ptr_array_unref(self->answers);
  g_object_unref(self->model);
  G_OBJECT_CLASS(kl_trail_parent_class)->finalize(object);
}

static void kl_trail_class_init(KlTrailClass *klass) {
  G_OBJECT_CLASS(klass)->finalize = kl_trail_finalize;
  g_signal_new("changed", KL_TYPE_TRAIL, G_SIGNAL_RUN_LAST, 0, NULL, NULL, NULL, G_TYPE_NONE, 0);
}

static void kl_trail_init(KlTrail *self) {
  self->answers = g_ptr_array_new_with_free_func(free_answer);
}
