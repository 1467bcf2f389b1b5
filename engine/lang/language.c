#include "engine/lang/language.h"

#include "engine/base/name.h"
#include "engine/base/path.h"
#include "engine/lang/check/check.h"
#include "engine/lang/fbd/fbd.h"
#include "engine/lang/iec/iec.h"
#include "engine/lang/iec/syntax.h"
#include "engine/lang/iec/ties.h"
#include "engine/lang/krugol/krugol.h"
#include "engine/lang/st/kaskad.h"

#include <glib/gi18n-lib.h>

/* Diagrams come last: they must know which units the texts define. */
const KlLanguage *const kl_languages[] = { &kl_language_krugol, &kl_language_kaskad,
                                           &kl_language_iec, &kl_language_fbd, NULL };

char *kl_languages_list_extensions(void) {
  GString *list = g_string_new(NULL);
  for (size_t i = 0; kl_languages[i] != NULL; i++)
    g_string_append_printf(list, "%s%s", i > 0 ? ", " : "", kl_languages[i]->extension);
  return g_string_free(list, FALSE);
}

const KlLanguage *kl_language_for_path(const char *path) {
  for (size_t i = 0; kl_languages[i] != NULL; i++)
    if (kl_path_has_extension(path, kl_languages[i]->extension))
      return kl_languages[i];
  return NULL;
}

bool kl_language_has_keyword(const KlLanguage *language, const char *name) {
  g_autofree char *wanted = kl_name_key(name, -1);
  for (const char *const *keyword = language->keywords; *keyword != NULL; keyword++) {
    if (kl_name_has_key(*keyword, wanted))
      return true;
  }
  return false;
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
    if (kl_path_has_extension(kl_source_get_path(tree->sources->pdata[i]), language->extension))
      g_ptr_array_add(own, tree->sources->pdata[i]);
  language->parse(tree, own, diagnostics);
}

static KlSource *get_home(const KlUnit *entry) {
  return entry->home != NULL ? entry->home : entry->origin.source;
}

/* A file to its first entry. */
static GHashTable *index_entries(const KlTree *tree) {
  GHashTable *by_source = g_hash_table_new(NULL, NULL);
  for (guint i = tree->entries->len; i-- > 0;)
    g_hash_table_insert(by_source, get_home(tree->entries->pdata[i]), tree->entries->pdata[i]);
  return by_source;
}

static int compare_homes(gconstpointer a, gconstpointer b, gpointer ranks) {
  return GPOINTER_TO_INT(g_hash_table_lookup(ranks, get_home(*(KlUnit *const *)a))) -
         GPOINTER_TO_INT(g_hash_table_lookup(ranks, get_home(*(KlUnit *const *)b)));
}

/* They come language by language, but run in the order of their files. The sort is stable. */
static void order_entries(KlTree *tree) {
  g_autoptr(GHashTable) ranks = g_hash_table_new(NULL, NULL);
  for (guint i = 0; i < tree->sources->len; i++)
    g_hash_table_insert(ranks, tree->sources->pdata[i], GUINT_TO_POINTER(i));
  g_ptr_array_sort_with_data(tree->entries, compare_homes, ranks);
}

/* Of the listed programs, only the first stays an entry. */
static void list_programs(KlTree *tree, const GPtrArray *sources) {
  g_autoptr(GHashTable) by_source = index_entries(tree);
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
    if (g_hash_table_contains(of_plant, get_home(unit)))
      g_ptr_array_add(tree->plant_entries, unit);
    else
      tree->entries->pdata[kept++] = unit;
  }
  g_ptr_array_set_size(tree->entries, (gint)kept);
}

static const char *explain_nothing_to_run(const GPtrArray *sources) {
  const KlLanguage *language =
      sources->len > 0 ? kl_language_for_path(kl_source_get_path(sources->pdata[0])) : NULL;
  return language == &kl_language_kaskad ? _("there is no “BEGIN … END;” to run outside a block")
         : language == &kl_language_iec ? _("there is no PROGRAM or FUNCTION_BLOCK to run")
         : language == &kl_language_fbd ? _("there is no diagram of the kind “program” to run")
                                        : _("there is no “Программа” or “Процедура” to run");
}

KlTree *kl_analyse(const GPtrArray *sources, const KlAnalysisOptions *options,
                   KlDiagnostics *diagnostics) {
  KlTree *tree = kl_tree_new(options->points, options->attributes);
  g_autofree char *extensions = kl_languages_list_extensions();
  for (guint i = 0; i < sources->len; i++) {
    KlSource *source = sources->pdata[i];
    g_ptr_array_add(tree->sources, kl_source_ref(source));
    if (kl_language_for_path(kl_source_get_path(source)) == NULL)
      kl_diagnostics_error(diagnostics, (KlOrigin){ .source = source }, "unknown-language",
                           _("this file's extension names no language; it must be one of %s"),
                           extensions);
  }
  for (size_t i = 0; kl_languages[i] != NULL; i++)
    parse_sources(tree, kl_languages[i], diagnostics);
  kl_iec_choose_entries(tree, diagnostics);
  order_entries(tree);
  if (options->listed != NULL)
    list_programs(tree, options->listed);
  if (options->plant != NULL)
    set_plant_apart(tree, options->plant);
  if (tree->entries->len == 0 && !kl_diagnostics_has_errors(diagnostics))
    kl_diagnostics_error(diagnostics,
                         (KlOrigin){ .source = sources->len > 0 ? sources->pdata[0] : NULL },
                         "nothing-to-run", "%s", explain_nothing_to_run(sources));
  kl_check(tree, options->platform, diagnostics);
  kl_tree_check_ties(tree, diagnostics);
  return tree;
}
