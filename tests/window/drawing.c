/* Drawing diagrams, with the pointer and with the keys. */
#include "engine/diagram/edit.h"
#include "tests/window/driver.h"
#include "ui/diagram/kl-diagram-tab.h"

/* Looking */

static KlDiagramTab *get_tab(KlDriver *driver) {
  return KL_DIAGRAM_TAB(kl_driver_find(driver, "KlDiagramTab", NULL));
}

static KlDrawing *get_drawing(KlDriver *driver) {
  return kl_diagram_tab_get_drawing(get_tab(driver));
}

static KlScene *get_scene(KlDriver *driver) { return kl_drawing_get_scene(get_drawing(driver)); }

static char *dup_text(KlDriver *driver) {
  return kl_document_dup_text(kl_drawing_get_document(get_drawing(driver)));
}

static bool has_text(KlDriver *driver, const char *text) {
  g_autofree char *now = dup_text(driver);
  return g_str_equal(now, text);
}

static const KlSceneShape *find(KlDriver *driver, const char *text) {
  const GPtrArray *shapes = get_scene(driver)->shapes;
  for (guint i = 0; i < shapes->len; i++)
    if (g_str_equal(((const KlSceneShape *)shapes->pdata[i])->element->text, text))
      return shapes->pdata[i];
  return NULL;
}

static bool is_wired(KlDriver *driver, const char *from, const char *to, guint input) {
  const KlSceneShape *shape = find(driver, to);
  const KlFbdPin *source =
      shape != NULL && input < shape->input_count ? shape->element->inputs[input].source : NULL;
  return source != NULL && g_str_equal(source->element->text, from);
}

static bool says(KlDriver *driver, const char *text) {
  return kl_driver_find(driver, "KlDiagramEditor", text) != NULL;
}

static bool is_prompting(KlDriver *driver) {
  return kl_driver_find_in(get_tab(driver), "GtkPopover", NULL) != NULL;
}

static KlValue get_value(KlDriver *driver, const char *name) {
  return kl_runner_get_value(kl_drawing_get_runner(get_drawing(driver)), name);
}

static bool has_value(KlDriver *driver, const char *name, double number) {
  KlValue value = get_value(driver, name);
  return value.type != KL_TYPE_NONE && kl_value_to_double(value) == number;
}

static KlSpot get_middle(KlDriver *driver, const char *text) {
  KlRect rect = find(driver, text)->rect;
  return (KlSpot){ rect.x + rect.width / 2, rect.y + MIN(rect.height / 2, 10) };
}

static KlSpot get_input(KlDriver *driver, const char *text, guint index) {
  return kl_scene_pin_get_spot(&find(driver, text)->inputs[index]);
}

static KlSpot get_output(KlDriver *driver, const char *text) {
  return kl_scene_pin_get_spot(&find(driver, text)->outputs[0]);
}

static KlSpot shift(KlSpot spot, double dx, double dy) {
  return (KlSpot){ spot.x + dx, spot.y + dy };
}

/* From the view's corner. */
static KlSpot in_view(KlDriver *driver, double x, double y) {
  return kl_canvas_to_content(kl_diagram_tab_get_canvas(get_tab(driver)), x, y);
}

/* Acting */

static void point(KlDriver *driver, KlSpot spot, const char *then) {
  KlCanvas *canvas = kl_diagram_tab_get_canvas(get_tab(driver));
  GdkRectangle at = kl_canvas_locate(canvas, kl_rect_around(spot, 0));
  kl_driver_point(driver, GTK_WIDGET(canvas), at.x, at.y, then);
}

/* The button stays down. */
static void pull(KlDriver *driver, KlSpot from, KlSpot to) {
  point(driver, from, "mousedown 1 sleep 0.05");
  point(driver, (KlSpot){ (from.x + to.x) / 2, (from.y + to.y) / 2 }, "sleep 0.05");
  point(driver, to, "sleep 0.05");
}

static void drag(KlDriver *driver, KlSpot from, KlSpot to) {
  pull(driver, from, to);
  point(driver, to, "mouseup 1");
}

