#include "engine/debug/why.h"

#include "tests/debug/desk.h"

/* Follows the names, each an operand of the answer before, and gives the last answer. */
static const char *ask(Desk *desk, const char *names) {
  g_auto(GStrv) chain = g_strsplit(names, " ", -1);
  KlMoment origin = desk_get_moment(desk), from = origin;
  for (char **name = chain; *name != NULL; name++) {
    g_autoptr(KlWhy) why = kl_debugger_why(desk->debugger, kl_rig_find(desk->rig, *name), from);
    g_autofree char *line = kl_why_format(why, *name);
    g_string_assign(desk->text, line);
    guint i = 0;
    while (name[1] != NULL && i < why->operands->len &&
           !g_str_equal(g_array_index(why->operands, KlOperand, i).name, name[1]))
      i++;
    if (name[1] != NULL) {
      g_assert_cmpuint(i, <, why->operands->len);
      from = g_array_index(why->operands, KlOperand, i).moment;
    }
  }
  g_assert_true(kl_moment_equals(desk_get_moment(desk), origin));
  return desk->text->str;
}

static Desk *start(void) {
  return desk_new(
      kl_rig_new("Программа Главная Начало\n"                                           /* 1 */
                 "  пц1 = пц1 + 1\n"                                                    /* 2 */
                 "  пл1 = пц1 = 7\n"                                                    /* 3 */
                 "  Если пл1 {\n"                                                       /* 4 */
                 "    пв1 = пв1 + Вдвое(ВА1) }\n"                                       /* 5 */
                 "  пл1 = 0  пв2 = пв3\n"                                               /* 6 */
                 "Конец\n"                                                              /* 7 */
                 "Функция Вдвое Входные_Переменные Начало Вещ32 х Конец\n"              /* 8 */
                 "Выходные_Переменные Начало Вещ32 у Конец Начало у = х * 2 Конец\n")); /* 9 */
}

static void test_chain_of_statements(void) {
  g_autoptr(Desk) desk = start();
  desk_seek(desk, 2);
  desk_write(desk, "ВА1", 1.5);
  desk_seek(desk, 40);
  g_assert_cmpstr(
      ask(desk, "пв1"), ==,
      "пв1 changed from 0 to 3 at test.krg:5 in cycle 7; пв1=0, Вдвое.у=3, ВА1=1.5, пл1=1");
  g_assert_cmpstr(ask(desk, "пл1"), ==, "пл1 changed from 1 to 0 at test.krg:6 in cycle 7");
  g_assert_cmpstr(ask(desk, "пв1 пл1"), ==,
                  "пл1 changed from 0 to 1 at test.krg:3 in cycle 7; пц1=7");
  g_assert_cmpstr(ask(desk, "пв1 Вдвое.у Вдвое.х ВА1"), ==,
                  "ВА1 changed from 0 to 1.5 by a write from outside in cycle 3");
  g_assert_cmpstr(ask(desk, "пв2"), ==, "пв2 has been 0 since the start of the history");
  g_autoptr(KlWhy) why =
      kl_debugger_why(desk->debugger, kl_rig_find(desk->rig, "пв1"), desk_get_moment(desk));
  kl_debugger_seek(desk->debugger, why->moment);
  g_assert_cmpstr(desk_where(desk), ==, "7:5");
}

static void test_what_was_just_entered(void) {
  g_autoptr(Desk) desk = start();
  desk_write(desk, "пв3", 4);
  g_assert_cmpstr(ask(desk, "пв3"), ==,
                  "пв3 changed from 0 to 4 by a write from outside in cycle 1");
  desk_force(desk, "ВА1", 2);
  g_assert_cmpstr(ask(desk, "ВА1"), ==, "ВА1 changed from 0 to 2 by a force in cycle 1");
  desk_seek(desk, 4);
  desk_force(desk, "пв3", 5);
  g_assert_cmpstr(ask(desk, "пв3"), ==, "пв3 changed from 4 to 5 by a force in cycle 5");
  desk_go(desk, KL_RESUME_STEP_OVER, 2);
  g_assert_cmpstr(ask(desk, "пц1"), ==, "пц1 changed from 4 to 5 at test.krg:2 in cycle 5; пц1=4");
  desk_write(desk, "пц1", 9);
  g_assert_cmpstr(ask(desk, "пц1"), ==,
                  "пц1 changed from 5 to 9 by a write from outside in cycle 5");
}

static void test_through_the_plant(void) {
  g_autoptr(Desk) desk = desk_new(
      kl_plant_rig_new(&(KlPlantRigSetup){ .program = "пц1 = пц1 + 1\nДВ1 = пц1 >= 3\nпл1 = ВД1",
                                           .plant = "<motor name='М' run='ДВ1' running='ВД1'/>",
                                           .table = "name,board,input\nВД1,1,1\nДВ1\n" }));
  desk_seek(desk, 20);
  g_assert_cmpstr(ask(desk, "пл1 ВД1"), ==,
                  "ВД1 changed from 0 to 1 by input processing in cycle 5; ВД1.сигнал=1");
  g_assert_cmpstr(ask(desk, "пл1 ВД1 ВД1.сигнал М.running ДВ1"), ==,
                  "ДВ1 changed from 0 to 1 at main.krg:2 in cycle 3; пц1=3");
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/why/statements", test_chain_of_statements);
  g_test_add_func("/why/entered", test_what_was_just_entered);
  g_test_add_func("/why/plant", test_through_the_plant);
  return g_test_run();
}
