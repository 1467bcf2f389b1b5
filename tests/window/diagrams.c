#include "tests/window/driver.h"
#include "ui/diagram/kl-diagram-picture.h"
#include "ui/model/kl-run-model-forces.h"
#include "ui/panels/kl-work-bar.h"

#define FROM(id) "<connectionPointIn><connection refLocalId='" #id "'/></connectionPointIn>"
#define READ(id, text)                                                   \
  "<inVariable localId='" #id "'><connectionPointOut/><expression>" text \
  "</expression></inVariable>"
#define WRITE(id, text, source) \
  "<outVariable localId='" #id "'>" FROM(source) "<expression>" text "</expression></outVariable>"
#define PIN(name, source) "<variable formalParameter='" name "'>" FROM(source) "</variable>"
#define BLOCK(id, type, name, inputs, output, extra)                                               \
  "<block localId='" #id "' typeName='" type "' instanceName='" name "'><inputVariables>" inputs   \
  "</inputVariables><outputVariables><variable formalParameter='" output "'><connectionPointOut/>" \
  "</variable></outputVariables>" extra "</block>"
#define REAL(section, name) \
  "<" section "><variable name='" name "'><type><REAL/></type></variable></" section ">"

/* АВ1 = (РВ1 + 3) × 2 × 2. The elements share lines, so that only their ids tell them apart. */
// clang-format off
static const char station[] =
  "<project xmlns='http://www.plcopen.org/xml/tc6_0201'><types><pous>"
  "<pou name='Станция' pouType='program'><body><FBD>"
  READ(1, "РВ1")
  READ(2, "3.0")
  BLOCK(3, "Слож", "", PIN("IN1", 1) PIN("IN2", 2), "Выход", "")
  BLOCK(4, "Вдвое", "Первый", PIN("Число", 3), "Итог", "")
  BLOCK(5, "Вдвое", "Второй", PIN("Число", 4), "Итог", "")
  WRITE(6, "АВ1", 5)
  "</FBD></body></pou>"
  "<pou name='Вдвое' pouType='functionBlock'><interface>"
  REAL("inputVars", "Число") REAL("outputVars", "Итог")
  "</interface><body><FBD>"
  READ(11, "Число")
  BLOCK(12, "EXECUTE", "", PIN("а", 11), "б",
        "<addData><data name='urn:klapan:text'><text language='krugol'>"
        "Входные_Переменные Начало Вещ32 а Конец\nВыходные_Переменные Начало Вещ32 б Конец\n"
        "Начало\n  б = а\n  б = б * 2\nКонец</text>"
        "</data></addData>")
  WRITE(13, "Итог", 12)
  "</FBD></body></pou></pous></types></project>\n";
// clang-format on

enum { SUM = 3, FIRST = 4, SECOND = 5, RESULT = 6, FORMULA = 12, INNER_RESULT = 13 };

static KlDiagramTab *get_tab(KlDriver *driver) {
  return KL_DIAGRAM_TAB(kl_driver_find(driver, "KlDiagramTab", NULL));
}

static KlDrawing *get_drawing(KlDriver *driver) {
  return kl_diagram_tab_get_drawing(get_tab(driver));
}
static KlScene *get_scene(KlDriver *driver) { return kl_drawing_get_scene(get_drawing(driver)); }
static KlSceneShape *get_shape(KlDriver *driver, uint64_t id) {
  return kl_drawing_find_shape(get_drawing(driver), id);
}
static KlLook get_look(KlDriver *driver) {
  return kl_live_diagram_get_look(kl_diagram_tab_get_live(get_tab(driver)));
}

static KlRunModel *get_run(KlDriver *driver) {
  return kl_runner_get_run_model(kl_drawing_get_runner(get_drawing(driver)));
}

static bool says(KlDriver *driver, const char *type, const char *text) {
  return kl_driver_find(driver, type, text) != NULL;
}

static bool shows(KlDriver *driver, const char *title) {
  return get_tab(driver) != NULL && g_strcmp0(get_scene(driver)->title, title) == 0;
}

static void open_file(KlDriver *driver, const char *name, const char *text) {
  kl_driver_write(driver, name, text);
  kl_driver_open(driver, name);
}

static void open_station(KlDriver *driver) {
  open_file(driver, "station.xml", station);
  KL_WAIT(driver, shows(driver, "Станция"));
  kl_driver_press(driver, "Home");
}

