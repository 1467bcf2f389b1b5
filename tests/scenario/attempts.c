/* Keeping attempts, and playing them again. */
#include "engine/state/snapshot.h"
#include "tests/scenario/classroom.h"

#include <signal.h>
#include <sqlite3.h>
#include <sys/wait.h>
#include <unistd.h>

#define SIMPLE                                                                    \
  "title T\nduration 20s\ngoal A\nwhen ДВ1\npoints 7\ngoal B\nwhen АВ1 > 5\n" \
  "limit L\nkeep пц1 < 4\npenalty 1\n"

static KlAttempt *load(const Classroom *room, int64_t id) {
  g_autoptr(GError) error = NULL;
  KlAttempt *attempt = kl_attempts_load(room->attempts, id, &error);
  g_assert_no_error(error);
  return attempt;
}

static void expect_kept(const Classroom *room, int64_t id, const char *summary) {
  g_autoptr(KlAttempt) attempt = load(room, id);
  g_autofree char *found = classroom_summarize(attempt->standing);
  g_assert_cmpstr(found, ==, summary);
}

static void assert_same_logs(const KlStanding *one, const KlStanding *other) {
  g_assert_cmpuint(one->log->len, ==, other->log->len);
  for (guint i = 0; i < one->log->len; i++) {
    const KlLogEntry *a = one->log->pdata[i], *b = other->log->pdata[i];
    g_assert_cmpstr(a->text, ==, b->text);
    g_assert_cmpint(a->time_us, ==, b->time_us);
  }
}

/* The attempt has just ended. */
static void check_replay(const Classroom *room, int64_t id) {
  g_autoptr(KlStanding) live = kl_debugger_make_standing(room->debugger);
  g_autofree char *summary = classroom_summarize(live);
  expect_kept(room, id, summary);
  g_autoptr(KlAttempt) attempt = load(room, id);
  g_autoptr(GError) error = NULL;
  g_autoptr(KlReplay) replay = kl_attempt_replay(attempt, room->suite, NULL, &error);
  g_assert_no_error(error);
  g_assert_cmpstr(replay->differences, ==, "");
  g_autofree char *replayed = classroom_summarize(replay->standing);
  g_assert_cmpstr(replayed, ==, summary);
  assert_same_logs(live, attempt->standing);
  assert_same_logs(live, replay->standing);
  g_assert_cmpuint(g_array_index(attempt->standing->traces, KlTrace, 0).samples->len, ==,
                   live->elapsed_us / G_USEC_PER_SEC + 1);

  g_autoptr(KlDebugger) timeline = kl_debugger_new(replay->runtime, NULL);
  g_assert_cmpuint(kl_debugger_get_first_cycle(timeline), ==, live->first_cycle);
  kl_debugger_seek(timeline, (KlMoment){ .cycle = replay->last_cycle });
  size_t size = kl_runtime_get_image_size(room->runtime);
  g_assert_cmpmem(kl_runtime_get_image(replay->runtime), size, kl_runtime_get_image(room->runtime),
                  size);
}

static void move_at_random(Classroom *room, GRand *random, const KlStanding *standing) {
  static const char *const steps[] = { "set ВД21 = 1",   "set ВД22 = 1",         "set ВД24 = 1",
                                       "set ВД31 = 1",   "set АВ1.автомат = 0",  "set АВ1 = 33.3",
                                       "acknowledge",    "fault ВА4:drift=0.01", "force РВ1 = 80",
                                       "clear ВА4:drift" };
  enum { TRAINEE_STEPS = 7 };
  const char *any = steps[g_rand_int_range(random, 0, G_N_ELEMENTS(steps))];
  int cycles = (int)(standing->elapsed_us / standing->period_us);
  KlPlace place;
  switch (g_rand_int_range(random, 0, 8)) {
  case 0:
    cycles -= g_rand_int_range(random, 0, MIN(cycles, 200) + 1);
    kl_debugger_seek(room->debugger, (KlMoment){ .cycle = standing->first_cycle + cycles });
    kl_debugger_drop_future(room->debugger);
    break;
  case 1:
    classroom_order(room, any, (KlOrderTime){ .delay = g_rand_boolean(random) ? "7s" : NULL });
    break;
  case 2:
    classroom_take_hint(room, g_array_index(standing->hints, KlTask, 0).id);
    break;
  case 3:
    g_assert_true(kl_program_find(room->suite->program, "РВ1", NULL, &place, NULL));
    kl_debugger_write(room->debugger, place, kl_value_real(place.type, g_rand_double(random) * 90));
    break;
  case 4: /* inside a cycle */
    kl_debugger_resume(room->debugger, KL_RESUME_STEP_INTO);
    while (kl_debugger_get_state(room->debugger) == KL_RUN_RUNNING)
      kl_debugger_advance(room->debugger);
    G_GNUC_FALLTHROUGH;
  default:
    if (g_rand_boolean(random))
      classroom_pulse(room, g_rand_boolean(random) ? "ВД21" : "ВД31");
    else
      classroom_act(room, steps[g_rand_int_range(random, 0, TRAINEE_STEPS)]);
  }
}

