/* The event log's model, with no display. */
#include "tests/support/scratch.h"
#include "tests/ui/run-bench.h"
#include "ui/model/kl-event-export.h"
#include "ui/panels/kl-event-selection.h"
#include "ui/panels/kl-event-sounds.h"

#include <string.h>

static guint count_shown(KlEventList *list) { return g_list_model_get_n_items(G_LIST_MODEL(list)); }

static void record(KlEventList *list, KlEvent *events, guint count, uint64_t dropped) {
  g_autoptr(GPtrArray) array = g_ptr_array_new();
  for (guint i = 0; i < count; i++)
    g_ptr_array_add(array, &events[i]);
  kl_event_list_record(
      list,
      &(KlReport){ .kept_cycles = KL_ALL_CYCLES, .events = array, .events_dropped = dropped });
}

static KlEvent make_event(KlStatus status, const char *position, const char *text) {
  return (KlEvent){ .status = status, .position = (char *)position, .text = (char *)text };
}

static guint sift(KlEventList *list, KlEventFilter filter) {
  kl_event_list_set_filter(list, filter);
  KL_BENCH_WAIT(!kl_event_list_is_sifting(list));
  return count_shown(list);
}

/* One event in a thousand is an alarm. */
static void add_thousands(KlEventList *list, int thousands) {
  KlEvent events[1000] = { make_event(KL_STATUS_NEW_ALARM, "PT-101", "Давление ВЫШЕ нормы") };
  for (size_t i = 1; i < G_N_ELEMENTS(events); i++)
    events[i] = make_event(KL_STATUS_USER, "", "шаг");
  for (int i = 0; i < thousands; i++)
    record(list, events, G_N_ELEMENTS(events), 0);
}

static void test_the_operator_has_no_backstage_rows(void) {
  g_autoptr(KlEventList) whole = kl_event_list_new();
  KlEvent events[] = { make_event(KL_STATUS_NEW_WARNING, "PT-101", "high"),
                       make_event(KL_STATUS_NEW_ALARM, "Н1", "injected") };
  events[1].is_backstage = true;
  record(whole, events, G_N_ELEMENTS(events), 0);
  g_autoptr(KlEventList) seen = kl_event_list_new_for_operator(whole);
  record(whole, events, G_N_ELEMENTS(events), 0);
  g_assert_cmpuint(sift(seen, (KlEventFilter){ .text = "injected" }), ==, 0);
  g_assert_cmpuint(sift(seen, (KlEventFilter){ .only_new = true }), ==, 2);
  g_assert_cmpuint(count_shown(whole), ==, 4);
  g_assert_cmpuint(kl_event_list_count_all(seen), ==, 2);
  g_assert_cmpuint(kl_event_list_count_new(seen), ==, 2);
  g_assert_cmpint(kl_event_list_get_sound(seen), ==, KL_SOUND_WARNING);
  g_assert_cmpint(kl_event_list_get_sound(whole), ==, KL_SOUND_ALARM);

  uint64_t row = kl_event_list_get_row(seen, 1);
  g_assert_cmpuint(row, ==, 2);
  g_hash_table_unref(kl_event_list_acknowledge(whole, &row, 1));
  g_assert_cmpuint(count_shown(seen), ==, 1);
  kl_event_list_clear(whole);
  g_assert_cmpuint(count_shown(seen), ==, 0);
  g_assert_cmpuint(kl_event_list_count_all(seen), ==, 0);
  g_clear_object(&seen);
  g_assert_false(kl_event_list_has_operator(whole));
}

static void test_a_million_rows(void) {
  g_autoptr(KlEventList) list = kl_event_list_new();
  add_thousands(list, 1002);
  g_assert_cmpuint(count_shown(list), ==, 1000000);
  g_assert_cmpuint(kl_event_list_count_dropped(list), ==, 2000);
  g_assert_cmpuint(kl_event_list_count_new(list), ==, 1000);

  /* The search takes many turns of the main loop, finds the newest first, and lets rows roll. */
  kl_event_list_set_filter(list, (KlEventFilter){ .text = " выше  pt-1 " });
  g_assert_cmpuint(count_shown(list), ==, 0);
  KL_BENCH_WAIT(count_shown(list) > 0);
  g_assert_cmpuint(count_shown(list), <, 50);
  g_assert_cmpuint(kl_event_list_get_row(list, count_shown(list) - 1), ==, 1001000);
  add_thousands(list, 3);
  KL_BENCH_WAIT(!kl_event_list_is_sifting(list));
  g_assert_cmpuint(count_shown(list), ==, 1000);
  g_assert_cmpuint(kl_event_list_get_row(list, 0), ==, 5000);

  g_assert_cmpuint(sift(list, (KlEventFilter){ .hidden = 1U << KL_STATUS_NEW_ALARM }), ==, 999000);
  g_assert_cmpuint(sift(list, (KlEventFilter){ .only_new = true }), ==, 1000);
  kl_event_list_acknowledge_all(list);
  g_assert_cmpuint(count_shown(list), ==, 0);

  sift(list, (KlEventFilter){ 0 });
  g_autoptr(GtkSelectionModel) selection = kl_event_selection_new(G_LIST_MODEL(list));
  gtk_selection_model_select_range(selection, 500, 999000, TRUE);
  add_thousands(list, 1);
  g_assert_true(gtk_selection_model_is_selected(selection, 998499));
  g_assert_false(gtk_selection_model_is_selected(selection, 998500));
}

