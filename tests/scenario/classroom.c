#include "tests/scenario/classroom.h"

#include "simio/plant/plant.h"
#include "simio/sim/world.h"
#include "tests/support/rig.h"

static Classroom open_empty(void) {
  Classroom room = { .scratch = kl_scratch_new(), .diagnostics = kl_diagnostics_new() };
  room.attempts = kl_scratch_path(room.scratch, "state/" KL_ATTEMPTS_FILE);
  return room;
}

static KlSuite *build(Classroom *room, const char *path) {
  g_autoptr(KlProject) project = kl_project_open(path, room->diagnostics);
  g_assert_nonnull(project);
  project->loop_limit = 100;
  g_autoptr(KlProgram) program =
      kl_project_build(project, NULL, &kl_plant_service, room->diagnostics);
  g_assert_nonnull(program);
  return kl_suite_new(project, program, &kl_sim_world);
}

KlSuite *classroom_build(Classroom *room, const char *line) {
  g_autofree char *body = g_strconcat("пц1 = пц1 + 1\nДВ1 = ВД1\nАВ1 = ВА1\n"
                                      "Если Фронт(ВД2) { Сообщение(\"Гудок\") }\n"
                                      "Пока пл1 { пц2 = 1 }\n",
                                      line, NULL);
  g_autofree char *program = kl_rig_wrap(body);
  kl_scratch_write(room->scratch, "a.krg", program);
  return build(room, kl_scratch_write(room->scratch, "project.xml",
                                      "<project version='1'><cycle period='1s'/><programs>"
                                      "<program file='a.krg'/></programs></project>"));
}

Classroom classroom_open(const char *text) {
  Classroom room = open_empty();
  room.suite = classroom_build(&room, "");
  room.exercise = kl_exercise_read(room.suite, kl_scratch_write(room.scratch, "a.exercise", text),
                                   NULL, room.diagnostics);
  return room;
}

Classroom classroom_open_example(const char *project, const char *exercise) {
  Classroom room = open_empty();
  g_autofree char *folder =
      g_build_filename(g_getenv("KLAPAN_SOURCE_ROOT"), "projects", project, NULL);
  g_autofree char *path = g_build_filename(folder, "exercises", exercise, NULL);
  room.suite = build(&room, folder);
  room.exercise = kl_exercise_read(room.suite, path, NULL, room.diagnostics);
  return room;
}

static void end_run(Classroom *room) {
  g_clear_pointer(&room->debugger, kl_debugger_free);
  g_clear_pointer(&room->runtime, kl_runtime_free);
}

void classroom_close(Classroom *room) {
  end_run(room);
  kl_exercise_unref(room->exercise);
  kl_suite_unref(room->suite);
  kl_diagnostics_free(room->diagnostics);
  kl_scratch_free(room->scratch);
}

void classroom_start(Classroom *room, const char *trainee) {
  g_assert_cmpstr(kl_scratch_list(room->scratch, room->diagnostics), ==, "");
  end_run(room);
  g_autoptr(GError) error = NULL;
  room->runtime = kl_exercise_start(room->exercise, NULL, &error);
  g_assert_no_error(error);
  KlAttemptWriter *writer = kl_attempt_writer_new(room->attempts, trainee, room->exercise, &error);
  g_assert_no_error(error);
  room->debugger = kl_debugger_new(room->runtime, NULL);
  kl_debugger_coach(room->debugger, room->suite, room->exercise, writer);
}

void classroom_run(Classroom *room, int cycles) {
  kl_debugger_resume(room->debugger, KL_RESUME_RUN);
  while (cycles > 0 && kl_debugger_get_state(room->debugger) == KL_RUN_RUNNING)
    cycles -= kl_debugger_advance(room->debugger);
  kl_debugger_pause(room->debugger);
}

static void act(KlReferee *referee, void *order) {
  const KlRule *rule = ((KlOrder *)order)->rules->pdata[0];
  kl_referee_act(referee, kl_scenario_get_step(rule->changes, 0)->change);
}

static void place_order(KlReferee *referee, void *order) { kl_referee_order(referee, order); }
static void take_hint(KlReferee *referee, void *id) { kl_referee_take_hint(referee, *(guint *)id); }

static void move_with(Classroom *room, void (*move)(KlReferee *referee, void *order),
                      const char *step, KlOrderTime when) {
  g_autoptr(GError) error = NULL;
  g_autoptr(KlOrder) order = kl_order_new(room->suite, step, when, &error);
  g_assert_no_error(error);
  kl_debugger_move(room->debugger, move, order);
}

void classroom_act(Classroom *room, const char *step) {
  move_with(room, act, step, (KlOrderTime){ 0 });
}

void classroom_pulse(Classroom *room, const char *name) {
  KlPlace place;
  const KlProgram *program = kl_runtime_get_program(kl_debugger_get_runtime(room->debugger));
  g_assert_true(kl_program_find(program, name, NULL, &place, NULL));
  kl_debugger_pulse(room->debugger, place);
}

void classroom_order(Classroom *room, const char *step, KlOrderTime when) {
  move_with(room, place_order, step, when);
}

void classroom_take_hint(Classroom *room, guint id) {
  kl_debugger_move(room->debugger, take_hint, &id);
}

char *classroom_summarize(const KlStanding *standing) {
  g_autofree char *score = kl_points_format(standing->score, false);
  GString *text = g_string_new(kl_attempt_outcome_describe(standing->outcome));
  g_string_append_printf(text, " %s at %g", score, (double)standing->elapsed_us / G_USEC_PER_SEC);
  for (guint i = 0; i < standing->lines->len; i++) {
    const KlScoreLine *line = &g_array_index(standing->lines, KlScoreLine, i);
    g_autofree char *points = kl_points_format(line->points, true);
    g_string_append_printf(text, "%s %g %s", i > 0 ? "," : ":",
                           (double)line->time_us / G_USEC_PER_SEC, points);
  }
  return g_string_free(text, FALSE);
}

void classroom_expect(Classroom *room, const char *summary) {
  g_autoptr(KlStanding) standing = kl_debugger_make_standing(room->debugger);
  g_autofree char *found = classroom_summarize(standing);
  g_assert_cmpstr(found, ==, summary);
  g_assert_null(standing->storage_error);
}
