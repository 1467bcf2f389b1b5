#include "app/cli/recorder.h"

#include "app/cli/output.h"
#include "engine/base/table.h"
#include "engine/base/time.h"

#include <glib/gi18n-lib.h>
#include <inttypes.h>

/* An event that is logged once however often its cause occurs. */
typedef struct {
  KlEvent *event;
  uint64_t text_end; /* in the log */
} Counted;

struct KlRecorder {
  const KlRunOptions *options;
  KlPlace *places; /* of the watched names */
  KlOutput standard, trace_file, events_file;
  KlOutput *trace, *events; /* one of those; `trace` may be NULL */
  GArray *counted;
  GString *row;
};

static void clear_counted(gpointer counted) { kl_event_free(((Counted *)counted)->event); }

KlRecorder *kl_recorder_new(const KlProgram *program, const KlRunOptions *options) {
  g_autoptr(KlRecorder) recorder = g_new(KlRecorder, 1);
  *recorder = (KlRecorder){ .options = options,
                            .places = g_new0(KlPlace, options->watches->len),
                            .counted = g_array_new(FALSE, FALSE, sizeof(Counted)),
                            .row = g_string_new(NULL) };
  g_array_set_clear_func(recorder->counted, clear_counted);
  bool has_all = true;
  for (guint i = 0; i < options->watches->len; i++) {
    g_autoptr(GError) error = NULL;
    if (!kl_program_find(program, options->watches->pdata[i], NULL, &recorder->places[i], &error)) {
      kl_cli_error("--watch: %s", error->message);
      has_all = false;
    }
  }
  return has_all ? g_steal_pointer(&recorder) : NULL;
}

void kl_recorder_free(KlRecorder *recorder) {
  kl_output_close(&recorder->trace_file);
  kl_output_close(&recorder->events_file);
  g_free(recorder->places);
  g_array_unref(recorder->counted);
  g_string_free(recorder->row, TRUE);
  g_free(recorder);
}

static bool overwrites(const char *path, const char *other) {
  if (path == NULL || other == NULL || !kl_output_would_overwrite(path, other))
    return false;
  kl_cli_usage_error(_("writing “%s” would overwrite “%s”, which this run uses"), path, other);
  return true;
}

static bool overwrites_input(const char *path, const KlProject *project,
                             const KlRunOptions *options) {
  return (path != NULL && overwrites(path, kl_output_find_project_file(path, project))) ||
         overwrites(path, options->inputs) || overwrites(path, options->replay) ||
         (path != options->save_snapshot && overwrites(path, options->snapshot));
}

/* Whether a snapshot or a record, which is written last, would replace another output. */
static bool replaces_output(const char *path, const KlRunOptions *options) {
  const char *const others[] = { options->trace, options->events, options->record };
  g_autofree char *full = path != NULL ? g_canonicalize_filename(path, NULL) : NULL;
  for (size_t i = 0; full != NULL && i < G_N_ELEMENTS(others); i++) {
    g_autofree char *other =
        others[i] != NULL && others[i] != path ? g_canonicalize_filename(others[i], NULL) : NULL;
    if (g_strcmp0(full, other) == 0) {
      kl_cli_usage_error(_("two options write “%s”"), path);
      return true;
    }
  }
  return false;
}

/* NULL after an error. */
static KlOutput *open_output(KlRecorder *recorder, KlOutput *file, const char *path) {
  if (kl_output_is_stdout(path))
    return &recorder->standard;
  return kl_output_open(file, path) ? file : NULL;
}

static void write_row(KlRecorder *recorder, KlOutput *output) {
  g_string_append_c(recorder->row, '\n');
  kl_output_write(output, recorder->row);
  g_string_truncate(recorder->row, 0);
}

static void write_trace_header(KlRecorder *recorder) {
  g_string_append(recorder->row, "cycle,time");
  for (guint i = 0; i < recorder->options->watches->len; i++) {
    g_string_append_c(recorder->row, ',');
    kl_table_append_csv(recorder->row, recorder->options->watches->pdata[i]);
  }
  write_row(recorder, recorder->trace);
}

KlExit kl_recorder_open(KlRecorder *recorder, const KlProject *project) {
  const KlRunOptions *options = recorder->options;
  const char *const outputs[] = { options->trace, options->events, options->save_snapshot,
                                  options->record };
  for (size_t i = 0; i < G_N_ELEMENTS(outputs); i++)
    if (overwrites_input(outputs[i], project, options))
      return KL_EXIT_USAGE;
  if (replaces_output(options->save_snapshot, options) || replaces_output(options->record, options))
    return KL_EXIT_USAGE;

  recorder->standard = (KlOutput){ .stream = stdout };
  recorder->events = open_output(recorder, &recorder->events_file,
                                 options->events != NULL ? options->events : "-");
  if (recorder->events == NULL)
    return KL_EXIT_ERROR;
  if (recorder->events->is_file && overwrites(options->trace, options->events))
    return KL_EXIT_USAGE;
  if (options->trace != NULL) {
    recorder->trace = open_output(recorder, &recorder->trace_file, options->trace);
    if (recorder->trace == NULL)
      return KL_EXIT_ERROR;
    kl_output_truncate(recorder->trace);
    write_trace_header(recorder);
    if (options->watches->len == 0)
      kl_cli_warning(_("the trace will have no variables; name them with --watch"));
  }
  kl_output_truncate(recorder->events);
  return KL_EXIT_SUCCESS;
}