static void enter(KlDriver *driver, const char *text) {
  kl_driver_type(driver, text);
  kl_driver_press(driver, "Return");
}

static void answer(KlDriver *driver, const char *text) {
  KL_WAIT(driver, is_prompting(driver));
  enter(driver, text);
  KL_WAIT(driver, !is_prompting(driver));
}

static void drag_from_palette(KlDriver *driver, const char *query, const char *name, KlSpot to) {
  GtkWidget *palette = kl_driver_find(driver, "KlStencilList", NULL);
  kl_driver_click(driver, palette, "GtkEntry", NULL);
  kl_driver_press(driver, "ctrl+a");
  kl_driver_type(driver, query);
  void *entry = kl_driver_find_in(palette, "GtkEntry", NULL);
  KL_WAIT(driver, g_str_equal(gtk_editable_get_text(entry), query));
  kl_driver_click(driver, palette, "GtkListBoxRow", name);
  GtkWidget *row = kl_driver_find_in(palette, "GtkListBoxRow", name);
  kl_driver_point(driver, row, 20, 10, "mousedown 1 sleep 0.2");
  kl_driver_point(driver, row, 60, 12, "sleep 0.2");
  for (int left = 2; left >= 0; left--)
    point(driver, shift(to, -left, 0), "sleep 0.1");
  point(driver, to, "mouseup 1");
  KL_WAIT(driver, find(driver, name) != NULL);
}

static void open_empty(KlDriver *driver) {
  g_autofree char *empty = kl_diagram_format_file("Main");
  kl_driver_write(driver, "main.xml", empty);
  kl_driver_write(driver, "variables.csv",
                  "name;position;description;initial\nВА1;LT-1;Уровень;7\nАВ1;LV-1;Клапан;\n");
  kl_driver_write(driver, "project.xml",
                  "<project version=\"1\" name=\"Sheet\"><variables file=\"variables.csv\"/>"
                  "<programs><program file=\"main.xml\"/></programs></project>");
  kl_driver_open(driver, "project.xml");
  KL_WAIT(driver, says(driver, "Type a name"));
}

/* АВ1 = ВА1 + 5, by the keys. */
static void type_sum(KlDriver *driver) {
  enter(driver, "Add");
  KL_WAIT(driver, find(driver, "Слож") != NULL);
  kl_driver_press(driver, "ctrl+Left");
  enter(driver, "BA1");
  KL_WAIT(driver, is_wired(driver, "ВА1", "Слож", 0));
  enter(driver, "5");
  KL_WAIT(driver, is_wired(driver, "5", "Слож", 1));
  enter(driver, "AB1");
  KL_WAIT(driver, is_wired(driver, "Слож", "АВ1", 0));
}

/* The tests */

static void test_pointer(KlDriver *driver, const void *data) {
  open_empty(driver);
  kl_driver_shoot(driver, "drawing-empty");
  drag_from_palette(driver, "Add", "Слож", in_view(driver, 190, 70));
  drag_from_palette(driver, "Mul", "Умн", in_view(driver, 350, 130));
  drag(driver, get_output(driver, "Слож"), get_input(driver, "Умн", 0));
  KL_WAIT(driver, is_wired(driver, "Слож", "Умн", 0));

  drag_from_palette(driver, "LT-1", "ВА1", get_input(driver, "Слож", 0));
  g_assert_true(is_wired(driver, "ВА1", "Слож", 0));
  drag(driver, get_input(driver, "Слож", 1), shift(get_input(driver, "Слож", 1), -50, 30));
  answer(driver, "5");
  drag(driver, get_input(driver, "Умн", 1), shift(get_input(driver, "Умн", 1), -50, 30));
  answer(driver, "3");
  drag(driver, get_output(driver, "Умн"), shift(get_output(driver, "Умн"), 40, 0));
  KL_WAIT(driver, is_prompting(driver));
  kl_driver_shoot(driver, "drawing-offer");
  answer(driver, "AB1");
  KL_WAIT(driver, is_wired(driver, "Умн", "АВ1", 0));

  kl_driver_press(driver, "F5");
  KL_WAIT(driver, has_value(driver, "АВ1", (7 + 5) * 3));
  point(driver, get_middle(driver, "Умн"), "click 1");
  KL_WAIT(driver, kl_drawing_get_selected_shape(get_drawing(driver)) == find(driver, "Умн"));
  kl_driver_press(driver, "F9");
  KL_WAIT(driver, kl_drawing_find_paused(get_drawing(driver)) == find(driver, "Умн"));
  kl_driver_shoot(driver, "drawing");
  kl_driver_press(driver, "shift+F5 ctrl+s");
  g_autofree char *text = dup_text(driver);
  KL_WAIT(driver, kl_driver_file_is(driver, "main.xml", text));
}