static bool has_mark(KlDriver *driver, const KlSceneShape *shape, KlMarks mark) {
  KlLook look = get_look(driver);
  return (look.mark_shape(shape, look.data) & mark) != 0;
}

static KlWire *get_wire_into(KlDriver *driver, const KlSceneShape *shape) {
  return kl_scene_index_get_wire(kl_drawing_get_index(get_drawing(driver)), shape->inputs);
}

static bool gets(KlDriver *driver, const KlSceneShape *shape, double number) {
  KlLook look = get_look(driver);
  KlValue value = kl_live_read_wire(&look.live, get_wire_into(driver, shape)).value;
  return value.type != KL_TYPE_NONE && kl_value_to_double(value) == number;
}

static bool is_in_view(KlDriver *driver, KlSpot spot) {
  return kl_rect_meets(kl_canvas_get_view(kl_diagram_tab_get_canvas(get_tab(driver))),
                       kl_rect_around(spot, 0));
}

static KlSpot get_heading(const KlSceneShape *shape) {
  return (KlSpot){ shape->rect.x + shape->rect.width / 2, shape->rect.y + 10 };
}

static bool is_paused_at(KlDriver *driver, const char *instance, uint64_t id) {
  return kl_run_model_is_settled(get_run(driver)) && shows(driver, instance) &&
         has_mark(driver, get_shape(driver, id), KL_MARK_CURRENT) &&
         is_in_view(driver, get_heading(get_shape(driver, id)));
}

static void point_at(KlDriver *driver, KlSpot spot, const char *then) {
  KL_WAIT(driver, is_in_view(driver, spot));
  KlCanvas *canvas = kl_diagram_tab_get_canvas(get_tab(driver));
  GdkRectangle area = kl_canvas_locate(canvas, kl_rect_around(spot, 0));
  kl_driver_point(driver, GTK_WIDGET(canvas), area.x, area.y, then);
}

static void click(KlDriver *driver, const KlSceneShape *shape) {
  point_at(driver, get_heading(shape), "click 1");
  KL_WAIT(driver, kl_drawing_get_selected_shape(get_drawing(driver)) == shape);
}

/* GTK miscounts if another click has only just been made. */
static void click_twice(KlDriver *driver, const KlSceneShape *shape) {
  point_at(driver, get_heading(shape), "sleep 0.5 click --repeat 2 --delay 30 1");
}

static void point_at_wire(KlDriver *driver, uint64_t id, const char *then) {
  KlSpot end = kl_scene_pin_get_spot(get_shape(driver, id)->inputs);
  point_at(driver, (KlSpot){ end.x - 14, end.y }, then);
}

static void choose(KlDriver *driver, const char *item) {
  kl_driver_click(driver, driver->window, "GtkModelButton", item);
}

static void test_values(KlDriver *driver, const void *data) {
  open_station(driver);
  g_assert_null(kl_driver_find(driver, "KlIoPanel", "Выход"));
  kl_driver_press(driver, "F7");
  KL_WAIT(driver, gets(driver, get_shape(driver, SECOND), 6) &&
                      gets(driver, get_shape(driver, RESULT), 12));
  point_at_wire(driver, FIRST, "");
  KL_WAIT(driver, says(driver, "GtkTooltipWindow", "Станция.Слож_3.Выход = 3"));

  point_at_wire(driver, FIRST, "click 3");
  choose(driver, "Set, Force");
  KL_WAIT(driver, says(driver, "KlVariablePopover", "Слож_3.Выход"));
  kl_driver_press(driver, "ctrl+a 1 0");
  kl_driver_click(driver, kl_driver_find(driver, "KlVariablePopover", NULL), "GtkButton", "Force");
  KL_WAIT(driver, kl_run_model_count_forces(get_run(driver)) == 1);
  if (says(driver, "KlVariablePopover", NULL))
    kl_driver_press(driver, "Escape");
  kl_driver_press(driver, "F7");
  KL_WAIT(driver, gets(driver, get_shape(driver, RESULT), 40));
  kl_driver_shoot(driver, "diagram-forced");

  point_at_wire(driver, RESULT, "click 1");
  kl_driver_press(driver, "F12");
  KL_WAIT(driver, says(driver, "KlInquiryPanel", "12 → 40") && shows(driver, "Станция.Второй"));
  g_assert_true(has_mark(driver, get_shape(driver, INNER_RESULT), KL_MARK_HIGHLIGHTED));
  kl_driver_shoot(driver, "diagram-why");
  kl_driver_press(driver, "BackSpace ctrl+F7");
  KL_WAIT(driver, shows(driver, "Станция") && gets(driver, get_shape(driver, RESULT), 12));

  /* Another text has no values, but the old one gets them back. */
  KlDocument *document = kl_drawing_get_document(get_drawing(driver));
  g_autoptr(GString) edited = g_string_new(station);
  g_string_replace(edited, "3.0", "4.0", 1);
  kl_document_set_text(document, edited->str);
  KL_WAIT(driver, says(driver, "KlDiagramTab", "not what is running"));
  g_assert_null(get_look(driver).live.image);
  kl_document_set_text(document, station);
  KL_WAIT(driver, gets(driver, get_shape(driver, RESULT), 12));
}

