/* What a name stands for: exactly, or once look-alike letters are folded. */
#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/lang/check/checker.h"

#include <glib/gi18n-lib.h>

char *kl_checker_make_skeleton_key(const KlUnit *unit, const char *key) {
  g_autofree char *skeleton = kl_name_skeleton(key);
  return unit != NULL ? g_strdup_printf("%u.%s", unit->index, skeleton)
                      : g_steal_pointer(&skeleton);
}

void kl_checker_warn_look_alike(KlChecker *checker, const KlName *name, const char *meant) {
  kl_diagnostics_warning(checker->diagnostics, name->origin, "look-alike",
                         _("“%s” is read as “%s”: it mixes up Latin and Cyrillic letters"),
                         name->text, meant);
}

static const KlEntry *find_function(const KlChecker *checker, const KlName *name) {
  return kl_catalogue_find_in(checker->language->dialect, name->key);
}

static void report_ambiguous(KlChecker *checker, const KlName *name, const char *one,
                             const char *other) {
  kl_diagnostics_error(checker->diagnostics, name->origin, "ambiguous-name",
                       _("“%s” mixes up Latin and Cyrillic letters, and could be “%s” or “%s”"),
                       name->text, one, other);
}

static void offer_variables(KlSuggestion *suggestion, const GPtrArray *variables,
                            const KlUnit *owner) {
  for (guint i = 0; i < variables->len; i++) {
    const KlVariable *variable = variables->pdata[i];
    if (variable->unit == owner && variable->storage != KL_STORAGE_ATTRIBUTE)
      kl_suggestion_offer(suggestion, variable->name.text);
  }
}

static void offer_callees(const KlChecker *checker, KlSuggestion *suggestion) {
  for (guint i = 0; i < checker->tree->units->len; i++) {
    const KlUnit *unit = checker->tree->units->pdata[i];
    if (unit->kind != KL_UNIT_PROGRAM && !unit->is_copy && unit->outer == NULL)
      kl_suggestion_offer(suggestion, unit->name.text);
  }
  const GPtrArray *entries = kl_catalogue_list();
  for (guint i = 0; i < entries->len; i++) {
    const KlEntry *entry = entries->pdata[i];
    if (entry->dialect == KL_DIALECT_IEC && checker->language->dialect != KL_DIALECT_IEC)
      continue;
    for (char **name = entry->names; *name != NULL; name++)
      kl_suggestion_offer(suggestion, *name);
  }
  for (const char *const *keyword = checker->language->keywords; *keyword != NULL; keyword++)
    kl_suggestion_offer(suggestion, *keyword);
}

static void suggest(KlChecker *checker, const KlName *name, bool is_callee) {
  if (kl_diagnostics_count(checker->diagnostics, KL_SEVERITY_ERROR) > KL_MAX_SUGGESTIONS)
    return;
  KlSuggestion suggestion;
  kl_suggestion_init(&suggestion, name->text);
  if (is_callee) {
    offer_callees(checker, &suggestion);
  } else {
    for (const KlUnit *unit = checker->unit; unit != NULL; unit = unit->outer)
      offer_variables(&suggestion, unit->variables, unit);
    offer_variables(&suggestion, checker->tree->variables, NULL);
  }
  if (suggestion.best == NULL && !is_callee && kl_checker_is_strict(checker))
    kl_diagnostics_note(checker->diagnostics,
                        _("declare it before “BEGIN”, as in “VAR %s : INTEGER; END_VAR”"),
                        name->text);
  kl_diagnostics_suggest(checker->diagnostics, suggestion.best);
}

KlVariable *kl_checker_find_declared(const KlChecker *checker, const char *key) {
  for (const KlUnit *unit = checker->unit; unit != NULL; unit = unit->outer) {
    KlVariable *local = g_hash_table_lookup(unit->scope, key);
    if (local != NULL)
      return local;
  }
  return g_hash_table_lookup(checker->tree->globals, key);
}

static KlVariable *get_implicit(KlChecker *checker, const KlImplicitFamily *family, uint32_t number,
                                const KlName *name) {
  if (number < 1 || number > KL_MAX_INTERMEDIATE) {
    kl_diagnostics_error(
        checker->diagnostics, name->origin, "limit",
        _("there is no “%s”: these variables are numbered from 1 to the limit of %d"), name->text,
        KL_MAX_INTERMEDIATE);
    return NULL;
  }
  char key[32];
  size_t length = (size_t)g_snprintf(key, sizeof key, "%s%u", family->prefix, number);
  KlVariable *variable = kl_checker_find_declared(checker, key);
  if (variable == NULL) {
    char *kept = kl_arena_strndup(checker->tree->arena, key, length);
    variable = kl_tree_add_variable(checker->tree, (KlName){ kept, kept, name->origin },
                                    family->type, family->storage, NULL);
    g_hash_table_insert(checker->tree->globals, kept, variable);
  }
  return variable;
}

/* Returns whether the name has the form of a variable that needs no declaration. */
static bool find_undeclared(KlChecker *checker, const KlName *name, bool look_alikes,
                            KlVariable **variable) {
  uint32_t number = 0;
  KlPointId point;
  const KlImplicitFamily *family =
      kl_language_find_implicit(checker->language, name->key, look_alikes, &number);
  if (family != NULL)
    *variable = get_implicit(checker, family, number, name);
  else if (kl_point_id_parse(name->key, look_alikes, &point))
    *variable = kl_check_point(checker, point, name);
  else
    return false;
  return true;
}

static const GPtrArray *find_look_alike_variables(const KlChecker *checker, const KlName *name) {
  for (const KlUnit *unit = checker->unit;; unit = unit->outer) {
    g_autofree char *key = kl_checker_make_skeleton_key(unit, name->key);
    const GPtrArray *found = g_hash_table_lookup(checker->skeletons, key);
    if (found != NULL || unit == NULL)
      return found;
  }
}

