/* Seeded edits, against a plain model of elements and wires that knows nothing of XML. */
#include "tests/diagram/editing.h"
#include "tests/support/scratch.h"
#include "ui/model/kl-document.h"

#include <string.h>

enum { SEEDS = 8, STEPS = 70, MOST_IDS = 400, MOST_INPUTS = 6 };

typedef struct {
  guint from; /* 0 for no wire */
  bool is_delayed, is_negated;
} Input;

typedef struct {
  bool exists;
  KlFbdKind kind;
  const char *text;
  KlSpot at;
  guint order, input_count;
  Input inputs[MOST_INPUTS];
} Element;

typedef struct {
  GRand *random;
  KlDiagramEdit *edit;
  Element elements[MOST_IDS]; /* by id */
} Model;

static guint roll(const Model *model, guint count) {
  return (guint)g_rand_int_range(model->random, 0, (gint32)count);
}

static KlSpot roll_spot(const Model *model) {
  double x = 10 + 10 * roll(model, 80);
  return (KlSpot){ x, 10 + 10 * roll(model, 60) };
}

static const char *roll_text(const Model *model) {
  static const char *const texts[] = {
    "пл1", "a < b & c", "]]>", "\"x\" 'y'", "<!-- ю -->", "&amp;"
  };
  return texts[roll(model, G_N_ELEMENTS(texts))];
}

static bool has_output(const Element *element) {
  return element->kind == KL_FBD_BLOCK || element->kind == KL_FBD_READ;
}

/* 0 if there is none. */
static guint pick(const Model *model) {
  guint chosen = 0;
  for (guint id = 1, seen = 0; id < MOST_IDS; id++)
    if (model->elements[id].exists && roll(model, ++seen) == 0)
      chosen = id;
  return chosen;
}

static KlPinAddress get_input(const Model *model, guint id, guint index) {
  static const char *const names[] = { "Вход1", "Вход2", "Вход3", "Вход4", "Вход5", "Вход6" };
  return input(id, model->elements[id].kind == KL_FBD_BLOCK ? names[index] : "");
}

static void put(Model *model, uint64_t id, Element element) {
  g_assert_cmpuint(id, >, 0);
  g_assert_cmpuint(id, <, MOST_IDS);
  g_assert_false(model->elements[id].exists);
  model->elements[id] = element;
}

static void add(Model *model) {
  static const KlFbdKind kinds[] = { KL_FBD_BLOCK, KL_FBD_BLOCK, KL_FBD_BLOCK,
                                     KL_FBD_READ,  KL_FBD_WRITE, KL_FBD_COMMENT };
  Element element = { .exists = true, .kind = kinds[roll(model, G_N_ELEMENTS(kinds))] };
  bool is_block = element.kind == KL_FBD_BLOCK;
  element.at = roll_spot(model);
  element.text = is_block ? "И" : roll_text(model);
  element.input_count = is_block ? 2 : element.kind == KL_FBD_WRITE;
  put(model,
      is_block ? kl_diagram_edit_add_block(model->edit, kl_catalogue_find("И"), element.at)
               : kl_diagram_edit_add(model->edit, element.kind, element.text, element.at),
      element);
}

static void delete (Model *model, guint id) {
  kl_diagram_edit_delete(model->edit, &(uint64_t){ id }, 1);
  model->elements[id].exists = false;
  for (guint other = 0; other < MOST_IDS; other++) {
    for (guint i = 0; i < MOST_INPUTS; i++) {
      Input *pin = &model->elements[other].inputs[i];
      if (pin->from == id)
        *pin = (Input){ .is_negated = pin->is_negated };
    }
  }
}

/* Passes the mark along the wires until nothing changes. */
static bool reaches(const Model *model, guint from, guint to) {
  bool is_reached[MOST_IDS] = { 0 };
  is_reached[from] = true;
  for (bool has_grown = true; has_grown;) {
    has_grown = false;
    for (guint id = 1; id < MOST_IDS; id++) {
      const Element *element = &model->elements[id];
      for (guint i = 0; element->exists && !is_reached[id] && i < element->input_count; i++)
        if (is_reached[element->inputs[i].from] && !element->inputs[i].is_delayed)
          has_grown = is_reached[id] = true;
    }
  }
  return is_reached[to];
}

