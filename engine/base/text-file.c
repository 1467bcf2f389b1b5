/* The part of text.h that touches the disk. */
#include "engine/base/error.h"
#include "engine/base/text.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static bool fail_with_errno(GError **error) {
  int code = errno;
  g_set_error_literal(error, G_FILE_ERROR, g_file_error_from_errno(code), g_strerror(code));
  return false;
}

static bool check_size(guint64 size, size_t max_bytes, GError **error) {
  if (size <= max_bytes)
    return true;
  g_autofree char *limit = g_format_size_full(max_bytes, G_FORMAT_SIZE_IEC_UNITS);
  g_set_error(error, KL_ERROR, KL_ERROR_LIMIT, _("the file is larger than the limit of %s"), limit);
  return false;
}

static bool check_regular(const struct stat *status, GError **error) {
  if (!S_ISREG(status->st_mode))
    g_set_error_literal(error, KL_ERROR, KL_ERROR_INVALID,
                        S_ISDIR(status->st_mode) ? _("this is a folder, not a file")
                                                 : _("this is a device or a pipe, not a file"));
  return S_ISREG(status->st_mode);
}

static bool read_to_end(int descriptor, GString *bytes, size_t max_bytes, GError **error) {
  char block[65536];
  while (check_size(bytes->len, max_bytes, error)) {
    ssize_t size = read(descriptor, block, sizeof block);
    if (size == 0)
      return true;
    if (size > 0)
      g_string_append_len(bytes, block, size);
    else if (errno != EINTR)
      return fail_with_errno(error);
  }
  return false;
}

static bool read_file(const char *path, GString *bytes, size_t max_bytes, GError **error) {
  /* Looking comes before opening, since merely opening a serial port disturbs it. */
  struct stat status;
  if (stat(path, &status) != 0)
    return fail_with_errno(error);
  if (!check_regular(&status, error) || !check_size(status.st_size, max_bytes, error))
    return false;
  int descriptor = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (descriptor < 0)
    return fail_with_errno(error);
  bool is_read = read_to_end(descriptor, bytes, max_bytes, error);
  close(descriptor);
  return is_read;
}

GBytes *kl_file_read(const char *path, size_t max_bytes, GError **error) {
  g_autoptr(GString) bytes = g_string_new(NULL);
  return read_file(path, bytes, max_bytes, error) ? g_string_free_to_bytes(g_steal_pointer(&bytes))
                                                  : NULL;
}

char *kl_text_read(const char *path, size_t max_bytes, KlTextFormat *format, GError **error) {
  g_autoptr(GString) bytes = g_string_new(NULL);
  if (!read_file(path, bytes, max_bytes, error))
    return NULL;
  return kl_text_decode(bytes->str, bytes->len, format, error);
}

/* Unlike realpath(), also finds where a dangling link leads. */
static char *follow_links(const char *path) {
  enum { MAX_LINKS = 40 };
  char *current = g_strdup(path);
  for (int i = 0; i < MAX_LINKS; i++) {
    g_autofree char *target = g_file_read_link(current, NULL);
    if (target == NULL)
      break;
    g_autofree char *folder = g_path_get_dirname(current);
    g_free(current);
    current =
        g_path_is_absolute(target) ? g_strdup(target) : g_build_filename(folder, target, NULL);
  }
  return current;
}

static bool write_all(int descriptor, GBytes *bytes) {
  size_t size = 0;
  const char *data = g_bytes_get_data(bytes, &size);
  for (size_t done = 0; done < size;) {
    ssize_t written = write(descriptor, data + done, size - done);
    if (written < 0 && errno != EINTR)
      return false;
    done += MAX(written, 0);
  }
  return fsync(descriptor) == 0;
}

/* `old` is NULL for a new file. g_file_set_contents() would lose its permissions to the umask. */
static bool replace_file(const char *path, const struct stat *old, GBytes *bytes, GError **error) {
  g_autofree char *folder = g_path_get_dirname(path);
  g_autofree char *temporary = g_build_filename(folder, ".klapan-XXXXXX", NULL);
  int descriptor = g_mkstemp_full(temporary, O_WRONLY | O_CLOEXEC, old != NULL ? 0600 : 0666);
  if (descriptor < 0)
    return fail_with_errno(error);
  /* Not every user or file system can set these, and that is no reason to lose the text. */
  if (old != NULL && fchown(descriptor, old->st_uid, old->st_gid) != 0)
    g_debug("The owner of %s changes", path);
  if (old != NULL)
    fchmod(descriptor, old->st_mode & 0777);

  bool is_saved =
      (write_all(descriptor, bytes) && rename(temporary, path) == 0) || fail_with_errno(error);
  close(descriptor);
  if (!is_saved)
    unlink(temporary);
  return is_saved;
}

bool kl_text_write(const char *path, const char *text, KlTextFormat format, GError **error) {
  g_autoptr(GBytes) bytes = kl_text_encode(text, format, error);
  return bytes != NULL && kl_file_write(path, bytes, error);
}

bool kl_file_write(const char *path, GBytes *bytes, GError **error) {
  g_autofree char *target = follow_links(path);
  struct stat old;
  if (stat(target, &old) != 0)
    return errno == ENOENT ? replace_file(target, NULL, bytes, error) : fail_with_errno(error);
  if (!check_regular(&old, error))
    return false;
  if (access(target, W_OK) != 0)
    return fail_with_errno(error);
  return replace_file(target, &old, bytes, error);
}
