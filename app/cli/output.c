#include "app/cli/output.h"

#include <errno.h>
#include <fcntl.h>
#include <glib/gi18n-lib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static bool is_same_file(const struct stat *a, const struct stat *b) {
  return a->st_dev == b->st_dev && a->st_ino == b->st_ino;
}

bool kl_output_is_stdout(const char *path) {
  struct stat named;
  struct stat standard;
  return g_str_equal(path, "-") ||
         (stat(path, &named) == 0 && fstat(STDOUT_FILENO, &standard) == 0 &&
          is_same_file(&named, &standard));
}

bool kl_output_would_overwrite(const char *path, const char *other) {
  struct stat a;
  struct stat b;
  return stat(path, &a) == 0 && stat(other, &b) == 0 && S_ISREG(a.st_mode) && is_same_file(&a, &b);
}

const char *kl_output_find_program(const char *path, const KlProject *project) {
  for (guint i = 0; i < project->programs->len; i++)
    if (kl_output_would_overwrite(path, project->programs->pdata[i]))
      return project->programs->pdata[i];
  return NULL;
}

const char *kl_output_find_project_file(const char *path, const KlProject *project) {
  const char *const others[] = { project->path, project->variables_path };
  for (size_t i = 0; i < G_N_ELEMENTS(others); i++)
    if (others[i] != NULL && kl_output_would_overwrite(path, others[i]))
      return others[i];
  return kl_output_find_program(path, project);
}

static bool check(KlOutput *output, bool has_worked) {
  if (!has_worked && output->error == 0)
    output->error = errno != 0 ? errno : EIO;
  return output->error == 0;
}

static bool report(const KlOutput *output) {
  if (output->error != 0 && output->stream == stdout)
    kl_cli_error(_("cannot write to standard output: %s"), g_strerror(output->error));
  else if (output->error != 0)
    kl_cli_error(_("cannot write “%s”: %s"), output->path, g_strerror(output->error));
  return output->error == 0;
}

bool kl_output_open(KlOutput *output, const char *path) {
  struct stat status;
  *output = (KlOutput){ .path = path, .is_new = lstat(path, &status) != 0 };
  int descriptor = open(path, O_WRONLY | O_CREAT | O_CLOEXEC | O_NOCTTY, 0666);
  output->stream = descriptor >= 0 ? fdopen(descriptor, "w") : NULL;
  check(output, output->stream != NULL);
  output->is_file = g_file_test(path, G_FILE_TEST_IS_REGULAR);
  return report(output);
}

void kl_output_put_off(KlOutput *output) {
  if (output->is_new && output->stream != NULL && kl_output_close(output))
    unlink(output->path);
}

void kl_output_truncate(KlOutput *output) {
  if (output->is_file)
    check(output, ftruncate(fileno(output->stream), 0) == 0);
}

void kl_output_write(KlOutput *output, const GString *text) {
  if (output->error == 0)
    check(output, fwrite(text->str, 1, text->len, output->stream) == text->len);
  output->size += text->len;
}

void kl_output_flush(KlOutput *output) {
  if (output->stream != NULL)
    check(output, fflush(output->stream) == 0);
}

static bool write_at(KlOutput *output, const char *bytes, size_t size, uint64_t offset) {
  errno = ENOSPC; /* which is what a short write means */
  return check(output, pwrite(fileno(output->stream), bytes, size, (off_t)offset) == (ssize_t)size);
}

/* From the end backwards, so that nothing is overwritten before it has moved. */
static void move_bytes(KlOutput *output, int reader, uint64_t start, uint64_t end, size_t shift) {
  char block[65536];
  while (end > start && output->error == 0) {
    size_t size = MIN(sizeof block, end - start);
    end -= size;
    errno = 0;
    if (check(output, pread(reader, block, size, (off_t)end) == (ssize_t)size))
      write_at(output, block, size, end + shift);
  }
}

void kl_output_insert(KlOutput *output, const GArray *insertions) {
  size_t shift = 0;
  for (guint i = 0; i < insertions->len; i++)
    shift += strlen(g_array_index(insertions, KlInsertion, i).text);
  kl_output_flush(output);
  /* Room comes first, so that a full disk leaves the rows as they are. */
  g_autofree char *room = g_strnfill(shift, '\n');
  if (shift == 0 || output->error != 0 || !write_at(output, room, shift, output->size))
    return;

  int reader = open(output->path, O_RDONLY | O_CLOEXEC);
  if (!check(output, reader >= 0))
    return;
  uint64_t end = output->size;
  for (guint i = insertions->len; i-- > 0 && output->error == 0;) {
    const KlInsertion *insertion = &g_array_index(insertions, KlInsertion, i);
    move_bytes(output, reader, insertion->offset, end, shift);
    shift -= strlen(insertion->text);
    write_at(output, insertion->text, strlen(insertion->text), insertion->offset + shift);
    end = insertion->offset;
  }
  close(reader);
}

bool kl_output_close(KlOutput *output) {
  if (output->stream == NULL)
    return true;
  if (output->stream == stdout) {
    kl_output_flush(output);
    clearerr(stdout); /* or it would be reported again on the way out */
    return report(output);
  }
  check(output, fclose(g_steal_pointer(&output->stream)) == 0);
  return report(output);
}