static void test_random_replays(void) {
  g_auto(Classroom) room = classroom_open_example("pump-station", "standby-pump.exercise");
  for (guint32 seed = 1; seed <= 4; seed++) {
    g_autoptr(GRand) random = g_rand_new_with_seed(seed);
    classroom_start(&room, "A");
    for (;;) {
      g_autoptr(KlStanding) standing = kl_debugger_make_standing(room.debugger);
      if (standing->outcome != KL_ATTEMPT_RUNNING)
        break;
      move_at_random(&room, random, standing);
      classroom_run(&room, g_rand_int_range(random, 1, 90));
    }
    check_replay(&room, seed);
  }
}

static void test_snapshot(void) {
  g_auto(Classroom) room = classroom_open(SIMPLE);
  classroom_start(&room, "A");
  classroom_run(&room, 2);
  g_autoptr(KlSnapshot) snapshot = kl_snapshot_take(room.runtime);
  g_assert_true(kl_snapshot_write(snapshot, kl_scratch_path(room.scratch, "s.klsnap"), NULL));
  g_autoptr(KlSource) source = kl_source_new("b", "snapshot s.klsnap\n" SIMPLE
                                                  "setup\nset ВД1 = 1\nwait 1s\nexpect пц1 = 3\n");
  kl_exercise_unref(room.exercise);
  room.exercise = kl_exercise_parse(room.suite, source, room.diagnostics);
  classroom_start(&room, "A");
  classroom_run(&room, 2);
  classroom_act(&room, "set ВА1 = 6");
  classroom_run(&room, 99);
  classroom_expect(&room, "Passed 14 at 3: 1 +7, 1 −3, 3 +10");
  check_replay(&room, 2);

  kl_scratch_write(room.scratch, "s.klsnap", "rubbish");
  g_autoptr(GError) error = NULL;
  g_assert_null(kl_exercise_start(room.exercise, NULL, &error));
  g_assert_nonnull(strstr(error->message, "s.klsnap"));
}

static void test_changed_project(void) {
  g_auto(Classroom) room = classroom_open(SIMPLE);
  classroom_start(&room, "A");
  classroom_act(&room, "set ВД1 = 1");
  classroom_act(&room, "set ВА1 = 6");
  classroom_run(&room, 99);
  g_autoptr(KlAttempt) attempt = load(&room, 1);
  g_autoptr(KlSuite) edited = classroom_build(&room, "АВ1 = 0");
  g_autoptr(KlReplay) replay = kl_attempt_replay(attempt, edited, NULL, NULL);
  g_assert_cmpstr(replay->differences, ==,
                  "The programs have been edited since the attempt. The replay does not end in "
                  "the recorded state. It scores 7 instead of 17.");
}

static void test_crash(void) {
  g_auto(Classroom) room = classroom_open(SIMPLE);
  pid_t child = fork();
  if (child == 0) {
    classroom_start(&room, "A");
    classroom_act(&room, "set ВД1 = 1");
    classroom_run(&room, 6);
    raise(SIGKILL);
  }
  int status = 0;
  g_assert_cmpint(waitpid(child, &status, 0), ==, child);
  g_assert_cmpint(WTERMSIG(status), ==, SIGKILL);
  expect_kept(&room, 1, "Interrupted 4 at 6: 1 +7, 4 −3");
  g_autoptr(KlAttempt) attempt = load(&room, 1);
  g_autoptr(KlReplay) replay = kl_attempt_replay(attempt, room.suite, NULL, NULL);
  g_assert_cmpstr(attempt->state_checksum, !=, "");
  g_assert_cmpstr(replay->differences, ==, "");
}