static void test_rewiring(KlDriver *driver, const void *data) {
  open_empty(driver);
  type_sum(driver);
  point(driver, shift(get_middle(driver, "5"), 0, 70), "click 1");
  enter(driver, "\"text\"");
  KL_WAIT(driver, find(driver, "\"text\"") != NULL);
  g_autofree char *before = dup_text(driver);
  kl_driver_set_style("dark");
  pull(driver, get_output(driver, "\"text\""), get_input(driver, "АВ1", 0));
  KL_WAIT(driver, says(driver, "but the input takes"));
  kl_driver_shoot(driver, "drawing-misfit");
  point(driver, get_input(driver, "АВ1", 0), "mouseup 1");
  KL_WAIT(driver, says(driver, "Not done"));
  g_assert_true(has_text(driver, before));

  drag(driver, get_input(driver, "Слож", 1), get_input(driver, "АВ1", 0));
  KL_WAIT(driver, is_wired(driver, "5", "АВ1", 0));
  g_assert_false(is_wired(driver, "5", "Слож", 1));
  KL_WAIT(driver, find(driver, "Слож")->error != NULL);
  kl_driver_press(driver, "ctrl+z");
  KL_WAIT(driver, has_text(driver, before) && find(driver, "Слож")->error == NULL);

  KlRect box = find(driver, "АВ1")->rect;
  pull(driver, get_middle(driver, "АВ1"), shift(get_middle(driver, "АВ1"), 22, 58));
  KL_WAIT(driver, find(driver, "АВ1")->rect.y == box.y + 60);
  kl_driver_press(driver, "Escape");
  point(driver, get_middle(driver, "Слож"), "mouseup 1");
  KL_WAIT(driver, find(driver, "АВ1")->rect.y == box.y);
  drag(driver, get_middle(driver, "АВ1"), shift(get_middle(driver, "АВ1"), 22, 58));
  KL_WAIT(driver, find(driver, "АВ1")->element->position.y == box.y + 60);
  g_assert_cmpfloat(find(driver, "АВ1")->element->position.x, ==, box.x + 20);

  drag(driver, shift(get_middle(driver, "ВА1"), -50, -40), get_middle(driver, "5"));
  KL_WAIT(driver, kl_drawing_get_selection(get_drawing(driver))->len == 2);
  point(driver, get_middle(driver, "Слож"), "keydown shift click 1 keyup shift");
  KL_WAIT(driver, kl_drawing_get_selection(get_drawing(driver))->len == 3);
  point(driver, get_input(driver, "Слож", 0), "click 3");
  KL_WAIT(driver, kl_driver_find(driver, "GtkPopoverMenu", "Delete") != NULL);
  kl_driver_shoot(driver, "drawing-menu");
  kl_driver_click(driver, driver->window, "GtkModelButton", "Negate");
  KL_WAIT(driver, find(driver, "Слож")->inputs[0].is_negated);
  kl_driver_set_style("system");
  kl_driver_press(driver, "ctrl+s");
  KL_WAIT(driver, !kl_document_is_modified(kl_drawing_get_document(get_drawing(driver))));
}