static void change_input(Model *model, guint id) {
  guint index = roll(model, model->elements[id].input_count);
  KlPinAddress address = get_input(model, id, index);
  Input *pin = &model->elements[id].inputs[index];
  guint from = pick(model);
  guint choice = roll(model, 8);
  if (choice == 0) {
    pin->is_negated = !pin->is_negated;
    kl_diagram_edit_set_negated(model->edit, address, pin->is_negated);
  } else if (choice == 1 && pin->from != 0) {
    pin->is_delayed = !pin->is_delayed;
    kl_diagram_edit_set_delay(model->edit, address, pin->is_delayed);
  } else if (choice == 2 && pin->from != 0) {
    *pin = (Input){ .is_negated = pin->is_negated };
    kl_diagram_edit_disconnect(model->edit, address);
  } else if (has_output(&model->elements[from])) {
    bool is_block = model->elements[from].kind == KL_FBD_BLOCK;
    kl_diagram_edit_connect(model->edit, output(from, is_block ? "Выход" : ""), address);
    if (pin->from != from)
      *pin = (Input){ from, reaches(model, id, from), pin->is_negated };
  }
}

static void change_content(Model *model, guint id) {
  Element *element = &model->elements[id];
  if (element->kind != KL_FBD_BLOCK) {
    element->text = roll_text(model);
    kl_diagram_edit_set_text(model->edit, id, element->text);
  } else if (element->input_count < MOST_INPUTS && (element->input_count == 2 || roll(model, 2))) {
    element->inputs[element->input_count++] = (Input){ 0 };
    kl_diagram_edit_add_input(model->edit, id);
  } else {
    guint index = 1 + roll(model, element->input_count - 1);
    kl_diagram_edit_remove_input(model->edit, id, get_input(model, id, index).name);
    for (element->input_count--; index < element->input_count; index++)
      element->inputs[index] = element->inputs[index + 1];
  }
}

/* An element and one that feeds it, if any does. */
static guint choose_pair(const Model *model, guint id, uint64_t pair[2]) {
  guint feeder = model->elements[id].inputs[0].from;
  pair[0] = feeder != 0 ? MIN(id, feeder) : id;
  pair[1] = MAX(id, feeder);
  return pair[0] == pair[1] ? 1 : 2;
}

static void move(Model *model, guint id) {
  uint64_t pair[2];
  guint count = choose_pair(model, id, pair);
  kl_diagram_edit_move(model->edit, pair, count, (KlSpot){ 30, 2.5 });
  for (guint i = 0; i < count; i++) {
    model->elements[pair[i]].at.x += 30;
    model->elements[pair[i]].at.y += 2.5;
  }
}

static void duplicate(Model *model, guint id) {
  uint64_t pair[2];
  guint count = choose_pair(model, id, pair);
  g_autofree char *text = kl_diagram_edit_copy(model->edit, pair, count);
  g_autoptr(GArray) ids = kl_diagram_edit_paste(model->edit, text, (KlSpot){ 20, 70 });
  g_assert_cmpuint(ids->len, ==, count);
  const uint64_t *fresh = (const uint64_t *)ids->data;
  for (guint i = 0; i < count; i++) {
    Element copy = model->elements[pair[i]];
    copy.at = (KlSpot){ copy.at.x + 20, copy.at.y + 70 };
    copy.order = 0;
    for (Input *pin = copy.inputs; pin < copy.inputs + MOST_INPUTS; pin++) {
      pin->from = (guint)(pin->from == pair[0] ? fresh[0] : pin->from == pair[1] ? fresh[1] : 0);
      pin->is_delayed &= pin->from != 0;
    }
    put(model, fresh[i], copy);
  }
}

static void change(Model *model) {
  guint id = pick(model);
  Element *element = &model->elements[id];
  guint choice = id == 0 ? 0 : roll(model, 16);
  if (choice <= 1)
    add(model);
  else if (choice <= 3)
    delete (model, id);
  else if (choice == 4)
    move(model, id);
  else if (choice == 5)
    duplicate(model, id);
  else if (choice == 6 && element->kind != KL_FBD_COMMENT)
    kl_diagram_edit_set_order(model->edit, id, element->order = roll(model, 3));
  else if (choice <= 8 || element->input_count == 0)
    change_content(model, id);
  else
    change_input(model, id);
}

static void assert_route_ends_at(KlSpot spot, const KlFbdPin *pin) {
  g_assert_cmpfloat(spot.x, ==, pin->element->position.x + pin->position.x);
  g_assert_cmpfloat(spot.y, ==, pin->element->position.y + pin->position.y);
}

static void assert_same_input(const Input *expected, const KlFbdPin *pin) {
  g_assert_cmpint(pin->is_negated, ==, expected->is_negated);
  g_assert_cmpint(pin->is_marked_delay, ==, expected->is_delayed);
  g_assert_cmpint(pin->is_wired, ==, expected->from != 0);
  if (!pin->is_wired)
    return;
  g_assert_cmpuint(pin->source->element->id, ==, expected->from);
  g_assert_cmpuint(pin->route_length, >=, 2);
  assert_route_ends_at(pin->route[0], pin->source);
  assert_route_ends_at(pin->route[pin->route_length - 1], pin);
}