static void test_navigation(KlDriver *driver, const void *data) {
  open_station(driver);
  g_assert_false(says(driver, "KlLinkList", "Первый"));
  kl_driver_press(driver, "F7");
  click_twice(driver, get_shape(driver, SECOND));
  KL_WAIT(driver,
          shows(driver, "Станция.Второй") && gets(driver, get_shape(driver, INNER_RESULT), 12));
  g_assert_true(says(driver, "KlDiagramTab", "Станция › Второй"));
  kl_driver_press(driver, "BackSpace");
  KL_WAIT(driver, shows(driver, "Станция"));
  g_assert_true(has_mark(driver, get_shape(driver, SECOND), KL_MARK_SELECTED));

  kl_driver_press(driver, "ctrl+f");
  kl_driver_type(driver, "3.0");
  KL_WAIT(driver, says(driver, "KlDiagramTab", "1 of 1") &&
                      has_mark(driver, get_shape(driver, 2), KL_MARK_FOUND));
  kl_driver_press(driver, "Escape ctrl+0 plus");
  KlCanvas *canvas = kl_diagram_tab_get_canvas(get_tab(driver));
  KL_WAIT(driver, kl_canvas_get_zoom(canvas) == 1.25);

  KlSpot before = kl_canvas_to_content(canvas, 100, 80);
  kl_driver_point(driver, GTK_WIDGET(canvas), 100, 80, "keydown ctrl click 4 keyup ctrl");
  KL_WAIT(driver, kl_canvas_get_zoom(canvas) > 1.25);
  g_assert_cmpfloat_with_epsilon(kl_canvas_to_content(canvas, 100, 80).x, before.x, 1);
  kl_driver_point(driver, GTK_WIDGET(canvas), 100, 80,
                  "mousedown 2 mousemove_relative 60 30 mouseup 2");
  KL_WAIT(driver, ABS(kl_canvas_to_content(canvas, 160, 110).y - before.y) < 1);
}

static void test_stepping(KlDriver *driver, const void *data) {
  open_station(driver);
  click(driver, get_shape(driver, FIRST));
  kl_driver_press(driver, "F9 F5");
  KL_WAIT(driver, is_paused_at(driver, "Станция", FIRST));
  g_assert_true(has_mark(driver, get_shape(driver, FIRST), KL_MARK_HAS_BREAKPOINT));
  kl_driver_press(driver, "F9 F11");
  KL_WAIT(driver, is_paused_at(driver, "Станция.Первый", FORMULA));
  kl_driver_press(driver, "F11");
  KL_WAIT(driver, get_look(driver).stepped_line == 4);
  kl_driver_press(driver, "F10");
  KL_WAIT(driver, says(driver, "KlDiagramTab", "б = б * 2") && get_look(driver).stepped_line == 5);
  kl_driver_shoot(driver, "diagram-stepping");
  GtkWidget *stack =
      kl_driver_find_in(kl_driver_find(driver, "KlStackPanel", NULL), "GtkListBox", NULL);
  kl_driver_click(driver, gtk_list_box_get_row_at_index(GTK_LIST_BOX(stack), 2), "GtkListBoxRow",
                  "Первый");
  KL_WAIT(driver, is_paused_at(driver, "Станция", FIRST));
  kl_driver_press(driver, "shift+F11");
  KL_WAIT(driver, is_paused_at(driver, "Станция.Первый", INNER_RESULT));
  kl_driver_press(driver, "shift+F11");
  KL_WAIT(driver, is_paused_at(driver, "Станция", SECOND));
  kl_driver_press(driver, "ctrl+F10");
  KL_WAIT(driver, is_paused_at(driver, "Станция", FIRST));

  /* Running to a block of the second instance passes through the first. */
  click(driver, get_shape(driver, SECOND));
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, shows(driver, "Станция.Второй"));
  click(driver, get_shape(driver, INNER_RESULT));
  kl_driver_press(driver, "F4");
  KL_WAIT(driver, is_paused_at(driver, "Станция.Второй", INNER_RESULT));
}

