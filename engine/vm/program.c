#include "engine/base/limits.h"
#include "engine/vm/codegen.h"
#include "engine/vm/services.h"

#include <glib/gi18n-lib.h>

KlProgram *kl_program_new(KlTree *tree, KlDiagnostics *diagnostics) {
  return kl_program_new_full(tree, &(KlProjectSettings){ 0 }, diagnostics);
}

KlProgram *kl_program_new_full(KlTree *tree, const KlProjectSettings *project,
                               KlDiagnostics *diagnostics) {
  if (kl_diagnostics_has_errors(diagnostics))
    return NULL;
  g_autoptr(KlProgram) program = g_atomic_rc_box_new(KlProgram);
  *program = (KlProgram){
    .tree = kl_tree_ref(tree),
    .code = g_array_new(FALSE, FALSE, sizeof(KlInstruction)),
    .stops = g_array_new(FALSE, FALSE, sizeof(KlStop)),
    .divisions = g_array_new(FALSE, FALSE, sizeof(KlDivision)),
    .scatters = g_array_new(FALSE, FALSE, sizeof(KlScatter)),
    .loops = g_array_new(FALSE, FALSE, sizeof(KlLoop)),
    .listed = g_array_new(FALSE, TRUE, sizeof(KlListedProgram)),
    .listed_sites = g_ptr_array_new(),
    .temporaries = g_array_new(FALSE, FALSE, sizeof(KlPlace)),
    .project_file = project->root != NULL ? kl_source_ref(project->root->origin.source) : NULL,
  };
  KlLayout *layout = kl_layout_new(tree);
  kl_generate_program(program, layout, project->is_plant_only);
  kl_program_link_twins(program);
  kl_services_prepare(program, project, layout, diagnostics);
  program->image = kl_layout_finish(layout);
  if (kl_diagnostics_has_errors(diagnostics))
    return NULL;
  if (program->image != NULL) {
    kl_services_fill_image(program);
    return g_steal_pointer(&program);
  }
  kl_diagnostics_error(diagnostics, ((const KlUnit *)tree->entries->pdata[0])->name.origin, "limit",
                       _("the variables and blocks need more memory than the limit of %d MiB"),
                       KL_MAX_IMAGE_BYTES >> 20);
  return NULL;
}

KlProgram *kl_program_ref(KlProgram *program) { return g_atomic_rc_box_acquire(program); }

static void clear_program(gpointer data) {
  KlProgram *program = data;
  kl_services_free_setups(program);
  kl_tree_unref(program->tree);
  g_clear_pointer(&program->image, g_byte_array_unref);
  g_array_unref(program->code);
  g_array_unref(program->stops);
  g_array_unref(program->divisions);
  g_array_unref(program->scatters);
  g_array_unref(program->loops);
  g_array_unref(program->listed);
  g_ptr_array_unref(program->listed_sites);
  g_array_unref(program->temporaries);
  g_clear_pointer(&program->project_file, kl_source_unref);
}

void kl_program_unref(KlProgram *program) { g_atomic_rc_box_release_full(program, clear_program); }

const KlTree *kl_program_get_tree(const KlProgram *program) { return program->tree; }

bool kl_program_calls(const KlProgram *program, const char *prefix) {
  for (guint i = 0; i < program->tree->calls->len; i++) {
    const char *name = ((const KlInvocation *)program->tree->calls->pdata[i])->function->name_en;
    if (name != NULL && g_str_has_prefix(name, prefix))
      return true;
  }
  return false;
}

/* In an array of structures that start with an ascending pc, the last that is not past `pc`. */
static const void *find_by_pc(GArray *array, uint32_t pc) {
  size_t size = g_array_get_element_size(array);
  guint low = 0;
  guint high = array->len;
  while (low < high) {
    guint middle = low + (high - low) / 2;
    if (*(const uint32_t *)(const void *)(array->data + middle * size) <= pc)
      low = middle + 1;
    else
      high = middle;
  }
  return low > 0 ? array->data + (low - 1) * size : NULL;
}

const KlStop *kl_program_find_stop(const KlProgram *program, uint32_t pc) {
  return find_by_pc(program->stops, pc);
}
const KlDivision *kl_program_find_division(const KlProgram *program, uint32_t pc) {
  return find_by_pc(program->divisions, pc);
}