void kl_recorder_log(const KlEvent *event, void *data) {
  KlRecorder *recorder = data;
  g_autofree char *time = kl_time_format(event->time_us);
  g_string_append_printf(recorder->row, "%s\t%s\t", time, kl_status_name(event->status));
  kl_table_append_tsv(recorder->row, event->position);
  g_string_append_c(recorder->row, '\t');
  kl_table_append_tsv(recorder->row, event->text);
  write_row(recorder, recorder->events);
  if (event->counter != 0) {
    const Counted counted = { kl_event_copy(event), recorder->events->size - 1 };
    g_array_append_val(recorder->counted, counted);
  }
}

/* Exactly, with no zeros after the last digit of the fraction. */
static void append_seconds(GString *row, uint64_t microseconds) {
  kl_value_append(row, kl_value_integer(KL_TYPE_U64, (int64_t)(microseconds / G_USEC_PER_SEC)));
  uint64_t rest = microseconds % G_USEC_PER_SEC;
  if (rest != 0)
    g_string_append_c(row, '.');
  for (; rest != 0; rest = rest * 10 % G_USEC_PER_SEC)
    g_string_append_c(row, (char)('0' + rest * 10 / G_USEC_PER_SEC));
}

static void write_trace_row(KlRecorder *recorder, const uint8_t *image) {
  const KlImageHeader *header = kl_image_header(image);
  kl_value_append(recorder->row, kl_value_integer(KL_TYPE_U64, (int64_t)header->cycle));
  g_string_append_c(recorder->row, ',');
  append_seconds(recorder->row, (header->cycle - 1) * header->period_us);
  for (guint i = 0; i < recorder->options->watches->len; i++) {
    KlValue value = kl_value_load(image, recorder->places[i]);
    g_string_append_c(recorder->row, ',');
    if (value.type == KL_TYPE_STRING)
      kl_table_append_csv(recorder->row, value.text);
    else
      kl_value_append(recorder->row, value);
  }
  write_row(recorder, recorder->trace);
}

static bool is_sound(const KlRecorder *recorder) {
  return (recorder->standard.error | recorder->trace_file.error | recorder->events_file.error) == 0;
}

bool kl_recorder_end_cycle(KlRecorder *recorder, const uint8_t *image) {
  if (recorder->trace != NULL)
    write_trace_row(recorder, image);
  return is_sound(recorder);
}

bool kl_recorder_flush(KlRecorder *recorder) {
  kl_output_flush(&recorder->standard);
  kl_output_flush(&recorder->trace_file);
  kl_output_flush(&recorder->events_file);
  return is_sound(recorder);
}

static void write_counts(KlRecorder *recorder, const uint8_t *image) {
  g_autoptr(GArray) insertions = g_array_new(FALSE, FALSE, sizeof(KlInsertion));
  for (guint i = 0; i < recorder->counted->len; i++) {
    const Counted *counted = &g_array_index(recorder->counted, Counted, i);
    uint32_t count = kl_event_get_repeats(counted->event, image);
    if (count < 2)
      continue;
    if (recorder->events->is_file) {
      KlInsertion insertion = { .offset = counted->text_end };
      g_snprintf(insertion.text, sizeof insertion.text, " (%" PRIu32 " times)", count);
      g_array_append_val(insertions, insertion);
    } else {
      fprintf(
          stderr,
          g_dngettext(GETTEXT_PACKAGE, "klapan: %s (%u time)\n", "klapan: %s (%u times)\n", count),
          counted->event->text, count);
    }
  }
  if (insertions->len > 0)
    kl_output_insert(recorder->events, insertions);
}

bool kl_recorder_finish(KlRecorder *recorder, const uint8_t *image) {
  kl_recorder_flush(recorder);
  write_counts(recorder, image);
  for (guint i = 0; i < recorder->options->watches->len; i++) {
    g_string_append_printf(recorder->row,
                           "%s=", (const char *)recorder->options->watches->pdata[i]);
    kl_value_append(recorder->row, kl_value_load(image, recorder->places[i]));
    write_row(recorder, &recorder->standard);
  }
  bool is_written = kl_output_close(&recorder->trace_file);
  is_written &= kl_output_close(&recorder->events_file);
  return kl_output_close(&recorder->standard) && is_written;
}
