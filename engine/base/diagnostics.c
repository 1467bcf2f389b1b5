#include "engine/base/diagnostics.h"

#include "engine/base/limits.h"

#include <glib/gi18n-lib.h>

struct KlDiagnostics {
  GPtrArray *kept;
  guint counts[2];
  KlDiagnostic *last; /* NULL if the last one reported was only counted */
};

static void hold(KlOrigin origin) {
  if (origin.source != NULL)
    kl_source_ref(origin.source);
}

static void free_diagnostic(gpointer data) {
  KlDiagnostic *diagnostic = data;
  g_clear_pointer(&diagnostic->origin.source, kl_source_unref);
  g_clear_pointer(&diagnostic->note_origin.source, kl_source_unref);
  g_free(diagnostic->message);
  g_free(diagnostic->note);
  g_free(diagnostic);
}

KlDiagnostics *kl_diagnostics_new(void) {
  KlDiagnostics *diagnostics = g_new0(KlDiagnostics, 1);
  diagnostics->kept = g_ptr_array_new_with_free_func(free_diagnostic);
  return diagnostics;
}

void kl_diagnostics_free(KlDiagnostics *diagnostics) {
  g_ptr_array_unref(diagnostics->kept);
  g_free(diagnostics);
}

G_GNUC_PRINTF(5, 0)
static void report(KlDiagnostics *diagnostics, KlSeverity severity, KlOrigin origin,
                   const char *code, const char *format, va_list arguments) {
  diagnostics->last = NULL;
  if (diagnostics->counts[severity]++ >= KL_MAX_DIAGNOSTICS)
    return;
  hold(origin);
  diagnostics->last = g_new(KlDiagnostic, 1);
  *diagnostics->last = (KlDiagnostic){ .severity = severity,
                                       .code = code,
                                       .origin = origin,
                                       .message = g_strdup_vprintf(format, arguments) };
  if (origin.source != NULL && kl_source_get_label(origin.source) != NULL) {
    g_autofree char *bare = diagnostics->last->message;
    diagnostics->last->message = g_strconcat(kl_source_get_label(origin.source), ": ", bare, NULL);
  }
  g_ptr_array_add(diagnostics->kept, diagnostics->last);
}

void kl_diagnostics_error(KlDiagnostics *diagnostics, KlOrigin origin, const char *code,
                          const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  report(diagnostics, KL_SEVERITY_ERROR, origin, code, format, arguments);
  va_end(arguments);
}

void kl_diagnostics_warning(KlDiagnostics *diagnostics, KlOrigin origin, const char *code,
                            const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  report(diagnostics, KL_SEVERITY_WARNING, origin, code, format, arguments);
  va_end(arguments);
}

void kl_diagnostics_file_error(KlDiagnostics *diagnostics, const char *path, const GError *error) {
  g_autoptr(KlSource) source = kl_source_new(path, "");
  kl_diagnostics_error(diagnostics, (KlOrigin){ .source = source }, "file", "%s", error->message);
}

void kl_diagnostics_note(KlDiagnostics *diagnostics, const char *format, ...) {
  if (diagnostics->last == NULL)
    return;
  va_list arguments;
  va_start(arguments, format);
  g_free(diagnostics->last->note);
  diagnostics->last->note = g_strdup_vprintf(format, arguments);
  va_end(arguments);
}

void kl_diagnostics_note_at(KlDiagnostics *diagnostics, KlOrigin origin, const char *note) {
  if (diagnostics->last == NULL)
    return;
  kl_diagnostics_note(diagnostics, "%s", note);
  hold(origin);
  g_clear_pointer(&diagnostics->last->note_origin.source, kl_source_unref);
  diagnostics->last->note_origin = origin;
}

void kl_diagnostics_suggest(KlDiagnostics *diagnostics, const char *name) {
  if (name != NULL)
    kl_diagnostics_note(diagnostics, _("did you mean “%s”?"), name);
}

void kl_diagnostics_soften(KlDiagnostics *diagnostics, KlDiagnostic *error) {
  diagnostics->counts[error->severity]--;
  error->severity = KL_SEVERITY_WARNING;
  diagnostics->counts[error->severity]++;
}

guint kl_diagnostics_count(const KlDiagnostics *diagnostics, KlSeverity severity) {
  return diagnostics->counts[severity];
}

bool kl_diagnostics_has_errors(const KlDiagnostics *diagnostics) {
  return diagnostics->counts[KL_SEVERITY_ERROR] > 0;
}

static const char *path_of(KlOrigin origin) {
  return origin.source != NULL ? kl_source_get_path(origin.source) : NULL;
}

static int compare_places(gconstpointer left, gconstpointer right) {
  KlOrigin a = kl_origin_in_file((*(KlDiagnostic *const *)left)->origin);
  KlOrigin b = kl_origin_in_file((*(KlDiagnostic *const *)right)->origin);
  int order = g_strcmp0(path_of(a), path_of(b));
  return order != 0 ? order : (a.offset > b.offset) - (a.offset < b.offset);
}

const GPtrArray *kl_diagnostics_get_sorted(KlDiagnostics *diagnostics) {
  g_ptr_array_sort(diagnostics->kept, compare_places);
  return diagnostics->kept;
}
