/* The debugger's tools and the picture of a text, on every case of the language's own tests. */
#include "engine/debug/probe.h"
#include "engine/debug/references.h"
#include "engine/debug/why.h"
#include "engine/diagram/from-text.h"
#include "tests/debug/desk.h"
#include "tests/diagram/geometry.h"

enum { MOST_ASKED = 40, DAMAGED_COPIES = 4 };

static void draw(const char *text) {
  g_autoptr(GPtrArray) sources = g_ptr_array_new_with_free_func((GDestroyNotify)kl_source_unref);
  g_ptr_array_add(sources, kl_source_new("test.st", text));
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlTree) tree = kl_analyse(sources, &(KlAnalysisOptions){ 0 }, diagnostics);
  for (guint i = 0; i < MIN(tree->units->len, MOST_ASKED); i++) {
    g_autoptr(KlScene) scene = kl_scene_from_text(tree, tree->units->pdata[i]);
    assert_wires_join_pins(scene);
    for (guint j = 0; !kl_diagnostics_has_errors(diagnostics) && j < scene->shapes->len; j++)
      g_assert_null(((const KlSceneShape *)scene->shapes->pdata[j])->error);
  }
}

/* What a statement that is the only writer of a variable was seen to give is what that holds. */
static guint compare_with_probe(const Desk *desk, const KlUnit *unit) {
  g_autoptr(KlProbe) probe = kl_debugger_probe(desk->debugger, unit);
  guint compared = 0;
  for (const KlStatement *statement = unit->body; statement != NULL; statement = statement->next) {
    const KlExpr *target = statement->kind == KL_STATEMENT_ASSIGN ? statement->assign.target : NULL;
    if (target == NULL || target->kind != KL_EXPR_VARIABLE || target->type == KL_TYPE_COMPOUND ||
        !kl_probe_has_run(probe, statement->origin))
      continue;
    KlPlace place = kl_variable_get_place(target->variable);
    g_autoptr(GArray) references = kl_program_list_references(desk->rig->program, place);
    guint writers = 0;
    for (guint i = 0; i < references->len; i++)
      writers += g_array_index(references, KlReference, i).writes;
    KlValue seen;
    g_assert_cmpuint(writers, >, 0);
    g_assert_true(kl_probe_get_value(probe, statement->assign.value, &seen));
    /* One statement of a block writes a shared variable from every instance. */
    if (writers > 1 || target->variable->unit != unit || target->variable->location != NULL)
      continue;
    g_autofree char *given = kl_value_format(seen);
    g_autofree char *held =
        kl_value_format(kl_value_load(kl_runtime_get_image(desk->rig->runtime), place));
    g_assert_cmpstr(given, ==, held);
    compared++;
  }
  return compared;
}

/* Each operand has a name that the user can go on with. */
static void ask_why(const Desk *desk, const KlVariable *variable) {
  g_autoptr(KlWhy) why =
      kl_debugger_why(desk->debugger, kl_variable_get_place(variable), desk_get_moment(desk));
  for (guint i = 0; i < why->operands->len; i++) {
    const KlOperand *operand = &g_array_index(why->operands, KlOperand, i);
    g_assert_null(strchr(operand->name, '#'));
    g_assert_cmpuint(kl_rig_find(desk->rig, operand->name).offset, ==, operand->place.offset);
  }
}

static guint debug(const char *text) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlProgram) program = kl_rig_try_compile("test.st", text, NULL, diagnostics);
  if (program == NULL)
    return 0;
  KlRuntimeSettings settings = kl_rig_default_settings();
  settings.loop_limit = 1000;
  g_autoptr(Desk) desk = desk_new(kl_rig_new_full(program, &settings, NULL));
  desk_go(desk, KL_RESUME_CYCLE, 2);
  const KlTree *tree = kl_program_get_tree(program);
  for (guint i = 0; i < MIN(tree->variables->len, MOST_ASKED); i++)
    ask_why(desk, tree->variables->pdata[i]);
  guint compared = 0;
  for (guint i = 0; kl_debugger_get_state(desk->debugger) != KL_RUN_FAULT &&
                    i < MIN(tree->units->len, MOST_ASKED);
       i++)
    compared += compare_with_probe(desk, tree->units->pdata[i]);
  return compared;
}

/* Returns how many values it has compared. */
static guint try_cases(const char *name) {
  g_autofree char *relative = g_strconcat("tests/iec/language/", name, NULL);
  g_autofree char *path = kl_test_source_path(relative), *text = NULL;
  g_assert_true(g_file_get_contents(path, &text, NULL, NULL));
  g_autoptr(GRand) random = g_rand_new_with_seed(11);
  g_auto(GStrv) cases = g_strsplit(text, "// case", -1);
  guint compared = 0;
  for (char **one = cases + 1; *one != NULL; one++) {
    if (strstr(*one, "error: limit") != NULL)
      continue;
    const char *body = strchr(*one, '\n');
    g_autofree char *whole =
        strstr(body, "END_PROGRAM") != NULL || strstr(body, "END_FUNCTION") != NULL
            ? g_strdup(body)
            : g_strconcat("PROGRAM main", body, "\nEND_PROGRAM", NULL);
    g_test_message("%.*s", (int)(body - *one), *one);
    draw(whole);
    compared += debug(whole);
    /* A text is drawn as it is typed. */
    for (int i = 0; i < DAMAGED_COPIES; i++) {
      g_autofree char *damaged = g_strdup(whole);
      char *at = damaged + g_rand_int_range(random, 0, (int)strlen(damaged));
      if (g_ascii_isgraph(*at))
        *at = g_rand_boolean(random) ? 'q' : ' ';
      draw(damaged);
    }
  }
  return compared;
}

static void test_cases(void) {
  static const char *const files[] = { "data.st", "expressions.st", "other-tools.st",
                                       "statements.st", "units.st" };
  guint compared = 0;
  for (size_t i = 0; i < G_N_ELEMENTS(files); i++)
    compared += try_cases(files[i]);
  g_assert_cmpuint(compared, >, 50);
}

int main(int argc, char **argv) {
  g_test_init(&argc, &argv, NULL);
  g_test_add_func("/tools/cases", test_cases);
  return g_test_run();
}
