#include "engine/points/point-table.h"

#include "tests/support/scratch.h"

static KlPointTable *read_table(const char *text, const char *problems) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  KlPointTable *table = kl_point_table_read(kl_scratch_write(scratch, "v.csv", text), diagnostics);
  g_assert_cmpstr(kl_scratch_list(scratch, diagnostics), ==, problems);
  return table;
}

static void assert_analog(const KlPointRow *row) {
  const KlPassport *p = &row->passport;
  g_autofree char *found =
      g_strdup_printf("%u %s %s %s %g %d %d %d %g %g %g %g %g %g %g %g %g %d", row->id.number,
                      row->position, row->description, row->unit, p->analog, p->board, p->input,
                      p->sensor, p->min, p->max, p->signal_min, p->signal_max, p->low_alarm,
                      p->low_warning, p->high_warning, p->high_alarm, p->hysteresis, p->limits_set);
  g_assert_cmpstr(found, ==, "7 PT-1 Напор кПа 1.5 2 3 6 -50 150 0 5 10 20 70 90 0.5 15");
}

static void test_every_column(gconstpointer header) {
  g_autofree char *text =
      g_strconcat(header, "\nва7;PT-1;Напор;кПа;1,5;2;3;6;-50;150;0;5;10;20;70;90;0,5\n",
                  "ВД7;;;;ИСТИНА;;;;;;;;;;;;;2;1,5\nРВ1;;;;;;;;;;;;;;0\n", NULL);
  g_autoptr(KlPointTable) table = read_table(text, "");
  const GPtrArray *rows = kl_point_table_get_rows(table);
  g_assert_cmpuint(rows->len, ==, 3);
  assert_analog(rows->pdata[0]);

  const KlPointRow *discrete = rows->pdata[1];
  g_assert_cmpint(discrete->id.kind, ==, KL_POINT_DISCRETE_INPUT);
  g_assert_true(discrete->passport.discrete);
  g_assert_cmpint(discrete->passport.debounce_mode, ==, 2);
  g_assert_cmpfloat(discrete->passport.debounce_time, ==, 1.5);
  const KlPointRow *bare = rows->pdata[2];
  g_assert_cmpstr(bare->unit, ==, "");
  g_assert_cmpfloat(bare->passport.max, ==, 100);
  g_assert_cmpint(bare->passport.limits_set, ==, KL_LIMIT_HIGH_WARNING);
}

static void test_errors(void) {
  static const char *const cases[][2] = {
    { "name\nВА1\nВД1\nва01\n", "4:1 duplicate-row" },
    { "name,unit\nпв1\n,кПа\nВА10001\n", "2:1 bad-name; 3:1 bad-name; 4:1 limit" },
    { "name,min,Мин\n", "1:10 duplicate-column" },
    { "name,board,hysteresis\nВА1,256,-1\n", "2:5 bad-value; 2:9 bad-value" },
    { "name,debounce_mode,initial\nВД1,6,2\n", "2:5 bad-value; 2:7 bad-value" },
    { "name,min\nВА1,100\nВА2,nan\n", "2:5 empty-range; 3:5 bad-value" },
    { "name,low_alarm,high_alarm\nВА1,5,4\n", "2:7 limit-order" },
  };
  for (size_t i = 0; i < G_N_ELEMENTS(cases); i++)
    g_assert_null(read_table(cases[i][0], cases[i][1]));
}

static void test_warnings(void) {
  g_autoptr(KlPointTable) table = read_table(
      "name,mx,max\nBA1\nДВ1,,5\n", "1:6 unknown-column; 2:1 look-alike; 3:6 ignored-cell");
  g_assert_cmpuint(kl_point_table_get_rows(table)->len, ==, 2);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_data_func("/point-table/english",
                       "Name;position;description;unit;initial;board;input;sensor;min;max;"
                       "signal_min;signal_max;low_alarm;low_warning;High Warning;high_alarm;"
                       "hysteresis;debounce_mode;debounce_time",
                       test_every_column);
  g_test_add_data_func("/point-table/russian",
                       "ИМЯ;Позиция;Описание;Ед. изм.;Начальное значение;№ платы;Вход;Тип датчика;"
                       "Начало шкалы;Конец шкалы;Начало сигнала;Конец сигнала;НАГ;НПГ;ВПГ;ВАГ;"
                       "Гистерезис;Режим дребезга;Время дребезга",
                       test_every_column);
  g_test_add_data_func("/point-table/russian-in-full",
                       "Переменная;Позиция;Наименование;Единица измерения;Начальное значение;"
                       "Номер платы;Номер входа/выхода;Тип датчика;Нижняя граница шкалы;"
                       "Верхняя граница шкалы;Сигнал мин.;Сигнал макс.;"
                       "Нижняя предаварийная граница;Нижняя предупредительная граница;"
                       "Верхняя предупредительная граница;Верхняя предаварийная граница;"
                       "Гистерезис;Режим защиты от дребезга;Время защиты от дребезга",
                       test_every_column);
  g_test_add_func("/point-table/errors", test_errors);
  g_test_add_func("/point-table/warnings", test_warnings);
  return g_test_run();
}
