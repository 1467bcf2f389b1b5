#include "engine/archive/printed-files.h"

#include "engine/base/time.h"

#include <glib/gstdio.h>
#include <string.h>

enum { MOST_TITLE_LETTERS = 60 };

/* Stamps sort as their times do. NULL outside the calendar. */
static char *format_stamp(int64_t time_us) {
  g_autoptr(GDateTime) time = kl_time_to_local(time_us);
  return time != NULL ? g_date_time_format(time, " %Y-%m-%d %H-%M-%S") : NULL;
}

char *kl_printed_file_name(uint32_t number, const char *title, int64_t time_us) {
  GString *name = g_string_new(NULL);
  g_string_printf(name, "%u ", number);
  const char *letter = title;
  for (int left = MOST_TITLE_LETTERS; left > 0 && *letter != '\0';
       left--, letter = g_utf8_next_char(letter))
    g_string_append_unichar(
        name, g_unichar_isalnum(g_utf8_get_char(letter)) ? g_utf8_get_char(letter) : '_');
  g_autofree char *stamp = format_stamp(time_us);
  g_string_append_printf(name, "%s.pdf", stamp != NULL ? stamp : "");
  return g_string_free(name, FALSE);
}

void kl_printed_files_sweep(const char *folder, int64_t horizon_us) {
  g_autofree char *horizon = format_stamp(horizon_us);
  g_autoptr(GDir) files = g_dir_open(folder, 0, NULL);
  if (horizon == NULL || files == NULL)
    return;
  g_autoptr(GRegex) ours = g_regex_new(
      "^\\d+ [^ ]*( \\d{4}-\\d\\d-\\d\\d \\d\\d-\\d\\d-\\d\\d)\\.pdf\\z", G_REGEX_RAW, 0, NULL);
  for (const char *name = g_dir_read_name(files); name != NULL; name = g_dir_read_name(files)) {
    g_autoptr(GMatchInfo) match = NULL;
    if (!g_regex_match(ours, name, 0, &match))
      continue;
    g_autofree char *stamp = g_match_info_fetch(match, 1);
    g_autofree char *path = g_build_filename(folder, name, NULL);
    /* One that cannot be deleted is tried again by the next sweep. */
    if (strcmp(stamp, horizon) < 0)
      g_unlink(path);
  }
}
