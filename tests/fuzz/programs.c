/* The four languages: compiled, run, and drawn, which must also work after errors. */
#include "engine/diagram/edit.h"
#include "engine/diagram/from-diagram.h"
#include "engine/diagram/from-text.h"
#include "engine/lang/fbd/instance.h"
#include "simio/plant/plant.h"
#include "tests/fuzz/seeds.h"
#include "tests/fuzz/workbench.h"
#include "tests/support/rig.h"

static void draw_units(KlTree *tree, KlDiagnostics *diagnostics) {
  for (guint i = 0; i < MIN(tree->units->len, 3); i++) {
    const KlUnit *unit = tree->units->pdata[i];
    const KlFbdInstance *instance = unit->diagram;
    g_autoptr(KlScene) scene =
        instance != NULL ? kl_scene_from_diagram(instance->diagram, instance, tree, diagnostics)
                         : kl_scene_from_text(tree, unit);
    g_assert_nonnull(scene);
  }
}

static bool run_program(KlFuzzInput input, const char *path) {
  g_autoptr(KlSource) bare = kl_fuzz_decode(input, path);
  if (bare == NULL)
    return false;
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlTree) tree = kl_rig_analyse(path, kl_source_get_text(bare), NULL, diagnostics);
  const KlProjectSettings settings = { .plant = &kl_plant_service };
  g_autoptr(KlProgram) program = kl_program_new_full(tree, &settings, diagnostics);
  kl_fuzz_check_diagnostics(diagnostics, program != NULL);
  if (program != NULL)
    kl_workbench_try(program, NULL, G_USEC_PER_SEC);
  if (input.size < 4000 && kl_workbench_picks(input, 8))
    draw_units(tree, diagnostics);
  return program != NULL;
}

static bool run_krugol(void *fixture, KlFuzzInput input) { return run_program(input, "a.krg"); }
static bool run_kaskad(void *fixture, KlFuzzInput input) { return run_program(input, "a.kst"); }
static bool run_iec(void *fixture, KlFuzzInput input) { return run_program(input, "a.st"); }

/* The editor has a reader of its own, and what it writes must read again. */
static void edit_diagram(KlSource *source) {
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlFbdFile) file = kl_fbd_file_read(source, diagnostics);
  if (file == NULL || file->diagram_count == 0)
    return;
  g_autoptr(KlDiagramEdit) edit = kl_diagram_edit_begin(file, file->diagrams[0].name);
  kl_diagram_edit_add(edit, KL_FBD_COMMENT, "<&>", (KlSpot){ 0 });
  g_autoptr(GError) error = NULL;
  g_autofree char *text = kl_diagram_edit_finish(edit, &error);
  if (!kl_fuzz_check_error(text != NULL, &error))
    return;
  g_autoptr(KlSource) edited = kl_source_new("a.xml", text);
  g_autoptr(KlFbdFile) again = kl_fbd_file_read(edited, diagnostics);
  g_assert_nonnull(again);
  g_assert_cmpuint(again->diagram_count, ==, file->diagram_count);
}

static bool run_plcopen(void *fixture, KlFuzzInput input) {
  g_autoptr(KlSource) source = kl_workbench_picks(input, 7) ? kl_fuzz_decode(input, "a.xml") : NULL;
  if (source != NULL)
    edit_diagram(source);
  return run_program(input, "a.xml");
}

static void seed_krugol(GPtrArray *seeds) {
  kl_seeds_add_cases(seeds, "tests/l[ai]*/*.krg");
  kl_seeds_add_cases(seeds, "tests/equipment/*/*.krg");
  kl_seeds_add_files(seeds, "", "projects/tank/*.krg");
}

static void seed_kaskad(GPtrArray *seeds) { kl_seeds_add_cases(seeds, "tests/kaskad/*/*.kst"); }

static void seed_iec(GPtrArray *seeds) {
  kl_seeds_add_cases(seeds, "tests/iec/*/*.st");
  kl_seeds_add_files(seeds, "", "projects/*/*.st");
}

static void seed_plcopen(GPtrArray *seeds) {
  kl_seeds_add_files(seeds, "", KL_SAMPLE_PROJECT "/схема.xml");
  kl_seeds_add_files(seeds, "", "tests/fuzz/seeds/*.xml");
}

const KlFuzzTarget kl_fuzz_krugol = { "krugol", .add_seeds = seed_krugol, .run = run_krugol };
const KlFuzzTarget kl_fuzz_kaskad = { "kaskad", .add_seeds = seed_kaskad, .run = run_kaskad };
const KlFuzzTarget kl_fuzz_iec = { "iec", .add_seeds = seed_iec, .run = run_iec };
const KlFuzzTarget kl_fuzz_plcopen = { "plcopen", .add_seeds = seed_plcopen, .run = run_plcopen };