static void report_unknown_variable(KlChecker *checker, const KlName *name) {
  if (g_hash_table_contains(checker->units, name->key) || find_function(checker, name) != NULL) {
    kl_diagnostics_error(checker->diagnostics, name->origin, "not-a-variable",
                         _("“%s” is not a variable"), name->text);
    kl_diagnostics_note(checker->diagnostics, _("a call needs brackets: “%s(…)”"), name->text);
    return;
  }
  kl_diagnostics_error(checker->diagnostics, name->origin, "unknown-name",
                       _("unknown variable “%s”"), name->text);
  if (!kl_checker_is_strict(checker) &&
      g_strv_contains((const char *const[]){ "истина", "ложь", "true", "false", NULL }, name->key))
    kl_diagnostics_note(checker->diagnostics, _("the logical values are 0 and 1"));
  else
    suggest(checker, name, false);
}

KlVariable *kl_check_variable_name(KlChecker *checker, const KlName *name) {
  KlVariable *variable = kl_checker_find_declared(checker, name->key);
  if (variable != NULL || find_undeclared(checker, name, false, &variable))
    return variable;

  const GPtrArray *look_alikes = find_look_alike_variables(checker, name);
  if (look_alikes != NULL) {
    variable = look_alikes->pdata[0];
    if (look_alikes->len > 1) {
      report_ambiguous(checker, name, variable->name.text,
                       ((KlVariable *)look_alikes->pdata[1])->name.text);
      return NULL;
    }
  } else if (!find_undeclared(checker, name, true, &variable)) {
    report_unknown_variable(checker, name);
  }
  if (variable != NULL)
    kl_checker_warn_look_alike(checker, name, variable->name.text);
  return variable;
}

/* A file's own unit hides those of other files. */
static bool choose_unit(KlChecker *checker, const KlName *name, const GPtrArray *namesakes,
                        KlUnit **unit) {
  for (guint i = 0; i < namesakes->len; i++) {
    *unit = namesakes->pdata[i];
    if ((*unit)->origin.source == kl_origin_in_file(name->origin).source)
      return true;
  }
  if (namesakes->len == 1)
    return true;
  kl_diagnostics_error(checker->diagnostics, name->origin, "ambiguous-name",
                       _("several other files define “%s”"), name->text);
  kl_diagnostics_note_at(checker->diagnostics, (*unit)->name.origin, _("one of them is here"));
  return false;
}

static const char *spell_like(const KlEntry *entry, const char *skeleton) {
  for (char **name = entry->names; *name != NULL; name++) {
    g_autofree char *own = kl_name_fold(*name);
    if (g_str_equal(own, skeleton))
      return *name;
  }
  return entry->names[0];
}

static bool find_look_alike_callee(KlChecker *checker, const KlName *name, KlUnit **unit,
                                   const KlEntry **entry) {
  g_autofree char *skeleton = kl_name_skeleton(name->key);
  const GPtrArray *units = g_hash_table_lookup(checker->unit_skeletons, skeleton);
  const GPtrArray *found =
      units != NULL ? units : kl_catalogue_find_look_alikes(checker->language->dialect, name->key);
  if (found == NULL) {
    kl_diagnostics_error(checker->diagnostics, name->origin, "unknown-name",
                         _("unknown function or procedure “%s”"), name->text);
    suggest(checker, name, true);
    return false;
  }
  const char *meant[2] = { NULL, NULL };
  for (guint i = 0; i < MIN(found->len, 2); i++)
    meant[i] = units != NULL ? ((KlUnit *)found->pdata[i])->name.text
                             : spell_like(found->pdata[i], skeleton);
  if (found->len > 1) {
    report_ambiguous(checker, name, meant[0], meant[1]);
    return false;
  }
  kl_checker_warn_look_alike(checker, name, meant[0]);
  if (units != NULL)
    return choose_unit(checker, name,
                       g_hash_table_lookup(checker->units, ((KlUnit *)units->pdata[0])->name.key),
                       unit);
  *entry = found->pdata[0];
  return true;
}

static bool names_variable(const KlChecker *checker, const KlName *name) {
  uint32_t number = 0;
  KlPointId point;
  return kl_checker_find_declared(checker, name->key) != NULL ||
         kl_language_find_implicit(checker->language, name->key, false, &number) != NULL ||
         kl_point_id_parse(name->key, false, &point);
}

bool kl_checker_names_callee(const KlChecker *checker, const KlName *name) {
  return !names_variable(checker, name) &&
         (g_hash_table_contains(checker->units, name->key) || find_function(checker, name) != NULL);
}

bool kl_check_callee_name(KlChecker *checker, const KlName *name, KlUnit **unit,
                          const KlEntry **entry) {
  const GPtrArray *namesakes = g_hash_table_lookup(checker->units, name->key);
  const KlEntry *in_library = find_function(checker, name);
  /* A program cannot be called, so its name hides no function. */
  if (namesakes != NULL &&
      (in_library == NULL || ((KlUnit *)namesakes->pdata[0])->kind != KL_UNIT_PROGRAM))
    return choose_unit(checker, name, namesakes, unit);
  if (names_variable(checker, name)) {
    kl_diagnostics_error(checker->diagnostics, name->origin, "not-callable",
                         _("“%s” is a variable, so it cannot be called"), name->text);
    if (in_library != NULL)
      kl_diagnostics_note_at(checker->diagnostics,
                             kl_checker_find_declared(checker, name->key)->name.origin,
                             _("this declaration hides the library function"));
    return false;
  }
  *entry = in_library;
  return in_library != NULL || find_look_alike_callee(checker, name, unit, entry);
}
