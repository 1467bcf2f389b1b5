/* Saves an attempt while it goes on. */
#include "engine/base/error.h"
#include "engine/scenario/training/attempts-private.h"

#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <string.h>
#include <sys/file.h>
#include <unistd.h>

struct KlAttemptWriter {
  char *path, *lock_path;
  KlConnection *database;
  int64_t id;
  int lock;
  guint backtracks, entries, samples; /* as last saved */
};

char *kl_attempt_checksum_programs(const KlProgram *program) {
  const GPtrArray *sources = kl_program_get_tree(program)->sources;
  g_autoptr(GChecksum) checksum = g_checksum_new(G_CHECKSUM_SHA256);
  for (guint i = 0; i < sources->len; i++)
    g_checksum_update(checksum, (const guchar *)kl_source_get_text(sources->pdata[i]),
                      (gssize)kl_source_get_length(sources->pdata[i]) + 1);
  return g_strdup(g_checksum_get_string(checksum));
}

char *kl_attempt_checksum_state(const KlRuntime *runtime) {
  return g_compute_checksum_for_data(G_CHECKSUM_SHA256, kl_runtime_get_image(runtime),
                                     kl_runtime_get_image_size(runtime));
}

/* The texts are the parameters from number `first` on. */
static void run_with(KlConnection *database, sqlite3_stmt *statement, int first,
                     const char *const *texts, int count) {
  for (int i = 0; i < count; i++)
    sqlite3_bind_text(statement, first + i, texts[i], -1, SQLITE_TRANSIENT);
  kl_connection_next(database, statement);
}

static char *tidy_name(const char *trainee, GError **error) {
  g_autofree char *valid = g_utf8_make_valid(trainee, -1);
  g_autofree char *name =
      g_utf8_normalize(g_strstrip(g_strdelimit(valid, "\t\n\r", ' ')), -1, G_NORMALIZE_NFC);
  if (name[0] != '\0' && g_utf8_strlen(name, -1) <= KL_MAX_TRAINEE_CHARACTERS)
    return g_steal_pointer(&name);
  g_set_error(error, KL_ERROR, KL_ERROR_INVALID, _("a trainee’s name has from 1 to %d characters"),
              KL_MAX_TRAINEE_CHARACTERS);
  return NULL;
}

static void add_attempt(KlAttemptWriter *writer, const char *name, const KlExercise *exercise) {
  const char *text = kl_source_get_text(exercise->file->source);
  g_autofree char *file = g_filename_display_basename(kl_exercise_get_path(exercise));
  g_autofree char *checksum = g_compute_checksum_for_string(G_CHECKSUM_SHA256, text, -1);
  g_autofree char *programs = kl_attempt_checksum_programs(exercise->suite->program);
  const char *texts[] = { name, file, kl_exercise_get_title(exercise), text, checksum, programs };
  run_with(writer->database,
           KL_QUERY(writer->database,
                    "INSERT INTO attempts (started_us, trainee, exercise, title, text, checksum,"
                    "  programs_checksum) VALUES (?, ?, ?, ?, ?, ?, ?)",
                    g_get_real_time()),
           2, texts, G_N_ELEMENTS(texts));
  writer->id = sqlite3_last_insert_rowid(writer->database->handle);
}