static void test_breakpoint_scope(KlDriver *driver, const void *data) {
  open_station(driver);
  click(driver, get_shape(driver, SECOND));
  kl_driver_press(driver, "Return");
  KL_WAIT(driver, shows(driver, "Станция.Второй"));
  click(driver, get_shape(driver, INNER_RESULT));
  kl_driver_press(driver, "F9 F5");
  KL_WAIT(driver, is_paused_at(driver, "Станция.Первый", INNER_RESULT));
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, is_paused_at(driver, "Станция.Второй", INNER_RESULT));
  kl_driver_press(driver, "Menu");
  choose(driver, "Only in This Instance");
  KL_WAIT(driver, !says(driver, "GtkPopoverMenu", NULL));

  /* It is remembered, and goes by the element's id wherever that is in the file. */
  gtk_widget_activate_action(GTK_WIDGET(driver->window), "win.close-project", NULL);
  KL_WAIT(driver, get_tab(driver) == NULL);
  g_autofree char *moved = g_strconcat("\n\n", station, NULL);
  open_file(driver, "station.xml", moved);
  KL_WAIT(driver, shows(driver, "Станция"));
  kl_driver_click(driver, driver->window, "GtkToggleButton", "Breakpoints");
  KL_WAIT(driver, says(driver, "KlBreakRow", "Станция.Второй: Итог"));
  kl_driver_press(driver, "F5");
  KL_WAIT(driver, is_paused_at(driver, "Станция.Второй", INNER_RESULT));
}

static void test_mistakes(KlDriver *driver, const void *data) {
  g_autoptr(GString) text = g_string_new(station);
  g_string_replace(text, "АВ1", "Нет", 1);
  open_file(driver, "station.xml", text->str);
  kl_driver_click(driver, kl_driver_find(driver, "KlWorkbench", NULL), "GtkLabel", "“Нет”");
  KL_WAIT(driver, shows(driver, "Станция") &&
                      has_mark(driver, get_shape(driver, RESULT), KL_MARK_SELECTED));
  g_assert_nonnull(get_shape(driver, RESULT)->error);
  g_assert_null(get_shape(driver, SUM)->error);

  kl_document_set_text(kl_drawing_get_document(get_drawing(driver)), "<project>\n<types>");
  KL_WAIT(driver, says(driver, "AdwStatusPage", "station.xml:2"));
  kl_driver_shoot(driver, "diagram-malformed");
  kl_driver_click(driver, get_tab(driver), "GtkButton", "Show as XML");
  KL_WAIT(driver, says(driver, "KlSourceView", NULL));
  kl_driver_press(driver, "ctrl+z ctrl+shift+d");
  KL_WAIT(driver, shows(driver, "Станция"));
}

static const char pump[] = "Программа Насос\n"
                           "Начало\n"
                           "  пв1 = РВ1 + 3\n"
                           "  АВ1 = Вдвое(пв1)\n"
                           "  пв1 = 100\n"
                           "  Если ВД1 {\n"
                           "    ДВ1 = ВД2\n"
                           "  }\n"
                           "Конец\n"
                           "Функция Вдвое\n"
                           "  Входные_Переменные Начало Вещ32 Число Конец\n"
                           "  Выходные_Переменные Начало Вещ32 Итог Конец\n"
                           "Начало\n"
                           "  Итог = Число * 2\n"
                           "Конец\n";