static void assert_same(const Model *model, const KlDiagram *diagram) {
  guint count = 0;
  for (guint id = 0; id < MOST_IDS; id++) {
    const Element *expected = &model->elements[id];
    const KlFbdElement *element = kl_diagram_find(diagram, id);
    g_assert_cmpint(element != NULL, ==, expected->exists);
    if (element == NULL)
      continue;
    count++;
    g_assert_cmpint(element->kind, ==, expected->kind);
    g_assert_cmpstr(element->text, ==, expected->text);
    g_assert_cmpuint(element->order, ==, expected->order);
    g_assert_true(element->position.x == expected->at.x && element->position.y == expected->at.y);
    g_assert_true(element->size.x > 0 && element->size.y >= 20 * element->input_count);
    g_assert_cmpuint(element->input_count, ==, expected->input_count);
    for (guint i = 0; i < expected->input_count; i++) {
      g_assert_cmpstr(element->inputs[i].name, ==, get_input(model, id, i).name);
      assert_same_input(&expected->inputs[i], &element->inputs[i]);
    }
  }
  g_assert_cmpuint(diagram->element_count, ==, count);
}

/* Each tag is on its own line, two spaces deeper than the one that holds it. */
static void assert_indented(const char *text) {
  g_auto(GStrv) lines = g_strsplit(strstr(text, "  <types>"), "\n", -1);
  size_t depth = 1;
  for (char **line = lines; **line != '\0'; line++) {
    const char *tag = *line + strspn(*line, " ");
    depth -= g_str_has_prefix(tag, "</");
    g_assert_cmpuint(tag - *line, ==, 2 * depth);
    depth += strstr(tag, "</") == NULL && !g_str_has_suffix(tag, "/>");
  }
}

static void assert_text(KlDocument *document, const char *expected) {
  g_autofree char *text = kl_document_dup_text(document);
  g_assert_cmpstr(text, ==, expected);
}

static void assert_saved(KlDocument *document, const char *expected) {
  g_assert_true(kl_document_save(document, 0, NULL));
  g_autoptr(KlDocument) loaded = kl_document_open(kl_document_get_path(document), NULL);
  assert_text(loaded, expected);
}

static void assert_history(KlDocument *document, const GPtrArray *texts) {
  GtkTextBuffer *buffer = GTK_TEXT_BUFFER(document);
  assert_saved(document, texts->pdata[texts->len - 1]);
  for (guint i = texts->len - 1; i-- > 0;) {
    gtk_text_buffer_undo(buffer);
    assert_text(document, texts->pdata[i]);
  }
  g_assert_false(gtk_text_buffer_get_can_undo(buffer));
  assert_saved(document, texts->pdata[0]);
  for (guint i = 1; i < texts->len; i++) {
    gtk_text_buffer_redo(buffer);
    assert_text(document, texts->pdata[i]);
  }
  g_assert_false(gtk_text_buffer_get_can_redo(buffer));
}

static void test_random_edits(gconstpointer seed) {
  g_autoptr(GRand) random = g_rand_new_with_seed(GPOINTER_TO_UINT(seed));
  g_autofree Model *model = g_new0(Model, 1);
  g_autoptr(Sheet) sheet = sheet_new(NULL);
  g_autoptr(KlScratch) folder = kl_scratch_new();
  const char *path = kl_scratch_path(folder, "main.xml");
  g_assert_true(g_file_set_contents(path, sheet->text, -1, NULL));
  g_autoptr(KlDocument) document = kl_document_open(path, NULL);
  g_autoptr(GPtrArray) texts = g_ptr_array_new_with_free_func(g_free);
  g_ptr_array_add(texts, g_strdup(sheet->text));
  model->random = random;
  for (int step = 0; step < STEPS; step++) {
    model->edit = sheet_begin(sheet, MAIN);
    for (guint left = 1 + roll(model, 4); left > 0; left--)
      change(model);
    sheet_finish(sheet);
    assert_same(model, sheet->file->diagrams);
    assert_indented(sheet->text);
    kl_document_set_text(document, sheet->text);
    if (!g_str_equal(sheet->text, texts->pdata[texts->len - 1]))
      g_ptr_array_add(texts, g_strdup(sheet->text));
  }
  assert_history(document, texts);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  for (guint seed = 1; seed <= SEEDS; seed++) {
    g_autofree char *path = g_strdup_printf("/edit/random/%u", seed);
    g_test_add_data_func(path, GUINT_TO_POINTER(seed), test_random_edits);
  }
  return g_test_run();
}
