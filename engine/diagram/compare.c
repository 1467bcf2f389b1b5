#include "engine/diagram/compare.h"

#include "engine/lang/fbd/standard-order.h"

#include <string.h>

static bool is_same(const char *a, const char *b) { return g_strcmp0(a, b) == 0; }

static bool are_same_variables(KlFbdVariables a, KlFbdVariables b) {
  bool is_equal = a.count == b.count;
  for (uint32_t i = 0; is_equal && i < a.count; i++) {
    const KlFbdVariable *x = &a.items[i], *y = &b.items[i];
    is_equal = is_same(x->name, y->name) && is_same(x->type_name, y->type_name) &&
               is_same(x->initial, y->initial) && x->section == y->section &&
               x->is_constant == y->is_constant && x->is_temporary == y->is_temporary;
  }
  return is_equal;
}

static int64_t number_source(const KlFbdPin *pin) {
  return pin->source != NULL ? (int64_t)pin->source->index : -1;
}

static bool are_same_pins(const KlFbdPin *a, const KlFbdPin *b, uint32_t count) {
  for (uint32_t i = 0; i < count; i++)
    if (!is_same(a[i].name, b[i].name) || a[i].is_negated != b[i].is_negated ||
        a[i].edge != b[i].edge || a[i].latch != b[i].latch || !is_same(a[i].target, b[i].target) ||
        a[i].is_wired != b[i].is_wired || a[i].is_marked_delay != b[i].is_marked_delay ||
        number_source(&a[i]) != number_source(&b[i]))
      return false;
  return true;
}

static bool is_same_element(const KlFbdElement *a, const KlFbdElement *b) {
  return a->kind == b->kind && a->id == b->id && a->order == b->order &&
         (a->kind == KL_FBD_COMMENT || is_same(a->text, b->text)) &&
         is_same(a->instance_name, b->instance_name) && is_same(a->language, b->language) &&
         a->input_count == b->input_count && a->output_count == b->output_count &&
         are_same_pins(a->inputs, b->inputs, a->input_count) &&
         are_same_pins(a->outputs, b->outputs, a->output_count);
}

static bool have_same_words(KlOrigin a, KlOrigin b) {
  return a.length == b.length && memcmp(kl_source_get_text(a.source) + a.offset,
                                        kl_source_get_text(b.source) + b.offset, a.length) == 0;
}

/* In the standard's dialect, moving a box can change the order. */
static bool have_same_order(const KlDiagram *a, const KlDiagram *b) {
  g_autoptr(GArray) first = kl_diagram_find_standard_order(a);
  g_autoptr(GArray) second = kl_diagram_find_standard_order(b);
  for (guint i = 0; i < first->len; i++) {
    uint32_t one = g_array_index(first, uint32_t, i), other = g_array_index(second, uint32_t, i);
    if (one != other && a->elements[one].kind != KL_FBD_READ)
      return false;
  }
  return true;
}

static bool is_same_diagram(const KlDiagram *a, const KlDiagram *b) {
  if (!kl_diagram_is_drawn(a) || !kl_diagram_is_drawn(b))
    return have_same_words(a->origin, b->origin);
  bool is_equal = is_same(a->name, b->name) && a->kind == b->kind &&
                  a->element_count == b->element_count &&
                  are_same_variables(a->variables, b->variables);
  for (uint32_t i = 0; is_equal && i < a->element_count; i++)
    is_equal = is_same_element(&a->elements[i], &b->elements[i]);
  return is_equal && (!a->file->is_standard || have_same_order(a, b));
}

bool kl_fbd_file_runs_alike(const KlFbdFile *a, const KlFbdFile *b) {
  bool is_equal = a->diagram_count == b->diagram_count && a->is_standard == b->is_standard &&
                  is_same(a->started, b->started) && are_same_variables(a->globals, b->globals);
  for (uint32_t i = 0; is_equal && i < a->diagram_count; i++)
    is_equal = is_same_diagram(&a->diagrams[i], &b->diagrams[i]);
  return is_equal;
}
