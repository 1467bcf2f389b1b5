#include "engine/library/sound-file.h"

#include "engine/base/path.h"

#include <glib/gstdio.h>
#include <string.h>

enum { MAX_DEPTH = 32, MAX_CHUNKS = 100, RIFF_SIZE = 12, CHUNK_HEAD_SIZE = 8, FORMAT_SIZE = 16 };

static char *follow(const char *folder, char *const *parts) {
  g_autofree char *relative = g_strdup("");
  g_autofree char *path = g_strdup(folder);
  for (; *parts != NULL; parts++) {
    if (**parts == '\0' || g_str_equal(*parts, "."))
      continue;
    g_autofree char *child = kl_path_find_spelling(path, *parts);
    if (child == NULL)
      return NULL;
    g_autofree char *parent = relative;
    relative = g_build_filename(parent, child, NULL);
    g_free(path);
    path = kl_path_resolve(folder, relative, NULL);
    if (path == NULL)
      return NULL;
  }
  return g_file_test(path, G_FILE_TEST_IS_REGULAR) ? g_steal_pointer(&relative) : NULL;
}

char *kl_sound_file_find(const char *folder, const char *subfolder, const char *name) {
  g_autofree char *trimmed = g_strstrip(g_strdup(name));
  g_auto(GStrv) parts = g_strsplit_set(trimmed, "\\/", -1);
  guint count = folder == NULL ? 0 : g_strv_length(parts);
  char *found = NULL;
  for (guint i = count - MIN(count, MAX_DEPTH); found == NULL && i < count; i++)
    found = follow(folder, parts + i);
  if (found == NULL && count > 0)
    found = follow(folder, (char *[]){ (char *)subfolder, parts[count - 1], NULL });
  return found;
}

static uint32_t load_u32(const uint8_t *bytes) {
  uint32_t word;
  memcpy(&word, bytes, sizeof word);
  return GUINT32_FROM_LE(word);
}

static int64_t measure(FILE *file, int64_t file_size) {
  uint8_t bytes[FORMAT_SIZE];
  if (fread(bytes, RIFF_SIZE, 1, file) != 1 || memcmp(bytes, "RIFF", 4) != 0 ||
      memcmp(bytes + 8, "WAVE", 4) != 0)
    return -1;
  int64_t bytes_a_second = 0;
  for (int i = 0; i < MAX_CHUNKS && fread(bytes, CHUNK_HEAD_SIZE, 1, file) == 1; i++) {
    int64_t start = ftell(file);
    /* A recorder that was cut short leaves too great a size. */
    int64_t size = CLAMP(file_size - start, 0, (int64_t)load_u32(bytes + 4));
    if (memcmp(bytes, "data", 4) == 0)
      return bytes_a_second > 0 ? size * G_USEC_PER_SEC / bytes_a_second : -1;
    if (memcmp(bytes, "fmt ", 4) == 0 && fread(bytes, FORMAT_SIZE, 1, file) == 1)
      bytes_a_second = load_u32(bytes + 8);
    if (fseek(file, start + size + size % 2, SEEK_SET) != 0)
      break;
  }
  return -1;
}

int64_t kl_sound_file_measure(const char *path) {
  GStatBuf status;
  FILE *file = g_stat(path, &status) == 0 ? g_fopen(path, "rbe") : NULL;
  if (file == NULL)
    return -1;
  int64_t duration_us = measure(file, status.st_size);
  fclose(file);
  return duration_us;
}