static void test_palette_and_comment(KlDriver *driver, const void *data) {
  open_empty(driver);
  GtkWidget *palette = kl_driver_find(driver, "KlStencilList", NULL);
  kl_driver_point(driver, kl_driver_find_in(palette, "GtkListBoxRow", "Comment"), 40, 8,
                  "click --repeat 2 --delay 60 1");
  KL_WAIT(driver, is_prompting(driver));
  kl_driver_type(driver, "a < b & c");
  kl_driver_press(driver, "ctrl+Return");
  KL_WAIT(driver, find(driver, "a < b & c") != NULL);
  KlRect rect = find(driver, "a < b & c")->rect;
  KlSpot corner = { rect.x + rect.width, rect.y + rect.height };
  drag(driver, corner, shift(corner, 62, 38));
  KL_WAIT(driver, find(driver, "a < b & c")->element->size.x == rect.width + 60);
  g_assert_cmpfloat(find(driver, "a < b & c")->element->size.y, ==, rect.height + 40);
  point(driver, get_middle(driver, "a < b & c"), "click --repeat 2 --delay 60 1");
  KL_WAIT(driver, is_prompting(driver));
  kl_driver_type(driver, "!");
  point(driver, in_view(driver, 10, 10), "click 1");
  KL_WAIT(driver, find(driver, "a < b & c!") != NULL);

  kl_driver_click(driver, palette, "GtkListBoxRow", "Elements");
  KL_WAIT(driver, kl_driver_find_in(palette, "GtkListBoxRow", "Comment") == NULL);
  kl_driver_click(driver, palette, "GtkListBoxRow", "Logic");
  KL_WAIT(driver, kl_driver_find_in(palette, "GtkListBoxRow", "And") != NULL);
  kl_driver_press(driver, "Down Return");
  KL_WAIT(driver, find(driver, "И") != NULL);
  g_assert_false(kl_rect_meets(find(driver, "И")->rect, find(driver, "a < b & c!")->rect));
  kl_driver_press(driver, "ctrl+Left");
  enter(driver, "permit_x");
  KL_WAIT(driver, is_wired(driver, "permit_x", "И", 0));
  g_assert_cmpstr(get_scene(driver)->diagram->variables.items[0].name, ==, "permit_x");
  g_assert_cmpint(get_scene(driver)->diagram->variables.items[0].type, ==, KL_TYPE_BOOL);
  kl_driver_shoot(driver, "drawing-palette");
  kl_driver_press(driver, "alt+p alt+p");
  KL_WAIT(driver, !gtk_widget_get_mapped(palette));
  kl_driver_press(driver, "ctrl+s");
  KL_WAIT(driver, !kl_document_is_modified(kl_drawing_get_document(get_drawing(driver))));
}

static void test_undo_and_clipboard(KlDriver *driver, const void *data) {
  open_empty(driver);
  KlDocument *document = kl_drawing_get_document(get_drawing(driver));
  g_autofree char *empty = dup_text(driver);
  type_sum(driver);
  g_autofree char *sum = dup_text(driver);
  kl_driver_press(driver, "ctrl+s ctrl+a ctrl+c ctrl+v");
  KL_WAIT(driver, get_scene(driver)->shapes->len == 8 && get_scene(driver)->wires->len == 6);
  const GPtrArray *shapes = get_scene(driver)->shapes;
  for (guint i = 0; i < 4 * 4; i++)
    g_assert_false(kl_rect_meets(((const KlSceneShape *)shapes->pdata[i / 4])->rect,
                                 ((const KlSceneShape *)shapes->pdata[4 + i % 4])->rect));
  g_assert_true(kl_document_is_modified(document));
  kl_driver_press(driver, "ctrl+x");
  KL_WAIT(driver, get_scene(driver)->shapes->len == 4);
  kl_driver_press(driver, "ctrl+z");
  KL_WAIT(driver, get_scene(driver)->shapes->len == 8);
  kl_driver_press(driver, "ctrl+z");
  KL_WAIT(driver, has_text(driver, sum) && !kl_document_is_modified(document));

  /* As an edit of the XML in another tab would. */
  g_autofree char *annotated = g_strconcat(sum, "<!-- note -->\n", NULL);
  kl_document_set_text(document, annotated);
  kl_driver_press(driver, "ctrl+a Delete");
  KL_WAIT(driver, get_scene(driver)->shapes->len == 0);
  kl_driver_press(driver, "ctrl+z");
  KL_WAIT(driver, has_text(driver, annotated));
  kl_driver_press(driver, "ctrl+z ctrl+z ctrl+z ctrl+z ctrl+z ctrl+z");
  KL_WAIT(driver, has_text(driver, empty) && says(driver, "nothing to undo"));
  kl_driver_press(driver, "ctrl+shift+z ctrl+y ctrl+y ctrl+y");
  KL_WAIT(driver, has_text(driver, sum) && !kl_document_is_modified(document));

  gdk_clipboard_set_text(gtk_widget_get_clipboard(GTK_WIDGET(driver->window)), "no diagram");
  kl_driver_press(driver, "ctrl+v");
  KL_WAIT(driver, says(driver, "Not done"));
  g_assert_true(has_text(driver, sum));
}