static KlSceneShape *find_titled(KlDriver *driver, const char *title) {
  const GPtrArray *shapes = get_scene(driver)->shapes;
  for (guint i = 0; i < shapes->len; i++)
    if (g_strcmp0(((KlSceneShape *)shapes->pdata[i])->title, title) == 0)
      return shapes->pdata[i];
  return NULL;
}

static void on_exported(void *window, const GError *error) { g_assert_null(error); }

/* What is exported on another thread is the picture of now, with its values. */
static void check_export(KlDriver *driver) {
  KlLiveDiagram *live = kl_diagram_tab_get_live(get_tab(driver));
  KlLook look = { .palette = &kl_palette_light, .live = kl_live_diagram_get_values(live) };
  double zoom = 0;
  g_autoptr(GBytes) expected = kl_scene_export_png(get_scene(driver), &look, &zoom, NULL);
  g_autofree char *path = kl_driver_path(driver, "picture.png");
  KlWorkList *list = kl_work_list_of(driver->window);
  kl_diagram_picture_export(kl_diagram_picture_new(get_drawing(driver), live, KL_PICTURE_PNG),
                            kl_export_new(list, path, on_exported, driver->window));
  KL_WAIT(driver, kl_work_list_is_idle(list));
  g_autoptr(GBytes) written = kl_file_read(path, G_MAXINT, NULL);
  g_assert_true(g_bytes_equal(written, expected));
}

static void test_text(KlDriver *driver, const void *data) {
  open_file(driver, "pump.krg", pump);
  kl_driver_press(driver, "ctrl+shift+d");
  KL_WAIT(driver, shows(driver, "Насос") && !says(driver, "KlSourceView", NULL));
  kl_driver_press(driver, "Home F7");
  /* At the end of the cycle пв1 is 100. */
  KL_WAIT(driver, gets(driver, find_titled(driver, "Вдвое"), 3));
  KL_WAIT(driver, has_mark(driver, find_titled(driver, "ДВ1"), KL_MARK_DIMMED));
  g_assert_false(has_mark(driver, find_titled(driver, "АВ1"), KL_MARK_DIMMED));
  check_export(driver);

  click(driver, find_titled(driver, "АВ1"));
  kl_driver_press(driver, "F9 F5");
  KL_WAIT(driver, has_mark(driver, find_titled(driver, "Вдвое"), KL_MARK_CURRENT));
  g_assert_true(has_mark(driver, find_titled(driver, "Вдвое"), KL_MARK_HAS_BREAKPOINT));
  kl_driver_press(driver, "F11");
  KL_WAIT(driver,
          shows(driver, "Вдвое") && has_mark(driver, find_titled(driver, "Итог"), KL_MARK_CURRENT));
  click_twice(driver, find_titled(driver, "Итог"));
  KL_WAIT(driver, get_tab(driver) == NULL && kl_driver_is_paused_at(driver, 14));
  g_assert_nonnull(kl_break_find_at(kl_driver_get_document(driver), 4));

  kl_driver_click(driver, kl_driver_find(driver, "KlTextViews", NULL), "GtkToggleButton", "Both");
  kl_driver_go_to_line(driver, 7);
  KL_WAIT(driver,
          shows(driver, "Насос") && has_mark(driver, find_titled(driver, "ДВ1"), KL_MARK_SELECTED));
  kl_driver_shoot(driver, "text-and-diagram");
  kl_driver_press(driver, "End BackSpace 7");
  KL_WAIT(driver, find_titled(driver, "ВД7") != NULL);
  g_assert_true(has_mark(driver, find_titled(driver, "ВД7"), KL_MARK_SELECTED));
  kl_canvas_fit(kl_diagram_tab_get_canvas(get_tab(driver)), 0);
  click(driver, find_titled(driver, "РВ1"));
  g_assert_cmpint(kl_driver_get_cursor_line(driver), ==, 3);
}

int main(int argc, char **argv) {
  kl_driver_init(&argc, &argv);
  kl_driver_add_test("/window/diagrams/values", test_values);
  kl_driver_add_test("/window/diagrams/navigation", test_navigation);
  kl_driver_add_test("/window/diagrams/stepping", test_stepping);
  kl_driver_add_test("/window/diagrams/breakpoint-scope", test_breakpoint_scope);
  kl_driver_add_test("/window/diagrams/mistakes", test_mistakes);
  kl_driver_add_test("/window/diagrams/text", test_text);
  return g_test_run();
}