KlAttemptWriter *kl_attempt_writer_new(const char *path, const char *trainee,
                                       const KlExercise *exercise, GError **error) {
  g_autofree char *name = tidy_name(trainee, error), *folder = g_path_get_dirname(path);
  if (name == NULL)
    return NULL;
  /* If this fails, so does the opening, which says why. */
  g_mkdir_with_parents(folder, 0777);
  KlConnection *database = kl_attempts_open(path, true, error);
  if (database == NULL)
    return NULL;
  g_autoptr(KlAttemptWriter) writer = g_new(KlAttemptWriter, 1);
  *writer = (KlAttemptWriter){ .path = g_strdup(path), .database = database, .lock = -1 };
  add_attempt(writer, name, exercise);
  if (!kl_attempts_finish(database, path, error))
    return NULL;
  /* Where there are no locks, the attempt merely looks interrupted until it is over. */
  writer->lock_path = kl_attempts_name_lock(path, writer->id);
  writer->lock = open(writer->lock_path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (writer->lock >= 0)
    flock(writer->lock, LOCK_EX | LOCK_NB);
  return g_steal_pointer(&writer);
}

void kl_attempt_writer_free(KlAttemptWriter *writer) {
  KlConnection *database = writer->database;
  if (writer->lock_path != NULL)
    kl_connection_next(
        database,
        KL_QUERY(database, "DELETE FROM attempts WHERE id = ? AND outcome IS NULL", writer->id));
  kl_connection_close(database);
  if (writer->lock >= 0) {
    g_unlink(writer->lock_path);
    close(writer->lock);
  }
  g_free(writer->lock_path);
  g_free(writer->path);
  g_free(writer);
}

int64_t kl_attempt_writer_get_id(const KlAttemptWriter *writer) { return writer->id; }

static void save_head(KlAttemptWriter *writer, const KlStanding *standing,
                      const KlRuntime *runtime) {
  g_autofree char *state = runtime != NULL ? kl_attempt_checksum_state(runtime) : NULL;
  run_with(writer->database,
           KL_QUERY(writer->database,
                    "UPDATE attempts SET outcome = ?2, score = ?3, most_points = ?4,"
                    "  pass_mark = ?5, elapsed_us = ?6, duration_us = ?7, period_us = ?8,"
                    "  sample_us = ?9, first_cycle = ?10, backtracks = ?11, reason = ?12,"
                    "  state_checksum = ?13 WHERE id = ?1",
                    writer->id, standing->outcome, standing->score, standing->most_points,
                    standing->pass_mark, standing->elapsed_us, standing->duration_us,
                    standing->period_us, standing->sample_us, (int64_t)standing->first_cycle,
                    standing->backtracks),
           12, (const char *[]){ standing->reason, state }, 2);
}

static void save_lists(KlAttemptWriter *writer, const KlStanding *standing) {
  KlConnection *database = writer->database;
  kl_connection_next(database,
                     KL_QUERY(database, "DELETE FROM lines WHERE attempt = ?", writer->id));
  for (guint i = 0; i < standing->lines->len; i++) {
    const KlScoreLine *line = &g_array_index(standing->lines, KlScoreLine, i);
    run_with(database,
             KL_QUERY(database, "INSERT INTO lines VALUES (?, ?, ?, ?, ?)", writer->id, i,
                      line->time_us, line->points),
             5, (const char *[]){ line->text }, 1);
  }
  kl_connection_next(database,
                     KL_QUERY(database, "DELETE FROM log WHERE attempt = ? AND number >= ?",
                              writer->id, writer->entries));
  for (guint i = writer->entries; i < standing->log->len; i++) {
    const KlLogEntry *entry = standing->log->pdata[i];
    run_with(database,
             KL_QUERY(database, "INSERT INTO log VALUES (?, ?, ?, ?, ?, ?, ?, ?)", writer->id, i,
                      entry->time_us, entry->is_pulse ? KL_STORED_PULSE : (int)entry->kind,
                      entry->rule, entry->status),
             7, (const char *[]){ entry->text, entry->step }, 2);
  }
}

static void save_trace(KlAttemptWriter *writer, guint number, const KlTrace *trace) {
  KlConnection *database = writer->database;
  run_with(database,
           KL_QUERY(database, "INSERT OR IGNORE INTO traces VALUES (?, ?, ?)", writer->id, number),
           3, (const char *[]){ trace->label }, 1);
  kl_connection_next(database,
                     KL_QUERY(database,
                              "DELETE FROM samples WHERE attempt = ? AND trace = ? AND number >= ?",
                              writer->id, number, writer->samples));
  for (guint i = writer->samples; i < trace->samples->len; i++) {
    KlTraceSample sample = g_array_index(trace->samples, KlTraceSample, i);
    sqlite3_stmt *insert = KL_QUERY(database, "INSERT INTO samples VALUES (?, ?, ?, ?, ?)",
                                    writer->id, number, i, sample.is_outside);
    sqlite3_bind_double(insert, 5, sample.value);
    kl_connection_next(database, insert);
  }
}

bool kl_attempt_writer_save(KlAttemptWriter *writer, const KlStanding *standing,
                            const KlRuntime *runtime, GError **error) {
  if (standing->backtracks != writer->backtracks)
    writer->entries = writer->samples = 0;
  kl_connection_execute(writer->database, "BEGIN IMMEDIATE");
  save_head(writer, standing, runtime);
  save_lists(writer, standing);
  for (guint i = 0; i < standing->traces->len; i++)
    save_trace(writer, i, &g_array_index(standing->traces, KlTrace, i));
  if (!kl_attempts_finish(writer->database, writer->path, error))
    return false;
  writer->backtracks = standing->backtracks;
  writer->entries = standing->log->len;
  if (standing->traces->len > 0)
    writer->samples = g_array_index(standing->traces, KlTrace, 0).samples->len;
  return true;
}