static void test_keyboard(KlDriver *driver, const void *data) {
  open_empty(driver);
  type_sum(driver);
  kl_driver_press(driver, "alt+Left alt+i ctrl+Left ctrl+Down ctrl+Down Return");
  KL_WAIT(driver, says(driver, "Enter joins") && !says(driver, "ВА1"));
  kl_driver_press(driver, "Up");
  KL_WAIT(driver, says(driver, "ВА1"));
  kl_driver_shoot(driver, "drawing-keys");
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, is_wired(driver, "ВА1", "Слож", 2));
  kl_driver_press(driver, "ctrl+Up ctrl+Left F2");
  answer(driver, "100");
  KL_WAIT(driver, is_wired(driver, "100", "Слож", 1));
  double x = find(driver, "100")->rect.x;
  kl_driver_press(driver, "Left Left");
  KL_WAIT(driver, find(driver, "100")->rect.x == x - 20);
  kl_driver_press(driver, "alt+e");
  KL_WAIT(driver, says(driver, "select one block"));
  kl_driver_press(driver, "alt+l ctrl+s F5");
  KL_WAIT(driver, has_value(driver, "АВ1", 7 + 100 + 7));

  kl_driver_press(driver, "F2");
  answer(driver, "-20");
  kl_driver_press(driver, "ctrl+s ctrl+F6");
  KL_WAIT(driver, has_value(driver, "АВ1", 7 - 20 + 7));
}

static const KlFbdElement *get_sum(KlDriver *driver) { return find(driver, "Слож")->element; }

static void test_commands(KlDriver *driver, const void *data) {
  open_empty(driver);
  type_sum(driver);
  g_autofree char *sum = dup_text(driver);
  kl_driver_press(driver, "alt+Left alt+e");
  KL_WAIT(driver, get_sum(driver)->input_count == 3 && get_sum(driver)->output_count == 2);
  kl_driver_press(driver, "ctrl+Left alt+r");
  KL_WAIT(driver, get_sum(driver)->inputs[0].edge == KL_EDGE_RISING);
  kl_driver_press(driver, "Escape alt+e ctrl+Left alt+d");
  KL_WAIT(driver, get_sum(driver)->input_count == 2 && get_sum(driver)->inputs[0].is_marked_delay);
  kl_driver_press(driver, "Delete");
  KL_WAIT(driver, !get_sum(driver)->inputs[0].is_wired);
  kl_driver_press(driver, "alt+o");
  enter(driver, "first");
  KL_WAIT(driver, kl_driver_find(driver, "GtkPopover", "whole number") != NULL);
  kl_driver_press(driver, "ctrl+a");
  answer(driver, "4");
  KL_WAIT(driver, get_sum(driver)->order == 4);
  kl_driver_press(driver, "alt+a F2");
  answer(driver, "total");
  KL_WAIT(driver,
          get_sum(driver)->order == 0 && g_str_equal(get_sum(driver)->instance_name, "total"));
  kl_driver_press(driver, "Escape ctrl+shift+Right alt+4");
  KL_WAIT(driver, find(driver, "АВ1")->rect.y == find(driver, "Слож")->rect.y);
  kl_driver_press(driver, "ctrl+d");
  KL_WAIT(driver, get_scene(driver)->shapes->len == 6);
  kl_driver_press(driver, "shift+F2");
  answer(driver, "Sums");
  KL_WAIT(driver, g_str_equal(get_scene(driver)->diagram->name, "Sums"));
  for (int i = 0; i < 11; i++)
    kl_driver_press(driver, "ctrl+z");
  KL_WAIT(driver, has_text(driver, sum));
  kl_driver_press(driver, "ctrl+s");
  KL_WAIT(driver, kl_driver_file_is(driver, "main.xml", sum));
}

