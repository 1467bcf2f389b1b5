/* Opening an archive, and adding to it. */
/* NOLINTNEXTLINE: the C library hides realpath() without it. */
#define _XOPEN_SOURCE 700

#include "engine/archive/archive-private.h"
#include "engine/base/time.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <glib/gstdio.h>
#include <stdlib.h>
#include <sys/file.h>
#include <unistd.h>

/* A larger file would take too long to check at every start. */
enum { SMALLEST_FILE = 512, LARGEST_CHECKED_FILE = 64 << 20 };

static const char FILE_NAME[] = "archive.sqlite";

static KlArchiveProblem lock_folder(KlArchive *archive, const char *folder) {
  g_autofree char *path = g_build_filename(folder, "archive.lock", NULL);
  if (g_mkdir_with_parents(folder, 0777) == 0)
    archive->folder_lock = open(path, O_RDWR | O_CREAT | O_CLOEXEC, 0666);
  if (archive->folder_lock >= 0 && flock(archive->folder_lock, LOCK_EX | LOCK_NB) == 0)
    return KL_ARCHIVE_SOUND;
  return errno == EWOULDBLOCK                 ? KL_ARCHIVE_IN_USE
         : errno == ENOSPC || errno == EDQUOT ? KL_ARCHIVE_FULL
                                              : KL_ARCHIVE_UNWRITABLE;
}

static void unlock_folder(KlArchive *archive) {
  if (archive->folder_lock >= 0)
    close(archive->folder_lock);
  archive->folder_lock = -1;
}

static bool is_date(int64_t time_us) {
  g_autoptr(GDateTime) date = kl_time_to_local(time_us);
  return date != NULL;
}

static KlArchiveProblem load(KlArchive *archive) {
  KlConnection *database = archive->database;
  kl_connection_execute(database, "BEGIN");
  archive->filling->first_event =
      kl_connection_get(database, KL_QUERY(database, "SELECT max(id) + ? FROM events", 1), 1);
  archive->filling->first_document =
      kl_connection_get(database, KL_QUERY(database, "SELECT max(id) + ? FROM documents", 1), 1);
  g_array_set_size(archive->runs, 0);
  sqlite3_stmt *row =
      kl_connection_prepare(database, "SELECT id, start, stop FROM runs ORDER BY id", NULL, 0);
  while (kl_connection_next(database, row)) {
    archive->first_free_run = kl_column_integer(row, 0) + 1;
    KlRunSpan span = { kl_column_integer(row, 1), kl_column_integer(row, 2) };
    if (is_date(span.start_us) && is_date(span.stop_us))
      g_array_append_val(archive->runs, span);
  }
  return kl_archive_problem_of(kl_connection_finish(database));
}

static KlArchiveProblem open_database(KlArchive *archive, const char *path) {
  GStatBuf status;
  goffset size = path != NULL && g_stat(path, &status) == 0 ? status.st_size : 0;
  /* SQLite takes a file of one byte for an empty one, and would write over it. */
  if (size > 0 && size < SMALLEST_FILE)
    return KL_ARCHIVE_DAMAGED;
  archive->database = kl_connection_open(path, SQLITE_OPEN_READWRITE | SQLITE_OPEN_CREATE);
  KlArchiveProblem problem = kl_schema_settle(archive->database, kl_schema_migrations,
                                              size > 0 && size <= LARGEST_CHECKED_FILE);
  if (problem == KL_ARCHIVE_SOUND)
    problem = load(archive);
  if (problem != KL_ARCHIVE_SOUND)
    g_clear_pointer(&archive->database, kl_connection_close);
  return problem;
}

KlArchive *kl_archive_open(const char *folder) {
  KlArchive *archive = g_atomic_rc_box_new0(KlArchive);
  g_mutex_init(&archive->lock);
  g_mutex_init(&archive->database_lock);
  g_cond_init(&archive->has_work);
  g_cond_init(&archive->has_progress);
  archive->folder_lock = -1;
  archive->filling = kl_batch_new(NULL);
  archive->runs = g_array_new(FALSE, FALSE, sizeof(KlRunSpan));
  archive->first_free_run = 1;
  archive->readers = g_ptr_array_new_with_free_func((GDestroyNotify)kl_connection_close);
  if (folder != NULL) {
    /* Absolute, so that SQLite cannot take it for a URI. */
    g_autofree char *absolute = g_canonicalize_filename(folder, NULL);
    archive->path = g_build_filename(absolute, FILE_NAME, NULL);
    archive->refusal = lock_folder(archive, absolute);
    if (archive->refusal == KL_ARCHIVE_SOUND)
      archive->refusal = open_database(archive, archive->path);
  }
  if (archive->database == NULL) {
    unlock_folder(archive);
    archive->is_in_memory = true;
    if (open_database(archive, NULL) != KL_ARCHIVE_SOUND)
      g_error("no memory for an archive");
  }
  archive->writer = g_thread_new("archive", kl_archive_write_until_closed, archive);
  return archive;
}