static void mirror(GListModel *list, guint position, guint removed, guint added, GArray *rows) {
  if (removed > 0)
    g_array_remove_range(rows, position, removed);
  for (guint i = position; i < position + added; i++) {
    g_autoptr(KlEventItem) item = g_list_model_get_item(list, i);
    g_array_insert_val(rows, i, item->row);
  }
  g_assert_cmpuint(rows->len, ==, g_list_model_get_n_items(list));
}

enum { STEPS = 1500 };

typedef struct {
  KlEvent events[STEPS];
  bool is_new[STEPS];
  guint first, end;
} Plain;

static void acknowledge_point(Plain *plain, uint32_t point) {
  for (guint i = plain->first; i < plain->end; i++)
    plain->is_new[i] &= point == 0 || plain->events[i].point != point;
}

static void add_any(Plain *plain, KlEventList *list, GRand *random) {
  KlEvent event =
      make_event(g_rand_int_range(random, 1, 12), "", g_rand_boolean(random) ? "Ёлка" : "дуб");
  event.point = g_rand_int_range(random, 0, 4);
  event.acknowledges = g_rand_int_range(random, 0, 10) == 0;
  if (event.acknowledges)
    acknowledge_point(plain, event.point);
  plain->is_new[plain->end] = strchr("\1\2\3\4\10\11\13", (int)event.status) != NULL;
  plain->events[plain->end++] = event;
  record(list, &event, 1, 0);
}

/* A view that follows only the signals sees what a plain array says it should. */
static void test_agrees_with_a_plain_array(void) {
  g_autoptr(GRand) random = g_rand_new_with_seed(4);
  g_autoptr(KlEventList) list = kl_event_list_new();
  g_autoptr(GArray) seen = g_array_new(FALSE, FALSE, sizeof(uint64_t));
  g_autofree Plain *plain = g_new0(Plain, 1);
  KlEventFilter filter = { 0 };
  g_signal_connect(list, "items-changed", G_CALLBACK(mirror), seen);
  for (int step = 0; step < STEPS; step++) {
    int choice = g_rand_int_range(random, 0, 200);
    if (choice == 0) {
      kl_event_list_clear(list);
      plain->first = plain->end;
    } else if (choice < 20) {
      filter = (KlEventFilter){ choice & 1 ? g_rand_int(random) : 0, choice & 2,
                                choice & 4 ? "елк" : "" };
      sift(list, filter);
    } else if (choice < 50 && plain->end > plain->first) {
      uint64_t row = g_rand_int_range(random, (int)plain->first, (int)plain->end);
      g_hash_table_unref(kl_event_list_acknowledge(list, &row, 1));
      acknowledge_point(plain, plain->is_new[row] ? plain->events[row].point : 0);
      plain->is_new[row] = false;
    } else {
      add_any(plain, list, random);
    }
    guint shown = 0, new_count = 0;
    for (guint i = plain->first; i < plain->end; i++) {
      new_count += plain->is_new[i];
      if (!(filter.hidden >> plain->events[i].status & 1) &&
          (plain->is_new[i] || !filter.only_new) &&
          (g_strcmp0(filter.text, "елк") != 0 || g_str_equal(plain->events[i].text, "Ёлка")))
        g_assert_cmpuint(g_array_index(seen, uint64_t, shown++), ==, i);
    }
    g_assert_cmpuint(seen->len, ==, shown);
    g_assert_cmpuint(kl_event_list_count_new(list), ==, new_count);
  }
}

static void test_a_gap_is_marked(void) {
  g_autoptr(KlEventList) list = kl_event_list_new();
  KlEvent event = make_event(KL_STATUS_NEW_ALARM, "", "a");
  record(list, &event, 1, 0);
  record(list, &event, 1, 77);
  g_autoptr(KlEventItem) gap = g_list_model_get_item(G_LIST_MODEL(list), 1);
  g_assert_true(g_str_has_suffix(gap->event->text, ": 77"));
  g_assert_cmpuint(kl_event_list_count_new(list), ==, 2);
}

static KlBenchExport begin_export(KlEventList *list, const char *path) {
  KlBenchExport export = kl_bench_export_to(path);
  kl_event_export(list, export.export);
  return export;
}

static bool export(KlEventList *list, const char *path) {
  return kl_bench_finish_export(begin_export(list, path));
}

