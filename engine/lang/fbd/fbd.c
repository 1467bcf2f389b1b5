/* Diagrams as a language: which of a file's units exist, and which of them runs. */
#include "engine/lang/fbd/fbd.h"

#include "engine/base/name.h"
#include "engine/lang/fbd/expand.h"
#include "engine/lang/fbd/lowering.h"
#include "engine/lang/fbd/module.h"

#include <glib/gi18n-lib.h>

static void add_callable(GHashTable *callable, const char *name, const KlDiagram *diagram) {
  g_autofree char *key = kl_name_key(name, -1);
  GPtrArray *namesakes = g_hash_table_lookup(callable, key);
  if (namesakes == NULL)
    g_hash_table_insert(callable, g_steal_pointer(&key), namesakes = g_ptr_array_new());
  g_ptr_array_add(namesakes, (gpointer)diagram);
}

static GHashTable *list_callable(const KlTree *tree) {
  GHashTable *callable =
      g_hash_table_new_full(g_str_hash, g_str_equal, g_free, (GDestroyNotify)g_ptr_array_unref);
  for (guint i = 0; i < tree->units->len; i++) {
    const KlUnit *unit = tree->units->pdata[i];
    if (unit->kind != KL_UNIT_PROGRAM)
      add_callable(callable, unit->name.text, NULL);
  }
  for (guint i = 0; i < tree->diagram_files->len; i++) {
    const KlFbdFile *file = tree->diagram_files->pdata[i];
    for (uint32_t j = 0; j < file->diagram_count; j++)
      if (file->diagrams[j].kind != KL_POU_PROGRAM && !kl_diagram_is_pou(&file->diagrams[j]))
        add_callable(callable, file->diagrams[j].name, &file->diagrams[j]);
  }
  return callable;
}

static void add_units(KlExpansion *expansion, const KlFbdFile *file) {
  const KlDiagram *program = kl_fbd_file_find_program(file);
  kl_fbd_declare(expansion, file->globals, NULL);
  for (uint32_t i = 0; i < file->diagram_count; i++) {
    const KlDiagram *diagram = &file->diagrams[i];
    if (kl_diagram_is_pou(diagram))
      continue;
    if (!kl_diagram_is_drawn(diagram)) {
      (diagram == program ? kl_diagnostics_error : kl_diagnostics_warning)(
          expansion->diagnostics, diagram->origin, "unsupported",
          _("“%s” is written in %s, which cannot run here"), diagram->name, diagram->language);
      continue;
    }
    KlUnit *unit = kl_fbd_expand(expansion, diagram);
    if (diagram == program && unit != NULL)
      g_ptr_array_add(expansion->tree->entries, unit);
    else if (diagram != program && diagram->kind == KL_POU_PROGRAM)
      kl_diagnostics_warning(expansion->diagnostics, diagram->origin, "never-runs",
                             _("“%s” never runs: only the first program of a file does"),
                             diagram->name);
  }
}

static void parse(KlTree *tree, const GPtrArray *sources, KlDiagnostics *diagnostics) {
  if (sources->len == 0)
    return;
  g_ptr_array_set_free_func(tree->diagram_files, (GDestroyNotify)kl_fbd_file_unref);
  for (guint i = 0; i < sources->len; i++) {
    KlFbdFile *file = kl_fbd_file_read(sources->pdata[i], diagnostics);
    if (file == NULL)
      continue;
    g_ptr_array_add(tree->diagram_files, file);
    kl_fbd_add_to_module(tree, file, diagnostics);
  }
  g_autoptr(KlDiagnostics) unshown = kl_diagnostics_new();
  g_autoptr(KlFragmentParser) fragments = kl_fragment_parser_new(tree);
  g_autoptr(GHashTable) callable = list_callable(tree);
  g_autoptr(GHashTable) refused = g_hash_table_new(NULL, NULL);
  KlExpansion expansion = { .tree = tree,
                            .diagnostics = diagnostics,
                            .unshown = unshown,
                            .fragments = fragments,
                            .callable = callable,
                            .refused = refused };
  for (guint i = 0; i < tree->diagram_files->len; i++)
    if (!((const KlFbdFile *)tree->diagram_files->pdata[i])->is_standard)
      add_units(&expansion, tree->diagram_files->pdata[i]);
}

const KlLanguage kl_language_fbd = {
  .id = "fbd",
  .name = "FBD",
  .dialect = KL_DIALECT_KRUGOL,
  .extension = ".xml",
  .keywords = (const char *const[]){ NULL },
  .implicit = (const KlImplicitFamily[]){ KL_INTERMEDIATE_FAMILIES, { 0 } },
  .parse = parse,
  .check = kl_fbd_lower,
  .prepare = kl_fbd_find_instances,
  .finish = kl_fbd_set_idle_units_aside,
};

const KlLanguage kl_language_standard_fbd = {
  .id = "fbd",
  .name = "FBD",
  .dialect = KL_DIALECT_IEC,
  .extension = ".xml",
  .keywords = (const char *const[]){ NULL },
  .implicit = (const KlImplicitFamily[]){ KL_INTERMEDIATE_FAMILIES, { 0 } },
  .check = kl_fbd_lower,
  .prepare = kl_fbd_find_instances,
};