static void close_archive(gpointer data) {
  KlArchive *archive = data;
  g_mutex_lock(&archive->lock);
  archive->is_closing = true;
  g_cond_signal(&archive->has_work);
  g_mutex_unlock(&archive->lock);
  g_thread_join(archive->writer);

  g_ptr_array_unref(archive->readers);
  if (archive->refusal != KL_ARCHIVE_SOUND)
    sqlite3_db_config(archive->database->handle, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 1, NULL);
  kl_connection_close(archive->database);
  unlock_folder(archive);
  g_clear_pointer(&archive->writing, kl_batch_free);
  kl_batch_free(archive->filling);
  g_array_unref(archive->runs);
  g_free(archive->path);
  g_mutex_clear(&archive->lock);
  g_mutex_clear(&archive->database_lock);
  g_cond_clear(&archive->has_work);
  g_cond_clear(&archive->has_progress);
}

KlArchive *kl_archive_ref(KlArchive *archive) { return g_atomic_rc_box_acquire(archive); }
void kl_archive_unref(KlArchive *archive) { g_atomic_rc_box_release_full(archive, close_archive); }

char *kl_archive_default_folder(const char *project_folder) {
  g_autofree char *real = realpath(project_folder, NULL);
  g_autofree char *path = g_canonicalize_filename(real != NULL ? real : project_folder, NULL);
  g_autofree char *base = g_path_get_basename(path);
  g_autofree char *digest = g_compute_checksum_for_string(G_CHECKSUM_SHA256, path, -1);
  g_autofree char *name = g_strdup_printf("%s-%.12s", base, digest);
  return g_build_filename(g_get_user_state_dir(), "klapan", "projects", name, NULL);
}

bool kl_archive_exists(const char *folder) {
  g_autofree char *path = g_build_filename(folder, FILE_NAME, NULL);
  return g_file_test(path, G_FILE_TEST_EXISTS);
}

static bool delete_file(const char *path, const char *suffix, GError **error) {
  g_autofree char *whole = g_strconcat(path, suffix, NULL);
  if (g_unlink(whole) == 0 || errno == ENOENT)
    return true;
  int cause = errno;
  g_autofree char *name = g_filename_display_name(whole);
  g_set_error(error, G_FILE_ERROR, g_file_error_from_errno(cause), _("Could not delete “%s”: %s"),
              name, g_strerror(cause));
  return false;
}

bool kl_archive_erase(const char *folder, GError **error) {
  if (!kl_archive_exists(folder))
    return true;
  KlArchive holder = { .folder_lock = -1 };
  g_autofree char *path = g_build_filename(folder, FILE_NAME, NULL);
  bool is_in_use = lock_folder(&holder, folder) == KL_ARCHIVE_IN_USE;
  if (is_in_use)
    g_set_error_literal(error, G_FILE_ERROR, G_FILE_ERROR_AGAIN,
                        _("The archive is in use by another run"));
  /* The log goes first, so that it is never left for a new file to take as its own. */
  bool is_erased = !is_in_use && delete_file(path, "-wal", error) &&
                   delete_file(path, "-shm", error) && delete_file(path, "", error);
  unlock_folder(&holder);
  return is_erased;
}

int64_t kl_archive_get_end(KlArchive *archive) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  int64_t end_us = INT64_MIN;
  for (guint i = 0; i < archive->runs->len; i++)
    end_us = MAX(end_us, g_array_index(archive->runs, KlRunSpan, i).stop_us);
  return end_us;
}

void kl_archive_set_waiting(KlArchive *archive, bool waits) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  archive->waits = waits;
  g_cond_broadcast(&archive->has_progress);
}

void kl_archive_flush(KlArchive *archive) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  uint64_t ticket = ++archive->flushes_asked;
  g_cond_signal(&archive->has_work);
  while (archive->flushes_done < ticket)
    g_cond_wait(&archive->has_progress, &archive->lock);
}

KlArchiveProblem kl_archive_get_problem(KlArchive *archive) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  if (archive->refusal != KL_ARCHIVE_SOUND)
    return archive->refusal;
  if (archive->failure != KL_ARCHIVE_SOUND)
    return archive->failure;
  return archive->has_dropped ? KL_ARCHIVE_BEHIND : KL_ARCHIVE_SOUND;
}

