#include "tests/fuzz/seeds.h"

#include "tests/support/case.h"
#include "tests/support/rig.h"

#include <glob.h>

void kl_seeds_add(GPtrArray *seeds, const char *choice, const void *bytes, size_t size) {
  GString *seed = g_string_append_len(g_string_new(choice), bytes, (gssize)size);
  g_ptr_array_add(seeds, g_string_free_to_bytes(seed));
}

void kl_seeds_add_hex(GPtrArray *seeds, ...) {
  va_list list;
  va_start(list, seeds);
  for (const char *at; (at = va_arg(list, const char *)) != NULL;) {
    GString *seed = g_string_new(NULL);
    for (; *at != '\0'; at += 2 + strspn(at + 2, " "))
      g_string_append_c(seed,
                        (char)(g_ascii_xdigit_value(at[0]) << 4 | g_ascii_xdigit_value(at[1])));
    g_ptr_array_add(seeds, g_string_free_to_bytes(seed));
  }
  va_end(list);
}

/* GBytes, each with a NUL after it. */
static GPtrArray *read_files(const char *pattern) {
  g_autofree char *root = kl_test_source_path("");
  g_autoptr(GRegex) special = g_regex_new("[][*?\\\\]", 0, 0, NULL);
  g_autofree char *escaped = g_regex_replace(special, root, -1, 0, "\\\\\\0", 0, NULL);
  g_autofree char *absolute = g_build_filename(escaped, pattern, NULL);
  glob_t found;
  g_assert_cmpint(glob(absolute, 0, NULL, &found), ==, 0);
  GPtrArray *files = g_ptr_array_new_with_free_func((GDestroyNotify)g_bytes_unref);
  for (size_t i = 0; i < found.gl_pathc; i++) {
    char *bytes = NULL;
    size_t size = 0;
    g_assert_true(g_file_get_contents(found.gl_pathv[i], &bytes, &size, NULL));
    g_ptr_array_add(files, g_bytes_new_take(bytes, size));
  }
  globfree(&found);
  return files;
}

static const char *get_text(const GPtrArray *files, guint index) {
  return g_bytes_get_data(files->pdata[index], NULL);
}

void kl_seeds_add_files(GPtrArray *seeds, const char *choice, const char *pattern) {
  g_autoptr(GPtrArray) files = read_files(pattern);
  for (guint i = 0; i < files->len; i++)
    kl_seeds_add(seeds, choice, get_text(files, i), g_bytes_get_size(files->pdata[i]));
}

void kl_seeds_add_cases(GPtrArray *seeds, const char *pattern) {
  g_autoptr(GPtrArray) files = read_files(pattern);
  g_autoptr(GRegex) directive =
      g_regex_new("^[ \t]*(:|//) *(case|given|expect).*\n|^\n", G_REGEX_MULTILINE, 0, NULL);
  for (guint i = 0; i < files->len; i++) {
    g_autoptr(GPtrArray) cases = kl_case_parse_all(pattern, get_text(files, i));
    for (guint j = 0; j < cases->len; j++) {
      const char *text = ((const KlCase *)cases->pdata[j])->text->str;
      g_autofree char *code =
          g_regex_replace_literal(directive, text + strspn(text, "\n"), -1, 0, "", 0, NULL);
      kl_seeds_add(seeds, "", code, strlen(code));
    }
  }
}

void kl_seeds_add_lines(GPtrArray *seeds, const char *pattern) {
  g_autoptr(GPtrArray) files = read_files(pattern);
  for (guint i = 0; i < files->len; i++) {
    g_auto(GStrv) lines = g_strsplit(get_text(files, i), "\n", -1);
    for (char **line = lines; *line != NULL; line++)
      kl_seeds_add(seeds, "", *line, strlen(*line));
  }
}

void kl_seeds_add_examples(GPtrArray *seeds, const char *language, const char *before,
                           const char *after) {
  g_autoptr(GPtrArray) pages = read_files("docs/*.md");
  for (guint i = 0; i < pages->len; i++) {
    g_auto(GStrv) parts = g_strsplit(get_text(pages, i), "```", -1);
    for (guint j = 1; j < g_strv_length(parts); j += 2) {
      if (!g_str_has_prefix(parts[j], language))
        continue;
      g_autofree char *seed = g_strconcat(parts[j] + strcspn(parts[j], "\n"), after, NULL);
      kl_seeds_add(seeds, before, seed, strlen(seed));
    }
  }
}