static void set_layout(const char *layout) {
  g_autofree char *command = g_strconcat("setxkbmap ", layout, NULL);
  int status = 0;
  g_assert_true(g_spawn_command_line_sync(command, NULL, NULL, &status, NULL));
  g_assert_cmpint(status, ==, 0);
}

/* By their codes, the keys are B, I, Z and S; the Russian layout has И on the first. */
static void test_russian_layout(KlDriver *driver, const void *data) {
  open_empty(driver);
  set_layout("ru,us");
  kl_driver_press(driver, "56 Return");
  KL_WAIT(driver, find(driver, "И") != NULL);
  kl_driver_press(driver, "alt+31");
  KL_WAIT(driver, find(driver, "И")->input_count == 3);
  kl_driver_press(driver, "ctrl+52 ctrl+39");
  KL_WAIT(driver, find(driver, "И")->input_count == 2 &&
                      !kl_document_is_modified(kl_drawing_get_document(get_drawing(driver))));
  set_layout("us");
}

static void test_nested_block(KlDriver *driver, const void *data) {
  open_empty(driver);
  kl_driver_press(driver, "alt+b");
  answer(driver, "Twice");
  KL_WAIT(driver, g_str_equal(get_scene(driver)->diagram->name, "Twice"));
  kl_driver_press(driver, "alt+v");
  enter(driver, "given");
  enter(driver, "result");
  enter(driver, "given");
  KL_WAIT(driver, says(driver, "is taken"));
  kl_driver_press(driver, "Escape shift+Tab shift+Tab shift+Tab shift+Tab shift+Tab space");
  kl_driver_click(driver, kl_driver_find(driver, "KlDiagramVariables", NULL), NULL, "Output");
  KL_WAIT(driver, get_scene(driver)->diagram->variables.items[1].section == KL_FBD_OUTPUT);
  kl_driver_shoot(driver, "drawing-variables");
  kl_driver_press(driver, "alt+v");

  enter(driver, "given");
  KL_WAIT(driver, find(driver, "given") != NULL);
  kl_driver_press(driver, "ctrl+Right");
  enter(driver, "Text in");
  KL_WAIT(driver, kl_driver_find(driver, "GtkPopover", "Ctrl+Enter") != NULL);
  kl_driver_press(driver, "ctrl+End");
  kl_driver_type(driver, " * 2");
  kl_driver_shoot(driver, "drawing-text");
  kl_driver_press(driver, "ctrl+Return ctrl+Right");
  enter(driver, "result");
  KL_WAIT(driver, find(driver, "result") != NULL);

  kl_drawing_show(get_drawing(driver), "Main");
  enter(driver, "Twice");
  KL_WAIT(driver, find(driver, "Twice") != NULL);
  kl_driver_press(driver, "ctrl+Left");
  enter(driver, "BA1");
  enter(driver, "AB1");
  KL_WAIT(driver, is_wired(driver, "Twice", "АВ1", 0));
  kl_driver_press(driver, "ctrl+s F5");
  KL_WAIT(driver, has_value(driver, "АВ1", 2 * 7));
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/drawing/pointer", test_pointer);
  kl_driver_add_test("/drawing/rewiring", test_rewiring);
  kl_driver_add_test("/drawing/palette-and-comment", test_palette_and_comment);
  kl_driver_add_test("/drawing/undo-and-clipboard", test_undo_and_clipboard);
  kl_driver_add_test("/drawing/keyboard", test_keyboard);
  kl_driver_add_test("/drawing/nested-block", test_nested_block);
  kl_driver_add_test("/drawing/commands", test_commands);
  kl_driver_add_test("/drawing/russian-layout", test_russian_layout);
  return g_test_run();
}