char *kl_archive_describe(const KlArchive *archive, KlArchiveProblem problem) {
  g_autofree char *path = g_filename_display_name(archive->path != NULL ? archive->path : "");
  switch (problem) {
  case KL_ARCHIVE_SOUND:
    return g_strdup_printf(_("The archive “%s” is being written again"), path);
  case KL_ARCHIVE_FULL:
    return g_strdup_printf(_("The archive “%s” is not being written: the disk is full"), path);
  case KL_ARCHIVE_LOCKED:
    return g_strdup_printf(
        _("The archive “%s” is not being written: it is locked by another program"), path);
  case KL_ARCHIVE_BEHIND:
    return g_strdup_printf(_("The archive “%s” has fallen behind, and records were lost"), path);
  case KL_ARCHIVE_DAMAGED:
    return g_strdup_printf(_("The archive “%s” is damaged or is not an archive. It is left as it "
                             "is, and nothing is saved; move it away to start a new one"),
                           path);
  case KL_ARCHIVE_NEWER:
    return g_strdup_printf(_("The archive “%s” was made by a newer Klapan. It is left as it is, "
                             "and nothing is saved"),
                           path);
  case KL_ARCHIVE_IN_USE:
    return g_strdup_printf(_("The archive “%s” is locked by another run, so this one starts with "
                             "an empty archive and saves nothing"),
                           path);
  default:
    return g_strdup_printf(_("The archive “%s” cannot be written: check its folder, the "
                             "permissions and the disk"),
                           path);
  }
}

/* With the lock held. False if the record must be dropped. */
static bool make_room(KlArchive *archive) {
  if (archive->filling->size < KL_BATCH_WORTHWHILE)
    return true;
  /* Once is enough, and each signal is a system call. */
  if (!archive->filling->is_announced)
    g_cond_signal(&archive->has_work);
  archive->filling->is_announced = true;
  while (archive->filling->size >= KL_BATCH_AMPLE && (archive->waits || archive->is_in_memory) &&
         archive->failure == KL_ARCHIVE_SOUND)
    g_cond_wait(&archive->has_progress, &archive->lock);
  if (archive->filling->size < KL_BATCH_LIMIT)
    return true;
  archive->has_dropped = true;
  return false;
}

void kl_archive_add_sample(KlArchive *archive, KlPenId pen, KlSample sample) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  if (make_room(archive))
    kl_batch_add_sample(archive->filling, kl_pen_key(pen), sample);
}

void kl_archive_add_event(KlArchive *archive, const KlEvent *event) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  if (make_room(archive))
    kl_batch_add_event(archive->filling, event);
}

void kl_archive_add_document(KlArchive *archive, int number, int64_t time_us, const char *text) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  if (make_room(archive))
    kl_batch_add_document(archive->filling, number, time_us, text);
}

void kl_archive_set_retention(KlArchive *archive, GArray *retention) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  g_clear_pointer(&archive->filling->retention, g_array_unref);
  archive->filling->retention = g_array_ref(retention);
}

KlArchivePast kl_archive_begin_run(KlArchive *archive, int64_t start_us, GArray *retention) {
  kl_archive_set_retention(archive, retention);
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  KlArchivePast past = { INT64_MIN, INT64_MIN };
  for (guint i = 0; i < archive->runs->len; i++) {
    past.last_stop_us = g_array_index(archive->runs, KlRunSpan, i).stop_us;
    past.latest_stop_us = MAX(past.latest_stop_us, past.last_stop_us);
  }
  KlRunSpan span = { start_us, start_us };
  g_array_append_val(archive->runs, span);
  kl_batch_set_run(archive->filling, archive->first_free_run++, span);
  return past;
}

void kl_archive_end_cycle(KlArchive *archive, int64_t time_us, const KlRetainedCell *cells,
                          guint count) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  for (guint i = 0; i < count; i++)
    kl_batch_set_cell(archive->filling, cells[i]);
  if (archive->runs->len == 0)
    return;
  KlRunSpan *span = &g_array_index(archive->runs, KlRunSpan, archive->runs->len - 1);
  span->stop_us = time_us;
  kl_batch_set_run(archive->filling, archive->first_free_run - 1, *span);
}

char *kl_archive_get_folder(const KlArchive *archive) {
  return archive->path != NULL ? g_path_get_dirname(archive->path) : NULL;
}

KlTextMark kl_archive_mark_texts(KlArchive *archive) {
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  const KlBatch *batch = archive->filling;
  return (KlTextMark){ batch->first_event + batch->events->len,
                       batch->first_document + batch->documents->len };
}

void kl_archive_erase_texts(KlArchive *archive, KlTextMark mark) {
  g_autoptr(GMutexLocker) hold_writer = g_mutex_locker_new(&archive->database_lock);
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  if (archive->writing != NULL)
    kl_batch_erase_texts(archive->writing, mark);
  kl_batch_erase_texts(archive->filling, mark);
}

void kl_archive_erase_samples(KlArchive *archive, KlPenId pen, int64_t from_us, int64_t to_us) {
  g_autoptr(GMutexLocker) hold_writer = g_mutex_locker_new(&archive->database_lock);
  g_autoptr(GMutexLocker) locker = g_mutex_locker_new(&archive->lock);
  KlErasure erasure = { kl_pen_key(pen), from_us, to_us };
  if (archive->writing != NULL)
    kl_batch_erase_samples(archive->writing, erasure);
  kl_batch_erase_samples(archive->filling, erasure);
}
