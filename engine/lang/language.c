#include "engine/lang/language.h"

#include "engine/base/name.h"
#include "engine/lang/check/check.h"
#include "engine/lang/krugol/krugol.h"

#include <glib/gi18n-lib.h>

static const KlLanguage *const languages[] = { &kl_language_krugol };

static bool has_extension(const char *path, const KlLanguage *language) {
  const char *extension = strrchr(path, '.');
  return extension != NULL && g_ascii_strcasecmp(extension, language->extension) == 0;
}

const KlLanguage *kl_language_for_path(const char *path) {
  for (size_t i = 0; i < G_N_ELEMENTS(languages); i++)
    if (has_extension(path, languages[i]))
      return languages[i];
  return NULL;
}

const KlImplicitFamily *kl_language_find_implicit(const KlLanguage *language, const char *key,
                                                  bool look_alikes, uint32_t *number) {
  for (const KlImplicitFamily *family = language->implicit; family->prefix != NULL; family++)
    if (kl_name_parse_numbered(key, family->prefix, look_alikes, number))
      return family;
  return NULL;
}

static void parse_sources(KlTree *tree, const KlLanguage *language, KlDiagnostics *diagnostics) {
  g_autoptr(GPtrArray) own = g_ptr_array_new();
  for (guint i = 0; i < tree->sources->len; i++)
    if (has_extension(kl_source_get_path(tree->sources->pdata[i]), language))
      g_ptr_array_add(own, tree->sources->pdata[i]);
  language->parse(tree, own, diagnostics);
}

/* Of the listed programs, only the first stays an entry. */
static void list_programs(KlTree *tree, const GPtrArray *sources) {
  g_autoptr(GHashTable) by_source = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < tree->entries->len; i++) {
    KlUnit *unit = tree->entries->pdata[i];
    g_hash_table_insert(by_source, unit->origin.source, unit);
  }
  for (guint i = 0; i < sources->len; i++) {
    KlUnit *unit = g_hash_table_lookup(by_source, sources->pdata[i]);
    g_ptr_array_add(tree->listed, unit);
    if (unit != tree->listed->pdata[0])
      g_ptr_array_remove(tree->entries, unit);
  }
}

static void set_plant_apart(KlTree *tree, const GPtrArray *sources) {
  g_autoptr(GHashTable) of_plant = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < sources->len; i++)
    g_hash_table_add(of_plant, sources->pdata[i]);
  guint kept = 0;
  for (guint i = 0; i < tree->entries->len; i++) {
    KlUnit *unit = tree->entries->pdata[i];
    if (g_hash_table_contains(of_plant, unit->origin.source))
      g_ptr_array_add(tree->plant_entries, unit);
    else
      tree->entries->pdata[kept++] = unit;
  }
  g_ptr_array_set_size(tree->entries, (gint)kept);
}

KlTree *kl_analyse(const GPtrArray *sources, const KlAnalysisOptions *options,
                   KlDiagnostics *diagnostics) {
  KlTree *tree = kl_tree_new(options->points, options->attributes);
  for (guint i = 0; i < sources->len; i++) {
    KlSource *source = sources->pdata[i];
    g_ptr_array_add(tree->sources, kl_source_ref(source));
    if (kl_language_for_path(kl_source_get_path(source)) == NULL)
      kl_diagnostics_error(
          diagnostics, (KlOrigin){ .source = source }, "unknown-language",
          _("this file's extension names no language; a КРУГОЛ program's is “.krg”"));
  }
  for (size_t i = 0; i < G_N_ELEMENTS(languages); i++)
    parse_sources(tree, languages[i], diagnostics);
  if (options->listed != NULL)
    list_programs(tree, options->listed);
  if (options->plant != NULL)
    set_plant_apart(tree, options->plant);
  if (tree->entries->len == 0 && !kl_diagnostics_has_errors(diagnostics))
    kl_diagnostics_error(diagnostics,
                         (KlOrigin){ .source = sources->len > 0 ? sources->pdata[0] : NULL },
                         "nothing-to-run", _("there is no “Программа” or “Процедура” to run"));
  kl_check(tree, options->platform, diagnostics);
  return tree;
}