static void test_export(void) {
  g_autoptr(KlScratch) scratch = kl_scratch_new();
  g_autoptr(KlEventList) list = kl_event_list_new();
  KlEvent events[] = { make_event(KL_STATUS_NEW_ALARM, "@A1", "=SUM(1,\"2\")"),
                       make_event(KL_STATUS_SETTING, "", "hidden"),
                       make_event(KL_STATUS_USER, "", "две\nстроки") };
  record(list, events, G_N_ELEMENTS(events), 0);
  kl_event_list_set_filter(list, (KlEventFilter){ .hidden = 1U << KL_STATUS_SETTING });
  kl_bench_cancel_export(begin_export(list, kl_scratch_write(scratch, "log.csv", "old")));
  g_assert_cmpstr(kl_scratch_read(scratch, "log.csv"), ==, "old");
  g_assert_true(export(list, kl_scratch_path(scratch, "log.csv")));
  g_assert_cmpstr(kl_scratch_read(scratch, "log.csv"), ==,
                  "\uFEFFtime,status,position,text,count,unacknowledged\n"
                  "1970-01-01T00:00:00.000,Авария1,'@A1,\"'=SUM(1,\"\"2\"\")\",1,1\n"
                  "1970-01-01T00:00:00.000,Пользователь,,\"две\nстроки\",1,0\n");
  g_assert_false(export(list, kl_scratch_path(scratch, "missing/log.csv")));
}

#define TWO_WARNINGS "ВА1.а14 = 70 ВА2.а14 = 70 ВА1 = 80 ВА2 = 80 пл1 = СПГ() "

static void test_acknowledging_reaches_the_points(void) {
  g_autoptr(KlRunModel) model = kl_bench_new(TWO_WARNINGS);
  KlEventList *list = kl_run_model_get_events(model);
  kl_bench_resume(model, KL_RESUME_CYCLE);
  g_assert_cmpuint(kl_event_list_count_new(list), ==, 2);
  for (guint i = 0; i < 2; i++) {
    uint64_t row = kl_event_list_get_row(list, i);
    kl_run_model_acknowledge(model, &row, 1);
    kl_bench_resume(model, KL_RESUME_CYCLE);
    g_assert_cmpfloat(kl_bench_get(model, "пл1"), ==, i == 0);
  }
  kl_run_model_stop(model);
  kl_bench_resume(model, KL_RESUME_CYCLE);
  kl_run_model_acknowledge_all(model);
  kl_bench_resume(model, KL_RESUME_CYCLE);
  g_assert_cmpfloat(kl_bench_get(model, "пл1"), ==, 0);
}

static void test_a_program_acknowledges_rows(void) {
  g_autoptr(KlRunModel) model = kl_bench_new(TWO_WARNINGS "Квит(1, 1)");
  KlEventList *list = kl_run_model_get_events(model);
  for (int i = 0; i < 4; i++)
    kl_bench_resume(model, KL_RESUME_CYCLE);
  g_assert_cmpuint(count_shown(list), ==, 3);
  g_assert_cmpuint(sift(list, (KlEventFilter){ .only_new = true }), ==, 1);
  g_autoptr(KlEventItem) item = g_list_model_get_item(G_LIST_MODEL(list), 0);
  g_assert_cmpstr(item->event->position, ==, "ВА2");
}

static void test_the_most_urgent_class_sounds(void) {
  g_autoptr(KlRunModel) model =
      kl_bench_new("пц1 = 1 / пц2 Если пл1 { Сообщение3(301, 1, \"\", 1, 2) }");
  g_autoptr(KlEventSounds) sounds = kl_event_sounds_new(model);
  kl_bench_resume(model, KL_RESUME_CYCLE);
  g_assert_cmpint(kl_event_sounds_get_class(sounds), ==, KL_SOUND_DIAGNOSTIC);
  kl_bench_set(model, "пл1", 1);
  kl_bench_resume(model, KL_RESUME_CYCLE);
  g_assert_cmpint(kl_event_sounds_get_class(sounds), ==, KL_SOUND_WARNING);
  kl_event_sounds_set_muted(sounds, true);
  g_assert_cmpint(kl_event_sounds_get_class(sounds), ==, KL_SOUND_NONE);
  kl_event_sounds_set_muted(sounds, false);
  g_assert_cmpint(kl_event_sounds_get_class(sounds), ==, KL_SOUND_WARNING);
  /* No sound driver has the name that main() gives. */
  KL_BENCH_WAIT(kl_event_sounds_get_problem(sounds) != NULL);
  kl_run_model_acknowledge_all(model);
  g_assert_cmpint(kl_event_sounds_get_class(sounds), ==, KL_SOUND_NONE);
}

int main(int argc, char **argv) {
  g_setenv("TZ", "UTC", TRUE);
  g_setenv("CANBERRA_DRIVER", "absent", TRUE);
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/events/a-million-rows", test_a_million_rows);
  g_test_add_func("/events/agrees-with-a-plain-array", test_agrees_with_a_plain_array);
  g_test_add_func("/events/a-gap-is-marked", test_a_gap_is_marked);
  g_test_add_func("/events/the-operator-has-no-backstage-rows",
                  test_the_operator_has_no_backstage_rows);
  g_test_add_func("/events/export", test_export);
  g_test_add_func("/events/acknowledging-reaches-the-points",
                  test_acknowledging_reaches_the_points);
  g_test_add_func("/events/a-program-acknowledges-rows", test_a_program_acknowledges_rows);
  g_test_add_func("/events/the-most-urgent-class-sounds", test_the_most_urgent_class_sounds);
  return g_test_run();
}
