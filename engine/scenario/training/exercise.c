#include "engine/base/error.h"
#include "engine/base/limits.h"
#include "engine/base/name.h"
#include "engine/base/source-file.h"
#include "engine/scenario/files.h"
#include "engine/scenario/training/exercise-reader.h"

#include <glib/gi18n-lib.h>

const char *kl_wording_pick(const KlWording *wording) {
  if (wording->russian != NULL && wording->english != NULL)
    return kl_name_pick(wording->russian, wording->english);
  return wording->russian != NULL   ? wording->russian
         : wording->english != NULL ? wording->english
                                    : "";
}

KlExercise *kl_exercise_ref(KlExercise *exercise) { return g_atomic_rc_box_acquire(exercise); }

static void clear_wording(KlWording *wording) {
  g_free(wording->russian);
  g_free(wording->english);
}

static void clear_exercise(gpointer data) {
  KlExercise *exercise = data;
  for (guint i = 0; i < exercise->rules->len; i++) {
    KlRule *rule = exercise->rules->pdata[i];
    clear_wording(&rule->wording);
    g_clear_pointer(&rule->condition, kl_expression_free);
  }
  g_ptr_array_unref(exercise->rules);
  clear_wording(&exercise->title);
  clear_wording(&exercise->briefing);
  g_free(exercise->snapshot_path);
  kl_scenario_file_free(exercise->file);
  kl_suite_unref(exercise->suite);
}

void kl_exercise_unref(KlExercise *exercise) {
  g_atomic_rc_box_release_full(exercise, clear_exercise);
}

const char *kl_exercise_get_path(const KlExercise *exercise) {
  return kl_source_get_path(exercise->file->source);
}

const char *kl_exercise_get_title(const KlExercise *exercise) {
  const char *title = kl_wording_pick(&exercise->title);
  return title[0] != '\0' ? title : kl_exercise_get_path(exercise);
}

KlExercise *kl_exercise_parse(KlSuite *suite, KlSource *source, KlDiagnostics *diagnostics) {
  return kl_exercise_parse_part(suite, source, true, diagnostics);
}

KlExercise *kl_exercise_read(KlSuite *suite, const char *path, const GPtrArray *edited,
                             KlDiagnostics *diagnostics) {
  KlSource *unsaved = kl_project_find_edited(edited, path);
  g_autoptr(KlSource) source = unsaved != NULL
                                   ? kl_source_ref(unsaved)
                                   : kl_source_read(path, KL_MAX_SOURCE_BYTES, NULL, diagnostics);
  if (source != NULL)
    return kl_exercise_parse(suite, source, diagnostics);
  g_autoptr(KlSource) empty = kl_source_new(path, "");
  KlExercise *exercise = kl_exercise_parse_part(suite, empty, false, diagnostics);
  exercise->has_errors = true;
  return exercise;
}

GPtrArray *kl_exercises_read(KlSuite *suite, const KlProject *project, const GPtrArray *edited,
                             KlDiagnostics *diagnostics) {
  g_autoptr(GPtrArray) paths = kl_exercises_list(project, diagnostics);
  GPtrArray *exercises = g_ptr_array_new_with_free_func((GDestroyNotify)kl_exercise_unref);
  for (guint i = 0; i < paths->len; i++)
    g_ptr_array_add(exercises, kl_exercise_read(suite, paths->pdata[i], edited, diagnostics));
  return exercises;
}

/* Orders */

static void add_clause(GString *lines, GString *summary, const char *word, const char *typed) {
  g_autofree char *text = g_utf8_make_valid(typed != NULL ? typed : "", -1);
  if (*g_strstrip(g_strdelimit(text, "\n\r", ' ')) == '\0')
    return;
  const char *space = word[0] != '\0' ? " " : "";
  g_string_append_printf(lines, "%s%s%s\n", word, space, text);
  g_string_append_printf(summary, "%s%s%s%s", summary->len > 0 ? ", " : "", word, space, text);
}

KlOrder *kl_order_new(KlSuite *suite, const char *change, KlOrderTime when, GError **error) {
  g_autoptr(GString) lines = g_string_new("incident -\n"), summary = g_string_new(NULL);
  add_clause(lines, summary, "", change);
  add_clause(lines, summary, kl_name_pick("когда", "when"), when.condition);
  add_clause(lines, summary, kl_name_pick("через", "in"), when.delay);
  add_clause(lines, summary, kl_scenario_word_spell(KL_WORD_AT), when.time);
  g_autoptr(KlSource) source = kl_source_new("", lines->str);
  g_autoptr(KlDiagnostics) diagnostics = kl_diagnostics_new();
  g_autoptr(KlOrder) order = kl_exercise_parse_part(suite, source, false, diagnostics);
  if (order->has_errors) {
    const GPtrArray *mistakes = kl_diagnostics_get_sorted(diagnostics);
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID,
                        mistakes->len > 0
                            ? ((const KlDiagnostic *)mistakes->pdata[mistakes->len - 1])->message
                            : _("the project has errors"));
    return NULL;
  }
  KlRule *incident = order->rules->pdata[0];
  clear_wording(&incident->wording);
  incident->wording = (KlWording){ .english = g_strdup(summary->str) };
  return g_steal_pointer(&order);
}