static void test_listing(void) {
  const char *odd = "Д'Артаньян\"; DROP TABLE attempts; -- %s <b>";
  g_auto(Classroom) room = classroom_open(SIMPLE);
  g_autoptr(GPtrArray) none = kl_attempts_list(room.attempts, NULL, NULL);
  g_assert_cmpuint(none->len, ==, 0);
  classroom_start(&room, odd);
  classroom_run(&room, 2);
  classroom_start(&room, " B ");
  classroom_start(&room, "B");
  expect_kept(&room, 1, "Stopped 0 at 2: 2 0, 2 0");
  expect_kept(&room, 3, "Under way 0 at 0");
  g_autoptr(GPtrArray) names = kl_attempts_list_trainees(room.attempts, NULL);
  g_assert_cmpuint(names->len, ==, 2);
  g_assert_cmpstr(names->pdata[1], ==, odd);
  g_autoptr(GPtrArray) attempts = kl_attempts_list(room.attempts, "B", NULL);
  g_assert_cmpuint(attempts->len, ==, 2);
  g_assert_cmpint(((KlAttempt *)attempts->pdata[0])->id, ==, 3);
  g_assert_null(kl_attempts_load(room.attempts, 4, NULL));
  g_assert_null(kl_attempt_writer_new(room.attempts, " ", room.exercise, NULL));
}

static void check_refused(const Classroom *room, const char *path, const char *cause) {
  g_autoptr(GFile) file = g_file_new_for_path(path);
  g_autoptr(GBytes) before = g_file_load_bytes(file, NULL, NULL, NULL);
  g_autoptr(GError) reading = NULL, writing = NULL;
  g_assert_null(kl_attempts_list(path, NULL, &reading));
  g_assert_null(kl_attempt_writer_new(path, "A", room->exercise, &writing));
  g_assert_nonnull(strstr(reading->message, cause));
  g_assert_cmpstr(reading->message, ==, writing->message);
  g_autoptr(GBytes) after = g_file_load_bytes(file, NULL, NULL, NULL);
  g_assert_true(g_bytes_equal(before, after));
}

static const char *run_sql(const char *path, const char *sql) {
  sqlite3 *database = NULL;
  g_assert_cmpint(sqlite3_open(path, &database), ==, SQLITE_OK);
  g_assert_cmpint(sqlite3_exec(database, sql, NULL, NULL, NULL), ==, SQLITE_OK);
  sqlite3_close(database);
  return path;
}

static void test_bad_files(void) {
  g_auto(Classroom) room = classroom_open(SIMPLE);
  kl_attempt_writer_free(kl_attempt_writer_new(room.attempts, "A", room.exercise, NULL));
  check_refused(&room, run_sql(room.attempts, "PRAGMA user_version = 2"), "newer");
  check_refused(&room, run_sql(kl_scratch_path(room.scratch, "other"), "CREATE TABLE t (a)"),
                "something else");
  check_refused(&room, kl_scratch_write(room.scratch, "text", SIMPLE), "not a database");
}

/* The command's test has this program make its attempt. */
static int make_attempt(const char *path) {
  g_auto(Classroom) room = classroom_open_example("pump-station", "standby-pump.exercise");
  room.attempts = path;
  classroom_start(&room, "Иванов <И.> %s");
  const char *steps[] = { "set ВД22 = 1", "set ВД21 = 1", "set ВД24 = 1", "set ВД31 = 1" };
  classroom_run(&room, 300);
  for (size_t i = 0; i < G_N_ELEMENTS(steps); i++) {
    classroom_run(&room, 80);
    classroom_act(&room, steps[i]);
  }
  classroom_run(&room, 9999);
  return 0;
}

int main(int argc, char **argv) {
  if (argc == 3 && g_str_equal(argv[1], "--make"))
    return make_attempt(argv[2]);
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/attempts/crash", test_crash);
  g_test_add_func("/attempts/random-replays", test_random_replays);
  g_test_add_func("/attempts/snapshot", test_snapshot);
  g_test_add_func("/attempts/changed-project", test_changed_project);
  g_test_add_func("/attempts/listing", test_listing);
  g_test_add_func("/attempts/bad-files", test_bad_files);
  return g_test_run();
}
